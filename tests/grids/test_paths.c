/* Every instruction set that this machine has gives the cells of the plain algorithm. */
static int level_limit;

#define THIN_IMPLEMENTATION
#define THIN_STATIC
#define THIN__LEVEL_LIMIT level_limit
#include "../support/plain_thinning.h"

/* The plain algorithm has none of these options, so the base path stands in for it. */
static void check_against_base_path(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid labels = add_boxes(grid, seed, 3);
    const int limit = level_limit, plain_options = options.skeleton == THIN_GUO_HALL;
    thin_grid_desc extras = {.labels = (int)random_below(seed, 2)};
    extras.keep_border = plain_options ? 0 : random_below(seed, 2) * random_below(seed, 64);
    options.max_layers = (size_t)random_below(seed, 2) * random_below(seed, 4);
    const judge_grid result = thinned_with(labels, extras, options);
    level_limit = 0;
    CHECK(same_cells(result, thinned_with(labels, extras, options)));
    level_limit = limit;
}

static void agrees_with_the_base_path(void) {
    on_random_grids(400, check_against_base_path);
}

int main(void) {
    static const char *const paths[] = {"base", "avx2", "avx512"};
    thin__routines lower = {NULL, NULL, NULL, NULL};
    for (level_limit = 0; level_limit <= 2; level_limit++) {
        const thin__routines routines = thin__volume_routines();
        char name[80];
        if (routines.mark_listed == lower.mark_listed)
            continue;
        snprintf(name, sizeof name, "the_%s_path_gives_the_plain_result", paths[level_limit]);
        check_run(gives_the_plain_result, name);
        snprintf(name, sizeof name, "the_%s_path_agrees_on_all_options", paths[level_limit]);
        if (lower.mark_listed)
            check_run(agrees_with_the_base_path, name);
        lower = routines;
    }
    return check_status();
}

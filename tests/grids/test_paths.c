/* Every width of vector that this machine has gives the cells of the plain algorithm. */
static int vector_limit = 64;

#define THIN_IMPLEMENTATION
#define THIN_STATIC
#define THIN__VECTOR_LIMIT vector_limit
#include "../support/plain_thinning.h"

/* The plain algorithm has none of these options, so the narrowest path stands in for it. */
static void check_against_narrowest(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid labels = add_boxes(grid, seed, 3);
    const int limit = vector_limit, plain_options = options.skeleton == THIN_GUO_HALL;
    thin_grid_desc extras = {.labels = (int)random_below(seed, 2)};
    extras.keep_border = plain_options ? 0 : random_below(seed, 2) * random_below(seed, 64);
    options.max_layers = (size_t)random_below(seed, 2) * random_below(seed, 4);
    const judge_grid result = thinned_with(labels, extras, options);
    vector_limit = 16;
    CHECK(same_cells(result, thinned_with(labels, extras, options)));
    vector_limit = limit;
}

static void agrees_with_the_narrowest(void) {
    on_random_grids(400, check_against_narrowest);
}

int main(void) {
    thin__kernels narrower = {NULL, NULL, NULL};
    for (vector_limit = 16; vector_limit <= 64; vector_limit *= 2) {
        const thin__kernels kernels = thin__volume_kernels();
        char name[80];
        if (kernels.mark == narrower.mark)
            continue;
        snprintf(name, sizeof name, "the_path_of_up_to_%d_bytes_gives_the_plain_result",
                 vector_limit);
        check_run(gives_the_plain_result, name);
        snprintf(name, sizeof name, "the_path_of_%d_bytes_agrees_on_all_options", vector_limit);
        if (narrower.mark)
            check_run(agrees_with_the_narrowest, name);
        narrower = kernels;
    }
    return check_status();
}

/* Sentences of the manual, about grids, that no other test holds to the letter. */
#include "../support/grid_samples.h"

/* The cells that are left when those with a facet on the exterior go, `layers` times over. */
static judge_grid deeper_than(judge_grid grid, size_t layers, int labels) {
    for (; layers; layers--) {
        const judge_grid before = grid;
        grid = copy_of(before);
        for (EACH_CELL(grid))
            for (int side = 0; side < (grid.depth ? 6 : 4); side++) {
                long to[3] = {at.x, at.y, at.z};
                to[side / 2] += side % 2 * 2 - 1;
                if (!judge_at(before, to[0], to[1], to[2]) ||
                    (labels && before.cells[judge_index(before, to[0], to[1], to[2])] !=
                                   before.cells[at.index]))
                    grid.cells[at.index] = 0;
            }
    }
    return grid;
}

static void max_layers_anchors_just_the_cells_that_lie_deeper(void) {
    long deep_cells = 0;
    for (int round = 0; round < 48 && !check_failures; round++) {
        uint64_t seed = (uint64_t)round;
        const judge_grid grid = round % 2 ? solid_grid(43, 40, 37) : solid_grid(150, 131, 0);
        const thin_grid_desc extras = {.labels = round / 2 % 2};
        thin_options limited = mode_options(round / 4), anchored = limited;
        for (int speck = 0; speck < 3; speck++)
            grid.cells[random_below(&seed, (uint32_t)judge_size(grid))] = (unsigned char)speck;
        draw_box(grid, point_at(0, 0, 0), point_at(random_from(&seed, 0, 30), 200, 200), 2);
        limited.max_layers = (size_t)random_from(&seed, 1, grid.depth ? 16 : 55);
        const judge_grid deep = deeper_than(grid, limited.max_layers, extras.labels);
        anchored.anchors = deep.cells;
        deep_cells += count_cells(deep);
        CHECK(
            same_cells(thinned_with(grid, extras, limited), thinned_with(grid, extras, anchored)));
        free_samples();
    }
    CHECK(deep_cells > 10000);
}

static void guo_hall_counts_its_iterations(void) {
    thin_options options = {.skeleton = THIN_GUO_HALL, .max_layers = 1};
    const judge_grid square = solid_grid(30, 30, 0), once = thinned(square, options);
    const judge_grid twice = thinned(once, options);
    options.max_layers = 2;
    CHECK(same_cells(thinned(square, options), twice) && count_cells(twice) < count_cells(once));
    free_samples();
}

static void check_shift(judge_grid grid, thin_options options, uint64_t *seed) {
    const long shift = random_from(seed, 1, 9);
    thin_grid_desc extras = {.labels = (int)random_below(seed, 2)};
    for (int axis = 0; axis < 3 && options.skeleton != THIN_GUO_HALL; axis++)
        extras.spacing[axis] = 0.4f * (float)random_from(seed, 1, 3);
    options.max_layers = random_below(seed, 4);
    add_boxes(grid, seed, 3);
    CHECK(same_cells(padded(thinned_with(grid, extras, options), shift),
                     thinned_with(padded(grid, shift), extras, options)));
}

static void a_shifted_input_gives_the_shifted_skeleton(void) {
    on_random_grids(130, check_shift);
}

static void check_inner_faces(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid faces = blank_like(grid);
    if (options.skeleton == THIN_GUO_HALL)
        return;
    for (EACH_CELL(grid))
        for (int side = 0; side < 6; side++) {
            long to[3] = {at.x, at.y, at.z};
            to[side / 2] += side % 2 * 2 - 1;
            if (!grid.cells[at.index] || judge_at(grid, to[0], to[1], to[2]))
                faces.cells[at.index] |= (unsigned char)(random_below(seed, 2) << side);
        }
    CHECK(same_cells(thinned_with(grid, (thin_grid_desc){.attach = faces.cells}, options),
                     thinned(grid, options)));
}

static void a_face_that_is_not_on_the_boundary_is_ignored(void) {
    on_random_grids(130, check_inner_faces);
}

static void a_twig_of_one_or_two_voxels_is_a_bump(void) {
    for (long twig = 1; twig <= 5; twig++) {
        const judge_grid grid = new_grid(21, 8, 3);
        draw_box(grid, point_at(0, 0, 1), point_at(21, 1, 2), 1);
        draw_box(grid, point_at(10, 1, 1), point_at(11, 1 + twig, 2), 1);
        const judge_grid curve = thinned(grid, options_for(THIN_CURVE, THIN_FACETS));
        CHECK(judge_count(curve, THIN_FACETS, NULL).ends == (twig <= 2 ? 2 : 3));
    }
    free_samples();
}

static judge_grid thinned_at(judge_grid grid, float ratio, const float *priority) {
    return thinned_with(grid, (thin_grid_desc){.spacing = {1, ratio, 1}, .priority = priority},
                        options_for(THIN_CURVE, THIN_TOUCHING));
}

static void ratios_above_1024_count_as_1024(void) {
    const judge_grid strip = solid_grid(6000, 5, 0), limit = thinned_at(strip, 1024, NULL);
    CHECK(same_cells(thinned_at(strip, 1500, NULL), limit));
    CHECK(same_cells(thinned_at(strip, 1e30f, NULL), limit));
    CHECK(!same_cells(thinned_at(strip, 500, NULL), limit));
    free_samples();
}

static void a_priority_replaces_the_spacing(void) {
    static const float level[40 * 20];
    const judge_grid box = solid_grid(40, 20, 0);
    CHECK(same_cells(thinned_at(box, 5, level), thinned_at(box, 1, level)));
    CHECK(!same_cells(thinned_at(box, 5, NULL), thinned_at(box, 1, NULL)));
    free_samples();
}

static void run_nothing(void *context, void (*task)(void *, size_t), void *work, size_t count) {
    (void)context, (void)task, (void)work;
    CHECK(count == 0);
}

static int takes(double bytes_per_cell, thin_grid_desc grid, thin_options options) {
    size_t needed = 0;
    options.workspace_query = &needed;
    const double cells = (double)grid.width * (double)(grid.height * (grid.depth + !grid.depth));
    return thin_grid(&grid, &options) == THIN_OK &&
           fabs((double)needed / cells / bytes_per_cell - 1) < 0.1;
}

static void grids_take_the_stated_bytes_per_cell(void) {
    static const unsigned char any = 1;
    for (size_t depth = 0; depth <= 500; depth += 500) {
        const thin_grid_desc plain = {.width = 1000, .height = 1000, .depth = depth};
        thin_grid_desc attached = plain, labelled = plain;
        attached.keep_border = THIN_X_LOW;
        labelled.labels = 1;
        CHECK(takes(0.3, plain, (thin_options){0}));
        CHECK(takes(0.3, plain, (thin_options){.workers = {run_nothing, NULL, 64}}));
        CHECK(takes(0.3 + 1 / 8.0, plain, (thin_options){.anchors = &any}));
        CHECK(takes(0.3 + 1 / 8.0, plain, (thin_options){.max_layers = 5}));
        CHECK(takes(depth ? 0.3 + 1 / 8.0 : 0.3, plain, (thin_options){.skeleton = THIN_SURFACE}));
        CHECK(takes(0.3 + 1 / 4.0, attached, (thin_options){0}));
        CHECK(takes(0.3 + (depth ? 3.5 : 1.1), labelled, (thin_options){0}));
        CHECK(takes(0.3 + (depth ? 3.5 : 1.1) + 3 / 8.0, labelled,
                    (thin_options){.skeleton = THIN_PEEL}));
    }
}

int main(void) {
    RUN(max_layers_anchors_just_the_cells_that_lie_deeper);
    RUN(guo_hall_counts_its_iterations);
    RUN(a_shifted_input_gives_the_shifted_skeleton);
    RUN(a_face_that_is_not_on_the_boundary_is_ignored);
    RUN(a_twig_of_one_or_two_voxels_is_a_bump);
    RUN(ratios_above_1024_count_as_1024);
    RUN(a_priority_replaces_the_spacing);
    RUN(grids_take_the_stated_bytes_per_cell);
    return check_status();
}

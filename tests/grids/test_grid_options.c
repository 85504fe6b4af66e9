/* Anchors, labels, spacing, priorities and the limit on layers, on grids. */
#include "../support/grid_samples.h"

/* == Anchors =================================================================================== */

static judge_grid intersection(judge_grid grid, judge_grid mask) {
    const judge_grid result = copy_of(grid);
    for (size_t i = 0; i < judge_size(grid); i++)
        result.cells[i] = mask.cells[i] ? grid.cells[i] : 0;
    return result;
}

/* Anchors have any nonzero value, and some lie on the background. */
static void check_anchors(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid anchors = blank_like(grid), plain = thinned(grid, options);
    options.anchors = anchors.cells;
    CHECK(same_cells(thinned(grid, options), plain));
    for (long count = random_from(seed, 1, 30); count--;)
        anchors.cells[random_below(seed, (uint32_t)judge_size(grid))] = 1u << count % 8 & 255;
    const judge_grid skeleton = thinned(grid, options);
    CHECK(is_part_of(intersection(grid, anchors), skeleton));
    is_skeleton_of(skeleton, grid, options);
    options.anchors = grid.cells;
    CHECK(same_cells(thinned(grid, options), grid));
}

static void anchors_stay_and_the_rest_is_thinned(void) {
    on_random_grids(600, check_anchors);
}

static void a_kernel_is_one_line_between_two_anchors(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long depth = 0; depth <= 7; depth += 7) {
            const judge_grid solid = solid_grid(70, 9, depth), anchors = blank_like(solid);
            thin_options options = options_for(THIN_KERNEL, connectivity);
            anchors.cells[0] = anchors.cells[judge_size(solid) - 1] = 1;
            options.anchors = anchors.cells;
            const judge_grid line = thinned(solid, options);
            CHECK(is_part_of(anchors, line) && is_one_line(line, connectivity));
            free_samples();
        }
}

static void check_ovals(long depth, int turn, int connectivity) {
    const judge_grid fixed = new_grid(44, 24, depth);
    const long z = depth / 2;
    draw_tube(fixed, point_at(8, 7, z), point_at(8, 16, z), 5.5, 1);
    const judge_grid both = copy_of(fixed);
    draw_tube(both, point_at(12, 12, z), point_at(37, 12, z), 4.5, 1);
    thin_options options = options_for(THIN_CURVE, connectivity);
    options.anchors = turned(fixed, turn).cells;
    const judge_grid result = thinned_turned(both, turn, options);
    CHECK(is_part_of(fixed, result) && is_like_a_point(result, connectivity));
    draw_box(result, point_at(0, 0, 0), point_at(17, 24, 13), 0);
    draw_box(result, point_at(35, 0, 0), point_at(44, 24, 13), 0);
    CHECK(is_one_line(result, connectivity) && count_cells(result) == 35 - 17);
    free_samples();
}

static void of_two_ovals_the_anchored_one_stays_whole(void) {
    for (int turn = 0; turn < 48; turn++) {
        check_ovals(0, turn % 8, THIN_TOUCHING + turn % 3);
        check_ovals(13, turn, THIN_TOUCHING + turn % 3);
    }
}

/* == Labels ==================================================================================== */

static float *random_priorities(judge_grid grid, uint64_t *seed) {
    float *priority = TAKE(float, judge_size(grid));
    for (size_t i = 0; i < judge_size(grid); i++)
        priority[i] = (float)random_from(seed, -20, 20) / 4;
    return priority;
}

/* Turns on one further option, or none. */
static void add_an_option(judge_grid grid, uint64_t *seed, thin_grid_desc *extras,
                          thin_options *options) {
    switch (options->skeleton == THIN_GUO_HALL ? 9 : random_below(seed, 9)) {
    case 0:
        options->anchors = add_noise(blank_like(grid), seed, 2).cells;
        break;
    case 1:
        options->max_layers = 1 + random_below(seed, 2);
        break;
    case 2:
        extras->keep_border = 1 + random_below(seed, THIN_ALL_SIDES);
        break;
    case 3:
        extras->priority = options->skeleton == THIN_PEEL ? NULL : random_priorities(grid, seed);
        break;
    case 4:
        for (int axis = 0; axis < 3; axis++)
            extras->spacing[axis] = (float)random_from(seed, 2, 7) / 2;
        break;
    default:
        break;
    }
}

static judge_grid thinned_one_by_one(judge_grid labels, thin_grid_desc extras,
                                     thin_options options) {
    const judge_grid result = blank_like(labels), alone = blank_like(labels);
    for (unsigned char label = 1; label <= 4; label++) {
        for (size_t i = 0; i < judge_size(labels); i++)
            alone.cells[i] = labels.cells[i] == label ? label : 0;
        paste(result, thinned_with(alone, extras, options), 0);
    }
    return result;
}

/* The four labels differ only in their highest bits, or only in their lowest. */
static unsigned char *widened(judge_grid labels, int format) {
    static const uint16_t halves[5] = {0, 0x0100, 0x8100, 0x0101, 0x0001};
    static const uint32_t wholes[5] = {0, 0x10000, 0x80010000, 0x10001, 0xffffffff};
    const size_t size = format == THIN_UINT16 ? 2 : 4;
    unsigned char *cells = pool_take(judge_size(labels) * size);
    for (size_t i = 0; i < judge_size(labels); i++)
        if (format == THIN_UINT16)
            memcpy(cells + i * size, halves + labels.cells[i], size);
        else
            memcpy(cells + i * size, wholes + labels.cells[i], size);
    return cells;
}

static void check_labels(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid labels = intersection(add_boxes(copy_of(grid), seed, 4), grid);
    thin_grid_desc extras = {0};
    for (size_t specks = random_below(seed, 3) * judge_size(grid) / 8; specks--;)
        labels.cells[random_below(seed, (uint32_t)judge_size(grid))] = 1 + (specks & 3);
    add_an_option(grid, seed, &extras, &options);
    const judge_grid expected = thinned_one_by_one(labels, extras, options);
    extras.labels = 1;
    CHECK(same_cells(thinned_with(labels, extras, options), expected));

    thin_grid_desc wide = describe(extras, labels);
    wide.format = random_below(seed, 2) ? THIN_UINT16 : THIN_UINT32;
    wide.cells = widened(labels, wide.format);
    CHECK(thin_grid(&wide, &options) == THIN_OK);
    CHECK(!memcmp(wide.cells, widened(expected, wide.format), judge_size(grid) << wide.format));
}

static void each_label_is_thinned_as_if_it_were_alone(void) {
    on_random_grids(700, check_labels);
}

/* == Spacing =================================================================================== */

static point stretched(place at, const float *spacing) {
    const point p = position_of(at);
    return (point){p.x * spacing[0], p.y * spacing[1], p.z * spacing[2]};
}

/* A tube in a box of 54 units, with cells that are 3 units long along one axis, or along none. Its
   skeleton lies within one long cell of its axis, and reaches both ends. */
static void check_sampled_tube(int dimension, int coarse_axis, point a, point b, int connectivity) {
    thin_grid_desc extras = {0};
    long sizes[3] = {0, 0, 0};
    for (int axis = 0; axis < dimension; axis++) {
        extras.spacing[axis] = axis == coarse_axis ? 3 : 1;
        sizes[axis] = axis == coarse_axis ? 18 : 54;
    }
    if (dimension == 2)
        a.z = b.z = 0;
    const judge_grid tube = new_grid(sizes[0], sizes[1], sizes[2]);
    for (EACH_CELL(tube))
        tube.cells[at.index] = distance_to_segment(stretched(at, extras.spacing), a, b) <= 6.5;
    const judge_grid line = thinned_with(tube, extras, options_for(THIN_CURVE, connectivity));
    double offset = 0, gap_a = HUGE_VAL, gap_b = HUGE_VAL;
    for (EACH_CELL(line))
        if (line.cells[at.index]) {
            const point p = stretched(at, extras.spacing);
            const double to_a = distance_to_segment(p, a, a), to_b = distance_to_segment(p, b, b);
            gap_a = fmin(gap_a, to_a);
            gap_b = fmin(gap_b, to_b);
            if (to_a > 7.5 && to_b > 7.5)
                offset = fmax(offset, distance_to_segment(p, a, b));
        }
    if (!CHECK(offset <= 3 && gap_a <= 6.5 && gap_b <= 6.5))
        printf("%dD, axis %d, connectivity %d: offset %.1f, gaps %.1f and %.1f\n", dimension,
               coarse_axis, connectivity, offset, gap_a, gap_b);
    free_samples();
}

static void a_tube_keeps_its_centre_line_at_any_spacing(void) {
    static const point ends[][2] = {{{8, 27, 27}, {45, 27, 27}},
                                    {{8, 9, 26}, {44, 45, 26}},
                                    {{9, 44, 8}, {43, 20, 45}},
                                    {{20, 8, 40}, {31, 45, 22}}};
    for (int dimension = 2; dimension <= 3; dimension++)
        for (int axis = -1; axis < dimension; axis++)
            for (int i = 0; i < 4; i++)
                check_sampled_tube(dimension, axis, ends[i][0], ends[i][1],
                                   THIN_TOUCHING + (i + axis + 1) % 3);
}

/* A box that is long in cells along x, but long in real units along y. */
static void spacing_decides_which_way_a_shape_is_long(void) {
    for (long depth = 0; depth <= 21; depth += 21) {
        const thin_grid_desc extras = {.spacing = {0.5f, 3, 0.5f}};
        const judge_grid line =
            thinned_with(solid_grid(21, 15, depth), extras, options_for(THIN_CURVE, 0));
        CHECK(is_one_line(line, THIN_TOUCHING));
        for (long y = 3; y < 12; y++)
            CHECK(judge_at(line, 10, y, depth / 2));
        free_samples();
    }
}

static void check_spacing(judge_grid grid, thin_options options, uint64_t *seed) {
    static const float lengths[] = {1e-30f, 0.3f, 1, 1, 2, 2.5f, 40, 1e30f};
    const thin_grid_desc cubes = {.spacing = {0.25f, 0.25f, 0.25f}};
    thin_grid_desc extras = {0};
    if (options.skeleton == THIN_GUO_HALL)
        return;
    for (int axis = 0; axis < 3; axis++)
        extras.spacing[axis] = lengths[random_below(seed, COUNT_OF(lengths))];
    is_skeleton_of(thinned_with(grid, extras, options), grid, options);
    CHECK(same_cells(thinned_with(grid, cubes, options), thinned(grid, options)));
}

static void any_spacing_gives_a_skeleton_and_cubes_change_nothing(void) {
    on_random_grids(400, check_spacing);
}

/* == Priority ================================================================================== */

/* The priority peaks along a line that is far from the middle of the bar, where the tips lie. */
static void a_curve_follows_the_ridge_of_the_priority(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long depth = 0; depth <= 11; depth += 11) {
            const judge_grid bar = solid_grid(70, 13, depth);
            const long ridge = depth * 3 / 4;
            float *priority = TAKE(float, judge_size(bar));
            for (EACH_CELL(bar))
                priority[at.index] =
                    3 - (float)distance_to_segment(position_of(at), point_at(0, 2, ridge),
                                                   point_at(69, 2, ridge));
            const judge_grid line = thinned_with(bar, (thin_grid_desc){.priority = priority},
                                                 options_for(THIN_CURVE, connectivity));
            for (long x = 12; x < 58; x++)
                CHECK(judge_at(line, x, 2, ridge));
            CHECK(is_one_line(line, connectivity));
            free_samples();
        }
}

static void check_priority(judge_grid grid, thin_options options, uint64_t *seed) {
    const thin_grid_desc extras = {.priority = random_priorities(grid, seed)};
    if (options.skeleton < THIN_PEEL)
        is_skeleton_of(thinned_with(grid, extras, options), grid, options);
}

static void any_priority_gives_a_skeleton(void) {
    on_random_grids(400, check_priority);
}

/* == Layers ==================================================================================== */

/* A limit of n layers takes at least n - 1 and at most n + 1 off each side of a solid. */
static void a_limit_on_layers_leaves_the_core(void) {
    for (long depth = 0; depth <= 21; depth += 21)
        for (int mode = 0; mode < count_modes(depth ? 3 : 2); mode++)
            for (long layers = 1; layers <= 5; layers += 2) {
                const judge_grid solid = solid_grid(21, 21, depth);
                thin_options options = mode_options(mode);
                options.max_layers = (size_t)layers;
                const judge_grid rest = thinned(solid, options);
                const judge_grid core = padded(solid, -layers - 1);
                CHECK(is_part_of(padded(core, layers + 1), rest));
                const long gone = layers > 1 ? layers - 2 : 0;
                CHECK(!judge_at(rest, 10, gone, depth / 2));
                CHECK(!judge_at(rest, 20 - gone, 10, depth / 2));
                free_samples();
            }
}

static void check_layers(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid unlimited = thinned(grid, options);
    options.max_layers = 1 + random_below(seed, 3);
    CHECK(judge_same_topology(grid, thinned(grid, options), options.connectivity));
    options.max_layers = random_below(seed, 2) ? SIZE_MAX : judge_size(grid) + 1;
    CHECK(same_cells(thinned(grid, options), unlimited));
}

static void any_limit_keeps_the_topology_and_a_high_one_changes_nothing(void) {
    on_random_grids(300, check_layers);
}

int main(void) {
    RUN(anchors_stay_and_the_rest_is_thinned);
    RUN(a_kernel_is_one_line_between_two_anchors);
    RUN(of_two_ovals_the_anchored_one_stays_whole);
    RUN(each_label_is_thinned_as_if_it_were_alone);
    RUN(a_tube_keeps_its_centre_line_at_any_spacing);
    RUN(spacing_decides_which_way_a_shape_is_long);
    RUN(any_spacing_gives_a_skeleton_and_cubes_change_nothing);
    RUN(a_curve_follows_the_ridge_of_the_priority);
    RUN(any_priority_gives_a_skeleton);
    RUN(a_limit_on_layers_leaves_the_core);
    RUN(any_limit_keeps_the_topology_and_a_high_one_changes_nothing);
    return check_status();
}

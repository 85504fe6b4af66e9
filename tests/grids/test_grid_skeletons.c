/* What sets the skeletons apart: where they lie, and what they keep. */
#include "../support/plain_thinning.h"

/* == Curve ===================================================================================== */

static double gap_to_skeleton(judge_grid skeleton, point target) {
    double least = HUGE_VAL;
    for (EACH_CELL(skeleton))
        if (skeleton.cells[at.index])
            least = fmin(least, distance_to_segment(position_of(at), target, target));
    return least;
}

static point random_point(uint64_t *seed, judge_grid grid, long margin) {
    point result = {0, 0, 0};
    result.x = (double)random_from(seed, 10 * margin, 10 * (grid.width - margin)) / 10;
    result.y = (double)random_from(seed, 10 * margin, 10 * (grid.height - margin)) / 10;
    if (grid.depth)
        result.z = (double)random_from(seed, 10 * margin, 10 * (grid.depth - margin)) / 10;
    return result;
}

/* The skeleton reaches both round ends, and on average lies within a cell of the axis. */
static void check_tube(judge_grid grid, uint64_t *seed, thin_options options) {
    const double radius = (double)random_from(seed, 20, 45) / 10;
    point a, b;
    do {
        a = random_point(seed, grid, 6);
        b = random_point(seed, grid, 6);
    } while (distance_to_segment(a, b, b) < 25);
    draw_tube(grid, a, b, radius, 1);
    const judge_grid line = thinned(grid, options);
    double offsets = 0;
    for (EACH_CELL(line))
        if (line.cells[at.index])
            offsets += distance_to_segment(position_of(at), a, b);
    const double offset = offsets / (double)count_cells(line);
    const double gap = fmax(gap_to_skeleton(line, a), gap_to_skeleton(line, b));
    if (!CHECK(offset <= 1 && gap <= radius + 1))
        printf("depth %ld, skeleton %d, connectivity %d, radius %.1f: offset %.2f, gap %.1f\n",
               grid.depth, options.skeleton, options.connectivity, radius, offset, gap);
    free_samples();
}

static void a_curve_follows_the_axis_of_a_tube_at_any_slope(void) {
    uint64_t seed = 5;
    for (int round = 0; round < 90; round++) {
        const thin_options options = options_for(THIN_CURVE, THIN_TOUCHING + round % 3);
        check_tube(new_grid(80, 80, 0), &seed, options);
        check_tube(new_grid(40, 40, 40), &seed, options);
    }
}

/* Away from its ends, a rod along y keeps one cell a row, as near the middle as a cell can be. */
static void check_rod(long width, long depth, thin_options options) {
    const judge_grid rod = solid_grid(width, 40, depth);
    for (int turn = 0; turn < count_turns(rod); turn += depth ? 8 : 4) {
        const judge_grid line = thinned_turned(rod, turn, options);
        long count = 0;
        for (EACH_CELL(line))
            if (line.cells[at.index] && at.y >= 10 && at.y < 30) {
                CHECK(labs(2 * at.x + 1 - width) <= 1);
                CHECK(labs(2 * at.z + 1 - judge_slices(rod)) <= 1);
                count++;
            }
        CHECK(count == 20);
    }
    free_samples();
}

static void check_rods(int skeleton) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long width = 1; width <= 9 && !check_failures; width++) {
            check_rod(width, 0, options_for(skeleton, connectivity));
            check_rod(width, width, options_for(skeleton, connectivity));
            if (check_failures)
                printf("width %ld, connectivity %d\n", width, connectivity);
        }
}

static void a_curve_runs_down_the_middle_of_a_rod(void) {
    check_rods(THIN_CURVE);
}

/* Arms of different thickness that leave the centre along both ways of each axis. */
static void check_star(long depth, thin_options options) {
    const judge_grid star = new_grid(51, 51, depth);
    const point centre = point_at(25, 25, depth / 2);
    const int arms = depth ? 6 : 4;
    point tips[6];
    for (int arm = 0; arm < arms; arm++) {
        const long axis = arm / 2, reach = arm % 2 ? 20 : -20;
        tips[arm] = point_at(25 + reach * (axis == 0), 25 + reach * (axis == 1),
                             depth / 2 + reach * (axis == 2));
        draw_tube(star, centre, tips[arm], 1.5 + 0.5 * arm, 1);
    }
    const judge_grid skeleton = thinned(star, options);
    for (int arm = 0; arm < arms; arm++)
        CHECK(gap_to_skeleton(skeleton, tips[arm]) <= 2.5 + 0.5 * arm);
    free_samples();
}

static void curves_and_surfaces_reach_into_every_limb(void) {
    for (int mode = 0; mode < 6; mode++) {
        check_star(0, mode_options(mode));
        check_star(51, mode_options(mode));
    }
}

/* == Surface =================================================================================== */

static void a_surface_keeps_the_line_of_a_rod(void) {
    check_rods(THIN_SURFACE);
}

/* Away from the rim, each column through the plate keeps its middle cell and no other. */
static void check_plate(long thickness, int turn, thin_options options) {
    const long side = 24, rim = thickness / 2 + 2;
    const judge_grid sheet = thinned_turned(solid_grid(side, side, thickness), turn, options);
    long count = 0;
    for (EACH_CELL(sheet))
        if (sheet.cells[at.index] && at.x >= rim && at.x < side - rim && at.y >= rim &&
            at.y < side - rim) {
            CHECK(labs(2 * at.z + 1 - thickness) <= 1);
            count++;
        }
    if (!CHECK(count == (side - 2 * rim) * (side - 2 * rim)))
        printf("thickness %ld, turn %d, connectivity %d\n", thickness, turn, options.connectivity);
    free_samples();
}

static void a_surface_keeps_the_middle_sheet_of_a_plate(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long thickness = 1; thickness <= 8 && !check_failures; thickness++)
            for (int turn = 0; turn < 48; turn += 8)
                check_plate(thickness, turn, options_for(THIN_SURFACE, connectivity));
}

/* A disc of radius 16 and thickness 5 through the cell (20, 20, 20). */
static void check_slanted_plate(point normal, thin_options options) {
    const judge_grid plate = new_grid(41, 41, 41);
    const point centre = {20, 20, 20};
    const point below = {20 - 40 * normal.x, 20 - 40 * normal.y, 20 - 40 * normal.z};
    const point above = {20 + 40 * normal.x, 20 + 40 * normal.y, 20 + 40 * normal.z};
    double *heights = TAKE(double, judge_size(plate));
    for (EACH_CELL(plate)) {
        const point p = position_of(at);
        heights[at.index] = (p.x - 20) * normal.x + (p.y - 20) * normal.y + (p.z - 20) * normal.z;
        plate.cells[at.index] =
            fabs(heights[at.index]) <= 2.5 && distance_to_segment(p, below, above) <= 16;
    }
    const judge_grid sheet = thinned(plate, options);
    for (EACH_CELL(sheet)) {
        if (distance_to_segment(position_of(at), centre, centre) > 9)
            continue;
        if (sheet.cells[at.index])
            CHECK(fabs(heights[at.index]) <= 1.5);
        else if (fabs(heights[at.index]) <= 0.5)
            CHECK(judge_block(sheet, at.x, at.y, at.z) != 0);
    }
    free_samples();
}

static void a_surface_keeps_the_middle_of_a_slanted_plate(void) {
    static const point normals[] = {
        {0.6, 0, 0.8}, {0.707, -0.707, 0}, {0.577, 0.577, 0.577}, {-0.333, 0.667, 0.667}};
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (size_t i = 0; i < COUNT_OF(normals); i++)
            check_slanted_plate(normals[i], options_for(THIN_SURFACE, connectivity));
}

/* NOLINTNEXTLINE(readability-non-const-parameter): on_random_grids fixes the type */
static void check_flat_surface(judge_grid grid, thin_options options, uint64_t *seed) {
    (void)seed;
    if (!grid.depth)
        CHECK(same_cells(thinned(grid, options_for(THIN_SURFACE, options.connectivity)),
                         thinned(grid, options_for(THIN_CURVE, options.connectivity))));
}

static void the_surface_of_an_image_is_its_curve(void) {
    on_random_grids(200, check_flat_surface);
}

/* == Kernel and peel =========================================================================== */

static void a_kernel_leaves_one_cell_of_a_solid_and_a_ring_of_a_ring(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long depth = 0; depth <= 6; depth += 3) {
            const thin_options options = options_for(THIN_KERNEL, connectivity);
            const judge_grid solid = solid_grid(70, 15, depth);
            CHECK(count_cells(thinned(solid, options)) == 1);
            draw_box(solid, point_at(5, 5, 0), point_at(60, 9, 6), 0);
            const judge_census ring = judge_count(thinned(solid, options), connectivity, NULL);
            CHECK(ring.cells > 110 && !ring.ends && !ring.forks);
            free_samples();
        }
}

/* It takes half the thickness in layers to bare every cell, and peeling stops there. */
static void peeling_stops_when_no_cell_is_buried(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long thickness = 3; thickness <= 9; thickness++)
            for (long depth = 0; depth <= 30; depth += 30) {
                const judge_grid rest =
                    thinned(solid_grid(30, thickness, depth), options_for(THIN_PEEL, connectivity));
                const long side = 30 - thickness - 3;
                CHECK(!judge_count(rest, connectivity, NULL).buried);
                CHECK(count_cells(rest) >= (depth ? side * side : side));
                free_samples();
            }
}

/* == Guo and Hall ============================================================================== */

static void guo_hall_gives_the_pixels_of_the_published_rule(void) {
    uint64_t seed = 11;
    for (int round = 0; round < 2000 && !check_failures; round++) {
        const judge_grid grid =
            round % 200 ? random_grid(&seed, 2) : add_boxes(new_grid(600, 70, 0), &seed, 1);
        const thin_options options = options_for(THIN_GUO_HALL, THIN_TOUCHING);
        CHECK(same_cells(thinned(grid, options), plainly_thinned(grid, options)));
        free_samples();
    }
}

int main(void) {
    RUN(a_curve_follows_the_axis_of_a_tube_at_any_slope);
    RUN(a_curve_runs_down_the_middle_of_a_rod);
    RUN(curves_and_surfaces_reach_into_every_limb);
    RUN(a_surface_keeps_the_line_of_a_rod);
    RUN(a_surface_keeps_the_middle_sheet_of_a_plate);
    RUN(a_surface_keeps_the_middle_of_a_slanted_plate);
    RUN(the_surface_of_an_image_is_its_curve);
    RUN(a_kernel_leaves_one_cell_of_a_solid_and_a_ring_of_a_ring);
    RUN(peeling_stops_when_no_cell_is_buried);
    RUN(guo_hall_gives_the_pixels_of_the_published_rule);
    return check_status();
}

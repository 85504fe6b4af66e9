/* thin_bitmap_lines. */
#include "judge_bitmap.h"

#include <limits.h>

/* In each turn and at each tolerance up to 3, so many lines. Returns the most points at 1. */
static size_t has_lines(const char *text, size_t lines) {
    size_t most = 0;
    for (int turn = 0; turn < 8; turn++)
        for (unsigned tolerance = 0; tolerance <= 3; tolerance++) {
            const judge_grid grid = turned(drawing(text), turn);
            const polylines all = lines_of(grid, tolerance);
            if (!are_lines_of(all, grid, tolerance) || !CHECK(all.lines == lines))
                return 0;
            most = tolerance == 1 && all.count > most ? all.count : most;
            free_samples();
        }
    return most;
}

static void lines_run_from_node_to_node(void) {
    CHECK(has_lines("#.. ..#", 2) == 2);
    CHECK(has_lines("##", 1) == 2);
    CHECK(has_lines("####### ...#... ...#... ...#...", 3) == 6);
    CHECK(has_lines("...#... ...#... ####### ...#... ...#...", 4) == 8);
    CHECK(has_lines("#.......# .#.....#. ..#####.. .#.....#. #.......#", 5) == 10);
    CHECK(has_lines(".#.. #### ..#.", 5) == 10); /* two junctions side by side */
}

static void a_staircase_is_one_line(void) {
    CHECK(has_lines("##... .##.. ..##. ...##", 1) == 2);
}

static void a_square_of_four_pixels_makes_no_loop(void) {
    CHECK(has_lines("#..# .##. .##. #..#", 5));
}

static void a_loop_ends_at_its_first_point(void) {
    const char *loop = "..###.. .#...#. #.....# .#...#. ..###..";
    const polylines all = lines_of(drawing(loop), 1);
    const line_point first = all.points[0], last = all.points[all.count - 1];
    CHECK(first.x == 2 && first.y == 0 && last.x == 2 && last.y == 0);
    CHECK(has_lines(loop, 1));
    CHECK(has_lines(".#...#. #.#.#.# #..#..# .#...#. ..###..", 1)); /* it has two tops */
}

/* The judge would find the same segment twice. */
static void the_sides_of_a_narrow_loop_stay_apart(void) {
    CHECK(has_lines(".#. #.# .#.", 1));
    CHECK(has_lines("..#.. ##.#. ..#..", 2));
    CHECK(has_lines("...####... ###....### ...####...", 4));
}

static void the_tip_of_a_hairpin_stays(void) {
    CHECK(has_lines("############. ............# ......######.", 1));
}

static void a_straight_line_is_two_points_at_any_slope(void) {
    uint64_t seed = 2;
    for (int round = 0; round < 3000 && !check_failures; round++) {
        const long length = random_from(&seed, 2, round % 100 ? 60 : 700);
        const long rise = random_from(&seed, 0, 1000), lift = random_from(&seed, 0, 999);
        const judge_grid level = new_grid(length, length * rise / 1000 + 2, 0);
        for (long x = 0; x < length; x++)
            level.cells[judge_index(level, x, (x * rise + lift) / 1000, 0)] = 1;
        const judge_grid grid = turned(level, round % 8);
        const polylines all = lines_of(grid, 1);
        CHECK(all.count == 2 && are_lines_of(all, grid, 1));
        free_samples();
    }
}

/* Its coordinates, times the tolerance, do not fit 32 bits. */
static void a_very_long_line_is_two_points(void) {
    const judge_grid grid = new_grid(300000, 3, 0);
    for (EACH_CELL(grid))
        grid.cells[at.index] = at.y == at.x / 100000;
    const unsigned tolerances[] = {1, 40000, UINT_MAX};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        const polylines all = lines_of(grid, tolerances[i]);
        CHECK(all.count == 2 && all.points[1].x == 299999 && all.points[1].y == 2);
    }
    free_samples();
}

/* A chord of a circle that is t from its arc is the root of 8 r t long. */
static void a_circle_takes_about_as_few_chords_as_can_be(void) {
    const double radius = 100, round_it = 628.3;
    const judge_grid ring = new_grid(211, 211, 0);
    for (EACH_CELL(ring))
        ring.cells[at.index] = fabs(hypot((double)at.x - 105, (double)at.y - 105) - radius) < 2;
    const judge_grid circle = skeleton_of(ring);
    for (unsigned tolerance = 1; tolerance <= 16; tolerance *= 2) {
        const polylines all = lines_of(circle, tolerance);
        CHECK(all.lines == 1 && are_lines_of(all, circle, tolerance));
        CHECK((double)all.count < 2 * round_it / sqrt(8 * radius * tolerance));
    }
    free_samples();
}

static void every_small_bitmap_has_its_lines(void) {
    for (unsigned pixels = 0; pixels < 1 << 16 && !check_failures; pixels++) {
        const judge_grid grid = new_grid(4, 4, 0);
        for (EACH_CELL(grid))
            grid.cells[at.index] = pixels >> at.index & 1;
        for (unsigned tolerance = 0; tolerance <= 2; tolerance++)
            are_lines_of(lines_of(grid, tolerance), grid, tolerance);
        free_samples();
    }
}

static void long_winding_lines_stay_within_any_tolerance(void) {
    uint64_t seed = 9;
    for (unsigned round = 0; round < 200 && !check_failures; round++) {
        const judge_grid grid = new_grid(90, 70, 0);
        point pen = point_at(45, 35, 0);
        for (int stroke = 0; stroke < 8; stroke++) {
            const point to = point_at(random_from(&seed, 0, 89), random_from(&seed, 0, 69), 0);
            draw_tube(grid, pen, to, 1 + round % 3, 1);
            pen = to;
        }
        const judge_grid skeleton = skeleton_of(add_noise(grid, &seed, round % 2));
        const unsigned tolerance = round % 50 ? round % 10 : UINT_MAX;
        are_lines_of(lines_of(skeleton, tolerance), skeleton, tolerance);
        free_samples();
    }
}

static int count_down(void *context, uint32_t x, uint32_t y, int starts) {
    (void)x;
    (void)y;
    (void)starts;
    return --*(long *)context == 0 ? -7 : 0;
}

static void each_point_may_cancel(void) {
    const judge_grid grid = drawing("#..#.... ..#.#### ...#..#. ......#.");
    const bitmap map = packed(grid);
    const long points = (long)lines_of(grid, 0).count;
    for (long allowed = 1; allowed <= points + 1; allowed++) {
        long left = allowed;
        CHECK(thin_bitmap_lines(map.bits, 8, 4, map.stride, 0, count_down, &left, map.scratch) ==
              (allowed <= points ? THIN_CANCELLED : THIN_OK));
        CHECK(left == (allowed > points) && same_cells(unpacked(map), grid));
    }
}

static void bad_arguments_get_a_status_and_no_point(void) {
    unsigned char bits[] = "\xff\xff\xff\xff\xff\xff", scratch[THIN_BITMAP_SCRATCH(17)];
    const struct {
        unsigned char *bits;
        size_t width, height, stride;
        int (*visit)(void *context, uint32_t x, uint32_t y, int starts);
        void *scratch;
        thin_status status;
    } cases[] = {
        {NULL, 17, 2, 3, count_down, scratch, THIN_ERROR_ARGUMENT},
        {bits, 17, 2, 3, NULL, scratch, THIN_ERROR_ARGUMENT},
        {bits, 17, 2, 3, count_down, NULL, THIN_ERROR_ARGUMENT},
        {bits, 17, 2, 2, count_down, scratch, THIN_ERROR_ARGUMENT},
        {bits, SIZE_MAX, 2, 3, count_down, scratch, THIN_ERROR_ARGUMENT},
        {bits, 17, SIZE_MAX / 2, 3, count_down, scratch, THIN_ERROR_TOO_LARGE},
#if SIZE_MAX > UINT32_MAX
        {bits, 17, (size_t)UINT32_MAX + 1, 3, count_down, scratch, THIN_ERROR_TOO_LARGE},
#endif
        {NULL, 0, SIZE_MAX, 0, NULL, NULL, THIN_OK},
        {NULL, SIZE_MAX, 0, 0, NULL, NULL, THIN_OK}
    };
    long left = 77;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK(thin_bitmap_lines(cases[i].bits, cases[i].width, cases[i].height, cases[i].stride, 1,
                                cases[i].visit, &left, cases[i].scratch) == cases[i].status);
    CHECK(left == 77 && !memcmp(bits, "\xff\xff\xff\xff\xff\xff", 6));
}

int main(void) {
    RUN(lines_run_from_node_to_node);
    RUN(a_staircase_is_one_line);
    RUN(a_square_of_four_pixels_makes_no_loop);
    RUN(a_loop_ends_at_its_first_point);
    RUN(the_sides_of_a_narrow_loop_stay_apart);
    RUN(the_tip_of_a_hairpin_stays);
    RUN(a_straight_line_is_two_points_at_any_slope);
    RUN(a_very_long_line_is_two_points);
    RUN(a_circle_takes_about_as_few_chords_as_can_be);
    RUN(every_small_bitmap_has_its_lines);
    RUN(long_winding_lines_stay_within_any_tolerance);
    RUN(each_point_may_cancel);
    RUN(bad_arguments_get_a_status_and_no_point);
    return check_status();
}

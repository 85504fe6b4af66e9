/* thin_bitmap, thin_bitmap_prune and thin_bitmap_nodes. */
#include "judge_bitmap.h"

#define PI 3.14159265358979323846

static int prunes_to(const char *before, size_t min_branch, const char *after) {
    int good = 1;
    const judge_grid grid = drawing(before), expected = drawing(after);
    for (int turn = 0; turn < count_turns(grid); turn++)
        good &= same_cells(pruned(turned(grid, turn), min_branch), turned(expected, turn));
    free_samples();
    return good;
}

static void a_branch_goes_if_it_is_shorter_than_min_branch(void) {
    const char *straight = "######.###### ......#...... ......#...... ......#...... ......#......";
    CHECK(prunes_to(straight, 3, straight));
    CHECK(prunes_to(straight, 4,
                    "######.###### ......#...... ............. ............. ............."));
    /* Three diagonal steps are 4.24 long. */
    const judge_grid line = drawing("#...... .#..... ..#.... ...#... ..#.#.. .#...#. #.....#");
    CHECK(count_cells(pruned(line, 4)) == 10 && count_cells(pruned(line, 5)) == 7);
}

static void the_longer_twig_of_a_short_fork_stays(void) {
    const char *fork = ".............#. ............#.. ############... ............###";
    const char *stem = "............... ............... ############... ............###";
    CHECK(prunes_to(fork, 8, stem));
    CHECK(prunes_to(fork, SIZE_MAX, stem));
}

/* The spur's own fork must go first, or the tip would be the only short branch at its junction. */
static void a_forked_spur_does_not_cost_the_tip(void) {
    const judge_grid grid = drawing("..........#.#..... ...........#...... ...........#...... "
                                    "###########.######");
    for (int turn = 0; turn < count_turns(grid); turn++) {
        const judge_grid line = turned_back(pruned(turned(grid, turn), 9), grid, turn);
        CHECK(is_one_line(line, THIN_TOUCHING));
        CHECK(judge_at(line, 0, 3, 0) && judge_at(line, 17, 3, 0));
    }
}

static void pieces_without_a_junction_stay_whole(void) {
    const char *pieces = "#.##..#...# .....#.#..# ###...#..#.";
    CHECK(prunes_to(pieces, SIZE_MAX, pieces));
    CHECK(prunes_to(".#... #.### .#...", 4, ".#... #.#.. .#..."));
}

static void a_staircase_keeps_its_length(void) {
    const judge_grid stairs = new_grid(21, 20, 0);
    for (EACH_CELL(stairs))
        stairs.cells[at.index] = at.x == at.y || at.x == at.y + 1;
    for (int turn = 0; turn < count_turns(stairs); turn++) {
        const judge_grid line = pruned(turned(stairs, turn), 5);
        CHECK(is_one_line(line, THIN_TOUCHING) && count_cells(line) >= 20);
    }
}

/* Long branches share their ranks, and here they end in different bands. */
static void long_branches_go_shortest_first(void) {
    for (long shorter = 30; shorter < 400; shorter += shorter / 3) {
        const long longer = shorter + shorter / 15 + 1;
        const judge_grid grid = new_grid(900, shorter + longer + 1, 0);
        for (EACH_CELL(grid))
            grid.cells[at.index] = (at.x == 0) != (at.y == longer);
        const judge_grid line = pruned(grid, 800);
        CHECK(is_one_line(line, THIN_TOUCHING) && line.cells[0]);
        free_samples();
    }
}

static void ends_are_those_of_tracing_within_a_tenth(void) {
    uint64_t seed = 5;
    const judge_grid grid = new_grid(200, 160, 0);
    for (int i = 0; i < 60; i++) {
        const point from = point_at(random_from(&seed, 0, 199), random_from(&seed, 0, 159), 0);
        const point to = {from.x + (double)random_from(&seed, -40, 40),
                          from.y + (double)random_from(&seed, -40, 40), 0};
        draw_tube(grid, from, to, 2, 1);
    }
    const judge_grid skeleton = skeleton_of(add_noise(grid, &seed, 1));
    for (size_t min_branch = 2; min_branch < 50; min_branch += min_branch / 2) {
        const long ours = judge_count(pruned(skeleton, min_branch), JUDGE_TOUCHING, NULL).ends;
        const long traced = traced_ends(skeleton, min_branch);
        CHECK(10 * labs(ours - traced) <= traced);
    }
}

static int has_junction(const char *text, uint32_t x, uint32_t y, int degree) {
    const node_list list = nodes_of(drawing(text));
    int junctions = 0, matches = 0;
    for (const thin_bitmap_node *node = list.nodes; node != list.nodes + list.count; node++) {
        junctions += node->degree != 1;
        matches += node->x == x && node->y == y && node->degree == degree;
    }
    return junctions == 1 && matches == 1 && list.count == (size_t)degree + 1;
}

static void a_cluster_is_one_node_at_its_middle(void) {
    CHECK(has_junction("...#... ...#... ...#... ####### ...#... ...#... ...#...", 3, 3, 4));
    CHECK(has_junction("#..# .##. .##. #..#", 1, 1, 4));
    CHECK(has_junction("####### ...#... ...#... ...#...", 3, 0, 3));
    CHECK(nodes_of(drawing("#.#.# .#.#. #...#")).count == 6); /* two junctions, a pixel apart */
    CHECK(nodes_of(drawing("#..#. ..#.# ...#.")).count == 0);
    CHECK(has_junction("#..... .##... .#.#.. ..##.. ....##", 2, 1, 2)); /* a knot on a line */
    CHECK(has_junction("##### ##### #####", 2, 1, 0));
}

static double degrees_off(const thin_bitmap_node *node, double degrees) {
    return fabs(remainder(node->direction * 360.0 / 256 - degrees, 360));
}

/* Anticlockwise on the page, on which y runs down. */
static point towards(point from, double degrees, double distance) {
    return (point){from.x + distance * cos(degrees * PI / 180),
                   from.y - distance * sin(degrees * PI / 180), 0};
}

static void directions_are_in_256ths_anticlockwise_into_the_line(void) {
    const node_list level = nodes_of(drawing("####")), upright = nodes_of(drawing("# # #"));
    const node_list rising = nodes_of(drawing("..# .#. #.."));
    CHECK(level.nodes[0].direction == 0 && level.nodes[1].direction == 128);
    CHECK(upright.nodes[0].direction == 192 && upright.nodes[1].direction == 64);
    CHECK(rising.nodes[0].direction == 160 && rising.nodes[1].direction == 32);
}

/* A ridge of 40 pixels, whose ends are round or cut off square. */
static double worst_of_ridge(int degrees, double radius, int square) {
    const point middle = {30.3, 30.6, 0}, along = towards((point){0, 0, 0}, degrees, 1);
    const point tail = towards(middle, degrees, -20), head = towards(middle, degrees, 20);
    const judge_grid grid = new_grid(61, 61, 0);
    draw_tube(grid, tail, head, radius, 1);
    for (EACH_CELL(grid))
        if (square &&
            fabs(((double)at.x - middle.x) * along.x + ((double)at.y - middle.y) * along.y) > 20)
            grid.cells[at.index] = 0;
    const node_list list = nodes_of(pruned(skeleton_of(grid), 10));
    double worst = list.count == 2 ? 0 : 180;
    for (const thin_bitmap_node *node = list.nodes; node != list.nodes + list.count; node++) {
        const int is_head = (node->x - middle.x) * along.x + (node->y - middle.y) * along.y > 0;
        worst = fmax(worst, degrees_off(node, degrees + 180 * is_head));
    }
    free_samples();
    return worst;
}

static void ends_point_along_straight_ridges_at_any_angle(void) {
    double worst = 0;
    for (int degrees = 0; degrees < 180; degrees++)
        for (int shape = 0; shape < 8; shape++)
            worst = fmax(worst, worst_of_ridge(degrees, 0.75 + (shape >> 1), shape % 2));
    printf("ends are off by %.1f degrees at most\n", worst);
    CHECK(worst <= 15);
}

static void forks_point_between_their_arms_at_any_angle(void) {
    double worst = 0;
    for (int degrees = 0; degrees < 360; degrees++)
        for (int spread = 20; spread <= 40; spread += 10) {
            const point middle = {40.3, 40.6, 0};
            const judge_grid grid = new_grid(81, 81, 0);
            const int arms[3] = {degrees + 180, degrees - spread, degrees + spread};
            for (int i = 0; i < 3; i++)
                draw_tube(grid, middle, towards(middle, arms[i], 36), 1 + degrees % 3 * 0.75, 1);
            /* A pinhole between narrow arms would make a loop, and no fork. */
            flood(grid, 0, 0, 0, OUTSIDE);
            for (EACH_CELL(grid))
                grid.cells[at.index] = grid.cells[at.index] != OUTSIDE;
            const node_list list = nodes_of(pruned(skeleton_of(grid), 10));
            CHECK(list.count == 4);
            for (size_t i = 0; i < list.count; i++)
                if (list.nodes[i].degree == 3)
                    worst = fmax(worst, degrees_off(list.nodes + i, degrees));
            free_samples();
        }
    printf("forks are off by %.1f degrees at most\n", worst);
    CHECK(worst <= 15);
}

static void the_degree_stops_at_65535(void) {
    const judge_grid comb = new_grid(131200, 3, 0);
    for (EACH_CELL(comb))
        comb.cells[at.index] = at.y == 0 || at.x % 2 == 0;
    CHECK(nodes_of(comb).nodes[0].degree == 65535);
    free_samples();
}

static void a_short_list_is_filled_and_not_overrun(void) {
    const judge_grid grid = drawing("#...#.## .#.#.... ..#..### ..#.....");
    const node_list whole = nodes_of(grid);
    const bitmap map = packed(grid);
    CHECK(whole.count == 8 && sizeof(thin_bitmap_node) <= 12);
    for (size_t capacity = 0; capacity < 10; capacity++) {
        thin_bitmap_node nodes[10] = {{0}};
        size_t count = 0;
        CHECK(!thin_bitmap_nodes(map.bits, 8, 4, map.stride, nodes, capacity, &count));
        CHECK(count == 8);
        for (size_t i = 0; i < 10; i++)
            CHECK(i < capacity && i < 8
                      ? nodes[i].x == whole.nodes[i].x && nodes[i].y == whole.nodes[i].y
                      : nodes[i].degree == 0);
    }
}

static void bad_arguments_change_nothing(void) {
    const struct {
        size_t width, height, stride;
        thin_status status;
    } cases[] = {{17, 2, 2, THIN_ERROR_ARGUMENT},
                 {SIZE_MAX, 2, 3, THIN_ERROR_ARGUMENT},
                 {17, SIZE_MAX / 2, 3, THIN_ERROR_TOO_LARGE},
                 {17, 2, SIZE_MAX / 4 + 1, THIN_ERROR_TOO_LARGE},
                 {17, 1, SIZE_MAX, THIN_ERROR_TOO_LARGE}};
    unsigned char bits[] = "\xff\xff\xff\xff\xff\xff", scratch[THIN_BITMAP_SCRATCH(17)];
    thin_bitmap_node node = {0};
    size_t count = 77;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const size_t width = cases[i].width, height = cases[i].height, stride = cases[i].stride;
        CHECK(thin_bitmap_prune(bits, width, height, stride, 5, scratch) == cases[i].status);
        CHECK(thin_bitmap_nodes(bits, width, height, stride, &node, 1, &count) == cases[i].status);
    }
    CHECK(thin_bitmap_prune(NULL, 17, 2, 3, 5, scratch) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap_prune(bits, 17, 2, 3, 5, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap_nodes(NULL, 17, 2, 3, &node, 1, &count) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap_nodes(bits, 17, 2, 3, NULL, 1, &count) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap_nodes(bits, 17, 2, 3, &node, 1, NULL) == THIN_ERROR_ARGUMENT);
#if SIZE_MAX > UINT32_MAX
    const size_t too_high = (size_t)UINT32_MAX + 1;
    CHECK(thin_bitmap_nodes(bits, 17, too_high, 3, &node, 1, &count) == THIN_ERROR_TOO_LARGE);
#endif
    CHECK(count == 77 && !node.degree && !memcmp(bits, "\xff\xff\xff\xff\xff\xff", 6));
}

static void an_empty_bitmap_is_no_error(void) {
    for (size_t width = 0; width < 2; width++) {
        size_t count = 77;
        CHECK(thin_bitmap_prune(NULL, width, 1 - width, 0, 5, NULL) == THIN_OK);
        CHECK(thin_bitmap_nodes(NULL, width, 1 - width, 0, NULL, 0, &count) == THIN_OK && !count);
    }
}

static void random_bitmaps_are_thinned_pruned_and_listed(void) {
    uint64_t seed = 14;
    for (int round = 0; round < 600; round++) {
        const size_t min_branch = round % 8 ? random_below(&seed, 12) : SIZE_MAX;
        const judge_grid wide = random_grid(&seed, 2);
        const judge_grid grid = turned(wide, (int)random_below(&seed, (uint32_t)count_turns(wide)));
        const int right = entries_are_right_on(grid, min_branch, (unsigned)round % 5);
        free_samples();
        if (!right)
            break;
    }
}

/* Thick parts are still at work when the bands round them have long been without news. */
static void skipping_bands_changes_no_pixel(void) {
    uint64_t seed = 3;
    for (long height = 55; height < 270; height++) {
        const judge_grid grid = add_boxes(new_grid(20 + height % 50, height, 0), &seed, 1);
        add_noise(grid, &seed, height % 2);
        CHECK(same_cells(skeleton_of(grid), thinned(grid, (thin_options){0})));
        free_samples();
    }
}

/* In a low bitmap a band has two rows, so news must often cross into the next. */
static void news_reaches_the_next_band(void) {
    uint64_t seed = 8;
    for (int round = 0, right = 1; round < 4000 && right; round++) {
        const judge_grid grid = new_grid(16, 24, 0);
        const uint32_t percent = 70 + random_below(&seed, 28);
        for (EACH_CELL(grid))
            grid.cells[at.index] = random_below(&seed, 100) < percent;
        right = CHECK(same_cells(skeleton_of(grid), thinned(grid, (thin_options){0}))) &&
                is_pruning_of(pruned(grid, 3), grid, 3);
        free_samples();
    }
}

int main(void) {
    RUN(a_branch_goes_if_it_is_shorter_than_min_branch);
    RUN(the_longer_twig_of_a_short_fork_stays);
    RUN(a_forked_spur_does_not_cost_the_tip);
    RUN(pieces_without_a_junction_stay_whole);
    RUN(a_staircase_keeps_its_length);
    RUN(long_branches_go_shortest_first);
    RUN(ends_are_those_of_tracing_within_a_tenth);
    RUN(a_cluster_is_one_node_at_its_middle);
    RUN(directions_are_in_256ths_anticlockwise_into_the_line);
    RUN(ends_point_along_straight_ridges_at_any_angle);
    RUN(forks_point_between_their_arms_at_any_angle);
    RUN(the_degree_stops_at_65535);
    RUN(a_short_list_is_filled_and_not_overrun);
    RUN(bad_arguments_change_nothing);
    RUN(an_empty_bitmap_is_no_error);
    RUN(random_bitmaps_are_thinned_pruned_and_listed);
    RUN(skipping_bands_changes_no_pixel);
    RUN(news_reaches_the_next_band);
    return check_status();
}

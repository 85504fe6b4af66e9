/* Which branches pruning drops from a grid's skeleton, and which it must leave. */
#include "trace_samples.h"

/* In the pictures, '#' must stay, 's' must go, and '?' may do either. */
static int kept_the_right_cells(judge_grid drawn, judge_grid pruned) {
    return is_part_of(only(drawn, "#"), pruned) && !count_cells(only(pruned, "s")) &&
           judge_same_topology(drawn, pruned, THIN_TOUCHING);
}

static void check_pruning(const char *rows, thin_trace_desc trace) {
    for (int turn = 0; turn < 8 + 48; turn++) {
        judge_grid drawn = picture(rows);
        drawn.depth = turn >= 8;
        drawn = turned(drawn, turn < 8 ? turn : turn - 8);
        const judge_grid pruned = copy_of(drawn);
        trace.object = drawn.cells;
        traced(pruned, trace);
        if (!CHECK(kept_the_right_cells(drawn, pruned)))
            printf("%s, turn %d\n", rows, turn);
        free_samples();
    }
}

static const thin_trace_desc automatic = {.prune = 1}, below_four = {.min_branch = 4};

static void two_cell_spurs_go_and_true_tips_stay(void) {
    static const char tree[] = "#..................#/"
                               ".#..s.............#./"
                               "..#s.............#../"
                               "...#............#.../"
                               "....#....s.....#..../"
                               ".....#...s....#s..../"
                               "......########..s.../"
                               "...........#......../"
                               "...........#......../"
                               "...........#......../"
                               "...........#ss....../"
                               "...........#......../"
                               "...........#......../"
                               "...........#......../"
                               "...........#........";
    char knee[sizeof tree];
    memcpy(knee, tree, sizeof tree);
    knee[6 * 21 + 11] = '?'; /* where the stem meets the bar */
    check_pruning(knee, automatic);
    check_pruning(knee, below_four);
    check_pruning("#......../.#......./..#...s../...#.s.../....#..../.....#.../......#../"
                  ".......#./........#",
                  automatic);
}

static void a_spur_near_a_tip_does_not_shorten_the_branch(void) {
    check_pruning("........s.../........s.../############", below_four);
    check_pruning("........s.../........s.../############", (thin_trace_desc){.min_branch = 99});
}

static void spurs_on_spurs_go(void) {
    check_pruning("......s...s....../.......s.s......./........s......../........s......../"
                  "#################",
                  (thin_trace_desc){.min_branch = 6});
}

/* Dropping one nub takes the other along, while that is still queued and leads only to a ring. */
static void a_tip_may_go_before_its_turn(void) {
    check_pruning("..?..../.???.../..#.#../...#...", below_four);
    for (uint64_t seed = 0, round = 0; round < 20000 && !check_failures; round++) {
        const judge_grid noise = add_noise(new_grid(8, 6, 0), &seed, 40), pruned = copy_of(noise);
        traced(pruned, below_four);
        CHECK(judge_same_topology(noise, pruned, THIN_TOUCHING));
        free_samples();
    }
}

static void lone_strokes_and_rings_stay(void) {
    check_pruning("#/./#/#/#", automatic);
    check_pruning("#.##.###", (thin_trace_desc){.min_branch = 99});
    check_pruning(".#..../#.#sss/.#....", (thin_trace_desc){.min_branch = 99});
}

static void a_branch_of_the_least_length_stays(void) {
    static const char tee[] = "#.........#/.#.......#./..#.....#../...#...#.../....#.#..../"
                              ".....#...../.....s...../.....s...../.....s...../.....s.....";
    for (int tenths = 38; tenths <= 42; tenths++) {
        const judge_grid grid = picture(tee);
        const thin_grid_desc halves = {.spacing = {0.5f, 0.5f}};
        traced_with(grid, halves, (thin_trace_desc){.min_branch = (float)tenths / 20},
                    (thin_options){0});
        CHECK(count_cells(only(grid, "s")) == (tenths <= 40 ? 4 : 0));
    }
    free_samples();
}

/* The spurs a, b and c are each held in their own way. */
static void anchored_and_attached_branches_stay(void) {
    static const char comb[] = ".................../"
                               ".....a...b...s...../"
                               ".....a...b...s...../"
                               "#####?#?#?#########/"
                               ".......c.........../"
                               ".......c...........";
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++) {
        const judge_grid drawn = picture(comb), pruned = copy_of(drawn);
        const judge_grid anchors = blank_like(drawn), attach = blank_like(drawn);
        anchors.cells[judge_index(drawn, 5, 2, 0)] = 1;
        attach.cells[judge_index(drawn, 10, 0, 0)] = THIN_X_LOW;  /* meets b in a corner */
        attach.cells[judge_index(drawn, 14, 1, 0)] = THIN_X_HIGH; /* faces away from s */
        traced_with(pruned, (thin_grid_desc){.keep_border = THIN_Y_HIGH, .attach = attach.cells},
                    below_four,
                    (thin_options){.connectivity = connectivity, .anchors = anchors.cells});
        CHECK(kept_the_right_cells(drawn, pruned) && is_part_of(only(drawn, "abc"), pruned));
        free_samples();
    }
}

static void another_label_neither_holds_nor_makes_a_spur(void) {
    const judge_grid drawn = picture("bbbbbbbbbbb/.....a...../.....a...../aaaaaaaaaaa");
    const thin_graph graph =
        traced_with(drawn, (thin_grid_desc){.labels = 1}, below_four, (thin_options){0});
    CHECK(graph.link_count == 2 && count_cells(drawn) == 22);
    free_samples();
}

/* A trunk with one true limb, at a scale, and with pegs along it that stand out by up to three times
   their radius. Those are stubby limbs, which a greater strength drops. Returns the spurs that it
   had. */
static long check_bumpy_trunk(long scale, long dimension) {
    const long middle = dimension == 2 ? 0 : 7 * scale;
    const judge_grid object = new_grid(70 * scale, 34 * scale, 2 * middle);
    const point tips[] = {point_at(6 * scale, 8 * scale, middle),
                          point_at(63 * scale, 8 * scale, middle),
                          point_at(40 * scale, 28 * scale, middle)};
    draw_tube(object, tips[0], tips[1], 5.0 * (double)scale, 1);
    draw_tube(object, point_at(35 * scale, 8 * scale, middle), tips[2], 3.0 * (double)scale, 1);
    for (long x = 16; x < 60; x += 9)
        draw_tube(object, point_at(x * scale, scale + 1, middle),
                  point_at(x * scale, 8 * scale, middle), (double)scale, 1);
    const judge_grid skeleton = thinned(object, (thin_options){0});
    const long ends = judge_count(skeleton, THIN_TOUCHING, NULL).ends;
    thin_trace_desc trace = pruning(object);
    trace.prune_strength = 6;
    const thin_graph graph = traced(skeleton, trace);
    CHECK(graph.node_count == 4 && !judge_count(skeleton, THIN_TOUCHING, NULL).simple);
    for (size_t i = 0; i < COUNT_OF(tips); i++)
        CHECK(has_node_near(graph, 1, tips[i], 5.0 * (double)scale));
    free_samples();
    return ends - 3;
}

static void one_strength_parts_pegs_from_limbs_at_any_scale(void) {
    long spurs = 0;
    for (long scale = 1; scale <= 6; scale++)
        spurs += check_bumpy_trunk(scale, 2);
    CHECK(spurs >= 10);
    check_bumpy_trunk(1, 3);
    check_bumpy_trunk(2, 3);
}

/* A line up the middle of a round end turns back there, and runs to a point on the object's rim. */
static void a_hook_goes_unless_it_is_a_stroke_of_its_own(void) {
    for (int is_stroke = 0; is_stroke <= 1; is_stroke++) {
        const judge_grid object = new_grid(90, 60, 0), skeleton = blank_like(object);
        const point start = {12, 15, 0}, turn = {70, 15, 0};
        const point tip = is_stroke ? point_at(45, 40, 0) : point_at(59, 26, 0);
        draw_tube(object, start, turn, 11, 1);
        draw_tube(object, turn, tip, 1.5, 1);
        draw_tube(skeleton, start, turn, 0.4, 1);
        draw_tube(skeleton, turn, tip, 0.4, 1);
        const thin_graph graph = traced(thinned(skeleton, (thin_options){0}), pruning(object));
        CHECK(graph.node_count == 2 && has_node_near(graph, 1, start, 0));
        CHECK(has_node_near(graph, 1, is_stroke ? tip : turn, is_stroke ? 0 : 3));
    }
    free_samples();
}

/* Nothing but ends is simple. A new end is where a hook was cut back to, so it is in a thick part.
 */
static void check_is_still_a_curve(judge_grid object, thin_options options, uint64_t *seed) {
    options =
        options_for(THIN_CURVE, options.connectivity == THIN_FACETS ? THIN_FACETS : THIN_TOUCHING);
    const judge_grid skeleton = thinned(object, options), pruned = copy_of(skeleton);
    thin_trace_desc trace = pruning(object);
    trace.min_branch = (float)random_from(seed, 0, 6);
    traced_with(pruned, plain_grid, trace, options);
    is_skeleton_of(pruned, object, options);
    for (EACH_CELL(pruned))
        if (pruned.cells[at.index] && options.connectivity == THIN_TOUCHING &&
            judge_degree(judge_block(pruned, at.x, at.y, at.z), JUDGE_TOUCHING) == 1)
            CHECK(judge_degree(judge_block(skeleton, at.x, at.y, at.z), JUDGE_TOUCHING) == 1 ||
                  judge_degree(judge_block(object, at.x, at.y, at.z), JUDGE_TOUCHING) ==
                      (object.depth ? 26 : 8));
}

static void a_pruned_curve_is_a_curve_with_some_of_its_ends(void) {
    on_random_grids(500, check_is_still_a_curve);
}

int main(void) {
    RUN(two_cell_spurs_go_and_true_tips_stay);
    RUN(a_spur_near_a_tip_does_not_shorten_the_branch);
    RUN(spurs_on_spurs_go);
    RUN(a_tip_may_go_before_its_turn);
    RUN(lone_strokes_and_rings_stay);
    RUN(a_branch_of_the_least_length_stays);
    RUN(anchored_and_attached_branches_stay);
    RUN(another_label_neither_holds_nor_makes_a_spur);
    RUN(one_strength_parts_pegs_from_limbs_at_any_scale);
    RUN(a_hook_goes_unless_it_is_a_stroke_of_its_own);
    RUN(a_pruned_curve_is_a_curve_with_some_of_its_ends);
    return check_status();
}

/* The nodes, links, lengths and polylines of traced grids. */
#include "figures.h"

static const thin_trace_desc as_it_is = {0};

/* == Nodes and links =========================================================================== */

/* `degrees` has a digit for each node. The picture is tried in every position, also in a volume. */
static void check_graph(const char *rows, int connectivity, const char *degrees, size_t pieces) {
    for (int turn = 0; turn < 8 + 48; turn++) {
        judge_grid grid = picture(rows);
        grid.depth = turn >= 8;
        grid = turned(padded(grid, turn % 3 == 0), turn < 8 ? turn : turn - 8);
        const thin_graph graph =
            traced_with(grid, plain_grid, as_it_is, options_for(THIN_CURVE, connectivity));
        size_t counts[10] = {0}, sum = 0;
        for (const char *digit = degrees; *digit; sum += (size_t)(*digit++ - '0'))
            counts[*digit - '0']++;
        int good = graph.node_count == strlen(degrees) && 2 * graph.link_count == sum;
        for (size_t degree = 0; degree < 10; degree++)
            good = good && nodes_of_degree(graph, degree) == counts[degree];
        if (!CHECK(good && graph.piece_count == pieces))
            printf("%s, turn %d\n", rows, turn);
        free_samples();
    }
}

static void the_smallest_skeletons(void) {
    check_graph("../..", THIN_TOUCHING, "", 0);
    check_graph("#", THIN_TOUCHING, "0", 1);
    check_graph("#./.#", THIN_TOUCHING, "11", 1);
    check_graph("#./.#", THIN_FACETS, "00", 2);
    check_graph("##/#.", THIN_TOUCHING, "11", 1);
}

static void a_ring_is_a_node_with_a_link_to_itself(void) {
    check_graph(".#./#.#/.#.", THIN_TOUCHING, "2", 1);
    check_graph("###/#.#/###", THIN_TOUCHING, "2", 1);
    check_graph("###/#.#/###", THIN_FACETS, "2", 1);
    check_graph(".#....#./#.#..#.#/.#....#.", THIN_TOUCHING, "22", 2);
    const thin_graph graph = traced(picture(".#./#.#/.#."), as_it_is);
    CHECK(graph.links[0].point_count == 5 && fabs(graph.links[0].length - 4 * sqrt(2)) < 1e-5);
}

static void parallel_links_are_kept(void) {
    check_graph("...###.../###...###/...###...", THIN_TOUCHING, "1133", 1);
    check_graph("...#.../###.###/...#...", THIN_TOUCHING, "1133", 1);
    check_graph("..#####../###...###/..#####..", THIN_BOTH, "1133", 1);
}

static void a_cluster_of_junction_cells_is_one_node(void) {
    check_graph("#....#/.#..#./..##../..##../.#..#./#....#", THIN_TOUCHING, "11114", 1);
    check_graph("..#.../..#.../####../..####/...#../...#..", THIN_FACETS, "11114", 1);
    check_graph("#####/..#../..#..", THIN_TOUCHING, "1113", 1);
    const thin_graph plus = traced(picture("..#../..#../#####/..#../..#.."), as_it_is);
    CHECK(plus.node_count == 5 && has_node_near(plus, 4, point_at(2, 2, 0), 0));
}

static void a_hole_within_a_cluster_is_a_loop(void) {
    check_graph("...#.../...#.../...#.../###.###/...#.../...#.../...#...", THIN_TOUCHING, "11116",
                1);
}

static void a_staircase_is_one_link(void) {
    check_graph("##..../.##.../..##../...##./....##", THIN_TOUCHING, "11", 1);
    check_graph("##..../.##.../..##../...##./....##", THIN_FACETS, "11", 1);
}

static void a_block_is_one_node(void) {
    check_graph("##/##", THIN_TOUCHING, "0", 1);
    check_graph("####/####/####", THIN_FACETS, "0", 1);
    check_graph("..###../#######/..###..", THIN_TOUCHING, "11", 1);
}

static void labels_that_touch_are_separate_pieces(void) {
    const judge_grid grid = picture("aaaabbbb/cccccccc");
    const thin_graph graph =
        traced_with(grid, (thin_grid_desc){.labels = 1}, as_it_is, (thin_options){0});
    CHECK(graph.piece_count == 3 && graph.link_count == 3 && nodes_of_degree(graph, 1) == 6);
}

static void a_cavity_is_no_loop(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++) {
        const judge_grid ball = new_grid(21, 21, 21);
        const thin_options options = options_for(THIN_CURVE, connectivity);
        draw_tube(ball, point_at(10, 10, 10), point_at(10, 10, 10), 9, 1);
        draw_tube(ball, point_at(10, 10, 10), point_at(10, 10, 10), 4, 0);
        const judge_grid shell = thinned(ball, options_for(THIN_KERNEL, connectivity));
        const thin_graph graph = traced_with(shell, plain_grid, as_it_is, options);
        CHECK(graph.piece_count == 1 && graph.link_count + 1 == graph.node_count);
        CHECK(connectivity == THIN_BOTH || graph.node_count == 1);
        free_samples();
    }
}

/* Sponges have cycles that only elimination can tell from loops, and in large ones it runs short of
   room and must change its ways. */
static void sponges_have_their_loops(void) {
    uint64_t seed = 1;
    for (long percent = 25; percent < 100; percent += 14)
        for (int connectivity = THIN_TOUCHING; connectivity <= THIN_FACETS; connectivity++) {
            const long side = percent == 81 && connectivity == THIN_FACETS ? 48 : 18;
            const judge_grid sponge = add_noise(new_grid(side, side, side), &seed, percent);
            const judge_betti betti = judge_betti_numbers(sponge, connectivity);
            const thin_graph graph =
                traced_with(sponge, plain_grid, as_it_is, options_for(THIN_CURVE, connectivity));
            CHECK((long)graph.piece_count == betti.pieces);
            CHECK((long)(graph.link_count + graph.piece_count - graph.node_count) == betti.loops);
            free_samples();
        }
}

static void check_crossing(double radius, double heading, double angle) {
    const judge_grid object = new_grid(121, 121, 0);
    for (int i = 0; i < 2; i++) {
        const double x = 48 * cos(heading + i * angle), y = 48 * sin(heading + i * angle);
        draw_tube(object, (point){60.3 - x, 60 - y, 0}, (point){60.3 + x, 60 + y, 0}, radius, 1);
    }
    const thin_graph graph = traced(thinned(object, (thin_options){0}), pruning(object));
    /* The raster may leave a pinhole in a sharp corner, and that is a loop at the crossing. */
    const size_t degree = 4 + 2 * (size_t)judge_betti_numbers(object, JUDGE_TOUCHING).loops;
    if (!CHECK(graph.node_count == 5 && nodes_of_degree(graph, 1) == 4 &&
               has_node_near(graph, degree, point_at(60, 60, 0), 2 + radius / 2)))
        printf("radius %g, heading %g, angle %g\n", radius, heading, angle);
    free_samples();
}

static void thick_strokes_cross_in_one_node(void) {
    for (int radius = 2; radius <= 9; radius++)
        for (int degrees = 0; degrees < 90; degrees += 5) {
            check_crossing(radius, degrees * pi / 180, pi / 2);
            check_crossing(radius, degrees * pi / 90, pi / 2.5);
        }
}

static void the_junctions_of_an_h_stay_apart(void) {
    const judge_grid object = new_grid(40, 70, 0);
    draw_tube(object, point_at(8, 8, 0), point_at(8, 60, 0), 4, 1);
    draw_tube(object, point_at(28, 8, 0), point_at(28, 60, 0), 4, 1);
    draw_tube(object, point_at(8, 34, 0), point_at(28, 34, 0), 4, 1);
    const thin_graph graph = traced(thinned(object, (thin_options){0}), pruning(object));
    CHECK(graph.node_count == 6 && nodes_of_degree(graph, 3) == 2);
}

/* == Lengths and polylines ===================================================================== */

/* From the cell (0, 0, 0) to the far corner. With `by_facets`, it steps along one axis at a time.
 */
static judge_grid straight_line(long width, long height, long depth, int by_facets) {
    const judge_grid grid = new_grid(width, height, depth);
    const long ends[3] = {width - 1, height - 1, judge_slices(grid) - 1};
    long at[3] = {0, 0, 0};
    for (long step = 0; step < width; step++) {
        for (int axis = 0; axis < 3; axis++) {
            at[axis] = (2 * step * ends[axis] + ends[0]) / (2 * ends[0]);
            if (by_facets || axis == 2)
                grid.cells[judge_index(grid, at[0], at[1], at[2])] = 1;
        }
    }
    return grid;
}

static void check_length(judge_grid line, thin_grid_desc extras, int connectivity) {
    const thin_graph graph =
        traced_with(line, extras, as_it_is, options_for(THIN_CURVE, connectivity));
    const point corner = {(double)(line.width - 1) * extras.spacing[0],
                          (double)(line.height - 1) * extras.spacing[1],
                          (double)(judge_slices(line) - 1) * extras.spacing[2]};
    const double expected = distance(point_at(0, 0, 0), corner);
    if (!CHECK(graph.link_count == 1 && fabs(graph.links[0].length / expected - 1) < 0.01))
        printf("%ld x %ld x %ld, connectivity %d\n", line.width, line.height, line.depth,
               connectivity);
    free_samples();
}

static void straight_lines_have_their_length_at_any_slope(void) {
    const thin_grid_desc cubes = {.spacing = {1, 1, 1}}, bricks = {.spacing = {0.5f, 2, 1.5f}};
    check_length(straight_line(400, 201, 0, 0), cubes, THIN_TOUCHING);
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_FACETS; connectivity++) {
        const int by_facets = connectivity == THIN_FACETS;
        for (long height = 1; height <= 100; height++) {
            check_length(straight_line(100, height, 0, by_facets), cubes, connectivity);
            check_length(straight_line(100, height, 0, by_facets), bricks, connectivity);
        }
        for (long i = 0; i < 400; i++)
            check_length(straight_line(40, 1 + i % 20 * 2, 1 + i / 20 * 2, by_facets),
                         i % 3 ? cubes : bricks, connectivity);
    }
}

static judge_grid circle(long radius) {
    const judge_grid ring = new_grid(2 * radius + 9, 2 * radius + 9, 0);
    const point centre = {(double)radius + 4.2, (double)radius + 3.9, 0};
    draw_tube(ring, centre, centre, (double)radius + 1, 1);
    draw_tube(ring, centre, centre, (double)radius - 1, 0);
    return thinned(ring, options_for(THIN_KERNEL, 0));
}

static void circles_and_corners_have_their_length(void) {
    for (long radius = 30; radius <= 150; radius += 15) {
        const thin_graph graph = traced(circle(radius), as_it_is);
        CHECK(fabs(graph.links[0].length / (2 * pi * (double)radius) - 1) < 0.01);
    }
    CHECK(traced(picture("#######/#.....#/#.....#/#.....#/#######"), as_it_is).links[0].length ==
          20);
    free_samples();
}

static void check_tolerance(judge_grid skeleton, float tolerance) {
    const thin_graph exact = traced(skeleton, as_it_is);
    const thin_graph simple = traced(skeleton, (thin_trace_desc){.tolerance = tolerance});
    CHECK(exact.link_count == simple.link_count);
    for (size_t i = 0; i < exact.link_count && !check_failures; i++) {
        CHECK(exact.links[i].length == simple.links[i].length);
        for (size_t k = 0; k < exact.links[i].point_count; k++)
            CHECK(distance_to_link(point_of(exact.links[i].points + k), simple.links + i) <=
                  tolerance + 1e-4);
    }
}

static void check_random_tolerance(judge_grid grid, thin_options options, uint64_t *seed) {
    check_tolerance(thinned(grid, options), (float)random_from(seed, 1, 12) / 4);
}

/* Each split of a zigzag takes off just one tooth, which is the worst case. */
static judge_grid zigzag(long teeth) {
    const judge_grid grid = new_grid(8 * teeth, 5, 0);
    for (long x = 0; x < grid.width; x++)
        grid.cells[judge_index(grid, x, labs(x % 8 - 4), 0)] = 1;
    return grid;
}

static void polylines_stay_within_the_tolerance(void) {
    on_random_grids(60, check_random_tolerance);
    check_tolerance(zigzag(300), 0.5f);
    const thin_trace_desc coarse = {.tolerance = 1};
    CHECK(traced(straight_line(400, 150, 0, 0), coarse).links[0].point_count == 2);
    CHECK(traced(straight_line(400, 150, 0, 0), as_it_is).links[0].point_count == 400);
    CHECK(traced(circle(50), coarse).links[0].point_count < 40);
    CHECK(traced(circle(5), (thin_trace_desc){.tolerance = 99}).links[0].point_count > 3);
    free_samples();
}

int main(void) {
    RUN(the_smallest_skeletons);
    RUN(a_ring_is_a_node_with_a_link_to_itself);
    RUN(parallel_links_are_kept);
    RUN(a_cluster_of_junction_cells_is_one_node);
    RUN(a_hole_within_a_cluster_is_a_loop);
    RUN(a_staircase_is_one_link);
    RUN(a_block_is_one_node);
    RUN(labels_that_touch_are_separate_pieces);
    RUN(a_cavity_is_no_loop);
    RUN(sponges_have_their_loops);
    RUN(thick_strokes_cross_in_one_node);
    RUN(the_junctions_of_an_h_stay_apart);
    RUN(straight_lines_have_their_length_at_any_slope);
    RUN(circles_and_corners_have_their_length);
    RUN(polylines_stay_within_the_tolerance);
    return check_status();
}

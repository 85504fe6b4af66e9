/* Pruned, refined and extended graphs of figures whose true lines are known.
   `test_trace_figures FIRST` tries other seeds. */
#include "figures.h"

static double length_of(thin_graph graph) {
    double length = 0;
    for (size_t i = 0; i < graph.link_count; i++)
        length += graph.links[i].length;
    return length;
}

/* == Pruning =================================================================================== */

/* The last cell of a line may lie a knight's move from the axis. A hook runs on into the corner. */
static void a_bar_has_no_hook_and_extends_to_its_ends(void) {
    for (int round = 0; round < 70; round++) {
        uint64_t seed = seed_of(round);
        const int dimension = round % 7 ? 2 : 3;
        const double radius = random_between(&seed, 2.5, dimension == 2 ? 25 : 6);
        const double half = radius * random_between(&seed, 4, 6) + 10;
        figure f = new_figure(&seed, half + radius, dimension);
        draw_line(&f, in_grid(&f, -half, 0), in_grid(&f, half, 0), radius, 1);
        const thin_graph pruned = lines_of(f.object, 0, 0), whole = lines_of(f.object, 1, 1);
        const score s = score_of(&f, whole), rough = score_of(&f, lines_of(f.object, 0, 1));
        if (!CHECK(has_degrees(pruned, "11") && score_of(&f, pruned).stray <= sqrt(5)) ||
            !CHECK(has_degrees(whole, "11") && fmax(s.stray, s.miss) <= 1 &&
                   fabs(s.length - 1) <= 0.03) ||
            !CHECK(rough.miss <= 2 + radius / 5))
            printf("round %d: radius %g, %g off\n", round, radius, score_of(&f, pruned).stray);
        free_samples();
    }
}

static void an_end_extends_to_the_outline_however_far(void) {
    for (long length = 4000; length <= 256000; length *= 2) {
        const judge_grid object = solid_grid(length, 1, 0), stub = blank_like(object);
        draw_box(stub, point_at(0, 0, 0), point_at(8, 1, 1), 1);
        const thin_graph graph = traced(stub, (thin_trace_desc){object.cells, .extend = 1});
        CHECK(has_node_near(graph, 1, (point){(double)length - 0.5, 0, 0}, 1.0 / 16));
        free_samples();
    }
}

static void a_slender_limb_on_a_thick_body_stays(void) {
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        const double body = random_between(&seed, 15, round % 8 ? 30 : 18),
                     limb = random_between(&seed, 1.6, 2.5);
        figure f = new_figure(&seed, 2.6 * body + 3, round % 8 ? 2 : 3);
        draw_line(&f, f.centre, f.centre, body, 0);
        draw_line(&f, in_grid(&f, -2.6 * body, 0), in_grid(&f, 2.6 * body, 0), 3, 0);
        draw_line(&f, f.centre, in_grid(&f, 0, body + 7 * limb), limb, 0);
        CHECK(nodes_of_degree(lines_of(f.object, 0, 0), 1) == 3);
        free_samples();
    }
}

static void a_row_of_forks_stays_a_row(void) {
    for (int round = 0; round < 12; round++) {
        uint64_t seed = seed_of(round);
        const double apart = round % 2 ? 19 : 17;
        figure f = new_figure(&seed, 8 * apart + 75, 2);
        draw_line(&f, in_grid(&f, -8 * apart - 60, 0), in_grid(&f, 8 * apart + 60, 0), 12.5, 0);
        for (int i = 0; i < 16; i++)
            draw_line(&f, in_grid(&f, (i - 7.5) * apart, 0),
                      in_grid(&f, (i - 7.5) * apart, i % 2 ? 60 : -60), 2.5, 0);
        const thin_graph all = traced(thinned(f.object, (thin_options){0}), (thin_trace_desc){0});
        for (int refine = 0; refine <= 1; refine++) {
            const thin_graph graph = lines_of(f.object, refine, 0);
            CHECK(graph.node_count == 34 && nodes_of_degree(graph, 3) == 16);
            CHECK(refine ? score_of(&f, graph).stray <= 2.5
                         : length_of(graph) <= 1.03 * length_of(all));
        }
        free_samples();
    }
}

/* A beast with four legs, a tail and a head with two small ears. */
static void a_beast_has_all_its_limbs_in_any_turn(void) {
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        figure f = new_figure(&seed, 150, 2);
        draw_path(&f, "M-5 0 L4 0", 10, 30);
        draw_path(&f, "M4 0 L8 -7", 10, 19);
        draw_path(&f, "M8 -7 L12.5 -5", 10, 10);
        draw_path(&f, "M8 -8 L7.5 -9.8 M8.5 -8 L8.7 -9.8", 10, 2.5);
        draw_path(&f, "M-5 1 L-7 10 M-4 1 L-3 10 M3 1 L2 10 M4 1 L6 10 M-7 -1 L-11 -3 L-12 3", 10,
                  6);
        CHECK(nodes_of_degree(lines_of(f.object, 0, 0), 1) == 8);
        free_samples();
    }
}

static void check_shifted(judge_grid object, thin_options options, uint64_t *seed) {
    const thin_grid_desc extras = {.spacing = {0.4f, 0.4f, 0.4f}};
    const long shift = random_from(seed, 1, object.depth ? 9 : 90);
    const judge_grid here = thinned_with(object, extras, options), there = padded(here, shift);
    thin_trace_desc trace = pruning(object);
    trace.min_branch = 0.4f * (float)random_from(seed, 0, 5);
    traced_with(here, extras, trace, options);
    trace.object = padded(object, shift).cells;
    traced_with(there, extras, trace, options);
    CHECK(same_cells(padded(here, shift), there));
}

static void a_shifted_shape_is_pruned_alike_at_any_spacing(void) {
    on_random_grids(100, check_shifted);
}

/* == Refining ================================================================================== */

static const struct letter {
    const char *name, *degrees, *path;
} letters[] = {
    {"A", "1133", "M-0.8 1.2 L0 -1.2 L0.8 1.2 M-0.55 0.45 L0.55 0.45"},
    {"C", "11", "M0.707 0.707 A0 0 1 45 315"},
    {"D", "2", "M-0.5 -1 A-0.2 0 1 -90 90 L-0.5 1 L-0.5 -1"},
    {"E", "1113", "M0.6 -1 L-0.6 -1 L-0.6 1 L0.6 1 M-0.6 0 L0.4 0"},
    {"H", "111133", "M-0.7 -1 L-0.7 1 M0.7 -1 L0.7 1 M-0.7 0 L0.7 0"},
    {"K", "11114", "M-0.5 -1.1 L-0.5 1.1 M0.7 -1.1 L-0.5 0 L0.7 1.1"},
    {"L", "11", "M-0.6 -1 L-0.6 0.9 L0.8 0.9"},
    {"N", "11", "M-0.8 1 L-0.8 -1 L0.8 1 L0.8 -1"},
    {"O", "2", "M1 0 A0 0 1 0 360"},
    {"P", "13", "M-0.5 1.2 L-0.5 -1.1 A0.1 -0.5 0.6 -90 90 L-0.5 0.1"},
    {"Q", "114", "M1 0 A0 0 1 0 360 M0.2 0.2 L1.15 1.15"},
    {"S", "11", "M0.52 -0.9 A0 -0.6 0.6 -30 -270 A0 0.6 0.6 -90 150"},
    {"T", "1113", "M-1 -1 L1 -1 M0 -1 L0 1"},
    {"U", "11", "M-0.6 -1 A0 0.4 0.6 180 0 L0.6 -1"},
    {"V", "11", "M-0.8 -1 L0 1.1 L0.8 -1"},
    {"X at 30 degrees", "11114", "M-0.402 -1.5 L0.402 1.5 M0.402 -1.5 L-0.402 1.5"},
    {"Y", "1113", "M-0.8 -1 L0 0 L0.8 -1 M0 0 L0 1.1"},
    {"e", "13", "M-0.9 0 A0 0 0.9 0 -310"},
    {"t", "11114", "M0 -1.2 A0.5 0.6 0.5 180 50 M-0.7 -0.4 L0.7 -0.4"},
    {"2", "11", "M-0.59 -0.6 A0 -0.5 0.6 190 400 L-0.65 1 L0.7 1"},
    {"4", "114", "M0.4 1.2 L0.4 -1.1 L-1 0.5 L1.1 0.5"},
    {"5", "11", "M0.6 -1.1 L-0.4 -1.1 A0 0.35 0.7 235 510"},
    {"7", "11", "M-0.7 -1 L0.7 -1 L-0.1 1.1"},
    {"8", "4", "M0.424 -0.424 A0 -0.849 0.6 45 -225 A0 0.849 0.6 -45 225 L0.424 -0.424"},
};

/* A raster may leave a pinhole in a sharp corner. The graph must keep that loop, and counts as
 * wrong. */
static void nine_letters_in_ten_follow_the_pen(void) {
    enum { ROUNDS = 10 };
    size_t right = 0;
    for (const struct letter *l = letters; l < letters + COUNT_OF(letters); l++) {
        size_t own = 0;
        for (int round = 0; round < ROUNDS; round++) {
            uint64_t seed = seed_of(round + ROUNDS * (int)(l - letters));
            const double radius = random_between(&seed, 2, 12),
                         unit = radius * random_between(&seed, 6, 9);
            figure f = new_figure(&seed, 1.65 * unit + radius, 2);
            draw_path(&f, l->path, unit, radius);
            const thin_graph graph = lines_of(f.object, 1, 0);
            const score s = score_of(&f, graph);
            own += has_degrees(graph, l->degrees) && fmax(s.stray, s.miss) <= 1.5;
            free_samples();
        }
        if (!CHECK(2 * own >= ROUNDS))
            printf("%s: %lu of %d\n", l->name, (unsigned long)own, ROUNDS);
        right += own;
    }
    printf("%lu of %lu letters follow the pen\n", (unsigned long)right,
           (unsigned long)(ROUNDS * COUNT_OF(letters)));
    CHECK(10 * right >= 9 * ROUNDS * COUNT_OF(letters));
}

/* The passage turns at once, and the corridor soon, so that neither is much of a stroke. */
static void a_narrow_passage_leaves_its_corridor_straight(void) {
    for (int round = 0; round < 20; round++) {
        uint64_t seed = seed_of(round);
        figure f = new_figure(&seed, 80, 2);
        draw_path(&f, "M-7 -6 L-7 0 L9 0 L9 -6", 5, 7.5);
        draw_path(&f, "M0 0 L0 3 L12 3", 5, 2.5);
        const thin_graph graph = lines_of(f.object, 1, 0);
        CHECK(has_degrees(graph, "1113"));
        for (const thin_node *node = graph.nodes; node < graph.nodes + graph.node_count; node++)
            CHECK(node->degree == 1 ||
                  distance_to_segment(point_of(&node->point), in_grid(&f, -20, 0),
                                      in_grid(&f, 20, 0)) <= 0.5);
        free_samples();
    }
}

static void a_serif_is_straight(void) {
    int straight = 0;
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 3, 9);
        figure f = new_figure(&seed, 12 * radius, 2);
        draw_path(&f, "M-3 0 L3 0 M0 0 L0 10", radius, radius);
        const thin_graph graph = lines_of(f.object, 1, 0);
        straight += has_degrees(graph, "1113") && has_node_near(graph, 3, f.centre, 1.5);
        free_samples();
    }
    printf("%d of 40 serifs are straight\n", straight);
    CHECK(straight >= 36);
}

/* A blotted alpha, whose two junctions are joined both ways round a small hole. */
static void a_small_loop_stays_round_its_hole(void) {
    for (int round = 0; round < 200; round++) {
        uint64_t seed = seed_of(round);
        const double unit = random_between(&seed, 4, 6), fork = random_between(&seed, 0.2, 0.6);
        figure f = new_figure(&seed, 25, 2);
        draw_path(&f, "M1 0 A0 0 1 0 360", unit, 2.7);
        for (int side = -1; side <= 1; side += 2)
            draw_line(&f, in_grid(&f, unit, side * fork * unit),
                      in_grid(&f, 2.5 * unit, side * (fork + 1.5) * unit), 1.6, 0);
        CHECK(score_of(&f, lines_of(f.object, 1, 0)).miss < unit);
        free_samples();
    }
}

static void twice_the_radius_is_the_width(void) {
    for (long width = 1; width <= 6; width++)
        for (int turn = 0; turn < 8; turn++) {
            const judge_grid upright = new_grid(60, 12, 0);
            draw_box(upright, point_at(4, 3, 0), point_at(56, 3 + width, 1), 1);
            const thin_graph graph = lines_of(turned(upright, turn), 1, 0);
            CHECK(graph.link_count == 1 && fabs(2 * graph.links->clearance - (double)width) < 0.1);
            for (size_t i = 0; i < graph.links->point_count; i++)
                CHECK(fabs(2 * graph.links->points[i].radius - (double)width) < 0.1);
            free_samples();
        }
}

static void a_slanted_stroke_has_its_width_on_average(void) {
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 1.5, 9);
        figure f = new_figure(&seed, 90, 2);
        draw_path(&f, "M-1 0 L1 0", 80, radius);
        const thin_link *link = lines_of(f.object, 1, 0).links;
        double sum = 0;
        for (size_t i = 0; i < link->point_count; i++)
            sum += link->points[i].radius;
        CHECK(fabs(sum / (double)link->point_count - radius) < 0.25);
        free_samples();
    }
}

static void an_anchored_end_stays_where_it_is(void) {
    const judge_grid object = new_grid(60, 20, 0), anchors = blank_like(object);
    draw_box(object, point_at(2, 4, 0), point_at(58, 15, 1), 1);
    anchors.cells[judge_index(object, 2, 5, 0)] = 1;
    const thin_options options = {.anchors = anchors.cells};
    const thin_trace_desc trace = {object.cells, .prune = 1, .refine = 1};
    CHECK(has_node_near(traced_with(thinned(object, options), plain_grid, trace, options), 1,
                        point_at(2, 5, 0), 0));
    free_samples();
}

/* A quarter of a bent pipe, six cells across, of boxes that are cut into simplices. */
static void check_pipe(int dimension, double bend, uint64_t seed) {
    static const char *const cuts[] = {"013032", "013701570237026704570467"};
    enum { LONG = 40, WIDE = 6 };
    const size_t corners = (size_t)dimension + 1, deep = dimension == 3 ? WIDE : 1, rows = WIDE + 1;
    const size_t vertices = (LONG + 1) * rows * (dimension == 3 ? rows : 1),
                 each = strlen(cuts[dimension - 2]);
    const size_t boxes = deep * LONG * WIDE;
    float *positions = TAKE(float, 3 * vertices);
    uint32_t *indices = TAKE(uint32_t, boxes * each);
    for (size_t v = 0; v < vertices; v++) {
        const size_t x = v % (LONG + 1), y = v / (LONG + 1) % rows, z = v / (LONG + 1) / rows;
        const double angle = ((double)x + (x % LONG ? random_between(&seed, -0.2, 0.2) : 0)) / bend;
        positions[3 * v] = (float)((bend + (double)y - 3) * sin(angle));
        positions[3 * v + 1] = (float)((bend + (double)y - 3) * cos(angle));
        positions[3 * v + 2] = dimension == 3 ? (float)z - 3 : 0;
    }
    for (size_t i = 0; i < boxes * each; i++) {
        const size_t box = i / each, corner = (size_t)(cuts[dimension - 2][i % each] - '0');
        indices[i] = (uint32_t)(box % LONG + corner % 2 +
                                (LONG + 1) * (box / LONG % WIDE + corner / 2 % 2 +
                                              rows * (box / LONG / WIDE + corner / 4)));
    }
    const size_t count = boxes * each / corners;
    unsigned char *object = (unsigned char *)memset(pool_take(count), 1, count);
    const thin_mesh_desc mesh = {
        dimension == 2 ? THIN_TRIANGLE : THIN_TETRAHEDRON, count, vertices, indices, positions,
        .keep = COPY(unsigned char, object, count)};
    thin_graph graph;
    const thin_trace_desc trace = {object, .prune = 1, .graph = &graph, .refine = 1, .extend = 1};
    figure f = new_figure(&seed, 0, 2);
    for (f.count = 0; f.count < LONG; f.count++)
        for (size_t end = 0; end < 2; end++)
            f.segments[f.count][end] = (point){bend * sin((double)(f.count + end) / bend),
                                               bend * cos((double)(f.count + end) / bend), 0};
    CHECK(thin_mesh(&mesh, NULL) == THIN_OK && thin_mesh_trace(&mesh, &trace, NULL) == THIN_OK);
    const score s = score_of(&f, graph);
    if (!CHECK(has_degrees(graph, "11") && fmax(s.stray, s.miss) <= 1 &&
               fabs(s.length - 1) <= 0.03))
        printf("%dD, bend %g: %lu nodes, %g, %g, %g\n", dimension, bend,
               (unsigned long)graph.node_count, s.stray, s.miss, s.length);
    thin_graph_free(&graph);
    free_samples();
}

static void a_pipe_of_simplices_has_its_axis(void) {
    for (int round = 0; round < 12; round++)
        check_pipe(2 + round % 2, 20 + 4 * round, seed_of(round));
}

int main(int argc, char **argv) {
    choose_seeds(argc, argv);
    RUN(a_bar_has_no_hook_and_extends_to_its_ends);
    RUN(an_end_extends_to_the_outline_however_far);
    RUN(a_slender_limb_on_a_thick_body_stays);
    RUN(a_row_of_forks_stays_a_row);
    RUN(a_beast_has_all_its_limbs_in_any_turn);
    RUN(a_shifted_shape_is_pruned_alike_at_any_spacing);
    RUN(nine_letters_in_ten_follow_the_pen);
    RUN(a_narrow_passage_leaves_its_corridor_straight);
    RUN(a_serif_is_straight);
    RUN(a_small_loop_stays_round_its_hole);
    RUN(twice_the_radius_is_the_width);
    RUN(a_slanted_stroke_has_its_width_on_average);
    RUN(an_anchored_end_stays_where_it_is);
    RUN(a_pipe_of_simplices_has_its_axis);
    return check_status();
}

/* Levels: the ridge under THIN_MEDIAL, and the nodes of `split`.
   `test_trace_rooms FIRST` tries other seeds. */
#include "figures.h"

static const thin_options walking = {.skeleton = THIN_MEDIAL, .connectivity = THIN_FACETS};

static thin_graph routes_of(judge_grid level, thin_trace_desc trace) {
    trace.object = level.cells;
    trace.prune = 1;
    return traced_with(thinned(level, walking), plain_grid, trace, walking);
}

static size_t nodes_within(thin_graph graph, point low, point high) {
    size_t count = 0;
    for (size_t i = 0; i < graph.node_count; i++) {
        const point p = point_of(&graph.nodes[i].point);
        count += p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y;
    }
    return count;
}

/* Two halls with a door 10 wide between them, and a crack in the far wall of each. */
static void halls_and_doors_get_a_node_and_a_crack_closes_no_door(void) {
    for (int round = 0; round < 24; round++) {
        uint64_t seed = seed_of(round);
        const long side = 2 * random_from(&seed, 16, 30), middle = side / 2;
        const judge_grid level = new_grid(2 * side + 50, side, 0);
        draw_box(level, point_at(20, 0, 0), point_at(20 + side, side, 1), 1);
        draw_box(level, point_at(30 + side, 0, 0), point_at(30 + 2 * side, side, 1), 1);
        draw_box(level, point_at(20, middle - 5, 0), point_at(40 + side, middle + 5, 1), 1);
        draw_box(level, point_at(0, middle, 0), point_at(level.width, middle + 2, 1), 1);
        const thin_trace_desc trace = {.prune = 1, .refine = round % 2, .split = 1};
        const thin_graph graph =
            round % 4 == 3 ? lines_of_simplices(level, 1, trace, walking) : routes_of(level, trace);
        CHECK(has_degrees(graph, "11222"));
        CHECK(has_node_near(graph, 2, point_at(20 + middle, middle, 0), 3.5));
        CHECK(has_node_near(graph, 2, point_at(25 + side, middle, 0), 3.5));
        CHECK(has_node_near(graph, 2, point_at(30 + side + middle, middle, 0), 3.5));
        for (const thin_link *link = graph.links; link < graph.links + graph.link_count; link++)
            CHECK((link->clearance >= 4.5) ==
                  (graph.nodes[link->source].degree == 2 && graph.nodes[link->target].degree == 2));
        free_samples();
    }
}

/* Nine rooms, with a door of one cell somewhere in each inner wall. */
static void each_room_has_one_node_and_each_door_is_open(void) {
    for (int round = 0; round < 30; round++) {
        uint64_t seed = seed_of(round);
        const judge_grid level = new_grid(47, 47, 0);
        for (long y = 0; y < 48; y += 16)
            for (long x = 0; x < 48; x += 16) {
                draw_box(level, point_at(x, y, 0), point_at(x + 15, y + 15, 1), 1);
                if (x)
                    level.cells[judge_index(level, x - 1, y + random_from(&seed, 1, 13), 0)] = 1;
                if (y)
                    level.cells[judge_index(level, x + random_from(&seed, 1, 13), y - 1, 0)] = 1;
            }
        const thin_graph graph = routes_of(level, (thin_trace_desc){.refine = 1, .split = 1});
        for (long y = 0; y < 48; y += 16)
            for (long x = 0; x < 48; x += 16)
                CHECK(nodes_within(graph, point_at(x + 1, y + 1, 0), point_at(x + 13, y + 13, 0)) ==
                      1);
        for (size_t i = 0; i < graph.link_count; i++)
            CHECK(graph.links[i].clearance >= 0.25);
        free_samples();
    }
}

static void a_rough_corridor_is_not_chopped_up(void) {
    for (int round = 0; round < 20; round++) {
        uint64_t seed = seed_of(round);
        const judge_grid level = new_grid(200, 18, 0);
        for (long x = 0; x < level.width; x++)
            draw_box(level, point_at(x, random_from(&seed, 1, 2), 0),
                     point_at(x + 1, random_from(&seed, 15, 16), 1), 1);
        CHECK(has_degrees(routes_of(level, (thin_trace_desc){.refine = round % 2, .split = 1}),
                          "11"));
        free_samples();
    }
}

static void simplifying_keeps_the_narrowest_point(void) {
    const judge_grid level = solid_grid(100, 15, 0);
    draw_box(level, point_at(40, 0, 0), point_at(41, 4, 1), 0);
    draw_box(level, point_at(40, 11, 0), point_at(41, 15, 1), 0);
    const thin_graph graph = routes_of(level, (thin_trace_desc){.tolerance = 2});
    CHECK(graph.link_count == 1 && graph.links->point_count == 3);
    CHECK(distance(point_of(graph.links->points + 1), point_at(40, 7, 0)) == 0);
    free_samples();
}

static point point_along(const thin_link *link, double length) {
    const thin_point *p = link->points;
    for (; p + 2 < link->points + link->point_count &&
           length > distance(point_of(p), point_of(p + 1));
         p++)
        length -= distance(point_of(p), point_of(p + 1));
    const point a = point_of(p), b = point_of(p + 1);
    const double share = length / distance(a, b);
    return (point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0};
}

/* The least cosine of a turn between the chords of three cells of the line. */
static double sharpest_turn(const thin_link *link) {
    double least = 1;
    for (long quarters = 12; quarters + 12 < (long)(4 * link->length); quarters++) {
        const double at = (double)quarters / 4;
        const point a = point_along(link, at - 3), p = point_along(link, at),
                    b = point_along(link, at + 3);
        const double in = distance(a, p), out = distance(p, b);
        least = fmin(least, (pow(distance(a, b), 2) - in * in - out * out) / (2 * in * out));
    }
    return least;
}

static void lines_on_an_open_floor_have_no_hairpin(void) {
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        const long side = random_from(&seed, 50, 90), x = random_from(&seed, 10, 24),
                   y = random_from(&seed, 2, 5);
        const judge_grid level = solid_grid(side, side, 0);
        level.cells[judge_index(level, x, y, 0)] = 0;
        level.cells[judge_index(level, x + random_from(&seed, 2, 5), y, 0)] = 0;
        const thin_graph graph = routes_of(level, (thin_trace_desc){.refine = 1});
        for (size_t i = 0; i < graph.link_count; i++)
            CHECK(sharpest_turn(graph.links + i) > cos(100 * pi / 180));
        free_samples();
    }
}

/* An L of boxes that each span the corridor, so that no triangle's middle lies on the ridge. */
static void a_coarse_corridor_has_its_whole_clearance(void) {
    const judge_grid level = new_grid(64, 64, 0);
    draw_box(level, point_at(0, 0, 0), point_at(64, 8, 1), 1);
    draw_box(level, point_at(0, 0, 0), point_at(8, 64, 1), 1);
    const thin_graph graph =
        lines_of_simplices(level, 8, (thin_trace_desc){.prune = 1, .refine = 1}, walking);
    CHECK(graph.link_count == 1);
    for (size_t i = 0; i < graph.links->point_count; i++) {
        const point p = point_of(graph.links->points + i);
        CHECK(fmax(p.x, p.y) > 56 || graph.links->points[i].radius >= 0.9 * 4);
    }
    free_samples();
}

int main(int argc, char **argv) {
    choose_seeds(argc, argv);
    RUN(halls_and_doors_get_a_node_and_a_crack_closes_no_door);
    RUN(each_room_has_one_node_and_each_door_is_open);
    RUN(a_rough_corridor_is_not_chopped_up);
    RUN(simplifying_keeps_the_narrowest_point);
    RUN(lines_on_an_open_floor_have_no_hairpin);
    RUN(a_coarse_corridor_has_its_whole_clearance);
    return check_status();
}

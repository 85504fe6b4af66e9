/* The tool's chaining and ordering of strokes, on graphs that are made by hand. */
#include "tests/support/check.h"

#include "examples/cli/plot/plot.h"

#include <string.h>

enum { MOST = 600, LINK_POINTS = 4 };

static thin_node nodes[2 * MOST];
static thin_link links[MOST];
static thin_point points[MOST][LINK_POINTS];
static thin_graph graph;

static void begin_graph(void) {
    graph = (thin_graph){.nodes = nodes, .links = links};
}

/* A point's cell is a letter, by which the tests know it. */
static size_t add_node(char name, float x, float y) {
    nodes[graph.node_count] = (thin_node){{{x, y, 0}, 0, (size_t)name}, 0};
    return graph.node_count++;
}

/* With two inner points, which `names` has the letters of. */
static void add_link(size_t stroke, size_t source, size_t target, const char *names,
                     const float inner[4]) {
    thin_point *const line = points[graph.link_count];
    line[0] = nodes[source].point;
    line[1] = (thin_point){{inner[0], inner[1], 0}, 0, (size_t)names[0]};
    line[2] = (thin_point){{inner[2], inner[3], 0}, 0, (size_t)names[1]};
    line[3] = nodes[target].point;
    links[graph.link_count++] = (thin_link){.source = source,
                                            .target = target,
                                            .points = line,
                                            .point_count = LINK_POINTS,
                                            .stroke = stroke};
    nodes[source].degree++;
    nodes[target].degree++;
}

static void release_plot(plot p) {
    release(p.paths);
    release((void *)p.points);
}

/* Whether a path spells these letters, either way round, and from anywhere if it is closed. */
static bool spells(const plot *p, pen_path path, const char *letters) {
    const size_t count = strlen(letters);
    for (size_t start = 0; path.count == count && start < (path.closed ? count : 1); start++) {
        bool forwards = true, backwards = true;
        for (size_t i = 0; i < count; i++) {
            const size_t name = p->points[path.first + (start + i) % count]->cell;
            forwards = forwards && name == (size_t)letters[i];
            backwards = backwards && name == (size_t)letters[count - 1 - i];
        }
        if (forwards || backwards)
            return true;
    }
    return false;
}

static bool draws(size_t path_count, const char *letters, bool closed) {
    const plot p = chain_strokes(&graph);
    bool found = false;
    for (size_t i = 0; i < p.path_count; i++)
        found = found || (p.paths[i].closed == closed && spells(&p, p.paths[i], letters));
    release_plot(p);
    return found && p.path_count == path_count;
}

static void a_cross_is_two_paths_and_a_lone_node_a_dot(void) {
    begin_graph();
    const size_t middle = add_node('X', 0, 0);
    add_link(1, middle, add_node('W', -3, 0), "ab", (float[]){-1, 0, -2, 0});
    add_link(0, add_node('N', 0, -3), middle, "cd", (float[]){0, -2, 0, -1});
    add_link(1, middle, add_node('E', 3, 0), "ef", (float[]){1, 0, 2, 0});
    add_link(0, add_node('S', 0, 3), middle, "gh", (float[]){0, 2, 0, 1});
    add_node('O', 9, 9);
    CHECK(draws(3, "WbaXefE", false) && draws(3, "NcdXhgS", false) && draws(3, "O", false));
}

/* Whichever way round its second loop is stored. */
static void an_8_crosses_itself(void) {
    for (int turned = 0; turned < 2; turned++) {
        begin_graph();
        const size_t middle = add_node('X', 0, 0);
        const float side = turned ? 1 : -1;
        add_link(0, middle, middle, "ab", (float[]){-1, -1, 1, -1});
        add_link(0, middle, middle, turned ? "cd" : "dc", (float[]){side, 1, -side, 1});
        CHECK(draws(1, "XabXdc", true));
    }
}

static void a_6_ends_on_itself(void) {
    begin_graph();
    const size_t fork = add_node('X', 0, 0);
    add_link(0, fork, fork, "ab", (float[]){2, 0, 0, 2});
    add_link(0, fork, add_node('T', 0, -3), "cd", (float[]){0, -1, 0, -2});
    CHECK(draws(1, "TdcXbaX", false));
}

/* The straightest way leads past the loop, which must be drawn all the same. */
static void a_loop_beside_a_line_is_spliced_in(void) {
    begin_graph();
    const size_t middle = add_node('X', 0, 0);
    add_link(0, add_node('W', -3, 0), middle, "ab", (float[]){-2, 0, -1, 0});
    add_link(0, middle, add_node('E', 3, 0), "cd", (float[]){1, 0, 2, 0});
    add_link(0, middle, middle, "ef", (float[]){1, 2, -1, 2});
    CHECK(draws(1, "WabXefXcdE", false) || draws(1, "WabXfeXcdE", false));
}

static uint64_t seed = 1;

static float any_place(void) {
    return (float)random_below(&seed, 1000);
}

/* Strokes that wander among few nodes pass them many times. */
static void tangles_are_drawn_once_and_without_a_jump(void) {
    for (int trial = 0; trial < 300; trial++) {
        enum { NODES = 4, STROKES = 3, LONGEST = 9 };
        begin_graph();
        for (int i = 0; i < NODES; i++)
            add_node('N', any_place(), any_place());
        for (size_t stroke = 0; stroke < STROKES; stroke++)
            for (size_t left = 1 + random_below(&seed, LONGEST), at = stroke; left > 0; left--) {
                const size_t next = random_below(&seed, NODES), turned = random_below(&seed, 2);
                add_link(stroke, turned ? next : at, turned ? at : next, "ab",
                         (float[]){any_place(), any_place(), any_place(), any_place()});
                at = next;
            }
        graph.node_count = 0; /* those that no stroke has reached would be dots */
        const plot p = chain_strokes(&graph);
        size_t times_drawn[MOST] = {0};
        CHECK(p.path_count == STROKES);
        for (const pen_path *path = p.paths; path < p.paths + p.path_count; path++)
            for (size_t i = 0; i + 1 < path->count; i += LINK_POINTS - 1) {
                const thin_point *const inner = p.points[point_after(path, i + 1)];
                const thin_point *const reached = p.points[point_after(path, i + LINK_POINTS - 1)];
                const thin_point *const far_end = inner->cell == 'a' ? inner + 2 : inner - 2;
                CHECK(far_end->position[0] == reached->position[0] &&
                      far_end->position[1] == reached->position[1]);
                times_drawn[(size_t)((const char *)inner - (const char *)points) /
                            sizeof *points]++;
            }
        for (size_t i = 0; i < graph.link_count; i++)
            CHECK(times_drawn[i] == 1);
        release_plot(p);
    }
}

/* Of the lifted pen, from the origin, once the paths are in order. */
static double travel(void) {
    static spot spots[MOST * LINK_POINTS];
    plot p = chain_strokes(&graph);
    for (size_t i = 0; i < p.point_count; i++)
        spots[i] = (spot){{p.points[i]->position[0], p.points[i]->position[1]}};
    spot pen = {{0, 0}};
    double sum = 0;
    bool drawn[MOST * LINK_POINTS] = {false};
    order_paths(&p, spots, pen);
    for (const pen_path *path = p.paths; path < p.paths + p.path_count; path++) {
        CHECK(!drawn[path->first]);
        drawn[path->first] = true;
        sum += gap(pen, spots[path->entry]);
        pen = spots[point_after(path, path->count - !path->closed)];
    }
    release_plot(p);
    return sum;
}

static void hatching_is_drawn_to_and_fro(void) {
    enum { LINES = 50, STRIDE = 7 }; /* which have no common factor, so the lines come shuffled */
    begin_graph();
    for (size_t i = 0; i < LINES; i++) {
        const float y = (float)(i * STRIDE % LINES);
        const size_t left = add_node('L', 0, y), right = add_node('R', 90, y);
        add_link(i, left, right, "ab", (float[]){30, y, 60, y});
    }
    CHECK(travel() == LINES - 1);
}

static void a_ring_is_entered_on_the_way(void) {
    begin_graph();
    const size_t far = add_node('F', 5, 50);
    add_link(0, far, far, "ab", (float[]){0, 4, 5, 0});
    add_node('O', 60, 0);
    CHECK(travel() == 60);
}

/* The shortest tour of n random points in an area A is about 0.73 sqrt(n A) long at this n, and
   going to the nearest each time gives about 0.89. */
static void scattered_dots_are_toured_nearly_at_best(void) {
    begin_graph();
    for (int i = 0; i < MOST; i++)
        add_node('O', any_place(), any_place());
    CHECK(travel() < 0.8 * sqrt(MOST) * 1000);
}

static void the_nearest_door_is_that_of_a_full_search(void) {
    static door doors[MOST];
    for (size_t i = 0; i < MOST; i++)
        doors[i] = (door){.spot = {{random_below(&seed, 20), any_place()}}, .point = i};
    plant_doors(doors, MOST);
    for (size_t closed = 0; closed < MOST; closed++) {
        const spot from = {{any_place() - 500, any_place()}};
        const size_t nearest = nearest_door(doors, MOST, from);
        CHECK(doors[nearest].open);
        for (size_t i = 0; i < MOST; i++)
            CHECK(!doors[i].open || gap(from, doors[i].spot) >= gap(from, doors[nearest].spot));
        close_door(doors, MOST, nearest);
    }
}

int main(void) {
    RUN(a_cross_is_two_paths_and_a_lone_node_a_dot);
    RUN(an_8_crosses_itself);
    RUN(a_6_ends_on_itself);
    RUN(a_loop_beside_a_line_is_spliced_in);
    RUN(tangles_are_drawn_once_and_without_a_jump);
    RUN(hatching_is_drawn_to_and_fro);
    RUN(a_ring_is_entered_on_the_way);
    RUN(scattered_dots_are_toured_nearly_at_best);
    RUN(the_nearest_door_is_that_of_a_full_search);
    return check_status();
}

/* examples/router.h on random levels and volumes, and on drawn ones whose routes are known.
   `test_routes FIRST COUNT` tries other seeds. */
#include "../support/check.h"
#include "judge_routes.h"

#include <string.h>

static size_t allocations, live_blocks, failing_allocation = SIZE_MAX;

static void *counting_realloc(void *block, size_t size) {
    if (allocations++ == failing_allocation)
        return NULL;
    live_blocks += !block;
    return realloc(block, size);
}

#define ROUTER_REALLOC counting_realloc
#define ROUTER_FREE(block) (live_blocks--, free(block))
#include "examples/router.h"

enum { QUERIES = 12 };
/* In cells: the judge's step along a route, and the rounding of positions to floats. */
static const double judge_error = 0.02, float_error = 1e-4;
static uint64_t first_seed, seed_count = 150;

static double random_share(uint64_t *seed) {
    return random_below(seed, 1 << 20) / (double)(1 << 20);
}

static thin_grid_desc describe(const level *l, void *cells) {
    const thin_grid_desc grid = {.cells = cells,
                                 .width = l->size[0],
                                 .height = l->size[1],
                                 .depth = l->axes == 3 ? l->size[2] : 0,
                                 .spacing = {l->spacing[0], l->spacing[1], l->spacing[2]}};
    return grid;
}

static thin_graph trace_with(const level *l, thin_options options, thin_trace_desc trace) {
    unsigned char cells[MOST_CELLS];
    thin_graph graph = {0};
    const thin_grid_desc grid = describe(l, memcpy(cells, l->floor, l->count));
    trace.object = l->floor;
    trace.graph = &graph;
    CHECK(thin_grid(&grid, &options) == THIN_OK);
    CHECK(thin_grid_trace(&grid, &trace, &options) == THIN_OK);
    return graph;
}

static thin_graph trace_middle(const level *l) {
    return trace_with(l, (thin_options){.skeleton = THIN_MEDIAL, .connectivity = THIN_FACETS},
                      (thin_trace_desc){.prune = 1, .refine = 1});
}

/* Frees the graph, which a router must not need. */
static void open_on(router *map, const level *l, thin_graph graph) {
    const thin_grid_desc grid = describe(l, NULL);
    CHECK(router_open(map, &grid, l->floor, &graph, THIN_FACETS) == ROUTER_OK);
    thin_graph_free(&graph);
}

/* == Random levels ============================================================================= */

/* Boxes and balls of floor and of wall, one over another, and then perhaps specks. */
static void draw_at_random(level *l, int axes, uint64_t *seed) {
    const double unit = pow(10, random_below(seed, 7) - 3.0);
    const int is_even = random_below(seed, 2) == 0;
    l->axes = axes;
    l->count = 1;
    for (int k = 0; k < 3; k++) {
        l->size[k] = k >= axes   ? 1
                     : axes == 2 ? 48 - random_below(seed, 30)
                                 : 13 - random_below(seed, 4);
        l->spacing[k] = (float)(unit * (is_even ? 1 : 1 + 2 * random_share(seed)));
        l->count *= l->size[k];
    }
    memset(l->floor, (int)random_below(seed, 2), l->count);
    for (uint32_t shapes = 4 + random_below(seed, 14); shapes > 0; shapes--) {
        const int is_floor = random_below(seed, 2) == 0, is_ball = random_below(seed, 2) == 0;
        double middle[3], half[3], at[3];
        centre_of(l, random_below(seed, (uint32_t)l->count), middle);
        for (int k = 0; k < 3; k++)
            half[k] = l->spacing[k] *
                      (0.6 + (double)l->size[k] * random_share(seed) / (is_floor ? 2 : 5));
        for (size_t cell = 0; cell < l->count; cell++) {
            double reach = 0;
            centre_of(l, cell, at);
            for (int k = 0; k < axes; k++) {
                const double share = fabs(at[k] - middle[k]) / half[k];
                reach = is_ball ? hypot(reach, share) : fmax(reach, share);
            }
            l->floor[cell] = reach < 1 ? (unsigned char)is_floor : l->floor[cell];
        }
    }
    for (uint32_t specks = random_below(seed, 3) ? 0 : random_below(seed, 400); specks > 0;
         specks--)
        l->floor[random_below(seed, (uint32_t)l->count)] ^= 1;
    list_walls(l);
}

/* Good graphs and bad: off the ridge, through corners, cut down to their loops, or empty. */
static thin_graph trace_at_random(const level *l, uint64_t *seed) {
    static const int skeletons[] = {THIN_MEDIAL, THIN_CURVE, THIN_KERNEL};
    const uint32_t kind = random_below(seed, 6), flags = random_below(seed, 16);
    if (kind >= 3)
        return kind == 3 ? (thin_graph){0} : trace_middle(l);
    return trace_with(l,
                      (thin_options){.skeleton = skeletons[kind],
                                     .connectivity = THIN_TOUCHING + (int)random_below(seed, 3)},
                      (thin_trace_desc){.prune = (flags & 1) != 0,
                                        .refine = (flags & 2) != 0,
                                        .extend = (flags & 4) != 0,
                                        .tolerance = flags & 8 ? 2 * l->spacing[0] : 0});
}

static void judge_route(const level *l, const thin_link *route, float ends[2][3], double radius) {
    const double cell = longest_side(l), room = room_along(l, route, judge_error * cell);
    double length = 0;
    CHECK(route->point_count >= 2);
    for (int k = 0; k < l->axes; k++)
        CHECK(route->points[0].position[k] == ends[0][k] &&
              route->points[route->point_count - 1].position[k] == ends[1][k]);
    CHECK(room > 0 && route->clearance > 0 && route->clearance >= radius - float_error * cell);
    CHECK(route->clearance <= room + float_error * cell);
    CHECK(route->clearance >= room - (judge_error + float_error) * cell);
    for (size_t i = 0; i < route->point_count; i++) {
        const thin_point *const p = &route->points[i];
        const double at[3] = {p->position[0], p->position[1], p->position[2]};
        CHECK(fabs(p->radius - room_at(l, at)) <= float_error * cell);
        CHECK(p->cell < l->count && l->floor[p->cell]);
        length += i ? gap_between(p - 1, p) : 0;
    }
    CHECK(fabs(length - route->length) <= float_error * (cell + length));
}

typedef struct tally {
    size_t owed, too_narrow, near_wall;
} tally;

/* An end is a cell's centre, or any point of it. Most are in cells that the agent fits on. */
static size_t choose_end(const level *l, const size_t *pieces, uint64_t *seed, float end[3]) {
    size_t cell = random_below(seed, (uint32_t)l->count);
    for (int tries = random_below(seed, 8) ? 200 : 0; tries > 0 && !pieces[cell]; tries--)
        cell = random_below(seed, (uint32_t)l->count);
    const double scatter = random_below(seed, 2) ? 0.98 : 0;
    double at[3];
    centre_of(l, cell, at);
    for (int k = 0; k < 3; k++)
        end[k] =
            k < l->axes ? (float)(at[k] + scatter * (random_share(seed) - 0.5) * l->spacing[k]) : 0;
    return cell;
}

static void try_query(router *map, const level *l, const double *rooms, uint64_t *seed,
                      tally *seen) {
    /* Most radii are just under the room of some cell, where a passage may be about to close. */
    const double error = float_error * longest_side(l);
    const double radius = fmax(0, rooms[random_below(seed, (uint32_t)l->count)] *
                                          (random_below(seed, 3) ? 1 : random_share(seed)) -
                                      2 * error);
    size_t pieces[MOST_CELLS], cells[2];
    float ends[2][3];
    double end_rooms[2];
    int reaches_centre = 1;
    flood(l, rooms, radius + error, pieces);
    for (int i = 0; i < 2; i++) {
        double at[3];
        cells[i] = choose_end(l, pieces, seed, ends[i]);
        centre_of(l, cells[i], at);
        const thin_point step[2] = {{{ends[i][0], ends[i][1], ends[i][2]}, 0, 0},
                                    {{(float)at[0], (float)at[1], (float)at[2]}, 0, 0}};
        const double off_centre = gap_between(step, step + 1);
        end_rooms[i] = room_at(l, (const double[]){ends[i][0], ends[i][1], ends[i][2]});
        reaches_centre &= (end_rooms[i] + rooms[cells[i]] - off_centre) / 2 >= radius + error;
    }

    thin_link route;
    const size_t before = allocations;
    const router_status status = router_find(map, ends[0], ends[1], (float)radius, &route);
    CHECK(allocations == before);
    CHECK((status == ROUTER_START_OUTSIDE) == !l->floor[cells[0]]);
    CHECK((status == ROUTER_GOAL_OUTSIDE) == (l->floor[cells[0]] && !l->floor[cells[1]]));
    if (status == ROUTER_START_NEAR_WALL || status == ROUTER_GOAL_NEAR_WALL)
        seen->near_wall +=
            (size_t)CHECK(end_rooms[status == ROUTER_GOAL_NEAR_WALL] < radius + error);
    if (status == ROUTER_TOO_NARROW)
        seen->too_narrow += (size_t)CHECK(fmin(end_rooms[0], end_rooms[1]) > radius - error);
    if (reaches_centre && pieces[cells[0]] && pieces[cells[0]] == pieces[cells[1]])
        seen->owed += (size_t)CHECK(status == ROUTER_OK);
    if (status == ROUTER_OK)
        judge_route(l, &route, ends, radius);
    else
        CHECK(status <= ROUTER_TOO_NARROW && route.point_count == 0);
}

static void try_levels(int axes) {
    static level l;
    tally seen = {0};
    for (uint64_t number = first_seed; number < first_seed + seed_count; number++) {
        uint64_t seed = number * UINT64_C(0x9E3779B97F4A7C15);
        double rooms[MOST_CELLS], at[3];
        router map;
        draw_at_random(&l, axes, &seed);
        for (size_t cell = 0; cell < l.count; cell++) {
            centre_of(&l, cell, at);
            rooms[cell] = l.floor[cell] ? room_at(&l, at) : 0;
        }
        open_on(&map, &l, trace_at_random(&l, &seed));
        for (int i = 0; i < QUERIES; i++)
            try_query(&map, &l, rooms, &seed, &seen);
        router_close(&map);
        if (check_failures) {
            printf("with seed %lu\n", (unsigned long)number);
            return;
        }
    }
    printf("%zu routes were owed; %zu too narrow, %zu too near a wall\n", seen.owed,
           seen.too_narrow, seen.near_wall);
    CHECK(seen.owed > seed_count * QUERIES / 3 && seen.too_narrow > 0 && seen.near_wall > 0);
}

static void routes_in_levels_are_safe_and_complete(void) {
    try_levels(2);
}

static void routes_in_volumes_are_safe_and_complete(void) {
    try_levels(3);
}

/* == Drawn levels ============================================================================== */

/* Each box of floor is its first column and row, and its last. */
static const level *draw_boxes(const size_t (*boxes)[4], size_t count) {
    static level l;
    l = (level){.axes = 2, .size = {48, 48, 1}, .count = MOST_CELLS, .spacing = {1, 1, 1}};
    for (size_t i = 0; i < count; i++)
        for (size_t y = boxes[i][1]; y <= boxes[i][3]; y++)
            memset(l.floor + 48 * y + boxes[i][0], 1, boxes[i][2] - boxes[i][0] + 1);
    list_walls(&l);
    return &l;
}

static router_status find(router *map, float x0, float y0, float x1, float y1, float radius,
                          thin_link *route) {
    return router_find(map, (const float[]){x0, y0, 0}, (const float[]){x1, y1, 0}, radius, route);
}

/* Two halls, with a door 3 wide on the straight way, and a corridor 7 wide that goes round. */
static const size_t halls[][4] = {{1, 1, 15, 15},  {31, 1, 45, 15},  {16, 7, 30, 9},
                                  {5, 16, 11, 40}, {35, 16, 41, 40}, {5, 34, 41, 40}};

static void an_agent_takes_the_shortest_way_that_it_fits(void) {
    const level *const l = draw_boxes(halls, 6);
    router map;
    thin_link route;
    open_on(&map, l, trace_middle(l));
    CHECK(find(&map, 8, 8, 38, 8, 1.5f, &route) == ROUTER_OK && route.length < 33);
    CHECK(find(&map, 8, 8, 38, 8, 1.6f, &route) == ROUTER_OK && route.clearance > 3);
    CHECK(route.length > 80 && route.length < 90);
    CHECK(find(&map, 8, 8, 38, 8, 3.5f, &route) == ROUTER_OK);
    CHECK(find(&map, 8, 8, 38, 8, 3.6f, &route) == ROUTER_TOO_NARROW);
    CHECK(find(&map, 1, 1, 45, 1, 0.5f, &route) == ROUTER_OK); /* from corner to corner */
    CHECK(find(&map, 8, 8, 8, 8, 7, &route) == ROUTER_OK && route.length == 0);
    router_close(&map);
}

/* The line is off the middle, and off the cells' centres. Between its ends the route has the line's
   bends, and no other point, and it does not turn back to get on or off. */
static void a_route_follows_the_graph(void) {
    static const size_t hall[][4] = {{1, 1, 46, 20}};
    const thin_point bends[] = {
        {{3, 6.25f}, 0, 0}, {{20, 6.25f}, 0, 0}, {{25, 12.5f}, 0, 0}, {{44, 12.5f}, 0, 0}};
    thin_node nodes[] = {{bends[0], 1}, {bends[3], 1}};
    thin_link line = {0, 1, bends, 4, 0, 0, 0}, route;
    router map;
    open_on(&map, draw_boxes(hall, 1), (thin_graph){nodes, &line, 2, 1, .piece_count = 1});
    for (int i = 0; i < 10; i++) {
        const float x = 4 + (float)i;
        if (!CHECK(find(&map, x, 6.25f, 47 - x, 12.5f, 1, &route) == ROUTER_OK))
            break;
        size_t found = 0;
        for (size_t k = 0; k < route.point_count; k++)
            found += gap_between(route.points + k, bends + 1) == 0 ||
                     gap_between(route.points + k, bends + 2) == 0;
        CHECK(found == 2 && route.point_count <= 6);
        CHECK(fabs(route.length - (42 - 2 * x + gap_between(bends + 1, bends + 2))) < float_error);
    }
    router_close(&map);
}

static void only_a_point_passes_a_pinch_and_only_if_cells_touch(void) {
    static const size_t rooms[][4] = {{1, 1, 9, 9}, {10, 10, 18, 18}};
    const level *const l = draw_boxes(rooms, 2);
    const thin_grid_desc grid = describe(l, NULL);
    thin_graph graph = trace_with(l, (thin_options){0}, (thin_trace_desc){0});
    router map;
    thin_link route;
    CHECK(graph.piece_count == 1);
    for (int connectivity = 0; connectivity <= THIN_BOTH; connectivity++) {
        CHECK(router_open(&map, &grid, l->floor, &graph, connectivity) == ROUTER_OK);
        CHECK(find(&map, 5, 5, 14, 14, 1e-6f, &route) == ROUTER_TOO_NARROW);
        CHECK(find(&map, 5, 5, 14, 14, 0, &route) ==
              (connectivity <= THIN_TOUCHING ? ROUTER_OK : ROUTER_TOO_NARROW));
        CHECK(route.clearance == 0);
        router_close(&map);
    }
    thin_graph_free(&graph);
}

/* In sparse noise, where most cells meet in only an edge or a vertex. */
static void a_point_goes_wherever_cells_touch(void) {
    static level l = {
        .axes = 3, .size = {13, 13, 13}, .count = 13 * 13 * 13, .spacing = {1, 2, 1.5f}};
    const thin_grid_desc grid = describe(&l, NULL);
    size_t joined = 0, apart = 0;
    for (uint64_t number = 0, seed = first_seed; number < seed_count / 10; number++) {
        size_t pieces[MOST_CELLS];
        router map;
        for (size_t cell = 0; cell < l.count; cell++)
            l.floor[cell] = random_below(&seed, 7) == 0;
        flood_touching(&l, pieces);
        thin_graph graph = trace_at_random(&l, &seed);
        CHECK(router_open(&map, &grid, l.floor, &graph, THIN_TOUCHING) == ROUTER_OK);
        thin_graph_free(&graph);
        for (int i = 0; i < QUERIES; i++) {
            float from[3], to[3];
            thin_link route;
            const size_t start = choose_end(&l, pieces, &seed, from);
            const size_t goal = choose_end(&l, pieces, &seed, to);
            const int is_joined = pieces[start] && pieces[start] == pieces[goal];
            CHECK((router_find(&map, from, to, 0, &route) == ROUTER_OK) == is_joined);
            CHECK(stays_on_the_floor(&l, &route));
            *(is_joined ? &joined : &apart) += 1;
        }
        router_close(&map);
    }
    CHECK(joined > 0 && apart > 0);
}

/* The same level with its rows upside down in memory, in each format. */
static void every_format_gives_the_same_route(void) {
    enum { ROW = 200, SKIPPED_BITS = 3 };
    static unsigned char stored[48][ROW];
    const level *const l = draw_boxes(halls, 6);
    const thin_graph none = {0};
    router map;
    thin_link expected, route;
    open_on(&map, l, none);
    CHECK(find(&map, 3, 4, 43, 12, 2, &expected) == ROUTER_OK);
    router_close(&map);
    for (int format = THIN_UINT8; format <= THIN_BITS_LSB; format++) {
        const int packed = format >= THIN_BITS_MSB;
        memset(stored, 0, sizeof stored);
        for (size_t cell = 0; cell < l->count; cell++) {
            const size_t x = cell % 48, bit = x + SKIPPED_BITS;
            const size_t byte = packed ? bit / 8 : (x << format) + x % (1u << format);
            stored[47 - cell / 48][byte] |=
                (unsigned char)(l->floor[cell]
                                << (format == THIN_BITS_MSB ? 7 - bit % 8 : bit % 8));
        }
        const thin_grid_desc grid = {
            NULL, format, 48, 48, .row_stride = -ROW, .bit_offset = packed ? SKIPPED_BITS : 0};
        CHECK(router_open(&map, &grid, stored[47], &none, THIN_FACETS) == ROUTER_OK);
        CHECK(find(&map, 3, 4, 43, 12, 2, &route) == ROUTER_OK && route.length == expected.length);
        router_close(&map);
    }
}

static void bad_input_gets_a_status(void) {
    const level *const l = draw_boxes(halls, 6);
    const thin_grid_desc good = describe(l, NULL);
    thin_grid_desc grids[] = {good, good, good, good, good};
    thin_graph graph = trace_middle(l);
    router map;
    thin_link route;
    grids[0].labels = 1;
    grids[1].format = THIN_BITS_LSB + 1;
    grids[2].spacing[1] = 0;
    grids[3].spacing[0] = NAN;
    grids[4].width = 20; /* so the graph is another grid's */
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++)
        CHECK(router_open(&map, &grids[i], l->floor, &graph, THIN_FACETS) == ROUTER_ERROR_ARGUMENT);
    CHECK(find(&map, 8, 8, 38, 8, 1, &route) == ROUTER_ERROR_ARGUMENT);
    grids[4].width = SIZE_MAX;
    CHECK(router_open(&map, &grids[4], l->floor, &graph, THIN_FACETS) == ROUTER_ERROR_TOO_LARGE);

    open_on(&map, l, graph);
    CHECK(find(&map, 8, 8, 38, 8, -1, &route) == ROUTER_ERROR_ARGUMENT);
    CHECK(find(&map, 8, 8, 38, 8, NAN, &route) == ROUTER_ERROR_ARGUMENT);
    CHECK(find(&map, 8, 8, 38, 8, INFINITY, &route) == ROUTER_START_NEAR_WALL);
    CHECK(find(&map, NAN, 8, 38, 8, 1, &route) == ROUTER_START_OUTSIDE);
    CHECK(find(&map, 8, 8, 38, -1e30f, 1, &route) == ROUTER_GOAL_OUTSIDE);
    router_close(&map);

    open_on(&map, &(level){.axes = 2, .spacing = {1, 1, 1}}, (thin_graph){0});
    CHECK(find(&map, 0, 0, 0, 0, 0, &route) == ROUTER_START_OUTSIDE);
    router_close(&map);
}

static void each_allocation_may_fail(void) {
    const level *const l = draw_boxes(halls, 6);
    const thin_grid_desc grid = describe(l, NULL);
    thin_graph graph = trace_middle(l);
    router map;
    allocations = 0;
    CHECK(router_open(&map, &grid, l->floor, &graph, THIN_FACETS) == ROUTER_OK);
    router_close(&map);
    const size_t needed = allocations;
    for (failing_allocation = 0; failing_allocation < needed; failing_allocation++) {
        allocations = 0;
        CHECK(router_open(&map, &grid, l->floor, &graph, THIN_FACETS) == ROUTER_ERROR_MEMORY);
        CHECK(live_blocks == 0);
    }
    CHECK(needed > 0);
    failing_allocation = SIZE_MAX;
    thin_graph_free(&graph);
}

int main(int count, char **arguments) {
    if (count == 3) {
        first_seed = strtoull(arguments[1], NULL, 10);
        seed_count = strtoull(arguments[2], NULL, 10);
    }
    RUN(routes_in_levels_are_safe_and_complete);
    RUN(routes_in_volumes_are_safe_and_complete);
    RUN(an_agent_takes_the_shortest_way_that_it_fits);
    RUN(a_route_follows_the_graph);
    RUN(only_a_point_passes_a_pinch_and_only_if_cells_touch);
    RUN(a_point_goes_wherever_cells_touch);
    RUN(every_format_gives_the_same_route);
    RUN(bad_input_gets_a_status);
    RUN(each_allocation_may_fail);
    return check_status();
}

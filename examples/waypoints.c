/* Finds the rooms and doors of a game level, and routes for agents of several sizes. Positions
   count in tiles from the centre of the first. The first two functions are the README's recipe. */
#define THIN_IMPLEMENTATION
#include "thin.h"

#include "router.h"
#include <stdio.h>

// Once for each level, on a worker thread. `grid->cells` starts as a copy of `walkable`.
thin_status trace_level(const thin_grid_desc *grid, const void *walkable, thin_graph *graph) {
    const thin_options options = {.skeleton = THIN_MEDIAL, .connectivity = THIN_FACETS};
    const thin_trace_desc trace = {
        .object = walkable, .prune = 1, .refine = 1, .split = 1, .tolerance = 0.1f, .graph = graph};
    const thin_status status = thin_grid(grid, &options);
    return status == THIN_OK ? thin_grid_trace(grid, &trace, &options) : status;
}

// For each agent, after one router_open(map, grid, walkable, graph, THIN_FACETS).
void print_route(router *map, const float from[3], const float to[3], float radius) {
    thin_link route;
    const router_status status = router_find(map, from, to, radius, &route);
    printf("radius %g: %s\n", radius, router_status_string(status));
    for (size_t i = 0; i < route.point_count; i++)
        printf("  go to %.2f %.2f\n", route.points[i].position[0], route.points[i].position[1]);
}

enum { WIDTH = 41, HEIGHT = 21 };

/* clang-format off */
static const char level[HEIGHT][WIDTH + 1] = {
    "#########################################",
    "#.........##.........##.................#",
    "#.........##.........##.................#",
    "#.........##.........##.................#",
    "#.........##............................#",
    "#.......................................#",
    "#.........##............................#",
    "#.........##.........##.................#",
    "#.........##.........##.................#",
    "#.........##.........##.................#",
    "####...########...#####.................#",
    "####...########...#####.................#",
    "#....................##.................#",
    "#....................##.................#",
    "#....................##.................#",
    "#....................##.................#",
    "#....................##.................#",
    "#....................##.................#",
    "#....................####################",
    "#....................####################",
    "#########################################",
};
/* clang-format on */

int main(void) {
    static unsigned char walkable[HEIGHT][WIDTH], cells[HEIGHT][WIDTH];
    for (int y = 0; y < HEIGHT; y++) {
        puts(level[y]);
        for (int x = 0; x < WIDTH; x++)
            cells[y][x] = walkable[y][x] = level[y][x] != '#';
    }

    const thin_grid_desc grid = {.cells = cells, .width = WIDTH, .height = HEIGHT};
    thin_graph graph = {0};
    const thin_status traced = trace_level(&grid, walkable, &graph);
    if (traced != THIN_OK) {
        fprintf(stderr, "waypoints: %s\n", thin_status_string(traced));
        return 1;
    }
    /* With `split`, each room and each door is a node, whose radius runs to the nearest wall. */
    for (const thin_node *node = graph.nodes; node < graph.nodes + graph.node_count; node++)
        printf("node at %.2f %.2f radius %.2f\n", node->point.position[0], node->point.position[1],
               node->point.radius);

    router map;
    const router_status opened = router_open(&map, &grid, walkable, &graph, THIN_FACETS);
    thin_graph_free(&graph);
    if (opened != ROUTER_OK) {
        fprintf(stderr, "waypoints: %s\n", router_status_string(opened));
        return 1;
    }
    const float from[3] = {3, 3}, to[3] = {37, 3}, radii[] = {0.4f, 1.2f, 2, 3};
    for (size_t i = 0; i < sizeof radii / sizeof *radii; i++)
        print_route(&map, from, to, radii[i]);
    router_close(&map);
    return 0;
}

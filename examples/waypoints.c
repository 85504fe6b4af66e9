/* Turns a game level into smooth routes down the middle of its floor, and says which of them an
   agent of a given size fits through. All lengths are in tiles. */
#define THIN_IMPLEMENTATION
#include "thin.h"

#include <stdio.h>

enum { COLUMNS = 32, ROWS = 13, SCALE = 5, WIDTH = COLUMNS * SCALE, HEIGHT = ROWS * SCALE };

/* clang-format off */
static const char level[ROWS][COLUMNS + 1] = {
    "################################",
    "#...................############",
    "#...................####.......#",
    "#..............................#",
    "#...#############...####.......#",
    "#...#############...############",
    "#...#############...############",
    "#...................############",
    "#...................############",
    "#...................############",
    "#########.######################",
    "#########..............#########",
    "################################",
};
/* clang-format on */

/* Several cells to a tile let a route run between tile centres. With `refine` a radius runs to the
   wall's face, and no route enters a wall, however few waypoints the tolerance leaves. */
static thin_status find_routes(thin_graph *graph) {
    static unsigned char walkable[HEIGHT][WIDTH], cells[HEIGHT][WIDTH];
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            cells[y][x] = walkable[y][x] = level[y / SCALE][x / SCALE] != '#';

    const thin_grid_desc grid = {
        .cells = cells, .width = WIDTH, .height = HEIGHT, .spacing = {1.0f / SCALE, 1.0f / SCALE}};
    const thin_trace_desc trace = {
        .object = walkable, .prune = 1, .refine = 1, .graph = graph, .tolerance = 0.1f};
    const thin_status status = thin_grid(&grid, NULL);
    return status == THIN_OK ? thin_grid_trace(&grid, &trace, NULL) : status;
}

/* A link's clearance holds between its waypoints too, so it alone decides who can pass. */
static void print_route(const thin_link *link, float agent_radius) {
    const double corner = 0.5 / SCALE; /* positions count from the first cell's centre */
    printf("route from node %zu to node %zu: length %.1f, clearance %.2f, %s\n", link->source,
           link->target, link->length, link->clearance,
           link->clearance >= agent_radius ? "open" : "too narrow");
    for (const thin_point *p = link->points; p < link->points + link->point_count; p++)
        printf("  waypoint %5.2f %5.2f  radius %.2f\n", p->position[0] + corner,
               p->position[1] + corner, p->radius);
}

int main(void) {
    const float agent_radius = 0.8f;
    thin_graph graph = {0};
    const thin_status status = find_routes(&graph);
    if (status != THIN_OK) {
        fprintf(stderr, "waypoints: %s\n", thin_status_string(status));
        return 1;
    }
    for (int row = 0; row < ROWS; row++)
        puts(level[row]);
    printf("for an agent of radius %.1f:\n", agent_radius);
    for (size_t i = 0; i < graph.link_count; i++)
        print_route(&graph.links[i], agent_radius);
    thin_graph_free(&graph);
    return 0;
}

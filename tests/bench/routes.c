/* The README's recipe for games, step by step, through the entries of a build of the library. */
#include "examples/router.h"

typedef struct entries {
    thin_status (*thin_grid)(const thin_grid_desc *, const thin_options *);
    thin_status (*trace_grid)(const thin_grid_desc *, const thin_trace_desc *,
                              const thin_options *);
    void (*free_graph)(thin_graph *);
} entries;

typedef struct game {
    entries library;
    thin_grid_desc grid;
    const void *walkable;
    thin_graph graph;
    router map;
} game;

game *game_create(const entries *library, void *cells, const void *walkable, size_t side) {
    game *const g = calloc(1, sizeof *g);
    if (g)
        *g = (game){*library, {cells, .width = side, .height = side}, .walkable = walkable};
    return g;
}

/* Frees what game_trace and game_open have made. */
void game_clear(game *g) {
    g->library.free_graph(&g->graph);
    router_close(&g->map);
}

void game_destroy(game *g) {
    game_clear(g);
    free(g);
}

/* These two return 0 when they succeed. */
int game_trace(game *g) {
    const thin_options options = {.skeleton = THIN_MEDIAL, .connectivity = THIN_FACETS};
    const thin_trace_desc trace = {.object = g->walkable,
                                   .prune = 1,
                                   .refine = 1,
                                   .split = 1,
                                   .tolerance = 0.1f,
                                   .graph = &g->graph};
    return g->library.thin_grid(&g->grid, &options) ||
           g->library.trace_grid(&g->grid, &trace, &options);
}

int game_open(game *g) {
    router_close(&g->map);
    return router_open(&g->map, &g->grid, g->walkable, &g->graph, THIN_FACETS) != ROUTER_OK;
}

/* A query is x and y of the start, those of the goal, and the radius. Returns 1 for a route. */
int game_find(game *g, const float query[5]) {
    const float from[3] = {query[0], query[1]}, to[3] = {query[2], query[3]};
    thin_link route;
    return router_find(&g->map, from, to, query[4], &route) == ROUTER_OK;
}

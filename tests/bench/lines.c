/* From cells to a graph, through the entries of any build of the library. Later releases only add
   members at the ends of structures, so release 1.0.0 can be called with today's. */
#include "thin.h"

typedef struct library {
    thin_status (*thin_grid)(const thin_grid_desc *, const thin_options *);
    thin_status (*trace_grid)(const thin_grid_desc *, const thin_trace_desc *,
                              const thin_options *);
    thin_status (*thin_mesh)(const thin_mesh_desc *, const thin_options *);
    thin_status (*trace_mesh)(const thin_mesh_desc *, const thin_trace_desc *,
                              const thin_options *);
    void (*free_graph)(thin_graph *);
} library;

enum { THIN = 1, TRACE = 2, REFINE = 4, QUERY = 8 };

/* Does the `steps`, and returns the graph's nodes, or with QUERY the workspace's bytes. Returns 0
   after an error. `size` is the width, the height, and the depth or 0. */
size_t lines_of_grid(const library *l, void *cells, const void *object, const size_t size[3],
                     int steps) {
    size_t bytes = 0;
    thin_graph graph = {0};
    const int refine = (steps & REFINE) != 0;
    const thin_grid_desc grid = {cells, THIN_UINT8, size[0], size[1], .depth = size[2]};
    const thin_trace_desc trace = {object, .prune = 1, .graph = &graph, .refine = refine,
                                   .extend = refine};
    const thin_options options = {.workspace_query = steps & QUERY ? &bytes : NULL};
    if (steps & THIN && l->thin_grid(&grid, NULL) != THIN_OK)
        return 0;
    if (!(steps & TRACE))
        return 1;
    if (l->trace_grid(&grid, &trace, &options) != THIN_OK)
        return 0;
    const size_t nodes = graph.node_count;
    l->free_graph(&graph);
    return steps & QUERY ? bytes : nodes;
}

/* The same for tetrahedra. `size` is the number of cells and of vertices. */
size_t lines_of_mesh(const library *l, void *keep, const void *object, const size_t size[2],
                     int steps, const uint32_t *indices, const float *positions) {
    thin_graph graph = {0};
    const int refine = (steps & REFINE) != 0;
    const thin_mesh_desc mesh = {THIN_TETRAHEDRON, size[0],   size[1],
                                 indices,          positions, .keep = keep};
    const thin_trace_desc trace = {object, .prune = 1, .graph = &graph, .refine = refine,
                                   .extend = refine};
    if (steps & THIN && l->thin_mesh(&mesh, NULL) != THIN_OK)
        return 0;
    if (!(steps & TRACE))
        return 1;
    if (l->trace_mesh(&mesh, &trace, NULL) != THIN_OK)
        return 0;
    const size_t nodes = graph.node_count;
    l->free_graph(&graph);
    return nodes;
}

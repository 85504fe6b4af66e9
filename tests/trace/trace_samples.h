/* Draws small skeletons, traces them, and counts what their graphs hold. */
#ifndef TRACE_SAMPLES_H
#define TRACE_SAMPLES_H

#include "../support/grid_samples.h"

static const thin_grid_desc plain_grid = {0};

/* Rows of equal length, separated by '/'. A '.' is background, and any other character its code. */
static inline judge_grid picture(const char *rows) {
    const long width = (long)strcspn(rows, "/");
    const judge_grid grid = new_grid(width, ((long)strlen(rows) + 1) / (width + 1), 0);
    for (EACH_CELL(grid)) {
        const char symbol = rows[at.y * (width + 1) + at.x];
        grid.cells[at.index] = symbol == '.' ? 0 : (unsigned char)symbol;
    }
    return grid;
}

static inline judge_grid only(judge_grid grid, const char *symbols) {
    const judge_grid result = blank_like(grid);
    for (size_t i = 0; i < judge_size(grid); i++)
        if (grid.cells[i] && strchr(symbols, grid.cells[i]))
            result.cells[i] = grid.cells[i];
    return result;
}

static inline void *allocate_sample(void *context, size_t size) {
    (void)context;
    return pool_take(size);
}

static inline void release_nothing(void *context, void *block, size_t size) {
    (void)context;
    (void)block;
    (void)size;
}

/* Prunes `skeleton` in place. The graph lasts until free_samples. */
static inline thin_graph traced_with(judge_grid skeleton, thin_grid_desc extras,
                                     thin_trace_desc trace, thin_options options) {
    thin_graph graph;
    const thin_grid_desc desc = describe(extras, skeleton);
    trace.graph = &graph;
    options.allocator = (thin_allocator){allocate_sample, release_nothing, NULL};
    CHECK(thin_grid_trace(&desc, &trace, &options) == THIN_OK);
    return graph;
}

static inline thin_graph traced(judge_grid skeleton, thin_trace_desc trace) {
    return traced_with(skeleton, plain_grid, trace, (thin_options){0});
}

static inline thin_trace_desc pruning(judge_grid object) {
    return (thin_trace_desc){.object = object.cells, .prune = 1};
}

static inline size_t nodes_of_degree(thin_graph graph, size_t degree) {
    size_t count = 0;
    for (size_t i = 0; i < graph.node_count; i++)
        count += graph.nodes[i].degree == degree;
    return count;
}

static inline point point_of(const thin_point *p) {
    return (point){p->position[0], p->position[1], p->position[2]};
}

static inline double distance(point a, point b) {
    return distance_to_segment(a, b, b);
}

static inline int has_node_near(thin_graph graph, size_t degree, point where, double reach) {
    for (size_t i = 0; i < graph.node_count; i++)
        if (graph.nodes[i].degree == degree &&
            distance(point_of(&graph.nodes[i].point), where) <= reach)
            return 1;
    return 0;
}

#endif

/* A user's file, in C or C++ and under any switch. It includes the header before and after it asks
   for the implementation, and checks that the switch did its work. other_user.c is linked to it. */
#include "thin.h"

#ifdef OWN_MALLOC
#include <stdlib.h>
static int allocations, releases;
#define THIN_MALLOC(size) (allocations++, malloc(size))
#define THIN_FREE(block) (releases++, free(block))
#endif

#ifdef ASSERTING
#include <assert.h>
#define THIN_ASSERT assert
#endif

#define THIN_IMPLEMENTATION
#include "thin.h"
#include "thin.h" /* NOLINT(readability-duplicate-include): the point of the test */

#if defined(THIN_NO_2D)
static const thin_status status_in_2d = THIN_ERROR_NO_TABLE;
#else
static const thin_status status_in_2d = THIN_OK;
#endif

#if defined(THIN_NO_3D) || defined(WITHOUT_3D_HEADER)
static const thin_status status_in_3d = THIN_ERROR_NO_TABLE;
#else
static const thin_status status_in_3d = THIN_OK;
#endif

#ifdef THIN_NO_MESH
static const char *const cells_switch = "THIN_NO_MESH";
#else
static const char *const cells_switch = "";
#endif

#ifdef THIN_NO_TRACE
static const char *const trace_switch = "THIN_NO_TRACE";
#else
static const char *const trace_switch = "";
#endif

#ifdef THIN_NO_MEDIAL
static const char *const medial_switch = "THIN_NO_MEDIAL";
#else
static const char *const medial_switch = "";
#endif

#ifdef THIN_NO_REFINE
static const char *const refine_switch = "THIN_NO_REFINE";
#else
static const char *const refine_switch = "";
#endif

int other_user(void);

/* Whether the kernel of a square or a cube is one cell, or else the cells are left alone. */
static int gives(thin_status expected, size_t depth) {
    static thin_options options;
    unsigned char cells[8] = {1, 1, 1, 1, 1, 1, 1, 1};
    size_t left = 0;
#ifdef THIN_NO_MALLOC
    static unsigned char workspace[30000];
    options.workspace = workspace;
    options.workspace_size = sizeof workspace;
#endif
    options.skeleton = THIN_KERNEL;
    const thin_status status =
        depth ? thin_voxels(cells, 2, 2, depth, &options) : thin_pixels(cells, 4, 2, &options);
    for (size_t i = 0; i < sizeof cells; i++)
        left += cells[i];
    return status == expected && left == (expected == THIN_OK ? 1 : sizeof cells);
}

static thin_fault fault;

static int starts_with(const char *text, const char *start) {
    while (*start && *start == *text++)
        start++;
    return !*start;
}

/* Whether a call was left out and its fault names that switch; or for "", was not left out. */
static int is_cut_by(const char *name, thin_status status) {
    if (!*name)
        return status != THIN_ERROR_LEFT_OUT;
    return status == THIN_ERROR_LEFT_OUT && starts_with(fault.reason, name);
}

static int says_what_is_left_out(void) {
    static thin_options options;
    static thin_grid_desc grid;
    static thin_mesh_desc mesh;
    static thin_complex_desc cells;
    static thin_trace_desc trace;
    static thin_graph graph;
    static unsigned char pixel = 1;
    static const float priority = 1;
    const char *const either = *trace_switch ? trace_switch : cells_switch;
    thin_job *job;
    options.fault = &fault;
    grid.cells = &pixel;
    grid.width = grid.height = 1;
    grid.priority = &priority;
    trace.graph = &graph;
    graph.node_count = 1;
    int right = is_cut_by(either, thin_mesh_trace(&mesh, &trace, &options)) && !graph.node_count;
    thin_graph_free(&graph);
    right &= is_cut_by(either, thin_complex_trace(&cells, &trace, &options));
    thin_graph_free(&graph);
    right &= is_cut_by(trace_switch, thin_grid_trace(&grid, &trace, &options));
    thin_graph_free(&graph);
    trace.refine = 1;
    right &= is_cut_by(*trace_switch ? trace_switch : refine_switch,
                       thin_grid_trace(&grid, &trace, &options));
    thin_graph_free(&graph);
    right &= is_cut_by(cells_switch, thin_mesh_begin(&mesh, &options, &job));
    thin_end(job);
    right &= is_cut_by(cells_switch, thin_complex_begin(&cells, &options, &job));
    thin_end(job);
    return right && is_cut_by(cells_switch, thin_mesh(&mesh, &options)) &&
           is_cut_by(cells_switch, thin_complex(&cells, &options)) &&
           is_cut_by(medial_switch, thin_grid(&grid, &options)) && pixel;
}

int main(void) {
    int right =
        gives(status_in_2d, 0) && gives(status_in_3d, 2) && says_what_is_left_out() && other_user();
#ifdef OWN_MALLOC
    right = right && allocations > 0 && releases == allocations;
#endif
    return !right;
}

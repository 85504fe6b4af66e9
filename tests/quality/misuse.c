/* Breaks the library's contract in the way that its argument names, for test_safety_net.sh to see
   whether that is noticed. It exits with 0 if nothing has stopped it. */
#include "thin.h"

#include <string.h>

enum { CELLS = 2, ROOM = 1 };

/* Which of the callback's calls writes one neighbour too many; 0 for none. */
static size_t overrunning_call, calls;
static unsigned char workspace[1 << 16];

/* Two pixels side by side. */
static size_t neighbors(void *context, size_t cell, thin_neighbor *list) {
    const uint32_t right_edge = 1u << 6, left_edge = 1u << 5;
    (void)context;
    list[0] = (thin_neighbor){1 - cell, cell ? left_edge : right_edge};
    if (++calls == overrunning_call)
        list[ROOM] = list[0];
    return 1;
}

static thin_status on_a_complex(int traces, int in_workspace) {
    unsigned char keep[CELLS] = {1, 1};
    const thin_complex_desc cells = {.cell = THIN_PIXEL,
                                     .cell_count = CELLS,
                                     .keep = keep,
                                     .neighbors = neighbors,
                                     .max_neighbors = ROOM};
    const thin_options options = {.workspace = in_workspace ? workspace : NULL,
                                  .workspace_size = in_workspace ? sizeof workspace : 0};
    thin_graph graph = {0};
    const thin_trace_desc trace = {.graph = &graph};
    const thin_status status =
        traces ? thin_complex_trace(&cells, &trace, &options) : thin_complex(&cells, &options);
    thin_graph_free(&graph);
    return status;
}

/* An index changes after ever more steps, and so at last behind the back of its check. */
static void change_a_mesh_under_its_job(void) {
    for (int steps = 0; steps < 100; steps++) {
        uint32_t indices[3] = {0, 1, 2};
        unsigned char keep = 1;
        const thin_mesh_desc mesh = {
            .cell_count = 1, .vertex_count = 3, .indices = indices, .keep = &keep};
        thin_job *job;
        thin_mesh_begin(&mesh, NULL, &job);
        for (int i = 0; i < steps; i++)
            thin_step(job, 1);
        indices[2] = 3;
        thin_step(job, SIZE_MAX);
        thin_end(job);
    }
}

/* Runs from the first byte of the workspace to its last, through every array. */
static int overrun_the_workspace(void *context, size_t removed, size_t total) {
    static unsigned char copy[sizeof workspace];
    (void)removed;
    (void)total;
    *(unsigned char *volatile *)context = (unsigned char *)memcpy(copy, workspace, sizeof copy);
    return 0;
}

static thin_status on_an_image(int traces, int overruns) {
    unsigned char pixels[9] = {0, 0, 0, 1, 1, 1}, *copy;
    const thin_grid_desc grid = {.cells = pixels, .width = 3, .height = 3};
    const thin_options options = {.workspace = workspace,
                                  .workspace_size = sizeof workspace,
                                  .progress = overruns ? overrun_the_workspace : NULL,
                                  .progress_context = (void *)&copy};
    thin_graph graph;
    const thin_trace_desc trace = {.graph = &graph};
    return traces ? thin_grid_trace(&grid, &trace, &options) : thin_grid(&grid, &options);
}

/* The same calls without a fault. After each, all of the workspace is the caller's again. */
static int behaves(void) {
    unsigned char *copy;
    for (int i = 0; i < 6; i++) {
        if ((i < 4 ? on_a_complex(i % 2, i / 2) : on_an_image(i % 2, 0)) != THIN_OK)
            return 0;
        overrun_the_workspace((void *)&copy, 0, 0);
    }
    return 1;
}

int main(int argc, char **argv) {
    const char *misuse = argc > 1 ? argv[1] : "";
    const int traces = strstr(misuse, "traced") != NULL;
    if (strstr(misuse, "mesh")) {
        change_a_mesh_under_its_job();
    } else if (strstr(misuse, "complex")) {
        overrunning_call = 1;
        on_a_complex(traces, strstr(misuse, "workspace") != NULL);
    } else if (strstr(misuse, "image")) {
        on_an_image(traces, 1);
    } else {
        return !behaves();
    }
    return 0;
}

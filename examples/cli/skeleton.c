/* The calls of the library: describe the cells, thin them, then prune and measure. */
#include "tool.h"

#include <math.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct meter {
    const char *verb;
    clock_t due;
    bool shown;
} meter;

static int show_progress(void *context, size_t removed, size_t total) {
    meter *const m = context;
    if (clock() >= m->due) {
        fprintf(stderr, "\r%s: %.0f%%   ", m->verb,
                total ? floor(100 * (double)removed / (double)total) : 0);
        m->due = clock() + CLOCKS_PER_SEC / 10;
        m->shown = true;
    }
    return 0;
}

/* Ends a call: clears its progress, and explains its failure. */
static void check(const run *r, thin_status status, const thin_options *options) {
    meter *const m = options->progress_context;
    const thin_fault *const fault = options->fault;
    if (m->shown)
        fprintf(stderr, "\r%24s\r", "");
    m->shown = false;
    m->verb = "tracing";
    if (status == THIN_ERROR_BAD_CELL && !is_grid(&r->shape) && fault->cell != THIN_NO_CELL) {
        const bool from_one = r->input_type != FILE_VTK;
        fail("%s %u: %s; mend the mesh%s", from_one ? "face" : "cell",
             (unsigned)r->shape.mesh.sources[fault->cell] + from_one, fault->reason,
             strstr(fault->reason, "facet") ? ", or use --connectivity touching" : "");
    }
    if (status == THIN_ERROR_ARGUMENT)
        fail_usage("%s: %s", thin_status_string(status), fault->reason);
    if (status == THIN_ERROR_MEMORY)
        fail("not enough memory to thin it; crop or downsample the input");
    if (status != THIN_OK)
        fail("%s: %s", thin_status_string(status), fault->reason);
}

static bool asks_for_tracing(const request *q) {
    return q->prune || q->min_branch > 0 || q->refine || q->extend || q->split || q->graph ||
           q->strokes || q->preview || q->from.count;
}

/* The skeleton is not given up for the sake of the summary's last line. */
static void check_trace(run *r, thin_status status, const thin_options *options) {
    const bool too_much = status == THIN_ERROR_MEMORY || status == THIN_ERROR_TOO_LARGE;
    check(r, too_much && !asks_for_tracing(&r->request) ? THIN_OK : status, options);
    if (too_much)
        note("the skeleton is not measured: %s", thin_status_string(status));
    r->traced = !too_much;
}

static void thin_the_grid(run *r, const thin_trace_desc *trace, const thin_options *options) {
    grid *const g = &r->shape.grid;
    /* A volume of one slice is a picture, unless it is to stay the sheet that it is in space. */
    const bool deep = g->size[2] > 1 || (g->dimension == 3 && r->request.skeleton == THIN_SURFACE);
    /* The mouth of a tube is no wall: a centre line runs on into it, with the tube's radius. */
    const bool lines = r->request.skeleton == THIN_CURVE || r->request.skeleton == THIN_MEDIAL;
    thin_grid_desc cells = {.cells = g->cells,
                            .format = g->cell_type == TYPE_UINT8    ? THIN_UINT8
                                      : g->cell_type == TYPE_UINT16 ? THIN_UINT16
                                                                    : THIN_UINT32,
                            .width = g->size[0],
                            .height = g->size[1],
                            .depth = deep ? g->size[2] : 0,
                            .labels = g->labels,
                            .keep_border = r->request.keep_border ? THIN_ALL_SIDES : 0,
                            .attach = lines ? g->mouths : NULL};
    for (int k = 0; r->shape.frame.has_spacing && k < 3; k++)
        cells.spacing[k] = (float)spacing_of(&r->shape.frame, k);

    check(r, thin_on_threads(&cells, *options, r->request.threads), options);
    if (trace->graph || asks_for_tracing(&r->request))
        check_trace(r, thin_grid_trace(&cells, trace, options), options);
    if (r->request.from.count)
        find_route(r, &cells);
    clear_removed_samples(g);
}

/* Floats would blur a model far from the origin, as in map coordinates, so that is moved to it. */
static float *float_positions(shape *s) {
    double low[3], high[3];
    const double extent = mesh_bounds(&s->mesh, low, high);
    for (int k = 0; k < 3; k++)
        s->frame.origin[k] = fabs(low[k]) > 100 * extent ? low[k] : 0;
    float *const positions = allocate(s->mesh.point_count, 3 * sizeof *positions);
    for (size_t i = 0; i < 3 * s->mesh.point_count; i++)
        positions[i] = (float)(s->mesh.points[i / 3][i % 3] - s->frame.origin[i % 3]);
    return positions;
}

static void thin_the_mesh(run *r, const thin_trace_desc *trace, const thin_options *options) {
    const mesh *const m = &r->shape.mesh;
    const bool mixed = memcmp(m->shapes, m->shapes + 1, m->cell_count - 1) != 0;
    float *const positions = float_positions(&r->shape);
    const thin_mesh_desc cells = {.cell = (thin_cell)m->shapes[0],
                                  .cell_count = m->cell_count,
                                  .vertex_count = m->point_count,
                                  .indices = m->indices,
                                  .positions = positions,
                                  .keep = m->keep,
                                  .shapes = mixed ? m->shapes : NULL,
                                  .offsets =
                                      mixed || m->shapes[0] == THIN_POLYGON ? m->offsets : NULL};

    check(r, thin_mesh(&cells, options), options);
    if (trace->graph || asks_for_tracing(&r->request))
        check_trace(r, thin_mesh_trace(&cells, trace, options), options);
    release(positions);
}

static void *copy_cells(const shape *s) {
    const size_t size = sample_size(s->grid.cell_type);
    return memcpy(resize(NULL, cell_count(s), size), is_grid(s) ? s->grid.cells : s->mesh.keep,
                  cell_count(s) * size);
}

void find_skeleton(run *r) {
    const request *const q = &r->request;
    const bool needs_graph =
        q->graph || q->strokes || q->refine || q->extend || q->split || q->from.count;
    const bool needs_radii = q->prune || needs_graph;
    const bool draws = q->preview || (!q->output && !q->quiet);
    r->object_count = count_cells(&r->shape);
    r->object = needs_radii || draws ? copy_cells(&r->shape) : NULL;

    thin_fault fault;
    meter progress = {"thinning", CLOCKS_PER_SEC / 2, false};
    const thin_options options = {.skeleton = q->skeleton,
                                  .connectivity = q->connectivity,
                                  .anchors = r->anchors,
                                  .progress =
                                      !q->quiet && isatty(STDERR_FILENO) ? show_progress : NULL,
                                  .progress_context = &progress,
                                  .fault = &fault};
    const thin_trace_desc trace = {.object = needs_radii ? r->object : NULL,
                                   .prune = q->prune,
                                   .min_branch = (float)q->min_branch,
                                   .graph =
                                       needs_graph || q->preview || !q->quiet ? &r->graph : NULL,
                                   .tolerance = (float)q->tolerance,
                                   .refine = q->refine,
                                   .extend = q->extend,
                                   .prune_strength = (float)q->prune_strength,
                                   .coverage = is_grid(&r->shape) ? r->shape.grid.coverage : NULL,
                                   .split = q->split};
    if (is_grid(&r->shape))
        thin_the_grid(r, &trace, &options);
    else
        thin_the_mesh(r, &trace, &options);
}

/* A trial is one input with its options, behind any of the three entries. It knows its cells as a
   mesh too, so that one judge serves all. */
#ifndef TRIAL_H
#define TRIAL_H

#include "random_meshes.h"

enum { GRID, MESH, COMPLEX, ENTRIES };

typedef struct neighbor_list {
    const thin_neighbor *items;
    size_t count;
} neighbor_list;

typedef struct trial {
    int entry;
    thin_grid_desc grid;
    thin_mesh_desc mesh;
    thin_complex_desc cells;
    thin_options options;
    thin_trace_desc trace;
    thin_fault fault;
    thin_graph graph;
    uint32_t *squares; /* per cell of a grid, for trial_measure */

    unsigned char *data;  /* the memory that the library writes to, padding included */
    unsigned char *input; /* what trial_reset puts there */
    size_t size;

    judge *judge;
    size_t count;
    const unsigned char *object; /* per cell: 0 or a label from 1 to 3 */
    const uint32_t *attach;      /* per cell, in the judge's order of facets */
    int is_warped;               /* some cells may be bent, hollow, or in the place of others */
    size_t neighbor_calls;
    neighbor_list *neighbors; /* per cell of a complex */
} trial;

/* == The caller's memory ======================================================================= */

/* Where a cell lies in `data`: the `mask` bits of `size` bytes. */
typedef struct place {
    size_t start, size;
    unsigned char mask;
} place;

static inline place trial_place(const trial *t, size_t cell) {
    const thin_grid_desc *g = &t->grid;
    if (t->entry != GRID)
        return (place){cell, 1, 255};
    const size_t x = cell % g->width + g->bit_offset, size = (size_t)1 << g->format;
    const size_t row = (size_t)((unsigned char *)g->cells - t->data +
                                (ptrdiff_t)(cell / g->width % g->height) * g->row_stride +
                                (ptrdiff_t)(cell / g->width / g->height) * g->slice_stride);
    if (g->format < THIN_BITS_MSB)
        return (place){row + x * size, size, 255};
    const unsigned mask = g->format == THIN_BITS_MSB ? 128u >> x % 8 : 1u << x % 8;
    return (place){row + x / 8, 1, (unsigned char)mask};
}

/* Each label has its own value, and wide values have a single byte that is not 0. */
static inline void put_label(unsigned char *data, place at, unsigned label) {
    static const unsigned char values[] = {0, 1, 128, 255};
    for (size_t i = 0; i < at.size; i++)
        data[at.start + i] &= (unsigned char)~at.mask;
    data[at.start + (label & (at.size - 1))] |= at.mask == 255 || !label ? values[label] : at.mask;
}

/* Per cell, its label if it is still there. */
static inline unsigned char *trial_result(const trial *t) {
    unsigned char *result = TAKE(unsigned char, t->count);
    for (size_t c = 0; c < t->count; c++) {
        const place at = trial_place(t, c);
        for (size_t i = 0; i < at.size; i++)
            if (t->data[at.start + i] & at.mask)
                result[c] = t->object[c];
    }
    return result;
}

static inline void trial_reset(trial *t) {
    memcpy(t->data, t->input, t->size);
}

static inline int trial_is_untouched(const trial *t) {
    return memcmp(t->data, t->input, t->size) == 0;
}

/* `size` bytes of noise, for trial_set_object to write the cells into. */
static inline unsigned char *trial_take_data(trial *t, size_t size) {
    uint64_t seed = size;
    t->size = size;
    t->input = TAKE(unsigned char, size);
    for (size_t i = 0; i < size; i++)
        t->input[i] = (unsigned char)random_below(&seed, 256);
    return t->data = TAKE(unsigned char, size);
}

static inline void trial_set_object(trial *t, const unsigned char *object) {
    t->object = object;
    for (size_t c = 0; c < t->count; c++)
        put_label(t->input, trial_place(t, c), object[c]);
    trial_reset(t);
}

static inline unsigned char *all_cells(size_t count) {
    return (unsigned char *)memset(pool_take(count), 1, count);
}

static inline size_t count_cells(const unsigned char *cells, size_t count) {
    size_t sum = 0;
    for (size_t c = 0; c < count; c++)
        sum += cells[c] != 0;
    return sum;
}

/* == Descriptions ============================================================================== */

/* Lists a cell's neighbours. `places` has where each cell last stood in a list. */
static inline size_t find_neighbors(const judge *j, size_t cell, thin_neighbor *list,
                                    size_t *places) {
    size_t count = 0;
    uint32_t bit = 1;
    foreach (element, j->boundaries, cell) {
        foreach (other, j->stars, *element) {
            size_t *i = &places[*other];
            if (*other == cell)
                continue;
            if (*i >= count || list[*i].cell != *other)
                list[ *i = count++] = (thin_neighbor){*other, 0};
            list[*i].shared |= bit;
        }
        bit <<= 1;
    }
    return count;
}

static inline size_t trial_neighbors(void *context, size_t cell, thin_neighbor *list) {
    trial *t = (trial *)context;
    t->neighbor_calls++;
    memcpy(list, t->neighbors[cell].items, t->neighbors[cell].count * sizeof *list);
    return t->neighbors[cell].count;
}

static inline trial *trial_new(int entry, const mesh *m) {
    trial *t = TAKE(trial, 1);
    t->entry = entry;
    t->judge = judge_new(m);
    t->judge->on_grid = entry == GRID;
    t->count = m->cell_count;
    t->options.fault = &t->fault;
    return t;
}

/* With positions, and with `shapes` and `offsets` only where the mesh needs them. */
static inline thin_mesh_desc describe_mesh(const mesh *m, unsigned char *keep) {
    const size_t count = m->cell_count;
    const int mixed = memcmp(m->shapes, m->shapes + 1, count - 1) != 0;
    thin_mesh_desc desc = {.cell_count = count, .vertex_count = m->vertex_count};
    desc.indices = COPY(uint32_t, m->indices, m->offsets[count]);
    desc.positions = COPY(float, m->positions, 3 * m->vertex_count);
    desc.keep = keep;
    if (mixed)
        desc.shapes = COPY(unsigned char, m->shapes, count);
    else
        desc.cell = (thin_cell)m->shapes[0];
    if (mixed || desc.cell == THIN_POLYGON)
        desc.offsets = COPY(uint32_t, m->offsets, count + 1);
    return desc;
}

/* These three start with every cell as object. */
static inline trial *mesh_trial(const mesh *m) {
    trial *t = trial_new(MESH, m);
    t->mesh = describe_mesh(m, trial_take_data(t, t->count));
    trial_set_object(t, all_cells(t->count));
    return t;
}

static inline trial *complex_trial(const mesh *m) {
    trial *t = trial_new(COMPLEX, m);
    thin_neighbor *list = TAKE(thin_neighbor, t->count);
    size_t *places = TAKE(size_t, t->count);
    t->neighbors = TAKE(neighbor_list, t->count);
    t->cells = (thin_complex_desc){.cell = (thin_cell)m->shapes[0], .cell_count = t->count};
    t->cells.keep = trial_take_data(t, t->count);
    t->cells.neighbors = trial_neighbors;
    t->cells.context = t;
    t->cells.max_neighbors = 1;
    for (size_t c = 0; c < t->count; c++) {
        const size_t count = find_neighbors(t->judge, c, list, places);
        t->neighbors[c] = (neighbor_list){COPY(thin_neighbor, list, count), count};
        if (t->cells.max_neighbors < count)
            t->cells.max_neighbors = count;
    }
    trial_set_object(t, all_cells(t->count));
    return t;
}

static inline mesh *mesh_of_grid(const lattice *l) {
    return mesh_of_boxes(l, l->dimension == 2 ? THIN_PIXEL : THIN_VOXEL);
}

static inline trial *grid_trial(const lattice *l) {
    trial *t = trial_new(GRID, mesh_of_grid(l));
    t->grid = (thin_grid_desc){.width = l->size[0], .height = l->size[1]};
    t->grid.cells = trial_take_data(t, t->count);
    t->grid.row_stride = (ptrdiff_t)l->size[0];
    if (l->dimension == 3) {
        t->grid.depth = l->size[2];
        t->grid.slice_stride = t->grid.row_stride * (ptrdiff_t)l->size[1];
    }
    trial_set_object(t, all_cells(t->count));
    return t;
}

/* The same boxes behind any entry. */
static inline trial *box_trial(int entry, const lattice *l) {
    if (entry == GRID)
        return grid_trial(l);
    return entry == MESH ? mesh_trial(mesh_of_grid(l)) : complex_trial(mesh_of_grid(l));
}

static inline unsigned side_of_facet(unsigned dimension, unsigned facet) {
    static const unsigned char sides[2][6] = {
        {THIN_Y_LOW, THIN_X_LOW, THIN_X_HIGH, THIN_Y_HIGH},
        {THIN_Z_LOW, THIN_Y_LOW, THIN_X_LOW, THIN_X_HIGH, THIN_Y_HIGH, THIN_Z_HIGH}};
    return sides[dimension - 2][facet];
}

static inline void trial_attach(trial *t, const uint32_t *attach) {
    unsigned char *sides = TAKE(unsigned char, t->count);
    for (size_t c = 0; t->entry == GRID && c < t->count; c++)
        for (unsigned facet = 0; facet < 2 * t->judge->dimension; facet++)
            if (attach[c] >> facet & 1)
                sides[c] |= (unsigned char)side_of_facet(t->judge->dimension, facet);
    t->grid.attach = sides;
    t->attach = t->mesh.attach = t->cells.attach = attach;
}

static inline void trial_set_priority(trial *t, const float *priority) {
    t->grid.priority = t->mesh.priority = t->cells.priority = priority;
}

/* == Calls ===================================================================================== */

static inline thin_status trial_thin(trial *t) {
    if (t->entry == GRID)
        return thin_grid(&t->grid, &t->options);
    return t->entry == MESH ? thin_mesh(&t->mesh, &t->options)
                            : thin_complex(&t->cells, &t->options);
}

static inline thin_status trial_begin(trial *t, thin_job **job) {
    if (t->entry == GRID)
        return thin_grid_begin(&t->grid, &t->options, job);
    return t->entry == MESH ? thin_mesh_begin(&t->mesh, &t->options, job)
                            : thin_complex_begin(&t->cells, &t->options, job);
}

static inline thin_status trial_thin_in_steps(trial *t, size_t budget) {
    thin_job *job = NULL;
    thin_status status = trial_begin(t, &job);
    if (!job)
        return status;
    do
        status = thin_step(job, budget);
    while (status == THIN_PENDING);
    CHECK(thin_end(job) == status);
    return status;
}

static inline thin_status trial_trace(trial *t) {
    if (t->entry == GRID)
        return thin_grid_trace(&t->grid, &t->trace, &t->options);
    return t->entry == MESH ? thin_mesh_trace(&t->mesh, &t->trace, &t->options)
                            : thin_complex_trace(&t->cells, &t->trace, &t->options);
}

/* Distances take no spacing and no priority. */
static inline void trial_prepare_to_measure(trial *t) {
    memset(t->grid.spacing, 0, sizeof t->grid.spacing);
    t->grid.priority = NULL;
    t->squares = (uint32_t *)all_cells(t->count * sizeof *t->squares);
}

static inline thin_status trial_measure(trial *t) {
    return thin_grid_distances(&t->grid, t->squares, &t->options);
}

static inline int trial_has_geometry(const trial *t) {
    return t->entry == GRID || t->mesh.positions;
}

/* Asks trial_trace for all that this input can give. */
static inline void trial_trace_everything(trial *t) {
    t->trace = (thin_trace_desc){.min_branch = 2, .graph = &t->graph};
    if (trial_has_geometry(t)) {
        t->trace.object =
            t->input + (t->entry == GRID ? (unsigned char *)t->grid.cells - t->data : 0);
        t->trace.prune = t->trace.refine = t->trace.extend = t->trace.split = 1;
        t->trace.radii = TAKE(float, t->count);
    }
}

/* == Verdicts ================================================================================== */

static inline int trial_connectivity(const trial *t) {
    const int fallback = t->entry == GRID ? THIN_TOUCHING : THIN_FACETS;
    return t->options.connectivity ? t->options.connectivity : fallback;
}

static inline int trial_is_anchor(const trial *t, size_t cell) {
    return t->options.anchors && t->options.anchors[cell];
}

/* Shows the judge the whole input, or with labels one of them. */
static inline void trial_load(const trial *t, unsigned label) {
    unsigned char *cells = TAKE(unsigned char, t->count);
    for (size_t c = 0; c < t->count; c++)
        cells[c] = t->grid.labels ? t->object[c] == label : t->object[c];
    judge_load(t->judge, cells, t->attach);
}

/* Whether the very same cells hold two elements. A callback cannot tell them apart. */
static inline int are_namesakes(const judge *j, uint32_t a, uint32_t b) {
    const uint32_t *starts = j->stars.starts, count = starts[a + 1] - starts[a];
    return a != b && count == starts[b + 1] - starts[b] &&
           !memcmp(j->stars.items + starts[a], j->stars.items + starts[b], count * sizeof *starts);
}

/* Whether some neighbour has an attached facet with just one of two namesake corners of a cell.
   Behind a callback, such a cell must stay unless it is simple whichever that is. */
static inline int trial_is_in_doubt(const trial *t, size_t cell) {
    const judge *j = t->judge;
    const uint32_t *corners = j->boundaries.items + j->boundaries.starts[cell];
    const size_t count = mesh_corner_count(j->mesh, cell);
    for (size_t i = 0; t->entry == COMPLEX && t->attach && i < count * count; i++) {
        const uint32_t a = corners[i / count], b = corners[i % count];
        foreach (other, j->stars, a) {
            const shape *s = mesh_shape(j->mesh, *other);
            const uint32_t *theirs = j->boundaries.items + j->boundaries.starts[*other];
            for (unsigned f = 0; *other != cell && f < judge_facet_count(j, *other); f++) {
                unsigned held = 0;
                for (unsigned k = 0; k < s->sizes[s->first_facet + f]; k++) {
                    const uint32_t corner = theirs[s->corners[s->first_facet + f][k]];
                    held += corner == a || corner == b;
                }
                if (held == 1 && t->attach[*other] >> f & 1 && are_namesakes(j, a, b))
                    return 1;
            }
        }
    }
    return 0;
}

/* Whether the judge's cells are all that the skeleton allows to stay. */
static inline int trial_is_finished(const trial *t) {
    const judge *j = t->judge;
    const int skeleton = t->options.skeleton, connectivity = trial_connectivity(t);
    const int lines = skeleton == THIN_CURVE || skeleton == THIN_MEDIAL ||
                      (skeleton == THIN_SURFACE && j->dimension == 2);
    size_t spare = 0, buried = 0;
    if (t->options.max_layers || !(lines || skeleton == THIN_KERNEL || skeleton == THIN_PEEL))
        return 1;
    for (size_t c = 0; c < t->count; c++)
        if (j->kept[c] && !trial_is_anchor(t, c)) {
            spare += judge_is_simple(j, c, connectivity) &&
                     !(lines && judge_is_line_end(j, c, connectivity)) && !trial_is_in_doubt(t, c);
            buried += !judge_has_free_facet(j, c);
        }
    return !spare || (skeleton == THIN_PEEL && !buried);
}

/* Removed cells are 0, none of them was an anchor, and no other bit has changed. */
static inline int trial_only_lost_cells(const trial *t, const unsigned char *result) {
    unsigned char *expected = COPY(unsigned char, t->input, t->size);
    size_t lost_anchors = 0;
    for (size_t c = 0; c < t->count; c++)
        if (t->object[c] && !result[c]) {
            put_label(expected, trial_place(t, c), 0);
            lost_anchors += (size_t)trial_is_anchor(t, c);
        }
    return CHECK(lost_anchors == 0) && CHECK(memcmp(expected, t->data, t->size) == 0);
}

enum { SAME_TOPOLOGY, FINISHED };

/* Judges what is in `data` now, and leaves it in the judge. */
static inline int trial_verdict(const trial *t, int demand) {
    const size_t mark = pool_count;
    const int connectivity = trial_connectivity(t);
    const unsigned char *result = trial_result(t);
    int good = trial_only_lost_cells(t, result);
    for (unsigned label = 1; good && label <= (t->grid.labels ? 3u : 1u); label++) {
        trial_load(t, label);
        const topology before = judge_topology(t->judge, connectivity);
        judge_keep_only(t->judge, result);
        good = CHECK(same_topology(before, judge_topology(t->judge, connectivity))) &&
               (demand != FINISHED || CHECK(trial_is_finished(t)));
    }
    pool_shrink(mark);
    return good;
}

static inline int trial_passes(trial *t, int skeleton, int connectivity) {
    t->options.skeleton = skeleton;
    t->options.connectivity = connectivity;
    trial_reset(t);
    return CHECK(trial_thin(t) == THIN_OK) && trial_verdict(t, FINISHED);
}

/* Says which trial failed. Evaluates to `good`. */
static inline int trial_report(const trial *t, int good, unsigned long seed) {
    static const char *const entries[] = {"grid", "mesh", "complex"};
    if (!good && (t->trace.graph || t->trace.radii))
        printf("traced with prune %d, refine %d, extend %d, tolerance %g\n", t->trace.prune,
               t->trace.refine, t->trace.extend, t->trace.tolerance);
    if (!good)
        printf(
            "seed %lu: %s, %uD, shape %d, %lu cells, skeleton %d, connectivity %d%s%s%s%s%s %s\n",
            seed, entries[t->entry], t->judge->dimension, t->judge->mesh->shapes[0],
            (unsigned long)t->count, t->options.skeleton, trial_connectivity(t),
            t->options.anchors ? ", anchors" : "", t->attach ? ", attached" : "",
            t->grid.priority ? ", priority" : "", t->grid.labels ? ", labels" : "",
            t->options.max_layers ? ", max_layers" : "", t->fault.reason ? t->fault.reason : "");
    return good;
}

#endif

/* Trials that cross every option with every kind of input, and the properties that all of them
   have. The property tests roll them from seeds, and the fuzzers from bytes. */
#ifndef RANDOM_TRIALS_H
#define RANDOM_TRIALS_H

#include "crew.h"
#include "judge_lines.h"

/* == Inputs ==================================================================================== */

/* Padding, strides of either sign, and in a volume rows or slices outermost. */
static inline void roll_layout(trial *t, dice *d) {
    thin_grid_desc *g = &t->grid;
    ptrdiff_t *const strides[2] = {&g->row_stride, &g->slice_stride};
    const size_t counts[2] = {g->height, g->depth};
    g->bit_offset = g->format >= THIN_BITS_MSB && one_in(d, 2) ? roll(d, 19) : 0;
    size_t origin = 0, size = g->width << g->format;
    if (g->format >= THIN_BITS_MSB)
        size = (g->width + g->bit_offset + 7) / 8;
    const unsigned inner = g->depth && one_in(d, 4);
    for (unsigned i = 0; i < (g->depth ? 2u : 1u); i++) {
        const size_t stride = size + (one_in(d, 2) ? roll(d, 10) : 0);
        const int backward = one_in(d, 4);
        *strides[i ^ inner] = backward ? -(ptrdiff_t)stride : (ptrdiff_t)stride;
        origin += backward ? (counts[i ^ inner] - 1) * stride : 0;
        size += (counts[i ^ inner] - 1) * stride;
    }
    g->cells = trial_take_data(t, size) + origin;
}

/* Some are long enough to cross words and vectors. */
static inline lattice roll_grid_size(dice *d, uint32_t scale) {
    lattice l = {2 + roll(d, 2), {0}, 0};
    const int is_long = one_in(d, 4);
    const unsigned long_axis = one_in(d, 4) ? roll(d, l.dimension) : 0;
    for (unsigned axis = 0; axis < l.dimension; axis++) {
        const uint32_t most = (l.dimension == 2 ? 8 : 3) * scale;
        if (is_long && axis == long_axis)
            l.size[axis] = 58 + roll(d, l.dimension == 2 && one_in(d, 4) ? 128 * scale : 80);
        else
            l.size[axis] = 1 + roll(d, is_long ? most / 3 + 1 : most);
    }
    return l;
}

static inline trial *roll_grid(dice *d, uint32_t scale) {
    static const float spacings[] = {1, 1, 2, 3, 0.5f, 0.7f, 1.1f, 40};
    const lattice l = roll_grid_size(d, scale);
    trial *t = grid_trial(&l);
    if (one_in(d, 2)) {
        t->grid.format = (int)roll(d, 5);
        roll_layout(t, d);
    }
    t->grid.labels = t->grid.format < THIN_BITS_MSB && one_in(d, 5);
    if (one_in(d, 4))
        for (unsigned axis = 0; axis < l.dimension; axis++)
            t->grid.spacing[axis] = spacings[roll(d, 8)];
    t->options.connectivity = (int)roll(d, 4);
    return t;
}

/* Stretches and shears a mesh, and tilts it out of its plane. Flat faces stay flat. */
static inline const float *roll_slanted_positions(const mesh *m, dice *d) {
    float *positions = TAKE(float, 3 * m->vertex_count);
    for (size_t axis = 0; axis < 3; axis++)
        for (size_t from = 0; from <= axis; from++) {
            const float factor = (float)roll(d, 8) / 10 + (from == axis ? 0.6f : -0.35f);
            for (size_t v = 0; v < m->vertex_count; v++)
                positions[3 * v + axis] += factor * m->positions[3 * v + from];
        }
    return positions;
}

static inline trial *roll_cells(int entry, dice *d, uint32_t scale) {
    const unsigned family = roll(d, entry == MESH ? FAMILIES : THIN_POLYGON);
    const int forked = one_in(d, 5), pinched = !forked && one_in(d, 4);
    if (family == THIN_SIMPLEX4) /* these have hundreds of neighbours each */
        scale = entry == MESH ? (scale + 1) / 2 : (scale + 2) / 3;
    const int wraps = !forked && one_in(d, 3);
    const mesh *m = forked ? random_non_manifold(family, d, (scale + 1) / 2)
                           : random_mesh(family, d, scale - (pinched && scale > 1), wraps);
    /* Two welds can make two boxes share just the ends of a diagonal. The graph of a complex joins
       two cells once, and would lack the loop between them. */
    const int once = entry == COMPLEX && !family_is_simplex(family);
    m = pinched ? mesh_welded(mesh_doubled(m), d, once ? 1 : 1 + roll(d, 12)) : m;
    m = one_in(d, 2) ? mesh_shuffled(m, d) : m;
    trial *t = entry == MESH ? mesh_trial(m) : complex_trial(m);
    t->is_warped = forked || pinched || wraps || family == THIN_SIMPLEX4;
    if (one_in(d, 3))
        t->mesh.positions = NULL;
    else if (entry == MESH && one_in(d, 3))
        t->mesh.positions = roll_slanted_positions(m, d);
    t->options.connectivity = forked ? THIN_TOUCHING : (int)roll(d, 4);
    return t;
}

/* == Options =================================================================================== */

/* A few cells here and there, or a ball of them. */
static inline unsigned char *roll_spots(const trial *t, dice *d) {
    unsigned char *spots = TAKE(unsigned char, t->count);
    if (one_in(d, 2))
        paint_ball(t->judge->mesh, d, spots, 200);
    for (uint32_t i = roll(d, 9); i; i--)
        spots[roll(d, t->count)] = 1;
    return spots;
}

/* Facets on the boundary of the object. */
static inline uint32_t *roll_attachment(const trial *t, dice *d) {
    unsigned char *spots = roll_spots(t, d);
    const int every_facet = one_in(d, 2);
    uint32_t *attach = TAKE(uint32_t, t->count);
    judge_load(t->judge, t->object, NULL);
    for (size_t c = 0; c < t->count; c++)
        for (unsigned f = 0; spots[c] && t->object[c] && f < judge_facet_count(t->judge, c); f++)
            if (t->judge->holders[judge_facet(t->judge, c, f)] == 1 && (every_facet || roll(d, 2)))
                attach[c] |= UINT32_C(1) << f;
    return attach;
}

static inline void trial_keep_border(trial *t, unsigned sides) {
    const judge *j = t->judge;
    uint32_t *attach = t->attach ? COPY(uint32_t, t->attach, t->count) : TAKE(uint32_t, t->count);
    for (size_t c = 0; c < t->count; c++)
        for (unsigned f = 0; f < 2 * j->dimension; f++) {
            const uint32_t *star = j->stars.starts + judge_facet(j, c, f);
            if (star[1] - star[0] == 1 && sides & side_of_facet(j->dimension, f))
                attach[c] |= UINT32_C(1) << f;
        }
    t->attach = attach;
    t->grid.keep_border = sides;
}

static inline float *roll_priority(const trial *t, dice *d) {
    static const float scales[] = {1, -1, 1e-42f, 1e36f};
    const float scale = scales[roll(d, 4)];
    const uint32_t levels = 1 + roll(d, 100), middle = levels / 2;
    const int smooth = one_in(d, 2);
    float *priority = TAKE(float, t->count);
    for (size_t c = 0; c < t->count; c++) {
        const size_t level = smooth ? c * levels / t->count : random_below(&d->seed, levels);
        priority[c] = scale * ((float)level - (float)middle);
    }
    return priority;
}

static inline void roll_options(trial *t, dice *d) {
    const int plain_image = t->entry == GRID && !t->grid.depth && t->grid.spacing[0] == 0 &&
                            trial_connectivity(t) == THIN_TOUCHING;
    t->options.skeleton = (int)roll(d, plain_image ? 5 : 4);
    if (trial_has_geometry(t) && one_in(d, t->entry == GRID ? 5 : 20))
        t->options.skeleton = THIN_MEDIAL;
    if (one_in(d, 3))
        t->options.anchors = roll_spots(t, d);
    if (one_in(d, 6))
        t->options.max_layers = 1 + roll(d, 3);
    if (t->options.skeleton == THIN_GUO_HALL)
        return;
    if (one_in(d, 4))
        trial_attach(t, roll_attachment(t, d));
    if (t->entry == GRID && one_in(d, 5))
        trial_keep_border(t, roll(d, 64));
    if (one_in(d, 4) && t->options.skeleton < THIN_PEEL)
        trial_set_priority(t, roll_priority(t, d));
}

static inline void roll_trace(trial *t, dice *d) {
    trial_trace_everything(t);
    t->trace.prune &= (int)roll(d, 2);
    t->trace.min_branch = one_in(d, 2) ? (float)roll(d, 40) / 4 : 0;
    t->trace.tolerance = trial_has_geometry(t) && one_in(d, 3) ? (float)roll(d, 12) / 4 : 0;
    if (one_in(d, 3))
        t->trace.radii = NULL;
    if (!t->trace.prune && !t->trace.radii && one_in(d, 2))
        t->trace.object = NULL;
    if (one_in(d, 6)) {
        t->trace.graph = NULL;
        t->trace.tolerance = 0;
    }
    t->trace.refine = t->trace.object && (t->trace.graph || t->trace.radii) && one_in(d, 2);
    t->trace.extend = t->trace.object && t->trace.graph && one_in(d, 3);
    t->trace.split = t->trace.object && t->trace.graph && one_in(d, 3);
    t->trace.prune_strength = t->trace.prune && one_in(d, 2) ? (float)roll(d, 24) / 8 : 0;
    if (t->trace.refine && t->entry == GRID && one_in(d, 3)) {
        unsigned char *coverage = TAKE(unsigned char, t->count); /* it may contradict the object */
        for (size_t c = 0; c < t->count; c++)
            coverage[c] = (unsigned char)(one_in(d, 4) ? roll(d, 256) : t->object[c] ? 200 : 30);
        t->trace.coverage = coverage;
    }
}

static inline trial *roll_trial(int entry, dice *d, uint32_t scale) {
    trial *t = entry == GRID ? roll_grid(d, scale) : roll_cells(entry, d, scale);
    trial_set_object(t, random_object(t->judge->mesh, d, one_in(d, 2) || t->grid.labels ? 3 : 1));
    roll_options(t, d);
    roll_trace(t, d);
    return t;
}

/* An array with an item per cell of a grid, with each slice repeated downwards. */
static inline void *stacked(const thin_grid_desc *g, const void *items, size_t size,
                            size_t copies) {
    const size_t slice = g->width * g->height * size, slices = g->depth ? g->depth : 1;
    unsigned char *stack = items ? TAKE(unsigned char, slice *slices *copies) : NULL;
    for (size_t i = 0; items && i < slices * copies; i++)
        memcpy(stack + i * slice, (const unsigned char *)items + i / copies * slice, slice);
    return stack;
}

/* Copies of a grid with all its options, one below the other, that have more than `count` cells. It
   has no judge, which could not hold so many. */
static inline trial *roll_stack(const trial *from, dice *d, size_t count) {
    const thin_grid_desc *g = &from->grid;
    const size_t copies = count / from->count + 1;
    trial *t = TAKE(trial, 1);
    t->count = from->count * copies;
    t->grid = *g;
    t->grid.height *= copies;
    t->grid.attach = (const unsigned char *)stacked(g, g->attach, 1, copies);
    t->grid.priority = (const float *)stacked(g, g->priority, sizeof(float), copies);
    t->options = from->options;
    t->options.anchors = (const unsigned char *)stacked(g, from->options.anchors, 1, copies);
    t->options.fault = &t->fault;
    roll_layout(t, d);
    trial_set_object(t, (const unsigned char *)stacked(g, from->object, 1, copies));
    return t;
}

static inline crew *roll_workers(trial *t, dice *d) {
    static const size_t counts[] = {2, 3, 7, 200};
    crew *c = TAKE(crew, 1);
    *c = (crew){.order = (int)roll(d, SHUFFLED + 1), .seed = d->seed};
    t->options.workers = (thin_workers){crew_run, c, counts[roll(d, 4)]};
    return c;
}

/* `make coverage` sets ONE_TRIAL_IN, since its build is ten times as slow as any other. */
static inline unsigned long share_of_trials(unsigned long count) {
    const char *given = getenv("ONE_TRIAL_IN");
    const unsigned long one_in = given ? strtoul(given, NULL, 10) : 1;
    return one_in ? (count + one_in - 1) / one_in : count;
}

/* Runs a test on `count` small trials of each entry. */
static inline void on_random_trials(unsigned count, int (*test)(trial *t)) {
    for (unsigned seed = 0; seed < ENTRIES * share_of_trials(count) && !check_failures; seed++) {
        dice d = dice_from(seed);
        trial *t = roll_trial((int)(seed % ENTRIES), &d, 2);
        trial_report(t, test(t), seed);
        pool_shrink(0);
    }
}

/* == Properties ================================================================================ */

/* Runs `call` in a dirty workspace of the very size that it asks for, `offset` bytes into a block.
 */
static inline thin_status in_workspace(trial *t, thin_status (*call)(trial *), size_t offset) {
    size_t need = 0;
    t->options.workspace_query = &need;
    thin_status status = call(t);
    t->options.workspace_query = NULL;
    if (status != THIN_OK)
        return status;
    unsigned char *block = (unsigned char *)pool_take(offset + need);
    t->options.workspace =
        (unsigned char *)memset(block, offset % 2 ? 0xff : 0x5a, offset + need) + offset;
    t->options.workspace_size = need;
    status = call(t);
    t->options.workspace = NULL;
    t->options.workspace_size = 0;
    return status;
}

static inline int point_is_sound(const trial *t, const thin_point *p, const unsigned char *kept) {
    return CHECK(p->cell < t->count && kept[p->cell]) && CHECK(p->radius >= 0) &&
           CHECK(isfinite(p->radius + p->position[0] + p->position[1] + p->position[2]));
}

static inline int is_same_point(const thin_point *a, const thin_point *b) {
    return a->cell == b->cell && a->radius == b->radius && a->position[0] == b->position[0] &&
           a->position[1] == b->position[1] && a->position[2] == b->position[2];
}

static inline int link_is_sound(const trial *t, const thin_link *link, const unsigned char *kept) {
    const thin_graph *g = &t->graph;
    int good =
        CHECK(link->source < g->node_count && link->target < g->node_count) &&
        CHECK(link->stroke < g->link_count) &&
        CHECK(link->point_count >= 2 && link->length >= 0 && isfinite(link->length)) &&
        CHECK(is_same_point(link->points, &g->nodes[link->source].point)) &&
        CHECK(is_same_point(link->points + link->point_count - 1, &g->nodes[link->target].point));
    for (size_t i = 0; good && i < link->point_count; i++)
        good = point_is_sound(t, &link->points[i], kept) &&
               CHECK(link->clearance >= 0 && link->clearance <= link->points[i].radius);
    return good;
}

/* The graph has the skeleton's pieces and, in an image, its holes. */
static inline int graph_has_the_topology(const trial *t, const unsigned char *kept) {
    const thin_graph *g = &t->graph;
    size_t betti[DIMENSIONS] = {0}, pieces = 0, loops = 0;
    for (unsigned label = 1; label <= (t->grid.labels ? 3u : 1u); label++) {
        trial_load(t, label);
        judge_keep_only(t->judge, kept);
        judge_betti(t->judge, trial_connectivity(t) == THIN_TOUCHING ? UNION : INTERIOR, betti);
        pieces += betti[0];
        loops += betti[1];
    }
    return CHECK(g->piece_count == pieces) &&
           CHECK(g->link_count + pieces == g->node_count + loops);
}

static inline int graph_is_sound(const trial *t, const unsigned char *kept) {
    const thin_graph *g = &t->graph;
    size_t *degrees = TAKE(size_t, g->node_count);
    for (size_t i = 0; i < g->link_count; i++) {
        if (!link_is_sound(t, &g->links[i], kept))
            return 0;
        degrees[g->links[i].source]++;
        degrees[g->links[i].target]++;
    }
    for (size_t i = 0; i < g->node_count; i++)
        if (!CHECK(g->nodes[i].degree == degrees[i]) ||
            !point_is_sound(t, &g->nodes[i].point, kept))
            return 0;
    return graph_has_the_topology(t, kept);
}

/* Pruning alone, of the cells in `data`, which are put back. */
static inline const unsigned char *cells_after_pruning(const trial *t) {
    const unsigned char *before = COPY(unsigned char, t->data, t->size);
    trial plain = *t;
    plain.trace = (thin_trace_desc){t->trace.object, t->trace.prune, t->trace.min_branch,
                                    .prune_strength = t->trace.prune_strength};
    CHECK(trial_trace(&plain) == THIN_OK);
    const unsigned char *kept = trial_result(t);
    memcpy(t->data, before, t->size);
    return kept;
}

/* Pruning a skeleton again drops nothing. */
static inline int prunes_no_further(const trial *t) {
    const unsigned char *kept = trial_result(t);
    return CHECK(memcmp(cells_after_pruning(t), kept, t->count) == 0);
}

/* Traces what is in `data`, which must lose no more than pruning allows. */
static inline int traces_soundly(trial *t, dice *d) {
    const unsigned char *skeleton = trial_result(t);
    const unsigned char *pruned =
        t->trace.refine || t->trace.extend || t->trace.split ? cells_after_pruning(t) : NULL;
    const thin_status status =
        roll(d, 2) ? trial_trace(t) : in_workspace(t, trial_trace, roll(d, 9));
    const unsigned char *kept = trial_result(t);
    const int prunes = t->trace.prune || t->trace.min_branch > 0;
    int good = CHECK(status == THIN_OK) && trial_verdict(t, SAME_TOPOLOGY);
    for (size_t c = 0; good && c < t->count; c++)
        good = CHECK(kept[c] == skeleton[c] || (prunes && !kept[c])) &&
               CHECK(!kept[c] || !t->trace.radii || t->trace.radii[c] >= 0);
    good = good && (!pruned || CHECK(memcmp(kept, pruned, t->count) == 0)) &&
           (!t->trace.graph || graph_is_sound(t, kept)) &&
           (!trial_has_geometry(t) || t->is_warped || measures_are_true(t, kept));
    thin_graph_free(&t->graph);
    return good;
}

/* The same cells on a second run: in steps, or in a workspace. */
static inline int repeats_itself(trial *t, dice *d) {
    const unsigned char *first = COPY(unsigned char, t->data, t->size);
    trial_reset(t);
    const thin_status status =
        roll(d, 2) ? trial_thin_in_steps(t, roll(d, 40)) : in_workspace(t, trial_thin, roll(d, 9));
    return CHECK(status == THIN_OK) && CHECK(memcmp(first, t->data, t->size) == 0);
}

static inline int kernel_is_its_own_kernel(trial *t) {
    if (t->options.skeleton != THIN_KERNEL || t->options.max_layers || t->attach)
        return 1;
    const unsigned char *kernel = COPY(unsigned char, t->data, t->size);
    return CHECK(trial_thin(t) == THIN_OK) && CHECK(memcmp(kernel, t->data, t->size) == 0);
}

static inline int has_true_distances(const trial *grid, dice *d) {
    trial t = *grid;
    trial_prepare_to_measure(&t);
    trial_reset(&t);
    const thin_status status =
        roll(d, 2) ? trial_measure(&t) : in_workspace(&t, trial_measure, roll(d, 9));
    return CHECK(status == THIN_OK && trial_is_untouched(&t)) && squares_are_true(&t);
}

/* Workers give the cells or the distances of one thread, on a stack of `count` cells or more. */
static inline int workers_change_nothing(const trial *grid, dice *d, size_t count) {
    trial *t = roll_stack(grid, d, count);
    const int measures = one_in(d, 6);
    thin_status (*const call)(trial *) = measures ? trial_measure : trial_thin;
    if (measures)
        trial_prepare_to_measure(t);
    void *const result = measures ? (void *)t->squares : t->data;
    const size_t size = measures ? t->count * sizeof *t->squares : t->size;
    const int good = CHECK(call(t) == THIN_OK);
    const void *alone = pool_copy(result, size);
    memset(result, 0xff, size);
    trial_reset(t);
    const crew *c = roll_workers(t, d);
    return good && CHECK((roll(d, 2) ? call(t) : in_workspace(t, call, roll(d, 9))) == THIN_OK) &&
           CHECK(c->runs > 0) && CHECK(memcmp(alone, result, size) == 0);
}

static inline int has_every_property(trial *t, dice *d) {
    return trial_passes(t, t->options.skeleton, t->options.connectivity) && repeats_itself(t, d) &&
           kernel_is_its_own_kernel(t) && traces_soundly(t, d) && prunes_no_further(t) &&
           (t->entry != GRID || has_true_distances(t, d));
}

#endif

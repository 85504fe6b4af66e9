/* Spoils a trial's input, and checks how the library takes it. */
#ifndef BAD_INPUT_H
#define BAD_INPUT_H

#include "random_trials.h"

/* Whether a call failed with this status and cell, gave a reason, and left the data alone. */
static inline int failed_with(const trial *t, thin_status got, thin_status status, size_t cell) {
    return got == status && t->fault.cell == cell && t->fault.reason[0] && trial_is_untouched(t);
}

static inline int is_refused(trial *t) {
    return failed_with(t, trial_thin(t), THIN_ERROR_ARGUMENT, THIN_NO_CELL);
}

/* Checks that a copy of the trial with one member changed is refused. */
#define REFUSES(t, member, value) \
    do { \
        trial changed = *(t); \
        changed.options.fault = &changed.fault; \
        changed.member = (value); \
        check_that(is_refused(&changed), #member " = " #value, __FILE__, __LINE__); \
    } while (0)

/* Whatever the input, a call either says why not and leaves the data alone, or only removes cells.
 */
static inline int ends_safely(trial *t, thin_status (*call)(trial *)) {
    const unsigned char *before = COPY(unsigned char, t->data, t->size);
    const thin_status status = call(t);
    thin_graph_free(&t->graph);
    if (status == THIN_OK)
        return trial_only_lost_cells(t, trial_result(t));
    return CHECK(status != THIN_CANCELLED && status != THIN_PENDING && t->fault.reason[0]) &&
           CHECK(memcmp(before, t->data, t->size) == 0);
}

/* == Callbacks that lie ======================================================================== */

enum { OUT_OF_RANGE, TOO_MANY, STRAY_BITS, ITSELF, ONE_SIDED, WRONG_CELL, WRONG_MASK, TWICE, LIES };

typedef struct liar {
    trial *trial;
    unsigned lie;
    size_t odds; /* lies about one cell in so many */
    int fickle;  /* tells another story each time */
    uint64_t seed;
} liar;

static inline size_t lying_neighbors(void *context, size_t cell, thin_neighbor *list) {
    const liar *l = (const liar *)context;
    const thin_complex_desc *cells = &l->trial->cells;
    const unsigned elements = mesh_shape(l->trial->judge->mesh, 0)->element_count;
    if (!CHECK(cell < cells->cell_count && l->trial->neighbor_calls < 10000 * cells->cell_count))
        abort();
    size_t count = trial_neighbors(l->trial, cell, list);
    dice d = dice_from(l->seed + (l->fickle ? l->trial->neighbor_calls : cell));
    if (!count || !one_in(&d, l->odds))
        return count;
    thin_neighbor *victim = &list[roll(&d, count)];
    switch (l->lie) {
    case OUT_OF_RANGE:
        victim->cell = one_in(&d, 2) ? cells->cell_count : SIZE_MAX;
        return count;
    case TOO_MANY:
        return one_in(&d, 2) ? cells->max_neighbors + 1 : SIZE_MAX;
    case STRAY_BITS:
        victim->shared |= UINT32_C(1) << (elements + roll(&d, 32 - elements));
        return count;
    case ONE_SIDED:
        return roll(&d, count);
    case WRONG_MASK:
        victim->shared = roll(&d, (size_t)1 << elements);
        return count;
    case TWICE:
        *victim = list[0];
        return count;
    default:
        victim->cell = l->lie == ITSELF ? cell : roll(&d, cells->cell_count);
        return count;
    }
}

static inline liar *trial_lie(trial *t, unsigned lie, size_t odds) {
    liar *l = TAKE(liar, 1);
    *l = (liar){t, lie, odds, 0, t->count};
    t->cells.neighbors = lying_neighbors;
    t->cells.context = l;
    return l;
}

static inline int survives_a_liar(trial *t, dice *d) {
    const unsigned lie = roll(d, LIES);
    liar *l = trial_lie(t, lie, (size_t)1 << roll(d, 9));
    l->fickle = one_in(d, 2);
    return ends_safely(t, trial_thin) && ends_safely(t, trial_trace);
}

/* == Meshes and numbers that are spoilt ======================================================== */

static inline float roll_wild_number(dice *d) {
    static const float numbers[] = {0,     -0.0f, -1,     1e-45f, 1e-20f,
                                    1e20f, 3e38f, -3e38f, NAN,    INFINITY};
    return numbers[roll(d, 10)];
}

static inline void spoil_numbers(trial *t, dice *d) {
    float *const numbers[] = {t->grid.spacing, t->grid.spacing + 1, t->grid.spacing + 2,
                              &t->trace.min_branch, &t->trace.tolerance};
    const size_t coordinates = 3 * t->mesh.vertex_count;
    for (size_t i = 0; i < 5; i++)
        if (one_in(d, 4))
            *numbers[i] = roll_wild_number(d);
    if (t->mesh.positions) {
        float *positions = COPY(float, t->mesh.positions, coordinates);
        const float scale = one_in(d, 2) ? roll_wild_number(d) : 1;
        for (size_t i = 0; i < coordinates; i++)
            positions[i] = one_in(d, coordinates) ? roll_wild_number(d) : positions[i] * scale;
        t->mesh.positions = positions;
    }
}

/* Changes a few indices and shapes, so that cells may no longer meet in whole faces. */
static inline void spoil_cells(trial *t, dice *d) {
    const size_t count = t->judge->mesh->offsets[t->count];
    uint32_t *indices = COPY(uint32_t, t->mesh.indices, count);
    for (uint32_t i = roll(d, 6); i; i--) {
        const size_t one = roll(d, count), other = (one + 1 + roll(d, 3)) % count;
        const uint32_t old = indices[one];
        const int swap = one_in(d, 2);
        indices[one] = swap ? indices[other] : roll(d, t->mesh.vertex_count + 1);
        indices[other] = swap ? old : indices[other];
    }
    t->mesh.indices = indices;
    if (t->mesh.shapes && one_in(d, 4)) {
        unsigned char *shapes = COPY(unsigned char, t->mesh.shapes, t->count);
        const size_t cell = roll(d, t->count);
        shapes[cell] = (unsigned char)roll(d, THIN_POLYGON + 2);
        t->mesh.shapes = shapes;
    }
}

static inline int survives_spoiling(trial *t, dice *d) {
    if (t->entry == MESH && one_in(d, 2))
        spoil_cells(t, d);
    else
        spoil_numbers(t, d);
    if (one_in(d, 4)) {
        uint32_t *attach = TAKE(uint32_t, t->count);
        for (size_t c = 0; c < t->count; c++)
            attach[c] = one_in(d, t->count / 4 + 1) ? roll(d, 64) : 0;
        trial_attach(t, attach);
    }
    if (one_in(d, 4))
        t->options.connectivity = (int)roll(d, 4);
    return (one_in(d, 4) || ends_safely(t, trial_thin)) && ends_safely(t, trial_trace);
}

#endif

/* Memory that runs out, callers who cancel, and numbers that are none, for every entry. */
#include <stddef.h>

void *default_allocate(size_t size);
void default_release(void *block);

#define THIN_MALLOC default_allocate
#define THIN_FREE default_release
#ifndef __OPTIMIZE_SIZE__ /* a build for size has workers only if it has vectors */
#define THIN_NO_SIMD
#endif
#define THIN__PROGRESS_INTERVAL 24u
#define THIN__LEAST_BAND 1
#define THIN__LEAST_AWAKE 4
#define THIN_IMPLEMENTATION
#include "../support/bad_input.h"

typedef thin_status call(trial *t);

static thin_status thin_in_steps(trial *t) {
    return trial_thin_in_steps(t, 50);
}

/* thin_pixels and thin_voxels, for the trials that they can express. */
static thin_status thin_plainly(trial *t) {
    const thin_grid_desc *g = &t->grid;
    if (t->entry != GRID || g->format != THIN_UINT8 || t->size != t->count)
        return trial_thin(t);
    return g->depth ? thin_voxels(t->data, g->width, g->height, g->depth, &t->options)
                    : thin_pixels(t->data, g->width, g->height, &t->options);
}

typedef int call_test(trial *t, call *run);

/* A grid's distances, and then the line that follows them, refined and extended. */
static int for_the_medial_line(trial *t, call_test *test) {
    trial_reset(t);
    trial_set_priority(t, NULL);
    trial_trace_everything(t);
    t->options.skeleton = THIN_MEDIAL;
    if (t->entry == GRID)
        trial_prepare_to_measure(t);
    return (t->entry != GRID || test(t, trial_measure)) && test(t, trial_thin) &&
           test(t, trial_trace) && trial_verdict(t, SAME_TOPOLOGY);
}

/* Tries each way to thin, and then to trace the skeleton. */
static int for_every_call(trial *t, call_test *test) {
    call *const calls[] = {thin_plainly, thin_in_steps, trial_thin};
    int good = 1;
    for (size_t i = 0; good && i < 3; i++) {
        trial_reset(t);
        good = test(t, calls[i]);
    }
    return good && test(t, trial_trace) && trial_verdict(t, SAME_TOPOLOGY) &&
           (!trial_has_geometry(t) || for_the_medial_line(t, test));
}

/* All the caller's arrays that a call may write to. */
typedef struct outputs {
    const void *data, *radii, *squares;
} outputs;

static outputs copy_outputs(const trial *t) {
    return (outputs){pool_copy(t->data, t->size),
                     t->trace.radii ? COPY(float, t->trace.radii, t->count) : NULL,
                     t->squares ? COPY(uint32_t, t->squares, t->count) : NULL};
}

static int is_as_before(const void *now, const void *before, size_t size) {
    return !before || memcmp(now, before, size) == 0;
}

static int failed_cleanly(const trial *t, outputs before) {
    return CHECK(is_as_before(t->data, before.data, t->size)) &&
           CHECK(is_as_before(t->trace.radii, before.radii, t->count * sizeof(float))) &&
           CHECK(is_as_before(t->squares, before.squares, t->count * sizeof(uint32_t))) &&
           CHECK(t->fault.reason[0]) &&
           CHECK(!t->graph.nodes && !t->graph.node_count && !t->graph.link_count);
}

/* A grid for workers is too large to be tried at every size or call, and so is the workspace of
   `refine`. The stride from one to the next then grows with the distance from the most telling:
   the needed size, or the first call. */
static size_t stride_for(const trial *t, size_t distance) {
    return 1 + (t->options.workers.count ? distance / 16 : t->trace.refine ? distance / 2048 : 0);
}

/* == Memory ==================================================================================== */

/* Hands out dirty blocks at odd addresses, and fails once. */
typedef struct heap {
    size_t calls, failing_call, blocks, bytes;
} heap;

static void *heap_allocate(void *context, size_t size) {
    heap *h = (heap *)context;
    if (++h->calls == h->failing_call)
        return NULL;
    h->blocks++;
    h->bytes += size;
    return (char *)memset(pool_need(malloc(size + 1)), 0xa5, size + 1) + 1;
}

static void heap_release(void *context, void *block, size_t size) {
    heap *h = (heap *)context;
    h->blocks--;
    h->bytes -= size;
    free((char *)block - 1);
}

/* THIN_FREE is not told the size, so this heap counts only blocks. */
static heap default_heap;

void *default_allocate(size_t size) {
    void *block = heap_allocate(&default_heap, size);
    default_heap.bytes = 0;
    return block;
}

void default_release(void *block) {
    heap_release(&default_heap, block, 0);
}

static int without_leaks(const heap *h) {
    return CHECK(h->blocks == 0 && h->bytes == 0);
}

static int fails_each_allocation(trial *t, call *run) {
    const outputs before = copy_outputs(t);
    heap *h = t->options.allocator.context ? (heap *)t->options.allocator.context : &default_heap;
    for (size_t failing = 1;; failing++) {
        *h = (heap){.failing_call = failing};
        const thin_status status = run(t);
        if (h->calls < failing) {
            h->failing_call = 0;
            thin_graph_free(&t->graph);
            return CHECK(status == THIN_OK && failing > 1) && without_leaks(h);
        }
        if (!CHECK(status == THIN_ERROR_MEMORY) || !failed_cleanly(t, before) || !without_leaks(h))
            return 0;
    }
}

static int survives_a_failing_default(trial *t) {
    return for_every_call(t, fails_each_allocation);
}

static void every_allocation_by_the_macro_may_fail(void) {
    on_random_trials(30, survives_a_failing_default);
}

static int survives_a_failing_allocator(trial *t) {
    t->options.allocator = (thin_allocator){heap_allocate, heap_release, TAKE(heap, 1)};
    return for_every_call(t, fails_each_allocation);
}

static void every_allocation_by_an_allocator_may_fail(void) {
    default_heap = (heap){0};
    on_random_trials(30, survives_a_failing_allocator);
    CHECK(default_heap.calls == 0);
}

static int refuses_each_small_workspace(trial *t, call *run) {
    const outputs before = copy_outputs(t);
    size_t need = 0;
    t->options.workspace_query = &need;
    int good = CHECK(run(t) == THIN_OK);
    t->options.workspace_query = NULL;
    unsigned char *end = TAKE(unsigned char, need) + need;
    for (size_t size = 0; good && size <= need; size += stride_for(t, need - size)) {
        t->options.workspace = end - size;
        t->options.workspace_size = size;
        const thin_status status = run(t);
        good = size == need ? CHECK(status == THIN_OK)
                            : CHECK(status == THIN_ERROR_MEMORY) && failed_cleanly(t, before);
    }
    thin_graph_free(&t->graph);
    t->options.workspace = NULL;
    t->options.workspace_size = 0;
    return good;
}

static int survives_small_workspaces(trial *t) {
    return t->count > 100 || for_every_call(t, refuses_each_small_workspace);
}

static void every_workspace_below_the_need_is_refused(void) {
    default_heap = (heap){0};
    on_random_trials(8, survives_small_workspaces);
    CHECK(default_heap.calls == 0);
}

static int refuses_half_a_source_of_memory(trial *t) {
    REFUSES(t, options.allocator.allocate, heap_allocate);
    REFUSES(t, options.allocator.release, heap_release);
    REFUSES(t, options.workspace_size, 100);
    t->options.allocator = (thin_allocator){heap_allocate, heap_release, NULL};
    REFUSES(t, options.workspace, t->input);
    return !check_failures;
}

static void memory_has_one_whole_source(void) {
    on_random_trials(1, refuses_half_a_source_of_memory);
}

/* == Cancelling ================================================================================ */

typedef struct watcher {
    size_t calls, cancelling_call, cell_count;
} watcher;

static int watch(void *context, size_t removed, size_t total) {
    watcher *w = (watcher *)context;
    CHECK(removed <= total && total <= w->cell_count && w->calls < w->cancelling_call);
    return ++w->calls == w->cancelling_call;
}

static int cancels_at_each_call(trial *t, call *run) {
    const outputs before = copy_outputs(t);
    heap *h = TAKE(heap, 1);
    watcher *w = TAKE(watcher, 1);
    t->options.allocator = (thin_allocator){heap_allocate, heap_release, h};
    t->options.progress = watch;
    t->options.progress_context = w;
    /* The rounds of `refine` repeat the same calls thousands of times, and each try runs anew. */
    for (size_t cancelling = 1;;
         cancelling += stride_for(t, cancelling) + (t->trace.refine ? cancelling / 64 : 0)) {
        *w = (watcher){0, cancelling, t->count};
        const thin_status status = run(t);
        if (w->calls < cancelling) {
            thin_graph_free(&t->graph);
            return CHECK(status == THIN_OK && cancelling > 1) && without_leaks(h);
        }
        if (!CHECK(status == THIN_CANCELLED) || !failed_cleanly(t, before) || !without_leaks(h))
            return 0;
    }
}

static int survives_cancelling(trial *t) {
    return (t->entry != GRID && t->count > 100) || for_every_call(t, cancels_at_each_call);
}

static void every_progress_call_may_cancel(void) {
    on_random_trials(24, survives_cancelling);
}

/* == Workers =================================================================================== */

static void all_that_holds_with_workers_too(void) {
    call_test *const tests[] = {fails_each_allocation, refuses_each_small_workspace,
                                cancels_at_each_call};
    for (unsigned seed = 0; seed < 12 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const trial *grid = roll_trial(GRID, &d, 2);
        trial *t = roll_stack(grid, &d, (size_t)1 << 15);
        const crew *c = roll_workers(t, &d);
        if (seed % 4 == 3)
            trial_prepare_to_measure(t);
        for (size_t i = 0; i < 3; i++) {
            const long runs = c->runs;
            trial_reset(t);
            trial_report(
                grid, tests[i](t, t->squares ? trial_measure : trial_thin) && CHECK(c->runs > runs),
                seed);
        }
        pool_shrink(0);
    }
}

/* == Numbers =================================================================================== */

static const float no_numbers[] = {NAN, -NAN, INFINITY, -INFINITY};

static int gets_a_status(trial *t, call *run) {
    const outputs before = copy_outputs(t);
    const thin_status status = run(t);
    return (status == THIN_ERROR_ARGUMENT || status == THIN_ERROR_BAD_CELL) &&
           failed_cleanly(t, before);
}

static void priorities_must_be_finite(void) {
    for (unsigned i = 0; i < 8 * ENTRIES; i++) {
        trial *t = box_trial((int)(i / 8), &(lattice){2 + i / 4 % 2, {5, 4, 3}, 0});
        float *priority = TAKE(float, t->count);
        priority[7] = no_numbers[i % 4];
        trial_set_priority(t, priority);
        trial_report(t, CHECK(gets_a_status(t, trial_thin) && t->fault.cell == 7), i);
    }
}

static void positions_must_be_finite(void) {
    for (unsigned i = 0; i < 4 * FAMILIES; i++) {
        dice d = dice_from(i);
        mesh *m = random_mesh(i / 4, &d, 2, 0);
        m->positions[3 * m->indices[0] + i % 3] = no_numbers[i % 4];
        trial *t = mesh_trial(m);
        trial_trace_everything(t);
        trial_report(t, CHECK(gets_a_status(t, trial_thin)) && CHECK(gets_a_status(t, trial_trace)),
                     i);
    }
}

static void spacing_and_lengths_must_be_finite_and_not_negative(void) {
    for (unsigned i = 0; i < 6 * 5; i++) {
        trial *t = box_trial(GRID, &(lattice){3, {5, 4, 3}, 0});
        float *const numbers[] = {t->grid.spacing,     t->grid.spacing + 1,
                                  t->grid.spacing + 2, &t->trace.min_branch,
                                  &t->trace.tolerance, &t->trace.prune_strength};
        t->grid.spacing[0] = t->grid.spacing[1] = t->grid.spacing[2] = 1;
        trial_trace_everything(t);
        *numbers[i / 5] = i % 5 < 4 ? no_numbers[i % 5] : -1;
        CHECK(gets_a_status(t, trial_trace) && (i / 5 > 2 || gets_a_status(t, trial_thin)));
    }
}

static int survives(trial *t) {
    dice d = dice_from(t->size + 1000 * count_cells(t->object, t->count));
    return survives_spoiling(t, &d);
}

static void spoilt_input_causes_no_crash_or_hang(void) {
    on_random_trials(500, survives);
}

int main(void) {
    RUN(every_allocation_by_the_macro_may_fail);
    RUN(every_allocation_by_an_allocator_may_fail);
    RUN(every_workspace_below_the_need_is_refused);
    RUN(memory_has_one_whole_source);
    RUN(every_progress_call_may_cancel);
    RUN(all_that_holds_with_workers_too);
    RUN(priorities_must_be_finite);
    RUN(positions_must_be_finite);
    RUN(spacing_and_lengths_must_be_finite_and_not_negative);
    RUN(spoilt_input_causes_no_crash_or_hang);
    return check_status();
}

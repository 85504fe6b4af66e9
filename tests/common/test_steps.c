/* Without a heap, and a frame at a time. */
#include "../support/random_trials.h"

/* The result of the plain single call. The trial is back at its input afterwards. */
static const unsigned char *single_call(trial *t) {
    CHECK(trial_thin(t) == THIN_OK);
    const unsigned char *result = COPY(unsigned char, t->data, t->size);
    trial_reset(t);
    return result;
}

static int gave(trial *t, thin_status status, const unsigned char *expected) {
    const int good = CHECK(status == THIN_OK) && CHECK(memcmp(t->data, expected, t->size) == 0);
    trial_reset(t);
    return good;
}

/* == Workspaces ================================================================================ */

static int only_answers_a_query(trial *t) {
    thin_job *job = (thin_job *)t;
    size_t need = 0, need_in_steps = 0, need_to_trace = 0;
    t->options.workspace_query = &need;
    CHECK(trial_thin(t) == THIN_OK);
    t->options.workspace_query = &need_in_steps;
    CHECK(trial_begin(t, &job) == THIN_OK && !job);
    t->options.workspace_query = &need_to_trace;
    CHECK(trial_trace(t) == THIN_OK);
    return CHECK(need && need_in_steps == need && need_to_trace) && CHECK(trial_is_untouched(t));
}

static void a_query_changes_nothing(void) {
    on_random_trials(50, only_answers_a_query);
}

static int thins_at_every_alignment(trial *t) {
    const unsigned char *expected = single_call(t);
    int good = 1;
    for (size_t offset = 0; good && offset < 9; offset++)
        good = gave(t, in_workspace(t, trial_thin, offset), expected);
    return good;
}

static void an_exact_workspace_serves_at_any_alignment(void) {
    on_random_trials(20, thins_at_every_alignment);
}

static int same_graph(const thin_graph *a, const thin_graph *b) {
    int same = a->node_count == b->node_count && a->link_count == b->link_count;
    for (size_t i = 0; same && i < a->node_count; i++)
        same = is_same_point(&a->nodes[i].point, &b->nodes[i].point);
    for (size_t i = 0; same && i < a->link_count; i++) {
        const thin_link *x = &a->links[i], *y = &b->links[i];
        same = x->length == y->length && x->clearance == y->clearance &&
               x->point_count == y->point_count;
        for (size_t k = 0; same && k < x->point_count; k++)
            same = is_same_point(&x->points[k], &y->points[k]);
    }
    return same;
}

static int traces_at_every_alignment(trial *t) {
    const unsigned char *skeleton = single_call(t);
    memcpy(t->data, skeleton, t->size);
    const int refine = t->trace.refine, extend = t->trace.extend;
    trial_trace_everything(t);
    t->trace.refine = refine;
    t->trace.extend = extend;
    int good = CHECK(trial_trace(t) == THIN_OK);
    const unsigned char *expected = COPY(unsigned char, t->data, t->size);
    thin_graph graph = t->graph;
    for (size_t offset = 0; good && offset < 9; offset++) {
        memcpy(t->data, skeleton, t->size);
        good = gave(t, in_workspace(t, trial_trace, offset), expected) &&
               CHECK(same_graph(&graph, &t->graph));
        thin_graph_free(&t->graph);
    }
    thin_graph_free(&graph);
    return good;
}

static void tracing_runs_in_an_exact_workspace_too(void) {
    on_random_trials(24, traces_at_every_alignment);
}

/* A small skeleton has little slack in its workspace, to hide what the query has overlooked. */
static void every_small_image_is_traced_in_the_workspace_that_it_asks_for(void) {
    trial *t = grid_trial(&(lattice){2, {4, 4}, 0});
    const size_t mark = pool_count;
    for (uint32_t i = 0; i < 2 << 16 && !check_failures; i++) {
        for (size_t cell = 0; cell < t->count; cell++)
            t->data[cell] = i >> cell & 1;
        t->options.connectivity = i >> 16 ? THIN_FACETS : THIN_TOUCHING;
        t->trace = (thin_trace_desc){.min_branch = i % 3 ? 0 : 2, .graph = &t->graph};
        trial_report(t, CHECK(in_workspace(t, trial_trace, 1) == THIN_OK), i);
        pool_shrink(mark);
    }
    pool_shrink(0);
}

/* == Steps ===================================================================================== */

static int thins_with_every_budget(trial *t) {
    static const size_t budgets[] = {0, 1, 2, 3, 7, 64, 1000, SIZE_MAX};
    const unsigned char *expected = single_call(t);
    int good = 1;
    for (size_t i = 0; good && i < sizeof budgets / sizeof *budgets; i++)
        good = gave(t, trial_thin_in_steps(t, budgets[i]), expected);
    return good;
}

static void steps_of_any_budget_equal_the_single_call(void) {
    on_random_trials(30, thins_with_every_budget);
}

static int ends_after_every_step(trial *t) {
    const unsigned char *expected = single_call(t);
    const size_t budget = 1 + t->count / (t->entry == GRID ? 128 : 8);
    thin_status status = THIN_PENDING;
    int good = 1;
    for (size_t steps = 0; good && status == THIN_PENDING; steps++) {
        thin_job *job = NULL;
        CHECK(trial_begin(t, &job) == THIN_OK);
        for (size_t i = 0; i < steps; i++)
            status = thin_step(job, budget);
        const thin_status ended = thin_end(job);
        good = ended == THIN_CANCELLED ? CHECK(status == THIN_PENDING && trial_is_untouched(t))
                                       : CHECK(steps > 0) && gave(t, ended, expected);
    }
    return good;
}

static void ending_early_leaves_the_input_or_the_result(void) {
    on_random_trials(30, ends_after_every_step);
}

static int runs_beside_another_job(trial *t) {
    dice d = dice_from(t->count);
    trial *const trials[] = {t, roll_trial(t->entry, &d, 2)};
    const unsigned char *const expected[] = {single_call(trials[0]), single_call(trials[1])};
    thin_job *jobs[2];
    for (size_t i = 0; i < 2; i++) {
        trial *gone = COPY(trial, trials[i], 1);
        CHECK(trial_begin(gone, &jobs[i]) == THIN_OK);
        memset(gone, 0xff, sizeof *gone);
    }
    for (int pending = 1; pending;) {
        pending = thin_step(jobs[0], 5) == THIN_PENDING;
        pending |= thin_step(jobs[1], 3) == THIN_PENDING;
    }
    return gave(trials[0], thin_end(jobs[0]), expected[0]) &
           gave(trials[1], thin_end(jobs[1]), expected[1]);
}

static void jobs_share_nothing_and_copy_their_arguments(void) {
    on_random_trials(20, runs_beside_another_job);
    CHECK(thin_step(NULL, 1) == THIN_ERROR_ARGUMENT && thin_end(NULL) == THIN_ERROR_ARGUMENT);
}

static void a_step_asks_about_few_cells(void) {
    enum { BUDGET = 16 };
    for (int i = 0; i < 7; i++) {
        trial *t = box_trial(COMPLEX, &(lattice){2, {70, 50}, 0});
        dice d = dice_from((uint64_t)i);
        thin_job *job = NULL;
        t->options.skeleton = i % 4;
        trial_set_priority(t, i < 4 ? NULL : roll_priority(t, &d));
        t->neighbor_calls = 0;
        CHECK(trial_begin(t, &job) == THIN_OK && t->neighbor_calls == 0);
        while (thin_step(job, BUDGET) == THIN_PENDING && CHECK(t->neighbor_calls <= 4 * BUDGET))
            t->neighbor_calls = 0;
        CHECK(thin_end(job) == THIN_OK);
        pool_shrink(0);
    }
}

int main(void) {
    RUN(a_query_changes_nothing);
    RUN(an_exact_workspace_serves_at_any_alignment);
    RUN(tracing_runs_in_an_exact_workspace_too);
    RUN(every_small_image_is_traced_in_the_workspace_that_it_asks_for);
    RUN(steps_of_any_budget_equal_the_single_call);
    RUN(ending_early_leaves_the_input_or_the_result);
    RUN(jobs_share_nothing_and_copy_their_arguments);
    RUN(a_step_asks_about_few_cells);
    return check_status();
}

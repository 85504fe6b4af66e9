/* Measures memory, and work without a clock. The library is compiled with -fsanitize-coverage=trace-pc, so that
   each of its basic blocks calls the function below, and the counts are the same on every run. */
#include "../support/crowded_meshes.h"
#include "../support/patterns.h"
#include "../support/random_trials.h"

static uint64_t blocks;

void __sanitizer_cov_trace_pc(void) {
    blocks++;
}

/* == Measuring ================================================================================= */

/* PATH is tracing with `refine`, `extend` and a tolerance. MEMORY is the most that any call holds
   of an allocator, and WORKSPACE the most that any asks for. */
enum { THINNING, LONGEST_STEP, TRACING, PATH, DISTANCES, MEMORY, WORKSPACE, COSTS };

static const char *const cost_names[COSTS] = {"thinning",  "longest step", "tracing",  "pen's path",
                                              "distances", "memory",       "workspace"};

typedef struct costs {
    uint64_t of[COSTS];
    uint64_t bytes_held;
} costs;

static void raise_to(uint64_t *most, uint64_t value) {
    *most = value > *most ? value : *most;
}

static void *allocate(void *context, size_t size) {
    costs *c = (costs *)context;
    raise_to(c->of + MEMORY, c->bytes_held += size);
    return malloc(size);
}

static void release(void *context, void *block, size_t size) {
    ((costs *)context)->bytes_held -= size;
    free(block);
}

static uint64_t work_of_call(trial *t, thin_status (*call)(trial *), costs *c) {
    size_t need = 0;
    t->options.workspace_query = &need;
    CHECK(call(t) == THIN_OK);
    t->options.workspace_query = NULL;
    raise_to(c->of + WORKSPACE, need);
    t->options.allocator = (thin_allocator){allocate, release, c};
    blocks = 0;
    CHECK(call(t) == THIN_OK);
    thin_graph_free(&t->graph);
    t->options.allocator = (thin_allocator){0};
    return blocks;
}

/* Workers take no part in small steps, so with them it is one call. */
static thin_status thin_in_counted_steps(trial *t) {
    if (t->options.workspace_query || t->options.workers.count)
        return trial_thin(t);
    uint64_t *longest = ((costs *)t->options.allocator.context)->of + LONGEST_STEP;
    thin_job *job = NULL;
    CHECK(trial_begin(t, &job) == THIN_OK);
    raise_to(longest, blocks);
    for (thin_status status = THIN_PENDING; status == THIN_PENDING;) {
        const uint64_t before = blocks;
        status = thin_step(job, 32);
        raise_to(longest, blocks - before);
    }
    return thin_end(job);
}

/* What the trial does not ask for costs 0. */
static costs costs_of(trial *t) {
    costs c = {{0}, 0};
    trial_reset(t);
    if (t->squares)
        c.of[DISTANCES] = work_of_call(t, trial_measure, &c);
    c.of[THINNING] = work_of_call(t, thin_in_counted_steps, &c);
    CHECK(c.of[THINNING] > 0 && c.of[MEMORY] > 0);
    const thin_trace_desc wishes = t->trace;
    t->trace.refine = t->trace.extend = 0;
    if (t->trace.graph)
        c.of[TRACING] = work_of_call(t, trial_trace, &c);
    t->trace = wishes;
    t->trace.tolerance = 2;
    if (t->trace.refine)
        c.of[PATH] = work_of_call(t, trial_trace, &c);
    t->trace = wishes;
    return c;
}

static double ratio(uint64_t large, uint64_t small) {
    return large ? (double)large / (double)small : 0;
}

static double worst[COSTS];

/* The second trial has ten times the cells, and may cost twenty times as much. Its longest step may
   meet a deeper heap or a costlier cell, but must grow less than the square root of ten. */
static void compare(trial *const trials[2], int skeleton, int connectivity, const char *name) {
    costs both[2];
    for (size_t i = 0; i < 2; i++) {
        trials[i]->options.skeleton = skeleton;
        trials[i]->options.connectivity = connectivity;
        both[i] = costs_of(trials[i]);
    }
    for (size_t cost = 0; cost < COSTS; cost++) {
        const double growth = ratio(both[1].of[cost], both[0].of[cost]);
        worst[cost] = fmax(worst[cost], growth);
        if (!CHECK(growth < (cost == LONGEST_STEP ? 3 : 20)))
            printf("%s, entry %d, %lu cells, skeleton %d, connectivity %d: %s x%.1f\n", name,
                   trials[0]->entry, (unsigned long)trials[0]->count, skeleton, connectivity,
                   cost_names[cost], growth);
    }
}

/* == Cases ===================================================================================== */

static void compare_skeletons(trial *const trials[2], int connectivity, const char *name) {
    for (int skeleton = THIN_CURVE; skeleton <= THIN_PEEL; skeleton++)
        compare(trials, skeleton, connectivity, name);
    if (trials[0]->entry == GRID)
        compare(trials, THIN_MEDIAL, connectivity, name);
}

/* A solid grid. It has no judge, which could not hold so many cells. */
static trial *large_grid(const lattice *l) {
    trial *t = TAKE(trial, 1);
    t->size = t->count = lattice_count(l, 0);
    t->input = all_cells(t->count);
    t->data = TAKE(unsigned char, t->count);
    t->grid = (thin_grid_desc){t->data, THIN_UINT8, l->size[0], l->size[1], .depth = l->size[2]};
    return t;
}

static trial *solid(int entry, const lattice *l) {
    trial *t = entry == GRID ? large_grid(l) : box_trial(entry, l);
    trial_trace_everything(t);
    return t;
}

static void add_options(trial *t) {
    unsigned char *anchors = TAKE(unsigned char, t->count);
    uint32_t *attach = TAKE(uint32_t, t->count);
    anchors[t->count - 1] = 1;
    attach[0] = 1;
    t->options.anchors = anchors;
    t->mesh.attach = t->cells.attach = attach;
    t->grid.keep_border = THIN_X_LOW;
    t->grid.labels = 1;
}

static void compare_solids(int entry, lattice small, lattice large) {
    trial *const trials[] = {solid(entry, &small), solid(entry, &large)};
    compare_skeletons(trials, THIN_TOUCHING, "a box");
    add_options(trials[0]);
    add_options(trials[1]);
    compare(trials, THIN_CURVE, THIN_BOTH, "anchors, labels and attachment");
    pool_shrink(0);
}

static void compare_priorities(int entry, lattice small, lattice large) {
    trial *const trials[] = {solid(entry, &small), solid(entry, &large)};
    for (size_t i = 0; i < 2; i++) {
        dice d = dice_from(2);
        trial_set_priority(trials[i], roll_priority(trials[i], &d));
    }
    compare(trials, THIN_CURVE, THIN_FACETS, "a priority");
    pool_shrink(0);
}

/* Rows must be much wider than a vector, or a pass pays for the whole of each. */
static void grids_take_bounded_steps_and_linear_work(void) {
    compare_solids(GRID, (lattice){2, {1000, 400}, 0}, (lattice){2, {3162, 1265}, 0});
    compare_solids(GRID, (lattice){2, {10000, 3}, 0}, (lattice){2, {100000, 3}, 0});
    compare_solids(GRID, (lattice){3, {100, 30, 30}, 0}, (lattice){3, {215, 65, 65}, 0});
    compare_priorities(GRID, (lattice){2, {100, 60}, 0}, (lattice){2, {316, 190}, 0});
}

static void a_deep_limit_on_layers_costs_about_as_much_as_none(void) {
    const lattice boxes[] = {{2, {1500, 1500}, 0}, {3, {120, 120, 120}, 0}};
    for (size_t i = 0; i < 2; i++) {
        trial *t = large_grid(boxes + i);
        const uint64_t unlimited = costs_of(t).of[THINNING];
        t->options.max_layers = boxes[i].size[0] * 7 / 15;
        const double cost = ratio(costs_of(t).of[THINNING], unlimited);
        printf("max_layers %lu: x%.2f the work\n", (unsigned long)t->options.max_layers, cost);
        CHECK(cost < 1.5);
        pool_shrink(0);
    }
}

static void a_snake_shrinks_in_linear_work(void) {
    trial *trials[2];
    for (uint32_t i = 0, side = 200; i < 2; i++, side = 632) {
        trials[i] = solid(GRID, &(lattice){2, {side, side}, 0});
        for (size_t y = 1; y < side; y += 2)
            memset(trials[i]->input + y * side + y / 2 % 2, 0, side - 1);
    }
    compare(trials, THIN_KERNEL, THIN_TOUCHING, "a snake");
    compare(trials, THIN_KERNEL, THIN_FACETS, "a snake");
    pool_shrink(0);
}

static void meshes_and_complexes_take_bounded_steps_and_linear_work(void) {
    for (int entry = MESH; entry <= COMPLEX; entry++) {
        compare_solids(entry, (lattice){2, {40, 25}, 0}, (lattice){2, {125, 80}, 0});
        compare_solids(entry, (lattice){3, {8, 8, 8}, 0}, (lattice){3, {18, 17, 17}, 0});
        compare_priorities(entry, (lattice){2, {40, 25}, 0}, (lattice){2, {125, 80}, 0});
    }
}

static trial *drawn(int entry, unsigned dimension, uint32_t side, pattern *is_object) {
    const uint32_t depth = dimension == 3 ? side : 0;
    trial *t = solid(entry, &(lattice){dimension, {side, side, depth}, 0});
    for (long cell = 0; cell < (long)t->count; cell++)
        t->input[cell] = (unsigned char)is_object(
            (spot){cell % side, cell / side % side, cell / side / side, side, depth ? depth : 1});
    return t;
}

/* The second is ten times as large. */
static void draw_both(trial *trials[2], int entry, unsigned dimension, uint32_t side,
                      pattern *is_object) {
    trials[0] = drawn(entry, dimension, side, is_object);
    trials[1] =
        drawn(entry, dimension, (uint32_t)lround(side * pow(10, 1.0 / dimension)), is_object);
}

static const named_pattern patterns[] = {NAMED(noise), NAMED(dense_noise), NAMED(checkers),
                                         NAMED(spiral), NAMED(blob)};
enum { PATTERNS = sizeof patterns / sizeof *patterns };

static void patterns_are_thinned_and_traced_in_linear_work(void) {
    static const uint32_t sides[2][2] = {{120, 18}, {30, 9}};
    for (unsigned i = 0; i < 4 * PATTERNS; i++) {
        const int entry = i / 2 % 2 ? MESH : GRID;
        const named_pattern *p = patterns + i / 4;
        trial *trials[2];
        draw_both(trials, entry, 2 + i % 2, sides[entry][i % 2] * (p->is_object == blob ? 2 : 1),
                  p->is_object);
        compare(trials, THIN_MEDIAL, THIN_TOUCHING, p->name);
        compare(trials, THIN_CURVE, THIN_FACETS, p->name);
        pool_shrink(0);
    }
}

/* This build makes the workers' bands as narrow as they can be. */
static void patterns_are_measured_ordered_and_shared_in_linear_work(void) {
    for (unsigned i = 0; i < 2 * PATTERNS; i++) {
        const named_pattern *p = patterns + i / 2;
        crew crews[2] = {{0}, {0}};
        trial *trials[2];
        draw_both(trials, GRID, 2 + i % 2, i % 2 ? 36 : 220, p->is_object);
        for (size_t k = 0; k < 2; k++) {
            trials[k]->trace = (thin_trace_desc){0};
            trials[k]->options.workers = (thin_workers){crew_run, crews + k, 8};
            trial_prepare_to_measure(trials[k]);
        }
        compare(trials, THIN_CURVE, THIN_TOUCHING, p->name);
        CHECK(crews[0].runs && crews[1].runs);
        for (size_t k = 0; k < 2; k++) {
            dice d = dice_from(2);
            trials[k]->options.workers.count = 0;
            trials[k]->squares = NULL;
            trial_set_priority(trials[k], roll_priority(trials[k], &d));
        }
        compare(trials, THIN_CURVE, THIN_TOUCHING, p->name);
        pool_shrink(0);
    }
}

/* Without radii: among such slivers, very many facets are almost equally near. */
static trial *crowd_of(unsigned crowd, uint32_t count) {
    dice d = dice_from(crowd);
    trial *t = mesh_trial(mesh_shuffled(crowded_mesh(crowd, count), &d));
    t->trace = (thin_trace_desc){.min_branch = 2, .graph = &t->graph};
    return t;
}

static void crowds_take_bounded_steps_and_linear_work(void) {
    static const char *const names[] = {"a fan", "a ring", "a cone", "a book", "sheets", "solids"};
    for (unsigned crowd = 0; crowd < CROWDS; crowd++) {
        trial *const trials[] = {crowd_of(crowd, 1000), crowd_of(crowd, 10000)};
        compare_skeletons(trials, THIN_TOUCHING, names[crowd]);
        if (crowd != TRIANGLES_ROUND_AN_EDGE)
            compare_skeletons(trials, THIN_FACETS, names[crowd]);
        if (crowd >= SHEETS_AT_A_VERTEX)
            compare_skeletons(trials, THIN_BOTH, names[crowd]);
        pool_shrink(0);
    }
}

int main(void) {
    RUN(grids_take_bounded_steps_and_linear_work);
    RUN(a_deep_limit_on_layers_costs_about_as_much_as_none);
    RUN(a_snake_shrinks_in_linear_work);
    RUN(meshes_and_complexes_take_bounded_steps_and_linear_work);
    RUN(crowds_take_bounded_steps_and_linear_work);
    RUN(patterns_are_thinned_and_traced_in_linear_work);
    RUN(patterns_are_measured_ordered_and_shared_in_linear_work);
    printf("ten times the cells cost at worst");
    for (size_t cost = 0; cost < COSTS; cost++)
        printf("%s %s x%.1f", cost ? "," : ":", cost_names[cost], worst[cost]);
    putchar('\n');
    return check_status();
}

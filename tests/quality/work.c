/* Measures work without a clock. The library is compiled with -fsanitize-coverage=trace-pc, so that
   each of its basic blocks calls the function below, and the counts are the same on every run. */
#include "../support/crowded_meshes.h"
#include "../support/random_trials.h"

static uint64_t blocks;

void __sanitizer_cov_trace_pc(void) {
    blocks++;
}

typedef struct work {
    uint64_t total, longest_step, tracing;
} work;

static work work_of(trial *t) {
    thin_job *job = NULL;
    trial_reset(t);
    blocks = 0;
    CHECK(trial_begin(t, &job) == THIN_OK);
    work w = {blocks, blocks, 0};
    for (thin_status status = THIN_PENDING; status == THIN_PENDING; w.total += blocks) {
        blocks = 0;
        status = thin_step(job, 32);
        w.longest_step = blocks > w.longest_step ? blocks : w.longest_step;
    }
    CHECK(thin_end(job) == THIN_OK && w.total > 0);
    blocks = 0;
    CHECK(trial_trace(t) == THIN_OK);
    thin_graph_free(&t->graph);
    w.tracing = blocks;
    return w;
}

static double ratio(uint64_t large, uint64_t small) {
    return (double)large / (double)small;
}

static double worst_total, worst_step, worst_tracing;

/* The second trial has ten times the cells, and its work may be twenty times. Its longest step may
   meet a deeper heap or a costlier cell, but must grow less than the square root of ten. */
static void compare(trial *const trials[2], int skeleton, int connectivity, const char *name) {
    work works[2];
    for (size_t i = 0; i < 2; i++) {
        trials[i]->options.skeleton = skeleton;
        trials[i]->options.connectivity = connectivity;
        works[i] = work_of(trials[i]);
    }
    const double total = ratio(works[1].total, works[0].total);
    const double step = ratio(works[1].longest_step, works[0].longest_step);
    const double tracing = ratio(works[1].tracing, works[0].tracing);
    worst_total = fmax(worst_total, total);
    worst_step = fmax(worst_step, step);
    worst_tracing = fmax(worst_tracing, tracing);
    if (!CHECK(total < 20 && step < 3 && tracing < 20))
        printf("%s, entry %d, %lu cells, skeleton %d, connectivity %d: work x%.1f, "
               "longest step x%.1f, tracing x%.1f\n",
               name, trials[0]->entry, (unsigned long)trials[0]->count, skeleton, connectivity,
               total, step, tracing);
}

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
        const uint64_t unlimited = work_of(t).total;
        t->options.max_layers = boxes[i].size[0] * 7 / 15;
        const double cost = ratio(work_of(t).total, unlimited);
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
    printf("ten times the cells: at worst x%.1f the work, x%.1f the longest step, x%.1f to trace\n",
           worst_total, worst_step, worst_tracing);
    return check_status();
}

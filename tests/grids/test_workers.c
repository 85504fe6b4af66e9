/* Workers give the cells of one thread, in whatever order the tasks run. The bands are made as
   narrow as they can be, so that small grids have many. With REAL_THREADS the tasks run at once,
   for ThreadSanitizer to watch. */
#define THIN_IMPLEMENTATION
#define THIN_NO_MESH
#define THIN_NO_TRACE
#define THIN__LEAST_BAND 1
#define THIN__LEAST_AWAKE 12
#include "../support/crew.h"
#include "../support/grid_samples.h"

#ifdef REAL_THREADS
enum { ROUNDS = 26 };
#else
enum { ROUNDS = 104 };
#endif

/* Boxes of three values with specks, in a frame that is flat, tall or long. */
static judge_grid large_sample(int dimension, uint64_t *seed) {
    const long height = random_from(seed, 40, dimension == 2 ? 900 : 200);
    const long width = dimension == 2 ? 120000 / height : random_from(seed, 5, 80);
    const judge_grid grid =
        new_grid(width, height, dimension == 2 ? 0 : 120000 / width / height + 1);
    add_boxes(grid, seed, 3);
    for (uint32_t specks = random_below(seed, 3) * 2000; specks; specks--)
        grid.cells[random_below(seed, (uint32_t)judge_size(grid))] = specks % 2;
    return grid;
}

static void any_count_and_order_give_the_cells_of_one_thread(void) {
    for (int round = 0; round < ROUNDS && !check_failures; round++) {
        uint64_t seed = (uint64_t)round + 1;
        const int dimension = 2 + round % 2;
        const judge_grid grid = large_sample(dimension, &seed);
        thin_options options = mode_options(round / 2 % count_modes(dimension));
        thin_grid_desc extras = {.labels = !random_below(&seed, 3)};
        if (options.skeleton != THIN_GUO_HALL && !random_below(&seed, 3))
            extras =
                (thin_grid_desc){.spacing = {1, 2, 1.5f}, .keep_border = random_below(&seed, 64)};
        options.anchors =
            random_below(&seed, 4) ? NULL : add_noise(blank_like(grid), &seed, 1).cells;
        options.max_layers = random_below(&seed, 4) ? 0 : 3;
        const judge_grid expected = thinned_with(grid, extras, options);
        for (int order = FORWARDS; order <= SHUFFLED; order++) {
            crew c = {order, 0, seed, 0};
            const size_t counts[] = {2, 3, 7, SIZE_MAX};
            options.workers = (thin_workers){crew_run, &c, counts[random_below(&seed, 4)]};
            if (!CHECK(same_cells(thinned_with(grid, extras, options), expected) && c.runs >= 4))
                printf("round %d, order %d, %ld runs\n", round, order, c.runs);
        }
        free_samples();
    }
}

/* Any bytes are a grid in any format. Rows are upside down, and end within a word. */
static void every_format_is_packed_and_unpacked_alike(void) {
    for (int format = THIN_UINT8; format <= THIN_BITS_LSB; format++) {
        uint64_t seed = (uint64_t)format;
        crew c = {SHUFFLED, 0, seed, 0};
        const size_t width = format < THIN_BITS_MSB ? 2500u >> format : 8 * 2500 - 5;
        const judge_grid bytes = add_boxes(new_grid(2500, 77, 0), &seed, 255);
        const judge_grid results[2] = {copy_of(bytes), copy_of(bytes)};
        for (size_t i = 0; i < 2; i++) {
            const thin_grid_desc grid = {results[i].cells + 76 * 2500, format, width, 77,
                                         .row_stride = -2500};
            CHECK(thin_grid(&grid, &(thin_options){.workers = {crew_run, &c, 4 * i}}) == THIN_OK);
        }
        CHECK(same_cells(results[0], results[1]) && !same_cells(results[0], bytes) && c.runs > 4);
        free_samples();
    }
}

typedef struct watcher {
    crew crew;
    long calls, cancel_at;
    size_t removed, total;
} watcher;

static int watch(void *context, size_t removed, size_t total) {
    watcher *w = context;
    CHECK(!w->crew.running && removed >= w->removed && total >= w->total);
    w->removed = removed;
    w->total = total;
    return ++w->calls == w->cancel_at;
}

static void progress_counts_and_cancels_between_the_runs(void) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        uint64_t seed = 7;
        const judge_grid grid = large_sample(dimension, &seed), cells = copy_of(grid);
        const thin_grid_desc desc = describe((thin_grid_desc){0}, cells);
        watcher w = {.crew.order = SHUFFLED};
        const thin_options options = {
            .progress = watch, .progress_context = &w, .workers = {crew_run, &w.crew, 3}};
        const long left = count_cells(thinned(grid, options)), calls = w.calls;
        CHECK((long)w.total == count_cells(grid) && (long)(w.total - w.removed) == left);
        CHECK(calls > 5 && w.crew.runs > 5);
        for (long cancel_at = calls; cancel_at; cancel_at = cancel_at * 2 / 3) {
            w = (watcher){.cancel_at = cancel_at};
            CHECK(thin_grid(&desc, &options) == THIN_CANCELLED && same_cells(cells, grid));
        }
        free_samples();
    }
}

/* Returns how often the workers were called. */
static long runs_in_steps(judge_grid grid, judge_grid expected, uint32_t most_budget) {
    crew c = {SHUFFLED, 0, 1, 0};
    const judge_grid cells = copy_of(grid);
    const thin_grid_desc desc = describe((thin_grid_desc){0}, cells);
    thin_job *job = NULL;
    CHECK(thin_grid_begin(&desc, &(thin_options){.workers = {crew_run, &c, 4}}, &job) == THIN_OK);
    while (thin_step(job, random_below(&c.seed, most_budget)) == THIN_PENDING)
        continue;
    CHECK(thin_end(job) == THIN_OK && same_cells(cells, expected));
    return c.runs;
}

static void only_a_step_that_can_afford_the_grid_uses_them(void) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        uint64_t seed = 7;
        const judge_grid grid = large_sample(dimension, &seed);
        const judge_grid expected = thinned(grid, (thin_options){0});
        const uint32_t units = (uint32_t)judge_size(grid) / 64;
        CHECK(runs_in_steps(grid, expected, units) == 0);
        CHECK(runs_in_steps(grid, expected, 4 * units) > 0);
        free_samples();
    }
}

static void the_short_entries_use_them_in_an_exact_workspace(void) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        uint64_t seed = 3;
        crew c = {BACKWARDS, 0, seed, 0};
        const judge_grid grid = large_sample(dimension, &seed), cells = copy_of(grid);
        const thin_grid_desc desc = describe((thin_grid_desc){0}, cells);
        thin_options options = {.workers = {crew_run, &c, 4}};
        size_t size = 0;
        options.workspace_query = &size;
        CHECK(thin_grid(&desc, &options) == THIN_OK && !c.runs);
        options.workspace_query = NULL;
        options.workspace = memset(pool_take(size), 255, size);
        options.workspace_size = size;
        CHECK((desc.depth
                   ? thin_voxels(cells.cells, desc.width, desc.height, desc.depth, &options)
                   : thin_pixels(cells.cells, desc.width, desc.height, &options)) == THIN_OK);
        CHECK(c.runs && same_cells(cells, thinned(grid, (thin_options){0})));
        free_samples();
    }
}

static void small_work_and_one_worker_stay_on_the_calling_thread(void) {
    crew c = {0};
    thin_fault fault;
    unsigned char pixel = 1;
    thinned(solid_grid(60, 60, 0), (thin_options){.workers = {crew_run, &c, 8}});
    thinned(solid_grid(400, 400, 0), (thin_options){.workers = {crew_run, &c, 1}});
    CHECK(c.runs == 0);
    const thin_options no_function = {.fault = &fault, .workers.count = 2};
    CHECK(thin_pixels(&pixel, 1, 1, &no_function) == THIN_ERROR_ARGUMENT &&
          strstr(fault.reason, "workers"));
    free_samples();
}

int main(void) {
    RUN(any_count_and_order_give_the_cells_of_one_thread);
    RUN(every_format_is_packed_and_unpacked_alike);
    RUN(progress_counts_and_cancels_between_the_runs);
    RUN(only_a_step_that_can_afford_the_grid_uses_them);
    RUN(the_short_entries_use_them_in_an_exact_workspace);
    RUN(small_work_and_one_worker_stay_on_the_calling_thread);
    return check_status();
}

/* Workers for the benchmark: real threads, and one thread that plays several. */
#define _POSIX_C_SOURCE 200809L
#include "examples/thread_pool.h"

#include <time.h>

typedef thin_status grid_entry(const thin_grid_desc *, const thin_options *);
typedef void task_function(void *work, size_t i);

enum { PLAYED = 8 };

static int thin_with(grid_entry *entry, void *cells, const size_t size[3], thin_workers workers) {
    const thin_grid_desc grid = {
        .cells = cells, .width = size[0], .height = size[1], .depth = size[2]};
    const thin_options options = {.workers = workers};
    return entry(&grid, &options) != THIN_OK;
}

/* Returns the number of failures. Making and joining the threads is part of it. */
int thin_on_threads(grid_entry *entry, void *cells, const size_t size[3], int threads) {
    thread_pool pool;
    const int failures = thin_with(entry, cells, size, thread_pool_open(&pool, (size_t)threads));
    thread_pool_close(&pool);
    return failures;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

typedef struct played {
    double outside; /* seconds outside all tasks */
    double longest; /* over all runs, the seconds of each one's busiest worker */
} played;

/* Gives each task to the worker that would be free first. */
static void run_played(void *context, task_function *task, void *work, size_t count) {
    played *times = context;
    double busy[PLAYED] = {0}, longest = 0;
    for (size_t i = 0; i < count; i++) {
        double *first = busy;
        for (int worker = 1; worker < PLAYED; worker++)
            first = busy[worker] < *first ? busy + worker : first;
        const double start = now();
        task(work, i);
        const double seconds = now() - start;
        times->outside -= seconds;
        *first += seconds;
        longest = *first > longest ? *first : longest;
    }
    times->longest += longest;
}

/* Thins as for eight workers, but on this thread alone. Returns the number of failures. */
int thin_as_if_on_eight(grid_entry *entry, void *cells, const size_t size[3], played *times) {
    *times = (played){-now(), 0};
    const int failures = thin_with(entry, cells, size, (thin_workers){run_played, times, PLAYED});
    times->outside += now();
    return failures;
}

/* Thinning a grid on several cores. */
#include "tool.h"

#ifdef HAVE_THREADS
#include "../thread_pool.h"

#include <unistd.h>

/* Below this many cells, thinning is over before more cores would be noticed. */
#define LARGE_GRID 4000000

static size_t count_cores(void) {
#ifdef _SC_NPROCESSORS_ONLN
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (size_t)cores : 1;
#else
    return 1;
#endif
}

thin_status thin_on_threads(const thin_grid_desc *cells, thin_options options, size_t threads) {
    const size_t count = cells->width * cells->height * (cells->depth ? cells->depth : 1);
    thread_pool pool;
    if (!threads)
        threads = count >= LARGE_GRID ? count_cores() : 1;
    options.workers = thread_pool_open(&pool, threads);
    const thin_status status = thin_grid(cells, &options);
    thread_pool_close(&pool);
    return status;
}

#else

thin_status thin_on_threads(const thin_grid_desc *cells, thin_options options, size_t threads) {
    if (threads > 1)
        note("this build has no threads, so --threads is ignored");
    return thin_grid(cells, &options);
}

#endif

/* The threads behind the keyword `threads`. Tasks are too short to pass through Python. */
#include "thread_pool.h"

/* Returns 0 if there is no memory. */
int thin_py_open_workers(thin_workers *workers, size_t count) {
    thread_pool *pool = malloc(sizeof *pool);
    if (pool)
        *workers = thread_pool_open(pool, count);
    return pool != NULL;
}

void thin_py_close_workers(const thin_workers *workers) {
    thread_pool_close(workers->context);
    free(workers->context);
}

/* The threads behind the keyword `threads`. Tasks are too short to pass through Python. */
#include "library.h"

#ifdef _WIN32

/* Windows has a pool of its own, and no POSIX threads. */
#include <windows.h>

typedef struct batch {
    void (*task)(void *work, size_t i);
    void *work;
    size_t count;
    volatile LONG begun;
} batch;

static void take_tasks(batch *tasks) {
    for (size_t i; (i = (size_t)InterlockedIncrement(&tasks->begun) - 1) < tasks->count;)
        tasks->task(tasks->work, i);
}

static void CALLBACK help(PTP_CALLBACK_INSTANCE instance, void *context, PTP_WORK helpers) {
    (void)instance;
    (void)helpers;
    take_tasks(context);
}

/* The calling thread takes tasks too, so it needs no helper. Those that have not begun by the time
   that it has taken the last are called off. */
static void run(void *context, void (*task)(void *work, size_t i), void *work, size_t count) {
    const thin_workers *const workers = context;
    batch tasks = {task, work, count, 0};
    TP_WORK *const helpers = CreateThreadpoolWork(help, &tasks, NULL);
    for (size_t i = 1; helpers && i < workers->count && i < count; i++)
        SubmitThreadpoolWork(helpers);
    take_tasks(&tasks);
    if (helpers) {
        WaitForThreadpoolWorkCallbacks(helpers, TRUE);
        CloseThreadpoolWork(helpers);
    }
}

THIN_API int thin_py_open_workers(thin_workers *workers, size_t count) {
    *workers = (thin_workers){run, workers, count};
    return 1;
}

THIN_API void thin_py_close_workers(const thin_workers *workers) {
    (void)workers;
}

#else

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

#endif

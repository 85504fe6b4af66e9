/* Workers that run their tasks in a chosen order: in turn, or with REAL_THREADS at once. */
#ifndef CREW_H
#define CREW_H

#include "check.h"

typedef void task_function(void *work, size_t i);

enum { FORWARDS, BACKWARDS, SHUFFLED, MOST_TASKS = 1000 };

typedef struct crew {
    int order, running;
    uint64_t seed;
    long runs;
} crew;

#ifdef REAL_THREADS
#include <pthread.h>

enum { THREADS = 4 };

typedef struct share {
    task_function *task;
    void *work;
    const size_t *tasks;
    size_t first, count;
} share;

static inline void *run_share(void *argument) {
    const share *own = argument;
    for (size_t i = own->first; i < own->count; i += THREADS)
        own->task(own->work, own->tasks[i]);
    return NULL;
}

static inline void run_tasks(task_function *task, void *work, const size_t *tasks, size_t count) {
    pthread_t threads[THREADS];
    share shares[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        shares[i] = (share){task, work, tasks, i, count};
        CHECK(pthread_create(threads + i, NULL, run_share, shares + i) == 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}
#else
static inline void run_tasks(task_function *task, void *work, const size_t *tasks, size_t count) {
    for (size_t i = 0; i < count; i++)
        task(work, tasks[i]);
}
#endif

static inline void crew_run(void *context, task_function *task, void *work, size_t count) {
    crew *c = context;
    size_t tasks[MOST_TASKS];
    if (!CHECK(count > 1 && count <= MOST_TASKS && !c->running))
        return;
    for (size_t i = 0; i < count; i++) {
        const size_t other = c->order == SHUFFLED ? random_below(&c->seed, (uint32_t)i + 1) : i;
        tasks[i] = other < i ? tasks[other] : 0;
        tasks[other] = c->order == BACKWARDS ? count - 1 - i : i;
    }
    c->runs++;
    c->running = 1;
    run_tasks(task, work, tasks, count);
    c->running = 0;
}

#endif

/* A small pool of POSIX threads, for thin_options.workers. The tool, the Python module and the
   benchmark use it. If you have a job system, use that.

       thread_pool threads;
       options.workers = thread_pool_open(&threads, 4);
       thin_grid(&grid, &options);
       thread_pool_close(&threads);

   The calling thread takes tasks like any other, and waits only for those that have begun. So a
   thread that could not be made, or gets no core on a busy machine, holds nothing up. The threads
   are made at the first run, and work that is too small to share makes none. */
#ifndef THREAD_POOL_H
#define THREAD_POOL_H

#include "thin.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct thread_pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    unsigned changes; /* counts the runs that have begun and ended, and the closing */
    pthread_t *threads;
    size_t wanted, made; /* threads beside the caller's */
    int closing;

    void (*task)(void *work, size_t i);
    void *work;
    size_t count, begun, ended; /* tasks of the run in hand */
} thread_pool;

/* The next run often comes within microseconds, and waking a thread takes longer than that. So a
   thread that has nothing to do looks this many times for a change before it sleeps. */
enum { THREAD_POOL_LOOKS = 200000 };

/* This and the next two are called with the lock held. */
static inline void thread_pool_announce(thread_pool *p) {
#ifdef __ATOMIC_RELAXED
    __atomic_store_n(&p->changes, p->changes + 1, __ATOMIC_RELAXED);
#else
    p->changes++;
#endif
    pthread_cond_broadcast(&p->changed);
}

static inline void thread_pool_wait(thread_pool *p) {
    const unsigned seen = p->changes;
#ifdef __ATOMIC_RELAXED
    pthread_mutex_unlock(&p->lock);
    for (long look = 0; look < THREAD_POOL_LOOKS; look++)
        if (__atomic_load_n(&p->changes, __ATOMIC_RELAXED) != seen &&
            !pthread_mutex_trylock(&p->lock))
            return;
    pthread_mutex_lock(&p->lock);
#endif
    while (p->changes == seen)
        pthread_cond_wait(&p->changed, &p->lock);
}

static inline void thread_pool_take_tasks(thread_pool *p) {
    while (p->begun < p->count) {
        const size_t i = p->begun++;
        pthread_mutex_unlock(&p->lock);
        p->task(p->work, i);
        for (int tries = 0; pthread_mutex_trylock(&p->lock); tries++)
            if (tries == 100) {
                pthread_mutex_lock(&p->lock);
                break;
            }
        if (++p->ended == p->count)
            thread_pool_announce(p);
    }
}

static inline void *thread_pool_serve(void *context) {
    thread_pool *p = (thread_pool *)context;
    pthread_mutex_lock(&p->lock);
    for (thread_pool_take_tasks(p); !p->closing; thread_pool_take_tasks(p))
        thread_pool_wait(p);
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

static inline void thread_pool_run(void *context, void (*task)(void *work, size_t i), void *work,
                                   size_t count) {
    thread_pool *p = (thread_pool *)context;
    if (!p->threads) {
        const size_t most = p->wanted < count ? p->wanted : count;
        p->threads = (pthread_t *)calloc(most + 1, sizeof *p->threads);
        while (p->threads && p->made < most &&
               !pthread_create(p->threads + p->made, NULL, thread_pool_serve, p))
            p->made++;
    }
    pthread_mutex_lock(&p->lock);
    p->task = task;
    p->work = work;
    p->count = count;
    p->begun = p->ended = 0;
    thread_pool_announce(p);
    thread_pool_take_tasks(p);
    while (p->ended < count)
        thread_pool_wait(p);
    pthread_mutex_unlock(&p->lock);
}

/* `count` includes the calling thread. If the pool cannot be set up, there are no workers. */
static inline thin_workers thread_pool_open(thread_pool *p, size_t count) {
    const thread_pool empty = {0};
    thin_workers workers = {thread_pool_run, p, 0};
    *p = empty;
    if (count < 2 || pthread_mutex_init(&p->lock, NULL))
        return workers;
    if (pthread_cond_init(&p->changed, NULL)) {
        pthread_mutex_destroy(&p->lock);
        return workers;
    }
    p->wanted = count - 1;
    workers.count = count;
    return workers;
}

static inline void thread_pool_close(thread_pool *p) {
    if (!p->wanted)
        return;
    pthread_mutex_lock(&p->lock);
    p->closing = 1;
    thread_pool_announce(p);
    pthread_mutex_unlock(&p->lock);
    for (size_t i = 0; i < p->made; i++)
        pthread_join(p->threads[i], NULL);
    free(p->threads);
    pthread_cond_destroy(&p->changed);
    pthread_mutex_destroy(&p->lock);
}

#endif

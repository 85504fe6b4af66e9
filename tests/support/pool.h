/* Zeroed test memory that is freed all at once. Each array is a block of its exact size, so that
   AddressSanitizer sees any access beyond it. */
#ifndef POOL_H
#define POOL_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TAKE(type, count) ((type *)pool_take((count) * sizeof(type)))
#define COPY(type, items, count) ((type *)pool_copy(items, (count) * sizeof(type)))

static void **pool_blocks;
static size_t pool_count, pool_room;

static inline void *pool_need(void *block) {
    if (!block) {
        puts("FAIL the test ran out of memory");
        abort();
    }
    return block;
}

static inline void *pool_take(size_t size) {
    if (pool_count == pool_room) {
        pool_room = 2 * pool_room + 64;
        pool_blocks = (void **)pool_need(realloc(pool_blocks, pool_room * sizeof(void *)));
    }
    return pool_blocks[pool_count++] = pool_need(calloc(size ? size : 1, 1));
}

static inline void *pool_copy(const void *items, size_t size) {
    return memcpy(pool_take(size), items, size);
}

/* Frees all but the first `count` blocks. */
static inline void pool_shrink(size_t count) {
    while (pool_count > count)
        free(pool_blocks[--pool_count]);
}

#endif

/* Messages, memory and files. None of these returns after a failure: the tool says why and ends. */
#ifndef BASE_H
#define BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define PRINTS(first) __attribute__((format(printf, first, (first) + 1)))
#define ENDS __attribute__((noreturn))
#else
#define PRINTS(first)
#define ENDS
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Sets the file that messages begin with, or NULL, and returns the one before. */
const char *blame(const char *name);
ENDS PRINTS(1) void fail(const char *format, ...);       /* exit status 1 */
ENDS PRINTS(1) void fail_usage(const char *format, ...); /* exit status 2 */
PRINTS(1) void note(const char *format, ...);
void silence_notes(void);

void *allocate(size_t count, size_t size); /* zeroed */
void *resize(void *block, size_t count, size_t size);
void release(void *block);

/* Makes room for one more item in an array of `count` that has only ever grown this way, and that
   will never have more than `limit`. */
static inline void *grow_up_to(void *block, size_t count, size_t size, size_t limit) {
    const size_t doubled = count ? 2 * count : 1;
    return count & (count - 1) ? block : resize(block, doubled < limit ? doubled : limit, size);
}

static inline void *grow(void *block, size_t count, size_t size) {
    return grow_up_to(block, count, size, SIZE_MAX);
}

typedef struct bytes {
    char *data;
    size_t size;
} bytes;

/* All of a regular file that another file refers to. */
bytes load_data_file(const char *path);

/* For each item, the number of the first one with the same bytes. `size` is a multiple of 4. */
uint32_t *find_first_alike(const void *items, size_t count, size_t size);

/* Items that are united into sets. number_sets ends that: each item then holds its set's number,
   in the order of their first items. It returns how many there are. */
size_t *make_singletons(size_t count);
void unite(size_t *sets, size_t a, size_t b);
size_t number_sets(size_t *sets, size_t count);

static inline uint64_t scramble(uint64_t value) {
    value = (value + 1) * UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ value >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return value ^ value >> 29;
}

#endif

/* The make rules put this before every copy of the library that a test or a fuzzer runs. It turns
   the assertions on. With GAPS_BETWEEN_ARRAYS, under AddressSanitizer, it also leaves a poisoned
   gap after each array of the library's block: see [CORE: MEMORY] in thin.h. */
#ifndef SAFETY_NET_H
#define SAFETY_NET_H

#undef NDEBUG
#include <assert.h>

#define THIN_ASSERT assert

#ifdef GAPS_BETWEEN_ARRAYS
#include <sanitizer/asan_interface.h>
#include <stddef.h>

/* In bytes: a multiple of the arrays' alignment, and more than an item of any of them. */
enum { GAP_BYTES = 128 };

/* A fuzzer clears this for some inputs, to try the arrays that lie over one another too. */
__attribute__((weak)) int arrays_lie_apart = 1;

#define THIN__GAP (arrays_lie_apart ? (size_t)GAP_BYTES : 0)
#define THIN__FENCE fence_array
#define THIN__FILL_ARRAYS fill_arrays

static inline void fence_array(const void *start, size_t size, size_t gap) {
    if (start && arrays_lie_apart) {
        __asan_poison_memory_region((const char *)start + size, gap);
        __asan_unpoison_memory_region(start, size);
    }
}

/* The sanitizer would check a call of memset, and `volatile` keeps the loop from becoming one. */
__attribute__((no_sanitize("address", "undefined", "coverage"))) static inline void
fill_arrays(void *start, unsigned char value, size_t size) {
    for (volatile unsigned char *byte = (unsigned char *)start; size; size--)
        *byte++ = value;
}
#endif

#endif

/* Objects of any size that tempt a method to take more than linear time or memory. */
#ifndef PATTERNS_H
#define PATTERNS_H

#include "check.h"
#include <stdlib.h>

/* A cell of a square, whose `depth` is 1, or of a cube. */
typedef struct spot {
    long x, y, z, side, depth;
} spot;

/* Whether the cell is object. */
typedef int pattern(spot at);

typedef struct named_pattern {
    const char *name;
    pattern *is_object;
} named_pattern;

#define NAMED(pattern) \
    { #pattern, pattern }

static inline int checkers(spot at) {
    return (at.x + at.y + at.z + at.side) % 2 == 0;
}

static inline uint32_t scramble(spot at) {
    uint64_t seed =
        (uint64_t)(at.x + at.side * (at.y + at.side * at.z)) * UINT64_C(0x9e3779b97f4a7c15);
    seed ^= seed >> 29;
    return random_below(&seed, 100);
}

static inline int noise(spot at) {
    return scramble(at) < 45;
}

static inline int dense_noise(spot at) {
    return scramble(at) < 92;
}

/* One stroke, three cells wide, that winds to the middle: square rings, each of which is opened at
   its top left corner and led on to the next. In a cube it is a rolled sheet. */
static inline int spiral(spot at) {
    const long x = at.x / 3, y = at.y / 3, last = at.side / 3 - 1;
    const long across = x < last - x ? x : last - x, down = y < last - y ? y : last - y;
    const long ring = across < down ? across : down;
    return ring >= 0 && (ring % 2 == 0) != (x == ring && y == ring + 1);
}

/* A disc or a ball, as large as fits. */
static inline int blob(spot at) {
    const long x = 2 * at.x + 1 - at.side, y = 2 * at.y + 1 - at.side, z = 2 * at.z + 1 - at.depth;
    return x * x + y * y + z * z < at.side * at.side;
}

#endif

/* What fingerprint.c needs of ridges.c and minutiae.c. */
#ifndef STEPS_H
#define STEPS_H

#include "fingerprint.h"

/* Directions are in thin_bitmap_node's unit. These are 64 times their cosine and sine, to the
   nearest 32nd of a turn. */
enum { TURN = 256, UNIT = 64 };

static inline int cosine(unsigned direction) {
    static const short half_turn[16] = {64, 63,  59,  53,  45,  36,  24,  12,
                                        0,  -12, -24, -36, -45, -53, -59, -63};
    const unsigned step = (direction + 4) / 8 % 32;
    return step < 16 ? half_turn[step] : -half_turn[step - 16];
}

static inline int sine(unsigned direction) {
    return cosine(direction + 3 * TURN / 4);
}

/* Reads the print and sets a bit for each pixel of a ridge. */
void find_ridges(const fingerprint *print, sensor *read_row);

/* Whether a node of the print's skeleton is a true minutia. `nodes` holds at least those within
   MOST_GAP. */
enum { MOST_GAP = 16 };

int is_minutia(const fingerprint *print, const thin_bitmap_node *nodes, size_t count,
               const thin_bitmap_node *node);

#endif

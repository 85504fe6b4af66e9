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

/* The threshold looks REACH pixels each way, so it keeps that many rows and columns round a pixel.
 */
enum { REACH = 7, KEPT_ROWS = 2 * REACH + 2, KEPT_WIDTH = WIDTH + 2 * REACH };

typedef struct ridge_memory {
    unsigned char rows[KEPT_ROWS][KEPT_WIDTH];
    uint16_t columns[KEPT_WIDTH]; /* the sums of the columns of the mean's square */
    int32_t flow[STRIDE + 2][2];  /* for each 8 columns, and one more at either side */
} ridge_memory;

/* Reads the print and sets a bit for each pixel of a ridge. */
void find_ridges(sensor *read_row, ridge_memory *memory, unsigned char *bits);

/* Whether a node of a skeleton is a true minutia. `nodes` holds at least those within MOST_GAP. */
enum { MOST_GAP = 16 };

int is_minutia(const unsigned char *skeleton, const thin_bitmap_node *nodes, size_t count,
               const thin_bitmap_node *node);

#endif

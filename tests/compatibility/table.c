/* Prints what the library decides with the cell table TABLE, whose header the compiler is told to
   include: for each of many contacts with anchored neighbours, whether the cell stays. */
#include "thin.h"

#include <stdio.h>

enum { NEIGHBORS = 4, TRIALS = 4000 };

/* Cell 0 is the one in question. Cell i shares `shared[i - 1]` with it, and touches no other. */
static size_t list_neighbors(void *context, size_t cell, thin_neighbor *list) {
    const uint32_t *const shared = context;
    if (cell > 0) {
        list[0] = (thin_neighbor){0, shared[cell - 1]};
        return 1;
    }
    for (size_t i = 0; i < NEIGHBORS; i++)
        list[i] = (thin_neighbor){i + 1, shared[i]};
    return NEIGHBORS;
}

int main(void) {
    const unsigned char anchors[1 + NEIGHBORS] = {0, 1, 1, 1, 1};
    const thin_options options = {
        .skeleton = THIN_KERNEL, .connectivity = THIN_TOUCHING, .anchors = anchors};
    uint32_t state = 1;
    size_t stayed = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        unsigned char keep[1 + NEIGHBORS] = {1, 1, 1, 1, 1};
        uint32_t shared[NEIGHBORS];
        for (size_t i = 0; i < NEIGHBORS; i++) {
            state = state * 1664525u + 1013904223u;
            shared[i] = TABLE.closures[(state >> 16) % TABLE.element_count];
        }
        const thin_complex_desc cells = {.table = &TABLE,
                                         .cell_count = sizeof keep,
                                         .keep = keep,
                                         .neighbors = list_neighbors,
                                         .context = shared,
                                         .max_neighbors = NEIGHBORS};
        if (thin_complex(&cells, &options) != THIN_OK)
            return 1;
        putchar('0' + keep[0]);
        stayed += keep[0];
    }
    return stayed == 0 || stayed == TRIALS;
}

/* The two sides of a threshold: their cells, and which of them is the object. */
#include "grids.h"

#include <string.h>

/* Whichever the rule, the bytes that pass it are one range, which is tested with a subtraction.
   Compilers vectorize that over a block of fixed size, as they do no look-up in a table. */
static void mask_bytes(const unsigned char *values, size_t count, rule r, unsigned char *mask) {
    unsigned low = 0, end = 256;
    while (low < end && !passes(r, low))
        low++;
    while (low < end && !passes(r, end - 1))
        end--;
    if (low == end) {
        memset(mask, 0, count);
        return;
    }
    const unsigned char span = (unsigned char)(end - 1 - low);
    size_t i = 0;
    for (unsigned char block[BLOCK]; count - i >= BLOCK; i += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++)
            block[k] = (unsigned char)(values[i + k] - low) <= span;
        memcpy(mask + i, block, BLOCK);
    }
    for (; i < count; i++)
        mask[i] = passes(r, values[i]);
}

unsigned char *make_mask(const grid *g, rule r, bool in_place) {
    unsigned char *const mask =
        in_place && g->type == TYPE_UINT8 ? g->samples : allocate(g->count, 1);
    if (g->type == TYPE_UINT8)
        mask_bytes(g->samples, g->count, r, mask);
    else
        for (size_t i = 0; i < g->count; i++)
            mask[i] = passes(r, sample_at(g->samples, g->type, i));
    return mask;
}

double share_of_border(const grid *g, rule r) {
    size_t passed = 0, total = 0;
    for (size_t cell = 0; cell < g->count; cell = next_on_border(g, cell), total++)
        passed += passes(r, sample_at(g->samples, g->type, cell));
    return (double)passed / (double)total;
}

/* In a volume the object is light, and often fills much of the border, as in a sample of rock. */
polarity choose_side(const grid *g, double threshold, foreground side) {
    const rule light = {false, false, threshold};
    if (side)
        return (polarity){side == FOREGROUND_DARK, false};
    if (!is_plane(g))
        return (polarity){share_of_border(g, light) >= WHOLE_BORDER, false};
    const plane mask = {make_mask(g, light, false), g->size[0], g->size[1], g->size[0]};
    const size_t count = count_nonzero(mask.tones, TYPE_UINT8, g->count);
    const polarity ink = count % g->count ? find_polarity(mask, 0) : (polarity){count > 0, false};
    release(mask.tones);
    return ink;
}

/* The two sides of a threshold: their cells, and which of them is the object. */
#include "grids.h"

#include <math.h>
#include <string.h>

/* The bytes that pass are those above a limit, or the others. Compilers vectorize that test over a
   block of fixed size, as they do no look-up in a table. Returns how many cells it has done. */
static size_t mask_bytes(const unsigned char *values, size_t count, rule r, unsigned char *mask) {
    if (!r.by_zero && r.threshold < 0)
        return 0;
    const unsigned char limit = r.by_zero ? 0 : (unsigned char)fmin(r.threshold, UINT8_MAX);
    size_t i = 0;
    for (unsigned char block[BLOCK]; count - i >= BLOCK; i += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++)
            block[k] = (values[i + k] > limit) != r.dark;
        memcpy(mask + i, block, BLOCK);
    }
    return i;
}

unsigned char *make_mask(const grid *g, rule r, bool in_place) {
    unsigned char *const mask =
        in_place && g->type == TYPE_UINT8 ? g->samples : allocate(g->count, 1);
    size_t i = g->type == TYPE_UINT8 ? mask_bytes(g->samples, g->count, r, mask) : 0;
    for (; i < g->count; i++)
        mask[i] = passes(r, sample_at(g->samples, g->type, i));
    return mask;
}

double share_of_border(const grid *g, rule r, bool with_ends) {
    const size_t width = g->size[0], height = g->size[1], depth = g->size[2];
    size_t passed = 0, total = 0;
    for (size_t z = 0, row = 0; z < depth; z++)
        for (size_t y = 0; y < height; y++, row += width) {
            const bool end = with_ends && depth > 1 && (z == 0 || z + 1 == depth);
            const bool whole = end || y == 0 || y + 1 == height || width == 1;
            for (size_t x = 0; x < width; x += whole ? 1 : width - 1, total++)
                passed += passes(r, sample_at(g->samples, g->type, row + x));
        }
    return (double)passed / (double)total;
}

/* The side that holds less of the border, as in every release. */
polarity side_of_skeleton(const grid *g, double threshold, foreground side) {
    const bool light_border = share_of_border(g, (rule){false, false, threshold}, true) >= 0.5;
    return (polarity){side ? side == FOREGROUND_DARK : light_border, false};
}

/* In a volume the object is light, and often fills much of the border, as in a sample of rock. */
polarity choose_side(const grid *g, double threshold, foreground side) {
    const rule light = {false, false, threshold};
    if (side)
        return (polarity){side == FOREGROUND_DARK, false};
    if (!is_plane(g))
        return (polarity){share_of_border(g, light, true) >= WHOLE_BORDER, false};
    const plane mask = {make_mask(g, light, false), g->size[0], g->size[1], g->size[0]};
    const size_t count = count_nonzero(mask.tones, TYPE_UINT8, g->count);
    const polarity ink =
        count % g->count ? find_polarity(mask, 0, DARK_IN_MASK) : (polarity){count > 0, false};
    release(mask.tones);
    return ink;
}

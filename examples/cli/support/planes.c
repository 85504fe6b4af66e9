/* Filters on planes. Each takes a few vector operations a pixel, whatever its size. */
#include "planes.h"

#include <stdlib.h>
#include <string.h>

plane make_plane(size_t width, size_t height) {
    return (plane){allocate(height, width), width, height, width};
}

static unsigned char lighter(unsigned char a, unsigned char b) {
    return a > b ? a : b;
}

static unsigned char darker(unsigned char a, unsigned char b) {
    return a < b ? a : b;
}

/* Each tone becomes the extreme of itself and those at three offsets after it. */
static void merge(unsigned char *row, size_t count, const size_t offsets[3], extreme which) {
    const unsigned char *const a = row + offsets[0], *const b = row + offsets[1],
                               *const c = row + offsets[2];
    unsigned char block[BLOCK];
    size_t i = 0;
    for (; which == LIGHTEST && count - i >= BLOCK; i += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++)
            block[k] = lighter(lighter(row[i + k], a[i + k]), lighter(b[i + k], c[i + k]));
        memcpy(row + i, block, BLOCK);
    }
    for (; which == DARKEST && count - i >= BLOCK; i += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++)
            block[k] = darker(darker(row[i + k], a[i + k]), darker(b[i + k], c[i + k]));
        memcpy(row + i, block, BLOCK);
    }
    for (; i < count; i++)
        row[i] = which == LIGHTEST ? lighter(lighter(row[i], a[i]), lighter(b[i], c[i]))
                                   : darker(darker(row[i], a[i]), darker(b[i], c[i]));
}

/* Each pixel becomes the extreme of the square that begins at it, so the plane gets smaller. Four
   squares that overlap or meet make one of up to twice the side. */
static void spread(plane *p, size_t side, extreme which) {
    /* Each step follows the one before it down the rows, while those are in the cache. */
    for (size_t y = 0; y < p->height; y++)
        for (size_t span = 1, step; span < side; span += step) {
            step = span < side - span ? span : side - span;
            const size_t lost = span + step - 1;
            const size_t offsets[3] = {step, step * p->stride, step * p->stride + step};
            if (y >= lost)
                merge(row_of(*p, y - lost), p->width - lost, offsets, which);
        }
    p->width -= side - 1;
    p->height -= side - 1;
}

static void merge_row(unsigned char *restrict columns, const unsigned char *restrict row,
                      size_t count, unsigned char flip) {
    size_t i = 0;
    for (; count - i >= BLOCK; i += BLOCK)
        for (size_t k = 0; k < BLOCK; k++)
            columns[i + k] = lighter(columns[i + k], row[i + k] ^ flip);
    for (; i < count; i++)
        columns[i] = lighter(columns[i], row[i] ^ flip);
}

/* The picture, or its negative if `flip` is 255, on black. */
static plane add_margin(plane p, size_t margin, unsigned char flip) {
    const plane wider = make_plane(p.width + 2 * margin, p.height + 2 * margin);
    for (size_t y = 0; y < p.height; y++)
        merge_row(row_of(wider, y + margin) + margin, row_of(p, y), p.width, flip);
    return wider;
}

plane extreme_around(plane p, size_t reach, extreme which) {
    const unsigned char flip = which == LIGHTEST ? 0 : UINT8_MAX;
    plane result = add_margin(p, reach, flip);
    spread(&result, 2 * reach + 1, LIGHTEST);
    for (size_t i = 0; flip && i < result.height * result.stride; i++)
        result.tones[i] ^= flip;
    return result;
}

plane range_around(plane p, size_t reach) {
    const plane range = extreme_around(p, reach, LIGHTEST), low = extreme_around(p, reach, DARKEST);
    for (size_t i = 0; i < range.height * range.stride; i++)
        range.tones[i] = (unsigned char)(range.tones[i] - low.tones[i]);
    release(low.tones);
    return range;
}

/* The margin is black, so that a slope that falls towards the border is not levelled there. */
plane close_plane(plane p, size_t side, bool negative) {
    plane result = add_margin(p, side - 1, negative ? UINT8_MAX : 0);
    spread(&result, side, LIGHTEST);
    spread(&result, side, DARKEST);
    return result;
}

/* The darkest is the lightest of the negative. */
plane extreme_of_tiles(plane p, size_t side, extreme which) {
    const unsigned char flip = which == LIGHTEST ? 0 : UINT8_MAX;
    const plane tiles = make_plane((p.width + side - 1) / side, (p.height + side - 1) / side);
    unsigned char *const columns = allocate(tiles.width, side);
    for (size_t top = 0; top < p.height; top += side) {
        memset(columns, 0, p.width);
        for (size_t y = top; y < top + side && y < p.height; y++)
            merge_row(columns, row_of(p, y), p.width, flip);
        for (size_t x = 0; x < tiles.width; x++) {
            unsigned char tone = 0;
            for (size_t k = 0; k < side; k++)
                tone = lighter(tone, columns[x * side + k]);
            row_of(tiles, top / side)[x] = tone ^ flip;
        }
    }
    release(columns);
    return tiles;
}

static int bend(const unsigned char *tones) {
    return tones[0] - 2 * tones[1] + tones[2];
}

/* The second difference down a column of the second differences along the rows is 0 on a slope and
   small on a smooth stroke. Noise gives it 6 times its own deviation, and half of all normal values
   lie within 0.6745 deviations, so the median tells the noise and ignores the strokes. */
double measure_noise(plane p) {
    enum { MOST_ROWS = 64 }; /* enough for a median */
    const double median_per_deviation = 6 * 0.6745;
    size_t counts[UINT8_MAX + 1] = {0};
    for (size_t y = 0; y + 2 < p.height; y += 1 + p.height / MOST_ROWS)
        for (size_t x = 0; x + 2 < p.width; x++) {
            const unsigned char *const top = row_of(p, y) + x;
            const int size = abs(bend(top) - 2 * bend(top + p.stride) + bend(top + 2 * p.stride));
            counts[size < UINT8_MAX ? size : UINT8_MAX]++;
        }
    return tone_at_share(counts, 0.5) / median_per_deviation;
}

int tone_at_share(const size_t counts[UINT8_MAX + 1], double share) {
    size_t total = 0;
    int tone = 0;
    for (size_t i = 0; i <= UINT8_MAX; i++)
        total += counts[i];
    for (size_t below = counts[0]; (double)below < share * (double)total; below += counts[tone])
        tone++;
    return tone;
}

void add_tones(uint32_t *restrict sums, const unsigned char *restrict row, size_t count) {
    size_t i = 0;
    for (; count - i >= BLOCK; i += BLOCK)
        for (size_t k = 0; k < BLOCK; k++)
            sums[i + k] += row[i + k];
    for (; i < count; i++)
        sums[i] += row[i];
}

/* Filters on planes. Each takes a few vector operations a pixel, whatever its size. */
#include "planes.h"

#include <stdlib.h>
#include <string.h>

plane make_plane(size_t width, size_t height) {
    return (plane){allocate(height, width), width, height, width};
}

static unsigned char pick(unsigned char a, unsigned char b, extreme which) {
    return (a > b) == (which == LIGHTEST) ? a : b;
}

/* Each tone of `row` becomes the extreme of itself and that of `other`, which may be a later part
   of the same row. */
static void merge(unsigned char *row, const unsigned char *other, size_t count, extreme which) {
    size_t i = 0;
    for (unsigned char block[BLOCK]; count - i >= BLOCK; i += BLOCK) {
        if (which == LIGHTEST)
            for (size_t k = 0; k < BLOCK; k++)
                block[k] = row[i + k] > other[i + k] ? row[i + k] : other[i + k];
        else
            for (size_t k = 0; k < BLOCK; k++)
                block[k] = row[i + k] < other[i + k] ? row[i + k] : other[i + k];
        memcpy(row + i, block, BLOCK);
    }
    for (; i < count; i++)
        row[i] = pick(row[i], other[i], which);
}

/* Each pixel becomes the extreme of the square that begins at it, so the plane gets smaller. Two
   spans that overlap or meet make one of up to twice the length. */
static void spread(plane *p, size_t side, extreme which) {
    for (size_t span = 1, step; span < side; span += step) {
        step = span < side - span ? span : side - span;
        for (size_t y = 0; y < p->height; y++) {
            merge(row_of(*p, y), row_of(*p, y) + step, p->width - step, which);
            if (y >= step)
                merge(row_of(*p, y - step), row_of(*p, y), p->width - step, which);
        }
        p->width -= step;
        p->height -= step;
    }
}

static plane add_margin(plane p, size_t margin, unsigned char tone, bool negative) {
    const plane wider = make_plane(p.width + 2 * margin, p.height + 2 * margin);
    if (tone)
        memset(wider.tones, tone, wider.width * wider.height);
    for (size_t y = 0; y < p.height; y++) {
        unsigned char *const row =
            memcpy(row_of(wider, y + margin) + margin, row_of(p, y), p.width);
        for (size_t x = 0; negative && x < p.width; x++)
            row[x] = (unsigned char)~row[x];
    }
    return wider;
}

plane extreme_around(plane p, size_t reach, extreme which) {
    plane result = add_margin(p, reach, which == LIGHTEST ? 0 : UINT8_MAX, false);
    spread(&result, 2 * reach + 1, which);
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
    plane result = add_margin(p, side - 1, 0, negative);
    spread(&result, side, LIGHTEST);
    spread(&result, side, DARKEST);
    return result;
}

plane extreme_of_tiles(plane p, size_t side, extreme which) {
    const plane tiles = make_plane((p.width + side - 1) / side, (p.height + side - 1) / side);
    unsigned char *const columns = allocate(p.width, 1);
    for (size_t top = 0; top < p.height; top += side) {
        memcpy(columns, row_of(p, top), p.width);
        for (size_t y = top + 1; y < top + side && y < p.height; y++)
            merge(columns, row_of(p, y), p.width, which);
        for (size_t span = 1, step; span < side && span < p.width; span += step) {
            step = span < side - span ? span : side - span;
            merge(columns, columns + step, p.width - step, which);
        }
        for (size_t x = 0; x < tiles.width; x++)
            row_of(tiles, top / side)[x] = columns[x * side];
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

/* A picture as a byte per pixel, and the filters that its light and its ink are measured with.

   tone    a grey from 0 for black to 255 for white, whatever the file's range
   tile    a square of pixels; those at the right and the bottom may be cut short */
#ifndef PLANES_H
#define PLANES_H

#include "base.h"

typedef struct plane {
    unsigned char *tones;
    size_t width, height, stride;
} plane;

typedef enum extreme { DARKEST, LIGHTEST } extreme;

/* Loops over this many tones at a time are vectorized by compilers even at -O2. */
enum { BLOCK = 16 };

static inline unsigned char *row_of(plane p, size_t y) {
    return p.tones + y * p.stride;
}

static inline size_t shorter_side(plane p) {
    return p.width < p.height ? p.width : p.height;
}

/* Each of these returns a new plane. */

plane make_plane(size_t width, size_t height);
/* The extreme of each tile. */
plane extreme_of_tiles(plane p, size_t side, extreme which);
/* The extreme within `reach` of each pixel, along both axes. */
plane extreme_around(plane p, size_t reach, extreme which);
/* The lightest less the darkest, within that reach. */
plane range_around(plane p, size_t reach);
/* The closing of the picture, or of its `negative`: the lightest tone in each square of that side,
   and then for each pixel the darkest of the squares that hold it. This wipes out all that is dark
   and narrower than the square, and leaves slopes and the edges of wider things where they were. */
plane close_plane(plane p, size_t side, bool negative);

/* The standard deviation of the noise, in tones. */
double measure_noise(plane p);
/* Standard deviations from the lightest to the darkest of some thousand pixels of noise. */
#define NOISE_SPAN 8.0

/* The tone that this share of those counted does not exceed. */
int tone_at_share(const size_t counts[UINT8_MAX + 1], double share);
void add_tones(uint32_t *restrict sums, const unsigned char *restrict row, size_t count);

#endif

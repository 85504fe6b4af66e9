/* Whether a picture's ink is dark or light. There is one rule: ink is darker, or lighter, than what
   surrounds its outlines.

   Each place where the tone changes compares itself with the mean of a large square round it. Ink
   is the lesser part of such a square, so the mean lies nearer to the paper. A slope of the light
   leaves the mean as it is, and the two sides of a long straight edge, such as that of a shadow or
   of a page, cancel. Beyond the border the picture goes on in the median tone of a broad margin, so
   a frame or a card's ruling is just one more stroke. */
#include "grids.h"

#include <math.h>

#define SKETCH_SIDE 200.0      /* pixels: a larger picture is averaged down to about this square */
#define MARGIN_SHARE (1.0 / 6) /* of the shorter side: twice what a scanner's black edge takes */
#define LEAST_CHANGE 0.2       /* of the range of tones: less is no outline */
#define MOST_NOISE 0.5         /* of that range: a greater change is an outline in any noise */

/* The square reaches this share of the shorter side round a plain shape, whose outline is nearly
   straight from close by. It shrinks once outlines take more than PLAIN_SHARE of the picture, so
   that text is compared with its page, and not with the table that the page lies on. */
#define WIDEST_REACH (1.0 / 3)
#define PLAIN_SHARE 0.1
#define LEAST_REACH 4.0 /* pixels of the sketch: past a stroke and its outlines */

/* Votes are shares of the local contrast. A lone stroke gets 0.4, a page of text 0.04, and ridges
   anything from -0.04 on, by their width. So a picture that is all outlines gets the usual side for
   its kind, by this lead. It falls as the cube of the outlines' share, to 0.02 for dense text. */
#define USUAL_LEAD 0.16
#define CLEAR_VOTE 0.02

/* The mean of each tile, stretched over all tones. `noise` is scaled to match. */
static plane make_sketch(plane p, double *noise) {
    const double shrink = sqrt((double)p.width * (double)p.height) / SKETCH_SIDE;
    const size_t side = (size_t)fmax(1, fmin(shrink, (double)shorter_side(p) / (4 * LEAST_REACH)));
    const plane sketch = make_plane(p.width / side, p.height / side);
    uint32_t *const sums = allocate(sketch.width * sketch.height, sizeof *sums);
    uint32_t *const columns = allocate(p.width, sizeof *columns), lowest = UINT32_MAX, highest = 0;
    for (size_t y = 0; y < sketch.height * side; y++) {
        add_tones(columns, row_of(p, y), p.width);
        for (size_t i = 0; (y + 1) % side == 0 && i < sketch.width; i++) {
            uint32_t *const sum = &sums[y / side * sketch.width + i];
            for (size_t x = i * side; x < (i + 1) * side; columns[x++] = 0)
                *sum += columns[x];
            lowest = *sum < lowest ? *sum : lowest;
            highest = *sum > highest ? *sum : highest;
        }
    }
    const double gain = UINT8_MAX / fmax(1, highest - lowest);
    for (size_t i = 0; i < sketch.width * sketch.height; i++)
        sketch.tones[i] = (unsigned char)(gain * (sums[i] - lowest) + 0.5);
    *noise *= gain * (double)side;
    release(sums);
    release(columns);
    return sketch;
}

/* Which quarter of the plane a pixel lies in, or beyond. */
static size_t quarter_of(plane p, size_t x, size_t y, size_t padding) {
    return (x >= padding + p.width / 2) + 2u * (y >= padding + p.height / 2);
}

/* The sums of the tones above and left of each corner of a pixel, with `padding` pixels beyond each
   side. Each quarter has its own tone there, which follows a slope of the light. */
static double *sum_tones(plane p, size_t padding) {
    const size_t depth = (size_t)fmax(1, MARGIN_SHARE * (double)shorter_side(p));
    const size_t width = p.width + 2 * padding, height = p.height + 2 * padding;
    size_t counts[4][UINT8_MAX + 1] = {{0}};
    for (size_t y = 0; y < p.height; y++)
        for (size_t x = 0; x < p.width; x++)
            counts[quarter_of(p, x, y, 0)][row_of(p, y)[x]] +=
                x < depth || y < depth || x + depth >= p.width || y + depth >= p.height;
    int outside[4];
    for (size_t k = 0; k < 4; k++)
        outside[k] = tone_at_share(counts[k], 0.5);
    double *const sums = allocate((width + 1) * (height + 1), sizeof *sums);
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++) {
            const bool inside = x - padding < p.width && y - padding < p.height;
            double *const above = sums + y * (width + 1) + x, *const below = above + width + 1;
            below[1] = below[0] + above[1] - above[0] +
                       (inside ? row_of(p, y - padding)[x - padding]
                               : outside[quarter_of(p, x, y, padding)]);
        }
    return sums;
}

/* The places of a sketch that have a vote. */
typedef struct outlines {
    plane sketch;
    plane changes;   /* across each pixel */
    plane contrasts; /* of the outline nearby, so that a pencil counts as much as a black frame */
    double least;    /* the contrast of an outline */
    double total;    /* of the weights */
} outlines;

/* 1 on an outline, and 0 on a plain. */
static double weight_at(const outlines *o, size_t x, size_t y) {
    const double contrast = row_of(o->contrasts, y)[x];
    return contrast > o->least ? row_of(o->changes, y)[x] / contrast : 0;
}

/* By how much the outlines are darker than the squares of that reach round them. */
static double count_votes(const outlines *o, size_t reach) {
    const size_t side = 2 * reach + 1, stride = o->sketch.width + side;
    double *const sums = sum_tones(o->sketch, reach), votes = 0;
    for (size_t y = 0; y < o->sketch.height; y++)
        for (size_t x = 0; x < o->sketch.width; x++) {
            const double weight = weight_at(o, x, y);
            if (weight == 0)
                continue;
            const double *const top = sums + y * stride + x, *const end = top + side * stride;
            const double mean = (end[side] - end[0] - top[side] + top[0]) / (double)(side * side);
            const double vote = (mean - row_of(o->sketch, y)[x]) / row_of(o->contrasts, y)[x];
            votes += weight * (vote > 1 ? 1 : vote < -1 ? -1 : vote);
        }
    release(sums);
    return votes / fmax(1, o->total);
}

polarity find_polarity(plane p, double noise, double dark_above) {
    enum { OUTLINE_REACH = 1, CONTRAST_REACH = 3 }; /* pixels: the second spans a soft edge */
    const plane sketch = make_sketch(p, &noise);
    outlines o = {sketch, range_around(sketch, OUTLINE_REACH), range_around(sketch, CONTRAST_REACH),
                  fmin(fmax(LEAST_CHANGE * UINT8_MAX, NOISE_SPAN * noise), MOST_NOISE * UINT8_MAX),
                  0};
    double sum = 0;
    for (size_t y = 0; y < sketch.height; y++)
        for (size_t x = 0; x < sketch.width; x++) {
            o.total += weight_at(&o, x, y);
            sum += row_of(sketch, y)[x];
        }
    /* A shape's outlines take more of a small picture, although it is no less plain. */
    const double area = (double)(sketch.width * sketch.height);
    const double share = o.total / fmax(area, sqrt(area) * SKETCH_SIDE);
    const double shrink = share > PLAIN_SHARE ? pow(PLAIN_SHARE / share, 2) : 1;
    const double widest = WIDEST_REACH * (double)shorter_side(sketch);
    const double usual = sum / area > dark_above * UINT8_MAX ? 1 : -1;
    /* The card round a print shows only from afar, and the usual side has the benefit of the
       doubt. */
    const double votes =
        usual * fmax(usual * count_votes(&o, (size_t)fmax(LEAST_REACH, widest * shrink)),
                     usual * count_votes(&o, (size_t)fmax(LEAST_REACH, widest)));
    const bool dark = votes + usual * USUAL_LEAD * pow(o.total / area, 3) >= 0;
    /* Fine detail that says the opposite may be writing on a sheet, or cracks in a plate. */
    const double detail = count_votes(&o, (size_t)LEAST_REACH), sign = dark ? 1 : -1;
    release(sketch.tones);
    release(o.changes.tones);
    release(o.contrasts.tones);
    return (polarity){dark, sign * votes < CLEAR_VOTE || sign * detail < -CLEAR_VOTE};
}

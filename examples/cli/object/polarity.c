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

/* Verdicts are shares of the local contrast. Ridges and valleys of equal width give 0, a page of
   text 0.04 or more, and a lone stroke 0.4. A picture that is all outlines is then a print, whose
   ink is dark, so it starts with a lead. */
#define LEAD_OF_DARK 0.025
#define DOUBTFUL_VERDICT 0.02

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

static int median_of_margin(plane p) {
    const size_t depth = (size_t)fmax(1, MARGIN_SHARE * (double)shorter_side(p));
    size_t counts[UINT8_MAX + 1] = {0};
    for (size_t y = 0; y < p.height; y++)
        for (size_t x = 0; x < p.width; x++)
            counts[row_of(p, y)[x]] +=
                x < depth || y < depth || x + depth >= p.width || y + depth >= p.height;
    return tone_at_share(counts, 0.5);
}

/* What the places of a sketch say. The arrays have an item for each pixel. */
typedef struct ballot {
    plane sketch;
    double *weights;   /* 1 on an outline, 0 on a plain */
    double *contrasts; /* of the outline nearby, so that a pencil counts as much as a black frame */
    double total;      /* of the weights */
    int outside;       /* the tone beyond the border */
    double *sums;      /* of the tones less `outside`, above and left of each corner of a pixel */
} ballot;

static ballot open_ballot(plane sketch, double noise) {
    enum { OUTLINE_REACH = 1, CONTRAST_REACH = 3 }; /* pixels: the second spans a soft edge */
    const size_t width = sketch.width, count = width * sketch.height;
    ballot b = {.sketch = sketch,
                .weights = allocate(count, sizeof *b.weights),
                .contrasts = allocate(count, sizeof *b.contrasts),
                .outside = median_of_margin(sketch),
                .sums = allocate((width + 1) * (sketch.height + 1), sizeof *b.sums)};
    const double least =
        fmin(fmax(LEAST_CHANGE * UINT8_MAX, NOISE_SPAN * noise), MOST_NOISE * UINT8_MAX);
    const plane changes = range_around(sketch, OUTLINE_REACH);
    const plane contrasts = range_around(sketch, CONTRAST_REACH);
    for (size_t y = 0, i = 0; y < sketch.height; y++)
        for (size_t x = 0; x < width; x++, i++) {
            b.contrasts[i] = row_of(contrasts, y)[x];
            b.weights[i] = b.contrasts[i] > least ? row_of(changes, y)[x] / b.contrasts[i] : 0;
            b.total += b.weights[i];
            double *const above = b.sums + y * (width + 1) + x, *const below = above + width + 1;
            below[1] = below[0] + above[1] - above[0] + sketch.tones[i] - b.outside;
        }
    release(changes.tones);
    release(contrasts.tones);
    return b;
}

/* By how much the outlines are darker than the squares of that reach round them. */
static double count_votes(const ballot *b, size_t reach) {
    const size_t width = b->sketch.width, height = b->sketch.height;
    const double area = (double)((2 * reach + 1) * (2 * reach + 1));
    double votes = 0;
    for (size_t y = 0, i = 0; y < height; y++) {
        const double *const top = b->sums + (y > reach ? y - reach : 0) * (width + 1);
        const double *const end =
            b->sums + (y + reach < height ? y + reach + 1 : height) * (width + 1);
        for (size_t x = 0; x < width; x++, i++) {
            if (b->weights[i] == 0)
                continue;
            const size_t left = x > reach ? x - reach : 0;
            const size_t right = x + reach < width ? x + reach + 1 : width;
            const double mean =
                b->outside + (end[right] - end[left] - top[right] + top[left]) / area;
            const double vote = (mean - b->sketch.tones[i]) / b->contrasts[i];
            votes += b->weights[i] * (vote > 1 ? 1 : vote < -1 ? -1 : vote);
        }
    }
    return votes / b->total;
}

polarity find_polarity(plane p, double noise) {
    const plane sketch = make_sketch(p, &noise);
    const ballot b = open_ballot(sketch, noise);
    polarity found = {.dark = b.outside > UINT8_MAX / 2, .doubtful = true};
    if (b.total > 0) {
        const double share = b.total / (double)(sketch.width * sketch.height);
        const double reach =
            WIDEST_REACH * (double)shorter_side(sketch) * pow(fmin(1, PLAIN_SHARE / share), 2);
        const double verdict = count_votes(&b, (size_t)fmax(LEAST_REACH, reach));
        /* Fine detail that says the opposite may be writing on a sheet, or cracks in a plate. */
        const double detail = count_votes(&b, (size_t)LEAST_REACH);
        found.dark = verdict + LEAD_OF_DARK * share > 0;
        found.doubtful = fabs(verdict + LEAD_OF_DARK * share) < DOUBTFUL_VERDICT ||
                         (found.dark ? -detail : detail) > DOUBTFUL_VERDICT;
    }
    release(b.weights);
    release(b.contrasts);
    release(b.sums);
    release(sketch.tones);
    return found;
}

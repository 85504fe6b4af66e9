/* How much of each cell the object covers, as the grey values tell it. --refine places the outline
   between two cells where this passes a half. */
#include "grids.h"

#include <math.h>

/* The coverage rises from 0 to 255 over this many mean steps across the outline, on either side of
   it, unless the values end sooner. Few cells beside the outline then saturate, and a signed
   distance, whose values go on rising, keeps its precision where that counts. */
#define RAMP_STEPS 2.0

/* The values from `middle - reach` to `middle + reach` are covered in part. */
typedef struct ramp {
    double middle, reach;
} ramp;

/* All thresholds between the two values next to `threshold` give the same object. The ramp's middle
   is halfway between those, or in a picture as near as that gap allows to halfway between full ink
   and clean paper, which is where a pixel is half covered. */
static ramp find_ramp(const grid *g, double threshold) {
    double below = -HUGE_VAL, above = HUGE_VAL, sums[2] = {0, 0}, counts[2] = {0, 0};
    double steps = 0, crossings = 0, before = NAN, lowest = HUGE_VAL, highest = -HUGE_VAL;
    for (size_t cell = 0; cell < g->count; cell++) {
        const double value = sample_at(g->samples, g->type, cell);
        if (!isfinite(value))
            continue;
        const bool light = value > threshold;
        below = !light && value > below ? value : below;
        above = light && value < above ? value : above;
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
        sums[light] += value;
        counts[light]++;
        if (!isnan(before) && light != (before > threshold)) {
            steps += fabs(value - before);
            crossings++;
        }
        before = value;
    }
    if (crossings == 0)
        return (ramp){threshold, 0};
    const double middle =
        g->white ? fmax(below, fmin((lowest + highest) / 2, above)) : below / 2 + above / 2;
    const double farther_mean = fmax(middle - sums[0] / counts[0], sums[1] / counts[1] - middle);
    return (ramp){middle, fmin(farther_mean, RAMP_STEPS * steps / crossings)};
}

unsigned char *measure_coverage(const grid *g, rule r) {
    const ramp edge = find_ramp(g, r.threshold);
    if (!(edge.reach > 0 && isfinite(edge.reach)))
        return NULL;
    unsigned char *const coverage = allocate(g->count, 1);
    for (size_t cell = 0; cell < g->count; cell++) {
        const double value = sample_at(g->samples, g->type, cell);
        /* The object has 128 to 255, and the background 127 to 0. fmin takes 127 for a NaN. */
        const int depth = (int)fmin(127, 128 * fabs(value - edge.middle) / edge.reach);
        coverage[cell] = (unsigned char)(passes(r, value) ? 128 + depth : 127 - depth);
    }
    return coverage;
}

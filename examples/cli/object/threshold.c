/* One threshold for a grid, from its histogram, and how far to trust it. */
#include "grids.h"

#include <math.h>

enum { LEAST_OUTLIERS = 8 }; /* fewer cells are a fault of the sensor, and no object */

/* Equal steps from the lowest finite value to the highest: one value a bin for most images. */
typedef struct histogram {
    size_t bins;
    size_t *counts;
    double *highest; /* in each bin */
    size_t *steps;   /* each bin's place among the equal steps, once the empty ones are dropped */
} histogram;

/* Neighbours are often equal, and a count that has just changed is slow to read. So they take turns
   among several counts. */
static void count_bytes(const grid *g, const histogram *h) {
    enum { TURNS = 4 };
    const uint8_t *const values = g->samples;
    size_t counts[TURNS][UINT8_MAX + 1] = {{0}}, i = 0;
    for (; g->count - i >= TURNS; i += TURNS) {
        counts[0][values[i]]++;
        counts[1][values[i + 1]]++;
        counts[2][values[i + 2]]++;
        counts[3][values[i + 3]]++;
    }
    for (; i < g->count; i++)
        counts[0][values[i]]++;
    for (size_t bin = 0; bin <= UINT8_MAX; bin++) {
        h->counts[bin] = counts[0][bin] + counts[1][bin] + counts[2][bin] + counts[3][bin];
        h->highest[bin] = (double)bin;
    }
}

static void count_values(const grid *g, const histogram *h) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (size_t i = 0; i < g->count; i++) {
        const double value = sample_at(g->samples, g->type, i);
        low = isfinite(value) && value < low ? value : low;
        high = isfinite(value) && value > high ? value : high;
    }
    const double half_range = high / 2 - low / 2; /* the whole may overflow */
    for (size_t i = 0; i < g->count; i++) {
        const double value = sample_at(g->samples, g->type, i);
        if (!isfinite(value))
            continue;
        const double place = half_range > 0 ? (value / 2 - low / 2) / half_range : 0;
        const size_t bin = (size_t)(place * (double)(h->bins - 1) + 0.5);
        if (!h->counts[bin]++ || value > h->highest[bin])
            h->highest[bin] = value;
    }
}

static void drop_empty_bins(histogram *h) {
    size_t kept = 0;
    for (size_t bin = 0; bin < h->bins; bin++)
        if (h->counts[bin]) {
            h->steps = grow(h->steps, kept, sizeof *h->steps);
            h->steps[kept] = bin;
            h->highest[kept] = h->highest[bin];
            h->counts[kept++] = h->counts[bin];
        }
    h->bins = kept;
}

static histogram make_histogram(const grid *g) {
    const size_t bins = g->type == TYPE_UINT8 ? 256 : 65536;
    histogram h = {bins, allocate(bins, sizeof *h.counts), allocate(bins, sizeof *h.highest), NULL};
    if (g->type == TYPE_UINT8)
        count_bytes(g, &h);
    else
        count_values(g, &h);
    drop_empty_bins(&h);
    return h;
}

/* Otsu, "A threshold selection method from gray-level histograms", 1979: the split with the most
   variance between its two sides. Returns the highest value of the lower side. */
static double otsu_threshold(const histogram *h) {
    double total = 0, sum = 0, lower = 0, lower_sum = 0, best = -1, threshold = 0;
    for (size_t bin = 0; bin < h->bins; bin++) {
        total += (double)h->counts[bin];
        sum += (double)h->counts[bin] * (double)h->steps[bin];
    }
    for (size_t bin = 0; bin < h->bins; bin++) {
        if (!h->counts[bin])
            continue;
        lower += (double)h->counts[bin];
        lower_sum += (double)h->counts[bin] * (double)h->steps[bin];
        const double upper = total - lower;
        const double gap = upper > 0 ? lower_sum / lower - (sum - lower_sum) / upper : 0;
        if (lower * upper * gap * gap > best) {
            best = lower * upper * gap * gap;
            threshold = h->highest[bin];
        }
    }
    return threshold;
}

/* The values above `low` and up to `high`. */
typedef struct group {
    double low, high;
    double count, mean, variance;
} group;

static bool holds(const group *p, const histogram *h, size_t bin) {
    return h->counts[bin] && h->highest[bin] > p->low && h->highest[bin] <= p->high;
}

/* West's running mean and variance, which lose no digits where the values are large and close. */
static group measure_group(const histogram *h, double low, double high) {
    group p = {.low = low, .high = high};
    for (size_t bin = 0; bin < h->bins; bin++)
        if (holds(&p, h, bin)) {
            const double weight = (double)h->counts[bin], step = h->highest[bin] - p.mean;
            p.count += weight;
            p.mean += step * weight / p.count;
            p.variance += weight * step * (h->highest[bin] - p.mean);
        }
    p.variance /= fmax(1, p.count);
    return p;
}

/* The value that this share of a group does not exceed. */
static double quantile(const histogram *h, const group *p, double share) {
    double below = 0;
    for (size_t bin = 0; bin < h->bins; bin++)
        if (holds(p, h, bin) && (below += (double)h->counts[bin]) >= share * p->count)
            return h->highest[bin];
    return 0;
}

static split split_at(const histogram *h, double threshold) {
    const group all = measure_group(h, -HUGE_VAL, HUGE_VAL);
    const group dark = measure_group(h, -HUGE_VAL, threshold);
    const group light = measure_group(h, threshold, HUGE_VAL);
    const double gap = dark.count > 0 && light.count > 0 ? light.mean - dark.mean : 0;
    const double spread = sqrt((dark.variance + light.variance) / 2);
    return (split){.threshold = threshold,
                   .middle = dark.mean + gap / 2,
                   .fewer = fmin(dark.count, light.count),
                   .noise = sqrt(dark.count > light.count ? dark.variance : light.variance),
                   .gap = gap,
                   .separation = spread > 0 ? gap / spread
                                 : gap > 0  ? HUGE_VAL
                                            : 0,
                   .lowest = quantile(h, &all, 0),
                   .median = quantile(h, &all, 0.5),
                   .highest = quantile(h, &all, 1),
                   .deviation = sqrt(all.variance)};
}

/* Otsu's method favours halves of equal size. If the object is a thousandth of the cells, halving
   the noise explains more variance than finding it does. The sign of that is a threshold within the
   noise while some cells lie far outside it, where noise would put one in a billion. The threshold
   then goes halfway to those. */
static split avoid_noise(const histogram *h, split s) {
    const double tail = 0.16; /* of normal values lie a deviation or more above their median */
    const double within = 2.5, clear = 4.5, far = 6; /* deviations: 1 in 100, 10^5 and 10^9 go on */
    const group all = measure_group(h, -HUGE_VAL, HUGE_VAL);
    const double noise =
        fmax(quantile(h, &all, 1 - tail) - s.median, s.median - quantile(h, &all, tail));
    const group below = measure_group(h, -HUGE_VAL, s.median - far * noise);
    const group above = measure_group(h, s.median + far * noise, HUGE_VAL);
    const group *const outliers = below.count > above.count ? &below : &above;
    if (s.separation >= 2 * CLEAR_SEPARATION || !(fabs(s.threshold - s.median) < within * noise) ||
        outliers->count < LEAST_OUTLIERS)
        return s;
    const double offset = quantile(h, outliers, 0.5) - s.median;
    const double wanted = s.median + copysign(fmax(fabs(offset) / 2, clear * noise), offset);
    const group dark = measure_group(h, -HUGE_VAL, wanted);
    s = split_at(h, quantile(h, &dark, 1));
    s.stands_out = true;
    return s;
}

static void keep_only(const histogram *h, double low, double high) {
    const group kept = {.low = low, .high = high};
    for (size_t bin = 0; bin < h->bins; bin++)
        h->counts[bin] = holds(&kept, h, bin) ? h->counts[bin] : 0;
}

/* A hot pixel may lie so far out that parting it from all else explains the most variance. */
static split avoid_hot_cells(const histogram *h, split s) {
    if (s.fewer >= LEAST_OUTLIERS || measure_group(h, -HUGE_VAL, HUGE_VAL).count < LEAST_CELLS)
        return s;
    const bool above = s.median <= s.threshold;
    keep_only(h, above ? -HUGE_VAL : s.threshold, above ? s.threshold : HUGE_VAL);
    const split rest = avoid_noise(h, split_at(h, otsu_threshold(h)));
    return is_clear(&rest) && rest.noise > 0 ? rest : s;
}

static split find_split(const grid *g, double low, bool noise_proof) {
    const histogram h = make_histogram(g);
    keep_only(&h, low, HUGE_VAL);
    const split otsu = split_at(&h, otsu_threshold(&h));
    const split s = noise_proof ? avoid_hot_cells(&h, avoid_noise(&h, otsu)) : otsu;
    release(h.counts);
    release(h.highest);
    release(h.steps);
    return s;
}

split otsu_split(const grid *g) {
    return find_split(g, -HUGE_VAL, false);
}

split noise_proof_split(const grid *g) {
    return find_split(g, -HUGE_VAL, true);
}

split split_above(const grid *g, double low) {
    return find_split(g, low, true);
}

/* The standard deviation that the steps between neighbours in a row suggest. It is that of the
   values if they are pure noise, and less if they show anything. */
static double roughness(const grid *g) {
    enum { MOST_CELLS = 1 << 18 }; /* of a larger grid, rows are skipped */
    double sum = 0, count = 0;
    for (size_t first = 0; first < g->count; first += g->size[0] * (1 + g->count / MOST_CELLS))
        for (size_t i = first + 1; i < first + g->size[0]; i++) {
            const double step =
                sample_at(g->samples, g->type, i) - sample_at(g->samples, g->type, i - 1);
            sum += isfinite(step) ? step * step : 0;
            count += isfinite(step) != 0;
        }
    return sqrt(sum / fmax(1, 2 * count));
}

/* A scanner or JPEG smooths the noise, so a picture is also blank if its two sides hardly differ.
   JPEG may even flatten most of it, and the rest then stands out. */
bool is_blank(const grid *g, const split *s) {
    const double faint = 1.0 / 16, unseen = 1.0 / 64; /* of the paper: if unclear, and if clear */
    const double dim = 64; /* tones: a darker picture has as much noise as one of this tone */
    const double all_noise = 1.1; /* the deviation over the roughness, which is 1 but for chance */
    const bool unclear = s->separation < CLEAR_SEPARATION, tones = g->white == UINT8_MAX;
    if (g->count < LEAST_CELLS)
        return false;
    if (s->stands_out)
        return tones && s->gap < faint * s->median;
    const double paper = tones && unclear ? fmax(s->median, dim) : s->median;
    if (g->white && s->gap < (unclear ? faint : unseen) * paper)
        return true;
    return unclear && s->deviation < all_noise * roughness(g);
}

/* Smooth fractions of both signs that form no two groups. */
bool is_signed_distance(const grid *g, const split *s) {
    const double most_separation = 5; /* a little more than uniform values have */
    const double smooth = 0.25;       /* the roughness over the deviation */
    return g->type >= TYPE_FLOAT && s->lowest < 0 && s->highest > 0 &&
           s->separation < most_separation && roughness(g) < smooth * s->deviation;
}

/* One threshold for a grid, from its histogram, and how far to trust it. */
#include "grids.h"

#include <math.h>

enum { LEAST_OUTLIERS = 8 }; /* fewer cells are a fault of the sensor, and no object */

/* One of equal steps from the lowest finite value to the highest: one value, for most images. */
typedef struct bin {
    double step, highest, count;
} bin;

/* Some consecutive bins, none of them empty. */
typedef struct group {
    const bin *first, *end;
    double count, mean, variance;
} group;

/* Neighbours are often equal, and a count that has just changed is slow to read. So they take turns
   among several counts. */
static void count_bytes(const grid *g, bin *bins) {
    enum { TURNS = 4 };
    const uint8_t *next = g->samples, *const end = next + g->count;
    size_t counts[TURNS][UINT8_MAX + 1] = {{0}};
    for (; end - next >= TURNS; next += TURNS) {
        counts[0][next[0]]++;
        counts[1][next[1]]++;
        counts[2][next[2]]++;
        counts[3][next[3]]++;
    }
    while (next < end)
        counts[0][*next++]++;
    for (int i = 0; i <= UINT8_MAX; i++)
        bins[i] = (bin){i, i, (double)(counts[0][i] + counts[1][i] + counts[2][i] + counts[3][i])};
}

static void count_values(const grid *g, bin *bins, size_t bin_count) {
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
        bin *const b = &bins[(size_t)(place * (double)(bin_count - 1) + 0.5)];
        b->highest = b->count++ == 0 || value > b->highest ? value : b->highest;
    }
}

/* The part of a group above `low` and up to `high`. West's running mean and variance lose no digits
   where the values are large and close. */
static group part_of(group all, double low, double high) {
    group p = {.first = all.first};
    while (p.first < all.end && p.first->highest <= low)
        p.first++;
    for (p.end = p.first; p.end < all.end && p.end->highest <= high; p.end++) {
        const double step = p.end->highest - p.mean;
        p.count += p.end->count;
        p.mean += step * p.end->count / p.count;
        p.variance += p.end->count * step * (p.end->highest - p.mean);
    }
    p.variance /= fmax(1, p.count);
    return p;
}

/* The value that this share of a group does not exceed. */
static double quantile(group p, double share) {
    double below = 0;
    for (const bin *b = p.first; b < p.end; b++)
        if ((below += b->count) >= share * p.count)
            return b->highest;
    return 0;
}

static split split_at(group all, double threshold) {
    const group dark = part_of(all, -HUGE_VAL, threshold),
                light = part_of(all, threshold, HUGE_VAL);
    const double gap = dark.count > 0 && light.count > 0 ? light.mean - dark.mean : 0;
    return (split){.threshold = threshold,
                   .middle = dark.mean + gap / 2,
                   .fewer = fmin(dark.count, light.count),
                   .noise = sqrt(dark.count > light.count ? dark.variance : light.variance),
                   .gap = gap,
                   .separation = gap > 0 ? gap / sqrt((dark.variance + light.variance) / 2) : 0,
                   .lowest = quantile(all, 0),
                   .median = quantile(all, 0.5),
                   .highest = quantile(all, 1),
                   .deviation = sqrt(all.variance)};
}

/* Otsu, "A threshold selection method from gray-level histograms", 1979: the split with the most
   variance between its two sides. */
static split split_by_otsu(group all) {
    double sum = 0, lower = 0, lower_sum = 0, best = -1, threshold = 0;
    for (const bin *b = all.first; b < all.end; b++)
        sum += b->count * b->step;
    for (const bin *b = all.first; b < all.end; b++) {
        lower += b->count;
        lower_sum += b->count * b->step;
        const double upper = all.count - lower;
        const double gap = upper > 0 ? lower_sum / lower - (sum - lower_sum) / upper : 0;
        if (lower * upper * gap * gap > best) {
            best = lower * upper * gap * gap;
            threshold = b->highest;
        }
    }
    return split_at(all, threshold);
}

/* Otsu's method favours halves of equal size. If the object is a thousandth of the cells, halving
   the noise explains more variance than finding it does. The sign of that is a threshold within the
   noise while some cells lie far outside it. The threshold then goes halfway to those. */
static split avoid_noise(group all, split s) {
    const double tail = 0.16; /* of normal values lie a deviation or more above their median */
    const double within = 2.5, clear = 4.5, far = 6; /* deviations: 1 in 100, 10^5 and 10^9 go on */
    const double noise = fmax(quantile(all, 1 - tail) - s.median, s.median - quantile(all, tail));
    const group below = part_of(all, -HUGE_VAL, s.median - far * noise);
    const group above = part_of(all, s.median + far * noise, HUGE_VAL);
    const group outliers = below.count > above.count ? below : above;
    if (s.separation >= 2 * CLEAR_SEPARATION || !(fabs(s.threshold - s.median) < within * noise) ||
        outliers.count < LEAST_OUTLIERS)
        return s;
    const double offset = quantile(outliers, 0.5) - s.median;
    const double wanted = s.median + copysign(fmax(fabs(offset) / 2, clear * noise), offset);
    s = split_at(all, quantile(part_of(all, -HUGE_VAL, wanted), 1));
    s.stands_out = true;
    return s;
}

/* A hot pixel may lie so far out that parting it from all else explains the most variance. */
static split avoid_hot_cells(group all, split s) {
    if (s.fewer >= LEAST_OUTLIERS || all.count < LEAST_CELLS)
        return s;
    const group cool = s.median <= s.threshold ? part_of(all, -HUGE_VAL, s.threshold)
                                               : part_of(all, s.threshold, HUGE_VAL);
    const split rest = avoid_noise(cool, split_by_otsu(cool));
    return is_clear(&rest) && rest.noise > 0 ? rest : s;
}

split find_split(const grid *g, double low, bool noise_proof) {
    const size_t bin_count = 1 + (size_t)(g->type == TYPE_UINT8 ? UINT8_MAX : UINT16_MAX);
    bin *const bins = allocate(bin_count, sizeof *bins), *end = bins;
    if (g->type == TYPE_UINT8)
        count_bytes(g, bins);
    else
        count_values(g, bins, bin_count);
    for (size_t i = 0; i < bin_count; i++)
        if (bins[i].count > 0)
            *end++ = (bin){(double)i, bins[i].highest, bins[i].count};
    const group all = part_of((group){.first = bins, .end = end}, low, HUGE_VAL);
    const split otsu = split_by_otsu(all);
    const split s = noise_proof ? avoid_hot_cells(all, avoid_noise(all, otsu)) : otsu;
    release(bins);
    return s;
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

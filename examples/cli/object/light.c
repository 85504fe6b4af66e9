/* Makes one threshold enough for a photographed page: undoes uneven light, and darkens bright inks.

   The light is read off the paper. The picture is cut into small tiles, and each is known by its
   median. Light changes little from a tile to the next, and at the edge of ink it jumps. So a walk
   over the tiles can carry the paper's brightness along: a tile close to it is paper and corrects
   it, and any other is ink and hands it on. That finds the paper under ink of any width, where a
   window of fixed size would hollow out the wide strokes. */
#include "grids.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void replace_samples(grid *g, void *samples, sample_type type) {
    release(g->samples);
    g->samples = samples;
    g->type = type;
}

static int boldest_channel(const unsigned char color[3], bool on_light) {
    int boldest = color[0];
    for (int k = 1; k < 3; k++)
        boldest = (color[k] < boldest) == on_light ? color[k] : boldest;
    return boldest;
}

/* Yellow on white is faint as a grey, and black in its blue channel. The channel is used if it
   shows ink that the grey puts on the paper's side, beyond the paper's own tint. */
bool take_boldest_channel(grid *g, const split *s) {
    enum { LEAST_GAIN = 64, LEAST_CELLS = 30 };
    const bool on_light = s->median > g->white / 2.0;
    size_t gains[256] = {0}, paper = 0, below = 0, hidden = 0;
    for (size_t i = 0; i < g->count; i++) {
        const double grey = sample_at(g->samples, g->type, i);
        if ((grey > s->threshold) == on_light) {
            gains[abs((int)(grey * 255 / g->white) - boldest_channel(g->colors[i], on_light))]++;
            paper++;
        }
    }
    size_t tint = 0;
    while (2 * (below += gains[tint]) < paper)
        tint++;
    for (size_t gain = tint + LEAST_GAIN; gain < COUNT_OF(gains); gain++)
        hidden += gains[gain];
    if (hidden < LEAST_CELLS + g->count / 5000)
        return false;
    unsigned char *const channel = allocate(g->count, 1);
    for (size_t i = 0; i < g->count; i++)
        channel[i] = (unsigned char)boldest_channel(g->colors[i], on_light);
    replace_samples(g, channel, TYPE_UINT8);
    g->white = 255;
    return true;
}

enum { TILES_ALONG = 160, LEAST_TILE = 4, LEAST_TILES = 6 };

typedef struct tiling {
    size_t side; /* of a tile, in pixels; what is left over at the right and the bottom has none */
    size_t width, height, count;
    float *medians;
    float *light; /* the paper's brightness at each tile; NaN before the walk gets there */
    bool *is_paper;
} tiling;

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Of 4 x 4 pixels, spread over the tile. */
static float tile_median(const grid *g, const tiling *t, size_t tile) {
    float values[LEAST_TILE * LEAST_TILE];
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const size_t x = tile % t->width * t->side + i % LEAST_TILE * t->side / LEAST_TILE;
        const size_t y = tile / t->width * t->side + i / LEAST_TILE * t->side / LEAST_TILE;
        const double value = sample_at(g->samples, g->type, y * g->size[0] + x);
        values[i] = isfinite(value) ? (float)value : 0;
    }
    qsort(values, COUNT_OF(values), sizeof *values, compare_floats);
    return values[COUNT_OF(values) / 2];
}

/* The four tiles round one; itself where the picture ends. */
static void find_neighbors(const tiling *t, size_t tile, size_t around[4]) {
    around[0] = tile - (tile % t->width > 0);
    around[1] = tile + (tile % t->width + 1 < t->width);
    around[2] = tile < t->width ? tile : tile - t->width;
    around[3] = tile + t->width < t->count ? tile + t->width : tile;
}

/* Takes `seed` for paper, and returns how many tiles then are. Paper goes to the front of the queue
   and ink to the back, so the light is carried across as little ink as can be. */
static size_t walk(const tiling *t, size_t seed, double tolerance) {
    size_t *const queue = allocate(2 * t->count + 1, sizeof *queue);
    size_t front = t->count, back = t->count + 1, paper = 1, around[4];
    for (size_t i = 0; i < t->count; i++)
        t->light[i] = NAN;
    queue[front] = seed;
    t->light[seed] = t->medians[seed];
    t->is_paper[seed] = true;
    while (front < back) {
        const size_t tile = queue[front++];
        find_neighbors(t, tile, around);
        for (int k = 0; k < 4; k++) {
            const size_t next = around[k];
            if (!isnan(t->light[next]))
                continue;
            const bool close = fabsf(t->medians[next] - t->light[tile]) <= tolerance;
            t->is_paper[next] = close;
            t->light[next] = close ? t->medians[next] : t->light[tile];
            queue[close ? --front : back++] = next;
            paper += close;
        }
    }
    release(queue);
    return paper;
}

/* Each tile becomes the mean of its neighbours: all once, against noise, and those under ink often,
   so that the light runs smoothly from one side of a stroke to the other. */
static void smooth_light(const tiling *t) {
    enum { ROUNDS = 60 };
    size_t around[4];
    for (int round = 0; round <= ROUNDS; round++)
        for (size_t tile = 0; tile < t->count; tile++) {
            if (t->is_paper[tile] && round < ROUNDS)
                continue;
            find_neighbors(t, tile, around);
            /* A neighbour with none opposite would bend a slope at the border. */
            for (int k = 0; k < 4 && t->is_paper[tile]; k++)
                around[k] = around[k ^ 1] == tile ? tile : around[k];
            t->light[tile] = (t->light[around[0]] + t->light[around[1]] + t->light[around[2]] +
                              t->light[around[3]]) /
                             4;
        }
}

/* The median change from a tile to the one `step` further on. Ink adds as many rises as falls, so
   this is the slope of the light. */
static double median_slope(const tiling *t, size_t step) {
    const size_t count = t->count - step;
    float *const changes = allocate(count, sizeof *changes);
    for (size_t tile = 0; tile < count; tile++)
        changes[tile] = t->medians[tile + step] - t->medians[tile];
    qsort(changes, count, sizeof *changes, compare_floats);
    const double slope = fabsf(changes[count / 2]);
    release(changes);
    return slope;
}

/* A seed may lie on ink, so several are tried, and the one that finds the most paper counts. */
static void find_light(const grid *g, const tiling *t, double tolerance) {
    size_t best = 0, most = 0;
    for (size_t tile = 0; tile < t->count; tile++)
        t->medians[tile] = tile_median(g, t, tile);
    tolerance += fmax(median_slope(t, 1), median_slope(t, t->width));
    for (size_t i = 0; i < 16; i++) {
        const size_t seed =
            (2 * (i / 4) + 1) * t->height / 8 * t->width + (2 * (i % 4) + 1) * t->width / 8;
        const size_t paper = walk(t, seed, tolerance);
        best = paper > most ? seed : best;
        most = paper > most ? paper : most;
    }
    walk(t, best, tolerance);
    smooth_light(t);
}

/* The first of the two tiles between whose centres a pixel lies, and in `share` how far towards the
   second. Beyond the outer centres the slope goes on. */
static size_t locate(size_t pixel, size_t side, size_t tiles, double *share) {
    const double place = ((double)pixel + 0.5) / (double)side - 0.5;
    const size_t first = place < 0 ? 0 : place >= (double)(tiles - 1) ? tiles - 2 : (size_t)place;
    *share = place - (double)first;
    return first;
}

/* Ink's contrast may grow with the light, as on paper; stay, as under stray light in a microscope;
   or shrink, as in a negative. */
typedef enum response { GROWS, STAYS, SHRINKS, RESPONSE_COUNT } response;

/* The picture as it would be under the light `even`. */
static float *relight(const grid *g, const tiling *t, double even, double white, response ink) {
    float *const values = allocate(g->count, sizeof *values);
    for (size_t y = 0, cell = 0; y < g->size[1]; y++) {
        double down, right;
        const float *const upper = t->light + locate(y, t->side, t->height, &down) * t->width;
        const float *const lower = upper + t->width;
        for (size_t x = 0; x < g->size[0]; x++, cell++) {
            const size_t i = locate(x, t->side, t->width, &right);
            const double light = (1 - down) * (upper[i] + right * (upper[i + 1] - upper[i])) +
                                 down * (lower[i] + right * (lower[i + 1] - lower[i]));
            const double scale = ink == GROWS   ? even / fmax(light, white / 16)
                                 : ink == STAYS ? 1
                                                : (white - even) / fmax(white - light, white / 16);
            set_sample(values, TYPE_FLOAT, cell,
                       even + (sample_at(g->samples, g->type, cell) - light) * scale);
        }
    }
    return values;
}

/* Under the response that parts ink from paper most clearly. */
static grid relight_best(const grid *g, const tiling *t, double even, double white, split *best) {
    grid chosen = {0}, trial = *g;
    trial.type = TYPE_FLOAT;
    for (response ink = GROWS; ink < RESPONSE_COUNT; ink++) {
        trial.samples = relight(g, t, even, white, ink);
        const split s = noise_proof_split(&trial);
        if (chosen.samples && s.separation <= 1.1 * best->separation) {
            release(trial.samples);
            continue;
        }
        release(chosen.samples);
        chosen = trial;
        *best = s;
    }
    return chosen;
}

/* A blurred object passes for light too, and then the relit picture shows nothing clear. So that
   one is taken only if it is clear itself, or if the original is not. */
static lighting relight_if_better(grid *g, const tiling *t, const split *before) {
    double lowest = HUGE_VAL, highest = -HUGE_VAL, sum = 0;
    for (size_t tile = 0; tile < t->count; tile++) {
        lowest = fmin(lowest, t->light[tile]);
        highest = fmax(highest, t->light[tile]);
        sum += t->light[tile];
    }
    if (!(highest - lowest > before->gap / 3))
        return LIGHT_EVEN;
    const double white = g->white && before->highest > g->white / 2.0 ? g->white : before->highest;
    split after;
    const grid relit = relight_best(g, t, sum / (double)t->count, white, &after);
    const bool was_clear = before->separation >= CLEAR_SEPARATION + 0.5;
    /* The tiles miss the light by a little, and that is no ink. */
    const bool blank =
        is_blank(&relit, &after) || after.gap < fmin(after.median, highest - lowest) / 6;
    if (!blank && highest - lowest > after.gap / 2 && after.gap > before->gap / 5 &&
        after.separation > fmin(before->separation, CLEAR_SEPARATION)) {
        replace_samples(g, relit.samples, TYPE_FLOAT);
        return LIGHT_UNEVEN;
    }
    release(relit.samples);
    return blank && !was_clear && lowest > highest / 4 ? LIGHT_ONLY : LIGHT_EVEN;
}

lighting even_out_light(grid *g, const split *s) {
    const size_t longest = g->size[0] > g->size[1] ? g->size[0] : g->size[1];
    tiling t = {.side = longest / TILES_ALONG > LEAST_TILE ? longest / TILES_ALONG : LEAST_TILE};
    t.width = g->size[0] / t.side;
    t.height = g->size[1] / t.side;
    t.count = t.width * t.height;
    if (t.width < LEAST_TILES || t.height < LEAST_TILES || s->lowest < 0 ||
        s->highest > MAX_COORDINATE || s->highest < 1 / MAX_COORDINATE)
        return LIGHT_EVEN;
    t.medians = allocate(t.count, sizeof *t.medians);
    t.light = allocate(t.count, sizeof *t.light);
    t.is_paper = allocate(t.count, sizeof *t.is_paper);
    find_light(g, &t, (s->highest - s->lowest) / 14);
    const lighting light = relight_if_better(g, &t, s);
    release(t.medians);
    release(t.light);
    release(t.is_paper);
    return light;
}

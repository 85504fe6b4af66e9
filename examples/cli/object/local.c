/* The local threshold, for a picture that no one threshold fits: uneven light, a shadow, a pen that
   fades, pale ink beside black, or a print whose valleys are darker than its card.

   It is Bernsen's ("Dynamic thresholding of grey-level images", 1986): halfway between the lightest
   and the darkest tone nearby, where those differ enough to be paper and ink. Bernsen takes both
   from one window. Here the paper is a closing, so that the edge of a shadow is no stroke, and the
   ink is the palest nearby, so that a pale stroke reaches the black one that it crosses.
   The ink is dark in all that follows: light ink is read from the negative. */
#include "grids.h"

#include <math.h>
#include <string.h>

/* The closing's window is this share of the shorter side, within limits in pixels. The least spans
   two ridges of a print; the most bounds the work. Ink that is wider is found by find_ground. */
#define WINDOW_SHARE 0.05
#define LEAST_WINDOW 24.0
#define MOST_WINDOW 64.0
enum { TILES_A_WINDOW = 4, LEAST_WINDOWS = 4, LEAST_TILE = 2 };

/* Contrast is the paper's tone less the ink's. A mark is a tile with enough of it. */
#define LEAST_CONTRAST 16.0 /* tones: less is the grain of paper */
#define LEAST_OF_RANGE 0.1  /* of the picture's range: less is JPEG's ringing */
#define MOST_OF_RANGE 0.5   /* of that range: more is a mark in any noise */
#define PALEST_INK 0.2      /* of the bold ink's contrast: less shows through from the back */
#define SURE_INK 0.35       /* of that contrast: more is ink on any paper */
#define INK_OVER_GRAIN 4.0  /* between those, ink has so many times the contrast of the grain */

/* The measures of a picture, in tiles. */
typedef struct survey {
    size_t side, count;
    plane darkest, lightest;
    double least_contrast; /* of a mark */
    double least_ink;      /* the contrast of a mark that is ink, over its paper's tone */
    double least_depth;    /* of the threshold below the paper, to keep clear of the grain */
} survey;

static survey survey_tiles(const scan *s, bool dark) {
    const double side = (double)shorter_side(s->picture), range = s->lightest - s->darkest;
    const double window = fmin(fmax(WINDOW_SHARE * side, LEAST_WINDOW), MOST_WINDOW);
    const double noise = fmin(NOISE_SPAN * s->noise, MOST_OF_RANGE * range);
    survey t = {
        .side = (size_t)fmax(fmin(window, side / LEAST_WINDOWS) / TILES_A_WINDOW, LEAST_TILE),
        .least_contrast = fmax(LEAST_CONTRAST + noise / 2, fmax(noise, LEAST_OF_RANGE * range))};
    t.darkest = extreme_of_tiles(s->picture, t.side, dark ? DARKEST : LIGHTEST);
    t.lightest = extreme_of_tiles(s->picture, t.side, dark ? LIGHTEST : DARKEST);
    t.count = t.darkest.width * t.darkest.height;
    for (size_t i = 0; !dark && i < t.count; i++) {
        t.darkest.tones[i] ^= UINT8_MAX;
        t.lightest.tones[i] ^= UINT8_MAX;
    }
    return t;
}

static bool is_midway(int tone, int darkest, int lightest) {
    return 4 * tone >= 3 * darkest + lightest && 4 * tone < darkest + 3 * lightest;
}

/* One threshold fits if it lies in the middle half between the ink and the paper at each mark, and
   does not run through the middle of a tile that has no mark. */
static bool is_even(const survey *t, int threshold) {
    enum { FRINGE = 2 };              /* tiles: the fringe of bolder ink is no ink of its own */
    const double most_misfits = 0.02; /* of the marks: dust */
    const plane ink = extreme_around(t->darkest, FRINGE, DARKEST);
    const plane paper = extreme_around(t->lightest, 1, LIGHTEST);
    size_t marks = 0, misfits = 0;
    for (size_t y = 0, i = 0; y < ink.height; y++)
        for (size_t x = 0; x < ink.width; x++, i++) {
            const int darkest = t->darkest.tones[i], lightest = t->lightest.tones[i];
            const bool marked = lightest - darkest > t->least_contrast;
            marks += marked;
            misfits += marked ? !is_midway(threshold, row_of(ink, y)[x], row_of(paper, y)[x])
                              : is_midway(threshold, darkest, lightest);
        }
    release(ink.tones);
    release(paper.tones);
    return (double)misfits <= most_misfits * (double)marks;
}

/* The tiles of the closing that are surely paper. A plain is a region of tiles that no edge
   crosses. It is paper if the threshold calls some of it light, or if it is written on, as a shadow
   is and a wide stroke is not. A shadow comes in from the border. An enclosed plain is more likely
   an object with a few spots, unless it is marked all over, as a print is. */
static unsigned char *find_paper(const survey *t, plane low, plane high, int threshold, int range) {
    const double most_slope = 1.0 / 8; /* of the range, over a tile and the next: more is an edge */
    const double least_absorbed = 1.0 / 4; /* of the paper's tone: ink absorbs more, in any light */
    const double least_writing = 1.5;   /* times the contrast of a mark: less may be grainy ink */
    const double deepest_shadow = 0.25; /* of the range: what is darker is ink, however grainy */
    const double least_written[2] = {0.005, 0.75}; /* of its tiles: at the border, and enclosed */
    const double least_enclosed = 0.05; /* of the picture: less may be a blot of pale ink */
    unsigned char *const paper = allocate(t->count, 1);
    for (size_t i = 0; i < t->count; i++) {
        const size_t right = i + ((i + 1) % low.width != 0);
        const size_t below = i + low.width < t->count ? i + low.width : i;
        const int top = (int)fmax(high.tones[i], fmax(low.tones[right], low.tones[below]));
        const int foot = (int)fmin(low.tones[i], fmin(high.tones[right], high.tones[below]));
        paper[i] = top - foot <= most_slope * range;
    }
    grid tiles = {.cells = paper, .cell_type = TYPE_UINT8};
    set_grid_size(&tiles, 2, (size_t[]){low.width, low.height});
    region_map map = map_regions(&tiles, THIN_FACETS);
    size_t *const written = allocate(map.count, sizeof *written);
    for (size_t k = 0; k < map.stretch_count; k++)
        for (size_t i = map.starts[k]; i < map.starts[k + 1]; i++) {
            const int contrast = low.tones[i] - t->darkest.tones[i];
            if (low.tones[i] > threshold)
                written[map.owners[k]] = t->count;
            else if (contrast > least_writing * t->least_contrast &&
                     contrast > least_absorbed * low.tones[i] &&
                     low.tones[i] > deepest_shadow * range)
                written[map.owners[k]]++;
        }
    for (size_t k = 0; k < map.stretch_count; k++) {
        const region *const r = &map.regions[map.owners[k]];
        const bool enclosed = is_enclosed(&tiles, r);
        if ((double)written[map.owners[k]] < least_written[enclosed] * (double)r->cells ||
            (enclosed && (double)r->cells < least_enclosed * (double)t->count))
            memset(paper + map.starts[k], 0, map.starts[k + 1] - map.starts[k]);
    }
    release(written);
    release_regions(&map);
    return paper;
}

/* The paper's tone in each tile. Ink that is wider than the window, or that lies along the border,
   is still in the closing, and gets the tone of the nearest paper. But first the paper climbs to
   all tiles that are no darker than it: else the edge of a shadow would be ink on the lit paper. */
static plane find_ground(plane low, unsigned char *reached) {
    const size_t width = low.width, count = width * low.height;
    const plane ground = make_plane(width, low.height);
    size_t *const queue = allocate(count, sizeof *queue), length = 0;
    memcpy(ground.tones, low.tones, count);
    for (size_t i = 0; i < count; i++)
        if (reached[i])
            queue[length++] = i;
    for (int descends = 0; descends < 2; descends++)
        for (size_t turn = 0; turn < length && length < count; turn++) {
            const size_t i = queue[turn];
            const size_t around[4] = {i - (i % width > 0), i + ((i + 1) % width > 0),
                                      i < width ? i : i - width, i + width < count ? i + width : i};
            for (int k = 0; k < 4; k++) {
                const size_t next = around[k];
                if (reached[next] || (!descends && low.tones[next] < ground.tones[i]))
                    continue;
                ground.tones[next] = (unsigned char)fmax(low.tones[next], ground.tones[i]);
                reached[next] = 1;
                queue[length++] = next;
            }
        }
    release(queue);
    return ground;
}

/* Pale marks count as ink where they stand clear of the paper's grain, which is the contrast of the
   tiles that are not bold. Frames and wide ink have no say, as `low` holds them. */
static void measure_ink(survey *t, plane low) {
    const double bold_share = 0.9, grain_share = 0.75; /* of the tiles: all but the odd ones */
    size_t counts[UINT8_MAX + 1] = {0}, marks[UINT8_MAX + 1] = {0}, papers[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < t->count; i++) {
        const int contrast = low.tones[i] - t->darkest.tones[i];
        counts[contrast]++;
        marks[contrast] += contrast > t->least_contrast;
        papers[low.tones[i]] += contrast > t->least_contrast;
    }
    const double bold = tone_at_share(marks, bold_share);
    for (int contrast = 0; contrast <= UINT8_MAX; contrast++)
        counts[contrast] =
            contrast > fmax(SURE_INK * bold, t->least_contrast) ? 0 : counts[contrast];
    const double grain = tone_at_share(counts, grain_share);
    t->least_ink = fmin(fmax(INK_OVER_GRAIN * grain, PALEST_INK * bold), SURE_INK * bold) /
                   fmax(1, tone_at_share(papers, bold_share));
    t->least_depth = INK_OVER_GRAIN * grain / 2;
}

/* Contrast falls with the light. */
static bool is_ink(const survey *t, double contrast, unsigned char paper) {
    return contrast > t->least_contrast && contrast > t->least_ink * paper;
}

/* How far below the paper the threshold lies in each tile. A stroke's contrast is read on its
   crest, as its soft edge would pass for paler ink. Far from plain paper, as inside a print, the
   palest ink would let in the grain of the valleys, so there a tile goes by the ink next to it; and
   if its closing (`high`) holds no paper, it lies inside wide ink. */
static plane find_depths(const survey *t, plane ground, plane high, local_split *found) {
    /* In tiles: to the paper beside a crossing, across a crossing, and across a blurred edge. */
    enum { PLAIN_REACH = 3, PALE_REACH = 4, BOLD_REACH = 6 };
    const double crest_share = 0.75; /* of the greatest contrast in the tiles next to it */
    const plane depths = make_plane(ground.width, ground.height);
    for (size_t i = 0; i < t->count; i++)
        depths.tones[i] = (unsigned char)(ground.tones[i] - t->darkest.tones[i]);
    const plane next = extreme_around(depths, 1, LIGHTEST);
    const plane bold = extreme_around(depths, BOLD_REACH, LIGHTEST);
    const plane least = extreme_around(depths, PLAIN_REACH, DARKEST);
    for (size_t y = 0, i = 0; y < depths.height; y++)
        for (size_t x = 0; x < depths.width; x++, i++) {
            const unsigned char contrast = depths.tones[i];
            const bool crest =
                contrast > t->least_contrast && contrast >= crest_share * row_of(next, y)[x];
            const bool inked = crest && is_ink(t, contrast, ground.tones[i]);
            found->inked += inked;
            found->faint += crest && !inked;
            depths.tones[i] = inked ? contrast : UINT8_MAX;
        }
    const plane pale = extreme_around(depths, PALE_REACH, DARKEST);
    for (size_t y = 0, i = 0; y < depths.height; y++)
        for (size_t x = 0; x < depths.width; x++, i++) {
            const double own = row_of(next, y)[x];
            const double palest = fmin(row_of(pale, y)[x], row_of(bold, y)[x]);
            double depth = fmax(fmax(palest, t->least_ink * ground.tones[i]) / 2,
                                fmin(t->least_depth, own / 2));
            if (row_of(least, y)[x] > t->least_contrast)
                depth = ground.tones[i] - high.tones[i] > t->least_contrast ? 0 : own / 2;
            depths.tones[i] = (unsigned char)(is_ink(t, own, ground.tones[i]) ? depth : UINT8_MAX);
        }
    release(next.tones);
    release(bold.tones);
    release(least.tones);
    release(pale.tones);
    return depths;
}

/* A pixel's tone, moved so that its threshold is LOCAL_THRESHOLD. `flip` is 255 for light ink. */
static unsigned char level_tone(unsigned char tone, unsigned char paper, unsigned char ground,
                                unsigned char depth, unsigned char flip) {
    const int16_t moved =
        (int16_t)((tone ^ flip) - (paper > ground ? paper : ground) + depth + LOCAL_THRESHOLD + 1);
    return (unsigned char)((moved < 0 ? 0 : moved > UINT8_MAX ? UINT8_MAX : moved) ^ flip);
}

static void level_picture(plane p, plane paper, plane ground, plane depths, size_t side,
                          bool dark) {
    const unsigned char flip = dark ? 0 : UINT8_MAX;
    const plane wide = make_plane(ground.width * side, 2); /* a row of ground, and one of depths */
    const unsigned char *const grounds = row_of(wide, 0), *const below = row_of(wide, 1);
    for (size_t y = 0; y < p.height; y++) {
        for (size_t x = 0; y % side == 0 && x < ground.width; x++) {
            memset(row_of(wide, 0) + x * side, row_of(ground, y / side)[x], side);
            memset(row_of(wide, 1) + x * side, row_of(depths, y / side)[x], side);
        }
        unsigned char *const row = row_of(p, y), block[BLOCK];
        const unsigned char *const papers = row_of(paper, y);
        size_t x = 0;
        for (; p.width - x >= BLOCK; x += BLOCK) {
            for (size_t k = 0; k < BLOCK; k++)
                block[k] =
                    level_tone(row[x + k], papers[x + k], grounds[x + k], below[x + k], flip);
            memcpy(row + x, block, BLOCK);
        }
        for (; x < p.width; x++)
            row[x] = level_tone(row[x], papers[x], grounds[x], below[x], flip);
    }
    release(wide.tones);
}

static void split_tiles(const scan *s, survey *t, int threshold, bool dark, local_split *found) {
    const plane closing = close_plane(s->picture, t->side * TILES_A_WINDOW, !dark);
    const plane low = extreme_of_tiles(closing, t->side, DARKEST);
    const plane high = extreme_of_tiles(closing, t->side, LIGHTEST);
    unsigned char *const paper = find_paper(t, low, high, threshold, s->lightest - s->darkest);
    if (memchr(paper, 1, t->count)) {
        const plane ground = find_ground(low, paper);
        measure_ink(t, low);
        const plane depths = find_depths(t, ground, high, found);
        if (found->inked)
            level_picture(s->picture, closing, ground, depths, t->side, dark);
        release(ground.tones);
        release(depths.tones);
    } else {
        found->uneven = false;
    }
    release(paper);
    release(closing.tones);
    release(low.tones);
    release(high.tones);
}

local_split split_locally(const scan *s, bool dark) {
    if (shorter_side(s->picture) < (size_t)LEAST_WINDOWS * TILES_A_WINDOW * LEAST_TILE)
        return (local_split){0};
    survey t = survey_tiles(s, dark);
    const int threshold = dark ? s->threshold : UINT8_MAX - 1 - s->threshold;
    local_split found = {.uneven = !is_even(&t, threshold)};
    if (found.uneven)
        split_tiles(s, &t, threshold, dark, &found);
    release(t.darkest.tones);
    release(t.lightest.tones);
    return found;
}

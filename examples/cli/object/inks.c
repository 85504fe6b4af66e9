/* A scan may hold more than the two groups that one threshold parts: a black frame round a pencil
   drawing, or a black pen beside a pale one. The threshold then falls between the boldest and all
   the rest. So the boldest is left out of the histogram, with its soft edge, and what remains is
   split again.

       cells |  #                     ###
             | ###         #         #####
             +--frame--|--pencil--|--paper--> grey
                     first      second                */
#include "grids.h"

#include <math.h>
#include <stdlib.h>

enum { SOFT_EDGE = 3 }; /* pixels over which a lens or JPEG smears an edge */

/* Cells of 0 that lie within SOFT_EDGE of a 1 along both axes become 2. A sweep each way carries
   the distance from the last marked cell, first along the rows and then down the columns. */
static void add_soft_edge(const grid *g, unsigned char *mask) {
    const size_t width = g->size[0], height = g->size[1];
    for (size_t row = 0; row < g->count; row += width)
        for (int back = 0; back < 2; back++)
            for (size_t i = 0, since = SOFT_EDGE; i < width; i++) {
                unsigned char *const cell = mask + row + (back ? width - 1 - i : i);
                since = *cell == 1 ? 0 : since + 1;
                *cell = *cell || since > SOFT_EDGE ? *cell : 2;
            }
    enum { NEW = 3 }; /* so that the sweep back does not spread what the first has added */
    size_t *const since = allocate(width, sizeof *since);
    for (int back = 0; back < 2; back++)
        for (size_t i = 0; i < height; i++)
            for (size_t x = 0; x < width; x++) {
                unsigned char *const cell = mask + (back ? height - 1 - i : i) * width + x;
                since[x] = *cell && *cell != NEW ? 0 : i ? since[x] + 1 : SOFT_EDGE + 1;
                if (*cell == NEW || (!*cell && since[x] <= SOFT_EDGE))
                    *cell = back ? 2 : NEW;
            }
    release(since);
}

static unsigned char *mark_side(const grid *g, double threshold, bool dark) {
    return make_mask(g, (rule){false, dark, threshold}, false);
}

/* Clears the pieces that keep off the border, and returns whether all that is then clear has the
   outline of a page. */
static bool keep_frame(const grid *g, unsigned char *dark) {
    region_map map = map_mask(g, dark);
    double page = 0, low[2] = {HUGE_VAL, HUGE_VAL}, high[2] = {0, 0};
    for (size_t i = 0; i < map.stretch_count; i++)
        if (is_enclosed(g, &map.regions[map.owners[i]]))
            for (size_t cell = map.starts[i]; cell < map.starts[i + 1]; cell++)
                dark[cell] = 0;
    for (size_t i = 0; i < map.count; i++) {
        const region *const r = &map.regions[i];
        page += !r->is_object || is_enclosed(g, r) ? (double)r->cells : 0;
        for (int k = 0; k < 2 && !r->is_object && r->cells > g->count / 50; k++) {
            low[k] = fmin(low[k], r->low[k]);
            high[k] = fmax(high[k], r->high[k] + 1);
        }
    }
    release_regions(&map);
    return page >= LEAST_PAGE * (double)g->count &&
           page >= PAGE_FILL * (high[0] - low[0]) * (high[1] - low[1]);
}

/* A shadow may be as dark as a frame, but it fades out slowly. */
static bool ends_sharply(const grid *g, const unsigned char *surround, double bright) {
    size_t edge = 0, bright_edge = 0;
    for (size_t cell = 0; cell < g->count; cell++) {
        edge += surround[cell] == 2;
        bright_edge += surround[cell] == 2 && sample_at(g->samples, g->type, cell) > bright;
    }
    return 2 * bright_edge > edge;
}

unsigned char *find_dark_frame(const grid *g, const split *s) {
    const double range = s->highest - s->lowest, cut = s->lowest + range / 4;
    if (share_of_border(g, (rule){false, true, cut}) < 0.15)
        return NULL;
    unsigned char *const surround = mark_side(g, cut, true);
    if (keep_frame(g, surround)) {
        add_soft_edge(g, surround);
        if (ends_sharply(g, surround, cut + range / 16))
            return surround;
    }
    release(surround);
    return NULL;
}

bool is_written_page(const grid *g, const split *s) {
    if (is_blank(g, s) || !is_clear(s) || s->median <= s->threshold || s->gap < s->median / 10)
        return false;
    unsigned char *const paper = mark_side(g, s->middle, false);
    const bool page = judge_page(g, paper, true) == PAGE_SURELY;
    release(paper);
    return page;
}

/* Each pixel's contrast with the paper's colour, in the channel where that is greatest, as a grey
   that keeps the paper on its side. The paper's colour is the median of the cells that count. */
static unsigned char *measure_contrast(const grid *g, bool on_light) {
    size_t counts[3][256] = {{0}}, total = 0;
    int paper[3] = {0};
    for (size_t cell = 0; cell < g->count; cell++)
        for (int k = 0; k < 3 && !g->ignored[cell]; k++, total++)
            counts[k][g->colors[cell][k]]++;
    for (int k = 0; k < 3; k++)
        for (size_t below = counts[k][0]; 2 * below < total / 3; below += counts[k][paper[k]])
            paper[k]++;
    unsigned char *const greys = allocate(g->count, 1);
    for (size_t cell = 0; cell < g->count; cell++) {
        int most = 0;
        for (int k = 0; k < 3; k++)
            most = abs(g->colors[cell][k] - paper[k]) > most ? abs(g->colors[cell][k] - paper[k])
                                                             : most;
        greys[cell] = (unsigned char)(on_light ? 255 - most : most);
    }
    return greys;
}

/* Ink stands far out of the paper's noise, unlike what shows through from the back. And it mostly
   keeps off the border, unlike a shadow. */
static bool is_ink(const grid *rest, const split *s, bool on_light, double border_before) {
    enum { LEAST_CELLS = 30 };
    return (s->median > s->threshold) == on_light && s->gap >= rest->white / 8.0 &&
           s->gap >= 10 * s->noise && s->fewer >= LEAST_CELLS + (double)rest->count / 5000 &&
           share_of_border(rest, (rule){false, on_light, s->middle}) < border_before + 0.1;
}

bool take_paler_ink(grid *g, split *s, bool on_light) {
    unsigned char *const ink = mark_side(g, s->threshold, on_light);
    add_soft_edge(g, ink);
    grid rest = *g;
    rest.ignored = ink;
    if (g->colors) {
        rest.samples = measure_contrast(&rest, on_light);
        rest.type = TYPE_UINT8;
        rest.white = 255;
    }
    const split paler = noise_proof_split(&rest);
    const bool found =
        paler.fewer >= s->fewer / 100 && /* else it is the halo of the bolder ink */
        is_ink(&rest, &paler, on_light, share_of_border(g, (rule){false, on_light, s->threshold}));
    release(ink);
    if (g->colors)
        release(found ? g->samples : rest.samples);
    if (found) {
        rest.ignored = NULL;
        *g = rest;
        s->threshold = paler.middle;
    }
    return found;
}

/* Drawings and label images of a few flat levels. One threshold cannot part grey paper from both a
   black and a white pen, so here the object is every level but the background. */
#include "grids.h"

#include <math.h>
#include <string.h>

/* Of two colours, that of the channel in which they differ most. */
static double contrast(const grid *g, double a, double b) {
    if (!g->colors)
        return a == b ? 0 : fabs(a - b);
    double most = 0;
    for (int shift = 0; shift < 24; shift += 8)
        most =
            fmax(most, fabs((double)((uint32_t)a >> shift & 255) - ((uint32_t)b >> shift & 255)));
    return most;
}

/* Noise and dither lie close to a commoner level. Labels are close too, but they fill areas, or lie
   on black. */
bool is_flat(const grid *g, const census *c) {
    const double unseen = 1.0 / 32; /* of a level's brightness: nobody draws in so faint an ink */
    const double near = 1.0 / 8;    /* of the greatest contrast */
    const double grain = 2.5;       /* cells: the stretches of noise are shorter on average */
    const size_t common = g->count / 50; /* cells: a rarer level may be a fine line */
    if (c->count == 0 || (c->count > FEW_LEVELS && !has_flat_labels(g, 0)))
        return false;
    const level *const paper = c->levels;
    const double brightness = contrast(g, paper->key, 0);
    double scale = brightness;
    for (size_t i = 0; i < c->count; i++)
        scale = fmax(scale, contrast(g, c->levels[i].key, paper->key));
    const double one_step = g->type < TYPE_FLOAT && paper->key != 0 ? 1 : 0;
    for (const level *l = paper + 1; l < c->levels + c->count; l++) {
        const double apart = contrast(g, l->key, paper->key);
        if (c->count > 2 && apart < unseen * brightness)
            return false;
        if (apart <= fmax(near * scale, one_step) && l->cells > common &&
            (double)l->cells < grain * (double)l->stretches)
            return false;
    }
    return true;
}

unsigned char *mark_other_levels(const grid *g, level background, foreground side) {
    unsigned char *const mask = allocate(g->count, 1);
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        const bool dark = sample_at(g->samples, g->type, cell) <= background.grey;
        if (key_at(g, cell) != background.key && (!side || dark == (side == FOREGROUND_DARK)))
            memset(mask + cell, 1, end - cell);
    }
    return mask;
}

level find_background(const grid *g, const census *c, bool *doubtful) {
    enum { MOST_TRIES = 3 }; /* the paper, a frame round it, and a large object on it */
    for (size_t i = 0; i < c->count && i < MOST_TRIES; i++) {
        unsigned char *const mask = mark_other_levels(g, c->levels[i], FOREGROUND_AUTO);
        grid page = *g;
        page.samples = mask;
        page.type = TYPE_UINT8;
        const polarity ink = choose_side(&page, 0, FOREGROUND_AUTO);
        release(mask);
        *doubtful = ink.doubtful;
        if (!ink.dark)
            return c->levels[i];
    }
    *doubtful = true;
    return c->levels[0];
}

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

/* Some levels, as a bit for each. */
typedef uint32_t level_set;

static unsigned char *mark_levels(const grid *g, const census *c, level_set set) {
    unsigned char *const mask = allocate(g->count, 1);
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        memset(mask + cell, (int)(set >> find_level(c, key_at(g, cell)) & 1), end - cell);
    }
    return mask;
}

/* The commonest level that is paper to all the others together. */
static size_t find_background(const grid *g, const census *c, bool *doubtful) {
    enum { MOST_TRIES = 3 }; /* the paper, a frame round it, and a large object on it */
    for (size_t i = 0; i < c->count && i < MOST_TRIES; i++) {
        grid marked = *g;
        marked.samples = mark_levels(g, c, 1u << i);
        marked.type = TYPE_UINT8;
        const polarity ink = choose_side(&marked, 0, FOREGROUND_AUTO);
        release(marked.samples);
        *doubtful = ink.doubtful;
        if (ink.dark)
            return i;
    }
    *doubtful = true;
    return 0;
}

enum { LIST_SIZE = 128, LIST_CUT = 70 }; /* characters */

/* As in "0, 128, 200" or "#ffd200", cut short after a few. */
static void list_levels(const grid *g, const census *c, level_set set, char list[LIST_SIZE]) {
    size_t length = 0;
    list[0] = '\0';
    for (size_t i = 0; i < c->count; i++) {
        if (!(set >> i & 1))
            continue;
        if (length > LIST_CUT) {
            snprintf(list + length, LIST_SIZE - length, " and more");
            return;
        }
        const char *const comma = length ? ", " : "";
        const double key = c->levels[i].key;
        length +=
            (size_t)(g->colors ? snprintf(list + length, LIST_SIZE - length, "%s#%06x", comma,
                                          (unsigned)key)
                               : snprintf(list + length, LIST_SIZE - length, "%s%.9g", comma, key));
    }
}

/* --foreground takes the levels on that side of the background, or else the background itself. */
unsigned char *take_flat_levels(grid *g, const census *c, foreground side, object_choice *choice) {
    bool doubtful = false;
    const size_t background = find_background(g, c, &doubtful);
    level_set darker = 0, lighter = 0;
    for (size_t i = 0; i < c->count; i++)
        if (i != background)
            *(c->levels[i].grey <= c->levels[background].grey ? &darker : &lighter) |= 1u << i;
    const level_set asked = !side ? darker | lighter : side == FOREGROUND_DARK ? darker : lighter;
    const level_set taken = asked ? asked : 1u << background;
    char object[LIST_SIZE], rest[LIST_SIZE];
    list_levels(g, c, taken, object);
    list_levels(g, c, ~taken, rest);
    snprintf(choice->text, sizeof choice->text,
             "%s, and not %s (flat levels; --foreground or --threshold N chooses others)", object,
             rest);
    if (!side && (doubtful || (darker && lighter)))
        note("of its %zu levels, it takes %s as object, and leaves %s; --foreground or --threshold "
             "N chooses others",
             c->count, object, rest);
    g->dark = side ? side == FOREGROUND_DARK : darker != 0;
    return mark_levels(g, c, taken);
}

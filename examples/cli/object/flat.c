/* Drawings, maps and masks of a few flat levels. One threshold cannot part a white page from both a
   black and a yellow pen, so here each level is judged by its contrast with the background. */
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

static double brightness(const grid *g, const level *l) {
    return contrast(g, l->key, 0);
}

static const level *commonest(const census *c) {
    const level *most = c->levels;
    for (size_t i = 1; i < c->count; i++)
        most = c->levels[i].cells > most->cells ? &c->levels[i] : most;
    return most;
}

/* 1 for the cells whose contrast with a level is above `cut`. */
static unsigned char *mark_contrast(const grid *g, double key, double cut) {
    unsigned char *const mask = allocate(g->count, 1);
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        memset(mask + cell, contrast(g, key_at(g, cell), key) > cut, end - cell);
    }
    return mask;
}

static void invert(unsigned char *mask, size_t count) {
    for (size_t i = 0; i < count; i++)
        mask[i] = !mask[i];
}

/* The level that holds most of the border, unless that is the frame of a page. Where that is in
   doubt, asking for the frame's side settles it, as point_out_page advises. */
static const level *find_background(const grid *g, const census *c, foreground side,
                                    page_verdict *verdict, bool *dark_frame) {
    size_t on_border[MAX_LEVELS + 1] = {0}, most = 0;
    for (size_t cell = 0; cell < g->count; cell = next_on_border(g, cell))
        on_border[find_level(c, key_at(g, cell))]++;
    for (size_t i = 1; i < c->count; i++)
        most = on_border[i] > on_border[most] ? i : most;
    const level *const outer = &c->levels[most];
    for (const level *paper = c->levels; is_plane(g) && paper < c->levels + c->count; paper++) {
        if (paper == outer || (double)paper->cells < LEAST_PAGE * (double)g->count)
            continue;
        unsigned char *const mask = mark_contrast(g, paper->key, 0);
        invert(mask, g->count);
        const page_verdict own = judge_page(g, mask, false);
        release(mask);
        *dark_frame = own > *verdict ? outer->grey < paper->grey : *dark_frame;
        *verdict = own > *verdict ? own : *verdict;
        const foreground framing = outer->grey < paper->grey ? FOREGROUND_DARK : FOREGROUND_LIGHT;
        if (own == PAGE_SURELY || (own == PAGE_PERHAPS && side == framing))
            return paper;
    }
    return outer;
}

/* How the cells of a level lie. */
typedef struct texture {
    size_t blocks; /* cells that begin a block of 2 x 2 of their level */
    size_t crests; /* cells with no neighbour of more contrast, unlike those of a smoothed edge */
} texture;

static void measure_textures(const grid *g, const census *c, double background,
                             texture textures[MAX_LEVELS]) {
    const size_t width = g->size[0];
    for (size_t cell = 0; cell < g->count; cell++) {
        const double key = key_at(g, cell);
        if (key == background)
            continue;
        const size_t right = cell % width + 1 < width, down = cell + width < g->count ? width : 0;
        const size_t around[4] = {cell + right, cell + down, cell - (cell % width > 0),
                                  cell < width ? cell : cell - width};
        bool crest = true;
        for (int k = 0; k < 4 && crest; k++)
            crest = contrast(g, key_at(g, around[k]), background) <= contrast(g, key, background);
        texture *const t = &textures[find_level(c, key)];
        t->crests += crest;
        t->blocks += right && down && key_at(g, around[0]) == key && key_at(g, around[1]) == key &&
                     key_at(g, cell + right + down) == key;
    }
}

/* The closest of the levels that hold more cells than `l`, and enough to be paper; or NULL. */
static const level *nearest_paper(const grid *g, const census *c, const level *l) {
    const level *nearest = l == commonest(c) ? NULL : commonest(c);
    for (const level *other = c->levels; nearest && other < c->levels + c->count; other++)
        if (other->cells > l->cells && other->cells > g->count / 10 &&
            contrast(g, l->key, other->key) < contrast(g, l->key, nearest->key))
            nearest = other;
    return nearest;
}

/* Noise and dither are close to the paper's level. Labels are close too, but they fill areas, or
   lie on black. */
bool is_flat(const grid *g, const census *c) {
    if (c->count == 0)
        return false;
    const level *const most = commonest(c);
    double scale = brightness(g, most);
    for (size_t i = 0; i < c->count; i++)
        scale = fmax(scale, contrast(g, c->levels[i].key, most->key));
    const double least_near = g->type < TYPE_FLOAT && most->key != 0 ? 1.5 : 0;
    const double near = fmax(scale / (g->colors && c->count > 4 ? 4 : 8), least_near);
    texture textures[MAX_LEVELS] = {{0, 0}};
    bool measured = false;
    for (size_t i = 0; i < c->count; i++) {
        const level *const l = &c->levels[i], *const paper = nearest_paper(g, c, l);
        if (!paper || contrast(g, l->key, paper->key) >= near)
            continue;
        if (c->count > 2 && contrast(g, l->key, paper->key) < brightness(g, paper) / 32)
            return false;
        if (!measured)
            measure_textures(g, c, most->key, textures);
        measured = true;
        if (l->cells > g->count / 50 && textures[i].blocks < l->cells / 4)
            return false;
    }
    return true;
}

/* Some levels, as a bit for each. */
typedef uint32_t level_set;

/* The levels that are drawn for their own sake. Where a census left out the narrow stretches, there
   is no smoothed edge among them, but there may be shades of the paper. */
static level_set find_inks(const grid *g, const census *c, const level *background, bool complete) {
    enum { LEAST_CELLS = 30 };
    const bool smoothed = complete && c->count > FEW_LEVELS;
    const double faint = (g->colors ? 255 : g->white) / 8.0;
    texture textures[MAX_LEVELS] = {{0, 0}};
    if (smoothed)
        measure_textures(g, c, background->key, textures);
    level_set inks = 0;
    for (size_t i = 0; i < c->count; i++) {
        const level *const l = &c->levels[i];
        const bool drawn = smoothed ? textures[i].crests > l->cells / 2
                                    : complete || (l->cells >= LEAST_CELLS &&
                                                   contrast(g, l->key, background->key) > faint);
        inks |= (level_set)(drawn && l != background) << i;
    }
    return inks;
}

static level_set darker_than(const census *c, double grey) {
    level_set darker = 0;
    for (size_t i = 0; i < c->count; i++)
        darker |= (level_set)(c->levels[i].grey <= grey) << i;
    return darker;
}

/* As in "0, 128, 200" or "#ffd200", cut short after a few. */
static void list_levels(const grid *g, const census *c, level_set set, char list[128]) {
    size_t length = 0;
    list[0] = '\0';
    for (size_t i = 0; i < c->count; i++) {
        if (!(set >> i & 1))
            continue;
        if (length > 70) {
            snprintf(list + length, 128 - length, " and more");
            return;
        }
        const char *const comma = length ? ", " : "";
        length += (size_t)(g->colors ? snprintf(list + length, 128 - length, "%s#%06x", comma,
                                                (unsigned)c->levels[i].key)
                                     : snprintf(list + length, 128 - length, "%s%.9g", comma,
                                                c->levels[i].key));
    }
}

static unsigned char *mark_levels(const grid *g, const census *c, level_set set) {
    unsigned char *const mask = allocate(g->count, 1);
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        memset(mask + cell, (int)(set >> find_level(c, key_at(g, cell)) & 1), end - cell);
    }
    return mask;
}

static unsigned char *take_listed(grid *g, const census *c, level_set taken, bool plain,
                                  object_choice *choice) {
    char object[128], rest[128];
    double balance = 0; /* the mean grey of the taken levels, less that of the others */
    size_t count = 0;
    for (size_t i = 0; i < c->count; i++)
        count += taken >> i & 1;
    for (size_t i = 0; i < c->count; i++)
        balance +=
            c->levels[i].grey / (taken >> i & 1 ? (double)count : -(double)(c->count - count));
    g->dark = balance < 0;
    list_levels(g, c, taken, object);
    list_levels(g, c, ~taken, rest);
    snprintf(choice->text, sizeof choice->text,
             "%s, and not %s (flat levels; --foreground or --threshold N chooses others)", object,
             rest);
    if (!plain)
        note("of its %zu levels, it takes %s as object, and leaves %s; --foreground or --threshold "
             "N chooses others",
             c->count, object, rest);
    return mark_levels(g, c, taken);
}

/* The levels with which ROS saves an occupancy map: wall, unknown and free. */
static bool is_robot_map(const census *c) {
    return c->count == 3 && find_level(c, 0) < 3 && find_level(c, 205) < 3 &&
           find_level(c, 254) < 3;
}

/* Smoothed edges are cut at half the contrast of the faintest ink, which keeps that ink's width. */
static unsigned char *take_by_contrast(grid *g, const census *c, const level *background,
                                       level_set inks, object_choice *choice) {
    char list[128];
    double faintest = HUGE_VAL;
    for (size_t i = 0; i < c->count; i++)
        if (inks >> i & 1)
            faintest = fmin(faintest, contrast(g, c->levels[i].key, background->key));
    g->dark = inks & darker_than(c, background->grey);
    list_levels(g, c, inks, list);
    snprintf(choice->text, sizeof choice->text,
             "%s, with their edges (flat levels; --threshold N splits at one grey instead)", list);
    return mark_contrast(g, background->key, faintest / 2);
}

unsigned char *take_flat_levels(grid *g, const census *c, bool complete, double threshold,
                                foreground side, object_choice *choice) {
    if (c->count < 2 || (c->count == 2 && c->levels[0].grey != c->levels[1].grey && complete) ||
        (!complete && commonest(c)->cells < g->count / 3))
        return NULL;
    if (complete && is_robot_map(c))
        return take_listed(g, c, 1u << find_level(c, side == FOREGROUND_DARK ? 0 : 254), false,
                           choice);
    page_verdict verdict = PAGE_NOT;
    bool dark_frame = false;
    const level *const background = find_background(g, c, side, &verdict, &dark_frame);
    const level_set inks = find_inks(g, c, background, complete);
    if (complete && c->count <= FEW_LEVELS) {
        const level_set darker = inks & darker_than(c, background->grey), lighter = inks & ~darker;
        const level_set asked = !side ? inks : side == FOREGROUND_DARK ? darker : lighter;
        const level_set taken = asked ? asked : 1u << (background - c->levels);
        point_out_page(side ? PAGE_NOT : verdict, dark_frame);
        return take_listed(g, c, taken, side || !darker || !lighter, choice);
    }
    const level_set dark = darker_than(c, threshold);
    const level_set missed = inks & (background->grey <= threshold ? dark : ~dark);
    return missed && !side ? take_by_contrast(g, c, background, inks, choice) : NULL;
}

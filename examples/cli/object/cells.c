/* Which cells of an image or a volume are object. The first of these that fits decides:

   --labels, --threshold   what they say
   a written skeleton      all but its background; of an unmarked one, what its release takes
   a robot's map           the free space (map.c)
   a mask or labels        all but 0
   flat levels             all that differ from the background (flat.c)
   anything else           one side (polarity.c) of a threshold (grey.c) */
#include "grids.h"

#include <math.h>
#include <string.h>

/* The values are dropped: the skeleton will be 1 on 0. */
static void replace_with_mask(grid *g, unsigned char *mask) {
    if (mask != g->samples)
        release(g->samples);
    g->samples = g->cells = mask;
    g->type = TYPE_UINT8;
}

static void take_nonzero(grid *g) {
    g->cells =
        sample_size(g->type) == 1 ? g->samples : make_mask(g, (rule){.by_zero = true}, false);
}

/* The library takes integers of up to 32 bits as they are. Other labels are numbered. */
static void take_labels(grid *g) {
    const size_t size = sample_size(g->type);
    g->cell_type = size == 1 ? TYPE_UINT8 : size == 2 ? TYPE_UINT16 : TYPE_UINT32;
    g->cells = g->samples;
    if (g->type < TYPE_UINT64)
        return;
    uint32_t *const numbers = g->cells = find_first_alike(g->samples, g->count, size);
    for (size_t i = 0; i < g->count; i++) {
        const double label = sample_at(g->samples, g->type, i);
        if (isinf(label))
            fail("cell %zu holds an infinite label", i);
        numbers[i] = passes((rule){.by_zero = true}, label) ? numbers[i] + 1 : 0;
    }
}

/* Of the four sides that every slice has. In a stack of pages, the ink lies on the other two. */
static double object_share_of_walls(const grid *g) {
    const size_t width = g->size[0], height = g->size[1];
    size_t object = 0, total = 0;
    for (size_t row = 0; row < g->count / width; row++) {
        const bool whole = row % height == 0 || (row + 1) % height == 0 || width == 1;
        for (size_t x = 0; x < width; x += whole ? 1 : width - 1, total++)
            object += sample_at(g->cells, g->cell_type, row * width + x) != 0;
    }
    return (double)object / (double)total;
}

static void point_out_full_border(const grid *g, const request *r) {
    if (!r->foreground && g->dimension == 3 && object_share_of_walls(g) >= WHOLE_BORDER &&
        count_nonzero(g->cells, g->cell_type, g->count) < g->count)
        note("the object covers the volume's border; if that is the background, --foreground dark "
             "inverts it, and --threshold N moves the split");
}

static void take_side(grid *g, const request *r, rule object) {
    g->dark = object.dark;
    g->coverage = r->refine ? measure_coverage(g, object) : NULL;
    replace_with_mask(g, make_mask(g, object, true));
}

static const char *name_side(bool dark) {
    return dark ? "dark" : "light";
}

static void point_out_doubt(const grid *g, polarity ink) {
    if (is_plane(g) && share_of_border(g, (rule){.by_zero = true}) > 0.5 &&
        count_nonzero(g->cells, TYPE_UINT8, g->count) < g->count)
        note("it is taken for a page in a %s frame, so the frame is object too; --foreground %s "
             "thins what the frame surrounds",
             name_side(ink.dark), name_side(!ink.dark));
    else if (ink.doubtful)
        note("either side could be the object, and the %s one is taken; --foreground %s takes the "
             "other",
             name_side(ink.dark), name_side(!ink.dark));
}

static void split_at(grid *g, const request *r, const grey_split *s, object_choice *choice) {
    const bool dark = s->ink.dark;
    const size_t length =
        (size_t)snprintf(choice->text, sizeof choice->text, "%s (--foreground %s inverts), ",
                         name_side(dark), name_side(!dark));
    if (s->local)
        snprintf(
            choice->text + length, sizeof choice->text - length,
            "by a threshold local to the light and the ink (--threshold N sets one grey for all)");
    else
        snprintf(choice->text + length, sizeof choice->text - length, "values %s %.9g (%s)",
                 dark ? "up to" : "above", s->threshold, s->origin);
    take_side(g, r, (rule){false, dark, s->threshold});
    if (!r->foreground)
        point_out_doubt(g, s->ink);
}

static void split_at_zero(grid *g, const request *r, object_choice *choice) {
    const bool bilevel = g->kind == PIXELS_BILEVEL;
    const bool invert = r->foreground == (bilevel ? FOREGROUND_LIGHT : FOREGROUND_DARK);
    g->dark = bilevel != invert;
    snprintf(choice->text, sizeof choice->text, "%s (--foreground %s inverts%s)",
             bilevel ? (invert ? "white" : "black")
                     : (invert ? "values of 0" : "values other than 0"),
             g->dark ? "light" : "dark", bilevel ? "" : "; --threshold N splits elsewhere");
    if (invert)
        replace_with_mask(g, make_mask(g, (rule){.by_zero = true, .dark = true}, true));
    else
        take_nonzero(g);
}

/* A volume keeps its values when it is thinned, so the skeleton of a grey one has many, and is all
   but 0 in whichever format it comes. In a picture, 0 is black, and is a background only by its
   place. */
static bool is_mask(const grid *g, const census *c) {
    const bool measured = g->kind == PIXELS_MEASURED, has_zero = find_level(c, 0) < c->count;
    if (c->count && c->count <= 1u + has_zero)
        return measured || g->dimension == 3;
    if (c->count && c->count <= FEW_LEVELS)
        return has_zero && g->dimension == 3;
    if (g->colors || (c->count && !has_zero))
        return false;
    const double pictured = 0.2, scanned = 0.01; /* of the cells are 0 at least, if it has labels */
    if (g->dimension == 2)
        return !c->count && share_of_border(g, (rule){.by_zero = true}) < 0.5 &&
               has_flat_labels(g, pictured);
    if (has_flat_labels(g, c->count ? 0 : scanned))
        return true;
    if (!is_thin_already(g))
        return false;
    note("it holds many values, but is thin already, so all but 0 are object; --threshold N "
         "splits it as a grey volume");
    return true;
}

/* --foreground may ask for the paper of a picture of one value. */
static void take_blank(grid *g, bool dark, bool whole, object_choice *choice) {
    note("it is blank: its values differ by no more than noise; --threshold N splits them anyway");
    snprintf(choice->text, sizeof choice->text, "%s, as it is blank (--threshold N changes that)",
             whole ? "all" : "none");
    g->dark = dark;
    replace_with_mask(g, memset(allocate(g->count, 1), whole, g->count));
}

static void take_one_value(grid *g, const request *r, object_choice *choice) {
    const bool light = sample_at(g->samples, g->type, 0) > g->white / 2.0;
    const bool dark = r->foreground ? r->foreground == FOREGROUND_DARK : light;
    take_blank(g, dark, dark != light, choice);
}

static void take_map(grid *g, rule object, object_choice *choice) {
    snprintf(choice->text, sizeof choice->text,
             "%s of a robot's map, values %s %.9g (--foreground %s takes the %s)",
             object.dark ? "the walls" : "the free space", object.dark ? "up to" : "above",
             object.threshold, name_side(!object.dark), object.dark ? "free space" : "walls");
    choice->is_map = !object.dark;
    if (choice->is_map)
        note("it is taken for a robot's map, so its free space is the object; --foreground dark "
             "takes the walls, and --threshold N splits elsewhere");
    g->dark = object.dark;
    replace_with_mask(g, make_mask(g, object, true));
}

#define BY_OTSU "Otsu's threshold; --threshold N changes it"

static void split_by_content(grid *g, const request *r, object_choice *choice) {
    const census c = count_levels(g);
    rule free_space;
    if (find_map(g, r->foreground, &free_space)) {
        take_map(g, free_space, choice);
    } else if (is_mask(g, &c)) {
        split_at_zero(g, r, choice);
    } else if (c.count == 1) {
        take_one_value(g, r, choice);
    } else if (!is_flat(g, &c)) {
        const grey_split found = split_grey(g, r->foreground);
        if (found.blank)
            take_blank(g, found.ink.dark, false, choice);
        else
            split_at(g, r, &found, choice);
    } else if (c.count > 2 || c.levels[0].grey == c.levels[1].grey) {
        replace_with_mask(g, take_flat_levels(g, &c, r->foreground, choice));
        if (!r->foreground)
            point_out_doubt(g, (polarity){g->dark, false});
    } else {
        grey_split found = {.threshold = fmin(c.levels[0].grey, c.levels[1].grey),
                            .origin = BY_OTSU};
        found.ink = choose_side(g, found.threshold, r->foreground);
        split_at(g, r, &found, choice);
    }
}

static void point_out_lost_labels(const grid *g, const request *r, const split *s) {
    const level background = find_background_of_lines(g);
    const rule same_side = {false, background.grey <= s->threshold, s->threshold};
    size_t lost = 0;
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        if (key_at(g, cell) != background.key &&
            passes(same_side, sample_at(g->samples, g->type, cell)))
            lost += end - cell;
    }
    if (lost && !r->foreground)
        note("it is taken for a skeleton that thin wrote, and split at the grey %.9g, which puts "
             "%zu pixels of other levels with the background; --labels takes every level, and "
             "--threshold N moves the split",
             s->threshold, lost);
}

/* The side that holds less of the border, as in every release. */
static polarity side_of_skeleton(const grid *g, double threshold, foreground side) {
    if (side)
        return (polarity){side == FOREGROUND_DARK, false};
    return (polarity){share_of_border(g, (rule){false, false, threshold}) >= 0.5, false};
}

/* A picture's background is its commonest level, as the object may be dark or have a palette. */
static void split_marked_skeleton(grid *g, const request *r, object_choice *choice) {
    const level background =
        g->kind == PIXELS_MEASURED || g->dimension == 3 ? (level){0} : find_background_of_lines(g);
    const bool dark = background.grey > g->white / 2.0;
    const bool inverts = r->foreground == (dark ? FOREGROUND_LIGHT : FOREGROUND_DARK);
    g->dark = dark != inverts;
    snprintf(choice->text, sizeof choice->text,
             "the %s of a skeleton that thin wrote (--foreground %s inverts; --threshold N splits "
             "its values)",
             inverts ? "background" : "cells", name_side(!g->dark));
    if (background.key == 0 && !g->colors && !inverts) {
        take_nonzero(g);
        return;
    }
    unsigned char *const mask = allocate(g->count, 1);
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        memset(mask + cell, (key_at(g, cell) != background.key) != inverts, end - cell);
    }
    replace_with_mask(g, mask);
}

/* Files outlive releases, so this rule is frozen: all but 0 in a volume and in a NRRD of 0 and one
   other value, and else the side of Otsu's threshold that holds less of the border. */
static void split_unmarked_skeleton(grid *g, const request *r, object_choice *choice) {
    const census all = count_levels(g);
    const bool two_valued = all.count && all.count <= 1u + (find_level(&all, 0) < all.count);
    if (g->dimension == 3 || (g->kind == PIXELS_MEASURED && two_valued)) {
        if (!two_valued)
            note("it is taken for a skeleton that thin wrote, so all but 0 are object; --labels "
                 "keeps its values apart, and --threshold N splits it as a grey volume");
        split_at_zero(g, r, choice);
        return;
    }
    const split s = otsu_split(g);
    if (s.lowest == s.highest) {
        take_one_value(g, r, choice);
        return;
    }
    if (!two_valued)
        point_out_lost_labels(g, r, &s);
    split_at(g, r,
             &(grey_split){s.threshold, BY_OTSU, side_of_skeleton(g, s.threshold, r->foreground),
                           false, false},
             choice);
}

static void split_as_told(grid *g, const request *r, bool written, object_choice *choice) {
    grey_split told = {.threshold = r->threshold, .origin = "from --threshold"};
    const foreground side = !r->foreground && g->dimension == 3 ? FOREGROUND_LIGHT : r->foreground;
    told.ink = (written ? side_of_skeleton : choose_side)(g, r->threshold, side);
    split_at(g, r, &told, choice);
    if (count_nonzero(g->cells, TYPE_UINT8, g->count) % g->count == 0)
        note("all its values lie on one side of %.9g; --threshold N is in the file's own range",
             r->threshold);
}

static void release_colors(grid *g) {
    release(g->colors);
    g->colors = NULL;
}

static bool is_all_grey(const grid *g) {
    for (size_t i = 0; i < g->count; i++)
        if (g->colors[i][0] != g->colors[i][1] || g->colors[i][0] != g->colors[i][2])
            return false;
    return true;
}

void find_object(grid *g, const request *r, object_choice *choice) {
    const bool written = !g->labels && is_written_skeleton(g);
    if (g->colors && is_all_grey(g))
        release_colors(g);
    if (g->labels) {
        snprintf(choice->text, sizeof choice->text, "each value other than 0, by itself");
        take_labels(g);
        return;
    }
    if (r->has_threshold)
        split_as_told(g, r, written, choice);
    else if (g->kind == PIXELS_BILEVEL)
        split_at_zero(g, r, choice);
    else if (g->likeness == LIKENESS_MARKED)
        split_marked_skeleton(g, r, choice);
    else if (written)
        split_unmarked_skeleton(g, r, choice);
    else
        split_by_content(g, r, choice);
    release_colors(g);
    point_out_full_border(g, r);
}

void clear_removed_samples(grid *g) {
    const size_t size = sample_size(g->type);
    for (size_t i = 0; g->cells != g->samples && i < g->count; i++)
        if (sample_at(g->cells, g->cell_type, i) == 0 && sample_at(g->samples, g->type, i) != 0)
            memset((char *)g->samples + i * size, 0, size);
}

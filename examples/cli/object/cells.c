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

static const char *name_side(bool dark) {
    return dark ? "dark" : "light";
}

/* A volume's first and last slice do not count: in a stack of pages, the ink lies on those. */
static void point_out_doubt(const grid *g, bool doubtful) {
    grid mask = *g;
    mask.samples = g->cells;
    mask.type = TYPE_UINT8;
    const double border = share_of_border(&mask, (rule){.by_zero = true}, false);
    const bool framed = border > 0.5 && count_nonzero(g->cells, TYPE_UINT8, g->count) < g->count;
    if (framed && g->dimension == 3 && border >= WHOLE_BORDER)
        note("the object covers the volume's border; if that is the background, --foreground dark "
             "inverts it, and --threshold N moves the split");
    else if (framed && is_plane(g) && g->kind != PIXELS_BILEVEL)
        note("it is taken for a page in a %s frame, so the frame is object too; --foreground %s "
             "thins what the frame surrounds",
             name_side(g->dark), name_side(!g->dark));
    else if (doubtful)
        note("either side could be the object, and the %s one is taken; --foreground %s takes the "
             "other, and --threshold N sets the split",
             name_side(g->dark), name_side(!g->dark));
}

static void split_at(grid *g, const request *r, grey_split s, object_choice *choice) {
    const rule object = {false, s.ink.dark, s.threshold};
    char values[sizeof s.origin + 64] =
        "by a threshold local to the light and the ink (--threshold N sets one grey for all)";
    if (!s.local)
        snprintf(values, sizeof values, "values %s %.9g (%s)", object.dark ? "up to" : "above",
                 s.threshold, s.origin);
    snprintf(choice->text, sizeof choice->text, "%s (--foreground %s inverts), %s",
             name_side(object.dark), name_side(!object.dark), values);
    choice->doubtful = s.ink.doubtful;
    g->dark = object.dark;
    g->coverage = r->refine && !choice->is_map ? measure_coverage(g, object) : NULL;
    replace_with_mask(g, make_mask(g, object, true));
}

/* --foreground takes the levels on that side of the background, or else the background itself. */
static void take_levels(grid *g, foreground side, level background, const char *reason,
                        object_choice *choice) {
    unsigned char *const mask = mark_other_levels(g, background, side);
    const bool inverts = side && !memchr(mask, 1, g->count);
    for (size_t cell = 0; inverts && cell < g->count; cell++)
        mask[cell] = key_at(g, cell) == background.key;
    g->dark = side ? side == FOREGROUND_DARK : background.grey > g->white / 2.0;
    char name[32];
    snprintf(name, sizeof name, "#%06x", g->colors ? (unsigned)background.key : 0);
    if (!g->colors)
        snprintf(name, sizeof name, "%.9g", background.key);
    snprintf(choice->text, sizeof choice->text,
             "%s %s (%s; --foreground or --threshold N chooses others)",
             inverts   ? "only"
             : !side   ? "all but"
             : g->dark ? "darker than"
                       : "lighter than",
             name, reason);
    replace_with_mask(g, mask);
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
        return !c->count && share_of_border(g, (rule){.by_zero = true}, true) < 0.5 &&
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
static void take_blank(grid *g, foreground side, bool on_light, object_choice *choice) {
    g->dark = side ? side == FOREGROUND_DARK : on_light;
    note("it is blank: its values differ by no more than noise; --threshold N splits them anyway");
    snprintf(choice->text, sizeof choice->text, "%s, as it is blank (--threshold N changes that)",
             g->dark != on_light ? "all" : "none");
    replace_with_mask(g, memset(allocate(g->count, 1), g->dark != on_light, g->count));
}

#define BY_OTSU "Otsu's threshold; --threshold N changes it"

static void split_by_content(grid *g, const request *r, const census *c, object_choice *choice) {
    grey_split found = {.threshold = fmin(c->levels[0].grey, c->levels[1].grey), .origin = BY_OTSU};
    if ((choice->is_map = find_map(g, r->foreground, &found))) {
        if (!found.ink.dark)
            note(
                "it is taken for a robot's map, so its free space is the object; --foreground dark "
                "takes the walls, and --connectivity facets keeps lines out of slanted ones");
    } else if (is_mask(g, c)) {
        split_at_zero(g, r, choice);
        return;
    } else if (!is_flat(g, c)) {
        found = split_grey(g, r->foreground);
    } else if (c->count > 2 || c->levels[0].grey == c->levels[1].grey) {
        take_levels(g, r->foreground, find_background(g, c, &choice->doubtful), "flat levels",
                    choice);
        return;
    } else {
        found.ink = choose_side(g, found.threshold, r->foreground);
    }
    if (found.blank)
        take_blank(g, FOREGROUND_AUTO, found.ink.dark, choice);
    else
        split_at(g, r, found, choice);
}

/* A marked skeleton is all but its background. Files outlive releases, so the rule for an unmarked
   one is frozen: all but 0 in a volume and in a NRRD of 0 and one other value, and else one side
   of Otsu's threshold. */
static void split_skeleton(grid *g, const request *r, const census *c, object_choice *choice) {
    const bool marked = g->likeness == LIKENESS_MARKED;
    const bool two_valued = c->count && c->count <= 1u + (find_level(c, 0) < c->count);
    if (g->dimension == 3 || (g->kind == PIXELS_MEASURED && (two_valued || marked))) {
        if (!two_valued)
            note("it is taken for a skeleton that thin wrote, so all but 0 are object; --labels "
                 "keeps its values apart, and --threshold N splits it as a grey volume");
        split_at_zero(g, r, choice);
    } else if (marked) {
        take_levels(g, r->foreground, find_background_of_lines(g), "a skeleton that thin wrote",
                    choice);
    } else {
        if (c->count != 2 && !r->foreground)
            note("it is taken for a skeleton that thin wrote, and split at one grey, which may "
                 "leave out faint lines; --labels takes every level, and --threshold N moves it");
        grey_split found = {.threshold = find_split(g, -HUGE_VAL, false).threshold,
                            .origin = BY_OTSU};
        found.ink = side_of_skeleton(g, found.threshold, r->foreground);
        split_at(g, r, found, choice);
    }
}

static void split_as_told(grid *g, const request *r, bool written, object_choice *choice) {
    grey_split told = {.threshold = r->threshold, .origin = "from --threshold"};
    const foreground side = !r->foreground && g->dimension == 3 ? FOREGROUND_LIGHT : r->foreground;
    told.ink = (written ? side_of_skeleton : choose_side)(g, r->threshold, side);
    split_at(g, r, told, choice);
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
    *choice = (object_choice){.text = "each value other than 0, by itself"};
    if (g->labels) {
        take_labels(g);
        return;
    }
    const bool bilevel = g->kind == PIXELS_BILEVEL, grey = g->colors && is_all_grey(g);
    grid plain = *g;
    plain.colors = grey ? NULL : g->colors;
    const census c = bilevel ? (census){0} : count_levels(&plain);
    const bool written = !bilevel && is_written_skeleton(g, &c);
    if (grey)
        release_colors(g);
    if (r->has_threshold)
        split_as_told(g, r, written, choice);
    else if (bilevel)
        split_at_zero(g, r, choice);
    else if (c.count == 1 && g->white && g->dimension == 2)
        take_blank(g, r->foreground, c.levels[0].grey > g->white / 2.0, choice);
    else if (written)
        split_skeleton(g, r, &c, choice);
    else
        split_by_content(g, r, &c, choice);
    release_colors(g);
    if (!r->foreground && !choice->is_map)
        point_out_doubt(g, choice->doubtful);
}

void clear_removed_samples(grid *g) {
    const size_t size = sample_size(g->type);
    for (size_t i = 0; g->cells != g->samples && i < g->count; i++)
        if (sample_at(g->cells, g->cell_type, i) == 0 && sample_at(g->samples, g->type, i) != 0)
            memset((char *)g->samples + i * size, 0, size);
}

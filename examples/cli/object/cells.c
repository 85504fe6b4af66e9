/* Which cells of an image or a volume are object. The first of these that fits decides:

   --labels, --threshold   what they say
   a written skeleton      what every release takes of it (written.c tells one)
   a mask or labels        all but 0
   flat levels             all that differ from the background (flat.c)
   anything else           one side (sides.c) of a threshold (grey.c) */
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

/* `origin` says where the threshold comes from. */
static void split_at(grid *g, const request *r, double threshold, picture_kind kind,
                     const char *origin, object_choice *choice) {
    const bool told = r->foreground || (r->has_threshold && g->dimension == 3);
    g->dark = r->foreground == FOREGROUND_DARK;
    const char *const reason = told ? "" : choose_side(g, threshold, kind);
    snprintf(choice->text, sizeof choice->text,
             "%s%s (--foreground %s inverts), values %s %.9g (%s)", g->dark ? "dark" : "light",
             reason, g->dark ? "light" : "dark", g->dark ? "up to" : "above", threshold, origin);
    const rule object = {false, g->dark, threshold};
    g->coverage = r->refine ? measure_coverage(g, object) : NULL;
    replace_with_mask(g, make_mask(g, object, true));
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
    if (g->dimension == 2)
        return !c->count && share_of_border(g, (rule){.by_zero = true}) < 0.5 &&
               has_flat_labels(g, 0.2);
    if (has_flat_labels(g, c->count ? 0 : 0.01))
        return true;
    if (!is_thin_already(g))
        return false;
    note("it holds many values, but is thin already, so all but 0 are object; --threshold N "
         "splits it as a grey volume");
    return true;
}

/* `s` is the grid's split as it stands. */
static void take_grey(grid *g, const request *r, split s, object_choice *choice) {
    const grey_split found = split_grey(g, s);
    if (!found.blank) {
        split_at(g, r, found.threshold, g->white ? PICTURE_SCANNED : PICTURE_DRAWN, found.origin,
                 choice);
        return;
    }
    note("it is blank: its values differ by no more than noise; --threshold N splits them anyway");
    snprintf(choice->text, sizeof choice->text,
             "none, as it is blank (--threshold N changes that)");
    g->dark = found.on_light;
    replace_with_mask(g, allocate(g->count, 1));
}

/* At Otsu's threshold as it is. A picture of one value is split at half of white. */
static void split_plainly(grid *g, const request *r, const split *s, picture_kind kind,
                          object_choice *choice) {
    const double threshold =
        s->lowest == s->highest && g->white ? floor(g->white / 2.0) : s->threshold;
    split_at(g, r, threshold, kind, "Otsu's threshold; --threshold N changes it", choice);
}

static void split_by_content(grid *g, const request *r, object_choice *choice) {
    const census all = count_levels(g, false);
    if (is_mask(g, &all)) {
        split_at_zero(g, r, choice);
        return;
    }
    const bool flat = is_flat(g, &all);
    split s = flat ? otsu_split(g) : noise_proof_split(g);
    /* A drawing with smoothed edges has many levels, but few that are wide. */
    const census drawn = flat ? all : is_plane(g) && g->white ? count_levels(g, true) : (census){0};
    unsigned char *const mask =
        take_flat_levels(g, &drawn, flat, s.threshold, r->foreground, choice);
    if (mask) {
        replace_with_mask(g, mask);
    } else if (!flat) {
        take_grey(g, r, s, choice);
    } else {
        if (all.count == 1 && !r->foreground)
            note("it is blank: all its cells have one value");
        split_plainly(g, r, &s, PICTURE_DRAWN, choice);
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

/* Files outlive releases, so this rule is frozen: all but 0 in a volume and in a NRRD of 0 and one
   other value, and else the side of Otsu's threshold that holds less of the border. */
static void split_written_skeleton(grid *g, const request *r, object_choice *choice) {
    const census all = count_levels(g, false);
    const bool two_valued = all.count && all.count <= 1u + (find_level(&all, 0) < all.count);
    if (g->dimension == 3 || (g->kind == PIXELS_MEASURED && two_valued)) {
        if (!two_valued)
            note("it is taken for a skeleton that thin wrote, so all but 0 are object; --labels "
                 "keeps its values apart, and --threshold N splits it as a grey volume");
        split_at_zero(g, r, choice);
        return;
    }
    const split s = otsu_split(g);
    if (!two_valued)
        point_out_lost_labels(g, r, &s);
    split_plainly(g, r, &s, PICTURE_SKELETON, choice);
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
        split_at(g, r, r->threshold, written ? PICTURE_SKELETON : PICTURE_DRAWN, "from --threshold",
                 choice);
    else if (g->kind == PIXELS_BILEVEL)
        split_at_zero(g, r, choice);
    else if (written)
        split_written_skeleton(g, r, choice);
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

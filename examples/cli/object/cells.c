/* Which cells of an image or a volume are object. The first of these that fits decides:

   --labels, --threshold   what they say
   a mask or labels        all but 0
   flat levels             all that differ from the background (flat.c)
   anything else           one side of a threshold (threshold.c), once the light is even (light.c)
 */
#include "grids.h"

#include <math.h>
#include <string.h>

typedef struct rule {
    bool by_zero; /* else by the threshold */
    bool dark;
    double threshold;
} rule;

/* NaN is never object. */
static unsigned char passes(rule r, double value) {
    if (r.by_zero)
        return r.dark ? value == 0 : value < 0 || value > 0;
    return r.dark ? value <= r.threshold : value > r.threshold;
}

/* Bytes may be rewritten in place. */
static unsigned char *make_mask(const grid *g, rule r, bool in_place) {
    const unsigned char *const values = g->samples;
    unsigned char *const mask =
        in_place && g->type == TYPE_UINT8 ? g->samples : allocate(g->count, 1);
    unsigned char of_byte[256];
    for (int value = 0; value < 256; value++)
        of_byte[value] = passes(r, value);
    if (g->type == TYPE_UINT8)
        for (size_t i = 0, count = g->count; i < count; i++)
            mask[i] = of_byte[values[i]];
    else
        for (size_t i = 0; i < g->count; i++)
            mask[i] = passes(r, sample_at(g->samples, g->type, i));
    return mask;
}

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

static double share_of_border(const grid *g, rule r) {
    size_t passed = 0, total = 0;
    for (size_t cell = 0; cell < g->count; cell = next_on_border(g, cell), total++)
        passed += passes(r, sample_at(g->samples, g->type, cell));
    return (double)passed / (double)total;
}

/* A border that holds this much of one side is hardly the cut face of an object. */
#define WHOLE_BORDER 0.95

/* Sets `g->dark`, and returns the reason. In a picture the object is the side with less of the
   border. In a volume it is light, and often fills much of the border, as in a sample of rock. */
static const char *choose_side(grid *g, double threshold, bool scanned) {
    const double light = share_of_border(g, (rule){false, false, threshold});
    g->dark = light >= (is_plane(g) ? 0.5 : WHOLE_BORDER);
    if (!is_plane(g))
        return g->dark ? " on a light border" : "";
    unsigned char *const inner = make_mask(g, (rule){false, g->dark, threshold}, false);
    const bool framed = is_page(g, inner, scanned);
    release(inner);
    if (!framed)
        return g->dark ? " on a light border" : " on a dark border";
    g->dark = !g->dark;
    note("it is taken for a page in a %s frame, so the frame is object too; --foreground %s thins "
         "what the frame surrounds",
         g->dark ? "dark" : "light", g->dark ? "light" : "dark");
    return g->dark ? " on a light page" : " on a dark page";
}

static void point_out_full_border(const grid *g, const request *r) {
    if (!r->foreground && g->dimension == 3 &&
        share_of_border(g, (rule){.by_zero = true}) >= WHOLE_BORDER &&
        count_nonzero(g->cells, g->cell_type, g->count) < g->count)
        note("the object covers the volume's border; if that is the background, --foreground dark "
             "inverts it, and --threshold N moves the split");
}

/* `origin` says where the threshold comes from. */
static void split_at(grid *g, const request *r, double threshold, bool scanned, const char *origin,
                     object_choice *choice) {
    const bool told = r->foreground || (r->has_threshold && g->dimension == 3);
    g->dark = r->foreground == FOREGROUND_DARK;
    const char *const reason = told ? "" : choose_side(g, threshold, scanned);
    snprintf(choice->text, sizeof choice->text,
             "%s%s (--foreground %s inverts), values %s %.9g (%s)", g->dark ? "dark" : "light",
             reason, g->dark ? "light" : "dark", g->dark ? "up to" : "above", threshold, origin);
    replace_with_mask(g, make_mask(g, (rule){false, g->dark, threshold}, true));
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

/* A volume keeps its values when it is thinned, so the skeleton of a grey one has many, and must
   still be read as all but 0. In a picture, 0 is black, and is a background only by its place. */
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

static void take_nothing(grid *g, const split *s, object_choice *choice) {
    note("it is blank: its values differ by no more than noise; --threshold N splits them anyway");
    snprintf(choice->text, sizeof choice->text,
             "none, as it is blank (--threshold N changes that)");
    g->dark = s->median > g->white / 2.0;
    replace_with_mask(g, allocate(g->count, 1));
}

/* A scan or a photograph. `s` is its split as it stands. */
static void split_grey(grid *g, const request *r, split s, object_choice *choice) {
    const bool by_channel = g->colors && take_boldest_channel(g, &s);
    s = by_channel ? noise_proof_split(g) : s;
    const bool relit = is_plane(g) && even_out_light(g, &s);
    s = relit ? noise_proof_split(g) : s;
    if (is_blank(g, &s)) {
        take_nothing(g, &s, choice);
        return;
    }
    const bool distance = !relit && is_signed_distance(g, &s);
    if (distance)
        note("it is taken for a signed distance, and split at 0; --threshold N splits elsewhere");
    else if (g->dimension == 3 && s.separation < CLEAR_SEPARATION && !s.stands_out)
        note("its values form no two clear groups, so the threshold is a guess; set it with "
             "--threshold N, and the side with --foreground");
    char origin[128];
    snprintf(origin, sizeof origin, "%s%s%s; --threshold N %s",
             distance       ? "the surface"
             : s.stands_out ? "a threshold clear of the noise"
                            : "Otsu's threshold",
             by_channel ? " of the boldest channel" : "", relit ? ", local to the light" : "",
             by_channel || relit ? "sets one grey for all" : "changes it");
    split_at(g, r, distance ? 0 : s.threshold, g->white != 0, origin, choice);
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
        split_grey(g, r, s, choice);
    } else {
        if (all.count == 1 && !r->foreground)
            note("it is blank: all its cells have one value");
        s.threshold = all.count == 1 && g->white ? floor(g->white / 2.0) : s.threshold;
        split_at(g, r, s.threshold, false, "Otsu's threshold; --threshold N changes it", choice);
    }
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
    if (g->colors && is_all_grey(g))
        release_colors(g);
    if (g->labels) {
        snprintf(choice->text, sizeof choice->text, "each value other than 0, by itself");
        take_labels(g);
        return;
    }
    if (r->has_threshold)
        split_at(g, r, r->threshold, false, "from --threshold", choice);
    else if (g->kind == PIXELS_BILEVEL)
        split_at_zero(g, r, choice);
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

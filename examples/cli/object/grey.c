/* The threshold of a scan, a photograph or a grey volume: Otsu's, or a local one where that does
   not fit a picture. */
#include "grids.h"

#include <math.h>

/* Light that varies smoothly, with nothing drawn in it, is parted no more clearly than this. */
#define SEPARATION_OF_LIGHT 4.5
#define MOST_FAINT 0.1 /* of the inked tiles: more faint ones are worth a note */

static grey_split split_globally(const grid *g, const split *s, const char *channel) {
    grey_split found = {.threshold = s->threshold};
    snprintf(found.origin, sizeof found.origin, "%s%s; --threshold N %s",
             s->stands_out ? "a threshold clear of the noise" : "Otsu's threshold", channel,
             is_plane(g) && *channel ? "sets one grey for all" : "changes it");
    if (!is_clear(s) && g->count >= LEAST_CELLS)
        note("its values form no two clear groups, so the threshold is a guess; set it with "
             "--threshold N, and the side with --foreground");
    return found;
}

static grey_split split_picture(grid *g, split s, foreground side) {
    const bool by_channel = g->colors && take_boldest_channel(g, &s);
    const char *const channel = by_channel ? " of the boldest channel" : "";
    if (by_channel)
        s = find_split(g, -HUGE_VAL, true);
    if (is_blank(g, &s))
        return (grey_split){.blank = true};
    if (g->likeness == LIKENESS_LATER) { /* its greys are labels, with no light to even out */
        grey_split found = split_globally(g, &s, channel);
        found.ink = side_of_skeleton(g, s.threshold, side);
        return found;
    }
    const scan tones = make_scan(g, &s);
    const polarity ink = side ? (polarity){side == FOREGROUND_DARK, false}
                              : find_polarity(tones.picture, tones.noise,
                                              g->white ? DARK_IN_SCAN : DARK_IN_MEASUREMENT);
    const local_split local = split_locally(&tones, ink.dark);
    grey_split found = {.threshold = LOCAL_THRESHOLD, .local = true};
    if (tones.picture.tones != g->samples)
        release(local.inked ? g->samples : tones.picture.tones);
    if (local.inked)
        set_tones(g, tones.picture.tones);
    else if (local.uneven && s.separation < SEPARATION_OF_LIGHT && !s.stands_out)
        return (grey_split){.blank = true};
    else
        found = split_globally(g, &s, channel);
    if ((double)local.faint > MOST_FAINT * (double)local.inked)
        note("marks that are far paler than its ink are left out; --threshold N sets one grey "
             "for all");
    found.ink = ink;
    return found;
}

/* A CT scan has air, flesh and bone, and a constant value outside its field of view. That padding
   is no part of the picture, but which of the rest is wanted only the user knows. */
static grey_split split_volume(const grid *g, const split *s) {
    const double third_group = 1.5 * CLEAR_SEPARATION; /* beyond what a blurred edge gives */
    const split upper = find_split(g, s->threshold, true);
    const bool parts = is_clear(&upper) && upper.noise > 0, constant = s->threshold == s->lowest;
    if (parts && constant && upper.median <= upper.threshold &&
        upper.lowest - s->lowest > 2 * upper.noise) {
        note("the value %.9g is taken for padding round the scan; if it is the background, use "
             "--threshold %.9g",
             s->lowest, s->lowest);
        return split_globally(g, &upper, ", without the padding");
    }
    if (parts && !constant && upper.separation >= third_group)
        note("its values form three groups or more, and the darkest is left out; --threshold %.9g "
             "leaves out the next too",
             upper.middle);
    return split_globally(g, s, "");
}

grey_split split_grey(grid *g, foreground side) {
    const split s = find_split(g, -HUGE_VAL, true);
    grey_split found = {.blank = true};
    if (is_signed_distance(g, &s)) {
        note("it is taken for a signed distance, and split at 0; --threshold N splits elsewhere");
        found = (grey_split){.origin = "the surface; --threshold N changes it"};
    } else if (is_plane(g)) {
        found = split_picture(g, s, side);
        found.ink.dark = found.blank ? s.median > g->white / 2.0 : found.ink.dark;
        return found;
    } else if (!is_blank(g, &s)) {
        found = split_volume(g, &s);
    }
    found.ink = found.blank ? (polarity){0} : choose_side(g, found.threshold, side);
    return found;
}

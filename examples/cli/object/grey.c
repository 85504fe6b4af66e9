/* The threshold of a scan, a photograph or a grey volume. Otsu's is the start, and each step below
   mends one way in which it misleads. The summary lists the steps that were taken. */
#include "grids.h"

#include <math.h>
#include <string.h>

static void add_step(grey_split *found, const char *step) {
    const size_t length = strlen(found->origin);
    snprintf(found->origin + length, sizeof found->origin - length, "%s", step);
}

/* Returns false if nothing but the light varies. */
static bool even_out(grid *g, split *s, grey_split *found) {
    if (g->colors && take_boldest_channel(g, s)) {
        *s = noise_proof_split(g);
        add_step(found, " of the boldest channel");
    }
    lighting light = even_out_light(g, s);
    if (light == LIGHT_UNEVEN)
        *s = noise_proof_split(g);
    if (light != LIGHT_ONLY && lift_shadow(g, s)) {
        *s = noise_proof_split(g);
        light = LIGHT_UNEVEN;
    }
    if (light == LIGHT_UNEVEN) {
        add_step(found, ", local to the light");
        release(g->colors); /* which are still unevenly lit */
        g->colors = NULL;
    }
    return light != LIGHT_ONLY;
}

/* Returns false if it is blank. */
static bool split_picture(grid *g, split *s, grey_split *found) {
    enum { MOST_PALER_INKS = 3 };
    unsigned char *const surround = find_dark_frame(g, s);
    g->ignored = surround;
    *s = surround ? noise_proof_split(g) : *s;
    const bool marked = even_out(g, s, found);
    const bool framed = surround && marked && is_written_page(g, s);
    g->ignored = NULL;
    release(surround);
    if (framed) {
        s->threshold = s->middle;
        add_step(found, ", inside the frame");
    } else {
        *s = surround ? noise_proof_split(g) : *s;
        if ((!surround && !marked) || is_blank(g, s))
            return false;
    }
    const bool on_light = s->median > s->threshold;
    int inks = 0;
    while (g->white && inks < MOST_PALER_INKS && take_paler_ink(g, s, on_light))
        inks++;
    if (inks) {
        note("it holds ink of several strengths, and all are taken; --threshold N parts them");
        add_step(found, ", moved to take in paler ink");
    }
    return true;
}

/* A CT scan has air, flesh and bone, and a constant value outside its field of view. That padding
   is no part of the picture, but which of the rest is wanted only the user knows. */
static void look_for_a_third_group(const grid *g, split *s, grey_split *found) {
    const split upper = split_above(g, s->threshold);
    if (!is_clear(&upper) || upper.noise == 0)
        return;
    if (s->threshold > s->lowest) {
        if (upper.separation >= 1.5 * CLEAR_SEPARATION)
            note("its values form three groups or more, and the darkest is left out; --threshold "
                 "%.9g leaves out the next too",
                 upper.middle);
    } else if (upper.median <= upper.threshold && upper.lowest - s->lowest > 2 * upper.noise) {
        note("the value %.9g is taken for padding round the scan; if it is the background, use "
             "--threshold %.9g",
             s->lowest, s->lowest);
        add_step(found, ", without the padding");
        *s = upper;
    }
}

grey_split split_grey(grid *g, split s) {
    grey_split found = {.on_light = s.median > g->white / 2.0};
    if (!is_blank(g, &s) && is_signed_distance(g, &s)) {
        note("it is taken for a signed distance, and split at 0; --threshold N splits elsewhere");
        add_step(&found, "the surface; --threshold N changes it");
        return found;
    }
    found.blank = is_plane(g) ? !split_picture(g, &s, &found) : is_blank(g, &s);
    if (found.blank)
        return found;
    const bool plain = !is_plane(g) || !found.origin[0];
    if (!is_plane(g))
        look_for_a_third_group(g, &s, &found);
    if (g->dimension == 3 && !is_clear(&s))
        note("its values form no two clear groups, so the threshold is a guess; set it with "
             "--threshold N, and the side with --foreground");
    const grey_split steps = found;
    found.origin[0] = '\0';
    add_step(&found, s.stands_out ? "a threshold clear of the noise" : "Otsu's threshold");
    add_step(&found, steps.origin);
    add_step(&found,
             plain ? "; --threshold N changes it" : "; --threshold N sets one grey for all");
    found.threshold = s.threshold;
    return found;
}

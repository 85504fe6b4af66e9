/* A picture's samples or colours as tones. */
#include "grids.h"

#include <math.h>

scan make_scan(const grid *g, const split *s) {
    scan made = {.picture = {g->samples, g->size[0], g->size[1], g->size[0]}};
    const bool as_is = g->type == TYPE_UINT8 && g->white == UINT8_MAX;
    const double zero = as_is ? 0 : s->lowest / 2; /* halves, as the whole range may overflow */
    const double half_tone = as_is ? 0.5 : (s->highest / 2 - zero) / UINT8_MAX;
    if (!as_is)
        made.picture = make_plane(g->size[0], g->size[1]);
    if (!(half_tone > 0))
        return made;
    for (size_t i = 0; !as_is && i < g->count; i++) {
        const double value = sample_at(g->samples, g->type, i);
        const double tone = ((isnan(value) ? s->median : value) / 2 - zero) / half_tone;
        made.picture.tones[i] = (unsigned char)(tone < 0 ? 0 : tone > UINT8_MAX ? UINT8_MAX : tone);
    }
    made.darkest = (int)((s->lowest / 2 - zero) / half_tone);
    made.lightest = (int)((s->highest / 2 - zero) / half_tone);
    made.threshold = (int)((s->threshold / 2 - zero) / half_tone);
    made.noise = measure_noise(made.picture);
    return made;
}

/* Yellow on white is faint as a grey, and black in its blue channel. So each pixel gets the channel
   in which it has moved furthest from the paper's colour, which is the median. */
bool take_boldest_channel(grid *g, const split *s) {
    enum { MOST_SAMPLES = 1 << 16 };  /* pixels: enough for a median */
    enum { LEAST_GAIN = 16 };         /* tones: more than the noise in a colour */
    const double least_hidden = 0.01; /* of the ink that the grey shows: less is its fringe */
    const bool on_light = s->median > g->white / 2.0;
    const int flip = on_light ? 0 : UINT8_MAX;
    int paper[3], top = 0;
    for (int k = 0; k < 3; k++) {
        size_t counts[UINT8_MAX + 1] = {0};
        for (size_t i = 0; i < g->count; i += 1 + g->count / MOST_SAMPLES)
            counts[g->colors[i][k] ^ flip]++;
        paper[k] = tone_at_share(counts, 0.5);
        top = paper[k] > top ? paper[k] : top;
    }
    const double tones_a_unit = (on_light ? 1.0 : -1.0) * UINT8_MAX / g->white;
    unsigned char *const tones = allocate(g->count, 1);
    size_t hidden = 0;
    for (size_t i = 0; i < g->count; i++) {
        int contrast = top - UINT8_MAX;
        for (int k = 0; k < 3; k++) {
            const int own = paper[k] - (g->colors[i][k] ^ flip);
            contrast = own > contrast ? own : contrast;
        }
        tones[i] = (unsigned char)((top - contrast) ^ flip);
        if (contrast > LEAST_GAIN) {
            const double grey = sample_at(g->samples, g->type, i);
            hidden += (grey > s->threshold) == on_light &&
                      contrast > (s->median - grey) * tones_a_unit + LEAST_GAIN;
        }
    }
    const bool needed = (double)hidden > least_hidden * s->fewer || (hidden && !is_clear(s));
    release(needed ? g->samples : tones);
    if (needed)
        set_tones(g, tones);
    return needed;
}

void set_tones(grid *g, unsigned char *tones) {
    g->samples = tones;
    g->type = TYPE_UINT8;
    g->white = UINT8_MAX;
}

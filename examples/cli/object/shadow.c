/* A shadow with a sharp edge, as a hand or a book's spine casts on a page. The walk of light.c
   takes it for ink, and only its width tells it from ink. A *closing*, the brightest value in a
   square round each pixel and then the darkest of those, wipes out all that is narrower than the
   square and leaves the edges of the rest where they were. That is the light on the paper. */
#include "grids.h"

#include <math.h>
#include <string.h>

/* Replaces each of `count` values, `step` apart, by the greatest within `reach` of it, times
   `sign`. After a sign of -1, a second round finds the least, and restores the sign. `queue` holds
   the places that may yet be the greatest, whose values fall from its front to its back. */
static void spread_line(float *values, size_t count, size_t step, size_t reach, float *copy,
                        size_t *queue, float sign) {
    for (size_t i = 0, front = 0, back = 0; i < count + reach; i++) {
        if (i < count) {
            copy[i] = values[i * step];
            while (back > front && copy[queue[back - 1]] <= copy[i])
                back--;
            queue[back++] = i;
        }
        if (i < reach)
            continue;
        front += queue[front] + 2 * reach < i;
        values[(i - reach) * step] = sign * copy[queue[front]];
    }
}

/* The picture lies on black, so that a shadow may go on beyond its border. */
static float *closing_of(const grid *g, size_t reach) {
    const size_t width = g->size[0] + 2 * reach, height = g->size[1] + 2 * reach;
    float *const values = allocate(width * height, sizeof *values);
    float *const corner = values + reach * width + reach;
    float *const copy = allocate(width + height, sizeof *copy);
    size_t *const queue = allocate(width + height, sizeof *queue);
    for (size_t y = 0, cell = 0; y < g->size[1]; y++)
        for (size_t x = 0; x < g->size[0]; x++)
            corner[y * width + x] = (float)sample_at(g->samples, g->type, cell++);
    for (int round = 0; round < 2; round++) {
        for (size_t y = 0; y < height; y++)
            spread_line(values + y * width, width, 1, reach, copy, queue, 1);
        for (size_t x = 0; x < width; x++)
            spread_line(values + x, height, width, reach, copy, queue, -1);
    }
    for (size_t y = 0; y < g->size[1]; y++)
        memmove(values + y * g->size[0], corner + y * width, g->size[0] * sizeof *values);
    release(copy);
    release(queue);
    return values;
}

/* A dark object that the border cuts would be lifted too. But a shadow has ink in it. */
bool lift_shadow(grid *g, const split *s) {
    enum { LEAST_SIDE = 48, LEAST_CELLS = 30 };
    const size_t side = g->size[0] < g->size[1] ? g->size[0] : g->size[1];
    const double border = share_of_border(g, (rule){false, true, s->threshold});
    if (!g->white || g->ignored || side < LEAST_SIDE || border < 0.1 || border > 0.75)
        return false;
    grid lifted = *g;
    float *const values = lifted.samples = closing_of(g, side / 8);
    lifted.type = TYPE_FLOAT;
    unsigned char *const shade = make_mask(&lifted, (rule){false, true, s->threshold}, false);
    for (size_t cell = 0; cell < g->count; cell++)
        values[cell] = (float)(sample_at(g->samples, g->type, cell) * s->highest /
                               fmax(values[cell], s->highest / 4));
    const split after = noise_proof_split(&lifted);
    size_t shaded = 0, shaded_ink = 0;
    for (size_t cell = 0; cell < g->count; cell++) {
        shaded += shade[cell];
        shaded_ink += shade[cell] && values[cell] <= after.threshold;
    }
    release(shade);
    const bool better = shaded > g->count / 20 && shaded_ink >= LEAST_CELLS &&
                        3 * shaded_ink < shaded && after.gap > s->highest / 5 &&
                        after.separation >= 1.5 * CLEAR_SEPARATION;
    release(better ? g->samples : lifted.samples);
    *g = better ? lifted : *g;
    return better;
}

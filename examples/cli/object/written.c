/* Tells a skeleton that the tool wrote from a scan or a drawing, whose object has to be guessed.
   The layout of a NRRD or a PNG says so (formats/likeness.c). That of a PGM or a PPM does not, so
   there the pixels must be such as the tool writes: lines on a background of exactly one level. */
#include "grids.h"

level find_background_of_lines(const grid *g) {
    level leader = {0, 0, 0};
    size_t lead = 0;
    /* Boyer and Moore's vote: unlike cells cancel in pairs, which a majority survives. */
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        const double key = key_at(g, cell);
        if (key == leader.key) {
            lead += end - cell;
        } else if (end - cell <= lead) {
            lead -= end - cell;
        } else {
            lead = end - cell - lead;
            leader = (level){key, sample_at(g->samples, g->type, cell), 0};
        }
    }
    return leader;
}

/* Whether the square of this side that begins at the cell lies in the picture, and holds only
   `key`; or, if not `alike`, anything but `key`. */
static bool begins_square(const grid *g, size_t x, size_t y, size_t side, double key, bool alike) {
    if (x + side > g->size[0] || y + side > g->size[1])
        return false;
    for (size_t j = side; j-- > 0;)
        for (size_t i = 0; i < side; i++)
            if ((key_at(g, (y + j) * g->size[0] + x + i) == key) != alike)
                return false;
    return true;
}

/* A stroke two pixels wide has a 2 x 2 square of its level at every other pixel, and a noisy one
   three wide has a 3 x 3 square of ink at every third. A skeleton has them only where lines meet
   or labels crowd. */
static bool is_lines_on(const grid *g, double background) {
    const size_t width = g->size[0];
    size_t ink = 0, flat_squares = 0, ink_squares = 0;
    for (size_t y = 0; y < g->size[1]; y++)
        for (size_t x = 0; x < width; x++) {
            const double key = key_at(g, y * width + x);
            if (key == background) {
                x = end_of_level(g, y * width + x, (y + 1) * width) - y * width - 1;
                continue;
            }
            ink++;
            flat_squares += begins_square(g, x, y, 2, key, true);
            ink_squares += begins_square(g, x, y, 3, background, false);
            if (flat_squares > g->count / 8 || ink_squares > g->count / 16)
                return false;
        }
    return ink < g->count && flat_squares <= ink / 8 && ink_squares <= ink / 16;
}

static bool is_black_and_white(const grid *g) {
    const census c = count_levels(g, false);
    return c.count == 2 && find_level(&c, 0) < 2 && find_level(&c, 255) < 2;
}

/* Labels lie on black, but for those of a palette in a PPM. A dark object lies on white. */
bool is_written_skeleton(const grid *g) {
    if (g->likeness != LIKENESS_COMMON)
        return g->likeness == LIKENESS_OWN;
    if (is_lines_on(g, 0))
        return true;
    if (g->colors)
        return is_lines_on(g, find_background_of_lines(g).key);
    return is_black_and_white(g) && is_lines_on(g, 255);
}

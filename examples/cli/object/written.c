/* Tells a skeleton that the tool wrote from a scan or a drawing, whose object has to be guessed. A
   mark says so, and so does the layout of an unmarked NRRD or PNG (formats/likeness.c). That of a
   PGM or a PPM does not, so there the pixels must be lines on a background of exactly one level.
   The numbers here are those of release 1.1.0, and must stay. */
#include "grids.h"

/* Boyer and Moore's vote: unlike cells cancel in pairs, which a majority survives. */
level find_background_of_lines(const grid *g) {
    level leader = {0};
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        const double key = key_at(g, cell);
        if (key == leader.key)
            leader.cells += end - cell;
        else if (end - cell <= leader.cells)
            leader.cells -= end - cell;
        else
            leader =
                (level){key, sample_at(g->samples, g->type, cell), end - cell - leader.cells, 0};
    }
    return leader;
}

/* Whether the square that begins at the cell lies in the picture, and is all of that level, or with
   `is_level` false has none of it. */
static bool begins_square(const grid *g, size_t cell, size_t side, double key, bool is_level) {
    const size_t width = g->size[0];
    bool whole = cell % width + side <= width && cell + (side - 1) * width < g->count;
    for (size_t y = 0; whole && y < side; y++)
        for (size_t x = 0; whole && x < side; x++)
            whole = (key_at(g, cell + y * width + x) == key) == is_level;
    return whole;
}

/* A stroke two pixels wide has a 2 x 2 square of its level at every other pixel, and a noisy one
   three wide has a 3 x 3 square of ink at every third. A skeleton has them only where lines meet
   or labels crowd. */
static bool is_lines_on(const grid *g, double background, size_t ink) {
    enum { INK_A_FLAT_SQUARE = 8, INK_AN_INK_SQUARE = 16 }; /* pixels, at least */
    size_t flat_squares = 0, ink_squares = 0;
    for (size_t cell = 0; cell < g->count; cell++) {
        const double key = key_at(g, cell);
        if (key == background)
            cell = end_of_level(g, cell, g->count) - 1;
        else if ((flat_squares += begins_square(g, cell, 2, key, true)) > ink / INK_A_FLAT_SQUARE ||
                 (ink_squares += begins_square(g, cell, 3, background, false)) >
                     ink / INK_AN_INK_SQUARE)
            return false;
    }
    return ink < g->count;
}

static size_t count_other_than(const grid *g, double key) {
    size_t count = 0;
    for (size_t cell = 0; cell < g->count; cell++)
        count += key_at(g, cell) != key;
    return count;
}

/* Labels lie on black, but for those of a palette in a PPM. A dark object lies on white. */
bool is_written_skeleton(const grid *g, const census *c) {
    enum { LEAST_SIDE = 32, MOST_CELLS_A_ZERO = 16 }; /* lines leave one in nearly each 3 x 3 */
    if (g->likeness != LIKENESS_COMMON)
        return g->likeness >= LIKENESS_OWN;
    if (g->colors) {
        const double background = find_background_of_lines(g).key;
        return is_lines_on(g, 0, count_other_than(g, 0)) ||
               is_lines_on(g, background, count_other_than(g, background));
    }
    const size_t zeros = g->count - count_nonzero(g->samples, g->type, g->count);
    const bool small = g->size[0] < LEAST_SIDE || g->size[1] < LEAST_SIDE;
    return ((small || zeros >= g->count / MOST_CELLS_A_ZERO) &&
            is_lines_on(g, 0, g->count - zeros)) ||
           (c->count == 2 && zeros && find_level(c, UINT8_MAX) < 2 &&
            is_lines_on(g, UINT8_MAX, zeros));
}

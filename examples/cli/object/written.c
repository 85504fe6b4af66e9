/* Tells a skeleton that a release before the mark wrote from a scan or a drawing, whose object has
   to be guessed. The layout of a NRRD or a PNG says so (formats/likeness.c). That of a PGM or a PPM
   does not, so there the pixels must be lines on a background of exactly one level. The numbers
   here are those of release 1.1.0, and must stay. */
#include "grids.h"

level find_background_of_lines(const grid *g) {
    level leader = {0};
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
            leader = (level){key, sample_at(g->samples, g->type, cell), 0, 0};
        }
    }
    return leader;
}

/* The 2 x 2 squares of its own level whose upper half lies in this stretch. */
static size_t count_flat_squares(const grid *g, size_t first, size_t end, double key) {
    const size_t width = g->size[0];
    size_t squares = 0;
    for (size_t cell = first + width, next; cell < end + width && cell < g->count; cell = next) {
        next = end_of_level(g, cell, end + width);
        squares += key_at(g, cell) == key ? next - cell - 1 : 0;
    }
    return squares;
}

/* Whether the 3 x 3 square that begins at the cell lies in the picture, and is all ink. */
static bool begins_ink_square(const grid *g, size_t cell, double background) {
    const size_t width = g->size[0];
    if (cell + 2 * width >= g->count || cell % width + 3 > width)
        return false;
    for (size_t i = 9; i-- > 0;)
        if (key_at(g, cell + i / 3 * width + i % 3) == background)
            return false;
    return true;
}

/* A stroke two pixels wide has a 2 x 2 square of its level at every other pixel, and a noisy one
   three wide has a 3 x 3 square of ink at every third. A skeleton has them only where lines meet
   or labels crowd. The first sign is the cheaper: it is read off whole stretches. */
static bool is_lines_on(const grid *g, double background) {
    const size_t width = g->size[0];
    size_t ink = 0, flat_squares = 0, ink_squares = 0;
    for (size_t row = 0; row < g->count && flat_squares <= g->count / 8; row += width)
        for (size_t cell = row, end; cell < row + width; cell = end) {
            const double key = key_at(g, cell);
            end = end_of_level(g, cell, row + width);
            ink += key != background ? end - cell : 0;
            flat_squares += key != background ? count_flat_squares(g, cell, end, key) : 0;
        }
    if (ink == g->count || flat_squares > ink / 8)
        return false;
    for (size_t cell = 0; cell < g->count && ink_squares <= ink / 16;)
        if (key_at(g, cell) == background)
            cell = end_of_level(g, cell, g->count);
        else
            ink_squares += begins_ink_square(g, cell++, background);
    return ink_squares <= ink / 16;
}

static bool is_black_and_white(const grid *g) {
    const census c = count_levels(g);
    return c.count == 2 && find_level(&c, 0) < 2 && find_level(&c, 255) < 2;
}

/* Labels lie on black, but for those of a palette in a PPM. A dark object lies on white. */
bool is_written_skeleton(const grid *g) {
    if (g->likeness != LIKENESS_COMMON)
        return g->likeness != LIKENESS_NONE;
    /* Lines leave background in nearly every square of 3 x 3, which rules out a scan at once. */
    enum { LEAST_SIDE = 32, MOST_CELLS_A_ZERO = 16 };
    const size_t zeros = g->count - count_nonzero(g->samples, g->type, g->count);
    const bool small = g->size[0] < LEAST_SIDE || g->size[1] < LEAST_SIDE;
    if ((small || zeros >= g->count / MOST_CELLS_A_ZERO) && is_lines_on(g, 0))
        return true;
    if (g->colors)
        return is_lines_on(g, find_background_of_lines(g).key);
    return is_black_and_white(g) && is_lines_on(g, 255);
}

/* The levels of a grid, and whether its values are names, as in a mask, or measurements. */
#include "grids.h"

#include <math.h>
#include <string.h>

double key_at(const grid *g, size_t cell) {
    if (g->colors)
        return g->colors[cell][0] << 16 | g->colors[cell][1] << 8 | g->colors[cell][2];
    const double value = sample_at(g->samples, g->type, cell);
    return isnan(value) ? 0 : value;
}

size_t end_of_level(const grid *g, size_t cell, size_t end) {
    return g->colors ? end_of_equals(g->colors, sizeof *g->colors, cell, end)
                     : end_of_equals(g->samples, sample_size(g->type), cell, end);
}

size_t find_level(const census *c, double key) {
    size_t i = 0;
    while (i < c->count && c->levels[i].key != key)
        i++;
    return i;
}

census count_levels(const grid *g) {
    census c = {0};
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        end = end_of_level(g, cell, g->count);
        const double key = key_at(g, cell);
        size_t i = find_level(&c, key);
        if (i == MAX_LEVELS)
            return (census){0};
        if (i == c.count)
            c.levels[c.count++] = (level){key, sample_at(g->samples, g->type, cell), 0, 0};
        c.levels[i].cells += end - cell;
        c.levels[i].stretches++;
        for (; i > 0 && c.levels[i].cells > c.levels[i - 1].cells; i--) {
            const level rarer = c.levels[i - 1];
            c.levels[i - 1] = c.levels[i];
            c.levels[i] = rarer;
        }
    }
    return c;
}

/* A label fills an area, so most of its cells have their like beside them. A measurement has few
   such values, even where it saturates over a large area. So each value gets one vote. Values are
   told apart by a hash: two labels that share one still vote right. */
bool has_flat_labels(const grid *g, double least_background) {
    enum { BUCKETS = 1 << 12 };
    int64_t balance[BUCKETS] = {0}; /* cells beside their like, less cells that are not */
    size_t zeros = 0;
    for (size_t cell = 0, end; cell < g->count; cell = end) {
        const double key = key_at(g, cell);
        uint64_t bits;
        memcpy(&bits, &key, sizeof bits);
        end = end_of_level(g, cell, g->count);
        if (key == 0)
            zeros += end - cell;
        else
            balance[scramble(bits) % BUCKETS] += end - cell > 1 ? (int64_t)(end - cell) : -1;
    }
    int votes = 0;
    for (size_t i = 0; i < BUCKETS; i++)
        votes += (balance[i] > 0) - (balance[i] < 0);
    return votes > 0 && (double)zeros >= least_background * (double)g->count;
}

static bool is_buried(const grid *g, size_t cell) {
    for (size_t k = 0, stride = 1; k < 3; stride *= g->size[k++]) {
        const size_t place = cell / stride % g->size[k];
        if (g->size[k] > 1 && (place == 0 || place + 1 == g->size[k] ||
                               key_at(g, cell - stride) == 0 || key_at(g, cell + stride) == 0))
            return false;
    }
    return true;
}

/* Whether all the neighbours of a buried cell are nonzero, even those at its corners. */
static bool is_in_a_block(const grid *g, size_t cell) {
    for (size_t i = 0; i < 27; i++) {
        size_t next = cell;
        for (size_t k = 0, stride = 1, digits = i; k < 3; stride *= g->size[k++], digits /= 3)
            next += g->size[k] > 1 ? digits % 3 * stride - stride : 0;
        if (key_at(g, next) == 0)
            return false;
    }
    return true;
}

/* Junctions may be buried, so a few are allowed: 4, and one cell in 100. Noise that is clipped at 0
   has as few, but the object in it is solid, or else stands far out of dense noise. */
bool is_thin_already(const grid *g) {
    enum { FEW = 4 };
    const size_t nonzero = count_nonzero(g->samples, g->type, g->count);
    size_t buried = 0, blocks = 0;
    for (size_t cell = 0; cell < g->count; cell++)
        if (key_at(g, cell) != 0 && is_buried(g, cell) &&
            (++buried > FEW + nonzero / 100 || (blocks += is_in_a_block(g, cell)) > FEW))
            return false;
    if (3 * nonzero <= g->count || nonzero == g->count)
        return nonzero < g->count;
    const split s = find_split(g, -HUGE_VAL, true);
    return !s.stands_out && s.separation < 2 * CLEAR_SEPARATION;
}

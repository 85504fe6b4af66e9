/* Turns an image the way that its orientation tag asks, so that it is thinned as people see it. */
#include "shape.h"

#include <string.h>

/* EXIF and TIFF number the eight ways to store a picture alike. */
static const struct turn {
    bool swaps;                   /* the stored rows are the picture's columns */
    bool from_right, from_bottom; /* where the picture's first pixel is stored */
} turns[] = {[2] = {false, true, false}, [3] = {false, true, true}, [4] = {false, false, true},
             [5] = {true, false, false}, [6] = {true, false, true}, [7] = {true, true, true},
             [8] = {true, true, false}};

/* `stored` has `size` bytes for each cell, and is released. */
static void *turn_cells(const grid *g, struct turn turn, void *stored, size_t size) {
    const size_t width = g->size[0], height = g->size[1];
    char *const turned = resize(NULL, g->count, size), *next = turned;
    for (size_t z = 0; z < g->size[2]; z++)
        for (size_t y = 0; y < g->size[!turn.swaps]; y++)
            for (size_t x = 0; x < g->size[turn.swaps]; x++, next += size) {
                const size_t across = turn.swaps ? y : x, down = turn.swaps ? x : y;
                const size_t row = z * height + (turn.from_bottom ? height - 1 - down : down);
                const size_t cell = row * width + (turn.from_right ? width - 1 - across : across);
                memcpy(next, (const char *)stored + cell * size, size);
            }
    release(stored);
    return turned;
}

void turn_upright(shape *s, int orientation) {
    grid *const g = &s->grid;
    if (orientation <= UPRIGHT || orientation >= (int)COUNT_OF(turns))
        return;
    const struct turn turn = turns[orientation];
    g->samples = turn_cells(g, turn, g->samples, sample_size(g->type));
    if (g->colors)
        g->colors = turn_cells(g, turn, g->colors, sizeof *g->colors);
    const shape stored = *s;
    for (int k = 0; turn.swaps && k < 2; k++) {
        g->size[k] = stored.grid.size[1 - k];
        g->density[k] = stored.grid.density[1 - k];
        s->frame.axes[k][k] = stored.frame.axes[1 - k][1 - k];
    }
}

/* The parts of a solid that are thinner than a voxel. Few voxel centres lie inside a slender tube,
   or none, and those are scattered. But the voxels that its surface passes through, its *skin*, are
   joined as the surface is, at any resolution. */
#include "../tool.h"

#include <math.h>
#include <string.h>

/* The bits of a voxel while this file works on it. */
enum {
    INSIDE = 1,
    SKIN = 2,
    DEEP = 4, /* inside, and so are its six neighbours */
    BARE = 8  /* skin with nothing deep near it */
};

enum { NEAR = 2 }; /* voxels along each axis: from the skin of a right angle to its deep voxels */

/* A triangle that six planes have cut, in voxel indices. Rounding may add corners. */
typedef struct polygon {
    size_t count;
    double corners[24][3];
} polygon;

/* The part on one side of a plane: above it if `sign` is 1, and below if it is -1. */
static polygon clip(const polygon *p, int axis, double plane, double sign) {
    polygon part;
    part.count = 0;
    for (size_t i = 0; i < p->count && part.count + 2 <= COUNT_OF(part.corners); i++) {
        const double *const a = p->corners[i], *const b = p->corners[(i + 1) % p->count];
        const double from = sign * (a[axis] - plane), to = sign * (b[axis] - plane);
        if (from >= 0)
            memcpy(part.corners[part.count++], a, sizeof *part.corners);
        if (from * to >= 0)
            continue;
        for (int k = 0; k < 3; k++)
            part.corners[part.count][k] = a[k] + (b[k] - a[k]) * from / (from - to);
        part.count++;
    }
    return part;
}

/* Cuts the polygon into layers along z, those into rows, and marks each row's voxels. The grid's
   outer layer stays empty. NOLINTNEXTLINE(misc-no-recursion) */
static void mark_polygon(const grid *g, const polygon *p, int axis, size_t place) {
    const double last = (double)g->size[axis] - 2;
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (size_t i = 0; i < p->count; i++) {
        low = fmin(low, p->corners[i][axis]);
        high = fmax(high, p->corners[i][axis]);
    }
    const size_t first = (size_t)fmax(1, fmin(rint(low), last));
    const size_t end = (size_t)fmax(1, fmin(rint(high), last)) + 1;
    for (size_t i = first; p->count && i < end; i++) {
        const size_t inner = place * g->size[axis] + i;
        if (axis == 0) {
            ((unsigned char *)g->cells)[inner] |= SKIN;
        } else if (end == first + 1) {
            mark_polygon(g, p, axis - 1, inner);
        } else {
            const polygon above = clip(p, axis, (double)i - 0.5, 1);
            const polygon layer = clip(&above, axis, (double)i + 0.5, -1);
            mark_polygon(g, &layer, axis - 1, inner);
        }
    }
}

static void mark_skin(const mesh *m, const shape *s) {
    polygon triangle = {.count = 3};
    for (size_t cell = 0; cell < m->cell_count; cell++)
        for (size_t i = 0; i < corner_count(m, cell); i++) {
            double *const corner = triangle.corners[i < 2 ? i : 2];
            for (int k = 0; k < 3; k++)
                corner[k] = (m->points[corners_of(m, cell)[i]][k] - s->frame.origin[k]) /
                            s->frame.axes[k][k];
            if (i < 2)
                continue;
            mark_polygon(&s->grid, &triangle, 2, 0);
            memcpy(triangle.corners[1], corner, sizeof *triangle.corners);
        }
}

static bool has_near(const grid *g, size_t cell, unsigned bit) {
    size_t low[3], high[3];
    for (int k = 0; k < 3; cell /= g->size[k++]) {
        const size_t place = cell % g->size[k];
        low[k] = place < NEAR ? 0 : place - NEAR;
        high[k] = place + NEAR < g->size[k] ? place + NEAR : g->size[k] - 1;
    }
    for (size_t z = low[2]; z <= high[2]; z++)
        for (size_t y = low[1]; y <= high[1]; y++)
            for (size_t x = low[0]; x <= high[0]; x++)
                if (((const unsigned char *)g->cells)[(z * g->size[1] + y) * g->size[0] + x] & bit)
                    return true;
    return false;
}

static void keep_inside(const grid *g) {
    unsigned char *const cells = g->cells;
    for (size_t cell = 0, count = g->count; cell < count; cell++)
        cells[cell] &= INSIDE;
}

bool loses_thin_parts(const mesh *surface, const shape *s) {
    const grid *const g = &s->grid;
    const unsigned char *const cells = g->cells;
    bool lost = false;
    mark_skin(surface, s);
    for (size_t cell = 0; cell < g->count && !lost; cell++)
        lost = cells[cell] == SKIN && !has_near(g, cell, INSIDE);
    keep_inside(g);
    return lost;
}

/* The skin near a bare voxel is added too, which joins a thin limb to its thick body. */
void add_skin(const mesh *surface, const shape *s, bool everywhere) {
    const grid *const g = &s->grid;
    unsigned char *const cells = g->cells;
    const size_t row = g->size[0], slice = row * g->size[1];
    mark_skin(surface, s);
    for (size_t cell = slice; cell < g->count - slice; cell++)
        if (cells[cell] & INSIDE && cells[cell - 1] & cells[cell + 1] & cells[cell - row] &
                                        cells[cell + row] & cells[cell - slice] &
                                        cells[cell + slice] & INSIDE)
            cells[cell] |= DEEP;
    for (size_t cell = 0; cell < g->count; cell++)
        if (cells[cell] & SKIN && (everywhere || !has_near(g, cell, DEEP)))
            cells[cell] |= BARE;
    for (size_t cell = 0; cell < g->count; cell++)
        if (cells[cell] & SKIN && has_near(g, cell, BARE))
            cells[cell] |= INSIDE;
    keep_inside(g);
}

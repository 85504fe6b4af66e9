/* Frames and grids. */
#include "shape.h"

#include <math.h>

frame unit_frame(int dimension) {
    return (frame){.dimension = dimension, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

double spacing_of(const frame *f, int axis) {
    return hypot(hypot(f->axes[axis][0], f->axes[axis][1]), f->axes[axis][2]);
}

void set_spacing(frame *f, int axis, double spacing) {
    const double before = spacing_of(f, axis);
    for (int k = 0; k < 3; k++)
        f->axes[axis][k] = f->axes[axis][k] / before * spacing;
    f->has_spacing = true;
}

void check_frame(const frame *f, int dimension) {
    double skew = 0;
    for (int k = 0; k < 3; k++) {
        const double spacing = spacing_of(f, k);
        if (!(spacing >= MIN_SPACING && spacing <= MAX_SPACING))
            fail("the spacing of axis %d is %g; correct it in the header", k, spacing);
        if (!(fabs(f->origin[k]) <= MAX_COORDINATE))
            fail("the origin has the coordinate %g; correct it in the header", f->origin[k]);
        for (int j = 0; j < k && k < dimension; j++) {
            const double *const a = f->axes[j], *const b = f->axes[k];
            const double product = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
            skew = fmax(skew, fabs(product) / spacing / spacing_of(f, j));
        }
    }
    if (skew > 0.01)
        note("its axes are not at right angles: positions are right, but lengths and radii are "
             "measured as if they were");
}

void index_to_world(const frame *f, const double index[3], double world[3]) {
    for (int k = 0; k < 3; k++)
        world[k] = f->origin[k] + index[0] * f->axes[0][k] + index[1] * f->axes[1][k] +
                   index[2] * f->axes[2][k];
}

int flattest_axis(const double size[3]) {
    return size[2] <= size[0] && size[2] <= size[1] ? 2 : size[1] <= size[0];
}

void point_to_world(const shape *s, const thin_point *point, double world[3]) {
    double index[3];
    for (int k = 0; k < 3; k++) {
        index[k] = point->position[k] / spacing_of(&s->frame, k);
        if (is_grid(s) && fabs(index[k] - rint(index[k])) < 2e-7 * index[k])
            index[k] = rint(index[k]); /* undoes the rounding to a float */
    }
    index_to_world(&s->frame, index, world);
}

void set_grid_size(grid *g, int dimension, const size_t size[]) {
    double count = 1;
    for (int k = 0; k < 3; k++) {
        g->size[k] = k < dimension ? size[k] : 1;
        if (g->size[k] == 0)
            fail("its header gives a size of 0, so there is nothing to thin");
        if ((double)g->size[k] > MAX_SIDE)
            fail("too large: a side of %zu cells, and the limit is %.0f", g->size[k], MAX_SIDE);
        count *= (double)g->size[k];
    }
    const double limit = fmin(MAX_GRID_CELLS, (double)(SIZE_MAX / 8));
    if (count > limit)
        fail("too large: %.0f cells, and the limit is %.0f; crop or downsample it", count, limit);
    g->dimension = dimension;
    g->count = (size_t)count;
}

void set_density(grid *g, double x, double y, double unit) {
    if (fmin(x, y) / unit >= 1 && fmax(x, y) / unit <= INT32_MAX) {
        g->density[0] = x / unit;
        g->density[1] = y / unit;
    }
}

void cell_indices(const grid *g, size_t cell, double index[3]) {
    for (int k = 0; k < 3; k++) {
        index[k] = (double)(cell % g->size[k]);
        cell /= g->size[k];
    }
}

void release_shape(shape *s) {
    if (s->grid.cells != s->grid.samples)
        release(s->grid.cells);
    release(s->grid.samples);
    release(s->grid.colors);
    release(s->grid.coverage);
    release(s->grid.mouths);
    release(s->grid.fields.data);
    release_mesh(&s->mesh);
}

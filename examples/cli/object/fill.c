/* The voxels whose centres lie inside a surface.

   A ray runs along each row of voxels, and each triangle that it crosses leaves +1 or -1 at the
   next voxel; the running sum is the winding number. Rays and triangles meet in exact integer
   arithmetic, so none slips between two triangles or hits both. */
#include "../tool.h"
#include "faces.h"

#include <math.h>
#include <string.h>

enum { FINE = 1024 }; /* steps of the integer coordinates in a voxel */

typedef struct caster {
    const grid *grid;
    int along, u, v; /* the axis of the rays, and the two across them */
    size_t stride[3];
    unsigned char *crossings; /* modulo 256 */
} caster;

/* Twice the signed area of the triangle a, b, (u, v), seen along the rays. */
static int64_t side_of(const caster *c, const int32_t *a, const int32_t *b, int64_t u, int64_t v) {
    return (int64_t)(b[c->u] - a[c->u]) * (v - a[c->v]) -
           (int64_t)(b[c->v] - a[c->v]) * (u - a[c->u]);
}

/* A ray exactly on an edge belongs to just one of the edge's two directions. */
static bool owns_edge(const caster *c, const int32_t *a, const int32_t *b) {
    return a[c->v] != b[c->v] ? a[c->v] > b[c->v] : a[c->u] < b[c->u];
}

static void cast_ray(const caster *c, const int32_t *const corner[3], size_t u, size_t v,
                     int sign) {
    double depth = 0, total = 0;
    for (int i = 0; i < 3; i++) {
        const int32_t *const a = corner[(i + 1) % 3], *const b = corner[(i + 2) % 3];
        const int64_t weight = side_of(c, a, b, (int64_t)u * FINE, (int64_t)v * FINE);
        if (weight < 0 || (weight == 0 && !owns_edge(c, a, b)))
            return;
        depth += (double)weight * corner[i][c->along];
        total += (double)weight;
    }
    const size_t next = (size_t)ceil(depth / total / FINE);
    unsigned char *const at =
        c->crossings + u * c->stride[c->u] + v * c->stride[c->v] + next * c->stride[c->along];
    *at = (unsigned char)(*at + sign);
}

/* The voxel centres that a triangle spans along an axis: from range[0] to before range[1]. */
static void span(const int32_t *const corner[3], int axis, size_t range[2]) {
    const double a = corner[0][axis], b = corner[1][axis], c = corner[2][axis];
    range[0] = (size_t)ceil(fmin(a, fmin(b, c)) / FINE);
    range[1] = (size_t)floor(fmax(a, fmax(b, c)) / FINE) + 1;
}

/* Narrows a range along u to where row v meets the triangle, with room for rounding. Its corners go
   round anticlockwise, so each edge bounds the row on one side. */
static void clip_row(const caster *c, const int32_t *const corner[3], size_t v, size_t range[2]) {
    for (int i = 0; i < 3; i++) {
        const int32_t *const a = corner[i], *const b = corner[(i + 1) % 3];
        const double rise = b[c->v] - a[c->v];
        const double u =
            rise != 0 ? (double)side_of(c, a, b, 0, (int64_t)v * FINE) / rise / FINE : 0;
        if (rise < 0 && u > (double)range[0])
            range[0] = (size_t)u;
        if (rise > 0 && u + 2 < (double)range[1])
            range[1] = u < -1 ? 0 : (size_t)(u + 2);
    }
}

static void cast_triangle(const caster *c, const int32_t *p, const int32_t *q, const int32_t *r) {
    const int64_t area = side_of(c, p, q, r[c->u], r[c->v]);
    const int32_t *const corner[3] = {p, area > 0 ? q : r, area > 0 ? r : q};
    size_t us[2], vs[2];
    span(corner, c->u, us);
    span(corner, c->v, vs);
    for (size_t v = vs[0]; area != 0 && v < vs[1]; v++) {
        size_t row[2] = {us[0], us[1]};
        clip_row(c, corner, v, row);
        for (size_t u = row[0]; u < row[1]; u++)
            cast_ray(c, corner, u, v, area > 0 ? 1 : -1);
    }
}

/* Adds 1 inside and -1 outside. A ray that does not end outside went through a hole, and abstains.
   `bits` is 255 to go by the winding number, which unites overlapping parts, or 1 by its parity. */
static void vote_along_ray(const caster *c, size_t first, unsigned bits, signed char *votes) {
    const size_t step = c->stride[c->along], end = first + c->grid->size[c->along] * step;
    unsigned winding = 0;
    for (size_t i = first; i < end; i += step)
        winding += c->crossings[i];
    if (winding & bits)
        return;
    for (size_t i = first; i < end; i += step) {
        winding += c->crossings[i];
        votes[i] = (signed char)(votes[i] + (winding & bits ? 1 : -1));
    }
}

/* The caller releases the crossings. */
static caster cast_faces(const mesh *m, const int32_t *points, int along, const grid *g,
                         bool only_mouths) {
    const caster c = {g,
                      along,
                      along == 0,
                      along == 2 ? 1 : 2,
                      {1, g->size[0], g->size[0] * g->size[1]},
                      allocate(g->count, 1)};
    for (size_t cell = 0; cell < m->cell_count; cell++) {
        const uint32_t *const corners = corners_of(m, cell);
        for (size_t i = 2; i < corner_count(m, cell) && (!only_mouths || m->keep[cell] == MOUTH);
             i++)
            cast_triangle(&c, points + 3 * (size_t)corners[0], points + 3 * (size_t)corners[i - 1],
                          points + 3 * (size_t)corners[i]);
    }
    return c;
}

static void vote(const mesh *m, const int32_t *points, int along, unsigned bits, grid *g) {
    const caster c = cast_faces(m, points, along, g, false);
    for (size_t v = 0; v < g->size[c.v]; v++)
        for (size_t u = 0; u < g->size[c.u]; u++)
            vote_along_ray(&c, u * c.stride[c.u] + v * c.stride[c.v], bits, g->samples);
    release(c.crossings);
}

/* The grid is centred on the surface, with a layer of empty voxels all round. */
static void lay_grid(const mesh *m, size_t resolution, shape *s) {
    double low[3], high[3];
    const double step = mesh_bounds(m, low, high) / (double)resolution;
    if (step < MIN_SPACING || step > MAX_SPACING)
        fail("its voxels would be %g units wide; scale the model", step);
    size_t size[3];
    const anatomical_space space = s->frame.space;
    s->frame = unit_frame(3);
    s->frame.space = space;
    for (int k = 0; k < 3; k++) {
        size[k] = (size_t)fmax(1, ceil((high[k] - low[k]) / step - 1e-6)) + 2;
        s->frame.origin[k] = (low[k] + high[k] - step * (double)(size[k] - 1)) / 2;
        set_spacing(&s->frame, k, step);
    }
    s->frame.has_directions = s->frame.has_origin = s->filled = true;
    s->grid = (grid){.compressed = true};
    set_grid_size(&s->grid, 3, size);
}

static int32_t *place_points(const mesh *m, const shape *s) {
    int32_t *const points = allocate(m->point_count, 3 * sizeof *points);
    for (size_t i = 0; i < m->point_count; i++)
        for (int k = 0; k < 3; k++) {
            const double index = (m->points[i][k] - s->frame.origin[k]) / s->frame.axes[k][k];
            points[3 * i + (size_t)k] =
                (int32_t)rint(FINE * fmax(0, fmin(index, (double)s->grid.size[k] - 1)));
        }
    return points;
}

void fill_surface(const mesh *surface, size_t resolution, bool sound, shape *s) {
    grid *const g = &s->grid;
    lay_grid(surface, resolution, s);
    int32_t *const points = place_points(surface, s);
    signed char *const votes = g->cells = g->samples = allocate(g->count, 1);
    for (int axis = 0; axis < (sound ? 1 : 3); axis++)
        vote(surface, points, axis, sound ? 255 : 1, g);
    for (size_t i = 0, count = g->count; i < count; i++)
        votes[i] = (signed char)(votes[i] > 0);
    release(points);
}

/* A face between two voxels comes from a cap if the ray from one to the other crosses that. */
void mark_mouths(const mesh *surface, shape *s) {
    grid *const g = &s->grid;
    int32_t *const points = place_points(surface, s);
    g->mouths = allocate(g->count, 1);
    for (int axis = 0; axis < 3; axis++) {
        const caster c = cast_faces(surface, points, axis, g, true);
        for (size_t i = c.stride[axis]; i < g->count; i++)
            if (c.crossings[i]) {
                g->mouths[i] |= (unsigned char)(1 << 2 * axis);
                g->mouths[i - c.stride[axis]] |= (unsigned char)(2 << 2 * axis);
            }
        release(c.crossings);
    }
    release(points);
}

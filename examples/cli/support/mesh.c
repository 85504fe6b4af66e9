/* Building and measuring meshes. */
#include "shape.h"

#include <math.h>

static void check_room(size_t count, const char *what) {
    if (count >= MAX_MESH_ITEMS)
        fail("too large: the limit is %u %s", MAX_MESH_ITEMS, what);
}

void add_point(mesh *m, const double point[3]) {
    check_room(m->point_count, "points");
    m->points = grow(m->points, m->point_count, sizeof *m->points);
    for (int k = 0; k < 3; k++) {
        if (!(fabs(point[k]) <= MAX_COORDINATE))
            fail("point %zu, counted from 0, has the coordinate %g; it must lie between %g and %g",
                 m->point_count, point[k], -MAX_COORDINATE, MAX_COORDINATE);
        m->points[m->point_count][k] = point[k];
    }
    m->point_count++;
}

void add_corner(mesh *m, size_t point) {
    check_room(m->index_count, "corners of cells");
    m->indices = grow(m->indices, m->index_count, sizeof *m->indices);
    m->indices[m->index_count++] = (uint32_t)point;
}

void end_cell(mesh *m, thin_cell cell, size_t source) {
    const size_t i = m->cell_count++;
    if (i == 0)
        m->offsets = allocate(1, sizeof *m->offsets);
    m->offsets = grow(m->offsets, i + 1, sizeof *m->offsets);
    m->shapes = grow(m->shapes, i, 1);
    m->keep = grow(m->keep, i, 1);
    m->sources = grow(m->sources, i, sizeof *m->sources);
    m->offsets[i + 1] = (uint32_t)m->index_count;
    if (cell == THIN_POLYGON && corner_count(m, i) <= 4)
        cell = corner_count(m, i) == 3 ? THIN_TRIANGLE : THIN_QUAD;
    m->shapes[i] = (unsigned char)cell;
    m->keep[i] = 1;
    m->sources[i] = (uint32_t)source;
    m->dimension = cell == THIN_TRIANGLE || cell == THIN_QUAD || cell == THIN_POLYGON ? 2 : 3;
}

void cell_centre(const mesh *m, size_t cell, double centre[3]) {
    for (int k = 0; k < 3; k++) {
        double sum = 0;
        for (size_t i = 0; i < corner_count(m, cell); i++)
            sum += m->points[corners_of(m, cell)[i]][k];
        centre[k] = sum / (double)corner_count(m, cell);
    }
}

double distance_between(const double a[3], const double b[3]) {
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return sqrt(x * x + y * y + z * z);
}

double triangle_area(const double a[3], const double b[3], const double c[3], double normal[3]) {
    for (int k = 0; k < 3; k++) {
        const int u = (k + 1) % 3, v = (k + 2) % 3;
        normal[k] = ((b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u])) / 2;
    }
    return sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
}

double mesh_bounds(const mesh *m, double low[3], double high[3]) {
    for (int k = 0; k < 3; k++)
        low[k] = high[k] = m->index_count ? m->points[m->indices[0]][k] : 0;
    for (size_t i = 0; i < m->index_count; i++)
        for (int k = 0; k < 3; k++) {
            const double value = m->points[m->indices[i]][k];
            low[k] = value < low[k] ? value : low[k];
            high[k] = value > high[k] ? value : high[k];
        }
    return fmax(high[0] - low[0], fmax(high[1] - low[1], high[2] - low[2]));
}

/* Floats have 24 bits. This many extents from the origin, 17 of them are left for the shape, which
   is finer than a scanner measures. */
#define MAX_EXTENTS_AWAY 100

bool fits_floats(const mesh *m) {
    double low[3], high[3];
    const double extent = mesh_bounds(m, low, high);
    return fmax(fabs(low[0]), fmax(fabs(low[1]), fabs(low[2]))) <= MAX_EXTENTS_AWAY * extent;
}

uint32_t *number_kept_points(const mesh *m, size_t *count) {
    uint32_t *const numbers = allocate(m->point_count, sizeof *numbers);
    for (size_t cell = 0; cell < m->cell_count; cell++)
        for (size_t i = 0; m->keep[cell] && i < corner_count(m, cell); i++)
            numbers[corners_of(m, cell)[i]] = 1;
    *count = 0;
    for (size_t i = 0; i < m->point_count; i++)
        if (numbers[i])
            numbers[i] = (uint32_t)++ * count;
    return numbers;
}

void release_cells(mesh *m) {
    release(m->indices);
    release(m->offsets);
    release(m->shapes);
    release(m->keep);
    release(m->sources);
}

void release_mesh(mesh *m) {
    for (size_t i = 0; i < m->attribute_count; i++)
        release(m->attributes[i].samples);
    release(m->attributes);
    release(m->points);
    release_cells(m);
    *m = (mesh){0};
}

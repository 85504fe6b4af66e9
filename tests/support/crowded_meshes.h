/* Meshes in which very many cells meet in one place. The closed union of each shrinks to a point.
 */
#ifndef CROWDED_MESHES_H
#define CROWDED_MESHES_H

#include "random_meshes.h"
#include <math.h>

enum {
    TRIANGLES_ROUND_A_VERTEX,
    TETRAHEDRA_ROUND_AN_EDGE,
    TETRAHEDRA_ROUND_A_VERTEX,
    TRIANGLES_ROUND_AN_EDGE, /* the pages of a book: for THIN_TOUCHING only */
    SHEETS_AT_A_VERTEX,      /* these two are pinched */
    SOLIDS_AT_AN_EDGE,
    CROWDS
};

/* The cone over a square of triangles, with about `count` cells. */
static inline mesh *mesh_of_cone(uint32_t count) {
    const uint32_t side = (uint32_t)ceil(sqrt(count / 2.0));
    const mesh *base = mesh_of_simplices(&(lattice){2, {side, side}, 0});
    mesh *m = mesh_with_vertices_of(base);
    uint32_t corners[MOST_CORNERS];
    corners[3] = mesh_add_vertex(m, (float)side / 2, (float)side / 2, (float)side);
    for (size_t c = 0; c < base->cell_count; c++)
        mesh_add_cell(m, THIN_TETRAHEDRON, corners, mesh_corners(base, c, corners) + 1);
    return m;
}

/* Adds a closed fan of `count` cells round vertex 0, or round the edge from there to vertex 1. */
static inline void add_fan(mesh *m, unsigned crowd, uint32_t count) {
    const int solid = crowd == TETRAHEDRA_ROUND_AN_EDGE || crowd == SOLIDS_AT_AN_EDGE;
    const uint32_t first = (uint32_t)m->vertex_count;
    for (uint32_t i = 0; i < count; i++) {
        const float angle = 6.2831853f * (float)i / (float)count;
        const uint32_t rim = mesh_add_vertex(m, cosf(angle), sinf(angle), 0);
        const uint32_t next = crowd == TRIANGLES_ROUND_AN_EDGE ? 1 : first + (i + 1) % count;
        mesh_add_cell(m, solid ? THIN_TETRAHEDRON : THIN_TRIANGLE,
                      (const uint32_t[]){0, rim, next, 1}, solid ? 4 : 3);
    }
}

/* A pinched crowd is one fan of half the cells, and many fans of five. */
static inline mesh *crowded_mesh(unsigned crowd, uint32_t count) {
    if (crowd == TETRAHEDRA_ROUND_A_VERTEX)
        return mesh_of_cone(count);
    mesh *m = mesh_new();
    mesh_add_vertex(m, 0, 0, 0);
    mesh_add_vertex(m, 0, 0, 1);
    add_fan(m, crowd, crowd >= SHEETS_AT_A_VERTEX ? count / 2 : count);
    while (m->cell_count < count)
        add_fan(m, crowd, 5);
    return m;
}

#endif

/* Meshes of faces: copies of them, their edges, and their openings. A copy shares the points of its
   original, and is freed by release_cells. */
#ifndef FACES_H
#define FACES_H

#include "../support/shape.h"

/* For each point, the first one at the same place, to the precision of a float. */
uint32_t *weld_points(const mesh *m);
/* The faces of `m` over its own points, which `welds` may rename, without edges of no length. */
mesh copy_faces(const mesh *m, const uint32_t *welds, const unsigned char *wanted);
/* Without the faces that have the same corners as an earlier one. */
mesh copy_distinct_faces(const mesh *m);

typedef struct edge_census {
    size_t edges;
    size_t rim;     /* edges of one face */
    size_t crowded; /* of three or more */
    size_t twisted; /* of faces that disagree on which side is out */
    size_t pinches; /* points that the rim passes more than once */
    double rim_length;
} edge_census;

edge_census count_edges(const mesh *m);
double area_of(const mesh *m);
size_t count_used_points(const mesh *m);
/* Of faces that are joined by their points. */
size_t count_pieces(const mesh *m);

/* A copy with points of its own, for release_mesh, in which a fan of triangles closes each opening.
   A cap that lies level with the wall round it mends a leak. One that lies across the wall closes
   the mouth of a tube, and its faces have MOUTH as their `keep`. */
enum { MOUTH = 2 };
mesh copy_with_caps(const mesh *m);

#endif

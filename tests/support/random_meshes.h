/* Builds meshes of every cell shape, and objects in them, from a seed or from a fuzzer's bytes. */
#ifndef RANDOM_MESHES_H
#define RANDOM_MESHES_H

#include "check.h"
#include "judge_mesh.h"

/* Choices come from `bytes` while they last, and then from the seed. */
typedef struct dice {
    uint64_t seed;
    const uint8_t *bytes;
    size_t left;
} dice;

static inline dice dice_from(uint64_t seed) {
    return (dice){(seed + 1) * UINT64_C(0x9e3779b97f4a7c15), NULL, 0};
}

static inline uint32_t roll(dice *d, size_t limit) {
    if (!d->left || limit < 2 || limit > 256)
        return random_below(&d->seed, (uint32_t)limit);
    d->left--;
    return *d->bytes++ % (uint32_t)limit;
}

static inline int one_in(dice *d, size_t odds) {
    return roll(d, odds) == odds - 1;
}

static inline uint32_t *random_order(dice *d, size_t count) {
    uint32_t *order = TAKE(uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t other = random_below(&d->seed, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

/* == Building ================================================================================== */

static inline void *grown(const void *items, size_t size, size_t new_size) {
    return memcpy(pool_take(new_size), items, size);
}

static inline mesh *mesh_new(void) {
    mesh *m = TAKE(mesh, 1);
    m->shapes = TAKE(unsigned char, 0);
    m->offsets = TAKE(uint32_t, 1);
    m->indices = TAKE(uint32_t, 0);
    m->positions = TAKE(float, 0);
    return m;
}

static inline uint32_t mesh_add_vertex(mesh *m, float x, float y, float z) {
    const float position[3] = {x, y, z};
    if (m->vertex_count == m->vertex_room) {
        m->vertex_room = 4 * m->vertex_room + 64;
        m->positions = (float *)grown(m->positions, m->vertex_count * sizeof position,
                                      m->vertex_room * sizeof position);
    }
    memcpy(m->positions + 3 * m->vertex_count, position, sizeof position);
    return (uint32_t)m->vertex_count++;
}

static inline void mesh_add_cell(mesh *m, unsigned cell, const uint32_t *corners, size_t count) {
    const size_t cells = m->cell_count, used = m->offsets[cells], size = sizeof(uint32_t);
    if (cells == m->cell_room) {
        m->cell_room = 4 * cells + 64;
        m->shapes = (unsigned char *)grown(m->shapes, cells, m->cell_room);
        m->offsets = (uint32_t *)grown(m->offsets, (cells + 1) * size, (m->cell_room + 1) * size);
    }
    if (used + count > m->index_room) {
        m->index_room = 4 * (used + count);
        m->indices = (uint32_t *)grown(m->indices, used * size, m->index_room * size);
    }
    memcpy(m->indices + used, corners, count * size);
    m->shapes[cells] = (unsigned char)cell;
    m->offsets[++m->cell_count] = (uint32_t)(used + count);
}

static inline size_t mesh_corners(const mesh *m, size_t cell, uint32_t corners[MOST_CORNERS]) {
    memcpy(corners, m->indices + m->offsets[cell], mesh_corner_count(m, cell) * sizeof *corners);
    return mesh_corner_count(m, cell);
}

static inline mesh *mesh_with_vertices_of(const mesh *from) {
    mesh *m = mesh_new();
    m->positions = COPY(float, from->positions, 3 * from->vertex_count);
    m->vertex_room = m->vertex_count = from->vertex_count;
    return m;
}

static inline float mesh_mean(const mesh *m, const uint32_t *corners, size_t count, size_t axis) {
    float sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += m->positions[3 * (size_t)corners[i] + axis];
    return sum / (float)count;
}

static inline float mesh_centre(const mesh *m, size_t cell, size_t axis) {
    return mesh_mean(m, m->indices + m->offsets[cell], mesh_corner_count(m, cell), axis);
}

static inline uint32_t mesh_add_middle(mesh *m, const uint32_t *corners, size_t count) {
    return mesh_add_vertex(m, mesh_mean(m, corners, count, 0), mesh_mean(m, corners, count, 1),
                           mesh_mean(m, corners, count, 2));
}

/* == Lattices ================================================================================== */

/* Unit boxes, numbered with x fastest. An axis that wraps has at least three. */
typedef struct lattice {
    unsigned dimension;
    uint32_t size[4];
    unsigned wrap; /* a bit per axis */
} lattice;

static inline uint32_t lattice_count(const lattice *l, uint32_t more_per_axis) {
    uint32_t count = 1;
    for (unsigned axis = 0; axis < l->dimension; axis++)
        count *= l->size[axis] + more_per_axis;
    return count;
}

/* `corner` has a bit for each axis along which it lies on the box's high side. */
static inline uint32_t lattice_vertex(const lattice *l, uint32_t box, unsigned corner) {
    uint32_t vertex = 0, stride = 1;
    for (unsigned axis = 0; axis < l->dimension; axis++) {
        const uint32_t size = l->size[axis], place = box % size + (corner >> axis & 1);
        vertex += stride * (l->wrap >> axis & 1 ? place % size : place);
        stride *= size + 1;
        box /= size;
    }
    return vertex;
}

static inline mesh *mesh_of_points(const lattice *l) {
    const uint32_t nx = l->size[0] + 1, ny = l->size[1] + 1, nz = l->size[2] + 1;
    mesh *m = mesh_new();
    for (uint32_t v = 0; v < lattice_count(l, 1); v++) {
        const uint32_t x = v % nx, y = v / nx % ny, z = v / nx / ny % nz;
        mesh_add_vertex(m, (float)x, (float)y, (float)z);
    }
    return m;
}

/* Adds a cell whose vertices are corners of a box, a digit each. */
static inline void mesh_add_part(mesh *m, const lattice *l, uint32_t box, unsigned cell,
                                 const char *digits) {
    uint32_t corners[8];
    for (size_t i = 0; digits[i]; i++)
        corners[i] = lattice_vertex(l, box, (unsigned)(digits[i] - '0'));
    mesh_add_cell(m, cell, corners, strlen(digits));
}

static inline mesh *mesh_of_boxes(const lattice *l, thin_cell cell) {
    const char *digits = cell == THIN_PIXEL ? "0123" : cell == THIN_QUAD ? "0132" : "01324576";
    mesh *m = mesh_of_points(l);
    for (uint32_t box = 0; box < lattice_count(l, 0); box++)
        mesh_add_part(m, l, box, cell, digits);
    return m;
}

/* Cuts each box into a simplex for each order of the axes. */
static inline mesh *mesh_of_simplices(const lattice *l) {
    static const unsigned cells[] = {THIN_TRIANGLE, THIN_TETRAHEDRON, THIN_SIMPLEX4};
    const unsigned n = l->dimension, orders = n == 2 ? 2 : n == 3 ? 6 : 24;
    mesh *m = mesh_of_points(l);
    for (uint32_t i = 0; i < orders * lattice_count(l, 0); i++) {
        unsigned axes[4] = {0, 1, 2, 3}, corner = 0;
        uint32_t corners[5] = {lattice_vertex(l, i / orders, 0)};
        for (unsigned left = n, order = i % orders; left; order /= left--) {
            corner |= 1u << axes[order % left];
            axes[order % left] = axes[left - 1];
            corners[left] = lattice_vertex(l, i / orders, corner);
        }
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): n is 2, 3 or 4 */
        mesh_add_cell(m, cells[n - 2], corners, n + 1);
    }
    return m;
}

/* Lays each row with polygons that cover runs of squares; if `mixed`, with other shapes too. */
static inline mesh *mesh_of_bricks(const lattice *l, dice *d, int mixed) {
    mesh *m = mesh_of_points(l);
    for (uint32_t box = 0, run = 1; box < lattice_count(l, 0); box += run) {
        const uint32_t left = l->size[0] - box % l->size[0], kind = roll(d, 5);
        const uint32_t longest = left - (l->wrap & 1 && left == l->size[0]);
        uint32_t corners[MOST_CORNERS];
        run = kind < 3 ? 1 : 1 + roll(d, 1 + roll(d, longest < 15 ? longest : 15));
        for (uint32_t i = 0; i <= run; i++) {
            corners[i] = lattice_vertex(l, box + i - (i == run), i == run);
            corners[2 * run + 1 - i] = lattice_vertex(l, box + i - (i == run), 2u + (i == run));
        }
        if (kind == 0) {
            mesh_add_part(m, l, box, mixed ? THIN_TRIANGLE : THIN_POLYGON, "013");
            mesh_add_part(m, l, box, THIN_POLYGON, "032");
        } else if (mixed && kind < 3)
            mesh_add_part(m, l, box, kind == 1 ? THIN_QUAD : THIN_PIXEL,
                          kind == 1 ? "0132" : "0123");
        else
            mesh_add_cell(m, THIN_POLYGON, corners, 2 * (size_t)run + 2);
    }
    return m;
}

/* Columns of wedges, cut along either diagonal; if `mixed`, columns of hexahedra too. */
static inline mesh *mesh_of_columns(const lattice *l, dice *d, int mixed) {
    const uint32_t columns = l->size[0] * l->size[1];
    mesh *m = mesh_of_points(l);
    for (uint32_t column = 0; column < columns; column++) {
        const uint32_t kind = roll(d, mixed ? 4 : 2);
        for (uint32_t box = column; box < lattice_count(l, 0); box += columns)
            if (kind < 2) {
                mesh_add_part(m, l, box, THIN_WEDGE, kind ? "013457" : "012456");
                mesh_add_part(m, l, box, THIN_WEDGE, kind ? "032476" : "132576");
            } else
                mesh_add_part(m, l, box, kind == 2 ? THIN_HEXAHEDRON : THIN_VOXEL, "01324576");
    }
    return m;
}

/* == Changing a mesh =========================================================================== */

/* Replaces one solid cell in `odds` with the cones from its centre to its faces. */
static inline mesh *mesh_coned(const mesh *from, dice *d, size_t odds) {
    mesh *m = mesh_with_vertices_of(from);
    for (size_t c = 0; c < from->cell_count; c++) {
        const shape *s = mesh_shape(from, c);
        uint32_t corners[MOST_CORNERS], cone[5];
        const size_t count = mesh_corners(from, c, corners);
        if (!one_in(d, odds)) {
            mesh_add_cell(m, from->shapes[c], corners, count);
            continue;
        }
        const uint32_t apex = mesh_add_middle(m, corners, count);
        for (unsigned e = s->first_facet; e < s->element_count; e++) {
            for (unsigned i = 0; i < s->sizes[e]; i++)
                cone[i] = corners[s->corners[e][i]];
            cone[s->sizes[e]] = apex;
            mesh_add_cell(m, s->sizes[e] == 3 ? THIN_TETRAHEDRON : THIN_PYRAMID, cone,
                          s->sizes[e] + 1u);
        }
    }
    return m;
}

/* Halves an edge, and every simplex round it. */
static inline void mesh_split_edge(mesh *m, const uint32_t ends[2]) {
    const uint32_t middle = mesh_add_middle(m, ends, 2);
    for (size_t c = m->cell_count; c--;) {
        uint32_t corners[MOST_CORNERS];
        const size_t count = mesh_corners(m, c, corners);
        size_t places[2] = {count, count};
        for (size_t i = 0; i < 2 * count; i++)
            if (corners[i / 2] == ends[i % 2])
                places[i % 2] = i / 2;
        if (places[0] < count && places[1] < count) {
            m->indices[m->offsets[c] + places[0]] = corners[places[1]] = middle;
            mesh_add_cell(m, m->shapes[c], corners, count);
        }
    }
}

static inline mesh *mesh_refined(mesh *m, dice *d) {
    for (size_t splits = roll(d, m->cell_count / 16 + 1); splits; splits--) {
        uint32_t corners[MOST_CORNERS];
        const size_t count = mesh_corners(m, roll(d, m->cell_count), corners);
        mesh_split_edge(m, corners + roll(d, count - 1));
    }
    return m;
}

/* Doubles all that lies beyond x = 1, so that three cells share each facet in that plane. */
static inline mesh *mesh_forked(mesh *m) {
    const size_t vertices = m->vertex_count;
    for (size_t v = 0; v < vertices; v++)
        mesh_add_vertex(m, m->positions[3 * v], m->positions[3 * v + 1],
                        m->positions[3 * v + 2] + m->positions[3 * v]);
    for (size_t c = m->cell_count; c--;) {
        uint32_t corners[MOST_CORNERS];
        const size_t count = mesh_corners(m, c, corners);
        int moved = 0;
        for (size_t i = 0; i < count; i++)
            if (m->positions[3 * (size_t)corners[i]] > 1) {
                corners[i] += (uint32_t)vertices;
                moved = 1;
            }
        if (moved)
            mesh_add_cell(m, m->shapes[c], corners, count);
    }
    return m;
}

/* Two copies of a mesh, in the same place. */
static inline mesh *mesh_doubled(const mesh *from) {
    mesh *m = mesh_with_vertices_of(from);
    for (const float *p = from->positions; p < from->positions + 3 * from->vertex_count; p += 3)
        mesh_add_vertex(m, p[0], p[1], p[2]);
    for (size_t c = 0; c < 2 * from->cell_count; c++) {
        uint32_t corners[MOST_CORNERS];
        const size_t original = c % from->cell_count, count = mesh_corners(from, original, corners);
        for (size_t i = 0; c != original && i < count; i++)
            corners[i] += (uint32_t)from->vertex_count;
        mesh_add_cell(m, from->shapes[original], corners, count);
    }
    return m;
}

/* Puts one vertex in the place of another. */
static inline void mesh_weld(mesh *m, uint32_t stays, uint32_t goes) {
    for (size_t i = 0; i < m->offsets[m->cell_count]; i++)
        m->indices[i] = m->indices[i] == goes ? stays : m->indices[i];
}

/* Whether two vertices can be welded so that no cells come to share a facet: their cells have only
   welded vertices in common, and none of them gets enough of those for a facet. */
static inline int mesh_may_weld(const mesh *m, const uint32_t pair[2],
                                const unsigned char *welded) {
    unsigned char *near = TAKE(unsigned char, m->vertex_count);
    for (size_t i = 0; i < 2 * m->cell_count; i++) {
        uint32_t corners[MOST_CORNERS];
        const size_t count = mesh_corners(m, i / 2, corners);
        unsigned holds = 0, welds = 0;
        for (size_t k = 0; k < count; k++) {
            holds |= corners[k] == pair[i % 2];
            welds += welded[corners[k]] || corners[k] == pair[i % 2];
        }
        for (size_t k = 0; holds && k < count; k++)
            near[corners[k]] |= (unsigned char)(1 << i % 2);
        if (holds && welds >= mesh_shape(m, i / 2)->dimension)
            return 0;
    }
    for (size_t v = 0; v < m->vertex_count; v++)
        if (near[v] == 3 && (!welded[v] || v == pair[0] || v == pair[1]))
            return 0;
    return near[pair[0]] && near[pair[1]];
}

/* Welds some vertices and edges of a doubled mesh, or in 4D triangles too, to their doubles or to
   any others. Its interior stays as it is. */
static inline mesh *mesh_welded(mesh *m, dice *d, uint32_t tries) {
    unsigned char *welded = TAKE(unsigned char, m->vertex_count);
    for (; tries; tries--) {
        const size_t half = m->cell_count / 2, one = roll(d, half);
        const size_t cells[2] = {one, one_in(d, 2) ? one + half : roll(d, m->cell_count)};
        const shape *s = mesh_shape(m, one);
        const unsigned element = roll(d, s->first_facet);
        for (unsigned i = 0; i < s->sizes[element]; i++) {
            uint32_t pair[2];
            for (size_t k = 0; k < 2; k++) {
                const size_t own = s->corners[element][i];
                const size_t corner = own < mesh_corner_count(m, cells[k]) ? own : 0;
                pair[k] = m->indices[m->offsets[cells[k]] + corner];
            }
            if (mesh_may_weld(m, pair, welded)) {
                mesh_weld(m, pair[0], pair[1]);
                welded[pair[0]] = 1;
            }
        }
    }
    return m;
}

static inline mesh *mesh_pinched(mesh *m, dice *d) {
    return mesh_welded(m, d, 1 + roll(d, 12));
}

/* Turns or mirrors a cell's list of vertices, in one of a few ways that generate all. */
static inline void turn_cell(unsigned cell, uint32_t *corners, size_t count, uint32_t way) {
    static const char *const ways[THIN_POLYGON][3] = {
        [THIN_TRIANGLE] = {"120", "102", "021"},
        [THIN_PIXEL] = {"1032", "0213", "2301"},
        [THIN_QUAD] = {"1230", "0321", "3210"},
        [THIN_TETRAHEDRON] = {"1230", "1023", "0213"},
        [THIN_VOXEL] = {"12305674", "04513762", "45670123"},
        [THIN_HEXAHEDRON] = {"12305674", "04513762", "45670123"},
        [THIN_WEDGE] = {"120453", "102435", "345012"},
        [THIN_PYRAMID] = {"12304", "03214", "32104"},
        [THIN_SIMPLEX4] = {"12340", "10234", "02134"}};
    uint32_t old[MOST_CORNERS];
    memcpy(old, corners, count * sizeof *old);
    for (size_t i = 0; i < count; i++)
        if (cell == THIN_POLYGON)
            corners[i] = old[way ? (i + way) % count : count - 1 - i];
        else
            corners[i] = old[ways[cell][way][i] - '0'];
}

/* The same mesh with its cells, its vertices and each cell's corners in another order. */
static inline mesh *mesh_shuffled(const mesh *from, dice *d) {
    const uint32_t *cells = random_order(d, from->cell_count);
    const uint32_t *vertices = random_order(d, from->vertex_count);
    mesh *m = mesh_with_vertices_of(from);
    for (size_t v = 0; v < from->vertex_count; v++)
        memcpy(m->positions + 3 * (size_t)vertices[v], from->positions + 3 * v, 3 * sizeof(float));
    for (size_t c = 0; c < from->cell_count; c++) {
        uint32_t corners[MOST_CORNERS];
        const size_t count = mesh_corners(from, cells[c], corners);
        for (size_t i = 0; i < count; i++)
            corners[i] = vertices[corners[i]];
        for (int turn = 0; turn < 7; turn++)
            turn_cell(from->shapes[cells[c]], corners, count, random_below(&d->seed, 3));
        mesh_add_cell(m, from->shapes[cells[c]], corners, count);
    }
    return m;
}

/* == Random meshes and objects ================================================================= */

/* A family is a thin_cell, or one of these. */
enum { MIXED_2D = THIN_POLYGON + 1, MIXED_3D, FAMILIES };

static inline unsigned family_dimension(unsigned family) {
    if (family <= THIN_QUAD || family == THIN_POLYGON || family == MIXED_2D)
        return 2;
    return family == THIN_SIMPLEX4 ? 4 : 3;
}

static inline int family_is_simplex(unsigned family) {
    return family == THIN_TRIANGLE || family == THIN_TETRAHEDRON || family == THIN_SIMPLEX4;
}

static inline mesh *mesh_of_family(unsigned family, const lattice *l, dice *d) {
    if (family_is_simplex(family))
        return mesh_refined(mesh_of_simplices(l), d);
    switch (family) {
    case THIN_POLYGON:
    case MIXED_2D:
        return mesh_of_bricks(l, d, family == MIXED_2D);
    case THIN_WEDGE:
        return mesh_of_columns(l, d, 0);
    case THIN_PYRAMID:
        return mesh_coned(mesh_of_boxes(l, THIN_HEXAHEDRON), d, 1);
    case MIXED_3D:
        return mesh_coned(mesh_of_columns(l, d, 1), d, 4);
    default:
        return mesh_of_boxes(l, (thin_cell)family);
    }
}

/* A manifold, flat unless `may_wrap`. At a scale of 4 it has some hundreds of cells. */
static inline mesh *random_mesh(unsigned family, dice *d, uint32_t scale, int may_wrap) {
    static const uint32_t sides[FAMILIES] = {16, 20, 20, 5, 8, 8, 6, 5, 3, 20, 20, 5};
    lattice l = {family_dimension(family), {0}, 0};
    for (unsigned axis = 0; axis < l.dimension; axis++) {
        l.size[axis] = 1 + roll(d, (sides[family] * scale + 3) / 4);
        if (may_wrap && l.size[axis] > 2 && one_in(d, 2))
            l.wrap |= 1u << axis;
    }
    return mesh_of_family(family, &l, d);
}

/* Different simplices on so few vertices that they meet in every way. */
static inline mesh *random_tangle(unsigned family, dice *d, uint32_t scale) {
    const size_t count = family_dimension(family) + 1, vertices = count + 1 + roll(d, 6 * scale);
    uint32_t *sets = TAKE(uint32_t, 3 * vertices), corners[5];
    mesh *m = mesh_new();
    for (size_t v = 0; v < vertices; v++) {
        const uint32_t place = roll(d, 125), y = place / 5 % 5, z = place / 25;
        mesh_add_vertex(m, (float)(place % 5), (float)y, (float)z);
    }
    for (size_t tries = 1 + roll(d, 3 * vertices); tries; tries--) {
        uint32_t set = 0, v = roll(d, vertices);
        for (size_t i = 0; i < count; set |= UINT32_C(1) << v, corners[i++] = v)
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): vertices > count */
            for (v += roll(d, 3); set >> (v %= (uint32_t)vertices) & 1;)
                v++;
        size_t same = 0;
        while (same < m->cell_count && sets[same] != set)
            same++;
        sets[same] = set;
        if (same == m->cell_count)
            mesh_add_cell(m, family, corners, count);
    }
    return m;
}

static inline mesh *random_non_manifold(unsigned family, dice *d, uint32_t scale) {
    if (family_is_simplex(family) && one_in(d, 2))
        return random_tangle(family, d, scale < 4 ? scale : 4);
    return mesh_forked(random_mesh(family, d, scale, 0));
}

static inline float mesh_squared_distance(const mesh *m, size_t cell, const float point[3]) {
    float sum = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const float difference = mesh_centre(m, cell, axis) - point[axis];
        sum += difference * difference;
    }
    return sum;
}

static inline void paint_ball(const mesh *m, dice *d, unsigned char *cells, unsigned char value) {
    const float *centre = m->positions + 3 * (size_t)roll(d, m->vertex_count);
    const float squared_radius = (float)(1 + roll(d, value ? 24 : 6));
    for (size_t c = 0; c < m->cell_count; c++)
        if (mesh_squared_distance(m, c, centre) < squared_radius)
            cells[c] = value;
}

/* Per cell, 0 or a label from 1 to `labels`: all one, balls, or noise, each with some specks. */
static inline unsigned char *random_object(const mesh *m, dice *d, unsigned labels) {
    static const unsigned char specks[] = {0, 0, 0, 2, 8, 20, 50, 100, 200};
    unsigned char *cells = TAKE(unsigned char, m->cell_count);
    const uint32_t holes = specks[roll(d, sizeof specks)], balls = roll(d, 12);
    memset(cells, !one_in(d, 3), m->cell_count);
    for (uint32_t i = 4; i < balls; i++)
        paint_ball(m, d, cells, (unsigned char)(i % 4 == 3 ? 0 : 1 + i % labels));
    for (size_t c = 0; holes && c < m->cell_count; c++) {
        const uint32_t value = roll(d, 256);
        if (value < holes)
            cells[c] = (unsigned char)((cells[c] + 1 + value % labels) % (labels + 1));
    }
    return cells;
}

#endif

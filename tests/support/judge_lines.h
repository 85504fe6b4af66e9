/* Judges a trial's radii, distances and polylines against its object, by plain searches in double
   precision. A grid's cells are boxes, and a mesh's must be convex and have flat faces. */
#ifndef JUDGE_LINES_H
#define JUDGE_LINES_H

#include "trial.h"
#include <math.h>

/* == Vectors =================================================================================== */

typedef struct vector {
    double on[3];
} vector;

static inline vector vector_at(const float position[3]) {
    return (vector){{position[0], position[1], position[2]}};
}

/* a + factor b */
static inline vector moved(vector a, vector b, double factor) {
    return (vector){
        {a.on[0] + factor * b.on[0], a.on[1] + factor * b.on[1], a.on[2] + factor * b.on[2]}};
}

static inline vector minus(vector a, vector b) {
    return moved(a, b, -1);
}

static inline double dot(vector a, vector b) {
    return a.on[0] * b.on[0] + a.on[1] * b.on[1] + a.on[2] * b.on[2];
}

static inline vector cross(vector a, vector b) {
    return (vector){{a.on[1] * b.on[2] - a.on[2] * b.on[1], a.on[2] * b.on[0] - a.on[0] * b.on[2],
                     a.on[0] * b.on[1] - a.on[1] * b.on[0]}};
}

static inline double gap_to_segment(vector at, vector a, vector b) {
    const vector span = minus(b, a), offset = minus(at, a);
    const double along = dot(offset, span), whole = dot(span, span);
    const vector gap = moved(offset, span, along <= 0 ? 0 : along >= whole ? -1 : -along / whole);
    return sqrt(dot(gap, gap));
}

/* == Grids ===================================================================================== */

static inline double grid_step(const trial *t, size_t axis) {
    return t->grid.spacing[axis] > 0 ? t->grid.spacing[axis] : 1;
}

static inline vector grid_centre(const trial *t, size_t cell) {
    const size_t row = cell / t->grid.width, slice = row / t->grid.height;
    return (vector){{(double)(cell % t->grid.width) * grid_step(t, 0),
                     (double)(row % t->grid.height) * grid_step(t, 1),
                     (double)slice * grid_step(t, 2)}};
}

/* What to measure to: the cells that are of the same object as `cell`, or those that are not, which
   include all outside. An inset of a half measures to a cell's box, and one of 0 to its centre. */
typedef struct target {
    size_t cell;
    int is_own;
    double inset;
    int skips_openings; /* only a cell beyond a face that is not attached counts */
} target;

/* Whether a cell, which may lie outside the grid, is beyond such a face of the object of `cell`. */
static inline int is_beyond_a_wall(const trial *t, size_t cell, long x, long y, long z) {
    const long size[3] = {(long)t->grid.width, (long)t->grid.height,
                          t->grid.depth ? (long)t->grid.depth : 1};
    for (unsigned side = 0; side < 2 * t->judge->dimension; side++) {
        long at[3] = {x, y, z};
        const long beyond = at[side / 2];
        at[side / 2] += side % 2 ? -1 : 1;
        if (at[0] < 0 || at[1] < 0 || at[2] < 0 || at[0] >= size[0] || at[1] >= size[1] ||
            at[2] >= size[2])
            continue;
        const size_t own = (size_t)(at[0] + size[0] * (at[1] + size[1] * at[2]));
        const unsigned open = (t->grid.attach ? t->grid.attach[own] : 0u) |
                              (beyond < 0 || beyond >= size[side / 2] ? t->grid.keep_border : 0u);
        if ((t->grid.labels ? t->object[own] == t->object[cell] : t->object[own] != 0) &&
            !(open >> side & 1))
            return 1;
    }
    return 0;
}

static inline double square_along(const trial *t, vector at, size_t axis, long index,
                                  double inset) {
    const double step = grid_step(t, axis);
    const double gap = fabs(at.on[axis] - (double)index * step) - inset * step;
    return gap > 0 ? gap * gap : 0;
}

/* The distance to the nearest such cell, or `reach` if that is less. */
static inline double gap_in_grid(const trial *t, vector at, target to, double reach) {
    const long size[3] = {(long)t->grid.width, (long)t->grid.height,
                          t->grid.depth ? (long)t->grid.depth : 1};
    long low[3] = {0}, high[3] = {0};
    for (size_t axis = 0; axis < t->judge->dimension; axis++) {
        low[axis] = (long)fmax(floor((at.on[axis] - reach) / grid_step(t, axis)), -1);
        high[axis] =
            (long)fmin(ceil((at.on[axis] + reach) / grid_step(t, axis)), (double)size[axis]);
    }
    double least = reach * reach;
    for (long z = low[2]; z <= high[2]; z++)
        for (long y = low[1]; y <= high[1]; y++) {
            const double row =
                square_along(t, at, 2, z, to.inset) + square_along(t, at, 1, y, to.inset);
            for (long x = low[0]; x <= high[0] && row < least; x++) {
                const int inside =
                    x >= 0 && y >= 0 && z >= 0 && x < size[0] && y < size[1] && z < size[2];
                const unsigned label = inside ? t->object[x + size[0] * (y + size[1] * z)] : 0;
                if ((t->grid.labels ? label == t->object[to.cell] : label != 0) == to.is_own &&
                    (!to.skips_openings || is_beyond_a_wall(t, to.cell, x, y, z)))
                    least = fmin(least, row + square_along(t, at, 0, x, to.inset));
            }
        }
    return sqrt(least);
}

/* == Meshes ==================================================================================== */

enum { WHOLE_CELL = MOST_ELEMENTS };

/* A cell of the object, or one of its boundary facets, in the box that holds it. */
typedef struct part {
    size_t cell;
    unsigned element;
    vector low, high;
} part;

typedef struct parts {
    part *items;
    size_t count;
} parts;

/* The corners of a face go round. */
static inline size_t corners_of(const trial *t, size_t cell, unsigned element,
                                vector corners[MOST_CORNERS]) {
    const mesh *m = t->judge->mesh;
    const shape *s = mesh_shape(m, cell);
    const size_t count = element == WHOLE_CELL ? mesh_corner_count(m, cell) : s->sizes[element];
    for (size_t i = 0; i < count; i++) {
        const size_t own = m->shapes[cell] == THIN_PIXEL ? i ^ i >> 1 : i;
        const size_t corner = element == WHOLE_CELL ? own : s->corners[element][i];
        corners[i] =
            vector_at(t->mesh.positions + 3 * (size_t)m->indices[m->offsets[cell] + corner]);
    }
    return count;
}

static inline vector mean_of(const vector *corners, size_t count) {
    vector mean = {{0, 0, 0}};
    for (size_t i = 0; i < count; i++)
        mean = moved(mean, corners[i], 1 / (double)count);
    return mean;
}

/* Twice the area, at right angles to a face. */
static inline vector normal_of(const vector *corners, size_t count) {
    vector normal = {{0, 0, 0}};
    for (size_t i = 2; i < count; i++)
        normal = moved(normal,
                       cross(minus(corners[i - 1], corners[0]), minus(corners[i], corners[0])), 1);
    return normal;
}

/* Two corners make an edge. */
static inline double gap_to_face(vector at, const vector *corners, size_t count) {
    const vector normal = normal_of(corners, count);
    int is_above = count > 2;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const vector a = corners[i], b = corners[(i + 1) % count];
        is_above &= dot(cross(minus(b, a), minus(at, a)), normal) >= 0;
        least = fmin(least, gap_to_segment(at, a, b));
    }
    return is_above ? fabs(dot(minus(at, corners[0]), normal)) / sqrt(dot(normal, normal)) : least;
}

static inline double gap_to_part(const trial *t, vector at, const part *p) {
    const shape *s = mesh_shape(t->judge->mesh, p->cell);
    vector corners[MOST_CORNERS];
    size_t count = corners_of(t, p->cell, p->element, corners);
    if (p->element != WHOLE_CELL || s->dimension == 2)
        return gap_to_face(at, corners, count);
    const vector middle = mean_of(corners, count);
    double least = INFINITY;
    for (unsigned facet = s->first_facet; facet < s->element_count; facet++) {
        count = corners_of(t, p->cell, facet, corners);
        const vector normal = normal_of(corners, count);
        if (dot(minus(at, corners[0]), normal) * dot(minus(middle, corners[0]), normal) < 0)
            least = fmin(least, gap_to_face(at, corners, count));
    }
    return isinf(least) ? 0 : least;
}

static inline part boxed(size_t cell, unsigned element, const vector *corners, size_t count) {
    part p = {cell, element, {{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}};
    for (size_t i = 0; i < count; i++)
        for (size_t axis = 0; axis < 3; axis++) {
            p.low.on[axis] = fmin(p.low.on[axis], corners[i].on[axis]);
            p.high.on[axis] = fmax(p.high.on[axis], corners[i].on[axis]);
        }
    return p;
}

static inline void add_part(const trial *t, parts *list, size_t cell, unsigned element) {
    vector corners[MOST_CORNERS];
    const size_t count = corners_of(t, cell, element, corners);
    list->items[list->count++] = boxed(cell, element, corners, count);
}

static inline int boxes_are_within(const part *a, const part *b, double reach) {
    for (size_t axis = 0; axis < 3; axis++)
        if (a->low.on[axis] > b->high.on[axis] + reach ||
            b->low.on[axis] > a->high.on[axis] + reach)
            return 0;
    return 1;
}

/* Moves the parts that may be within reach of a segment to the front, and gives those. */
static inline parts parts_near(parts all, vector a, vector b, double reach) {
    const part segment = boxed(0, 0, (const vector[]){a, b}, 2);
    parts near = {all.items, 0};
    for (part *p = all.items; p < all.items + all.count; p++)
        if (boxes_are_within(p, &segment, reach)) {
            const part other = near.items[near.count];
            near.items[near.count++] = *p;
            *p = other;
        }
    return near;
}

static inline double gap_to_parts(const trial *t, vector at, parts list, double reach) {
    const part point = {0, 0, at, at};
    for (size_t i = 0; i < list.count && reach > 0; i++)
        if (boxes_are_within(list.items + i, &point, reach))
            reach = fmin(reach, gap_to_part(t, at, list.items + i));
    return reach;
}

/* == Verdicts ================================================================================== */

typedef struct ruler {
    const trial *trial;
    parts cells, outline; /* of a mesh */
    double cell_size;     /* the longest side of any cell's box */
    double stray;         /* how far a line may be outside */
} ruler;

static inline ruler ruler_of(const trial *t) {
    judge *j = t->judge;
    ruler r = {.trial = t, .stray = 2e-3};
    if (t->entry == GRID) {
        for (size_t axis = 0; axis < j->dimension; axis++)
            r.cell_size = fmax(r.cell_size, grid_step(t, axis));
        r.stray = r.cell_size * (trial_connectivity(t) == THIN_TOUCHING ? 0.0625 : 1e-4);
        return r;
    }
    r.cells.items = TAKE(part, t->count);
    r.outline.items = TAKE(part, j->faces.starts[t->count]);
    judge_load(j, t->object, NULL);
    for (size_t c = 0; c < t->count; c++) {
        if (t->object[c])
            add_part(t, &r.cells, c, WHOLE_CELL);
        for (unsigned f = 0; t->object[c] && f < judge_facet_count(j, c); f++)
            if (j->holders[judge_facet(j, c, f)] == 1 &&
                !(t->trace.refine && t->attach && t->attach[c] >> f & 1))
                add_part(t, &r.outline, c, mesh_shape(j->mesh, c)->first_facet + f);
    }
    for (const part *p = r.cells.items; p < r.cells.items + r.cells.count; p++)
        for (size_t axis = 0; axis < 3; axis++)
            r.cell_size = fmax(r.cell_size, p->high.on[axis] - p->low.on[axis]);
    return r;
}

/* The radius at a position that belongs to `cell`, or `reach` if that is less. */
static inline double depth_at(const trial *t, parts outline, size_t cell, vector at, double reach) {
    return t->entry == GRID ? gap_in_grid(t, at,
                                          (target){cell, 0, t->trace.refine ? 0.5 : 0,
                                                   t->trace.refine && t->attach},
                                          reach)
                            : gap_to_parts(t, at, outline, reach);
}

/* With openings all round there is no outline, and any large radius will do. */
static inline int has_an_outline(const ruler *r, size_t cell, vector at) {
    return !r->trial->trace.refine || !r->trial->attach ||
           depth_at(r->trial, r->outline, cell, at, 1e6) < 1e6;
}

/* A link stays in the object, and its clearance is at most half a cell too large, or with `refine`
   never too large. It is looked at seven times in each cell, so a narrow place may be missed by a
   tenth of one. */
static inline int link_is_true(const ruler *r, const thin_link *link) {
    const trial *t = r->trial;
    const size_t cell = link->points->cell;
    double outside = 0, clearance = link->clearance + r->cell_size / 8;
    for (const thin_point *p = link->points; p + 1 < link->points + link->point_count; p++) {
        const vector a = vector_at(p->position), b = vector_at(p[1].position), span = minus(b, a);
        const parts cells = parts_near(r->cells, a, b, 2 * r->stray);
        const parts outline = parts_near(r->outline, a, b, clearance);
        double steps = 0;
        for (size_t axis = 0; axis < 3; axis++)
            steps += fabs(span.on[axis]) / grid_step(t, axis);
        for (size_t i = 0, count = 1 + (size_t)(7 * steps); i <= count; i++) {
            const vector at = moved(a, span, (double)i / (double)count);
            clearance = depth_at(t, outline, cell, at, clearance);
            outside = fmax(outside, t->entry == GRID ? gap_in_grid(t, at, (target){cell, 1, 0.5, 0},
                                                                   2 * r->stray)
                                                     : gap_to_parts(t, at, cells, 2 * r->stray));
        }
    }
    const double excess = r->cell_size * (t->trace.refine ? 1e-4 : 0.5);
    return CHECK(outside <= r->stray) &&
           (!t->trace.object ||
            (CHECK(link->clearance <= clearance + excess) &&
             CHECK(link->clearance >= clearance - r->cell_size * (t->trace.coverage ? 0.5 : 0.1) ||
                   !has_an_outline(r, cell, vector_at(link->points->position)))));
}

static inline vector centre_of(const trial *t, size_t cell) {
    vector corners[MOST_CORNERS];
    return t->entry == GRID ? grid_centre(t, cell)
                            : mean_of(corners, corners_of(t, cell, WHOLE_CELL, corners));
}

static inline int radius_is_true(const ruler *r, size_t cell) {
    const trial *t = r->trial;
    const double radius = t->trace.radii[cell], rounding = 1e-4 * (radius + r->cell_size);
    const double depth = depth_at(t, r->outline, cell, centre_of(t, cell), radius + 2 * rounding);
    return CHECK(fabs(radius - depth) <= rounding || !has_an_outline(r, cell, centre_of(t, cell)));
}

/* An anchored end stays at its cell, unless it is extended. */
static inline int end_is_true(const ruler *r, const thin_point *end) {
    const trial *t = r->trial;
    const vector shift = minus(vector_at(end->position), centre_of(t, end->cell));
    return t->trace.extend || !trial_is_anchor(t, end->cell) ||
           CHECK(sqrt(dot(shift, shift)) <= 1e-4 * r->cell_size);
}

/* Judges what tracing has measured on the `kept` cells. */
static inline int measures_are_true(const trial *t, const unsigned char *kept) {
    const thin_graph *g = &t->graph;
    const ruler r = ruler_of(t);
    const int may_leave = t->trace.tolerance > 0 && !t->trace.object;
    int good = 1;
    for (size_t i = 0; good && !may_leave && i < g->link_count; i++)
        good = link_is_true(&r, g->links + i);
    for (size_t i = 0; good && i < g->node_count; i++)
        good = g->nodes[i].degree != 1 || end_is_true(&r, &g->nodes[i].point);
    for (size_t c = 0; good && t->trace.radii && c < t->count; c++)
        good = !kept[c] || radius_is_true(&r, c);
    return good;
}

/* Whether an object cell has a facet on the boundary that is not attached. */
static inline int has_a_wall(const trial *t, size_t cell) {
    const judge *j = t->judge;
    for (unsigned f = 0; f < judge_facet_count(j, cell); f++) {
        int is_wall = !(t->attach && t->attach[cell] >> f & 1);
        foreach (other, j->stars, judge_facet(j, cell, f))
            is_wall &= *other == cell || !t->object[*other] ||
                       (t->grid.labels && t->object[*other] != t->object[cell]);
        if (is_wall)
            return 1;
    }
    return 0;
}

/* Judges the squares of thin_grid_distances, on a grid without a spacing. They are exact, and
   attachment can only raise them. */
static inline int squares_are_true(const trial *t) {
    for (size_t c = 0; c < t->count; c++) {
        const double square = t->squares[c];
        const double gap =
            gap_in_grid(t, grid_centre(t, c), (target){c, 0, 0, 0}, sqrt(square + 1));
        if (!(t->object[c] ? CHECK((square == 1) == has_a_wall(t, c)) &&
                                 CHECK(round(gap * gap) == square || t->attach) &&
                                 CHECK(round(gap * gap) <= square)
                           : CHECK(square == 0)))
            return 0;
    }
    return 1;
}

#endif

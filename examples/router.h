/* Routes between any two points of an image or a volume, for a round agent of any radius. Copy this
   file beside thin.h, of which it uses only the public types. It needs sqrt, realloc and free.

       router map;
       thin_link route;
       router_open(&map, &grid, object, &graph, THIN_FACETS); // once for each level
       router_find(&map, from, to, radius, &route);           // for each agent; allocates nothing
       router_close(&map);

   A route starts and ends at the very points. It gets onto the graph, takes the shortest way along
   it, and gets off again. Positions and lengths are those of the graph: a cell's centre is its
   index times the spacing. Each cell that is not object is a wall, as is all outside the grid.

   - Safe: no point of a route is nearer to a wall than the radius, to the precision of a float.
     With a radius of 0 it still touches no wall. The one exception is for thin vessels: under
     THIN_TOUCHING, a radius of 0 passes where two cells meet in only an edge or a vertex.
   - Complete: there is a route wherever the agent could step from centre to centre through the
     cells' facets. So there is one wherever an agent could go whose radius is greater by the
     longest side of a cell.

   Both hold for any graph of the grid, however it was thinned, pruned or simplified.

   THE IDEA

   The width of a point or a segment is its exact distance from the walls. The graph's lines are
   measured anew, piece by piece, and that makes routes safe. But the lines may miss a pruned corner
   or the widest part of a gap, so a second network lies under them, and makes routes complete.

   From each cell a climb leads to ever wider cells, and ends at a peak. The cells that climb to one
   peak are its basin. Where two basins touch, a trail joins their peaks over the widest contact.

       #########################
       #  \  |  / ### \  |  /  #       An agent that fits on a cell fits all the way up to its peak.
       # -- peak ===== peak -- #       If it can step from one basin into the next, it fits on their
       #  /  |  \ ### /  |  \  #       trail (=) too. So the trails lead wherever the cells do, and
       #########################       there are far fewer of them.

   The stops are the peaks and the points of the lines. A leg joins two stops: it is a piece of a
   line, or else a trail. More trails tie the lines to the peaks that they pass. A search takes the
   legs that are wide enough, and prefers the lines. What it finds off them is pulled straight. */
#ifndef ROUTER_H
#define ROUTER_H

#include "thin.h"

#include <float.h>
#include <math.h>
#include <string.h>

#ifndef ROUTER_REALLOC /* define both to use your own allocator */
#include <stdlib.h>
#define ROUTER_REALLOC(block, size) realloc(block, size)
#define ROUTER_FREE(block) free(block)
#endif

typedef enum router_status {
    ROUTER_OK,
    ROUTER_START_OUTSIDE,
    ROUTER_GOAL_OUTSIDE,
    ROUTER_START_NEAR_WALL,
    ROUTER_GOAL_NEAR_WALL,
    ROUTER_TOO_NARROW,
    ROUTER_ERROR_ARGUMENT,
    ROUTER_ERROR_MEMORY,
    ROUTER_ERROR_TOO_LARGE
} router_status;

typedef struct router router;

/* Takes what tracing had: the grid, the cells from before thinning, the graph, and the
   connectivity, where 0 is THIN_TOUCHING. None is needed afterwards. The grid may have any format
   and spacing, but no labels. The router keeps 8 bytes a cell and some hundreds a stop, and takes 4
   more bytes a cell while it opens. */
static inline router_status router_open(router *r, const thin_grid_desc *grid, const void *object,
                                        const thin_graph *graph, int connectivity);

/* Fills in the points, length and clearance of `route`, which is empty if there is none. The points
   lie in the router until its next query, so it serves one thread at a time. An image ignores z. */
static inline router_status router_find(router *r, const float from[3], const float to[3],
                                        float radius, thin_link *route);

/* May also be called after router_open has failed. */
static inline void router_close(router *r);

static inline const char *router_status_string(router_status status) {
    static const char *const phrases[] = {
        "done",
        "the start is outside the object",
        "the goal is outside the object",
        "the start is too near a wall",
        "the goal is too near a wall",
        "no way is wide enough",
        "invalid argument, such as labels, the graph of another grid, or a radius below 0",
        "not enough memory",
        "more than 2^32 cells or legs"};
    return (size_t)status < sizeof phrases / sizeof *phrases ? phrases[status] : "unknown status";
}

/* == The data. Lengths are in units of a cell's longest side. ================================== */

#define ROUTER__NONE UINT32_MAX

/* A trail costs this much for each step. That is more than the longest step, the diagonal of a
   voxel, so a line is cheaper than the cells beside it. */
static const double router__trail_cost = 2;
/* The least radius, as a share of a cell's shortest side: far above the rounding of a width. */
static const double router__least_share = 1.0 / 1024;
/* The share of a radius that is forgiven, so that an agent fits a gap of exactly its size. */
static const double router__rounding = 4 * FLT_EPSILON;
/* No point of a cell is this far from its centre. */
static const double router__half_diagonal = 0.87;
/* Stops lie at most a width apart on a line, but need not be closer than this. */
static const double router__least_gap = 4;
/* A shortcut keeps this share of the least width of the points that it replaces. So it stays near
   the middle, and yet cuts the steps of a climb, whose cells are only roughly in line. */
static const double router__shortcut_share = 0.9;

enum { ROUTER__STEPS = 27, ROUTER__NO_STEP = ROUTER__STEPS / 2 };

enum {
    ROUTER__START, /* the first two stops, which each query sets; then come the graph's nodes */
    ROUTER__GOAL,
    ROUTER__FIRST_NODE,
    ROUTER__QUERY_LEGS = 8, /* both ends get a ramp and a trail, each in both directions */
    ROUTER__RAMPS_TRIED = 8 /* the nearest stops may lie behind thin walls, in each direction */
};

typedef struct router__point {
    double at[3];
    float width;
    int is_filler; /* it only divides a straight segment of a line */
} router__point;

typedef struct router__stop {
    router__point point;
    uint32_t first_leg;
    uint32_t via; /* in a search: the leg by which it was reached */
    float cost;   /* in a search: of the best way so far, or -1 when that is final */
} router__stop;

/* Legs come in pairs: i ^ 1 is the way back of i. */
typedef struct router__leg {
    uint32_t to, next; /* its stop, and the next leg from the same stop as this one */
    uint32_t foot;     /* if `to` is a peak, the cell from which it climbs there; else NONE */
    float cost, width; /* the width is at least the least radius, or 0 through a pinch */
} router__leg;

typedef struct router__waypoint {
    router__point point;
    uint32_t cell;    /* if it belongs to a climb; else NONE */
    float line_width; /* if it is reached along a line, the width of that leg; else 0 */
} router__waypoint;

typedef struct router__entry {
    float key;
    uint32_t stop;
} router__entry;

struct router {
    int axes, is_touching;
    double least_radius;
    double unit, side[3];
    size_t size[3], stride[3], cell_count; /* with a rim of wall, one cell thick, on each axis */
    ptrdiff_t step[ROUTER__STEPS];         /* to the cell at x, y, z from -1 to 1, x fastest */
    float step_length[ROUTER__STEPS];
    int step_end;    /* an image has only the middle nine steps */
    float *widths;   /* per cell: of its centre; 0 is a wall */
    uint32_t *peaks; /* per cell: the stop that its climb ends at */

    router__stop *stops;
    router__leg *legs;
    size_t stop_count, stop_capacity, leg_count, leg_capacity;
    size_t line_stop_count, line_leg_count; /* those of the lines come first */
    router_status status;                   /* of the opening */

    router__entry *heap;
    router__waypoint *way;
    thin_point *route;
};

/* Returns the resized array. On failure it sets the status, and returns the array as it was. */
static inline void *router__resize(router *r, void *array, size_t count, size_t size) {
    const int too_large = count >= ROUTER__NONE || count > SIZE_MAX / size;
    void *const resized = too_large ? NULL : ROUTER_REALLOC(array, count * size);
    if (!resized)
        r->status = too_large ? ROUTER_ERROR_TOO_LARGE : ROUTER_ERROR_MEMORY;
    return resized ? resized : array;
}

/* == Widths ==================================================================================== */

static inline double router__min(double a, double b) {
    return a < b ? a : b;
}

static inline double router__max(double a, double b) {
    return a > b ? a : b;
}

/* (b - a) . (c - a) */
static inline double router__dot(const double a[3], const double b[3], const double c[3]) {
    return (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]) +
           (b[2] - a[2]) * (c[2] - a[2]);
}

static inline double router__distance(const double a[3], const double b[3]) {
    return sqrt(router__dot(a, b, b));
}

static inline router__point router__between(const double a[3], const double b[3], double share) {
    router__point point = {{0, 0, 0}, 0, 0};
    for (int k = 0; k < 3; k++)
        point.at[k] = a[k] + share * (b[k] - a[k]);
    return point;
}

/* The cell along an axis that holds a coordinate. All that is outside, or no number, is the rim. */
static inline size_t router__index(const router *r, int axis, double coordinate) {
    const double index = router__max(coordinate / r->side[axis] + 1.5, 0);
    return (size_t)router__min(index, (double)(r->size[axis] - 1));
}

static inline double router__coordinate(const router *r, int axis, size_t index) {
    return axis < r->axes ? ((double)index - 1) * r->side[axis] : 0;
}

static inline uint32_t router__cell_at(const router *r, const double at[3]) {
    size_t cell = 0;
    for (int k = 0; k < r->axes; k++)
        cell += router__index(r, k, at[k]) * r->stride[k];
    return (uint32_t)cell;
}

static inline router__point router__centre(const router *r, size_t cell) {
    router__point point = {{0, 0, 0}, r->widths[cell], 0};
    for (int k = 0; k < r->axes; k++)
        point.at[k] = router__coordinate(r, k, cell / r->stride[k] % r->size[k]);
    return point;
}

/* How far a coordinate lies beyond a cell, with its sign, if `offset` is that from the centre. */
static inline double router__beyond(const router *r, int axis, double offset) {
    return offset - router__max(-r->side[axis] / 2, router__min(offset, r->side[axis] / 2));
}

/* Half the derivative by t of the squared distance from start + t * run to the cell at 0. */
static inline double router__slope(const router *r, const double start[3], const double run[3],
                                   double t) {
    double slope = 0;
    for (int k = 0; k < r->axes; k++)
        slope += run[k] * router__beyond(r, k, start[k] + t * run[k]);
    return slope;
}

/* The distance from a segment to a cell. The slope only rises, and is linear except where the
   segment passes the plane of a facet. So those places bracket its zero, the nearest point. */
static inline double router__to_cell(const router *r, const double a[3], const double b[3],
                                     const double centre[3]) {
    const double start[3] = {a[0] - centre[0], a[1] - centre[1], a[2] - centre[2]};
    const double run[3] = {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    double t[2] = {0, 1}, square = 0;
    double slopes[2] = {router__slope(r, start, run, 0), router__slope(r, start, run, 1)};
    for (int facet = 0; facet < 2 * r->axes && slopes[0] < 0 && slopes[1] > 0; facet++) {
        const int k = facet / 2;
        const double passing =
            run[k] != 0 ? ((facet % 2 - 0.5) * r->side[k] - start[k]) / run[k] : 0;
        if (passing > t[0] && passing < t[1]) {
            const double slope = router__slope(r, start, run, passing);
            t[slope > 0] = passing;
            slopes[slope > 0] = slope;
        }
    }
    const double share = slopes[0] >= 0   ? 0
                         : slopes[1] <= 0 ? 1
                                          : slopes[0] / (slopes[0] - slopes[1]);
    for (int k = 0; k < r->axes; k++) {
        const double gap = router__beyond(r, k, start[k] + (t[0] + share * (t[1] - t[0])) * run[k]);
        square += gap * gap;
    }
    return sqrt(square);
}

/* Lowers `width` to the distance from a segment to each wall within `reach` of `middle`. A row is
   crossed in leaps: no wall lies within a cell's width, and no near wall lies beside a far one. */
static inline double router__scan(const router *r, const double a[3], const double b[3],
                                  const double middle[3], double reach, double width) {
    size_t low[3], high[3];
    for (int k = 1; k < 3; k++) {
        low[k] = router__index(r, k, middle[k] - reach);
        high[k] = router__index(r, k, middle[k] + reach);
    }
    const double cells_per_unit = 1 / r->side[0];
    for (size_t z = low[2]; z <= high[2]; z++)
        for (size_t y = low[1]; y <= high[1]; y++) {
            double centre[3] = {0, router__coordinate(r, 1, y), router__coordinate(r, 2, z)};
            const double dy = router__beyond(r, 1, middle[1] - centre[1]);
            const double dz = router__beyond(r, 2, middle[2] - centre[2]);
            const double half_chord = sqrt(router__max(reach * reach - dy * dy - dz * dz, 0));
            const float *const row = r->widths + y * r->stride[1] + z * r->stride[2];
            const size_t last = router__index(r, 0, middle[0] + half_chord);
            for (size_t x = router__index(r, 0, middle[0] - half_chord); x <= last;) {
                double leap = row[x];
                if (row[x] == 0) {
                    centre[0] = router__coordinate(r, 0, x);
                    const double distance = router__to_cell(r, a, b, centre);
                    width = router__min(width, distance);
                    leap = distance - width;
                }
                x += (size_t)router__max(1, router__min(leap * cells_per_unit, (double)last));
            }
        }
    return width;
}

/* The width of a segment, or `most` if that is less. It is scanned in pieces as long as it is
   wide. */
static inline double router__width(const router *r, const double a[3], const double b[3],
                                   double most) {
    double width = router__min(most, r->widths[router__cell_at(r, a)] + router__half_diagonal);
    const double length = router__distance(a, b);
    const size_t pieces = 1 + (size_t)(length / router__max(width, 1));
    for (size_t i = 0; i < pieces && width > 0; i++) {
        const router__point middle = router__between(a, b, ((double)i + 0.5) / (double)pieces);
        const double reach = width + length / (double)pieces / 2;
        if (r->widths[router__cell_at(r, middle.at)] - router__half_diagonal < reach)
            width = router__scan(r, a, b, middle.at, reach, width);
    }
    return width;
}

static inline int router__fits(const router *r, const double a[3], const double b[3],
                               double radius) {
    return router__width(r, a, b, radius) >= radius;
}

/* The parabola height + (x - facet)^2, which is the lowest of its run from x = `from` on. */
typedef struct router__parabola {
    double facet, height, from;
} router__parabola;

/* A squared distance is a sum over the axes, so it is found along one after another (Felzenszwalb
   and Huttenlocher's distance transform). This takes one run of cells between two walls. Walls end
   at their facets, so a parabola stands on each facet, at the lesser square of its two cells. */
static inline void router__spread(float *squares, size_t stride, double side,
                                  router__parabola *lowest) {
    size_t count = 0, cells = 0;
    for (; cells == 0 || squares[stride * (cells - 1)] > 0; cells++) {
        const float before = cells > 0 ? squares[stride * (cells - 1)] : 0;
        router__parabola next = {((double)cells - 0.5) * side,
                                 router__min(before, squares[stride * cells]), -DBL_MAX};
        for (; count > 0; count--) {
            const router__parabola *const top = &lowest[count - 1];
            next.from = ((next.height - top->height) / (next.facet - top->facet) + next.facet +
                         top->facet) /
                        2;
            if (next.from > top->from)
                break;
        }
        lowest[count++] = next;
    }
    for (size_t i = 0, k = 0; i + 1 < cells; i++) {
        const double x = (double)i * side;
        while (k + 1 < count && lowest[k + 1].from < x)
            k++;
        const double square = lowest[k].height + (x - lowest[k].facet) * (x - lowest[k].facet);
        squares[stride * i] = (float)router__min(squares[stride * i], router__max(square, FLT_MIN));
    }
}

static inline int router__is_object(const thin_grid_desc *grid, const unsigned char *row,
                                    size_t x) {
    const size_t bit = x + grid->bit_offset;
    if (grid->format >= THIN_BITS_MSB)
        return row[bit / 8] >> (grid->format == THIN_BITS_MSB ? 7 - bit % 8 : bit % 8) & 1;
    int any = 0;
    for (size_t byte = x << grid->format; byte < (x + 1) << grid->format; byte++)
        any |= row[byte];
    return any != 0;
}

static inline void router__measure_cells(router *r, const thin_grid_desc *grid,
                                         const void *object) {
    const size_t longest = r->size[0] + r->size[1] + r->size[2];
    router__parabola *const lowest =
        (router__parabola *)router__resize(r, NULL, longest, sizeof *lowest);
    if (!lowest)
        return;
    const size_t row_size = grid->format >= THIN_BITS_MSB ? (grid->bit_offset + grid->width + 7) / 8
                                                          : grid->width << grid->format;
    const ptrdiff_t rows = grid->row_stride ? grid->row_stride : (ptrdiff_t)row_size;
    const ptrdiff_t slices = grid->slice_stride
                                 ? grid->slice_stride
                                 : (rows < 0 ? -rows : rows) * (ptrdiff_t)grid->height;
    memset(r->widths, 0, r->cell_count * sizeof *r->widths);
    for (size_t z = 0; z < (grid->depth ? grid->depth : 1) && grid->width; z++)
        for (size_t y = 0; y < grid->height; y++) {
            const unsigned char *const row =
                (const unsigned char *)object + (ptrdiff_t)y * rows + (ptrdiff_t)z * slices;
            float *const squares =
                r->widths + 1 + (y + 1) * r->stride[1] + (grid->depth ? z + 1 : 0) * r->stride[2];
            for (size_t x = 0; x < grid->width; x++)
                squares[x] = router__is_object(grid, row, x) ? FLT_MAX : 0;
        }
    for (int k = 0; k < r->axes; k++)
        for (size_t cell = r->stride[k]; cell < r->cell_count; cell++)
            if (r->widths[cell] > 0 && r->widths[cell - r->stride[k]] == 0)
                router__spread(r->widths + cell, r->stride[k], r->side[k], lowest);
    for (size_t cell = 0; cell < r->cell_count; cell++)
        r->widths[cell] = sqrtf(r->widths[cell]);
    ROUTER_FREE(lowest);
}

/* == Stops and legs ============================================================================ */

/* After a failure these two do nothing, so a caller checks the status when it has added all. */
static inline uint32_t router__add_stop(router *r, router__point point) {
    if (r->status == ROUTER_OK && r->stop_count == r->stop_capacity) {
        r->stop_capacity = 2 * r->stop_capacity + ROUTER__FIRST_NODE;
        r->stops = (router__stop *)router__resize(r, r->stops, r->stop_capacity, sizeof *r->stops);
    }
    if (r->status != ROUTER_OK)
        return ROUTER__NONE;
    const router__stop stop = {point, ROUTER__NONE, ROUTER__NONE, 0};
    r->stops[r->stop_count] = stop;
    return (uint32_t)r->stop_count++;
}

static inline void router__add_leg(router *r, uint32_t a, uint32_t foot_a, uint32_t b,
                                   uint32_t foot_b, double cost, double width) {
    if (r->status == ROUTER_OK && r->leg_count == r->leg_capacity) {
        r->leg_capacity = 2 * r->leg_capacity + ROUTER__QUERY_LEGS;
        r->legs = (router__leg *)router__resize(r, r->legs, r->leg_capacity, sizeof *r->legs);
    }
    for (int back = 0; back < 2 && r->status == ROUTER_OK; back++) {
        uint32_t *const first = &r->stops[back ? b : a].first_leg;
        const router__leg leg = {back ? a : b, *first, back ? foot_a : foot_b, (float)cost,
                                 (float)width};
        *first = (uint32_t)r->leg_count;
        r->legs[r->leg_count++] = leg;
    }
}

static inline router__point router__measure(const router *r, router__point point) {
    point.width = (float)router__width(r, point.at, point.at, DBL_MAX);
    return point;
}

static inline router__point router__point_at(const router *r, const float position[3]) {
    router__point point = {{0, 0, 0}, 0, 0};
    for (int k = 0; k < 3; k++)
        point.at[k] = k < r->axes ? position[k] / r->unit : 0;
    return point;
}

/* A line may reach a wall, but a point beyond the rim is from the graph of another grid. */
static inline uint32_t router__add_graph_point(router *r, const thin_point *given) {
    const router__point point = router__point_at(r, given->position);
    if (!(router__distance(point.at, router__centre(r, router__cell_at(r, point.at)).at) <= 1))
        r->status = ROUTER_ERROR_ARGUMENT;
    return r->status == ROUTER_OK ? router__add_stop(r, router__measure(r, point)) : ROUTER__NONE;
}

/* Joins two stops of a line, with fillers between them, so that an agent can get on anywhere. */
static inline void router__add_segment(router *r, uint32_t from, uint32_t to) {
    const router__point a = r->stops[from].point, b = r->stops[to].point;
    const double length = router__distance(a.at, b.at);
    const double gap = router__max(router__min(a.width, b.width), router__least_gap);
    const size_t pieces = 1 + (size_t)(length / gap);
    router__point last = a;
    for (size_t i = 1; i <= pieces; i++) {
        router__point point = router__between(a.at, b.at, (double)i / (double)pieces);
        point.is_filler = 1;
        const uint32_t stop = i < pieces ? router__add_stop(r, router__measure(r, point)) : to;
        const double width = router__width(r, last.at, point.at, DBL_MAX);
        if (width >= r->least_radius)
            router__add_leg(r, from, ROUTER__NONE, stop, ROUTER__NONE, length / (double)pieces,
                            width);
        from = stop;
        last = point;
    }
}

static inline void router__add_lines(router *r, const thin_graph *graph) {
    for (int end = 0; end < ROUTER__FIRST_NODE; end++)
        router__add_stop(r, router__centre(r, 0));
    for (size_t i = 0; i < graph->node_count; i++)
        router__add_graph_point(r, &graph->nodes[i].point);
    for (size_t i = 0; i < graph->link_count; i++) {
        const thin_link *const link = &graph->links[i];
        uint32_t from = (uint32_t)link->source + ROUTER__FIRST_NODE;
        for (size_t k = 1; k < link->point_count; k++) {
            const uint32_t to = k + 1 < link->point_count
                                    ? router__add_graph_point(r, &link->points[k])
                                    : (uint32_t)link->target + ROUTER__FIRST_NODE;
            if (r->status != ROUTER_OK)
                return;
            router__add_segment(r, from, to);
            from = to;
        }
    }
    r->line_stop_count = r->stop_count;
    r->line_leg_count = r->leg_count;
}

/* The offset of a corner of the box that a step spans. Each bit of `corner` takes one axis of
   it. */
static inline ptrdiff_t router__corner(const router *r, int step, int corner) {
    const ptrdiff_t x = step % 3 - 1, y = (step / 3 % 3 - 1) * (ptrdiff_t)r->stride[1];
    return (corner & 1 ? x : 0) + (corner & 2 ? y : 0) + (corner & 4 ? r->step[step] - x - y : 0);
}

/* Whether a step from a cell is nowhere narrower than that cell. Between neighbouring centres the
   gap to a wall along any one axis only grows or only shrinks. So no point of the box that the step
   spans is narrower than all its corners. */
static inline int router__stays_wide(const router *r, const float *cell, int step) {
    for (int corner = 1; corner < 8; corner++)
        if (cell[router__corner(r, step, corner)] < *cell)
            return 0;
    return 1;
}

/* The next cell of a climb, by the steepest step, or at a peak the cell itself. On the level a
   climb goes towards higher cell numbers, so that it cannot go round. */
static inline uint32_t router__climb(const router *r, uint32_t cell) {
    const float *const here = r->widths + cell;
    ptrdiff_t best = 0;
    float steepest = 0;
    for (int i = ROUTER__STEPS - r->step_end; i < r->step_end; i++) {
        const float rise = here[r->step[i]] - *here;
        const int is_better =
            rise > steepest * r->step_length[i] || (rise == 0 && best == 0 && r->step[i] > 0);
        if (is_better && router__stays_wide(r, here, i)) {
            best = r->step[i];
            steepest = rise / r->step_length[i];
        }
    }
    return (uint32_t)((ptrdiff_t)cell + best);
}

/* Gives each object cell its peak, and in `lengths` the number of cells of its climb. */
static inline void router__add_peaks(router *r, uint32_t *lengths) {
    memset(lengths, 0, r->cell_count * sizeof *lengths);
    for (uint32_t foot = 0; foot < r->cell_count; foot++) {
        if (r->widths[foot] == 0)
            continue;
        /* Up to a cell that is known. Meanwhile `peaks` holds each cell's next one. */
        uint32_t top = foot, length = 0;
        for (; !lengths[top] && (r->peaks[top] = router__climb(r, top)) != top; length++)
            top = r->peaks[top];
        if (!lengths[top]) {
            r->peaks[top] = router__add_stop(r, router__centre(r, top));
            lengths[top] = 1;
        }
        for (uint32_t cell = foot; cell != top; length--) {
            const uint32_t next = r->peaks[cell];
            r->peaks[cell] = r->peaks[top];
            lengths[cell] = lengths[top] + length;
            cell = next;
        }
    }
}

/* Cells of two basins meet. The trail between those goes there, unless it has a wider place. */
static inline void router__add_contact(router *r, const uint32_t *lengths, uint32_t a, uint32_t b,
                                       float width) {
    const float cost = (float)(router__trail_cost * ((double)lengths[a] + lengths[b] - 1));
    uint32_t leg = r->stops[r->peaks[a]].first_leg;
    while (leg != ROUTER__NONE && r->legs[leg].to != r->peaks[b])
        leg = r->legs[leg].next;
    if (leg == ROUTER__NONE)
        router__add_leg(r, r->peaks[a], a, r->peaks[b], b, cost, width);
    else if (width > r->legs[leg].width)
        for (uint32_t back = 0; back < 2; back++) {
            r->legs[leg ^ back].foot = back ? a : b;
            r->legs[leg ^ back].cost = cost;
            r->legs[leg ^ back].width = width;
        }
}

/* A pinch is a diagonal step between object cells, if all the other cells that it spans are
   walls. */
static inline int router__is_pinch(const router *r, const float *cell, int step) {
    int spanned = 0;
    for (int corner = 1; corner < 7; corner++) {
        const ptrdiff_t offset = router__corner(r, step, corner);
        if (offset != 0 && offset != r->step[step] && cell[offset] > 0)
            return 0;
        spanned |= offset != 0 && offset != r->step[step];
    }
    return spanned;
}

static inline void router__add_trails(router *r, const uint32_t *lengths) {
    for (uint32_t cell = 0; cell < r->cell_count; cell++)
        for (int k = 0; k < r->axes && lengths[cell]; k++) {
            const uint32_t next = cell + (uint32_t)r->stride[k];
            if (lengths[next] && r->peaks[next] != r->peaks[cell])
                router__add_contact(r, lengths, cell, next,
                                    (float)router__min(r->widths[cell], r->widths[next]));
        }
    for (uint32_t cell = 0; cell < r->cell_count && r->is_touching; cell++)
        for (int i = ROUTER__NO_STEP + 1; i < r->step_end && lengths[cell]; i++) {
            const uint32_t next = cell + (uint32_t)r->step[i];
            if (lengths[next] && r->peaks[next] != r->peaks[cell] &&
                router__is_pinch(r, r->widths + cell, i))
                router__add_contact(r, lengths, cell, next, 0);
        }
}

/* Trails from the lines up to the peaks let a route change between the two. Stops that follow one
   another in a basin need only one, from the stop whose climb is shortest. */
static inline void router__tie_lines(router *r, const uint32_t *lengths, size_t node_count) {
    for (size_t next = ROUTER__FIRST_NODE; next < r->line_stop_count;) {
        uint32_t stop = (uint32_t)next++, foot = router__cell_at(r, r->stops[stop].point.at);
        if (!lengths[foot])
            continue;
        for (; next > ROUTER__FIRST_NODE + node_count && next < r->line_stop_count; next++) {
            const uint32_t cell = router__cell_at(r, r->stops[next].point.at);
            if (!lengths[cell] || r->peaks[cell] != r->peaks[foot])
                break;
            if (lengths[cell] < lengths[foot]) {
                stop = (uint32_t)next;
                foot = cell;
            }
        }
        const double width =
            router__width(r, r->stops[stop].point.at, router__centre(r, foot).at, DBL_MAX);
        if (width >= r->least_radius)
            router__add_leg(r, stop, ROUTER__NONE, r->peaks[foot], foot,
                            router__trail_cost * lengths[foot], width);
    }
}

/* A way passes a stop once at most, so it holds no more than two climbs of each basin. A search
   queues a stop once at most for each leg. */
static inline void router__reserve_for_queries(router *r, const uint32_t *lengths) {
    uint32_t *const longest = (uint32_t *)router__resize(r, NULL, r->stop_count, sizeof *longest);
    if (!longest)
        return;
    memset(longest, 0, r->stop_count * sizeof *longest);
    size_t waypoints = r->line_stop_count;
    for (size_t cell = 0; cell < r->cell_count; cell++)
        if (lengths[cell] && lengths[cell] > longest[r->peaks[cell]]) {
            waypoints += 2 * (size_t)(lengths[cell] - longest[r->peaks[cell]]);
            longest[r->peaks[cell]] = lengths[cell];
        }
    ROUTER_FREE(longest);
    r->leg_capacity = r->leg_count + ROUTER__QUERY_LEGS;
    r->legs = (router__leg *)router__resize(r, r->legs, r->leg_capacity, sizeof *r->legs);
    r->heap = (router__entry *)router__resize(r, NULL, r->leg_capacity, sizeof *r->heap);
    r->way = (router__waypoint *)router__resize(r, NULL, waypoints, sizeof *r->way);
    r->route = (thin_point *)router__resize(r, NULL, waypoints, sizeof *r->route);
}

static inline router_status router__lay_out(router *r, const thin_grid_desc *grid) {
    const size_t sizes[3] = {grid->width, grid->height, grid->depth};
    const float *const spacing = grid->spacing;
    r->axes = grid->depth ? 3 : 2;
    r->step_end = grid->depth ? ROUTER__STEPS : ROUTER__STEPS * 2 / 3;
    r->unit = router__max(router__max(spacing[0], spacing[1]), grid->depth ? spacing[2] : 0);
    const int is_spaced = spacing[0] != 0 || spacing[1] != 0 || spacing[2] != 0;
    r->unit = is_spaced ? r->unit : 1;
    r->cell_count = 1;
    for (int k = 0; k < 3; k++) {
        r->side[k] = k < r->axes && is_spaced ? spacing[k] / r->unit : 1;
        r->size[k] = k < r->axes ? sizes[k] + 2 : 1;
        r->stride[k] = r->cell_count;
        if (!(r->side[k] > 0 && r->unit > 0))
            return ROUTER_ERROR_ARGUMENT;
        if (r->size[k] < sizes[k] || r->size[k] > (ROUTER__NONE - 1) / r->cell_count)
            return ROUTER_ERROR_TOO_LARGE;
        r->cell_count *= r->size[k];
    }
    r->least_radius =
        router__least_share * router__min(router__min(r->side[0], r->side[1]), r->side[2]);
    for (int i = 0; i < ROUTER__STEPS; i++) {
        const ptrdiff_t offset[3] = {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
        double square = 0;
        for (int k = 0; k < 3; k++) {
            r->step[i] += offset[k] * (ptrdiff_t)r->stride[k];
            square += offset[k] ? r->side[k] * r->side[k] : 0;
        }
        r->step_length[i] = (float)sqrt(square);
    }
    return ROUTER_OK;
}

static inline void router_close(router *r) {
    void *const blocks[] = {r->widths, r->peaks, r->stops, r->legs, r->heap, r->way, r->route};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        if (blocks[i])
            ROUTER_FREE(blocks[i]);
    memset(r, 0, sizeof *r);
}

static inline router_status router_open(router *r, const thin_grid_desc *grid, const void *object,
                                        const thin_graph *graph, int connectivity) {
    memset(r, 0, sizeof *r);
    if (!grid || !object || !graph || grid->labels || grid->format < THIN_UINT8 ||
        grid->format > THIN_BITS_LSB || connectivity < 0 || connectivity > THIN_BOTH)
        return ROUTER_ERROR_ARGUMENT;
    r->is_touching = connectivity <= THIN_TOUCHING;
    r->status = router__lay_out(r, grid);
    if (r->status != ROUTER_OK)
        return r->status;
    r->widths = (float *)router__resize(r, NULL, r->cell_count, sizeof *r->widths);
    r->peaks = (uint32_t *)router__resize(r, NULL, r->cell_count, sizeof *r->peaks);
    uint32_t *const lengths = (uint32_t *)router__resize(r, NULL, r->cell_count, sizeof *lengths);
    if (r->status == ROUTER_OK)
        router__measure_cells(r, grid, object);
    if (r->status == ROUTER_OK)
        router__add_lines(r, graph);
    if (r->status == ROUTER_OK)
        router__add_peaks(r, lengths);
    if (r->status == ROUTER_OK)
        router__add_trails(r, lengths);
    if (r->status == ROUTER_OK)
        router__tie_lines(r, lengths, graph->node_count);
    if (r->status == ROUTER_OK)
        router__reserve_for_queries(r, lengths);
    if (lengths)
        ROUTER_FREE(lengths);
    const router_status status = r->status;
    if (status != ROUTER_OK)
        router_close(r);
    return status;
}

/* == A query =================================================================================== */

/* A ramp is a straight leg from an end onto a line. It goes to the stop whose ball, as large as its
   width, holds the end most deeply: that is where the way straight from the wall meets the
   middle. */
static inline void router__add_ramp(router *r, uint32_t end, double radius) {
    const double *const at = r->stops[end].point.at;
    router__entry nearest[ROUTER__RAMPS_TRIED + 1];
    size_t count = 0;
    double worst = FLT_MAX;
    for (uint32_t stop = ROUTER__FIRST_NODE; stop < r->line_stop_count; stop++) {
        const router__point *const point = &r->stops[stop].point;
        const double square = router__dot(at, point->at, point->at), reach = worst + point->width;
        if (square >= reach * reach || reach < 0 || point->width < radius)
            continue;
        const router__entry entry = {(float)(sqrt(square) - point->width), stop};
        size_t place = count;
        for (; place > 0 && nearest[place - 1].key > entry.key; place--)
            nearest[place] = nearest[place - 1];
        nearest[place] = entry;
        count += count < ROUTER__RAMPS_TRIED;
        worst = count == ROUTER__RAMPS_TRIED ? nearest[count - 1].key : worst;
    }
    for (size_t i = 0; i < count; i++) {
        const double *const onto = r->stops[nearest[i].stop].point.at;
        if (router__fits(r, at, onto, radius)) {
            router__add_leg(r, end, ROUTER__NONE, nearest[i].stop, ROUTER__NONE,
                            router__trail_cost * router__distance(at, onto), FLT_MAX);
            return;
        }
    }
}

/* The trail from an end to a peak starts at the end's own cell. If the agent fits at the end but
   not at that centre, it starts at the first of the other centres round the end that it can
   reach. */
static inline void router__add_end_trail(router *r, uint32_t end, double radius) {
    const double *const at = r->stops[end].point.at;
    const uint32_t own = router__cell_at(r, at);
    const router__point centre = router__centre(r, own);
    for (int corner = 0; corner < 1 << r->axes; corner++) {
        size_t foot = own;
        for (int k = 0; k < r->axes; k++)
            if (corner >> k & 1)
                foot = at[k] < centre.at[k] ? foot - r->stride[k] : foot + r->stride[k];
        if (r->widths[foot] < radius || !router__fits(r, at, router__centre(r, foot).at, radius))
            continue;
        double cost = router__trail_cost;
        for (uint32_t cell = (uint32_t)foot, next; (next = router__climb(r, cell)) != cell;
             cell = next)
            cost += router__trail_cost;
        router__add_leg(r, end, ROUTER__NONE, r->peaks[foot], (uint32_t)foot, cost, FLT_MAX);
        return;
    }
}

static inline void router__push(router__entry *heap, size_t place, router__entry entry) {
    for (; place > 0 && heap[(place - 1) / 2].key > entry.key; place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = entry;
}

/* Takes the least of count + 1 entries. The gap sinks to the bottom, and the last entry fills
   it. */
static inline uint32_t router__pop(router__entry *heap, size_t count) {
    const uint32_t stop = heap[0].stop;
    size_t place = 0;
    for (size_t child = 1; child < count; child = 2 * place + 1) {
        child += heap[child + 1].key < heap[child].key;
        heap[place] = heap[child];
        place = child;
    }
    router__push(heap, place, heap[count]);
    return stop;
}

/* Takes a leg if that is a cheaper way to its stop. Most stops have just one other leg, and so no
   choice to queue: it takes that one too. Returns the stop that is to be queued, or NONE. */
static inline uint32_t router__follow(router *r, uint32_t leg, float cost, double radius) {
    for (;;) {
        const uint32_t to = r->legs[leg].to;
        router__stop *const stop = &r->stops[to];
        cost += r->legs[leg].cost;
        if (r->legs[leg].width < radius || cost >= stop->cost)
            return ROUTER__NONE;
        stop->cost = cost;
        stop->via = leg;
        const uint32_t first = stop->first_leg, second = r->legs[first].next;
        if (to == ROUTER__START || second == ROUTER__NONE || r->legs[second].next != ROUTER__NONE)
            return to;
        leg = first == (leg ^ 1) ? second : first;
    }
}

/* A*, from the goal, so that `via` leads forwards from the start. Returns whether it got there. */
static inline int router__search(router *r, double radius) {
    router__stop *const stops = r->stops;
    const router__entry goal = {0, ROUTER__GOAL};
    for (size_t i = 0; i < r->stop_count; i++)
        stops[i].cost = i == ROUTER__GOAL ? 0 : FLT_MAX;
    r->heap[0] = goal;
    for (size_t count = 1; count > 0;) {
        router__stop *const here = &stops[router__pop(r->heap, --count)];
        const float cost = here->cost;
        if (here == &stops[ROUTER__START])
            return 1;
        here->cost = -1;
        for (uint32_t i = here->first_leg; i != ROUTER__NONE && cost >= 0; i = r->legs[i].next) {
            const uint32_t next = router__follow(r, i, cost, radius);
            if (next == ROUTER__NONE)
                continue;
            const double rest =
                router__distance(stops[next].point.at, stops[ROUTER__START].point.at);
            const router__entry entry = {stops[next].cost + (float)rest, next};
            router__push(r->heap, count++, entry);
        }
    }
    return 0;
}

/* Appends the climb from a foot to the way, or the same cells downwards. Returns the new count. */
static inline size_t router__append_climb(router *r, size_t count, uint32_t foot, int downwards) {
    size_t first = count;
    for (uint32_t cell = foot, last = ROUTER__NONE; cell != last; cell = router__climb(r, cell)) {
        const router__waypoint waypoint = {router__centre(r, cell), cell, 0};
        r->way[count++] = waypoint;
        last = cell;
    }
    for (size_t last = count - 1; downwards && first < last; first++, last--) {
        const router__waypoint swapped = r->way[first];
        r->way[first] = r->way[last];
        r->way[last] = swapped;
    }
    return count;
}

/* Lists the waypoints of the legs that the search has found, and returns their number. */
static inline size_t router__list_way(router *r) {
    router__waypoint *const way = r->way;
    const router__waypoint start = {r->stops[ROUTER__START].point, ROUTER__NONE, 0};
    size_t count = 0, kept = 1;
    way[count++] = start;
    for (uint32_t stop = ROUTER__START; stop != ROUTER__GOAL;) {
        const uint32_t back = r->stops[stop].via;
        const router__leg *const leg = &r->legs[back ^ 1];
        const router__waypoint end = {r->stops[leg->to].point, ROUTER__NONE,
                                      back < r->line_leg_count ? leg->width : 0};
        if (r->legs[back].foot != ROUTER__NONE)
            count = router__append_climb(r, count, r->legs[back].foot, 1);
        if (leg->foot != ROUTER__NONE)
            count = router__append_climb(r, count, leg->foot, 0);
        else
            way[count++] = end;
        stop = leg->to;
    }
    /* The ways up to a peak and down again may share their top, which is then left out. */
    for (size_t i = 1; i < count; i++) {
        const int is_climbing = way[i].cell != ROUTER__NONE;
        if (is_climbing && kept > 1 && way[kept - 2].cell == way[i].cell)
            kept--;
        else if (!is_climbing || way[kept - 1].cell != way[i].cell)
            way[kept++] = way[i];
    }
    return kept;
}

/* An end may have got on at a stop that lies behind it. Legs that lead back towards the end then no
   longer count as lines, so that they are pulled straight with the ramp.

          start                      start
          /                  ->           \
         o-------o-------o           .     o-------o                                              */
static inline void router__loosen_hooks(router__waypoint *way, size_t count) {
    const double *const start = way[0].point.at, *const goal = way[count - 1].point.at;
    for (size_t i = 1; i < count; i++) {
        if (way[i].line_width > 0 && router__dot(way[i - 1].point.at, way[i].point.at, start) < 0)
            break;
        way[i].line_width = 0;
    }
    for (size_t i = count - 1; i > 0; i--) {
        if (way[i].line_width > 0 && router__dot(way[i].point.at, way[i - 1].point.at, goal) < 0)
            break;
        way[i].line_width = 0;
    }
}

/* The waypoint to go straight to from `from`. On a line that is its next bend. Off the lines it is
   the next line or the goal, or else half as far, and so on: the very next waypoint always fits. */
static inline size_t router__next_waypoint(const router *r, size_t from, size_t count,
                                           double radius) {
    const router__waypoint *const way = r->way;
    size_t to = from + 1;
    if (way[to].line_width > 0) {
        while (way[to].point.is_filler && way[to + 1].line_width > 0)
            to++;
        return to;
    }
    while (to + 1 < count && way[to + 1].line_width == 0)
        to++;
    for (; to > from + 1; to = (from + to + 1) / 2) {
        double narrowest = DBL_MAX;
        for (size_t i = from; i <= to; i++)
            narrowest = router__min(narrowest, way[i].point.width);
        if (router__fits(r, way[from].point.at, way[to].point.at,
                         router__max(radius, narrowest * router__shortcut_share)))
            break;
    }
    return to;
}

static inline thin_point router__give_point(const router *r, const router__point *point) {
    thin_point given = {{0, 0, 0}, (float)(point->width * r->unit), 0};
    for (int k = r->axes - 1; k >= 0; k--) {
        given.position[k] = (float)(point->at[k] * r->unit);
        given.cell = given.cell * (r->size[k] - 2) + router__index(r, k, point->at[k]) - 1;
    }
    return given;
}

static inline void router__give_route(router *r, size_t count, double radius, thin_link *route) {
    const router__waypoint *const way = r->way;
    double length = 0, clearance = way[0].point.width;
    r->route[route->point_count++] = router__give_point(r, &way[0].point);
    for (size_t from = 0, to; from + 1 < count; from = to) {
        to = router__next_waypoint(r, from, count, radius);
        if (way[to].line_width == 0)
            clearance = router__width(r, way[from].point.at, way[to].point.at, clearance);
        for (size_t i = from + 1; i <= to && way[to].line_width > 0; i++)
            clearance = router__min(clearance, way[i].line_width);
        length += router__distance(way[from].point.at, way[to].point.at);
        r->route[route->point_count++] = router__give_point(r, &way[to].point);
    }
    route->target = 1;
    route->points = r->route;
    route->length = (float)(length * r->unit);
    route->clearance = (float)(clearance * r->unit);
}

/* Joins both ends to the other stops, searches, and takes their legs away again. Returns the number
   of waypoints, or 0. Ends that are too tight for any leg may still see one another. */
static inline size_t router__find_way(router *r, double radius, int takes_pinches) {
    const size_t lasting = r->leg_count;
    for (uint32_t end = ROUTER__START; end <= ROUTER__GOAL; end++) {
        router__add_ramp(r, end, radius);
        router__add_end_trail(r, end, radius);
    }
    const size_t count = router__search(r, takes_pinches ? 0 : radius) ? router__list_way(r) : 0;
    for (; r->leg_count > lasting; r->leg_count--) {
        const size_t last = r->leg_count - 1;
        r->stops[r->legs[last ^ 1].to].first_leg = r->legs[last].next;
    }
    if (count > 0)
        return count;
    for (uint32_t end = ROUTER__START; end <= ROUTER__GOAL; end++) {
        const router__waypoint waypoint = {r->stops[end].point, ROUTER__NONE, 0};
        r->way[end] = waypoint;
    }
    return router__fits(r, r->way[0].point.at, r->way[1].point.at, radius) ? 2 : 0;
}

static inline router_status router_find(router *r, const float from[3], const float to[3],
                                        float radius, thin_link *route) {
    memset(route, 0, sizeof *route);
    if (!r->route || !(radius >= 0))
        return ROUTER_ERROR_ARGUMENT;
    const double needed = router__max(radius / r->unit * (1 - router__rounding), r->least_radius);
    const router__point start = router__point_at(r, from), goal = router__point_at(r, to);
    if (r->widths[router__cell_at(r, start.at)] == 0)
        return ROUTER_START_OUTSIDE;
    if (r->widths[router__cell_at(r, goal.at)] == 0)
        return ROUTER_GOAL_OUTSIDE;
    r->stops[ROUTER__START].point = router__measure(r, start);
    if (r->stops[ROUTER__START].point.width < needed)
        return ROUTER_START_NEAR_WALL;
    r->stops[ROUTER__GOAL].point = router__measure(r, goal);
    if (r->stops[ROUTER__GOAL].point.width < needed)
        return ROUTER_GOAL_NEAR_WALL;
    const size_t count = router__find_way(r, needed, radius == 0);
    if (count == 0)
        return ROUTER_TOO_NARROW;
    router__loosen_hooks(r->way, count);
    router__give_route(r, count, needed, route);
    return ROUTER_OK;
}

#undef ROUTER__NONE

#endif

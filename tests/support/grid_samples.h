/* Draws, turns and thins the sample images and volumes of the grid tests. */
#ifndef GRID_SAMPLES_H
#define GRID_SAMPLES_H

#include <math.h>

#include "check.h"
#include "judge_grid.h"
#include "pool.h"
#include "thin.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* == Memory ==================================================================================== */

/* Every sample lasts until this is called. */
static inline void free_samples(void) {
    pool_shrink(0);
}

static inline judge_grid new_grid(long width, long height, long depth) {
    judge_grid grid = {NULL, width, height, depth};
    grid.cells = pool_take(judge_size(grid));
    return grid;
}

static inline judge_grid blank_like(judge_grid grid) {
    return new_grid(grid.width, grid.height, grid.depth);
}

static inline judge_grid copy_of(judge_grid grid) {
    const judge_grid copy = blank_like(grid);
    memcpy(copy.cells, grid.cells, judge_size(grid));
    return copy;
}

/* == Looking =================================================================================== */

/* A cell's position and number. */
typedef struct place {
    long x, y, z;
    size_t index;
} place;

static inline place next_place(judge_grid grid, place at) {
    at.index++;
    if (++at.x == grid.width) {
        at.x = 0;
        at.y = (at.y + 1) % grid.height;
        at.z += !at.y;
    }
    return at;
}

/* The head of a for loop, whose variable is `at`. */
#define EACH_CELL(grid) \
    place at = {0, 0, 0, 0}; \
    at.index < judge_size(grid); \
    at = next_place(grid, at)

static inline int same_cells(judge_grid a, judge_grid b) {
    return judge_size(a) == judge_size(b) && !memcmp(a.cells, b.cells, judge_size(a));
}

/* Whether every object cell of `part` is in `whole`, with the same value. */
static inline int is_part_of(judge_grid part, judge_grid whole) {
    for (size_t i = 0; i < judge_size(part); i++)
        if (part.cells[i] && part.cells[i] != whole.cells[i])
            return 0;
    return 1;
}

static inline long count_cells(judge_grid grid) {
    long count = 0;
    for (size_t i = 0; i < judge_size(grid); i++)
        count += grid.cells[i] != 0;
    return count;
}

/* One piece, without a loop or a cavity. */
static inline int is_like_a_point(judge_grid grid, int connectivity) {
    const judge_betti point = {1, 0, 0};
    const int reading = connectivity == THIN_TOUCHING ? JUDGE_TOUCHING : JUDGE_FACETS;
    return judge_betti_equal(judge_betti_numbers(grid, reading), point);
}

static inline int is_one_line(judge_grid grid, int connectivity) {
    const judge_census census = judge_count(grid, connectivity, NULL);
    return is_like_a_point(grid, connectivity) && census.ends == 2 && !census.forks;
}

/* == Drawing =================================================================================== */

typedef struct point {
    double x, y, z;
} point;

/* From `low` to before `high`. */
static inline void draw_box(judge_grid grid, point low, point high, unsigned char value) {
    for (long z = (long)low.z; z < (long)high.z && z < judge_slices(grid); z++)
        for (long y = (long)low.y; y < (long)high.y && y < grid.height; y++)
            for (long x = (long)low.x; x < (long)high.x && x < grid.width; x++)
                grid.cells[judge_index(grid, x, y, z)] = value;
}

static inline point point_at(long x, long y, long z) {
    return (point){(double)x, (double)y, (double)z};
}

static inline point position_of(place at) {
    return point_at(at.x, at.y, at.z);
}

static inline judge_grid solid_grid(long width, long height, long depth) {
    const judge_grid grid = new_grid(width, height, depth);
    memset(grid.cells, 1, judge_size(grid));
    return grid;
}

static inline double distance_to_segment(point p, point a, point b) {
    const point u = {b.x - a.x, b.y - a.y, b.z - a.z}, v = {p.x - a.x, p.y - a.y, p.z - a.z};
    const double square = u.x * u.x + u.y * u.y + u.z * u.z;
    const double along = square > 0 ? (u.x * v.x + u.y * v.y + u.z * v.z) / square : 0;
    const double t = along < 0 ? 0 : along > 1 ? 1 : along;
    const point gap = {v.x - t * u.x, v.y - t * u.y, v.z - t * u.z};
    return sqrt(gap.x * gap.x + gap.y * gap.y + gap.z * gap.z);
}

/* A tube with round ends; a ball if `a` is `b`. */
static inline void draw_tube(judge_grid grid, point a, point b, double radius,
                             unsigned char value) {
    for (EACH_CELL(grid))
        if (distance_to_segment(position_of(at), a, b) <= radius)
            grid.cells[at.index] = value;
}

/* Copies `from` into `to`, moved by `shift` cells along each of its axes. */
static inline judge_grid paste(judge_grid to, judge_grid from, long shift) {
    for (EACH_CELL(to)) {
        const long x = at.x - shift, y = at.y - shift, z = to.depth ? at.z - shift : 0;
        if (judge_at(from, x, y, z))
            to.cells[at.index] = from.cells[judge_index(from, x, y, z)];
    }
    return to;
}

/* With a margin of background on every side. A negative margin crops. */
static inline judge_grid padded(judge_grid grid, long margin) {
    const long depth = grid.depth ? grid.depth + 2 * margin : 0;
    return paste(new_grid(grid.width + 2 * margin, grid.height + 2 * margin, depth), grid, margin);
}

/* == Turning =================================================================================== */

/* An image lies in 8 ways, and a volume in 48. */
static inline int count_turns(judge_grid grid) {
    return grid.depth ? 48 : 8;
}

/* Which axis an axis becomes. The three low bits of a turn mirror x, y and z; on an image, the
   third exchanges x and y. */
static inline int turned_axis(judge_grid grid, int turn, int axis) {
    static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {2, 1, 0},
                                     {0, 2, 1}, {1, 2, 0}, {2, 0, 1}};
    return orders[grid.depth ? turn / 8 : turn / 4][axis];
}

/* Where a cell of `upright` lies in its turned copy. */
static inline size_t turned_index(judge_grid upright, judge_grid turned, int turn, place at) {
    const long from[3] = {at.x, at.y, at.z};
    const long sizes[3] = {upright.width, upright.height, judge_slices(upright)};
    long to[3] = {0, 0, 0};
    for (int axis = 0; axis < 3; axis++)
        to[turned_axis(upright, turn, axis)] =
            turn >> axis & 1 ? sizes[axis] - 1 - from[axis] : from[axis];
    return judge_index(turned, to[0], to[1], to[2]);
}

static inline judge_grid turned(judge_grid upright, int turn) {
    long sizes[3] = {0, 0, 0};
    sizes[turned_axis(upright, turn, 0)] = upright.width;
    sizes[turned_axis(upright, turn, 1)] = upright.height;
    sizes[turned_axis(upright, turn, 2)] = upright.depth;
    const judge_grid result = new_grid(sizes[0], sizes[1], sizes[2]);
    for (EACH_CELL(upright))
        result.cells[turned_index(upright, result, turn, at)] = upright.cells[at.index];
    return result;
}

static inline judge_grid turned_back(judge_grid grid, judge_grid upright, int turn) {
    const judge_grid result = blank_like(upright);
    for (EACH_CELL(upright))
        result.cells[at.index] = grid.cells[turned_index(upright, grid, turn, at)];
    return result;
}

/* == Random samples ============================================================================ */

static inline long random_from(uint64_t *seed, long least, long most) {
    return least + (long)random_below(seed, (uint32_t)(most - least + 1));
}

static inline judge_grid add_noise(judge_grid grid, uint64_t *seed, long percent) {
    for (size_t i = 0; i < judge_size(grid); i++)
        if (random_from(seed, 0, 99) < percent)
            grid.cells[i] = !grid.cells[i];
    return grid;
}

/* Boxes of the values 0 to `most`, one over the other. */
static inline judge_grid add_boxes(judge_grid grid, uint64_t *seed, long most) {
    const long sizes[3] = {grid.width, grid.height, judge_slices(grid)};
    for (long boxes = random_from(seed, 2, 14); boxes--;) {
        long low[3], high[3];
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = random_from(seed, 0, sizes[axis] * 2 / 3);
            high[axis] = random_from(seed, low[axis] + 1, sizes[axis]);
        }
        draw_box(grid, point_at(low[0], low[1], low[2]), point_at(high[0], high[1], high[2]),
                 (unsigned char)(boxes % 4 == 3 ? 0 : random_from(seed, 1, most)));
    }
    return grid;
}

/* Empty, and one time in four wide enough to span several machine words. */
static inline judge_grid random_frame(uint64_t *seed, int dimension) {
    const int wide = !random_below(seed, 4);
    const long most = dimension == 2 ? 32 : 11, most_across = wide ? most / 2 + 1 : most;
    const long width = random_from(seed, wide ? 60 : 1, wide ? 600 / (dimension * 3 - 5) : most);
    const long height = random_from(seed, 1, most_across);
    return new_grid(width, height, dimension == 2 ? 0 : random_from(seed, 1, most_across));
}

/* Noise of any density, or solid shapes with or without a little noise. */
static inline judge_grid random_grid(uint64_t *seed, int dimension) {
    const judge_grid grid = random_frame(seed, dimension);
    const long style = random_from(seed, 0, 4);
    if (style < 2)
        return add_noise(grid, seed, random_from(seed, 15, 98));
    add_boxes(grid, seed, 1);
    return add_noise(grid, seed, (style - 2) * 3);
}

/* == Thinning ================================================================================== */

/* Each skeleton under each connectivity. The last mode is for images only. */
static inline int count_modes(int dimension) {
    return dimension == 2 ? 13 : 12;
}

static inline thin_options options_for(int skeleton, int connectivity) {
    return (thin_options){.skeleton = skeleton, .connectivity = connectivity};
}

static inline thin_options mode_options(int mode) {
    return options_for(mode / 3, THIN_TOUCHING + mode % 3);
}

static inline thin_grid_desc describe(thin_grid_desc desc, judge_grid grid) {
    desc.cells = grid.cells;
    desc.width = (size_t)grid.width;
    desc.height = (size_t)grid.height;
    desc.depth = (size_t)grid.depth;
    return desc;
}

/* A thinned copy. `extras` holds the members of the description that are not about memory. */
static inline judge_grid thinned_with(judge_grid grid, thin_grid_desc extras,
                                      thin_options options) {
    const judge_grid result = copy_of(grid);
    const thin_grid_desc desc = describe(extras, result);
    CHECK(thin_grid(&desc, &options) == THIN_OK);
    CHECK(is_part_of(result, grid));
    return result;
}

static inline judge_grid thinned(judge_grid grid, thin_options options) {
    return thinned_with(grid, (thin_grid_desc){0}, options);
}

/* Thins the grid as it lies after a turn, and turns the result back. */
static inline judge_grid thinned_turned(judge_grid grid, int turn, thin_options options) {
    return turned_back(thinned(turned(grid, turn), options), grid, turn);
}

/* What every result owes to its options. */
static inline int is_finished(judge_census census, const thin_options *options, long depth) {
    const int kernel = !census.simple && !census.simple_ends;
    switch (options->skeleton) {
    case THIN_CURVE:
    case THIN_MEDIAL:
        return !census.simple;
    case THIN_SURFACE:
        return depth || !census.simple;
    case THIN_KERNEL:
        return kernel;
    case THIN_PEEL:
        return kernel || !census.buried;
    default:
        return 1;
    }
}

static inline int is_skeleton_of(judge_grid skeleton, judge_grid object, thin_options options) {
    const judge_census census = judge_count(skeleton, options.connectivity, options.anchors);
    return CHECK(judge_same_topology(object, skeleton, options.connectivity)) &&
           CHECK(is_finished(census, &options, object.depth));
}

/* Calls `check` on `rounds` random images and as many volumes, with each mode in turn, until the
   first failure. */
static inline void on_random_grids(int rounds,
                                   void (*check)(judge_grid, thin_options, uint64_t *seed)) {
    for (int round = 0; round < 2 * rounds && !check_failures; round++) {
        const int dimension = 2 + round % 2, mode = round / 2 % count_modes(dimension);
        uint64_t seed = (uint64_t)round * UINT64_C(0x9e3779b97f4a7c15);
        const judge_grid grid = random_grid(&seed, dimension);
        check(grid, mode_options(mode), &seed);
        if (check_failures)
            printf("round %d: %ld x %ld x %ld, skeleton %d, connectivity %d\n", round, grid.width,
                   grid.height, grid.depth, mode / 3, THIN_TOUCHING + mode % 3);
        free_samples();
    }
}

#endif

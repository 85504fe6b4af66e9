/* Judges the topology of images and volumes by counting, and shares nothing with thin.h.
   An image is judged as a volume one cell deep, which has the same Betti numbers and simple cells.
 */
#ifndef JUDGE_GRID_H
#define JUDGE_GRID_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* How cells are joined. The values are those of thin_connectivity. */
enum { JUDGE_TOUCHING = 1, JUDGE_FACETS = 2, JUDGE_BOTH = 3 };

/* A byte per cell, x fastest; nonzero is object. An image has a depth of 0. */
typedef struct judge_grid {
    unsigned char *cells;
    long width, height, depth;
} judge_grid;

typedef struct judge_betti {
    long pieces, loops, cavities;
} judge_betti;

static inline void *judge_allocate(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block)
        abort();
    return block;
}

static inline long judge_slices(judge_grid grid) {
    return grid.depth ? grid.depth : 1;
}

static inline size_t judge_size(judge_grid grid) {
    return (size_t)(grid.width * grid.height * judge_slices(grid));
}

static inline size_t judge_index(judge_grid grid, long x, long y, long z) {
    return (size_t)(x + grid.width * (y + grid.height * z));
}

/* Whether a cell is object. Outside the grid is background. */
static inline int judge_at(judge_grid grid, long x, long y, long z) {
    return x >= 0 && x < grid.width && y >= 0 && y < grid.height && z >= 0 &&
           z < judge_slices(grid) && grid.cells[judge_index(grid, x, y, z)];
}

/* == Betti numbers ============================================================================= */

/* A copy with a cell of background on every side, in which object is 1. */
static inline judge_grid judge_framed(judge_grid grid) {
    judge_grid frame = {NULL, grid.width + 2, grid.height + 2, judge_slices(grid) + 2};
    frame.cells = (unsigned char *)judge_allocate(judge_size(frame), 1);
    for (long z = 1; z < frame.depth - 1; z++)
        for (long y = 1; y < frame.height - 1; y++) {
            unsigned char *row = frame.cells + judge_index(frame, 1, y, z);
            for (long x = 0; x < grid.width; x++)
                row[x] = grid.cells[judge_index(grid, x, y - 1, z - 1)] != 0;
        }
    return frame;
}

/* The cells from `start` to before `end` in one row. Runs form a union-find forest. */
typedef struct judge_run {
    long start, end;
    size_t parent;
} judge_run;

static inline size_t judge_root(judge_run *runs, size_t run) {
    while (runs[run].parent != run)
        run = runs[run].parent = runs[runs[run].parent].parent;
    return run;
}

/* Joins the runs of two rows that overlap once they are `reach` cells longer. A row is given by the
   places of its first run and of the next row's. Returns the number of merges. */
static inline long judge_join(judge_run *runs, const size_t *row, const size_t *other, long reach) {
    long merges = 0;
    for (size_t a = row[0], b = other[0]; a < row[1] && b < other[1];) {
        if (runs[a].start < runs[b].end + reach && runs[b].start < runs[a].end + reach) {
            const size_t root = judge_root(runs, a), other_root = judge_root(runs, b);
            merges += root != other_root;
            runs[root].parent = other_root;
        }
        if (runs[a].end < runs[b].end)
            a++;
        else
            b++;
    }
    return merges;
}

/* Lists the runs of `value`, or only counts them if `runs` is NULL. */
static inline size_t judge_find_runs(judge_grid frame, int value, judge_run *runs, size_t *rows) {
    size_t count = 0;
    for (long row = 0; row < frame.height * frame.depth; row++) {
        const unsigned char *cells = frame.cells + row * frame.width, *end = cells + frame.width;
        for (const unsigned char *at = cells; at;) {
            const unsigned char *start =
                (const unsigned char *)memchr(at, value, (size_t)(end - at));
            if (!start)
                break;
            at = (const unsigned char *)memchr(start, !value, (size_t)(end - start));
            if (runs) {
                const judge_run run = {start - cells, (at ? at : end) - cells, count};
                runs[count] = run;
            }
            count++;
        }
        rows[row + 1] = count;
    }
    return count;
}

static inline long judge_components(judge_grid frame, int value, int touching) {
    size_t *rows = (size_t *)judge_allocate((size_t)(frame.height * frame.depth + 1), sizeof *rows);
    const size_t run_count = judge_find_runs(frame, value, NULL, rows);
    judge_run *runs = (judge_run *)judge_allocate(run_count, sizeof *runs);
    long count = (long)judge_find_runs(frame, value, runs, rows);
    for (long z = 0; z < frame.depth; z++)
        for (long y = 0; y < frame.height; y++) {
            const size_t *row = rows + y + frame.height * z;
            if (y)
                count -= judge_join(runs, row, row - 1, touching);
            for (long dy = -touching; z && dy <= touching; dy++)
                if (y + dy >= 0 && y + dy < frame.height)
                    count -= judge_join(runs, row, row - frame.height + dy, touching);
        }
    free(runs);
    free(rows);
    return count;
}

/* What a window of 2x2x2 cells, bit 4 x + 2 y + z, adds to the Euler number. Each of the eight
   boxes of cells at its low corner surrounds a cube, a face, an edge or a vertex. That belongs to
   the closed union if any of the cells is object, and to the interior if all are. */
static inline long judge_window(unsigned window, int touching) {
    static const unsigned boxes[8] = {0x01, 0x03, 0x05, 0x11, 0x0f, 0x33, 0x55, 0xff};
    static const long signs[8] = {1, -1, -1, -1, 1, 1, 1, -1};
    long sum = 0;
    for (int i = 0; i < 8; i++)
        sum += touching ? -signs[i] * ((window & boxes[i]) != 0)
                        : signs[i] * ((window & boxes[i]) == boxes[i]);
    return sum;
}

static inline long judge_euler(judge_grid frame, int touching) {
    const long up = frame.width, deep = frame.width * frame.height;
    long euler = 0;
    unsigned window = 0;
    for (const unsigned char *cell = frame.cells + judge_size(frame) - up - deep;
         cell-- > frame.cells;) {
        const int column = cell[0] | cell[deep] << 1 | cell[up] << 2 | cell[up + deep] << 3;
        window = (window << 4 & 0xff) | (unsigned)column;
        if (window && window != 0xff)
            euler += judge_window(window, touching);
    }
    return euler;
}

/* Of the closed union under JUDGE_TOUCHING, and of its interior under JUDGE_FACETS. */
static inline judge_betti judge_betti_numbers(judge_grid grid, int reading) {
    const judge_grid frame = judge_framed(grid);
    const int touching = reading == JUDGE_TOUCHING;
    judge_betti betti;
    betti.pieces = judge_components(frame, 1, touching);
    betti.cavities = judge_components(frame, 0, !touching) - 1;
    betti.loops = betti.pieces + betti.cavities - judge_euler(frame, touching);
    free(frame.cells);
    return betti;
}

static inline int judge_betti_equal(judge_betti a, judge_betti b) {
    return a.pieces == b.pieces && a.loops == b.loops && a.cavities == b.cavities;
}

/* Whether two grids have the same Betti numbers under each reading that `connectivity` names. */
static inline int judge_same_topology(judge_grid a, judge_grid b, int connectivity) {
    for (int reading = JUDGE_TOUCHING; reading <= JUDGE_FACETS; reading++)
        if ((connectivity & reading) &&
            !judge_betti_equal(judge_betti_numbers(a, reading), judge_betti_numbers(b, reading)))
            return 0;
    return 1;
}

/* == Single cells ============================================================================== */

/* A block is the 3x3x3 cells around one: bit (dx + 1) + 3 (dy + 1) + 9 (dz + 1). */
#define JUDGE_6 UINT32_C(0x0415410)
#define JUDGE_18 UINT32_C(0x2ebdeba)
#define JUDGE_26 UINT32_C(0x7ffdfff)

static inline uint32_t judge_block(judge_grid grid, long x, long y, long z) {
    uint32_t block = 0;
    for (int i = 0; i < 27; i++)
        block |= (uint32_t)judge_at(grid, x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1) << i;
    return block & JUDGE_26;
}

/* The cells of `within` that are joined to the lowest cell of `seeds`. */
static inline uint32_t judge_flood(uint32_t seeds, uint32_t within, int touching) {
    uint32_t reached = 0;
    for (uint32_t next = seeds & (0 - seeds); next != reached; next &= within) {
        reached = next;
        next |= (reached & 0x36db6db) << 1 | (reached >> 1 & 0x36db6db);
        const uint32_t rows = touching ? next : reached;
        next |= (rows & 0x0fc7e3f) << 3 | (rows >> 3 & 0x0fc7e3f);
        const uint32_t slices = touching ? next : reached;
        next |= slices << 9 | slices >> 9;
    }
    return reached;
}

/* Both topological numbers are 1 (G. Bertrand and G. Malandain, "A new characterization of
   three-dimensional simple points", 1994): the touching side is one piece, and the other side's
   facet neighbours are joined through facets among the 18 nearest. */
static inline int judge_numbers_are_one(uint32_t touching_side) {
    const uint32_t other_side = JUDGE_18 & ~touching_side, facets = other_side & JUDGE_6;
    return touching_side && facets && !(facets & ~judge_flood(facets, other_side, 0)) &&
           judge_flood(touching_side, touching_side, 1) == touching_side;
}

static inline int judge_is_simple(uint32_t block, int connectivity) {
    return (!(connectivity & JUDGE_TOUCHING) || judge_numbers_are_one(block & JUDGE_26)) &&
           (!(connectivity & JUDGE_FACETS) || judge_numbers_are_one(~block & JUDGE_26));
}

/* Under JUDGE_TOUCHING all neighbours count, and otherwise those across a facet. 1 is a line end.
 */
static inline int judge_degree(uint32_t block, int connectivity) {
    int degree = 0;
    for (block &= connectivity == JUDGE_TOUCHING ? JUDGE_26 : JUDGE_6; block; block &= block - 1)
        degree++;
    return degree;
}

/* == Whole skeletons =========================================================================== */

typedef struct judge_census {
    long cells;
    long ends, forks; /* of degree 1, and of degree 3 or more */
    long simple;      /* neither anchors nor line ends */
    long simple_ends; /* not anchors */
    long buried;      /* without a facet on the exterior */
} judge_census;

/* `anchors` is a byte per cell, or NULL. */
static inline judge_census judge_count(judge_grid grid, int connectivity,
                                       const unsigned char *anchors) {
    judge_census census = {0, 0, 0, 0, 0, 0};
    const long size = (long)judge_size(grid);
    for (long i = 0; i < size; i++) {
        if (!grid.cells[i])
            continue;
        const long row = i / grid.width;
        const uint32_t block =
            judge_block(grid, i % grid.width, row % grid.height, row / grid.height);
        const int degree = judge_degree(block, connectivity);
        const int simple = judge_is_simple(block, connectivity) && !(anchors && anchors[i]);
        census.cells++;
        census.ends += degree == 1;
        census.forks += degree > 2;
        census.simple += simple && degree != 1;
        census.simple_ends += simple && degree == 1;
        census.buried += judge_degree(block, JUDGE_FACETS) == (grid.depth ? 6 : 4);
    }
    return census;
}

#endif

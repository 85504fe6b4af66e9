/* Runs the bitmap entries on grids of bytes, and judges what they do by plain walks and floods. */
#ifndef JUDGE_BITMAP_H
#define JUDGE_BITMAP_H

#include "judge_polylines.h"

/* == Calling the library ======================================================================= */

/* Its padding is all ones, and its memory ends with the last row's last pixel. */
typedef struct bitmap {
    unsigned char *bits, *scratch;
    size_t width, height, stride, size;
} bitmap;

static inline bitmap packed(judge_grid grid) {
    const size_t width = (size_t)grid.width, height = (size_t)grid.height;
    const size_t bytes = (width + 7) / 8, stride = bytes + height % 3;
    const size_t size = (height - 1) * stride + bytes, lead = width % 4;
    const bitmap map = {TAKE(unsigned char, lead + size) + lead,
                        TAKE(unsigned char, lead + THIN_BITMAP_SCRATCH(width)) + lead,
                        width,
                        height,
                        stride,
                        size};
    memset(map.bits, 0xff, size);
    memset(map.scratch, 0xff, THIN_BITMAP_SCRATCH(width));
    for (EACH_CELL(grid))
        if (!grid.cells[at.index])
            map.bits[(size_t)at.y * stride + (size_t)at.x / 8] ^= (unsigned char)(0x80 >> at.x % 8);
    return map;
}

/* Also checks that the padding is as it was. */
static inline judge_grid unpacked(bitmap map) {
    const judge_grid grid = new_grid((long)map.width, (long)map.height, 0);
    for (EACH_CELL(grid))
        grid.cells[at.index] =
            map.bits[(size_t)at.y * map.stride + (size_t)at.x / 8] >> (7 - at.x % 8) & 1;
    CHECK(!memcmp(packed(grid).bits, map.bits, map.size));
    return grid;
}

static inline judge_grid skeleton_of(judge_grid grid) {
    const bitmap map = packed(grid);
    CHECK(thin_bitmap(map.bits, map.width, map.height, map.stride, map.scratch) == THIN_OK);
    return unpacked(map);
}

static inline judge_grid pruned(judge_grid grid, size_t min_branch) {
    const bitmap map = packed(grid);
    CHECK(thin_bitmap_prune(map.bits, map.width, map.height, map.stride, min_branch, map.scratch) ==
          THIN_OK);
    return unpacked(map);
}

typedef struct node_list {
    thin_bitmap_node *nodes;
    size_t count;
} node_list;

static inline node_list nodes_of(judge_grid grid) {
    const bitmap map = packed(grid);
    node_list list = {NULL, SIZE_MAX};
    size_t needed = 0;
    CHECK(!thin_bitmap_nodes(map.bits, map.width, map.height, map.stride, NULL, 0, &needed));
    list.nodes = TAKE(thin_bitmap_node, needed);
    CHECK(!thin_bitmap_nodes(map.bits, map.width, map.height, map.stride, list.nodes, needed,
                             &list.count));
    CHECK(list.count == needed);
    return list;
}

/* Also checks that the bitmap is as it was. */
static inline polylines lines_of(judge_grid grid, unsigned tolerance) {
    const bitmap map = packed(grid);
    polylines all = room_for_lines(grid);
    CHECK(thin_bitmap_lines(map.bits, map.width, map.height, map.stride, tolerance, add_point, &all,
                            map.scratch) == THIN_OK);
    CHECK(same_cells(unpacked(map), grid));
    return all;
}

/* Rows end with a blank. Any character but '.' is object. */
static inline judge_grid drawing(const char *text) {
    const size_t width = strcspn(text, " "), height = (strlen(text) + 1) / (width + 1);
    const judge_grid grid = new_grid((long)width, (long)height, 0);
    for (EACH_CELL(grid))
        grid.cells[at.index] = text[at.index + (size_t)at.y] != '.';
    return grid;
}

/* The ends that tracing leaves of a skeleton. */
static inline long traced_ends(judge_grid skeleton, size_t min_branch) {
    const judge_grid cells = copy_of(skeleton);
    const thin_grid_desc desc = describe((thin_grid_desc){0}, cells);
    const thin_trace_desc trace = {.min_branch = (float)min_branch};
    CHECK(thin_grid_trace(&desc, &trace, NULL) == THIN_OK);
    return judge_count(cells, JUDGE_TOUCHING, NULL).ends;
}

/* == Judging pruning =========================================================================== */

/* The head of a for loop over the 3x3 pixels round one, whose variables are `nx` and `ny`. */
#define EACH_AROUND(x, y) \
    long i = 0, nx = (x)-1, ny = (y)-1; \
    i < 9; \
    i++, nx = (x) + i % 3 - 1, ny = (y) + i / 3 - 1

/* The number of an object pixel's neighbours; -1 for background. */
static inline int degree_at(judge_grid grid, long x, long y) {
    int degree = -1;
    if (judge_at(grid, x, y, 0))
        for (EACH_AROUND(x, y))
            degree += judge_at(grid, nx, ny, 0);
    return degree;
}

/* From an end to the first pixel with three neighbours or more; infinite if there is none. */
static inline double branch_length(judge_grid grid, long x, long y) {
    long last_x = x, last_y = y;
    double length = 0;
    do {
        for (EACH_AROUND(x, y))
            if (judge_at(grid, nx, ny, 0) && i != 4 && (nx != last_x || ny != last_y)) {
                length += i % 2 ? 1 : sqrt(2);
                last_x = x;
                last_y = y;
                x = nx;
                y = ny;
                break;
            }
    } while (degree_at(grid, x, y) == 2);
    return degree_at(grid, x, y) == 1 ? HUGE_VAL : length;
}

/* The library's root of 2 is short by up to this factor. */
#define ROUNDING 1.0002

static inline int is_pruning_of(judge_grid after, judge_grid before, size_t min_branch) {
    int good = CHECK(is_part_of(after, before));
    good &= CHECK(judge_same_topology(after, before, JUDGE_TOUCHING));
    good &= CHECK(!judge_count(after, JUDGE_TOUCHING, NULL).simple);
    const int was_thin = !judge_count(before, JUDGE_TOUCHING, NULL).simple;
    if (was_thin && min_branch <= 1)
        good &= CHECK(same_cells(after, before));
    for (EACH_CELL(after)) {
        const int was_end = degree_at(before, at.x, at.y) == 1;
        if (degree_at(after, at.x, at.y) == 1) {
            good &= CHECK(branch_length(after, at.x, at.y) >= (double)min_branch);
            good &= CHECK(was_end || !was_thin);
        } else if (was_end && was_thin) {
            good &= CHECK(branch_length(before, at.x, at.y) < (double)min_branch * ROUNDING);
        }
    }
    return good;
}

/* == Judging nodes ============================================================================= */

/* Sets to `mark` the pixels that have its first pixel's value and are joined to it. */
static inline void flood(judge_grid grid, long x, long y, int touching, unsigned char mark) {
    long *stack = judge_allocate(judge_size(grid), sizeof *stack), size = 0;
    const unsigned char value = grid.cells[stack[size++] = x + y * grid.width];
    grid.cells[stack[0]] = mark;
    while (size) {
        const long top = stack[--size];
        for (EACH_AROUND(top % grid.width, top / grid.width))
            if ((touching || i % 2) && nx >= 0 && ny >= 0 && nx < grid.width && ny < grid.height &&
                grid.cells[nx + ny * grid.width] == value)
                grid.cells[stack[size++] = nx + ny * grid.width] = mark;
    }
    free(stack);
}

enum { JUNCTION = 1, IN_CLUSTER, OUTSIDE };

/* A grid with a margin of one pixel, in which the junction pixels are 1. */
static inline judge_grid junction_pixels(judge_grid grid) {
    const judge_grid marks = new_grid(grid.width + 2, grid.height + 2, 0);
    for (EACH_CELL(marks))
        marks.cells[at.index] = degree_at(grid, at.x - 1, at.y - 1) >= 3;
    return marks;
}

/* The steps from the marked cluster to other object pixels that it does not enclose. */
static inline long lines_of_cluster(judge_grid grid, judge_grid marks) {
    const size_t blocks = pool_count;
    const judge_grid sides = blank_like(marks);
    long lines = 0;
    for (size_t i = 0; i < judge_size(marks); i++)
        sides.cells[i] = marks.cells[i] == IN_CLUSTER;
    flood(sides, 0, 0, 0, OUTSIDE);
    for (EACH_CELL(marks))
        if (marks.cells[at.index] == IN_CLUSTER)
            for (EACH_AROUND(at.x, at.y))
                lines += judge_at(grid, nx - 1, ny - 1, 0) &&
                         sides.cells[judge_index(sides, nx, ny, 0)] == OUTSIDE;
    pool_shrink(blocks);
    return lines;
}

/* Whether the list has each end and each cluster, in reading order. */
static inline int are_nodes_of(node_list list, judge_grid grid) {
    const judge_grid marks = junction_pixels(grid);
    const thin_bitmap_node *node = list.nodes, *end = node + list.count;
    for (EACH_CELL(grid)) {
        if (degree_at(grid, at.x, at.y) == 1) {
            if (!CHECK(node != end && node->degree == 1 && node->x == at.x && node->y == at.y))
                return 0;
            node++;
        } else if (judge_at(marks, at.x + 1, at.y + 1, 0)) {
            flood(marks, at.x + 1, at.y + 1, 1, IN_CLUSTER);
            if (!CHECK(node != end && node->x < grid.width && node->y < grid.height) ||
                !CHECK(marks.cells[judge_index(marks, node->x + 1, node->y + 1, 0)] ==
                       IN_CLUSTER) ||
                !CHECK(node->degree == lines_of_cluster(grid, marks)))
                return 0;
            node++;
            flood(marks, at.x + 1, at.y + 1, 1, 0);
        }
    }
    return CHECK(node == end);
}

/* All that holds of the four entries on any bitmap. */
static inline int entries_are_right_on(judge_grid grid, size_t min_branch, unsigned tolerance) {
    const judge_grid skeleton = skeleton_of(grid), shorn = pruned(skeleton, min_branch);
    return CHECK(same_cells(skeleton, thinned(grid, (thin_options){0}))) &&
           is_pruning_of(shorn, skeleton, min_branch) &&
           is_pruning_of(pruned(grid, min_branch), grid, min_branch) &&
           are_nodes_of(nodes_of(grid), grid) && are_nodes_of(nodes_of(skeleton), skeleton) &&
           are_nodes_of(nodes_of(shorn), shorn) &&
           are_lines_of(lines_of(grid, tolerance), grid, tolerance) &&
           are_lines_of(lines_of(skeleton, tolerance), skeleton, tolerance);
}

#endif

/* Judges polylines against the pixels that they stand for, by plain geometry and by counting. */
#ifndef JUDGE_POLYLINES_H
#define JUDGE_POLYLINES_H

#include "../support/grid_samples.h"

typedef struct line_point {
    long x, y;
    int starts;
} line_point;

typedef struct polylines {
    line_point *points;
    size_t count, room, lines;
} polylines;

/* With room for any lines of a grid: a pixel is in at most four. */
static inline polylines room_for_lines(judge_grid grid) {
    const size_t room = 4 * (size_t)count_cells(grid);
    return (polylines){TAKE(line_point, room), 0, room, 0};
}

/* A `visit` for thin_bitmap_lines. */
static inline int add_point(void *context, uint32_t x, uint32_t y, int starts) {
    polylines *all = (polylines *)context;
    if (!CHECK(all->count < all->room) || !CHECK(starts || all->count))
        return 1;
    all->points[all->count++] = (line_point){(long)x, (long)y, starts};
    all->lines += starts != 0;
    return 0;
}

static inline int ends_its_line(polylines all, size_t i) {
    return i + 1 == all.count || all.points[i + 1].starts;
}

static inline size_t cell_of(judge_grid grid, line_point p) {
    return judge_index(grid, p.x, p.y, 0);
}

/* Each point is an object pixel, and lines have none in common but where both end. */
static inline int meet_only_at_their_ends(polylines all, judge_grid grid) {
    enum { AN_END = 1, WITHIN };
    const judge_grid seen = blank_like(grid);
    for (size_t i = 0; i < all.count; i++) {
        const line_point p = all.points[i];
        const int is_end = p.starts || ends_its_line(all, i);
        if (!CHECK(judge_at(grid, p.x, p.y, 0)) ||
            !CHECK(seen.cells[cell_of(grid, p)] <= (is_end ? AN_END : 0)))
            return 0;
        seen.cells[cell_of(grid, p)] = is_end ? AN_END : WITHIN;
    }
    return 1;
}

static inline size_t set_of(size_t *parents, size_t cell) {
    while (parents[cell] != cell)
        cell = parents[cell] = parents[parents[cell]];
    return cell;
}

/* As a graph whose points are one only if they are the very same. */
static inline int have_the_topology_of(polylines all, judge_grid grid) {
    const judge_grid seen = blank_like(grid);
    size_t *parents = TAKE(size_t, judge_size(grid));
    long pieces = 0, loops = 0;
    for (size_t i = 0; i < all.count; i++) {
        const size_t cell = cell_of(grid, all.points[i]);
        if (!seen.cells[cell]) {
            seen.cells[cell] = 1;
            parents[cell] = cell;
            pieces++;
        }
        if (!all.points[i].starts) {
            const size_t a = set_of(parents, cell);
            const size_t b = set_of(parents, cell_of(grid, all.points[i - 1]));
            parents[a] = b;
            loops += a == b;
            pieces -= a != b;
        }
    }
    const judge_betti found = {pieces, loops, 0};
    return CHECK(judge_betti_equal(found, judge_betti_numbers(grid, JUDGE_TOUCHING)));
}

static inline int compare_keys(const void *a, const void *b) {
    const uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* No segment comes twice, either way round. With `by_steps`, they all run along rows, columns or
   diagonals, and no step from pixel to pixel comes twice. */
static inline int draw_nothing_twice(polylines all, judge_grid grid, int by_steps) {
    uint64_t *keys = TAKE(uint64_t, all.room);
    size_t count = 0;
    for (size_t i = 1; i < all.count; i++) {
        const line_point to = all.points[i];
        const long dx = to.x - all.points[i - 1].x, dy = to.y - all.points[i - 1].y;
        const long steps = !by_steps ? 1 : labs(dx) > labs(dy) ? labs(dx) : labs(dy);
        if (to.starts)
            continue;
        if (!CHECK(dx || dy) || !CHECK(dx % steps == 0 && dy % steps == 0))
            return 0;
        for (long k = 0; k < steps && CHECK(count < all.room); k++) {
            const uint64_t a = judge_index(grid, to.x - dx / steps * k, to.y - dy / steps * k, 0);
            const uint64_t b =
                judge_index(grid, to.x - dx / steps * (k + 1), to.y - dy / steps * (k + 1), 0);
            keys[count++] = a < b ? a << 32 | b : b << 32 | a;
        }
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 1; i < count; i++)
        if (!CHECK(keys[i] != keys[i - 1]))
            return 0;
    return 1;
}

/* Counts the object pixels whose centres are within `reach` of a segment, and clears them in
   `uncovered`, if that has cells. */
static inline long pixels_near(judge_grid grid, point a, point b, double reach,
                               judge_grid uncovered) {
    const long left = (long)fmax(fmin(a.x, b.x) - reach, 0);
    const long top = (long)fmax(fmin(a.y, b.y) - reach, 0);
    const long right = (long)fmin(fmax(a.x, b.x) + reach, (double)grid.width - 1);
    const long bottom = (long)fmin(fmax(a.y, b.y) + reach, (double)grid.height - 1);
    long count = 0;
    for (long y = top; y <= bottom; y++)
        for (long x = left; x <= right; x++)
            if (judge_at(grid, x, y, 0) &&
                distance_to_segment(point_at(x, y, 0), a, b) <= reach + 1e-6) {
                count++;
                if (!uncovered.cells)
                    return count;
                uncovered.cells[judge_index(grid, x, y, 0)] = 0;
            }
    return count;
}

/* Each pixel is within the tolerance of a line, and each place on a line within half a pixel more
   of a pixel. At a tolerance of 0 that is the pixel's corner, on a diagonal step. */
static inline int stay_near(polylines all, judge_grid grid, unsigned tolerance) {
    const judge_grid uncovered = copy_of(grid), none = {0};
    const double reach = tolerance ? tolerance + 0.5 : sqrt(0.5);
    for (size_t i = 0; i < all.count; i++) {
        const line_point from = all.points[i - !all.points[i].starts], to = all.points[i];
        const point a = point_at(from.x, from.y, 0), b = point_at(to.x, to.y, 0);
        const long samples = 2 * (labs(to.x - from.x) + labs(to.y - from.y));
        pixels_near(grid, a, b, tolerance, uncovered);
        for (long k = 1; k < samples; k++) {
            const double share = (double)k / (double)samples;
            const point on = {a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share, 0};
            if (!CHECK(pixels_near(grid, on, on, reach, none)))
                return 0;
        }
    }
    return CHECK(count_cells(uncovered) == 0);
}

/* All that the manual says of the lines of any bitmap. */
static inline int are_lines_of(polylines all, judge_grid grid, unsigned tolerance) {
    return meet_only_at_their_ends(all, grid) && have_the_topology_of(all, grid) &&
           draw_nothing_twice(all, grid, !tolerance) && stay_near(all, grid, tolerance);
}

#endif

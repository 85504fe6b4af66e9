/* The work of thin_bitmap_prune, _nodes and _lines is about linear in the pixels, on the shapes
   that would be worst for a simpler method. Work is counted in basic blocks, never timed. */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#include "../support/patterns.h"
#include "judge_bitmap.h"

static uint64_t blocks;

void __sanitizer_cov_trace_pc(void);
__attribute__((no_sanitize("coverage"))) void __sanitizer_cov_trace_pc(void) {
    blocks++;
}

static int solid(spot at) {
    return at.x < at.side && at.y < at.side;
}

/* A line that winds to and fro over the whole square, and whose turns are `period` rows apart. */
static int winding(long x, long y, long side, long period, long thickness) {
    return y % period < thickness || (y / period % 2 ? x : side - 1 - x) < thickness;
}

static int thick_winding(spot at) {
    return winding(at.y, at.x, at.side, 5, 3);
}

/* One cluster with a great many pixels that could be its first, each lower than the last. */
static int toothed_winding(spot at) {
    return winding(at.x, at.y, at.side, 6, 2) || (at.y % 6 == 5 && at.x % 3 == 0);
}

/* Each twig that goes makes a long branch longer. */
static int hairy_winding(spot at) {
    return winding(at.x, at.y, at.side, 6, 1) ||
           (at.y % 6 < 4 && at.x % 4 == 2 && at.x < at.side - 2);
}

/* Branches of every length. */
static int harp(spot at) {
    return at.y == at.side - 1 || (at.x % 2 == 0 && at.y > at.x);
}

/* A tree that branches in two at every scale: no twig is due before the smaller ones are gone. */
static int tree(spot at) {
    const long across = at.x & -at.x, down = at.y & -at.y;
    if (!at.x || !at.y || at.x >= at.side || at.y >= at.side)
        return 0;
    if (down > across)
        return down >= 4 && labs(at.x % (2 * down) - down) <= down / 2;
    return across >= 2 && labs(at.y % (4 * across) - 2 * across) <= across;
}

/* Long, rising lines with a great many tops, each of which could be the first pixel of a loop. */
static int waves(spot at) {
    return (at.y + at.x / 4) % 4 == (at.x % 4 == 1);
}

static int ignore_point(void *context, uint32_t x, uint32_t y, int starts) {
    (void)context;
    (void)x;
    (void)y;
    (void)starts;
    return 0;
}

typedef struct work {
    double prune, nodes, lines; /* blocks per pixel */
} work;

static work work_on(pattern *is_object, long side, int turn) {
    const judge_grid grid = new_grid(side, side, 0);
    for (EACH_CELL(grid))
        grid.cells[at.index] = (unsigned char)is_object((spot){at.x, at.y, 0, side, 1});
    const bitmap map = packed(turned(grid, turn));
    const double pixels = (double)judge_size(grid);
    const size_t capacity = judge_size(grid);
    thin_bitmap_node *nodes = TAKE(thin_bitmap_node, capacity);
    size_t count = 0;
    const uint64_t start = blocks;
    CHECK(!thin_bitmap_nodes(map.bits, map.width, map.height, map.stride, nodes, capacity, &count));
    const uint64_t listed = blocks;
    CHECK(!thin_bitmap_lines(map.bits, map.width, map.height, map.stride, 1, ignore_point, NULL,
                             map.scratch));
    const uint64_t drawn = blocks;
    CHECK(!thin_bitmap_prune(map.bits, map.width, map.height, map.stride, SIZE_MAX, map.scratch));
    const work done = {(double)(blocks - drawn) / pixels, (double)(listed - start) / pixels,
                       (double)(drawn - listed) / pixels};
    free_samples();
    return done;
}

static work worst_work_on(pattern *is_object, long side) {
    work worst = {0, 0, 0};
    for (int turn = 0; turn < 8; turn++) {
        const work done = work_on(is_object, side, turn);
        worst.prune = fmax(worst.prune, done.prune);
        worst.nodes = fmax(worst.nodes, done.nodes);
        worst.lines = fmax(worst.lines, done.lines);
    }
    return worst;
}

/* Work that grew with the side would be four times as much per pixel. */
static void sixteen_times_the_pixels_cost_less_than_twice_as_much_each(void) {
    const named_pattern shapes[] = {
        NAMED(solid),         NAMED(checkers),        NAMED(noise),         NAMED(dense_noise),
        NAMED(thick_winding), NAMED(toothed_winding), NAMED(hairy_winding), NAMED(harp),
        NAMED(tree),          NAMED(spiral),          NAMED(blob),          NAMED(waves)};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const work small = worst_work_on(shapes[i].is_object, 128);
        const work large = worst_work_on(shapes[i].is_object, 512);
        printf("%-16s blocks a pixel: prune %4.0f, then %4.0f; nodes %4.0f, then %4.0f; "
               "lines %4.0f, then %4.0f\n",
               shapes[i].name, small.prune, large.prune, small.nodes, large.nodes, small.lines,
               large.lines);
        CHECK(large.prune < 2 * small.prune && large.nodes < 2 * small.nodes);
        CHECK(large.lines < 2 * small.lines);
    }
}

int main(void) {
    RUN(sixteen_times_the_pixels_cost_less_than_twice_as_much_each);
    return check_status();
}

/* The work of thin_bitmap_prune and thin_bitmap_nodes is about linear in the pixels, on the shapes
   that would be worst for a simpler method. Work is counted in basic blocks, never timed. */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#include "judge_bitmap.h"

static uint64_t blocks;

void __sanitizer_cov_trace_pc(void);
__attribute__((no_sanitize("coverage"))) void __sanitizer_cov_trace_pc(void) {
    blocks++;
}

/* Whether a pixel of a square is object. */
typedef int shape(long x, long y, long side);

static int solid(long x, long y, long side) {
    return x < side && y < side;
}

static int checkers(long x, long y, long side) {
    return (x + y + side) % 2 == 0;
}

static uint32_t scramble(long x, long y, long side) {
    uint64_t seed = (uint64_t)(x + side * y) * UINT64_C(0x9e3779b97f4a7c15);
    seed ^= seed >> 29;
    return random_below(&seed, 100);
}

static int noise(long x, long y, long side) {
    return scramble(x, y, side) < 45;
}

static int dense_noise(long x, long y, long side) {
    return scramble(x, y, side) < 92;
}

/* A line that winds to and fro over the whole square, and whose turns are `period` rows apart. */
static int winding(long x, long y, long side, long period, long thickness) {
    return y % period < thickness || (y / period % 2 ? x : side - 1 - x) < thickness;
}

static int thick_winding(long x, long y, long side) {
    return winding(y, x, side, 5, 3);
}

/* One cluster with a great many pixels that could be its first, each lower than the last. */
static int toothed_winding(long x, long y, long side) {
    return winding(x, y, side, 6, 2) || (y % 6 == 5 && x % 3 == 0);
}

/* Each twig that goes makes a long branch longer. */
static int hairy_winding(long x, long y, long side) {
    return winding(x, y, side, 6, 1) || (y % 6 < 4 && x % 4 == 2 && x < side - 2);
}

/* Branches of every length. */
static int harp(long x, long y, long side) {
    return y == side - 1 || (x % 2 == 0 && y > x);
}

/* A tree that branches in two at every scale: no twig is due before the smaller ones are gone. */
static int tree(long x, long y, long side) {
    const long across = x & -x, down = y & -y;
    if (!x || !y || x >= side || y >= side)
        return 0;
    if (down > across)
        return down >= 4 && labs(x % (2 * down) - down) <= down / 2;
    return across >= 2 && labs(y % (4 * across) - 2 * across) <= across;
}

typedef struct work {
    double prune, nodes; /* blocks per pixel */
} work;

static work work_on(shape *is_object, long side, int turn) {
    const judge_grid grid = new_grid(side, side, 0);
    for (EACH_CELL(grid))
        grid.cells[at.index] = (unsigned char)is_object(at.x, at.y, side);
    const bitmap map = packed(turned(grid, turn));
    const double pixels = (double)judge_size(grid);
    const size_t capacity = judge_size(grid);
    thin_bitmap_node *nodes = TAKE(thin_bitmap_node, capacity);
    size_t count = 0;
    const uint64_t start = blocks;
    CHECK(!thin_bitmap_nodes(map.bits, map.width, map.height, map.stride, nodes, capacity, &count));
    const uint64_t listed = blocks;
    CHECK(!thin_bitmap_prune(map.bits, map.width, map.height, map.stride, SIZE_MAX, map.scratch));
    const work done = {(double)(blocks - listed) / pixels, (double)(listed - start) / pixels};
    free_samples();
    return done;
}

static work worst_work_on(shape *is_object, long side) {
    work worst = {0, 0};
    for (int turn = 0; turn < 8; turn++) {
        const work done = work_on(is_object, side, turn);
        worst.prune = fmax(worst.prune, done.prune);
        worst.nodes = fmax(worst.nodes, done.nodes);
    }
    return worst;
}

/* Work that grew with the side would be four times as much per pixel. */
static void sixteen_times_the_pixels_cost_less_than_twice_as_much_each(void) {
#define NAMED(shape) \
    { #shape, shape }
    const struct {
        const char *name;
        shape *is_object;
    } shapes[] = {NAMED(solid),         NAMED(checkers),      NAMED(noise),
                  NAMED(dense_noise),   NAMED(thick_winding), NAMED(toothed_winding),
                  NAMED(hairy_winding), NAMED(harp),          NAMED(tree)};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const work small = worst_work_on(shapes[i].is_object, 128);
        const work large = worst_work_on(shapes[i].is_object, 512);
        printf("%-16s blocks a pixel: prune %4.0f, then %4.0f; nodes %4.0f, then %4.0f\n",
               shapes[i].name, small.prune, large.prune, small.nodes, large.nodes);
        CHECK(large.prune < 2 * small.prune && large.nodes < 2 * small.nodes);
    }
}

int main(void) {
    RUN(sixteen_times_the_pixels_cost_less_than_twice_as_much_each);
    return check_status();
}

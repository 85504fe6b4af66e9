/* The firmware example: its filters on drawn skeletons, and the whole of it on made-up prints. */
#include "examples/firmware/steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../support/check.h"

enum { RIGHT = 0, UP = 64, LEFT = 128, DOWN = 192, END = 1, FORK = 3, MOST_FOUND = 256 };

static unsigned char skeleton[SENSOR_HEIGHT][STRIDE(SENSOR_WIDTH)];
static const fingerprint drawn = {
    .width = SENSOR_WIDTH, .height = SENSOR_HEIGHT, .bits = (unsigned char *)skeleton};

/* Level ridges, 9 pixels apart, over the left three quarters. */
static void draw_ridges(void) {
    for (int y = 0; y < SENSOR_HEIGHT; y += 9)
        memset(skeleton[y], 0xff, sizeof *skeleton * 3 / 4);
}

static int count_kept(thin_bitmap_node a, thin_bitmap_node b) {
    const thin_bitmap_node pair[2] = {a, b};
    return is_minutia(&drawn, pair, 2, pair) + is_minutia(&drawn, pair, 2, pair + 1);
}

#define NODE(...) ((thin_bitmap_node){__VA_ARGS__})

static void nodes_at_the_edge_of_the_print_are_dropped(void) {
    const thin_bitmap_node inside = {100, 99, END, LEFT};
    CHECK(count_kept(inside, NODE(170, 45, END, LEFT)) == 2);
    CHECK(count_kept(inside, NODE(191, 45, END, LEFT)) == 1);
    CHECK(count_kept(inside, NODE(0, 45, END, RIGHT)) == 1);
    CHECK(count_kept(inside, NODE(100, 279, FORK, RIGHT)) == 1);
}

static void facing_ends_are_dropped_across_a_small_gap(void) {
    const thin_bitmap_node end = {100, 99, END, LEFT};
    CHECK(count_kept(end, NODE(112, 100, END, RIGHT + 250)) == 0);
    CHECK(count_kept(NODE(100, 99, END, UP + 32), NODE(109, 108, END, DOWN + 32)) == 0);
    CHECK(count_kept(end, NODE(120, 99, END, RIGHT)) == 2);  /* too wide */
    CHECK(count_kept(end, NODE(108, 108, END, RIGHT)) == 2); /* on the next ridge */
    CHECK(count_kept(end, NODE(112, 99, END, UP)) == 2);     /* not facing */
}

static void fragments_pores_and_bridges_are_dropped(void) {
    CHECK(count_kept(NODE(100, 99, END, RIGHT), NODE(112, 99, END, LEFT)) == 0);
    CHECK(count_kept(NODE(100, 99, END, RIGHT), NODE(130, 99, END, LEFT)) == 2);
    CHECK(count_kept(NODE(100, 99, FORK, RIGHT), NODE(114, 99, FORK, LEFT)) == 0);
    CHECK(count_kept(NODE(100, 99, FORK, RIGHT), NODE(102, 108, FORK, LEFT)) == 0);
}

static thin_bitmap_node found[MOST_FOUND];
static int found_count, next_row;

static void keep(const thin_bitmap_node *minutia) {
    if (CHECK(found_count < MOST_FOUND))
        found[found_count++] = *minutia;
}

static const char *run(sensor *read_row) {
    found_count = next_row = 0;
    return find_minutiae(&sensor_print, read_row, keep);
}

/* Straight ridges, with one more on one side of a spot than on the other. */
static double slant;
static int spot_y;

static void read_slanted_row(int y, unsigned char *row) {
    CHECK(y == next_row++);
    for (int x = 0; x < SENSOR_WIDTH; x++) {
        const double right = x - 128, up = spot_y - y;
        const double across = up * cos(slant) - right * sin(slant);
        row[x] = (unsigned char)(128 + 60 * cos(across * 0.7 + atan2(up, right) + slant * 5));
    }
}

/* The spot moves over the borders between strips. */
static void one_minutia_is_found_once_at_any_angle(void) {
    for (int step = 0; step < 32; step++) {
        slant = step * 6.2831853 / 32;
        spot_y = 80 + 3 * step;
        CHECK(!run(read_slanted_row) && next_row == SENSOR_HEIGHT && found_count == 1);
        CHECK(hypot(found[0].x - 128.0, (double)found[0].y - spot_y) < 10);
        CHECK(fabs(remainder(found[0].direction - 8 * step, TURN)) < TURN / 16.0);
    }
}

static void the_synthetic_print_has_a_minutia_at_each_spiral_and_no_other(void) {
    static const int spirals[6][2] = {{128, 52},  {180, 88}, {70, 96},
                                      {190, 170}, {78, 190}, {170, 232}};
    CHECK(!run(read_synthetic_row) && found_count == 6);
    for (int i = 0; i < 6; i++)
        CHECK(hypot((int)found[i].x - spirals[i][0], (int)found[i].y - spirals[i][1]) < 10);
}

static uint64_t seed = 1;
static uint32_t grain;

static void read_grain_row(int y, unsigned char *row) {
    CHECK(y == next_row++);
    for (int x = 0; x < SENSOR_WIDTH; x++)
        row[x] = (unsigned char)(255 - random_below(&seed, grain));
}

static void no_finger_gives_no_minutiae_and_noise_an_error(void) {
    grain = 16;
    CHECK(!run(read_grain_row) && !found_count);
    grain = 256;
    CHECK(run(read_grain_row));
}

int main(void) {
    draw_ridges();
    RUN(nodes_at_the_edge_of_the_print_are_dropped);
    RUN(facing_ends_are_dropped_across_a_small_gap);
    RUN(fragments_pores_and_bridges_are_dropped);
    RUN(one_minutia_is_found_once_at_any_angle);
    RUN(the_synthetic_print_has_a_minutia_at_each_spiral_and_no_other);
    RUN(no_finger_gives_no_minutiae_and_noise_an_error);
    return check_status();
}

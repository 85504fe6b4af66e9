/* Packed grids of more than 2^32 cells, nearly empty. Each takes half a gigabyte of address space
   and the library's workspace, so `make test` leaves them out. */
#include "../support/grid_samples.h"

/* Flips the bits where `shape` has object, with its cell (0, 0, 0) at `corner`. */
static void flip(const thin_grid_desc *desc, judge_grid shape, const size_t *corner) {
    for (EACH_CELL(shape)) {
        const size_t row = corner[1] + (size_t)at.y + desc->height * (corner[2] + (size_t)at.z);
        const size_t bit = corner[0] + (size_t)at.x + desc->width * row;
        if (shape.cells[at.index])
            ((unsigned char *)desc->cells)[bit / 8] ^= (unsigned char)(1 << bit % 8);
    }
}

/* A ring with a tail lies in the first corner and in the last, and must thin as it does alone. */
static void check_huge(size_t width, size_t height, size_t depth) {
    const size_t bytes = width / 8 * height * (depth ? depth : 1);
    const thin_grid_desc desc = {pool_take(bytes), THIN_BITS_LSB, width, height, .depth = depth};
    const judge_grid shape = solid_grid(80, 20, depth ? 6 : 0);
    draw_box(shape, point_at(5, 5, 0), point_at(15, 15, 6), 0);
    draw_box(shape, point_at(20, 6, 0), point_at(80, 20, 6), 0);
    const judge_grid skeleton = thinned(shape, options_for(THIN_CURVE, 0));
    const size_t first[3] = {0, 0, 0}, last[3] = {width - 80, height - 20, depth ? depth - 6 : 0};
    CHECK(bytes > UINT32_MAX / 8 && count_cells(skeleton) < 200);
    flip(&desc, shape, first);
    flip(&desc, shape, last);
    CHECK(thin_grid(&desc, NULL) == THIN_OK);
    flip(&desc, skeleton, first);
    flip(&desc, skeleton, last);
    CHECK(!*(unsigned char *)desc.cells &&
          !memcmp(desc.cells, (unsigned char *)desc.cells + 1, bytes - 1));
    free_samples();
}

static void a_volume_of_more_than_2_to_the_32_cells(void) {
    check_huge(2048, 2048, 1032);
}

static void an_image_of_more_than_2_to_the_32_cells(void) {
    check_huge(65544, 65600, 0);
}

int main(void) {
    RUN(a_volume_of_more_than_2_to_the_32_cells);
    RUN(an_image_of_more_than_2_to_the_32_cells);
    return check_status();
}

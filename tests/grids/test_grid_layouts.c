/* However the cells lie in memory, the same ones are kept, and no other bit changes. */
#include "../support/grid_samples.h"

enum { GUARD = 16 };

/* A grid somewhere within a block of random bytes. */
typedef struct layout {
    thin_grid_desc desc;
    ptrdiff_t row, slice; /* the strides, also where the description leaves them 0 */
    size_t first, size;   /* the place of the cell (0, 0, 0), and the size of the block */
} layout;

static int is_packed(int format) {
    return format == THIN_BITS_MSB || format == THIN_BITS_LSB;
}

static long cell_bytes(int format) {
    return format == THIN_UINT32 ? 4 : format == THIN_UINT16 ? 2 : 1;
}

static long random_gap(uint64_t *seed) {
    return random_below(seed, 2) ? random_from(seed, 1, 40) : 0;
}

/* Padded or not, upside down or not, and with rows within slices or slices within rows. */
static layout random_layout(judge_grid grid, int format, uint64_t *seed) {
    layout plan = {describe((thin_grid_desc){.format = format}, grid), 0, 0, 0, 0};
    const long offset = is_packed(format) ? 3 * random_gap(seed) : 0;
    const long bytes =
        is_packed(format) ? (offset + grid.width + 7) / 8 : grid.width * cell_bytes(format);
    const int across = grid.depth && !random_below(seed, 4);
    const long inner = bytes + random_gap(seed);
    const long outer = inner * (across ? grid.depth : grid.height) + random_gap(seed);
    plan.row = across ? outer : inner;
    plan.slice = across ? inner : outer;
    plan.first = GUARD + random_below(seed, 8);
    plan.size = plan.first + (size_t)(outer * (across ? grid.height : judge_slices(grid))) + GUARD;
    if (!random_below(seed, 3)) {
        plan.first += (size_t)(plan.row * (grid.height - 1));
        plan.row = -plan.row;
    }
    if (!random_below(seed, 3)) {
        plan.first += (size_t)(plan.slice * (judge_slices(grid) - 1));
        plan.slice = -plan.slice;
    }
    plan.desc.bit_offset = (size_t)offset;
    plan.desc.row_stride = plan.row == bytes ? 0 : plan.row;
    plan.desc.slice_stride = !grid.depth || plan.slice == plan.row * grid.height ? 0 : plan.slice;
    if (grid.depth && plan.row < 0)
        plan.desc.slice_stride = plan.slice;
    return plan;
}

static void store_cell(const layout *plan, unsigned char *row, long x, int object) {
    const int format = plan->desc.format;
    if (is_packed(format)) {
        const size_t bit = (size_t)x + plan->desc.bit_offset;
        const unsigned mask = format == THIN_BITS_MSB ? 0x80u >> bit % 8 : 1u << bit % 8;
        row[bit / 8] = (unsigned char)(object ? row[bit / 8] | mask : row[bit / 8] & ~mask);
    } else {
        /* A single bit, in any byte of the cell, makes it object. */
        const long bytes = cell_bytes(format);
        memset(row + x * bytes, 0, (size_t)bytes);
        row[x * bytes + x % bytes] = (unsigned char)(object << x % 31 % 8);
    }
}

/* The same seed gives the same bytes around the cells. */
static unsigned char *store(const layout *plan, judge_grid grid, uint64_t seed) {
    unsigned char *block = pool_take(plan->size);
    for (size_t i = 0; i < plan->size; i++)
        block[i] = (unsigned char)random_below(&seed, 256);
    for (EACH_CELL(grid))
        store_cell(plan, block + plan->first + (at.y * plan->row + at.z * plan->slice), at.x,
                   grid.cells[at.index]);
    return block;
}

static void check_formats(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid skeleton = thinned(grid, options);
    for (int format = THIN_UINT8; format <= THIN_BITS_LSB; format++) {
        layout plan = random_layout(grid, format, seed);
        unsigned char *block = store(&plan, grid, *seed);
        plan.desc.cells = block + plan.first;
        if (!CHECK(thin_grid(&plan.desc, &options) == THIN_OK &&
                   !memcmp(block, store(&plan, skeleton, *seed), plan.size)))
            printf("format %d, strides %ld and %ld\n", format, (long)plan.row, (long)plan.slice);
    }
}

static void every_format_stride_and_offset_gives_the_same_cells(void) {
    on_random_grids(700, check_formats);
}

/* Anchors and priorities go by the cells' numbers, whatever the strides. */
static void check_numbering(judge_grid grid, thin_options options, uint64_t *seed) {
    thin_grid_desc extras = {0};
    layout plan = random_layout(grid, (int)random_below(seed, 5), seed);
    unsigned char *block = store(&plan, grid, *seed);
    const uint64_t block_seed = *seed;
    if (options.skeleton == THIN_GUO_HALL)
        return;
    options.anchors = add_noise(blank_like(grid), seed, 3).cells;
    if (options.skeleton != THIN_PEEL && random_below(seed, 2)) {
        float *priority = TAKE(float, judge_size(grid));
        for (size_t i = 0; i < judge_size(grid); i++)
            priority[i] = (float)random_below(seed, 5);
        plan.desc.priority = extras.priority = priority;
    }
    plan.desc.cells = block + plan.first;
    CHECK(thin_grid(&plan.desc, &options) == THIN_OK);
    CHECK(!memcmp(block, store(&plan, thinned_with(grid, extras, options), block_seed), plan.size));
}

static void arrays_per_cell_ignore_the_layout(void) {
    on_random_grids(200, check_numbering);
}

/* Bytes are read eight rows at a time and other formats row by row, in pieces of 2048 cells. Half
   the grids are mostly empty, also in the first of every eight rows. */
static void long_rows_are_read_alike_in_every_format(void) {
    static const long widths[] = {2047, 2048, 2049, 2063, 2064, 2113, 4101};
    for (uint64_t round = 0; round < 4 * COUNT_OF(widths) && !check_failures; round++) {
        uint64_t seed = round;
        const judge_grid grid = new_grid(widths[round / 4], 19, round % 2 ? 2 : 0);
        thin_options options = {.skeleton = THIN_KERNEL};
        add_noise(grid, &seed, 70);
        for (EACH_CELL(grid))
            if (round % 4 > 1 && (at.y % 2 == 0 || (at.x / 64 + at.y / 8) % 3))
                grid.cells[at.index] = 0;
        options.anchors = add_noise(blank_like(grid), &seed, 3).cells;
        check_formats(grid, options, &seed);
        free_samples();
    }
}

/* The bits and the scratch each end where their memory does, so a sanitizer sees any overrun. */
static void check_bitmap(judge_grid grid, uint64_t *seed) {
    const size_t width = (size_t)grid.width, height = (size_t)grid.height;
    const size_t bytes = (width + 7) / 8, stride = bytes + (size_t)random_gap(seed);
    const size_t lead = random_below(seed, 8), tail = random_below(seed, 2) * (size_t)GUARD;
    const layout plan = {{.format = THIN_BITS_MSB},
                         (ptrdiff_t)stride,
                         0,
                         lead,
                         lead + stride * (height - 1) + bytes + tail};
    const size_t scratch_end = lead + THIN_BITMAP_SCRATCH(width);
    unsigned char *bits = store(&plan, grid, *seed);
    unsigned char *scratch = memset(pool_take(scratch_end + tail), 0xa5, scratch_end + tail);
    const judge_grid skeleton = copy_of(grid);
    CHECK(thin_pixels(skeleton.cells, width, height, NULL) == THIN_OK);
    CHECK(thin_bitmap(bits + lead, width, height, stride, scratch + lead) == THIN_OK);
    CHECK(!memcmp(bits, store(&plan, skeleton, *seed), plan.size));
    for (size_t i = 0; i < scratch_end + tail; i++)
        CHECK((i >= lead && i < scratch_end) || scratch[i] == 0xa5);
    if (check_failures)
        printf("%ld x %ld\n", grid.width, grid.height);
    free_samples();
}

static void thin_bitmap_gives_the_pixels_of_thin_pixels(void) {
    uint64_t seed = 13;
    for (int round = 0; round < 3000 && !check_failures; round++)
        check_bitmap(random_grid(&seed, 2), &seed);
    for (long width = 1; width <= 140 && !check_failures; width++) {
        check_bitmap(solid_grid(width, 1 + width % 23, 0), &seed);
        check_bitmap(add_noise(new_grid(width, 40, 0), &seed, 88), &seed);
    }
    for (int round = 0; round < 4 && !check_failures; round++)
        check_bitmap(add_boxes(new_grid(640, 200, 0), &seed, 1), &seed);
}

static void thin_bitmap_matches_on_every_4x4_image(void) {
    unsigned char scratch[THIN_BITMAP_SCRATCH(4)], pixels[16], rows[4];
    for (unsigned long image = 0; image < 65536 && !check_failures; image++) {
        for (int i = 0; i < 16; i++)
            pixels[i] = image >> (i ^ 3) & 1;
        for (int y = 0; y < 4; y++)
            rows[y] = (unsigned char)(image >> 4 * y << 4 | 15);
        CHECK(!thin_pixels(pixels, 4, 4, NULL) && !thin_bitmap(rows, 4, 4, 1, scratch));
        for (int i = 0; i < 16; i++)
            CHECK((rows[i / 4] >> (7 - i % 4) & 1) == pixels[i] && (rows[i / 4] & 15) == 15);
    }
}

int main(void) {
    RUN(every_format_stride_and_offset_gives_the_same_cells);
    RUN(arrays_per_cell_ignore_the_layout);
    RUN(long_rows_are_read_alike_in_every_format);
    RUN(thin_bitmap_gives_the_pixels_of_thin_pixels);
    RUN(thin_bitmap_matches_on_every_4x4_image);
    return check_status();
}

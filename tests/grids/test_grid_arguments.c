/* A wrong argument gets a status that names it, and the cells stay as they were. */
#include "../support/grid_samples.h"

/* Room for 8x8x8 cells of any format. */
static unsigned char cells[2048];

static thin_grid_desc image(void) {
    return (thin_grid_desc){.cells = cells, .width = 8, .height = 8};
}

static thin_grid_desc volume(void) {
    return (thin_grid_desc){.cells = cells, .width = 8, .height = 8, .depth = 8};
}

static int untouched(void) {
    return !memchr(cells, 0, sizeof cells);
}

/* Whether the call gives `status`, with `word` in its reason, and alike without a fault. */
static int gives(const thin_grid_desc *desc, thin_options options, thin_status status,
                 const char *word) {
    thin_fault fault = {NULL, 0};
    memset(cells, 1, sizeof cells);
    const thin_status silent = thin_grid(desc, &options);
    options.fault = &fault;
    return silent == status && thin_grid(desc, &options) == status && untouched() && fault.reason &&
           strstr(fault.reason, word);
}

static int refuses(thin_grid_desc desc, const char *word) {
    return gives(&desc, (thin_options){0}, THIN_ERROR_ARGUMENT, word);
}

static int refuses_options(thin_grid_desc desc, thin_options options, const char *word) {
    return gives(&desc, options, THIN_ERROR_ARGUMENT, word);
}

static int overflows(thin_grid_desc desc) {
    return gives(&desc, (thin_options){0}, THIN_ERROR_TOO_LARGE, "");
}

static thin_grid_desc strided(thin_grid_desc desc, int format, ptrdiff_t row, ptrdiff_t slice) {
    desc.format = format;
    desc.row_stride = row;
    desc.slice_stride = slice;
    return desc;
}

static thin_grid_desc sized(size_t width, size_t height, size_t depth) {
    return (thin_grid_desc){.cells = cells, .width = width, .height = height, .depth = depth};
}

static void null_pointers(void) {
    CHECK(gives(NULL, (thin_options){0}, THIN_ERROR_ARGUMENT, "NULL"));
    CHECK(refuses((thin_grid_desc){.width = 8, .height = 8}, "cells"));
    CHECK(thin_grid(NULL, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_pixels(NULL, 8, 8, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_voxels(NULL, 8, 8, 8, NULL) == THIN_ERROR_ARGUMENT);
}

static void strides_that_make_cells_overlap(void) {
    for (ptrdiff_t sign = -1; sign <= 1; sign += 2) {
        CHECK(refuses(strided(image(), THIN_UINT8, sign * 7, 0), "row_stride"));
        CHECK(refuses(strided(image(), THIN_UINT16, sign * 15, 0), "row_stride"));
        CHECK(refuses(strided(volume(), THIN_UINT32, sign * 31, 0), "row_stride"));
        CHECK(refuses(strided(sized(17, 8, 0), THIN_BITS_LSB, sign * 2, 0), "row_stride"));
        CHECK(refuses(strided(volume(), THIN_UINT8, 0, sign * 63), "slice_stride"));
        CHECK(refuses(strided(volume(), THIN_UINT8, 10, sign * 77), "slice_stride"));
        CHECK(refuses(strided(volume(), THIN_UINT8, 63, sign * 8), "slice_stride"));
        CHECK(refuses(strided(image(), THIN_UINT8, 0, sign * 64), "slice_stride"));
    }
    thin_grid_desc shifted = strided(image(), THIN_BITS_MSB, 1, 0);
    shifted.bit_offset = 1;
    CHECK(refuses(shifted, "row_stride"));
}

static void sizes_that_overflow(void) {
    const size_t root = (size_t)1 << (4 * sizeof(size_t));
    CHECK(overflows(sized(root, root, 0)) && overflows(sized(root, 2, root / 2)));
    CHECK(overflows(sized(SIZE_MAX, 1, 0)) && overflows(sized(1, SIZE_MAX, 0)));
    CHECK(overflows(sized(1, 1, SIZE_MAX)) && overflows(sized(SIZE_MAX, SIZE_MAX, SIZE_MAX)));
    CHECK(overflows(strided(sized(SIZE_MAX / 4 + 2, 1, 0), THIN_UINT32, 0, 0)));
    CHECK(overflows(strided(sized(root, root + 1, 0), THIN_BITS_MSB, 0, 0)));
    CHECK(overflows(strided(image(), THIN_UINT8, PTRDIFF_MAX, 0)));
    CHECK(overflows(strided(image(), THIN_UINT8, PTRDIFF_MIN, 0)));
    CHECK(overflows(strided(volume(), THIN_UINT8, 0, PTRDIFF_MIN / 4)));
    thin_grid_desc shifted = strided(image(), THIN_BITS_MSB, 0, 0);
    shifted.bit_offset = SIZE_MAX - 3;
    CHECK(overflows(shifted));
    CHECK(thin_pixels(cells, root, root, NULL) == THIN_ERROR_TOO_LARGE);
    CHECK(thin_voxels(cells, 2, root, root, NULL) == THIN_ERROR_TOO_LARGE && untouched());
}

static void unknown_values(void) {
    thin_grid_desc bordered = volume();
    bordered.keep_border = THIN_ALL_SIDES + 1;
    CHECK(refuses(bordered, "keep_border"));
    CHECK(refuses(strided(image(), -1, 0, 0), "format"));
    CHECK(refuses(strided(image(), THIN_BITS_LSB + 1, 0, 0), "format"));
    CHECK(refuses_options(image(), options_for(-1, 0), "skeleton"));
    CHECK(refuses_options(volume(), options_for(THIN_MEDIAL + 1, 0), "skeleton"));
    CHECK(refuses_options(image(), options_for(0, -1), "connectivity"));
    CHECK(refuses_options(volume(), options_for(0, THIN_BOTH + 1), "connectivity"));
    CHECK(refuses_options(sized(0, 0, 0), options_for(-1, 0), "skeleton"));
}

static void combinations_that_make_no_sense(void) {
    thin_grid_desc shifted = image(), labelled = strided(image(), THIN_BITS_MSB, 0, 0);
    shifted.bit_offset = 1;
    labelled.labels = 1;
    CHECK(refuses(shifted, "bit_offset") && refuses(labelled, "labels"));
    CHECK(refuses_options(volume(), options_for(THIN_GUO_HALL, 0), ""));
    CHECK(refuses_options(sized(8, 8, 1), options_for(THIN_GUO_HALL, 0), ""));
    CHECK(refuses_options(image(), options_for(THIN_GUO_HALL, THIN_FACETS), ""));
    CHECK(refuses_options(image(), options_for(THIN_GUO_HALL, THIN_BOTH), ""));
}

static void spacings_that_are_no_lengths(void) {
    const float wrong[] = {0, -1, INFINITY, NAN};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        for (int axis = 0; axis < 3; axis++) {
            thin_grid_desc desc = volume();
            desc.spacing[0] = desc.spacing[1] = desc.spacing[2] = 1;
            desc.spacing[axis] = wrong[i];
            CHECK(refuses(desc, "spacing"));
        }
}

static void thin_bitmap_checks_its_arguments(void) {
    unsigned char scratch[THIN_BITMAP_SCRATCH(17)];
    memset(cells, 1, sizeof cells);
    CHECK(thin_bitmap(NULL, 17, 8, 3, scratch) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap(cells, 17, 8, 3, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap(cells, 17, 8, 2, scratch) == THIN_ERROR_ARGUMENT);
    CHECK(thin_bitmap(cells, SIZE_MAX, 8, 3, scratch) != THIN_OK);
    CHECK(thin_bitmap(cells, 17, SIZE_MAX / 2, 3, scratch) == THIN_ERROR_TOO_LARGE);
    CHECK(untouched());
}

static void every_status_has_its_own_phrase(void) {
    for (int status = THIN_OK; status <= THIN_ERROR_LEFT_OUT + 1; status++) {
        const char *phrase = thin_status_string((thin_status)status);
        CHECK(*phrase);
        for (int other = THIN_OK; other < status; other++)
            CHECK(strcmp(phrase, thin_status_string((thin_status)other)));
    }
}

static void the_default_curve_needs_half_a_byte_a_cell_at_most(void) {
    static const size_t sizes[][3] = {
        {250, 234, 0}, {2528, 3300, 0}, {200, 200, 200}, {66, 66, 26}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const thin_grid_desc desc = sized(sizes[i][0], sizes[i][1], sizes[i][2]);
        const size_t count = desc.width * desc.height * (desc.depth ? desc.depth : 1);
        size_t bytes = 0;
        CHECK(thin_grid(&desc, &(thin_options){.workspace_query = &bytes}) == THIN_OK);
        if (!CHECK(bytes && bytes <= count / 2))
            printf("%lu bytes for %lu cells\n", (unsigned long)bytes, (unsigned long)count);
    }
}

int main(void) {
    RUN(null_pointers);
    RUN(strides_that_make_cells_overlap);
    RUN(sizes_that_overflow);
    RUN(unknown_values);
    RUN(combinations_that_make_no_sense);
    RUN(spacings_that_are_no_lengths);
    RUN(thin_bitmap_checks_its_arguments);
    RUN(every_status_has_its_own_phrase);
    RUN(the_default_curve_needs_half_a_byte_a_cell_at_most);
    return check_status();
}

/* Small inputs that other thinning tools get wrong, in many sizes and lying in every way. */
#include "../support/grid_samples.h"

static const thin_options curve = {.connectivity = THIN_TOUCHING};

static void check_stays_one_piece(judge_grid solid) {
    for (int mode = 0; mode < count_modes(solid.depth ? 3 : 2); mode++) {
        const thin_options options = mode_options(mode);
        CHECK(is_like_a_point(thinned(solid, options), options.connectivity));
        CHECK(is_like_a_point(thinned(padded(solid, 1), options), options.connectivity));
    }
    free_samples();
}

static void a_square_stays_one_piece(void) {
    for (long width = 2; width <= 9; width++)
        for (long height = 2; height <= 9; height++)
            check_stays_one_piece(solid_grid(width, height, 0));
}

static void a_2x2_square_stays_across_a_word_boundary(void) {
    for (long x = 0; x < 520; x++) {
        const judge_grid grid = new_grid(521, 3, 0);
        draw_box(grid, point_at(x, x % 2, 0), point_at(x + 2, x % 2 + 2, 1), 1);
        CHECK(is_like_a_point(thinned(grid, curve), THIN_TOUCHING));
        free_samples();
    }
}

static void cubes_plates_and_full_volumes_stay_one_piece(void) {
    static const long boxes[][3] = {{1, 10, 10}, {2, 10, 10}, {1, 11, 7}, {3, 4, 5}, {66, 4, 6}};
    for (long side = 2; side <= 10; side++)
        check_stays_one_piece(solid_grid(side, side, side));
    for (size_t i = 0; i < COUNT_OF(boxes); i++)
        for (int turn = 0; turn < 48; turn += 8)
            check_stays_one_piece(turned(solid_grid(boxes[i][0], boxes[i][1], boxes[i][2]), turn));
}

/* The pixels (i, i) and (i, i + 1), in an image or in a slice of a volume. */
static void check_diagonal(long rows, long depth) {
    for (int turn = 0; turn < (depth ? 48 : 8); turn++) {
        const judge_grid stairs = new_grid(rows + 1, rows, depth);
        for (long i = 0; i < rows; i++)
            draw_box(stairs, point_at(i, i, 0), point_at(i + 2, i + 1, 1), 1);
        const judge_grid line = thinned_turned(padded(stairs, turn % 3), turn, curve);
        CHECK(is_one_line(line, THIN_TOUCHING));
        CHECK(count_cells(line) >= rows - 1);
        free_samples();
    }
}

static void a_diagonal_two_pixels_thick_keeps_its_length(void) {
    static const long lengths[] = {5, 6, 20, 21, 70};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        check_diagonal(lengths[i], 0);
}

static void a_diagonal_two_voxels_thick_keeps_its_length(void) {
    check_diagonal(20, 1);
    check_diagonal(7, 1);
}

/* A bar may lose half its thickness and one more cell at each end. */
static void check_bar(long width, long height, long length, int connectivity) {
    for (int turn = 0; turn < 48; turn += 8) {
        const judge_grid bar = padded(solid_grid(width, height, length), turn / 8 % 2);
        const judge_grid line = thinned_turned(bar, turn, options_for(THIN_CURVE, connectivity));
        const long least = length - (width > height ? width : height) - 2;
        if (!CHECK(is_one_line(line, connectivity) && count_cells(line) >= least))
            printf("%ld x %ld x %ld, turn %d, connectivity %d: %ld cells\n", width, height, length,
                   turn, connectivity, count_cells(line));
        free_samples();
    }
}

static void a_bar_becomes_one_long_line(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (long width = 1; width <= 8 && !check_failures; width++) {
            for (long height = width; height <= width + 2; height++)
                check_bar(width, height, 40, connectivity);
            check_bar(width, width, 71, connectivity);
        }
}

/* Columns from 2 on, from the top edge to the bottom edge. */
static void check_band(long side, long thickness, int turn) {
    const judge_grid band = new_grid(side, side, 0);
    draw_box(band, point_at(2, 0, 0), point_at(2 + thickness, side, 1), 1);
    const judge_grid line = thinned_turned(band, turn, curve);
    CHECK(is_one_line(line, THIN_TOUCHING) && count_cells(line) >= side - thickness - 1);
    for (EACH_CELL(line))
        CHECK(!line.cells[at.index] || at.x == 2 + thickness / 2);
    free_samples();
}

static void a_band_that_meets_the_edges_becomes_its_middle_column(void) {
    for (int turn = 0; turn < 8; turn++) {
        check_band(9, 3, turn);
        check_band(16, 5, turn);
        check_band(67, 9, turn);
    }
}

static void check_padding(judge_grid grid, thin_options options, uint64_t *seed) {
    const long margin = random_from(seed, 1, 3);
    const judge_grid cropped = padded(thinned(padded(grid, margin), options), -margin);
    CHECK(same_cells(thinned(grid, options), cropped));
}

static void thinning_is_the_same_as_pad_thin_crop(void) {
    on_random_grids(400, check_padding);
}

static void lines_and_empty_grids_are_unchanged(void) {
    static const long lengths[] = {1, 2, 3, 8, 63, 64, 65, 130, 513};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        for (long depth = 0; depth <= 1; depth++) {
            const judge_grid line = solid_grid(lengths[i], 1, depth);
            const judge_grid empty = new_grid(lengths[i], 3, depth);
            for (int turn = 0; turn < count_turns(line); turn += 4)
                for (int mode = 0; mode < 6; mode++) {
                    CHECK(same_cells(line, thinned_turned(line, turn, mode_options(mode))));
                    CHECK(same_cells(empty, thinned_turned(empty, turn, mode_options(2 * mode))));
                }
            free_samples();
        }
}

static void a_size_of_zero_is_fine(void) {
    unsigned char cells[] = "\1\1\1\1\1\1\1\1", scratch[THIN_BITMAP_SCRATCH(2)];
    for (size_t sizes = 0; sizes < 7; sizes++) {
        const size_t width = sizes & 1 ? 2 : 0, height = sizes & 2, depth = sizes & 4 ? 2 : 0;
        CHECK(thin_voxels(cells, width, height, depth, NULL) == THIN_OK);
        CHECK(thin_voxels(NULL, width, height, depth, NULL) == THIN_OK);
        if (sizes < 3) {
            CHECK(thin_pixels(cells, width, height, NULL) == THIN_OK);
            CHECK(thin_pixels(NULL, width, height, NULL) == THIN_OK);
            CHECK(thin_bitmap(cells, width, height, 1, scratch) == THIN_OK);
        }
    }
    CHECK(!strcmp((const char *)cells, "\1\1\1\1\1\1\1\1"));
}

static void check_values(judge_grid grid, thin_options options, uint64_t *seed) {
    static const unsigned char values[] = {55, 128, 255, 0 /* a mix */};
    const judge_grid skeleton = thinned(grid, options), painted = blank_like(grid);
    for (size_t k = 0; k < COUNT_OF(values); k++) {
        for (size_t i = 0; i < judge_size(grid); i++)
            if (grid.cells[i])
                painted.cells[i] = values[k] ? values[k] : (unsigned char)random_from(seed, 1, 255);
        const judge_grid result = thinned(painted, options);
        for (size_t i = 0; i < judge_size(grid); i++)
            CHECK(result.cells[i] == skeleton.cells[i] * painted.cells[i]);
    }
}

static void any_value_gives_the_same_cells_and_is_kept(void) {
    on_random_grids(100, check_values);
}

/* The union of all 3x3 squares that lie within the object. */
static judge_grid opened(judge_grid grid) {
    const judge_grid result = blank_like(grid);
    for (EACH_CELL(grid))
        if (grid.cells[at.index] &&
            judge_degree(judge_block(grid, at.x, at.y, 0), JUDGE_TOUCHING) == 8)
            draw_box(result, point_at(at.x - 1, at.y - 1, 0), point_at(at.x + 2, at.y + 2, 1), 1);
    return result;
}

static void no_block_survives_in_opened_noise(void) {
    uint64_t seed = 3;
    for (int round = 0; round < 1000 && !check_failures; round++) {
        const long side = round % 10 ? 30 : 70;
        const judge_grid grid = opened(add_noise(new_grid(side, side, 0), &seed, 70 + round % 29));
        is_skeleton_of(thinned(grid, curve), grid, curve);
        free_samples();
    }
}

int main(void) {
    RUN(a_square_stays_one_piece);
    RUN(a_2x2_square_stays_across_a_word_boundary);
    RUN(cubes_plates_and_full_volumes_stay_one_piece);
    RUN(a_diagonal_two_pixels_thick_keeps_its_length);
    RUN(a_diagonal_two_voxels_thick_keeps_its_length);
    RUN(a_bar_becomes_one_long_line);
    RUN(a_band_that_meets_the_edges_becomes_its_middle_column);
    RUN(thinning_is_the_same_as_pad_thin_crop);
    RUN(lines_and_empty_grids_are_unchanged);
    RUN(a_size_of_zero_is_fine);
    RUN(any_value_gives_the_same_cells_and_is_kept);
    RUN(no_block_survives_in_opened_noise);
    return check_status();
}

/* Overlapping strips give the pixels of the whole, as the manual says, and so does the example. */
#define THIN__IMPLEMENTED 1 /* the example gets the library that all tests link with */
#define main example_main
#include "examples/strips.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

#include "judge_bitmap.h"

static judge_grid rows_of(judge_grid grid, long first, long end) {
    return (judge_grid){grid.cells + first * grid.width, grid.width, end - first, 0};
}

/* The most rows in which the skeleton of the part above a cut, or below it, differs from that of
   the whole. They are counted from the cut. */
static long reach_of_cut(judge_grid grid, judge_grid whole, long cut) {
    const judge_grid above = skeleton_of(rows_of(grid, 0, cut));
    const judge_grid below = skeleton_of(rows_of(grid, cut, grid.height));
    long reach = 0;
    for (long y = 0; y < grid.height; y++) {
        const long rows = y < cut ? cut - y : y - cut + 1;
        const judge_grid own = y < cut ? rows_of(above, y, y + 1) : rows_of(below, rows - 1, rows);
        reach = rows > reach && !same_cells(own, rows_of(whole, y, y + 1)) ? rows : reach;
    }
    return reach;
}

/* The diameter of the largest disc round a pixel that holds no centre of background, less the one
   pixel by which that is wider than its stroke. It errs on the thin side. */
static double thickness_of(judge_grid grid) {
    long deepest = 0; /* a square */
    for (EACH_CELL(grid)) {
        long nearest = judge_at(grid, at.x, at.y, 0) ? grid.width * grid.width : 0;
        for (long ring = 1; ring * ring < nearest && nearest > deepest; ring++)
            for (long i = -ring; i <= ring; i++)
                if (ring * ring + i * i < nearest && !(judge_at(grid, at.x + i, at.y - ring, 0) &&
                                                       judge_at(grid, at.x + i, at.y + ring, 0) &&
                                                       judge_at(grid, at.x - ring, at.y + i, 0) &&
                                                       judge_at(grid, at.x + ring, at.y + i, 0)))
                    nearest = ring * ring + i * i;
        deepest = nearest > deepest ? nearest : deepest;
    }
    return 2 * sqrt((double)deepest) - 1;
}

static double overlap_for(judge_grid grid) {
    return 1.5 * thickness_of(grid) + 8;
}

static judge_grid random_strokes(uint64_t *seed, long radius) {
    const long side = 40 + 10 * radius;
    const judge_grid grid = new_grid(side, side, 0);
    for (long strokes = random_from(seed, 1, 6); strokes; strokes--) {
        const point from = point_at(random_from(seed, 0, side), random_from(seed, 0, side), 0);
        const long right = random_from(seed, -side, side), down = random_from(seed, -side, side);
        const point to = {from.x + (double)right, from.y + (double)(strokes % 3 ? down : right), 0};
        draw_tube(grid, from, to, (double)random_from(seed, 5, 10 * radius) / 10, 1);
    }
    return grid;
}

/* The bound is not idle either: some cut is felt for over a third of it. */
static void a_cut_is_felt_no_further_than_the_overlap(void) {
    uint64_t seed = 24;
    double most_share = 0;
    for (long round = 0; round < 150; round++) {
        const judge_grid grid = random_strokes(&seed, 1 + round % 12);
        const judge_grid whole = thinned(grid, (thin_options){0});
        const double overlap = overlap_for(grid);
        for (long cut = 1 + round % 9; cut < grid.height; cut += 9)
            most_share = fmax(most_share, (double)reach_of_cut(grid, whole, cut) / overlap);
        free_samples();
    }
    printf("a cut is felt for %.0f%% of the overlap at most\n", 100 * most_share);
    CHECK(most_share <= 1 && most_share > 1 / 3.0);
}

/* The exception that the manual names. A search found this band, whose notches hold it back. */
static void a_notched_band_carries_a_cut_beyond_the_overlap(void) {
    const judge_grid band = drawing(
        "...#.......... .#..#......... #.####........ .####.#....... ######........ ..#####....... "
        ".#####.#...... #.#####.#..... .#.#####...... ..#.####...... ...####.#..... ..######.#.... "
        "....#####..... ...#.####..... ....####.#.... ...######..... ..#.####...... ...####.#..... "
        "..######.#.... ....#####..... ...#.######... ....#.####.... .....######... ......####.#.. "
        "....#######... .....####..... ....#######... ......####.#.. .....######.#. ....#.######.. "
        ".....#.####### .....##.####.. ....#.#####.#. ....########.. ...#.#####.... .#..#####.#... "
        "..######.#.... ..#####.#..... .#.#####...... #.####........ .######....... ..####.#...... "
        ".######....... #.####........ .####.#....... .#####.#...... #.#####....... .######....... "
        "..###..#...... .#.###........ ..##.......... ...##......... ..#...........");
    CHECK((double)reach_of_cut(band, skeleton_of(band), 1) > 2 * overlap_for(band));
    free_samples();
}

static judge_grid page, result;
static long rows_read, rows_written;

static void read_page_row(long y, unsigned char row[STRIDE]) {
    CHECK(y == rows_read++);
    memcpy(row, packed(rows_of(page, y, y + 1)).bits, STRIDE);
}

static void keep_row(const unsigned char row[STRIDE]) {
    for (long x = 0; x < WIDTH && CHECK(rows_written < result.height); x++)
        result.cells[judge_index(result, x, rows_written, 0)] = row[x / 8] >> (7 - x % 8) & 1;
    rows_written++;
}

static void the_example_gives_the_pixels_of_the_whole_page(void) {
    const long heights[] = {1, STRIP - 1, STRIP, WINDOW + 1, 10 * STRIP + 7, HEIGHT};
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        unsigned char row[STRIDE] = {0};
        page = new_grid(WIDTH, heights[i], 0);
        result = blank_like(page);
        for (EACH_CELL(page)) {
            if (!at.x)
                scan_row(at.y, row);
            page.cells[at.index] = row[at.x / 8] >> (7 - at.x % 8) & 1;
        }
        rows_read = rows_written = 0;
        CHECK(thickness_of(page) <= THICKEST);
        CHECK(thin_page(page.height, read_page_row, keep_row) == THIN_OK);
        CHECK(rows_read == page.height && rows_written == page.height);
        CHECK(same_cells(result, thinned(page, (thin_options){0})));
        free_samples();
    }
}

int main(void) {
    RUN(a_cut_is_felt_no_further_than_the_overlap);
    RUN(a_notched_band_carries_a_cut_beyond_the_overlap);
    RUN(the_example_gives_the_pixels_of_the_whole_page);
    return check_status();
}

/* Every skeleton under every connectivity keeps the topology, and goes as far as it should. */
#include "../support/grid_samples.h"

static int has_betti(judge_grid grid, int reading, long pieces, long loops, long cavities) {
    const judge_betti expected = {pieces, loops, cavities};
    return judge_betti_equal(judge_betti_numbers(grid, reading), expected);
}

static void the_judge_knows_plain_shapes(void) {
    const judge_grid diamond = {(unsigned char *)"\0\1\0\1\0\1\0\1\0", 3, 3, 0};
    const judge_grid cube = solid_grid(3, 3, 3);
    CHECK(has_betti(blank_like(cube), JUDGE_TOUCHING, 0, 0, 0));
    CHECK(has_betti(diamond, JUDGE_TOUCHING, 1, 1, 0) && has_betti(diamond, JUDGE_FACETS, 4, 0, 0));
    CHECK(judge_count(cube, JUDGE_BOTH, NULL).simple == 26);
    CHECK(judge_count(cube, JUDGE_BOTH, NULL).buried == 1);
    cube.cells[13] = 0;
    CHECK(has_betti(cube, JUDGE_TOUCHING, 1, 0, 1) && has_betti(cube, JUDGE_FACETS, 1, 0, 1));
    cube.cells[0] = 0;
    CHECK(has_betti(cube, JUDGE_TOUCHING, 1, 0, 1) && has_betti(cube, JUDGE_FACETS, 1, 0, 0));
    cube.cells[0] = 1;
    cube.cells[4] = cube.cells[22] = 0;
    CHECK(has_betti(cube, JUDGE_TOUCHING, 1, 1, 0) && has_betti(cube, JUDGE_FACETS, 1, 1, 0));
    CHECK(!judge_same_topology(cube, solid_grid(3, 3, 3), JUDGE_BOTH));
    free_samples();
}

/* What the judge says of a grid of 16 cells, under each connectivity. */
typedef struct verdict {
    judge_betti betti[2];
    judge_census census[3];
} verdict;

static void unpack(judge_grid grid, long bits) {
    for (int i = 0; i < 16; i++)
        grid.cells[i] = bits >> i & 1;
}

static long pack(judge_grid grid) {
    long bits = 0;
    for (int i = 0; i < 16; i++)
        bits |= (long)(grid.cells[i] != 0) << i;
    return bits;
}

static verdict judge_small(judge_grid grid) {
    verdict result;
    for (int i = 0; i < 2; i++)
        result.betti[i] = judge_betti_numbers(grid, JUDGE_TOUCHING + i);
    for (int i = 0; i < 3; i++)
        result.census[i] = judge_count(grid, JUDGE_TOUCHING + i, NULL);
    return result;
}

/* A result is itself one of the grids, and no later than its input, so each is judged only once. */
static void check_every_grid(judge_grid grid) {
    verdict *verdicts = TAKE(verdict, 65536);
    const thin_grid_desc desc = describe((thin_grid_desc){0}, grid);
    for (long bits = 0; bits < 65536 && !check_failures; bits++) {
        unpack(grid, bits);
        verdicts[bits] = judge_small(grid);
        for (int mode = 0; mode < count_modes(grid.depth ? 3 : 2) && !check_failures; mode++) {
            const thin_options options = mode_options(mode);
            unpack(grid, bits);
            CHECK(thin_grid(&desc, &options) == THIN_OK && !(pack(grid) & ~bits));
            const verdict *after = verdicts + pack(grid);
            for (int i = 0; i < 2; i++)
                if (options.connectivity >> i & 1)
                    CHECK(judge_betti_equal(after->betti[i], verdicts[bits].betti[i]));
            CHECK(is_finished(after->census[options.connectivity - 1], &options, grid.depth));
            if (check_failures)
                printf("cells 0x%04lx, mode %d\n", bits, mode);
        }
    }
    free_samples();
}

static void every_4x4_image(void) {
    check_every_grid(new_grid(4, 4, 0));
}

/* NOLINTNEXTLINE(readability-non-const-parameter): on_random_grids fixes the type */
static void check_skeleton(judge_grid grid, thin_options options, uint64_t *seed) {
    (void)seed;
    is_skeleton_of(thinned(grid, options), grid, options);
}

static void random_images_and_volumes(void) {
    on_random_grids(4000, check_skeleton);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): on_random_grids fixes the type */
static void check_second_run(judge_grid grid, thin_options options, uint64_t *seed) {
    (void)seed;
    const judge_grid once = thinned(grid, options);
    CHECK(same_cells(once, thinned(grid, options)));
    if (options.skeleton != THIN_PEEL && (options.skeleton != THIN_SURFACE || !grid.depth))
        CHECK(same_cells(once, thinned(once, options)));
}

static void a_second_run_changes_nothing(void) {
    on_random_grids(400, check_second_run);
}

/* Many layers deep, with tunnels, cavities and contacts at single edges. */
static void large_solid_shapes(void) {
    uint64_t seed = 7;
    for (int dimension = 2; dimension <= 3; dimension++)
        for (int mode = 0; mode < count_modes(dimension); mode++) {
            const judge_grid grid = dimension == 2 ? new_grid(700, 150, 0) : new_grid(70, 36, 34);
            add_boxes(add_boxes(grid, &seed, 1), &seed, 1);
            for (int speck = 0; speck < 30; speck++)
                grid.cells[random_below(&seed, (uint32_t)judge_size(grid))] ^= 1;
            check_skeleton(grid, mode_options(mode), &seed);
            free_samples();
        }
}

static void check_short_calls(judge_grid grid, thin_options options, uint64_t *seed) {
    const thin_options zeroed = {0};
    const thin_options *given[] = {NULL, &zeroed, &options};
    const uint32_t choice = random_below(seed, 3);
    const judge_grid result = copy_of(grid);
    const size_t width = (size_t)grid.width, height = (size_t)grid.height;
    if (grid.depth)
        CHECK(!thin_voxels(result.cells, width, height, (size_t)grid.depth, given[choice]));
    else
        CHECK(!thin_pixels(result.cells, width, height, given[choice]));
    if (choice < 2)
        options = options_for(THIN_CURVE, THIN_TOUCHING);
    CHECK(same_cells(result, thinned(grid, options)));
}

static void short_calls_match_thin_grid_and_default_to_a_touching_curve(void) {
    on_random_grids(200, check_short_calls);
}

int main(void) {
    RUN(the_judge_knows_plain_shapes);
    RUN(every_4x4_image);
    RUN(random_images_and_volumes);
    RUN(a_second_run_changes_nothing);
    RUN(large_solid_shapes);
    RUN(short_calls_match_thin_grid_and_default_to_a_touching_curve);
    return check_status();
}

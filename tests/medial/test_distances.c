/* thin_grid_distances, beside a search through every cell. */
#include "../support/grid_samples.h"

static uint32_t *distances_of(judge_grid grid, thin_grid_desc extras) {
    uint32_t *squares = TAKE(uint32_t, judge_size(grid));
    const judge_grid before = copy_of(grid);
    const thin_grid_desc desc = describe(extras, grid);
    memset(squares, 0x5a, judge_size(grid) * sizeof *squares);
    CHECK(thin_grid_distances(&desc, squares, NULL) == THIN_OK);
    CHECK(same_cells(grid, before));
    return squares;
}

static uint32_t least_square(judge_grid grid, thin_grid_desc extras, place from) {
    const unsigned char own = grid.cells[from.index];
    const long gaps[6] = {from.x + 1,           grid.width - from.x, from.y + 1,
                          grid.height - from.y, from.z + 1,          grid.depth - from.z};
    int64_t least = UINT32_MAX;
    for (unsigned side = 0; side < (grid.depth ? 6u : 4u); side++)
        if (!(extras.keep_border >> side & 1) && (int64_t)gaps[side] * gaps[side] < least)
            least = (int64_t)gaps[side] * gaps[side];
    for (EACH_CELL(grid))
        if (extras.labels ? grid.cells[at.index] != own : !grid.cells[at.index]) {
            const int64_t x = at.x - from.x, y = at.y - from.y, z = at.z - from.z;
            least = x * x + y * y + z * z < least ? x * x + y * y + z * z : least;
        }
    return own ? (uint32_t)least : 0;
}

static void check_some_cells(judge_grid grid, thin_grid_desc extras, size_t every) {
    const uint32_t *squares = distances_of(grid, extras);
    for (EACH_CELL(grid))
        if (at.index % every == 0 && !CHECK(squares[at.index] == least_square(grid, extras, at)))
            return;
}

static void check_random_grid(judge_grid grid, thin_options options, uint64_t *seed) {
    thin_grid_desc extras = {.labels = !random_below(seed, 3)};
    (void)options;
    extras.keep_border = random_below(seed, 2) ? random_below(seed, 64) : 0;
    if (extras.labels)
        add_boxes(grid, seed, 3);
    check_some_cells(grid, extras, 1 + judge_size(grid) / 300);
}

static void squares_are_exact_with_labels_and_open_sides(void) {
    on_random_grids(150, check_random_grid);
}

/* A visit pauses after some hundreds of cells, on the way out and on the way back. */
static void long_runs_are_exact(void) {
    uint64_t seed = 1;
    for (int i = 0; i < 12; i++) {
        const judge_grid grid =
            solid_grid(i % 3 == 0 ? 1500 : 3, i % 3 == 1 ? 1500 : 3, i % 3 == 2 ? 1500 : 2);
        for (int hole = 0; hole < i / 3; hole++)
            grid.cells[random_below(&seed, (uint32_t)judge_size(grid))] = 0;
        const unsigned ends = (i % 2 ? 1u : 3u) << 2 * (i % 3);
        check_some_cells(grid, (thin_grid_desc){.keep_border = THIN_ALL_SIDES & ~ends}, 37);
        free_samples();
    }
}

static void squares_saturate(void) {
    for (int turn = 0; turn < 2; turn++) {
        const judge_grid grid = solid_grid(turn ? 1 : 70000, turn ? 70000 : 1, 0);
        grid.cells[0] = 0;
        const uint32_t *squares =
            distances_of(grid, (thin_grid_desc){.keep_border = THIN_ALL_SIDES});
        for (uint32_t i = 0; i < 70000; i++)
            CHECK(squares[i] == (i <= UINT16_MAX ? i * i : UINT32_MAX));
        free_samples();
    }
}

static int cancel(void *context, size_t removed, size_t total) {
    (void)context;
    (void)removed;
    (void)total;
    return 1;
}

static void a_refusal_names_its_cause_and_writes_nothing(void) {
    static const float priority[4] = {0};
    uint32_t squares[4] = {7, 7, 7, 7};
    thin_fault fault;
    thin_options options = {.fault = &fault};
    const thin_grid_desc plain = describe((thin_grid_desc){0}, solid_grid(2, 2, 0));
    thin_grid_desc desc = plain;
    CHECK(thin_grid_distances(NULL, squares, &options) == THIN_ERROR_ARGUMENT);
    CHECK(thin_grid_distances(&desc, NULL, &options) == THIN_ERROR_ARGUMENT &&
          strstr(fault.reason, "squares"));
    desc.spacing[0] = desc.spacing[1] = 2;
    CHECK(thin_grid_distances(&desc, squares, &options) == THIN_ERROR_ARGUMENT &&
          strstr(fault.reason, "spacing"));
    desc = plain;
    desc.priority = priority;
    CHECK(thin_grid_distances(&desc, squares, &options) == THIN_ERROR_ARGUMENT &&
          strstr(fault.reason, "priority"));
    options.progress = cancel;
    CHECK(thin_grid_distances(&plain, squares, &options) == THIN_CANCELLED);
    CHECK(squares[0] == 7 && squares[3] == 7);
    free_samples();
}

static void a_workspace_will_do_and_an_empty_grid_needs_no_squares(void) {
    uint32_t squares[9];
    size_t needed = 0;
    thin_grid_desc desc = describe((thin_grid_desc){0}, solid_grid(3, 3, 0));
    CHECK(thin_grid_distances(&desc, NULL, &(thin_options){.workspace_query = &needed}) == THIN_OK);
    const thin_options options = {.workspace = pool_take(needed), .workspace_size = needed};
    CHECK(thin_grid_distances(&desc, squares, &options) == THIN_OK && squares[4] == 4);
    desc.width = 0;
    CHECK(thin_grid_distances(&desc, NULL, NULL) == THIN_OK);
    free_samples();
}

int main(void) {
    RUN(squares_are_exact_with_labels_and_open_sides);
    RUN(long_runs_are_exact);
    RUN(squares_saturate);
    RUN(a_refusal_names_its_cause_and_writes_nothing);
    RUN(a_workspace_will_do_and_an_empty_grid_needs_no_squares);
    return check_status();
}

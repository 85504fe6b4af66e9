/* A libFuzzer target for the bitmap entries. An input is a width, a min_branch, a tolerance, and
   pixels. */
#include "judge_bitmap.h"

#include <limits.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { HEADER = 3, MOST_WIDTH = 72 };
    const long width = size > HEADER ? 1 + data[0] % MOST_WIDTH : 1;
    const long height = size > HEADER ? 8 * (long)(size - HEADER) / width : 0;
    if (!height) {
        if (thin_bitmap_prune(NULL, (size_t)width, 0, 0, size, NULL) != THIN_OK)
            abort();
        return 0;
    }
    const judge_grid grid = new_grid(width, height, 0);
    for (EACH_CELL(grid))
        grid.cells[at.index] = data[HEADER + at.index / 8] >> at.index % 8 & 1;
    if (!entries_are_right_on(grid, data[1] == UINT8_MAX ? SIZE_MAX : data[1] % 32u,
                              data[2] == UINT8_MAX ? UINT_MAX : data[2] % 8u) ||
        check_failures) {
        fflush(stdout);
        abort();
    }
    free_samples();
    return 0;
}

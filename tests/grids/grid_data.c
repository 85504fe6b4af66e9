/* Thins one real image or volume in every way, and holds each result to its known Betti numbers.

   grid_data NAME WIDTH HEIGHT DEPTH  B0 B1 B2  B0 B1 B2 < cells

   The Betti numbers are those under touching, then under facets. The cells are bytes. If one is
   above 1 they are labels, which are also thinned apart. grid_data.py supplies all this. */
#include "../support/grid_samples.h"

static judge_grid object;
static judge_betti expected[2];
static const char *file_name;
static thin_options options;

static void check_betti(judge_grid grid, int connectivity) {
    for (int i = 0; i < 2; i++)
        if (connectivity >> i & 1)
            CHECK(judge_betti_equal(judge_betti_numbers(grid, JUDGE_TOUCHING + i), expected[i]));
}

static void check_object(void) {
    check_betti(object, JUDGE_BOTH);
}

static void check_skeleton(void) {
    const judge_grid skeleton = thinned(object, options);
    check_betti(skeleton, options.connectivity);
    CHECK(is_finished(judge_count(skeleton, options.connectivity, NULL), &options, object.depth));
}

/* One label of `grid`, cropped to the box around that label in the object. Empty if it is unused.
 */
static judge_grid crop_label(judge_grid grid, const place *low, const place *high, int label) {
    const judge_grid crop = new_grid(high->x - low->x, high->y - low->y, high->z - low->z);
    for (EACH_CELL(crop))
        crop.cells[at.index] =
            grid.cells[judge_index(grid, low->x + at.x, low->y + at.y, low->z + at.z)] == label;
    return crop;
}

static void widen(long *low, long *high, long value) {
    if (!*high || value < *low)
        *low = value;
    if (value >= *high)
        *high = value + 1;
}

static void check_labels(void) {
    static place low[256], high[256];
    const judge_grid skeletons = thinned_with(object, (thin_grid_desc){.labels = 1}, options);
    for (EACH_CELL(object)) {
        const int label = object.cells[at.index];
        widen(&low[label].x, &high[label].x, at.x);
        widen(&low[label].y, &high[label].y, at.y);
        widen(&low[label].z, &high[label].z, at.z);
    }
    for (int label = 1; label < 256; label++)
        if (high[label].x) {
            const judge_grid alone = crop_label(object, low + label, high + label, label);
            const judge_grid skeleton = crop_label(skeletons, low + label, high + label, label);
            is_skeleton_of(skeleton, alone, options);
            CHECK(same_cells(skeleton, thinned(alone, options)));
        }
}

static void run(void (*test)(void), const char *what, const char *how) {
    char name[256];
    snprintf(name, sizeof name, "%s: %s %s", file_name, what, how);
    check_run(test, name);
    pool_shrink(1);
}

int main(int argc, char **argv) {
    static const char *const skeletons[] = {"curve", "surface", "kernel", "peel", "guo-hall"};
    static const char *const connectivities[] = {"touching", "facets", "both"};
    long numbers[9];
    if (argc != 11)
        return 2;
    for (int i = 0; i < 9; i++)
        numbers[i] = strtol(argv[i + 2], NULL, 10);
    file_name = argv[1];
    object = new_grid(numbers[0], numbers[1], numbers[2]);
    expected[0] = (judge_betti){numbers[3], numbers[4], numbers[5]};
    expected[1] = (judge_betti){numbers[6], numbers[7], numbers[8]};
    if (fread(object.cells, 1, judge_size(object), stdin) != judge_size(object))
        return 2;

    run(check_object, "Betti numbers", "as listed");
    for (int mode = 0; mode < count_modes(object.depth ? 3 : 2); mode++) {
        options = mode_options(mode);
        run(check_skeleton, skeletons[mode / 3], connectivities[mode % 3]);
    }
    options = options_for(THIN_CURVE, THIN_TOUCHING);
    if (!is_part_of(object, solid_grid(object.width, object.height, object.depth)))
        run(check_labels, "each label", "as if alone");
    free_samples();
    return check_status();
}

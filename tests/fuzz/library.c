/* A libFuzzer target for the entry that $ENTRY names: grid (with thin_bitmap), mesh or complex. The
   bytes choose an input and its options. A sound input must keep its topology through thinning and
   tracing; a spoilt one must end safely. */
#include "../support/bad_input.h"

/* This build makes the workers' bands as narrow as they can be. */
enum { CELLS_FOR_TWO_BANDS = 1 << 16 };

extern int arrays_lie_apart; /* see safety_net.h */

static int bitmap_matches_pixels(const trial *t, dice *d) {
    const size_t width = t->grid.width, height = t->grid.height;
    const size_t stride = (width + 7) / 8 + roll(d, 3), offset = roll(d, 4);
    trial *packed = grid_trial(&(lattice){2, {(uint32_t)width, (uint32_t)height}, 0});
    unsigned char *pixels = COPY(unsigned char, t->object, t->count);
    unsigned char *scratch = all_cells(offset + THIN_BITMAP_SCRATCH(width)) + offset;
    packed->grid.format = THIN_BITS_MSB;
    packed->grid.row_stride = (ptrdiff_t)stride;
    trial_take_data(packed, stride * (height - 1) + (width + 7) / 8);
    packed->grid.cells = packed->data;
    trial_set_object(packed, t->object);
    return CHECK(thin_bitmap(packed->data, width, height, stride, scratch) == THIN_OK) &&
           trial_verdict(packed, FINISHED) &&
           CHECK(thin_pixels(pixels, width, height, NULL) == THIN_OK) &&
           CHECK(memcmp(pixels, trial_result(packed), t->count) == 0);
}

static int passes(trial *t, dice *d, uint32_t mode) {
    if (mode == 0)
        return survives_spoiling(t, d);
    if (mode == 1 && t->entry == COMPLEX)
        return survives_a_liar(t, d);
    if (mode == 1 && t->entry == GRID && !t->grid.depth)
        return bitmap_matches_pixels(t, d);
    if (mode == 3 && t->entry == GRID && one_in(d, 8))
        return workers_change_nothing(t, d, CELLS_FOR_TWO_BANDS);
    return mode == 2 ? traces_soundly(t, d) : has_every_property(t, d);
}

static int chosen_entry(void) {
    static const char *const names[ENTRIES] = {"grid", "mesh", "complex"};
    const char *name = getenv("ENTRY");
    for (int entry = 0; name && entry < ENTRIES; entry++)
        if (strcmp(name, names[entry]) == 0)
            return entry;
    fputs("set ENTRY to grid, mesh or complex\n", stderr);
    _Exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    dice d = {0, bytes, size};
    d.seed = roll(&d, 256);
    const uint32_t mode = roll(&d, 7), scale = 1 + roll(&d, 3);
    arrays_lie_apart = !one_in(&d, 4);
    trial *t = roll_trial(chosen_entry(), &d, scale);
    if (!trial_report(t, passes(t, &d, mode) && !check_failures, 0)) {
        fflush(stdout);
        abort();
    }
    pool_shrink(0);
    return 0;
}

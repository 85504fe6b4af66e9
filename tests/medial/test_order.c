/* The queue of a grid that is thinned in order, and THIN_MEDIAL where there is no grid. */
#include "../support/random_trials.h"

/* == Priorities ================================================================================ */

typedef struct pixels {
    size_t width, height;
} pixels;

/* The neighbours of a pixel in reading order, which is the order in which a grid wakes them. */
static size_t pixel_neighbors(void *context, size_t cell, thin_neighbor *list) {
    static const uint32_t shared[9] = {0x01, 0x13, 0x02, 0x25, 0, 0x4a, 0x04, 0x8c, 0x08};
    const pixels *image = (const pixels *)context;
    size_t count = 0;
    for (size_t k = 0; k < 9; k++) {
        const size_t x = cell % image->width + k % 3 - 1, y = cell / image->width + k / 3 - 1;
        if (shared[k] && x < image->width && y < image->height)
            list[count++] = (thin_neighbor){y * image->width + x, shared[k]};
    }
    return count;
}

/* A complex is thinned by other code, with a plain heap of cells, and must give the same pixels. */
static void a_priority_takes_the_pixels_that_it_takes_in_a_complex(void) {
    for (unsigned seed = 0; seed < 600 && !check_failures; seed++) {
        dice d = dice_from(seed);
        pixels image = {1 + roll(&d, 40), 1 + roll(&d, 40)};
        trial *t = grid_trial(&(lattice){2, {(uint32_t)image.width, (uint32_t)image.height}, 0});
        trial_set_object(t, random_object(t->judge->mesh, &d, 1));
        trial_set_priority(t, roll_priority(t, &d));
        t->options.skeleton = seed % 2 ? THIN_KERNEL : THIN_CURVE;
        t->options.connectivity = THIN_TOUCHING;
        t->options.anchors = one_in(&d, 3) ? roll_spots(t, &d) : NULL;
        t->options.max_layers = one_in(&d, 3) ? 1 + roll(&d, 4) : 0;
        const thin_complex_desc cells = {.cell = THIN_PIXEL,
                                         .cell_count = t->count,
                                         .keep = COPY(unsigned char, t->data, t->count),
                                         .neighbors = pixel_neighbors,
                                         .context = &image,
                                         .max_neighbors = 8,
                                         .priority = t->grid.priority};
        CHECK(thin_complex(&cells, &t->options) == THIN_OK && trial_thin(t) == THIN_OK);
        trial_report(t, CHECK(!memcmp(cells.keep, t->data, t->count)), seed);
        pool_shrink(0);
    }
}

/* == A full heap =============================================================================== */

/* In a thin slab whose faces are attached, the cells that wait have distances of all kinds. */
static void crowded_keys_cost_no_guarantee(void) {
    trial *t = grid_trial(&(lattice){2, {3, 1500}, 0});
    unsigned char *object = all_cells(t->count);
    for (size_t y = 0; y < 1500; y++)
        object[3 * y] = y > 0;
    trial_set_object(t, object);
    trial_keep_border(t, THIN_X_LOW | THIN_X_HIGH | THIN_Y_HIGH);
    unsigned char *anchors = TAKE(unsigned char, t->count);
    anchors[3 * 700 + 1] = 1;
    t->options.anchors = anchors;
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        CHECK(trial_passes(t, THIN_MEDIAL, connectivity));
    pool_shrink(0);
}

/* == Meshes, complexes and refusals ============================================================ */

static void a_mesh_with_positions_gets_the_curve(void) {
    for (unsigned dimension = 2; dimension <= 3; dimension++) {
        trial *t = box_trial(MESH, &(lattice){dimension, {14, 5, 5}, 0});
        CHECK(trial_passes(t, THIN_CURVE, 0));
        const unsigned char *curve = COPY(unsigned char, t->data, t->size);
        CHECK(trial_passes(t, THIN_MEDIAL, 0) && !memcmp(curve, t->data, t->size));
        pool_shrink(0);
    }
}

static int refuses_medial(trial *t, const char *cause) {
    t->options.skeleton = THIN_MEDIAL;
    return trial_thin(t) == THIN_ERROR_ARGUMENT && strstr(t->fault.reason, cause) &&
           trial_is_untouched(t);
}

static void it_needs_geometry_and_takes_no_priority(void) {
    const lattice small = {2, {6, 5}, 0};
    trial *bare = box_trial(MESH, &small);
    bare->mesh.positions = NULL;
    CHECK(refuses_medial(bare, "geometry"));
    CHECK(refuses_medial(box_trial(COMPLEX, &small), "geometry"));
    for (int entry = GRID; entry <= MESH; entry++) {
        trial *t = box_trial(entry, &small);
        trial_set_priority(t, TAKE(float, t->count));
        CHECK(refuses_medial(t, "priority"));
    }
    pool_shrink(0);
}

static void a_grid_with_more_cells_than_an_order_holds_is_refused(void) {
    size_t needed = 0;
    const thin_grid_desc grid = {.width = 65536, .height = 65536};
    const thin_options options = {.skeleton = THIN_MEDIAL, .workspace_query = &needed};
    CHECK(thin_grid(&grid, &options) == THIN_ERROR_TOO_LARGE);
}

int main(void) {
    RUN(a_priority_takes_the_pixels_that_it_takes_in_a_complex);
    RUN(crowded_keys_cost_no_guarantee);
    RUN(a_mesh_with_positions_gets_the_curve);
    RUN(it_needs_geometry_and_takes_no_priority);
    RUN(a_grid_with_more_cells_than_an_order_holds_is_refused);
    return check_status();
}

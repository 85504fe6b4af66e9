/* Input that random trials hardly ever roll: very long rows, crowds, nothing at all, and sizes and
   arguments that every entry must refuse alike. */
#include "../support/bad_input.h"
#include "../support/crowded_meshes.h"

static void try_options(trial *t, dice *d, unsigned seed) {
    roll_options(t, d);
    roll_trace(t, d);
    trial_report(t, has_every_property(t, d), seed);
    pool_shrink(0);
}

/* A long row is read in several pieces, and a long column fills several tiles. */
static void very_long_grids_have_every_property(void) {
    static const lattice sizes[] = {{2, {2113, 3}, 0}, {2, {9, 600}, 0}, {3, {2, 2, 300}, 0}};
    for (unsigned seed = 0; seed < 24; seed++) {
        dice d = dice_from(seed);
        trial *t = grid_trial(&sizes[seed % 3]);
        roll_layout(t, &d);
        t->grid.labels = t->grid.format < THIN_BITS_MSB && one_in(&d, 2);
        t->options.connectivity = (int)roll(&d, 4);
        trial_set_object(t, random_object(t->judge->mesh, &d, 3));
        try_options(t, &d, seed);
    }
}

/* A walk round so many cells pauses on its way. */
static void crowded_meshes_have_every_property(void) {
    for (unsigned seed = 0; seed < 10 * CROWDS; seed++) {
        dice d = dice_from(seed);
        const unsigned crowd = seed % CROWDS;
        trial *t = mesh_trial(mesh_shuffled(crowded_mesh(crowd, 280), &d));
        t->options.connectivity =
            crowd == TRIANGLES_ROUND_AN_EDGE ? THIN_TOUCHING : (int)roll(&d, 4);
        trial_set_object(t, random_object(t->judge->mesh, &d, 1));
        try_options(t, &d, seed);
    }
}

static trial *small_trial(int entry) {
    trial *t = box_trial(entry, &(lattice){2, {3, 3}, 0});
    trial_trace_everything(t);
    return t;
}

static void every_entry_refuses_unknown_options_and_a_missing_job(void) {
    for (int entry = GRID; entry < ENTRIES; entry++) {
        trial *t = small_trial(entry);
        CHECK(failed_with(t, trial_begin(t, NULL), THIN_ERROR_ARGUMENT, THIN_NO_CELL));
        t->options.connectivity = THIN_BOTH + 1;
        CHECK(is_refused(t));
        CHECK(failed_with(t, trial_trace(t), THIN_ERROR_ARGUMENT, THIN_NO_CELL));
        CHECK(failed_with(t, thin_pixels(t->data, 3, 3, &t->options), THIN_ERROR_ARGUMENT,
                          THIN_NO_CELL));
    }
}

static void guo_hall_takes_no_attachment_and_no_priority(void) {
    trial *t = small_trial(GRID);
    t->options.skeleton = THIN_GUO_HALL;
    REFUSES(t, grid.attach, t->object);
    REFUSES(t, grid.keep_border, THIN_X_LOW);
    REFUSES(t, grid.priority, TAKE(float, t->count));
}

static void slices_within_rows_may_not_overlap(void) {
    trial *t = box_trial(GRID, &(lattice){3, {3, 2, 2}, 0});
    t->grid.row_stride = 6;
    t->grid.slice_stride = 3;
    REFUSES(t, grid.row_stride, 5);
    REFUSES(t, grid.slice_stride, 2);
    CHECK(trial_passes(t, THIN_CURVE, THIN_TOUCHING));
}

static void an_empty_input_needs_no_object_and_takes_a_priority(void) {
    for (int entry = GRID; entry < ENTRIES; entry++) {
        trial *t = small_trial(entry);
        trial_set_object(t, TAKE(unsigned char, t->count));
        trial_set_priority(t, TAKE(float, t->count));
        t->trace.object = NULL;
        CHECK(trial_trace(t) == THIN_OK && t->graph.node_count == 0);
        t->grid.width = t->mesh.cell_count = t->cells.cell_count = 0;
        CHECK(trial_thin(t) == THIN_OK && trial_is_untouched(t));
    }
}

static int query_is_too_large(trial *t) {
    size_t need = 0;
    t->options.workspace_query = &need;
    return failed_with(t, trial_thin(t), THIN_ERROR_TOO_LARGE, THIN_NO_CELL) && need == 0;
}

/* The caller's memory could hold each of these, but the library could not number it. */
static void what_cannot_be_numbered_is_too_large(void) {
    trial *t = small_trial(GRID);
    t->grid = (thin_grid_desc){.width = 1, .height = SIZE_MAX / 4};
    CHECK(query_is_too_large(t));
    t->grid = (thin_grid_desc){.width = 65536, .height = 65536, .priority = TAKE(float, 1)};
    CHECK(query_is_too_large(t));

    t = small_trial(MESH);
    t->mesh.vertex_count = UINT32_MAX;
    CHECK(query_is_too_large(t));
    t->mesh = (thin_mesh_desc){.cell = THIN_POLYGON, .cell_count = 1, .vertex_count = 3};
    t->mesh.offsets = (const uint32_t[]){0, UINT32_MAX};
    CHECK(query_is_too_large(t));
}

static void four_simplices_may_be_given_with_shapes(void) {
    trial *t = mesh_trial(mesh_of_simplices(&(lattice){4, {2, 1, 1, 1}, 0}));
    t->mesh.shapes = t->judge->mesh->shapes;
    t->mesh.offsets = t->judge->mesh->offsets;
    CHECK(trial_passes(t, THIN_KERNEL, THIN_FACETS));
    CHECK(count_cells(t->data, t->count) == 1);
}

static void of_two_faults_the_first_is_reported(void) {
    mesh *m = mesh_of_simplices(&(lattice){2, {1, 1}, 0});
    mesh_add_cell(m, THIN_TRIANGLE, COPY(uint32_t, m->indices, 3), 3);
    for (size_t cell = 0; cell < 3; cell += 2) {
        trial *t = mesh_trial(m);
        float *priority = TAKE(float, t->count);
        priority[cell] = NAN;
        trial_set_priority(t, priority);
        CHECK(failed_with(t, trial_thin(t), THIN_ERROR_BAD_CELL, cell));
        CHECK(strstr(t->fault.reason, "priority"));
    }
}

static size_t shares_nothing(void *context, size_t cell, thin_neighbor *list) {
    const size_t count = trial_neighbors(context, cell, list);
    list[0].shared = 0;
    return count;
}

/* A cell lists the two before it, and neither lists it in return. */
static size_t looks_only_back(void *context, size_t cell, thin_neighbor *list) {
    (void)context;
    const size_t count = cell < 2 ? cell : 2;
    for (size_t i = 0; i < count; i++)
        list[i] = (thin_neighbor){cell - 1 - i, UINT32_C(1) << i};
    return count;
}

static void more_lies_get_a_status(void) {
    trial *t = small_trial(COMPLEX);
    t->cells.neighbors = shares_nothing;
    CHECK(failed_with(t, trial_thin(t), THIN_ERROR_BAD_CELL, 0));
    CHECK(failed_with(t, trial_trace(t), THIN_ERROR_BAD_CELL, 0));
    t->cells.neighbors = looks_only_back;
    t->cells.max_neighbors = 2;
    t->options.connectivity = THIN_TOUCHING;
    const thin_status status = trial_trace(t);
    CHECK(t->fault.cell < t->count && failed_with(t, status, THIN_ERROR_BAD_CELL, t->fault.cell));
}

static void a_mesh_without_positions_may_be_traced_with_its_object(void) {
    trial *t = small_trial(MESH);
    dice d = dice_from(0);
    t->mesh.positions = NULL;
    t->trace = (thin_trace_desc){.object = t->input, .graph = &t->graph};
    CHECK(trial_thin(t) == THIN_OK && traces_soundly(t, &d));
}

static void thin_is_acyclic_knows_a_vertex_from_nothing(void) {
    for (int cell = THIN_TRIANGLE; cell < THIN_POLYGON; cell++)
        CHECK(thin_is_acyclic((thin_cell)cell, 1) == 1 && !thin_is_acyclic((thin_cell)cell, 0));
    CHECK(thin_is_acyclic(THIN_POLYGON, 1) == -1);
}

int main(void) {
    RUN(very_long_grids_have_every_property);
    RUN(crowded_meshes_have_every_property);
    RUN(every_entry_refuses_unknown_options_and_a_missing_job);
    RUN(guo_hall_takes_no_attachment_and_no_priority);
    RUN(slices_within_rows_may_not_overlap);
    RUN(an_empty_input_needs_no_object_and_takes_a_priority);
    RUN(what_cannot_be_numbered_is_too_large);
    RUN(four_simplices_may_be_given_with_shapes);
    RUN(of_two_faults_the_first_is_reported);
    RUN(more_lies_get_a_status);
    RUN(a_mesh_without_positions_may_be_traced_with_its_object);
    RUN(thin_is_acyclic_knows_a_vertex_from_nothing);
    return check_status();
}

/* thin_complex: cells behind a callback, a shape of the user's own, and callbacks that lie. */
#include "../support/bad_input.h"
#include "hexagon_table.h"

static void passes_with_every_option(trial *t, dice *d, unsigned long seed) {
    trial_set_object(t, random_object(t->judge->mesh, d, 3));
    for (int i = 0; i < 12 && !check_failures; i++)
        trial_report(t, trial_passes(t, i % 4, THIN_TOUCHING + i / 4), seed);
    pool_shrink(0);
}

static void every_shape_keeps_its_betti_numbers(void) {
    for (unsigned seed = 0; seed < 4 * THIN_POLYGON; seed++) {
        dice d = dice_from(seed);
        const mesh *m = mesh_shuffled(random_mesh(seed / 4, &d, 3, seed % 2 != 0), &d);
        passes_with_every_option(complex_trial(m), &d, seed);
    }
}

/* Bricks two squares long, every other row shifted by one, are a honeycomb. */
static trial *honeycomb_trial(uint32_t columns, uint32_t rows) {
    const lattice l = {2, {2 * columns + 1, rows}, 0};
    mesh *m = mesh_of_points(&l);
    for (uint32_t i = 0; i < columns * rows; i++) {
        const uint32_t low = lattice_vertex(&l, 2 * i + i / columns + i / columns % 2, 0);
        const uint32_t high = low + l.size[0] + 1;
        mesh_add_cell(m, THIN_POLYGON,
                      (uint32_t[]){low, low + 1, low + 2, high + 2, high + 1, high}, 6);
    }
    trial *t = complex_trial(m);
    t->cells.cell = THIN_TRIANGLE;
    t->cells.table = &hexagon_table;
    return t;
}

static void a_users_own_table_works(void) {
    for (unsigned seed = 0; seed < 20; seed++) {
        dice d = dice_from(seed);
        passes_with_every_option(honeycomb_trial(2 + seed, 14), &d, seed);
    }
    trial *t = honeycomb_trial(9, 9);
    CHECK(t->cells.max_neighbors == 6);
    CHECK(trial_passes(t, THIN_KERNEL, 0) && count_cells(t->data, t->count) == 1);
}

static void a_users_own_table_takes_every_option(void) {
    for (unsigned seed = 0; seed < 100 && !check_failures; seed++) {
        dice d = dice_from(seed);
        trial *t = honeycomb_trial(8, 8);
        t->options.connectivity = (int)(seed % 4);
        trial_set_object(t, random_object(t->judge->mesh, &d, 1));
        roll_options(t, &d);
        roll_trace(t, &d);
        trial_report(t, has_every_property(t, &d), seed);
        pool_shrink(0);
    }
}

/* In a strip or a slab, any cell may be mirrored across the thickness, and the callback says the
   same. Mirroring a box along its last axis swaps its first and its last facet. */
static uint32_t *mirrored_attachment(const trial *t, uint32_t cells) {
    const unsigned last = 2 * t->judge->dimension - 1;
    uint32_t *attach = COPY(uint32_t, t->attach, t->count);
    for (size_t c = 0; c < t->count; c++)
        if (cells >> c & 1 && (attach[c] ^ attach[c] >> last) & 1)
            attach[c] ^= 1 | UINT32_C(1) << last;
    return attach;
}

/* The result must have the right topology on every mesh that the callback may stand for, and each
   cell that is left must be needed on one of them. Returns whether any is not needed on all. */
static size_t holds_for_every_mirroring(const trial *t) {
    judge *j = t->judge;
    const int connectivity = trial_connectivity(t);
    uint32_t needed_once = 0, spare_once = 0;
    for (uint32_t mirrored = 0; mirrored >> t->count == 0; mirrored++) {
        judge_load(j, t->object, mirrored_attachment(t, mirrored));
        const topology before = judge_topology(j, connectivity);
        judge_keep_only(j, t->data);
        CHECK(same_topology(before, judge_topology(j, connectivity)));
        for (size_t c = 0; c < t->count; c++) {
            const int spare =
                judge_is_simple(j, c, connectivity) &&
                (t->options.skeleton == THIN_KERNEL || !judge_is_line_end(j, c, connectivity));
            *(spare ? &spare_once : &needed_once) |= UINT32_C(1) << c;
        }
    }
    CHECK(needed_once + 1 == UINT32_C(1) << t->count);
    return spare_once != 0;
}

static void a_simple_cell_stays_only_if_the_callback_fits_a_mesh_that_needs_it(void) {
    size_t doubtful = 0;
    for (unsigned seed = 0; seed < 600 && !check_failures; seed++) {
        dice d = dice_from(seed);
        trial *t =
            box_trial(COMPLEX, seed % 2 ? &(lattice){2, {6, 1}, 0} : &(lattice){3, {3, 2, 1}, 0});
        uint32_t *attach = TAKE(uint32_t, t->count);
        for (size_t c = 0; c < t->count; c++)
            attach[c] = one_in(&d, 2) ? roll(&d, 64) : 0;
        trial_attach(t, attach);
        t->options.skeleton = one_in(&d, 2) ? THIN_KERNEL : THIN_CURVE;
        t->options.connectivity = THIN_TOUCHING + (int)(seed % 3);
        CHECK(trial_thin(t) == THIN_OK);
        doubtful += holds_for_every_mirroring(t);
        trial_report(t, !check_failures, seed);
        pool_shrink(0);
    }
    CHECK(doubtful > 0);
}

/* Where a complex is more than a cell thick, its mesh can remove nothing more. */
static void attachment_leaves_no_cell_that_the_mesh_would_remove(void) {
    for (unsigned seed = 0; seed < 12 * THIN_SIMPLEX4 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const lattice l = {family_dimension(seed / 12), {4, 3, 2}, 0};
        const mesh *m = mesh_shuffled(mesh_of_family(seed / 12, &l, &d), &d);
        trial *t = complex_trial(m), *as_mesh = mesh_trial(m);
        trial_set_object(t, random_object(m, &d, 1));
        trial_set_object(as_mesh, t->object);
        trial_attach(t, roll_attachment(t, &d));
        trial_attach(as_mesh, t->attach);
        t->options.skeleton = as_mesh->options.skeleton = seed % 2 ? THIN_KERNEL : THIN_CURVE;
        t->options.connectivity = as_mesh->options.connectivity = THIN_TOUCHING + (int)(seed % 3);
        CHECK(trial_thin(t) == THIN_OK);
        memcpy(as_mesh->data, t->data, t->size);
        trial_report(t, trial_verdict(as_mesh, FINISHED), seed);
        pool_shrink(0);
    }
}

static void the_callers_structure_is_not_copied(void) {
    size_t need = 0;
    trial *t = box_trial(COMPLEX, &(lattice){3, {3, 3, 3}, 0});
    t->options.workspace_query = &need;
    t->cells.cell_count = 1000000;
    for (t->options.skeleton = THIN_CURVE; t->options.skeleton <= THIN_PEEL; t->options.skeleton++)
        CHECK(trial_thin(t) == THIN_OK && need < 12 * t->cells.cell_count);
}

static void senseless_descriptions_are_refused(void) {
    trial *t = box_trial(COMPLEX, &(lattice){2, {3, 3}, 0});
    REFUSES(t, cells.keep, NULL);
    REFUSES(t, cells.neighbors, NULL);
    REFUSES(t, cells.cell, (thin_cell)99);
    REFUSES(t, options.skeleton, THIN_GUO_HALL);
    trial_set_priority(t, TAKE(float, t->count));
    REFUSES(t, options.skeleton, THIN_PEEL);
    CHECK(thin_complex(NULL, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_complex_begin(&t->cells, NULL, NULL) == THIN_ERROR_ARGUMENT);
    t->cells.cell = THIN_POLYGON;
    CHECK(trial_thin(t) != THIN_OK && trial_is_untouched(t));
    CHECK(thin_complex(&(thin_complex_desc){.neighbors = trial_neighbors}, NULL) == THIN_OK);
}

static void a_table_filled_by_hand_is_refused(void) {
    trial *t = honeycomb_trial(3, 3);
    thin_table tables[8];
    for (size_t i = 0; i < 8; i++)
        tables[i] = hexagon_table;
    tables[0].closures = NULL;
    tables[1].nodes = NULL;
    tables[2].element_count = 33;
    tables[3].element_count = 0;
    tables[4].facet_count = 13;
    tables[5].facet_count = 0;
    tables[6].vertex_count = 0;
    tables[7].vertex_count = 13;
    for (size_t i = 0; i < 8; i++)
        REFUSES(t, cells.table, &tables[i]);
}

static void a_facet_of_three_cells_is_a_bad_cell(void) {
    trial *t = complex_trial(mesh_forked(mesh_of_boxes(&(lattice){2, {2, 1}, 0}, THIN_QUAD)));
    CHECK(trial_thin(t) == THIN_ERROR_BAD_CELL && t->fault.cell < 3 && trial_is_untouched(t));
    CHECK(trial_passes(t, THIN_KERNEL, THIN_TOUCHING));
}

static void plain_lies_get_a_status_and_a_cell(void) {
    for (unsigned i = 0; i < 4 * (ITSELF + 1); i++) {
        trial *t = box_trial(COMPLEX, &(lattice){2 + i % 2, {5, 4, 3}, 0});
        t->options.skeleton = (int)(i % 4);
        trial_lie(t, i / 4, 1);
        CHECK(trial_thin(t) == THIN_ERROR_BAD_CELL && t->fault.cell < t->count);
        trial_trace_everything(t);
        CHECK(trial_trace(t) == THIN_ERROR_BAD_CELL && t->fault.cell < t->count);
        CHECK(trial_is_untouched(t) && !t->graph.node_count);
        pool_shrink(0);
    }
}

static void no_lie_causes_a_crash_or_a_hang(void) {
    for (unsigned seed = 0; seed < 1500 && !check_failures; seed++) {
        dice d = dice_from(seed);
        trial *t = roll_trial(COMPLEX, &d, 2);
        trial_report(t, survives_a_liar(t, &d), seed);
        pool_shrink(0);
    }
}

int main(void) {
    RUN(every_shape_keeps_its_betti_numbers);
    RUN(a_users_own_table_works);
    RUN(a_users_own_table_takes_every_option);
    RUN(a_simple_cell_stays_only_if_the_callback_fits_a_mesh_that_needs_it);
    RUN(attachment_leaves_no_cell_that_the_mesh_would_remove);
    RUN(the_callers_structure_is_not_copied);
    RUN(senseless_descriptions_are_refused);
    RUN(a_table_filled_by_hand_is_refused);
    RUN(a_facet_of_three_cells_is_a_bad_cell);
    RUN(plain_lies_get_a_status_and_a_cell);
    RUN(no_lie_causes_a_crash_or_a_hang);
    return check_status();
}

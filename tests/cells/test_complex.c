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

/* In a strip, a callback cannot tell which end of a shared edge a neighbour attaches. */
static void a_cell_in_doubt_about_attachment_stays(void) {
    for (unsigned seed = 0; seed < 60; seed++) {
        dice d = dice_from(seed);
        trial *t =
            complex_trial(mesh_shuffled(mesh_of_boxes(&(lattice){2, {6, 1}, 0}, THIN_QUAD), &d));
        uint32_t *attach = TAKE(uint32_t, t->count);
        for (size_t c = 0; c < t->count; c++)
            attach[c] = one_in(&d, 2) ? roll(&d, 16) : 0;
        trial_attach(t, attach);
        t->options = (thin_options){.skeleton = THIN_KERNEL, .connectivity = 1 + (int)(seed % 3)};
        trial_report(t, CHECK(trial_thin(t) == THIN_OK) && trial_verdict(t, SAME_TOPOLOGY), seed);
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
    thin_table tables[6];
    for (size_t i = 0; i < 6; i++)
        tables[i] = hexagon_table;
    tables[0].closures = NULL;
    tables[1].nodes = NULL;
    tables[2].element_count = 33;
    tables[3].element_count = 0;
    tables[4].facet_count = 13;
    tables[5].facet_count = 0;
    for (size_t i = 0; i < 6; i++)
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
    RUN(a_cell_in_doubt_about_attachment_stays);
    RUN(the_callers_structure_is_not_copied);
    RUN(senseless_descriptions_are_refused);
    RUN(a_table_filled_by_hand_is_refused);
    RUN(a_facet_of_three_cells_is_a_bad_cell);
    RUN(plain_lies_get_a_status_and_a_cell);
    RUN(no_lie_causes_a_crash_or_a_hang);
    return check_status();
}

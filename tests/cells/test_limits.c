/* Inputs that are very large, very crowded, or too large. */
#include "../support/bad_input.h"
#include "../support/crowded_meshes.h"

/* A step has bounded work, so a limit on the steps is a limit on the time. */
static void thin_a_million_cells(unsigned crowd, int connectivity) {
    enum { BUDGET = 1000, UNITS_PER_CELL = 60 };
    const mesh *m = crowded_mesh(crowd, 1000000);
    const thin_mesh_desc desc = describe_mesh(m, all_cells(m->cell_count));
    const thin_options options = {.skeleton = THIN_KERNEL, .connectivity = connectivity};
    thin_job *job = NULL;
    CHECK(thin_mesh_begin(&desc, &options, &job) == THIN_OK);
    for (size_t steps = 0; thin_step(job, BUDGET) == THIN_PENDING; steps++)
        if (!CHECK(steps < m->cell_count / BUDGET * UNITS_PER_CELL))
            break;
    CHECK(thin_end(job) == THIN_OK && count_cells(desc.keep, m->cell_count) == 1);
    pool_shrink(0);
}

static void a_million_cells_round_one_vertex(void) {
    thin_a_million_cells(TRIANGLES_ROUND_A_VERTEX, THIN_BOTH);
    thin_a_million_cells(TETRAHEDRA_ROUND_A_VERTEX, THIN_TOUCHING);
}

static void a_million_cells_round_one_edge(void) {
    thin_a_million_cells(TETRAHEDRA_ROUND_AN_EDGE, THIN_FACETS);
    thin_a_million_cells(TRIANGLES_ROUND_AN_EDGE, THIN_TOUCHING);
}

/* More cells than a byte can count. Behind a callback a crowd takes cubic time, so most are
 * smaller. */
static void crowds_keep_their_topology(void) {
    for (unsigned i = 0; i < 24 * CROWDS; i++) {
        dice d = dice_from(i);
        const int listed = i % 8 == 7;
        const uint32_t count = listed && i > 7 ? 60 : 256 + i % 3 * 22;
        const mesh *m = mesh_shuffled(crowded_mesh(i / 24, count), &d);
        trial *t = listed ? complex_trial(m) : mesh_trial(m);
        t->options.connectivity =
            i / 24 == TRIANGLES_ROUND_AN_EDGE ? THIN_TOUCHING : (int)roll(&d, 4);
        trial_set_object(t, random_object(m, &d, 1));
        roll_options(t, &d);
        roll_trace(t, &d);
        trial_report(t, has_every_property(t, &d), i);
        pool_shrink(0);
    }
}

/* The cone over all triangles of `rim` vertices: every vertex lies in a large share of the cells.
 */
static trial *dense_trial(uint32_t rim) {
    mesh *m = mesh_new();
    for (uint32_t v = 0; v <= rim; v++)
        mesh_add_vertex(m, (float)v, 0, 0);
    for (uint32_t a = 1; a <= rim; a++)
        for (uint32_t b = a + 1; b <= rim; b++)
            for (uint32_t c = b + 1; c <= rim; c++)
                mesh_add_cell(m, THIN_TETRAHEDRON, (const uint32_t[]){0, a, b, c}, 4);
    trial *t = mesh_trial(m);
    t->options.connectivity = THIN_TOUCHING;
    return t;
}

static void a_mesh_of_nothing_but_hubs_is_thinned_or_refused(void) {
    CHECK(trial_passes(dense_trial(12), THIN_KERNEL, THIN_TOUCHING));
    trial *t = dense_trial(40);
    const thin_status status = trial_thin(t);
    CHECK(failed_with(t, status, THIN_ERROR_TOO_LARGE, t->fault.cell));
    pool_shrink(0);
}

static void a_tetrahedron_takes_at_most_100_bytes(void) {
    size_t need = 0;
    const float position = 0;
    thin_mesh_desc desc = {.cell = THIN_TETRAHEDRON, .cell_count = 2100000, .vertex_count = 420000};
    for (int i = 0; i < 2 * 4 * 3; i++) {
        const thin_options options = {
            .skeleton = i / 2 % 4, .connectivity = 1 + i / 8, .workspace_query = &need};
        desc.positions = i % 2 ? &position : NULL;
        /* The curve with positions needs a little more under the other connectivities. */
        const int larger = i % 8 == 1 && options.connectivity != THIN_FACETS;
        CHECK(thin_mesh(&desc, &options) == THIN_OK &&
              need <= (larger ? 102 : 100) * desc.cell_count);
    }
}

static int is_too_large(trial *t) {
    size_t need = 0;
    trial_trace_everything(t);
    t->options.workspace_query = &need;
    return failed_with(t, trial_thin(t), THIN_ERROR_TOO_LARGE, THIN_NO_CELL) &&
           failed_with(t, trial_trace(t), THIN_ERROR_TOO_LARGE, THIN_NO_CELL);
}

static void sizes_that_overflow_are_too_large(void) {
    for (unsigned i = 0; i < 2 * ENTRIES; i++) {
        trial *t = box_trial((int)(i / 2), &(lattice){2, {3, 3}, 0});
        t->grid.height = t->mesh.cell_count = t->cells.cell_count = SIZE_MAX >> i % 2;
        trial_report(t, CHECK(is_too_large(t)), i);
    }
    trial *t = box_trial(COMPLEX, &(lattice){2, {3, 3}, 0});
    t->cells.max_neighbors = SIZE_MAX / 4;
    CHECK(is_too_large(t));
}

static void ten_million_cells_are_within_the_limits(void) {
    for (unsigned i = 0; i < 2 * ENTRIES; i++) {
        size_t need = 0;
        trial *t = box_trial((int)(i / 2), &(lattice){2 + i % 2, {10, 1, 1}, 0});
        t->mesh.cell_count = t->mesh.vertex_count = t->cells.cell_count = 10000000;
        t->grid.height = 1000000;
        t->options.workspace_query = &need;
        trial_report(t, CHECK(trial_thin(t) == THIN_OK && need >= 10000000 / 8), i);
    }
}

int main(void) {
    RUN(a_million_cells_round_one_vertex);
    RUN(a_million_cells_round_one_edge);
    RUN(crowds_keep_their_topology);
    RUN(a_mesh_of_nothing_but_hubs_is_thinned_or_refused);
    RUN(a_tetrahedron_takes_at_most_100_bytes);
    RUN(sizes_that_overflow_are_too_large);
    RUN(ten_million_cells_are_within_the_limits);
    return check_status();
}

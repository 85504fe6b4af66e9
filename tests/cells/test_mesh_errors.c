/* What thin_mesh refuses, and which cell it blames. */
#include "../support/bad_input.h"

static mesh *small_mesh(unsigned family) {
    dice d = dice_from(family);
    pool_shrink(0);
    return mesh_of_family(family, &(lattice){family_dimension(family), {3, 2, 2, 1}, 0}, &d);
}

static int blames(trial *t, size_t cell) {
    return failed_with(t, trial_thin(t), THIN_ERROR_BAD_CELL, cell) &&
           failed_with(t, trial_thin_in_steps(t, 1), THIN_ERROR_BAD_CELL, cell);
}

/* Puts a wrong value at each place in the indices in turn. */
static void spoil_each_index(int repeat) {
    for (unsigned family = 0; family < FAMILIES; family++) {
        const mesh *m = small_mesh(family);
        trial *t = mesh_trial(m);
        uint32_t *indices = COPY(uint32_t, m->indices, m->offsets[t->count]);
        t->mesh.indices = indices;
        for (size_t cell = 0; cell < t->count; cell += 1 + t->count / 5)
            for (size_t i = 0; i < mesh_corner_count(m, cell); i++) {
                uint32_t *corners = indices + m->offsets[cell];
                const uint32_t old = corners[i];
                corners[i] = i % 2 ? UINT32_MAX : (uint32_t)m->vertex_count;
                if (repeat)
                    corners[i] = corners[(i + 2) % mesh_corner_count(m, cell)];
                t->options.connectivity = (int)(i % 4);
                trial_report(t, CHECK(blames(t, cell)), family);
                corners[i] = old;
            }
        CHECK(trial_thin(t) == THIN_OK && !t->fault.reason[0] && t->fault.cell == THIN_NO_CELL);
    }
}

static void an_index_out_of_range_is_a_bad_cell(void) {
    spoil_each_index(0);
}

static void a_repeated_vertex_is_a_bad_cell(void) {
    spoil_each_index(1);
}

static void a_duplicate_is_a_bad_cell(void) {
    for (unsigned i = 0; i < 6 * FAMILIES; i++) {
        mesh *m = small_mesh(i / 6);
        const size_t original = i % 2 ? m->cell_count / 2 : 0;
        uint32_t corners[MOST_CORNERS];
        const size_t count = mesh_corners(m, original, corners);
        turn_cell(m->shapes[original], corners, count, i % 3);
        mesh_add_cell(m, m->shapes[original], corners, count);
        trial *t = mesh_trial(m);
        t->options.connectivity = THIN_TOUCHING + (int)(i % 3);
        const thin_status status = trial_thin(t);
        const size_t blamed = t->fault.cell == original ? original : t->count - 1;
        trial_report(t, CHECK(failed_with(t, status, THIN_ERROR_BAD_CELL, blamed)), i);
    }
}

/* The first object cell at a vertex, or THIN_NO_CELL. */
static size_t first_cell_at(const trial *t, uint32_t vertex) {
    const mesh *m = t->judge->mesh;
    for (size_t cell = 0; cell < t->count; cell++)
        for (size_t i = m->offsets[cell]; t->object[cell] && i < m->offsets[cell + 1]; i++)
            if (m->indices[i] == vertex)
                return cell;
    return THIN_NO_CELL;
}

static void a_position_that_is_not_finite_is_a_bad_cell_if_the_object_has_it(void) {
    static const float wrong[] = {NAN, -NAN, INFINITY, -INFINITY};
    size_t blamed = 0, ignored = 0;
    for (unsigned i = 0; i < 12 * FAMILIES; i++) {
        dice d = dice_from(i);
        mesh *m = small_mesh(i / 12);
        const uint32_t vertex = roll(&d, m->vertex_count);
        trial *t = mesh_trial(m);
        float *positions = COPY(float, m->positions, 3 * m->vertex_count);
        positions[3 * vertex + i % 3] = wrong[i % 4];
        t->mesh.positions = positions;
        trial_set_object(t, random_object(m, &d, 1));
        t->options.skeleton = (int)roll(&d, 4);
        trial_trace_everything(t);
        const size_t cell = first_cell_at(t, vertex);
        if (cell == THIN_NO_CELL)
            ignored += (size_t)CHECK(trial_thin(t) == THIN_OK && trial_trace(t) == THIN_OK);
        else
            blamed += (size_t)CHECK(blames(t, cell) &&
                                    failed_with(t, trial_trace(t), THIN_ERROR_BAD_CELL, cell));
        thin_graph_free(&t->graph);
    }
    CHECK(blamed > 20 && ignored > 5);
}

/* Only the indices of a cell that is not object are checked. */
static void cells_outside_the_object_may_be_duplicates(void) {
    mesh *m = small_mesh(THIN_TRIANGLE);
    mesh_add_cell(m, THIN_TRIANGLE, COPY(uint32_t, m->indices, 3), 3);
    trial *t = mesh_trial(m);
    unsigned char *object = all_cells(t->count);
    float *priority = TAKE(float, t->count);
    object[0] = 0;
    priority[0] = NAN;
    trial_set_object(t, object);
    trial_set_priority(t, priority);
    CHECK(trial_passes(t, THIN_KERNEL, THIN_FACETS));
    m->indices[0] = (uint32_t)m->vertex_count;
    t->mesh.indices = m->indices;
    trial_reset(t);
    CHECK(blames(t, 0));
}

static int has_a_facet_of_three_cells(const judge *j, size_t cell) {
    foreach (facet, j->faces, cell)
        if (j->stars.starts[*facet + 1] - j->stars.starts[*facet] > 2)
            return 1;
    return 0;
}

static void a_facet_of_three_cells_is_bad_unless_under_touching(void) {
    for (unsigned i = 0; i < 4 * FAMILIES; i++) {
        dice d = dice_from(i);
        const lattice l = {family_dimension(i / 4), {2, 9, 1, 1}, 0};
        trial *t = mesh_trial(mesh_shuffled(mesh_forked(mesh_of_family(i / 4, &l, &d)), &d));
        t->options.connectivity = (int)(i % 4);
        const thin_status status = trial_thin(t);
        if (t->options.connectivity == THIN_TOUCHING)
            CHECK(status == THIN_OK);
        else
            trial_report(t,
                         CHECK(failed_with(t, status, THIN_ERROR_BAD_CELL, t->fault.cell)) &&
                             CHECK(t->fault.cell < t->count) &&
                             CHECK(has_a_facet_of_three_cells(t->judge, t->fault.cell)),
                         i);
        pool_shrink(0);
    }
}

static void a_wrong_shape_in_a_mixed_mesh_is_a_bad_cell(void) {
    const uint32_t indices[] = {0, 1, 2, 1, 2, 3, 4}, offsets[] = {0, 3, 7};
    const unsigned char wrong[] = {THIN_TETRAHEDRON, THIN_TRIANGLE, THIN_POLYGON + 1, 255};
    unsigned char keep[] = {1, 1}, shapes[] = {THIN_TRIANGLE, THIN_QUAD};
    thin_fault fault;
    const thin_options options = {.fault = &fault};
    thin_mesh_desc desc = {.cell_count = 2, .vertex_count = 5, .indices = indices, .keep = keep};
    desc.shapes = shapes;
    desc.offsets = offsets;
    for (size_t i = 0; i < sizeof wrong; i++) {
        shapes[1] = wrong[i];
        CHECK(thin_mesh(&desc, &options) == THIN_ERROR_BAD_CELL && fault.cell == 1);
    }
    shapes[1] = THIN_QUAD;
    CHECK(keep[0] && keep[1] && thin_mesh(&desc, &options) == THIN_OK);
}

static void wrong_offsets_are_a_bad_cell(void) {
    const mesh *m = small_mesh(THIN_POLYGON);
    trial *t = mesh_trial(m);
    uint32_t *offsets = COPY(uint32_t, m->offsets, t->count + 1);
    t->mesh.offsets = offsets;
    const uint32_t wrong[] = {0, offsets[1], offsets[1] + 2, offsets[t->count] + 1, UINT32_MAX};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        offsets[2] = wrong[i];
        CHECK(blames(t, 1));
    }
}

static void a_polygon_has_at_most_32_vertices(void) {
    uint32_t indices[33], offsets[] = {0, 32};
    unsigned char keep = 1;
    thin_mesh_desc desc = {
        .cell = THIN_POLYGON, .cell_count = 1, .vertex_count = 33, .keep = &keep};
    for (uint32_t i = 0; i < 33; i++)
        indices[i] = i;
    desc.indices = indices;
    desc.offsets = offsets;
    CHECK(thin_mesh(&desc, NULL) == THIN_OK && keep);
    offsets[1] = 33;
    CHECK(thin_mesh(&desc, NULL) == THIN_ERROR_BAD_CELL);
}

static void senseless_arguments_are_refused(void) {
    trial *t = mesh_trial(small_mesh(THIN_TRIANGLE));
    REFUSES(t, mesh.indices, NULL);
    REFUSES(t, mesh.keep, NULL);
    REFUSES(t, mesh.cell, (thin_cell)(THIN_POLYGON + 1));
    REFUSES(t, mesh.cell, THIN_POLYGON);
    REFUSES(t, mesh.shapes, t->judge->mesh->shapes);
    REFUSES(t, options.skeleton, THIN_GUO_HALL);
    REFUSES(t, options.skeleton, -1);
    REFUSES(t, options.connectivity, THIN_BOTH + 1);
    CHECK(thin_mesh(NULL, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_mesh_begin(&t->mesh, NULL, NULL) == THIN_ERROR_ARGUMENT);
}

static void an_empty_mesh_or_object_is_fine(void) {
    trial *t = mesh_trial(small_mesh(MIXED_3D));
    trial_set_object(t, TAKE(unsigned char, t->count));
    for (int skeleton = THIN_CURVE; skeleton <= THIN_PEEL; skeleton++) {
        const thin_options options = {.skeleton = skeleton};
        CHECK(trial_passes(t, skeleton, 0));
        CHECK(thin_mesh(&(thin_mesh_desc){.cell = THIN_TETRAHEDRON}, &options) == THIN_OK);
    }
}

int main(void) {
    RUN(an_index_out_of_range_is_a_bad_cell);
    RUN(a_repeated_vertex_is_a_bad_cell);
    RUN(a_duplicate_is_a_bad_cell);
    RUN(a_position_that_is_not_finite_is_a_bad_cell_if_the_object_has_it);
    RUN(cells_outside_the_object_may_be_duplicates);
    RUN(a_facet_of_three_cells_is_bad_unless_under_touching);
    RUN(a_wrong_shape_in_a_mixed_mesh_is_a_bad_cell);
    RUN(wrong_offsets_are_a_bad_cell);
    RUN(a_polygon_has_at_most_32_vertices);
    RUN(senseless_arguments_are_refused);
    RUN(an_empty_mesh_or_object_is_fine);
    return check_status();
}

/* Fans that share only a vertex or an edge. The interior is judged without duality here. */
#include "../support/crowded_meshes.h"
#include "../support/random_trials.h"

static trial *trial_of(int entry, const mesh *m) {
    return entry == MESH ? mesh_trial(m) : complex_trial(m);
}

/* Two boxes of cells, welded at the corners of one element of their middle box. */
static mesh *welded_boxes(unsigned family, unsigned corners) {
    const unsigned dimension = family_dimension(family), side = dimension == 4 ? 2 : 3;
    const lattice l = {dimension, {side, side, side, side}, 0};
    mesh *m = mesh_doubled(family_is_simplex(family) ? mesh_of_simplices(&l)
                                                     : mesh_of_boxes(&l, (thin_cell)family));
    for (unsigned corner = 0; corner < corners; corner++) {
        const uint32_t box = lattice_count(&l, 0) / (side - 1) - (side == 2);
        const uint32_t vertex = lattice_vertex(&l, box, corner);
        mesh_weld(m, vertex, vertex + (uint32_t)m->vertex_count / 2);
    }
    return m;
}

static void two_sheets_or_solids_at_a_pinch_shrink_to_two_cells(void) {
    static const unsigned cases[][2] = {
        {THIN_TRIANGLE, 1},   {THIN_QUAD, 1},       {THIN_TETRAHEDRON, 1}, {THIN_TETRAHEDRON, 2},
        {THIN_HEXAHEDRON, 1}, {THIN_HEXAHEDRON, 2}, {THIN_SIMPLEX4, 1},    {THIN_SIMPLEX4, 2}};
    for (unsigned i = 0; i < 8 * 4; i++) {
        dice d = dice_from(i);
        const mesh *m = welded_boxes(cases[i / 4][0], cases[i / 4][1]);
        trial *t = trial_of(MESH + (int)(i % 2), i % 4 < 2 ? m : mesh_shuffled(m, &d));
        trial_report(t,
                     trial_passes(t, THIN_KERNEL, THIN_FACETS) &&
                         CHECK(count_cells(t->data, t->count) == 2) &&
                         trial_passes(t, THIN_KERNEL, THIN_TOUCHING) &&
                         CHECK(count_cells(t->data, t->count) == 1) &&
                         trial_passes(t, THIN_KERNEL, THIN_BOTH),
                     i);
        pool_shrink(0);
    }
}

/* The judge holds the trial's result. */
static int keeps_the_interior(const trial *t, const size_t before[DIMENSIONS]) {
    size_t after[DIMENSIONS] = {0};
    judge_interior_directly(t->judge, after);
    return CHECK(memcmp(before, after, sizeof after) == 0);
}

static void every_skeleton_keeps_a_pinched_interior(void) {
    size_t pinched = 0, tried = 0;
    for (unsigned seed = 0; seed < 12 * FAMILIES && !check_failures; seed++, tried++) {
        dice d = dice_from(seed);
        const unsigned family = seed / 12, scale = family == THIN_SIMPLEX4 ? 1 : 2;
        mesh *m = mesh_doubled(random_mesh(family, &d, scale, seed % 3 == 0));
        trial *t = trial_of(seed % 2 && family < THIN_POLYGON ? COMPLEX : MESH,
                            mesh_shuffled(mesh_pinched(m, &d), &d));
        size_t before[DIMENSIONS] = {0};
        if (seed % 4 < 2)
            trial_set_object(t, random_object(t->judge->mesh, &d, 1));
        trial_load(t, 1);
        pinched += (size_t)judge_has_a_pinch(t->judge);
        judge_interior_directly(t->judge, before);
        for (int i = 0; i < 8 && !check_failures; i++)
            trial_report(
                t, trial_passes(t, i / 2, THIN_FACETS + i % 2) && keeps_the_interior(t, before),
                seed);
        pool_shrink(0);
    }
    CHECK(pinched > tried * 3 / 4);
}

/* No judge of fans is needed for this: the mesh without its welds has the same cells and facets. */
static void a_kernel_is_one_of_the_unwelded_mesh_too(void) {
    for (unsigned seed = 0; seed < 20 * FAMILIES && !check_failures; seed++) {
        dice d = dice_from(seed);
        const unsigned family = seed / 20;
        const mesh *m = random_mesh(family, &d, family == THIN_SIMPLEX4 ? 1 : 2, seed % 3 == 0);
        trial *apart = mesh_trial(mesh_doubled(m));
        trial *t = trial_of(seed % 2 && family < THIN_POLYGON ? COMPLEX : MESH,
                            mesh_pinched(mesh_doubled(m), &d));
        if (seed % 4 < 2 && t->entry == MESH) {
            trial_attach(t, roll_attachment(t, &d));
            trial_attach(apart, t->attach);
        }
        t->options.skeleton = apart->options.skeleton = THIN_KERNEL;
        CHECK(trial_thin(t) == THIN_OK);
        for (size_t c = 0; c < t->count; c++)
            apart->data[c] = t->data[c];
        trial_report(t, trial_verdict(apart, FINISHED), seed);
        pool_shrink(0);
    }
}

/* Long rings pause their walks and searches, and a budget of 1 makes the job pause there too. */
static void crowded_pinches_have_every_property(void) {
    for (unsigned seed = 0; seed < 60 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const int listed = seed % 5 == 4;
        mesh *m =
            crowded_mesh(seed % 2 ? SHEETS_AT_A_VERTEX : SOLIDS_AT_AN_EDGE, listed ? 60 : 400);
        trial *t = trial_of(listed ? COMPLEX : MESH, mesh_shuffled(m, &d));
        t->options.connectivity = THIN_FACETS + (int)roll(&d, 2);
        if (one_in(&d, 2))
            trial_set_object(t, random_object(t->judge->mesh, &d, 1));
        roll_options(t, &d);
        roll_trace(t, &d);
        trial_report(t, has_every_property(t, &d), seed);
        pool_shrink(0);
    }
}

static void a_graph_has_no_loop_round_a_pinch(void) {
    for (unsigned i = 0; i < 8; i++) {
        trial *t = trial_of(MESH + (int)(i % 2),
                            i < 4 ? welded_boxes(THIN_TRIANGLE, 1) : welded_boxes(THIN_VOXEL, 2));
        t->options.connectivity = THIN_FACETS + (int)(i / 2 % 2);
        t->trace.graph = &t->graph;
        t->data[t->count / 4] = 0;
        CHECK(trial_trace(t) == THIN_OK && t->graph.piece_count == 2);
        trial_report(t, graph_is_sound(t, trial_result(t)), i);
        thin_graph_free(&t->graph);
        pool_shrink(0);
    }
}

int main(void) {
    RUN(two_sheets_or_solids_at_a_pinch_shrink_to_two_cells);
    RUN(every_skeleton_keeps_a_pinched_interior);
    RUN(a_kernel_is_one_of_the_unwelded_mesh_too);
    RUN(crowded_pinches_have_every_property);
    RUN(a_graph_has_no_loop_round_a_pinch);
    return check_status();
}

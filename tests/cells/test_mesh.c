/* thin_mesh on random meshes of every shape, judged by homology. */
#include "../support/random_trials.h"

static int every_skeleton_passes(trial *t, int last_connectivity, unsigned long seed) {
    const mesh *m = t->judge->mesh;
    int good = 1;
    if (seed % 2)
        t->mesh.positions = NULL;
    for (int skeleton = THIN_CURVE; good && skeleton <= THIN_PEEL; skeleton++)
        for (int c = THIN_TOUCHING; good && c <= last_connectivity; c++)
            good = trial_report(t, trial_passes(t, skeleton, c), seed);
    return good && CHECK(!memcmp(t->mesh.indices, m->indices,
                                 m->offsets[m->cell_count] * sizeof *m->indices));
}

static trial *shuffled_trial(const mesh *m, dice *d) {
    trial *t = mesh_trial(mesh_shuffled(m, d));
    trial_set_object(t, random_object(t->judge->mesh, d, 3));
    return t;
}

static void manifolds_keep_their_betti_numbers(void) {
    for (unsigned seed = 0; seed < 10 * FAMILIES && !check_failures; seed++) {
        dice d = dice_from(seed);
        trial *t = shuffled_trial(random_mesh(seed / 10, &d, 4, seed % 10 > 5), &d);
        every_skeleton_passes(t, THIN_BOTH, seed);
        pool_shrink(0);
    }
}

static void other_meshes_keep_theirs_under_touching(void) {
    for (unsigned seed = 0; seed < 16 * FAMILIES && !check_failures; seed++) {
        dice d = dice_from(seed);
        trial *t = shuffled_trial(random_non_manifold(seed / 16, &d, 3), &d);
        every_skeleton_passes(t, THIN_TOUCHING, seed);
        pool_shrink(0);
    }
}

/* Dłotko and Specogna's Algorithm 1, on the judge's object. Returns how many cells it removed. */
static size_t algorithm_1(judge *j, int connectivity) {
    const size_t count = j->mesh->cell_count;
    uint32_t *queue = TAKE(uint32_t, count);
    unsigned char *queued = TAKE(unsigned char, count);
    size_t head = 0, tail = 0, removed = 0;
    for (uint32_t cell = 0; cell < count; cell++)
        if (judge_is_simple(j, cell, connectivity)) {
            queue[tail++] = cell;
            queued[cell] = 1;
        }
    while (head < tail) {
        const uint32_t cell = queue[head++ % count];
        queued[cell] = 0;
        if (!judge_is_simple(j, cell, connectivity))
            continue;
        judge_remove(j, cell);
        removed++;
        foreach (element, j->boundaries, cell)
            foreach (other, j->stars, *element)
                if (j->kept[*other] && !queued[*other]) {
                    queue[tail++ % count] = *other;
                    queued[*other] = 1;
                }
    }
    return removed;
}

static void algorithm_1_finds_nothing_left_in_a_kernel(void) {
    size_t removed_from_inputs = 0;
    for (unsigned seed = 0; seed < 9 * FAMILIES; seed++) {
        const int connectivity = THIN_TOUCHING + (int)(seed % 3);
        dice d = dice_from(1000 + seed);
        trial *t = shuffled_trial(random_mesh(seed / 9, &d, 4, 0), &d);
        t->options = (thin_options){.skeleton = THIN_KERNEL, .connectivity = connectivity};
        CHECK(trial_thin(t) == THIN_OK);
        judge_load(t->judge, t->data, NULL);
        trial_report(t, CHECK(algorithm_1(t->judge, connectivity) == 0), seed);
        judge_load(t->judge, t->object, NULL);
        removed_from_inputs += algorithm_1(t->judge, connectivity);
        pool_shrink(0);
    }
    CHECK(removed_from_inputs > 1000);
}

/* With every other cell anchored, the kernel loses a cell just if the library finds it simple. */
static int library_finds_simple(trial *t, size_t cell, int connectivity) {
    unsigned char *anchors = all_cells(t->count);
    anchors[cell] = 0;
    t->options.anchors = anchors;
    t->options.skeleton = THIN_KERNEL;
    t->options.connectivity = connectivity;
    trial_reset(t);
    CHECK(trial_thin(t) == THIN_OK);
    return !trial_is_untouched(t);
}

/* Holds trials of the same cells to the judge, in a sample of cells. Returns how many are simple.
 */
static size_t compare_simple_cells(trial *const *trials, size_t count, dice *d, unsigned seed) {
    trial *first = trials[0];
    size_t simple_count = 0;
    const unsigned char *object = random_object(first->judge->mesh, d, 1);
    for (size_t i = 0; i < count; i++)
        trial_set_object(trials[i], object);
    const uint32_t *attach = seed % 2 ? roll_attachment(trials[count - 1], d) : NULL;
    for (size_t i = 0; attach && i < count; i++)
        trial_attach(trials[i], attach);
    for (size_t i = 0; i < count; i++)
        judge_load(trials[i]->judge, first->object, attach);
    for (int probe = 0; probe < 45 && !check_failures; probe++) {
        const size_t cell = roll(d, first->count);
        const int connectivity = THIN_TOUCHING + probe % 3;
        const int simple = judge_is_simple(first->judge, cell, connectivity);
        for (size_t i = 0; i < count; i++) {
            /* Only at a pinch with attached facets may a mesh differ from a grid. */
            trial *t = trials[i];
            const int expected = attach && judge_has_a_pinch(t->judge)
                                     ? judge_is_simple(t->judge, cell, connectivity)
                                     : simple;
            const int found = library_finds_simple(t, cell, connectivity);
            trial_report(t, CHECK(found == expected || (!found && trial_is_in_doubt(t, cell))),
                         seed);
        }
        simple_count += (size_t)simple;
    }
    pool_shrink(0);
    return simple_count;
}

static void the_simple_cells_of_every_shape_are_the_judges(void) {
    size_t simple_count = 0;
    for (unsigned seed = 0; seed < 12 * FAMILIES; seed++) {
        dice d = dice_from(seed);
        const mesh *m = random_mesh(seed / 12, &d, 2, seed % 12 > 8);
        m = mesh_shuffled(seed % 12 < 4 ? mesh_pinched(mesh_doubled(m), &d) : m, &d);
        trial *const trials[] = {mesh_trial(m), seed / 12 < THIN_POLYGON ? complex_trial(m) : NULL};
        simple_count += compare_simple_cells(trials, trials[1] ? 2 : 1, &d, seed);
    }
    CHECK(simple_count > 500);
}

static void grid_mesh_and_callback_have_the_same_simple_cells(void) {
    size_t simple_count = 0;
    for (unsigned seed = 0; seed < 80; seed++) {
        dice d = dice_from(seed);
        const lattice l = seed % 4 < 2 ? (lattice){2, {7, 6}, 0} : (lattice){3, {5, 4, 3}, 0};
        trial *const trials[] = {box_trial(GRID, &l), box_trial(MESH, &l), box_trial(COMPLEX, &l)};
        simple_count += compare_simple_cells(trials, ENTRIES, &d, seed);
    }
    CHECK(simple_count > 500);
}

/* Thins both meshes with every skeleton and connectivity. */
static void expect_the_same_cells(trial *a, trial *b, unsigned seed) {
    trial_set_object(b, a->object);
    for (int i = 0; i < 12 && !check_failures; i++) {
        a->options = b->options = (thin_options){.skeleton = i % 4, .connectivity = 1 + i / 4};
        trial_reset(a);
        trial_reset(b);
        CHECK(trial_thin(a) == THIN_OK && trial_thin(b) == THIN_OK);
        trial_report(a, CHECK(memcmp(a->data, b->data, a->size) == 0), seed);
    }
    pool_shrink(0);
}

static void vertex_order_within_a_simplex_does_not_matter(void) {
    static const unsigned simplices[] = {THIN_TRIANGLE, THIN_TETRAHEDRON, THIN_SIMPLEX4};
    for (unsigned seed = 0; seed < 12; seed++) {
        dice d = dice_from(seed);
        trial *t = shuffled_trial(random_mesh(simplices[seed % 3], &d, 4, 0), &d);
        const mesh *m = t->judge->mesh;
        trial *turned = mesh_trial(m);
        uint32_t *indices = COPY(uint32_t, m->indices, m->offsets[m->cell_count]);
        for (size_t c = 0; c < t->count; c++)
            turn_cell(m->shapes[c], indices + m->offsets[c], mesh_corner_count(m, c), roll(&d, 3));
        turned->mesh.indices = indices;
        expect_the_same_cells(t, turned, seed);
    }
}

static void unused_vertices_do_not_matter(void) {
    for (unsigned family = 0; family < FAMILIES; family++) {
        dice d = dice_from(family);
        mesh *m = random_mesh(family, &d, 4, 0);
        trial *t = mesh_trial(m);
        for (int i = 0; i < 100; i++)
            mesh_add_vertex(m, 1e9f, -1e9f, (float)i);
        expect_the_same_cells(t, mesh_trial(m), family);
    }
}

static void one_shape_may_be_given_as_a_mixed_mesh(void) {
    for (unsigned family = 0; family < THIN_POLYGON; family++) {
        dice d = dice_from(family);
        trial *t = shuffled_trial(random_mesh(family, &d, 3, 0), &d);
        trial *mixed = mesh_trial(t->judge->mesh);
        mixed->mesh.cell = THIN_TRIANGLE;
        mixed->mesh.shapes = t->judge->mesh->shapes;
        mixed->mesh.offsets = t->judge->mesh->offsets;
        if (family != THIN_SIMPLEX4)
            expect_the_same_cells(t, mixed, family);
    }
}

int main(void) {
    RUN(manifolds_keep_their_betti_numbers);
    RUN(other_meshes_keep_theirs_under_touching);
    RUN(algorithm_1_finds_nothing_left_in_a_kernel);
    RUN(the_simple_cells_of_every_shape_are_the_judges);
    RUN(grid_mesh_and_callback_have_the_same_simple_cells);
    RUN(vertex_order_within_a_simplex_does_not_matter);
    RUN(unused_vertices_do_not_matter);
    RUN(one_shape_may_be_given_as_a_mixed_mesh);
    return check_status();
}

/* Kernels and curves of real meshes. usage: real_meshes FOLDER, as dump_meshes.py filled it. */
#include "../support/trial.h"
#include <math.h>

static const char *folder;

static void *read_items(FILE *file, size_t count, size_t size) {
    void *items = pool_take(count * size);
    if (!file || fread(items, size, count, file) != count) {
        puts("FAIL a mesh is missing or cut short");
        exit(1);
    }
    return items;
}

static trial *read_trial(const char *name, thin_cell cell) {
    char path[1024];
    snprintf(path, sizeof path, "%s/%s.raw", folder, name);
    FILE *file = fopen(path, "rb");
    pool_shrink(0);
    mesh *m = mesh_new();
    const uint32_t *counts = (const uint32_t *)read_items(file, 3, sizeof *counts);
    m->vertex_count = counts[0];
    m->positions = (float *)read_items(file, counts[0], 3 * sizeof(float));
    const uint32_t *indices =
        (const uint32_t *)read_items(file, counts[1], counts[2] * sizeof *indices);
    fclose(file);
    for (size_t c = 0; c < counts[1]; c++)
        mesh_add_cell(m, cell, indices + c * counts[2], counts[2]);
    return mesh_trial(m);
}

static int has_betti(const trial *t, size_t pieces, size_t loops) {
    size_t betti[DIMENSIONS] = {0};
    judge_betti(t->judge, trial_connectivity(t) == THIN_TOUCHING ? UNION : INTERIOR, betti);
    return betti[0] == pieces && betti[1] == loops && betti[2] == 0;
}

/* Leaves the default curve in the trial. Under THIN_BOTH, a kernel of tetrahedra may stall. */
static trial *check_mesh(const char *name, thin_cell cell, size_t pieces, size_t loops) {
    trial *t = read_trial(name, cell);
    for (int c = THIN_TOUCHING; c <= THIN_BOTH; c++) {
        trial_report(t, trial_passes(t, THIN_KERNEL, c), 0);
        CHECK(c == THIN_TOUCHING || has_betti(t, pieces, loops));
        CHECK(loops || c == THIN_BOTH || count_cells(t->data, t->count) == pieces);
    }
    trial_report(t, trial_passes(t, THIN_CURVE, 0), 0);
    CHECK(has_betti(t, pieces, loops));
    return t;
}

/* == Fingers =================================================================================== */

static float vertex_distance(const mesh *m, size_t a, size_t b) {
    const float *p = m->positions + 3 * a, *q = m->positions + 3 * b;
    return hypotf(hypotf(p[0] - q[0], p[1] - q[1]), p[2] - q[2]);
}

/* Lowers each vertex's distance to that of the shortest way along edges from `start`. */
static void spread(const mesh *m, lists stars, uint32_t start, float *distances) {
    uint32_t *queue = TAKE(uint32_t, m->vertex_count);
    unsigned char *queued = TAKE(unsigned char, m->vertex_count);
    const lists corners = {m->offsets, m->indices};
    distances[queue[0] = start] = 0;
    for (size_t head = 0, tail = 1; head < tail && m->vertex_count; head++) {
        const uint32_t v = queue[head % m->vertex_count];
        queued[v] = 0;
        foreach (cell, stars, v)
            foreach (other, corners, *cell) {
                const float distance = distances[v] + vertex_distance(m, v, *other);
                if (distance < distances[*other] && !queued[*other]) {
                    queue[tail++ % m->vertex_count] = *other;
                    queued[*other] = 1;
                }
                distances[*other] = fminf(distances[*other], distance);
            }
    }
}

/* The five fingertips and the wrist are the six vertices that lie farthest from each other. */
static void find_extremities(const mesh *m, uint32_t extremities[6]) {
    const lists stars =
        lists_transposed((lists){m->offsets, m->indices}, m->cell_count, m->vertex_count);
    float *distances = TAKE(float, m->vertex_count);
    uint32_t farthest = m->indices[0];
    for (size_t round = 0; round < 7; round++) {
        for (size_t v = 0; round < 2 && v < m->vertex_count; v++)
            distances[v] = INFINITY;
        spread(m, stars, farthest, distances);
        if (round)
            extremities[round - 1] = farthest;
        for (size_t i = 0; i < m->offsets[m->cell_count]; i++)
            if (distances[m->indices[i]] > distances[farthest])
                farthest = m->indices[i];
    }
}

/* The hand fills a unit box, and a finger is about 0.08 thick. */
static void check_hand(const char *name) {
    const trial *t = check_mesh(name, THIN_TETRAHEDRON, 1, 0);
    const mesh *m = t->judge->mesh;
    uint32_t extremities[6];
    size_t ends = 0, reached = 0;
    find_extremities(m, extremities);
    for (size_t c = 0; c < t->count; c++)
        ends += t->data[c] && judge_is_line_end(t->judge, c, THIN_FACETS);
    for (size_t i = 0; i < 6; i++) {
        const float *tip = m->positions + 3 * (size_t)extremities[i];
        float nearest = INFINITY;
        for (size_t c = 0; c < t->count; c++)
            if (t->data[c] && judge_is_line_end(t->judge, c, THIN_FACETS))
                nearest = fminf(nearest, sqrtf(mesh_squared_distance(m, c, tip)));

        reached += nearest < 0.08f;
    }
    printf("%s: the curve has %lu ends and reaches %lu extremities\n", name, (unsigned long)ends,
           (unsigned long)reached);
    CHECK(reached >= 5 && ends <= 6);
}

/* == Cases ===================================================================================== */

static void both_hands_have_five_fingers_and_no_bush(void) {
    check_hand("hand");
    check_hand("hand-coarse");
}

static void the_kernel_of_the_cactus_is_one_cell(void) {
    check_mesh("cactus", THIN_TETRAHEDRON, 1, 0);
}

static void solids_keep_their_loops(void) {
    check_mesh("three-holes", THIN_TETRAHEDRON, 1, 3);
    check_mesh("rocker-arm", THIN_HEXAHEDRON, 1, 1);
    check_mesh("wheelset", THIN_TETRAHEDRON, 1, 0);
}

static void flat_meshes_keep_their_pieces_and_holes(void) {
    /* Some of the navmesh's pieces hang together by single vertices. */
    trial *t = check_mesh("navmesh", THIN_TRIANGLE, 31, 13);
    CHECK(trial_passes(t, THIN_KERNEL, THIN_TOUCHING) && has_betti(t, 24, 28));
    check_mesh("plate-with-hole", THIN_TRIANGLE, 1, 1);
}

int main(int argc, char **argv) {
    folder = argc == 2 ? argv[1] : ".";
    RUN(both_hands_have_five_fingers_and_no_bush);
    RUN(the_kernel_of_the_cactus_is_one_cell);
    RUN(solids_keep_their_loops);
    RUN(flat_meshes_keep_their_pieces_and_holes);
    return check_status();
}

/* The mesh judge and the random meshes, held to spaces whose homology is known. */
#include "../support/random_meshes.h"

static int has_betti(const judge *j, int view, const char *digits) {
    size_t betti[DIMENSIONS] = {0};
    judge_betti(j, view, betti);
    for (size_t d = 0; d < DIMENSIONS; d++)
        if (betti[d] != (d < strlen(digits) ? (size_t)(digits[d] - '0') : 0))
            return 0;
    return 1;
}

static judge *judge_of(const mesh *m, const char *cells) {
    judge *j = judge_new(m);
    unsigned char *object = TAKE(unsigned char, m->cell_count);
    for (size_t c = 0; c < m->cell_count; c++)
        object[c] = !cells || cells[c] == '#';
    judge_load(j, object, NULL);
    return j;
}

static void tori_have_binomial_betti_numbers(void) {
    static const char *const rows[] = {"1", "11", "121", "1331", "14641"};
    for (unsigned family = 0; family < FAMILIES; family++)
        for (unsigned wraps = 0; wraps <= family_dimension(family); wraps++) {
            dice d = dice_from(family);
            const lattice l = {family_dimension(family), {3, 3, 3, 3}, (1u << wraps) - 1};
            const judge *j = judge_of(mesh_shuffled(mesh_of_family(family, &l, &d), &d), NULL);
            CHECK(has_betti(j, UNION, rows[wraps]) && has_betti(j, INTERIOR, rows[wraps]));
            pool_shrink(0);
        }
}

static void a_missing_middle_leaves_a_sphere(void) {
    static const char *const spheres[] = {"11", "101", "1001"};
    for (unsigned dimension = 2; dimension <= 4; dimension++) {
        const lattice l = {dimension, {3, 3, 3, 3}, 0};
        judge *j = judge_of(mesh_of_simplices(&l), NULL);
        CHECK(!judge_is_simple(j, j->mesh->cell_count / 2, THIN_TOUCHING));
        judge_remove(j, j->mesh->cell_count / 2);
        CHECK(has_betti(j, UNION, spheres[dimension - 2]));
        CHECK(has_betti(j, INTERIOR, spheres[dimension - 2]));
    }
}

static void corners_join_only_the_closed_union(void) {
    const mesh *m = mesh_of_boxes(&(lattice){2, {3, 3}, 0}, THIN_PIXEL);
    const judge *diamond = judge_of(m, ".#.#.#.#."), *bend = judge_of(m, "##.#.....");
    CHECK(has_betti(diamond, UNION, "11") && has_betti(diamond, INTERIOR, "4"));
    CHECK(judge_is_simple(bend, 0, THIN_TOUCHING) && !judge_is_simple(bend, 0, THIN_FACETS));
    CHECK(judge_is_line_end(bend, 1, THIN_FACETS) && !judge_is_line_end(bend, 1, THIN_TOUCHING));
}

static int interior_has_betti(const judge *j, const char *digits) {
    size_t quickly[DIMENSIONS] = {0}, directly[DIMENSIONS] = {0};
    judge_betti(j, INTERIOR, quickly);
    judge_interior_directly(j, directly);
    return memcmp(quickly, directly, sizeof quickly) == 0 &&
           (!digits || has_betti(j, INTERIOR, digits));
}

/* Two sheets share a vertex. Duality alone would see a loop round it appear in one sheet when the
   other loses a cell there. */
static void a_pinch_joins_only_the_closed_union(void) {
    mesh *m = mesh_doubled(mesh_of_boxes(&(lattice){2, {2, 2}, 0}, THIN_PIXEL));
    mesh_weld(m, 4, 13);
    judge *j = judge_of(m, NULL);
    CHECK(judge_has_a_pinch(j) && has_betti(j, UNION, "1") && interior_has_betti(j, "2"));
    judge_remove(j, 0);
    CHECK(interior_has_betti(j, "2") && judge_is_simple(j, 4, THIN_FACETS));
    CHECK(!judge_is_simple(j, 3, THIN_FACETS));
}

static void duality_gives_the_interior_that_is_built_directly(void) {
    for (unsigned seed = 0; seed < 8 * FAMILIES; seed++) {
        dice d = dice_from(seed);
        const unsigned family = seed / 8;
        mesh *m =
            mesh_doubled(random_mesh(family, &d, 2 - (family == THIN_SIMPLEX4), seed % 2 != 0));
        judge *apart = judge_new(m);
        const unsigned char *object = random_object(m, &d, 1);
        judge_load(apart, object, NULL);
        const topology unwelded = judge_topology(apart, THIN_FACETS);
        judge *j = judge_new(mesh_pinched(m, &d));
        judge_load(j, object, NULL);
        CHECK(interior_has_betti(j, NULL) &&
              same_topology(unwelded, judge_topology(j, THIN_FACETS)));
        pool_shrink(0);
    }
}

static size_t count_acyclic_contacts(const shape *s) {
    size_t count = 0;
    for (uint64_t contact = 0; contact >> s->element_count == 0; contact++) {
        uint64_t closure = 0;
        for (unsigned e = 0; e < s->element_count; e++)
            closure |= contact >> e & 1 ? s->closures[e] : 0;
        count += closure == contact && shape_is_acyclic(s, contact);
    }
    return count;
}

static void acyclic_contacts_have_their_known_counts(void) {
    CHECK(count_acyclic_contacts(shape_of(THIN_TRIANGLE, 3)) == 9);
    CHECK(count_acyclic_contacts(shape_of(THIN_POLYGON, 6)) == 36);
    CHECK(count_acyclic_contacts(shape_of(THIN_TETRAHEDRON, 4)) == 64);
    CHECK(count_acyclic_contacts(shape_of(THIN_PYRAMID, 5)) == 204);
    CHECK(count_acyclic_contacts(shape_of(THIN_WEDGE, 6)) == 351);
}

int main(void) {
    RUN(tori_have_binomial_betti_numbers);
    RUN(a_missing_middle_leaves_a_sphere);
    RUN(corners_join_only_the_closed_union);
    RUN(a_pinch_joins_only_the_closed_union);
    RUN(duality_gives_the_interior_that_is_built_directly);
    RUN(acyclic_contacts_have_their_known_counts);
    return check_status();
}

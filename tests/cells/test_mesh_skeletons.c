/* Where skeletons lie, and what the options do to them, on meshes and behind the other entries. */
#include "../support/random_trials.h"

/* The extent of the kept cells' centres along an axis, among those with x from `from` to `to`. */
typedef struct extent {
    float low, high;
} extent;

static extent kept_extent(const trial *t, size_t axis, float from, float to) {
    const unsigned char *kept = trial_result(t);
    extent e = {INFINITY, -INFINITY};
    for (size_t c = 0; c < t->count; c++) {
        const float x = mesh_centre(t->judge->mesh, c, 0);
        if (kept[c] && x >= from && x <= to) {
            e.low = fminf(e.low, mesh_centre(t->judge->mesh, c, axis));
            e.high = fmaxf(e.high, mesh_centre(t->judge->mesh, c, axis));
        }
    }
    return e;
}

static int lies_within(extent e, float middle, float slack) {
    return e.low <= e.high && e.low >= middle - slack && e.high <= middle + slack;
}

static size_t kept_count(const trial *t) {
    return count_cells(trial_result(t), t->count);
}

static size_t count_line_ends(const trial *t) {
    size_t ends = 0;
    for (size_t c = 0; c < t->count; c++)
        ends += t->judge->kept[c] && judge_is_line_end(t->judge, c, trial_connectivity(t));
    return ends;
}

/* The ways to hand over a lattice: as each family with and without positions, then by callback. */
enum { WAYS = 2 * FAMILIES + THIN_POLYGON };

static trial *trial_of_way(unsigned way, uint32_t length, uint32_t width, uint32_t height) {
    const unsigned family = way % FAMILIES;
    const lattice l = {family_dimension(family), {length, width, height, 1}, 0};
    dice d = dice_from(way);
    pool_shrink(0);
    if (l.dimension == 4 || family == THIN_POLYGON || family == MIXED_2D)
        return NULL;
    const mesh *m = mesh_shuffled(mesh_of_family(family, &l, &d), &d);
    trial *t = way < 2 * FAMILIES ? mesh_trial(m) : complex_trial(m);
    if (way >= FAMILIES)
        t->mesh.positions = NULL;
    return t;
}

static int has_pointed_cells(const trial *t) {
    return t->judge->mesh->offsets[t->count] < t->count << t->judge->dimension;
}

/* Under THIN_BOTH, pointed solids may lock each other in place, and leave more ends. */
static int has_ends(const trial *t, size_t count) {
    const int may_stall =
        trial_connectivity(t) == THIN_BOTH && t->judge->dimension > 2 && has_pointed_cells(t);
    return may_stall ? count_line_ends(t) >= count : count_line_ends(t) == count;
}

/* Whether the kept cells come within `slack` of both ends of an axis. Without positions, the tips
   among pointed cells stop up to three boxes sooner. */
static int spans(const trial *t, size_t axis, float length, float slack) {
    const extent e = kept_extent(t, axis, 0, INFINITY);
    const int by_distance =
        t->mesh.positions && (t->options.skeleton == THIN_CURVE || t->judge->dimension == 2);
    if (!by_distance && has_pointed_cells(t))
        slack += 3;
    return e.low < slack && e.high > length - slack;
}

static void the_curve_of_a_bar_is_one_centred_line(void) {
    for (unsigned way = 0; way < WAYS; way++) {
        trial *t = trial_of_way(way, 24, 5, 5);
        for (int c = THIN_TOUCHING; t && c <= THIN_BOTH; c++)
            trial_report(t,
                         trial_passes(t, THIN_CURVE, c) && CHECK(has_ends(t, 2)) &&
                             CHECK(spans(t, 0, 24, 5)) &&
                             CHECK(lies_within(kept_extent(t, 1, 6, 18), 2.5f, 1.25f)),
                         way);
    }
}

/* Neither half of such a bar is long enough to count as a limb. */
static void the_curve_of_a_short_bar_runs_to_both_sides(void) {
    for (uint32_t length = 15; length <= 23; length += 2)
        for (int c = THIN_TOUCHING; c <= THIN_BOTH; c++) {
            trial *t = trial_of_way(THIN_QUAD, length, 9, 1);
            trial_report(t,
                         trial_passes(t, THIN_CURVE, c) && CHECK(has_ends(t, 2)) &&
                             CHECK(spans(t, 0, (float)length, 6)),
                         length);
        }
}

static void the_curve_reaches_into_every_limb(void) {
    for (unsigned way = 0; way < WAYS; way++) {
        trial *t = trial_of_way(way, 21, 21, 3);
        if (!t)
            continue;
        unsigned char *cross = TAKE(unsigned char, t->count);
        for (size_t c = 0; c < 2 * t->count; c++)
            cross[c / 2] |= fabsf(mesh_centre(t->judge->mesh, c / 2, c % 2) - 10.5f) < 1.5f;
        trial_set_object(t, cross);
        int good =
            trial_passes(t, THIN_CURVE, 1 + (int)(way % 3)) && CHECK(count_line_ends(t) == 4);
        for (size_t axis = 0; good && axis < 2; axis++)
            good = CHECK(spans(t, axis, 21, 4));
        trial_report(t, good, way);
    }
}

/* How many unit columns over the square from 5 to 11 hold a cell. All must lie near z = 2.5. */
static size_t count_covered_columns(const trial *t) {
    unsigned char covered[6][6] = {{0}};
    for (size_t c = 0; c < t->count; c++) {
        const float x = mesh_centre(t->judge->mesh, c, 0), y = mesh_centre(t->judge->mesh, c, 1);
        if (t->data[c] && x > 5 && x < 11 && y > 5 && y < 11 &&
            CHECK(fabsf(mesh_centre(t->judge->mesh, c, 2) - 2.5f) < 1.25f))
            covered[(int)x - 5][(int)y - 5] = 1;
    }
    return count_cells((const unsigned char *)covered, sizeof covered);
}

static void the_surface_of_a_plate_is_its_middle_sheet(void) {
    for (unsigned way = 0; way < WAYS; way++) {
        trial *t = trial_of_way(way, 16, 16, 5);
        if (t && t->judge->dimension == 3)
            trial_report(t,
                         trial_passes(t, THIN_SURFACE, 1 + (int)(way % 3)) &&
                             CHECK(count_covered_columns(t) == 36) &&
                             CHECK(kept_count(t) < t->count / 3),
                         way);
    }
}

static void the_surface_of_a_rod_is_its_centre_line(void) {
    for (unsigned way = 0; way < WAYS; way++) {
        trial *t = trial_of_way(way, 24, 5, 5);
        if (t)
            trial_report(t,
                         trial_passes(t, THIN_SURFACE, 1 + (int)(way % 3)) &&
                             CHECK(spans(t, 0, 24, 5)) &&
                             CHECK(lies_within(kept_extent(t, 1, 6, 18), 2.5f, 1.25f)),
                         way);
    }
}

/* A bar 9 wide whose rows grow from 0.1 to 1.9, so that its middle row lies 2.25 off its middle. */
static trial *graded_bar(unsigned family) {
    const lattice l = {family_dimension(family), {36, 9, 9}, 0};
    mesh *m =
        family_is_simplex(family) ? mesh_of_simplices(&l) : mesh_of_boxes(&l, (thin_cell)family);
    for (size_t v = 0; v < m->vertex_count; v++)
        m->positions[3 * v + 1] *= m->positions[3 * v + 1] / 9;
    return mesh_trial(m);
}

static void positions_centre_the_curve_of_a_graded_mesh(void) {
    static const unsigned families[] = {THIN_TRIANGLE, THIN_QUAD, THIN_TETRAHEDRON,
                                        THIN_HEXAHEDRON};
    for (unsigned i = 0; i < 4; i++) {
        trial *t = graded_bar(families[i]);
        for (int c = THIN_TOUCHING; c <= THIN_FACETS; c++)
            trial_report(t,
                         trial_passes(t, THIN_CURVE, c) && CHECK(count_line_ends(t) == 2) &&
                             CHECK(lies_within(kept_extent(t, 1, 9, 27), 4.5f, 1.25f)),
                         i);
        t->mesh.positions = NULL;
        trial_reset(t);
        CHECK(trial_thin(t) == THIN_OK && !lies_within(kept_extent(t, 1, 9, 27), 4.5f, 1.25f));
        pool_shrink(0);
    }
}

/* Runs a test on a box of 21 x 9 (x 9) behind each entry, under each connectivity. */
static void on_every_box(int (*test)(trial *t, int connectivity)) {
    for (unsigned i = 0; i < 2 * ENTRIES * 3; i++) {
        trial *t = box_trial((int)(i / 6), &(lattice){2 + i / 3 % 2, {21, 9, 9}, 0});
        trial_report(t, test(t, THIN_TOUCHING + (int)(i % 3)), i);
        pool_shrink(0);
    }
}

static int peels_to_the_middle(trial *t, int connectivity) {
    return trial_passes(t, THIN_PEEL, connectivity) && CHECK(kept_count(t) >= 11) &&
           CHECK(lies_within(kept_extent(t, 1, 6, 15), 4.5f, 1));
}

static void peel_takes_whole_layers(void) {
    on_every_box(peels_to_the_middle);
}

static int joins_two_anchors(trial *t, int connectivity) {
    unsigned char *anchors = TAKE(unsigned char, t->count);
    anchors[0] = 1;
    t->options.anchors = anchors;
    if (!trial_passes(t, THIN_KERNEL, connectivity) || !CHECK(kept_count(t) == 1))
        return 0;
    anchors[t->count - 1] = 255;
    return trial_passes(t, THIN_KERNEL, connectivity) && CHECK(count_line_ends(t) == 2);
}

static void a_kernel_shrinks_to_its_anchors(void) {
    on_every_box(joins_two_anchors);
}

static void attach_sides(trial *t, unsigned sides) {
    t->attach = NULL;
    trial_keep_border(t, sides);
    t->grid.keep_border = 0;
    trial_attach(t, t->attach);
}

static int stays_attached(trial *t, int connectivity) {
    attach_sides(t, THIN_X_LOW);
    if (!trial_passes(t, THIN_KERNEL, connectivity) || !CHECK(kept_count(t) == 1) ||
        !CHECK(kept_extent(t, 0, 0, 21).high < 1))
        return 0;
    attach_sides(t, THIN_X_LOW | THIN_X_HIGH);
    int good = 1;
    for (int skeleton = THIN_CURVE; good && skeleton <= THIN_KERNEL; skeleton++)
        good = trial_passes(t, skeleton, connectivity) && CHECK(count_line_ends(t) == 2) &&
               CHECK(lies_within(kept_extent(t, 1, 0, 1), 4.5f, skeleton == THIN_KERNEL ? 4 : 1)) &&
               CHECK(lies_within(kept_extent(t, 1, 20, 21), 4.5f, skeleton == THIN_KERNEL ? 4 : 1));
    return good;
}

static void an_attached_bar_neither_melts_nor_lets_go(void) {
    on_every_box(stays_attached);
}

static int follows_the_priority(trial *t, int connectivity) {
    const mesh *m = t->judge->mesh;
    const float corner[3] = {20.5f, 0.5f, m->shapes[0] == THIN_VOXEL ? 0.5f : 0};
    float *priority = TAKE(float, t->count);
    trial_set_priority(t, priority);
    for (size_t c = 0; c < t->count; c++)
        priority[c] = 10 - mesh_squared_distance(m, c, corner);
    if (!trial_passes(t, THIN_KERNEL, connectivity) || !CHECK(kept_count(t) == 1 && t->data[20]))
        return 0;
    for (size_t c = 0; c < t->count; c++)
        priority[c] = -fabsf(mesh_centre(m, c, 1) - 1.5f) - fabsf(mesh_centre(m, c, 2) - 1.5f);
    /* The tips are those of the shape. From each, three steps lead to the ridge. */
    return trial_passes(t, THIN_CURVE, connectivity) &&
           CHECK(lies_within(kept_extent(t, 1, 8, 13), 1.5f, 0)) &&
           CHECK(kept_extent(t, 0, 0, 21).low < 6 && kept_extent(t, 0, 0, 21).high > 15);
}

static void low_priorities_go_first(void) {
    on_every_box(follows_the_priority);
}

static int stops_after_its_layers(trial *t, int connectivity) {
    int good = 1;
    for (int i = 0; good && i < 8; i++) {
        const int layers = 1 + i % 2;
        t->options.max_layers = (size_t)layers;
        good = trial_passes(t, i / 2, connectivity);
        const extent e = kept_extent(t, 1, 8, 13);
        good = good && CHECK(fabsf(e.high - e.low - (float)(8 - 2 * layers)) <= 1) &&
               CHECK(lies_within(e, 4.5f, (float)(5 - layers)));
    }
    return good;
}

static void max_layers_limits_the_depth(void) {
    on_every_box(stops_after_its_layers);
}

static int keeps_every_cell(trial *t) {
    return trial_passes(t, THIN_CURVE, THIN_TOUCHING) && CHECK(trial_is_untouched(t));
}

static void a_line_of_boxes_is_its_own_curve(void) {
    for (unsigned i = 0; i < 2 * ENTRIES; i++) {
        trial *t = box_trial((int)(i / 2), &(lattice){2 + i % 2, {9, 1, 1}, 0});
        trial_report(t, keeps_every_cell(t), i);
        t->mesh.positions = NULL;
        trial_set_priority(t, TAKE(float, t->count));
        trial_report(t, keeps_every_cell(t), i);
    }
}

/* Powers of two scale floats exactly, and the bar's corners are small whole numbers. */
static void the_scale_and_origin_of_positions_do_not_matter(void) {
    static const float scales[] = {0x1p-140f, 0x1p-20f, 0x1p100f}, origins[] = {0, -7, 4096};
    trial *t = box_trial(MESH, &(lattice){3, {21, 6, 5}, 0});
    const float *given = t->mesh.positions;
    float *positions = TAKE(float, 3 * t->mesh.vertex_count);
    CHECK(trial_passes(t, THIN_CURVE, 0) && kept_count(t) > 12);
    const unsigned char *expected = trial_result(t);
    t->mesh.positions = positions;
    for (unsigned i = 0; i < 9; i++) {
        for (size_t k = 0; k < 3 * t->mesh.vertex_count; k++)
            positions[k] = (given[k] + origins[i % 3]) * scales[i / 3];
        trial_report(
            t, trial_passes(t, THIN_CURVE, 0) && CHECK(!memcmp(t->data, expected, t->count)), i);
    }
}

int main(void) {
    RUN(a_line_of_boxes_is_its_own_curve);
    RUN(the_scale_and_origin_of_positions_do_not_matter);
    RUN(the_curve_of_a_bar_is_one_centred_line);
    RUN(the_curve_of_a_short_bar_runs_to_both_sides);
    RUN(the_curve_reaches_into_every_limb);
    RUN(the_surface_of_a_plate_is_its_middle_sheet);
    RUN(the_surface_of_a_rod_is_its_centre_line);
    RUN(positions_centre_the_curve_of_a_graded_mesh);
    RUN(peel_takes_whole_layers);
    RUN(a_kernel_shrinks_to_its_anchors);
    RUN(an_attached_bar_neither_melts_nor_lets_go);
    RUN(low_priorities_go_first);
    RUN(max_layers_limits_the_depth);
    return check_status();
}

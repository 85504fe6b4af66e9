/* No link leaves the object, and each knows its clearance: among the pillars and walls that tempt a
   line to cut a corner, on grids, meshes and bent surfaces. */
#include "../support/random_trials.h"

typedef struct scene {
    lattice lattice;
    unsigned char *boxes; /* per box: 0 or its label */
} scene;

/* Mostly object, with pillars and walls in it; or noise. */
static scene roll_scene(dice *d, unsigned dimension, uint32_t side) {
    scene s = {{dimension, {side + roll(d, side), side, side - 2}, 0}, NULL};
    const uint32_t count = lattice_count(&s.lattice, 0), *size = s.lattice.size;
    s.boxes = all_cells(count);
    for (uint32_t blocks = 2 + roll(d, 6); blocks--;) {
        const uint32_t x = roll(d, size[0]), y = roll(d, size[1]), z = roll(d, size[2]);
        const uint32_t wide = 1 + roll(d, side / 2), high = 1 + roll(d, side / 2),
                       value = roll(d, 5);
        for (uint32_t box = 0; box < count; box++)
            if (box % size[0] - x < wide && box / size[0] % size[1] - y < high &&
                box / size[0] / size[1] <= z)
                s.boxes[box] = (unsigned char)(value < 3 ? 0 : value - 1);
    }
    for (uint32_t specks = one_in(d, 3) ? count / 2 : roll(d, 6); specks--;)
        s.boxes[roll(d, count)] = 0;
    return s;
}

static void roll_wishes(trial *t, dice *d) {
    static const int skeletons[] = {THIN_CURVE, THIN_CURVE, THIN_CURVE, THIN_SURFACE, THIN_KERNEL};
    t->options.skeleton = skeletons[roll(d, 5)];
    t->options.connectivity = 1 + (int)roll(d, 3);
    t->trace = (thin_trace_desc){.object = t->input, .graph = &t->graph};
    t->trace.prune = !one_in(d, 4);
    t->trace.refine = one_in(d, 2);
    t->trace.extend = one_in(d, 3);
    t->trace.tolerance = one_in(d, 2) ? (float)(1 + roll(d, 12)) / 2 : 0;
}

static int lines_are_true(trial *t) {
    const int good = CHECK(trial_thin(t) == THIN_OK && trial_trace(t) == THIN_OK) &&
                     measures_are_true(t, trial_result(t));
    thin_graph_free(&t->graph);
    return good;
}

static void links_stay_in_a_grid_and_know_their_clearance(void) {
    static const float spacings[] = {1, 0.4f, 2.5f};
    for (unsigned seed = 0; seed < 900 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const scene s = roll_scene(&d, seed % 5 ? 2 : 3, seed % 5 ? 14 : 7);
        trial *t = grid_trial(&s.lattice);
        for (unsigned k = 0; k < s.lattice.dimension; k++)
            t->grid.spacing[k] = spacings[seed % 3 ? 0 : roll(&d, 3)];
        t->grid.labels = one_in(&d, 3);
        trial_set_object(t, s.boxes);
        roll_wishes(t, &d);
        trial_report(t, lines_are_true(t), seed);
        pool_shrink(0);
    }
}

/* Each cell belongs to the box that its centre is in. */
static trial *mesh_trial_of(const scene *s, const mesh *m) {
    trial *t = mesh_trial(m);
    unsigned char *object = TAKE(unsigned char, t->count);
    for (size_t c = 0; c < t->count; c++) {
        uint32_t box = 0;
        for (size_t axis = s->lattice.dimension; axis--;)
            box = box * s->lattice.size[axis] + (uint32_t)mesh_centre(m, c, axis);
        object[c] = s->boxes[box];
    }
    trial_set_object(t, object);
    return t;
}

static void links_stay_in_a_mesh_and_know_their_clearance(void) {
    static const unsigned families[] = {THIN_TRIANGLE,   THIN_TETRAHEDRON, THIN_QUAD,
                                        THIN_HEXAHEDRON, THIN_TRIANGLE,    THIN_WEDGE,
                                        THIN_PIXEL,      THIN_PYRAMID,     THIN_POLYGON,
                                        MIXED_3D,        MIXED_2D,         THIN_TETRAHEDRON};
    for (unsigned seed = 0; seed < 360 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const unsigned family = families[seed % 12];
        const scene s = roll_scene(&d, family_dimension(family), seed % 2 ? 5 : 10);
        trial *t = mesh_trial_of(&s, mesh_shuffled(mesh_of_family(family, &s.lattice, &d), &d));
        roll_wishes(t, &d);
        trial_report(t, lines_are_true(t), seed);
        pool_shrink(0);
    }
}

/* Level, then a ramp, then level again; and a ridge across all that. */
static double height_at(double x, double y) {
    return 0.7 * fmin(fmax(x - 3, 0), 4) - 0.4 * fabs(y - 5);
}

static void links_stay_on_a_bent_surface(void) {
    for (unsigned seed = 0; seed < 200 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const scene s = roll_scene(&d, 2, 10);
        const mesh *m = mesh_of_family(seed % 2 ? THIN_TRIANGLE : THIN_QUAD, &s.lattice, &d);
        trial *t = mesh_trial_of(&s, m);
        float *positions = COPY(float, m->positions, 3 * m->vertex_count);
        for (float *p = positions; p < positions + 3 * m->vertex_count; p += 3)
            p[2] = (float)height_at(p[0], p[1]);
        t->mesh.positions = positions;
        roll_wishes(t, &d);
        trial_report(t, lines_are_true(t), seed);
        pool_shrink(0);
    }
}

int main(void) {
    RUN(links_stay_in_a_grid_and_know_their_clearance);
    RUN(links_stay_in_a_mesh_and_know_their_clearance);
    RUN(links_stay_on_a_bent_surface);
    return check_status();
}

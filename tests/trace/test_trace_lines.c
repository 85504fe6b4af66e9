/* No link leaves the object, and each knows its clearance: on grids, meshes and bent surfaces, with
   every option. The objects are made of whole boxes, so the judge needs only a distance to a box.
 */
#include "../support/random_trials.h"

typedef struct scene {
    lattice lattice;
    unsigned char *boxes; /* per box: 0 or its label */
    double step[3];       /* a box's size */
    double origin;        /* where box 0 starts along each axis, in boxes */
    int has_labels;
} scene;

/* From a position to the nearest box that has the label, or to the nearest that lacks it. An inset
   of a half measures to the box, and one of 0 to its centre. The boxes outside have no label. */
static double distance_to(const scene *s, const double at[3], unsigned label, int has,
                          double inset) {
    const long deep = s->lattice.dimension == 3;
    const long size[3] = {s->lattice.size[0], s->lattice.size[1], deep ? s->lattice.size[2] : 1};
    double least = INFINITY;
    for (long z = -deep; z < size[2] + deep; z++)
        for (long y = -1; y <= size[1]; y++)
            for (long x = -1; x <= size[0]; x++) {
                const long box[3] = {x, y, z};
                const int inside =
                    x >= 0 && y >= 0 && z >= 0 && x < size[0] && y < size[1] && z < size[2];
                const unsigned value = inside ? s->boxes[x + size[0] * (y + size[1] * z)] : 0;
                if ((s->has_labels ? value == label : value != 0) != has)
                    continue;
                double square = 0;
                for (unsigned k = 0; k < s->lattice.dimension; k++) {
                    const double gap =
                        fabs(at[k] / s->step[k] - s->origin - 0.5 - (double)box[k]) - inset;
                    square += gap > 0 ? gap * gap * s->step[k] * s->step[k] : 0;
                }
                least = square < least ? square : least;
            }
    return sqrt(least);
}

/* Mostly object, with pillars and walls in it; or noise. */
static scene roll_scene(dice *d, unsigned dimension, uint32_t side) {
    scene s = {{dimension, {side + roll(d, side), side, side - 2}, 0}, NULL, {1, 1, 1}, 0, 0};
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

/* `stray` is how far a line may be outside, and `slack` how far its clearance may be too large. */
static int link_is_true(const scene *s, const trial *t, const thin_link *link, double stray,
                        double slack) {
    const unsigned label = t->object[link->points->cell];
    const double inset = t->entry == MESH || t->trace.refine ? 0.5 : 0;
    double outside = 0, clearance = INFINITY;
    for (const thin_point *p = link->points; p + 1 < link->points + link->point_count; p++) {
        double boxes = 0;
        for (int k = 0; k < 3; k++)
            boxes += fabs((double)p[1].position[k] - p->position[k]) / s->step[k];
        for (int i = 0, count = 1 + (int)(7 * boxes); i <= count; i++) {
            double at[3];
            for (int k = 0; k < 3; k++)
                at[k] = p->position[k] + ((double)p[1].position[k] - p->position[k]) * i / count;
            const double depth = distance_to(s, at, label, 0, inset);
            clearance = fmin(clearance, depth);
            if (depth < slack * (inset > 0 ? 1e-3 : 3))
                outside = fmax(outside, distance_to(s, at, label, 1, 0.5));
        }
    }
    return CHECK(outside <= stray) && CHECK(link->clearance <= clearance + slack) &&
           CHECK(link->clearance >= clearance - slack / 5);
}

static int lines_are_true(const scene *s, trial *t, double stray, double slack) {
    int good = CHECK(trial_thin(t) == THIN_OK && trial_trace(t) == THIN_OK);
    for (size_t i = 0; good && i < t->graph.link_count; i++)
        good = link_is_true(s, t, t->graph.links + i, stray, slack);
    thin_graph_free(&t->graph);
    return good;
}

static void links_stay_in_a_grid_and_know_their_clearance(void) {
    static const float spacings[] = {1, 0.4f, 2.5f};
    for (unsigned seed = 0; seed < 900 && !check_failures; seed++) {
        dice d = dice_from(seed);
        scene s = roll_scene(&d, seed % 5 ? 2 : 3, seed % 5 ? 14 : 7);
        trial *t = grid_trial(&s.lattice);
        double largest = 0;
        for (unsigned k = 0; k < s.lattice.dimension; k++)
            largest = fmax(largest,
                           s.step[k] = t->grid.spacing[k] = spacings[seed % 3 ? 0 : roll(&d, 3)]);
        s.origin = -0.5;
        s.has_labels = t->grid.labels = one_in(&d, 3);
        trial_set_object(t, s.boxes);
        roll_wishes(t, &d);
        const double stray = t->options.connectivity == THIN_TOUCHING ? 0.0625 : 1e-4;
        trial_report(t, lines_are_true(&s, t, stray * largest, largest / 2), seed);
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
                                        THIN_PIXEL,      THIN_PYRAMID};
    for (unsigned seed = 0; seed < 240 && !check_failures; seed++) {
        dice d = dice_from(seed);
        const unsigned family = families[seed % 8];
        const scene s = roll_scene(&d, family_dimension(family), seed % 2 ? 5 : 10);
        trial *t = mesh_trial_of(&s, mesh_shuffled(mesh_of_family(family, &s.lattice, &d), &d));
        roll_wishes(t, &d);
        trial_report(t, lines_are_true(&s, t, 2e-3, 0.5), seed);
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
        double off = 0;
        CHECK(trial_thin(t) == THIN_OK && trial_trace(t) == THIN_OK);
        for (const thin_link *link = t->graph.links; link < t->graph.links + t->graph.link_count;
             link++)
            for (size_t i = 0; i <= 16 * (link->point_count - 1); i++) {
                const float *a = link->points[i / 16].position,
                            *b = link->points[(i + 15) / 16].position;
                double at[3];
                for (int k = 0; k < 3; k++)
                    at[k] = a[k] + ((double)b[k] - a[k]) * (double)(i % 16) / 16;
                off = fmax(off, fmax(fabs(at[2] - height_at(at[0], at[1])),
                                     distance_to(&s, at, 1, 1, 0.5)));
            }
        trial_report(t, CHECK(off < 5e-3), seed);
        thin_graph_free(&t->graph);
        pool_shrink(0);
    }
}

int main(void) {
    RUN(links_stay_in_a_grid_and_know_their_clearance);
    RUN(links_stay_in_a_mesh_and_know_their_clearance);
    RUN(links_stay_on_a_bent_surface);
    return check_status();
}

/* Radii on grids, against a search of every cell. */
#define THIN_NO_SIMD /* for the portable square root */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#include "trace_samples.h"

static const float untouched = -1;

static float *radii_of(judge_grid skeleton, judge_grid object, thin_grid_desc extras) {
    float *radii = TAKE(float, judge_size(object));
    for (size_t i = 0; i < judge_size(object); i++)
        radii[i] = untouched;
    const thin_grid_desc desc = describe(extras, skeleton);
    const thin_trace_desc trace = {.object = object.cells, .radii = radii};
    CHECK(thin_grid_trace(&desc, &trace, NULL) == THIN_OK);
    return radii;
}

/* `frame` is the object with a margin of one cell. */
static double nearest_other_cell(judge_grid frame, place from, thin_grid_desc extras) {
    const long x = from.x + 1, y = from.y + 1, z = frame.depth ? from.z + 1 : 0;
    const unsigned char label = frame.cells[judge_index(frame, x, y, z)];
    double least = INFINITY;
    for (EACH_CELL(frame))
        if (extras.labels ? frame.cells[at.index] != label : !frame.cells[at.index]) {
            const double dx = (double)(at.x - x) * extras.spacing[0];
            const double dy = (double)(at.y - y) * extras.spacing[1];
            const double dz = (double)(at.z - z) * extras.spacing[2];
            least = fmin(least, dx * dx + dy * dy + dz * dz);
        }
    return sqrt(least);
}

/* Any cells of the object will do as a skeleton. With whole spacings, every bit must be right. */
static void check_radii(judge_grid object, thin_grid_desc extras, uint64_t *seed, double error) {
    const judge_grid skeleton = blank_like(object), frame = padded(object, 1);
    for (int i = 0; i < 25; i++) {
        const size_t cell = random_below(seed, (uint32_t)judge_size(object));
        skeleton.cells[cell] = object.cells[cell];
    }
    const float *radii = radii_of(skeleton, object, extras);
    for (EACH_CELL(object)) {
        const float expected =
            skeleton.cells[at.index] ? (float)nearest_other_cell(frame, at, extras) : untouched;
        CHECK(fabs((double)radii[at.index] / expected - 1) <= error);
    }
}

static void radii_are_exact_with_any_spacing_and_labels(void) {
    static const float spacings[] = {1, 2, 3, 7, 0.3f, 1.1f, 150};
    for (uint64_t round = 0; round < 600 && !check_failures; round++) {
        uint64_t seed = round * UINT64_C(0x9e3779b97f4a7c15);
        const judge_grid object = random_frame(&seed, 2 + (int)(round % 2));
        thin_grid_desc extras = {.labels = round % 3 == 0};
        memset(object.cells, round % 5 < 2, judge_size(object));
        add_noise(add_boxes(object, &seed, 3), &seed, round % 7 == 0);
        for (int axis = 0; axis < 3; axis++)
            extras.spacing[axis] = spacings[random_below(&seed, round % 4 < 2 ? 4 : 7)];
        check_radii(object, extras, &seed, round % 4 < 2 ? 0 : 3e-7);
        free_samples();
    }
}

/* Cells that are narrow make the nearest background lie thousands of them along a row. */
static void radii_may_span_many_words(void) {
    for (uint64_t round = 0; round < 12; round++) {
        uint64_t seed = round;
        const judge_grid object = solid_grid(round % 2 ? 5000 : 320, 5, 0);
        object.cells[random_below(&seed, (uint32_t)judge_size(object))] = 0;
        check_radii(object, (thin_grid_desc){.spacing = {1, round % 3 ? 1024 : 64}}, &seed, 0);
        free_samples();
    }
}

/* The graph and `radii` come to the cells in different orders, from deep ones and shallow ones. */
static void a_radius_does_not_depend_on_the_one_before(void) {
    const thin_grid_desc extras = {.spacing = {0.3f, 0.3f}};
    for (long radius = 30; radius < 90; radius += 3) {
        const judge_grid disc = new_grid(200, 200, 0), line = blank_like(disc);
        for (EACH_CELL(disc)) {
            disc.cells[at.index] =
                distance(position_of(at), point_at(100, 100, 0)) < (double)radius;
            line.cells[at.index] = disc.cells[at.index] && at.y == 150 - at.x / 2;
        }
        const float *radii = radii_of(line, disc, extras);
        const thin_link *link =
            traced_with(line, extras, (thin_trace_desc){.object = disc.cells}, (thin_options){0})
                .links;
        for (const thin_point *p = link->points; p < link->points + link->point_count; p++)
            CHECK(p->radius == radii[p->cell]);
        free_samples();
    }
}

static void the_unit_of_length_does_not_matter(void) {
    static const float units[] = {1e-30f, 1e-9f, 1e-3f, 1e15f};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        uint64_t seed = i;
        const thin_grid_desc extras = {.spacing = {units[i], units[i], 3 * units[i]}};
        check_radii(add_noise(solid_grid(12, 12, 7), &seed, 1), extras, &seed, 3e-7);
        free_samples();
    }
}

static void a_tube_is_the_same_at_either_spacing(void) {
    const point a = {10, 12, 12}, b = {40, 20, 66};
    for (long thickness = 1; thickness <= 3; thickness += 2) {
        const thin_grid_desc extras = {.spacing = {1, 1, (float)thickness}};
        const judge_grid object = new_grid(52, 32, 81 / thickness);
        for (EACH_CELL(object))
            object.cells[at.index] =
                distance_to_segment(point_at(at.x, at.y, at.z * thickness), a, b) <= 7;
        const thin_graph graph = traced_with(thinned_with(object, extras, (thin_options){0}),
                                             extras, pruning(object), (thin_options){0});
        if (!CHECK(graph.link_count == 1))
            continue;
        CHECK(fabs(graph.links[0].length - distance(a, b)) < 14);
        for (size_t i = 0; i < graph.links[0].point_count; i++) {
            const thin_point *p = graph.links[0].points + i;
            if (fmin(distance(point_of(p), a), distance(point_of(p), b)) > 7)
                CHECK(distance_to_segment(point_of(p), a, b) <= 3 && fabsf(p->radius - 7) <= 3);
        }
    }
    free_samples();
}

/* All roots but for their exponent are those of the numbers from 1 to 4. */
static void square_roots_are_correctly_rounded(void) {
    for (uint32_t bits = 0x3f800000; bits < 0x40800000 && !check_failures; bits++)
        CHECK(thin__square_root(thin__float_from(bits)) == sqrtf(thin__float_from(bits)));
    for (uint32_t bits = 0x01000000; bits < 0x7f800000; bits += 99991)
        CHECK(thin__square_root(thin__float_from(bits)) == sqrtf(thin__float_from(bits)));
    CHECK(thin__square_root(0) == 0);
}

int main(void) {
    RUN(radii_are_exact_with_any_spacing_and_labels);
    RUN(radii_may_span_many_words);
    RUN(a_radius_does_not_depend_on_the_one_before);
    RUN(the_unit_of_length_does_not_matter);
    RUN(a_tube_is_the_same_at_either_spacing);
    RUN(square_roots_are_correctly_rounded);
    return check_status();
}

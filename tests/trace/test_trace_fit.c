/* What the fit of `refine` gives on pens and tubes: tips, strokes and true radii.
   `test_trace_fit FIRST` tries other seeds. */
#include "figures.h"

static double farthest_from(const figure *f, thin_graph graph) {
    const score s = score_of(f, graph);
    return fmax(s.stray, s.miss);
}

static void a_line_follows_its_hook_to_the_tip(void) {
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        figure f = new_figure(&seed, 30, 2);
        draw_path(&f, "M-21 -5 A0 0 5 -90 90", 1, 1.5);
        CHECK(farthest_from(&f, lines_of(f.object, 1, 0)) <= 1.5);
        free_samples();
    }
}

static void a_sharp_w_has_all_its_apexes(void) {
    for (int round = 0; round < 30; round++) {
        uint64_t seed = seed_of(round);
        const double step = 70 * tan(random_between(&seed, 25, 30) * pi / 360);
        figure f = new_figure(&seed, 62, 2);
        point corners[5];
        for (int i = 0; i < 5; i++)
            corners[i] = in_grid(&f, (i - 2) * step, i % 2 ? 35 : -35);
        for (int i = 0; i < 4; i++)
            draw_line(&f, corners[i], corners[i + 1], 4, 0);
        const thin_graph graph = lines_of(f.object, 1, 0);
        for (int i = 1; i < 4; i++) {
            double least = INFINITY;
            for (size_t link = 0; link < graph.link_count; link++)
                least = fmin(least, distance_to_link(corners[i], graph.links + link));
            CHECK(least <= 8.0 / 3); /* a third of the width */
        }
        free_samples();
    }
}

static size_t count_strokes(thin_graph graph) {
    size_t count = 0;
    for (size_t i = 0; i < graph.link_count; i++)
        count = graph.links[i].stroke < count ? count : graph.links[i].stroke + 1;
    return count;
}

static void an_x_is_two_strokes_and_an_h_three(void) {
    for (int round = 0; round < 30; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 2, 8);
        figure f = new_figure(&seed, 13 * radius, 2);
        draw_path(&f, round % 2 ? "M-1 -1 L-1 1 M1 -1 L1 1 M-1 0 L1 0" : "M-1 -1 L1 1 M1 -1 L-1 1",
                  8 * radius, radius);
        const thin_graph cells = lines_of(f.object, 0, 0);
        CHECK(count_strokes(lines_of(f.object, 1, 0)) == (round % 2 ? 3u : 2u));
        CHECK(count_strokes(cells) == cells.link_count);
        free_samples();
    }
}

/* Away from the round ends. */
static double mean_radius(const thin_link *link) {
    double sum = 0;
    for (size_t i = 2; i + 2 < link->point_count; i++)
        sum += link->points[i].radius;
    return sum / (double)(link->point_count - 4);
}

/* Each cell is as grey as its centre is near the outline of a stroke along the grid. */
static void coverage_places_the_outline_between_cells(void) {
    for (int round = 0; round < 24; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 1.5, 3.5), y = random_between(&seed, 6, 7);
        const judge_grid object = new_grid(60, 14, round % 2 ? 14 : 0), grey = blank_like(object);
        const point a = {6, y, round % 2 ? 6.4 : 0}, b = {54, y, a.z};
        for (EACH_CELL(object)) {
            const double share = radius + 0.5 - distance_to_segment(position_of(at), a, b);
            grey.cells[at.index] = (unsigned char)lround(255 * fmin(fmax(share, 0), 1));
            object.cells[at.index] = grey.cells[at.index] > 127;
        }
        const thin_trace_desc trace = {object.cells, .prune = 1, .refine = 1,
                                       .coverage = grey.cells};
        const thin_link *link = traced(thinned(object, (thin_options){0}), trace).links;
        CHECK(fabs(mean_radius(link) - radius) < 0.1);
        CHECK(fabs(link->points[link->point_count / 2].position[1] - y) < 0.1);
        free_samples();
    }
}

static void a_tube_has_its_radius_at_any_angle_and_spacing(void) {
    for (int round = 0; round < 16; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 3, 5), slice = round % 2 ? 1.5 : 1;
        figure f = new_figure(&seed, 32, 3);
        for (EACH_CELL(f.object))
            f.object.cells[at.index] =
                distance_to_segment((point){(double)at.x, (double)at.y, (double)at.z * slice},
                                    in_grid(&f, -27, 0), in_grid(&f, 27, 0)) < radius;
        const thin_grid_desc extras = {.spacing = {1, 1, (float)slice}};
        const thin_trace_desc trace = {f.object.cells, .prune = 1, .refine = 1};
        const thin_graph graph = traced_with(thinned_with(f.object, extras, (thin_options){0}),
                                             extras, trace, (thin_options){0});
        CHECK(graph.link_count == 1 && fabs(mean_radius(graph.links) - radius) <= 0.1);
        free_samples();
    }
}

static void smoothing_does_not_hide_a_stenosis(void) {
    for (int round = 0; round < 8; round++) {
        uint64_t seed = seed_of(round);
        const double length = random_between(&seed, 4, 8);
        figure f = new_figure(&seed, 30, 3);
        for (EACH_CELL(f.object)) {
            const point p = position_of(at);
            const double across = distance_to_segment(p, in_grid(&f, -24, 0), in_grid(&f, 24, 0));
            const double along_square = pow(distance(p, f.centre), 2) - across * across;
            f.object.cells[at.index] = across < 6 - 3 * exp(-along_square / (length * length));
        }
        const thin_link *link = lines_of(f.object, 1, 0).links;
        double least = INFINITY;
        for (size_t i = 0; i < link->point_count; i++)
            least = fmin(least, link->points[i].radius);
        CHECK(fabs(least - 3) <= 0.3);
        free_samples();
    }
}

/* The corners of a tube's cells are up to 0.87 nearer than its outline. */
static void a_side_that_cuts_a_tube_is_no_wall(void) {
    for (int round = 0; round < 8; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 5, 9);
        const judge_grid object = new_grid(30, 24, round % 2 ? 24 : 0);
        const point a = {-20, 11.3, round % 2 ? 12.2 : 0}, b = {50, a.y, a.z};
        draw_tube(object, a, b, radius, 1);
        const thin_grid_desc extras = {.keep_border = THIN_ALL_SIDES};
        const thin_trace_desc trace = {object.cells, .prune = 1, .refine = 1,
                                       .extend = round / 2 % 2};
        const thin_graph graph = traced_with(thinned_with(object, extras, (thin_options){0}),
                                             extras, trace, (thin_options){0});
        CHECK(has_degrees(graph, "11") && graph.links->clearance > radius - 1.25 &&
              graph.links->length > 27.5);
        free_samples();
    }
}

static void a_shifted_shape_has_the_same_lines(void) {
    enum { SHIFT = 1000 };
    uint64_t seed = seed_of(0);
    figure f = new_figure(&seed, 50, 2);
    draw_path(&f, "M0.4 1.2 L0.4 -1.1 L-1 0.5 L1.1 0.5 M1 0 A0 0 1 0 200", 32, 3);
    const thin_graph here = lines_of(f.object, 1, 1),
                     there = lines_of(padded(f.object, SHIFT), 1, 1);
    for (size_t i = 0; CHECK(here.link_count == there.link_count) && i < here.link_count; i++) {
        const thin_link *a = here.links + i, *b = there.links + i;
        for (size_t k = 0; CHECK(a->point_count == b->point_count) && k < a->point_count; k++) {
            const point p = point_of(a->points + k);
            CHECK(distance((point){p.x + SHIFT, p.y + SHIFT, 0}, point_of(b->points + k)) < 1e-3);
        }
    }
    free_samples();
}

int main(int argc, char **argv) {
    choose_seeds(argc, argv);
    RUN(a_line_follows_its_hook_to_the_tip);
    RUN(a_sharp_w_has_all_its_apexes);
    RUN(an_x_is_two_strokes_and_an_h_three);
    RUN(coverage_places_the_outline_between_cells);
    RUN(a_tube_has_its_radius_at_any_angle_and_spacing);
    RUN(smoothing_does_not_hide_a_stenosis);
    RUN(a_side_that_cuts_a_tube_is_no_wall);
    RUN(a_shifted_shape_has_the_same_lines);
    return check_status();
}

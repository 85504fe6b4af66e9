/* Tracing on meshes and complexes, and what all three entries refuse. */
#include "../support/bad_input.h"

/* == Radii ===================================================================================== */

/* The cells fill unit boxes, so the boundary is that of the boxes that are not object. */
static double distance_to_other_boxes(const lattice *l, const unsigned char *boxes,
                                      const float *position) {
    double least = INFINITY;
    for (unsigned axis = 0; axis < l->dimension; axis++)
        least = fmin(least, fmin(position[axis], (double)l->size[axis] - position[axis]));
    for (uint32_t box = 0; box < lattice_count(l, 0); box++) {
        double square = 0;
        for (uint32_t axis = 0, rest = box; axis < l->dimension; rest /= l->size[axis++])
            square += pow(fmax(0, fabs(rest % l->size[axis] + 0.5 - position[axis]) - 0.5), 2);
        least = boxes[box] ? least : fmin(least, sqrt(square));
    }
    return least;
}

/* A rotation with no axis in common with the lattice, and then a change of unit. */
static void turn_positions(float *positions, size_t count, double unit) {
    static const double turn[3][3] = {{2, 3, 6}, {3, -6, 2}, {6, 2, -3}};
    for (float *p = positions; p < positions + 3 * count; p += 3) {
        const double x = p[0], y = p[1], z = p[2];
        for (int i = 0; i < 3; i++)
            p[i] = (float)((turn[i][0] * x + turn[i][1] * y + turn[i][2] * z) / 7 * unit);
    }
}

static void check_mesh_radii(const lattice *l, const mesh *m, dice *d, double unit) {
    trial *t = mesh_trial(m);
    unsigned char *boxes = all_cells(lattice_count(l, 0)), *object = all_cells(t->count);
    float *centres = TAKE(float, 3 * t->count);
    float *positions = COPY(float, m->positions, 3 * m->vertex_count);
    for (int i = 0; i < 4; i++)
        boxes[roll(d, lattice_count(l, 0))] = 0;
    for (size_t c = 0; c < t->count; c++) {
        uint32_t box = 0;
        for (size_t axis = l->dimension; axis--;) {
            centres[3 * c + axis] = mesh_centre(m, c, axis);
            box = box * l->size[axis] + (uint32_t)centres[3 * c + axis];
        }
        object[c] = boxes[box];
    }
    turn_positions(positions, m->vertex_count, unit);
    t->mesh.positions = positions;
    trial_set_object(t, object);
    for (size_t c = 0; c < t->count; c++)
        t->data[c] = one_in(d, 5) ? t->data[c] : 0;
    t->trace = (thin_trace_desc){.object = object, .radii = TAKE(float, t->count)};
    CHECK(trial_trace(t) == THIN_OK);
    for (size_t c = 0; c < t->count; c++)
        CHECK(fabs(t->trace.radii[c] / unit -
                   (t->data[c] ? distance_to_other_boxes(l, boxes, centres + 3 * c) : 0)) < 1e-5);
}

static void radii_reach_the_nearest_boundary_facet(void) {
    static const unsigned families[] = {THIN_TRIANGLE,    THIN_PIXEL,  THIN_QUAD,
                                        THIN_TETRAHEDRON, THIN_VOXEL,  THIN_HEXAHEDRON,
                                        THIN_WEDGE,       THIN_PYRAMID};
    static const double units[] = {1, 1e-12, 1e9};
    for (unsigned i = 0; i < 48 && !check_failures; i++) {
        dice d = dice_from(i);
        const unsigned family = families[i % 8];
        const lattice l = {family_dimension(family), {9, 7, 6}, 0};
        check_mesh_radii(&l, mesh_shuffled(mesh_of_family(family, &l, &d), &d), &d, units[i % 3]);
        pool_shrink(0);
    }
}

static void a_closed_surface_has_no_radius_but_its_loops(void) {
    trial *t = box_trial(MESH, &(lattice){2, {5, 4}, 3});
    trial_trace_everything(t);
    CHECK(trial_trace(t) == THIN_OK && t->trace.radii[7] == 0 && trial_is_untouched(t));
    CHECK(t->graph.link_count == t->graph.node_count + 1);
    thin_graph_free(&t->graph);
}

/* == Pruning and graphs ======================================================================== */

enum { WIDTH = 17, HEIGHT = 7 };

static trial *comb_trial(int entry, int connectivity) {
    static const char comb[] = "........#........"
                               "........#........"
                               "........#........"
                               "....#...#...#...."
                               "....#...#...#...."
                               "#################"
                               ".................";
    trial *t = box_trial(entry, &(lattice){2, {WIDTH, HEIGHT}, 0});
    unsigned char *cells = TAKE(unsigned char, t->count);
    for (size_t c = 0; c < t->count; c++)
        cells[c] = comb[c] == '#';
    trial_set_object(t, cells);
    t->options.connectivity = connectivity;
    t->trace = (thin_trace_desc){.min_branch = 2.5f, .graph = &t->graph};
    return t;
}

static size_t ends_after_tracing(trial *t) {
    size_t ends = 0;
    CHECK(trial_trace(t) == THIN_OK && trial_verdict(t, SAME_TOPOLOGY));
    for (size_t i = 0; i < t->graph.node_count; i++)
        ends += t->graph.nodes[i].degree == 1;
    thin_graph_free(&t->graph);
    return ends;
}

static void every_entry_prunes_alike(void) {
    for (int i = 0; i < 3 * ENTRIES; i++) {
        trial *t = comb_trial(i / 3, 1 + i % 3);
        trial_report(t, CHECK(ends_after_tracing(t) == 3 && !t->data[4 * WIDTH + 4]), 0);
        CHECK(t->data[8] && t->data[5 * WIDTH] && t->data[6 * WIDTH - 1]);
    }
}

static void every_entry_keeps_anchored_and_attached_branches(void) {
    for (int i = 0; i < 3 * ENTRIES; i++) {
        trial *t = comb_trial(i / 3, 1 + i % 3);
        unsigned char *anchors = TAKE(unsigned char, t->count);
        uint32_t *attach = TAKE(uint32_t, t->count);
        anchors[3 * WIDTH + 4] = 1;
        attach[3 * WIDTH + 12] = 1;
        t->options.anchors = anchors;
        trial_attach(t, attach);
        trial_report(t, CHECK(ends_after_tracing(t) == 5 && trial_is_untouched(t)), 0);
    }
}

/* The facet towards the comb's back is inside the object, and the one away from it is not. */
static void an_attached_facet_inside_the_object_holds_no_branch(void) {
    for (int i = 0; i < 6 * ENTRIES; i++) {
        trial *t = comb_trial(i / 6, 1 + i % 3);
        uint32_t *attach = TAKE(uint32_t, t->count);
        const int is_inside = i % 6 < 3;
        attach[3 * WIDTH + 12] = is_inside ? 8 : 1;
        trial_attach(t, attach);
        t->trace.object = t->input;
        CHECK(trial_trace(t) == THIN_OK && (t->data[3 * WIDTH + 12] == 0) == is_inside);
        thin_graph_free(&t->graph);
    }
}

static void without_geometry_a_length_counts_steps(void) {
    for (int entry = MESH; entry <= COMPLEX; entry++) {
        trial *t = box_trial(entry, &(lattice){3, {1, 9, 1}, 0});
        t->mesh.positions = NULL;
        t->trace.graph = &t->graph;
        CHECK(trial_trace(t) == THIN_OK && t->graph.link_count == 1);
        CHECK(t->graph.links[0].length == 8 && t->graph.links[0].point_count == 9);
        CHECK(t->graph.nodes[1].point.position[1] == 0 && t->graph.nodes[1].point.radius == 0);
        thin_graph_free(&t->graph);
    }
}

/* As modelling programs store a face with a hole. */
static void two_polygons_round_a_hole_are_a_loop(void) {
    static const uint32_t indices[] = {0, 1, 2, 5, 4, 3, 2, 6, 0, 3, 7, 5}, offsets[] = {0, 6, 12};
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++) {
        unsigned char keep[] = {1, 1};
        thin_graph graph;
        const thin_mesh_desc ring = {THIN_POLYGON, 2, 8, indices, .keep = keep, .offsets = offsets};
        const thin_trace_desc trace = {.min_branch = 9, .graph = &graph};
        CHECK(thin_mesh_trace(&ring, &trace, &(thin_options){.connectivity = connectivity}) == 0);
        CHECK(keep[0] && keep[1] && graph.node_count == 1 && graph.link_count == 1);
        thin_graph_free(&graph);
    }
}

/* == Refusals ================================================================================== */

static int refuses(trial *t, thin_trace_desc trace, size_t cell) {
    t->trace = trace;
    t->graph.node_count = 1;
    return failed_with(t, trial_trace(t), THIN_ERROR_ARGUMENT, cell) &&
           (!trace.graph || !t->graph.node_count);
}

static void senseless_wishes_are_refused(void) {
    for (int entry = 0; entry < ENTRIES; entry++) {
        trial *t = box_trial(entry, &(lattice){2, {3, 3}, 0});
        unsigned char object[9] = {1, 1, 1, 1, 0, 1, 1, 1, 1};
        float radii[9];
        CHECK(refuses(t, (thin_trace_desc){.prune = 1, .graph = &t->graph}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.radii = radii}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.tolerance = 1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.min_branch = -1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){t->input, .prune_strength = 2}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){t->input, .prune = 1, .prune_strength = -1},
                      THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.graph = &t->graph, .split = 1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){t->input, .split = 1}, THIN_NO_CELL));
        CHECK(refuses(t,
                      (thin_trace_desc){t->input, .graph = &t->graph, .refine = t->entry != GRID,
                                        .coverage = t->input},
                      THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.graph = &t->graph, .refine = 1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.graph = &t->graph, .extend = 1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.object = t->input, .refine = 1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.object = t->input, .extend = 1}, THIN_NO_CELL));
        CHECK(entry == COMPLEX || refuses(t, (thin_trace_desc){.object = object}, 4));
        if (entry == GRID)
            continue;
        t->mesh.positions = NULL;
        CHECK(refuses(t, (thin_trace_desc){.object = t->input, .prune = 1}, THIN_NO_CELL));
        CHECK(refuses(t, (thin_trace_desc){.graph = &t->graph, .tolerance = 1}, THIN_NO_CELL));
        CHECK(
            refuses(t, (thin_trace_desc){t->input, .graph = &t->graph, .refine = 1}, THIN_NO_CELL));
        CHECK(
            refuses(t, (thin_trace_desc){t->input, .graph = &t->graph, .extend = 1}, THIN_NO_CELL));
    }
}

static void missing_descriptions_and_cells_are_refused(void) {
    for (int entry = 0; entry < ENTRIES; entry++) {
        size_t need = 0;
        trial *t = box_trial(entry, &(lattice){2, {3, 3}, 0});
        t->grid.cells = t->mesh.keep = t->cells.keep = NULL;
        t->options.workspace_query = &need;
        CHECK(refuses(t, (thin_trace_desc){.graph = &t->graph}, THIN_NO_CELL));
    }
    const thin_trace_desc trace = {0};
    CHECK(thin_grid_trace(NULL, &trace, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_mesh_trace(NULL, &trace, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_complex_trace(NULL, &trace, NULL) == THIN_ERROR_ARGUMENT);
    CHECK(thin_grid_trace(&(thin_grid_desc){0}, NULL, NULL) == THIN_ERROR_ARGUMENT);
}

static void no_cells_give_an_empty_graph(void) {
    thin_graph graph;
    const thin_trace_desc trace = {.min_branch = 1, .graph = &graph};
    CHECK(thin_grid_trace(&(thin_grid_desc){0}, &trace, NULL) == THIN_OK && !graph.node_count);
    CHECK(thin_mesh_trace(&(thin_mesh_desc){0}, &trace, NULL) == THIN_OK && !graph.node_count);
    CHECK(thin_complex_trace(&(thin_complex_desc){0}, &trace, NULL) == THIN_OK && !graph.nodes);
    thin_graph_free(&graph);
    thin_graph_free(&graph);
    thin_graph_free(NULL);
}

int main(void) {
    RUN(radii_reach_the_nearest_boundary_facet);
    RUN(a_closed_surface_has_no_radius_but_its_loops);
    RUN(every_entry_prunes_alike);
    RUN(every_entry_keeps_anchored_and_attached_branches);
    RUN(an_attached_facet_inside_the_object_holds_no_branch);
    RUN(without_geometry_a_length_counts_steps);
    RUN(two_polygons_round_a_hole_are_a_loop);
    RUN(senseless_wishes_are_refused);
    RUN(missing_descriptions_and_cells_are_refused);
    RUN(no_cells_give_an_empty_graph);
    return check_status();
}

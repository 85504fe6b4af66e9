/* A skeleton stays attached where the edge of the grid cuts the object, and to chosen faces. */
#include "../support/grid_samples.h"

/* A step across the face whose thin_side is bit `side`. */
static place across(place at, int side) {
    const long step = side % 2 ? 1 : -1;
    at.x += side / 2 == 0 ? step : 0;
    at.y += side / 2 == 1 ? step : 0;
    at.z += side / 2 == 2 ? step : 0;
    return at;
}

static int count_sides(judge_grid grid) {
    return grid.depth ? 6 : 4;
}

/* The faces of object cells that lie on these sides of the grid. */
static judge_grid border_faces(judge_grid object, unsigned sides) {
    const judge_grid faces = blank_like(object);
    const judge_grid all = solid_grid(object.width, object.height, object.depth);
    for (EACH_CELL(object))
        for (int side = 0; side < count_sides(object); side++) {
            const place next = across(at, side);
            if (object.cells[at.index] && !judge_at(all, next.x, next.y, next.z))
                faces.cells[at.index] |= (unsigned char)(sides & 1u << side);
        }
    return faces;
}

/* The grid within a margin, with a cell glued to each of these faces on its border. */
static judge_grid glued(judge_grid grid, judge_grid faces) {
    const judge_grid result = padded(grid, 1);
    for (EACH_CELL(faces))
        for (int side = 0; side < 6; side++)
            if (faces.cells[at.index] >> side & 1) {
                const place next = across(at, side);
                result.cells[judge_index(result, next.x + 1, next.y + 1, next.z + !!grid.depth)] =
                    1;
            }
    return result;
}

/* Whole cells stand for the chosen faces only under touching. The mesh judge covers facets. */
static int stays_attached(judge_grid grid, judge_grid skeleton, judge_grid faces,
                          int connectivity) {
    return judge_same_topology(grid, skeleton, connectivity) &&
           judge_same_topology(glued(grid, faces), glued(skeleton, faces),
                               connectivity & JUDGE_TOUCHING);
}

static void check_border(judge_grid grid, thin_options options, uint64_t *seed) {
    const unsigned sides = random_below(seed, 2) ? THIN_ALL_SIDES : 1 + random_below(seed, 62);
    const judge_grid faces = border_faces(grid, sides);
    if (options.skeleton == THIN_GUO_HALL)
        return;
    const judge_grid skeleton = thinned_with(grid, (thin_grid_desc){.keep_border = sides}, options);
    CHECK(stays_attached(grid, skeleton, faces, options.connectivity));
    const judge_grid attached =
        thinned_with(grid, (thin_grid_desc){.attach = faces.cells}, options);
    CHECK(stays_attached(grid, attached, faces, options.connectivity));
}

static void the_topology_holds_with_and_without_the_border(void) {
    on_random_grids(800, check_border);
}

static void check_distant_border(judge_grid grid, thin_options options, uint64_t *seed) {
    const thin_grid_desc extras = {.keep_border = 1 + random_below(seed, THIN_ALL_SIDES)};
    const judge_grid inside = padded(grid, 1);
    if (options.skeleton != THIN_GUO_HALL)
        CHECK(same_cells(thinned_with(inside, extras, options), thinned(inside, options)));
}

static void a_border_that_cuts_nothing_changes_nothing(void) {
    on_random_grids(150, check_distant_border);
}

/* Whether the skeleton has a cell in the plane of this x, within `reach` of the plane's middle. */
static int meets_plane_near(judge_grid skeleton, point middle, double reach) {
    int found = 0;
    for (EACH_CELL(skeleton))
        if (skeleton.cells[at.index] && at.x == (long)middle.x) {
            found = 1;
            if (distance_to_segment(position_of(at), middle, middle) > reach)
                return 0;
        }
    return found;
}

static void check_cut_tube(long depth, int turn, double radius, double slope,
                           thin_options options) {
    const judge_grid tube = new_grid(30, 27, depth);
    const double z = depth ? 7 : 0;
    const point start = {0, 8, z}, end = {29, 8 + 29 * slope, z};
    draw_tube(tube, (point){-20, 8 - 20 * slope, z}, (point){49, 8 + 49 * slope, z}, radius, 1);
    const thin_grid_desc extras = {.keep_border = THIN_ALL_SIDES};
    const judge_grid line =
        turned_back(thinned_with(turned(tube, turn), extras, options), tube, turn);
    const double reach = 1.5 + radius * slope;
    if (!CHECK(is_one_line(line, options.connectivity) && meets_plane_near(line, start, reach) &&
               meets_plane_near(line, end, reach)))
        printf("depth %ld, turn %d, radius %.1f, slope %.1f, skeleton %d, connectivity %d\n", depth,
               turn, radius, slope, options.skeleton, options.connectivity);
    free_samples();
}

static void a_cut_tube_ends_near_the_middle_of_each_cut(void) {
    for (int turn = 0; turn < 48; turn++)
        for (int skeleton = THIN_CURVE; skeleton <= THIN_KERNEL; skeleton += 2) {
            const thin_options options = options_for(skeleton, THIN_TOUCHING + turn % 3);
            const double radius = 2.5 + turn % 4, slope = turn % 5 < 3 ? 0 : 0.3;
            check_cut_tube(0, turn % 8, radius, slope, options);
            check_cut_tube(15, turn, radius, slope, options);
        }
}

/* The kernel of a solid that is held at two sides is a line between them, whichever they are. */
static void only_the_chosen_sides_hold(void) {
    for (int connectivity = THIN_TOUCHING; connectivity <= THIN_BOTH; connectivity++)
        for (int axis = 0; axis < 3; axis++) {
            const judge_grid solid = solid_grid(9, 9, 9);
            const thin_options options = options_for(THIN_KERNEL, connectivity);
            const unsigned low = 1u << 2 * axis, high = 2 * low;
            const judge_grid line =
                thinned_with(solid, (thin_grid_desc){.keep_border = low | high}, options);
            CHECK(is_one_line(line, connectivity));
            CHECK(count_cells(border_faces(line, low)) == 1);
            CHECK(count_cells(border_faces(line, high)) == 1);
            const judge_grid stub =
                thinned_with(solid, (thin_grid_desc){.keep_border = high}, options);
            CHECK(count_cells(stub) == 1 && count_cells(border_faces(stub, high)) == 1);
            free_samples();
        }
}

static void an_image_ignores_the_z_sides(void) {
    const judge_grid solid = solid_grid(20, 9, 0);
    const thin_options options = options_for(THIN_CURVE, 0);
    const thin_grid_desc extras = {.keep_border = THIN_Z_LOW | THIN_Z_HIGH};
    CHECK(same_cells(thinned_with(solid, extras, options), thinned(solid, options)));
    free_samples();
}

/* One face on each side of a box that lies well within the grid. Under touching, a cell that only
   touches the face is contact enough. */
static void check_single_faces(long depth, thin_options options, uint64_t *seed) {
    const judge_grid box = padded(solid_grid(12, 12, depth), 2), faces = blank_like(box);
    place marks[6];
    for (int side = 0; side < count_sides(box); side++) {
        long where[3] = {random_from(seed, 4, 11), 0, 0};
        where[1] = random_from(seed, 4, 11);
        where[2] = depth ? random_from(seed, 4, 11) : 0;
        where[side / 2] = side % 2 ? 13 : 2;
        marks[side] = (place){where[0], where[1], where[2], 0};
        faces.cells[judge_index(box, where[0], where[1], where[2])] = (unsigned char)(1 << side);
    }
    const judge_grid tree = thinned_with(box, (thin_grid_desc){.attach = faces.cells}, options);
    CHECK(is_like_a_point(tree, options.connectivity) && count_cells(tree) < 100);
    for (int side = 0; side < count_sides(box); side++) {
        const place outside = across(marks[side], side);
        CHECK(
            judge_degree(judge_block(tree, outside.x, outside.y, outside.z), options.connectivity));
    }
    free_samples();
}

static void a_skeleton_reaches_every_chosen_face(void) {
    uint64_t seed = 17;
    for (int round = 0; round < 60; round++) {
        const int skeleton = round % 2 ? THIN_CURVE : THIN_KERNEL;
        check_single_faces(0, options_for(skeleton, THIN_TOUCHING + round % 3), &seed);
        check_single_faces(12, options_for(skeleton, THIN_TOUCHING + round % 3), &seed);
    }
}

static void check_scattered_faces(judge_grid grid, thin_options options, uint64_t *seed) {
    const judge_grid faces = blank_like(grid);
    if (options.skeleton == THIN_GUO_HALL)
        return;
    for (EACH_CELL(grid)) {
        const int side = (int)random_from(seed, 0, count_sides(grid) - 1);
        const place next = across(at, side);
        if (grid.cells[at.index] && !judge_at(grid, next.x, next.y, next.z))
            faces.cells[at.index] = (unsigned char)(!random_below(seed, 3) << side);
    }
    const judge_grid skeleton =
        thinned_with(grid, (thin_grid_desc){.attach = faces.cells}, options);
    CHECK(judge_same_topology(grid, skeleton, options.connectivity));
}

static void any_chosen_faces_keep_the_topology(void) {
    on_random_grids(400, check_scattered_faces);
}

int main(void) {
    RUN(the_topology_holds_with_and_without_the_border);
    RUN(a_border_that_cuts_nothing_changes_nothing);
    RUN(a_cut_tube_ends_near_the_middle_of_each_cut);
    RUN(only_the_chosen_sides_hold);
    RUN(an_image_ignores_the_z_sides);
    RUN(a_skeleton_reaches_every_chosen_face);
    RUN(any_chosen_faces_keep_the_topology);
    return check_status();
}

/* THIN_MEDIAL on grids: where its line runs, and where it ends. What it shares with every skeleton
   is tested on the random trials of tests/common. */
#include "../support/grid_samples.h"

#define PI 3.14159265358979323846

static thin_options medial(int connectivity) {
    return options_for(THIN_MEDIAL, connectivity);
}

static double random_real(uint64_t *seed, double least, double most) {
    return least + (most - least) * random_below(seed, 10000) / 10000;
}

static double dot(point a, point b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static point moved(point from, point by, double times) {
    return (point){from.x + times * by.x, from.y + times * by.y, from.z + times * by.z};
}

static double distance(point a, point b) {
    const point gap = moved(a, b, -1);
    return sqrt(dot(gap, gap));
}

/* Two directions at a right angle, in the plane of an image or anywhere in a volume. */
static void random_axes(uint64_t *seed, int dimension, point axes[2]) {
    const double turn = random_real(seed, 0, 2 * PI);
    const double tilt = dimension == 3 ? random_real(seed, 0, PI) : 0;
    const double roll = dimension == 3 ? random_real(seed, 0, PI) : 0;
    const point level = {-sin(turn), cos(turn), 0};
    const point up = {-cos(turn) * sin(tilt), -sin(turn) * sin(tilt), cos(tilt)};
    axes[0] = (point){cos(turn) * cos(tilt), sin(turn) * cos(tilt), sin(tilt)};
    axes[1] = moved(moved((point){0, 0, 0}, level, cos(roll)), up, sin(roll));
}

static point random_middle(uint64_t *seed, long side, int dimension) {
    const double half = (double)side / 2;
    const double x = random_real(seed, half, half + 1), y = random_real(seed, half, half + 1);
    return (point){x, y, dimension == 3 ? random_real(seed, half, half + 1) : 0};
}

/* == Rooms ===================================================================================== */

/* A round hall with a pillar off its centre. The points that are as far from the one as from the
   other form an ellipse. In a volume the room is the union of the balls round that ellipse. */
enum { ROOM_POINTS = 1500 };

typedef struct room {
    judge_grid grid;
    point line[ROOM_POINTS];
    point spacing;
} room;

static point scaled(place at, point spacing) {
    return (point){(double)at.x * spacing.x, (double)at.y * spacing.y, (double)at.z * spacing.z};
}

static void draw_ball(const room *r, point centre, double radius) {
    const point s = r->spacing;
    for (long z = (long)((centre.z - radius) / s.z); (double)z * s.z < centre.z + radius; z++)
        for (long y = (long)((centre.y - radius) / s.y); (double)y * s.y < centre.y + radius; y++)
            for (long x = (long)((centre.x - radius) / s.x); (double)x * s.x < centre.x + radius;
                 x++)
                if (distance(scaled((place){x, y, z, 0}, s), centre) < radius)
                    r->grid.cells[judge_index(r->grid, x, y, z)] = 1;
}

static const room *new_room(uint64_t *seed, int dimension, point spacing) {
    room *r = TAKE(room, 1);
    const double outer = dimension == 2 ? random_real(seed, 60, 150) : random_real(seed, 28, 36);
    const double inner = outer * random_real(seed, 0.15, 0.35);
    const double shift = outer * random_real(seed, 0.1, 0.4), major = (outer + inner) / 2;
    const long side = (long)(2 * outer) + 8;
    const point centre = random_middle(seed, side, dimension);
    point axes[2];
    random_axes(seed, dimension, axes);
    r->spacing = spacing;
    r->grid = new_grid((long)((double)side / spacing.x), (long)((double)side / spacing.y),
                       dimension == 3 ? (long)((double)side / spacing.z) : 0);
    for (size_t i = 0; i < ROOM_POINTS; i++) {
        const double t = 2 * PI * (double)i / ROOM_POINTS;
        r->line[i] = moved(moved(centre, axes[0], shift / 2 + major * cos(t)), axes[1],
                           sqrt(major * major - shift * shift / 4) * sin(t));
        if (dimension == 3 && i % 10 == 0)
            draw_ball(r, r->line[i], outer - distance(r->line[i], centre));
    }
    if (dimension == 2)
        for (EACH_CELL(r->grid))
            r->grid.cells[at.index] =
                distance(scaled(at, spacing), centre) < outer &&
                distance(scaled(at, spacing), moved(centre, axes[0], shift)) > inner;
    return r;
}

/* How far the skeleton's farthest cell is from the true line. */
static double stray(const room *r, thin_options options) {
    const thin_grid_desc extras = {
        .spacing = {(float)r->spacing.x, (float)r->spacing.y, (float)r->spacing.z}};
    const judge_grid skeleton = thinned_with(r->grid, extras, options);
    double farthest = 0;
    for (EACH_CELL(skeleton)) {
        double nearest = skeleton.cells[at.index] ? HUGE_VAL : 0;
        for (size_t i = 0; nearest > 0 && i < ROOM_POINTS; i++)
            nearest = fmin(nearest, distance(scaled(at, r->spacing), r->line[i]));
        farthest = fmax(farthest, nearest);
    }
    is_skeleton_of(skeleton, r->grid, options);
    return farthest;
}

static void the_line_runs_in_the_middle_of_a_room(void) {
    uint64_t seed = 1;
    double curve = 0;
    for (int i = 0; i < 18; i++) {
        const room *r = new_room(&seed, i < 15 ? 2 : 3, (point){1, 1, 1});
        CHECK(stray(r, medial(THIN_TOUCHING + i % 3)) <= 1.5);
        curve = fmax(curve, stray(r, options_for(THIN_CURVE, THIN_TOUCHING)));
        free_samples();
    }
    CHECK(curve > 5); /* so the rooms do tell the two apart */
}

static void the_middle_is_that_in_real_units(void) {
    static const point spacings[] = {
        {1, 3, 1}, {2.2, 0.7, 1}, {0.9, 1, 1}, {1, 1, 2.5}, {2, 1, 1.3}};
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(spacings); i++) {
        const point s = spacings[i];
        const room *r = new_room(&seed, s.z > 1 ? 3 : 2, s);
        CHECK(stray(r, medial(THIN_TOUCHING)) <= 1.5 * fmax(s.x, fmax(s.y, s.z)));
        free_samples();
    }
}

/* == Tips ====================================================================================== */

static void a_tube_at_any_angle_is_one_line_between_the_middles_of_its_ends(void) {
    uint64_t seed = 3;
    for (int i = 0; i < 72; i++) {
        const int dimension = i < 60 ? 2 : 3, connectivity = THIN_TOUCHING + i % 3;
        const double radius = random_real(&seed, 2.5, dimension == 2 ? 25 : 7);
        const long side = (long)(7 * radius) + 16;
        const judge_grid grid = new_grid(side, side, dimension == 3 ? side : 0);
        const point centre = random_middle(&seed, side, dimension);
        point axes[2];
        random_axes(&seed, dimension, axes);
        const double half = 2.5 * radius + 5;
        const point a = moved(centre, axes[0], half), b = moved(centre, axes[0], -half);
        draw_tube(grid, a, b, radius, 1);
        const judge_grid line = thinned(grid, medial(connectivity));
        double to_a = HUGE_VAL, to_b = HUGE_VAL;
        CHECK(is_one_line(line, connectivity));
        for (EACH_CELL(line))
            if (line.cells[at.index]) {
                CHECK(distance_to_segment(position_of(at), a, b) <= 2.5);
                to_a = fmin(to_a, distance(position_of(at), a));
                to_b = fmin(to_b, distance(position_of(at), b));
            }
        CHECK(to_a <= radius && to_b <= radius);
        free_samples();
    }
}

/* The curve runs to each pixel that stands out of a slanting edge. */
static void a_step_in_the_outline_gets_no_hair_but_a_limb_gets_a_line(void) {
    for (int turn = 0; turn < 8; turn++) {
        const judge_grid grid = new_grid(120, 120, 0);
        draw_tube(grid, point_at(20, 20, 0), point_at(100, 100, 0), 12.5, 1);
        for (long x = 30; x < 90; x += 15)
            grid.cells[judge_index(grid, x, x + 19, 0)] = 1;
        const judge_grid curve = thinned_turned(grid, turn, options_for(THIN_CURVE, THIN_TOUCHING));
        CHECK(judge_count(curve, THIN_TOUCHING, NULL).ends > 2);
        CHECK(is_one_line(thinned_turned(grid, turn, medial(THIN_TOUCHING)), THIN_TOUCHING));
        draw_tube(grid, point_at(60, 60, 0), point_at(74, 46, 0), 1.5, 1);
        const judge_grid line = thinned_turned(grid, turn, medial(THIN_TOUCHING));
        CHECK(judge_count(line, THIN_TOUCHING, NULL).ends == 3 && judge_at(line, 73, 47, 0));
        free_samples();
    }
}

static void a_thin_drawing_is_left_alone(void) {
    uint64_t seed = 4;
    for (int i = 0; i < 40; i++) {
        const judge_grid grid = add_noise(new_grid(40, 40, 0), &seed, 30);
        const judge_grid curve = thinned(grid, options_for(THIN_CURVE, THIN_TOUCHING));
        CHECK(same_cells(thinned(curve, medial(THIN_TOUCHING)), curve));
        free_samples();
    }
}

/* == Options =================================================================================== */

static void a_cut_tube_ends_in_the_middle_of_the_cut(void) {
    for (long depth = 0; depth <= 25; depth += 25) {
        const judge_grid grid = new_grid(40, 41, depth);
        const double z = depth ? 12 : 0;
        draw_tube(grid, (point){-20, 12, z}, (point){60, 28, z}, 9, 1);
        const judge_grid line = thinned_with(grid, (thin_grid_desc){.keep_border = THIN_ALL_SIDES},
                                             medial(THIN_TOUCHING));
        long on_edge = 0;
        for (EACH_CELL(line))
            if (line.cells[at.index]) {
                CHECK(distance_to_segment(position_of(at), (point){-20, 12, z},
                                          (point){60, 28, z}) <= 1.5);
                on_edge += at.x == 0 || at.x == 39;
            }
        CHECK(is_one_line(line, THIN_TOUCHING) && on_edge == 2);
        free_samples();
    }
}

/* All cells across the slab are equally deep, so only the order among equal keys centres this. */
static void a_plateau_thins_from_its_rim(void) {
    const judge_grid line = thinned(solid_grid(80, 31, 5), medial(THIN_TOUCHING));
    for (EACH_CELL(line))
        if (line.cells[at.index] && at.x >= 20 && at.x < 60)
            CHECK(labs(at.y - 15) <= 1 && at.z == 2);
    CHECK(count_cells(line) >= 40);
    free_samples();
}

static void check_shift_and_labels(judge_grid grid, thin_options options, uint64_t *seed) {
    const long shift = random_from(seed, 1, 9);
    options = medial(options.connectivity);
    const judge_grid line = thinned(grid, options);
    is_skeleton_of(line, grid, options);
    CHECK(same_cells(thinned(padded(grid, shift), options), padded(line, shift)));

    const judge_grid labelled = copy_of(grid);
    for (EACH_CELL(labelled))
        labelled.cells[at.index] = grid.cells[at.index] ? 1 : 2;
    const judge_grid both = thinned_with(labelled, (thin_grid_desc){.labels = 1}, options);
    for (EACH_CELL(both))
        CHECK((both.cells[at.index] == 1) == (line.cells[at.index] != 0));
}

static void neither_a_shift_nor_another_label_changes_the_line(void) {
    on_random_grids(150, check_shift_and_labels);
}

static void the_short_entries_give_the_same_line(void) {
    uint64_t seed = 5;
    const thin_options options = medial(0);
    for (int dimension = 2; dimension <= 3; dimension++) {
        const judge_grid grid = new_room(&seed, dimension, (point){1, 1, 1})->grid;
        const judge_grid line = thinned(grid, options);
        const size_t side = (size_t)grid.width;
        CHECK((dimension == 2 ? thin_pixels(grid.cells, side, side, &options)
                              : thin_voxels(grid.cells, side, side, side, &options)) == THIN_OK);
        CHECK(same_cells(grid, line));
        free_samples();
    }
}

static void it_takes_at_most_five_bytes_a_cell(void) {
    static const size_t sizes[][3] = {
        {256, 256, 0}, {3000, 2000, 0}, {128, 128, 128}, {512, 512, 40}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t needed = 0;
        const thin_options options = {.skeleton = THIN_MEDIAL, .workspace_query = &needed};
        const thin_grid_desc desc = {
            .width = sizes[i][0], .height = sizes[i][1], .depth = sizes[i][2]};
        CHECK(thin_grid(&desc, &options) == THIN_OK);
        CHECK(needed && needed <= 5 * desc.width * desc.height * (desc.depth ? desc.depth : 1));
    }
}

int main(void) {
    RUN(the_line_runs_in_the_middle_of_a_room);
    RUN(the_middle_is_that_in_real_units);
    RUN(a_tube_at_any_angle_is_one_line_between_the_middles_of_its_ends);
    RUN(a_step_in_the_outline_gets_no_hair_but_a_limb_gets_a_line);
    RUN(a_thin_drawing_is_left_alone);
    RUN(a_cut_tube_ends_in_the_middle_of_the_cut);
    RUN(a_plateau_thins_from_its_rim);
    RUN(neither_a_shift_nor_another_label_changes_the_line);
    RUN(the_short_entries_give_the_same_line);
    RUN(it_takes_at_most_five_bytes_a_cell);
    return check_status();
}

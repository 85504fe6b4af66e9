/* The measure of a limb: what pruning must keep on any body, and the laws that it obeys.
   `test_trace_limbs FIRST` tries other seeds. */
#include "figures.h"

static size_t ends_of(judge_grid object) {
    return nodes_of_degree(lines_of(object, 0, 0), 1);
}

/* It stands out by about a stroke's width, and its ends are flat. */
static void the_bar_of_a_bold_t_stays(void) {
    for (int round = 0; round < 60; round++) {
        uint64_t seed = seed_of(round);
        const double width = random_between(&seed, 8, 24),
                     bar = width * random_between(&seed, 1.3, 1.6);
        figure f = new_figure(&seed, 4.2 * width, 2);
        draw_line(&f, in_grid(&f, 0, -3.5 * width), in_grid(&f, 0, 3.5 * width), width / 2, 1);
        draw_line(&f, in_grid(&f, -bar, 0), in_grid(&f, bar, 0), width / 2, 1);
        CHECK(ends_of(f.object) == 4);
        free_samples();
    }
}

static void stubby_limbs_stay_in_grids_and_meshes(void) {
    for (int round = 0; round < 24; round++) {
        uint64_t seed = seed_of(round);
        const int dimension = round % 6 ? 2 : 3;
        const double body = dimension == 2 ? 40 : 14,
                     limb = body * random_between(&seed, 0.4, 0.55);
        const double reach = body + limb * random_between(&seed, 1.7, 2.3);
        figure f = new_figure(&seed, reach + limb, dimension);
        draw_line(&f, f.centre, f.centre, body, 0);
        draw_line(&f, in_grid(&f, -reach, 0), in_grid(&f, reach, 0), limb, 0);
        draw_line(&f, in_grid(&f, 0, -reach), in_grid(&f, 0, reach), limb, 0);
        CHECK(ends_of(f.object) == 4);
        for (int prune = 0; prune <= 1; prune++) {
            const thin_graph graph =
                lines_of_simplices(f.object, dimension == 2 ? 4 : 2,
                                   (thin_trace_desc){.prune = prune}, (thin_options){0});
            CHECK(nodes_of_degree(graph, 1) == 4);
        }
        free_samples();
    }
}

/* A raster may leave a tunnel at the neck of the sac, which then has a loop in place of an end. */
static void a_side_branch_and_a_sac_stay_on_a_vessel(void) {
    for (int round = 0; round < 8; round++) {
        uint64_t seed = seed_of(round);
        const int is_sac = round % 2;
        figure f = new_figure(&seed, 42, 3);
        draw_line(&f, in_grid(&f, -30, 0), in_grid(&f, 30, 0), is_sac ? 4 : 10, 0);
        draw_line(&f, in_grid(&f, 0, is_sac ? 9 : 0), in_grid(&f, 0, is_sac ? 9 : 19),
                  is_sac ? 7 : 3, 0);
        CHECK(ends_of(f.object) == 3 || judge_betti_numbers(f.object, JUDGE_TOUCHING).loops);
        free_samples();
    }
}

static void the_corner_of_a_pen_has_no_spur(void) {
    static const char *const paths[] = {"M-0.7 -1 L0 1 L0.7 -1", "M-1 -1 L1 -1 L-1 1 L1 1",
                                        "M-0.6 -1 L-0.6 0.8 L0.9 0.8"};
    for (int round = 0; round < 90; round++) {
        uint64_t seed = seed_of(round);
        const double radius = random_between(&seed, 2, 12),
                     unit = radius * random_between(&seed, 6, 9);
        figure f = new_figure(&seed, 1.5 * unit + radius, 2);
        draw_path(&f, paths[round % 3], unit, radius);
        CHECK(ends_of(f.object) == 2);
        free_samples();
    }
}

/* Strokes of several pens across one another, with specks along them. */
static judge_grid scribble(uint64_t *seed) {
    figure f = new_figure(seed, 70, 2);
    for (int stroke = 0; stroke < 30; stroke++) {
        const double x = random_between(seed, -35, 35), y = random_between(seed, -35, 35);
        draw_line(&f, in_grid(&f, x, y),
                  in_grid(&f, x + random_between(seed, -9, 9), y + random_between(seed, -9, 9)),
                  random_between(seed, 0.8, 4), stroke % 2);
    }
    return add_noise(f.object, seed, 3);
}

static judge_grid pruned_at(judge_grid skeleton, judge_grid object, float strength, float unit) {
    const judge_grid pruned = copy_of(skeleton);
    const thin_trace_desc trace = {object.cells, .prune = 1, .prune_strength = strength};
    traced_with(pruned, (thin_grid_desc){.spacing = {unit, unit}}, trace, (thin_options){0});
    return pruned;
}

static void a_greater_strength_keeps_a_part_of_what_a_lesser_keeps(void) {
    static const float strengths[] = {0.25f, 0.9f, 1, 1.3f, 2, 8};
    long weakest = 0, strongest = 0;
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        const judge_grid object = scribble(&seed), skeleton = thinned(object, (thin_options){0});
        judge_grid before = skeleton;
        for (size_t i = 0; i < COUNT_OF(strengths); i++) {
            const judge_grid pruned = pruned_at(skeleton, object, strengths[i], 1);
            CHECK(is_part_of(pruned, before));
            weakest += i ? 0 : count_cells(pruned);
            before = pruned;
        }
        strongest += count_cells(before);
        free_samples();
    }
    CHECK(strongest < weakest * 19 / 20);
}

static void neither_the_unit_nor_a_second_call_changes_a_cell(void) {
    for (int round = 0; round < 40; round++) {
        uint64_t seed = seed_of(round);
        const judge_grid object = scribble(&seed), skeleton = thinned(object, (thin_options){0});
        const judge_grid once = pruned_at(skeleton, object, 0, 1);
        CHECK(same_cells(once, pruned_at(once, object, 1, 1)));
        CHECK(same_cells(once,
                         pruned_at(skeleton, object, 0, (float)random_between(&seed, 0.02, 9))));
        free_samples();
    }
}

int main(int argc, char **argv) {
    choose_seeds(argc, argv);
    RUN(the_bar_of_a_bold_t_stays);
    RUN(stubby_limbs_stay_in_grids_and_meshes);
    RUN(a_side_branch_and_a_sac_stay_on_a_vessel);
    RUN(the_corner_of_a_pen_has_no_spur);
    RUN(a_greater_strength_keeps_a_part_of_what_a_lesser_keeps);
    RUN(neither_the_unit_nor_a_second_call_changes_a_cell);
    return check_status();
}

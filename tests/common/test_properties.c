/* Every option crossed with every kind of input. `test_properties FIRST COUNT` tries other seeds.
 */
#include "../support/random_trials.h"

static unsigned long first_seed = 0, seed_count = 700;

static void try_seeds(int entry) {
    for (unsigned long seed = first_seed; seed < first_seed + seed_count; seed++) {
        dice d = dice_from(seed);
        trial *t = roll_trial(entry, &d, (seed % 8 ? 3u : 5u) - (entry == COMPLEX));
        const int good = trial_report(t, has_every_property(t, &d), seed);
        pool_shrink(0);
        if (!good && check_failures > 4)
            return;
    }
}

static void grids_have_every_property(void) {
    try_seeds(GRID);
}

static void meshes_have_every_property(void) {
    try_seeds(MESH);
}

static void complexes_have_every_property(void) {
    try_seeds(COMPLEX);
}

/* Smaller grids stay on the calling thread. */
static void workers_change_nothing_with_any_option(void) {
    for (unsigned long seed = first_seed; seed <= first_seed + seed_count / 20 && !check_failures;
         seed++) {
        dice d = dice_from(seed);
        const trial *t = roll_trial(GRID, &d, 4);
        trial_report(t, workers_change_nothing(t, &d, (size_t)1 << 19), seed);
        pool_shrink(0);
    }
}

int main(int argc, char **argv) {
    seed_count = share_of_trials(seed_count);
    if (argc == 3) {
        first_seed = strtoul(argv[1], NULL, 10);
        seed_count = strtoul(argv[2], NULL, 10);
    }
    RUN(grids_have_every_property);
    RUN(meshes_have_every_property);
    RUN(complexes_have_every_property);
    RUN(workers_change_nothing_with_any_option);
    return check_status();
}

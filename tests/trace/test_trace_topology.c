/* Tracing keeps the topology of any set of cells, however thick, and its graph has the same. */
#include "../support/random_trials.h"

static int traces_unthinned(trial *t) {
    dice d = dice_from(t->size);
    return traces_soundly(t, &d);
}

static void the_graph_of_any_cells_has_their_pieces_and_loops(void) {
    on_random_trials(400, traces_unthinned);
}

int main(void) {
    RUN(the_graph_of_any_cells_has_their_pieces_and_loops);
    return check_status();
}

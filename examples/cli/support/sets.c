/* Disjoint sets. Each item names an earlier one of its set, and the first names itself. */
#include "base.h"

size_t *make_singletons(size_t count) {
    size_t *const sets = allocate(count, sizeof *sets);
    for (size_t i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

/* Halves the path on its way, which keeps later searches short. */
static size_t first_of(size_t *sets, size_t item) {
    while (sets[item] != item) {
        sets[item] = sets[sets[item]];
        item = sets[item];
    }
    return item;
}

void unite(size_t *sets, size_t a, size_t b) {
    a = first_of(sets, a);
    b = first_of(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}

/* The earlier item that one names has its number already. */
size_t number_sets(size_t *sets, size_t count) {
    size_t numbered = 0;
    for (size_t i = 0; i < count; i++)
        sets[i] = sets[i] == i ? numbered++ : sets[sets[i]];
    return numbered;
}

/* A k-d tree in an array. The root of each part is its middle door. Those before it lie to one side
   of it and those after it to the other, along x and y in turn. The depth is the logarithm of the
   count, so recursion is safe. */
#include "plot.h"

#include <stdlib.h>

/* Ties go by the point, so that the order is the same with every C library's qsort. */
static int compare_along(const door *a, const door *b, int axis) {
    const double difference = a->spot.at[axis] - b->spot.at[axis];
    return difference != 0 ? (difference > 0) - (difference < 0)
                           : (a->point > b->point) - (a->point < b->point);
}

static int compare_x(const void *a, const void *b) {
    return compare_along(a, b, 0);
}

static int compare_y(const void *a, const void *b) {
    return compare_along(a, b, 1);
}

static void plant_part(door *part, size_t count, int axis) { /* NOLINT(misc-no-recursion) */
    if (count == 0)
        return;
    const size_t middle = count / 2;
    qsort(part, count, sizeof *part, axis ? compare_y : compare_x);
    part[middle].open = true;
    part[middle].open_below = count;
    plant_part(part, middle, !axis);
    plant_part(part + middle + 1, count - middle - 1, !axis);
}

void plant_doors(door *doors, size_t count) {
    plant_part(doors, count, 0);
}

typedef struct search {
    spot from;
    const door *best;
    double least; /* its squared distance */
} search;

/* `corner` is the spot of the part's rectangle that is nearest to the search's.
   NOLINTNEXTLINE(misc-no-recursion) */
static void search_part(search *s, const door *part, size_t count, int axis, spot corner) {
    const size_t middle = count / 2;
    if (count == 0 || part[middle].open_below == 0 || squared_gap(s->from, corner) >= s->least)
        return;
    const door *const root = &part[middle];
    if (root->open && squared_gap(s->from, root->spot) < s->least) {
        s->least = squared_gap(s->from, root->spot);
        s->best = root;
    }
    const door *const sides[2] = {part, root + 1};
    const size_t counts[2] = {middle, count - middle - 1};
    const bool near = s->from.at[axis] > root->spot.at[axis];
    search_part(s, sides[near], counts[near], !axis, corner);
    corner.at[axis] = root->spot.at[axis];
    search_part(s, sides[!near], counts[!near], !axis, corner);
}

size_t nearest_door(const door *doors, size_t count, spot from) {
    search s = {from, doors, HUGE_VAL};
    search_part(&s, doors, count, 0, from);
    return (size_t)(s.best - doors);
}

void close_door(door *doors, size_t count, size_t number) {
    doors[number].open = false;
    for (size_t low = 0, high = count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        doors[middle].open_below--;
        low = number < middle ? low : middle + 1;
        high = number > middle ? high : middle;
    }
}

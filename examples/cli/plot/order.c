/* The order of the paths: a travelling salesman's problem, solved in the usual two steps. The pen
   first goes to the nearest path each time. Then stretches of that order are drawn backwards
   wherever that saves travel (G. A. Croes's "2-opt"), which undoes its crossings. */
#include "plot.h"

/* A stretch has at most this many paths, so that the time is linear in their number. It is several
   lines of a page of text. */
enum { LONGEST_STRETCH = 400 };
/* Rounds of improvement. The first few save nearly all that can be saved. */
enum { MOST_ROUNDS = 6 };

/* A path with the spots where the pen comes down and is lifted. */
typedef struct visit {
    pen_path path;
    spot down, up;
} visit;

static size_t exit_of(const pen_path *path) {
    return path->closed ? path->entry : point_after(path, path->count - 1);
}

static visit enter(pen_path path, size_t entry, const spot *spots) {
    path.entry = entry;
    return (visit){path, spots[entry], spots[exit_of(&path)]};
}

/* From one of a path's doors to the next, in points. */
static size_t door_step(const pen_path *path) {
    return path->closed || path->count == 1 ? 1 : path->count - 1;
}

static void visit_the_nearest(const plot *p, const spot *spots, spot pen, visit *visits) {
    door *doors = NULL;
    size_t count = 0;
    for (size_t i = 0; i < p->path_count; i++)
        for (size_t k = 0; k < p->paths[i].count; k += door_step(&p->paths[i])) {
            const size_t point = p->paths[i].first + k;
            doors = grow(doors, count, sizeof *doors);
            doors[count++] = (door){.spot = spots[point], .point = point, .path = i};
        }
    plant_doors(doors, count);
    size_t *const door_of = allocate(p->point_count, sizeof *door_of);
    for (size_t i = 0; i < count; i++)
        door_of[doors[i].point] = i;
    for (size_t i = 0; doors && i < p->path_count; i++) {
        const door *const nearest = &doors[nearest_door(doors, count, pen)];
        const pen_path *const path = &p->paths[nearest->path];
        visits[i] = enter(*path, nearest->point, spots);
        pen = visits[i].up;
        for (size_t k = 0; k < path->count; k += door_step(path))
            close_door(doors, count, door_of[path->first + k]);
    }
    release(door_of);
    release(doors);
}

static visit backwards(visit v) {
    v.path.entry = exit_of(&v.path);
    return (visit){v.path, v.up, v.down};
}

static void reverse(visit *first, visit *last) {
    for (; first < last; first++, last--) {
        const visit earlier = *first;
        *first = backwards(*last);
        *last = backwards(earlier);
    }
    if (first == last)
        *first = backwards(*first);
}

/* Only the travel into a stretch and out of it changes, and one of the two must get shorter. After
   the last path the pen travels no more. Returns whether anything was saved. */
static bool reverse_stretches(visit *visits, size_t count, spot home) {
    bool saved = false;
    for (size_t i = 0; i < count; i++) {
        const spot before = i ? visits[i - 1].up : home;
        for (size_t k = i; k < count && k - i < LONGEST_STRETCH; k++) {
            const spot start = visits[i].down, end = visits[k].up;
            const bool last = k + 1 == count;
            const double into = squared_gap(before, start), new_into = squared_gap(before, end);
            const double out = last ? 0 : squared_gap(end, visits[k + 1].down);
            const double new_out = last ? 0 : squared_gap(start, visits[k + 1].down);
            if ((new_into < into || new_out < out) &&
                sqrt(new_into) + sqrt(new_out) < sqrt(into) + sqrt(out)) {
                reverse(&visits[i], &visits[k]);
                saved = true;
            }
        }
    }
    return saved;
}

/* Enters each closed path where that is the least way round between its neighbours. */
static bool move_entries(visit *visits, size_t count, const spot *spots, spot home) {
    bool saved = false;
    for (size_t i = 0; i < count; i++) {
        const pen_path path = visits[i].path;
        const spot before = i ? visits[i - 1].up : home;
        double least = HUGE_VAL;
        for (size_t k = 0; path.closed && k < path.count; k++) {
            const size_t point = point_after(&path, k);
            const double travel = gap(before, spots[point]) +
                                  (i + 1 < count ? gap(spots[point], visits[i + 1].down) : 0);
            if (travel < least) {
                least = travel;
                visits[i] = enter(path, point, spots);
                saved = saved || k > 0;
            }
        }
    }
    return saved;
}

void order_paths(plot *p, const spot *spots, spot home) {
    visit *const visits = allocate(p->path_count, sizeof *visits);
    visit_the_nearest(p, spots, home, visits);
    bool saved = true;
    for (int round = 0; saved && round < MOST_ROUNDS; round++) {
        saved = reverse_stretches(visits, p->path_count, home);
        saved = move_entries(visits, p->path_count, spots, home) || saved;
    }
    for (size_t i = 0; i < p->path_count; i++)
        p->paths[i] = visits[i].path;
    release(visits);
}

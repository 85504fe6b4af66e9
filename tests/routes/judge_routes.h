/* Judges routes by brute force, and shares no code with router.h. It knows only the distance from a
   point to each wall, and floods a lattice of points. */
#ifndef JUDGE_ROUTES_H
#define JUDGE_ROUTES_H

#include "thin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS = 48 * 48 };

typedef struct level {
    int axes;
    size_t size[3], count;
    float spacing[3];
    unsigned char floor[MOST_CELLS];
    double walls[MOST_CELLS][3]; /* their centres */
    size_t wall_count;
} level;

static inline double longest_side(const level *l) {
    return fmaxf(fmaxf(l->spacing[0], l->spacing[1]), l->axes == 3 ? l->spacing[2] : 0);
}

static inline void centre_of(const level *l, size_t cell, double centre[3]) {
    for (int k = 0; k < 3; k++) {
        centre[k] = (double)(cell % l->size[k]) * l->spacing[k];
        cell /= l->size[k];
    }
}

static inline void list_walls(level *l) {
    l->wall_count = 0;
    for (size_t cell = 0; cell < l->count; cell++)
        if (!l->floor[cell])
            centre_of(l, cell, l->walls[l->wall_count++]);
}

/* The distance to the nearest wall or side of the level. */
static inline double room_at(const level *l, const double point[3]) {
    const int axes = l->axes == 3 ? 3 : 2;
    double least = HUGE_VAL;
    for (int k = 0; k < axes; k++) {
        const double from_low = point[k] + l->spacing[k] / 2.0;
        least = fmin(least, fmin(from_low, (double)l->size[k] * l->spacing[k] - from_low));
    }
    least = least > 0 ? least * least : 0;
    for (size_t i = 0; i < l->wall_count; i++) {
        double square = 0;
        for (int k = 0; k < axes && square < least; k++) {
            const double gap = fabs(point[k] - l->walls[i][k]) - l->spacing[k] / 2.0;
            square += gap > 0 ? gap * gap : 0;
        }
        least = square < least ? square : least;
    }
    return sqrt(least);
}

static inline double gap_between(const thin_point *a, const thin_point *b) {
    double gap = 0;
    for (int k = 0; k < 3; k++)
        gap = hypot(gap, (double)a->position[k] - b->position[k]);
    return gap;
}

/* The least room along a polyline, at most `error` too large. Room changes no faster than the point
   moves, so a sample with room to spare vouches for that much of the way. */
static inline double room_along(const level *l, const thin_link *link, double error) {
    double least = HUGE_VAL;
    for (size_t i = 1; i < link->point_count; i++) {
        const float *const a = link->points[i - 1].position, *const b = link->points[i].position;
        const double length = gap_between(&link->points[i - 1], &link->points[i]);
        double gone = 0;
        while (gone <= length) {
            const double share = length > 0 ? gone / length : 0;
            double point[3];
            for (int k = 0; k < 3; k++)
                point[k] = a[k] + share * ((double)b[k] - a[k]);
            const double room = room_at(l, point);
            least = fmin(least, room);
            gone += room - least + error;
        }
    }
    return least;
}

/* Numbers the pieces that the cells with at least so much room make through their facets, from
   1. */
static inline void flood(const level *l, const double *rooms, double radius, size_t *pieces) {
    size_t stack[MOST_CELLS];
    memset(pieces, 0, MOST_CELLS * sizeof *pieces);
    for (size_t seed = 0; seed < l->count; seed++) {
        size_t height = 0;
        if (!pieces[seed] && l->floor[seed] && rooms[seed] >= radius)
            pieces[stack[height++] = seed] = seed + 1;
        while (height > 0) {
            const size_t cell = stack[--height];
            for (size_t k = 0, stride = 1; k < 3; stride *= l->size[k++]) {
                const size_t index = cell / stride % l->size[k];
                const size_t sides[2] = {index > 0 ? cell - stride : cell,
                                         index + 1 < l->size[k] ? cell + stride : cell};
                for (int i = 0; i < 2; i++)
                    if (!pieces[sides[i]] && l->floor[sides[i]] && rooms[sides[i]] >= radius)
                        pieces[stack[height++] = sides[i]] = seed + 1;
            }
        }
    }
}

/* The same for all cells of the floor, joined wherever they touch. */
static inline void flood_touching(const level *l, size_t *pieces) {
    size_t stack[MOST_CELLS];
    memset(pieces, 0, MOST_CELLS * sizeof *pieces);
    for (size_t seed = 0; seed < l->count; seed++) {
        size_t height = 0;
        if (!pieces[seed] && l->floor[seed])
            pieces[stack[height++] = seed] = seed + 1;
        while (height > 0) {
            double here[3], there[3];
            centre_of(l, stack[--height], here);
            for (size_t other = 0; other < l->count; other++) {
                int is_new_neighbour = l->floor[other] && !pieces[other];
                if (is_new_neighbour)
                    centre_of(l, other, there);
                for (int k = 0; k < 3 && is_new_neighbour; k++)
                    is_new_neighbour = fabs(here[k] - there[k]) < 1.5 * l->spacing[k];
                if (is_new_neighbour)
                    pieces[stack[height++] = other] = seed + 1;
            }
        }
    }
}

/* The number of samples is a prime, so that none falls on a corner that the polyline passes. */
static inline int stays_on_the_floor(const level *l, const thin_link *link) {
    enum { SAMPLES = 101 };
    for (size_t i = 1; i < link->point_count; i++)
        for (int sample = 0; sample <= SAMPLES; sample++) {
            const float *const a = link->points[i - 1].position, *const b =
                                                                     link->points[i].position;
            size_t cell = 0;
            for (int k = 2; k >= 0; k--) {
                const double at = a[k] + ((double)b[k] - a[k]) * sample / SAMPLES;
                cell = cell * l->size[k] + (size_t)(at / l->spacing[k] + 0.5);
            }
            if (cell >= l->count || !l->floor[cell])
                return 0;
        }
    return 1;
}

#endif

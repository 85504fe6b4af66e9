/* A graph as a pen plotter or an engraver draws it: in few *paths*, each without lifting the pen.

   chain.c     joins the links of each stroke into a path
   order.c     orders and turns the paths, so that the lifted pen travels little
   nearest.c   finds the nearest point that is still to be drawn
   widths.c    measures the ink, and chooses the pen
   strokes.c   writes the SVG */
#ifndef PLOT_H
#define PLOT_H

#include "../formats/view.h"

#include <math.h>

typedef struct pen_path {
    size_t first, count; /* its points in the plot; a dot has one */
    bool closed;         /* the pen returns to where it began, and no point is listed for that */
    size_t entry;        /* where the pen comes down: at either end, or anywhere if it is closed */
    double width;
} pen_path;

typedef struct plot {
    const thin_point **points;
    pen_path *paths;
    size_t point_count, path_count;
} plot;

/* A path for each stroke, and a dot for each lone node. */
plot chain_strokes(const thin_graph *graph);

/* The number of the point that the pen reaches after so many steps along a path. */
static inline size_t point_after(const pen_path *path, size_t steps) {
    return path->closed ? path->first + (path->entry - path->first + steps) % path->count
           : path->entry == path->first ? path->entry + steps
                                        : path->entry - steps;
}

/* A place on the paper. */
typedef struct spot {
    double at[2];
} spot;

static inline double squared_gap(spot a, spot b) {
    return (a.at[0] - b.at[0]) * (a.at[0] - b.at[0]) + (a.at[1] - b.at[1]) * (a.at[1] - b.at[1]);
}

static inline double gap(spot a, spot b) {
    return sqrt(squared_gap(a, b));
}

/* Reorders the paths and sets their entries. `spots` has one for each point, and the pen begins at
   `home`. */
void order_paths(plot *p, const spot *spots, spot home);

/* A point where a path may be entered. */
typedef struct door {
    spot spot;
    size_t point, path;
    bool open;
    size_t open_below; /* in its part of the tree, itself included */
} door;

/* Arranges doors, all open, as a tree. */
void plant_doors(door *doors, size_t count);
/* The number of the nearest one that is open. There must be one. */
size_t nearest_door(const door *doors, size_t count, spot from);
void close_door(door *doors, size_t count, size_t number);

/* The view, stretched so that its units are as long downwards as across. That matters where pixels
   are not square, as in a fax, because a pen is round. */
typedef struct paper {
    view view;
    double stretch;     /* of the second coordinate */
    double millimetres; /* in a unit; 0 if the input has no true size */
} paper;

/* Returns the width of the pen, and gives it to each path that is not clearly of another. */
double measure_widths(const drawing *d, const paper *on, plot *p, const spot *spots);

void write_strokes(FILE *file, const drawing *d);

#endif

/* How a graph lies in a drawing. That of an image lies over it, pixel for pixel. Any other is seen
   along the axis on which it is flattest, in its own coordinates, with the second axis up. */
#ifndef VIEW_H
#define VIEW_H

#include "formats.h"

typedef struct view {
    const shape *shape;
    int across, up; /* world axes */
    double left, top, width, height;
    double pixel; /* in the drawing's units */
} view;

view choose_view(const drawing *d);
void project(const view *v, const thin_point *point, double at[2]);

#endif

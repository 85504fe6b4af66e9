#include "view.h"

#include <math.h>

void project(const view *v, const thin_point *point, double at[2]) {
    double world[3];
    point_to_world(v->shape, point, world);
    at[0] = v->shape->grid.dimension == 2 ? point->position[0] : world[v->across];
    at[1] = v->shape->grid.dimension == 2 ? point->position[1] : -world[v->up];
}

static view view_image(const shape *s) {
    const double x = spacing_of(&s->frame, 0), y = spacing_of(&s->frame, 1);
    return (view){
        s,         0, 1, -x / 2, -y / 2, x * (double)s->grid.size[0], y * (double)s->grid.size[1],
        fmin(x, y)};
}

static view view_graph(const drawing *d) {
    double low[3] = {0, 0, 0}, high[3] = {0, 0, 0}, size[3];
    size_t count;
    const thin_point **const points = list_graph_points(d->graph, &count);
    for (size_t i = 0; i < count; i++) {
        double world[3];
        point_to_world(d->shape, points[i], world);
        for (int k = 0; k < 3; k++) {
            low[k] = i ? fmin(low[k], world[k]) : world[k];
            high[k] = i ? fmax(high[k], world[k]) : world[k];
        }
    }
    release((void *)points);
    for (int k = 0; k < 3; k++)
        size[k] = high[k] - low[k];
    const int flattest = flattest_axis(size), across = flattest == 0, up = flattest == 2 ? 1 : 2;
    const double longest = fmax(size[across], size[up]), margin = longest > 0 ? longest / 30 : 1;
    return (view){d->shape,
                  across,
                  up,
                  low[across] - margin,
                  -high[up] - margin,
                  size[across] + 2 * margin,
                  size[up] + 2 * margin,
                  (longest + 2 * margin) / 800};
}

view choose_view(const drawing *d) {
    return d->shape->grid.dimension == 2 ? view_image(d->shape) : view_graph(d);
}

/* How wide the ink is along each path, and so which pen drew it.

   Twice a radius is a poor width. It runs to the nearest step of the outline, and so is short by up
   to a pixel. And --tolerance may leave only the ends of a line, where it swells into a junction
   or, with --extend, tapers to nothing. So in an image the ink is measured straight across the
   path, at even distances along it. */
#include "plot.h"

#include <stdlib.h>

enum { MOST_SAMPLES = 32 }; /* of a path: enough for its junctions to be outvoted */
enum { STEPS_A_PIXEL = 8 }; /* in the search for the outline */
/* In pixels: 11 mm at 1200 dpi. At a crossing, the search would else follow the other line. */
enum { WIDEST_PEN = 512 };
/* The direction of a path is taken over so many pixels to either side, to even out their steps. */
#define DIRECTION_REACH 2.0
/* A path is of another pen than the rest if their widths differ by over this factor, which is the
   step between the sizes of technical pens, and a little for noise. */
#define OTHER_PEN 1.5
/* A path that is shorter than so many of its widths lies mostly inside junctions, which are wider
   than their strokes. It says nothing of its pen. */
#define SHORTEST_TELLING_PATH 3.0

typedef struct gauge {
    const drawing *drawing;
    const plot *plot;
    const spot *spots;
    double pixel[2]; /* its sides on the paper */
} gauge;

/* A stretch of a path. */
typedef struct sample {
    double width, length;
} sample;

/* Whether the coverage is over a half at a place in pixels, between the four centres round it. */
static bool is_covered(const grid *image, double x, double y) {
    double coverage = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double column = floor(x) + (corner & 1), row = floor(y) + (corner >> 1);
        const size_t i = (size_t)fmax(0, fmin(column, (double)image->size[0] - 1));
        const size_t k = (size_t)fmax(0, fmin(row, (double)image->size[1] - 1));
        coverage +=
            (1 - fabs(x - column)) * (1 - fabs(y - row)) * image->coverage[i + image->size[0] * k];
    }
    return coverage > UINT8_MAX / 2.0;
}

/* The label of the pixel at a spot, or 0. Pixels have their centres at whole numbers. */
static double ink_at(const gauge *g, spot place) {
    const grid *const image = &g->drawing->shape->grid;
    const double x = rint(place.at[0] / g->pixel[0]), y = rint(place.at[1] / g->pixel[1]);
    if (!(x >= 0 && y >= 0 && x < (double)image->size[0] && y < (double)image->size[1]))
        return 0;
    if (image->coverage)
        return is_covered(image, place.at[0] / g->pixel[0], place.at[1] / g->pixel[1]);
    const double value =
        sample_at(g->drawing->object, image->cell_type, (size_t)x + image->size[0] * (size_t)y);
    return image->labels ? value : value != 0;
}

/* Of the ink that `middle` lies in, along a unit vector. A step is a part of a pixel whichever way
   it goes, also where pixels are not square. */
static double measure_chord(const gauge *g, spot middle, double x, double y) {
    const double ink = ink_at(g, middle);
    const double step = 1 / (STEPS_A_PIXEL * hypot(x / g->pixel[0], y / g->pixel[1]));
    size_t steps = 0;
    for (int side = -1; ink != 0 && side <= 1; side += 2)
        for (size_t i = 0; i < STEPS_A_PIXEL * WIDEST_PEN / 2; i++, steps++) {
            const double away = side * ((double)i + 0.5) * step;
            if (ink_at(g, (spot){{middle.at[0] + away * x, middle.at[1] + away * y}}) != ink)
                break;
        }
    return (double)steps * step;
}

static double length_of_path(const gauge *g, const pen_path *path) {
    double length = 0;
    for (size_t i = 1; i < path->count + path->closed; i++)
        length += gap(g->spots[point_after(path, i - 1)], g->spots[point_after(path, i)]);
    return length;
}

/* The spot at a distance along a path, or else its nearer end; and the graph's radius there. */
static spot walk(const gauge *g, const pen_path *path, double distance, double *radius) {
    size_t from = path->entry, to = from;
    double share = 0;
    for (size_t i = 1; i < path->count + path->closed && distance > 0; i++) {
        from = to;
        to = point_after(path, i);
        const double length = gap(g->spots[from], g->spots[to]);
        share = distance < length ? distance / length : 1;
        distance -= length;
    }
    const spot a = g->spots[from], b = g->spots[to];
    *radius = (1 - share) * g->plot->points[from]->radius + share * g->plot->points[to]->radius;
    return (spot){{a.at[0] + share * (b.at[0] - a.at[0]), a.at[1] + share * (b.at[1] - a.at[1])}};
}

/* A volume or a mesh has no ink on the paper, and only its radii to go by. */
static double measure_width(const gauge *g, const pen_path *path, double distance) {
    double radius;
    const spot middle = walk(g, path, distance, &radius);
    if (g->drawing->shape->grid.dimension != 2)
        return 2 * radius;
    const double reach = DIRECTION_REACH * fmax(g->pixel[0], g->pixel[1]);
    const spot behind = walk(g, path, distance - reach, &radius);
    const spot ahead = walk(g, path, distance + reach, &radius);
    const double length = gap(behind, ahead);
    if (length == 0)
        return (measure_chord(g, middle, 1, 0) + measure_chord(g, middle, 0, 1)) / 2;
    return measure_chord(g, middle, (behind.at[1] - ahead.at[1]) / length,
                         (ahead.at[0] - behind.at[0]) / length);
}

static int compare_widths(const void *first, const void *second) {
    const double a = ((const sample *)first)->width, b = ((const sample *)second)->width;
    return (a > b) - (a < b);
}

/* The width that half of the length is below. Blots and junctions do not move it. */
static double median_width(sample *samples, size_t count) {
    double left = 0, median = 0;
    qsort(samples, count, sizeof *samples, compare_widths);
    for (size_t i = 0; i < count; i++)
        left += samples[i].length / 2;
    for (size_t i = 0; i < count && left >= 0; i++) {
        median = samples[i].width;
        left -= samples[i].length;
    }
    return median;
}

double measure_widths(const drawing *d, const paper *on, plot *p, const spot *spots) {
    const frame *const f = &d->shape->frame;
    const gauge g = {d, p, spots, {spacing_of(f, 0), spacing_of(f, 1) * on->stretch}};
    sample *samples = NULL;
    size_t count = 0;
    for (size_t i = 0; i < p->path_count; i++) {
        pen_path *const path = &p->paths[i];
        const double length = length_of_path(&g, path);
        const size_t parts = (size_t)fmin(1 + length / on->view.pixel, MOST_SAMPLES);
        const double part = length / (double)parts;
        for (size_t k = 0; k < parts; k++) {
            samples = grow(samples, count, sizeof *samples);
            samples[count++] = (sample){measure_width(&g, path, ((double)k + 0.5) * part),
                                        length > 0 ? part : on->view.pixel};
        }
        path->width = samples ? median_width(samples + count - parts, parts) : 0;
        if (path->count > 1 && length < SHORTEST_TELLING_PATH * path->width)
            path->width = 0;
    }
    const double median = samples ? median_width(samples, count) : 0;
    const double pen = median > 0 ? median : on->view.pixel;
    for (size_t i = 0; i < p->path_count; i++) {
        const double width = p->paths[i].width;
        if (width == 0 || fmax(width / pen, pen / width) <= OTHER_PEN)
            p->paths[i].width = pen;
    }
    release(samples);
    return pen;
}

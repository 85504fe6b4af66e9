/* Draws figures whose true lines are known, at any angle, and scores a graph of them. */
#ifndef FIGURES_H
#define FIGURES_H

#include "trace_samples.h"

static const double pi = 3.14159265358979;

static uint64_t first_seed = 1;

static inline void choose_seeds(int argc, char **argv) {
    first_seed = argc > 1 ? strtoull(argv[1], NULL, 10) : first_seed;
}

static inline uint64_t seed_of(int round) {
    return (first_seed + (uint64_t)round) * UINT64_C(0x9e3779b97f4a7c15);
}

typedef struct figure {
    judge_grid object;
    point (*segments)[2]; /* the true lines */
    size_t count;
    point centre, axes[2]; /* where the figure's own origin and axes lie in the grid */
} figure;

static inline double random_between(uint64_t *seed, double least, double most) {
    return least + (most - least) * random_below(seed, 1 << 20) / (1 << 20);
}

/* An empty square or cube, turned at random. */
static inline figure new_figure(uint64_t *seed, double reach, int dimension) {
    const long side = 2 * (long)reach + 8;
    const double a = random_between(seed, 0, 2 * pi);
    const double b = dimension == 3 ? asin(random_between(seed, -1, 1)) : 0;
    figure f = {new_grid(side, side, dimension == 3 ? side : 0),
                NULL,
                0,
                {0, 0, 0},
                {{cos(a) * cos(b), sin(a) * cos(b), sin(b)}, {-sin(a), cos(a), 0}}};
    f.segments = (point(*)[2])pool_take(256 * sizeof *f.segments);
    f.centre.x = (double)side / 2 + random_between(seed, 0, 1);
    f.centre.y = (double)side / 2 + random_between(seed, 0, 1);
    f.centre.z = dimension == 3 ? (double)side / 2 + random_between(seed, 0, 1) : 0;
    return f;
}

static inline point in_grid(const figure *f, double u, double v) {
    return (point){f->centre.x + u * f->axes[0].x + v * f->axes[1].x,
                   f->centre.y + u * f->axes[0].y + v * f->axes[1].y,
                   f->centre.z + u * f->axes[0].z + v * f->axes[1].z};
}

/* A true line, drawn with a round pen. With `flat` it has flat ends. */
static inline void draw_line(figure *f, point a, point b, double radius, int flat) {
    const double length = distance(a, b), deep = f->object.depth ? radius : 0;
    f->segments[f->count][0] = a;
    f->segments[f->count++][1] = b;
    for (long z = (long)(fmin(a.z, b.z) - deep); z <= (long)(fmax(a.z, b.z) + deep); z++)
        for (long y = (long)(fmin(a.y, b.y) - radius); y <= (long)(fmax(a.y, b.y) + radius); y++)
            for (long x = (long)(fmin(a.x, b.x) - radius); x <= (long)(fmax(a.x, b.x) + radius);
                 x++) {
                const point p = point_at(x, y, z);
                if (distance_to_segment(p, a, b) < radius &&
                    (!flat ||
                     fabs(pow(distance(p, a), 2) - pow(distance(p, b), 2)) < length * length))
                    f->object.cells[judge_index(f->object, x, y, z)] = 1;
            }
}

/* A path in the manner of SVG: "M x y" lifts the pen, "L x y" draws a line, and "A x y r from to"
   draws on along a circle round (x, y), between two angles in degrees. */
static inline void draw_path(figure *f, const char *path, double unit, double radius) {
    point pen = f->centre;
    for (char *rest; *path; path = rest + (*rest == ' ')) {
        const char command = *path;
        double v[5] = {0, 0, 0, 0, 0};
        v[0] = strtod(path + 1, &rest);
        for (int i = 1; i < (command == 'A' ? 5 : 2); i++)
            v[i] = strtod(rest, &rest);
        for (int i = 0, steps = command == 'A' ? 48 : 0; i <= steps; i++) {
            const double angle = (v[3] + (v[4] - v[3]) * i / 48) * pi / 180;
            const point next =
                in_grid(f, unit * (v[0] + v[2] * cos(angle)), unit * (v[1] + v[2] * sin(angle)));
            if (command != 'M')
                draw_line(f, pen, next, radius, 0);
            pen = next;
        }
    }
}

static inline point part_way(point a, point b, double share) {
    return (point){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share, a.z + (b.z - a.z) * share};
}

static inline double distance_to_link(point p, const thin_link *link) {
    double least = INFINITY;
    for (size_t i = 1; i < link->point_count; i++)
        least = fmin(least, distance_to_segment(p, point_of(link->points + i - 1),
                                                point_of(link->points + i)));
    return least;
}

typedef struct score {
    double stray;  /* the farthest that the graph is from the true lines */
    double miss;   /* and they from it */
    double length; /* of its polylines, over theirs */
} score;

static inline score score_of(const figure *f, thin_graph graph) {
    score s = {0, 0, 0};
    double true_length = 0;
    for (const thin_link *link = graph.links; link < graph.links + graph.link_count; link++)
        for (const thin_point *p = link->points; p + 1 < link->points + link->point_count; p++) {
            s.length += distance(point_of(p), point_of(p + 1));
            for (int half = 0; half <= 2; half++) {
                const point at = part_way(point_of(p), point_of(p + 1), half / 2.0);
                double least = INFINITY;
                for (size_t i = 0; i < f->count; i++)
                    least =
                        fmin(least, distance_to_segment(at, f->segments[i][0], f->segments[i][1]));
                s.stray = fmax(s.stray, least);
            }
        }
    for (size_t i = 0; i < f->count; i++) {
        const double length = distance(f->segments[i][0], f->segments[i][1]);
        true_length += length;
        for (int k = 0, steps = 1 + (int)length; k <= steps; k++) {
            const point at = part_way(f->segments[i][0], f->segments[i][1], (double)k / steps);
            double least = INFINITY;
            for (size_t link = 0; link < graph.link_count; link++)
                least = fmin(least, distance_to_link(at, graph.links + link));
            s.miss = fmax(s.miss, least);
        }
    }
    s.length /= true_length;
    return s;
}

/* `degrees` has a digit for each node. */
static inline int has_degrees(thin_graph graph, const char *degrees) {
    for (const char *digit = degrees; *digit; digit++) {
        size_t count = 0;
        for (const char *other = degrees; *other; other++)
            count += *other == *digit;
        if (nodes_of_degree(graph, (size_t)(*digit - '0')) != count)
            return 0;
    }
    return graph.node_count == strlen(degrees);
}

/* The pruned graph of an object's curve. */
static inline thin_graph lines_of(judge_grid object, int refine, int extend) {
    const thin_trace_desc trace = {object.cells, .prune = 1, .refine = refine, .extend = extend};
    return traced(thinned(object, (thin_options){0}), trace);
}

#endif

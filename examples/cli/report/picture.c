/* The skeleton over the object, as seen along an axis. Grids are drawn as images are, with their
   second axis down; meshes and filled surfaces with it up. A higher ink covers a lower one. */
#include "../tool.h"

#include <math.h>

typedef struct canvas {
    picture picture;
    int across, down; /* axes */
    double low[3];    /* the corner of a mesh's box */
    double scale;
} canvas;

void measure_shape(const shape *s, double size[3]) {
    double low[3], high[3];
    mesh_bounds(&s->mesh, low, high);
    for (int k = 0; k < 3; k++)
        size[k] =
            is_grid(s) ? (double)s->grid.size[k] * spacing_of(&s->frame, k) : high[k] - low[k];
    if (s->grid.dimension == 2)
        size[2] = 0;
}

static void paint(const picture *p, size_t x, size_t y, unsigned char ink) {
    if (p->inks[y * p->width + x] < ink)
        p->inks[y * p->width + x] = ink;
}

/* For each line of sight, how many object cells it meets; UINT32_MAX if it meets the skeleton. */
static uint32_t *project_grid(const run *r, const canvas *c) {
    const grid *const g = &r->shape.grid;
    uint32_t *const depths = allocate(g->size[c->across] * g->size[c->down], sizeof *depths);
    size_t stride[3] = {0, 0, 0}, cell = 0;
    stride[c->across] = 1;
    stride[c->down] = g->size[c->across];
    for (size_t z = 0; z < g->size[2]; z++)
        for (size_t y = 0; y < g->size[1]; y++)
            for (size_t x = 0; x < g->size[0]; x++, cell++) {
                if (sample_at(r->object, g->cell_type, cell) == 0)
                    continue;
                uint32_t *const depth = depths + x * stride[0] + y * stride[1] + z * stride[2];
                *depth = *depth == UINT32_MAX || sample_at(g->cells, g->cell_type, cell) != 0
                             ? UINT32_MAX
                             : *depth + 1;
            }
    return depths;
}

/* Thicker parts of a volume are darker, and the labels of an image differ in shade. */
static unsigned char shade(const run *r, size_t i, uint32_t depth, uint32_t deepest) {
    const grid *const g = &r->shape.grid;
    if (depth == UINT32_MAX)
        return r->request.from.count ? INK_KEPT : INK_LINE;
    if (g->dimension == 2 && g->labels)
        return (unsigned char)(INK_OBJECT +
                               scramble((uint64_t)sample_at(r->object, g->cell_type, i)) %
                                   INK_DARKEST);
    return (unsigned char)(INK_OBJECT +
                           (g->dimension == 2 ? 60 : (INK_DARKEST - 1.0) * depth / deepest));
}

/* The pixels that cell i of `count` covers: from range[0] to before range[1], and at least one. */
static void cover(size_t i, size_t count, size_t pixels, size_t range[2]) {
    range[0] = (size_t)((uint64_t)i * pixels / count);
    range[1] = (size_t)((uint64_t)(i + 1) * pixels / count);
    range[1] += range[1] == range[0];
}

static void draw_grid(const run *r, const canvas *c) {
    const size_t width = r->shape.grid.size[c->across], height = r->shape.grid.size[c->down];
    uint32_t *const depths = project_grid(r, c), deepest = 1;
    for (size_t i = 0; i < width * height; i++)
        deepest = depths[i] != UINT32_MAX && depths[i] > deepest ? depths[i] : deepest;
    for (size_t i = 0; i < width * height; i++) {
        size_t xs[2], ys[2];
        if (!depths[i])
            continue;
        const unsigned char ink = shade(r, i, depths[i], deepest);
        cover(i % width, width, c->picture.width, xs);
        cover(r->shape.filled ? height - 1 - i / width : i / width, height, c->picture.height, ys);
        for (size_t y = ys[0]; y < ys[1]; y++)
            for (size_t x = xs[0]; x < xs[1]; x++)
                paint(&c->picture, x, y, ink);
    }
    release(depths);
}

typedef struct spot {
    double x, y;
} spot;

static double clamp(double value, size_t size) {
    return !(value > 0) ? 0 : value > (double)size - 0.01 ? (double)size - 0.01 : value;
}

static spot spot_of(const canvas *c, const double point[3]) {
    const double up = (point[c->down] - c->low[c->down]) * c->scale;
    return (spot){clamp((point[c->across] - c->low[c->across]) * c->scale, c->picture.width),
                  clamp((double)c->picture.height - up, c->picture.height)};
}

static void draw_line(const picture *p, spot a, spot b, unsigned char ink) {
    const int steps = (int)fmax(fabs(b.x - a.x), fabs(b.y - a.y)) + 1;
    for (int i = 0; i <= steps; i++)
        paint(p, (size_t)(a.x + (b.x - a.x) * i / steps), (size_t)(a.y + (b.y - a.y) * i / steps),
              ink);
}

/* Fills each row between the leftmost and the rightmost place where it crosses a line between two
   corners. That covers a convex cell from any side. */
static void draw_hull(const picture *p, const spot *corners, size_t count, unsigned char ink) {
    double top = corners[0].y, bottom = top;
    for (size_t i = 1; i < count; i++) {
        top = corners[i].y < top ? corners[i].y : top;
        bottom = corners[i].y > bottom ? corners[i].y : bottom;
    }
    for (size_t y = (size_t)(top + 0.5); (double)y + 0.5 < bottom; y++) {
        const double row = (double)y + 0.5;
        double left = (double)p->width, right = 0;
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; corners[i].y <= row && k < count; k++) {
                const spot a = corners[i], b = corners[k];
                if (b.y <= row)
                    continue;
                const double x = a.x + (b.x - a.x) * (row - a.y) / (b.y - a.y);
                left = x < left ? x : left;
                right = x > right ? x : right;
            }
        for (size_t x = (size_t)(left + 0.5); (double)x + 0.5 <= right; x++)
            paint(p, x, y, ink);
    }
}

/* A face is a fan of triangles, with an outline so that it shows edge on. */
static void draw_cell(const canvas *c, const mesh *m, size_t cell, unsigned char ink) {
    spot corners[8] = {{0, 0}};
    const size_t count = corner_count(m, cell);
    for (size_t i = 0; i < count; i++) {
        const size_t place = m->dimension == 3 || i < 2 ? i : 2;
        corners[place] = spot_of(c, m->points[corners_of(m, cell)[i]]);
        if (m->dimension == 2 && i >= 2) {
            draw_hull(&c->picture, corners, 3, ink);
            draw_line(&c->picture, corners[1], corners[2], ink);
            corners[1] = corners[2];
        }
    }
    if (m->dimension == 3)
        draw_hull(&c->picture, corners, count, ink);
}

static spot spot_of_point(const canvas *c, const shape *s, const thin_point *point) {
    double world[3];
    point_to_world(s, point, world);
    return spot_of(c, world);
}

/* The route lies over the skeleton. A cell reaches half its size to each side of its position. */
static void draw_route(const run *r, const canvas *c) {
    const shape *const s = &r->shape;
    const picture *const p = &c->picture;
    spot last = {0, 0};
    for (size_t i = 0; i < r->route.link.point_count; i++) {
        double share[3];
        for (int k = 0; k < 3; k++)
            share[k] = (r->route.points[i].position[k] / spacing_of(&s->frame, k) + 0.5) /
                       (double)s->grid.size[k];
        const double down = s->filled ? 1 - share[c->down] : share[c->down];
        const spot at = {clamp(share[c->across] * (double)p->width, p->width),
                         clamp(down * (double)p->height, p->height)};
        draw_line(p, i ? last : at, at, INK_LINE);
        last = at;
    }
}

static void draw_mesh(const run *r, const canvas *c) {
    const shape *const s = &r->shape;
    for (size_t cell = 0; cell < s->mesh.cell_count; cell++)
        draw_cell(c, &s->mesh, cell, s->mesh.keep[cell] ? INK_KEPT : INK_OBJECT + 60);
    for (size_t i = 0; i < r->graph.node_count; i++) {
        const spot at = spot_of_point(c, s, &r->graph.nodes[i].point);
        draw_line(&c->picture, at, at, INK_LINE);
    }
    for (size_t i = 0; i < r->graph.link_count; i++) {
        const thin_point *const points = r->graph.links[i].points;
        for (size_t k = 1; k < r->graph.links[i].point_count; k++)
            draw_line(&c->picture, spot_of_point(c, s, points + k - 1),
                      spot_of_point(c, s, points + k), INK_LINE);
    }
}

picture draw_view(const run *r, int axis, double pixels_per_unit) {
    canvas c = {.across = axis == 0, .down = axis == 2 ? 1 : 2, .scale = pixels_per_unit};
    double size[3], high[3];
    measure_shape(&r->shape, size);
    mesh_bounds(&r->shape.mesh, c.low, high);
    c.picture.width = (size_t)fmax(1, rint(size[c.across] * c.scale));
    c.picture.height = (size_t)fmax(1, rint(size[c.down] * c.scale));
    c.picture.inks = allocate(c.picture.width, c.picture.height);
    if (is_grid(&r->shape))
        draw_grid(r, &c);
    else
        draw_mesh(r, &c);
    draw_route(r, &c);
    return c.picture;
}

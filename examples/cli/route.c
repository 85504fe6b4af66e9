/* --from, --to and --radius: the route between two points takes the place of the graph. */
#include "../router.h"
#include "tool.h"

static void cross(const double a[3], const double b[3], double product[3]) {
    for (int k = 0; k < 3; k++)
        product[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The inverse of point_to_world, by Cramer's rule. An image may lie anywhere in space, and counts
   as one cell thick. Returns false for a point that is not in the grid at all. */
static bool world_to_position(const shape *s, const double world[3], float position[3]) {
    frame f = s->frame;
    if (s->grid.dimension == 2) {
        cross(f.axes[0], f.axes[1], f.axes[2]);
        set_spacing(&f, 2, spacing_of(&f, 0));
    }
    double offset[3] = {0}, normal[3];
    for (int k = 0; k < f.dimension; k++)
        offset[k] = world[k] - f.origin[k];
    for (int k = 0; k < 3; k++) {
        cross(f.axes[(k + 1) % 3], f.axes[(k + 2) % 3], normal);
        const double index = dot(offset, normal) / dot(f.axes[k], normal);
        if (!(index >= -0.5 && index <= (double)s->grid.size[k] - 0.5))
            return false;
        position[k] = (float)(index * spacing_of(&f, k));
    }
    return true;
}

static void check(router_status status) {
    if (status == ROUTER_ERROR_MEMORY || status == ROUTER_ERROR_TOO_LARGE)
        fail("cannot seek a route: %s; crop or downsample the input", router_status_string(status));
    if (status != ROUTER_OK)
        fail("no route: %s", router_status_string(status));
}

void find_route(run *r, const thin_grid_desc *cells) {
    float from[3], to[3];
    if (!world_to_position(&r->shape, r->request.from.at, from))
        check(ROUTER_START_OUTSIDE);
    if (!world_to_position(&r->shape, r->request.to.at, to))
        check(ROUTER_GOAL_OUTSIDE);

    router map;
    thin_link link;
    check(router_open(&map, cells, r->object, &r->graph, r->request.connectivity));
    const router_status status = router_find(&map, from, to, (float)r->request.radius, &link);
    if (status == ROUTER_OK) {
        r->route.points = allocate(link.point_count, sizeof *link.points);
        link.points = memcpy(r->route.points, link.points, link.point_count * sizeof *link.points);
    }
    router_close(&map);
    check(status);

    r->route.link = link;
    r->route.ends[0] = (thin_node){link.points[0], 1};
    r->route.ends[1] = (thin_node){link.points[link.point_count - 1], 1};
    thin_graph_free(&r->graph);
    r->graph = (thin_graph){.nodes = r->route.ends,
                            .links = &r->route.link,
                            .node_count = 2,
                            .link_count = 1,
                            .piece_count = 1};
}

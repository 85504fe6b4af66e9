/* What the class Router calls. The functions of router.h are static, and so need these to export
   them. */
#include "library.h"

#include "router.h"

THIN_API size_t thin_py_router_size(void) {
    return sizeof(router);
}

THIN_API router_status thin_py_router_open(router *r, const thin_grid_desc *grid,
                                           const void *object, const thin_graph *graph,
                                           int connectivity) {
    return router_open(r, grid, object, graph, connectivity);
}

THIN_API router_status thin_py_router_find(router *r, const float from[3], const float to[3],
                                           float radius, thin_link *route) {
    return router_find(r, from, to, radius, route);
}

THIN_API void thin_py_router_close(router *r) {
    router_close(r);
}

THIN_API const char *thin_py_router_status_string(router_status status) {
    return router_status_string(status);
}

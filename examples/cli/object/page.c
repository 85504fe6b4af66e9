/* Tells a page inside a frame from an object on a background. Both have one side all round the
   border and the other within:

       ##########      ##########
       # /\ |_| #      ###    ###      A page is a rectangle that is mostly paper, and its marks are
       # \/ | | #      #   ##   #      slender. An object has another outline, or compact holes.
       ##########      ####  ####
*/
#include "grids.h"

#include <math.h>

static double extent(const region *r, int axis) {
    return (double)(r->high[axis] - r->low[axis]) + 1;
}

/* A disc fills 0.79 of the square round it, and a square on its corner 0.5. */
static bool is_slender(const region *r) {
    const double side = fmax(extent(r, 0), extent(r, 1));
    return side >= 5 && (double)r->cells < 0.45 * side * side;
}

static bool lies_within(const region *inner, const region *outer) {
    return inner->low[0] > outer->low[0] && inner->high[0] < outer->high[0] &&
           inner->low[1] > outer->low[1] && inner->high[1] < outer->high[1];
}

/* A page that lies askew by 7 degrees still fills 0.8 of its box. */
static bool is_marked_sheet(const grid *g, const region_map *map, const region *sheet) {
    const double box = extent(sheet, 0) * extent(sheet, 1);
    double marks = 0, strokes = 0, inside = (double)sheet->cells;
    for (size_t i = 0; i < map->count; i++) {
        const region *const r = &map->regions[i];
        if (!lies_within(r, sheet))
            continue;
        inside += (double)r->cells;
        marks += r->is_object ? 0 : (double)r->cells;
        strokes += !r->is_object && is_slender(r) ? (double)r->cells : 0;
    }
    return box >= (double)g->count / 3 && inside >= 0.8 * box && marks < 0.35 * inside &&
           strokes > marks / 2;
}

bool is_page(const grid *g, const unsigned char *paper, bool scanned) {
    const double share = (double)count_nonzero(paper, TYPE_UINT8, g->count) / (double)g->count;
    if (share < 0.3)
        return false;
    grid view = {.cells = (void *)paper, .cell_type = TYPE_UINT8};
    set_grid_size(&view, 2, g->size);
    region_map map = map_regions(&view, THIN_FACETS);
    const region *sheet = NULL;
    size_t large = 0;
    for (size_t i = 0; i < map.count; i++) {
        const region *const r = &map.regions[i];
        large += r->is_object && r->cells > g->count / 50;
        sheet = r->is_object && (!sheet || r->cells > sheet->cells) ? r : sheet;
    }
    /* Lines that run into the frame are no marks of their own, but they cut the paper in parts. */
    const bool page =
        (share >= 0.8 && (scanned || large > 1)) || (sheet && is_marked_sheet(g, &map, sheet));
    release_regions(&map);
    return page;
}

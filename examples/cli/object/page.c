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

static page_verdict judge_sheet(const grid *g, const region_map *map, const region *sheet,
                                bool scanned) {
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
    if (box < LEAST_PAGE * (double)g->count || inside < PAGE_FILL * box)
        return PAGE_NOT;
    if (marks < 0.35 * inside && strokes > marks / 2)
        return PAGE_SURELY;
    const bool like_a_page = box > (double)g->count / 2 && inside > 0.9 * box;
    return like_a_page && (scanned || marks > 0) ? PAGE_PERHAPS : PAGE_NOT;
}

page_verdict judge_page(const grid *g, const unsigned char *paper, bool scanned) {
    const double share = (double)count_nonzero(paper, TYPE_UINT8, g->count) / (double)g->count;
    if (share < LEAST_PAGE)
        return PAGE_NOT;
    region_map map = map_mask(g, paper);
    const region *sheet = NULL;
    size_t large = 0;
    for (size_t i = 0; i < map.count; i++) {
        const region *const r = &map.regions[i];
        large += r->is_object && r->cells > g->count / 50;
        sheet = r->is_object && (!sheet || r->cells > sheet->cells) ? r : sheet;
    }
    /* Lines that run into the frame are no marks of their own, but they cut the paper in parts. */
    const page_verdict verdict = share >= 0.8 && (scanned || large > 1) ? PAGE_SURELY
                                 : sheet ? judge_sheet(g, &map, sheet, scanned)
                                         : PAGE_NOT;
    release_regions(&map);
    return verdict;
}

void point_out_page(page_verdict verdict, bool dark_frame) {
    const char *const shade = dark_frame ? "dark" : "light";
    if (verdict == PAGE_SURELY)
        note("it is taken for a page in a %s frame, so the frame is object too; --foreground %s "
             "thins what the frame surrounds",
             shade, dark_frame ? "light" : "dark");
    else if (verdict == PAGE_PERHAPS)
        note(
            "its object is a large rectangle; if that is a page in a %s frame, use --foreground %s",
            shade, shade);
}

/* --min-piece and --fill-holes. Thinning keeps every piece and every hole, so a speck of dirt costs
   a dot, a loop or a shell. A hole here is a cavity too: any background that the object encloses.
 */
#include "grids.h"

#include <string.h>

/* The samples follow when thinning is done, as for any cell that it removes. */
static tally drop_pieces(grid *g, size_t least, int connectivity) {
    const size_t size = sample_size(g->cell_type);
    region_map map = map_regions(g, connectivity);
    tally dropped = {0, 0};
    for (size_t i = 0; i < map.count; i++)
        dropped.regions += map.regions[i].is_object && map.regions[i].cells < least;
    for (size_t i = 0; i < map.stretch_count; i++) {
        const region *const r = &map.regions[map.owners[i]];
        const size_t length = map.starts[i + 1] - map.starts[i];
        if (r->is_object && r->cells < least) {
            memset((char *)g->cells + map.starts[i] * size, 0, length * size);
            if (g->coverage)
                memset(g->coverage + map.starts[i], 0, length);
            dropped.cells += length;
        }
    }
    release_regions(&map);
    return dropped;
}

static bool is_hole(const grid *g, const region *r, size_t most) {
    return !r->is_object && r->cells <= most && is_enclosed(g, r);
}

#define NO_LINING SIZE_MAX
#define MIXED_LINING (SIZE_MAX - 1)

/* Adds the cells across the facets of a hole's cell to its lining: one object cell that stands for
   all those round the hole. A gap between two labels is a hole of neither, and has none. */
static size_t extend_lining(const grid *g, size_t cell, size_t lining) {
    for (size_t k = 0, stride = 1; k < 3; stride *= g->size[k++])
        for (int side = 0; g->size[k] > 1 && side < 2 && lining != MIXED_LINING; side++) {
            const size_t next = side ? cell + stride : cell - stride;
            const double label = sample_at(g->cells, g->cell_type, next);
            if (label != 0 && lining == NO_LINING)
                lining = next;
            else if (label != 0 && g->labels && label != sample_at(g->cells, g->cell_type, lining))
                lining = MIXED_LINING;
        }
    return lining;
}

static void copy_item(void *items, sample_type type, size_t to, size_t from) {
    const size_t size = sample_size(type);
    memcpy((char *)items + to * size, (char *)items + from * size, size);
}

/* A hole takes the value of its lining. */
static tally fill_holes(grid *g, size_t most, int connectivity) {
    region_map map = map_regions(g, connectivity);
    size_t *const linings = allocate(map.count, sizeof *linings);
    tally filled = {0, 0};
    for (size_t i = 0; i < map.count; i++)
        linings[i] = NO_LINING;
    for (size_t i = 0; i < map.stretch_count; i++)
        if (is_hole(g, &map.regions[map.owners[i]], most))
            for (size_t cell = map.starts[i]; cell < map.starts[i + 1]; cell++)
                linings[map.owners[i]] = extend_lining(g, cell, linings[map.owners[i]]);
    for (size_t i = 0; i < map.count; i++)
        filled.regions += linings[i] < MIXED_LINING;
    for (size_t i = 0; i < map.stretch_count; i++) {
        const size_t lining = linings[map.owners[i]];
        for (size_t cell = map.starts[i]; lining < MIXED_LINING && cell < map.starts[i + 1];
             cell++) {
            copy_item(g->cells, g->cell_type, cell, lining);
            copy_item(g->samples, g->type, cell, lining);
            if (g->coverage)
                g->coverage[cell] = UINT8_MAX;
            filled.cells++;
        }
    }
    release(linings);
    release_regions(&map);
    return filled;
}

/* The middle slices or rows of a large grid: enough to judge by, at a bounded cost. */
static grid middle_of(const grid *g) {
    enum { MOST_CELLS = 1 << 20, LEAST_LAYERS = 8 };
    const int axis = is_plane(g) ? 1 : 2;
    const size_t layer = g->count / g->size[axis];
    const size_t wanted = MOST_CELLS / layer > LEAST_LAYERS ? MOST_CELLS / layer : LEAST_LAYERS;
    grid middle = *g;
    if (wanted < g->size[axis]) {
        middle.size[axis] = wanted;
        middle.count = wanted * layer;
        middle.cells =
            (char *)g->cells + (g->size[axis] - wanted) / 2 * layer * sample_size(g->cell_type);
    }
    return middle;
}

/* A slanted wall one cell thick is a row of tiny holes that touch at their corners. Returns whether
   the holes of at most `tiny_size` form such a row. */
static bool holes_form_a_wall(const grid *g, const region_map *map, size_t tiny_size) {
    enum { LEAST_LENGTH = 10 }; /* cells: grain hardly ever lines up so far */
    unsigned char *const holes = allocate(g->count, 1);
    for (size_t i = 0; i < map->stretch_count; i++)
        if (is_hole(g, &map->regions[map->owners[i]], tiny_size))
            memset(holes + map->starts[i], 1, map->starts[i + 1] - map->starts[i]);
    grid marked = {.cells = holes, .cell_type = TYPE_UINT8};
    set_grid_size(&marked, g->dimension, g->size);
    region_map chains = map_regions(&marked, THIN_TOUCHING);
    bool found = false;
    for (const region *r = chains.regions; r < chains.regions + chains.count; r++)
        for (int k = 0; k < 3; k++)
            found = found || (r->is_object && r->high[k] - r->low[k] + 1 >= LEAST_LENGTH);
    release_regions(&chains);
    release(holes);
    return found;
}

static void point_out_tiny_holes(const grid *g, int connectivity) {
    enum { LEAST_HOLES = 3 };
    const size_t tiny_size = is_plane(g) ? 4 : 8; /* a block of two cells a side */
    const grid middle = middle_of(g);
    region_map map = map_regions(&middle, connectivity);
    size_t holes = 0, tiny = 0;
    for (size_t i = 0; i < map.count; i++) {
        holes += is_hole(&middle, &map.regions[i], SIZE_MAX);
        tiny += is_hole(&middle, &map.regions[i], tiny_size);
    }
    const bool many = tiny >= LEAST_HOLES && 2 * tiny > holes;
    /* The advice is for all of the grid, so a wall is sought in all of it. */
    if (many && middle.count < g->count) {
        release_regions(&map);
        map = map_regions(g, connectivity);
    }
    if (many && holes_form_a_wall(g, &map, tiny_size))
        note("the object leaks through a wall whose cells meet only at their corners; "
             "--connectivity "
             "facets keeps such walls closed");
    else if (many)
        note(
            "%zu of the %zu %s%s have at most %zu cells, and each keeps a %s round it; if they are "
            "dirt, --fill-holes %zu fills them",
            tiny, holes, is_plane(g) ? "holes" : "cavities",
            middle.count < g->count ? " in its middle" : "", tiny_size,
            is_plane(g) ? "loop" : "shell", tiny_size);
    release_regions(&map);
}

/* Pieces go first, so that a speck inside a hole does not part its lining. */
void clean_object(run *r) {
    const request *const q = &r->request;
    grid *const g = &r->shape.grid;
    if (q->min_piece)
        r->dropped = drop_pieces(g, q->min_piece, q->connectivity);
    if (q->fill_holes)
        r->filled = fill_holes(g, q->fill_holes, q->connectivity);
    else if (!q->quiet && !r->choice.is_map) /* where the smallest hole is a table's leg */
        point_out_tiny_holes(g, q->connectivity);
}

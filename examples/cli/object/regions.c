/* The connected regions of a grid, found on its stretches, which are far fewer than its cells. Each
   row's stretches are joined to the like ones that they meet in the rows before it. */
#include "grids.h"

/* 0 for the background. */
static inline uint32_t class_at(const grid *g, size_t cell) {
    const uint32_t value = g->cell_type == TYPE_UINT8    ? ((const uint8_t *)g->cells)[cell]
                           : g->cell_type == TYPE_UINT16 ? ((const uint16_t *)g->cells)[cell]
                                                         : ((const uint32_t *)g->cells)[cell];
    return g->labels ? value : value != 0;
}

static void add_start(region_map *map, size_t count, size_t cell) {
    map->starts = grow(map->starts, count, sizeof *map->starts);
    map->starts[count] = cell;
}

static void list_stretches(const grid *g, region_map *map) {
    const size_t width = g->size[0], size = sample_size(g->cell_type);
    for (size_t row = 0; row < g->count / width; row++) {
        map->rows[row] = map->stretch_count;
        for (size_t first = row * width, cell = first; cell < first + width;
             cell = end_of_equals(g->cells, size, cell, first + width))
            if (cell == first || class_at(g, cell) != class_at(g, cell - 1))
                add_start(map, map->stretch_count++, cell);
    }
    map->rows[g->count / width] = map->stretch_count;
    add_start(map, map->stretch_count, g->count);
}

/* Both rows are in order, so one sweep finds each pair of stretches that overlap or touch.
   Rows that meet only in an edge, not `by_facet`, join nothing but cells that join by touching. */
static void join_rows(const grid *g, const region_map *map, size_t row, size_t earlier,
                      bool by_facet, bool object_touches) {
    const size_t shift = (row - earlier) * g->size[0];
    const size_t *const starts = map->starts;
    for (size_t a = map->rows[row], first = map->rows[earlier]; a < map->rows[row + 1]; a++) {
        const uint32_t kind = class_at(g, starts[a]);
        const size_t reach = (kind != 0) == object_touches;
        while (starts[first + 1] + shift < starts[a])
            first++;
        for (size_t b = first; (reach || by_facet) && b < map->rows[earlier + 1] &&
                               starts[b] + shift < starts[a + 1] + reach;
             b++)
            if (starts[b + 1] + shift + reach > starts[a] && class_at(g, starts[b]) == kind)
                unite(map->owners, a, b);
    }
}

static void add_stretch(const grid *g, const region_map *map, size_t i, size_t row, region *r) {
    const size_t length = map->starts[i + 1] - map->starts[i];
    const size_t low[3] = {map->starts[i] - row * g->size[0], row % g->size[1], row / g->size[1]};
    for (int k = 0; k < 3; k++) {
        const size_t high = low[k] + (k ? 0 : length - 1);
        r->low[k] = r->cells && r->low[k] < low[k] ? r->low[k] : (uint32_t)low[k];
        r->high[k] = r->high[k] > high ? r->high[k] : (uint32_t)high;
    }
    r->cells += length;
}

region_map map_regions(const grid *g, int connectivity) {
    const size_t row_count = g->count / g->size[0];
    region_map map = {.rows = allocate(row_count + 1, sizeof *map.rows)};
    list_stretches(g, &map);
    map.owners = make_singletons(map.stretch_count);
    for (size_t row = 0, height = g->size[1]; row < row_count; row++) {
        const size_t y = row % height;
        if (y > 0)
            join_rows(g, &map, row, row - 1, true, connectivity != THIN_FACETS);
        for (size_t j = y - (y > 0); row >= height && j <= y + 1 && j < height; j++)
            join_rows(g, &map, row, row - height - y + j, j == y, connectivity != THIN_FACETS);
    }
    map.count = number_sets(map.owners, map.stretch_count);
    map.regions = allocate(map.count, sizeof *map.regions);
    for (size_t row = 0; row < row_count; row++)
        for (size_t i = map.rows[row]; i < map.rows[row + 1]; i++) {
            map.regions[map.owners[i]].is_object = class_at(g, map.starts[i]) != 0;
            add_stretch(g, &map, i, row, &map.regions[map.owners[i]]);
        }
    return map;
}

bool is_enclosed(const grid *g, const region *r) {
    for (int k = 0; k < 3; k++)
        if (g->size[k] > 1 && (r->low[k] == 0 || r->high[k] + 1 == g->size[k]))
            return false;
    return r->cells < g->count;
}

void release_regions(region_map *map) {
    release(map->rows);
    release(map->starts);
    release(map->owners);
    release(map->regions);
}

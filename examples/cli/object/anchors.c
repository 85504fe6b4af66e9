/* --anchors: a mask of the grid's size, or a mesh. Each cell of a mesh, or each point if it has no
   cells, anchors the object cell whose centre is nearest. */
#include "../tool.h"

#include <math.h>
#include <string.h>

static bool is_object(const shape *s, size_t cell) {
    return !is_grid(s) || sample_at(s->grid.cells, s->grid.cell_type, cell) != 0;
}

static void anchor_mask(grid *mask, const shape *s, unsigned char *anchors) {
    const size_t *const a = mask->size, *const b = s->grid.size;
    if (!is_grid(s))
        fail_usage("the anchors of a mesh must be a mesh: some of its cells, or points in an .obj");
    if (a[0] != b[0] || a[1] != b[1] || a[2] != b[2])
        fail("the anchors are %zu x %zu x %zu cells, and must be the size of the input, %zu x %zu "
             "x %zu",
             a[0], a[1], a[2], b[0], b[1], b[2]);
    object_choice choice;
    /* Anchors are mostly dots and lines, so that being thin does not make them a skeleton. */
    if (mask->likeness == LIKENESS_COMMON)
        mask->likeness = LIKENESS_NONE;
    find_object(mask, &(request){0}, &choice);
    for (size_t i = 0; i < mask->count; i++)
        anchors[i] = ((const unsigned char *)mask->cells)[i] && is_object(s, i);
}

typedef struct site {
    double centre[3];
    size_t cell;
} site;

static site *list_sites(const shape *s, size_t count) {
    site *const sites = allocate(count, sizeof *sites), *next = sites;
    for (size_t cell = 0; cell < cell_count(s); cell++) {
        double index[3];
        if (!is_object(s, cell))
            continue;
        if (is_grid(s)) {
            cell_indices(&s->grid, cell, index);
            index_to_world(&s->frame, index, next->centre);
        } else {
            cell_centre(&s->mesh, cell, next->centre);
        }
        next++->cell = cell;
    }
    return sites;
}

/* Hoare's selection: no site before the middle one is higher on the axis, and none after it lower.
 */
static void split_sites(site *sites, size_t count, int axis) {
    const ptrdiff_t middle = (ptrdiff_t)count / 2;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        const size_t chosen = (size_t)low + scramble((uint64_t)(low + high)) % (size_t)(high - low);
        const double pivot = sites[chosen].centre[axis];
        ptrdiff_t i = low, k = high;
        while (i <= k) {
            while (sites[i].centre[axis] < pivot)
                i++;
            while (sites[k].centre[axis] > pivot)
                k--;
            if (i <= k) {
                const site first = sites[i];
                sites[i++] = sites[k];
                sites[k--] = first;
            }
        }
        low = k < middle ? i : low;
        high = middle < i ? k : high;
    }
}

/* A k-d tree in place: the middle site parts the others along one axis, and each half is a tree
   along the next. */
static void build_tree(site *sites, size_t count, int axis) { /* NOLINT(misc-no-recursion) */
    if (count < 2)
        return;
    split_sites(sites, count, axis);
    build_tree(sites, count / 2, (axis + 1) % 3);
    build_tree(sites + count / 2 + 1, (count - 1) / 2, (axis + 1) % 3);
}

typedef struct search {
    double point[3], distance;
    size_t cell;
} search;

/* NOLINTNEXTLINE(misc-no-recursion) */
static void search_tree(const site *sites, size_t count, int axis, search *best) {
    if (count == 0)
        return;
    const site *const middle = sites + count / 2;
    const double distance = distance_between(middle->centre, best->point);
    if (distance < best->distance) {
        best->distance = distance;
        best->cell = middle->cell;
    }
    const double offset = best->point[axis] - middle->centre[axis];
    for (int far = 0; far < 2 && (!far || fabs(offset) < best->distance); far++) {
        if ((offset < 0) != far)
            search_tree(sites, count / 2, (axis + 1) % 3, best);
        else
            search_tree(middle + 1, (count - 1) / 2, (axis + 1) % 3, best);
    }
}

static void anchor_nearest(const mesh *m, const shape *s, unsigned char *anchors) {
    const size_t count = count_cells(s);
    site *const sites = list_sites(s, count);
    build_tree(sites, count, 0);
    for (size_t i = 0; count && i < (m->cell_count ? m->cell_count : m->point_count); i++) {
        search best = {.distance = HUGE_VAL};
        if (m->cell_count)
            cell_centre(m, i, best.point);
        else
            memcpy(best.point, m->points[i], sizeof best.point);
        search_tree(sites, count, 0, &best);
        anchors[best.cell] = 1;
    }
    release(sites);
}

unsigned char *load_anchors(const char *path, const shape *s) {
    unsigned char *const anchors = allocate(cell_count(s), 1);
    const char *const before = blame(NULL);
    shape source = {.grid.pages.are_slices = s->grid.dimension == 3};
    load_shape(path, &source);
    if (is_grid(&source))
        anchor_mask(&source.grid, s, anchors);
    else
        anchor_nearest(&source.mesh, s, anchors);
    if (count_nonzero(anchors, TYPE_UINT8, cell_count(s)) == 0)
        note("no anchor lies on the object");
    release_shape(&source);
    blame(before);
    return anchors;
}

#include "faces.h"

#include <math.h>

uint32_t *weld_points(const mesh *m) {
    double low[3], high[3];
    int exponent;
    frexp(mesh_bounds(m, low, high), &exponent);
    double(*const places)[3] = allocate(m->point_count, sizeof *places);
    for (size_t i = 0; i < m->point_count; i++)
        for (int k = 0; k < 3; k++)
            places[i][k] = rint(ldexp(m->points[i][k], 24 - exponent)) + 0.0; /* no -0 */
    uint32_t *const first = find_first_alike(places, m->point_count, sizeof *places);
    release(places);
    return first;
}

mesh copy_faces(const mesh *m, const uint32_t *welds, const unsigned char *wanted) {
    mesh copy = {.points = m->points, .point_count = m->point_count};
    for (size_t cell = 0; cell < m->cell_count; cell++) {
        const uint32_t *const corners = corners_of(m, cell);
        const size_t count = wanted[cell] ? corner_count(m, cell) : 0, first = copy.index_count;
        for (size_t i = 0; i < count; i++) {
            const uint32_t a = corners[i], b = corners[(i + 1) % count];
            if (welds ? welds[a] != welds[b] : a != b)
                add_corner(&copy, welds ? welds[a] : a);
        }
        if (copy.index_count - first >= 3)
            end_cell(&copy, THIN_POLYGON, m->sources[cell]);
        else
            copy.index_count = first;
    }
    return copy;
}

mesh copy_distinct_faces(const mesh *m) {
    uint64_t(*const sums)[2] = allocate(m->cell_count, sizeof *sums);
    for (size_t cell = 0; cell < m->cell_count; cell++)
        for (size_t i = 0; i < corner_count(m, cell); i++) {
            sums[cell][0] += scramble(corners_of(m, cell)[i]);
            sums[cell][1] += corners_of(m, cell)[i];
        }
    uint32_t *const first = find_first_alike(sums, m->cell_count, sizeof *sums);
    unsigned char *const wanted = allocate(m->cell_count, 1);
    for (size_t cell = 0; cell < m->cell_count; cell++)
        wanted[cell] = first[cell] == cell;
    const mesh copy = copy_faces(m, NULL, wanted);
    release(sums);
    release(first);
    release(wanted);
    return copy;
}

/* The edge that leaves each corner, with its lower point first. */
static uint32_t *list_edges(const mesh *m) {
    uint32_t *const edges = allocate(m->index_count, 2 * sizeof *edges);
    for (size_t cell = 0; cell < m->cell_count; cell++)
        for (size_t i = m->offsets[cell], end = m->offsets[cell + 1]; i < end; i++) {
            const uint32_t a = m->indices[i],
                           b = m->indices[i + 1 < end ? i + 1 : m->offsets[cell]];
            edges[2 * i] = a < b ? a : b;
            edges[2 * i + 1] = a < b ? b : a;
        }
    return edges;
}

edge_census count_edges(const mesh *m) {
    uint32_t *const edges = list_edges(m);
    uint32_t *const first = find_first_alike(edges, m->index_count, 2 * sizeof *edges);
    uint32_t(*const uses)[2] = allocate(m->index_count, sizeof *uses); /* each way */
    for (size_t i = 0; i < m->index_count; i++)
        uses[first[i]][edges[2 * i] == m->indices[i]]++;
    uint32_t *const rim_edges = allocate(m->point_count, sizeof *rim_edges); /* at each point */
    edge_census census = {0};
    for (size_t i = 0; i < m->index_count; i++) {
        const uint32_t faces = uses[i][0] + uses[i][1];
        census.edges += faces > 0;
        census.rim += faces == 1;
        census.crowded += faces > 2;
        census.twisted += faces > 1 && uses[i][0] != uses[i][1];
        if (faces != 1)
            continue;
        census.rim_length += distance_between(m->points[edges[2 * i]], m->points[edges[2 * i + 1]]);
        for (size_t k = 2 * i; k < 2 * i + 2; k++)
            census.pinches += ++rim_edges[edges[k]] == 4;
    }
    release(rim_edges);
    release(edges);
    release(first);
    release(uses);
    return census;
}

double area_of(const mesh *m) {
    double area = 0, normal[3];
    for (size_t cell = 0; cell < m->cell_count; cell++) {
        const uint32_t *const corners = corners_of(m, cell);
        for (size_t i = 2; i < corner_count(m, cell); i++)
            area += triangle_area(m->points[corners[0]], m->points[corners[i - 1]],
                                  m->points[corners[i]], normal);
    }
    return area;
}

size_t count_used_points(const mesh *m) {
    size_t count;
    release(number_kept_points(m, &count));
    return count;
}

size_t count_pieces(const mesh *m) {
    size_t *const sets = make_singletons(m->point_count);
    for (size_t cell = 0; cell < m->cell_count; cell++)
        for (size_t i = 1; i < corner_count(m, cell); i++)
            unite(sets, corners_of(m, cell)[0], corners_of(m, cell)[i]);
    const size_t count = number_sets(sets, m->point_count);
    release(sets);
    return count - (m->point_count - count_used_points(m));
}

/* An edge of one face, in the direction in which that face runs along it. */
typedef struct rim_edge {
    uint32_t from, to;
    size_t face;
} rim_edge;

static rim_edge *list_rim(const mesh *m, size_t *count) {
    uint32_t *const edges = list_edges(m);
    uint32_t *const first = find_first_alike(edges, m->index_count, 2 * sizeof *edges);
    bool *const shared = allocate(m->index_count, sizeof *shared);
    for (size_t i = 0; i < m->index_count; i++)
        if (first[i] != i)
            shared[i] = shared[first[i]] = true;
    rim_edge *rim = NULL;
    *count = 0;
    for (size_t i = 0, face = 0; i < m->index_count; face += ++i == m->offsets[face + 1])
        if (!shared[i]) {
            const uint32_t from = m->indices[i];
            rim = grow(rim, *count, sizeof *rim);
            rim[(*count)++] = (rim_edge){from, edges[2 * i + (edges[2 * i] == from)], face};
        }
    release(edges);
    release(first);
    release(shared);
    return rim;
}

/* The middle of an opening. */
typedef struct hub {
    double place[3], weight;
    size_t point; /* 0 until it is added */
    double area,
        level_area; /* of its cap; in the second, times the cosine of the fold at the rim */
} hub;

static void measure_fold(const mesh *m, rim_edge e, hub *h) {
    double centre[3], wall[3], cap[3];
    cell_centre(m, e.face, centre);
    const double wall_area = triangle_area(m->points[e.from], m->points[e.to], centre, wall);
    h->area += triangle_area(m->points[e.to], m->points[e.from], h->place, cap);
    for (int k = 0; wall_area > 0 && k < 3; k++)
        h->level_area += wall[k] * cap[k] / wall_area;
}

/* An opening is a connected part of the rim, and its fan spreads from the middle of that. Where the
   rim is not convex the triangles overlap, but with opposite turns, which cancel in the filling. */
mesh copy_with_caps(const mesh *m) {
    const double most_level = 0.5; /* a mean cosine: 0 at the mouth of a tube, and 1 at a leak */
    size_t count;
    rim_edge *const rim = list_rim(m, &count);
    size_t *const openings = make_singletons(m->point_count);
    for (size_t i = 0; i < count; i++)
        unite(openings, rim[i].from, rim[i].to);
    hub *const hubs = allocate(number_sets(openings, m->point_count), sizeof *hubs);
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t point = i % 2 ? rim[i / 2].to : rim[i / 2].from;
        hub *const h = &hubs[openings[point]];
        h->weight++;
        for (int k = 0; k < 3; k++)
            h->place[k] += (m->points[point][k] - h->place[k]) / h->weight;
    }
    for (size_t i = 0; i < count; i++)
        measure_fold(m, rim[i], &hubs[openings[rim[i].from]]);
    mesh capped = copy_faces(m, NULL, m->keep);
    capped.points = NULL;
    capped.point_count = 0;
    for (size_t i = 0; i < m->point_count; i++)
        add_point(&capped, m->points[i]);
    for (size_t i = 0; i < count; i++) {
        hub *const h = &hubs[openings[rim[i].from]];
        if (!h->point) {
            h->point = capped.point_count;
            add_point(&capped, h->place);
        }
        add_corner(&capped, rim[i].to);
        add_corner(&capped, rim[i].from);
        add_corner(&capped, h->point);
        end_cell(&capped, THIN_TRIANGLE, capped.cell_count);
        if (h->level_area < most_level * h->area)
            capped.keep[capped.cell_count - 1] = MOUTH;
    }
    release(rim);
    release(openings);
    release(hubs);
    return capped;
}

/* A mesh of faces is either a sheet, such as a navmesh, or the surface of a solid. A closed one has
   no simple face, so its inside is filled with voxels, and those are thinned. */
#include "faces.h"
#include "grids.h"

/* What the voxels of a solid should be like. A closed manifold has twice the Euler number of its
   inside, which tells whether the voxels have lost a thin wall or closed a narrow gap. */
typedef struct solid {
    const mesh *surface;
    bool closed, manifold;
    long euler;
    size_t pieces;
    int connectivity;
} solid;

static bool is_shattered(const solid *wanted, const grid *g) {
    region_map map = map_regions(g, wanted->connectivity);
    size_t pieces = 0;
    for (size_t i = 0; i < map.count; i++)
        pieces += map.regions[i].is_object;
    release_regions(&map);
    return pieces > wanted->pieces || pieces == 0;
}

static bool has_its_tunnels(const solid *wanted, const grid *g) {
    return !wanted->manifold || euler_number(g, wanted->connectivity) == wanted->euler;
}

/* Too many pieces and too few tunnels both raise the Euler number. */
static bool is_broken(const solid *wanted, const shape *s) {
    return is_shattered(wanted, &s->grid) ||
           (wanted->manifold && euler_number(&s->grid, wanted->connectivity) > wanted->euler) ||
           (wanted->closed && loses_thin_parts(wanted->surface, s));
}

/* The skin makes a part thicker and may close a gap, so it goes first only where it is needed. */
static void thicken(const solid *wanted, shape *s, size_t resolution) {
    add_skin(wanted->surface, s, false);
    if (is_shattered(wanted, &s->grid))
        add_skin(wanted->surface, s, true);
    seal_pockets(&s->grid);
    note("at resolution %zu some parts are thinner than a voxel, and are thickened to stay whole; "
         "for their true radii, raise --resolution",
         resolution);
}

/* Finer voxels are tried until they are faithful to the surface. Unless it surely `encloses`
   something it is never thickened, because that would make a solid of any sheet. */
static void fill(run *r, const mesh *welded, const mesh *distinct, bool encloses) {
    static const size_t resolutions[] = {128, 192, 256, 384};
    const edge_census edges = count_edges(distinct);
    const solid wanted = {
        .surface = distinct,
        .closed = !edges.rim,
        .manifold = !edges.rim && !edges.crowded,
        .euler =
            ((long)(count_used_points(distinct) + distinct->cell_count) - (long)edges.edges) / 2,
        .pieces = count_pieces(distinct),
        .connectivity = r->request.connectivity};
    const bool balanced = !count_edges(welded).twisted;
    shape *const s = &r->shape;
    size_t resolution = 0;
    bool faithful = false, broken = false;
    for (size_t i = 0; !faithful && i < (r->request.resolution ? 1 : COUNT_OF(resolutions)); i++) {
        resolution = r->request.resolution ? r->request.resolution : resolutions[i];
        release(s->grid.samples);
        fill_surface(balanced ? welded : distinct, resolution,
                     wanted.closed && (balanced || !edges.twisted), s);
        seal_pockets(&s->grid);
        broken = encloses && is_broken(&wanted, s);
        faithful = !broken && has_its_tunnels(&wanted, &s->grid);
    }
    if (broken)
        thicken(&wanted, s, resolution);
    if (count_cells(s) == 0)
        fail("no voxel lies inside the surface at resolution %zu; raise --resolution, or if it "
             "encloses nothing, use --sheet",
             resolution);
    if (edges.rim)
        note("the surface is not closed, so its holes are bridged: %zu edges have one face; "
             "--solid caps them, and --sheet thins the faces instead",
             edges.rim);
    if (!faithful && !has_its_tunnels(&wanted, &s->grid))
        note("at resolution %zu the voxels differ from the surface in pieces or tunnels; unless "
             "its parts overlap, a higher --resolution helps",
             resolution);
    snprintf(r->choice.text, sizeof r->choice.text,
             "the inside of %zu faces%s, at resolution %zu (--resolution N changes it)",
             s->mesh.cell_count, distinct->points != s->mesh.points ? " and their caps" : "",
             resolution);
    release_mesh(&s->mesh);
}

/* Swaps the cells of two meshes over the same points. */
static void adopt_faces(mesh *m, mesh *faces) {
    const mesh before = *m;
    faces->attributes = m->attributes;
    faces->attribute_count = m->attribute_count;
    faces->float_points = m->float_points;
    faces->binary = m->binary;
    *m = *faces;
    *faces = before;
}

/* A sheet that has indices is joined as they say: a navmesh may mean two floors to meet without a
   way between them. Loose faces, as in every STL, are welded. So are those of PLY, OFF and glTF,
   which split a vertex wherever its normal or its colour changes. */
static void keep_as_sheet(run *r, mesh *distinct) {
    mesh *const m = &r->shape.mesh;
    const size_t before = m->cell_count, used = count_used_points(m);
    if (r->request.weld || r->input_type == FILE_STL || r->input_type >= FILE_PLY ||
        (r->input_type == FILE_OBJ && used == m->index_count)) {
        adopt_faces(m, distinct);
    } else if (used > count_used_points(distinct)) {
        note("%zu vertices lie on others, and the faces are not joined there; --weld joins them",
             used - count_used_points(distinct));
    }
    if (r->input_type == FILE_OBJ) {
        mesh clean = copy_distinct_faces(m);
        adopt_faces(m, &clean);
        release_cells(&clean);
    }
    if (m->cell_count < before)
        note("%zu repeated or collapsed faces are ignored", before - m->cell_count);
    const edge_census edges = count_edges(m);
    if (edges.crowded && !r->request.connectivity) {
        note("%zu edges have three faces or more, so --connectivity touching is used",
             edges.crowded);
        r->request.connectivity = THIN_TOUCHING;
    } else if (edges.pinches && !r->request.connectivity) {
        note("at %zu vertices, faces touch without an edge between them; --connectivity touching "
             "takes those as joined",
             edges.pinches);
    }
    snprintf(r->choice.text, sizeof r->choice.text,
             "the faces of %s surface (--resolution N fills it with voxels instead)",
             edges.rim ? "an open" : "a closed");
}

/* The caps of a flat sheet are as large as the sheet, those of a bowl half as large, and those of a
   tube smaller still. */
static void treat_open_surface(run *r, const mesh *welded, mesh *distinct, bool leaky) {
    const request *const q = &r->request;
    mesh capped = copy_with_caps(distinct);
    const double cap_share = area_of(&capped) / area_of(distinct) - 1;
    if (q->solid) {
        fill(r, &capped, &capped, cap_share < 0.9);
        mark_mouths(&capped, &r->shape);
    } else if (q->resolution || (leaky && !q->sheet)) {
        fill(r, welded, distinct, leaky || cap_share < 0.5);
    } else {
        if (cap_share < 0.5 && !q->sheet)
            note("it looks like a tube with open ends, and its wall is thinned; --solid caps it "
                 "and finds its centre line");
        keep_as_sheet(r, distinct);
    }
    release_mesh(&capped);
}

void prepare_surface(run *r) {
    const mesh *const m = &r->shape.mesh;
    uint32_t *const welds = weld_points(m);
    mesh welded = copy_faces(m, welds, m->keep), distinct = copy_distinct_faces(&welded);
    release(welds);
    if (distinct.cell_count == 0)
        fail("none of its faces has any area");
    const edge_census edges = count_edges(&distinct);
    /* A flat sheet's rim, squared, is at least 4 pi times its area. A far shorter rim is a leak. */
    if (edges.rim)
        treat_open_surface(r, &welded, &distinct,
                           edges.rim_length * edges.rim_length <= area_of(&distinct) / 4);
    else if (r->request.sheet)
        keep_as_sheet(r, &distinct);
    else
        fill(r, &welded, &distinct, true);
    release_cells(&welded);
    release_cells(&distinct);
}

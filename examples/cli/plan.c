/* Whether the flags suit the input, and whether each output can hold what it is to get. */
#include "tool.h"

#include <string.h>

static const char *const extensions[FILE_UNKNOWN] = {[FILE_PBM] = ".pbm",
                                                     [FILE_PGM] = ".pgm",
                                                     [FILE_PPM] = ".ppm|.pnm",
                                                     [FILE_PNG] = ".png",
                                                     [FILE_NRRD] = ".nrrd",
                                                     [FILE_NIFTI] = ".nii",
                                                     [FILE_NIFTI_GZIP] = ".nii.gz",
                                                     [FILE_TIFF] = ".tif|.tiff",
                                                     [FILE_VTK] = ".vtk",
                                                     [FILE_OBJ] = ".obj",
                                                     [FILE_STL] = ".stl",
                                                     [FILE_JSON] = ".json",
                                                     [FILE_SVG] = ".svg"};

#define ONLY(type) (1u << (type))
#define IMAGE_TYPES (ONLY(FILE_PBM) | ONLY(FILE_PGM) | ONLY(FILE_PPM) | ONLY(FILE_PNG))
#define VOLUME_TYPES (ONLY(FILE_NRRD) | ONLY(FILE_NIFTI) | ONLY(FILE_NIFTI_GZIP) | ONLY(FILE_TIFF))
#define MESH_TYPES (ONLY(FILE_VTK) | ONLY(FILE_OBJ) | ONLY(FILE_STL))

static const struct role_rules {
    const char *name;
    unsigned types;
} roles[ROLE_COUNT] = {
    {"OUTPUT", IMAGE_TYPES | MESH_TYPES | VOLUME_TYPES},
    {"--graph", ONLY(FILE_JSON) | ONLY(FILE_SVG) | ONLY(FILE_VTK) | ONLY(FILE_OBJ)},
    {"--strokes", ONLY(FILE_SVG)},
    {"--preview", ONLY(FILE_PNG) | ONLY(FILE_PPM)}};

const char *path_for(const request *r, role what) {
    const char *const paths[ROLE_COUNT] = {r->output, r->graph, r->strokes, r->preview};
    return paths[what];
}

bool writes_to_standard_output(const request *r) {
    for (role what = ROLE_SKELETON; what < ROLE_COUNT; what++)
        if (path_for(r, what) && is_standard_output(path_for(r, what)))
            return true;
    return false;
}

static file_type type_of_name(const char *path) {
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.'))
        for (file_type type = FILE_PBM; type < FILE_UNKNOWN; type++)
            if (is_word(text_of(dot), extensions[type]))
                return type;
    return FILE_UNKNOWN;
}

bool is_mesh_type(file_type type) {
    return ONLY(type) & MESH_TYPES;
}

/* A stream without a telling name gets the input's type, JSON, SVG or PNG. A type that thin only
   reads gives way to PNG or OBJ. */
file_type type_for(const run *r, role what) {
    const file_type named = type_of_name(path_for(&r->request, what));
    if (named != FILE_UNKNOWN)
        return named;
    if (what != ROLE_SKELETON)
        return what == ROLE_GRAPH ? FILE_JSON : what == ROLE_STROKES ? FILE_SVG : FILE_PNG;
    return r->input_type < FILE_UNKNOWN ? r->input_type
           : r->input_type < FILE_PLY   ? FILE_PNG
                                        : FILE_OBJ;
}

/* As in ".png, .nrrd or .vtk". Valid until the next call. */
static const char *list_types(unsigned types) {
    static char list[128];
    size_t length = 0;
    for (int type = 0; type < FILE_UNKNOWN; type++) {
        if (!(types & ONLY(type)))
            continue;
        const char *const separator = !length ? "" : types >> type == 1 ? " or " : ", ";
        length += (size_t)snprintf(list + length, sizeof list - length, "%s%.*s", separator,
                                   (int)strcspn(extensions[type], "|"), extensions[type]);
    }
    return list;
}

static void check_name(const request *r, role what, const char *path) {
    const file_type type = type_of_name(path);
    if (type == FILE_UNKNOWN ? !is_stream(path) : !(roles[what].types & ONLY(type)))
        fail_usage("the name of %s must end in %s%s", roles[what].name,
                   list_types(roles[what].types),
                   type == FILE_JSON || type == FILE_SVG ? "; for a graph, use --graph" : "");
    if (what != ROLE_SKELETON && is_same_file(path, r->input))
        fail_usage("%s would replace the input; choose another name", roles[what].name);
    if (r->anchors && is_same_file(path, r->anchors))
        fail_usage("%s would replace the anchors; choose another name", roles[what].name);
    for (role before = ROLE_SKELETON; before < what; before++) {
        const char *const other = path_for(r, before);
        if (other &&
            (is_same_file(path, other) || (is_standard_output(path) && is_standard_output(other))))
            fail_usage("%s and %s cannot both go there", roles[before].name, roles[what].name);
    }
    if (type == FILE_PNG || (type == FILE_UNKNOWN && what == ROLE_PREVIEW))
        require_png();
    if (type == FILE_TIFF)
        require_tiff();
    if (type == FILE_NIFTI || type == FILE_NIFTI_GZIP)
        require_nifti();
    if (type == FILE_NIFTI_GZIP)
        require_gzip();
}

void check_names(const request *r) {
    if (r->anchors && is_standard_stream(r->anchors) && is_standard_stream(r->input))
        fail_usage("INPUT and --anchors cannot both come from standard input");
    for (role what = ROLE_SKELETON; what < ROLE_COUNT; what++)
        if (path_for(r, what)) {
            blame(path_for(r, what));
            check_name(r, what, path_for(r, what));
        }
}

static const char *kind_of(const shape *s) {
    if (is_grid(s))
        return s->filled ? "a filled surface" : s->grid.dimension == 2 ? "an image" : "a volume";
    return s->mesh.dimension == 3 ? "a mesh of solid cells" : "a mesh of faces";
}

static void refuse(bool misused, const char *flag, const char *its_use, const shape *s) {
    if (misused)
        fail_usage("%s is for %s, and this is %s", flag, its_use, kind_of(s));
}

void check_flags(const run *r) {
    const request *const q = &r->request;
    const shape *const s = &r->shape;
    const bool faces = s->mesh.dimension == 2;
    refuse(q->foreground && !is_grid(s), "--foreground", "images and volumes", s);
    refuse(q->has_threshold && !is_grid(s), "--threshold", "images and volumes", s);
    refuse(q->labels && !is_grid(s), "--labels", "images and volumes", s);
    if (q->page && r->input_type != FILE_TIFF)
        fail_usage("--page is for TIFF files, and this is none");
    if (q->alpha && !s->grid.has_alpha)
        fail_usage("--alpha is for an image with transparency, and this file has none");
    refuse(q->spacing_count && !is_grid(s), "--spacing", "images and volumes", s);
    refuse(q->keep_border && !is_grid(s), "--keep-border",
           "images and volumes (on meshes, use --anchors)", s);
    refuse(q->spacing_count == 2 && s->grid.dimension == 3, "--spacing X,Y without Z", "images", s);
    refuse(q->spacing_count == 3 && s->grid.dimension == 2, "--spacing with Z", "volumes", s);
    refuse(q->skeleton == THIN_GUO_HALL && s->grid.dimension != 2, "--skeleton guo-hall", "images",
           s);
    refuse(q->resolution && !faces, "--resolution", "surfaces", s);
    refuse(q->sheet && !faces, "--sheet", "surfaces", s);
    refuse(q->solid && !faces, "--solid", "surfaces", s);
    refuse(q->weld && !faces, "--weld", "surfaces", s);
    if (s->grid.kind == PIXELS_BILEVEL && (q->has_threshold || q->labels))
        fail_usage("a PBM has only black and white, so %s does not apply; --foreground chooses "
                   "between them",
                   q->labels ? "--labels" : "--threshold");
}

void check_cleaning(const run *r) {
    static const char use[] = "images, volumes and filled surfaces";
    refuse(r->request.fill_holes && !is_grid(&r->shape), "--fill-holes", use, &r->shape);
    refuse(r->request.min_piece && !is_grid(&r->shape), "--min-piece", use, &r->shape);
}

void check_route(const run *r) {
    const request *const q = &r->request;
    const int wanted = r->shape.frame.dimension;
    refuse(q->from.count && !is_grid(&r->shape), "--from", "images, volumes and filled surfaces",
           &r->shape);
    if (q->from.count && (q->from.count != wanted || q->to.count != wanted))
        fail_usage("its points have %d coordinates, so --from and --to take %s", wanted,
                   wanted == 2 ? "X,Y" : "X,Y,Z");
}

static bool has_only_triangles(const mesh *m) {
    return m->index_count == 3 * m->cell_count;
}

static unsigned types_that_hold(const shape *s) {
    const grid *const g = &s->grid;
    if (s->filled)
        return VOLUME_TYPES | MESH_TYPES;
    if (!is_grid(s) && s->mesh.dimension == 3)
        return ONLY(FILE_VTK);
    if (!is_grid(s))
        return has_only_triangles(&s->mesh) ? MESH_TYPES : MESH_TYPES & ~ONLY(FILE_STL);
    if (g->dimension == 3)
        return VOLUME_TYPES;
    const unsigned unfit =
        !g->labels ? 0 : ONLY(FILE_PBM) | (g->kind == PIXELS_COLOR ? ONLY(FILE_PGM) : 0);
    return (IMAGE_TYPES & ~unfit) | VOLUME_TYPES;
}

void check_output_holds(const run *r) {
    if (!r->request.output)
        return;
    const shape *const s = &r->shape;
    const unsigned type = ONLY(type_for(r, ROLE_SKELETON));
    const char *const before = blame(r->request.output);
    if (!(type & types_that_hold(s)))
        fail_usage("this type of file cannot hold the skeleton of %s%s; write %s, or use --graph "
                   "for lines and --preview for a picture",
                   kind_of(s), s->grid.labels ? " of labels" : "", list_types(types_that_hold(s)));
    if (type & IMAGE_TYPES)
        export_layout(&s->grid);
    blame(before);
}

/* thin: reads a shape, finds its object, has thin.h thin it, and writes the results.

   skeleton.c   all calls of the library: start here to see how it is used
   route.c      the route between two points
   options.c    the command line, and plan.c whether it suits the files
   formats/     the readers and writers
   object/      which cells are object: thresholds, cleaning, the inside of a surface, anchors
   plot/        the strokes for a plotter
   report/      the summary and the pictures
   support/     memory, text, grids, meshes and safe writing */
#include "plot/plot.h"
#include "tool.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

static void (*const shape_writers[FILE_UNKNOWN])(FILE *, const shape *) = {
    [FILE_PBM] = write_pbm,
    [FILE_PGM] = write_pgm,
    [FILE_PPM] = write_ppm,
    [FILE_PNG] = write_png,
    [FILE_NRRD] = write_nrrd,
    [FILE_VTK] = write_vtk,
    [FILE_OBJ] = write_obj,
    [FILE_STL] = write_stl,
    [FILE_TIFF] = write_tiff,
    [FILE_NIFTI] = write_nifti,
    [FILE_NIFTI_GZIP] = write_nifti_gzip};

static void (*const graph_writers[FILE_UNKNOWN])(FILE *,
                                                 const drawing *) = {[FILE_JSON] = write_json_graph,
                                                                     [FILE_SVG] = write_svg_graph,
                                                                     [FILE_VTK] = write_vtk_graph,
                                                                     [FILE_OBJ] = write_obj_graph};

static void read_input(run *r) {
    shape *const s = &r->shape;
    if (is_standard_stream(r->request.input) && isatty(STDIN_FILENO))
        fail_usage("standard input is a terminal; name a file, or pipe one in");
    s->grid.labels = r->request.labels;
    s->grid.alpha_is_ink = r->request.alpha;
    s->grid.pages.chosen = r->request.page;
    s->grid.pages.are_slices = r->request.spacing_count == 3;
    r->input_type = load_shape(r->request.input, s);
    r->name = is_standard_stream(r->request.input) ? "standard input" : r->request.input;
    if (cell_count(s) == 0)
        fail("it has no faces or solid cells, and points and lines are thin already; export a "
             "surface or a volume mesh, or see whether the file is cut short");
    check_flags(r);
    for (int k = 0; k < r->request.spacing_count; k++)
        set_spacing(&s->frame, k, r->request.spacing[k]);
    if (is_grid(s))
        find_object(&s->grid, &r->request, &r->choice);
    else if (s->mesh.dimension == 2)
        prepare_surface(r);
    check_cleaning(r);
    check_route(r);
    if (is_grid(s))
        clean_object(r);
}

static output *open_for(const run *r, role what) {
    output *const out = open_output(path_for(&r->request, what));
    const bool is_text =
        what == ROLE_GRAPH || what == ROLE_STROKES || type_for(r, what) == FILE_OBJ;
    if (!is_text && isatty(fileno(out->file))) {
        blame(out->name);
        fail_usage("it is a terminal, and the data is binary; name a file, or redirect it");
    }
    return out;
}

static void write_result(FILE *file, const run *r, role what) {
    const file_type type = type_for(r, what);
    shape made = {0};
    const drawing lines = {&r->graph, &r->shape, r->name, r->object};
    if (what == ROLE_GRAPH) {
        graph_writers[type](file, &lines);
    } else if (what == ROLE_STROKES) {
        write_strokes(file, &lines);
    } else if (what == ROLE_PREVIEW) {
        made = draw_preview(r);
        shape_writers[type](file, &made);
    } else if (r->shape.filled && is_mesh_type(type)) {
        made.frame.space = r->shape.frame.space;
        made.mesh = voxels_to_mesh(&r->shape, type == FILE_VTK);
        shape_writers[type](file, &made);
    } else {
        shape_writers[type](file, &r->shape);
    }
    release_shape(&made);
}

/* A reader that has seen enough, such as `head`, is no failure, and must not cost the files. */
static void report(const run *r) {
    signal(SIGPIPE, SIG_IGN);
    FILE *const file = writes_to_standard_output(&r->request) ? stderr : stdout;
    if (!r->request.output && file == stdout)
        print_picture(file, r);
    print_summary(file, r);
    blame(NULL);
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE)
        fail("cannot write the summary to standard output");
}

int main(int count, char **arguments) {
    run r = {.request = parse_request(count, arguments)};
    if (r.request.quiet)
        silence_notes();

    /* Whatever can be refused is refused before the work. */
    check_names(&r.request);
    read_input(&r);
    check_output_holds(&r);
    r.anchors = r.request.anchors ? load_anchors(r.request.anchors, &r.shape) : NULL;
    output *outputs[ROLE_COUNT];
    for (role what = ROLE_SKELETON; what < ROLE_COUNT; what++)
        outputs[what] = path_for(&r.request, what) ? open_for(&r, what) : NULL;

    find_skeleton(&r);

    /* No file is replaced until nothing else can fail. */
    for (role what = ROLE_SKELETON; what < ROLE_COUNT; what++)
        if (outputs[what]) {
            blame(outputs[what]->name);
            write_result(outputs[what]->file, &r, what);
            close_output(outputs[what]);
        }
    if (!r.request.quiet)
        report(&r);
    replace_outputs();

    thin_graph_free(&r.graph);
    release(r.route.points);
    release(r.object);
    release(r.anchors);
    release_shape(&r.shape);
    return 0;
}

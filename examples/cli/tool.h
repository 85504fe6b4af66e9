/* The steps of a run, in the order in which main.c takes them. */
#ifndef TOOL_H
#define TOOL_H

#include "support/files.h"

/* options.c */

typedef enum foreground { FOREGROUND_AUTO, FOREGROUND_DARK, FOREGROUND_LIGHT } foreground;

#define MAX_RESOLUTION 2048
#define MAX_THREADS 1024

/* A point in the input's own coordinates. */
typedef struct location {
    double at[3];
    int count; /* of the coordinates that were given */
} location;

/* The command line. Zero stands for what was not given. */
typedef struct request {
    const char *input, *output, *graph, *strokes, *preview, *anchors;
    int skeleton, connectivity;
    foreground foreground;
    bool has_threshold, has_min_branch, has_prune_strength;
    double threshold, min_branch, prune_strength;
    double spacing[3], tolerance;
    int spacing_count;
    location from, to;
    double radius;
    bool has_radius;
    size_t resolution, fill_holes, min_piece, threads, page;
    bool alpha, labels, keep_border, prune, refine, extend, split, sheet, solid, weld, quiet;
} request;

request parse_request(int count, char **arguments);

/* How the object was found, for the summary. */
typedef struct object_choice {
    char text[384];
    bool is_map;   /* a robot's */
    bool doubtful; /* the other side might be the object */
} object_choice;

/* What cleaning changed. */
typedef struct tally {
    size_t regions, cells;
} tally;

/* One run of the tool. */
typedef struct run {
    request request;
    const char *name; /* of the input, for people */
    file_type input_type;
    shape shape;
    object_choice choice;
    tally filled, dropped;

    unsigned char *anchors; /* a byte per cell, or NULL */
    void *object;           /* the cells as they were before thinning, if anything needs them */
    size_t object_count;
    thin_graph graph;
    bool traced;
    struct {
        thin_node ends[2];
        thin_link link;
        thin_point *points;
    } route; /* with --from, what `graph` is made of */
} run;

/* plan.c: all usage errors that depend on files. */

typedef enum role { ROLE_SKELETON, ROLE_GRAPH, ROLE_STROKES, ROLE_PREVIEW, ROLE_COUNT } role;

const char *path_for(const request *r, role what);
bool writes_to_standard_output(const request *r);
/* The first needs only the command line, the second the shape as it was read, and the others the
   shape as it will be thinned. */
void check_names(const request *r);
void check_flags(const run *r);
void check_route(const run *r);
void check_cleaning(const run *r);
void check_output_holds(const run *r);
file_type type_for(const run *r, role what);
bool is_mesh_type(file_type type);

/* object/cells.c: sets the `cells` of a grid, and describes the choice. */
void find_object(grid *g, const request *r, object_choice *choice);
/* Clears the samples of the cells that thinning removed. */
void clear_removed_samples(grid *g);

/* object/clean.c: --min-piece and --fill-holes on a grid, or a note where they would help. */
void clean_object(run *r);

/* object/surface.c: readies a mesh of faces to be thinned as a sheet, or else fills it with voxels.
 */
void prepare_surface(run *r);

/* object/fill.c: a `sound` surface is closed, and its faces agree on which side is out. */
void fill_surface(const mesh *surface, size_t resolution, bool sound, shape *s);
/* Sets the `mouths` of those voxels, from a surface with caps. */
void mark_mouths(const mesh *surface, shape *s);

/* object/skin.c: both take the voxels that fill_surface has made. */
bool loses_thin_parts(const mesh *surface, const shape *s);
/* Adds the voxels that the surface passes through: where it is thin, or `everywhere`. */
void add_skin(const mesh *surface, const shape *s, bool everywhere);

/* object/voxels.c */
/* Fills the cavities that are nowhere two voxels wide: the remains of slits too fine for the grid.
 */
void seal_pockets(grid *g);
long euler_number(const grid *g, int connectivity);
/* The kept voxels as hexahedra, or as the quads of their outside. */
mesh voxels_to_mesh(const shape *s, bool solid);

/* object/anchors.c */
unsigned char *load_anchors(const char *path, const shape *s);

/* threads.c: thin_grid on so many threads. With 0, a large grid gets one for each core. */
thin_status thin_on_threads(const thin_grid_desc *cells, thin_options options, size_t threads);

/* skeleton.c: the calls of the library. */
void find_skeleton(run *r);

/* route.c: replaces the graph of the cells by the route that was asked for, or fails. */
void find_route(run *r, const thin_grid_desc *cells);

/* report/picture.c: the skeleton over the object, as seen along an axis. */

enum {
    INK_PAPER,
    INK_OBJECT, /* and darker shades of it, up to: */
    INK_DARKEST = 253,
    INK_KEPT, /* the skeleton of a mesh, whose cells may be wide, or that under a route */
    INK_LINE  /* the graph of a mesh, the skeleton of a grid, or a route */
};

typedef struct picture {
    size_t width, height;
    unsigned char *inks;
} picture;

/* The size of the shape along each axis, in its own units. */
void measure_shape(const shape *s, double size[3]);
picture draw_view(const run *r, int axis, double pixels_per_unit);

/* report/preview.c: an image with a palette. */
shape draw_preview(const run *r);

/* report/summary.c */
void print_picture(FILE *file, const run *r);
void print_summary(FILE *file, const run *r);

#endif

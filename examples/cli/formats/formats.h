/* The readers and writers, a file for each format.

   A reader fills a zeroed shape. Only `grid.labels`, to keep the values as they are,
   `grid.alpha_is_ink` and `grid.pages` may be set. A writer leaves errors in its FILE for the
   caller to find. */
#ifndef FORMATS_H
#define FORMATS_H

#include "../support/shape.h"

typedef enum file_type {
    FILE_PBM,
    FILE_PGM,
    FILE_PPM,
    FILE_PNG,
    FILE_NRRD,
    FILE_NIFTI,
    FILE_NIFTI_GZIP,
    FILE_TIFF,
    FILE_VTK,
    FILE_OBJ,
    FILE_STL,
    FILE_JSON,
    FILE_SVG,
    FILE_UNKNOWN, /* no file that thin writes, unlike all before it */
    FILE_JPEG,
    FILE_BMP,
    FILE_PLY,
    FILE_OFF,
    FILE_GLTF
} file_type;

/* Fails, with advice, unless a file that begins this way may be one that thin reads. `size` is its
   whole size, or 0 if that is unknown. */
void check_head(bytes head, size_t size);
/* Reads a file of any type, and may overwrite its bytes. */
file_type read_shape(bytes file, const char *path, shape *s);

/* A skeleton's graph, with what its writers need to know of the input. */
typedef struct drawing {
    const thin_graph *graph;
    const shape *shape;
    const char *name;
    const void *object; /* the cells as they were before thinning */
} drawing;

/* `head` is the start of a file. */
bool is_netpbm(text head);
bool is_obj(text head);
bool is_bmp(text head);
bool is_nifti(text head);
bool is_off(text head);
/* Binary STL has no magic number, and its title may even begin with "solid". The file's size tells
   it; where that is unknown or wrong, a first facet that is no text and has a sound normal does. */
bool has_stl_size(text head, size_t size);
bool has_stl_facet(text head);

/* Each fails, with advice, if the file is of a type that thin knows but does not read. */
void refuse_foreign_binary(text head);
void refuse_foreign_text(text head);

/* Of a file that has been read into `g`. */
likeness judge_likeness(text file, file_type type, const grid *g);
/* The first name of each is the one that is written. */
extern const char *const nrrd_type_names[TYPE_COUNT];

void read_netpbm(text file, shape *s);
void read_png(text file, shape *s);
void read_jpeg(text file, shape *s);
void read_bmp(text file, shape *s);
void read_tiff(text file, shape *s);
void read_nifti(text file, shape *s);
void read_nrrd(text file, const char *path, shape *s);
void read_vtk(text file, shape *s);
void read_obj(text file, shape *s);
void read_stl(text file, shape *s);
void read_ply(text file, shape *s);
void read_off(text file, shape *s);
void read_gltf(text file, const char *path, shape *s);

/* Lesser cells are the lines, points and curves that a file has beside its faces. */
static inline void note_lesser_cells(const mesh *m, size_t count) {
    if (count && m->cell_count)
        note("only the %zu faces are thinned; %zu lines, points or curves beside them are ignored",
             m->cell_count, count);
}

/* For turn_upright. `exif` begins with its TIFF header. */
int read_exif_orientation(text exif);

void write_pbm(FILE *file, const shape *s);
void write_pgm(FILE *file, const shape *s);
void write_ppm(FILE *file, const shape *s);
void write_png(FILE *file, const shape *s);
void write_tiff(FILE *file, const shape *s);
void write_nifti(FILE *file, const shape *s);
void write_nifti_gzip(FILE *file, const shape *s);
void write_nrrd(FILE *file, const shape *s);
void write_vtk(FILE *file, const shape *s);
void write_obj(FILE *file, const shape *s);
void write_stl(FILE *file, const shape *s);

void write_json_graph(FILE *file, const drawing *d);
void write_svg_graph(FILE *file, const drawing *d);
void write_vtk_graph(FILE *file, const drawing *d);
void write_obj_graph(FILE *file, const drawing *d);

/* units.c */
/* From any of its usual names, or else UNIT_UNKNOWN. */
length_unit to_unit(text name);
/* Its symbol in ASCII, such as "um"; empty for UNIT_UNKNOWN. Valid until the next call. */
const char *unit_symbol(length_unit unit);
/* A length in another unit. If either is unknown, it stays as it is. */
double convert_length(double length, length_unit from, length_unit to);
/* For a reader that has given each world axis its own unit, and the numbers in those units. */
void unify_units(frame *f);
/* The reverse, for a writer. */
frame in_own_units(const frame *f);

/* space.c */
extern const char *const space_names[SPACE_COUNT];
anatomical_space find_space_mark(text file);
/* The title of a mesh file, with the mark of its space. Valid until the next call. */
const char *mesh_title(const frame *f);

/* For a format whose library the build did not find. `package` is Debian's. */
static inline ENDS void lack_library(const char *format, const char *library, const char *package) {
    fail("%s needs %s, and this thin was built without; install it (%s on Debian) and run make "
         "again",
         format, library, package);
}

/* Each fails that way in a build without its library. */
void require_png(void);
void require_tiff(void);
void require_nifti(void);
void require_gzip(void);

/* Deflate packs at most this many bytes into one. */
#define MAX_DEFLATE_RATIO 1032.0
/* What a gzip stream may hold beside the data. More is taken for a decompression bomb. */
#define MAX_GZIP_SURPLUS ((size_t)1 << 20)

static inline bool is_gzip(text head) {
    return has_magic(head, MAGIC(0, "\x1F\x8B"));
}

/* Inflates the start of a stream, and returns its size: `room`, unless there is less. */
size_t peek_gzip(text stream, char *start, size_t room);
/* Inflates a stream that must hold `size` bytes, and perhaps a surplus. */
bytes inflate_gzip(text stream, size_t size);
bool can_write_gzip(void);
/* One stream of all the parts. */
void write_gzip(FILE *file, const bytes *parts, size_t count);

/* graph.c: a graph as points and polylines. The nodes are the first points, and the inner points
   of each link follow in turn. */
const thin_point **list_graph_points(const thin_graph *graph, size_t *count);
/* The number of point i of a link whose inner points begin at `first_inner`. */
size_t link_point_number(const thin_link *link, size_t first_inner, size_t i);
void write_position(FILE *file, const shape *s, const thin_point *point, int dimension,
                    const char *separator);

#endif

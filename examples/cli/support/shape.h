/* What the tool reads, thins and writes: a grid or a mesh, and where it lies in the world. */
#ifndef SHAPE_H
#define SHAPE_H

#include "samples.h"
#include "thin.h"

#define MAX_SIDE 16777216.0          /* 2^24: positions are floats */
#define MAX_GRID_CELLS 17179869184.0 /* 2^34 */
#define MAX_MESH_ITEMS 2147483647u   /* points, and corners of cells */
#define MAX_COORDINATE 1e18          /* its square fits a float */
#define MIN_SPACING 1e-15
#define MAX_SPACING 1e10

/* Which ways x, y and z point in a patient: right or left, anterior or posterior, superior. */
typedef enum anatomical_space {
    SPACE_UNKNOWN,
    SPACE_RAS,
    SPACE_LPS,
    SPACE_LAS,
    SPACE_COUNT
} anatomical_space;

typedef enum length_unit {
    UNIT_UNKNOWN,
    UNIT_PICOMETRE,
    UNIT_ANGSTROM,
    UNIT_NANOMETRE,
    UNIT_MICRON,
    UNIT_MILLIMETRE,
    UNIT_CENTIMETRE,
    UNIT_INCH,
    UNIT_FOOT,
    UNIT_METRE,
    UNIT_KILOMETRE,
    UNIT_COUNT
} length_unit;

/* The point with grid indices i lies at origin + i[0] axes[0] + i[1] axes[1] + i[2] axes[2]. */
typedef struct frame {
    int dimension; /* of the world */
    double origin[3], axes[3][3];
    bool has_spacing, has_directions, has_origin;
    anatomical_space space;
    length_unit units[3]; /* the file's, for each world axis; all numbers here are in the first */
} frame;

frame unit_frame(int dimension);
double spacing_of(const frame *f, int axis);
void set_spacing(frame *f, int axis, double spacing);
/* Fails unless a file's spacing and origin are within the limits. */
void check_frame(const frame *f, int dimension);
void index_to_world(const frame *f, const double index[3], double world[3]);
/* The axis along which a box of this size is shortest; z in a tie. */
int flattest_axis(const double size[3]);

typedef enum pixel_kind {
    PIXELS_MEASURED, /* any values, with no meaning as light or dark: NRRD, NIfTI, a stack */
    PIXELS_BILEVEL,  /* 1 is black */
    PIXELS_GREY,     /* 0 is black */
    PIXELS_PALETTE,  /* labels only: places in `palette` */
    PIXELS_COLOR     /* labels only: 0xRRGGBB */
} pixel_kind;

/* How sure it is that the tool wrote a file. Releases 1.0.0 and 1.1.0 wrote no mark. */
typedef enum likeness {
    LIKENESS_NONE,
    LIKENESS_COMMON, /* it is laid out as theirs are, but so are those of most programs */
    LIKENESS_LATER, /* it is a TIFF or a NIfTI as 1.1.0 laid them out, and read them as any other */
    LIKENESS_OWN,   /* it is laid out as only theirs are */
    LIKENESS_MARKED /* it bears SKELETON_MARK */
} likeness;

/* Says, in a comment or a field of a file, that its cells are a skeleton on a plain background. */
#define SKELETON_MARK "thin: skeleton"

typedef struct grid {
    int dimension; /* 2 or 3; 0 if the shape is a mesh */
    size_t size[3], count;
    sample_type type;
    void *samples;
    pixel_kind kind;
    likeness likeness;
    unsigned white;             /* the highest value that an image file allows */
    unsigned char (*colors)[3]; /* each pixel's RGB beside its grey, if the file has colour */
    unsigned char palette[256][3];
    bool has_clear_entry;      /* a label palette's transparent entry has changed places with 0: */
    unsigned char clear_entry; /* this one */
    double density[2];         /* pixels a metre, or 0; it is written back, and scales nothing */
    bool has_alpha, alpha_is_ink;
    bytes fields;           /* NRRD header lines to write back */
    bool fields_name_space; /* one of them is "space" or "space dimension" */
    bool fields_name_units; /* one of them is "units" or "space units" */
    bool compressed;        /* write NRRD with gzip */
    bool nifti_2;           /* write NIfTI in version 2 */
    char nifti_header[540]; /* a NIfTI input's, in the machine's byte order; else zeros */
    struct {
        size_t chosen;   /* --page; 0 for none */
        bool are_slices; /* whatever the file calls them */
    } pages;             /* how to read a TIFF */

    /* What the library thins: the samples themselves where it can, else a mask or label numbers. */
    void *cells;
    sample_type cell_type;
    bool labels; /* the values matter */
    bool dark;   /* the object is darker than its background */
    /* With --refine, where grey values were thresholded: how much of each cell the object covers,
       from 0 for none to 255 for all. It passes 127.5 at the threshold. Else NULL. */
    unsigned char *coverage;
    /* With --solid: thin_side bits for the faces of each voxel that close a tube. Else NULL. */
    unsigned char *mouths;
} grid;

/* Checks the limits. Allocates nothing. */
void set_grid_size(grid *g, int dimension, const size_t size[]);
void cell_indices(const grid *g, size_t cell, double index[3]);

/* In metres. */
#define INCH 0.0254
#define CENTIMETRE 0.01
#define METRE 1.0
/* From pixels a `unit`. Nonsense is ignored. */
void set_density(grid *g, double x, double y, double unit);

/* A row of an image as PNG and Netpbm store it: channels side by side, high bytes first. */
typedef struct row_layout {
    unsigned channels; /* grey, grey and alpha, RGB, or RGB and alpha */
    unsigned white;    /* two bytes a channel above 255 */
} row_layout;

size_t row_size(const grid *g, row_layout layout);
/* Sets the type of an image's samples: grey values or labels. import_row then adds them, from the
   top down. */
void begin_image(grid *g, row_layout layout);
void import_row(grid *g, size_t y, row_layout layout, const unsigned char *row);
/* Makes room for the samples of row y, counted through all slices, after those before it. */
void *add_row(grid *g, size_t y);
/* CMYK to RGB, in place. Adobe's JPEG stores the inks `inverted`. */
void inks_to_rgb(unsigned char *row, size_t width, bool inverted);
/* Fails if the labels do not fit 16 bits. */
row_layout export_layout(const grid *g);
void export_row(const grid *g, size_t y, row_layout layout, unsigned char *row);

/* A VTK array with a tuple for each point or cell of the file. */
typedef struct attribute {
    char name[256];
    bool of_cells;
    sample_type type;
    size_t components;
    void *samples;
} attribute;

typedef struct mesh {
    int dimension; /* of the cells */
    size_t point_count, cell_count, index_count;
    double (*points)[3];
    uint32_t *indices, *offsets; /* as in thin_mesh_desc */
    unsigned char *shapes, *keep;
    uint32_t *sources; /* each cell's number in its file, from 0 */

    attribute *attributes;
    size_t attribute_count;
    bool float_points; /* the file had no more precision than that */
    bool binary;       /* write VTK in binary */
} mesh;

static inline size_t corner_count(const mesh *m, size_t cell) {
    return m->offsets[cell + 1] - m->offsets[cell];
}

static inline const uint32_t *corners_of(const mesh *m, size_t cell) {
    return m->indices + m->offsets[cell];
}

void add_point(mesh *m, const double point[3]);
void add_corner(mesh *m, size_t point);
/* Makes a cell of the corners added since the last. THIN_POLYGON covers triangles and quads. */
void end_cell(mesh *m, thin_cell cell, size_t source);
void cell_centre(const mesh *m, size_t cell, double centre[3]);
double distance_between(const double a[3], const double b[3]);
/* `normal` gets the area as its length. */
double triangle_area(const double a[3], const double b[3], const double c[3], double normal[3]);
/* The box round all cells. Returns its longest side. */
double mesh_bounds(const mesh *m, double low[3], double high[3]);
/* Whether it is near enough to the origin for floats to hold its shape. */
bool fits_floats(const mesh *m);
/* For each point of a kept cell, its number among those, from 1; 0 for the others. */
uint32_t *number_kept_points(const mesh *m, size_t *count);
void release_cells(mesh *m);
void release_mesh(mesh *m);

typedef struct shape {
    grid grid;
    mesh mesh;
    frame frame;
    bool filled; /* the grid holds the inside of a surface */
} shape;

static inline bool is_grid(const shape *s) {
    return s->grid.dimension != 0;
}

static inline size_t cell_count(const shape *s) {
    return is_grid(s) ? s->grid.count : s->mesh.cell_count;
}

/* Those of the object before thinning, and of the skeleton after it. */
static inline size_t count_cells(const shape *s) {
    return count_nonzero(is_grid(s) ? s->grid.cells : s->mesh.keep, s->grid.cell_type,
                         cell_count(s));
}

/* Where a point of the library's graph lies in the input's own coordinates. */
void point_to_world(const shape *s, const thin_point *point, double world[3]);
/* `orientation` is the value of EXIF's and TIFF's tag. */
enum { UPRIGHT = 1 };
void turn_upright(shape *s, int orientation);
void release_shape(shape *s);

#endif

/* What the files that find the object of an image or a volume share.

   level       one of the different values, or colours, that a grid holds
   threshold   the highest value that counts as dark
   paper, ink  the background of a picture and what is drawn on it, whichever is lighter
   stretch     a longest run of like cells along a row
   region      a connected set of like cells: a piece of the object, or of the background */
#ifndef GRIDS_H
#define GRIDS_H

#include "../tool.h"

/* An image, or a volume of one slice. */
static inline bool is_plane(const grid *g) {
    return g->size[2] == 1;
}

/* From a cell of the grid's border to the next. A plane's border is its four sides. */
static inline size_t next_on_border(const grid *g, size_t cell) {
    const size_t width = g->size[0], y = cell / width % g->size[1], z = cell / width / g->size[1];
    const bool whole_row =
        y == 0 || y + 1 == g->size[1] || (!is_plane(g) && (z == 0 || z + 1 == g->size[2]));
    return cell + (whole_row || width == 1 || cell % width ? 1 : width - 1);
}

/* sides.c */

/* Which values are object. */
typedef struct rule {
    bool by_zero; /* else by the threshold */
    bool dark;
    double threshold;
} rule;

/* NaN is never object. */
static inline unsigned char passes(rule r, double value) {
    if (r.by_zero)
        return r.dark ? value == 0 : value < 0 || value > 0;
    return r.dark ? value <= r.threshold : value > r.threshold;
}

/* A border that holds this much of one side is hardly the cut face of an object. */
#define WHOLE_BORDER 0.95

/* A byte per cell. Samples that are bytes may be rewritten in place. */
unsigned char *make_mask(const grid *g, rule r, bool in_place);
double share_of_border(const grid *g, rule r);

/* What a picture shows. A skeleton is never taken for a page in a frame. */
typedef enum picture_kind { PICTURE_SKELETON, PICTURE_DRAWN, PICTURE_SCANNED } picture_kind;

/* Sets `g->dark`, and returns the reason. */
const char *choose_side(grid *g, double threshold, picture_kind kind);

/* coverage.c: a byte per cell for `g->coverage`, or NULL if the rule draws no outline. */
unsigned char *measure_coverage(const grid *g, rule r);

/* threshold.c: all of it leaves out the cells of `g->ignored`. */

typedef struct split {
    double threshold;
    double middle;                             /* halfway between the means of the two sides */
    double fewer;                              /* the cells of the smaller side */
    double noise;                              /* the standard deviation of the larger side */
    double gap;                                /* between the means of the two sides */
    double separation;                         /* the gap in standard deviations of a side */
    double lowest, median, highest, deviation; /* of all finite values */
    bool stands_out;                           /* it parts a few outliers from noise */
} split;

/* Values of one group reach 2.7 if they are normal and 3.5 if they are uniform. */
#define CLEAR_SEPARATION 4.0

static inline bool is_clear(const split *s) {
    return s->separation >= CLEAR_SEPARATION || s->stands_out;
}

split otsu_split(const grid *g);
/* Otsu's, unless that cuts through noise and misses a small object. */
split noise_proof_split(const grid *g);
/* The same, of the values above `low`. */
split split_above(const grid *g, double low);
/* Whether the split parts nothing but noise. */
bool is_blank(const grid *g, const split *s);
bool is_signed_distance(const grid *g, const split *s);

/* levels.c */

enum {
    MAX_LEVELS = 32,
    FEW_LEVELS = 8 /* too few for a smoothed edge or for noise to use them */
};

typedef struct level {
    double key; /* the value, with 0 for NaN, or 0xRRGGBB */
    double grey;
    size_t cells;
} level;

typedef struct census {
    size_t count; /* 0 if there are more than MAX_LEVELS */
    level levels[MAX_LEVELS];
} census;

double key_at(const grid *g, size_t cell);
/* The first cell after this one, up to `end`, that may be of another level. */
size_t end_of_level(const grid *g, size_t cell, size_t end);
/* With `only_wide`, it skips the stretches that may be noise or a smoothed edge. */
census count_levels(const grid *g, bool only_wide);
/* Its place in the census, or `count`. */
size_t find_level(const census *c, double key);

/* Whether a grid of many values holds labels, with at least that share of zeros. */
bool has_flat_labels(const grid *g, double least_background);
/* Whether hardly any nonzero cell is buried among others, as in a skeleton. */
bool is_thin_already(const grid *g);

/* written.c */

/* Whether the tool wrote it, as far as its layout and its cells tell. */
bool is_written_skeleton(const grid *g);
/* The level of more than half of the cells if there is one, or else any; with no count of cells. */
level find_background_of_lines(const grid *g);

/* flat.c */

/* Whether the levels of a complete census are drawn, and no noise on the background. */
bool is_flat(const grid *g, const census *c);
/* A byte per cell, with 1 for the levels that differ from the background; sets `g->dark` and the
   choice too. Returns NULL where `threshold` does as well. */
unsigned char *take_flat_levels(grid *g, const census *c, bool complete, double threshold,
                                foreground side, object_choice *choice);

/* grey.c */

typedef struct grey_split {
    double threshold;
    char origin[192]; /* how it was found, for the summary */
    bool blank, on_light;
} grey_split;

/* `s` is the grid's noise-proof split. A plane's samples may be replaced. */
grey_split split_grey(grid *g, split s);

/* light.c: both may replace the samples of a plane. */

/* Returns whether it did. */
bool take_boldest_channel(grid *g, const split *s);

typedef enum lighting {
    LIGHT_EVEN,   /* and the samples stay */
    LIGHT_UNEVEN, /* and they are replaced */
    LIGHT_ONLY    /* nothing varies but the light */
} lighting;

lighting even_out_light(grid *g, const split *s);

/* shadow.c: returns whether it has replaced the samples of a plane. */
bool lift_shadow(grid *g, const split *s);

/* inks.c: for planes. */

/* A byte per cell, nonzero on a dark edge round a page; or NULL. */
unsigned char *find_dark_frame(const grid *g, const split *s);
/* Whether `s`, which leaves the frame out, parts dark ink from a page. */
bool is_written_page(const grid *g, const split *s);
/* If the paper's side of `s` holds more ink, moves the threshold past it, and may replace the
   samples. Returns whether it did. */
bool take_paler_ink(grid *g, split *s, bool on_light);

/* page.c */

#define LEAST_PAGE 0.1 /* of the picture */
#define PAGE_FILL 0.8  /* of its box, which a page fills even if it lies askew by 7 degrees */

typedef enum page_verdict { PAGE_NOT, PAGE_PERHAPS, PAGE_SURELY } page_verdict;

/* Whether the nonzero cells of `paper` are a page inside a frame. If it is `scanned`, and so no
   mask, it may be a blank one. */
page_verdict judge_page(const grid *g, const unsigned char *paper, bool scanned);
void point_out_page(page_verdict verdict, bool dark_frame);

/* regions.c */

typedef struct region {
    size_t cells;
    uint32_t low[3], high[3]; /* its box, with both ends */
    bool is_object;
} region;

typedef struct region_map {
    size_t stretch_count, count;
    size_t *rows;   /* each row's first stretch, and then the number of stretches */
    size_t *starts; /* each stretch's first cell, in order, and then the number of cells */
    size_t *owners; /* each stretch's region */
    region *regions;
} region_map;

/* Of `g->cells`. Where cells of the object join by touching, those of the background join only
   through facets, and the other way round. Each label is a region of its own. */
region_map map_regions(const grid *g, int connectivity);
/* Of a byte per cell of a plane, whose nonzero cells join through facets. */
region_map map_mask(const grid *g, const unsigned char *mask);
/* Whether it keeps off the border. An axis of one cell has no border. */
bool is_enclosed(const grid *g, const region *r);
void release_regions(region_map *map);

#endif

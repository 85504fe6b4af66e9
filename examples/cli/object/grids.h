/* What the files that find the object of an image or a volume share.

   level       one of the different values, or colours, that a grid holds
   threshold   the highest value that counts as dark
   paper, ink  the background of a picture and what is drawn on it, whichever is lighter
   stretch     a longest run of like cells along a row
   region      a connected set of like cells: a piece of the object, or of the background */
#ifndef GRIDS_H
#define GRIDS_H

#include "../support/planes.h"
#include "../tool.h"

/* An image, or a volume of one slice. */
static inline bool is_plane(const grid *g) {
    return g->size[2] == 1;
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
/* The border is the four sides of each slice, and `with_ends` a volume's first and last slice. */
double share_of_border(const grid *g, rule r, bool with_ends);

typedef struct polarity {
    bool dark; /* the object is the dark side */
    bool doubtful;
} polarity;

/* The side of a threshold that is object, unless `side` names it. */
polarity choose_side(const grid *g, double threshold, foreground side);
polarity side_of_skeleton(const grid *g, double threshold, foreground side);

/* polarity.c: `noise` is a standard deviation in tones. The object is usually dark if the mean lies
   above this share of the range: a scan's ink nearly always is, a mask's object is its lesser part,
   and what an instrument measures is nearly always light. */
#define DARK_IN_SCAN 0.25
#define DARK_IN_MASK 0.5
#define DARK_IN_MEASUREMENT 0.75
polarity find_polarity(plane p, double noise, double dark_above);

/* coverage.c: a byte per cell for `g->coverage`, or NULL if the rule draws no outline. */
unsigned char *measure_coverage(const grid *g, rule r);

/* threshold.c */

enum { LEAST_CELLS = 1024 }; /* fewer say too little about noise */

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

/* Otsu's, of the values above `low`. If it is `noise_proof`, it does not cut through noise and miss
   a small object. */
split find_split(const grid *g, double low, bool noise_proof);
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
    size_t cells, stretches;
} level;

typedef struct census {
    size_t count;             /* 0 if there are more than MAX_LEVELS */
    level levels[MAX_LEVELS]; /* the commonest first */
} census;

double key_at(const grid *g, size_t cell);
/* The first cell after this one, up to `end`, that may be of another level. */
size_t end_of_level(const grid *g, size_t cell, size_t end);
census count_levels(const grid *g);
/* Its place in the census, or `count`. */
size_t find_level(const census *c, double key);

/* Whether a grid of many values holds labels, with at least that share of zeros. */
bool has_flat_labels(const grid *g, double least_background);
/* Whether hardly any nonzero cell is buried among others, as in a skeleton. */
bool is_thin_already(const grid *g);

/* written.c */

/* Whether the tool wrote it, as far as its layout and its cells tell. */
bool is_written_skeleton(const grid *g, const census *c);
/* The level of more than half of the cells if there is one, or else any. */
level find_background_of_lines(const grid *g);

/* flat.c */

/* Whether the levels of a census are drawn, and no noise on the background. */
bool is_flat(const grid *g, const census *c);
/* The commonest level that is paper to all the others together. */
level find_background(const grid *g, const census *c, bool *doubtful);
/* A byte per cell, with 1 where it is not of that level, and is on `side` of it if one is named. */
unsigned char *mark_other_levels(const grid *g, level background, foreground side);

/* tones.c */

/* A picture as tones, with its range, its threshold and the deviation of its noise in tones. */
typedef struct scan {
    plane picture; /* the grid's own samples, if those are tones */
    int darkest, lightest, threshold;
    double noise;
} scan;

scan make_scan(const grid *g, const split *s);
/* Makes them the grid's samples. The caller has released the old ones. */
void set_tones(grid *g, unsigned char *tones);
/* Replaces the samples if the colours show ink that the grey hides, and returns whether it did. */
bool take_boldest_channel(grid *g, const split *s);

/* local.c */

enum { LOCAL_THRESHOLD = 127 };

typedef struct local_split {
    bool uneven;         /* the scan's one threshold does not fit */
    size_t inked, faint; /* tiles: those with ink, and those with marks too pale to count */
} local_split;

/* If any tile is inked, the picture's tones are moved so that LOCAL_THRESHOLD fits everywhere. */
local_split split_locally(const scan *s, bool dark);

/* grey.c */

typedef struct grey_split {
    double threshold;
    char origin[128]; /* how it was found, for the summary */
    polarity ink;
    bool blank, local;
} grey_split;

/* A picture's samples may be replaced. */
grey_split split_grey(grid *g, foreground side);

/* map.c: whether it is a robot's map, and then the split for its free space, or for its walls. */
bool find_map(const grid *g, foreground side, grey_split *found);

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
/* Whether it keeps off the border. An axis of one cell has no border. */
bool is_enclosed(const grid *g, const region *r);
void release_regions(region_map *map);

#endif

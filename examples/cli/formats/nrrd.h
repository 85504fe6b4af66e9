/* What the parts of the NRRD reader share. */
#ifndef NRRD_H
#define NRRD_H

#include "formats.h"

enum nrrd_field {
    NRRD_TYPE,
    NRRD_DIMENSION,
    NRRD_SIZES,
    NRRD_ENCODING, /* the last that every header has */
    NRRD_ENDIAN,
    NRRD_DATA_FILE,
    NRRD_LINE_SKIP,
    NRRD_BYTE_SKIP,
    NRRD_SPACINGS,
    NRRD_AXIS_MAXS,
    NRRD_SPACE_ORIGIN,
    NRRD_SPACE_DIRECTIONS,
    NRRD_AXIS_MINS, /* this and the next are written back only where there are no directions */
    NRRD_UNITS,
    NRRD_OF_OLD_DATA, /* fields that thinning makes untrue */
    NRRD_SPACE,       /* this and the rest are written back as they came */
    NRRD_SPACE_DIMENSION,
    NRRD_SPACE_UNITS,
    NRRD_CENTERS,
    NRRD_KINDS,
    NRRD_DESCRIPTIVE,
    NRRD_FIELD_COUNT
};

typedef struct nrrd_header {
    text fields[NRRD_FIELD_COUNT]; /* each field's value */
    text rest;                     /* what follows the header */
    const char *path;
} nrrd_header;

static inline bool has_field(const nrrd_header *h, enum nrrd_field field) {
    return h->fields[field].at != NULL;
}

/* Reads the samples of a grid whose size and type are set. */
void read_nrrd_data(const nrrd_header *h, grid *g);

frame read_nrrd_frame(const nrrd_header *h, int dimension);
/* The space must be named before any field that refers to it. */
void write_nrrd_space(FILE *file, const frame *f);
void write_nrrd_units(FILE *file, const frame *f, int dimension);
void write_nrrd_frame(FILE *file, const frame *unified, int dimension);

#endif

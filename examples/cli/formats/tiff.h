/* What the parts of the TIFF reader and writer share. Only for a build with libtiff. */
#ifndef TIFF_FORMAT_H
#define TIFF_FORMAT_H

#include "formats.h"

#include <tiffio.h>

/* A file in memory. libtiff seeks even when it writes, and an output may be a pipe. */
typedef struct tiff_stream {
    char *data;
    size_t size, room, place;
} tiff_stream;

/* Returns NULL if libtiff refuses. `mode` is that of TIFFOpen. */
TIFF *open_tiff(tiff_stream *stream, const char *mode);

/* libtiff's first complaint since the last call, or NULL. Many leave the pixels whole, such as an
   unknown tag, so the caller judges. */
const char *take_tiff_complaint(void);
ENDS void fail_on_tiff(const char *complaint);

/* A *page* is a directory of the file that is no thumbnail, mask or level of a pyramid. It is known
   by its offset in the file. */
typedef struct page_list {
    uint64_t *offsets;
    size_t count;
} page_list;

void turn_to_page(TIFF *tiff, uint64_t offset);
/* The current page's; empty if it has none. Valid until the page is turned. */
text tiff_description(TIFF *tiff);

/* tiff_choice.c: the one page of the picture to be read, or those of the volume in the order of its
   slices. Sets the spacing, the units and the density. */
page_list choose_tiff_pages(TIFF *tiff, shape *s);

/* tiff_notes.c: what ImageJ, OME and tifffile write into the description. */

/* Pages that belong together. Their planes are numbered along these axes, the fastest first. */
enum { MAX_SERIES_AXES = 8 }; /* beside x and y; OME has 3, and microscopes add a few */
typedef struct tiff_series {
    size_t axis_count, sizes[MAX_SERIES_AXES];
    char axes[MAX_SERIES_AXES]; /* Z for depth, C for channels, T for time, or any other letter */
    size_t first_page;          /* the planes follow it in turn, unless `ome` says otherwise */
    text ome;                   /* the series' Pixels element, if it has one */
} tiff_series;

/* Each returns whether the description is of its kind, and then has filled in the series. */
bool read_imagej_series(text description, tiff_series *series);
bool read_tifffile_series(text description, const size_t page_size[3], tiff_series *series);
bool take_ome_series(text *description, tiff_series *series);
/* Sets the page of each of `count` planes, from `first` on and `step` apart. One that the file does
   not have is left alone. */
void locate_ome_planes(text description, const tiff_series *series, size_t first, size_t step,
                       size_t count, const page_list *pages, uint64_t *offsets);
/* `resolution` is in pixels a unit, as the tags have it. */
void read_imagej_scale(text description, const float resolution[2], int dimension, frame *f);
void read_ome_scale(text pixels, int dimension, frame *f);
extern const char *const imagej_unit_keys[3];

/* How the samples of a page are stored. */
typedef struct tiff_page {
    uint32_t width, height;
    uint16_t bits, format, channels, photometric;
    sample_type type; /* that holds a sample */
} tiff_page;

/* Calls `take` for each row of the current page from the top, with its channels side by side, each
   a whole sample of the page's type. `take` may overwrite the row. */
void decode_tiff_page(TIFF *tiff, const tiff_page *page, void (*take)(void *context, void *row),
                      void *context);

#endif

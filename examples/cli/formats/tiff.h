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

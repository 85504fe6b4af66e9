/* TIFF out, through libtiff: deflated, with a page for each slice and the spacing as ImageJ has it.
 */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <string.h>

void require_tiff(void) {
}

static double own_spacing(const frame *f, int axis) {
    return convert_length(spacing_of(f, axis), f->units[0], f->units[axis]);
}

static void write_scale(TIFF *tiff, const shape *s) {
    const grid *const g = &s->grid;
    const frame *const f = &s->frame;
    if (f->has_spacing || g->density[0] > 0) {
        TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, f->has_spacing ? RESUNIT_NONE : RESUNIT_INCH);
        for (int k = 0; k < 2; k++)
            TIFFSetField(tiff, k ? TIFFTAG_YRESOLUTION : TIFFTAG_XRESOLUTION,
                         f->has_spacing ? 1 / own_spacing(f, k) : g->density[k] * INCH);
    }
}

/* ImageJ heeds a spacing only beside a unit. */
static const char *imagej_unit(length_unit unit) {
    return unit == UNIT_UNKNOWN ? "unit" : unit == UNIT_MICRON ? "micron" : unit_symbol(unit);
}

static void write_description(TIFF *tiff, const shape *s) {
    const frame *const f = &s->frame;
    char description[256];
    size_t length =
        (size_t)snprintf(description, sizeof description, "ImageJ=1.11a\nimages=%zu\nslices=%zu\n",
                         s->grid.size[2], s->grid.size[2]);
    for (int k = 0; f->has_spacing && k < s->grid.dimension; k++)
        if (k == 0 || f->units[k] != f->units[0])
            length += (size_t)snprintf(description + length, sizeof description - length, "%s=%s\n",
                                       imagej_unit_keys[k], imagej_unit(f->units[k]));
    if (f->has_spacing)
        snprintf(description + length, sizeof description - length, "spacing=%.15g\n",
                 own_spacing(f, 2));
    if (f->has_spacing || s->grid.dimension == 3)
        TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, description);
}

static void write_palette(TIFF *tiff, const grid *g) {
    uint16_t colors[3][256];
    for (size_t i = 0; i < 3 * COUNT_OF(g->palette); i++)
        colors[i % 3][i / 3] = (uint16_t)(257 * g->palette[i / 3][i % 3]);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_PALETTE);
    TIFFSetField(tiff, TIFFTAG_COLORMAP, colors[0], colors[1], colors[2]);
}

static void write_tags(TIFF *tiff, const grid *g, sample_type type, unsigned channels) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)g->size[0]);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)g->size[1]);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, (int)(8 * sample_size(type)));
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, (int)channels);
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT,
                 type >= TYPE_FLOAT ? SAMPLEFORMAT_IEEEFP
                 : is_signed(type)  ? SAMPLEFORMAT_INT
                                    : SAMPLEFORMAT_UINT);
    TIFFSetField(tiff, TIFFTAG_SOFTWARE, SKELETON_MARK);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                 channels == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
    if (g->kind == PIXELS_PALETTE && g->labels)
        write_palette(tiff, g);
    const bool deflates = TIFFIsCODECConfigured(COMPRESSION_ADOBE_DEFLATE);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, deflates ? COMPRESSION_ADOBE_DEFLATE : COMPRESSION_LZW);
    if (deflates)
        TIFFSetField(tiff, TIFFTAG_ZIPQUALITY, 2); /* a skeleton is mostly long runs */
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, TIFFDefaultStripSize(tiff, 64));
}

/* The mask of an image, and labels that are colours, are drawn as in a PNG. All else keeps its
   samples. */
void write_tiff(FILE *file, const shape *s) {
    const grid *const g = &s->grid;
    const bool drawn = g->labels ? g->kind == PIXELS_COLOR : g->dimension == 2;
    const row_layout layout = {drawn && g->labels ? 3 : 1, 255};
    const sample_type type = drawn ? TYPE_UINT8 : g->type;
    const size_t size = row_size(g, layout) * sample_size(type);
    unsigned char *const row = allocate(size, 1);
    tiff_stream stream = {0};
    /* Offsets of 32 bits are safe below this size, however badly the data packs. */
    TIFF *const tiff = open_tiff(&stream, g->count / g->size[0] > INT32_MAX / size ? "w8" : "w");
    bool sound = tiff != NULL;
    for (size_t z = 0, line = 0; sound && z < g->size[2]; z++) {
        write_tags(tiff, g, type, layout.channels);
        write_scale(tiff, s);
        if (z == 0)
            write_description(tiff, s);
        for (uint32_t y = 0; sound && y < g->size[1]; y++, line++) {
            if (drawn)
                export_row(g, line, layout, row);
            else
                memcpy(row, (const char *)g->samples + line * size, size);
            sound = TIFFWriteScanline(tiff, row, y, 0) >= 0;
        }
        sound = sound && TIFFWriteDirectory(tiff);
    }
    if (!sound) {
        const char *const complaint = take_tiff_complaint();
        fail("cannot write: %s", complaint ? complaint : "libtiff refuses");
    }
    TIFFClose(tiff);
    fwrite(stream.data, 1, stream.size, file);
    release(stream.data);
    release(row);
}

#else

void require_tiff(void) {
    lack_library("TIFF", "libtiff", "libtiff-dev");
}

void write_tiff(FILE *file, const shape *s) {
    (void)file;
    (void)s;
    require_tiff();
}

#endif

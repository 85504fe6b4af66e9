/* TIFF in, through libtiff: what the samples mean. */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <string.h>

static const char convert_advice[] = "convert it with ImageMagick: 'convert IN -colorspace sRGB "
                                     "-depth 8 -compress zip out.tif'";

static sample_type choose_type(const tiff_page *page) {
    const unsigned bits = page->bits;
    const bool is_float = page->format == SAMPLEFORMAT_IEEEFP;
    const bool whole = page->format == SAMPLEFORMAT_UINT || page->format == SAMPLEFORMAT_INT ||
                       page->format == SAMPLEFORMAT_VOID;
    if (is_float && (bits == 16 || bits == 32 || bits == 64))
        return bits == 64 ? TYPE_DOUBLE : TYPE_FLOAT;
    if (!whole || bits == 0 || (bits > 32 && bits != 64))
        fail("its samples are neither integers nor floats of a usual size; %s", convert_advice);
    const sample_type type = bits <= 8    ? TYPE_UINT8
                             : bits <= 16 ? TYPE_UINT16
                             : bits <= 32 ? TYPE_UINT32
                                          : TYPE_UINT64;
    return (sample_type)(type + (page->format == SAMPLEFORMAT_INT));
}

static tiff_page describe_page(TIFF *tiff) {
    tiff_page page = {.photometric = PHOTOMETRIC_MINISBLACK};
    uint16_t compression;
    uint32_t depth;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &page.width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &page.height);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &page.photometric);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &page.bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &page.format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &page.channels);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &compression);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_IMAGEDEPTH, &depth);
    if (compression == COMPRESSION_OJPEG)
        fail("it is compressed with old-style JPEG, which TIFF withdrew in 1995 and thin does not "
             "read; convert it with 'tiff2rgba IN out.tif'");
    if (!TIFFIsCODECConfigured(compression))
        fail("libtiff lacks its compression, number %u; save it with LZW or deflate", compression);
    if (depth > 1)
        fail("it holds a volume in one page; save it with a page for each slice");
    if (page.photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG) {
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        page.photometric = PHOTOMETRIC_RGB;
    }
    page.type = choose_type(&page);
    return page;
}

static void check_alike(TIFF *tiff, const page_list *slices, const tiff_page *first) {
    for (size_t i = 1; i < slices->count; i++) {
        turn_to_page(tiff, slices->offsets[i]);
        const tiff_page page = describe_page(tiff);
        if (page.width != first->width || page.height != first->height ||
            page.bits != first->bits || page.type != first->type ||
            page.channels != first->channels || page.photometric != first->photometric)
            fail("page %zu differs from the first in size or type, so the pages are no volume; "
                 "choose one with --page N",
                 i + 1);
    }
}

typedef struct importer {
    const tiff_page *page;
    grid *grid;
    size_t rows;        /* so far, of all pages */
    row_layout layout;  /* no channels where the samples are kept as they are */
    unsigned char *rgb; /* room for a row, where a palette is looked up */
} importer;

static void take_row(void *context, void *row) {
    importer *const to = context;
    const tiff_page *const page = to->page;
    grid *const g = to->grid;
    const row_layout layout = to->layout;
    if (layout.channels == 0) {
        memcpy(add_row(g, to->rows++), row, page->width * sample_size(g->type));
        return;
    }
    if (to->rgb) {
        for (size_t x = 0; x < page->width; x++)
            memcpy(to->rgb + 3 * x, g->palette[((const uint8_t *)row)[x]], 3);
        row = to->rgb;
    } else if (page->photometric == PHOTOMETRIC_SEPARATED) {
        inks_to_rgb(row, page->width, false);
    } else {
        const size_t size = sample_size(page->type);
        if (page->photometric == PHOTOMETRIC_MINISWHITE && !g->labels)
            for (size_t i = 0; i < (size_t)page->width * page->channels; i += page->channels)
                set_sample(row, page->type, i, layout.white - sample_at(row, page->type, i));
        for (size_t x = 1; layout.channels < page->channels && x < page->width; x++)
            memmove((char *)row + x * layout.channels * size,
                    (char *)row + x * page->channels * size, layout.channels * size);
        reorder_bytes(row, page->type, (size_t)page->width * layout.channels, true);
    }
    import_row(g, to->rows++, layout, row);
}

static bool read_palette(TIFF *tiff, const tiff_page *page, grid *g) {
    const uint16_t *colors[3];
    if (page->photometric != PHOTOMETRIC_PALETTE || page->type != TYPE_UINT8 ||
        !TIFFGetField(tiff, TIFFTAG_COLORMAP, &colors[0], &colors[1], &colors[2]))
        return false;
    unsigned all = 0; /* some writers fill only the low byte */
    for (size_t i = 0; i < (size_t)3 << page->bits; i++)
        all |= colors[i % 3][i / 3];
    for (size_t i = 0; i < (size_t)3 << page->bits; i++)
        g->palette[i / 3][i % 3] = (unsigned char)(colors[i % 3][i / 3] >> (all > 255 ? 8 : 0));
    return true;
}

/* A picture goes the way of a PNG. A stack of one channel, and samples that no picture has, are
   measurements: they keep their values, whichever way they are meant to be shown. */
static void choose_import(TIFF *tiff, importer *to) {
    const tiff_page *const page = to->page;
    grid *const g = to->grid;
    const bool pictorial = page->type == TYPE_UINT8 || page->type == TYPE_UINT16;
    const bool grey = page->photometric <= PHOTOMETRIC_MINISBLACK;
    uint16_t extras, *extra_kinds;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_EXTRASAMPLES, &extras, &extra_kinds);
    const bool alpha = extras > 0 && extra_kinds[0] != EXTRASAMPLE_UNSPECIFIED;
    if (page->channels == 1 && g->dimension == 2 && read_palette(tiff, page, g)) {
        to->layout = (row_layout){g->labels ? 1 : 3, 255};
        to->rgb = g->labels ? NULL : allocate(page->width, 3);
    } else if (page->channels == 1 && (g->dimension == 3 || !pictorial || !grey)) {
        g->type = page->type;
        return;
    } else if (pictorial && grey && page->channels == 1 + alpha) {
        to->layout = (row_layout){page->channels, (1u << page->bits) - 1};
    } else if (pictorial && page->photometric == PHOTOMETRIC_RGB && page->channels >= 3 + alpha) {
        to->layout = (row_layout){3u + alpha, (1u << page->bits) - 1};
    } else if (page->photometric == PHOTOMETRIC_SEPARATED && page->channels == 4 &&
               page->bits == 8) {
        to->layout = (row_layout){3, 255};
    } else {
        fail("its %u channels are not grey, RGB or CMYK of up to 16 bits; save one channel, or %s",
             page->channels, convert_advice);
    }
    begin_image(g, to->layout);
    if (page->photometric == PHOTOMETRIC_PALETTE && g->labels)
        g->kind = PIXELS_PALETTE;
}

/* Release 1.1.0 named no software, gave the sample format even where it is the default, and
   deflated strips of 64 rows. Other programs size their strips in bytes. */
static likeness judge_tags(TIFF *tiff) {
    enum { ROWS_A_STRIP = 64 };
    const char *software;
    uint16_t format, compression;
    uint32_t rows;
    if (TIFFGetField(tiff, TIFFTAG_SOFTWARE, &software))
        return strcmp(software, SKELETON_MARK) == 0 ? LIKENESS_MARKED : LIKENESS_NONE;
    const bool alike = TIFFGetField(tiff, TIFFTAG_SAMPLEFORMAT, &format) &&
                       TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression) &&
                       TIFFGetField(tiff, TIFFTAG_ROWSPERSTRIP, &rows) &&
                       compression == COMPRESSION_ADOBE_DEFLATE && rows == ROWS_A_STRIP;
    return alike ? LIKENESS_LATER : LIKENESS_NONE;
}

void read_tiff(text file, shape *s) {
    tiff_stream stream = {.data = (char *)file.at, .size = length_of(file)};
    TIFF *const tiff = open_tiff(&stream, "r");
    if (!tiff)
        fail_on_tiff(take_tiff_complaint());
    const page_list slices = choose_tiff_pages(tiff, s);
    turn_to_page(tiff, slices.offsets[0]);
    const tiff_page page = describe_page(tiff);
    set_grid_size(&s->grid, slices.count > 1 ? 3 : 2,
                  (size_t[]){page.width, page.height, slices.count});
    s->grid.compressed = true;
    uint16_t orientation;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &orientation);
    s->grid.likeness = judge_tags(tiff);
    importer to = {.page = &page, .grid = &s->grid};
    choose_import(tiff, &to);
    check_alike(tiff, &slices, &page);
    for (size_t i = 0; i < slices.count; i++) {
        turn_to_page(tiff, slices.offsets[i]);
        describe_page(tiff); /* which also sets the decoder's colours */
        decode_tiff_page(tiff, &page, take_row, &to);
    }
    TIFFClose(tiff);
    release(slices.offsets);
    release(to.rgb);
    turn_upright(s, orientation);
}

#else

void read_tiff(text file, shape *s) {
    (void)file;
    (void)s;
    require_tiff();
}

#endif

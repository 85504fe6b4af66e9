/* TIFF in, through libtiff: what the samples mean. One page is an image, and several a volume. */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <math.h>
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

/* Goes to the next page that is no thumbnail and no level of a pyramid. */
static bool turn_page(TIFF *tiff) {
    uint32_t kind = FILETYPE_REDUCEDIMAGE;
    while (kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) {
        if (TIFFLastDirectory(tiff))
            return false;
        take_tiff_complaint();
        if (!TIFFReadDirectory(tiff))
            fail_on_tiff(take_tiff_complaint());
        TIFFGetFieldDefaulted(tiff, TIFFTAG_SUBFILETYPE, &kind);
    }
    return true;
}

static size_t count_pages(TIFF *tiff, const tiff_page *first) {
    size_t count = 1;
    for (; turn_page(tiff); count++) {
        const tiff_page page = describe_page(tiff);
        if (page.width != first->width || page.height != first->height ||
            page.bits != first->bits || page.type != first->type ||
            page.channels != first->channels || page.photometric != first->photometric)
            fail("page %zu differs from the first in size or type, so the pages are no volume; "
                 "part them with 'tiffsplit'",
                 count + 1);
    }
    return count;
}

/* The number after a key of ImageJ ("spacing=2") or of OME (PhysicalSizeZ="2"), or else 1. */
static double described(text description, const char *key) {
    text value = text_from(description, key);
    double number;
    if (is_empty(value))
        return 1;
    value.at += strlen(key);
    value = take_word(&value);
    return parse_number(take_until(&value, '"'), &number) ? number : 1;
}

/* A hyperstack is pages too, but of several volumes that take turns. */
static void check_stack(text description, size_t pages) {
    const bool series = described(description, "\nframes=") > 1 || /* ImageJ's name for time */
                        described(description, " SizeT=\"") > 1;
    const bool deep =
        described(description, "\nslices=") > 1 || described(description, " SizeZ=\"") > 1;
    const bool channels = described(description, "\nchannels=") > 1 ||
                          described(description, " SizeC=\"") > described(description, "Pixel=\"");
    /* Some programs call the slices of a plain stack its channels or its frames. */
    if (series + deep + channels > 1)
        fail("its pages hold several channels or times; save one of them as a stack, as with "
             "Fiji's Image > Duplicate");
    if (channels && pages > 1)
        note("its pages are called channels, and are read as the slices of a volume; if they are "
             "channels, part them with 'tiffsplit'");
    if (described(description, "\nimages=") > (double)pages)
        fail("it lists %zu of its %g slices, as ImageJ does above 4 GB, or is cut short; save it "
             "as NRRD or BigTIFF",
             pages, described(description, "\nimages="));
}

static void read_unit(text description, frame *f) {
    text unit = text_from(description, "\nunit=");
    take_until(&unit, '=');
    unit = trimmed(take_line(&unit));
    f->unit = is_word(unit, "mm")                                   ? UNIT_MILLIMETRE
              : is_word(unit, "micron|um|\\u00B5m|\xC2\xB5m|\xB5m") ? UNIT_MICRON
                                                                    : UNIT_UNKNOWN;
}

/* A scanner's dots per inch leave positions in pixels. A microscope's calibration is a spacing:
   ImageJ stores it as pixels per unit, with no unit of TIFF's own. */
static void read_scale(TIFF *tiff, text description, shape *s) {
    float x = 1, y = 1;
    uint16_t unit;
    const bool resolved = TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &x) &&
                          TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &y) && x > 0 && y > 0;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
    double spacing[3] = {described(description, "PhysicalSizeX=\""),
                         described(description, "PhysicalSizeY=\""),
                         described(description, "PhysicalSizeZ=\"")};
    if (starts_with(description, "ImageJ=") && (unit != RESUNIT_INCH || s->grid.dimension == 3)) {
        /* One division in floats undoes the rounding of the reciprocal, as far as that can be. */
        spacing[0] = resolved ? shortest_decimal(1 / x) : 1;
        spacing[1] = resolved ? shortest_decimal(1 / y) : 1;
        spacing[2] = fabs(described(description, "\nspacing="));
        read_unit(description, &s->frame);
    } else if (resolved && unit != RESUNIT_NONE) {
        set_density(&s->grid, x, y, unit == RESUNIT_INCH ? INCH : CENTIMETRE);
    }
    for (int k = 0; k < s->grid.dimension; k++)
        if (spacing[k] != 1)
            set_spacing(&s->frame, k, spacing[k]);
    check_frame(&s->frame, s->grid.dimension);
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

static TIFF *open_first_page(text file, tiff_stream *stream) {
    *stream = (tiff_stream){.data = (char *)file.at, .size = length_of(file)};
    TIFF *const tiff = open_tiff(stream, "r");
    if (!tiff)
        fail_on_tiff(take_tiff_complaint());
    return tiff;
}

void read_tiff(text file, shape *s) {
    tiff_stream stream;
    TIFF *tiff = open_first_page(file, &stream);
    const tiff_page page = describe_page(tiff);
    const size_t pages = count_pages(tiff, &page);
    TIFFClose(tiff);
    set_grid_size(&s->grid, pages > 1 ? 3 : 2, (size_t[]){page.width, page.height, pages});
    s->frame = unit_frame(s->grid.dimension);
    s->grid.compressed = true;

    tiff = open_first_page(file, &stream);
    const char *description = "";
    uint16_t orientation;
    TIFFGetField(tiff, TIFFTAG_IMAGEDESCRIPTION, &description);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &orientation);
    check_stack(text_of(description), pages);
    read_scale(tiff, text_of(description), s);
    importer to = {.page = &page, .grid = &s->grid};
    choose_import(tiff, &to);
    do {
        describe_page(tiff); /* which also sets the decoder's colours */
        decode_tiff_page(tiff, &page, take_row, &to);
    } while (turn_page(tiff));
    TIFFClose(tiff);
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

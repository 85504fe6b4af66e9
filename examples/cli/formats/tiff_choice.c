/* Which pages of a TIFF are read.

   A file holds one *image* or several, each a picture or a volume: the pages of a document, or the
   series, channels and times of a microscope. Only pages along the depth of one image are slices.
   Of several images, --page picks one. Where there is just one volume, it picks a slice. */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <math.h>
#include <string.h>

/* Programs that are not told the axes of a stack call its slices channels or times. ImageJ overlays
   fewer channels than this, so more than this along the only axis are taken for slices. */
enum { MOST_CHANNELS = 8 };

/* == Pages ===================================================================================== */

static void add_page(page_list *pages, uint64_t offset) {
    pages->offsets = grow(pages->offsets, pages->count, sizeof *pages->offsets);
    pages->offsets[pages->count++] = offset;
}

static uint32_t subfile_type(TIFF *tiff) {
    uint32_t type;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SUBFILETYPE, &type);
    return type;
}

static bool is_page(TIFF *tiff) {
    return !(subfile_type(tiff) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK));
}

/* Cameras and scanners put a thumbnail first, and the picture in a directory below it. */
static void add_pages_below(TIFF *tiff, page_list *pages) {
    uint16_t count = 0;
    const uint64_t *listed = NULL;
    page_list below = {0};
    TIFFGetField(tiff, TIFFTAG_SUBIFD, &count, &listed);
    for (size_t i = 0; i < count; i++)
        add_page(&below, listed[i]);
    for (size_t i = 0; i < below.count; i++) {
        turn_to_page(tiff, below.offsets[i]);
        if (is_page(tiff))
            add_page(pages, below.offsets[i]);
    }
    release(below.offsets);
}

static page_list list_pages(TIFF *tiff, uint64_t first_directory) {
    page_list pages = {0};
    for (bool more = true; more;) {
        if (is_page(tiff))
            add_page(&pages, TIFFCurrentDirOffset(tiff));
        more = !TIFFLastDirectory(tiff);
        take_tiff_complaint();
        if (more && !TIFFReadDirectory(tiff))
            fail_on_tiff(take_tiff_complaint());
    }
    turn_to_page(tiff, first_directory);
    if (pages.count == 0)
        add_pages_below(tiff, &pages);
    if (pages.count == 0) /* a thumbnail by itself is all the picture that there is */
        add_page(&pages, first_directory);
    return pages;
}

/* Whether the current page is marked as that of a document, is packed as a fax, or has one of the
   resolutions that scanners offer, in dots per inch. A microscope's is no round number. */
static bool is_of_a_document(TIFF *tiff) {
    static const float resolutions[] = {100, 150, 200, 204, 240, 300, 400, 600, 1200};
    uint16_t number, count, compression, unit;
    float resolution = 0;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &compression);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
    TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &resolution);
    for (size_t i = 0; unit == RESUNIT_INCH && i < COUNT_OF(resolutions); i++)
        if (rintf(resolution) == resolutions[i])
            return true;
    return subfile_type(tiff) & FILETYPE_PAGE ||
           TIFFGetField(tiff, TIFFTAG_PAGENUMBER, &number, &count) ||
           compression == COMPRESSION_CCITTRLE || compression == COMPRESSION_CCITTFAX3 ||
           compression == COMPRESSION_CCITTFAX4;
}

/* == Series ==================================================================================== */

typedef struct contents {
    page_list pages;
    text description; /* a copy of the first page's */
    tiff_series *series;
    size_t series_count;
    bool described; /* the series are what the file says, and no guess */
} contents;

/* In doubles, since a description may claim anything. */
static double count_planes(const tiff_series *series) {
    double count = 1;
    for (size_t k = 0; k < series->axis_count; k++)
        count *= (double)series->sizes[k];
    return count;
}

static size_t depth_of(const tiff_series *series) {
    const char *const axis = memchr(series->axes, 'Z', series->axis_count);
    return axis ? series->sizes[axis - series->axes] : 1;
}

static double count_images(const tiff_series *series) {
    return count_planes(series) / (double)depth_of(series);
}

/* Returns the page after it, which is where the next begins. */
static size_t add_series(contents *c, tiff_series series, size_t first_page) {
    if (count_planes(&series) > UINT32_MAX)
        fail("the TIFF is damaged: its description counts %g pages", count_planes(&series));
    series.first_page = first_page;
    c->series = grow(c->series, c->series_count, sizeof *c->series);
    c->series[c->series_count++] = series;
    return (size_t)fmin((double)first_page + count_planes(&series), (double)c->pages.count);
}

static bool read_tifffile_page(TIFF *tiff, uint64_t offset, tiff_series *series) {
    uint32_t width = 0, height = 0;
    uint16_t samples;
    turn_to_page(tiff, offset);
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &samples);
    return read_tifffile_series(tiff_description(tiff), (size_t[]){width, height, samples}, series);
}

/* A description that speaks of one plane says nothing of the others: the slices may have been saved
   one by one, and joined later. One that speaks of many, in a file of one page, is of a set of
   files that have been split. */
static void find_series(TIFF *tiff, contents *c) {
    tiff_series series = {0};
    size_t page = 0;
    if (read_imagej_series(c->description, &series)) {
        add_series(c, series, 0);
    } else if (read_tifffile_page(tiff, c->pages.offsets[0], &series)) {
        for (; page < c->pages.count; page = add_series(c, series, page)) {
            series = (tiff_series){0};
            read_tifffile_page(tiff, c->pages.offsets[page], &series);
        }
    } else {
        for (text rest = c->description; take_ome_series(&rest, &series); series = (tiff_series){0})
            page = add_series(c, series, page);
    }
    const bool split = c->pages.count == 1 && c->series_count && c->series->ome.at;
    c->described = !split && (c->series_count > 1 || (c->series_count && c->series->axis_count));
    if (c->described)
        return;
    turn_to_page(tiff, c->pages.offsets[0]);
    series = (tiff_series){.axis_count = c->pages.count > 1,
                           .sizes = {c->pages.count},
                           .axes = {is_of_a_document(tiff) ? 'P' : 'Z'},
                           .ome = c->series_count ? c->series->ome : (text){0}};
    c->series_count = 0;
    add_series(c, series, 0);
}

/* == The choice ================================================================================ */

static const char *name_axis(char letter) {
    return letter == 'P'   ? "pages of a document"
           : letter == 'C' ? "channels"
           : letter == 'T' ? "times"
                           : "images along further axes";
}

/* Pictures along a single axis may be a volume after all. */
static void rename_only_axis(contents *c, const grid *g) {
    tiff_series *const series = c->series;
    if (c->series_count > 1 || series->axis_count != 1 || g->pages.chosen)
        return;
    const char letter = series->axes[0];
    const bool misnamed = letter != 'Z' && letter != 'P' && series->sizes[0] > MOST_CHANNELS;
    if (misnamed && !g->pages.are_slices)
        note("its %zu %s are read as the slices of a volume; if they are none, choose one with "
             "--page N",
             series->sizes[0], name_axis(letter));
    if (misnamed || g->pages.are_slices)
        series->axes[0] = 'Z';
}

static ENDS void ask_for_a_page(const contents *c, double images) {
    const tiff_series *const series = c->series;
    char parts[256] = "";
    size_t length = 0;
    if (c->series_count > 1)
        length = (size_t)snprintf(parts, sizeof parts, "%zu series", c->series_count);
    for (size_t k = 0; k < series->axis_count && length < sizeof parts; k++)
        if (series->axes[k] != 'Z')
            length += (size_t)snprintf(parts + length, sizeof parts - length, "%s%zu %s",
                                       length ? ", with " : "", series->sizes[k],
                                       name_axis(series->axes[k]));
    fail("it holds %s, which are not the slices of a volume; choose one with --page N, from 1 to "
         "%.0f%s",
         parts, images,
         c->series_count == 1 && series->axis_count == 1
             ? "; if they are slices after all, give their --spacing X,Y,Z"
             : "");
}

/* The pages of one image of a series. Images are numbered like planes, but without the depth. */
static page_list list_slices(const contents *c, const tiff_series *series, size_t image) {
    const char *const depth_axis = memchr(series->axes, 'Z', series->axis_count);
    const size_t depth = depth_of(series);
    size_t step = 1; /* in planes, from one slice to the next */
    for (size_t k = 0; depth_axis && series->axes + k < depth_axis; k++)
        step *= series->sizes[k];
    const size_t first = image / step * step * depth + image % step;
    /* One slice more than there are pages is enough to find that some are missing. */
    const size_t count = depth <= c->pages.count ? depth : c->pages.count + 1;
    const page_list slices = {allocate(count, sizeof *slices.offsets), count};
    const bool mapped = c->described && !is_empty(text_from(series->ome, "TiffData"));
    if (mapped)
        locate_ome_planes(c->description, series, first, step, count, &c->pages, slices.offsets);
    for (size_t z = 0; z < count; z++) {
        const uint64_t page = (uint64_t)series->first_page + first + z * step;
        if (!mapped && page < c->pages.count)
            slices.offsets[z] = c->pages.offsets[page];
        if (!slices.offsets[z])
            fail("it lists %zu of its %.0f pages: it is cut short, one of a set of files, or from "
                 "ImageJ and above 4 GB; save the volume as NRRD or as one BigTIFF",
                 c->pages.count, count_planes(series));
    }
    return slices;
}

/* Sets `series` to the one that the pages are of. */
static page_list choose_slices(const contents *c, size_t chosen, const tiff_series **series) {
    double images = 0;
    for (size_t i = 0; i < c->series_count; i++)
        images += count_images(&c->series[i]);
    if (images > 1 && !chosen)
        ask_for_a_page(c, images);
    const double choices = images > 1 ? images : (double)depth_of(c->series);
    if ((double)chosen > choices)
        fail_usage("--page takes a number from 1 to %.0f for this file, not %zu", choices, chosen);
    size_t image = images > 1 ? chosen - 1 : 0;
    for (*series = c->series; (double)image >= count_images(*series); ++*series)
        image -= (size_t)count_images(*series);
    page_list slices = list_slices(c, *series, image);
    if (images == 1 && chosen) {
        slices.offsets[0] = slices.offsets[chosen - 1];
        slices.count = 1;
    }
    return slices;
}

/* A scanner's dots per inch leave positions in pixels. A microscope's calibration is a spacing:
   ImageJ stores it as pixels per unit, with no unit of TIFF's own. */
static void read_scale(TIFF *tiff, text description, text ome, int dimension, shape *s) {
    float x = 1, y = 1;
    uint16_t unit;
    const bool resolved = TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &x) &&
                          TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &y) && x > 0 && y > 0;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
    s->frame = unit_frame(dimension);
    if (starts_with(description, "ImageJ=") && (unit != RESUNIT_INCH || dimension == 3))
        read_imagej_scale(description, (float[]){resolved ? x : 1, resolved ? y : 1}, dimension,
                          &s->frame);
    else if (resolved && unit != RESUNIT_NONE)
        set_density(&s->grid, x, y, unit == RESUNIT_INCH ? INCH : CENTIMETRE);
    if (ome.at)
        read_ome_scale(ome, dimension, &s->frame);
    unify_units(&s->frame);
    check_frame(&s->frame, dimension);
}

page_list choose_tiff_pages(TIFF *tiff, shape *s) {
    contents c = {.pages = list_pages(tiff, TIFFCurrentDirOffset(tiff))};
    turn_to_page(tiff, c.pages.offsets[0]);
    const text description = tiff_description(tiff);
    char *const copy = allocate(length_of(description) + 1, 1);
    c.description = text_of(memcpy(copy, description.at, length_of(description)));
    find_series(tiff, &c);
    rename_only_axis(&c, &s->grid);
    const tiff_series *series;
    const page_list slices = choose_slices(&c, s->grid.pages.chosen, &series);
    turn_to_page(tiff, slices.offsets[0]);
    read_scale(tiff, c.description, series->ome, slices.count > 1 ? 3 : 2, s);
    release(c.pages.offsets);
    release(c.series);
    release(copy);
    return slices;
}

#endif

/* TIFF has no tag for a third axis. ImageJ, OME and tifffile each say in the description of a page
   which pages belong together, along which axes, and how far apart. */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <math.h>
#include <string.h>

static double number_or(text value, double absent) {
    double number;
    return parse_number(trimmed(value), &number) && isfinite(number) ? number : absent;
}

/* No file has more pages than this, so a larger number need not be exact. */
static size_t whole_or(text value, size_t absent) {
    return (size_t)fmin(fmax(number_or(value, (double)absent), 0), UINT32_MAX);
}

static void add_axis(tiff_series *series, char letter, size_t size) {
    if (size <= 1)
        return;
    if (series->axis_count == MAX_SERIES_AXES)
        fail("too large: the limit is %d axes beside x and y", MAX_SERIES_AXES);
    series->axes[series->axis_count] = letter;
    series->sizes[series->axis_count++] = size;
}

/* `value` is empty, or a number in the unit of that axis. */
static void read_spacing(frame *f, int axis, text value) {
    const double spacing = fabs(number_or(value, 0));
    if (spacing > 0 && (spacing != 1 || f->units[axis]))
        set_spacing(f, axis, spacing);
}

/* == ImageJ: a line "key=value" for each ======================================================= */

const char *const imagej_unit_keys[3] = {"unit", "yunit", "zunit"};

static text imagej_value(text description, const char *key) {
    while (!is_empty(description)) {
        text line = take_line(&description);
        if (is_word(take_until(&line, '='), key))
            return line;
    }
    return description;
}

bool read_imagej_series(text description, tiff_series *series) {
    if (!starts_with(description, "ImageJ="))
        return false;
    add_axis(series, 'C', whole_or(imagej_value(description, "channels"), 1));
    add_axis(series, 'Z', whole_or(imagej_value(description, "slices"), 1));
    add_axis(series, 'T', whole_or(imagej_value(description, "frames"), 1));
    if (series->axis_count == 0)
        add_axis(series, 'Z', whole_or(imagej_value(description, "images"), 1));
    return true;
}

void read_imagej_scale(text description, const float resolution[2], int dimension, frame *f) {
    for (int k = 0; k < (dimension == 3 ? 3 : 2); k++) {
        const text name = imagej_value(description, imagej_unit_keys[k]);
        f->units[k] = is_empty(name) ? f->units[0] : to_unit(name);
        /* One division in floats undoes the rounding of the reciprocal, as far as that can be. */
        if (k < 2 && (resolution[k] != 1 || f->units[k]))
            set_spacing(f, k, shortest_decimal(1 / resolution[k]));
    }
    if (dimension == 3)
        read_spacing(f, 2, imagej_value(description, "spacing"));
}

/* == tifffile: {"shape": [2, 30, 400, 500], "axes": "CZYX"} ==================================== */

static text enclosed(text description, const char *key, char open, char close) {
    text rest = text_from(description, key);
    rest.at = first_bytes(rest, strlen(key)).end;
    take_until(&rest, open);
    return take_until(&rest, close);
}

/* The last axes of the array lie within a page, and have as many samples as `page_size` says. Where
   none of the others is called Z, the fastest that has no telling name is the depth. */
bool read_tifffile_series(text description, const size_t page_size[3], tiff_series *series) {
    if (!starts_with(description, "{"))
        return false;
    text sizes = enclosed(description, "\"shape\"", '[', ']');
    text letters = enclosed(description, "\"axes\"", '"', '"');
    bool has_depth = memchr(letters.at, 'Z', length_of(letters)) != NULL;
    const double page_samples = (double)page_size[0] * (double)page_size[1] * (double)page_size[2];
    double samples = 1;
    while (!is_empty(sizes)) {
        text last = {sizes.end, sizes.end, NULL};
        while (last.at != sizes.at && last.at[-1] != ',')
            last.at--;
        sizes.end = last.at == sizes.at ? last.at : last.at - 1;
        const size_t size = whole_or(last, 1);
        const char letter = (char)(is_empty(letters) ? 'Q' : *--letters.end);
        const bool nameless = letter == 'Q' || letter == 'I';
        if (samples < page_samples) {
            samples *= (double)size;
        } else if (size > 1) {
            add_axis(series, (char)(nameless && !has_depth ? 'Z' : letter), size);
            has_depth = has_depth || nameless;
        }
    }
    /* Otherwise the pages have been changed since, by a program that kept the description. */
    series->axis_count = samples == page_samples ? series->axis_count : 0;
    return series->axis_count > 0;
}

/* == OME: XML, with a Pixels element for each series =========================================== */

/* Finds the next tag of that name, in any namespace, and returns its attributes. `rest` then begins
   after the tag. `at` is NULL if there is none. */
static text take_tag(text *rest, const char *name) {
    for (take_until(rest, '<'); !is_empty(*rest); take_until(rest, '<')) {
        text tag = take_until(rest, '>');
        const bool closes = starts_with(tag, "/");
        tag.end -= !is_empty(tag) && tag.end[-1] == '/';
        text local = take_name(&tag);
        if (memchr(local.at, ':', length_of(local)))
            take_until(&local, ':');
        if (!closes && is_word(local, name))
            return tag;
    }
    return (text){0};
}

/* Up to the next tag of that name, or all that is left. */
static text up_to_tag(text rest, const char *name) {
    text after = rest;
    const text tag = take_tag(&after, name);
    return (text){rest.at, tag.at ? tag.at : rest.end, NULL};
}

static text attribute_of(text tag, const char *name) {
    while (!is_empty(tag)) {
        const text key = trimmed(take_until(&tag, '='));
        tag = trimmed(tag);
        if (is_empty(tag))
            break;
        const char quotation_mark = *tag.at++;
        const text value = take_until(&tag, quotation_mark);
        if (is_word(key, name))
            return value;
    }
    return text_of("");
}

/* Of an attribute such as SizeZ, whose name holds the letter of an axis. */
static text axis_attribute(text tag, const char *before, char letter, const char *after) {
    char name[sizeof "PhysicalSizeXUnit"];
    snprintf(name, sizeof name, "%s%c%s", before, letter, after);
    return attribute_of(tag, name);
}

/* The attributes, which `ome` begins with. */
static text pixels_tag(text ome) {
    return take_until(&ome, '>');
}

bool take_ome_series(text *description, tiff_series *series) {
    const text tag = take_tag(description, "Pixels");
    if (!tag.at)
        return false;
    series->ome = (text){tag.at, up_to_tag(*description, "Pixels").end, NULL};
    /* SizeC counts the samples of a pixel too, such as red, green and blue, which share a page. */
    text content = series->ome;
    const size_t samples =
        whole_or(attribute_of(take_tag(&content, "Channel"), "SamplesPerPixel"), 1);
    const text order = attribute_of(tag, "DimensionOrder");
    for (text letters = is_empty(order) ? text_of("ZCT") : order; !is_empty(letters);
         letters.at++) {
        const char letter = *letters.at;
        const size_t size = whole_or(axis_attribute(tag, "Size", letter, ""), 1);
        if (letter != 'X' && letter != 'Y')
            add_axis(series, letter, letter == 'C' && samples > 1 ? size / samples : size);
    }
    return true;
}

/* A set of files shares one description. Each run of planes then names its file by a UUID. */
static bool lies_elsewhere(text after_run, text own_uuid) {
    text content = up_to_tag(after_run, "TiffData");
    if (is_empty(own_uuid) || !take_tag(&content, "UUID").at)
        return false;
    const text uuid = trimmed(take_until(&content, '<'));
    return length_of(uuid) != length_of(own_uuid) ||
           memcmp(uuid.at, own_uuid.at, length_of(uuid)) != 0;
}

/* Each TiffData element puts a run of planes on a run of pages. */
void locate_ome_planes(text description, const tiff_series *series, size_t first, size_t step,
                       size_t count, const page_list *pages, uint64_t *offsets) {
    const text own_uuid = attribute_of(take_tag(&description, "OME"), "UUID");
    text rest = series->ome;
    for (text run; (run = take_tag(&rest, "TiffData")).at;) {
        if (lies_elsewhere(rest, own_uuid))
            continue;
        size_t plane = 0;
        for (size_t k = series->axis_count; k-- > 0;)
            plane = plane * series->sizes[k] +
                    whole_or(axis_attribute(run, "First", series->axes[k], ""), 0);
        const text start = attribute_of(run, "IFD");
        size_t left = whole_or(attribute_of(run, "PlaneCount"), is_empty(start) ? pages->count : 1);
        for (size_t page = whole_or(start, 0); left-- > 0 && page < pages->count; page++, plane++)
            if (plane >= first && (plane - first) % step == 0 && (plane - first) / step < count)
                offsets[(plane - first) / step] = pages->offsets[page];
    }
}

/* A size without a unit is in microns. */
void read_ome_scale(text pixels, int dimension, frame *f) {
    const text tag = pixels_tag(pixels);
    for (int k = 0; k < dimension; k++) {
        const text size = axis_attribute(tag, "PhysicalSize", "XYZ"[k], "");
        const text name = axis_attribute(tag, "PhysicalSize", "XYZ"[k], "Unit");
        f->units[k] = is_empty(size) ? UNIT_UNKNOWN : is_empty(name) ? UNIT_MICRON : to_unit(name);
        read_spacing(f, k, size);
    }
}

#endif

/* PNG, through libpng. Values are taken as they are stored, with no gamma correction. */
#include "formats.h"

#ifdef HAVE_PNG

#include <errno.h>
#include <math.h>
#include <png.h>
#include <string.h>

void require_png(void) {
}

static void on_read_error(png_structp png, png_const_charp message) {
    (void)png;
    fail("the PNG is damaged: %s", message);
}

static void on_write_error(png_structp png, png_const_charp message) {
    (void)png;
    fail("cannot write: %s", errno ? strerror(errno) : message);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void on_read(png_structp png, png_bytep data, png_size_t size) {
    text *const rest = png_get_io_ptr(png);
    if (size > length_of(*rest))
        fail("the file is cut short");
    memcpy(data, rest->at, size);
    rest->at += size;
}

static png_infop start(png_structp png) {
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (!info)
        fail("libpng cannot start");
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* set_grid_size has ours */
    return info;
}

static void read_header(png_structp png, png_infop info, text *rest, grid *g) {
    png_set_read_fn(png, rest, on_read);
    /* Text and colour profiles are of no use here, and may be compressed bombs. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "pHYs\0eXIf",
                                2);
    png_read_info(png, info);
    const size_t size[2] = {png_get_image_width(png, info), png_get_image_height(png, info)};
    set_grid_size(g, 2, size);
    const double bits =
        (double)g->count * png_get_bit_depth(png, info) * png_get_channels(png, info);
    require_bytes(*rest, bits / 8 / MAX_DEFLATE_RATIO);
}

/* Asks for 8 or 16 bits a channel. Labels keep their small values or places in the palette. */
static row_layout choose_layout(png_structp png, png_infop info, const grid *g) {
    const int type = png_get_color_type(png, info);
    if (g->labels && (type == PNG_COLOR_TYPE_PALETTE || type == PNG_COLOR_TYPE_GRAY))
        png_set_packing(png);
    else
        png_set_expand(png);
    png_set_interlace_handling(png);
    png_read_update_info(png, info);
    return (row_layout){png_get_channels(png, info),
                        png_get_bit_depth(png, info) > 8 ? 65535 : 255};
}

/* The lowest and highest grey, and opacity, out of 255. */
typedef struct contrast {
    unsigned lowest[2], highest[2];
} contrast;

static void measure_row(contrast *c, const grid *g, size_t y, row_layout layout,
                        const unsigned char *row) {
    const size_t size = sample_size(g->type);
    for (size_t x = 0; x < g->size[0]; x++) {
        const unsigned grey = (unsigned)sample_at(g->samples, g->type, y * g->size[0] + x);
        const unsigned values[2] = {size == 2 ? grey >> 8 : grey,
                                    row[((x + 1) * layout.channels - 1) * size]};
        for (int k = 0; k < 2; k++) {
            c->lowest[k] = values[k] < c->lowest[k] ? values[k] : c->lowest[k];
            c->highest[k] = values[k] > c->highest[k] ? values[k] : c->highest[k];
        }
    }
}

/* Memory grows with the rows that arrive, not with the height that the header claims. An interlaced
   image needs all of its rows at once. */
static void read_rows(png_structp png, png_infop info, grid *g, row_layout layout) {
    const int passes = png_get_interlace_type(png, info) == PNG_INTERLACE_NONE ? 1 : 7;
    const size_t size = row_size(g, layout), stride = passes > 1 ? size : 0;
    const bool blends = g->has_alpha && !g->labels;
    contrast c = {{255, 255}, {0, 0}};
    unsigned char *rows = NULL;
    for (int pass = 1; pass <= passes; pass++)
        for (size_t y = 0; y < g->size[1]; y++) {
            if (pass == 1 && (y == 0 || stride))
                rows = grow_up_to(rows, y, size, g->size[1]);
            png_read_row(png, rows + y * stride, NULL);
            if (pass == passes)
                import_row(g, y, layout, rows + y * stride);
            if (pass == passes && blends)
                measure_row(&c, g, y, layout, rows + y * stride);
        }
    release(rows);
    if (blends && c.highest[1] - c.lowest[1] > 4 * (c.highest[0] - c.lowest[0]))
        note("laid over white, it is faint or blank; --alpha thins the picture in its opacity");
}

static void read_palette(png_structp png, png_infop info, grid *g) {
    png_colorp colors = NULL;
    int count = 0;
    png_get_PLTE(png, info, &colors, &count);
    g->kind = PIXELS_PALETTE;
    for (int i = 0; i < count; i++) {
        g->palette[i][0] = colors[i].red;
        g->palette[i][1] = colors[i].green;
        g->palette[i][2] = colors[i].blue;
    }
}

/* Entry 0 of the palette and the transparent one change places, or change back. */
static unsigned char swap_clear_entry(const grid *g, size_t entry) {
    return (unsigned char)(entry == 0 ? g->clear_entry : entry == g->clear_entry ? 0 : entry);
}

/* Beside transparent pixels, entry 0 is a label like the rest. But where it is black and outnumbers
   them it is the background, and they mark what nobody has labelled. */
static bool is_zero_a_label(const grid *g, const unsigned char *opacities, int count) {
    size_t zeros = 0, clear = 0;
    for (size_t i = 0; i < g->count; i++) {
        const unsigned char entry = ((const unsigned char *)g->samples)[i];
        zeros += entry == 0;
        clear += entry < count && !opacities[entry];
    }
    return clear > (g->palette[0][0] || g->palette[0][1] || g->palette[0][2] ? 0 : zeros);
}

/* A transparent label is background, which is 0. If 0 is a label, it takes the number of a
   transparent entry. */
static void clear_transparent_labels(png_structp png, png_infop info, grid *g) {
    png_bytep opacities = NULL;
    png_color_16p color = NULL;
    int count = 0;
    if (!png_get_tRNS(png, info, &opacities, &count, &color))
        return;
    const unsigned char *const first =
        g->kind == PIXELS_PALETTE ? memchr(opacities, 0, (size_t)count) : NULL;
    if (first && is_zero_a_label(g, opacities, count)) {
        g->clear_entry = (unsigned char)(first - opacities);
        memcpy(g->palette[g->clear_entry], g->palette[0], 3);
        memset(g->palette[0], 0, 3);
    }
    g->has_clear_entry = first && (first == opacities || g->clear_entry);
    for (size_t i = 0; i < g->count; i++) {
        const size_t label = (size_t)sample_at(g->samples, g->type, i);
        if (g->kind == PIXELS_PALETTE ? label < (size_t)count && !opacities[label]
                                      : label == color->gray)
            set_sample(g->samples, g->type, i, 0);
        else if (label == 0)
            set_sample(g->samples, g->type, i, g->clear_entry);
    }
}

/* These chunks may follow the pixels. */
static void read_density_and_orientation(png_structp png, png_infop info, shape *s) {
    set_density(&s->grid, png_get_x_pixels_per_meter(png, info),
                png_get_y_pixels_per_meter(png, info), METRE);
#ifdef PNG_READ_eXIf_SUPPORTED
    png_bytep exif;
    png_uint_32 size;
    if (png_get_eXIf_1(png, info, &size, &exif))
        turn_upright(s, read_exif_orientation((text){(char *)exif, (char *)exif + size, NULL}));
#endif
}

void read_png(text file, shape *s) {
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_read_error, on_warning);
    png_infop info = start(png);
    read_header(png, info, &file, &s->grid);
    const row_layout layout = choose_layout(png, info, &s->grid);
    begin_image(&s->grid, layout);
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE)
        read_palette(png, info, &s->grid);
    read_rows(png, info, &s->grid, layout);
    if (s->grid.labels && layout.channels == 1)
        clear_transparent_labels(png, info, &s->grid);
    png_read_end(png, info);
    s->frame = unit_frame(2);
    read_density_and_orientation(png, info, s);
    png_destroy_read_struct(&png, &info, NULL);
}

static void write_header(png_structp png, png_infop info, const grid *g, row_layout layout) {
    const int type = g->kind == PIXELS_PALETTE ? PNG_COLOR_TYPE_PALETTE
                     : layout.channels == 3    ? PNG_COLOR_TYPE_RGB
                                               : PNG_COLOR_TYPE_GRAY;
    png_set_IHDR(png, info, (png_uint_32)g->size[0], (png_uint_32)g->size[1],
                 layout.white > 255 ? 16 : 8, type, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_color colors[256];
    png_byte opacities[256];
    for (size_t i = 0; i < COUNT_OF(colors); i++) {
        const unsigned char entry = swap_clear_entry(g, i);
        colors[entry] = (png_color){g->palette[i][0], g->palette[i][1], g->palette[i][2]};
        opacities[entry] = i ? 255 : 0;
    }
    if (type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, colors, 256);
    if (g->has_clear_entry)
        png_set_tRNS(png, info, opacities, g->clear_entry + 1, NULL);
    if (g->density[0] > 0)
        png_set_pHYs(png, info, (png_uint_32)rint(g->density[0]), (png_uint_32)rint(g->density[1]),
                     PNG_RESOLUTION_METER);
    char key[] = "Software", mark[] = SKELETON_MARK;
    if (g->cells) /* which a preview has not */
        png_set_text(
            png, info,
            &(png_text){.compression = PNG_TEXT_COMPRESSION_NONE, .key = key, .text = mark}, 1);
    png_set_filter(png, 0, PNG_FILTER_NONE); /* a skeleton is mostly long runs */
    png_set_compression_level(png, 2);
    png_write_info(png, info);
}

void write_png(FILE *file, const shape *s) {
    const row_layout layout = export_layout(&s->grid);
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_write_error, on_warning);
    png_infop info = start(png);
    unsigned char *const row = allocate(row_size(&s->grid, layout), 1);
    errno = 0;
    png_init_io(png, file);
    write_header(png, info, &s->grid, layout);
    for (size_t y = 0; y < s->grid.size[1]; y++) {
        export_row(&s->grid, y, layout, row);
        for (size_t x = 0; s->grid.clear_entry && x < s->grid.size[0]; x++)
            row[x] = swap_clear_entry(&s->grid, row[x]);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    release(row);
}

#else

void require_png(void) {
    lack_library("PNG", "libpng", "libpng-dev");
}

void read_png(text file, shape *s) {
    (void)file;
    (void)s;
    require_png();
}

void write_png(FILE *file, const shape *s) {
    (void)file;
    (void)s;
    require_png();
}

#endif

/* Netpbm: P1 to P6 in; P4, P5 and P6 out. */
#include "formats.h"

#include <string.h>

bool is_netpbm(text head) {
    return is_word(take_word(&head), "P1|P2|P3|P4|P5|P6");
}

/* One white space character ends the header of a raw image. A header with CRLF line ends breaks
   that rule, and is told from a raster that begins with LF by its first line and its size. */
static void skip_to_raster(text *rest, bool crlf, double raster_size) {
    const bool two =
        crlf && starts_with(*rest, "\r\n") && (double)length_of(*rest) >= raster_size + 2;
    if (starts_with(*rest, "#"))
        take_line(rest);
    else if (!is_empty(*rest))
        rest->at += two ? 2 : 1;
    require_bytes(*rest, raster_size);
}

static void read_plain_bits(text *rest, grid *g) {
    require_bytes(*rest, (double)g->count);
    unsigned char *const pixels = g->samples = allocate(g->count, 1);
    for (size_t i = 0; i < g->count; i++) {
        skip_blanks(rest);
        if (is_empty(*rest))
            fail("the file is cut short: it holds %zu of %zu pixels", i, g->count);
        const text pixel = {rest->at, rest->at + 1, rest->file};
        if (*pixel.at != '0' && *pixel.at != '1')
            fail_at(pixel, "a pixel must be 0 or 1, not '%s'", quote(pixel));
        pixels[i] = *rest->at++ == '1';
    }
}

static void read_raw_bits(text *rest, grid *g, bool crlf) {
    const size_t width = g->size[0], stride = (width + 7) / 8;
    skip_to_raster(rest, crlf, (double)stride * (double)g->size[1]);
    unsigned char *pixels = g->samples = allocate(g->count, 1);
    for (size_t y = 0; y < g->size[1]; y++, pixels += width)
        for (size_t x = 0; x < width; x += 8) {
            const unsigned byte = (unsigned char)*rest->at++;
            for (size_t k = 0; byte && k < 8 && x + k < width; k++)
                pixels[x + k] = byte >> (7 - k) & 1;
        }
}

static void read_plain_values(text *rest, grid *g, row_layout layout) {
    const size_t count = g->size[0] * layout.channels;
    const sample_type type = layout.white > 255 ? TYPE_UINT16 : TYPE_UINT8;
    require_bytes(*rest, 2 * (double)count * (double)g->size[1]);
    begin_image(g, layout);
    for (size_t y = 0; y < g->size[1]; y++) {
        void *const row = take_text_samples(rest, type, count);
        reorder_bytes(row, type, count, true);
        import_row(g, y, layout, row);
        release(row);
    }
}

static void read_raw_values(text *rest, grid *g, row_layout layout, bool crlf) {
    skip_to_raster(rest, crlf, (double)row_size(g, layout) * (double)g->size[1]);
    begin_image(g, layout);
    for (size_t y = 0; y < g->size[1]; y++, rest->at += row_size(g, layout))
        import_row(g, y, layout, (const unsigned char *)rest->at);
}

static row_layout take_layout(text *rest, unsigned channels) {
    const text word = take_word(rest);
    const size_t white = to_count(word, "the maximum value");
    if (white < 1 || white > 65535)
        fail_at(word, "the maximum value must be from 1 to 65535, not %zu", white);
    return (row_layout){channels, (unsigned)white};
}

void read_netpbm(text file, shape *s) {
    grid *const g = &s->grid;
    const int variant = take_word(&file).at[1] - '0';
    const bool crlf = starts_with(file, "\r\n");
    size_t size[2];
    size[0] = to_count(take_word(&file), "the width");
    size[1] = to_count(take_word(&file), "the height");
    set_grid_size(g, 2, size);
    s->frame = unit_frame(2);
    g->kind = PIXELS_BILEVEL;
    g->white = 1;
    if (variant == 1)
        read_plain_bits(&file, g);
    else if (variant == 4)
        read_raw_bits(&file, g, crlf);
    else if (variant <= 3)
        read_plain_values(&file, g, take_layout(&file, variant == 3 ? 3 : 1));
    else
        read_raw_values(&file, g, take_layout(&file, variant == 6 ? 3 : 1), crlf);
    skip_blanks(&file);
    if (is_netpbm(file))
        note("it holds several images, and only the first is thinned; pamsplit parts them");
    else if (!is_empty(file))
        note("%zu bytes after the image are ignored; is the size in its header right?",
             length_of(file));
}

/* A bit for each of 8 cells, the first the highest. Adding 127 to a byte's lower bits carries into
   its top bit unless they are 0, and the product gathers the top bits in the highest byte. */
static unsigned char pack_cells(const unsigned char cells[8], bool big_endian) {
    const uint64_t lower = UINT64_C(0x7F7F7F7F7F7F7F7F);
    const uint64_t gather =
        big_endian ? UINT64_C(0x0102040810204080) : UINT64_C(0x8040201008040201);
    uint64_t word;
    memcpy(&word, cells, sizeof word);
    const uint64_t tops = (((word & lower) + lower) | word) & ~lower;
    return (unsigned char)((tops >> 7) * gather >> 56);
}

void write_pbm(FILE *file, const shape *s) {
    const size_t width = s->grid.size[0], stride = (width + 7) / 8;
    const bool big_endian = machine_is_big_endian();
    unsigned char *const cells = allocate(stride, 8), *const row = allocate(stride, 1);
    fprintf(file, "P4\n%zu %zu\n", width, s->grid.size[1]);
    for (size_t y = 0; y < s->grid.size[1]; y++) {
        memcpy(cells, (const unsigned char *)s->grid.cells + y * width, width);
        for (size_t x = 0; x < stride; x++)
            row[x] = pack_cells(cells + 8 * x, big_endian);
        fwrite(row, 1, stride, file);
    }
    release(cells);
    release(row);
}

/* A preview has no cells, and gets no mark. */
static void write_values(FILE *file, const grid *g, unsigned channels) {
    const row_layout layout = {channels, export_layout(g).white};
    unsigned char *const row = allocate(row_size(g, layout), 1);
    fprintf(file, "P%d\n%s%zu %zu\n%u\n", channels == 3 ? 6 : 5,
            g->cells ? "# " SKELETON_MARK "\n" : "", g->size[0], g->size[1], layout.white);
    for (size_t y = 0; y < g->size[1]; y++) {
        export_row(g, y, layout, row);
        fwrite(row, 1, row_size(g, layout), file);
    }
    release(row);
}

void write_pgm(FILE *file, const shape *s) {
    write_values(file, &s->grid, 1);
}

void write_ppm(FILE *file, const shape *s) {
    write_values(file, &s->grid, 3);
}

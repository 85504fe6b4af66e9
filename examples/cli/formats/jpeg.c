/* JPEG in, through libjpeg. */
#include "formats.h"

#ifdef HAVE_JPEG

#include <jpeglib.h>

#include <jerror.h>

/* Each scan of a progressive file passes over the whole image, however few bytes it has. */
enum { MAX_SCANS = 100 };

static void on_error(j_common_ptr jpeg) {
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    if (jpeg->err->msg_code == JERR_BAD_PRECISION || jpeg->err->msg_code == JERR_SOF_UNSUPPORTED)
        fail("libjpeg does not read this kind of JPEG (%s); save it as PNG or TIFF", message);
    if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
        fail("not enough memory to decode the JPEG; crop or downsample it");
    fail("the JPEG is damaged or cut short: %s", message);
}

/* libjpeg only warns of lost data, and makes up grey in its place. So a warning is an error, but
   for those that leave the pixels whole. */
static void on_message(j_common_ptr jpeg, int level) {
    const int code = jpeg->err->msg_code;
    if (level >= 0 || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
        code == JWRN_NOT_SEQUENTIAL)
        return;
    if (code != JWRN_EXTRANEOUS_DATA)
        on_error(jpeg);
    if (jpeg->err->num_warnings++ == 0)
        note("the JPEG has stray bytes, and may be damaged; --preview shows what was read");
}

static void on_progress(j_common_ptr jpeg) {
    if (((j_decompress_ptr)jpeg)->input_scan_number > MAX_SCANS)
        fail("too large: the limit is %d scans in a JPEG", MAX_SCANS);
}

static void read_rows(j_decompress_ptr jpeg, grid *g) {
    const row_layout layout = {jpeg->output_components == 1 ? 1 : 3, 255};
    unsigned char *row = allocate(g->size[0], (size_t)jpeg->output_components);
    begin_image(g, layout);
    for (size_t y = 0; y < g->size[1]; y++) {
        jpeg_read_scanlines(jpeg, &row, 1);
        if (jpeg->out_color_space == JCS_CMYK)
            inks_to_rgb(row, g->size[0], jpeg->saw_Adobe_marker);
        import_row(g, y, layout, row);
    }
    release(row);
}

static int find_orientation(j_decompress_ptr jpeg) {
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next) {
        const char *const data = (const char *)marker->data;
        const text exif = {data, data + marker->data_length, NULL};
        if (has_magic(exif, MAGIC(0, "Exif\0\0")))
            return read_exif_orientation((text){data + 6, exif.end, NULL});
    }
    return UPRIGHT;
}

void read_jpeg(text file, shape *s) {
    grid *const g = &s->grid;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress = {.progress_monitor = on_progress};
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors)};
    errors.error_exit = on_error;
    errors.emit_message = on_message;
    jpeg_create_decompress(&jpeg);
    jpeg.progress = &progress;
    jpeg_mem_src(&jpeg, (const unsigned char *)file.at, length_of(file));
    jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(&jpeg, TRUE);
    set_grid_size(g, 2, (size_t[]){jpeg.image_width, jpeg.image_height});
    require_bytes(file, (double)g->count / 64 / 8); /* a block of 8 x 8 takes a bit at least */
    s->frame = unit_frame(2);
    if (jpeg.density_unit)
        set_density(g, jpeg.X_density, jpeg.Y_density, jpeg.density_unit == 1 ? INCH : CENTIMETRE);
    const int orientation = find_orientation(&jpeg);
    jpeg_start_decompress(&jpeg);
    read_rows(&jpeg, g);
    jpeg_destroy_decompress(&jpeg);
    turn_upright(s, orientation);
}

#else

void read_jpeg(text file, shape *s) {
    (void)file;
    (void)s;
    lack_library("JPEG", "libjpeg", "libjpeg-dev");
}

#endif

/* What the tool cannot avoid between a grey PNG and its skeleton's: libpng's own work. */
#include <png.h>
#include <stdio.h>

/* Decodes a grey PNG of that size into `pixels`. Returns nonzero if it fails. */
int decode_png(const char *path, unsigned char *pixels, size_t width, size_t height) {
    FILE *const file = fopen(path, "rb");
    if (!file)
        return 1;
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_read_info(png, info);
    const int fits =
        png_get_rowbytes(png, info) == width && png_get_image_height(png, info) == height;
    for (size_t y = 0; fits && y < height; y++)
        png_read_row(png, pixels + y * width, NULL);
    png_destroy_read_struct(&png, &info, NULL);
    return fclose(file) || !fits;
}

/* Encodes with the settings of the tool's write_png. Returns nonzero if it fails. */
int encode_png(const char *path, const unsigned char *pixels, size_t width, size_t height) {
    enum { DEPTH = 8, COMPRESSION_LEVEL = 2 };
    FILE *const file = fopen(path, "wb");
    if (!file)
        return 1;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height, DEPTH, PNG_COLOR_TYPE_GRAY,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_set_compression_level(png, COMPRESSION_LEVEL);
    png_write_info(png, info);
    for (size_t y = 0; y < height; y++)
        png_write_row(png, pixels + y * width);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return fclose(file);
}

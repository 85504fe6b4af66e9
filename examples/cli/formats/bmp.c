/* BMP in, through stb_image. */
#include "formats.h"

#include <string.h>

/* Where the fields that stb_image does not report lie in a file. */
enum { HEADER_SIZE_AT = 14, DENSITY_AT = 38, DENSITY_END = 46 };

static uint32_t field_at(text file, size_t offset) {
    return integer_at(file, offset, 4, false);
}

bool is_bmp(text head) {
    return has_magic(head, MAGIC(0, "BM")) && length_of(head) >= HEADER_SIZE_AT + 4 &&
           field_at(head, HEADER_SIZE_AT) <= 124;
}

#ifdef HAVE_STB

#ifndef __clang_analyzer__ /* which would judge the library's code as ours */
#define STB_IMAGE_IMPLEMENTATION
#endif
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_FAILURE_USERMSG
#define STBI_ASSERT(condition) ((condition) ? (void)0 : fail("the BMP is damaged"))
#define STBI_MALLOC(size) allocate(size, 1)
#define STBI_REALLOC(block, size) resize(block, size, 1)
#define STBI_FREE release
#include <stb/stb_image.h>

/* stb_image would take zeros for what is missing. It asks for more only when it needs a byte. */
static int on_read(void *context, char *data, int wanted) {
    text *const rest = context;
    const size_t size = length_of(first_bytes(*rest, (size_t)wanted));
    if (size == 0)
        fail("the file is cut short");
    memcpy(data, rest->at, size);
    rest->at += size;
    return (int)size;
}

static void on_skip(void *context, int count) {
    text *const rest = context;
    rest->at = first_bytes(*rest, (size_t)count).end;
}

static int is_at_end(void *context) {
    return is_empty(*(const text *)context);
}

static ENDS void refuse(void) {
    fail("the BMP is damaged, too large or compressed, which stb_image does not read; if it is "
         "sound, convert it with ImageMagick: 'convert IN out.png'");
}

void read_bmp(text file, shape *s) {
    static const stbi_io_callbacks callbacks = {on_read, on_skip, is_at_end};
    grid *const g = &s->grid;
    int width, height, channels;
    text rest = file;
    if (!stbi_info_from_callbacks(&callbacks, &rest, &width, &height, &channels) || width < 0)
        refuse();
    /* A negative height means that the top row comes first. */
    set_grid_size(g, 2,
                  (size_t[]){(size_t)width, height < 0 ? 0 - (size_t)height : (size_t)height});
    require_bytes(file, (double)g->count / 8);
    rest = file;
    unsigned char *const pixels =
        stbi_load_from_callbacks(&callbacks, &rest, &width, &height, &channels, 0);
    if (!pixels)
        refuse();
    const row_layout layout = {(unsigned)channels, 255};
    begin_image(g, layout);
    for (size_t y = 0; y < g->size[1]; y++)
        import_row(g, y, layout, pixels + y * row_size(g, layout));
    release(pixels);
    s->frame = unit_frame(2);
    if (HEADER_SIZE_AT + field_at(file, HEADER_SIZE_AT) >= DENSITY_END)
        set_density(g, field_at(file, DENSITY_AT), field_at(file, DENSITY_AT + 4), METRE);
}

#else

void read_bmp(text file, shape *s) {
    (void)file;
    (void)s;
    lack_library("BMP", "stb_image", "libstb-dev");
}

#endif

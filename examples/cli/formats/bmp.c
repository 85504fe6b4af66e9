/* BMP in, through stb_image. */
#include "formats.h"

#include <string.h>

/* Where the fields lie in a file. Each version of the header adds to the one before. */
enum {
    PIXELS_OFFSET_AT = 10,
    HEADER_SIZE_AT = 14, /* the header begins with its own size */
    WIDTH_AT = 18,
    HEIGHT_AT = 22,
    PLANES_AT = 26,
    BITS_AT = 28,
    COMPRESSION_AT = 30,
    DENSITY_AT = 38,
    MASKS_AT = 54, /* red, green and blue; just after the header, if that is too short for them */
    ALPHA_MASK_AT = 66,
    VERSION_4_END = 122,
    VERSION_5_END = 138
};

static uint32_t field_at(text file, size_t offset) {
    return integer_at(file, offset, 4, false);
}

bool is_bmp(text head) {
    return has_magic(head, MAGIC(0, "BM")) && length_of(head) >= HEADER_SIZE_AT + 4 &&
           field_at(head, HEADER_SIZE_AT) <= VERSION_5_END - HEADER_SIZE_AT;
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

static void put_field(bytes file, size_t offset, uint32_t value) {
    for (size_t k = 0; k < 4; k++)
        file.data[offset + k] = (char)(value >> 8 * k & UINT8_MAX);
}

/* stb_image knows only some versions of the header, and takes all that lies between the header and
   the pixels for the palette. But the format allows a gap there, and a palette that no pixel uses.
   So it gets a copy with a header of version 4, a full palette if one is needed, and no gap. */
static bytes plain_copy(text file) {
    enum { CORE_END = 26, CORE_HEIGHT_AT = 20, CORE_PLANES_AT = 22 }; /* the first version's */
    enum { WITH_MASKS = 3, WITH_ALPHA_MASK = 6 };                     /* compressions */
    enum { MOST_INDEX_BITS = 8, ENTRY_SIZE = 4, COLOR_SIZE = 3 };     /* of a palette */
    const size_t header_end = HEADER_SIZE_AT + field_at(file, HEADER_SIZE_AT);
    const size_t pixels_at = field_at(file, PIXELS_OFFSET_AT);
    if (header_end < CORE_END || pixels_at < header_end)
        refuse();
    require_bytes(file, (double)pixels_at);
    const size_t room = VERSION_4_END + (ENTRY_SIZE << MOST_INDEX_BITS);
    bytes copy = {allocate(room + length_of(file) - pixels_at, 1), VERSION_4_END};
    const text header = {copy.data, copy.data + VERSION_4_END, NULL};
    memcpy(copy.data, file.at, header_end < VERSION_4_END ? header_end : VERSION_4_END);
    if (header_end == CORE_END) {
        put_field(copy, WIDTH_AT, integer_at(file, WIDTH_AT, 2, false));
        put_field(copy, HEIGHT_AT, integer_at(file, CORE_HEIGHT_AT, 2, false));
        put_field(copy, PLANES_AT, field_at(file, CORE_PLANES_AT));
    }
    const uint32_t compression = field_at(header, COMPRESSION_AT);
    if (compression == WITH_MASKS || compression == WITH_ALPHA_MASK) {
        const size_t last = compression == WITH_MASKS ? ALPHA_MASK_AT - 4 : ALPHA_MASK_AT;
        for (size_t at = MASKS_AT; at <= last; at += 4)
            put_field(copy, at, field_at(file, at));
        put_field(copy, COMPRESSION_AT, WITH_MASKS);
    }
    const uint32_t bits = integer_at(header, BITS_AT, 2, false);
    const size_t step = header_end == CORE_END ? COLOR_SIZE : ENTRY_SIZE;
    if (bits <= MOST_INDEX_BITS && pixels_at - header_end < step)
        refuse();
    for (size_t i = 0; bits <= MOST_INDEX_BITS && i >> bits == 0; i++, copy.size += ENTRY_SIZE)
        if (header_end + (i + 1) * step <= pixels_at)
            memcpy(copy.data + copy.size, file.at + header_end + i * step, COLOR_SIZE);
    put_field(copy, HEADER_SIZE_AT, VERSION_4_END - HEADER_SIZE_AT);
    put_field(copy, PIXELS_OFFSET_AT, (uint32_t)copy.size);
    memcpy(copy.data + copy.size, file.at + pixels_at, length_of(file) - pixels_at);
    copy.size += length_of(file) - pixels_at;
    return copy;
}

void read_bmp(text file, shape *s) {
    static const stbi_io_callbacks callbacks = {on_read, on_skip, is_at_end};
    grid *const g = &s->grid;
    int width, height, channels;
    const bytes copy = plain_copy(file);
    const text plain = {copy.data, copy.data + copy.size, NULL};
    text rest = plain;
    if (!stbi_info_from_callbacks(&callbacks, &rest, &width, &height, &channels) || width < 0)
        refuse();
    /* A negative height means that the top row comes first. */
    set_grid_size(g, 2,
                  (size_t[]){(size_t)width, height < 0 ? 0 - (size_t)height : (size_t)height});
    require_bytes(plain, (double)g->count / 8);
    rest = plain;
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
    set_density(g, field_at(plain, DENSITY_AT), field_at(plain, DENSITY_AT + 4), METRE);
    release(copy.data);
}

#else

void read_bmp(text file, shape *s) {
    (void)file;
    (void)s;
    lack_library("BMP", "stb_image", "libstb-dev");
}

#endif

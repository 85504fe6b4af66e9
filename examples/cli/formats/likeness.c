/* Whether the tool wrote a file.

   No rule on the cells tells every skeleton from a scan: a skeleton keeps the values of its cells,
   and anchors or small labels keep whole blocks of them. So the writers leave a mark. Releases
   1.0.0 and 1.1.0 left none, but a format leaves its writer choices, and programs make them
   differently. The choices below are theirs, and tests/compatibility holds their files against
   them. */
#include "formats.h"

#include <string.h>

#ifdef HAVE_PNG
#include <zlib.h>
#endif

/* Programs that copy comments put their own first, so a mark further down is not the tool's. */
static bool has_marked_second_line(text file) {
    take_line(&file);
    return starts_with(file, "# " SKELETON_MARK "\n");
}

/* The header of every program that writes no comment, so it only leaves the question open. */
static likeness judge_netpbm(text file, const grid *g) {
    char header[80];
    if (has_marked_second_line(file))
        return LIKENESS_MARKED;
    snprintf(header, sizeof header, "P%c\n%zu %zu\n%u\n", file.at[1] == '6' ? '6' : '5', g->size[0],
             g->size[1], g->white);
    return starts_with(file, header) ? LIKENESS_COMMON : LIKENESS_NONE;
}

/* Version 5, no comment, the type under its shortest exact name, and the fields in the order of
   write_nrrd. teem, ITK, 3D Slicer and pynrrd all write a comment on the second line. */
static likeness judge_nrrd(text file, const grid *g) {
    char start[80];
    if (has_marked_second_line(file))
        return LIKENESS_MARKED;
    const char *const type = nrrd_type_names[g->type];
    snprintf(start, sizeof start,
             "NRRD0005\ntype: %.*s\ndimension: %d\nsizes: ", (int)strcspn(type, "|"), type,
             g->dimension);
    if (!starts_with(file, start))
        return LIKENESS_NONE;
    text last = {0}, before_last = {0};
    for (text line; !is_empty(line = take_line(&file)); last = line) {
        if (*line.at == '#')
            return LIKENESS_NONE;
        before_last = last;
    }
    const bool own = is_word(last, "encoding: raw|encoding: gzip") &&
                     starts_with(before_last, "endian: ") == (sample_size(g->type) > 1);
    return own ? LIKENESS_OWN : LIKENESS_NONE;
}

#ifdef HAVE_PNG

/* Whether each row that begins in this first part of a PNG's stream has the filter "none". */
static bool is_unfiltered(text stream, size_t row_size) {
    z_stream z = {.next_in = (Bytef *)stream.at, .avail_in = (uInt)length_of(stream)};
    if (inflateInit(&z) != Z_OK)
        fail("not enough memory to start zlib");
    unsigned char *const row = allocate(1 + row_size, 1);
    for (int status = Z_OK; status == Z_OK && row[0] == 0;) {
        z.next_out = row;
        z.avail_out = (uInt)(1 + row_size);
        status = inflate(&z, Z_NO_FLUSH);
    }
    const bool unfiltered = row[0] == 0;
    inflateEnd(&z);
    release(row);
    return unfiltered;
}

/* Whole bytes with no opacity, no chunk but a full palette and the density, libpng's size of
   chunk, fast compression, and no filter. Most programs compress harder, and filter their rows. */
static likeness judge_png(text file, const grid *g) {
    enum { DEPTH = 24, COLOR_TYPE, INTERLACE = 28, CHUNKS = 33 }; /* places in the file */
    enum { CHUNK_FRAME = 12, MOST_DATA = 8192, FAST = 1, RGB = 2, PALETTE = 3 };
    const size_t depth = integer_at(file, DEPTH, 1, true);
    const size_t color_type = integer_at(file, COLOR_TYPE, 1, true);
    if (depth < 8 || color_type > PALETTE || integer_at(file, INTERLACE, 1, true))
        return LIKENESS_NONE;
    bool own = true;
    for (text rest = {file.at + CHUNKS, file.end, NULL}; length_of(rest) >= CHUNK_FRAME;) {
        const size_t size = integer_at(rest, 0, 4, true);
        if (size > MOST_DATA || size > length_of(rest) - CHUNK_FRAME)
            break;
        const text name = {rest.at + 4, rest.at + 8, NULL};
        const text data = {name.end, name.end + size, NULL};
        if (has_magic(rest, MAGIC(4, "tEXtSoftware\0" SKELETON_MARK)))
            return LIKENESS_MARKED;
        if (starts_with(name, "IDAT")) {
            const size_t row_size = g->size[0] * (color_type == RGB ? 3 : 1) * depth / 8;
            const bool fast = own && integer_at(data, 1, 1, true) >> 6 == FAST; /* zlib's header */
            return fast && is_unfiltered(data, row_size) ? LIKENESS_OWN : LIKENESS_NONE;
        }
        const bool plain =
            starts_with(name, "pHYs") || (starts_with(name, "PLTE") && size == sizeof g->palette);
        own = own && plain;
        rest.at += CHUNK_FRAME + size;
    }
    return LIKENESS_NONE;
}

#endif

likeness judge_likeness(text file, file_type type, const grid *g) {
#ifdef HAVE_PNG
    if (type == FILE_PNG)
        return judge_png(file, g);
#endif
    if (type == FILE_PGM || type == FILE_PPM)
        return judge_netpbm(file, g);
    return type == FILE_NRRD ? judge_nrrd(file, g) : LIKENESS_NONE;
}

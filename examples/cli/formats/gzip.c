/* The gzip of NRRD and NIfTI, through zlib. */
#include "formats.h"

#ifdef HAVE_ZLIB

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_ONLY = 15 + 16, GZIP_OR_ZLIB = 15 + 32 }; /* zlib's windowBits */

static voidpf on_allocate(voidpf context, uInt count, uInt size) {
    (void)context;
    return allocate(count, size);
}

static void on_release(voidpf context, voidpf block) {
    (void)context;
    release(block);
}

/* zlib counts in 32 bits. */
static uInt portion(size_t size) {
    return size < 1u << 30 ? (uInt)size : 1u << 30;
}

static int inflate_some(z_stream *z, text *stream, bytes *out, size_t room) {
    z->next_in = (const Bytef *)stream->at;
    z->avail_in = portion(length_of(*stream));
    z->next_out = (Bytef *)out->data + out->size;
    z->avail_out = portion(room - out->size);
    const int status = inflate(z, Z_NO_FLUSH);
    stream->at = (const char *)z->next_in;
    out->size = (size_t)((char *)z->next_out - out->data);
    /* A gzip file may be several streams in a row. */
    return status == Z_STREAM_END && is_gzip(*stream) ? inflateReset(z) : status;
}

void require_gzip(void) {
}

size_t peek_gzip(text stream, char *start, size_t room) {
    bytes out = {NULL, 0};
    z_stream z = {.zalloc = on_allocate, .zfree = on_release};
    int status = inflateInit2(&z, GZIP_ONLY);
    for (out.data = start; status == Z_OK && out.size < room;)
        status = inflate_some(&z, &stream, &out, room);
    if (status != Z_STREAM_END && out.size < room)
        fail("the gzip data is damaged or cut short");
    inflateEnd(&z);
    return out.size;
}

/* Memory grows with the data that arrives, not with the size that the header claims. */
bytes inflate_gzip(text stream, size_t size) {
    const size_t limit = size + MAX_GZIP_SURPLUS + 1;
    require_bytes(stream, (double)size / MAX_DEFLATE_RATIO);
    bytes out = {NULL, 0};
    z_stream z = {.zalloc = on_allocate, .zfree = on_release};
    int status = inflateInit2(&z, GZIP_OR_ZLIB);
    for (size_t room = 0; status == Z_OK && out.size < limit;) {
        if (out.size == room) {
            room = 2 * room + 4096 < limit ? 2 * room + 4096 : limit;
            out.data = resize(out.data, room, 1);
        }
        status = inflate_some(&z, &stream, &out, room);
    }
    if (out.size == limit)
        fail("the gzip data holds far more than the %zu bytes that the header describes; the "
             "header is wrong, or this is a decompression bomb",
             size);
    if (status == Z_BUF_ERROR)
        fail("the file is cut short: its gzip data stops after %zu of %zu bytes", out.size, size);
    if (status != Z_STREAM_END)
        fail("the gzip data is damaged: %s", z.msg ? z.msg : zError(status));
    inflateEnd(&z);
    return out;
}

bool can_write_gzip(void) {
    return true;
}

void write_gzip(FILE *file, const bytes *parts, size_t count) {
    z_stream z = {.zalloc = on_allocate, .zfree = on_release};
    int status = deflateInit2(&z, Z_BEST_SPEED, Z_DEFLATED, GZIP_ONLY, 8, Z_RLE);
    for (size_t left = 0; status == Z_OK;) {
        Bytef buffer[1 << 16];
        if (left == 0 && count > 0) {
            z.next_in = (const Bytef *)parts->data;
            left = parts++->size;
            count--;
        }
        const uInt offered = z.avail_in = portion(left);
        z.next_out = buffer;
        z.avail_out = sizeof buffer;
        status = deflate(&z, count == 0 && offered == left ? Z_FINISH : Z_NO_FLUSH);
        left -= offered - z.avail_in;
        fwrite(buffer, 1, sizeof buffer - z.avail_out, file);
    }
    if (status != Z_STREAM_END)
        fail("cannot compress: %s", zError(status));
    deflateEnd(&z);
}

#else

void require_gzip(void) {
    lack_library("gzip data", "zlib", "zlib1g-dev");
}

size_t peek_gzip(text stream, char *start, size_t room) {
    (void)stream;
    (void)start;
    (void)room;
    require_gzip();
    return 0;
}

bytes inflate_gzip(text stream, size_t size) {
    (void)stream;
    (void)size;
    require_gzip();
    return (bytes){NULL, 0};
}

bool can_write_gzip(void) {
    return false;
}

void write_gzip(FILE *file, const bytes *parts, size_t count) {
    (void)file;
    (void)parts;
    (void)count;
    require_gzip();
}

#endif

/* libtiff over memory, and its messages. */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <string.h>

static char complaint[256];
static bool complained;

static void on_error(const char *module, const char *format, va_list arguments) {
    (void)module;
    if (!complained)
        vsnprintf(complaint, sizeof complaint, format, arguments); /* NOLINT(*-nonliteral) */
    complained = true;
}

/* The fax and JPEG decoders only warn of lost data, and make up the rest of the row. */
static void on_warning(const char *module, const char *format, va_list arguments) {
    const text name = text_of(module ? module : "");
    if (starts_with(name, "Fax") || is_word(name, "JPEGLib"))
        on_error(module, format, arguments);
}

const char *take_tiff_complaint(void) {
    const char *const first = complained ? complaint : NULL;
    complained = false;
    return first;
}

void fail_on_tiff(const char *message) {
    fail("the TIFF is damaged or cut short%s%s", message ? ": " : "", message ? message : "");
}

static tmsize_t on_read(thandle_t handle, void *data, tmsize_t wanted) {
    tiff_stream *const stream = handle;
    if (stream->place >= stream->size)
        return 0;
    const size_t left = stream->size - stream->place;
    const size_t size = (size_t)wanted < left ? (size_t)wanted : left;
    memcpy(data, stream->data + stream->place, size);
    stream->place += size;
    return (tmsize_t)size;
}

static tmsize_t on_write(thandle_t handle, void *data, tmsize_t size) {
    tiff_stream *const stream = handle;
    const size_t end = stream->place + (size_t)size;
    if (end > stream->room) {
        stream->room = 2 * end;
        stream->data = resize(stream->data, stream->room, 1);
    }
    if (stream->place > stream->size)
        memset(stream->data + stream->size, 0, stream->place - stream->size);
    memcpy(stream->data + stream->place, data, (size_t)size);
    stream->place = end;
    stream->size = end > stream->size ? end : stream->size;
    return size;
}

static toff_t on_seek(thandle_t handle, toff_t offset, int whence) {
    tiff_stream *const stream = handle;
    const size_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? stream->place : stream->size;
    return stream->place = base + (size_t)offset;
}

static int on_close(thandle_t handle) {
    (void)handle;
    return 0;
}

static toff_t on_size(thandle_t handle) {
    return ((const tiff_stream *)handle)->size;
}

TIFF *open_tiff(tiff_stream *stream, const char *mode) {
    TIFFSetErrorHandler(on_error);
    TIFFSetWarningHandler(on_warning);
    take_tiff_complaint();
    return TIFFClientOpen("TIFF", mode, stream, on_read, on_write, on_seek, on_close, on_size, NULL,
                          NULL);
}

void turn_to_page(TIFF *tiff, uint64_t offset) {
    take_tiff_complaint();
    if (TIFFCurrentDirOffset(tiff) != offset && !TIFFSetSubDirectory(tiff, offset))
        fail_on_tiff(take_tiff_complaint());
}

text tiff_description(TIFF *tiff) {
    const char *description = "";
    TIFFGetField(tiff, TIFFTAG_IMAGEDESCRIPTION, &description);
    return text_of(description);
}

#endif

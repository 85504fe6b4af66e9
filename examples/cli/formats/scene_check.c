/* Readies a PLY or an OFF file for assimp, which trusts the counts in a header. It makes up the
   records that are missing, hangs where a header has no end, and takes a blank line or a comment
   for a record. So the records are counted here, and assimp gets a copy with nothing else in it. */
#include "formats.h"

#include <string.h>

enum { MAX_OFF_CORNERS = 9 }; /* assimp drops larger faces */

static void append(bytes *copy, text part, const char *end) {
    memcpy(copy->data + copy->size, part.at, length_of(part));
    memcpy(copy->data + copy->size + length_of(part), end, strlen(end));
    copy->size += length_of(part) + strlen(end);
}

/* The next line that holds anything but a comment. */
static text take_record(text *rest) {
    skip_blanks(rest);
    if (is_empty(*rest))
        fail("the file is cut short, or its header counts more than it holds");
    text line = take_line(rest);
    return trimmed(take_until(&line, '#'));
}

static void skip_numbers(text *record, size_t count) {
    while (count-- > 0)
        to_number(take_word(record));
}

bool is_off(text head) {
    return is_word(take_word(&head), "OFF|COFF|NOFF|CNOFF|STOFF|STCOFF|STNOFF|STCNOFF");
}

bytes check_off(text file) {
    bytes copy = {allocate(length_of(file) + 64, 1), 0};
    take_word(&file);
    text counts = take_record(&file);
    if (starts_with(counts, "BINARY"))
        fail("it is binary OFF, which assimp does not read; save it as text, or as PLY");
    const size_t points = to_count(take_word(&counts), "the number of vertices");
    const size_t faces = to_count(take_word(&counts), "the number of faces");
    /* As plain OFF, so that assimp skips colours and normals. */
    copy.size = (size_t)snprintf(copy.data, 64, "OFF\n%zu %zu 0\n", points, faces);
    for (size_t i = 0; i < points + faces; i++) {
        text record = take_record(&file);
        append(&copy, record, "\n");
        if (i < points) {
            skip_numbers(&record, 3);
            continue;
        }
        const size_t corners = to_count(take_word(&record), "the number of corners");
        if (corners == 0 || corners > MAX_OFF_CORNERS)
            fail_at(record,
                    "a face has %zu corners, and assimp reads 1 to %d in OFF; split the "
                    "faces into triangles, or save the mesh as OBJ",
                    corners, MAX_OFF_CORNERS);
        for (size_t k = 0; k < corners; k++)
            if (to_count(take_word(&record), "a vertex") >= points)
                fail_at(record, "a vertex is out of range: there are %zu", points);
    }
    return copy;
}

typedef struct ply_body {
    text rest;
    bool binary, big_endian;
} ply_body;

static sample_type to_ply_type(text name) {
    static const char *const names[TYPE_COUNT] = {
        [TYPE_UINT8] = "uchar|uint8",    [TYPE_INT8] = "char|int8",
        [TYPE_UINT16] = "ushort|uint16", [TYPE_INT16] = "short|int16",
        [TYPE_UINT32] = "uint|uint32",   [TYPE_INT32] = "int|int32",
        [TYPE_FLOAT] = "float|float32",  [TYPE_DOUBLE] = "double|float64"};
    for (sample_type type = TYPE_UINT8; type < TYPE_COUNT; type++)
        if (names[type] && is_word(name, names[type]))
            return type;
    fail_at(name, "'%s' is not a PLY number type, such as float or int", quote(name));
}

/* One number, or a list of them after its length. */
typedef struct ply_property {
    sample_type type, length_type; /* TYPE_COUNT where there is no list */
} ply_property;

static void skip_binary_property(ply_body *body, ply_property property) {
    double length = 1;
    if (property.length_type != TYPE_COUNT) {
        void *const stored =
            take_binary_samples(&body->rest, property.length_type, 1, body->big_endian);
        length = sample_at(stored, property.length_type, 0);
        release(stored);
    }
    if (!(length >= 0))
        fail("the file is damaged: a list has the length %g", length);
    require_bytes(body->rest, length * (double)sample_size(property.type));
    body->rest.at += (size_t)length * sample_size(property.type);
}

/* Takes the properties of an element from the header, and `count` records of them from the body. */
static void copy_element(text *header, size_t count, ply_body *body, bytes *copy) {
    ply_property *properties = NULL;
    size_t known = 0;
    while (starts_with(trimmed(*header), "property")) {
        text line = take_line(header);
        take_word(&line);
        const text first = take_word(&line);
        const bool list = is_word(first, "list");
        properties = grow(properties, known, sizeof *properties);
        properties[known].length_type = list ? to_ply_type(take_word(&line)) : TYPE_COUNT;
        properties[known++].type = to_ply_type(list ? take_word(&line) : first);
    }
    if (known == 0 && count > 0)
        fail("the header is damaged: an element has no properties");
    const char *const start = body->rest.at;
    for (size_t i = 0; body->binary && i < count; i++)
        for (size_t k = 0; k < known; k++)
            skip_binary_property(body, properties[k]);
    append(copy, (text){start, body->rest.at, NULL}, "");
    for (size_t i = 0; !body->binary && i < count; i++) {
        text record = take_record(&body->rest);
        append(copy, record, "\n");
        for (size_t k = 0; k < known; k++)
            skip_numbers(&record, properties[k].length_type == TYPE_COUNT
                                      ? 1
                                      : to_count(take_word(&record), "the length of a list"));
    }
    release(properties);
}

/* The copied header ends its lines with CRLF before binary data. After a bare LF, assimp would drop
   a first byte that happens to be LF too. */
bytes check_ply(text file) {
    bytes copy = {allocate(2 * length_of(file) + 64, 1), 0};
    ply_body body = {.rest = file, .binary = !is_empty(text_from(first_bytes(file, 64), "binary"))};
    body.big_endian = !is_empty(text_from(first_bytes(file, 64), "binary_big_endian"));
    for (bool ended = false; !ended;) {
        if (is_empty(body.rest))
            fail("the file is cut short: 'end_header' is missing");
        const text line = trimmed(take_line(&body.rest));
        text words = line;
        const text keyword = take_word(&words);
        ended = is_word(keyword, "end_header");
        if (ended || is_word(keyword, "ply|format|element|property"))
            append(&copy, line, body.binary ? "\r\n" : "\n");
    }
    for (text header = {copy.data, copy.data + copy.size, NULL}; !is_empty(header);) {
        text line = take_line(&header);
        if (!is_word(take_word(&line), "element"))
            continue;
        take_word(&line);
        copy_element(&header, to_count(take_word(&line), "the size of an element"), &body, &copy);
    }
    return copy;
}

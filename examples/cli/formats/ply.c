/* PLY in, as text or binary. The header lists *elements*, such as "vertex" and "face", each with a
   count and its *properties*. The body holds that many records of each element in turn.

   assimp reads PLY too, but only into floats, which lie half a metre apart at map coordinates. */
#include "formats.h"

#include <math.h>

typedef struct ply_reader {
    text header, body; /* what is left of each */
    text record;       /* what is left of the line in hand, in a text file */
    bool binary, big_endian;
    mesh *mesh;
    size_t vertex_count; /* that the header gives; faces may come before the vertices */
    size_t lesser_cells; /* faces of under three corners */
} ply_reader;

typedef enum ply_use { USE_X, USE_Y, USE_Z, USE_FACE, USE_STRIP, USE_NONE } ply_use;

/* One number, or a list of them after its length. */
typedef struct ply_property {
    sample_type type, length_type; /* TYPE_COUNT where there is no list */
    ply_use use;
} ply_property;

static sample_type to_ply_type(text name) {
    static const char *const names[TYPE_COUNT] = {
        [TYPE_UINT8] = "uchar|uint8",    [TYPE_INT8] = "char|int8",
        [TYPE_UINT16] = "ushort|uint16", [TYPE_INT16] = "short|int16",
        [TYPE_UINT32] = "uint|uint32",   [TYPE_INT32] = "int|int32",
        [TYPE_UINT64] = "uint64",        [TYPE_INT64] = "int64",
        [TYPE_FLOAT] = "float|float32",  [TYPE_DOUBLE] = "double|float64"};
    for (sample_type type = TYPE_UINT8; type < TYPE_COUNT; type++)
        if (is_word(name, names[type]))
            return type;
    fail_at(name, "'%s' is not a PLY number type, such as float or int", quote(name));
}

/* `line` follows the word "property". */
static ply_property parse_property(text line, text element) {
    const text first = take_word(&line);
    const bool list = is_word(first, "list");
    ply_property property = {.use = USE_NONE};
    property.length_type = list ? to_ply_type(take_word(&line)) : TYPE_COUNT;
    property.type = to_ply_type(list ? take_word(&line) : first);
    const text name = take_word(&line);
    if (!list && is_word(element, "vertex") && is_word(name, "x|y|z"))
        property.use = is_word(name, "x") ? USE_X : is_word(name, "y") ? USE_Y : USE_Z;
    if (list && is_word(element, "face|tristrips") && is_word(name, "vertex_indices|vertex_index"))
        property.use = is_word(element, "face") ? USE_FACE : USE_STRIP;
    return property;
}

static double take_value(ply_reader *r, sample_type type) {
    if (!r->binary)
        return to_number(take_word(&r->record));
    void *const stored = take_binary_samples(&r->body, type, 1, r->big_endian);
    const double value = sample_at(stored, type, 0);
    release(stored);
    return value;
}

static size_t take_length(ply_reader *r, ply_property property) {
    if (property.length_type == TYPE_COUNT)
        return 1;
    const double length = take_value(r, property.length_type);
    if (!(length >= 0) || length != floor(length))
        fail("the file is damaged: a list has the length %g", length);
    require_bytes(r->binary ? r->body : r->record, length);
    return (size_t)length;
}

static size_t to_vertex(const ply_reader *r, double number) {
    if (!(number >= 0 && number < (double)r->vertex_count) || number != floor(number))
        fail("a face refers to vertex %g, which is out of range: there are %zu", number,
             r->vertex_count);
    return (size_t)number;
}

static void take_face(ply_reader *r, sample_type type, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const size_t vertex = to_vertex(r, take_value(r, type));
        if (length >= 3)
            add_corner(r->mesh, vertex);
    }
    if (length >= 3)
        end_cell(r->mesh, THIN_POLYGON, r->mesh->cell_count + r->lesser_cells);
    else
        r->lesser_cells++;
}

/* Each vertex makes a triangle with the two before it, and -1 begins a new strip. Overwriting the
   two in turn keeps all triangles facing the same way. */
static void take_strips(ply_reader *r, sample_type type, size_t length) {
    size_t before[2] = {0, 0}, taken = 0;
    for (size_t i = 0; i < length; i++) {
        const double number = take_value(r, type);
        if (number == -1) {
            taken = 0;
            continue;
        }
        const size_t vertex = to_vertex(r, number);
        if (taken >= 2) {
            add_corner(r->mesh, before[0]);
            add_corner(r->mesh, before[1]);
            add_corner(r->mesh, vertex);
            end_cell(r->mesh, THIN_POLYGON, r->mesh->cell_count);
        }
        before[taken++ % 2] = vertex;
    }
}

static void take_property(ply_reader *r, ply_property property, double point[3]) {
    const size_t length = take_length(r, property);
    if (property.use == USE_FACE)
        take_face(r, property.type, length);
    else if (property.use == USE_STRIP)
        take_strips(r, property.type, length);
    else if (property.use <= USE_Z)
        point[property.use] = take_value(r, property.type);
    else
        for (size_t i = 0; i < length; i++)
            take_value(r, property.type);
}

/* Takes the properties of an element from the header, and `count` records of them from the body. */
static void read_element(ply_reader *r, text element, size_t count) {
    ply_property *properties = NULL;
    size_t known = 0;
    while (!is_empty(r->header) && !starts_with(trimmed(r->header), "element")) {
        text line = take_line(&r->header);
        if (!is_word(take_word(&line), "property"))
            continue;
        properties = grow(properties, known, sizeof *properties);
        const ply_property property = properties[known++] = parse_property(line, element);
        if (property.use <= USE_Z && property.type != TYPE_FLOAT)
            r->mesh->float_points = false;
    }
    if (known == 0 && count > 0)
        fail("the header is damaged: an element has no properties");
    const bool of_vertices = is_word(element, "vertex");
    for (size_t i = 0; i < count; i++) {
        double point[3] = {0, 0, 0};
        if (!r->binary)
            r->record = take_record(&r->body);
        for (size_t k = 0; k < known; k++)
            take_property(r, properties[k], point);
        if (of_vertices)
            add_point(r->mesh, point);
    }
    release(properties);
}

/* Finds where the body begins, and what must be known before any of it is read. */
static ply_reader open_ply(text file, mesh *m) {
    ply_reader r = {.header = file, .body = file, .mesh = m};
    for (text keyword = text_of(""); !is_word(keyword, "end_header");) {
        if (is_empty(r.body))
            fail("the file is cut short: 'end_header' is missing");
        text line = take_line(&r.body);
        keyword = take_word(&line);
        const text name = take_word(&line);
        if (is_word(keyword, "format")) {
            r.binary = starts_with(name, "binary");
            r.big_endian = is_word(name, "binary_big_endian");
        } else if (is_word(keyword, "element") && is_word(name, "vertex")) {
            r.vertex_count = to_count(take_word(&line), "the number of vertices");
        }
    }
    r.header.end = r.body.at;
    return r;
}

void read_ply(text file, shape *s) {
    ply_reader r = open_ply(file, &s->mesh);
    s->mesh.float_points = r.binary; /* a text may have more digits than the type that it names */
    while (!is_empty(r.header)) {
        text line = take_line(&r.header);
        if (!is_word(take_word(&line), "element"))
            continue;
        const text element = take_word(&line);
        read_element(&r, element, to_count(take_word(&line), "the size of an element"));
    }
    note_lesser_cells(&s->mesh, r.lesser_cells);
}

/* The arrays of a legacy VTK file, and the point and cell data that the skeleton inherits. */
#include "vtk.h"

#include <math.h>
#include <string.h>

const char *const vtk_type_names[TYPE_COUNT] = {
    "unsigned_char|vtktypeuint8",   "char|signed_char|vtktypeint8",
    "unsigned_short|vtktypeuint16", "short|vtktypeint16",
    "unsigned_int|vtktypeuint32",   "int|vtktypeint32|vtkIdType",
    "unsigned_long|vtktypeuint64",  "long|vtktypeint64",
    "float|vtktypefloat32",         "double|vtktypefloat64"};

sample_type to_vtk_type(text name) {
    for (int type = 0; type < TYPE_COUNT; type++)
        if (is_word(name, vtk_type_names[type]))
            return (sample_type)type;
    fail_at(name, "'%s' is not a VTK number type, such as float or int", quote(name));
}

/* A blank line ends the block, unless it stands for a component that has no name. */
static void skip_metadata(text *rest, size_t components) {
    text ahead = *rest;
    if (!is_word(take_word(&ahead), "METADATA"))
        return;
    take_line(&ahead);
    for (text line; !is_empty(line = trimmed(take_line(&ahead)));)
        for (size_t i = is_word(line, "COMPONENT_NAMES") ? components : 0; i && !is_empty(ahead);
             i--)
            take_line(&ahead);
    *rest = ahead;
}

void *take_vtk_samples(vtk_reader *r, sample_type type, size_t tuples, size_t components) {
    require_bytes(r->rest, (double)tuples * (double)components);
    if (r->binary)
        take_line(&r->rest);
    void *const samples = r->binary ? take_binary_samples(&r->rest, type, tuples * components, true)
                                    : take_text_samples(&r->rest, type, tuples * components);
    skip_metadata(&r->rest, components);
    return samples;
}

/* The top two bits of a binary string's length say whether it has 8, 4, 2 or 1 bytes. */
static void skip_binary_string(text *rest) {
    require_bytes(*rest, 1);
    const size_t size = (size_t)8 >> ((unsigned char)*rest->at >> 6);
    require_bytes(*rest, (double)size);
    double length = *rest->at++ & 63;
    for (size_t i = 1; i < size; i++)
        length = length * 256 + (unsigned char)*rest->at++;
    require_bytes(*rest, length);
    rest->at += (size_t)length;
}

static void skip_strings(vtk_reader *r, double count) {
    take_line(&r->rest);
    require_bytes(r->rest, count);
    for (size_t i = 0; i < (size_t)count; i++) {
        if (r->binary)
            skip_binary_string(&r->rest);
        else
            take_line(&r->rest);
    }
}

static void skip_bits(vtk_reader *r, double count) {
    const double size = r->binary ? ceil(count / 8) : count;
    require_bytes(r->rest, size);
    release(take_vtk_samples(r, TYPE_UINT8, (size_t)size, 1));
}

/* Whose data the arrays are. */
typedef struct owner {
    mesh *mesh; /* NULL to drop them */
    bool cells;
    size_t count;
} owner;

/* The name will be written in a FIELD, where it must be one word, and no keyword. */
static void set_name(attribute *a, text name) {
    for (size_t i = 0; i < length_of(name); i++)
        a->name[i] = (char)(name.at[i] ? name.at[i] : '_');
    if (is_word(name, "METADATA|NULL_ARRAY"))
        a->name[length_of(name)] = '_';
}

static void keep_array(const owner *o, text name, attribute a, size_t tuples) {
    if (!o->mesh || tuples != o->count || tuples == 0 || a.components == 0 ||
        length_of(name) >= sizeof a.name) {
        release(a.samples);
        return;
    }
    a.of_cells = o->cells;
    set_name(&a, name);
    o->mesh->attributes = grow(o->mesh->attributes, o->mesh->attribute_count, sizeof a);
    o->mesh->attributes[o->mesh->attribute_count++] = a;
}

static void read_array(vtk_reader *r, const owner *o, text name, text type, size_t tuples,
                       size_t components) {
    const bool bits = is_word(type, "bit");
    if (bits) {
        skip_bits(r, (double)tuples * (double)components);
    } else if (is_word(type, "string|utf8_string|variant")) {
        skip_strings(r, (double)tuples * (double)components);
        skip_metadata(&r->rest, components);
    } else {
        attribute a = {.type = to_vtk_type(type), .components = components};
        a.samples = take_vtk_samples(r, a.type, tuples, components);
        keep_array(o, name, a, tuples);
        return;
    }
    note("the %s array '%s' is dropped; only numbers are carried to the output",
         bits ? "bit" : "string", quote(name));
}

/* Colours are bytes. A text file gives them as fractions of 255. */
static attribute take_colors(vtk_reader *r, size_t tuples, size_t components) {
    attribute a = {.type = TYPE_UINT8, .components = components};
    void *const stored =
        take_vtk_samples(r, r->binary ? TYPE_UINT8 : TYPE_DOUBLE, tuples, components);
    a.samples = r->binary ? stored : allocate(tuples * components, 1);
    for (size_t i = 0; !r->binary && i < tuples * components; i++)
        set_sample(a.samples, a.type, i, rint(255 * fmin(1, fmax(0, ((double *)stored)[i]))));
    if (!r->binary)
        release(stored);
    return a;
}

/* An array of a FIELD begins its line with its name, so a '#' there begins either that or a
   comment. It is a name if two counts follow it. */
static text take_array_name(text *rest) {
    for (;; take_line(rest)) {
        const text name = take_name(rest);
        text ahead = *rest, line = take_line(&ahead);
        const text components = take_word(&line), tuples = take_word(&line);
        double count;
        if (!starts_with(name, "#") ||
            (parse_number(components, &count) && parse_number(tuples, &count)))
            return name;
    }
}

static void read_field(vtk_reader *r, const owner *o) {
    take_name(&r->rest);
    for (size_t left = to_count(take_word(&r->rest), "the number of arrays"); left > 0; left--) {
        const text name = take_array_name(&r->rest);
        if (is_word(name, "NULL_ARRAY"))
            continue;
        const size_t components = to_count(take_word(&r->rest), "the number of components");
        const size_t tuples = to_count(take_word(&r->rest), "the number of tuples");
        read_array(r, o, name, take_word(&r->rest), tuples, components);
    }
}

void skip_vtk_field(vtk_reader *r) {
    read_field(r, &(owner){NULL, false, 0});
}

/* "SCALARS name type [components]", and then "LOOKUP_TABLE name", which some writers leave out. */
static void read_scalars(vtk_reader *r, const owner *o, text name) {
    const text type = take_word(&r->rest);
    text ahead = r->rest, line = take_line(&ahead);
    const text count = take_word(&line);
    r->rest.at = line.at;
    if (is_word(take_word(&ahead), "LOOKUP_TABLE")) {
        take_name(&ahead);
        r->rest = ahead;
    }
    read_array(r, o, name, type, o->count,
               is_empty(count) ? 1 : to_count(count, "the number of components"));
}

static size_t fixed_components(text keyword) {
    return is_word(keyword, "VECTORS|NORMALS")                      ? 3
           : is_word(keyword, "TENSORS")                            ? 9
           : is_word(keyword, "TENSORS6")                           ? 6
           : is_word(keyword, "GLOBAL_IDS|PEDIGREE_IDS|EDGE_FLAGS") ? 1
                                                                    : 0;
}

/* Returns false for an unknown keyword. */
static bool read_attribute(vtk_reader *r, const owner *o, text keyword) {
    const text name = take_name(&r->rest);
    if (is_word(keyword, "SCALARS")) {
        read_scalars(r, o, name);
    } else if (fixed_components(keyword)) {
        read_array(r, o, name, take_word(&r->rest), o->count, fixed_components(keyword));
    } else if (is_word(keyword, "TEXTURE_COORDINATES")) {
        const size_t components = to_count(take_word(&r->rest), "the dimension");
        read_array(r, o, name, take_word(&r->rest), o->count, components);
    } else if (is_word(keyword, "COLOR_SCALARS")) {
        const size_t channels = to_count(take_word(&r->rest), "the number of channels");
        keep_array(o, name, take_colors(r, o->count, channels), o->count);
    } else if (is_word(keyword, "LOOKUP_TABLE")) {
        const size_t colors = to_count(take_word(&r->rest), "the number of colours");
        release(take_colors(r, colors, 4).samples);
    } else {
        return false;
    }
    return true;
}

void read_vtk_attributes(vtk_reader *r, text keyword, size_t cells_in_file, mesh *m) {
    owner o = {NULL, false, 0};
    for (; !is_empty(keyword); keyword = take_word(&r->rest)) {
        if (is_word(keyword, "POINT_DATA|CELL_DATA")) {
            o.cells = is_word(keyword, "CELL_DATA");
            o.count = to_count(take_word(&r->rest), "the number of tuples");
            const bool matches = o.count == (o.cells ? cells_in_file : m->point_count);
            o.mesh = matches ? m : NULL;
            if (!matches)
                note("its %s does not match the mesh in size, and is dropped", quote(keyword));
        } else if (is_word(keyword, "FIELD")) {
            read_field(r, &o);
        } else if (!read_attribute(r, &o, keyword)) {
            note("the data from the unknown keyword '%s' on is dropped", quote(keyword));
            return;
        }
    }
}

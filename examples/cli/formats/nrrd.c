/* NRRD headers, as https://teem.sourceforge.net/nrrd/format.html defines them. */
#include "nrrd.h"

#include <string.h>

static const char *const field_names[NRRD_FIELD_COUNT] = {
    [NRRD_TYPE] = "type",
    [NRRD_DIMENSION] = "dimension",
    [NRRD_SIZES] = "sizes",
    [NRRD_ENCODING] = "encoding",
    [NRRD_ENDIAN] = "endian",
    [NRRD_DATA_FILE] = "data file",
    [NRRD_LINE_SKIP] = "line skip",
    [NRRD_BYTE_SKIP] = "byte skip",
    [NRRD_SPACINGS] = "spacings",
    [NRRD_AXIS_MAXS] = "axis maxs",
    [NRRD_SPACE_ORIGIN] = "space origin",
    [NRRD_SPACE_DIRECTIONS] = "space directions",
    [NRRD_OF_OLD_DATA] = "content|number|block size|min|max|old min|old max|sample units",
    [NRRD_SPACE] = "space",
    [NRRD_SPACE_DIMENSION] = "space dimension",
    [NRRD_AXIS_MINS] = "axis mins",
    [NRRD_UNITS] = "units",
    [NRRD_SPACE_UNITS] = "space units",
    [NRRD_CENTERS] = "centers|centerings",
    [NRRD_KINDS] = "kinds",
    [NRRD_DESCRIPTIVE] = "measurement frame|thicknesses|labels"};

const char *const nrrd_type_names[TYPE_COUNT] = {
    "uint8|uint8_t|uchar|unsigned char",
    "int8|int8_t|signed char|char",
    "uint16|uint16_t|ushort|unsigned short|unsigned short int",
    "int16|int16_t|short|short int|signed short|signed short int",
    "uint32|uint32_t|uint|unsigned int",
    "int32|int32_t|int|signed int",
    "uint64|uint64_t|ulonglong|unsigned long long|unsigned long long int",
    "int64|int64_t|longlong|long long int|signed long long|signed long long int",
    "float",
    "double"};

static int find_name(text name, const char *const names[], int count) {
    int i = 0;
    while (i < count && !is_name(name, names[i]))
        i++;
    return i;
}

static void keep(bytes *kept, text part) {
    for (; !is_empty(part); part.at++) {
        kept->data = grow(kept->data, kept->size, 1);
        kept->data[kept->size++] = *part.at;
    }
}

static void keep_line(bytes *kept, text line) {
    keep(kept, line);
    keep(kept, text_of("\n"));
}

/* "key:=value". The key may hold colons, but ": " ends the name of a field. */
static bool is_pair(text line) {
    while (!is_empty(line)) {
        take_until(&line, ':');
        if (starts_with(line, "=") || starts_with(line, " "))
            return *line.at == '=';
    }
    return false;
}

static void read_field(nrrd_header *h, text line, bytes *kept) {
    text value = line;
    const text name = take_until(&value, ':');
    if (name.end == line.end)
        fail_at(line, "'%s' is no header field; a blank line must come before the data",
                quote(line));
    if (is_pair(line)) {
        keep_line(kept, line);
        return;
    }
    const int field = find_name(name, field_names, NRRD_FIELD_COUNT);
    if (field == NRRD_FIELD_COUNT) {
        note("the unknown header field '%s' is ignored", quote(name));
        return;
    }
    if (h->fields[field].at && field != NRRD_OF_OLD_DATA && field != NRRD_DESCRIPTIVE)
        fail_at(line, "the field '%s' is given twice", quote(name));
    h->fields[field] = trimmed(value);
    if (field >= NRRD_SPACE)
        keep_line(kept, line);
}

/* It ends at a blank line, at the end of the file, or where a list of data files begins. */
static void read_header(nrrd_header *h, bytes *kept) {
    const text magic = trimmed(take_line(&h->rest));
    if (!is_word(magic, "NRRD00.01|NRRD0001|NRRD0002|NRRD0003|NRRD0004|NRRD0005"))
        fail("'%s' is no NRRD version that thin knows; it reads NRRD0001 to NRRD0005",
             quote(magic));
    for (text line; !is_empty(line = trimmed(take_line(&h->rest)));) {
        if (*line.at != '#')
            read_field(h, line, kept);
        text files = h->fields[NRRD_DATA_FILE];
        if (files.at && is_word(take_word(&files), "LIST"))
            break;
    }
    for (int field = 0; field <= NRRD_ENCODING; field++)
        if (!h->fields[field].at)
            fail("the header has no '%s' field; is it cut short, or ended early by a blank line?",
                 field_names[field]);
}

static void read_size(const nrrd_header *h, grid *g) {
    const size_t dimension = to_count(h->fields[NRRD_DIMENSION], "the dimension");
    if (dimension == 4 && !is_empty(text_from((text){h->rest.file, h->rest.at, NULL}, "Segment")))
        fail("this is a 4D segmentation of 3D Slicer, whose segments lie in layers; join them with "
             "'unu project -a 0 -m max -i IN -o out.nrrd' (teem-unu on Debian), or take one with "
             "'unu slice -a 0 -p LAYER'");
    if (dimension < 2 || dimension > 3)
        fail("the data is %zuD, and thin reads 2D and 3D; %s", dimension,
             dimension > 3 ? "take one volume with 'unu slice -a AXIS -p 0 -i IN -o out.nrrd'"
                           : "add an axis with 'unu axinsert -a 1'");
    size_t size[3];
    text sizes = h->fields[NRRD_SIZES];
    for (size_t k = 0; k < dimension; k++)
        size[k] = to_count(take_word(&sizes), "a size");
    if (!is_empty(take_word(&sizes)))
        fail_at(sizes, "there are more sizes than the dimension, %zu", dimension);
    set_grid_size(g, (int)dimension, size);
}

static void check_kinds(const nrrd_header *h, const grid *g) {
    text kinds = h->fields[NRRD_KINDS];
    for (int k = 0; kinds.at && k < g->dimension; k++) {
        const text kind = take_word(&kinds);
        if (g->size[k] > 1 && !is_empty(kind) && !is_word(kind, "domain|space|time|none|?\??"))
            fail("axis %d holds components (%s), not positions; make one value of them with "
                 "'unu project -a %d -m mean'",
                 k, quote(kind), k);
    }
    if (!kinds.at && !has_field(h, NRRD_SPACE_DIRECTIONS) && g->dimension == 3 && g->size[0] == 3)
        note("it is read as a volume 3 cells wide; if it is a colour image, make it grey with "
             "'unu project -a 0 -m mean'");
}

void read_nrrd(text file, const char *path, shape *s) {
    nrrd_header h = {.rest = file, .path = path};
    grid *const g = &s->grid;
    read_header(&h, &g->fields);
    read_size(&h, g);
    g->type = (sample_type)find_name(h.fields[NRRD_TYPE], nrrd_type_names, TYPE_COUNT);
    if (g->type == TYPE_COUNT)
        fail_at(h.fields[NRRD_TYPE], "the type '%s' is none of NRRD's scalar types, such as uint8",
                quote(h.fields[NRRD_TYPE]));
    check_kinds(&h, g);
    s->frame = read_nrrd_frame(&h, g->dimension);
    g->fields_name_space = has_field(&h, NRRD_SPACE) || has_field(&h, NRRD_SPACE_DIMENSION);
    g->fields_name_units =
        has_field(&h, NRRD_SPACE_UNITS) || (has_field(&h, NRRD_UNITS) && !s->frame.has_directions);
    for (enum nrrd_field field = NRRD_AXIS_MINS; field <= NRRD_UNITS; field++)
        if (has_field(&h, field) && !s->frame.has_directions) {
            keep(&g->fields, text_of(field_names[field]));
            keep(&g->fields, text_of(": "));
            keep_line(&g->fields, h.fields[field]);
        }
    read_nrrd_data(&h, g);
}

void write_nrrd(FILE *file, const shape *s) {
    const grid *const g = &s->grid;
    const bool gzip = g->compressed && can_write_gzip();
    fprintf(file, "NRRD0005\n# " SKELETON_MARK "\ntype: %.*s\ndimension: %d\nsizes:",
            (int)strcspn(nrrd_type_names[g->type], "|"), nrrd_type_names[g->type], g->dimension);
    for (int k = 0; k < g->dimension; k++)
        fprintf(file, " %zu", g->size[k]);
    fputc('\n', file);
    if (s->frame.has_directions && !g->fields_name_space)
        write_nrrd_space(file, &s->frame);
    if (g->fields.size)
        fwrite(g->fields.data, 1, g->fields.size, file);
    if (s->frame.units[0] && !g->fields_name_units)
        write_nrrd_units(file, &s->frame, g->dimension);
    write_nrrd_frame(file, &s->frame, g->dimension);
    if (sample_size(g->type) > 1)
        fprintf(file, "endian: %s\n", machine_is_big_endian() ? "big" : "little");
    fprintf(file, "encoding: %s\n\n", gzip ? "gzip" : "raw");
    if (gzip)
        write_gzip(file, &(bytes){g->samples, g->count * sample_size(g->type)}, 1);
    else
        fwrite(g->samples, sample_size(g->type), g->count, file);
}

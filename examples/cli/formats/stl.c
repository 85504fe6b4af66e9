/* STL: text and binary in, binary out. Each triangle has corners of its own until it is welded. */
#include "formats.h"

#include <math.h>
#include <string.h>

enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50 };

static uint32_t claimed_count(text file) {
    return integer_at(file, TITLE_SIZE, 4, false);
}

/* The normal, then three corners. */
static void load_facet(text file, size_t i, float values[12]) {
    memcpy(values, file.at + HEADER_SIZE + i * FACET_SIZE, 12 * sizeof *values);
    reorder_bytes(values, TYPE_FLOAT, 12, false);
}

bool has_stl_size(text head, size_t size) {
    return length_of(head) >= HEADER_SIZE &&
           HEADER_SIZE + (uint64_t)claimed_count(head) * FACET_SIZE == size;
}

bool has_stl_facet(text head) {
    if (length_of(head) < HEADER_SIZE + FACET_SIZE || claimed_count(head) == 0 ||
        !memchr(head.at + TITLE_SIZE, '\0', 4 + FACET_SIZE))
        return false;
    float values[12];
    load_facet(head, 0, values);
    const float length = hypotf(hypotf(values[0], values[1]), values[2]);
    return length == 0 || fabsf(length - 1) < 0.01f;
}

static void add_own_corner(mesh *m, const double point[3]) {
    add_corner(m, m->point_count);
    add_point(m, point);
}

static void read_binary(text file, mesh *m) {
    const size_t count = claimed_count(file);
    const double size = HEADER_SIZE + (double)count * FACET_SIZE;
    if (size > (double)length_of(file))
        fail("the file is cut short, or no binary STL after all: it has %zu bytes, too few for "
             "the %zu triangles that it claims",
             length_of(file), count);
    if ((double)length_of(file) >= size + FACET_SIZE)
        note("what follows the %zu triangles that its header counts is ignored", count);
    for (size_t i = 0; i < count; i++) {
        float values[12];
        load_facet(file, i, values);
        for (int k = 3; k < 12; k += 3)
            add_own_corner(m, (double[3]){values[k], values[k + 1], values[k + 2]});
        end_cell(m, THIN_TRIANGLE, i);
    }
    m->float_points = true;
}

/* From after "outer loop" to after "endloop". */
static void read_loop(text *rest, mesh *m) {
    size_t count = 0;
    text word;
    for (; is_word(word = take_word(rest), "vertex"); count++) {
        double point[3];
        for (int k = 0; k < 3; k++)
            point[k] = to_number(take_word(rest));
        add_own_corner(m, point);
    }
    if (count < 3 || !is_word(word, "endloop"))
        fail_at(word, "a facet needs 3 vertices and then 'endloop'; is the file cut short?");
    end_cell(m, THIN_POLYGON, m->cell_count);
}

/* A file may hold several solids. Their names and the normals are of no use. */
static void read_text(text rest, mesh *m) {
    bool closed = false;
    for (text word; !is_empty(word = take_word(&rest));) {
        closed = is_word(word, "endsolid");
        if (closed || is_word(word, "solid|color"))
            take_line(&rest);
        else if (is_word(word, "loop"))
            read_loop(&rest, m);
        else if (is_word(word, "normal"))
            for (int k = 0; k < 3; k++)
                take_word(&rest);
        else if (!is_word(word, "facet|outer|endfacet"))
            fail_at(word, "'%s' is no STL keyword; is the file damaged or cut short?", quote(word));
    }
    if (!closed)
        fail("the file is cut short: 'endsolid' is missing");
}

void read_stl(text file, shape *s) {
    const text whole = {file.file, file.end, NULL}; /* a binary title may begin with spaces */
    if (has_stl_size(whole, length_of(whole)) || has_stl_facet(whole))
        read_binary(whole, &s->mesh);
    else
        read_text(file, &s->mesh);
}

static void write_facet(FILE *file, const double *a, const double *b, const double *c) {
    double normal[3];
    const double area = triangle_area(a, b, c, normal);
    const double *const vectors[4] = {normal, a, b, c};
    for (int i = 0; i < 12; i++) {
        const float value = (float)(vectors[i / 3][i % 3] / (i < 3 && area > 0 ? area : 1));
        write_binary_sample(file, &value, TYPE_FLOAT, false);
    }
    fwrite("\0", 1, 2, file);
}

/* Faces are split into fans. */
void write_stl(FILE *file, const shape *s) {
    const mesh *const m = &s->mesh;
    uint32_t count = 0;
    if (!m->float_points && !fits_floats(m))
        note("STL holds only floats, which lose precision so far from the origin; .obj and .vtk "
             "keep it");
    for (size_t cell = 0; cell < m->cell_count; cell++)
        count += m->keep[cell] ? (uint32_t)corner_count(m, cell) - 2 : 0;
    fprintf(file, "%-*s", TITLE_SIZE, mesh_title(&s->frame));
    write_binary_sample(file, &count, TYPE_UINT32, false);
    for (size_t cell = 0; cell < m->cell_count; cell++) {
        const uint32_t *const corners = corners_of(m, cell);
        for (size_t i = 2; m->keep[cell] && i < corner_count(m, cell); i++)
            write_facet(file, m->points[corners[0]], m->points[corners[i - 1]],
                        m->points[corners[i]]);
    }
}

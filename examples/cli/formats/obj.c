/* Wavefront OBJ: vertices and faces in; those, or polylines, out. */
#include "formats.h"

#include <math.h>
#include <string.h>

/* A head of nothing but comments may be one too. */
bool is_obj(text head) {
    const bool is_text = !memchr(head.at, '\0', length_of(head));
    const text word = take_word(&head);
    return is_text &&
           (is_empty(word) || is_word(word, "v|vt|vn|vp|f|l|p|o|g|s|mtllib|usemtl|cstype"));
}

/* A line that ends in a backslash goes on. */
static text take_statement(text *rest) {
    text statement = take_line(rest), line = trimmed(statement);
    while (!is_empty(line) && line.end[-1] == '\\' && !memchr(line.at, '#', length_of(line))) {
        line = trimmed(take_line(rest));
        statement.end = line.end;
    }
    return statement;
}

static text take_argument(text *statement) {
    text word = take_word(statement);
    while (length_of(word) == 1 && *word.at == '\\')
        word = take_word(statement);
    word.end -= !is_empty(word) && word.end[-1] == '\\';
    return word;
}

/* A weight or a colour may follow. Plane meshes are often written without z. */
static void read_vertex(text statement, mesh *m) {
    double point[3] = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        const text word = take_argument(&statement);
        if (k < 2 || !is_empty(word))
            point[k] = to_number(word);
    }
    add_point(m, point);
}

/* Corners are v, v/vt, v//vn or v/vt/vn. A negative v counts back from the last vertex so far. */
static void read_face(text statement, mesh *m) {
    size_t count = 0;
    for (text word; !is_empty(word = take_argument(&statement)); count++) {
        const text vertex = take_until(&word, '/');
        const double number = to_number(vertex);
        const double index = number < 0 ? (double)m->point_count + number : number - 1;
        if (!(index >= 0 && index < MAX_MESH_ITEMS) || index != floor(index))
            fail_at(vertex, "there is no vertex %s; they count from 1, or back from -1",
                    quote(vertex));
        add_corner(m, (size_t)index);
    }
    if (count < 3)
        fail_at(statement, "a face needs 3 corners or more; is the file cut short?");
    end_cell(m, THIN_POLYGON, m->cell_count);
}

void read_obj(text file, shape *s) {
    mesh *const m = &s->mesh;
    size_t others = 0;
    while (!is_empty(file)) {
        text statement = take_statement(&file);
        const text keyword = take_word(&statement);
        if (is_word(keyword, "v"))
            read_vertex(statement, m);
        else if (is_word(keyword, "f|fo"))
            read_face(statement, m);
        else
            others += is_word(keyword, "l|p|curv|curv2|surf");
    }
    for (size_t cell = 0; cell < m->cell_count; cell++)
        for (size_t i = 0; i < corner_count(m, cell); i++)
            if (corners_of(m, cell)[i] >= m->point_count)
                fail("face %zu refers to vertex %u, which is out of range: there are %zu", cell + 1,
                     (unsigned)corners_of(m, cell)[i] + 1, m->point_count);
    note_lesser_cells(m, others);
}

static void write_space(FILE *file, const frame *f) {
    if (f->space)
        fprintf(file, "# %s\n", mesh_title(f));
}

void write_obj(FILE *file, const shape *s) {
    const mesh *const m = &s->mesh;
    size_t count;
    uint32_t *const numbers = number_kept_points(m, &count);
    write_space(file, &s->frame);
    for (size_t i = 0; i < m->point_count; i++)
        for (int k = 0; numbers[i] && k < 3; k++) {
            fputs(k ? "" : "v ", file);
            write_exactly(file, m->points[i][k], m->float_points);
            fputc(k < 2 ? ' ' : '\n', file);
        }
    for (size_t cell = 0; cell < m->cell_count; cell++) {
        if (!m->keep[cell])
            continue;
        fputc('f', file);
        for (size_t i = 0; i < corner_count(m, cell); i++)
            fprintf(file, " %u", (unsigned)numbers[corners_of(m, cell)[i]]);
        fputc('\n', file);
    }
    release(numbers);
}

void write_obj_graph(FILE *file, const drawing *d) {
    const thin_graph *const graph = d->graph;
    size_t count, inner = graph->node_count;
    const thin_point **const points = list_graph_points(graph, &count);
    write_space(file, &d->shape->frame);
    fputs("o skeleton\n", file);
    for (size_t i = 0; i < count; i++) {
        fputs("v ", file);
        write_position(file, d->shape, points[i], 3, " ");
        fputc('\n', file);
    }
    for (size_t i = 0; i < graph->link_count; i++) {
        fputc('l', file);
        for (size_t k = 0; k < graph->links[i].point_count; k++)
            fprintf(file, " %zu", link_point_number(&graph->links[i], inner, k) + 1);
        fputc('\n', file);
        inner += graph->links[i].point_count - 2;
    }
    for (size_t i = 0; i < graph->node_count; i++)
        if (graph->nodes[i].degree == 0)
            fprintf(file, "p %zu\n", i + 1);
    release((void *)points);
}

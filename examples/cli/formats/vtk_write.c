/* Legacy VTK unstructured grids, in version 4.2, which old and new readers both take. */
#include "vtk.h"

#include <string.h>

static const uint32_t cell_types[] = {
    [THIN_TRIANGLE] = VTK_TRIANGLE,     [THIN_QUAD] = VTK_QUAD,   [THIN_TETRAHEDRON] = VTK_TETRA,
    [THIN_HEXAHEDRON] = VTK_HEXAHEDRON, [THIN_WEDGE] = VTK_WEDGE, [THIN_PYRAMID] = VTK_PYRAMID,
    [THIN_POLYGON] = VTK_POLYGON};

static void write_header(FILE *file, const frame *f, bool binary) {
    fprintf(file, "# vtk DataFile Version 4.2\n%s\n%s\nDATASET UNSTRUCTURED_GRID\n", mesh_title(f),
            binary ? "BINARY" : "ASCII");
}

/* Tuple number `i` of an array. */
static void write_tuple(FILE *file, bool binary, const void *samples, sample_type type,
                        size_t components, size_t i) {
    for (size_t k = i * components; k < (i + 1) * components; k++) {
        if (binary) {
            write_binary_sample(file, (const char *)samples + k * sample_size(type), type, true);
        } else {
            write_text_sample(file, samples, type, k);
            fputc(k + 1 < (i + 1) * components ? ' ' : '\n', file);
        }
    }
}

static void write_points(FILE *file, const mesh *m, const uint32_t *numbers, size_t count) {
    fprintf(file, "POINTS %zu %s\n", count, m->float_points ? "float" : "double");
    for (size_t i = 0; i < m->point_count; i++) {
        const double *const p = m->points[i];
        if (numbers[i] && m->float_points)
            write_tuple(file, m->binary, (float[3]){(float)p[0], (float)p[1], (float)p[2]},
                        TYPE_FLOAT, 3, 0);
        else if (numbers[i])
            write_tuple(file, m->binary, p, TYPE_DOUBLE, 3, 0);
    }
}

/* Returns how many it wrote. */
static size_t write_cells(FILE *file, const mesh *m, const uint32_t *numbers) {
    size_t count = 0, size = 0;
    for (size_t i = 0; i < m->cell_count; i++) {
        count += m->keep[i] != 0;
        size += m->keep[i] ? 1 + corner_count(m, i) : 0;
    }
    uint32_t *const tuple = allocate(size, sizeof *tuple);
    fprintf(file, "\nCELLS %zu %zu\n", count, size);
    for (size_t i = 0; i < m->cell_count; i++) {
        if (!m->keep[i])
            continue;
        tuple[0] = (uint32_t)corner_count(m, i);
        for (size_t k = 0; k < tuple[0]; k++)
            tuple[k + 1] = numbers[corners_of(m, i)[k]] - 1;
        write_tuple(file, m->binary, tuple, TYPE_INT32, tuple[0] + 1, 0);
    }
    release(tuple);
    fprintf(file, "\nCELL_TYPES %zu\n", count);
    for (size_t i = 0; i < m->cell_count; i++)
        if (m->keep[i])
            write_tuple(file, m->binary, cell_types, TYPE_INT32, 1, m->shapes[i]);
    return count;
}

/* The cells' data if `numbers` is NULL, else that of the numbered points. */
static void write_attributes(FILE *file, const mesh *m, const uint32_t *numbers, size_t tuples) {
    const bool of_cells = !numbers;
    size_t count = 0;
    for (size_t k = 0; k < m->attribute_count; k++)
        count += m->attributes[k].of_cells == of_cells;
    if (count)
        fprintf(file, "\n%s %zu\nFIELD FieldData %zu", of_cells ? "CELL_DATA" : "POINT_DATA",
                tuples, count);
    for (size_t k = 0; k < m->attribute_count; k++) {
        const attribute *const a = &m->attributes[k];
        const char *const type = vtk_type_names[a->type];
        if (a->of_cells != of_cells)
            continue;
        fprintf(file, "\n%s %zu %zu %.*s\n", a->name, a->components, tuples,
                (int)strcspn(type, "|"), type);
        for (size_t i = 0; i < (of_cells ? m->cell_count : m->point_count); i++)
            if (of_cells ? m->keep[i] : numbers[i])
                write_tuple(file, m->binary, a->samples, a->type, a->components,
                            of_cells ? m->sources[i] : i);
    }
}

void write_vtk(FILE *file, const shape *s) {
    const mesh *const m = &s->mesh;
    size_t points;
    uint32_t *const numbers = number_kept_points(m, &points);
    write_header(file, &s->frame, m->binary);
    write_points(file, m, numbers, points);
    write_attributes(file, m, NULL, write_cells(file, m, numbers));
    write_attributes(file, m, numbers, points);
    fputc('\n', file);
    release(numbers);
}

/* A polyline is a run of line cells with one "link" number, since fewer readers know VTK's
   polyline cell. A lone node is a vertex cell of link -1. */
static void write_graph_cells(FILE *file, const thin_graph *graph) {
    size_t lines = 0, lone = 0, inner = graph->node_count;
    for (size_t i = 0; i < graph->link_count; i++)
        lines += graph->links[i].point_count - 1;
    for (size_t i = 0; i < graph->node_count; i++)
        lone += graph->nodes[i].degree == 0;
    fprintf(file, "CELLS %zu %zu\n", lines + lone, 3 * lines + 2 * lone);
    for (size_t i = 0; i < graph->link_count; i++) {
        const thin_link *const link = &graph->links[i];
        for (size_t k = 1; k < link->point_count; k++)
            fprintf(file, "2 %zu %zu\n", link_point_number(link, inner, k - 1),
                    link_point_number(link, inner, k));
        inner += link->point_count - 2;
    }
    for (size_t i = 0; i < graph->node_count; i++)
        if (graph->nodes[i].degree == 0)
            fprintf(file, "1 %zu\n", i);
    fprintf(file, "CELL_TYPES %zu\n", lines + lone);
    for (size_t i = 0; i < lines + lone; i++)
        fprintf(file, "%d\n", i < lines ? VTK_LINE : VTK_VERTEX);
    fprintf(file, "CELL_DATA %zu\nSCALARS link int 1\nLOOKUP_TABLE default\n", lines + lone);
    for (size_t i = 0; i < graph->link_count; i++)
        for (size_t k = 1; k < graph->links[i].point_count; k++)
            fprintf(file, "%zu\n", i);
    for (size_t i = 0; i < lone; i++)
        fputs("-1\n", file);
}

void write_vtk_graph(FILE *file, const drawing *d) {
    const grid *const g = &d->shape->grid;
    size_t count;
    const thin_point **const points = list_graph_points(d->graph, &count);
    write_header(file, &d->shape->frame, false);
    fprintf(file, "POINTS %zu double\n", count);
    for (size_t i = 0; i < count; i++) {
        write_position(file, d->shape, points[i], 3, " ");
        fputc('\n', file);
    }
    write_graph_cells(file, d->graph);
    fprintf(file, "POINT_DATA %zu\nSCALARS radius float 1\nLOOKUP_TABLE default\n", count);
    for (size_t i = 0; i < count; i++)
        fprintf(file, "%.7g\n", (double)points[i]->radius);
    if (g->labels) /* VTK's readers skip a second SCALARS unless they are asked, but no FIELD */
        fprintf(file, "FIELD FieldData 1\nlabel 1 %zu double\n", count);
    for (size_t i = 0; g->labels && i < count; i++)
        write_tuple(file, false, g->samples, g->type, 1, points[i]->cell);
    release((void *)points);
}

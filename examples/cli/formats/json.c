/* A graph in NetworkX's node-link form. */
#include "formats.h"

enum { FLOAT_DIGITS = 7 };

static void write_point(FILE *file, const shape *s, const thin_point *point) {
    fputc('[', file);
    write_position(file, s, point, s->frame.dimension, ", ");
    fputc(']', file);
}

static void write_label(FILE *file, const grid *g, const thin_point *point) {
    if (g->labels) {
        fputs(", \"label\": ", file);
        write_text_sample(file, g->samples, g->type, point->cell);
    }
}

static void write_node(FILE *file, const shape *s, const thin_node *node, size_t id) {
    fprintf(file, "{\"id\": %zu, \"position\": ", id);
    write_point(file, s, &node->point);
    fputs(", \"radius\": ", file);
    write_number(file, node->point.radius, FLOAT_DIGITS);
    fprintf(file, ", \"degree\": %zu", node->degree);
    write_label(file, &s->grid, &node->point);
    fputc('}', file);
}

static void write_link(FILE *file, const shape *s, const thin_link *link) {
    fprintf(file, "{\"source\": %zu, \"target\": %zu, \"length\": ", link->source, link->target);
    write_number(file, link->length, FLOAT_DIGITS);
    write_label(file, &s->grid, link->points);
    for (size_t i = 0; i < link->point_count; i++) {
        fputs(i ? ", " : ", \"points\": [", file);
        write_point(file, s, &link->points[i]);
    }
    for (size_t i = 0; i < link->point_count; i++) {
        fputs(i ? ", " : "], \"radii\": [", file);
        write_number(file, link->points[i].radius, FLOAT_DIGITS);
    }
    fputs("], \"clearance\": ", file);
    write_number(file, link->clearance, FLOAT_DIGITS);
    fprintf(file, ", \"stroke\": %zu}", link->stroke);
}

void write_json_graph(FILE *file, const drawing *d) {
    fputs("{\"directed\": false, \"multigraph\": true, \"graph\": {", file);
    if (d->shape->frame.space)
        fprintf(file, "\"space\": \"%s\"", space_names[d->shape->frame.space]);
    fputs("},\n \"nodes\": [", file);
    for (size_t i = 0; i < d->graph->node_count; i++) {
        fputs(i ? ",\n  " : "\n  ", file);
        write_node(file, d->shape, &d->graph->nodes[i], i);
    }
    fputs("],\n \"links\": [", file);
    for (size_t i = 0; i < d->graph->link_count; i++) {
        fputs(i ? ",\n  " : "\n  ", file);
        write_link(file, d->shape, &d->graph->links[i]);
    }
    fputs("]}\n", file);
}

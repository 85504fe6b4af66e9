/* A graph as an SVG to look at: thin lines, and a mark at each node. */
#include "view.h"

#include <math.h>

/* Returns the next character of a UTF-8 string, or U+FFFD where XML has none for the bytes. */
static unsigned long take_character(const unsigned char **string) {
    static const unsigned long lowest[] = {' ', 0xA0, 0x800, 0x10000};
    const unsigned lead = *(*string)++;
    const int extra = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0x80 ? 1 : 0;
    unsigned long code = extra ? lead & (0x3Fu >> extra) : lead;
    if ((lead >= 0x80 && lead < 0xC0) || lead > 0xF4)
        return 0xFFFD;
    for (int i = 0; i < extra; i++) {
        if ((**string & 0xC0) != 0x80)
            return 0xFFFD;
        code = code << 6 | (*(*string)++ & 0x3Fu);
    }
    const bool barred = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return code < lowest[extra] || code > 0x10FFFF || barred ? 0xFFFD : code;
}

static void write_escaped(FILE *file, const char *name) {
    for (const unsigned char *rest = (const unsigned char *)name; *rest;) {
        const unsigned long code = take_character(&rest);
        if (code > '~' || code == '<' || code == '>' || code == '&' || code == '"')
            fprintf(file, "&#%lu;", code);
        else
            fputc((int)code, file);
    }
}

static void write_links(FILE *file, const view *v, const thin_graph *graph, double pen) {
    fprintf(file,
            "<g fill=\"none\" stroke=\"#222\" stroke-width=\"%g\" stroke-linejoin=\"round\">\n",
            pen);
    for (size_t i = 0; i < graph->link_count; i++) {
        for (size_t k = 0; k < graph->links[i].point_count; k++) {
            double at[2];
            project(v, &graph->links[i].points[k], at);
            fputs(k ? " " : "<polyline points=\"", file);
            write_number(file, at[0], 9);
            fputc(',', file);
            write_number(file, at[1], 9);
        }
        fputs("\"/>\n", file);
    }
    fputs("</g>\n", file);
}

/* Junctions are red; ends and lone cells are blue. */
static void write_nodes(FILE *file, const view *v, const thin_graph *graph, double pen) {
    for (size_t i = 0; i < graph->node_count; i++) {
        double at[2];
        project(v, &graph->nodes[i].point, at);
        if (graph->nodes[i].degree != 2)
            fprintf(file, "<circle cx=\"%.9g\" cy=\"%.9g\" r=\"%g\" fill=\"%s\"/>\n", at[0], at[1],
                    1.5 * pen, graph->nodes[i].degree > 2 ? "#d22" : "#17c");
    }
}

void write_svg_graph(FILE *file, const drawing *d) {
    const bool image = d->shape->grid.dimension == 2;
    const view v = choose_view(d);
    const double pen = image ? fmin(v.pixel, fmax(v.width, v.height) / 200) : 2 * v.pixel;
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
            "viewBox=\"%.9g %.9g %.9g %.9g\">\n<title>Skeleton of ",
            v.width / v.pixel, v.height / v.pixel, v.left, v.top, v.width, v.height);
    write_escaped(file, d->name);
    fputs("</title>\n", file);
    write_links(file, &v, d->graph, pen);
    write_nodes(file, &v, d->graph, pen);
    fputs("</svg>\n", file);
}

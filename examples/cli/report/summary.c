/* What the tool prints: a small picture, and a few lines of figures. */
#include "../tool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { COLUMNS = 78, ROWS = 32 }; /* a character is one pixel wide and two high */

static bool shows_color(FILE *file) {
    static const char *const names[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    const char *locale = NULL, *const terminal = getenv("TERM");
    for (size_t i = 0; i < COUNT_OF(names) && !(locale && *locale); i++)
        locale = getenv(names[i]);
    return isatty(fileno(file)) && !getenv("NO_COLOR") && terminal &&
           strcmp(terminal, "dumb") != 0 && locale &&
           (strstr(locale, "UTF-8") || strstr(locale, "utf8"));
}

/* 0 for the background, 1 for the object, 2 for kept cells, 3 for lines. */
static int layer_at(const picture *p, size_t x, size_t y) {
    const int ink = y < p->height ? p->inks[y * p->width + x] : INK_PAPER;
    return ink == INK_LINE ? 3 : ink == INK_KEPT ? 2 : ink != INK_PAPER;
}

static void print_pair(FILE *file, int upper, int lower, bool color) {
    static const int colors[4] = {0, 244, 217, 196};
    if (!color || (!upper && !lower))
        fputc(" .+#"[upper > lower ? upper : lower], file);
    else if (upper && lower)
        fprintf(file, "\033[38;5;%d;48;5;%dm\xE2\x96\x80\033[0m", colors[upper], colors[lower]);
    else
        fprintf(file, "\033[38;5;%dm%s\033[0m", colors[upper + lower],
                upper ? "\xE2\x96\x80" : "\xE2\x96\x84");
}

/* A small grid gets one or two whole pixels a cell. */
static double choose_scale(const shape *s, const double size[3], int axis) {
    const int across = axis == 0, down = axis == 2 ? 1 : 2;
    const double scale =
        1 / fmax(fmax(size[across] / COLUMNS, size[down] / (2 * ROWS)), 1 / MAX_COORDINATE);
    const double cell = fmin(spacing_of(&s->frame, across), spacing_of(&s->frame, down));
    return is_grid(s) && scale * cell > 1 ? fmin(2, floor(scale * cell)) / cell : scale;
}

void print_picture(FILE *file, const run *r) {
    double size[3];
    measure_shape(&r->shape, size);
    const int axis = flattest_axis(size);
    const picture p = draw_view(r, axis, choose_scale(&r->shape, size, axis));
    const bool color = shows_color(file);
    for (size_t y = 0; y < p.height; y += 2) {
        size_t width = p.width;
        while (width > 0 && !layer_at(&p, width - 1, y) && !layer_at(&p, width - 1, y + 1))
            width--;
        for (size_t x = 0; x < width; x++)
            print_pair(file, layer_at(&p, x, y), layer_at(&p, x, y + 1), color);
        fputc('\n', file);
    }
    release(p.inks);
}

static void print_count(FILE *file, size_t count, const char *noun) {
    fprintf(file, "%zu %s%s, ", count, noun, count == 1 ? "" : "s");
}

static void print_tally(FILE *file, const char *title, tally changed, const char *noun) {
    fputs(title, file);
    print_count(file, changed.regions, noun);
    fprintf(file, "%zu cell%s in all\n", changed.cells, changed.cells == 1 ? "" : "s");
}

static void print_input(FILE *file, const shape *s) {
    if (!is_grid(s)) {
        fputs("input:    ", file);
        print_count(file, s->mesh.cell_count, s->mesh.dimension == 3 ? "solid cell" : "face");
        fprintf(file, "%zu points\n", s->mesh.point_count);
        return;
    }
    for (int k = 0; k < s->grid.dimension; k++)
        fprintf(file, k ? " x %zu" : "input:    %zu", s->grid.size[k]);
    fputs(s->grid.dimension == 2 ? " pixels" : " voxels", file);
    for (int k = 0; s->frame.has_spacing && k < s->grid.dimension; k++)
        fprintf(file, k ? " x %g" : " of %g", spacing_of(&s->frame, k));
    fputc('\n', file);
}

static void print_graph(FILE *file, const thin_graph *graph) {
    size_t ends = 0, junctions = 0;
    double length = 0;
    for (size_t i = 0; i < graph->node_count; i++) {
        ends += graph->nodes[i].degree == 1;
        junctions += graph->nodes[i].degree > 2;
    }
    for (size_t i = 0; i < graph->link_count; i++)
        length += graph->links[i].length;
    fputs("graph:    ", file);
    print_count(file, graph->piece_count, "piece");
    print_count(file, graph->link_count + graph->piece_count - graph->node_count, "loop");
    print_count(file, ends, "end");
    print_count(file, junctions, "junction");
    fprintf(file, length < 1e5 ? "total length %.6g\n" : "total length %.0f\n", length);
}

void print_summary(FILE *file, const run *r) {
    print_input(file, &r->shape);
    if (r->choice.text[0])
        fprintf(file, "object:   %s\n", r->choice.text);
    if (r->request.min_piece)
        print_tally(file, "dropped:  ", r->dropped, "piece");
    if (r->request.fill_holes)
        print_tally(file, "filled:   ", r->filled, "hole");
    fprintf(file, "skeleton: %zu of %zu object cells", count_cells(&r->shape), r->object_count);
    if (r->anchors)
        fprintf(file, ", %zu anchored",
                count_nonzero(r->anchors, TYPE_UINT8, cell_count(&r->shape)));
    fputc('\n', file);
    if (r->traced)
        print_graph(file, &r->graph);
}

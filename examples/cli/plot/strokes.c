/* The SVG of --strokes. It holds nothing that a plotter should not draw. */
#include "plot.h"

enum { DIGITS = 9 };       /* of a coordinate, which hold any float */
enum { WIDTH_DIGITS = 4 }; /* a width is an estimate, and no better than this */

static paper choose_paper(const drawing *d) {
    const shape *const s = d->shape;
    paper p = {.view = choose_view(d), .stretch = 1};
    if (s->frame.has_spacing && s->frame.units[0]) {
        p.millimetres = convert_length(1, s->frame.units[0], UNIT_MILLIMETRE);
    } else if (s->grid.dimension == 2 && s->grid.density[0] > 0) {
        const double across = s->grid.density[0] * spacing_of(&s->frame, 0); /* units a metre */
        p.millimetres = convert_length(1 / across, UNIT_METRE, UNIT_MILLIMETRE);
        p.stretch = across / (s->grid.density[1] * spacing_of(&s->frame, 1));
    }
    return p;
}

static void write_attribute(FILE *file, const char *name, double value, int digits) {
    fprintf(file, " %s=\"", name);
    write_number(file, value, digits);
    fputc('"', file);
}

static void write_dot(FILE *file, spot centre, double width) {
    fputs("<circle", file);
    write_attribute(file, "cx", centre.at[0], DIGITS);
    write_attribute(file, "cy", centre.at[1], DIGITS);
    write_attribute(file, "r", width / 2, WIDTH_DIGITS);
    fputs(" fill=\"black\" stroke=\"none\"/>\n", file);
}

static void write_path(FILE *file, const pen_path *path, const spot *spots, double pen) {
    fputs("<path d=\"", file);
    for (size_t i = 0; i < path->count; i++) {
        const spot next = spots[point_after(path, i)];
        fputs(i ? " L" : "M", file);
        write_number(file, next.at[0], DIGITS);
        fputc(',', file);
        write_number(file, next.at[1], DIGITS);
    }
    fputs(path->closed ? " Z\"" : "\"", file);
    if (path->width != pen)
        write_attribute(file, "stroke-width", path->width, WIDTH_DIGITS);
    fputs("/>\n", file);
}

static void write_head(FILE *file, const paper *on, double pen) {
    const view *const v = &on->view;
    const double scale = on->millimetres > 0 ? on->millimetres : 1 / v->pixel;
    const char *const unit = on->millimetres > 0 ? "mm" : "";
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.7g%s\" height=\"%.7g%s\" "
            "viewBox=\"%.9g %.9g %.9g %.9g\">\n<g fill=\"none\" stroke=\"black\"",
            v->width * scale, unit, v->height * on->stretch * scale, unit, v->left,
            v->top * on->stretch, v->width, v->height * on->stretch);
    write_attribute(file, "stroke-width", pen, WIDTH_DIGITS);
    fputs(" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n", file);
}

void write_strokes(FILE *file, const drawing *d) {
    const paper on = choose_paper(d);
    plot p = chain_strokes(d->graph);
    spot *const spots = allocate(p.point_count, sizeof *spots);
    for (size_t i = 0; i < p.point_count; i++) {
        project(&on.view, p.points[i], spots[i].at);
        spots[i].at[1] *= on.stretch;
    }
    order_paths(&p, spots, (spot){{on.view.left, on.view.top * on.stretch}});
    const double pen = measure_widths(d, &on, &p, spots);
    write_head(file, &on, pen);
    for (size_t i = 0; i < p.path_count; i++)
        if (p.paths[i].count == 1)
            write_dot(file, spots[p.paths[i].first], p.paths[i].width);
        else
            write_path(file, &p.paths[i], spots, pen);
    fputs("</g>\n</svg>\n", file);
    release(spots);
    release(p.paths);
    release((void *)p.points);
}

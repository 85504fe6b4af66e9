/* The two sides of a threshold: their cells, and which of them is the object. */
#include "grids.h"

unsigned char *make_mask(const grid *g, rule r, bool in_place) {
    const unsigned char *const values = g->samples;
    unsigned char *const mask =
        in_place && g->type == TYPE_UINT8 ? g->samples : allocate(g->count, 1);
    unsigned char of_byte[256];
    for (int value = 0; value < 256; value++)
        of_byte[value] = passes(r, value);
    if (g->type == TYPE_UINT8)
        for (size_t i = 0, count = g->count; i < count; i++)
            mask[i] = of_byte[values[i]];
    else
        for (size_t i = 0; i < g->count; i++)
            mask[i] = passes(r, sample_at(g->samples, g->type, i));
    return mask;
}

double share_of_border(const grid *g, rule r) {
    size_t passed = 0, total = 0;
    for (size_t cell = 0; cell < g->count; cell = next_on_border(g, cell), total++)
        passed += passes(r, sample_at(g->samples, g->type, cell));
    return (double)passed / (double)total;
}

/* In a picture the object is the side with less of the border. In a volume it is light, and often
   fills much of the border, as in a sample of rock. */
const char *choose_side(grid *g, double threshold, picture_kind kind) {
    const double light = share_of_border(g, (rule){false, false, threshold});
    g->dark = light >= (is_plane(g) ? 0.5 : WHOLE_BORDER);
    if (!is_plane(g))
        return g->dark ? " on a light border" : "";
    unsigned char *const inner = make_mask(g, (rule){false, g->dark, threshold}, false);
    const page_verdict seen = judge_page(g, inner, kind == PICTURE_SCANNED);
    const page_verdict verdict =
        kind == PICTURE_SKELETON && seen == PAGE_SURELY ? PAGE_PERHAPS : seen;
    release(inner);
    point_out_page(verdict, !g->dark);
    if (verdict != PAGE_SURELY)
        return g->dark ? " on a light border" : " on a dark border";
    g->dark = !g->dark;
    return g->dark ? " on a light page" : " on a dark page";
}

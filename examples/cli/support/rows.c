/* Rows of pixels, to and from the layout that the image formats share. */
#include "shape.h"

#include <math.h>
#include <string.h>

size_t row_size(const grid *g, row_layout layout) {
    return g->size[0] * layout.channels * (layout.white > 255 ? 2 : 1);
}

void begin_image(grid *g, row_layout layout) {
    const bool colors = g->labels && layout.channels >= 3;
    if (colors && layout.white > 255)
        fail("labels cannot be 16-bit colours; save the image as grey or with 8 bits a channel");
    g->kind = colors ? PIXELS_COLOR : PIXELS_GREY;
    g->type = colors ? TYPE_UINT32 : layout.white > 255 ? TYPE_UINT16 : TYPE_UINT8;
    g->white = layout.white;
    g->has_alpha = layout.channels % 2 == 0;
}

/* Once a fair share of the rows has come, the header is believed. The rest then gets one block,
   which can lie in huge pages. */
void *add_row(grid *g, size_t y) {
    enum { MOST_TRUST = 16 }; /* rows that get memory for each that has come */
    const size_t size = g->size[0] * sample_size(g->type), rows = g->count / g->size[0];
    if (y < rows / MOST_TRUST)
        g->samples = grow_up_to(g->samples, y, size, rows);
    else if (y == rows / MOST_TRUST)
        g->samples = resize(g->samples, rows, size);
    return (char *)g->samples + y * size;
}

void inks_to_rgb(unsigned char *row, size_t width, bool inverted) {
    const unsigned flip = inverted ? 0 : 255;
    for (size_t x = 0; x < width; x++) {
        const unsigned light = row[4 * x + 3] ^ flip;
        for (size_t k = 0; k < 3; k++)
            row[3 * x + k] = (unsigned char)(((row[4 * x + k] ^ flip) * light + 127) / 255);
    }
}

static uint32_t over_white(uint32_t value, uint32_t alpha, uint32_t white) {
    return alpha == white ? value : (value * alpha + white * (white - alpha) + white / 2) / white;
}

/* As in ITU-R BT.601. */
static uint32_t luma(uint32_t red, uint32_t green, uint32_t blue) {
    return (19595 * red + 38470 * green + 7471 * blue + 32768) >> 16;
}

/* Grey is the luma, laid over white. A transparent label is background. */
static uint32_t pixel_value(const grid *g, row_layout layout, const uint32_t channel[4],
                            uint32_t alpha) {
    if (g->alpha_is_ink)
        return layout.white - alpha;
    uint32_t value = channel[0];
    if (g->kind == PIXELS_COLOR)
        value = channel[0] << 16 | channel[1] << 8 | channel[2];
    else if (layout.channels >= 3)
        value = luma(channel[0], channel[1], channel[2]);
    if (g->labels)
        return alpha ? value : 0;
    return over_white(value, alpha, layout.white);
}

void import_row(grid *g, size_t y, row_layout layout, const unsigned char *row) {
    void *const samples = add_row(g, y);
    if (layout.channels == 1 && layout.white == 255) {
        memcpy(samples, row, g->size[0]);
        return;
    }
    /* A bright colour, such as yellow, is nearly white as a grey, so the colours are kept too. */
    if (layout.channels >= 3 && !g->labels && !g->alpha_is_ink && g->dimension == 2)
        g->colors = grow_up_to(g->colors, y, g->size[0] * sizeof *g->colors, g->size[1]);
    if (g->colors && layout.channels == 3 && layout.white == 255) {
        memcpy(g->colors + y * g->size[0], row, row_size(g, layout));
        for (size_t x = 0, width = g->size[0]; x < width; x++, row += 3)
            ((uint8_t *)samples)[x] = (uint8_t)luma(row[0], row[1], row[2]);
        return;
    }
    for (size_t x = 0; x < g->size[0]; x++) {
        uint32_t channel[4] = {0};
        for (unsigned k = 0; k < layout.channels; k++) {
            channel[k] = *row++;
            if (layout.white > 255)
                channel[k] = channel[k] << 8 | *row++;
            if (channel[k] > layout.white)
                fail("row %zu holds the value %u, above the header's maximum of %u", y + 1,
                     (unsigned)channel[k], layout.white);
        }
        const uint32_t alpha = g->has_alpha ? channel[layout.channels - 1] : layout.white;
        set_sample(samples, g->type, x, pixel_value(g, layout, channel, alpha));
        for (int k = 0; g->colors && k < 3; k++) {
            const uint32_t value = over_white(channel[k], alpha, layout.white);
            g->colors[y * g->size[0] + x][k] =
                (unsigned char)(layout.white == 255 ? value : value * 255 / layout.white);
        }
    }
}

row_layout export_layout(const grid *g) {
    if (!g->labels)
        return (row_layout){1, 255};
    if (g->kind != PIXELS_MEASURED)
        return (row_layout){g->kind == PIXELS_COLOR ? 3 : 1, g->white};
    for (size_t i = 0; i < g->count; i++) {
        const double label = sample_at(g->samples, g->type, i);
        if (!(label >= 0 && label <= 65535 && label == floor(label)))
            fail_usage("an image cannot hold the label %g; write a .nrrd", label);
    }
    return (row_layout){1, sample_size(g->type) == 1 ? 255 : 65535};
}

static void export_mask(const grid *g, size_t first, size_t channels, unsigned char *row) {
    const unsigned char *const cells = (const unsigned char *)g->cells + first;
    const unsigned char paper = g->dark ? 255 : 0;
    enum { BLOCK = 16 }; /* compilers vectorize a loop of a fixed length */
    size_t x = 0;
    for (unsigned char block[BLOCK]; channels == 1 && g->size[0] - x >= BLOCK; x += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++)
            block[k] = (unsigned char)((cells[x + k] ? UINT8_MAX : 0) ^ paper);
        memcpy(row + x, block, BLOCK);
    }
    memset(row + x * channels, paper, (g->size[0] - x) * channels);
    for (; x < g->size[0]; x++)
        if (cells[x])
            memset(row + x * channels, UINT8_MAX - paper, channels);
}

void export_row(const grid *g, size_t y, row_layout layout, unsigned char *row) {
    const size_t first = y * g->size[0];
    if (!g->labels) {
        export_mask(g, first, layout.channels, row);
        return;
    }
    for (size_t i = first; i < first + g->size[0]; i++) {
        const uint32_t label = (uint32_t)sample_at(g->samples, g->type, i);
        for (unsigned k = 0; k < layout.channels; k++) {
            uint32_t value = label;
            if (g->kind == PIXELS_COLOR)
                value = label >> (16 - 8 * k) & 255;
            else if (g->kind == PIXELS_PALETTE && layout.channels == 3)
                value = g->palette[label][k];
            if (layout.white > 255)
                *row++ = (unsigned char)(value >> 8);
            *row++ = (unsigned char)value;
        }
    }
}

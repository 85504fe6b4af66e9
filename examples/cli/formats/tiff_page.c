/* The rows of a TIFF page, however they are stored: in strips or in tiles, with the channels side
   by side or in planes of their own, and with samples of any number of bits.

   libtiff decodes a *block* at a time: a tile, or one row of a strip. The blocks of all planes that
   lie side by side make up a *band* of whole rows, which is handed on before the next is decoded.
   So memory follows the data that arrives, and not the height that the header claims. */
#include "formats.h"

#ifdef HAVE_TIFF

#include "tiff.h"

#include <math.h>
#include <string.h>

#define MAX_BLOCK_SIZE ((uint64_t)1 << 28)
#define MAX_BAND_SIZE ((uint64_t)1 << 32)

typedef struct decoder {
    TIFF *tiff;
    const tiff_page *page;
    uint16_t planes;
    uint32_t block_width, block_height;
    size_t block_stride, band_stride; /* the bytes of a row */
    unsigned char *block, *band;
} decoder;

/* Sample i of a row, where samples follow each other with no gap and high bits first. libtiff has
   put those of 16 and 24 bits into the machine's byte order. */
static uint32_t packed_sample(const unsigned char *row, size_t i, unsigned bits) {
    const size_t first = i * bits, end = first + bits;
    const bool reversed = bits % 8 == 0 && !machine_is_big_endian();
    uint64_t gathered = 0;
    for (size_t low = first / 8, high = (end - 1) / 8, k = low; k <= high; k++)
        gathered = gathered << 8 | row[reversed ? low + high - k : k];
    return (uint32_t)(gathered >> (8 - end % 8) % 8 & ((UINT64_C(1) << bits) - 1));
}

static double half_to_double(uint32_t half) {
    const int exponent = (int)(half >> 10 & 31);
    const double fraction = half & 1023;
    const double size = exponent == 31 ? (fraction != 0 ? NAN : INFINITY)
                        : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                       : ldexp(fraction, -24);
    return half >> 15 ? -size : size;
}

static double widen(const tiff_page *page, uint32_t sample) {
    if (page->format == SAMPLEFORMAT_IEEEFP)
        return half_to_double(sample);
    const bool negative = page->format == SAMPLEFORMAT_INT && sample >> (page->bits - 1);
    return negative ? sample - ldexp(1, page->bits) : sample;
}

/* Copies `count` samples to every `step`th place. */
static void unpack_row(const tiff_page *page, const unsigned char *from, size_t count,
                       unsigned char *to, size_t step) {
    const size_t size = sample_size(page->type);
    if (page->bits == 8 * size && step == 1)
        memcpy(to, from, count * size);
    else if (page->bits == 8 * size)
        for (size_t i = 0; i < count; i++)
            memcpy(to + i * step * size, from + i * size, size);
    else if (page->bits == 1) /* every fax, so it is worth a loop of its own */
        for (size_t i = 0; i < count; i++)
            to[i * step] = from[i / 8] >> (7 - i % 8) & 1;
    else
        for (size_t i = 0; i < count; i++)
            set_sample(to, page->type, i * step, widen(page, packed_sample(from, i, page->bits)));
}

/* Decodes the block at (x, y) of a plane into the band that begins at row `top`. */
static void decode_block(const decoder *d, uint32_t x, uint32_t y, uint16_t plane, uint32_t top) {
    const tiff_page *const page = d->page;
    const bool decoded = TIFFIsTiled(d->tiff) ? TIFFReadTile(d->tiff, d->block, x, y, 0, plane) >= 0
                                              : TIFFReadScanline(d->tiff, d->block, y, plane) >= 0;
    const char *const complaint = take_tiff_complaint();
    if (!decoded || complaint)
        fail_on_tiff(complaint);
    const size_t width = d->block_width < page->width - x ? d->block_width : page->width - x;
    unsigned char *const corner = d->band + (y - top) * d->band_stride +
                                  ((size_t)x * page->channels + plane) * sample_size(page->type);
    for (size_t row = 0; row < d->block_height && y + row < page->height; row++)
        unpack_row(page, d->block + row * d->block_stride, width * page->channels / d->planes,
                   corner + row * d->band_stride, d->planes);
}

/* Returns the height of a band. A strip can be decoded only from its start, so where planes take
   turns, a band is a whole strip. */
static uint32_t plan_blocks(decoder *d) {
    uint16_t arrangement;
    uint32_t strip_height;
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_PLANARCONFIG, &arrangement);
    d->planes = arrangement == PLANARCONFIG_SEPARATE ? d->page->channels : 1;
    if (TIFFIsTiled(d->tiff)) {
        TIFFGetField(d->tiff, TIFFTAG_TILEWIDTH, &d->block_width);
        TIFFGetField(d->tiff, TIFFTAG_TILELENGTH, &d->block_height);
        d->block_stride = (size_t)TIFFTileRowSize(d->tiff);
        return d->block_height;
    }
    d->block_stride = (size_t)TIFFScanlineSize(d->tiff);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_ROWSPERSTRIP, &strip_height);
    return d->planes > 1 ? strip_height : 1;
}

void decode_tiff_page(TIFF *tiff, const tiff_page *page, void (*take)(void *context, void *row),
                      void *context) {
    decoder d = {.tiff = tiff, .page = page, .block_width = page->width, .block_height = 1};
    const uint32_t planned = plan_blocks(&d);
    const uint32_t band_height = planned < page->height ? planned : page->height;
    const uint64_t row_bits = (uint64_t)d.block_width * page->channels / d.planes * page->bits;
    if (band_height == 0 || row_bits == 0 || d.block_stride < (row_bits + 7) / 8)
        fail_on_tiff("its rows or tiles have no sound size");
    if (d.block_stride > MAX_BLOCK_SIZE / d.block_height)
        fail("too large: the limit is 256 MiB for a tile or a row of a TIFF");
    d.band_stride = (size_t)page->width * page->channels * sample_size(page->type);
    if (d.band_stride > MAX_BAND_SIZE / band_height)
        fail("too large: the limit is 4 GiB for a row of tiles or a strip of a TIFF");
    d.block = allocate(d.block_height, d.block_stride);
    d.band = allocate(band_height, d.band_stride);
    take_tiff_complaint();
    for (uint32_t top = 0; top < page->height; top += band_height) {
        const uint32_t end = top + band_height < page->height ? top + band_height : page->height;
        for (uint16_t plane = 0; plane < d.planes; plane++)
            for (uint32_t y = top; y < end; y += d.block_height)
                for (uint32_t x = 0; x < page->width; x += d.block_width)
                    decode_block(&d, x, y, plane, top);
        for (uint32_t y = top; y < end; y++)
            take(context, d.band + (y - top) * d.band_stride);
    }
    release(d.block);
    release(d.band);
}

#endif

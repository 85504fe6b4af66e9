/* Thins a page of any length in under 5 kB of memory, and writes the skeleton as a PBM. The page
   passes through a window, and the middle rows of each window are those of the whole page's
   skeleton. See IMAGES LARGER THAN MEMORY in thin.h.

       |  OVERLAP  |   kept from the last window
       |   STRIP   |   written out
       |  OVERLAP  |   read ahead */
#define THIN_NO_3D
#define THIN_NO_MESH
#define THIN_NO_TRACE
#define THIN_IMPLEMENTATION
#include "thin.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 384, STRIDE = WIDTH / 8, HEIGHT = 2000 }; /* a till roll */
enum { THICKEST = 8 };                                   /* in pixels, where strokes cross too */
enum { OVERLAP = 3 * THICKEST / 2 + 8, STRIP = 20, WINDOW = STRIP + 2 * OVERLAP };

typedef void row_reader(long y, unsigned char row[STRIDE]);
typedef void row_writer(const unsigned char row[STRIDE]);

/* Reads each row once and writes each once, both in order. Beyond the page the window is blank. */
static thin_status thin_page(long height, row_reader *read_row, row_writer *write_row) {
    unsigned char window[WINDOW][STRIDE], scratch[THIN_BITMAP_SCRATCH(WIDTH)];
    unsigned char kept[2 * OVERLAP][STRIDE] = {{0}}; /* the window's last rows, before thinning */
    for (long top = 0; top < height; top += STRIP) {
        memset(window, 0, sizeof window);
        memcpy(window, kept, sizeof kept);
        for (long i = top ? 2 * OVERLAP : OVERLAP; i < WINDOW && top - OVERLAP + i < height; i++)
            read_row(top - OVERLAP + i, window[i]);
        memcpy(kept, window + STRIP, sizeof kept);
        const thin_status status =
            thin_bitmap((unsigned char *)window, WIDTH, WINDOW, STRIDE, scratch);
        if (status != THIN_OK)
            return status;
        for (long i = 0; i < STRIP && top + i < height; i++)
            write_row(window[OVERLAP + i]);
    }
    return THIN_OK;
}

/* Stands in for a scanner: six braids of two strands run down the page. */
static void scan_row(long y, unsigned char row[STRIDE]) {
    for (int x = 0; x < WIDTH; x++) {
        const double swing = 20 * sin((double)y / (25 + (x >> 6) * 5));
        const int is_ink = fabs(abs(x % 64 - 32) - fabs(swing)) < 3;
        row[x / 8] = (unsigned char)(row[x / 8] << 1 | is_ink);
    }
}

static void print_row(const unsigned char row[STRIDE]) {
    fwrite(row, STRIDE, 1, stdout);
}

int main(void) {
    printf("P4 %d %d\n", WIDTH, HEIGHT);
    return thin_page(HEIGHT, scan_row, print_row) != THIN_OK;
}

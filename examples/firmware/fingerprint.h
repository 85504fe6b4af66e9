/* From a grey fingerprint to its minutiae, with no heap, no C library and no floating point.

       sensor -> ridges.c -> thin_bitmap -> thin_bitmap_prune -> thin_bitmap_nodes -> minutiae.c

   fingerprint.c runs these steps, on a print of any size. Distances suit a sensor of 500 dpi. */
#ifndef FINGERPRINT_H
#define FINGERPRINT_H

#include "thin.h"

/* The threshold looks REACH pixels each way, so it keeps that many rows and columns round a pixel.
   It takes eight pixels at a time, so a kept row has whole bytes of the bitmap. */
enum { REACH = 7, KEPT_ROWS = 2 * REACH + 2 };
#define STRIDE(width) (((width) + 7) / 8)
#define KEPT_WIDTH(width) (8 * STRIDE(width) + 2 * REACH)

/* The most nodes that are listed at once, in a band across the print. A band with more is noise.
   So many fit into the memory that the threshold has finished with. */
#define MOST_NODES(width) (KEPT_WIDTH(width) * 19 / 12)

/* The size of a print, and the arrays that the steps need for it. */
typedef struct fingerprint {
    int width, height;
    unsigned char *bits;     /* height times STRIDE */
    unsigned char *rows;     /* KEPT_ROWS times KEPT_WIDTH; later the library's scratch */
    uint16_t *columns;       /* KEPT_WIDTH: the sums of the columns of the threshold's square */
    int32_t (*flow)[2];      /* STRIDE + 2: for each 8 columns, and one more at either side */
    thin_bitmap_node *nodes; /* MOST_NODES; they may lie over the three before */
} fingerprint;

/* The firmware's print, in 16 KiB of RAM. */
enum { SENSOR_WIDTH = 256, SENSOR_HEIGHT = 288 };
extern const fingerprint sensor_print;

/* Stores row y of a print, a byte a pixel, with dark ridges. It is asked for each row once, in
   order. */
typedef void sensor(int y, unsigned char *row);

/* Reads a print, and hands each of its minutiae to `report`, from the top down. Returns NULL, or
   what went wrong. */
const char *find_minutiae(const fingerprint *print, sensor *read_row,
                          void (*report)(const thin_bitmap_node *minutia));

/* A `report` that prints a line such as "fork 120 45 200": the kind, x, y and direction. */
void print_minutia(const thin_bitmap_node *minutia);

/* A `sensor` that makes up a print of the firmware's size. */
void read_synthetic_row(int y, unsigned char *row);

#endif

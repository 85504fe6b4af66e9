/* From a grey fingerprint to its minutiae, with no heap, no C library and no floating point.

       sensor -> ridges.c -> thin_bitmap -> thin_bitmap_prune -> thin_bitmap_nodes -> minutiae.c

   fingerprint.c runs these steps and owns all the memory. Distances suit a sensor of 500 dpi. */
#ifndef FINGERPRINT_H
#define FINGERPRINT_H

#include "thin.h"

enum { WIDTH = 256, HEIGHT = 288, STRIDE = WIDTH / 8 };

/* Stores row y of the print: WIDTH bytes, with dark ridges. It is asked for each row once, in
 * order. */
typedef void sensor(int y, unsigned char *row);

/* Reads a print, and hands each of its minutiae to `report`, from the top down. Returns NULL, or
   what went wrong. */
const char *find_minutiae(sensor *read_row, void (*report)(const thin_bitmap_node *minutia));

/* A `report` that prints a line such as "fork 120 45 200": the kind, x, y and direction. */
void print_minutia(const thin_bitmap_node *minutia);

/* A `sensor` that makes up a print. */
void read_synthetic_row(int y, unsigned char *row);

#endif

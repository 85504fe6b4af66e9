/* The firmware's steps on a computer, for your own prints.

       fingerprint [PRINT.pgm]      a binary PGM with dark ridges; without one, the synthetic print
       fingerprint --synthetic      writes that print as a PGM

   A print may have any size, and is taken whole. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fingerprint.h"
#include "numbers.h"

enum { BINARY_PGM = 5, WHITE = 255 };

static const char bad_file[] = "not a whole binary PGM (P5) of 8 bits";
static const char no_memory[] = "not enough memory";

static unsigned char *image;
static size_t width, height;

/* Returns NULL, or what went wrong. */
static const char *read_image(void) {
    if (read_kind() != BINARY_PGM)
        return bad_file;
    width = (size_t)read_number();
    height = (size_t)read_number();
    const int32_t white = read_number();
    if (!width || !height || !white || white > WHITE)
        return bad_file;
    image = calloc(height, width);
    if (!image)
        return no_memory;
    for (size_t i = 0; i < width * height; i++) {
        const int grey = board_read();
        if (grey < 0 || grey > white)
            return bad_file;
        image[i] = (unsigned char)(grey * WHITE / white);
    }
    return NULL;
}

static void read_image_row(int y, unsigned char *row) {
    memcpy(row, image + (size_t)y * width, width);
}

static const char *list_image(void) {
    const fingerprint print = {.width = (int)width,
                               .height = (int)height,
                               .bits = calloc(height, STRIDE(width)),
                               .rows = calloc(KEPT_ROWS, KEPT_WIDTH(width)),
                               .columns = calloc(KEPT_WIDTH(width), sizeof *print.columns),
                               .flow = calloc(STRIDE(width) + 2, sizeof *print.flow),
                               .nodes = calloc(MOST_NODES(width), sizeof *print.nodes)};
    const int has_memory = print.bits && print.rows && print.columns && print.flow && print.nodes;
    const char *failure =
        has_memory ? find_minutiae(&print, read_image_row, print_minutia) : no_memory;
    free(print.bits);
    free(print.rows);
    free(print.columns);
    free(print.flow);
    free(print.nodes);
    return failure;
}

/* The file takes the place of the board's input. */
static const char *list_file(const char *path) {
    const char *failure = freopen(path, "rb", stdin) ? read_image() : "cannot open the file";
    if (!failure)
        failure = list_image();
    free(image);
    return failure;
}

static int write_synthetic_print(void) {
    unsigned char row[SENSOR_WIDTH];
    printf("P5 %d %d %d\n", SENSOR_WIDTH, SENSOR_HEIGHT, WHITE);
    for (int y = 0; y < SENSOR_HEIGHT; y++) {
        read_synthetic_row(y, row);
        fwrite(row, sizeof row, 1, stdout);
    }
    return fflush(stdout) || ferror(stdout);
}

int main(int argc, char **argv) {
    if (argc > 2) {
        fputs("usage: fingerprint [PRINT.pgm | --synthetic]\n", stderr);
        return 2;
    }
    if (argc == 2 && !strcmp(argv[1], "--synthetic"))
        return write_synthetic_print();
    const char *failure = argc == 2
                              ? list_file(argv[1])
                              : find_minutiae(&sensor_print, read_synthetic_row, print_minutia);
    if (failure)
        fprintf(stderr, "%s: %s\n", argv[argc - 1], failure);
    return failure != NULL;
}

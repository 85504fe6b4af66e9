/* The firmware's steps on a computer, so that you can try them on your own prints.

       fingerprint [PRINT.pgm]      a binary PGM with dark ridges; without one, the synthetic print
       fingerprint --synthetic      writes that print as a PGM

   The sensor sees the middle of the image, and coordinates are the image's. */
#include <stdio.h>
#include <string.h>

#include "fingerprint.h"

enum { MOST_NUMBER = 65535, WHITE = 255 };

static unsigned char seen[HEIGHT][WIDTH];
static long left, top; /* of the sensor in the image; negative if the image is smaller */

/* A number of a PGM's header and the blank after it, or 0. */
static long read_number(FILE *file) {
    int c = getc(file);
    long number = 0;
    for (int in_comment = 0; c != EOF && (in_comment || c == '#' || c <= ' '); c = getc(file))
        in_comment = c == '#' || (in_comment && c != '\n');
    for (; c >= '0' && c <= '9' && number <= MOST_NUMBER; c = getc(file))
        number = 10 * number + c - '0';
    return c == EOF || c > ' ' || number > MOST_NUMBER ? 0 : number;
}

/* Returns whether the file is whole. */
static int read_pgm(FILE *file) {
    if (getc(file) != 'P')
        return 0;
    const long width = getc(file) == '5' ? read_number(file) : 0;
    const long height = read_number(file), white = read_number(file);
    if (!width || !height || !white || white > WHITE)
        return 0;
    left = (width - WIDTH) / 2;
    top = (height - HEIGHT) / 2;
    for (int i = 0; i < HEIGHT * WIDTH; i++)
        seen[i / WIDTH][i % WIDTH] = WHITE;
    for (long y = -top; y < height - top; y++)
        for (long x = -left; x < width - left; x++) {
            const int grey = getc(file);
            if (grey == EOF || grey > white)
                return 0;
            if (x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT)
                seen[y][x] = (unsigned char)(grey * WHITE / white);
        }
    return 1;
}

static void read_seen_row(int y, unsigned char *row) {
    for (int x = 0; x < WIDTH; x++)
        row[x] = seen[y][x];
}

static void print_in_image(const thin_bitmap_node *minutia) {
    thin_bitmap_node moved = *minutia;
    const long x = (long)minutia->x + left, y = (long)minutia->y + top;
    moved.x = (uint32_t)x;
    moved.y = (uint32_t)y;
    if (x >= 0 && y >= 0)
        print_minutia(&moved);
}

static const char *list_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return "cannot open the file";
    const int whole = read_pgm(file);
    fclose(file);
    return whole ? find_minutiae(read_seen_row, print_in_image)
                 : "not a whole binary PGM (P5) of 8 bits";
}

static int write_synthetic_print(void) {
    printf("P5 %d %d %d\n", WIDTH, HEIGHT, WHITE);
    for (int y = 0; y < HEIGHT; y++)
        read_synthetic_row(y, seen[y]);
    return fwrite(seen, sizeof seen, 1, stdout) != 1 || fflush(stdout);
}

int main(int argc, char **argv) {
    if (argc > 2) {
        fputs("usage: fingerprint [PRINT.pgm | --synthetic]\n", stderr);
        return 2;
    }
    if (argc == 2 && !strcmp(argv[1], "--synthetic"))
        return write_synthetic_print();
    const char *failure =
        argc == 2 ? list_file(argv[1]) : find_minutiae(read_synthetic_row, print_minutia);
    if (failure)
        fprintf(stderr, "%s: %s\n", argv[argc - 1], failure);
    return failure != NULL;
}

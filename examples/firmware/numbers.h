/* Numbers as text, to and from the board, without a C library. */
#ifndef NUMBERS_H
#define NUMBERS_H

#include <stdint.h>

#include "board.h"

enum { MOST_NUMBER = 65535 };

static inline void print_number(const char *before, uint32_t number) {
    char text[sizeof "4294967295"], *start = text + sizeof text;
    *--start = '\0';
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    board_print(before);
    board_print(start);
}

/* Reads a number of a PBM's or PGM's header, and the blank after it. Returns 0 if there is none up
   to MOST_NUMBER. */
static inline int32_t read_number(void) {
    int c = board_read();
    int32_t number = 0;
    for (int in_comment = 0; c >= 0 && (in_comment || c == '#' || c <= ' '); c = board_read())
        in_comment = c == '#' || (in_comment && c != '\n');
    for (; c >= '0' && c <= '9' && number <= MOST_NUMBER; c = board_read())
        number = 10 * number + c - '0';
    return c < 0 || c > ' ' || number > MOST_NUMBER ? 0 : number;
}

/* Reads the start of a file, and returns the digit after its P: 4 for a binary PBM, and 5 for a
   binary PGM. Any other file gives none of these. */
static inline int read_kind(void) {
    return board_read() == 'P' ? board_read() - '0' : 0;
}

#endif

/* A board for any machine with a C library, to compare the firmware with. */
#include <stdio.h>

#include "board.h"

void board_print(const char *text) {
    fputs(text, stdout);
}

int board_read(void) {
    return getchar();
}

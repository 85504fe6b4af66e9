/* All that the program asks of its board. microbit.c and host.c each supply it. */
#ifndef BOARD_H
#define BOARD_H

void board_print(const char *text);

#endif

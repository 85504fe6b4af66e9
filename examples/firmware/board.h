/* All that a program asks of its board. microbit.c and host.c each supply it. */
#ifndef BOARD_H
#define BOARD_H

void board_print(const char *text);

/* Waits for the next byte of input, and returns it. It is negative if the input has ended. */
int board_read(void);

#endif

/* The UART of the BBC micro:bit, which its USB port shows at 115200 baud. For another board, write
   board_print and board_read anew. */
#include <stdint.h>

#include "board.h"

/* The registers of the nRF51's UART, as words from its address in microbit.ld. */
extern volatile uint32_t uart[];
enum {
    START_RX = 0x000 / 4,
    START_TX = 0x008 / 4,
    RX_READY = 0x108 / 4,
    TX_READY = 0x11c / 4,
    ENABLE = 0x500 / 4,
    TX_PIN = 0x50c / 4,
    RX_PIN = 0x514 / 4,
    RX_DATA = 0x518 / 4,
    TX_DATA = 0x51c / 4,
    BAUD_RATE = 0x524 / 4
};
enum { ENABLED = 4, PIN_TO_USB = 24, PIN_FROM_USB = 25, BAUD_115200 = 0x01d7e000 };

static void start_uart(void) {
    static int started;
    if (!started) {
        uart[TX_PIN] = PIN_TO_USB;
        uart[RX_PIN] = PIN_FROM_USB;
        uart[BAUD_RATE] = BAUD_115200;
        uart[ENABLE] = ENABLED;
        uart[START_TX] = 1;
        uart[START_RX] = 1;
        started = 1;
    }
}

void board_print(const char *text) {
    start_uart();
    for (; *text; text++) {
        uart[TX_READY] = 0;
        uart[TX_DATA] = (unsigned char)*text;
        while (!uart[TX_READY])
            continue;
    }
}

int board_read(void) {
    start_uart();
    while (!uart[RX_READY])
        continue;
    uart[RX_READY] = 0;
    return (unsigned char)uart[RX_DATA];
}

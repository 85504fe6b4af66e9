/* The UART of the BBC micro:bit, which its USB port shows at 115200 baud. For another board, write
   board_print anew. */
#include <stdint.h>

#include "board.h"

/* The registers of the nRF51's UART, as words from its address in microbit.ld. */
extern volatile uint32_t uart[];
enum {
    START_TX = 0x008 / 4,
    TX_READY = 0x11c / 4,
    ENABLE = 0x500 / 4,
    TX_PIN = 0x50c / 4,
    TX_DATA = 0x51c / 4,
    BAUD_RATE = 0x524 / 4
};
enum { ENABLED = 4, PIN_TO_USB = 24, BAUD_115200 = 0x01d7e000 };

void board_print(const char *text) {
    static int started;
    if (!started) {
        uart[TX_PIN] = PIN_TO_USB;
        uart[BAUD_RATE] = BAUD_115200;
        uart[ENABLE] = ENABLED;
        uart[START_TX] = 1;
        started = 1;
    }
    for (; *text; text++) {
        uart[TX_READY] = 0;
        uart[TX_DATA] = (unsigned char)*text;
        while (!uart[TX_READY])
            continue;
    }
}

/* The first UART of Arm's MPS2 board, on which QEMU has a Cortex-M4. */
#include <stdint.h>

#include "examples/firmware/board.h"

/* bitmap.mk gives its address. */
extern volatile struct mps2_uart { uint32_t data, state, control, interrupts, divider; } mps2_uart;

enum { TX_FULL = 1, TX_ENABLED = 1, LEAST_DIVIDER = 16 };

void board_print(const char *text) {
    mps2_uart.divider = LEAST_DIVIDER;
    mps2_uart.control = TX_ENABLED;
    for (; *text; text++) {
        while (mps2_uart.state & TX_FULL)
            continue;
        mps2_uart.data = (unsigned char)*text;
    }
}

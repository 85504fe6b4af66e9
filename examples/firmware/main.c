/* The firmware: lists the minutiae of one print on the UART. Put your sensor in place of ours. */
#include "board.h"
#include "fingerprint.h"

int main(void) {
    const char *failure = find_minutiae(&sensor_print, read_synthetic_row, print_minutia);
    if (failure) {
        board_print(failure);
        board_print("\n");
    }
    return failure != NULL;
}

/* A board for x86-64 Linux with no C library, for code that is compiled as for Windows. */
#include "examples/firmware/board.h"

#include <stdint.h>

enum { WRITE = 1, EXIT = 60, STANDARD_OUTPUT = 1 };

int main(void);

/* Code for Windows refers to this if it has floating point. */
int _fltused;

static void call_linux(uint64_t number, uint64_t first, const void *second, uint64_t third) {
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(first), "S"(second), "d"(third)
                     : "rcx", "r11", "memory");
}

void board_print(const char *text) {
    for (; *text; text++)
        call_linux(WRITE, STANDARD_OUTPUT, text, 1);
}

__attribute__((force_align_arg_pointer)) void board_start(void) {
    call_linux(EXIT, (uint64_t)main(), "", 0);
}

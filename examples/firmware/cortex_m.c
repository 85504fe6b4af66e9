/* Start-up for any Cortex-M. When main returns, it tells a debugger or an emulator through
   semihosting. A board with neither stops there. */
#include <stdint.h>

#include "board.h"

enum { SYS_EXIT = 0x18, EXIT_DONE = 0x20026, EXIT_ERROR = 0x20023 };

/* From microbit.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];

int main(void);
void reset(void);

static void semihost(uintptr_t operation, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void fault(void) {
    board_print("fault\n");
    for (;;)
        semihost(SYS_EXIT, EXIT_ERROR);
}

void reset(void) {
    const uint32_t *image = data_image;
    for (uint32_t *word = data_start; word != bss_end; word++)
        *word = word < data_end ? *image++ : 0;
    const int status = main();
    for (;;)
        semihost(SYS_EXIT, status == 0 ? EXIT_DONE : EXIT_ERROR);
}

static const struct {
    uint32_t *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void);
} vectors __attribute__((section(".vectors"), used)) = {stack_top, reset, fault, fault};

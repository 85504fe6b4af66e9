/* Under QEMU's -icount every instruction takes the same time, so a timer counts instructions. */
#include "meter.h"

#include "examples/firmware/board.h"

/* bitmap.mk gives the timer's address, and the linker script those of the stack. */
extern volatile struct systick { uint32_t control, reload, current; } systick;
extern uint32_t stack_end[], stack_top[];

enum { RUN_ON_CORE_CLOCK = 5, WRAPPED = 1 << 16, MOST_TICKS = 0xffffff };

void meter_report(const char *name, uint32_t value) {
    char text[] = " 0x00000000\n";
    for (char *digit = text + 10; value; value /= 16)
        *digit-- = "0123456789abcdef"[value % 16];
    board_print("= ");
    board_print(name);
    board_print(text);
}

void meter_start(void) {
    systick.control = 0;
    systick.reload = MOST_TICKS;
    systick.current = 0;
    systick.control = RUN_ON_CORE_CLOCK;
}

void meter_stop(const char *name) {
    const uint32_t ticks = (0 - systick.current) & MOST_TICKS;
    meter_report(systick.control & WRAPPED ? "overflow" : name, ticks);
}

void meter_calibrate(void) {
    uint32_t turns = 500000;
    meter_start();
    __asm__ volatile(".syntax unified\n1: subs %0, #1\nbne 1b" : "+l"(turns) : : "cc");
    meter_stop("million");
}

/* QEMU starts with zeros in RAM. */
uint32_t meter_stack(void) {
    const uint32_t *word = stack_end;
    while (!*word)
        word++;
    return (uint32_t)((uintptr_t)stack_top - (uintptr_t)word);
}

/* The nRF51822 of the BBC micro:bit, a Cortex-M0. For another chip, change MEMORY. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset)

uart = 0x40002000;

SECTIONS {
    /* The stack lies lowest, so that an overflow faults and spoils no data. For another size,
       link with --defsym=stack_size=BYTES before this script. */
    .stack (NOLOAD) : {
        stack_end = .;
        . += DEFINED(stack_size) ? stack_size : 4K;
        stack_top = .;
    } > RAM

    .text : { KEEP(*(.vectors)) *(.text* .rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .data : ALIGN(4) { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
    .bss (NOLOAD) : { *(.bss* COMMON) . = ALIGN(4); bss_end = .; } > RAM
    data_image = LOADADDR(.data);
}

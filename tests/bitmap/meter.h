/* Measures a program on an emulated Cortex-M. count.py runs it and reads what it prints. */
#ifndef METER_H
#define METER_H

#include <stdint.h>

/* The image that count.py has loaded: a byte per pixel. bitmap.mk gives its address. */
extern struct meter_input {
    uint32_t width, height;
    unsigned char pixels[];
} meter_input;

/* Prints a line of "= name value". */
void meter_report(const char *name, uint32_t value);

/* meter_stop reports the timer's ticks since meter_start. */
void meter_start(void);
void meter_stop(const char *name);

/* Reports the ticks of a million instructions as "million". */
void meter_calibrate(void);

/* The most stack that the program has used so far, in bytes. */
uint32_t meter_stack(void);

#endif

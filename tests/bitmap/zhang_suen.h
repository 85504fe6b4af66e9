#ifndef ZHANG_SUEN_H
#define ZHANG_SUEN_H

#include <stddef.h>

/* Thins pixels of 0 and 1 in place. The outermost ones must be 0. */
void zhang_suen(unsigned char *pixels, size_t width, size_t height);

#endif

/* The baseline of the instruction counts: T. Y. Zhang and C. Y. Suen, "A fast parallel algorithm
   for thinning digital patterns", 1984, on a byte per pixel, as the textbooks give it. */
#include "zhang_suen.h"

enum { OBJECT = 1, MARKED = 2 };

/* p2 to p9 are the neighbours, clockwise from the north. */
static int goes(const unsigned char *pixel, ptrdiff_t width, int second) {
    const int p2 = pixel[-width] & OBJECT, p3 = pixel[1 - width] & OBJECT;
    const int p4 = pixel[1] & OBJECT, p5 = pixel[width + 1] & OBJECT;
    const int p6 = pixel[width] & OBJECT, p7 = pixel[width - 1] & OBJECT;
    const int p8 = pixel[-1] & OBJECT, p9 = pixel[-width - 1] & OBJECT;
    const int neighbors = p2 + p3 + p4 + p5 + p6 + p7 + p8 + p9;
    if (neighbors < 2 || neighbors > 6)
        return 0;
    const int rises = (p2 < p3) + (p3 < p4) + (p4 < p5) + (p5 < p6) + (p6 < p7) + (p7 < p8) +
                      (p8 < p9) + (p9 < p2);
    if (rises != 1)
        return 0;
    return second ? !(p2 & p4 & p8) && !(p2 & p6 & p8) : !(p2 & p4 & p6) && !(p4 & p6 & p8);
}

/* Marks the pixels that go, then removes them. Returns how many there were. */
static size_t subiteration(unsigned char *pixels, size_t width, size_t height, int second) {
    size_t marked = 0;
    for (size_t y = 1; y + 1 < height; y++)
        for (size_t x = 1; x + 1 < width; x++) {
            unsigned char *pixel = pixels + y * width + x;
            if (*pixel && goes(pixel, (ptrdiff_t)width, second)) {
                *pixel |= MARKED;
                marked++;
            }
        }
    for (size_t i = 0; marked && i < width * height; i++)
        if (pixels[i] & MARKED)
            pixels[i] = 0;
    return marked;
}

void zhang_suen(unsigned char *pixels, size_t width, size_t height) {
    for (size_t removed = 1; removed;) {
        removed = subiteration(pixels, width, height, 0);
        removed += subiteration(pixels, width, height, 1);
    }
}

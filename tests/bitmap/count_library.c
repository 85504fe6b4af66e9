/* Counts the instructions of the four bitmap entries and of the baseline on a Cortex-M4. */
#include "thin.h"

#include "meter.h"
#include "zhang_suen.h"

enum { MOST_WIDTH = 1024, MIN_BRANCH = 8, TOLERANCE = 1, MOST_NODES = 8192 };

static unsigned char scratch[THIN_BITMAP_SCRATCH(MOST_WIDTH)];

/* The baseline needs a frame of background, which the input has. thin_bitmap gets what is in it. */
static void pack(unsigned char *bits, size_t width, size_t height, size_t stride) {
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            if (meter_input.pixels[(y + 1) * meter_input.width + x + 1])
                bits[y * stride + x / 8] |= (unsigned char)(0x80 >> x % 8);
}

/* Shows that the work was done: count.py compares it with that of thin_pixels on the host. */
static uint32_t checksum(const unsigned char *bytes, size_t size) {
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += bytes[i] * (uint32_t)(i + 1);
    return sum;
}

static int ignore_point(void *context, uint32_t x, uint32_t y, int starts) {
    (void)context;
    (void)x;
    (void)y;
    (void)starts;
    return 0;
}

int main(void) {
    const size_t width = meter_input.width - 2, height = meter_input.height - 2;
    const size_t stride = (width + 7) / 8, size = meter_input.width * meter_input.height;
    /* The rest lies in the zeros behind the input, on whole words. */
    thin_bitmap_node *nodes = (thin_bitmap_node *)(&meter_input + 2 + size / sizeof meter_input);
    unsigned char *bits = (unsigned char *)(nodes + MOST_NODES);
    size_t count = 0;
    if (width > MOST_WIDTH)
        return 1;
    pack(bits, width, height, stride);
    meter_calibrate();

    meter_start();
    int failed = thin_bitmap(bits, width, height, stride, scratch) != THIN_OK;
    meter_stop("thin");
    meter_report("checksum", checksum(bits, height * stride));

    meter_start();
    failed |= thin_bitmap_prune(bits, width, height, stride, MIN_BRANCH, scratch) != THIN_OK;
    meter_stop("prune");

    meter_start();
    failed |= thin_bitmap_nodes(bits, width, height, stride, nodes, MOST_NODES, &count) != THIN_OK;
    meter_stop("nodes");

    meter_start();
    failed |= thin_bitmap_lines(bits, width, height, stride, TOLERANCE, ignore_point, NULL,
                                scratch) != THIN_OK;
    meter_stop("lines");

    meter_start();
    zhang_suen(meter_input.pixels, meter_input.width, meter_input.height);
    meter_stop("baseline");
    return failed;
}

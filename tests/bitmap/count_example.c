/* Runs the firmware example on the micro:bit, on a print in its flash, and counts its instructions.
 */
#include "examples/firmware/fingerprint.h"

#include "meter.h"

static void read_row(int y, unsigned char *row) {
    for (int x = 0; x < SENSOR_WIDTH; x++)
        row[x] = meter_input.pixels[y * SENSOR_WIDTH + x];
}

int main(void) {
    meter_calibrate();
    meter_start();
    const char *failure = find_minutiae(&sensor_print, read_row, print_minutia);
    meter_stop("example");
    meter_report("stack", meter_stack());
    return failure != NULL;
}

/* Firmware for a pen plotter, in 16 KiB of RAM. It reads a drawing of up to 320 by 240 pixels from
   the UART, as a binary PBM, and answers with the G-code that draws its centre lines. */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#define THIN_NO_MALLOC
#include "thin.h"

#include "numbers.h"

enum { MOST_WIDTH = 320, MOST_HEIGHT = 240, BINARY_PBM = 4 };
enum {
    MIN_BRANCH = 6, /* in pixels: a shorter branch comes from a corner or a bump of a stroke */
    TOLERANCE = 1,  /* in pixels: the least at which a straight stroke is one move */
    PIXEL_SIZE = 5  /* in tenths of a millimetre: the largest drawing fits a sheet of A5 */
};

/* Millimetres, from the sheet's lower left corner, at 1200 a minute. The pen is on the Z axis. For
   a laser or a servo, put M5 and M3 in place of the two moves. */
#define SET_UP "G21\nG90\nF1200\n"
#define PEN_UP "G0 Z2\n"
#define PEN_DOWN "G1 Z0\n"
#define FINISH "G0 X0 Y0\nM2\n"

static unsigned char bits[MOST_HEIGHT * MOST_WIDTH / 8], scratch[THIN_BITMAP_SCRATCH(MOST_WIDTH)];
static size_t width, height, stride;

/* A PBM's rows are a bitmap as the library takes it. Returns whether the drawing is whole. */
static int read_drawing(void) {
    if (read_kind() != BINARY_PBM)
        return 0;
    width = (size_t)read_number();
    height = (size_t)read_number();
    stride = (width + 7) / 8;
    if (!width || !height || width > MOST_WIDTH || height > MOST_HEIGHT)
        return 0;
    for (size_t i = 0; i < height * stride; i++) {
        const int byte = board_read();
        if (byte < 0)
            return 0;
        bits[i] = (unsigned char)byte;
    }
    return 1;
}

static void print_millimetres(const char *before, uint32_t pixels) {
    print_number(before, pixels * PIXEL_SIZE / 10);
    print_number(".", pixels * PIXEL_SIZE % 10);
}

static void print_move(const char *command, uint32_t x, uint32_t y) {
    board_print(command);
    print_millimetres(" X", x);
    print_millimetres(" Y", (uint32_t)height - 1 - y);
    board_print("\n");
}

/* The pixel at which the pen is down. */
typedef struct pen {
    uint32_t x, y;
} pen;

/* The pen stays down if a line starts where the last one ended. */
static int plot(void *context, uint32_t x, uint32_t y, int starts) {
    pen *at = context;
    if (!starts) {
        print_move("G1", x, y);
    } else if (x != at->x || y != at->y) {
        board_print(PEN_UP);
        print_move("G0", x, y);
        board_print(PEN_DOWN);
    }
    *at = (pen){x, y};
    return 0;
}

static thin_status plot_drawing(void) {
    pen nowhere = {UINT32_MAX, UINT32_MAX};
    thin_status status = thin_bitmap(bits, width, height, stride, scratch);
    if (status == THIN_OK)
        status = thin_bitmap_prune(bits, width, height, stride, MIN_BRANCH, scratch);
    if (status != THIN_OK)
        return status;
    board_print(SET_UP);
    status = thin_bitmap_lines(bits, width, height, stride, TOLERANCE, plot, &nowhere, scratch);
    board_print(PEN_UP FINISH);
    return status;
}

/* To a plotter, a line that starts with a semicolon is a comment. */
static int fail(const char *reason) {
    board_print("; ");
    board_print(reason);
    board_print("\n");
    return 1;
}

int main(void) {
    if (!read_drawing())
        return fail("not a whole binary PBM (P4) of up to 320 by 240 pixels");
    const thin_status status = plot_drawing();
    return status == THIN_OK ? 0 : fail(thin_status_string(status));
}

/* A local threshold that keeps only a few rows of the print. A pixel is ridge if it is darker than
   the mean of the square round it. On its own, that would break a ridge at every pore and crease,
   so the pixel's grey is first averaged along the ridges.

   Their direction comes from the gradients, which are opposite on the two sides of a ridge. With
   their angles doubled they agree, and their sum is the flow: it is long where ridges are clear. */
#include "steps.h"

enum {
    LINE = 2 * REACH + 1, /* pixels that are averaged along a ridge */
    HALF_SIDE = 4,        /* of the mean's square, which spans about one ridge and one valley */
    SQUARE = (2 * HALF_SIDE + 1) * (2 * HALF_SIDE + 1),
    FLOW_ROWS = 8,     /* the flow fades by one part in so many with each row */
    LEAST_FLOW = 6000, /* less is no print */
    DARKER = 1,        /* a ridge is darker than the mean by more than this, */
    MUCH_DARKER = 4    /* and one of its eight pixels by more than this, or it is grain */
};

/* The kept row y, from its pixel 0. Beyond its edges the print repeats them. */
static unsigned char *row_at(const fingerprint *print, int y) {
    y = y < 0 ? 0 : y < print->height ? y : print->height - 1;
    return print->rows + y % KEPT_ROWS * KEPT_WIDTH(print->width) + REACH;
}

static void take_row(sensor *read_row, const fingerprint *print, int y) {
    unsigned char *row = row_at(print, y);
    read_row(y, row);
    for (int x = -REACH; x < 0; x++)
        row[x] = row[0];
    for (int x = print->width; x < KEPT_WIDTH(print->width) - REACH; x++)
        row[x] = row[print->width - 1];
}

/* Adds row y to the sums of the columns, or with a `sign` of -1 takes it out. */
static void add_to_columns(const fingerprint *print, int y, int sign) {
    const unsigned char *row = row_at(print, y) - REACH;
    for (int x = 0, end = KEPT_WIDTH(print->width); x < end; x++)
        print->columns[x] = (uint16_t)(print->columns[x] + sign * row[x]);
}

/* Squaring a gradient as a complex number doubles its angle. */
static void add_to_flow(const fingerprint *print, int y) {
    const unsigned char *above = row_at(print, y - 1), *row = row_at(print, y);
    const unsigned char *below = row_at(print, y + 1);
    for (int byte = 0; byte < STRIDE(print->width); byte++) {
        int32_t *flow = print->flow[byte + 1];
        flow[0] -= flow[0] / FLOW_ROWS;
        flow[1] -= flow[1] / FLOW_ROWS;
        for (int x = 8 * byte; x < 8 * byte + 8; x++) {
            const int32_t right = row[x + 1] - row[x - 1], up = above[x] - below[x];
            flow[0] += right * right - up * up;
            flow[1] += 2 * right * up;
        }
    }
}

/* The direction of the ridges at a byte of the bitmap, or -1 if there are none. */
static int ridge_direction(const fingerprint *print, int byte) {
    int32_t(*const flow)[2] = print->flow + byte;
    const int32_t right = (flow[0][0] + flow[1][0] + flow[2][0]) / UNIT;
    const int32_t up = (flow[0][1] + flow[1][1] + flow[2][1]) / UNIT;
    int32_t most = LEAST_FLOW;
    int direction = -1;
    for (unsigned doubled = 0; doubled < TURN; doubled += TURN / 16) {
        const int32_t along = right * cosine(doubled) + up * sine(doubled);
        if (along > most) {
            most = along;
            direction = (int)doubled / 2 + TURN / 4;
        }
    }
    return direction;
}

/* The nearest whole number of pixels to so many UNITs, for up to REACH pixels either way. */
static int rounded(int units) {
    return (units + REACH * UNIT + UNIT / 2) / UNIT - REACH;
}

/* The eight pixels of row y from column x on. */
static unsigned char threshold(const fingerprint *print, int x, int y, unsigned direction) {
    const int right = cosine(direction), up = sine(direction);
    int32_t lines[8] = {0}, square = 0;
    for (int i = -REACH; i <= REACH; i++) {
        const unsigned char *grey = row_at(print, y - rounded(i * up)) + x + rounded(i * right);
        for (int k = 0; k < 8; k++)
            lines[k] += grey[k];
    }
    const uint16_t *columns = print->columns + REACH + x;
    for (int k = -HALF_SIDE; k < HALF_SIDE; k++)
        square += columns[k];
    unsigned bits = 0;
    int is_clear = 0;
    for (int k = 0; k < 8; k++) {
        square += columns[k + HALF_SIDE];
        const int32_t darkness = square * LINE - lines[k] * SQUARE;
        bits = bits << 1 | (darkness > DARKER * LINE * SQUARE);
        is_clear |= darkness > MUCH_DARKER * LINE * SQUARE;
        square -= columns[k - HALF_SIDE];
    }
    return (unsigned char)(is_clear ? bits : 0);
}

/* A pinhole in a ridge would become a loop in its skeleton. This fills the pixels that have ridge
   on three sides or four. */
static void fill_pinholes(const fingerprint *print) {
    const int stride = STRIDE(print->width);
    for (int y = 1; y < print->height - 1; y++)
        for (int byte = 0; byte < stride; byte++) {
            unsigned char *own = print->bits + y * stride + byte;
            const int above = own[-stride], below = own[stride];
            const int left = *own >> 1 | (byte ? own[-1] << 7 : 0);
            const int right = *own << 1 | (byte + 1 < stride ? own[1] >> 7 : 0);
            *own |= (unsigned char)((above & below & (left | right)) |
                                    (left & right & (above | below)));
        }
}

/* Row y is judged when row y + REACH has come in. The flow fades, so it is then about centred on y.
 */
void find_ridges(const fingerprint *print, sensor *read_row) {
    const int height = print->height, stride = STRIDE(print->width);
    for (int x = 0; x < KEPT_WIDTH(print->width); x++)
        print->columns[x] = 0;
    for (int byte = 0; byte < stride + 2; byte++)
        print->flow[byte][0] = print->flow[byte][1] = 0;
    for (int y = -REACH; y < height; y++) {
        if (y + REACH < height)
            take_row(read_row, print, y + REACH);
        if (y > -REACH && y + REACH <= height)
            add_to_flow(print, y + REACH - 1);
        if (y < 0)
            continue;
        for (int new_row = y ? y + HALF_SIDE : -HALF_SIDE; new_row <= y + HALF_SIDE; new_row++)
            add_to_columns(print, new_row, 1);
        for (int byte = 0; byte < stride; byte++) {
            const int direction = ridge_direction(print, byte);
            print->bits[y * stride + byte] =
                direction < 0 ? 0 : threshold(print, 8 * byte, y, (unsigned)direction);
        }
        add_to_columns(print, y - HALF_SIDE, -1);
    }
    fill_pinholes(print);
}

/* Stands in for a sensor. Ridges are the waves of a phase that grows with the distance from the
   core of a whorl. Each spiral added to it makes one ridge fork or end. The print has the flaws of
   a real one: uneven pressure, grain, and a crease that cuts some ridges. */
#include "steps.h"

enum { CORE_X = 124, CORE_Y = 140, WHITE = 230 };
enum { PHASE_ACROSS = 29, PHASE_DOWN = 25 }; /* per pixel, of a TURN per ridge */

/* x, y and the sense of each spiral. */
static const int spirals[][3] = {{70, 96, 1},  {180, 88, -1},  {128, 52, 1},
                                 {78, 190, 1}, {190, 170, -1}, {170, 232, -1}};

static int magnitude(int value) {
    return value < 0 ? -value : value;
}

static int square_root(int value) {
    int root = 0;
    for (int bit = 1 << 13; bit; bit /= 2)
        if ((root + bit) * (root + bit) <= value)
            root += bit;
    return root;
}

/* Grows by a TURN round the origin. */
static int spiral(int x, int y) {
    const int quarter = x || y ? TURN / 4 * y / (magnitude(x) + magnitude(y)) : 0;
    return x < 0 ? TURN / 2 - quarter : quarter;
}

static int phase_at(int x, int y) {
    const int across = PHASE_ACROSS * (x - CORE_X), down = PHASE_DOWN * (y - CORE_Y);
    int phase = square_root(across * across + down * down);
    for (size_t i = 0; i < sizeof spirals / sizeof *spirals; i++)
        phase += spirals[i][2] * spiral(x - spirals[i][0], y - spirals[i][1]);
    return phase;
}

static int is_touched(int x, int y) {
    const int across = 2 * x - SENSOR_WIDTH, down = 2 * y - SENSOR_HEIGHT;
    const int in_crease = x < 100 && magnitude(y - 150) < 2;
    return !in_crease && across * across * SENSOR_HEIGHT / SENSOR_WIDTH +
                                 down * down * SENSOR_WIDTH / SENSOR_HEIGHT <
                             SENSOR_WIDTH * SENSOR_HEIGHT;
}

void read_synthetic_row(int y, unsigned char *row) {
    uint32_t random = (uint32_t)y * 2654435761u;
    for (int x = 0; x < SENSOR_WIDTH; x++) {
        const int pressure = 32 + (x + y) / 8;
        const int ink = is_touched(x, y) ? UNIT + cosine((unsigned)phase_at(x, y)) : 0;
        random = random * 1664525u + 1013904223u;
        row[x] = (unsigned char)(WHITE - ink * pressure / UNIT + (int)(random >> 28));
    }
}

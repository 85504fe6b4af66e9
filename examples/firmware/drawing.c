/* Writes a sample drawing for the plotter as a PBM: a house, a tree and the sun, in a felt pen. */
#include <math.h>
#include <stdio.h>

enum { WIDTH = 320, HEIGHT = 240, PEN_RADIUS = 3 };

/* From x, y to x, y. The last two are dots. */
static const double strokes[][4] = {
    {10, 215, 310, 215}, {40, 215, 40, 120},   {160, 215, 160, 120}, {25, 120, 175, 120},
    {25, 120, 100, 55},  {100, 55, 175, 120},  {60, 215, 60, 160},   {60, 160, 90, 160},
    {90, 160, 90, 215},  {240, 215, 240, 170}, {125, 142, 125, 178}, {107, 160, 143, 160},
    {235, 45, 205, 52},  {250, 65, 232, 88},   {238, 22, 212, 10},   {230, 140, 230, 140},
    {252, 148, 252, 148}};

/* x, y and the radius. */
static const double circles[][3] = {{125, 160, 18}, {240, 142, 28}, {270, 38, 22}};

static double distance_to_stroke(double x, double y, const double stroke[4]) {
    const double right = stroke[2] - stroke[0], down = stroke[3] - stroke[1];
    const double along = (x - stroke[0]) * right + (y - stroke[1]) * down;
    const double share = along > 0 ? fmin(along / (right * right + down * down), 1) : 0;
    return hypot(x - stroke[0] - share * right, y - stroke[1] - share * down);
}

static int is_ink(double x, double y) {
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < sizeof strokes / sizeof *strokes; i++)
        nearest = fmin(nearest, distance_to_stroke(x, y, strokes[i]));
    for (size_t i = 0; i < sizeof circles / sizeof *circles; i++)
        nearest = fmin(nearest, fabs(hypot(x - circles[i][0], y - circles[i][1]) - circles[i][2]));
    return nearest <= PEN_RADIUS;
}

int main(void) {
    printf("P4 %d %d\n", WIDTH, HEIGHT);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0, byte = 0; x < WIDTH; x++) {
            byte = (byte << 1 | is_ink(x, y)) & 0xff;
            if (x % 8 == 7)
                putchar(byte);
        }
    return fflush(stdout) || ferror(stdout);
}

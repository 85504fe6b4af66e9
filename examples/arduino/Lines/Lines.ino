/* Thins a small picture to its skeleton, and prints that and its lines to the serial monitor at
   115200 baud. It fits an Uno. The manual is at the top of thin.h. */
#define THIN_IMPLEMENTATION // in one file of your sketch
#include <thin.h>

enum { WIDTH = 64, HEIGHT = 32, STRIDE = WIDTH / 8 };
enum { MIN_BRANCH = 4, TOLERANCE = 1 }; // in pixels

// A bit for each pixel, the leftmost in the high bit.
static unsigned char bits[HEIGHT * STRIDE], scratch[THIN_BITMAP_SCRATCH(WIDTH)];

// A bold cross and a bold ring. Put your camera here.
static bool isInk(int x, int y) {
    const int across = abs(x - 15), down = abs(y - 15);
    const int fromRing = (x - 47) * (x - 47) + down * down;
    const bool inCross = (across <= 2 && down <= 13) || (down <= 2 && across <= 13);
    return inCross || (fromRing >= 8 * 8 && fromRing <= 13 * 13);
}

static void draw() {
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            bitWrite(bits[y * STRIDE + x / 8], 7 - x % 8, isInk(x, y));
}

static void printPicture() {
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++)
            Serial.print(bitRead(bits[y * STRIDE + x / 8], 7 - x % 8) ? '#'
                         : isInk(x, y)                                ? '-'
                                                                      : ' ');
        Serial.println();
    }
}

// Move your pen or your robot here. A result other than 0 would stop the call.
static int printPoint(void *, uint32_t x, uint32_t y, int starts) {
    Serial.print(starts ? F("move ") : F("draw "));
    Serial.print(x);
    Serial.print(' ');
    Serial.println(y);
    return 0;
}

void setup() {
    Serial.begin(115200);
    draw();
    thin_status status = thin_bitmap(bits, WIDTH, HEIGHT, STRIDE, scratch);
    if (status == THIN_OK)
        status = thin_bitmap_prune(bits, WIDTH, HEIGHT, STRIDE, MIN_BRANCH, scratch);
    printPicture();
    if (status == THIN_OK)
        status =
            thin_bitmap_lines(bits, WIDTH, HEIGHT, STRIDE, TOLERANCE, printPoint, NULL, scratch);
    Serial.println(thin_status_string(status));
}

void loop() {
}

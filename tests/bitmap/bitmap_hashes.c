/* Prints hashes of what the bitmap entries make of seeded noise, for comparison between platforms.
   It needs only a board, and fits 16 kB of RAM and a size_t of 16 bits. */
#include "thin.h"

#include "examples/firmware/board.h"

enum { MOST_WIDTH = 100, MOST_BYTES = 1200, MOST_NODES = 200, ROUNDS = 12 };

/* The rows and the scratch start at odd addresses. */
static unsigned char memory[1 + MOST_BYTES], scratch[1 + THIN_BITMAP_SCRATCH(MOST_WIDTH)];
static unsigned char *const bits = memory + 1;
static thin_bitmap_node nodes[MOST_NODES];
static uint32_t seed, hash;

static unsigned char random_byte(void) {
    seed = seed * UINT32_C(1664525) + UINT32_C(1013904223);
    return (unsigned char)(seed >> 24);
}

static void mix(uint32_t value) {
    hash = (hash ^ value) * UINT32_C(16777619);
    hash ^= hash >> 15;
}

static void print_hash(const char *name) {
    char digits[] = " 00000000\n";
    for (size_t i = 8; i; i--, hash >>= 4)
        digits[i] = "0123456789abcdef"[hash & 15];
    board_print(name);
    board_print(digits);
}

/* Some rows repeat the one above, which makes thick strokes. */
static void draw(size_t stride, unsigned round) {
    for (size_t i = 0; i < MOST_BYTES; i++) {
        bits[i] = i / stride % (1 + round % 4) ? bits[i - stride] : random_byte();
        if (round % 3 == 1)
            bits[i] |= (unsigned char)(bits[i] >> 1 & random_byte());
    }
}

static int mix_point(void *context, uint32_t x, uint32_t y, int starts) {
    (void)context;
    mix(x << 16 | y << 1 | (starts != 0));
    return 0;
}

/* Hashes the pixels, the nodes and the lines. Returns whether the entries succeeded. */
static int hash_bitmap(const char *name, size_t width, size_t height, size_t stride) {
    static const unsigned tolerances[] = {0, 1, 3, UINT16_MAX};
    size_t count = 0;
    if (thin_bitmap_nodes(bits, width, height, stride, nodes, MOST_NODES, &count) != THIN_OK)
        return 0;
    for (size_t i = 0; i < MOST_BYTES; i++)
        mix(bits[i]);
    mix((uint32_t)count);
    for (size_t i = 0; i < count && i < MOST_NODES; i++) {
        mix(nodes[i].x << 16 | nodes[i].y);
        mix((uint32_t)nodes[i].degree << 8 | nodes[i].direction);
    }
    for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++)
        if (thin_bitmap_lines(bits, width, height, stride, tolerances[i], mix_point, NULL,
                              scratch + 1) != THIN_OK)
            return 0;
    print_hash(name);
    return 1;
}

/* Every third bitmap is pruned without being thinned. */
int main(void) {
    int good = 1;
    for (unsigned round = 0; round < ROUNDS; round++) {
        const size_t width = MOST_WIDTH - 7 * round, stride = (width + 7) / 8 + round % 2;
        const size_t height = MOST_BYTES / stride, min_branch = round ? 2 * round : SIZE_MAX;
        draw(stride, round);
        if (round % 3 != 2)
            good &= thin_bitmap(bits, width, height, stride, scratch + 1) == THIN_OK;
        good &= hash_bitmap("before pruning", width, height, stride);
        good &= thin_bitmap_prune(bits, width, height, stride, min_branch, scratch + 1) == THIN_OK;
        good &= hash_bitmap("after pruning", width, height, stride);
    }
    return !good;
}

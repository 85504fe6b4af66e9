/* Runs the steps from a grey print to its minutiae in 16 KiB of RAM, of which the bitmap takes 9.
 */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#define THIN_NO_MALLOC
#include "thin.h"

#include "board.h"
#include "steps.h"

enum { MIN_BRANCH = 10 };
enum { MOST_NODES = 427 }; /* as many as fit in a ridge_memory */

/* A poor print has more nodes than fit, so they are listed a strip at a time. Cutting a strip out
   makes false ends. Its overlap keeps them, and the directions that they spoil, out of reach. */
enum { STRIP = 48, OVERLAP = MOST_GAP + 16 };

static unsigned char bits[HEIGHT * STRIDE];

/* The steps come one after another, so they share their memory. */
static union {
    ridge_memory ridges;
    unsigned char scratch[THIN_BITMAP_SCRATCH(WIDTH)];
    thin_bitmap_node nodes[MOST_NODES];
} memory;

static const char *report_strip(uint32_t top, void (*report)(const thin_bitmap_node *minutia)) {
    const uint32_t first = top < OVERLAP ? 0 : top - OVERLAP;
    const uint32_t end = top + STRIP + OVERLAP < HEIGHT ? top + STRIP + OVERLAP : HEIGHT;
    thin_bitmap_node *nodes = memory.nodes;
    size_t count = 0;
    const thin_status status = thin_bitmap_nodes(bits + first * STRIDE, WIDTH, end - first, STRIDE,
                                                 nodes, MOST_NODES, &count);
    if (status != THIN_OK)
        return thin_status_string(status);
    if (count > MOST_NODES)
        return "the print is too noisy";
    for (size_t i = 0; i < count; i++)
        nodes[i].y += first;
    for (size_t i = 0; i < count; i++)
        if (nodes[i].y >= top && nodes[i].y < top + STRIP &&
            is_minutia(bits, nodes, count, nodes + i))
            report(nodes + i);
    return NULL;
}

const char *find_minutiae(sensor *read_row, void (*report)(const thin_bitmap_node *minutia)) {
    find_ridges(read_row, &memory.ridges, bits);
    thin_status status = thin_bitmap(bits, WIDTH, HEIGHT, STRIDE, memory.scratch);
    if (status == THIN_OK)
        status = thin_bitmap_prune(bits, WIDTH, HEIGHT, STRIDE, MIN_BRANCH, memory.scratch);
    const char *failure = status == THIN_OK ? NULL : thin_status_string(status);
    for (uint32_t top = 0; top < HEIGHT && !failure; top += STRIP)
        failure = report_strip(top, report);
    return failure;
}

static void print_number(uint32_t number) {
    char text[sizeof " 4294967295"], *start = text + sizeof text;
    *--start = '\0';
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    *--start = ' ';
    board_print(start);
}

void print_minutia(const thin_bitmap_node *minutia) {
    board_print(minutia->degree == 1 ? "ending" : "fork");
    print_number(minutia->x);
    print_number(minutia->y);
    print_number(minutia->direction);
    board_print("\n");
}

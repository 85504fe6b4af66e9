/* Runs the steps from a grey print to its minutiae. */
#define THIN_IMPLEMENTATION
#define THIN_STATIC
#define THIN_NO_MALLOC
#include "thin.h"

#include "numbers.h"
#include "steps.h"

enum { MIN_BRANCH = 10 };

/* A poor print has more nodes than fit, so they are listed a strip at a time. Cutting a strip out
   makes false ends. Its overlap keeps them, and the directions that they spoil, out of reach. */
enum { STRIP = 48, OVERLAP = MOST_GAP + 16 };

/* The bitmap takes 9 KiB. The steps come one after another, so they share the rest. */
static unsigned char sensor_bits[SENSOR_HEIGHT * STRIDE(SENSOR_WIDTH)];
static union {
    struct {
        unsigned char rows[KEPT_ROWS * KEPT_WIDTH(SENSOR_WIDTH)];
        uint16_t columns[KEPT_WIDTH(SENSOR_WIDTH)];
        int32_t flow[STRIDE(SENSOR_WIDTH) + 2][2];
    } ridges;
    thin_bitmap_node nodes[MOST_NODES(SENSOR_WIDTH)];
} memory;

const fingerprint sensor_print = {SENSOR_WIDTH,       SENSOR_HEIGHT,         sensor_bits,
                                  memory.ridges.rows, memory.ridges.columns, memory.ridges.flow,
                                  memory.nodes};

static const char *report_strip(const fingerprint *print, uint32_t top,
                                void (*report)(const thin_bitmap_node *minutia)) {
    const size_t width = (size_t)print->width, height = (size_t)print->height;
    const uint32_t first = top < OVERLAP ? 0 : top - OVERLAP;
    const size_t end = top + STRIP + OVERLAP < height ? top + STRIP + OVERLAP : height;
    thin_bitmap_node *nodes = print->nodes;
    size_t count = 0;
    const thin_status status =
        thin_bitmap_nodes(print->bits + first * STRIDE(width), width, end - first, STRIDE(width),
                          nodes, MOST_NODES(width), &count);
    if (status != THIN_OK)
        return thin_status_string(status);
    if (count > MOST_NODES(width))
        return "the print is too noisy";
    for (size_t i = 0; i < count; i++)
        nodes[i].y += first;
    for (size_t i = 0; i < count; i++)
        if (nodes[i].y >= top && nodes[i].y < top + STRIP &&
            is_minutia(print, nodes, count, nodes + i))
            report(nodes + i);
    return NULL;
}

const char *find_minutiae(const fingerprint *print, sensor *read_row,
                          void (*report)(const thin_bitmap_node *minutia)) {
    const size_t width = (size_t)print->width, height = (size_t)print->height;
    find_ridges(print, read_row);
    thin_status status = thin_bitmap(print->bits, width, height, STRIDE(width), print->rows);
    if (status == THIN_OK)
        status =
            thin_bitmap_prune(print->bits, width, height, STRIDE(width), MIN_BRANCH, print->rows);
    const char *failure = status == THIN_OK ? NULL : thin_status_string(status);
    for (uint32_t top = 0; top < height && !failure; top += STRIP)
        failure = report_strip(print, top, report);
    return failure;
}

void print_minutia(const thin_bitmap_node *minutia) {
    print_number(minutia->degree == 1 ? "ending " : "fork ", minutia->x);
    print_number(" ", minutia->y);
    print_number(" ", minutia->direction);
    board_print("\n");
}

/* Tells the minutiae of a print from the other nodes of its skeleton. Every ridge ends at the edge
   of the print, and a flaw in the image leaves a pair of nodes close together:

       ----o   o----       o--o       ----o<>o----       ----o----
                                                         ----o----
          a gap          a fragment      a pore          a bridge                                */
#include "steps.h"

enum {
    RIDGE_DISTANCE = 9,
    MARGIN = 2 * RIDGE_DISTANCE,         /* a minutia has ridges this far off, on all sides */
    LEAST_DISTANCE = 7,                  /* nodes of any kind that are no further apart are noise */
    LONGEST_BRIDGE = 12,                 /* and so are forks */
    MOST_SWERVE = TURN / 8,              /* of the directions of a pair, from opposite */
    MOST_OFFSET = RIDGE_DISTANCE / 2 + 1 /* of a pair, across their direction */
};

static int magnitude(int value) {
    return value < 0 ? -value : value;
}

static int has_ridge_near(const fingerprint *print, int centre_x, int centre_y) {
    const int reach = RIDGE_DISTANCE * 2 / 3;
    for (int y = centre_y - reach; y <= centre_y + reach; y++)
        for (int x = centre_x - reach; x <= centre_x + reach; x++)
            if (x >= 0 && x < print->width && y >= 0 && y < print->height &&
                print->bits[y * STRIDE(print->width) + x / 8] & 0x80 >> x % 8)
                return 1;
    return 0;
}

static int is_at_edge(const fingerprint *print, const thin_bitmap_node *node) {
    for (int down = -MARGIN; down <= MARGIN; down += MARGIN)
        for (int right = -MARGIN; right <= MARGIN; right += MARGIN)
            if (!has_ridge_near(print, (int)node->x + right, (int)node->y + down))
                return 1;
    return 0;
}

/* The ends of a gap point apart, and those of a fragment or the forks of a pore at each other.
   Either way they are opposite and in line. Nodes on two different ridges are not in line. */
static int are_one_flaw(const thin_bitmap_node *a, const thin_bitmap_node *b) {
    const int right = (int)b->x - (int)a->x, up = (int)a->y - (int)b->y;
    if (magnitude(right) > MOST_GAP) /* in a wide print its square could overflow */
        return 0;
    const int squared_distance = right * right + up * up;
    if (squared_distance > MOST_GAP * MOST_GAP)
        return 0;
    const int least = a->degree > 1 && b->degree > 1 ? LONGEST_BRIDGE : LEAST_DISTANCE;
    if (squared_distance <= least * least)
        return 1;
    const int swerve = (uint8_t)(b->direction - a->direction) - TURN / 2;
    const unsigned line = (unsigned)(a->direction + swerve / 2 + TURN);
    const int offset = magnitude(right * sine(line) - up * cosine(line));
    return magnitude(swerve) <= MOST_SWERVE && offset <= MOST_OFFSET * UNIT;
}

int is_minutia(const fingerprint *print, const thin_bitmap_node *nodes, size_t count,
               const thin_bitmap_node *node) {
    for (size_t i = 0; i < count; i++)
        if (nodes + i != node && are_one_flaw(node, nodes + i))
            return 0;
    return (node->degree == 1 || node->degree == 3) && !is_at_edge(print, node);
}

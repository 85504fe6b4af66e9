/* A robot's occupancy map. ROS and its kin save free space as 254, unknown space as 205 and walls
   as 0. An editor adds white and soft edges to those, and JPEG scatters them. The object is the
   free space, although it is the lightest part and often holds the border. */
#include "grids.h"

/* In tones. */
enum {
    LIGHTEST_WALL = 64,
    UNKNOWN = 205,
    UNKNOWN_SLACK = 6, /* what an editor's nearest grey may be off by */
    SAVED_FREE = 254,
    DARKEST_FREE = 250,
    SCATTER = 20,         /* how far JPEG moves a tone beside a wall */
    GREY_SLACK = 8,       /* between the channels of a grey in a colour file */
    MOST_PIXELS = 1 << 18 /* enough for a histogram; a larger picture has rows skipped */
};

#define LEAST_IN_STATES 0.9 /* of the pixels are wall, unknown or free, give or take the scatter */
#define LEAST_PURITY 0.4    /* of the unknown has one tone; a scan's grey paper has far less */
/* Shares of the pixels that are unknown, at least, beside a free space that is not 254. */
#define LEAST_AT_205 0.002 /* less may be the smoothed edge of a drawing */
#define LEAST_NEAR_205 0.1 /* less may be a pale pen */

static double count_between(const size_t counts[UINT8_MAX + 1], int darkest, int lightest) {
    size_t count = 0;
    for (int tone = darkest; tone <= lightest; tone++)
        count += counts[tone];
    return (double)count;
}

static double tone_of_unit(const grid *g) {
    return g->white ? (double)UINT8_MAX / g->white : 1;
}

/* Returns how many pixels it has looked at. Colours and values out of range are not counted. */
static double count_tones(const grid *g, size_t counts[UINT8_MAX + 1]) {
    const size_t width = g->size[0], step = width * (1 + g->count / MOST_PIXELS);
    const double scale = tone_of_unit(g);
    size_t total = 0;
    for (size_t row = 0; row < g->count; row += step, total += width)
        for (size_t cell = row; cell < row + width; cell++) {
            const double tone = sample_at(g->samples, g->type, cell) * scale;
            const int tint = g->colors ? g->colors[cell][0] - g->colors[cell][2] : 0;
            if (tone >= 0 && tone < UINT8_MAX + 0.5 && tint <= GREY_SLACK && -tint <= GREY_SLACK)
                counts[(size_t)(tone + 0.5)]++;
        }
    return (double)total;
}

bool find_map(const grid *g, foreground side, grey_split *found) {
    size_t counts[UINT8_MAX + 1] = {0};
    const double total = is_plane(g) ? count_tones(g, counts) : 0;
    int grey = UNKNOWN;
    for (int tone = UNKNOWN - UNKNOWN_SLACK; tone <= UNKNOWN + UNKNOWN_SLACK; tone++)
        grey = counts[tone] > counts[grey] ? tone : grey;
    const int midway = (grey + SAVED_FREE) / 2;
    const double walls = count_between(counts, 0, LIGHTEST_WALL), pure = (double)counts[grey];
    const double unknown = count_between(counts, grey - SCATTER, grey + SCATTER);
    const double vacant = count_between(counts, midway + 1, UINT8_MAX);
    const double saved = (double)counts[SAVED_FREE];
    if (walls == 0 || count_between(counts, DARKEST_FREE, UINT8_MAX) <= vacant / 2 ||
        walls + unknown + vacant < LEAST_IN_STATES * total)
        return false;
    /* A drawing's white is 255, so 254 tells a map even where nothing is unknown. */
    const bool as_saved = saved > vacant / 2 && vacant > walls;
    const bool has_unknown =
        pure > LEAST_PURITY * unknown &&
        (as_saved || unknown > (grey == UNKNOWN ? LEAST_AT_205 : LEAST_NEAR_205) * total);
    if (!has_unknown && !(as_saved && (double)(counts[0] + counts[UINT8_MAX]) + saved == total))
        return false;
    /* JPEG leaves about as many stray tones as there are walls, and free space below 250. */
    const bool scattered = unknown - pure > walls / 4;
    const int tone = side == FOREGROUND_DARK ? UNKNOWN / 2 : scattered ? midway : DARKEST_FREE - 1;
    *found = (grey_split){.threshold = tone / tone_of_unit(g),
                          .origin = "a robot's map; --threshold N changes it",
                          .ink.dark = side == FOREGROUND_DARK};
    return true;
}

/* Draws the plotter example's G-code again, and compares it with the skeleton of its drawing.

       judge_gcode DRAWING.pbm <DRAWING.gcode      the header of the PBM is one line */
#include "judge_bitmap.h"

enum { MIN_BRANCH = 6, TOLERANCE = 1, PIXELS_IN_A_MILLIMETRE = 2, LONGEST_LINE = 80 };

static judge_grid read_drawing(const char *path) {
    char header[LONGEST_LINE] = "", *rest = NULL;
    FILE *file = pool_need(fopen(path, "rb"));
    CHECK(fgets(header, sizeof header, file) && !strncmp(header, "P4", 2));
    const long width = strtol(header + 2, &rest, 10), height = strtol(rest, NULL, 10);
    const judge_grid grid = new_grid(width, height, 0);
    int byte = 0;
    for (EACH_CELL(grid)) {
        byte = at.x % 8 ? byte : getc(file);
        grid.cells[at.index] = byte >> (7 - at.x % 8) & 1;
    }
    CHECK(byte != EOF);
    fclose(file);
    return grid;
}

/* A move's coordinate in pixels, which must be whole. */
static long coordinate(const char *line, char axis) {
    const char *word = strchr(line, axis);
    const double pixels = word ? strtod(word + 1, NULL) * PIXELS_IN_A_MILLIMETRE : -1;
    CHECK(pixels >= 0 && pixels == floor(pixels));
    return (long)pixels;
}

static int is_next(const char *expected) {
    char line[LONGEST_LINE];
    return fgets(line, sizeof line, stdin) && !strcmp(line, expected);
}

/* What the pen leaves on the sheet. It travels only while it is up, and draws only while down. */
static polylines run_plotter(judge_grid sheet) {
    polylines all = room_for_lines(sheet);
    char line[LONGEST_LINE] = "";
    uint32_t x = 0, y = 0;
    int is_down = 1;
    CHECK(is_next("G21\n") && is_next("G90\n") && is_next("F1200\n"));
    while (fgets(line, sizeof line, stdin) && strcmp(line, "M2\n") != 0) {
        const int draws = !strncmp(line, "G1 ", 3), lifts = strchr(line, 'Z') != NULL;
        CHECK(draws || !strncmp(line, "G0 ", 3));
        if (lifts) {
            is_down = coordinate(line, 'Z') == 0;
        } else {
            x = (uint32_t)coordinate(line, 'X');
            y = (uint32_t)(sheet.height - 1 - coordinate(line, 'Y'));
        }
        CHECK(draws == is_down);
        if (is_down)
            add_point(&all, x, y, lifts);
    }
    CHECK(!strcmp(line, "M2\n") && !is_down && getchar() == EOF);
    return all;
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    const judge_grid drawing = read_drawing(argv[1]);
    const judge_grid skeleton = pruned(thinned(drawing, (thin_options){0}), MIN_BRANCH);
    const polylines all = run_plotter(skeleton);
    for (size_t i = 0; i < all.count; i++)
        CHECK(judge_at(skeleton, all.points[i].x, all.points[i].y, 0));
    return check_failures || !have_the_topology_of(all, drawing) ||
           !draw_nothing_twice(all, skeleton, 0) || !stay_near(all, skeleton, TOLERANCE);
}

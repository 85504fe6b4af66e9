/* The command line. */
#include "tool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "usage: thin INPUT [OUTPUT] [options]     Thins a shape and keeps its topology.\n"
    "Files: .png .tif .pbm .pgm .ppm .nrrd .nii[.gz] .vtk .obj .stl, or - to pipe.\n"
    "It also reads .jpg .bmp .ply .off .gltf .glb. Without OUTPUT, it draws here.\n"
    "  --skeleton KIND      curve (default), medial, surface, kernel, peel, guo-hall\n"
    "  --connectivity KIND  touching (default on grids), facets (on meshes) or both\n"
    "  --foreground SIDE    dark or light: which side of the threshold is object\n"
    "  --threshold N        light is above N, and dark is the rest\n"
    "  --alpha, --labels    read opacity as ink; thin each value by itself\n"
    "  --min-piece N, --fill-holes N  first drop smaller pieces; fill small holes\n"
    "  --spacing X,Y[,Z], --page N   the size of a cell; which page of a TIFF\n"
    "  --resolution N       fill a surface with voxels, N along its longest side\n"
    "  --solid, --sheet     cap a surface's openings and fill it; never fill it\n"
    "  --anchors FILE       cells that stay: a mask of the same size, or a mesh\n"
    "  --keep-border        reach the edge where it cuts an image or a volume\n"
    "  --prune, --min-branch LENGTH  drop spurs; drop branches shorter than this\n"
    "  --prune-strength X, --split  prune more above 1; add nodes at rooms and doors\n"
    "  --refine, --extend   smooth, centred lines; carry their ends to the outline\n"
    "  --graph FILE         write ends, junctions and lines: .json .svg .vtk .obj\n"
    "  --strokes FILE.svg, --tolerance LENGTH  paths for a plotter; simpler lines\n"
    "  --from X,Y[,Z] --to X,Y[,Z] --radius R  --graph gets this agent's route\n"
    "  --preview FILE.png   draw the skeleton over the object\n"
    "  --weld (a sheet's equal vertices)  --threads N  --quiet  --help  --version\n"
    "Examples: thin scan.png skeleton.png     thin hand.obj --prune --graph rig.obj\n";

static ENDS void print_and_end(const char *message) {
    if (fputs(message, stdout) == EOF || fflush(stdout) != 0)
        fail("cannot write to standard output");
    exit(0);
}

/* The place of `value` among choices such as "dark|light". */
static int to_choice(const char *flag, const char *value, const char *choices) {
    text rest = text_of(choices);
    for (int i = 0; !is_empty(rest); i++) {
        const text choice = take_until(&rest, '|');
        if (length_of(choice) == strlen(value) && starts_with(choice, value))
            return i;
    }
    fail_usage("%s takes %s, not '%s'", flag, choices, value);
}

static double to_value(const char *flag, text word, double low, double high) {
    double number;
    if (!parse_number(word, &number) || !isfinite(number))
        fail_usage("%s takes a number, not '%s'", flag, quote(word));
    if (number < low || number > high)
        fail_usage("%s takes a number from %g to %g, not %s", flag, low, high, quote(word));
    return number;
}

/* Reads a number for each of two or three axes, and returns how many there are. */
static int to_axes(const char *flag, const char *value, double low, double high,
                   double numbers[3]) {
    text rest = text_of(value);
    int count = 0;
    while (!is_empty(rest) && count < 3)
        numbers[count++] = to_value(flag, trimmed(take_until(&rest, ',')), low, high);
    if (count < 2 || !is_empty(rest) || rest.end[-1] == ',')
        fail_usage("%s takes X,Y or X,Y,Z, such as 0.5,0.5,2, not '%s'", flag, value);
    return count;
}

static size_t to_whole(const char *flag, const char *value, double low, double high) {
    const double number = to_value(flag, text_of(value), low, high);
    if (number != floor(number))
        fail_usage("%s takes a whole number, not %s", flag, value);
    return number < (double)SIZE_MAX ? (size_t)number : SIZE_MAX;
}

static bool is_flag(const char *flag, const char *name) {
    return strcmp(flag, name) == 0;
}

static bool *find_switch(request *r, const char *flag) {
    return is_flag(flag, "--labels")                         ? &r->labels
           : is_flag(flag, "--alpha")                        ? &r->alpha
           : is_flag(flag, "--keep-border")                  ? &r->keep_border
           : is_flag(flag, "--prune")                        ? &r->prune
           : is_flag(flag, "--split")                        ? &r->split
           : is_flag(flag, "--refine")                       ? &r->refine
           : is_flag(flag, "--extend")                       ? &r->extend
           : is_flag(flag, "--sheet")                        ? &r->sheet
           : is_flag(flag, "--solid")                        ? &r->solid
           : is_flag(flag, "--weld")                         ? &r->weld
           : is_flag(flag, "--quiet") || is_flag(flag, "-q") ? &r->quiet
                                                             : NULL;
}

static const char *required(const char *flag, const char *value) {
    if (!value || !*value || strncmp(value, "--", 2) == 0)
        fail_usage("%s needs a value", flag);
    return value;
}

static void set_value(request *r, const char *flag, const char *value) {
    if (is_flag(flag, "--skeleton")) {
        r->skeleton =
            to_choice(flag, required(flag, value), "curve|surface|kernel|peel|guo-hall|medial");
    } else if (is_flag(flag, "--connectivity")) {
        r->connectivity =
            THIN_TOUCHING + to_choice(flag, required(flag, value), "touching|facets|both");
    } else if (is_flag(flag, "--foreground")) {
        r->foreground = to_choice(flag, required(flag, value), "dark|light") ? FOREGROUND_LIGHT
                                                                             : FOREGROUND_DARK;
    } else if (is_flag(flag, "--threshold")) {
        r->threshold = to_value(flag, text_of(required(flag, value)), -HUGE_VAL, HUGE_VAL);
        r->has_threshold = true;
    } else if (is_flag(flag, "--min-branch")) {
        r->min_branch = to_value(flag, text_of(required(flag, value)), 0, MAX_COORDINATE);
        r->has_min_branch = true;
    } else if (is_flag(flag, "--prune-strength")) {
        r->prune_strength = to_value(flag, text_of(required(flag, value)), 0, MAX_COORDINATE);
        r->has_prune_strength = true;
    } else if (is_flag(flag, "--spacing")) {
        r->spacing_count =
            to_axes(flag, required(flag, value), MIN_SPACING, MAX_SPACING, r->spacing);
    } else if (is_flag(flag, "--from") || is_flag(flag, "--to")) {
        location *const end = is_flag(flag, "--from") ? &r->from : &r->to;
        end->count = to_axes(flag, required(flag, value), -MAX_COORDINATE, MAX_COORDINATE, end->at);
    } else if (is_flag(flag, "--radius")) {
        r->radius = to_value(flag, text_of(required(flag, value)), 0, MAX_COORDINATE);
        r->has_radius = true;
    } else if (is_flag(flag, "--resolution")) {
        r->resolution = to_whole(flag, required(flag, value), 2, MAX_RESOLUTION);
    } else if (is_flag(flag, "--fill-holes")) {
        r->fill_holes = to_whole(flag, required(flag, value), 0, MAX_COORDINATE);
    } else if (is_flag(flag, "--min-piece")) {
        r->min_piece = to_whole(flag, required(flag, value), 0, MAX_COORDINATE);
    } else if (is_flag(flag, "--threads")) {
        r->threads = to_whole(flag, required(flag, value), 1, MAX_THREADS);
    } else if (is_flag(flag, "--page")) {
        r->page = to_whole(flag, required(flag, value), 1, MAX_COORDINATE);
    } else if (is_flag(flag, "--anchors")) {
        r->anchors = required(flag, value);
    } else if (is_flag(flag, "--graph")) {
        r->graph = required(flag, value);
    } else if (is_flag(flag, "--strokes")) {
        r->strokes = required(flag, value);
    } else if (is_flag(flag, "--tolerance")) {
        r->tolerance = to_value(flag, text_of(required(flag, value)), 0, MAX_COORDINATE);
    } else if (is_flag(flag, "--preview")) {
        r->preview = required(flag, value);
    } else {
        fail_usage("unknown option '%s'", flag);
    }
}

/* Takes "--flag", "--flag=value" or "--flag value". Returns whether it used `next`. */
static bool parse_flag(request *r, char *flag, const char *next) {
    char *const equals = strchr(flag, '=');
    if (is_flag(flag, "--help") || is_flag(flag, "-h"))
        print_and_end(help);
    if (is_flag(flag, "--version"))
        print_and_end("thin " THIN_VERSION_STRING "\n");
    if (equals)
        *equals = '\0';
    bool *const on = find_switch(r, flag);
    if (on && equals)
        fail_usage("%s takes no value", flag);
    if (on)
        *on = true;
    else
        set_value(r, flag, equals ? equals + 1 : next);
    return !on && !equals;
}

static void add_file(request *r, const char *path) {
    if (r->output)
        fail_usage("'%s' is a third file, and thin takes one INPUT and one OUTPUT", path);
    if (!*path)
        fail_usage("a file name is empty");
    *(r->input ? &r->output : &r->input) = path;
}

static void check_combinations(const request *r) {
    if (!r->input)
        fail_usage("no INPUT is given; usage: thin INPUT [OUTPUT] [options]");
    if (r->labels && (r->foreground || r->has_threshold || r->alpha))
        fail_usage("--labels thins every value but 0, so --foreground, --threshold and --alpha do "
                   "not apply");
    if (r->sheet && (r->resolution || r->solid))
        fail_usage("%s fills a surface and --sheet does not; give one of them",
                   r->solid ? "--solid" : "--resolution");
    if (r->tolerance > 0 && !r->graph && !r->strokes)
        fail_usage("--tolerance simplifies the lines of --graph and --strokes; give one of them");
    if (r->has_prune_strength && !r->prune)
        fail_usage("--prune-strength needs --prune");
    if (!r->from.count != !r->to.count || (r->has_radius && !r->from.count))
        fail_usage("a route needs both --from and --to");
    if (r->from.count && r->labels)
        fail_usage("a route stays in one object, so --labels does not apply");
    if (r->skeleton == THIN_GUO_HALL && r->connectivity > THIN_TOUCHING)
        fail_usage("--skeleton guo-hall works only with --connectivity touching");
}

request parse_request(int count, char **arguments) {
    request r = {0};
    bool flags = true;
    for (int i = 1; i < count; i++) {
        if (flags && is_flag(arguments[i], "--"))
            flags = false;
        else if (flags && arguments[i][0] == '-' && arguments[i][1])
            i += parse_flag(&r, arguments[i], arguments[i + 1]);
        else
            add_file(&r, arguments[i]);
    }
    check_combinations(&r);
    return r;
}

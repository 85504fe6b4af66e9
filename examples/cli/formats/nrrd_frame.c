/* Where a NRRD lies: space directions and origin, or else spacings and axis ranges. */
#include "nrrd.h"

#include <math.h>
#include <string.h>

/* Reads "(x,y,z)" and returns the number of components; 0 for "none". */
static int take_vector(text *rest, double vector[3]) {
    *rest = trimmed(*rest);
    if (starts_with(*rest, "none")) {
        take_word(rest);
        return 0;
    }
    if (!starts_with(*rest, "("))
        fail_at(*rest, "a vector such as (1,0,0) is missing");
    rest->at++;
    int count = 0;
    for (text inside = take_until(rest, ')'); !is_empty(inside); count++) {
        if (count == 3)
            fail_at(inside, "the space has more than 3 dimensions; thin needs 2 or 3");
        vector[count] = to_number(trimmed(take_until(&inside, ',')));
    }
    return count;
}

static void read_directions(text value, int dimension, frame *f) {
    for (int k = 0; k < dimension; k++) {
        f->axes[k][k] = 0;
        const int count = take_vector(&value, f->axes[k]);
        if (count == 0)
            fail("axis %d has no direction in space; take one slice with 'unu slice -a %d -p 0'", k,
                 k);
        if (count < dimension || (k > 0 && count != f->dimension))
            fail_at(value, "the space directions have too few components");
        f->dimension = count;
    }
    f->has_spacing = f->has_directions = true;
}

static void read_origin(text value, frame *f) {
    double origin[3] = {0, 0, 0};
    const int count = take_vector(&value, origin);
    if (count == 0 || isnan(origin[0])) /* unknown */
        return;
    if (f->has_directions ? count != f->dimension : count < f->dimension)
        fail_at(value, "the space origin has %d components, not %d", count, f->dimension);
    for (int k = 0; k < 3; k++)
        f->origin[k] = origin[k];
    f->dimension = count;
    f->has_origin = true;
}

/* The word for one axis in a field with a word for each; "nan" means unknown. */
static text axis_word(const nrrd_header *h, enum nrrd_field field, int axis) {
    text words = h->fields[field], word = text_of("nan");
    for (int k = 0; words.at && k <= axis; k++)
        word = take_word(&words);
    return word;
}

static void read_axis(const nrrd_header *h, int k, frame *f) {
    const double low = to_number(axis_word(h, NRRD_AXIS_MINS, k));
    const double high = to_number(axis_word(h, NRRD_AXIS_MAXS, k));
    const bool on_nodes = is_word(axis_word(h, NRRD_CENTERS, k), "node");
    const double steps = to_number(axis_word(h, NRRD_SIZES, k)) - on_nodes;
    double spacing = to_number(axis_word(h, NRRD_SPACINGS, k));
    if (isnan(spacing) && steps > 0)
        spacing = (high - low) / steps;
    if (!isnan(spacing)) {
        f->axes[k][k] = spacing;
        f->has_spacing = true;
    }
    if (!isnan(low))
        f->origin[k] = low + (on_nodes ? 0 : f->axes[k][k] / 2);
}

/* The first name of each is the one that is written. */
static const char *const nrrd_spaces[SPACE_COUNT] = {
    [SPACE_RAS] = "right-anterior-superior|right anterior superior|RAS",
    [SPACE_LPS] = "left-posterior-superior|left posterior superior|LPS",
    [SPACE_LAS] = "left-anterior-superior|left anterior superior|LAS"};

static void read_space(const nrrd_header *h, frame *f) {
    for (anatomical_space space = SPACE_RAS; space < SPACE_COUNT; space++)
        if (has_field(h, NRRD_SPACE) && is_name(h->fields[NRRD_SPACE], nrrd_spaces[space]))
            f->space = space;
}

/* "space units" has a quoted name for each world axis, and "units" for each axis of the grid. The
   two are the same where there are no directions, and only there is the second allowed. */
static void read_units(const nrrd_header *h, bool directed, frame *f) {
    text names =
        h->fields[has_field(h, NRRD_SPACE_UNITS) || directed ? NRRD_SPACE_UNITS : NRRD_UNITS];
    for (int k = 0; names.at && k < f->dimension; k++) {
        take_until(&names, '"');
        f->units[k] = to_unit(take_until(&names, '"'));
    }
    unify_units(f);
}

/* A grid in a space is placed by directions and an origin, and one in no space by spacings and axis
   ranges. Writers mix the two and readers refuse the mix, so it becomes the first. */
static void move_into_space(const nrrd_header *h, frame *f) {
    const bool solid =
        has_field(h, NRRD_SPACE) || is_word(axis_word(h, NRRD_SPACE_DIMENSION, 0), "3");
    f->dimension = solid ? 3 : f->dimension;
    f->has_directions = true;
    f->has_origin = f->has_origin || has_field(h, NRRD_AXIS_MINS);
}

frame read_nrrd_frame(const nrrd_header *h, int dimension) {
    frame f = unit_frame(dimension);
    /* teem writes "none" for every axis where it has only spacings. */
    const bool directed = has_field(h, NRRD_SPACE_DIRECTIONS) &&
                          !is_empty(text_from(h->fields[NRRD_SPACE_DIRECTIONS], "("));
    if (directed)
        read_directions(h->fields[NRRD_SPACE_DIRECTIONS], dimension, &f);
    else
        for (int k = 0; k < dimension; k++)
            read_axis(h, k, &f);
    if (has_field(h, NRRD_SPACE_ORIGIN))
        read_origin(h->fields[NRRD_SPACE_ORIGIN], &f);
    if (!directed &&
        (f.has_origin || has_field(h, NRRD_SPACE) || has_field(h, NRRD_SPACE_DIMENSION)))
        move_into_space(h, &f);
    read_space(h, &f);
    read_units(h, directed, &f);
    check_frame(&f, dimension);
    return f;
}

void write_nrrd_space(FILE *file, const frame *f) {
    if (f->space)
        fprintf(file, "space: %.*s\n", (int)strcspn(nrrd_spaces[f->space], "|"),
                nrrd_spaces[f->space]);
    else
        fprintf(file, "space dimension: %d\n", f->dimension);
}

static void write_vector(FILE *file, const double vector[3], int count) {
    for (int k = 0; k < count; k++) {
        fputs(k ? "," : " (", file);
        write_exactly(file, vector[k], false);
    }
    fputc(')', file);
}

void write_nrrd_units(FILE *file, const frame *f, int dimension) {
    fputs(f->has_directions ? "space units:" : "units:", file);
    for (int k = 0; k < (f->has_directions ? f->dimension : dimension); k++)
        fprintf(file, " \"%s\"", unit_symbol(f->units[k]));
    fputc('\n', file);
}

void write_nrrd_frame(FILE *file, const frame *unified, int dimension) {
    const frame own = in_own_units(unified), *const f = &own;
    if (f->has_spacing || f->has_directions) {
        fputs(f->has_directions ? "space directions:" : "spacings:", file);
        for (int k = 0; k < dimension; k++) {
            if (f->has_directions) {
                write_vector(file, f->axes[k], f->dimension);
            } else {
                fputc(' ', file);
                write_exactly(file, f->axes[k][k], false);
            }
        }
        fputc('\n', file);
    }
    if (f->has_origin) {
        fputs("space origin:", file);
        write_vector(file, f->origin, f->dimension);
        fputc('\n', file);
    }
}

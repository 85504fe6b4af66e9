/* Units of length. A file may give each axis its own, as a microscope does with nanometres across
   and microns in depth. Thinning needs true ratios, so a frame's numbers are all in one. */
#include "formats.h"

#include <float.h>
#include <stdlib.h>

/* The micro sign and the angstrom come in UTF-8 (each from two code points), in Latin-1, escaped as
   by ImageJ, and as entities of XML. */
static const struct {
    double metres;
    const char *names;
} units[UNIT_COUNT] = {
    [UNIT_UNKNOWN] = {0, ""},
    [UNIT_PICOMETRE] = {1e-12, "pm|picometer|picometre|picometers|picometres"},
    [UNIT_ANGSTROM] = {1e-10, "angstrom|angstroms|A|"
                              "\xC3\x85|\xE2\x84\xAB|\xC5|\\u00C5|\\u212B|&#197;|&#xC5;"},
    [UNIT_NANOMETRE] = {1e-9, "nm|nanometer|nanometre|nanometers|nanometres"},
    [UNIT_MICRON] = {1e-6, "um|micron|microns|micrometer|micrometre|micrometers|micrometres|"
                           "\xC2\xB5m|\xCE\xBCm|\xB5m|\\u00B5m|"
                           "\\u03BCm|&#181;m|&#xB5;m|&#956;m|&#x3BC;m"},
    [UNIT_MILLIMETRE] = {1e-3, "mm|millimeter|millimetre|millimeters|millimetres"},
    [UNIT_CENTIMETRE] = {CENTIMETRE, "cm|centimeter|centimetre|centimeters|centimetres"},
    [UNIT_INCH] = {INCH, "inch|in|inches"},
    [UNIT_FOOT] = {12 * INCH, "ft|foot|feet"},
    [UNIT_METRE] = {METRE, "m|meter|metre|meters|metres"},
    [UNIT_KILOMETRE] = {1e3, "km|kilometer|kilometre|kilometers|kilometres"}};

length_unit to_unit(text name) {
    name = trimmed(name);
    for (length_unit unit = UNIT_UNKNOWN; unit < UNIT_COUNT; unit++)
        if (is_word(name, units[unit].names))
            return unit;
    return UNIT_UNKNOWN;
}

const char *unit_symbol(length_unit unit) {
    text names = text_of(units[unit].names);
    return quote(take_until(&names, '|'));
}

/* A ratio such as 1e-6 / 1e-9 is not quite 1000 in doubles. Rounding makes it so. */
double convert_length(double length, length_unit from, length_unit to) {
    char figures[32];
    if (!from || !to || from == to)
        return length;
    snprintf(figures, sizeof figures, "%.*g", DBL_DIG,
             length * (units[from].metres / units[to].metres));
    return strtod(figures, NULL);
}

static void convert_axis(frame *f, int k, length_unit from, length_unit to) {
    f->origin[k] = convert_length(f->origin[k], from, to);
    for (int axis = 0; axis < 3; axis++)
        f->axes[axis][k] = convert_length(f->axes[axis][k], from, to);
}

/* An axis without a known unit, or beside a first axis without one, counts as the first does. */
void unify_units(frame *f) {
    for (int k = 1; k < 3; k++) {
        if (!f->units[0] || !f->units[k])
            f->units[k] = f->units[0];
        convert_axis(f, k, f->units[k], f->units[0]);
    }
}

frame in_own_units(const frame *f) {
    frame own = *f;
    for (int k = 1; k < 3; k++)
        convert_axis(&own, k, f->units[0], f->units[k]);
    return own;
}

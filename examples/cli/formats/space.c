/* The anatomical space of a mesh file. No mesh format has a field for it, so 3D Slicer writes and
   looks for "SPACE=RAS" or "SPACE=LPS" in the title or the first comment, and assumes LPS without.
 */
#include "formats.h"

const char *const space_names[SPACE_COUNT] = {"", "RAS", "LPS", "LAS"};

anatomical_space find_space_mark(text file) {
    const text mark = text_from(first_bytes(file, 512), "SPACE=");
    for (anatomical_space space = SPACE_RAS; !is_empty(mark) && space < SPACE_COUNT; space++)
        if (starts_with((text){mark.at + 6, mark.end, NULL}, space_names[space]))
            return space;
    return SPACE_UNKNOWN;
}

const char *mesh_title(const frame *f) {
    static char title[32];
    if (f->space == SPACE_LAS)
        note("its coordinates are LAS, as in the input, and 3D Slicer will take them for LPS; "
             "mirror y there, or save the input as LPS first");
    snprintf(title, sizeof title, "skeleton%s%s", f->space ? " SPACE=" : "", space_names[f->space]);
    return title;
}

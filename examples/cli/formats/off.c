/* OFF in: a line for each vertex, and then one for each face. Colours and normals may follow on
   either, and are skipped. */
#include "formats.h"

bool is_off(text head) {
    return is_word(take_word(&head), "OFF|COFF|NOFF|CNOFF|STOFF|STCOFF|STNOFF|STCNOFF");
}

void read_off(text file, shape *s) {
    mesh *const m = &s->mesh;
    take_word(&file);
    text counts = take_record(&file);
    if (starts_with(counts, "BINARY"))
        fail("it is binary OFF, which thin does not read; save it as text, or as PLY");
    const size_t points = to_count(take_word(&counts), "the number of vertices");
    const size_t faces = to_count(take_word(&counts), "the number of faces");
    require_bytes(file, (double)points + (double)faces);
    while (m->point_count < points) {
        text record = take_record(&file);
        double point[3];
        for (int k = 0; k < 3; k++)
            point[k] = to_number(take_word(&record));
        add_point(m, point);
    }
    for (size_t face = 0; face < faces; face++) {
        text record = take_record(&file);
        const size_t corners = to_count(take_word(&record), "the number of corners");
        for (size_t k = 0; k < corners; k++) {
            const size_t vertex = to_count(take_word(&record), "a vertex");
            if (vertex >= points)
                fail_at(record, "a vertex is out of range: there are %zu", points);
            if (corners >= 3)
                add_corner(m, vertex);
        }
        if (corners >= 3)
            end_cell(m, THIN_POLYGON, face);
    }
    note_lesser_cells(m, faces - m->cell_count);
}

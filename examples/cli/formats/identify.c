/* Tells a file's type from its content, and hands it to its reader. */
#include "formats.h"

static text whole(bytes file) {
    return (text){file.data, file.data + file.size, file.data};
}

static bool is_utf16(bytes file) {
    return has_magic(whole(file), MAGIC(0, "\xFF\xFE")) ||
           has_magic(whole(file), MAGIC(0, "\xFE\xFF"));
}

/* Windows tools write UTF-16. All that matters in these formats is ASCII. */
static bytes narrow_utf16(bytes file) {
    const size_t low = file.data[0] == '\xFE';
    size_t size = 0;
    for (size_t i = 2; i + 1 < file.size; i += 2)
        file.data[size++] = (char)(file.data[i + 1 - low] ? '?' : file.data[i + low]);
    return (bytes){file.data, size};
}

/* Without a byte-order mark or white space at the start. */
static text content_of(bytes file) {
    text content = whole(file);
    content.at += starts_with(content, "\xEF\xBB\xBF") ? 3 : 0;
    while (!is_empty(content) && is_space(*content.at))
        content.at++;
    return content;
}

/* glTF is JSON, and any of its keys may come first. */
static bool is_gltf(text content) {
    static const char *const keys[] = {"\"asset\"", "\"accessors\"", "\"buffers\"", "\"scenes\""};
    for (size_t i = 0; starts_with(content, "{") && i < COUNT_OF(keys); i++)
        if (!is_empty(text_from(content, keys[i])))
            return true;
    return has_magic(content, MAGIC(0, "glTF"));
}

/* Those that are known by their first bytes. */
static file_type identify_binary(text head) {
    if (has_magic(head, MAGIC(0, "\x89PNG")))
        return FILE_PNG;
    if (has_magic(head, MAGIC(0, "\xFF\xD8\xFF")))
        return FILE_JPEG;
    if (has_magic(head, MAGIC(128, "DICM"))) /* which may begin as a TIFF */
        return FILE_UNKNOWN;
    if (has_magic(head, MAGIC(0, "II*\0")) || has_magic(head, MAGIC(0, "MM\0*")) ||
        has_magic(head, MAGIC(0, "II+\0")) || has_magic(head, MAGIC(0, "MM\0+")))
        return FILE_TIFF;
    if (is_nifti(head))
        return is_gzip(head) ? FILE_NIFTI_GZIP : FILE_NIFTI;
    return is_bmp(head) ? FILE_BMP : FILE_UNKNOWN;
}

/* The surer signs come first: the title of a binary STL may begin like anything. */
static file_type identify(bytes head, size_t size) {
    text content = content_of(head);
    if (head.size == 0)
        fail("the file is empty");
    if (starts_with(content, "NRRD"))
        return FILE_NRRD;
    if (starts_with(content, "# vtk DataFile") || starts_with(content, "#vtk DataFile"))
        return FILE_VTK;
    if (is_netpbm(content))
        return (file_type)(FILE_PBM + (take_word(&content).at[1] - '1') % 3);
    if (has_stl_size(whole(head), size))
        return FILE_STL;
    const file_type binary = identify_binary(whole(head));
    if (binary != FILE_UNKNOWN)
        return binary;
    if (starts_with(content, "ply"))
        return FILE_PLY;
    if (is_off(content))
        return FILE_OFF;
    if (is_gltf(content))
        return FILE_GLTF;
    refuse_foreign_binary(whole(head));
    if (starts_with(content, "solid"))
        return FILE_STL;
    if (is_obj(content))
        return FILE_OBJ;
    refuse_foreign_text(content);
    if (has_stl_facet(whole(head)))
        return FILE_STL;
    fail("unknown file type; thin reads PNG, JPEG, TIFF, BMP, Netpbm, NRRD, NIfTI, legacy VTK, "
         "OBJ, STL, PLY, OFF and glTF");
}

void check_head(bytes head, size_t size) {
    if (!is_utf16(head))
        identify(head, size);
}

file_type read_shape(bytes file, const char *path, shape *s) {
    static void (*const readers[])(text, shape *) = {
        [FILE_PBM] = read_netpbm, [FILE_PGM] = read_netpbm,  [FILE_PPM] = read_netpbm,
        [FILE_PNG] = read_png,    [FILE_NIFTI] = read_nifti, [FILE_NIFTI_GZIP] = read_nifti,
        [FILE_TIFF] = read_tiff,  [FILE_VTK] = read_vtk,     [FILE_OBJ] = read_obj,
        [FILE_STL] = read_stl,    [FILE_JPEG] = read_jpeg,   [FILE_BMP] = read_bmp,
        [FILE_PLY] = read_ply,    [FILE_OFF] = read_off};
    if (is_utf16(file))
        file = narrow_utf16(file);
    const file_type type = identify(file, file.size);
    /* A binary file has no space at its start to lose, but for an STL, whose reader looks back. */
    const text content = content_of(file);
    s->frame = unit_frame(3);
    if (type == FILE_NRRD)
        read_nrrd(content, path, s);
    else if (type == FILE_GLTF)
        read_gltf(content, path, s);
    else
        readers[type](type == FILE_NIFTI ? whole(file) : content, s);
    if (is_grid(s) && !s->grid.likeness) /* else its reader has met the mark */
        s->grid.likeness = judge_likeness(content, type, &s->grid);
    if (!is_grid(s))
        s->frame.space = find_space_mark(content);
    return type;
}

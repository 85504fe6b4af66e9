/* NIfTI 1 and 2 in one file, gzipped or not. The library nifti2 converts the headers. It reads data
   only from named files and by the size that they claim, so the samples are taken here. */
#include "formats.h"

enum { LONGEST_HEADER = 540 };

/* The start of the file, unpacked into `room` if it is gzipped. */
static text unpacked_head(text file, char room[LONGEST_HEADER]) {
    return is_gzip(file) ? (text){room, room + peek_gzip(file, room, LONGEST_HEADER), NULL} : file;
}

bool is_nifti(text head) {
    char room[LONGEST_HEADER];
    const text header = unpacked_head(head, room);
    return has_magic(header, MAGIC(344, "n+1\0")) || has_magic(header, MAGIC(4, "n+2\0"));
}

#ifdef HAVE_NIFTI

#include <nifti2_io.h>

#define MAX_DATA_OFFSET (1 << 26)

static const int type_codes[TYPE_COUNT] = {DT_UINT8, DT_INT8,   DT_UINT16, DT_INT16,   DT_UINT32,
                                           DT_INT32, DT_UINT64, DT_INT64,  DT_FLOAT32, DT_FLOAT64};
static const int unit_codes[UNIT_COUNT] = {[UNIT_MICRON] = NIFTI_UNITS_MICRON,
                                           [UNIT_MILLIMETRE] = NIFTI_UNITS_MM,
                                           [UNIT_METRE] = NIFTI_UNITS_METER};

typedef union nifti_header {
    nifti_1_header one;
    nifti_2_header two;
} nifti_header;

void require_nifti(void) {
}

/* The library takes a size below 1 for 1, and trusts the number of axes. So these fields are judged
   before it sees them. */
static void read_layout(const int64_t dim[8], int type_code, double offset, grid *g) {
    size_t size[3];
    if (dim[0] < 2 || dim[0] > 7)
        fail("the header gives %lld axes, and thin reads 2D and 3D", (long long)dim[0]);
    for (int k = 1; k <= dim[0]; k++) {
        if (dim[k] < 1)
            fail("the header is damaged: axis %d has the size %lld", k, (long long)dim[k]);
        if (k > 3 && dim[k] > 1)
            fail("the data is %dD, and thin reads 2D and 3D; take one volume with \"nifti_tool "
                 "-cbl -prefix out.nii -infiles 'IN[0]'\"",
                 k);
        if (k <= 3)
            size[k - 1] = (uint64_t)dim[k] < SIZE_MAX ? (size_t)dim[k] : SIZE_MAX;
    }
    set_grid_size(g, dim[0] == 2 ? 2 : 3, size);
    for (g->type = TYPE_UINT8; type_codes[g->type] != type_code; g->type++)
        if (g->type == TYPE_DOUBLE)
            fail("its samples are %s (type %d), and thin reads one real number a voxel",
                 nifti_datatype_string(type_code), type_code);
    if (!(offset >= 0 && offset <= MAX_DATA_OFFSET))
        fail("the header is damaged, or too large: the data must begin in the first 64 MiB");
}

static nifti_image *convert_header(const nifti_header *header, bool second) {
    nifti_set_debug_level(0);
    nifti_image *const image = second ? nifti_convert_n2hdr2nim(header->two, NULL)
                                      : nifti_convert_n1hdr2nim(header->one, NULL);
    if (!image)
        fail("the header is damaged");
    return image;
}

/* The first field is the header's own size, which tells the version and the byte order. */
static nifti_image *read_header(text head, grid *g, bool *big_endian) {
    nifti_header header;
    const bool second = has_magic(head, MAGIC(4, "n+2\0"));
    const size_t size = second ? sizeof header.two : sizeof header.one;
    require_bytes(head, (double)size);
    memcpy(&header, head.at, size);
    *big_endian = *head.at == 0;
    if (*big_endian != machine_is_big_endian())
        swap_nifti_header(&header, 1 + second);
    if ((size_t)(second ? header.two.sizeof_hdr : header.one.sizeof_hdr) != size)
        fail("the header is damaged: it does not begin with its own size");
    int64_t dim[8];
    for (int k = 0; k < 8; k++)
        dim[k] = second ? header.two.dim[k] : header.one.dim[k];
    read_layout(dim, second ? header.two.datatype : header.one.datatype,
                second ? (double)header.two.vox_offset : header.one.vox_offset, g);
    memcpy(g->nifti_header, &header, size);
    nifti_image *const image = convert_header(&header, second);
    /* Four bytes that announce extensions follow the header, whatever offset it gives. */
    if (image->iname_offset < (int64_t)size + 4)
        image->iname_offset = (int64_t)size + 4;
    g->nifti_2 = second;
    return image;
}

/* The sform if there is one, else the qform, else the bare spacing, which names no space. */
static frame read_frame(const nifti_image *image, const grid *g) {
    const int code = image->sform_code > 0 ? image->sform_code : image->qform_code;
    const nifti_dmat44 *const affine = image->sform_code > 0 ? &image->sto_xyz : &image->qto_xyz;
    frame f = unit_frame(code > 0 ? 3 : g->dimension);
    for (int k = 0; k < f.dimension; k++) {
        f.origin[k] = g->nifti_2 ? affine->m[k][3] : shortest_decimal(affine->m[k][3]);
        for (int axis = 0; axis < g->dimension; axis++)
            f.axes[axis][k] =
                g->nifti_2 ? affine->m[k][axis] : shortest_decimal(affine->m[k][axis]);
    }
    f.has_spacing = true;
    f.has_directions = f.has_origin = code > 0;
    f.space = code > 0 ? SPACE_RAS : SPACE_UNKNOWN;
    for (length_unit unit = UNIT_UNKNOWN; unit < UNIT_COUNT; unit++)
        if (unit_codes[unit] && image->xyz_units == unit_codes[unit])
            f.units[0] = f.units[1] = f.units[2] = unit;
    return f;
}

/* A writer that packs fractions into integers may leave 0 between two of its fine steps. The step
   nearest to it is 0 again, or else a mask would have no background. */
static void rescale(grid *g, double slope, double intercept) {
    const sample_type type = sample_size(g->type) <= 2 ? TYPE_FLOAT : TYPE_DOUBLE;
    const double zero = g->type < TYPE_FLOAT && fabs(slope) < 0.01 ? 0.51 * fabs(slope) : 0;
    void *const values = allocate(g->count, sample_size(type));
    for (size_t i = 0; i < g->count; i++) {
        const double value = slope * sample_at(g->samples, g->type, i) + intercept;
        set_sample(values, type, i, fabs(value) < zero ? 0 : value);
    }
    release(g->samples);
    g->samples = values;
    g->type = type;
}

/* As release 1.1.0 wrote it: no description, one code for both forms, and a slope of 0, where most
   programs write 1 or NaN. The library reads NaN as 0, so this looks at the header itself. */
static bool is_laid_out_plainly(const grid *g, const nifti_image *image) {
    nifti_1_header one;
    nifti_2_header two;
    memcpy(&one, g->nifti_header, sizeof one);
    memcpy(&two, g->nifti_header, sizeof two);
    return !*image->descrip && image->qform_code == image->sform_code &&
           (g->nifti_2 ? two.scl_slope : (double)one.scl_slope) == 0;
}

void read_nifti(text file, shape *s) {
    grid *const g = &s->grid;
    char room[LONGEST_HEADER];
    bool big_endian;
    nifti_image *const converted = read_header(unpacked_head(file, room), g, &big_endian);
    const nifti_image image = *converted;
    nifti_image_free(converted);
    s->frame = read_frame(&image, g);
    check_frame(&s->frame, g->dimension);
    if (strcmp(image.descrip, SKELETON_MARK) == 0)
        g->likeness = LIKENESS_MARKED;
    else if (is_laid_out_plainly(g, &image))
        g->likeness = LIKENESS_LATER;

    const size_t offset = (size_t)image.iname_offset, size = g->count * sample_size(g->type);
    g->compressed = is_gzip(file);
    if (g->compressed) {
        const bytes whole = inflate_gzip(file, offset + size);
        require_bytes((text){whole.data, whole.data + whole.size, NULL}, (double)(offset + size));
        g->samples = memmove(whole.data, whole.data + offset, size);
        reorder_bytes(g->samples, g->type, g->count, big_endian);
    } else {
        require_bytes(file, (double)offset);
        file.at += offset;
        g->samples = take_binary_samples(&file, g->type, g->count, big_endian);
    }
    if (image.scl_slope != 0 && (image.scl_slope != 1 || image.scl_inter != 0))
        rescale(g, image.scl_slope, image.scl_inter);
}

/* NIfTI has three units. Any other gives way to the nearest. */
static length_unit nearest_nifti_unit(length_unit unit) {
    return !unit                 ? UNIT_UNKNOWN
           : unit <= UNIT_MICRON ? UNIT_MICRON
           : unit < UNIT_METRE   ? UNIT_MILLIMETRE
                                 : UNIT_METRE;
}

/* NIfTI's world is RAS, so the axes of another space are turned round. Both forms are set, because
   readers differ in which they prefer. */
static void describe_frame(const frame *f, nifti_image *image) {
    const double signs[3] = {f->space > SPACE_RAS ? -1 : 1, f->space == SPACE_LPS ? -1 : 1, 1};
    nifti_dmat44 *const affine = &image->sto_xyz;
    *affine = (nifti_dmat44){{[3] = {0, 0, 0, 1}}};
    const length_unit unit = nearest_nifti_unit(f->units[0]);
    double axes[3][3];
    memcpy(axes, f->axes, sizeof axes);
    if (image->ndim == 2) { /* the third axis of an image stands at right angles to it */
        const double area = triangle_area((double[3]){0}, f->axes[0], f->axes[1], axes[2]);
        for (int k = 0; k < 3; k++)
            axes[2][k] = area > 0 ? axes[2][k] / area : k == 2;
    }
    for (int k = 0; k < 3; k++) {
        affine->m[k][3] = signs[k] * convert_length(f->origin[k], f->units[0], unit);
        for (int axis = 0; axis < 3; axis++)
            affine->m[k][axis] = signs[k] * convert_length(axes[axis][k], f->units[0], unit);
    }
    nifti_dmat44_to_quatern(*affine, &image->quatern_b, &image->quatern_c, &image->quatern_d,
                            &image->qoffset_x, &image->qoffset_y, &image->qoffset_z, &image->dx,
                            &image->dy, &image->dz, &image->qfac);
    const bool placed =
        f->has_directions || f->origin[0] != 0 || f->origin[1] != 0 || f->origin[2] != 0;
    image->sform_code = image->qform_code = placed ? NIFTI_XFORM_SCANNER_ANAT : NIFTI_XFORM_UNKNOWN;
    image->xyz_units = unit_codes[unit];
}

/* From the codes to the end of the sform, the members lie side by side in both versions. */
#define COPY_PLACE(type, to, from) \
    (memcpy((char *)&(to) + offsetof(type, qform_code), \
            (const char *)&(from) + offsetof(type, qform_code), \
            offsetof(type, srow_z) + sizeof(to).srow_z - offsetof(type, qform_code)), \
     memcpy((to).pixdim, (from).pixdim, 4 * sizeof *(to).pixdim), \
     (to).xyzt_units = (from).xyzt_units)

/* An axis gets a new spacing in the qform, and grows by `factor` in the sform. */
#define STRETCH_AXIS(header, real, axis, spacing, factor) \
    ((header).pixdim[(axis) + 1] = (real)(spacing), (header).srow_x[axis] *= (real)(factor), \
     (header).srow_y[axis] *= (real)(factor), (header).srow_z[axis] *= (real)(factor))

/* A NIfTI may lie in two worlds at once, such as the scanner's in its qform and an atlas's in its
   sform, and a frame holds only one. So both are copied from the input, with their codes and the
   unit. Only --spacing changes them. */
static void keep_place(const shape *s, nifti_header *header) {
    const grid *const g = &s->grid;
    nifti_header input;
    memcpy(&input, g->nifti_header, sizeof g->nifti_header);
    nifti_image *const image = convert_header(&input, g->nifti_2);
    const frame before = read_frame(image, g);
    nifti_image_free(image);
    if (g->nifti_2)
        COPY_PLACE(nifti_2_header, header->two, input.two);
    else
        COPY_PLACE(nifti_1_header, header->one, input.one);
    for (int axis = 0; axis < g->dimension; axis++) {
        const double spacing = spacing_of(&s->frame, axis);
        const double factor = spacing / spacing_of(&before, axis);
        if (factor != 1 && g->nifti_2)
            STRETCH_AXIS(header->two, double, axis, spacing, factor);
        else if (factor != 1)
            STRETCH_AXIS(header->one, float, axis, spacing, factor);
    }
}

/* A float is off by up to 2^-24 of itself. Beyond this many voxels from the world's origin, that is
   over a hundredth of a voxel. */
#define MAX_FLOAT_VOXELS_AWAY (0.01 * (1 << 24))

static bool needs_version_2(const shape *s) {
    const double away = distance_between(s->frame.origin, (double[3]){0});
    return (s->grid.size[0] | s->grid.size[1] | s->grid.size[2]) > INT16_MAX ||
           away > MAX_FLOAT_VOXELS_AWAY * spacing_of(&s->frame, 0);
}

/* In the version of a NIfTI input, and else in the first that is large enough. Returns the size of
   the header with the four zero bytes that follow it. */
static size_t make_header(const shape *s, char written[LONGEST_HEADER + 4]) {
    const grid *const g = &s->grid;
    const bool from_nifti = count_nonzero(g->nifti_header, TYPE_UINT8, sizeof g->nifti_header) > 0;
    const bool second = from_nifti ? g->nifti_2 : needs_version_2(s);
    const int64_t dim[8] = {
        g->dimension, (int64_t)g->size[0], (int64_t)g->size[1], (int64_t)g->size[2], 1, 1, 1, 1};
    nifti_header header;
    const size_t size = second ? sizeof header.two : sizeof header.one;
    nifti_image *const image = nifti_make_new_nim(dim, type_codes[g->type], 0);
    if (!image)
        fail("cannot make a NIfTI header");
    image->nifti_type = second ? NIFTI_FTYPE_NIFTI2_1 : NIFTI_FTYPE_NIFTI1_1;
    image->iname_offset = (int64_t)size + 4;
    image->nz = dim[3];
    image->nt = image->nu = image->nv = image->nw = 1;
    describe_frame(&s->frame, image);
    memcpy(image->descrip, SKELETON_MARK, sizeof SKELETON_MARK);
    if (second ? nifti_convert_nim2n2hdr(image, &header.two)
               : nifti_convert_nim2n1hdr(image, &header.one))
        fail("cannot make a NIfTI header");
    nifti_image_free(image);
    if (second) /* the library leaves out the last four bytes, which other readers ask for */
        memcpy(header.two.magic, "n+2\0\r\n\032\n", sizeof header.two.magic);
    if (from_nifti)
        keep_place(s, &header);
    memcpy(written, &header, size);
    memset(written + size, 0, 4);
    return size + 4;
}

#else

void require_nifti(void) {
    lack_library("NIfTI", "nifti2", "libnifti2-dev");
}

void read_nifti(text file, shape *s) {
    (void)file;
    (void)s;
    require_nifti();
}

static size_t make_header(const shape *s, const char *header) {
    (void)s;
    (void)header;
    require_nifti();
    return 0;
}

#endif

void write_nifti(FILE *file, const shape *s) {
    char header[LONGEST_HEADER + 4] = "";
    fwrite(header, 1, make_header(s, header), file);
    fwrite(s->grid.samples, sample_size(s->grid.type), s->grid.count, file);
}

void write_nifti_gzip(FILE *file, const shape *s) {
    char header[LONGEST_HEADER + 4] = "";
    const bytes parts[] = {{header, make_header(s, header)},
                           {s->grid.samples, s->grid.count * sample_size(s->grid.type)}};
    write_gzip(file, parts, COUNT_OF(parts));
}

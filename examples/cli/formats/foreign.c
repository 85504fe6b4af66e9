/* Formats that thin knows by sight but does not read, each with a way to convert it. */
#include "formats.h"

static const char to_png[] = "convert it with ImageMagick: 'convert IN out.png'";
static const char to_nrrd[] = "save it as NRRD in 3D Slicer, or convert it with 'plastimatch "
                              "convert --input IN --output-img out.nrrd'";
static const char to_vtk[] = "convert it to legacy VTK with 'meshio convert IN out.vtk'";
static const char in_paraview[] = "open it in ParaView, and save a mesh as legacy .vtk or a volume "
                                  "as a TIFF stack";
static const char binary_medit[] = "Medit's binary format"; /* in versions 1 to 4 */
static const char unpack[] = "unpack it first";

typedef struct foreign_type {
    size_t offset, size;
    const char *magic, *name, *advice;
} foreign_type;

static const foreign_type binary_types[] = {
    {MAGIC(0, "GIF8"), "GIF", to_png},
    {MAGIC(8, "WEBP"), "WebP", to_png},
    {MAGIC(4, "ftyp"), "HEIF, AVIF or video", to_png},
    {MAGIC(4, "jP  "), "JPEG 2000", to_png},
    {MAGIC(0, "\xFF\xA0\xFF"), "WSQ, the FBI's format for fingerprints",
     "decode it with 'dwsq' of NIST's NBIS, or with Pillow and its plugin wsq, and save it as PNG"},
    {MAGIC(0, "%PDF"), "PDF", "turn its pages into images with 'pdftoppm -png IN page'"},
    {MAGIC(0, "P7"), "PAM", "convert it with 'pamtopnm'"},
    {MAGIC(344, "ni1\0"), "the header of a NIfTI pair", to_nrrd},
    {MAGIC(4, "ni2\0"), "the header of a NIfTI pair", "join the two with 'nib-convert IN out.nii'"},
    {MAGIC(0, "\x5C\1\0\0"), "an Analyze header", to_nrrd},
    {MAGIC(0, "\0\0\1\x5C"), "an Analyze header", to_nrrd},
    {MAGIC(128, "DICM"), "DICOM",
     "convert the folder of its series to NIfTI with 'dcm2niix -z y FOLDER'"},
    {MAGIC(208, "MAP "), "MRC", to_nrrd},
    {MAGIC(0, "\x89HDF"), "HDF5", "load the array with h5py, and use thin's Python module"},
    {MAGIC(0, "\x93NUMPY"), "NumPy's format", "use thin's Python module, or save it as NRRD"},
    {MAGIC(0, "\1\0\0\0\1\0\0\0\3\0\0\0"), binary_medit, to_vtk},
    {MAGIC(0, "\1\0\0\0\2\0\0\0\3\0\0\0"), binary_medit, to_vtk},
    {MAGIC(0, "\1\0\0\0\3\0\0\0\3\0\0\0"), binary_medit, to_vtk},
    {MAGIC(0, "\1\0\0\0\4\0\0\0\3\0\0\0"), binary_medit, to_vtk},
    {MAGIC(0, "Kaydara FBX"), "FBX", "convert it with 'assimp export IN out.glb'"},
    {MAGIC(0, "\x1F\x8B"), "gzip with no NIfTI inside",
     "unpack it with gunzip, or if it is FreeSurfer's, use 'nib-convert IN out.nii'"},
    {MAGIC(0, "BZh"), "bzip2", unpack},
    {MAGIC(0, "PK\3\4"), "ZIP", unpack}};

/* These are known by a keyword near the start, since a comment or a declaration may come first. */
static const struct {
    const char *keyword, *name, *advice;
} text_types[] = {{"ElementDataFile", "MetaImage", to_nrrd},
                  {"ObjectType =", "MetaImage", to_nrrd},
                  {"$MeshFormat", "Gmsh's format", to_vtk},
                  {"MeshVersionFormatted", "Medit's format", to_vtk},
                  {"*HEADING", "Abaqus's format", to_vtk},
                  {"*Heading", "Abaqus's format", to_vtk},
                  {"\"UnstructuredGrid\"", "VTU, VTK's XML format", to_vtk},
                  {"<VTKFile", "VTK's XML format", in_paraview},
                  {"<COLLADA", "COLLADA", "convert it with 'assimp export IN out.glb'"},
                  {"<svg", "SVG", to_png},
                  {"<?xml", "XML", "save a mesh as legacy .vtk, and a drawing as PNG"}};

static ENDS void refuse(const char *name, const char *advice) {
    fail("this is %s, which thin does not read; %s", name, advice);
}

void refuse_foreign_binary(text head) {
    for (size_t i = 0; i < COUNT_OF(binary_types); i++) {
        const foreign_type *const type = &binary_types[i];
        if (has_magic(head, type->offset, type->size, type->magic))
            refuse(type->name, type->advice);
    }
}

void refuse_foreign_text(text head) {
    for (size_t i = 0; i < COUNT_OF(text_types); i++)
        if (!is_empty(text_from(first_bytes(head, 2048), text_types[i].keyword)))
            refuse(text_types[i].name, text_types[i].advice);
}

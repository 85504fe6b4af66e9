"""TIFF, JPEG, BMP and NIfTI as other programs write them, and the tool's own files as other
programs read them."""
import struct
import subprocess
from pathlib import Path

import meshio
import nibabel
import numpy as np
import tifffile
import vtk
from PIL import Image, ImageOps
from scipy.spatial.transform import Rotation
from vtk.util.numpy_support import vtk_to_numpy

from common import SAMPLES, case, figure, finish, read_nrrd, refuses, run, thin, write_nrrd
from drawn import GREY, INK, RGB, ROD, holds, unthinned

AFFINE = nibabel.affines.from_matvec(
    Rotation.from_rotvec([0.3, -0.5, 0.2]).as_matrix() * [-0.5, 0.8, 2], [9, -20, 31])


def reads_from_pillow(name, mode, options):
    image = Image.fromarray(~INK if mode == "1" else GREY if mode[0] in "LIF" else RGB)
    image.convert(mode).save(name, **options)
    holds(name, INK)


def reads_from_tifffile(options, pixels):
    tifffile.imwrite("in.tif", pixels, **options)
    holds("in.tif", ROD if pixels.shape[:3] == ROD.shape else INK)


def reads_from_tiffcp(flags, pixels):
    Image.fromarray(pixels).save("plain.tif")
    subprocess.run(["tiffcp", *flags.split(), "plain.tif", "in.tif"], check=True)
    holds("in.tif", INK)


def reads_bmp(header_size, bits, spare_entries, gap):
    """Dark is the last entry of the palette, so that a reader that loses any entry is caught."""
    core, last = header_size == 12, 2 ** min(bits, 8) - 1
    if bits <= 8:
        entries = [235] * last + [30]
        rows = np.packbits(np.repeat(INK[::-1], bits, 1), 1)
    else:
        entries = [128] * spare_entries
        rows = np.repeat(np.where(INK[::-1], 0, 255).astype(np.uint8), bits // 8, 1)
        rows[:, 3::4] *= bits != 32  # the fourth byte of a pixel is unused
    masks = struct.pack("<3I", 0xF800, 0x7E0, 0x1F) if bits == 16 and header_size >= 40 else b""
    header = struct.pack("<IHHHH" if core else "<IiiHH", header_size, *INK.shape[::-1], 1, bits)
    if header_size >= 40:
        header += struct.pack("<6I", 3 if masks else 0, 0, 0, 0, len(entries), 0) + masks
    before = (header.ljust(header_size, b"\0") + b"".join(
        bytes([level] * 3 + [0] * (not core)) for level in entries) + b"\x55" * gap)
    pixels = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 4))).tobytes()
    Path("in.bmp").write_bytes(struct.pack("<2s3I", b"BM", 14 + len(before + pixels), 0,
                                           14 + len(before)) + before + pixels)
    holds("in.bmp", INK)


def refuses_old_jpeg():
    """The tag 513 points to a whole JPEG, which is also the page's one strip."""
    Image.fromarray(GREY).save("inner.jpg", quality=95)
    jpeg = Path("inner.jpg").read_bytes()
    jpeg += bytes(len(jpeg) % 2)
    tags = {256: INK.shape[1], 257: INK.shape[0], 258: 8, 259: 6, 262: 1, 273: 8, 277: 1,
            278: INK.shape[0], 279: len(jpeg), 513: 8, 514: len(jpeg)}
    Path("old.tif").write_bytes(
        b"II*\0" + struct.pack("<I", 8 + len(jpeg)) + jpeg + struct.pack("<H", len(tags)) +
        b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items()) + bytes(4))
    refuses("old.tif", "old-style JPEG")
    advice_works("old.tif", "tiff2rgba", "out.tif", f"of {INK.sum()} object")


def stands_upright(name, orientation):
    exif = Image.Exif()
    exif[274] = orientation
    Image.fromarray(GREY).save("twin.png", exif=exif)
    Image.fromarray(GREY).save(name, exif=exif)
    holds(name, np.asarray(ImageOps.exif_transpose(Image.open("twin.png"))) < 128)


def carries_resolution(name, output):
    Image.fromarray(GREY).save(name, dpi=(300, 150))
    thin(name, output)
    assert np.allclose(np.float64(Image.open(output).info["dpi"]), (300, 150), atol=0.1)


def carries_imagej_spacing():
    tifffile.imwrite("in.tif", ROD * np.uint16(999), imagej=True, resolution=(4, 2),
                     metadata={"axes": "ZYX", "spacing": 1.5, "unit": "um"})
    assert "voxels of 0.25 x 0.5 x 1.5" in unthinned("in.tif", "out.tif", ROD.shape)
    with tifffile.TiffFile("out.tif") as written:
        assert np.array_equal(written.asarray(), ROD * np.uint16(999))
        assert written.imagej_metadata["spacing"] == 1.5
        assert np.divide(*written.pages[0].tags["XResolution"].value) == 4


def reads_nifti(name, kind, dtype, order):
    image = kind(ROD.T[..., None].astype(dtype), AFFINE, kind.header_class(endianness=order))
    image.set_data_dtype(dtype)
    nibabel.save(image, name)
    unthinned(name, "out" + name[2:], ROD.shape)
    written = nibabel.load("out" + name[2:])
    assert type(written) is kind and np.array_equal(written.get_fdata() != 0, ROD.T)
    assert np.allclose(written.get_sform(), AFFINE, atol=1e-5)
    assert np.allclose(written.get_qform(), AFFINE, atol=1e-5)


def keeps_both_forms(kind, order, unit, codes):
    atlas = nibabel.affines.from_matvec([[0.5, 0.001, 0], [0, 0.9, 0], [0, 0, 2.2]], [1, 2, 3])
    image = kind(ROD.T, None, kind.header_class(endianness=order))
    image.set_qform(AFFINE, codes[0])
    image.set_sform(atlas, codes[1])
    image.header.set_xyzt_units(unit, "sec")
    nibabel.save(image, "in.nii")
    thin("in.nii", "out.nii")
    thin("in.nii", "spaced.nii", "--spacing", "3,4,5")
    before, after, spaced = (nibabel.load(f"{name}.nii").header for name in ("in", "out", "spaced"))
    for header in after, spaced:
        assert (header["qform_code"], header["sform_code"]) == codes
        assert header.get_xyzt_units() == (unit, "sec")
    assert np.array_equal(after.get_qform(), before.get_qform())
    assert np.array_equal(after.get_sform(), before.get_sform())
    assert np.allclose(spaced.get_zooms(), (3, 4, 5))
    assert np.allclose(nibabel.affines.voxel_sizes(spaced.get_best_affine()), (3, 4, 5))


def carries_nrrd_units(fields):
    """Each of these headers means voxels of 0.5 x 0.5 x 2 microns."""
    content = Path(write_nrrd("in.nrrd", ROD)).read_bytes().replace(b"NRRD0001", b"NRRD0005")
    Path("in.nrrd").write_bytes(content.replace(b"encoding", fields.encode() + b"\nencoding", 1))
    for name in "out.nii", "out.nrrd":
        thin("in.nrrd", name)
    header = nibabel.load("out.nii").header
    assert header.get_xyzt_units()[0] == "micron" and header.get_zooms() == (0.5, 0.5, 2)
    assert read_nrrd("out.nrrd")[0] == read_nrrd("in.nrrd")[0]
    assert set(fields.encode().split(b"\n")) <= set(Path("out.nrrd").read_bytes().split(b"\n"))
    thin("out.nii", "again.nrrd")
    assert b'units: "um" "um" "um"\n' in Path("again.nrrd").read_bytes()


def scales_nifti():
    image = nibabel.Nifti1Image(ROD.T * np.int16(100), AFFINE)
    image.header.set_slope_inter(2, -1000)
    nibabel.save(image, "in.nii")
    assert f"of {ROD.sum()} object" in thin("in.nii", "--threshold", -801)
    assert "of 0 object" in thin("in.nii", "--threshold", -800)


def read_with_vtk(path):
    reader = vtk.vtkUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetHeader(), reader.GetOutput()


def graph_lies_where_slicer_puts_the_volume(name):
    """ITK, through plastimatch, turns the NIfTI's RAS into the NRRD's LPS."""
    nibabel.save(nibabel.Nifti1Image(ROD.T, AFFINE), "in.nii")
    subprocess.run("plastimatch convert --input in.nii --output-img in.nrrd".split(), check=True,
                   capture_output=True)
    thin(name, "out.nii", "--graph", "out.vtk")
    title, graph = read_with_vtk("out.vtk")
    to_ras = {"SPACE=RAS": [1, 1, 1], "SPACE=LPS": [-1, -1, 1]}[title.split()[-1]]
    points = vtk_to_numpy(graph.GetPoints().GetData()) * to_ras
    indices = np.rint(nibabel.affines.apply_affine(np.linalg.inv(AFFINE), points)).astype(int)
    assert len(points) > 9 and ROD.T[tuple(indices.T)].all()
    assert np.allclose(nibabel.load("out.nii").affine, AFFINE, atol=1e-4)


def vtk_sees_the_label():
    thin(write_nrrd("in.nrrd", ROD * 7), "--labels", "--graph", "out.vtk")
    data = read_with_vtk("out.vtk")[1].GetPointData()
    assert set(vtk_to_numpy(data.GetArray("label"))) == {7} and data.GetArray("radius")


def transparent_entry_is_no_label(clear, first_colour):
    labels = np.where(INK, 1, clear).astype(np.uint8)
    labels[30:40, 30:60] = 2 - clear if clear != 2 else 0
    image = Image.fromarray(labels, "P")
    image.putpalette([*first_colour, 255, 0, 0, 0, 0, 255])
    image.save("in.png", transparency=clear)
    assert figure(thin("in.png", "out.png", "--labels"), "piece") == 2
    before, after = (np.asarray(Image.open(name).convert("RGBA")) for name in ("in.png", "out.png"))
    seen = after[..., 3] > 0
    assert 0 < seen.sum() < INK.sum() and (after[seen] == before[seen]).all()


def advice_works(name, advice, result, expected):
    """Runs the first command that the refusal quotes, with `advice` in it."""
    Path(result).unlink(missing_ok=True)
    refusal = run(name)
    assert refusal.returncode == 1, refusal
    command = next(part for part in refusal.stderr.split("'") if part.startswith(advice))
    command = command.replace("IN", name).replace("unu ", "teem-unu ")
    subprocess.run(command.split(), check=True, capture_output=True)
    assert expected in thin(result)


def converts_volume(name):
    nibabel.save(nibabel.Nifti1Pair(ROD.T, np.eye(4)), "in.hdr")
    subprocess.run(["plastimatch", "convert", "--input", "in.hdr", "--output-img", name],
                   check=True, capture_output=True)
    advice_works(name, "plastimatch", "out.nrrd", f"of {ROD.sum()} object")


def converts_freesurfer():
    nibabel.save(nibabel.MGHImage(ROD.T, np.eye(4)), "in.mgz")
    advice_works("in.mgz", "nib-convert", "out.nii", f"of {ROD.sum()} object")


def converts_dicom():
    nibabel.save(nibabel.Nifti1Image(ROD.T * np.int16(500), np.eye(4)), "in.nii")
    subprocess.run("plastimatch convert --input in.nii --output-dicom FOLDER".split(), check=True,
                   capture_output=True)
    assert "dcm2niix -z y FOLDER" in run("FOLDER").stderr
    assert "dcm2niix -z y FOLDER" in run(next(Path("FOLDER").glob("*.dcm"))).stderr
    subprocess.run("dcm2niix -z y FOLDER".split(), check=True, capture_output=True)
    assert f"of {ROD.sum()} object" in thin(next(Path("FOLDER").glob("*.nii.gz")))


def converts_mesh(name, options):
    pair = meshio.read(SAMPLES / "vtk/pair.text", "vtk")
    meshio.write(name, meshio.Mesh(pair.points.astype(float), pair.cells), **options)
    advice_works(name, "meshio", "out.vtk", "2 solid cells")


def converts_segments():
    Path("in.seg.nrrd").write_bytes(
        b"NRRD0004\ntype: uchar\ndimension: 4\nspace: LPS\nsizes: 2 33 20 12\n"
        b"space directions: none (2,0,0) (0,2,0) (0,0,3)\nkinds: list domain domain domain\n"
        b"encoding: raw\nspace origin: (1,2,3)\nSegment0_Layer:=0\n\n"
        + np.stack([ROD, ROD[::-1]], -1).tobytes())
    advice_works("in.seg.nrrd", "unu project", "out.nrrd", "voxels of 2 x 2 x 3")
    holds("out.nrrd", ROD | ROD[::-1])


for compression in ("group3", "group4", "tiff_ccitt", "packbits", "raw"):
    case(reads_from_pillow, f"{compression}.tif", "1", {"compression": compression})
for colours in ("L", "LA", "P", "RGB", "RGBA", "CMYK", "I", "F"):
    case(reads_from_pillow, f"{colours}.tif", colours, {"compression": "tiff_lzw"})
for colours in ("1", "L", "P", "RGB", "RGBA"):
    case(reads_from_pillow, f"{colours}.bmp", colours, {})
for size in (12, 16, 40, 52, 56, 64, 108, 124):
    for depth in (1, 4, 8, 24) if size < 40 else (1, 4, 8, 16, 24, 32):
        case(reads_bmp, size, depth, 0, 0)
        case(reads_bmp, size, depth, 256, 1102)
case(refuses_old_jpeg)
for colours in ("L", "RGB", "CMYK"):
    for progressive in (False, True):
        case(reads_from_pillow, f"{colours}.jpg", colours,
             {"quality": 90, "progressive": progressive})
for number_type in ("u1", "i1", ">u2", "i2", "u4", ">i4", "f2", ">f4", "f8"):
    for storage in ({}, {"tile": (16, 32), "compression": "zlib"}, {"bigtiff": True}):
        case(reads_from_tifffile, storage, (GREY // 2).astype(number_type))
        case(reads_from_tifffile, storage, ROD.astype(number_type))
for picture in (INK, 255 - GREY):
    case(reads_from_tifffile, {"photometric": "miniswhite"}, picture)
case(reads_from_tifffile, {"photometric": "minisblack"}, ROD != 0)
case(reads_from_tifffile, {"photometric": "miniswhite"}, ROD != 0)
case(reads_from_tifffile, {"photometric": "rgb"}, ROD[..., None] * np.uint8([200, 0, 90]))
for copying in ("-p separate -c lzw:2 -r 7", "-p separate -t -w 16 -l 16",
                "-c jpeg:95 -r 16", "-B"):
    case(reads_from_tiffcp, copying, RGB)
for copying in ("-c g3:2d -f lsb2msb", "-c g4 -t -w 32 -l 16"):
    case(reads_from_tiffcp, copying, ~INK)
for source in ("in.jpg", "in.png", "in.tif"):
    for turn in range(1, 9):
        case(stands_upright, source, turn)
for source in ("in.jpg", "in.png", "in.tif", "in.bmp"):
    case(carries_resolution, source, "out.png")
    case(carries_resolution, source, "out.tif")
case(carries_imagej_spacing)
for version in (nibabel.Nifti1Image, nibabel.Nifti2Image):
    case(reads_nifti, "in.nii", version, np.int16, ">")
    case(reads_nifti, "in.nii.gz", version, np.uint8, "<")
    case(reads_nifti, "in.nii.gz", version, np.float64, ">")
    for form_codes in (1, 4), (0, 2), (1, 0), (0, 0):
        case(keeps_both_forms, version, "<", "meter", form_codes)
    case(keeps_both_forms, version, ">", "micron", (2, 3))
case(carries_nrrd_units, 'spacings: 500 500 2\nunits: "nm" "nm" "um"')
case(carries_nrrd_units, 'space dimension: 3\nspace directions: (0,0.0005,0) (0.5,0,0) (0,0,2000)\n'
     'space units: "micron" "mm" "nm"\nspace origin: (1,2,3)')
case(scales_nifti)
for source in ("in.nii", "in.nrrd"):
    case(graph_lies_where_slicer_puts_the_volume, source)
case(vtk_sees_the_label)
case(transparent_entry_is_no_label, 0, (0, 0, 0))
case(transparent_entry_is_no_label, 2, (0, 200, 0))
case(transparent_entry_is_no_label, 2, (0, 0, 0))
for source in ("in.mha", "in.mhd", "pair.hdr"):
    case(converts_volume, source)
for source in ("in.vtu", "in.mesh", "in.meshb", "in.inp"):
    case(converts_mesh, source, {})
case(converts_mesh, "in.msh", {"file_format": "gmsh22"})
case(converts_segments)
case(converts_freesurfer)
case(converts_dicom)
finish()

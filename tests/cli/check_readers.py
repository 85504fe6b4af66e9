"""Every sample file reads as Pillow, teem or meshio reads it, or is refused with a way out.

With every cell anchored nothing is thinned, so the output shows what the tool has read.
"""
import re
from pathlib import Path

import meshio
import nibabel
import numpy as np
from PIL import Image
from skimage.filters import threshold_otsu

from common import DATA, case, files, finish, read_nrrd, refuses, run, thin, write_nrrd

REFUSED = {
    r".*\.(raw|ascii)": "unknown file type; thin reads",
    r".*_minus_five\.nhdr": "byte skip.*0 or more",
    r".*_bz2\.nrrd": "bzip2.*unu save",
    r"(jl_test_helix|nrrdjs_example4|test_simple4d_raw)\.nrrd": "4D.*unu slice",
    r"(test1d_ascii|test_customFields)\.nrrd": "1D.*unu axinsert",
    r"(line-prim|points-prim)\.obj|sfepy_bridge\.vtk": "no faces or solid cells.*export",
    r"(mfem_escher-p2|vtkio_unstructured_grid_complex)\.vtk": "curved.*export linear",
}
GEOMETRY = ("type", "sizes", "space", "space directions", "space origin", "spacings", "space units")
SOLIDS = ("tetra", "hexahedron", "wedge", "pyramid")


def anchor_all(cells):
    return "--anchors", write_nrrd("all.nrrd", np.ones(cells.shape))


def deep_channels(content, transparent):
    """Pillow cuts 16-bit colours to 8 bits, and teem fails on a transparent colour."""
    at = content.find(b"tRNS") - 4
    if transparent is not None:
        content = content[:at] + content[at + 12 + content[at + 3]:]
    Path("deep.png").write_bytes(content)
    channels = np.atleast_3d(read_nrrd("deep.png")[1]).astype(float)
    if transparent is not None:
        channels[(channels == transparent).all(axis=2)] = 65535
    return channels


def channels_of(path):
    """The colours in the file's own range, their opacity from 0 to 1, and the value of white."""
    image, content = Image.open(path), path.read_bytes()
    white = 255
    if image.format == "PNG" and content[24] == 16:
        white, channels = 65535, deep_channels(content, image.info.get("transparency"))
    elif image.format == "PNG":
        if image.mode == "L" and "transparency" in image.info:  # Pillow leaves this unscaled
            image.info["transparency"] *= 255 // (2 ** content[24] - 1)
        channels = np.asarray(image.convert("RGBA"), float)
    else:
        white = int(re.sub(rb"#.*", b"", content[:999]).split()[3])
        channels = np.rint(np.atleast_3d(image) / (65535 if white > 255 else 255) * white)
    if channels.shape[2] % 2:
        return channels, np.ones(channels.shape[:2] + (1,)), white
    return channels[..., :-1], channels[..., -1:] / white, white


def over_white(channels, alpha, white):
    return np.rint(channels * alpha + white * (1 - alpha)).astype(int)


def object_of(path, like, *flags):
    summary = thin(path, "out.pbm", *anchor_all(like), *flags)
    return ~np.asarray(Image.open("out.pbm")), summary


def variance_between(grey, threshold):
    dark, light = grey[grey <= threshold], grey[grey > threshold]
    return dark.size * light.size * (dark.mean() - light.mean()) ** 2


def reads_image(path):
    if path.suffix.lower() == ".pbm":
        black = ~np.asarray(Image.open(path))
        assert (object_of(path, black)[0] == black).all()
        return
    channels, alpha, white = channels_of(path)
    coloured = channels.shape[2] > 1
    luma = np.rint(channels @ [[0.299], [0.587], [0.114]]) if coloured else channels
    grey = over_white(luma, alpha, white)[..., 0]
    for level in np.unique(np.quantile(grey, [0, 0.25, 0.75], method="lower")):
        found, _ = object_of(path, grey, "--threshold", level, "--foreground", "dark", "--quiet")
        wrong = grey[found != (grey <= level)]
        assert coloured or not wrong.size
        assert np.isin(wrong, (level, level + 1)).all()  # a colour's luma may round either way
    if np.ptp(grey):
        chooses_the_object(path, over_white(channels, alpha, white), grey, white)


def is_split_by_otsu(found, summary, grey, slack):
    level = int(re.search(r"(up to|above) (\d+)", summary)[2])
    best = variance_between(grey, threshold_otsu(grey))
    assert variance_between(grey, level) >= best * (0.999 if slack else 1 - 1e-9)
    wrong = grey[found != ((grey > level) == ("above" in summary))]
    assert (abs(wrong - level - 0.5) < slack).all()


def is_split_by_level(found, summary, levels):
    """Each level lies wholly on one side, and one at least is left."""
    taken, left = np.unique(levels[found], axis=0), np.unique(levels[~found], axis=0)
    assert len(taken) and len(left)
    assert len(taken) + len(left) == len(np.unique(np.vstack([taken, left]), axis=0))
    assert "all but" in summary and len(left) == 1


def boldest_channel(channels, on_light):
    """Each pixel in the channel in which it is furthest from the median, on the ink's side."""
    tones = channels if on_light else 255 - channels
    paper = np.quantile(tones, 0.5, axis=(0, 1), method="lower")
    boldest = np.minimum(paper.max() - (paper - tones).max(axis=2), 255)
    return boldest if on_light else 255 - boldest


def chooses_the_object(path, channels, grey, white):
    """The object is what the summary says it is."""
    found, summary = object_of(path, grey)
    coloured = channels.shape[2] > 1
    border = np.ones(grey.shape, bool)
    border[1:-1, 1:-1] = False
    if "flat levels" in summary:
        is_split_by_level(found, summary, channels)
        return
    if "it is blank" in summary:  # nothing but a smooth change of the light
        steps = [abs(np.diff(grey, axis=k)).max() for k in (0, 1)]
        assert not found.any() and max(steps) < white / 16
        return
    assert found[border].mean() <= 0.5 or "frame is object too" in run(path, "out.pbm").stderr
    if "local to the light" in summary:
        assert found.any()
    elif "clear of the noise" in summary:
        level = float(re.search(r"(up to|above) ([\d.]+)", summary)[2])
        assert coloured or (found == ((grey > level) == ("above" in summary))).all()
    elif "boldest channel" in summary:
        boldest = boldest_channel(channels * 255 // white, np.median(grey) > white / 2)
        is_split_by_otsu(found, summary, boldest.astype(int), 1)
    else:
        is_split_by_otsu(found, summary, grey, coloured)


def reads_nifti(path):
    image = nibabel.load(path)
    thin(path, "out.nii", "--labels", "--quiet", *anchor_all(image.get_fdata().T))
    again = nibabel.load("out.nii")
    assert np.array_equal(again.get_fdata(), image.get_fdata())
    assert np.allclose(again.affine, image.affine)


def reads_nrrd(path):
    fields, samples = read_nrrd(path)
    thin(path, "out.nrrd", "--labels", "--quiet", *anchor_all(samples))
    written, kept = read_nrrd("out.nrrd")
    assert np.array_equal(kept, samples)
    assert all(written.get(name) == fields[name] for name in GEOMETRY if name in fields), written


def plain_obj(path):
    """meshio takes neither negative indices nor texture coordinates that are not one a vertex."""
    lines, count = [], 0
    for words in map(str.split, path.read_text().splitlines()):
        if words[:1] == ["v"]:
            count += 1
            lines.append(" ".join(words[:4]))
        elif words[:1] == ["f"]:
            corners = [int(word.split("/")[0]) for word in words[1:]]
            lines.append("f " + " ".join(str(i if i > 0 else count + 1 + i) for i in corners))
    Path("plain.obj").write_text("\n".join(lines))
    return "plain.obj"


def solids_of_text_vtk(path):
    """meshio knows no voxel cells and no strips."""
    words = path.read_text().split()
    at = words.index("POINTS")
    points = np.array(words[at + 3:at + 3 + 3 * int(words[at + 1])], float).reshape(-1, 3)
    numbers = iter(words[words.index("CELLS") + 3:])
    at = words.index("CELL_TYPES")
    cells = []
    for kind in map(int, words[at + 2:at + 2 + int(words[at + 1])]):
        corners = [int(next(numbers)) for _ in range(int(next(numbers)))]
        if kind >= 10:
            cells.append(points[corners][[0, 1, 3, 2, 4, 5, 7, 6] if kind == 11 else slice(None)])
    return cells


def cells_of(path):
    """The corners of each cell of the highest dimension."""
    if re.search("VTKCellTypes|Voxel|uGridEx", path.name):
        return solids_of_text_vtk(path)
    if "gmsh_nested_cubes" in path.name:  # meshio fails on the binary one of these twins
        path = path.with_name("gmsh_nested_cubes_ascii.vtk")
    if "vtkidtype" in path.name:
        Path("plain.vtk").write_bytes(path.read_bytes().replace(b"vtkIdType", b"vtktypeint32"))
        path = Path("plain.vtk")
    mesh = meshio.read(plain_obj(path) if path.suffix == ".obj" else path)
    blocks = [block for block in mesh.cells if block.type in SOLIDS]
    blocks = blocks or [block for block in mesh.cells if block.type not in ("line", "vertex")]
    return [mesh.points[cell] for block in blocks for cell in block.data]


def as_set(cells):
    """Two cells with the same corners count as one, and a collapsed face as none."""
    corners = (frozenset(map(tuple, cell.astype(np.float32).tolist())) for cell in cells)
    return {cell for cell in corners if len(cell) > 2}


def reads_mesh(path):
    cells = cells_of(path)
    flags = ["--sheet"] if path.suffix != ".vtk" else []
    thin(path, "out.vtk", "--anchors", path, "--connectivity", "touching", "--quiet", *flags)
    if re.search("VTKCellTypes|Voxel|uGridEx", path.name):
        written = solids_of_text_vtk(Path("out.vtk"))
    else:
        written = cells_of(Path("out.vtk"))
    assert as_set(written) == as_set(cells)
    if path.suffix == ".vtk":  # even the order of cells and corners stays
        assert np.allclose(np.vstack(written), np.vstack(cells))


def keeps_mesh_data(path):
    thin(path, "out.vtk", "--anchors", path, "--quiet")
    before, after = meshio.read(path), meshio.read("out.vtk")
    assert before.point_data and before.cell_data
    for name, values in before.point_data.items():
        assert np.array_equal(values.ravel(), after.point_data[name].ravel())
    for name, blocks in before.cell_data.items():
        assert np.array_equal(blocks[0].ravel(), after.cell_data[name][0].ravel())


def reads_what_meshio_writes(version, binary):
    source = DATA / "formats/vtk/vtkdata_notch_stress_fixed.vtk"
    meshio.vtk.write("saved.vtk", meshio.read(source), fmt_version=version, binary=binary)
    reads_mesh(Path("saved.vtk"))


def names_foreign_format(name):
    Image.new("L", (9, 9)).save("foreign", name)
    refuses("foreign", f"{name}.*(convert|pdftoppm) ")


def hidden_picture_is_pointed_out():
    pixels = np.zeros((9, 9, 2), np.uint8)
    pixels[..., 0], pixels[3:6, 1:8, 1] = 255, 255
    Image.fromarray(pixels, "LA").save("white.png")
    assert "--alpha" in run("white.png").stderr
    assert "of 21 object cells" in thin("white.png", "--alpha")


READERS = {".nrrd": reads_nrrd, ".nhdr": reads_nrrd, ".vtk": reads_mesh, ".obj": reads_mesh,
           ".stl": reads_mesh, ".gz": reads_nifti}

for sample in files("scans/*") + files("surfaces/*") + files("formats/*/*"):
    causes = [cause for names, cause in REFUSED.items() if re.fullmatch(names, sample.name)]
    if causes:
        case(refuses, sample, causes[0])
    else:
        case(READERS.get(sample.suffix, reads_image), sample)
for sample in files("formats/vtk/vtkio_para_test*"):
    case(keeps_mesh_data, sample)
for vtk_version in ("4.2", "5.1"):
    case(reads_what_meshio_writes, vtk_version, False)
    case(reads_what_meshio_writes, vtk_version, True)
for format_name in ("GIF", "WebP", "PDF"):
    case(names_foreign_format, format_name)
case(hidden_picture_is_pointed_out)
finish()

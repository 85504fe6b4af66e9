"""Which pages of a TIFF are read, and in which units."""
from pathlib import Path

import nibabel
import numpy as np
import tifffile
from PIL import Image

from common import case, finish, read_nrrd, refuses, run, thin, write_nrrd
from drawn import GREY, INK, ROD, holds, unthinned

PAGES = [INK, INK[::-1], INK[:, ::-1]]
VOLUMES = np.array([np.roll(ROD, shift, 0) * 255 for shift in range(6)])


def offers(images, cause):
    """The file is refused by itself, and --page picks each of its images."""
    refuses("in.tif", f"{cause}.*--page N, from 1 to {len(images)}")
    for number, cells in enumerate(images, 1):
        holds("in.tif", cells, "--page", number)
    beyond = run("in.tif", "--page", len(images) + 1)
    assert beyond.returncode == 2 and f"1 to {len(images)}" in beyond.stderr


def write_pages(pages, **options):
    with tifffile.TiffWriter("in.tif") as file:
        for pixels in pages:
            file.write(pixels, **{"metadata": None, **options})


def document_is_no_volume(mark):
    write_pages([np.uint8(255) * ink for ink in PAGES], **mark)
    offers(PAGES, "3 pages of a document")
    holds("in.tif", np.array(PAGES), "--spacing", "1,1,1", "--threshold", 0)


def anchors_of_a_volume_are_slices(mark):
    write_pages(VOLUMES[0], **mark)
    thin(write_nrrd("full.nrrd", np.ones(ROD.shape)), "out.nrrd", "--anchors", "in.tif",
         "--skeleton", "kernel")
    assert read_nrrd("out.nrrd")[1][ROD != 0].all() and not read_nrrd("out.nrrd")[1].all()


def fax_is_no_volume():
    first, *others = (Image.fromarray(~ink) for ink in PAGES)
    first.save("in.tif", save_all=True, append_images=others, compression="group4")
    offers(PAGES, "3 pages of a document")


def pages_may_differ():
    write_pages([GREY, GREY.T.astype(np.uint16)])
    refuses("in.tif", "page 2 differs.*--page")
    holds("in.tif", INK.T, "--page", 2)


def stack_is_a_volume(options):
    write_pages(ROD * 255, **options)
    holds("in.tif", ROD)
    holds("in.tif", ROD[3], "--page", 4)


def thumbnail_is_no_page(place):
    with tifffile.TiffWriter("in.tif") as file:
        if place != "last":
            file.write(GREY[::4, ::4], subfiletype=1, subifds=int(place == "above"), metadata=None)
        file.write(GREY, metadata=None)
        if place == "last":
            file.write(GREY[::4, ::4], subfiletype=1, metadata=None)
    holds("in.tif", INK)
    holds("in.tif", INK, "--page", 1)


def thumbnail_alone_is_read():
    write_pages([GREY], subfiletype=1)
    holds("in.tif", INK)


def axes_are_kept_apart(axes, cause, options):
    """Two times of three channels, or else the first two volumes along the one further axis."""
    further = axes.replace("Z", "")[:-2]
    volumes = VOLUMES if len(further) == 2 else VOLUMES[:2]
    array = np.moveaxis(volumes.reshape((2, 3)[:len(further)] + ROD.shape), -3, axes.index("Z"))
    tifffile.imwrite("in.tif", array, photometric="minisblack",
                     **{"metadata": {"axes": axes}, **options})
    offers(volumes, cause)


def channels_of_a_picture(options):
    tifffile.imwrite("in.tif", np.uint8(PAGES) * 255, photometric="minisblack",
                     metadata={"axes": "CYX"}, **options)
    offers(PAGES, "3 channels")


def many_channels_are_slices():
    tifffile.imwrite("in.tif", ROD * 255, imagej=True)
    assert "12 channels are read as the slices" in run("in.tif").stderr
    holds("in.tif", ROD)


def series_are_kept_apart(options):
    images = [VOLUMES[0], VOLUMES[1, :9, 1:], np.uint8(255) * INK]
    with tifffile.TiffWriter("in.tif", **options) as file:
        for cells in images:
            file.write(cells, metadata={"axes": "ZYX"[-cells.ndim:]})
    offers(images, "3 series")


def ome_of_colours_is_one_image():
    tifffile.imwrite("in.tif", ROD[..., None] * np.uint8([200, 0, 90]), ome=True, photometric="rgb",
                     metadata={"axes": "ZYXS"})
    holds("in.tif", ROD)


def ome_maps_its_planes():
    """The first channel's slices are stored from the last to the first. The second is elsewhere."""
    runs = "".join(f"<o:TiffData FirstC='{c}' FirstZ='{z}' IFD='{11 - z}'><o:UUID>urn:{c}</o:UUID>"
                   "</o:TiffData>" for c in range(2) for z in range(12))
    write_pages(VOLUMES[0, ::-1], description=(
        "<?xml version='1.0'?><o:OME UUID='urn:0'><o:Image><o:Pixels DimensionOrder='XYZCT' "
        "SizeZ='12' SizeC='2' SizeT='1' PhysicalSizeX='2'\nPhysicalSizeY = '2' PhysicalSizeZ='500' "
        f"PhysicalSizeXUnit='&#181;m' PhysicalSizeZUnit='nm'>{runs}</o:Pixels></o:Image></o:OME>"))
    assert "voxels of 2 x 2 x 0.5" in holds("in.tif", ROD, "--page", 1)
    result = run("in.tif", "--page", 2)
    assert result.returncode == 1 and "set of files" in result.stderr


def claimed_slices_are_missed():
    write_pages(VOLUMES[0], description="ImageJ=1.53\nimages=4000000000\nslices=4000000000\n")
    refuses("in.tif", "lists 12 of its 4000000000 pages")


def carries_units(options):
    """Each of these files has voxels of 400 nm x 0.0005 mm x 1.5 microns."""
    tifffile.imwrite("in.tif", ROD * 255, **options)
    assert "voxels of 400 x 500 x 1500" in unthinned("in.tif", "out.tif", ROD.shape)
    with tifffile.TiffFile("out.tif") as written:
        notes, tags = written.imagej_metadata, written.pages[0].tags
        assert [notes[key] for key in ("unit", "yunit", "zunit")] == ["nm", "mm", "micron"]
        sizes = [np.divide(*tags[f"{axis}Resolution"].value[::-1]) for axis in "XY"]
        assert np.allclose([*sizes, notes["spacing"]], [400, 0.0005, 1.5], 1e-6, 0)
    for name in "out.nii", "out.nrrd":
        thin("out.tif", name)
    header, fields = nibabel.load("out.nii").header, read_nrrd("out.nrrd")[0]
    assert header.get_xyzt_units()[0] == "micron"
    assert np.allclose(header.get_zooms(), [0.4, 0.5, 1.5])
    assert b'\nunits: "nm" "mm" "um"\n' in Path("out.nrrd").read_bytes()  # teem loses them
    assert np.allclose(np.float64(fields["spacings"].split()), [400, 0.0005, 1.5])


for marking in ({"subfiletype": 2}, {"extratags": [(297, "H", 2, (0, 3), False)]},
                {"resolution": (300, 300)}):
    case(document_is_no_volume, marking)
    case(anchors_of_a_volume_are_slices, marking)
case(fax_is_no_volume)
case(pages_may_differ)
for plain in {}, {"metadata": {}}, {"resolution": (72, 72)}, {"description": "ImageJ=1.53\n"}:
    case(stack_is_a_volume, plain)
for where in "first", "last", "above":
    case(thumbnail_is_no_page, where)
case(thumbnail_alone_is_read)
for writer in {}, {"imagej": True}, {"ome": True}:
    case(axes_are_kept_apart, "ZCYX", "2 channels", writer)
    case(axes_are_kept_apart, "TZYX", "2 times", writer)
    case(axes_are_kept_apart, "TZCYX", "3 channels, with 2 times", writer)
    case(channels_of_a_picture, writer)
for writer in {}, {"ome": True}:
    case(axes_are_kept_apart, "CZYX", "2 channels", writer)
    case(series_are_kept_apart, writer)
case(axes_are_kept_apart, "QZYX", "2 images along further axes", {"metadata": {}})
case(many_channels_are_slices)
case(ome_of_colours_is_one_image)
case(ome_maps_its_planes)
case(claimed_slices_are_missed)
case(carries_units, {"ome": True, "metadata": {
    "axes": "ZYX", "PhysicalSizeX": 400, "PhysicalSizeXUnit": "nm", "PhysicalSizeY": 0.0005,
    "PhysicalSizeYUnit": "mm", "PhysicalSizeZ": 1.5}})
case(carries_units, {"imagej": True, "resolution": (1 / 400, 2000), "metadata": {
    "axes": "ZYX", "spacing": 1.5, "unit": "nm", "yunit": "mm", "zunit": "\\u00B5m"}})
finish()

"""What the release's tool wrote opens with the object that the release itself finds in it."""
import itertools
import re
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal
from PIL import Image

from releases import (NEW_TOOL, OLD_TOOL, InScratchFolder, blobs, noise, read_nrrd, run, write_nrrd,
                      write_torus)

PLANE, VOLUME = (60, 90), (14, 20, 26)
LATER_KINDS = [] if " 1.0." in run(OLD_TOOL, "--version") else ["tif", "nii"]


def object_of(tool, name, *flags):
    """Anchors on every cell make the skeleton the whole object."""
    run(tool, name, "object.nrrd", "--anchors", "everywhere.nrrd", "--quiet", *flags)
    return read_nrrd("object.nrrd")


def label_maps(shape):
    """A few labels near 0, a few far apart, and many."""
    across = np.indices(shape).sum(0)
    for values in [1, 2, 3], [1, 90, 250], range(1, 200, 3):
        yield blobs(shape) * np.take(values, across * len(values) // sum(shape)).astype(np.uint8)


def label_pictures():
    colors = (noise((256, 3)) * 255).astype(np.uint8)
    for labels in label_maps(PLANE):
        yield Image.fromarray(labels)
        yield Image.fromarray(labels.astype(np.uint16) * 200)
        yield Image.fromarray(colors[labels] * (labels > 0)[..., None])
        for background in 0, 255:
            picture = Image.fromarray(labels)
            picture.putpalette([background] * 3 + colors[1:].ravel().tolist())
            yield picture


def masks():
    """Among them those that today's rules would take for a framed page, or for a blank one."""
    framed = np.pad(np.pad(blobs((44, 74), 1), 7), 1, constant_values=True)
    return blobs(PLANE), framed, np.zeros(PLANE, bool), np.ones(PLANE, bool), noise(PLANE) < 0.6


def volumes(shape):
    mask = blobs(shape)
    yield from label_maps(shape)
    yield mask.astype(np.uint8)
    yield (mask * (300 + 200 * noise(shape))).astype(np.int16)
    yield (mask * 400 + 30 * noise(shape) - 10).astype(np.int16)
    yield np.maximum(0, mask * 200 + 30 * noise(shape) - 12).astype(np.uint8)
    yield (0.9 * mask + 0.09 * noise(shape)).astype(np.float32)
    yield mask * (noise(shape) - 0.5)


class Files(InScratchFolder):
    def reopen(self, source, name, flags, case):
        run(OLD_TOOL, source, name, "--quiet", *flags.split())
        ways = [[], ["--labels"]] if "--labels" in flags else [[]]
        if LATER_KINDS and name == "out.tif" and "paler ink" in run(OLD_TOOL, name):
            # 1.1.0 took these labels for a scan of several pens, by a guess that is not kept.
            ways = [["--labels"]]
        for again in ways:
            with self.subTest((case, name, flags, *again)):
                assert_array_equal(object_of(NEW_TOOL, name, *again),
                                   object_of(OLD_TOOL, name, *again))

    def test_masks(self):
        write_nrrd("everywhere.nrrd", np.ones(PLANE, np.uint8))
        for case, mask in enumerate(masks()):
            Image.fromarray(~mask).save("dark.pbm")
            Image.fromarray(mask).save("light.png")
            for (source, side), kind, flags in itertools.product(
                    [("dark.pbm", "dark"), ("light.png", "light")],
                    ["png", "pbm", "pgm", "ppm", "nrrd", *LATER_KINDS],
                    ["", "--keep-border --skeleton peel"]):
                self.reopen(source, f"out.{kind}", f"--foreground {side} {flags}", case)

    def test_labelled_pictures(self):
        write_nrrd("everywhere.nrrd", np.ones(PLANE, np.uint8))
        for case, picture in enumerate(label_pictures()):
            picture.save("in.png")
            kinds = ["png", "ppm"] if picture.mode == "RGB" else ["png", "pgm", "ppm", "nrrd"]
            for kind in kinds + LATER_KINDS[:1]:
                if (picture.mode, kind) != ("I;16", "ppm"):
                    self.reopen("in.png", f"out.{kind}", "--labels", case)

    def test_volumes_and_slices(self):
        for shape in VOLUME, (1, *PLANE), PLANE:
            write_nrrd("everywhere.nrrd", np.ones(shape, np.uint8))
            write_nrrd("block.nrrd", blobs(shape, 4, 1).astype(np.uint8))
            for case, cells in enumerate(volumes(shape)):
                write_nrrd("in.nrrd", cells)
                for flags in "", "--skeleton peel", "--anchors block.nrrd", "--labels":
                    for kind in ["nrrd", *LATER_KINDS]:
                        self.reopen("in.nrrd", f"out.{kind}", flags, (shape, case))

    def test_anchors(self):
        write_nrrd("everywhere.nrrd", np.ones(PLANE, np.uint8))
        Image.fromarray(np.zeros(PLANE, bool)).save("full.pbm")
        for case, picture in enumerate(label_pictures()):
            picture.save("in.png")
            run(OLD_TOOL, "in.png", "anchors.png", "--labels")
            for tool, name in (OLD_TOOL, "old.pbm"), (NEW_TOOL, "new.pbm"):
                run(tool, "full.pbm", name, "--anchors", "anchors.png")
            self.assertTrue(Path("old.pbm").read_bytes() == Path("new.pbm").read_bytes(), case)

    def test_meshes(self):
        """Sheets, solid cells, and closed surfaces of cubes, whose object is the voxels inside."""
        write_torus("open.obj", closed=False)
        write_torus("closed.obj", closed=True)
        for source, kind in itertools.product([["open.obj"], ["closed.obj", "--sheet"],
                                               ["closed.obj", "--resolution", "24"]],
                                              ["obj", "stl", "vtk"]):
            run(OLD_TOOL, *source, f"out.{kind}")
            with self.subTest((*source, kind)):
                old, new = (re.findall(r"input:.*|of \d+ object cells|\d+ pieces?, \d+ loop",
                                       run(tool, f"out.{kind}")) for tool in (OLD_TOOL, NEW_TOOL))
                self.assertEqual(len(old), 3)
                self.assertEqual(new, old)


if __name__ == "__main__":
    unittest.main()

"""The release's flags mean what they meant, and its JSON keys are all there."""
import json
import re
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

from releases import (NEW_TOOL, OLD_TOOL, InScratchFolder, blobs, noise, run, write_nrrd,
                      write_torus)

# With each of these, both tools write the same skeleton, which is not the one without the flag.
ON_IMAGES = ["--skeleton kernel", "--skeleton=peel", "--skeleton guo-hall", "--connectivity facets",
             "--connectivity both", "--foreground light", "--threshold 45", "--alpha", "--labels",
             "--spacing 1,3", "--anchors dots.pbm", "--keep-border"]
# Pruning and the thinning of volumes and meshes may choose other cells, so these are held to a
# part of the summary: the arguments, the flag, and the part that the flag changes.
BY_SUMMARY = [("spur.pbm", "--prune", r"\d+ ends"),
              ("spur.pbm", "--min-branch 12", r"\d+ ends"),
              ("plate.nrrd", "--skeleton surface", r"skeleton: \d{3}(?= )|skeleton: \d\d(?= )"),
              ("torus.obj", "--resolution 30", r"\d+ x \d+ x \d+"),
              ("torus.obj", "--sheet", r"of \d+ object"),
              ("apart.obj", "--weld", r"\d+ piece")]
OTHERS = ["--graph", "--preview", "--quiet", "--help", "--version"]


def write_inputs():
    ink = blobs((60, 80))
    grey = np.where(ink, np.where(np.arange(80) < 40, 30, 60), 255).astype(np.uint8)
    Image.fromarray(np.dstack([grey, np.where(blobs((60, 80), 3, 1) | ink, 255, 0)])
                    .astype(np.uint8)).save("image.png")
    Image.fromarray(noise((60, 80)) > 0.02).save("dots.pbm")
    spur = np.zeros((40, 80), bool)
    spur[15:26, 5:75] = spur[13:15, 40] = True
    Image.fromarray(~spur).save("spur.pbm")
    write_nrrd("plate.nrrd", np.pad(np.ones((3, 20, 20), np.uint8), 2))
    write_torus("torus.obj", closed=True)
    Path("apart.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
                                 "v 2 0 0\nf 1 2 3\nf 4 5 6\nf 4 7 5\n")


def skeleton(tool, flags):
    run(tool, "image.png", "out.ppm", *flags.split())
    return Image.open("out.ppm").tobytes()


def outline(value, path=""):
    """Each path of keys into a JSON value, with the type of what it leads to."""
    if isinstance(value, dict):
        inner = [outline(item, f"{path}.{key}") for key, item in value.items()]
    else:
        inner = [outline(item, path + "[]") for item in value] if isinstance(value, list) else []
    return {(path, float if type(value) is int else type(value))}.union(*inner)


def graph(tool, *arguments):
    return json.loads(run(tool, *arguments, "--graph", "-"))


class Flags(InScratchFolder):
    def setUp(self):
        super().setUp()
        write_inputs()

    def test_no_flag_of_the_release_is_left_out_here(self):
        tried = " ".join([*ON_IMAGES, *(flag for _, flag, _ in BY_SUMMARY), *OTHERS])
        flags = set(re.findall(r"--[a-z-]+", run(OLD_TOOL, "--help")))
        self.assertEqual(flags, set(re.findall(r"--[a-z-]+", tried)))
        self.assertLessEqual(flags, set(re.findall(r"--[a-z-]+", run(NEW_TOOL, "-h"))))

    def test_flags_on_images(self):
        plain = skeleton(OLD_TOOL, "")
        self.assertTrue(skeleton(NEW_TOOL, "--skeleton curve --connectivity touching") == plain)
        for flags in ON_IMAGES:
            with self.subTest(flags):
                self.assertTrue(skeleton(NEW_TOOL, flags) == skeleton(OLD_TOOL, flags) != plain)

    def test_flags_by_their_summary(self):
        for name, flag, pattern in BY_SUMMARY:
            with self.subTest(flag):
                plain, old, new = (re.findall(pattern, run(*command)) for command in (
                    [NEW_TOOL, name], [OLD_TOOL, name, *flag.split()],
                    [NEW_TOOL, name, *flag.split()]))
                self.assertEqual(new, old)
                self.assertNotEqual(new, plain)

    def test_outputs_begin_alike(self):
        for flag, name in [("--preview", "look.png"), ("--preview", "look.ppm"),
                           *(("--graph", f"lines.{kind}") for kind in ("svg", "vtk", "obj"))]:
            starts = []
            for tool in OLD_TOOL, NEW_TOOL:
                self.assertEqual(run(tool, "spur.pbm", flag, name, "--quiet"), "")
                starts.append(Path(name).read_bytes()[:2])
                Path(name).unlink()
            self.assertEqual(*starts)

    def test_the_major_version_is_the_same(self):
        self.assertEqual(*(run(tool, "--version").split(".")[0] for tool in (OLD_TOOL, NEW_TOOL)))

    def test_json_keys_and_types(self):
        for arguments in ["spur.pbm"], ["image.png", "--labels"], ["plate.nrrd"], ["torus.obj"]:
            with self.subTest(arguments):
                old = outline(graph(OLD_TOOL, *arguments))
                self.assertIn((".nodes[].position[]", float), old)
                self.assertEqual(old - outline(graph(NEW_TOOL, *arguments)), set())

    def test_json_values_of_a_plain_bar(self):
        Image.fromarray(np.pad(np.zeros((5, 40), bool), 3, constant_values=True)).save("bar.pbm")
        old, new = (graph(tool, "bar.pbm", "--spacing", "2,2") for tool in (OLD_TOOL, NEW_TOOL))
        for part in "nodes", "links":
            self.assertEqual(old[part], [{key: item[key] for key in old[part][0]}
                                         for item in new[part]])


if __name__ == "__main__":
    unittest.main()

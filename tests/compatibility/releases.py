"""The two sides of each comparison, and the shapes that they are tried on."""
import gzip
import importlib.util
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from scipy import ndimage

RELEASE = Path(os.environ["THIN_RELEASE"])
OLD_TOOL, NEW_TOOL = RELEASE / "build/thin", Path(os.environ["THIN_TOOL"])


def old_module():
    spec = importlib.util.spec_from_file_location("old_thin", RELEASE / "examples/python/thin.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.load(RELEASE / "build/libthin.so")
    return module


def run(tool, *arguments):
    result = subprocess.run([tool, *arguments], capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, (tool, arguments, result.stderr)
    return result.stdout


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)


def noise(shape, seed=0):
    return np.random.default_rng(seed).random(shape)


def blobs(shape, blur=2, seed=0):
    """They fill two fifths of the grid, and reach its edge."""
    field = ndimage.gaussian_filter(noise(shape, seed), blur, mode="wrap")
    return field > np.quantile(field, 0.6)


def write_nrrd(path, cells):
    sizes = " ".join(map(str, cells.shape[::-1]))
    kind = {"float32": "float", "float64": "double"}.get(cells.dtype.name, cells.dtype.name)
    header = (f"NRRD0004\ntype: {kind}\ndimension: {cells.ndim}\nsizes: {sizes}\n"
              "endian: little\nencoding: gzip\n\n")
    samples = cells.astype(cells.dtype.newbyteorder("<")).tobytes()
    Path(path).write_bytes(header.encode() + gzip.compress(samples))
    return path


def read_nrrd(path):
    """Of a file that either tool wrote."""
    header, samples = Path(path).read_bytes().split(b"\n\n", 1)
    fields = dict(line.split(": ", 1) for line in header.decode().splitlines()[1:])
    dtype = np.dtype({"float": "float32"}.get(fields["type"], fields["type"]))
    cells = np.frombuffer(gzip.decompress(samples) if fields["encoding"] == "gzip" else samples,
                          dtype.newbyteorder(">" if fields.get("endian") == "big" else "<"))
    return cells.reshape([int(side) for side in fields["sizes"].split()][::-1])


def write_torus(path, closed):
    """An OBJ of triangles. The open one is the upper half, a ring-shaped sheet."""
    u, v = np.meshgrid(np.arange(24) * np.pi / 12, np.arange(12) * np.pi / 6, indexing="ij")
    out = 10 + 3 * np.cos(v)
    points = np.stack([out * np.cos(u), out * np.sin(u), 3 * np.sin(v)], -1).reshape(-1, 3)
    lines = [f"v {x} {y} {z}" for x, y, z in points]
    for i, j in np.ndindex(24, 12 if closed else 6):
        a, b, c, d = ((i + di) % 24 * 12 + (j + dj) % 12 + 1
                      for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1)))
        lines += [f"f {a} {b} {c}", f"f {a} {c} {d}"]
    Path(path).write_text("\n".join(lines) + "\n")
    return path

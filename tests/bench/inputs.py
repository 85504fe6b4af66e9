"""The benchmark's inputs: files from the data folder, and shapes drawn here."""

import gzip
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from thin import Array


def read_grid(path: Path) -> Array:
    """The object of a PBM or of an NRRD, as bools."""
    if path.suffix == ".pbm":
        with Image.open(path) as image:
            return np.array(ImageOps.invert(image.convert("L")), bool)
    return read_bytes(path).astype(bool)


def read_bytes(path: Path) -> Array:
    """An NRRD of gzipped bytes."""
    header, _, body = path.read_bytes().partition(b"\n\n")
    fields = dict(line.split(": ", 1) for line in header.decode().splitlines() if ": " in line)
    if (fields["type"], fields["encoding"]) != ("uint8", "gzip"):
        raise ValueError(f"{path}: the benchmark reads only gzipped uint8 volumes")
    shape = [int(size) for size in reversed(fields["sizes"].split())]
    return np.frombuffer(gzip.decompress(body), np.uint8).reshape(shape)


# The strokes of the ten digits and of sixteen capitals. A point is x in 0..4, then y in 0..6.
STROKES = ("20 01 05 26 45 41 20", "11 20 26", "01 20 41 42 06 46", "00 30 41 23 44 35 06",
           "36 30 04 44", "40 00 03 32 44 36 06", "30 02 05 26 45 33 04", "00 40 16",
           "23 01 20 41 23 05 26 45 23", "42 13 01 20 41 44 16", "06 20 46,14 34",
           "03 33 45 36 06 00 30 41 33", "41 20 01 05 26 45", "00 06 35 43 31 00",
           "40 00 06 46,03 33", "40 00 06,03 33", "00 06,40 46,03 43", "00 06,40 03 46",
           "00 06 46", "06 00 24 40 46", "06 00 46 40", "06 00 30 41 33 03,23 46",
           "41 20 01 13 33 45 26 05", "00 40,20 26", "00 05 26 45 40", "00 46,40 06")


def glyphs(count: int, side: int = 32) -> Array:
    """Characters as if by many hands: each has its own wobble, slant and pen."""
    random = np.random.default_rng(1)
    stack = np.zeros((count, side, side), bool)
    for number in range(count):
        image = Image.new("L", (4 * side, 4 * side))
        slant, pen = random.uniform(-0.15, 0.15), round(side * random.uniform(0.35, 0.6))
        for stroke in STROKES[number % len(STROKES)].split(","):
            points = np.array([divmod(int(point), 10) for point in stroke.split()]) - (2, 3)
            points = (points + random.normal(0, 0.12, points.shape)) @ [[1, 0], [slant, 1]]
            path = (points * side / 2 + 2 * side).ravel().tolist()
            ImageDraw.Draw(image).line(path, 255, pen, joint="curve")
        stack[number] = np.asarray(image.reduce(4)) > 127
    return stack


def snake(side: int) -> Array:
    """One line, a pixel thick, that winds over a whole square."""
    image = np.zeros((side, side), bool)
    image[::2] = image[1::4, -1] = image[3::4, 0] = True
    return image


def labelled(cells: Array) -> Array:
    """The object cut into 64 slanted slabs that touch, as bytes."""
    slab = sum(np.indices(cells.shape, sparse=True)) * 64 // sum(cells.shape)
    return np.where(cells, slab + 1, 0).astype(np.uint8)


def sparse_anchors(cells: Array) -> Array:
    """One in a thousand of the object's cells."""
    return np.logical_and(cells, np.random.default_rng(2).random(cells.shape, np.float32) < 0.001)


def tetrahedra(surface: Path, switches: str, cache: Path) -> tuple[Array, Array]:
    """Indices and positions of tetgen's filling of an OBJ surface, scaled to a volume of 1e6."""
    saved = cache / f"{surface.stem}{switches}.npz"
    if not saved.exists():
        with tempfile.TemporaryDirectory(dir=cache) as name:
            folder = Path(name)
            _convert_to_off(surface, folder / "solid.off")
            subprocess.run(["tetgen", switches + "QF", "solid.off"], cwd=folder, check=True,
                           stdout=subprocess.DEVNULL)
            nodes = np.loadtxt(folder / "solid.1.node", skiprows=1)
            cells = np.loadtxt(folder / "solid.1.ele", np.uint32, skiprows=1)
            np.savez(folder / "mesh.npz", indices=cells[:, 1:5] - np.uint32(nodes[0, 0]),
                     positions=nodes[:, 1:4].astype(np.float32))
            (folder / "mesh.npz").rename(saved)
    with np.load(saved) as mesh:
        return mesh["indices"], mesh["positions"]


def read_tetrahedra(path: Path) -> tuple[Array, Array]:
    """Indices and positions of a binary VTK file that has tetrahedra alone."""
    data = path.read_bytes()

    def array(keyword: bytes, dtype: str, columns: int) -> Array:
        start = data.index(b"\n" + keyword + b" ") + 1
        end = data.index(b"\n", start)
        rows = int(data[start:end].split()[1])
        return np.frombuffer(data, dtype, rows * columns, end + 1).reshape(rows, columns)

    cells = array(b"CELLS", ">i4", 5)
    if (cells[:, 0] != 4).any():
        raise ValueError(f"{path}: the benchmark reads only tetrahedra")
    return cells[:, 1:].astype(np.uint32), array(b"POINTS", ">f4", 3).astype(np.float32)


def _convert_to_off(surface: Path, target: Path) -> None:
    lines = [line.split() for line in surface.read_text().splitlines()]
    points = np.array([line[1:4] for line in lines if line[:1] == ["v"]], float)
    faces = np.array([[int(corner.split("/")[0]) - 1 for corner in line[1:]]
                      for line in lines if line[:1] == ["f"]])
    volume = abs(np.linalg.det(points[faces]).sum() / 6)
    with target.open("w") as file:
        file.write(f"OFF\n{len(points)} {len(faces)} 0\n")
        np.savetxt(file, points / volume ** (1 / 3) * 100)
        np.savetxt(file, faces, "3 %d %d %d")


def shuffled(indices: Array, positions: Array) -> tuple[Array, Array]:
    """The same mesh, with its cells and its vertices in a random order."""
    random = np.random.default_rng(3)
    numbers = random.permutation(len(positions)).astype(np.uint32)
    return random.permutation(numbers[indices]), positions[np.argsort(numbers)]

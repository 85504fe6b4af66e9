"""Checks the bitmap entries and the firmware examples on the real prints and images.

Usage: check_prints.py DATA BUILD. Pictures of the minutiae go into BUILD/bitmap.
"""

import ctypes
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

import thin
from prints import Pixels, as_pgm, binary_prints, grey_prints

MIN_BRANCHES = 2, 3, 4, 6, 8, 12, 20, 50
MOST_DEVIATION = 0.1
MINUTIAE = range(15, 81)  # of a print of this size
PLOTTER_WIDTH, PLOTTER_HEIGHT = 320, 240
STRIP = 37  # rows
TOUCHING = np.ones((3, 3), np.uint8)
NODE = np.dtype([("x", "u4"), ("y", "u4"), ("degree", "u2"), ("direction", "u1")], align=True)

Node = tuple[int, int, int, int]


def call(library: ctypes.CDLL, entry: str, bits: Pixels, width: int, *rest: object) -> None:
    sizes = [ctypes.c_size_t(size) for size in (width, *bits.shape)]
    if getattr(library, entry)(ctypes.c_void_p(bits.ctypes.data), *sizes, *rest):
        raise SystemExit(f"FAIL {entry} refuses a print")


def skeleton_and_nodes(library: ctypes.CDLL, image: Pixels,
                       min_branch: int) -> tuple[Pixels, list[Node]]:
    bits, width = np.packbits(image, axis=1), image.shape[1]
    scratch = ctypes.create_string_buffer(3 * (bits.shape[1] + 2))
    nodes, count = np.zeros(image.size, NODE), ctypes.c_size_t()
    call(library, "thin_bitmap", bits, width, scratch)
    call(library, "thin_bitmap_prune", bits, width, ctypes.c_size_t(min_branch), scratch)
    call(library, "thin_bitmap_nodes", bits, width, ctypes.c_void_p(nodes.ctypes.data),
         ctypes.c_size_t(len(nodes)), ctypes.byref(count))
    return np.unpackbits(bits, axis=1, count=width), nodes[:count.value].tolist()


def pieces_and_gaps(image: Pixels) -> tuple[int, int]:
    return ndimage.label(image, TOUCHING)[1], ndimage.label(np.pad(image, 1) == 0)[1]


def ends_and_clusters(skeleton: Pixels) -> tuple[int, int]:
    around = skeleton * ndimage.convolve(skeleton, TOUCHING, mode="constant")
    return int((around == 2).sum()), ndimage.label(around > 3, TOUCHING)[1]


def verdict(holds: bool, text: str) -> bool:
    print("ok" if holds else "FAIL", text)
    return holds


def check_entries(name: str, image: Pixels, build: Path) -> bool:
    library = ctypes.CDLL(str((build / "libthin.so").resolve()))
    deviations, right = [], True
    for min_branch in MIN_BRANCHES:
        skeleton, nodes = skeleton_and_nodes(library, image, min_branch)
        ends = sum(degree == 1 for _, _, degree, _ in nodes)
        right &= pieces_and_gaps(skeleton) == pieces_and_gaps(image)
        right &= ends_and_clusters(skeleton) == (ends, len(nodes) - ends)
        traced = int((thin.trace(image, min_branch=min_branch).degrees == 1).sum())
        deviations.append(abs(ends - traced) / traced)
    return (verdict(right, f"{name} keeps its topology, and its ends and clusters are listed")
            & verdict(max(deviations) <= MOST_DEVIATION,
                      f"{name} has the ends of tracing, within {max(deviations):.1%}"))


def check_example(name: str, grey: Pixels, build: Path) -> bool:
    image = build / f"bitmap/{name}.pgm"
    image.write_bytes(as_pgm(grey))
    listing = subprocess.check_output([build / "firmware/fingerprint", image])
    subprocess.run([sys.executable, "examples/firmware/draw.py", image, image.with_suffix(".png")],
                   input=listing, check=True)
    count = len(listing.splitlines())
    return verdict(count in MINUTIAE, f"the example finds {count} minutiae in {name}")


def thinned(library: ctypes.CDLL, image: Pixels) -> Pixels:
    bits = np.packbits(image, axis=1)
    call(library, "thin_bitmap", bits, image.shape[1],
         ctypes.create_string_buffer(3 * (bits.shape[1] + 2)))
    return bits


def check_strips(name: str, image: Pixels, build: Path) -> bool:
    library = ctypes.CDLL(str((build / "libthin.so").resolve()))
    thickest = 2 * ndimage.distance_transform_edt(np.pad(image, 1)).max() - 1
    overlap = int(1.5 * thickest + 8)
    strips = [thinned(library, image[max(top - overlap, 0):top + STRIP + overlap])
              [min(top, overlap):][:STRIP] for top in range(0, len(image), STRIP)]
    return verdict(np.array_equal(np.vstack(strips), thinned(library, image)),
                   f"{name} is the same in strips that overlap by {overlap} rows")


def check_plotter(name: str, image: Pixels, build: Path) -> bool:
    """On the middle of the image."""
    top = max(image.shape[0] - PLOTTER_HEIGHT, 0) // 2
    left = max(image.shape[1] - PLOTTER_WIDTH, 0) // 2
    frame = image[top:top + PLOTTER_HEIGHT, left:left + PLOTTER_WIDTH]
    drawing = build / f"bitmap/{name}.pbm"
    drawing.write_bytes(b"P4 %d %d\n" % frame.shape[::-1] + np.packbits(frame, axis=1).tobytes())
    gcode = subprocess.check_output([build / "firmware/plotter"], input=drawing.read_bytes())
    judged = subprocess.run([build / "bitmap/judge_gcode", drawing], input=gcode)
    return verdict(judged.returncode == 0, f"{name} is plotted in {gcode.count(b'G1 X')} moves")


def main() -> int:
    data, build = Path(sys.argv[1]), Path(sys.argv[2])
    (build / "bitmap").mkdir(exist_ok=True)
    results = [check_entries(name, image, build) for name, image in binary_prints(data).items()]
    results += [check_example(name, grey, build) for name, grey in grey_prints(data).items()]
    for path in sorted(data.glob("images/*.pbm")):
        image = (~np.array(Image.open(path))).astype(np.uint8)
        results += [check_strips(path.stem, image, build), check_plotter(path.stem, image, build)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

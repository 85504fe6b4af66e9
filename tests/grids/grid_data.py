"""Thins the real images, volumes and labels that DATA/SOURCES.tsv lists.

usage: grid_data.py DATA JUDGE LIBRARY

JUDGE is the program grid_data.c, which checks the Betti numbers. LIBRARY is thin.h as a shared
library, whose THIN_GUO_HALL must give the pixels of scikit-image.
"""

import ctypes
import gzip
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from skimage.morphology import thin

Cells = NDArray[np.uint8]
THIN_GUO_HALL = 4
CROP = 1000  # scikit-image takes too long over a whole page


def read_pbm(data: bytes) -> Cells:
    header = re.match(rb"P4\s+(\d+)\s+(\d+)\s", data)
    assert header, "not a binary PBM"
    rows = np.frombuffer(data[header.end():], np.uint8).reshape(int(header[2]), -1)
    return np.unpackbits(rows, axis=1, count=int(header[1]))


def read_nrrd(data: bytes) -> Cells:
    header, body = data.split(b"\n\n", 1)
    sizes = re.search(rb"sizes: (\d+) (\d+) (\d+)", header)
    assert sizes, "not a NRRD volume"
    shape = [int(size) for size in reversed(sizes.groups())]
    return np.frombuffer(gzip.decompress(body), np.uint8).reshape(shape)


def check_topology(judge: str, name: str, cells: Cells, facts: str) -> bool:
    arguments = [str(size) for size in (*reversed(cells.shape), 0)][:3]
    for reading in ("touching", "facets"):
        betti = re.search(reading + r" \(([\d, ]+)\)", facts)
        assert betti, f"no Betti numbers for {name}"
        arguments += (betti[1].split(", ") + ["0"])[:3]
    return subprocess.run([judge, name, *arguments], input=cells.tobytes()).returncode == 0


def check_guo_hall(library: ctypes.CDLL, name: str, cells: Cells) -> bool:
    top, left = (max(0, size - CROP) // 2 for size in cells.shape)
    image = cells[top:top + CROP, left:left + CROP]
    ours = image.copy()
    options = (ctypes.c_int * 64)(THIN_GUO_HALL)  # the first member, and zeros beyond the last
    height, width = (ctypes.c_size_t(size) for size in ours.shape)
    status = library.thin_pixels(ctypes.c_void_p(ours.ctypes.data), width, height, options)
    same = status == 0 and bool(np.array_equal(ours, thin(image)))
    print("ok" if same else "FAIL", f"{name}: guo-hall is scikit-image's thin", flush=True)
    return same


def main(data: str, judge: str, library_path: str) -> int:
    library = ctypes.CDLL(str(Path(library_path).resolve()))

    def check(row: list[str]) -> bool:
        name, facts = row[0], row[2]
        content = Path(data, name).read_bytes()
        cells = read_pbm(content) if name.endswith(".pbm") else read_nrrd(content)
        kept = check_topology(judge, name, cells, facts)
        return (cells.ndim == 3 or check_guo_hall(library, name, cells)) and kept

    rows = [line.split("\t") for line in Path(data, "SOURCES.tsv").read_text().splitlines()]
    grids = [row for row in rows if row[0].startswith(("images/", "volumes/", "labels/"))]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(check, reversed(grids)))  # the largest are listed last
    print(f"{sum(results)} of {len(results)} files passed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 4 else __doc__)

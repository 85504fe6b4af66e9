"""Times THIN_MEDIAL beside scikit-image, and priorities on grids beside release 1.0.0.

usage: bench_medial.py DATA BUILD
It writes medial.md into BUILD, which holds libthin.so.
"""

import os
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, Iterator, Optional

import numpy as np
import skimage
from skimage.morphology import medial_axis, skeletonize

import inputs
import thin
from measure import peak_memory
from report import Claim, Report, milliseconds
from thin import Array

RELEASE = "f21b743"
HEADERS = ("thin.h", "thin_tables_2d.h", "thin_tables_3d.h")
ENOUGH_SECONDS = 1.0
MOST_CELLS_WITH_A_PRIORITY = 8_000_000  # 1.0.0 takes too long on more

IMAGE_LEAD = Claim("Medial, images: lead over `medial_axis`", True, 20)
VOLUME_LEAD = Claim("Medial, volumes: lead over `skeletonize`", True, 5)
MEMORY = Claim("Medial: extra memory per cell", False, 5, 5, " B")
PRIORITY_LEADS = {skeleton: Claim(f"Priority, {skeleton}: lead over 1.0.0", True, 5)
                  for skeleton in ("curve", "kernel")}


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_times(*works: Callable[[], object]) -> list[float]:
    """The works take turns, so that a slow spell of the machine meets them all."""
    rounds: list[list[float]] = []
    while len(rounds) < 2 or sum(sum(times) for times in rounds) < ENOUGH_SECONDS:
        rounds.append([seconds_of(work) for work in works])
    return [min(column) for column in zip(*rounds)]


def grids(data: Path) -> Iterator[tuple[str, Array]]:
    for folder in "images", "maps", "volumes":
        for path in sorted((data / folder).glob("*")):
            yield path.stem, inputs.read_grid(path)


def build_release(folder: Path) -> Optional[Path]:
    """None if this copy of the project has no history."""
    library = folder / "libthin.so"
    if not library.exists():
        folder.mkdir(exist_ok=True)
        for header in HEADERS:
            shown = subprocess.run(["git", "show", f"{RELEASE}:{header}"], capture_output=True)
            if shown.returncode:
                return None
            (folder / header).write_bytes(shown.stdout)
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-O2", "-fPIC", "-shared",
                        "-DTHIN_IMPLEMENTATION", "-x", "c", str(folder / "thin.h"),
                        "-o", str(library)], check=True)
    return library


def time_medial(report: Report, name: str, cells: Array) -> None:
    peer = medial_axis if cells.ndim == 2 else skeletonize
    theirs, ours, curve = best_times(lambda: peer(cells), lambda: thin.medial_axis(cells),
                                     lambda: thin.skeletonize(cells))
    memory = peak_memory(thin.skeletonize, cells, skeleton="medial") / cells.size
    report.row(name, "×".join(map(str, cells.shape[::-1])), milliseconds(theirs),
               milliseconds(ours), milliseconds(curve),
               report.record(IMAGE_LEAD if cells.ndim == 2 else VOLUME_LEAD, name, theirs / ours),
               report.record(MEMORY, name, memory))


def time_priority(report: Report, name: str, cells: Array, libraries: list[Path]) -> None:
    priority = thin.medial_axis(cells, return_distance=True)[1].astype(np.float32)
    results: dict[Path, Array] = {}
    row = [name]

    def run(library: Path, skeleton: str) -> None:
        thin.load(library)
        results[library] = thin.skeletonize(cells, priority=priority, skeleton=skeleton)

    for skeleton, lead in PRIORITY_LEADS.items():
        old, new = best_times(lambda: run(libraries[0], skeleton),
                              lambda: run(libraries[1], skeleton))
        if cells.ndim == 2 and not np.array_equal(results[libraries[0]], results[libraries[1]]):
            raise RuntimeError(f"{name}: the {skeleton} is not that of 1.0.0")
        row += [milliseconds(old), milliseconds(new), report.record(lead, name, old / new)]
    report.row(*row)


def main(data: Path, build: Path) -> None:
    report, library = Report(), build / "libthin.so"
    thin.load(library)
    report.table("The medial line",
                 f"Times in ms, with the copy of the input. scikit-image {skimage.__version__} "
                 "runs `medial_axis` on images and `skeletonize` on volumes.",
                 ["Input", "Size", "scikit-image", "Medial", "Curve", "Lead", "Memory per cell"])
    for name, cells in [("glyph", inputs.glyphs(9)[8]), *grids(data)]:
        time_medial(report, name, cells)

    if release := build_release(build / "release"):
        report.table("Priorities on grids", "The priority is the distance; times in ms.",
                     ["Input", "Curve, 1.0.0", "Curve", "Lead", "Kernel, 1.0.0", "Kernel", "Lead"])
        for name, cells in grids(data):
            if cells.size <= MOST_CELLS_WITH_A_PRIORITY:
                time_priority(report, name, cells, [release, library])
    else:
        report.write("", f"This copy has no commit {RELEASE}, so priorities are not timed.")
    report.write(*report.summary(), "")
    (build / "medial.md").write_text("\n".join(report.lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))

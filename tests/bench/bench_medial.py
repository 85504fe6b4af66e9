"""THIN_MEDIAL beside scikit-image, and priorities on grids beside release 1.0.0."""

from pathlib import Path

import numpy as np
from skimage.morphology import medial_axis

import inputs
import peers
import thin
from measure import best_time, peak_memory
from release import RELEASE, build_release
from report import Claim, milliseconds
from sections import Bench
from thin import Array

MOST_CELLS_WITH_A_PRIORITY = 8_000_000  # 1.0.0 takes too long on more

IMAGE_LEAD = Claim("Medial, images: lead over `medial_axis`", True, 20)
VOLUME_LEAD = Claim("Medial, volumes: lead over `skeletonize`", True, 5)
MEMORY = Claim("Medial: extra memory per cell", False, 5, 5, " B")
PRIORITY_LEADS = {skeleton: Claim(f"Priority, {skeleton}: lead over 1.0.0", True, 5)
                  for skeleton in ("curve", "kernel")}


def medial_row(bench: Bench, name: str, cells: Array) -> None:
    report = bench.report
    if cells.ndim == 2:
        lead, theirs = IMAGE_LEAD, best_time(lambda: medial_axis(cells))
    else:
        lead, theirs = VOLUME_LEAD, bench.times_of_peers(name, cells[np.newaxis])[peers.SKIMAGE]
    ours = best_time(lambda: thin.medial_axis(cells))
    memory = peak_memory(thin.skeletonize, cells, skeleton="medial") / cells.size
    report.row(name, "×".join(map(str, cells.shape[::-1])), milliseconds(theirs),
               milliseconds(ours), report.record(lead, name, theirs / ours),
               report.record(MEMORY, name, memory))


def medial(bench: Bench) -> None:
    bench.report.table("The medial line", "Times in ms, with the copy of the input. scikit-image "
                       "runs `medial_axis` on images and `skeletonize` on volumes.",
                       ["Input", "Size", peers.SKIMAGE, "thin.h", "Lead", "Peak memory per cell"])
    if bench.wants("glyph"):
        medial_row(bench, "glyph", inputs.glyphs(9)[8])
    for name, cells in bench.grids():
        medial_row(bench, name, cells)


def time_with(library: Path, cells: Array, priority: Array, skeleton: str) -> tuple[float, Array]:
    """The seconds and the result. `library` stays loaded."""
    thin.load(library)
    return (best_time(lambda: thin.skeletonize(cells, priority=priority, skeleton=skeleton)),
            thin.skeletonize(cells, priority=priority, skeleton=skeleton))


def priorities(bench: Bench) -> None:
    report, release = bench.report, build_release(bench.build / "release")
    if not release:
        report.write("", f"This copy has no commit {RELEASE}, so priorities are not timed.")
        return
    report.table("Priorities on grids", "The priority is the distance; times in ms.",
                 ["Input", "Curve, 1.0.0", "Curve", "Lead", "Kernel, 1.0.0", "Kernel", "Lead"])
    for name, cells in bench.grids():
        if cells.size > MOST_CELLS_WITH_A_PRIORITY:
            continue
        priority = thin.medial_axis(cells, return_distance=True)[1].astype(np.float32)
        row = [name]
        for skeleton, lead in PRIORITY_LEADS.items():
            old, expected = time_with(release, cells, priority, skeleton)
            new, found = time_with(bench.build / "libthin.so", cells, priority, skeleton)
            if cells.ndim == 2 and not np.array_equal(found, expected):
                raise RuntimeError(f"{name}: the {skeleton} is not that of 1.0.0")
            row += [milliseconds(old), milliseconds(new), report.record(lead, name, old / new)]
        report.row(*row)


SECTIONS = {"medial": medial, "priorities": priorities}

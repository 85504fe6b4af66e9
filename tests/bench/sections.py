"""What the benchmark times. Each section writes one table."""

from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from skimage.morphology import skeletonize

import crews
import inputs
import peers
import thin
from measure import best_time, memcpy_time, peak_memory, thinning_time
from report import Claim, Report, milliseconds, number, times
from thin import Array

IMAGE_LEAD = Claim("Images: lead over the fastest peer", True, 50, 20)
VOLUME_LEAD = Claim("Volumes: lead over scikit-image", True, 60, 35)
GRID_MEMORY = Claim("Default curve: extra memory per cell", False, None, 0.5, " B")

MESH_CURVE = Claim("Mesh curve with positions: time over `qsort`'s", False, None, 2)

LARGE_MESH = "-pqa1.07"  # tetgen's switches for 2.1 million cells
GLYPH_COUNT = 2600


class Bench:
    """What the sections share. A peer is timed once on each input."""

    def __init__(self, data: Path, build: Path, only: list[str]) -> None:
        self.data, self.build, self.only = data, build, only
        self.report = Report()
        self.peers = peers.Peers(build)
        self.peer_times: dict[str, dict[str, float]] = {}
        self.skeletons: dict[str, Array] = {}  # scikit-image's
        self.library = thin.load(build / "libthin.so")

    def wants(self, name: str) -> bool:
        return not self.only or any(part in name for part in self.only)

    def grids(self, *folders: str) -> Iterator[tuple[str, Array]]:
        for folder in folders or ("images", "volumes"):
            for path in sorted((self.data / folder).iterdir()):
                if self.wants(path.stem):
                    yield path.stem, inputs.read_grid(path)

    def times_of_peers(self, name: str, stack: Array) -> dict[str, float]:
        if name not in self.peer_times:
            self.peer_times[name] = self.peers.times(stack)
        return self.peer_times[name]

    def time_of_skan(self, name: str, cells: Array) -> float:
        """On scikit-image's skeleton of the cells, without the time to thin them."""
        key = f"{name}, skan"
        if key not in self.peer_times:
            if name not in self.skeletons:
                self.skeletons[name] = skeletonize(cells)
            self.peer_times[key] = {"skan": peers.skan_time(self.skeletons[name])}
        return self.peer_times[key]["skan"]

    def time_without_simd(self, cells: Array) -> float:
        expected = thin.skeletonize(cells)
        thin.load(self.build / "libthin-no-simd.so")
        if not expected.any() or not np.array_equal(thin.skeletonize(cells), expected):
            raise RuntimeError("the skeleton is empty, or differs under THIN_NO_SIMD")
        seconds = thinning_time(cells)
        thin.load(self.build / "libthin.so")
        return seconds


def default_curve(bench: Bench, title: str, names: tuple[str, ...], lead: Claim,
                  portable_lead: Claim) -> None:
    report = bench.report
    copying_lead = Claim(f"{title}: lead with a copy of the input inside the timing", True)
    report.table(title, "The default curve; times in ms. Leads are over the fastest peer.",
                 ["Input", "Size", *names, "thin.h", "Lead", "With copy", "`THIN_NO_SIMD`",
                  "`memcpy`", "Peak memory per cell"])
    for name, cells in bench.grids(title.lower()):
        theirs = bench.times_of_peers(name, cells[np.newaxis])
        fastest, ours = min(theirs.values()), thinning_time(cells)
        report.row(
            name, "×".join(map(str, cells.shape[::-1])),
            *(milliseconds(theirs[peer]) for peer in names), milliseconds(ours),
            report.record(lead, name, fastest / ours),
            report.record(copying_lead, name, fastest / best_time(lambda: thin.skeletonize(cells))),
            report.record(portable_lead, name, fastest / bench.time_without_simd(cells)),
            milliseconds(memcpy_time(cells)),
            report.record(GRID_MEMORY, name, peak_memory(thin.skeletonize, cells) / cells.size))


def images(bench: Bench) -> None:
    default_curve(bench, "Images", peers.NAMES, IMAGE_LEAD,
                  Claim("Images: lead with `THIN_NO_SIMD`", True, 12))


def volumes(bench: Bench) -> None:
    default_curve(bench, "Volumes", (peers.SKIMAGE,), VOLUME_LEAD,
                  Claim("Volumes: lead with `THIN_NO_SIMD`", True))


def glyphs(bench: Bench) -> None:
    if not bench.wants("glyphs"):
        return
    report, stack = bench.report, inputs.glyphs(GLYPH_COUNT)
    report.table("Glyphs", f"{GLYPH_COUNT:,} different characters, one call each; times in µs per "
                 "glyph. thin.h and Leptonica are called from C.",
                 ["Input", *peers.NAMES, "thin.h", "Lead"])
    theirs = bench.times_of_peers("glyphs", stack)
    ours = bench.peers.our_time_in_c(bench.library, stack)
    totals = [*(theirs[peer] for peer in peers.NAMES), ours]
    each = [number(seconds / len(stack) * 1e6) for seconds in totals]
    lead = Claim("Glyphs: lead over the fastest peer", True, None, 20)
    report.row("32×32", *each, report.record(lead, "32×32", min(theirs.values()) / ours))


def workers(bench: Bench) -> None:
    report = bench.report
    two = Claim("Two workers on limestone and the pages: gain", True, None, 1.5)
    eight = Claim("Eight workers on the same: gain that the serial share allows", True, None, 5)
    report.table("Workers", "The default curve, called from C; times in ms. Two workers are "
                 "those of examples/thread_pool.h, and their time includes making the thread. "
                 "The rest are estimates, from one thread that runs the tasks of eight "
                 "workers in turn: the share of its time outside tasks, Amdahl's bound from that "
                 "share, and the gain if each run takes as long as its busiest worker. Neither "
                 "counts the cost of waking threads or of sharing memory.",
                 ["Input", "One thread", "Two workers", "Gain", "Serial share", "Bound for eight",
                  "With uneven tasks"])
    for name, cells in bench.grids():
        if cells.size < 1 << 19:
            continue
        crew = crews.Crew(bench.peers.loops, bench.library, cells)
        alone, pair = crew.time_on(1), crew.time_on(2)
        whole, outside, longest = crew.times_as_if_on_eight()
        gain, bound = alone / pair, alone / (outside + (whole - outside) / 8)
        if name.startswith(("limestone", "page")):
            report.record(two, name, gain)
            report.record(eight, name, bound)
        report.row(name, milliseconds(alone), milliseconds(pair), times(gain),
                   f"{outside / whole:.1%}", times(bound), times(alone / (outside + longest)))


def options(bench: Bench) -> None:
    report = bench.report
    cliff = Claim("Anchors, facets, kernel, surface, packed: time over the default's",
                  False, None, 3)
    labels = Claim("64 thin slabs as labels: time over a binary run's", False)
    report.table("Options", "Times as multiples of the default curve's. One object cell in a "
                 "thousand is an anchor. Labels cut the object into 64 slabs that touch.",
                 ["Input", "Default, ms", "Anchors", "Facets", "Kernel", "Surface", "Packed",
                  "Labels"])
    for name, cells in bench.grids():
        default = thinning_time(cells)
        paths = {"anchors": thinning_time(cells, anchors=inputs.sparse_anchors(cells)),
                 "facets": thinning_time(cells, connectivity="facets"),
                 "kernel": thinning_time(cells, skeleton="kernel"),
                 "surface": thinning_time(cells, skeleton="surface"),
                 "packed": thinning_time(np.packbits(cells, -1), packed_width=cells.shape[-1])}
        costs = [report.record(cliff, f"{name}, {path}", seconds / default)
                 for path, seconds in paths.items()]
        labelled = thinning_time(inputs.labelled(cells), labels=True)
        report.row(name, milliseconds(default), *costs,
                   report.record(labels, name, labelled / default))


def real_labels(bench: Bench) -> None:
    report = bench.report
    cost = Claim("Real labels: time over a binary run's", False)
    report.table("Labels", "Each label as if it were alone, beside their union; times in ms.",
                 ["Input", "Labels", "Union", "All labels", "Ratio"])
    for path in sorted((bench.data / "labels").glob("*.nrrd")):
        if bench.wants(path.stem):
            cells = inputs.read_bytes(path)
            union, each = thinning_time(cells), thinning_time(cells, labels=True)
            report.row(path.stem, str(np.count_nonzero(np.unique(cells))), milliseconds(union),
                       milliseconds(each), report.record(cost, path.stem, each / union))


def meshes(bench: Bench) -> None:
    bench.report.table("Meshes", "hand.vtk, and a hand filled by tetgen, beside `qsort` of the "
                       "index array; times in ms. Only the curve is given positions.",
                       ["Tetrahedra", "`qsort`", "Kernel", "Over `qsort`", "Peak memory per cell",
                        "Curve", "Over `qsort`", "Peak memory per cell", "`memcpy`"])
    if bench.wants("hand"):
        mesh_row(bench, *inputs.read_tetrahedra(bench.data / "meshes/hand.vtk"), "hand.vtk", 0)
    if bench.wants("large"):
        mesh = inputs.tetrahedra(bench.data / "surfaces/hand.obj", LARGE_MESH, bench.build)
        mesh_row(bench, *mesh, "in tetgen's order", 3)
        mesh_row(bench, *inputs.shuffled(*mesh), "shuffled", 1)


def mesh_row(bench: Bench, indices: Array, positions: Array, order: str, target: float) -> None:
    """`target` is the kernel's, or 0 if it has none."""
    def kernel(**extra: Any) -> Array:
        return thin.skeletonize_mesh(indices, "tetrahedron", skeleton="kernel", **extra)

    def curve(**extra: Any) -> Array:
        return thin.skeletonize_mesh(indices, "tetrahedron", positions, **extra)

    report, count = bench.report, len(indices)
    qsort, ours = bench.peers.qsort_time(indices), best_time(kernel)
    memory = peak_memory(kernel) / count
    if target:
        report.record(Claim(f"Mesh kernel, {order}: time over `qsort`'s", False, None, target),
                      f"{count:,} cells", ours / qsort)
        report.record(Claim("Mesh kernel: memory per cell", False, None, 100, " B"), order, memory)
    name, seconds = f"{count:,}, {order}", best_time(curve)
    report.row(name, milliseconds(qsort), milliseconds(ours), times(ours / qsort),
               number(memory) + " B", milliseconds(seconds),
               report.record(MESH_CURVE, name, seconds / qsort),
               number(peak_memory(curve) / count) + " B", milliseconds(memcpy_time(indices)))


def scaling(bench: Bench) -> None:
    report = bench.report
    time_growth = Claim("Ten times the cells: growth of time", False, None, 20)
    memory_growth = Claim("Ten times the cells: growth of memory", False, None, 12)
    report.table("Scaling", "Each shape at two sizes, the second with ten times the cells.",
                 ["Input", "Sides", "Times, ms", "Growth", "Peak memory, kB", "Growth"])
    shapes: list[tuple[str, Callable[[int], Array], str, tuple[int, int]]] = [
        ("square", lambda side: np.ones((side, side), bool), "curve", (1000, 3162)),
        ("cube", lambda side: np.ones((side, side, side), bool), "curve", (130, 280)),
        ("snake", inputs.snake, "kernel", (1000, 3162))]
    for name, draw, skeleton, sides in shapes:
        if bench.wants(name):
            pair = [draw(side) for side in sides]
            seconds = [thinning_time(cells, skeleton=skeleton) for cells in pair]
            memory = [peak_memory(thin.skeletonize, cells, skeleton=skeleton) for cells in pair]
            report.row(f"{name}, {skeleton}", " → ".join(map(str, sides)),
                       " → ".join(map(milliseconds, seconds)),
                       report.record(time_growth, name, seconds[1] / seconds[0]),
                       " → ".join(number(size / 1000) for size in memory),
                       report.record(memory_growth, name, memory[1] / memory[0]))


SECTIONS = {section.__name__: section
            for section in (images, volumes, glyphs, workers, options, real_labels, meshes,
                            scaling)}

"""Times the way from cells to a graph, beside release 1.0.0 and beside scikit-image with skan."""

import ctypes
from ctypes import c_size_t, c_void_p
from typing import Iterator, Optional

import numpy as np

import inputs
import peers
from measure import best_time_in_place
from release import RELEASE, build_release
from report import Claim, milliseconds, number
from sections import Bench
from thin import Array

THIN, TRACE, REFINE, QUERY = 1, 2, 4, 8  # the steps of lines.c
ENTRIES = ("thin_grid", "thin_grid_trace", "thin_mesh", "thin_mesh_trace", "thin_graph_free")

IMAGE_GAIN = Claim("Thin, prune and graph on images: lead over 1.0.0", True, 3)
SOLID_GAIN = Claim("The same on volumes and meshes: lead over 1.0.0", True, None, 1)
PEER_LEAD = Claim("The same on grids: lead over scikit-image and skan", True)
REFINING = Claim("Tracing with `refine` and `extend`: time over plain tracing's", False, 2)
WORKSPACE = Claim("Queried workspace of the whorl: share of 1.0.0's", False, None, 0.25)
SHELL = Claim("Tracing a cavity's shell: time over its thinning's", False, None, 10)
SHELL_GROWTH = Claim("The shell at ten times the cells: growth of time", False, None, 20)


class Shape:
    """A grid, or with `mesh` the indices and positions of tetrahedra."""

    def __init__(self, bench: Bench, cells: Array, mesh: tuple[Array, ...] = ()) -> None:
        self.object, self.mesh = cells.astype(np.uint8), mesh
        self.size = (c_size_t * 3)(*map(len, mesh) if mesh else cells.shape[::-1])
        self.entry = bench.peers.loops["lines_of_mesh" if mesh else "lines_of_grid"]
        self.entry.restype = c_size_t

    def run(self, library: ctypes.CDLL, cells: Array, steps: int) -> int:
        entries = (c_void_p * len(ENTRIES))(*(ctypes.cast(library[name], c_void_p)
                                              for name in ENTRIES))
        result = self.entry(entries, c_void_p(cells.ctypes.data), c_void_p(self.object.ctypes.data),
                            self.size, steps, *(c_void_p(part.ctypes.data) for part in self.mesh))
        peers.succeed(not result)
        return int(result)

    def start(self, library: ctypes.CDLL, steps: int) -> Array:
        """The cells that the steps start from."""
        cells = self.object.copy()
        if not steps & THIN:
            self.run(library, cells, THIN)
        return cells

    def time(self, library: ctypes.CDLL, steps: int) -> float:
        return best_time_in_place(self.start(library, steps),
                                  lambda cells: self.run(library, cells, steps))

    def workspace(self, library: ctypes.CDLL) -> int:
        return self.run(library, self.start(library, TRACE), TRACE | QUERY)


def shapes(bench: Bench) -> Iterator[tuple[str, Shape]]:
    for name, cells in bench.grids():
        yield name, Shape(bench, cells)
    for name in "hand", "cactus":
        if bench.wants(name):
            mesh = inputs.read_tetrahedra(bench.data / f"meshes/{name}.vtk")
            yield f"{name}.vtk", Shape(bench, np.ones(len(mesh[0])), mesh)


def peers_time(bench: Bench, name: str, shape: Shape) -> Optional[float]:
    if shape.mesh:
        return None
    cells = shape.object.astype(bool)
    return (bench.times_of_peers(name, cells[np.newaxis])[peers.SKIMAGE]
            + bench.time_of_skan(name, cells))


def tracing(bench: Bench) -> None:
    report, library, path = bench.report, bench.library, build_release(bench.build / "release")
    if not path:
        report.write("", f"This copy has no commit {RELEASE}, so tracing is not timed.")
        return
    release = ctypes.CDLL(str(path))
    report.table("Tracing", "Thinning, pruning and the graph with its radii, called from C; times "
                 "in ms. skan finds the paths of scikit-image's skeleton and their lengths, with "
                 "no pruning and no radii. The last three columns leave out the thinning.",
                 ["Input", "scikit-image and skan", "1.0.0", "thin.h", "Over the peers",
                  "Over 1.0.0", "Tracing alone", "With `refine`, `extend`", "Workspace, kB"])
    for name, shape in shapes(bench):
        theirs = peers_time(bench, name, shape)
        old, new = shape.time(release, THIN | TRACE), shape.time(library, THIN | TRACE)
        plain, refined = shape.time(library, TRACE), shape.time(library, TRACE | REFINE)
        if name == "fingerprint-whorl":
            report.record(WORKSPACE, name, shape.workspace(library) / shape.workspace(release))
        report.row(name, milliseconds(theirs) if theirs else "", milliseconds(old),
                   milliseconds(new),
                   report.record(PEER_LEAD, name, theirs / new) if theirs else "",
                   report.record(IMAGE_GAIN if shape.object.ndim == 2 else SOLID_GAIN, name,
                                 old / new),
                   milliseconds(plain), report.record(REFINING, name, refined / plain),
                   "" if shape.mesh else number(shape.workspace(library) / 1000))


def shell(bench: Bench) -> None:
    if not bench.wants("shell"):
        return
    report, seconds = bench.report, []
    report.table("A cavity's shell", "A solid cube with one void at its centre; times in ms.",
                 ["Side", "Thinning", "Pruning and graph", "Ratio"])
    for side in 170, 366:
        cells = np.ones((side,) * 3, np.uint8)
        cells[(side // 2,) * 3] = 0
        shape = Shape(bench, cells)
        thinning = shape.time(bench.library, THIN)
        seconds.append(shape.time(bench.library, TRACE))
        report.row(str(side), milliseconds(thinning), milliseconds(seconds[-1]),
                   report.record(SHELL, f"{side}³", seconds[-1] / thinning))
    report.record(SHELL_GROWTH, "170³ → 366³", seconds[1] / seconds[0])


SECTIONS = {"tracing": tracing, "shell": shell}

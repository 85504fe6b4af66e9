"""The README's recipe on the real maps and navigation meshes, and routes in the real volumes:
check_routes.py DATA

The recipe is cut out of the README and compiled. The judges use SciPy, and none of the library.
"""

import ctypes
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

import thin
from inputs import read_grid

DATA = Path(sys.argv[1])
SCRATCH = tempfile.TemporaryDirectory()
RECIPE = re.search(r'```c\n(#include "router.h".*?)```', Path("README.md").read_text(), re.S)[1]
STRICT = "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -I. -Iexamples".split()
STEP = 0.05  # between the judge's samples of a polyline, in cells
ROUNDING = 1e-3


def compiled(name, source):
    path = f"{SCRATCH.name}/{name}.so"
    subprocess.run([*shlex.split(os.environ["CC"]), "-std=c99", *STRICT, "-shared", "-fPIC",
                    "-x", "c", "-", "-x", "none", os.environ["THIN_LIBRARY"], "-lm", "-o", path],
                   input=source, text=True, check=True)
    return ctypes.CDLL(path)


def trace_level(recipe, call, description):
    graph, walkable = thin._Graph(), call.cells.copy()
    assert not recipe.trace_level(ctypes.byref(description), ctypes.c_void_p(walkable.ctypes.data),
                                  ctypes.byref(graph))
    return thin.Graph(call, graph, None)


def samples(points, step=STEP):
    return np.vstack([np.linspace(a, b, 2 + int(np.linalg.norm(b - a) / step))
                      for a, b in zip(points[:-1].astype(float), points[1:])])


class Walls:
    """Exact distances to the wall cells, as boxes."""

    def __init__(self, floor):
        padded = np.pad(floor, 1)
        self.centres = np.argwhere(~padded & ndimage.binary_dilation(padded)) - 1
        self.tree = cKDTree(self.centres)

    def distance(self, points):
        """A box is at most half a diagonal nearer than its centre, so the look widens until no
        farther centre can matter."""
        found, rest, count = np.empty(len(points)), np.arange(len(points)), 8
        while len(rest):
            gaps, near = self.tree.query(points[rest], min(count, len(self.centres)))
            beyond = np.maximum(abs(self.centres[near] - points[rest, None]) - 0.5, 0)
            found[rest] = np.linalg.norm(beyond, axis=-1).min(1)
            is_open = gaps[:, -1] - np.sqrt(points.shape[1]) / 2 < found[rest]
            rest, count = rest[is_open & (count < len(self.centres))], 4 * count
        return found


def judge_routes(floor, router, radii, pairs):
    """An end may be any cell that the agent fits on. A flood of those cells says which pairs must
    have a route."""
    random, walls, rooms = np.random.default_rng(0), Walls(floor), np.zeros(floor.shape)
    rooms[floor] = walls.distance(np.argwhere(floor).astype(float))
    owed = 0
    for radius in radii:
        pieces = ndimage.label(floor & (rooms >= radius))[0]
        for start, goal in random.choice(np.argwhere(pieces), (pairs, 2)):
            is_owed = pieces[tuple(start)] == pieces[tuple(goal)]
            owed += is_owed
            try:
                way = router.route(start, goal, radius)
            except thin.NoRoute as refusal:
                assert not is_owed and refusal.reason == "too narrow", (start, goal, radius)
                continue
            room = walls.distance(samples(way.points)).min()
            assert np.array_equal(way.points[[0, -1]], [start, goal])
            assert room > 0 and radius - ROUNDING <= way.clearance, (start, goal, radius)
            assert room - STEP <= way.clearance <= room + ROUNDING, (start, goal, radius)
    assert owed >= pairs


def check_map(path, recipe):
    floor = read_grid(path)
    graph, walls = trace_level(recipe, *thin._describe_grid(floor.copy())), Walls(floor)
    # Between facets, the holes are the walls that touch neither one another nor the outside.
    assert graph.piece_count == ndimage.label(floor)[1]
    assert graph.loop_count == ndimage.label(~np.pad(floor, 1), np.ones((3, 3)))[1] - 1
    for link, clearance in enumerate(graph.clearances):
        room = walls.distance(samples(graph.polyline(link)[0])).min()
        assert room > 0 and room - 0.5 - STEP <= clearance <= room + ROUNDING, (clearance, room)
    router = thin.Router(floor, split=True, tolerance=0.1)
    assert np.array_equal(router.graph.positions, graph.positions), "the graph is not the recipe's"
    judge_routes(floor, router, (0, 0.5, 0.7, 1.4, 2.5, 3.3), 10)


def check_volume(path):
    floor = read_grid(path)
    judge_routes(floor, thin.Router(floor, skeleton="curve"), (0, 0.5, 1.2), 5)


def to_segments(points, a, b):
    """The distance from each point to the nearest of the segments."""
    offsets, runs = points[:, None] - a, b - a
    shares = np.clip((offsets * runs).sum(-1) / (runs * runs).sum(-1), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * runs, axis=-1).min(1)


def check_navigation_mesh(path, recipe):
    """Its polygons are convex, and are cut into fans."""
    rows = [line.split() for line in path.read_text().splitlines() if line]
    points = np.array([row[1:4] for row in rows if row[0] == "v"], float)
    faces = [[int(word.split("/")[0]) - 1 for word in row[1:]] for row in rows if row[0] == "f"]
    triangles = np.array([(f[0], f[i], f[i + 1]) for f in faces for i in range(1, len(f) - 1)])
    edges, uses = np.unique(np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)), axis=0,
                            return_counts=True)
    graph = trace_level(recipe, *thin._describe_mesh(triangles, "triangle", points))
    # The faces, joined through their inner edges, less the vertices that they close round.
    inner_vertices = len(np.setdiff1d(triangles, edges[uses == 1]))
    assert graph.piece_count - graph.loop_count == len(triangles) - sum(uses == 2) + inner_vertices
    assert len(graph.links) and (graph.degrees == 2).any()
    for link, clearance in enumerate(graph.clearances):
        room = to_segments(samples(graph.polyline(link)[0]), *points[edges[uses == 1].T]).min()
        assert 0 < clearance <= room + ROUNDING, (link, clearance, room)


def check_as_cpp(path):
    subprocess.run([*shlex.split(os.environ["CXX"]), "-std=c++11", *STRICT, "-fsyntax-only", "-x",
                    "c++", "-"], input=f'#include "{path}"\n', text=True, check=True)


def main():
    for_grids = compiled("grids", RECIPE)
    for_meshes = compiled("meshes", RECIPE.replace("thin_grid", "thin_mesh"))
    checks = [(check_as_cpp, [Path("examples/router.h")]),
              (check_map, sorted(DATA.glob("maps/*.pbm")), for_grids),
              (check_navigation_mesh, sorted(DATA.glob("navmeshes/*.obj")), for_meshes),
              (check_volume, [DATA / f"volumes/{name}.nrrd" for name in ("neuron", "osteocyte")])]
    for check, paths, *recipe in checks:
        assert paths, f"{DATA} has no input for {check.__name__}"
        for path in paths:
            check(path, *recipe)
            print("ok", check.__name__, path.name, flush=True)


if __name__ == "__main__":
    main()

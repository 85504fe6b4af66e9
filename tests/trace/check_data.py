"""Prunes and traces the real images, volumes and meshes that DATA/SOURCES.tsv lists.

usage: check_data.py DATA

A grid's graph must have the listed pieces and loops, and its radii must be the distances to the
nearest background cells. An image's refined lines must part each hole from the others. The meshes
must have the ends and loops that anyone sees in them.
"""

import re
import sys
from pathlib import Path

import meshio
import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from scipy.spatial import KDTree

import thin
from inputs import read_grid

# The numbers of ends that are right, and of loops. A hand has five fingers and a wrist, which the
# coarse one may be too coarse to show.
MESHES = {"hand": ((6,), 0), "hand-coarse": ((5, 6), 0), "cactus": ((4,), 0),
          "three-holes": ((0,), 3)}


def report(good: bool, text: str) -> bool:
    print("ok" if good else "FAIL", text, flush=True)
    return good


def check_grid(path: Path, facts: str) -> bool:
    cells = read_grid(path)
    padded = np.pad(cells, 1)
    rim = KDTree(np.argwhere(ndimage.binary_dilation(padded) & ~padded) - 1, balanced_tree=False)
    good = True
    for connectivity in ("touching", "facets"):
        graph = thin.trace(cells, prune=True, connectivity=connectivity)
        betti = re.search(connectivity + r" \((\d+), (\d+)", facts)
        assert betti and graph.cell_radii is not None
        good &= (graph.piece_count, graph.loop_count) == (int(betti[1]), int(betti[2]))
        depths = rim.query(np.argwhere(graph.skeleton))[0].astype(np.float32)
        good &= np.array_equal(graph.cell_radii[graph.skeleton], depths)
    return report(good, f"{path.name}: pieces, loops and radii")


def check_holes(path: Path) -> bool:
    """Draws the lines five times as large, which is why a page is cut down first."""
    cells, scale = np.pad(read_grid(path)[:1500, :1500], 1), 5
    graph = thin.trace(cells, prune=True, refine=True)
    canvas = Image.new("1", (scale * cells.shape[1], scale * cells.shape[0]), 1)
    pen = ImageDraw.Draw(canvas)
    for link in range(len(graph.links)):
        pen.line(((graph.polyline(link)[0][:, ::-1] + 0.5) * scale).astype(int).ravel().tolist(), 0)
    faces = ndimage.label(np.array(canvas))[0][scale // 2::scale, scale // 2::scale]
    parted = len(np.unique(faces[~cells])) - 1
    return report(parted == graph.loop_count,
                  f"{path.name}: {parted} of {graph.loop_count} loops go round their holes")


def check_mesh(path: Path, right_ends: tuple[int, ...], loops: int) -> bool:
    mesh = meshio.read(path)
    graph = thin.trace_mesh(mesh.cells_dict["tetra"], "tetrahedron", mesh.points, prune=True)
    ends = int((graph.degrees == 1).sum())
    return report(ends in right_ends and (graph.piece_count, graph.loop_count) == (1, loops),
                  f"{path.name}: {ends} ends, {graph.loop_count} loops")


def main(data: Path) -> bool:
    rows = [line.split("\t") for line in (data / "SOURCES.tsv").read_text().splitlines()]
    grids = [check_grid(data / row[0], row[2]) for row in rows
             if row[0].startswith(("images/", "volumes/"))]
    grids += [check_holes(data / row[0]) for row in rows if row[0].startswith(("images/", "maps/"))]
    meshes = [check_mesh(data / f"meshes/{name}.vtk", *facts) for name, facts in MESHES.items()]
    return bool(grids) and all(grids + meshes)


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)

"""Scores lines on figures whose true lines are known, beside those of scikit-image.

The figures and their scores are those of yardstick/figures.py, beside the folder of inputs.
"""

import functools
import importlib.util
import sys
from pathlib import Path
from statistics import median
from typing import Any, Callable, Optional

import numpy as np
import skan
from skimage.morphology import medial_axis, skeletonize

import thin
from sections import Bench
from thin import Array

Lines = dict[str, list[dict[str, Any]]]  # as in the tool's JSON
SEEDS = range(30)


def as_lines(degrees: list[int], polylines: list[Array]) -> Lines:
    return {"nodes": [{"degree": degree} for degree in degrees],
            "links": [{"points": points.tolist()} for points in polylines]}


def our_lines(figure: Any, **options: Any) -> Lines:
    if figure.mask is None:
        cell = "triangle" if figure.cells.shape[1] == 3 else "tetrahedron"
        graph, axes = thin.trace_mesh(figure.cells, cell, figure.points, **options), 1
    else:
        graph, axes = thin.trace(figure.mask, **options), -1
    return as_lines(graph.degrees.tolist(),
                    [graph.polyline(link)[0][:, ::axes] for link in range(len(graph.links))])


def their_lines(figure: Any, skeleton_of: Callable[[Array], Array]) -> Optional[Lines]:
    """skan's paths, or None for a figure that the peer cannot take."""
    if figure.mask is None or (skeleton_of is not skeletonize and figure.mask.ndim == 3):
        return None
    cells = skeleton_of(figure.mask.astype(bool))
    if cells.sum() < 2:
        return as_lines([], [])
    graph = skan.Skeleton(cells)
    paths = range(graph.n_paths)
    ends = [graph.path(path)[end] for path in paths for end in (0, -1)]
    return as_lines(np.unique(ends, return_counts=True)[1].tolist(),
                    [graph.path_coordinates(path)[:, ::-1] for path in paths])


METHODS: dict[str, Callable[[Any], Optional[Lines]]] = {
    "`skeletonize`": lambda figure: their_lines(figure, skeletonize),
    "`medial_axis`": lambda figure: their_lines(figure, functools.partial(medial_axis, rng=0)),
    "Curve, `prune`": lambda figure: our_lines(figure, prune=True),
    "Medial, `prune`": lambda figure: our_lines(figure, prune=True, skeleton="medial"),
}


def summary(scores: list[dict[str, Any]], limit: float) -> str:
    errors = [max(score["stray"], score["miss"]) for score in scores]
    right = sum(score["shape"] and error <= limit for score, error in zip(scores, errors))
    return f"{right / len(scores):.0%}, {median(errors):.1f}"


@functools.cache
def scored_rows(path: Path) -> list[list[str]]:
    spec = importlib.util.spec_from_file_location("figures", path)
    assert spec and spec.loader
    figures = sys.modules["figures"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(figures)
    letters = [figures.letter(name, seed) for name in figures.LETTERS for seed in SEEDS]
    kinds = [("`letter`", letters, 1.5, False),
             ("`room`", [figures.room(seed) for seed in SEEDS], 1.5, False),
             *((f"`{draw.__name__}`, {dimension}D", [draw(seed, dimension) for seed in SEEDS], 1,
                True) for draw in (figures.bar, figures.pipe) for dimension in (2, 3))]
    rows = []
    for name, drawn, limit, extend in kinds:
        row = [name, f"{limit:g}"]
        methods = list(METHODS.values())
        methods.append(functools.partial(our_lines, prune=True, refine=True, extend=extend))
        for method in methods:
            found = [method(figure) for figure in drawn]
            row.append(summary(list(map(figures.score, drawn, found)), limit) if found[0] else "")
        rows.append(row)
    return rows


def figures(bench: Bench) -> None:
    path = bench.data.parent / "yardstick" / "figures.py"
    if not bench.wants("figures") or not path.exists():
        return
    bench.report.table(
        "Figures with known lines",
        f"{len(SEEDS)} of each figure and each letter, at random sizes and angles. The error is "
        "the farthest that the lines found are from the true ones, or those from them, in cells. "
        "Each entry gives the share that has the true degrees and an error within the limit, and "
        "then the median error. The true line of a bar or a pipe runs to its flat ends, so the "
        "last column has `extend` for those. skan makes the graphs of scikit-image's skeletons.",
        ["Figure", "Limit", *METHODS, "Curve, `prune`, `refine`"])
    for row in scored_rows(path):
        bench.report.row(*row)


SECTIONS = {"figures": figures}

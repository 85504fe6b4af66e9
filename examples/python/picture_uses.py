"""Draws routes.png, of a game level, and strokes.png, of pen strokes: picture_uses.py FOLDER

It needs Pillow and SciPy. `make picture` redraws those two pictures of the README with it.
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import thin
from picture import BODY, SHADE, SKELETON, curve, draw_graph, draw_nodes, paint, save, sweep_ball
from thin import Array

WALL, ROOM, DOOR = "#44546a", "#eef4fc", "#ffc933"
START, GOAL, AGENT_RADIUS = (14, 14), (106, 346), 5

# The floor's rooms and doors as left, top, right and bottom; its round halls as x, y and radius.
BOXES = [(6, 6, 60, 56), (6, 62, 56, 114), (66, 6, 114, 52), (62, 62, 118, 114), (232, 6, 286, 56),
         (232, 62, 286, 114), (292, 6, 354, 66), (310, 72, 354, 114),
         (60, 26, 66, 33), (24, 56, 40, 62), (56, 80, 62, 96), (82, 52, 98, 62), (114, 26, 140, 42),
         (118, 82, 140, 89), (205, 76, 232, 92), (205, 31, 232, 38), (251, 56, 267, 62),
         (286, 24, 292, 40), (324, 66, 340, 72)]
HALLS = [(175, 60, 52)]

# Each stroke's start, control point and end, as x and y; a straight one has no control point.
LETTERS = [(14, 20, 74, 20), (44, 20, 44, 100), (96, 20, 96, 100), (96, 100, 146, 100),
           (170, 16, 208, 104), (208, 16, 170, 104),
           (240, 104, 240, 20), (240, 20, 292, 18, 292, 41), (292, 41, 292, 64, 240, 62),
           (312, 20, 366, 20), (366, 20, 336, 50, 330, 102)]


def rooms_and_doors(graph: thin.Graph) -> tuple[Array, Array]:
    """For each node, whether it is wider than all its neighbours, and whether it is narrower."""
    has_wider, has_narrower = np.zeros((2, len(graph.radii)), bool)
    for node, neighbour in graph.links.T, graph.links.T[::-1]:
        has_wider[node[graph.radii[neighbour] > graph.radii[node]]] = True
        has_narrower[node[graph.radii[neighbour] < graph.radii[node]]] = True
    return ~has_wider, has_wider & ~has_narrower


def routes() -> Image.Image:
    floor, scale = np.zeros((120, 360), bool), 6
    y, x = np.indices(floor.shape)
    for left, top, right, bottom in BOXES:
        floor[top:bottom, left:right] = True
    for across, down, radius in HALLS:
        floor[np.hypot(x - across, y - down) < radius] = True
    router = thin.Router(floor, split=True, tolerance=0.1)
    graph, route = router.graph, router.route(START, GOAL, AGENT_RADIUS)
    panel = paint(floor, (WALL, BODY), scale)
    pen = ImageDraw.Draw(panel)

    def to_panel(points: Array) -> Array:
        return (points[:, ::-1] + 0.5) * scale

    rooms, doors = rooms_and_doors(graph)
    for (across, down), size in zip(to_panel(graph.positions[rooms]), graph.radii[rooms] * scale):
        pen.ellipse((across - size, down - size, across + size, down + size), ROOM)
    for link in range(len(graph.links)):
        pen.line(to_panel(graph.polyline(link)[0]).ravel().tolist(), SHADE, 5, "curve")
    pen.line(to_panel(route.points).ravel().tolist(), SKELETON, 9, "curve")
    for across, down in to_panel(graph.positions[doors]):
        pen.ellipse((across - 11, down - 11, across + 11, down + 11), DOOR, WALL, 3)
    draw_nodes(pen, to_panel(route.points[[0, -1]]), AGENT_RADIUS * scale)
    return panel


def strokes() -> Image.Image:
    """The skeleton's pixels, and over them the pen's path."""
    ink, scale = np.zeros((120, 380), bool), 6
    for stroke in LETTERS:
        points = np.reshape(stroke, (-1, 2))[:, ::-1]
        control = points[1] if len(points) == 3 else points.mean(axis=0)
        centres = curve(points[0], control, points[-1])
        sweep_ball(ink, centres, np.full(len(centres), 7.5))
    panel = paint(ink.astype(int) + thin.skeletonize(ink), ("white", BODY, WALL), scale)
    draw_graph(panel, thin.trace(ink, prune=True, refine=True),
               lambda points: (points[:, ::-1] + 0.5) * scale)
    return panel


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    save(routes(), Path(sys.argv[1]) / "routes.png")
    save(strokes(), Path(sys.argv[1]) / "strokes.png")

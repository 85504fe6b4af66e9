"""Draws routes.png, of a game level, and strokes.png, of pen strokes: picture_uses.py FOLDER

It needs Pillow and SciPy. `make picture` redraws those two pictures of the README with it.
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import thin
from picture import BODY, SKELETON, curve, draw_graph, draw_nodes, paint, save, sweep_ball

WALL, TOO_NARROW = "#44546a", "#9aa7b8"
AGENT_RADIUS = 6

# The floor's rooms and corridors as left, top, right and bottom; its round halls and its pillars as
# x, y and radius.
BOXES = [(8, 10, 78, 74), (70, 14, 190, 32), (70, 62, 130, 69), (123, 62, 130, 104),
         (20, 70, 38, 112), (20, 94, 215, 112), (240, 52, 300, 70), (284, 14, 302, 70),
         (252, 92, 310, 99), (284, 14, 352, 32), (334, 14, 352, 112), (303, 92, 352, 112)]
HALLS = [(212, 60, 52)]
PILLARS = [(43, 42, 12), (212, 60, 24)]

# Each stroke's start, control point and end, as x and y; a straight one has no control point.
LETTERS = [(14, 20, 74, 20), (44, 20, 44, 100), (96, 20, 96, 100), (96, 100, 146, 100),
           (170, 16, 208, 104), (208, 16, 170, 104),
           (240, 104, 240, 20), (240, 20, 292, 18, 292, 41), (292, 41, 292, 64, 240, 62),
           (312, 20, 366, 20), (366, 20, 336, 50, 330, 102)]


def routes() -> Image.Image:
    floor, scale = np.zeros((120, 360), bool), 6
    y, x = np.indices(floor.shape)
    for left, top, right, bottom in BOXES:
        floor[top:bottom, left:right] = True
    for discs, is_floor in (HALLS, True), (PILLARS, False):
        for across, down, radius in discs:
            floor[np.hypot(x - across, y - down) < radius] = is_floor
    graph = thin.trace(floor, skeleton="medial", prune=True, refine=True, tolerance=0.3)
    panel = paint(floor, (WALL, BODY), scale)
    pen = ImageDraw.Draw(panel)
    for link, clearance in enumerate(graph.clearances):
        pen.line(((graph.polyline(link)[0][:, ::-1] + 0.5) * scale).ravel().tolist(),
                 SKELETON if clearance >= AGENT_RADIUS else TOO_NARROW, 9, "curve")
    draw_nodes(pen, (graph.positions[:, ::-1] + 0.5) * scale, 12)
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

"""Draws an image, a volume and a mesh with their lines: picture.py OUTPUT.png

It needs Pillow and SciPy. `make picture` redraws the README's first picture with it.
"""

import sys
from pathlib import Path
from typing import Callable, Sequence, Union

import numpy as np
from PIL import Image, ImageColor, ImageDraw
from scipy import ndimage, spatial

import thin
from thin import Array

SIDE = 1200  # of a panel, which is drawn large and then reduced
BODY, SHADE, SKELETON = "#c9dcf2", "#7d9fcb", "#e03616"

# The start, the control point and the end of each stroke of an ampersand, as x and y.
STROKES = [(86, 88, 52, 60, 35, 36), (35, 36, 23, 11, 46, 10), (46, 10, 68, 12, 57, 31),
           (57, 31, 51, 39, 34, 48), (34, 48, 7, 64, 19, 81), (19, 81, 33, 96, 57, 82),
           (57, 82, 73, 71, 79, 49), (66, 48, 78, 48, 90, 48)]


def curve(start: Array, control: Array, end: Array) -> Array:
    t = np.linspace(0, 1, 80)[:, np.newaxis]
    return np.array((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t ** 2 * end)


def sweep_ball(cells: Array, centres: Array, radii: Array) -> None:
    for centre, radius in zip(centres, radii):
        box = tuple(slice(max(0, int(at - radius)), int(at + radius) + 2) for at in centre)
        offsets = zip(np.indices(cells[box].shape, sparse=True), box, centre)
        cells[box] |= sum((i + side.start - at) ** 2 for i, side, at in offsets) < radius ** 2


def draw_nodes(pen: ImageDraw.ImageDraw, places: Array, size: int = 15) -> None:
    for x, y in places:
        pen.ellipse((x - size, y - size, x + size, y + size), "white", SKELETON, size // 2 + 1)


def draw_graph(panel: Image.Image, graph: thin.Graph, to_panel: Callable[[Array], Array]) -> None:
    pen = ImageDraw.Draw(panel)
    for link in range(len(graph.links)):
        pen.line(to_panel(graph.polyline(link)[0]).ravel().tolist(), SKELETON, 11, "curve")
    draw_nodes(pen, to_panel(graph.positions[graph.degrees != 2]))


def paint(cells: Array, colours: Sequence[str], scale: int) -> Image.Image:
    """Each value of `cells` in its colour."""
    palette = np.array([ImageColor.getrgb(name) for name in colours], np.uint8)
    return Image.fromarray(palette[cells.astype(int).repeat(scale, 0).repeat(scale, 1)])


def save(picture: Image.Image, path: Union[str, Path]) -> None:
    picture.reduce(2).quantize(64, Image.MAXCOVERAGE, dither=0).save(path, optimize=True)


def image_panel() -> Image.Image:
    cells, scale = np.zeros((100, 100), bool), SIDE // 100
    for stroke in STROKES:
        centres = curve(*np.reshape(stroke, (3, 2))[:, ::-1])
        sweep_ball(cells, centres, 3.2 + centres[:, 0] / 70)
    panel = paint(cells, ("white", BODY), scale)
    draw_graph(panel, thin.trace(cells, prune=True, refine=True),
               lambda points: (points[:, ::-1] + 0.5) * scale)
    return panel


def knotted_vessel() -> Array:
    """A trefoil knot of changing thickness, with a forked branch on each lobe. Axes: z, y, x."""
    def knot(t: Array) -> Array:
        return np.stack([-np.sin(3 * t) * 0.8, np.cos(t) - 2 * np.cos(2 * t),
                         np.sin(t) + 2 * np.sin(2 * t)], axis=-1)

    cells = np.zeros((100, 240, 240), bool)
    middle, t = np.array([50, 134, 120]), np.linspace(0, 2 * np.pi, 600)
    sweep_ball(cells, middle + 25 * knot(t), 10 + 2 * np.cos(6 * t))
    for lobe in knot(np.pi * np.array([1 / 3, 1, 5 / 3])):
        fork, aside = middle + 32 * lobe, np.array([0, lobe[2], -lobe[1]])
        sweep_ball(cells, np.linspace(middle + 25 * lobe, fork, 40), np.linspace(9, 7, 40))
        for way in aside, -aside:
            twig = curve(fork, fork + 4 * lobe + 2 * way, fork + 5 * lobe + 8 * way)
            sweep_ball(cells, twig, np.linspace(7, 4, len(twig)))
    return cells[:, ::-1]


def volume_panel() -> Image.Image:
    cells = knotted_vessel()
    depth, rows, columns = cells.argmax(axis=0), *np.indices(cells.shape[1:])
    slopes = np.gradient(ndimage.gaussian_filter(cells.astype(np.float32), 2))
    normals = np.stack([slope[depth, rows, columns] for slope in slopes], axis=-1)
    light = normals @ [0.85, 0.4, 0.35] / (np.linalg.norm(normals, axis=-1) + 1e-9)
    colours = np.stack([np.interp(light, [0, 1], ends) for ends in
                        zip(ImageColor.getrgb(SHADE), ImageColor.getrgb("#dfebf9"))], axis=-1)
    colours[~cells.any(axis=0)] = 255
    panel = Image.fromarray(colours.astype(np.uint8)).resize((SIDE, SIDE), Image.NEAREST)

    graph, pen = thin.trace(cells, prune=True, refine=True), ImageDraw.Draw(panel)
    scale = SIDE / cells.shape[1]
    for link in range(len(graph.links)):
        points, radii = graph.polyline(link)
        z, y, x = points.round().astype(int).T
        hidden = z - depth[y, x] > 2 * radii + 4  # behind another strand
        for i in np.flatnonzero(~hidden[:-1]):
            ends = (points[i:i + 2, :0:-1] + 0.5) * scale
            pen.line(ends.ravel().tolist(), SKELETON, 11)
    draw_nodes(pen, (graph.positions[:, :0:-1] + 0.5) * scale)
    return panel


def wheel() -> tuple[Array, Array]:
    """The triangles and the positions of a wheel with three windows and six teeth."""
    def inside(points: Array) -> Array:
        radius, angle = np.hypot(*points.T), np.arctan2(*points.T)
        off_spoke = radius * np.abs(np.sin((angle + np.pi / 3) % (2 * np.pi / 3) - np.pi / 3))
        off_tooth = radius * np.abs(np.sin(angle % (np.pi / 3) - np.pi / 6))
        window = (radius < 0.42) & (off_spoke > 0.1)
        return np.array(~window & ((radius < 0.66) | (radius < 0.93) & (off_tooth < 0.1)))

    # Points settle on the outline of a fine raster, and a jittered lattice fills the rest.
    raster = np.indices((500, 500)).reshape(2, -1).T / 250 - 1
    depth = ndimage.distance_transform_edt(inside(raster).reshape(500, 500)).ravel() / 250
    outline: list[Array] = []
    rest = raster[depth == 1 / 250]
    while len(rest):
        outline.append(rest[0])
        rest = rest[np.hypot(*(rest - rest[0]).T) > 0.034]
    lattice = np.array([(x + y % 2 / 2, y * 0.87) for x, y in np.ndindex(42, 48)]) / 21 - 1
    lattice += np.random.default_rng(1).uniform(-0.007, 0.007, lattice.shape)
    lattice = lattice[depth[spatial.cKDTree(raster).query(lattice)[1]] > 0.026]
    points = np.concatenate([outline, lattice])
    triangles = spatial.Delaunay(points).simplices
    middles = spatial.cKDTree(raster).query(points[triangles].mean(axis=1))[1]
    return triangles[depth[middles] > 0.006], np.pad(points, ((0, 0), (0, 1)))


def mesh_panel() -> Image.Image:
    triangles, positions = wheel()
    panel = Image.new("RGB", (SIDE, SIDE), "white")
    pen = ImageDraw.Draw(panel)
    for corners in (positions[triangles, :2] + 1) * SIDE / 2:
        pen.polygon(corners.ravel().tolist(), BODY)
        pen.line(corners[[0, 1, 2, 0]].ravel().tolist(), "white", 2)
    draw_graph(panel, thin.trace_mesh(triangles, "triangle", positions, prune=True, refine=True),
               lambda points: (points[:, :2] + 1) * SIDE / 2)
    return panel


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    picture = Image.new("RGB", (3 * SIDE, SIDE))
    for place, panel in enumerate([image_panel(), volume_panel(), mesh_panel()]):
        picture.paste(panel, (place * SIDE, 0))
    save(picture, sys.argv[1])


if __name__ == "__main__":
    main()

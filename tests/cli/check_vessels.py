"""--solid on open tubes: one line runs into the middle of each mouth, with the tube's radius."""
import json
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation
from skimage import measure

from common import case, figure, finish, thin

RESOLUTION = 64
SIDES, RINGS = 48, 12
MOUTHS = [(0, 0, -10), (0, 0, 10)]
NEAR = 5  # voxels from a mouth: without --extend, an end stays behind the steps of the cap
STEP = 1.25  # voxels: a clearance runs to the nearest step of the outline, and is rounded down


def save(points, faces, seed):
    """Turns the surface at random, or for seed 0 not at all. Returns the turn and the voxel."""
    turn = Rotation.random(random_state=seed) if seed else Rotation.identity()
    points = turn.apply(points)
    Path("in.obj").write_text("".join([f"v {x} {y} {z}\n" for x, y, z in points] +
                                      [f"f {' '.join(map(str, face + 1))}\n" for face in faces]))
    return turn, np.ptp(points[np.unique(faces)], axis=0).max() / RESOLUTION


def tube(radius, slant=0):
    """From z = -10 to 10. Its mouths are cut with that slope."""
    angle, z = np.meshgrid(np.arange(SIDES) * 2 * np.pi / SIDES, np.linspace(-10, 10, RINGS))
    x, y = radius * np.cos(angle), radius * np.sin(angle)
    here = np.arange(SIDES * RINGS).reshape(RINGS, SIDES)
    beside = np.roll(here, -1, 1)
    faces = np.dstack([here[:-1], beside[:-1], beside[1:], here[1:]])
    return np.dstack([x, y, z + slant * x]).reshape(-1, 3), faces.reshape(-1, 4)


def traced(turn, *flags):
    """The ends, turned back, and the links."""
    summary = thin("in.obj", "out.nrrd", "--solid", "--resolution", RESOLUTION, "--graph",
                   "out.json", *flags)
    assert (figure(summary, "piece"), figure(summary, "loop")) == (1, 0), summary
    graph = json.loads(Path("out.json").read_text())
    ends = [node["position"] for node in graph["nodes"] if node["degree"] == 1]
    return turn.inv().apply(ends), graph["links"]


def reaches(ends, mouths, within):
    gaps = np.linalg.norm(ends[:, None] - np.array(mouths), axis=2).min(axis=0)
    assert len(ends) == len(mouths) and gaps.max() < within, (len(ends), gaps / within)


def tube_keeps_its_radius(name, radius, slant, seed, *flags):
    turn, voxel = save(*tube(radius, slant), seed)
    ends, (link,) = traced(turn, "--prune", "--refine", *flags)
    reaches(ends, MOUTHS, (1 if "--extend" in flags else NEAR) * voxel)
    errors = (np.array([link["clearance"], *link["radii"]]) - radius) / voxel
    assert abs(errors).max() < STEP, (name, errors.round(1))


def fork_has_three_mouths(seed, *flags):
    """A trunk and two thinner branches, cut open by the sides of the box that they are drawn in."""
    mouths, radii = np.array([(0, 0, -10), (-6, 0, 10), (7, 0, 10)]), [2, 1.5, 1.2]
    step, corner = 0.25, np.array([-10, -4, -10])
    places = np.moveaxis(np.indices((81, 33, 81)), 0, -1) * step + corner
    gaps = [np.linalg.norm(places - np.maximum(0, places @ to / (to @ to))[..., None] * to, axis=-1)
            - radius for to, radius in zip(mouths, radii)]
    points, faces = measure.marching_cubes(np.min(gaps, axis=0), 0.001)[:2]
    turn, voxel = save(points * step + corner, faces, seed)
    ends, links = traced(turn, "--prune", "--refine", *flags)
    reaches(ends, mouths, (1 if "--extend" in flags else NEAR) * voxel)
    found = sorted((np.median(link["radii"]) for link in links), reverse=True)
    assert np.allclose(found, radii, atol=voxel / 2), (np.array(found) - radii) / voxel


def refining_changes_no_cell(*flags):
    turn, _ = save(*tube(2, 0.5), 1)
    written = []
    for more in (), ("--refine", "--extend"):
        traced(turn, *flags, *more)
        written.append(Path("out.nrrd").read_bytes())
    assert written[0] == written[1]


def leak_draws_no_line(seed):
    points, faces = tube(2)
    missing = [3 * SIDES, 7 * SIDES + 20, 7 * SIDES + 21]
    turn, voxel = save(points, np.delete(faces, missing, 0), seed)
    reaches(traced(turn, "--prune", "--refine")[0], MOUTHS, NEAR * voxel)


for number in range(8):
    for ending in (), ("--extend",):
        for kind in ("slender", 1, 0), ("stout", 3, 0), ("slanted", 2, 0.7):
            case(tube_keeps_its_radius, *kind, number, *ending)
        case(fork_has_three_mouths, number, *ending)
    case(tube_keeps_its_radius, "medial", 2, 0, number, "--skeleton", "medial")
    case(leak_draws_no_line, number)
case(refining_changes_no_cell)
case(refining_changes_no_cell, "--prune")
finish()

"""--strokes, as rsvg-convert draws it, beside the ink that it came from; and --tolerance."""
import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import nibabel
import numpy as np
from PIL import Image
from scipy.spatial import cKDTree

from common import SAMPLES, case, finish, thin

WIDTH, HEIGHT = 420, 300
SMOOTH = "--prune", "--refine"
T = np.linspace(0, 2 * np.pi, 2000)


def line(start, end):
    return np.linspace(start, end, 1000)


# A ring, an 8, a wave, a cross, a T and a dot.
LINES = [np.c_[70 + 45 * np.cos(T), 70 + 45 * np.sin(T)],
         np.c_[190 + 35 * np.sin(2 * T), 85 + 65 * np.sin(T)],
         np.c_[30 + 57 * T, 265 + 15 * np.sin(3 * T)],
         line((270, 30), (390, 130)), line((270, 140), (380, 25)),
         line((30, 160), (130, 170)), line((80, 165), (75, 225)), line((300, 195), (300, 195))]


def inked(lines, pen, rows_a_pixel=1):
    y, x = np.mgrid[(rows_a_pixel - 1) / 2:HEIGHT:rows_a_pixel, :WIDTH]
    distances = cKDTree(np.vstack(lines)).query(np.stack([x, y], -1), distance_upper_bound=pen)[0]
    return distances <= pen / 2


def plotted(ink, *flags, **saving):
    Image.fromarray(~ink).save("in.png", **saving)
    thin("in.png", "--strokes", "out.svg", "--graph", "out.json", "--foreground", "dark", *flags)
    return ElementTree.parse("out.svg").getroot()


def rendered(*flags):
    subprocess.run(["rsvg-convert", "-b", "white", *flags, "-o", "out.png", "out.svg"], check=True)
    return np.asarray(Image.open("out.png").convert("L")) < 128


def overlap(a, b):
    return (a & b).sum() / (a | b).sum()


def points_of(element):
    """Where the pen goes, from where it comes down to where it is lifted."""
    if element.tag.endswith("circle"):
        return np.float64([[element.get("cx"), element.get("cy")]])
    points = np.float64(re.findall(r"[ML]([^ ,]+),([^ ,]+)", element.get("d")))
    return np.vstack([points, points[:1]]) if element.get("d").endswith("Z") else points


def length_of(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def draws_the_ink(pen, least_overlap, *flags):
    ink = inked(LINES, pen)
    group, = plotted(ink, *flags)
    assert overlap(rendered(), ink) > least_overlap, overlap(rendered(), ink)
    assert abs(float(group.get("stroke-width")) - pen) < 0.5, group.attrib
    graph = json.loads(Path("out.json").read_text())
    tags = [element.tag.split("}")[1] for element in group]
    assert tags.count("path") == len({link["stroke"] for link in graph["links"]})
    assert tags.count("circle") == sum(node["degree"] == 0 for node in graph["nodes"])
    assert set(tags) <= {"path", "circle"}
    assert np.isclose(sum(length_of(points_of(element)) for element in group),
                      sum(length_of(link["points"]) for link in graph["links"]))


def keeps_a_second_pen_and_dots():
    thick, dots = inked(LINES[:1], 15), inked([[(150, 200)]], 21) | inked([[(200, 200)]], 5)
    ink = thick | dots | inked(LINES[1:-1], 5)
    group, = plotted(ink, *SMOOTH)
    assert sum("stroke-width" in element.attrib for element in group) == 1
    assert len(group.findall("{*}circle")) == 2
    assert overlap(rendered()[:125, :125], thick[:125, :125]) > 0.93
    assert overlap(rendered()[185:215, 135:215], dots[185:215, 135:215]) > 0.85


def straight_bar_keeps_its_width():
    """All that is left of its line is the two ends, on the outline."""
    ink = np.pad(np.ones((8, 90), bool), 20)
    group, = plotted(ink, *SMOOTH, "--extend", "--tolerance", 1)
    assert [len(points_of(path)) for path in group] == [2]
    assert abs(float(group.get("stroke-width")) - 8) < 0.3 and len(group[0].attrib) == 1


def letter_has_its_strokes(count, lines):
    group, = plotted(inked(lines, 9), *SMOOTH)
    assert len(group) == count, len(group)
    ends = np.array([points_of(path)[[0, -1]] for path in group])
    for drawn in lines:
        gaps = [np.linalg.norm(ends - drawn[order], axis=2).max(axis=1)
                for order in ([0, -1], [-1, 0])]
        assert np.min(gaps) < 3, gaps


def grey_gives_the_true_width(width):
    """An upright stroke covers its outer pixels in part. A threshold makes that all or none."""
    y, x = np.mgrid[-60:60, -20:20]
    cover = np.clip(width / 2 + 0.5 - np.hypot(x, y - y.clip(-45.3, 45.6)), 0, 1)
    errors = []
    for ink in cover, cover > 0.5:
        Image.fromarray(np.uint8(np.rint(255 - 255 * ink))).save("in.png")
        thin("in.png", *SMOOTH, "--strokes", "out.svg", "--graph", "out.json")
        pen = float(ElementTree.parse("out.svg").getroot()[0].get("stroke-width"))
        link, = json.loads(Path("out.json").read_text())["links"]
        errors.append(abs(np.array([pen, 2 * np.median(link["radii"])]) - width))
    # A straight ramp between two pixels misses an edge by up to 0.1, and the pen has steps of 1/8.
    assert (errors[0] < (0.2 + 1 / 8, 0.2)).all() and errors[1].min() > 0.35, errors


def has_its_true_size(rows_a_pixel, *flags):
    """At 254 dots an inch, a pixel is a tenth of a millimetre."""
    svg = plotted(inked(LINES, 10, rows_a_pixel), *SMOOTH, *flags, dpi=(254, 254 / rows_a_pixel))
    assert (svg.get("width"), svg.get("height")) == ("42mm", "30mm")
    drawn = rendered("--dpi-x", "254", "--dpi-y", "254")[:HEIGHT, :WIDTH]
    assert overlap(drawn, inked(LINES, 10)) > 0.8, overlap(drawn, inked(LINES, 10))


def has_the_size_of_its_spacing():
    image = nibabel.Nifti1Image(np.uint8(inked(LINES, 7).T), np.diag([50, 50, 1, 1]))
    image.header.set_xyzt_units("micron")
    nibabel.save(image, "in.nii")
    assert 'width="21mm" height="15mm"' in thin("in.nii", "--strokes", "-")


def lifted_pen_travels_little():
    """Two columns of dashes. In reading order, the pen would cross the page for each."""
    ink = np.zeros((HEIGHT, WIDTH), bool)
    ink[10:-10:10, 10:60] = ink[10:-10:10, -60:-10] = True
    paths = [points_of(path) for path in plotted(ink)[0]]
    assert len(paths) == 56
    travel = sum(length_of([a[-1], b[0]]) for a, b in zip(paths, paths[1:]))
    assert travel < 54 * 10 + WIDTH, travel


def tolerance_simplifies(tolerance):
    graphs = []
    for flags in (), ("--tolerance", tolerance):
        plotted(inked(LINES, 9), *SMOOTH, *flags)
        links = json.loads(Path("out.json").read_text())["links"]
        graphs.append([np.array(link["points"]) for link in links])
    assert sum(map(len, graphs[1])) < sum(map(len, graphs[0]))
    for full, simple in zip(*graphs):
        dense = np.vstack([line(a, b) for a, b in zip(simple, simple[1:])])
        assert cKDTree(dense).query(full)[0].max() < tolerance + 0.1


def any_input_can_be_plotted(sample):
    thin(SAMPLES / sample, "--strokes", "out.svg")
    assert rendered().any()


def blank_page_has_no_path():
    assert len(plotted(np.zeros((9, 9), bool))[0]) == 0 and not rendered().any()


for pen_width in 4, 7, 12:
    case(draws_the_ink, pen_width, 0.92, *SMOOTH)
    case(draws_the_ink, pen_width, 0.9, *SMOOTH, "--tolerance", 0.4)
    case(draws_the_ink, pen_width, 0.85)
case(keeps_a_second_pen_and_dots)
case(straight_bar_keeps_its_width)
case(letter_has_its_strokes, 2, [line((50, 40), (190, 250)), line((190, 40), (50, 250))])
case(letter_has_its_strokes, 3, [line((50, 40), (55, 250)), line((190, 40), (195, 250)),
                                 line((52.5, 145), (192.5, 145))])
for fraction in 3.5, 4.4, 5.6, 8.5:
    case(grey_gives_the_true_width, fraction)
case(has_its_true_size, 1)
case(has_its_true_size, 2)
case(has_its_true_size, 2, "--spacing", "3,6")
case(has_the_size_of_its_spacing)
case(lifted_pen_travels_little)
for length in 0.5, 2:
    case(tolerance_simplifies, length)
for other in "nrrd/bar.raw", "obj/floor.obj", "vtk/mixed.vtk":
    case(any_input_can_be_plotted, other)
case(blank_page_has_no_path)
finish()

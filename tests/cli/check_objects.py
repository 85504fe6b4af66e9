"""A known shape, spoiled as scanners, cameras and CT spoil it, must give the same object."""
import numpy as np
from PIL import Image
from scipy import ndimage

from common import case, finish, read_nrrd, run, write_nrrd

RNG = np.random.default_rng(7)


def strokes(size, count, radius):
    """Straight strokes at random that keep off the border, numbered from 1."""
    labels = np.zeros(size, np.uint8)
    for number in range(1, count + 1):
        start, end = RNG.uniform(0.2, 0.8, (2, len(size))) * size
        path = np.ones(size, bool)
        path[tuple(np.linspace(start, end, 400).astype(int).T)] = False
        labels[ndimage.distance_transform_edt(path) < radius] = number
    return labels


def finds(name, content, truth, unjudged=False, note=""):
    """Up to one cell either side of the outline."""
    if name.endswith(".nrrd"):
        write_nrrd(name, content, content.dtype)
    else:
        Image.fromarray(np.rint(content).clip(0, 255).astype(np.uint8)).save(name, quality=90)
    result = run(name, "out.nrrd", "--anchors", write_nrrd("all.nrrd", np.ones(truth.shape)))
    assert result.returncode == 0 and note in result.stderr, result
    found, block = read_nrrd("out.nrrd")[1] != 0, np.ones((3,) * truth.ndim)
    outline = ndimage.binary_dilation(truth, block) & ~ndimage.binary_erosion(truth, block)
    assert not ((found != truth) & ~(outline | unjudged)).any(), result.stdout


def check_frames(ink, x, y, noise):
    depth = np.minimum(np.minimum(x, x[:, ::-1]), np.minimum(y, y[::-1]))
    askew = (x < y / 20) | (y < 12 - x / 20) | (x[:, ::-1] < 10 - y / 20) | (y[::-1] < x / 20)
    frames = {"line": depth < 1, "frame": depth < 12, "corner": (x < 14) | (y < 9), "askew": askew}
    pages = {"pen": 235 - 205 * ink, "pencil": 235 - 70 * ink + noise,
             "shaded": (250 - 0.6 * x) * (1 - 0.55 * ink) + noise}
    for frame_name, frame in frames.items():
        for page_name, page in pages.items():
            case(finds, f"{frame_name}-{page_name}.png", np.where(frame, 10, page), ink,
                 ndimage.binary_dilation(frame))
    blob = np.hypot(x - 120, y - 100) < 70
    case(finds, "ambiguous.png", 255 * ((depth > 2) & ~blob), ink, True, "--foreground dark")


def check_light(ink, x, y, noise):
    lights = {"slope": 250 - 0.4 * x - 0.4 * y,
              "vignette": 250 - ((x - 120) ** 2 + (y - 100) ** 2) / 160,
              "wave": 170 + 70 * np.sin(x / 35 + y / 70)}
    for name, light in lights.items():
        page = light * (1 - 0.55 * ink) + noise
        case(finds, f"{name}.png", page, ink)
        case(finds, f"{name}.jpg", page[..., None] * [1, 0.93, 0.75], ink)
        case(finds, f"{name}-negative.png", 255 - page, ink)
        case(finds, f"{name}-blank.png", light + noise, ink & False, False, "blank")
    for name, shadow in {"upright": x > 125, "slanted": x + y < 200}.items():
        light = ndimage.gaussian_filter(240. - 130 * shadow, 1.5)
        case(finds, f"shadow-{name}.png", light * (1 - 0.75 * ink) + noise, ink)
    cut = (x < 70) & (y > 40)
    case(finds, "cut-by-the-border.png", 235 - 150 * (ink | cut) + noise, ink | cut)
    for level in (3, 128, 250):
        for form in ("png", "jpg"):
            case(finds, f"blank-{level}.{form}", level + noise, ink & False, False, "blank")


def check_pens(labels, noise):
    pens = {"bright": [(255, 255, 255), (10, 10, 90), (255, 210, 0), (220, 30, 30)],
            "pastel": [(250, 245, 230), (0, 0, 0), (160, 230, 255), (255, 190, 200)],
            "chalk": [(20, 60, 30), (255, 255, 255), (200, 40, 40), (40, 80, 255)],
            "grey": [(255, 255, 255), (0, 0, 0), (120, 120, 120), (200, 200, 200)]}
    for name, colours in pens.items():
        page = np.array(colours, float)[labels]
        case(finds, f"{name}.png", page, labels != 0)
        case(finds, f"{name}-soft.png", ndimage.gaussian_filter(page, (0.5, 0.5, 0)), labels != 0)
        case(finds, f"{name}-noisy.png", page + noise[..., None], labels != 0)


def check_volumes(rod):
    noise = RNG.normal(0, 15, rod.shape)
    _, y, x = np.indices(rod.shape)
    scan = np.int16(400 * rod + 40 + noise)
    hot = scan.copy()
    hot[1, 2, 3] = 32000
    distance = ndimage.distance_transform_edt(~rod) - ndimage.distance_transform_edt(rod)
    volumes = {"scan": scan, "airway": -scan,
               "clipped": np.uint8((300 * rod + noise).clip(0, 255)),
               "photons": np.uint8(RNG.poisson(0.2 + 40 * rod)),
               "blurred": ndimage.gaussian_filter(np.float32(rod), 0.6),
               "logits": np.float32(12 * rod - 6 + noise / 30),
               "distance": np.float32(distance), "inner-distance": np.float32(-distance),
               "labels": np.int16(rod * (1 + x // 3 + 20 * (y // 3)))}
    for name, volume in volumes.items():
        case(finds, f"{name}.nrrd", volume, rod)
    case(finds, "hot.nrrd", hot, rod, hot != scan)
    outside = np.hypot(x - 28, y - 28) > 28
    case(finds, "padded.nrrd", np.where(outside, np.int16(-2048), scan), rod, False, "padding")
    case(finds, "body.nrrd", scan - np.int16(1000) * outside, ~outside, False, "three groups")


for width in (2, 6):
    drawing = strokes((200, 240), 3, width)
    rows, columns = np.indices(drawing.shape)
    grain = RNG.normal(0, 2, drawing.shape)
    check_frames(drawing != 0, columns, rows, grain)
    check_light(drawing != 0, columns, rows, grain)
    check_pens(drawing, grain)
    check_volumes(strokes((50, 56, 56), 1, 2 + width / 2) != 0)
finish()

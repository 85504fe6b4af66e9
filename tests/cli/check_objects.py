"""A known shape, spoiled as scanners, cameras and CT spoil it, must give the same object."""
import itertools

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from common import case, figure, finish, read_nrrd, run, write_nrrd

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


def save(name, content):
    if name.endswith(".nrrd"):
        write_nrrd(name, content, content.dtype)
    elif content.dtype == np.uint16:
        Image.fromarray(content).save(name)
    else:
        Image.fromarray(np.rint(content).clip(0, 255).astype(np.uint8)).save(name, quality=90)
    return name


def object_in(name, content, shape):
    """With every cell anchored, the skeleton is the whole object."""
    everywhere = write_nrrd("all.nrrd", np.ones(shape))
    result = run(save(name, content), "out.nrrd", "--anchors", everywhere)
    assert result.returncode == 0, result
    return read_nrrd("out.nrrd")[1] != 0, result


def finds(name, content, truth, unjudged=False, note=""):
    """Up to one cell either side of the outline."""
    found, result = object_in(name, content, truth.shape)
    assert note in result.stderr, result
    block = np.ones((3,) * truth.ndim)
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
    case(finds, "ambiguous.png", 255 * ((depth > 2) & ~blob), ink, True, "--foreground light")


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


def smooth_field(shape, blur):
    field = ndimage.gaussian_filter(RNG.normal(size=shape), blur)
    return (field - field.mean()) / field.std()


def finds_ridges(name, card, ridges, valleys, blank):
    """Ridges, valleys and the blank card are judged apart, so that a solid blot fails."""
    found, result = object_in(name, card, card.shape)
    shares = [found[part].mean() for part in (ridges, valleys, blank) if part.any()]
    assert shares[0] > 0.95 and max(shares[1:]) < 0.05, (shares, result.stdout)


def check_card(number, radius, ruling):
    """An inked print, pressed unevenly, with a caption, handwriting and a smudge."""
    height, width = shape = RNG.integers(400, 520, 2)
    y, x = np.indices(shape) - shape[:, None, None] / 2
    inside = np.clip(20 * (1 - np.hypot(x / width, y / height) / radius), 0, 1)
    wave = np.cos((np.hypot(x, 0.8 * y) + 2 * smooth_field(shape, 25)) * 2 * np.pi / 9)
    valley = RNG.uniform(0.65, 0.9) - 0.05 * smooth_field(shape, 40)
    inked = valley * (1 - RNG.uniform(0.5, 0.65) * (1 + wave) / 2)
    smudge = 1 - 0.3 * np.exp(-((x - 60) ** 2 + (y + 40) ** 2) / 1500)
    grain = smooth_field(shape, 0.8) * (2 + RNG.uniform(3, 8) * inside)
    card = RNG.uniform(200, 250) * (1 + inside * (inked - 1)) * smudge + grain
    printed = Image.new("1", (width, height))
    pen = ImageDraw.Draw(printed)
    if ruling:
        pen.rectangle([0, 0, width - 1, height - 1], None, 1, ruling)
    pen.text((20, 16), "2. R. INDEX", 1)
    pen.line((RNG.uniform(0, 70, (6, 2)) + (width - 90, 15)).ravel().tolist(), 1, 3)
    clear = ~ndimage.binary_dilation(printed, iterations=2)
    within = clear & (inside == 1)
    case(finds_ridges, f"card-{number}.png", np.where(printed, 30 + 2 * grain, card),
         within & (wave > 0.7) | np.array(printed), within & (wave < -0.7), clear & (inside == 0))


def finds_free_space(name, content, free):
    found, result = object_in(name, content, free.shape)
    wrong = (found != free).mean()
    assert wrong < 0.002 if name.endswith(".jpg") else wrong == 0, (wrong, result.stdout)
    assert "--connectivity facets" in result.stderr and "--fill-holes" not in result.stderr, result


def check_maps():
    """Two rooms with a slanted wall one cell thick, shelves, and the legs of tables."""
    y, x = np.indices((150, 210))
    floor = np.where((y == 10 + x * 3 // 5) | (RNG.random(x.shape) < 0.002), 0, 254)
    floor[90:130, 20:50], floor[92:128, 22:48] = 0, 205
    rooms = np.pad(np.pad(floor, 2), 30, constant_values=205)
    painted = rooms.copy()
    painted[40:60, 120:200], painted[60, 120:200], painted[:20, :50] = 255, 251, 204
    maps = {"saved": rooms, "warehouse": floor, "painted": painted,
            "white": np.where(rooms == 254, 255, rooms),
            "other-greys": np.select([rooms == 254, rooms == 205], [250, 200], 12),
            "all-known": np.where(floor == 205, 0, floor),
            "vast": np.pad(rooms, 500, constant_values=205)}
    for name, grey in maps.items():
        case(finds_free_space, f"{name}.pgm", grey, grey >= 250)
    forms = {"rgb.png": np.dstack([rooms] * 3), "deep.png": np.uint16(rooms * 257),
             "lossy.jpg": rooms, "map.tif": rooms, "map.bmp": rooms, "map.nrrd": np.int16(rooms)}
    for name, content in forms.items():
        case(finds_free_space, name, content, rooms == 254)


def stays_whole(name, content):
    result = run(save(name, content), "out.pbm")
    assert figure(result.stdout, "piece") == 1, result


def check_fading_pens():
    y, x = np.mgrid[-80:80, -200:200]
    for number, slope in enumerate(RNG.uniform(-0.3, 0.3, 4)):
        line = np.clip(1.5 - abs(y - slope * x), 0, 1) * (abs(x) < 170)
        strength = np.interp(abs(x), (0, 150), (0.27, 1))
        case(stays_whole, f"fading-{number}.jpg", 255 - 255 * line * strength)


def check_wide_objects():
    """Far wider than the window of the local threshold, and in some cases most of the picture."""
    y, x = np.mgrid[-150:150, -150:150]
    noise = RNG.normal(0, 3, x.shape)
    shapes = {"disc": np.hypot(x, y) < 135, "ring": abs(np.hypot(x, y) - 90) < 40,
              "cross": (np.minimum(abs(x), abs(y)) < 35) & (np.maximum(abs(x), abs(y)) < 130)}
    for name, shape in shapes.items():
        for light_name, light in {"even": 220, "sloped": 180 - 0.45 * x}.items():
            grey = light * (1 - 0.6 * shape) + noise
            case(finds, f"{name}-{light_name}.png", grey, shape)
            case(finds, f"{name}-{light_name}-negative.png", 255 - grey, shape)
            case(finds, f"{name}-{light_name}-deep.png", np.uint16(grey * 40), shape)


def check_broad_pens():
    """Where these cross, the ink is just wider than the window. JPEG rings inside it."""
    for radius in range(9, 17):
        labels = strokes((300, 400), 3, radius)
        case(finds, f"broad-{radius}.jpg", 235 - 205. * (labels != 0), labels != 0)
        shaded = np.linspace(250, 120, 400) * np.where(labels, 0.4, 1)
        case(finds, f"broad-{radius}-shaded.jpg", shaded, labels != 0)


def check_page_on_a_table():
    page = Image.new("1", (420, 560))
    for top in range(40, 520, 16):
        line = "".join(RNG.choice(list("abcdeghkmnopsuvwxyz  "), 56))
        ImageDraw.Draw(page).text((40, top), line, 1)
    ink, table = np.pad(page, 80), np.pad(np.zeros(page.size[::-1], bool), 80, constant_values=1)
    grey = np.where(table, 35, 225 - 170 * ink) + RNG.normal(0, 3, ink.shape)
    case(finds, "on-a-table.png", grey, ink | table, False, "frame")
    case(finds, "negative-page.png", 255 - grey[80:-80, 80:-80], np.array(page))


for width in (2, 6):
    drawing = strokes((200, 240), 3, width)
    rows, columns = np.indices(drawing.shape)
    grain = RNG.normal(0, 2, drawing.shape)
    check_frames(drawing != 0, columns, rows, grain)
    check_light(drawing != 0, columns, rows, grain)
    check_pens(drawing, grain)
    check_volumes(strokes((50, 56, 56), 1, 2 + width / 2) != 0)
for count, (size, border) in enumerate(itertools.product((0.35, 0.5, 0.8), (0, 3, 9))):
    check_card(count, size, border)
check_maps()
check_fading_pens()
check_wide_objects()
check_broad_pens()
check_page_on_a_table()
finish()

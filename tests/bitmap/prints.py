"""The real prints of a data folder."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.uint8]

SENSOR_WIDTH, SENSOR_HEIGHT = 256, 288
WHITE = 255


def binary_prints(data: Path) -> dict[str, Pixels]:
    """Ridges are 1."""
    return {name: (~np.array(Image.open(data / f"images/fingerprint-{name}.pbm"))).astype(np.uint8)
            for name in ("probe", "whorl")}


def grey_prints(data: Path) -> dict[str, Pixels]:
    """Ridges are dark."""
    probe = Image.open(data / "scans/fingerprint-grey.png").convert("L")
    whorl = Image.open(data / "scans/fingerprint-in-alpha.png").getchannel("A")
    return {"probe": np.array(probe), "whorl": np.invert(np.array(whorl, np.uint8))}


def on_sensor(image: Pixels, background: int) -> Pixels:
    """The middle of an image, cut or filled up to the size of the example's sensor."""
    padded = np.pad(image, SENSOR_HEIGHT, constant_values=background)
    top, left = (padded.shape[0] - SENSOR_HEIGHT) // 2, (padded.shape[1] - SENSOR_WIDTH) // 2
    return padded[top:top + SENSOR_HEIGHT, left:left + SENSOR_WIDTH]


def as_pgm(grey: Pixels) -> bytes:
    return b"P5 %d %d %d\n" % (grey.shape[1], grey.shape[0], WHITE) + grey.tobytes()

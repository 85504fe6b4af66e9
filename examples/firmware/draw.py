"""Draws a list of minutiae over its print. It needs Pillow.

    fingerprint PRINT.pgm | draw.py PRINT.pgm OUTPUT.png

Endings are red and forks blue, each with a tail in its direction.
"""

import math
import sys

from PIL import Image, ImageDraw

ZOOM, RING, TAIL = 3, 6, 24
COLOURS = {"ending": "#e03616", "fork": "#1560d0"}


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    pale = Image.open(sys.argv[1]).convert("L").point(lambda grey: 128 + grey // 8 * 4)
    size = ZOOM * pale.width, ZOOM * pale.height
    picture = pale.resize(size, Image.Resampling.NEAREST).convert("RGB")
    pen = ImageDraw.Draw(picture)
    for kind, column, row, direction in map(str.split, sys.stdin):
        x, y = ZOOM * int(column) + ZOOM // 2, ZOOM * int(row) + ZOOM // 2
        angle = int(direction) * math.tau / 256
        pen.ellipse((x - RING, y - RING, x + RING, y + RING), outline=COLOURS[kind], width=3)
        pen.line((x, y, x + TAIL * math.cos(angle), y - TAIL * math.sin(angle)), COLOURS[kind], 3)
    picture.quantize(dither=Image.Dither.NONE).save(sys.argv[2], optimize=True)


if __name__ == "__main__":
    main()

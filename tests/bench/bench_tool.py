"""The whole tool on a grey page, from its start to its exit."""

import ctypes
import os
import subprocess
from functools import cache, partial
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

import inputs
from measure import best_time
from release import build_tool
from report import Claim, milliseconds
from sections import Bench

PGM_LEAD = Claim("The tool, a grey page from PGM to PBM: lead over 1.1.0", True, None, 8)
PNG_COST = Claim("The tool, a grey page from PNG to PNG: time over libpng's", False, None, 1.5)

PAGE = "page-article"
BLUR = 1.0  # pixels: a scanner's optics
NOISE = 4.0  # greys: its sensor
PAPER = 235.0
ABSORBED = 0.85  # of the light, by the ink
FALLS = {"even light": 0.0, "uneven light": 0.5}  # of the light, towards a corner


@cache
def scan_page(data: Path, folder: Path, light: str) -> Path:
    """Writes the page as a scanner would see it, as a PGM and as a PNG. Returns the first."""
    ink = ndimage.gaussian_filter(np.float32(inputs.read_grid(data / f"images/{PAGE}.pbm")), BLUR)
    corner = np.outer(*(np.linspace(0, 1, side) for side in ink.shape))
    grey = PAPER * (1 - FALLS[light] * corner) * (1 - ABSORBED * ink)
    grey += np.random.default_rng(0).normal(0, NOISE, ink.shape)
    path = folder / f"{light}.pgm"
    for suffix in ".pgm", ".png":
        Image.fromarray(np.rint(grey).clip(0, 255).astype(np.uint8)).save(path.with_suffix(suffix))
    return path


def tool_time(tool: Path, source: Path, target: Path) -> float:
    return best_time(partial(subprocess.run, [tool, source, target, "--threads", "1"], check=True,
                             capture_output=True))


def libpng_time(build: Path, source: Path, skeleton: Path) -> float:
    library = ctypes.CDLL(str(build / "libloops.so"))
    lines = np.array(Image.open(skeleton))
    size = [ctypes.c_size_t(side) for side in lines.shape[::-1]]

    def work() -> None:
        grey = np.empty_like(lines)
        if (library.decode_png(os.fsencode(source), ctypes.c_void_p(grey.ctypes.data), *size) or
                library.encode_png(os.fsencode(build / "encoded.png"),
                                   ctypes.c_void_p(lines.ctypes.data), *size)):
            raise RuntimeError(f"libpng failed on {source}")

    return best_time(work)


def tool(bench: Bench) -> None:
    if not bench.wants(PAGE):
        return
    report, build, today = bench.report, bench.build, bench.build.parent / "thin"
    earlier = build_tool(build / "tool-1.1.0")
    report.table("The tool on a grey page",
                 f"{PAGE} (2528×3300), blurred by {BLUR:g} pixel, with noise of {NOISE:g} greys. "
                 "The tool runs as a process on one thread, and prints its summary. libpng decodes "
                 "the page and encodes its skeleton with the tool's settings. Times are in ms.",
                 ["Files", "thin", "Beside", "Its time", "Ratio"])
    for light in FALLS:
        page = scan_page(bench.data, build, light)
        if earlier:
            ours, theirs = (tool_time(each, page, build / "lines.pbm") for each in (today, earlier))
            report.row(f"PGM to PBM, {light}", milliseconds(ours), "1.1.0", milliseconds(theirs),
                       report.record(PGM_LEAD, light, theirs / ours))
        ours = tool_time(today, page.with_suffix(".png"), build / "lines.png")
        theirs = libpng_time(build, page.with_suffix(".png"), build / "lines.png")
        report.row(f"PNG to PNG, {light}", milliseconds(ours), "libpng", milliseconds(theirs),
                   report.record(PNG_COST, light, ours / theirs))


SECTIONS = {"tool": tool}

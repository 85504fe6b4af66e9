"""Counts instructions under QEMU: of the bitmap entries on a Cortex-M4, and of the firmware example
on the micro:bit. Prints Markdown. Fails if a result differs from the host's, or thin_bitmap misses
its target.

Usage: count.py DATA BUILD
"""

import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import thin
from prints import WHITE, Pixels, as_pgm, binary_prints, grey_prints, on_sensor

MOST_SHARE_OF_BASELINE = 0.25
METHOD = f"""\
Millions of instructions under QEMU's `-icount`, from the SysTick timer, which a known loop
calibrates. The baseline is a textbook Zhang-Suen on bytes, built alike; the target is a share of
{MOST_SHARE_OF_BASELINE:.0%} or less. Each print is counted whole, and as the sensor sees it."""


def symbol(program: Path, name: str) -> int:
    listing = subprocess.check_output(["arm-none-eabi-nm", "-P", program], text=True)
    return next(int(line.split()[2], 16) for line in listing.splitlines()
                if line.split()[0] == name)


def run(machine: str, program: Path, image: Pixels) -> tuple[dict[str, int], list[str]]:
    """The figures that meter.c reports, and the program's other lines."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(struct.pack("<II", image.shape[1], image.shape[0]) + image.tobytes())
        file.flush()
        lines = subprocess.check_output(
            ["qemu-system-arm", "-machine", machine, "-nodefaults", "-display", "none",
             "-serial", "stdio", "-semihosting", "-icount", "shift=0", "-kernel", str(program),
             "-device", f"loader,file={file.name},addr={symbol(program, 'meter_input')}"],
            stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, text=True,
            timeout=120).splitlines()
    figures = {line.split()[1]: int(line.split()[2], 16) for line in lines if line[0] == "="}
    if "overflow" in figures:
        raise SystemExit(f"FAIL the timer overflowed in {program}")
    return figures, [line for line in lines if line[0] != "="]


def millions(figures: dict[str, int], name: str) -> str:
    return f"{figures[name] / figures['million']:.2f}"


def checksum(skeleton: Pixels) -> int:
    packed = np.packbits(skeleton, axis=1).ravel().tolist()
    return int(sum(byte * place for place, byte in enumerate(packed, 1)) % 2**32)


def count_library(data: Path, build: Path) -> list[str]:
    """Prints a table, and returns what is wrong."""
    print("| Print | Build | Zhang-Suen | `thin_bitmap` | Share | `_prune` | `_nodes` | `_lines` |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    faults = []
    for name, whole in binary_prints(data).items():
        for image in whole, on_sensor(whole, 0):
            title = f"{name}, {image.shape[1]}×{image.shape[0]}"
            for level in "O2", "Os":
                figures, _ = run("mps2-an386", build / f"bitmap/library-{level}.elf",
                                 np.pad(image, 1))
                share = figures["thin"] / figures["baseline"]
                print(f"| {title} | `-{level}` | {millions(figures, 'baseline')} "
                      f"| {millions(figures, 'thin')} | {share:.1%} "
                      f"| {millions(figures, 'prune')} | {millions(figures, 'nodes')} "
                      f"| {millions(figures, 'lines')} |")
                if figures["checksum"] != checksum(thin.skeletonize(image)):
                    faults.append(f"{title} at -{level}: not the pixels of thin_pixels")
                if share > MOST_SHARE_OF_BASELINE:
                    faults.append(f"{title} at -{level}: {share:.1%} of the baseline")
    return faults


def count_example(data: Path, build: Path) -> list[str]:
    """Prints a table, and returns what is wrong."""
    print("| Print | Minutiae | Instructions, millions | Stack, bytes |")
    print("|---|--:|--:|--:|")
    faults = []
    for name, whole in grey_prints(data).items():
        image = on_sensor(whole, WHITE)
        figures, lines = run("microbit", build / "bitmap/example.elf", image)
        print(f"| {name} | {len(lines)} | {millions(figures, 'example')} | {figures['stack']} |")
        host = subprocess.check_output([build / "firmware/fingerprint", "/dev/stdin"],
                                       input=as_pgm(image))
        if lines != host.decode().splitlines():
            faults.append(f"{name}: the board's minutiae are not the host's")
    return faults


def main() -> int:
    data, build = Path(sys.argv[1]), Path(sys.argv[2])
    print(f"### Bitmaps on a Cortex-M4\n\n{METHOD}\n")
    faults = count_library(data, build)
    sizes = subprocess.check_output(["arm-none-eabi-size", build / "firmware/fingerprint.elf"])
    code, variables, zeros = map(int, sizes.splitlines()[1].split()[:3])
    print("\n### The firmware example\n")
    print("On the micro:bit's Cortex-M0 at `-Os`, from the grey print "
          f"to its list of minutiae. It takes {code + variables:,}\nbytes of flash, and "
          f"{variables + zeros:,} of RAM with its stack.\n")
    faults += count_example(data, build)
    print("", *(f"FAIL {fault}" for fault in faults), sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

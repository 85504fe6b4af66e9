"""Prints the flash, static RAM and stack of each configuration, and fails past a bound.

Usage: size.py FOLDER [ENTRY...]. It builds in FOLDER, and measures only the rows named, if any.
Each program is its entries alone, at -Os, with --gc-sections and no C library. Tables, libgcc and
the example's memset and memcpy are counted.
"""

import re
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from stack import Function, Unbounded, chain_size, deepest_chain, read_program, tool

CHIPS = {
    "M0": "-mcpu=cortex-m0",
    "M4": "-mcpu=cortex-m4",
    "M4F": "-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16",
}
FLAGS = "-mthumb -std=c99 -Os -ffreestanding -ffunction-sections -fdata-sections".split()
FLOAT_HELPER = r"__aeabi_(c?[fd]|u?[il]2[fd])|__\w+[sd]f"
FLOAT_INSTRUCTION = r"v(?!mov)\w+\.(\w+\.)?f(32|64)"
KIB = 1024
NAME_WIDTH = 49


@dataclass(frozen=True)
class Configuration:
    entries: str
    chip: str
    switches: str  # without their THIN_
    flash: int
    stack: int


CONFIGURATIONS = [
    Configuration("thin_bitmap", "M0", "", 1 * KIB, 192),
    Configuration("thin_bitmap thin_bitmap_prune thin_bitmap_nodes", "M0", "", 4 * KIB, 512),
    Configuration("thin_bitmap thin_bitmap_lines", "M0", "", 3 * KIB, 512),
    Configuration("thin_pixels", "M0", "NO_3D NO_MEDIAL", 15 * KIB, 1664),
    Configuration("thin_pixels", "M0", "NO_3D", 18 * KIB, 1664),
    Configuration("thin_voxels", "M4", "NO_MEDIAL", 16 * KIB, 2304),
    Configuration("thin_voxels", "M4", "", 21 * KIB, 2304),
    Configuration("thin_grid", "M4", "", 34 * KIB, 2560),
    Configuration("thin_mesh", "M4", "", 36 * KIB, 2048),
    Configuration("thin_complex", "M4", "", 25 * KIB, 1792),
    Configuration("thin_grid thin_mesh thin_complex", "M4F", "", 66 * KIB, 2560),
    Configuration("thin_grid thin_grid_trace", "M4", "NO_MEDIAL NO_REFINE", 51 * KIB, 4608),
    Configuration("thin_grid thin_grid_trace", "M4", "", 67 * KIB, 5632),
    Configuration("everything", "M4F", "", 121 * KIB, 7168),
]


@cache
def compile_library(folder: Path, chip: str, switches: str) -> Path:
    library = folder / f"{'-'.join([chip, *switches.split()])}.o"
    tool("gcc", *CHIPS[chip].split(), *FLAGS, "-DTHIN_IMPLEMENTATION", "-DTHIN_NO_MALLOC",
         *(f"-DTHIN_{switch}" for switch in switches.split()), "-fcallgraph-info=su",
         f"-fdump-tree-optimized={library.with_suffix('.tree')}",
         "-c", "-x", "c", "thin.h", "-o", library)
    return library


def link(library: Path, chip: str, entries: list[str]) -> Path:
    program = library.with_name(f"{library.stem}-{entries[-1]}-{len(entries)}.elf")
    tool("gcc", *CHIPS[chip].split(), *FLAGS, library, "examples/firmware/memory.c", "-nostdlib",
         "-lgcc", f"-Wl,--gc-sections,--emit-relocs,--entry={entries[0]}",
         *(f"-Wl,--require-defined={entry}" for entry in entries), "-o", program)
    return program


def size_of(program: Path, sections: str) -> int:
    listing = tool("size", "-A", program)
    return sum(map(int, re.findall(rf"^\.(?:{sections})\S* +(\d+)", listing, re.M)))


def floating_point(functions: dict[str, Function]) -> list[str]:
    return [name for name, function in functions.items() if re.match(FLOAT_HELPER, name)
            or any(re.match(FLOAT_INSTRUCTION, text) for text in function.code)]


def tracing(functions: dict[str, Function]) -> list[str]:
    """The functions from the first section of the implementation that traces to the file's end."""
    source = Path("thin.h").read_text()
    start = source[:source.index("/* == [TRACING")].count("\n")
    return [name for name, function in functions.items() if function.line > start]


def check(folder: Path, wanted: Configuration) -> list[str]:
    """Prints a row of the table, and returns what is wrong with it."""
    library = compile_library(folder, wanted.chip, wanted.switches)
    entries = wanted.entries.split()
    if entries == ["everything"]:
        entries = tool("nm", "-gj", "--defined-only", library).split()
    program = link(library, wanted.chip, entries)
    flash, ram = size_of(program, "text|rodata|ARM.exidx|data"), size_of(program, "data|bss")
    functions = read_program(program, library)
    chain = deepest_chain(functions, entries)
    name = f"{wanted.entries} {wanted.switches}"
    print(f"{name:{NAME_WIDTH}}{wanted.chip:5}{flash:6} /{wanted.flash:6}"
          f"{ram:6} / 0{chain_size(chain):7} /{wanted.stack:5}")

    faults = []
    if flash > wanted.flash:
        faults.append(f"too much flash; see arm-none-eabi-nm -S --size-sort {program}")
    if ram:
        faults.append("static RAM")
    if chain_size(chain) > wanted.stack:
        faults.append("too much stack: " + ", ".join(f"{f.name} {f.frame}" for f in chain))
    # Programs that trace must show both, or the search for them is blind.
    traces = any(entry.endswith("_trace") for entry in entries)
    for what, search in ("floating point", floating_point), ("tracing", tracing):
        if bool(found := search(functions)) != traces:
            faults.append(f"{what} is linked: {' '.join(found)}" if found else f"{what} is missed")
    return faults


def main() -> int:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    print(f"{'bytes / bound':{NAME_WIDTH}}{'chip':5}{'flash':>6}{'RAM':>14}{'stack':>11}")
    failures = []
    for wanted in [row for row in CONFIGURATIONS if row.entries in sys.argv[2:]] or CONFIGURATIONS:
        try:
            faults = check(folder, wanted)
        except Unbounded as cause:
            faults = [str(cause)]
        failures += [f"FAIL {wanted.entries} on Cortex-{wanted.chip}: {fault}" for fault in faults]
    print("\n".join(failures) or "ok within bounds, with no recursion and no stray float")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

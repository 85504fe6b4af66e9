"""Instruction counts under QEMU, and the sizes of the firmware example.

tests/bitmap/count.py does the counting, and make builds its programs. They need Debian's
gcc-arm-none-eabi and qemu-system-arm.
"""

import os
import subprocess
import sys
from functools import lru_cache
from pathlib import Path

from sections import Bench

TOP = Path(__file__).resolve().parents[2]


@lru_cache(maxsize=None)
def tables(data: Path, build: Path) -> list[str]:
    """A count is the same in every round, so it is made once."""
    command = ["make", "-s", "--no-print-directory", "-C", str(TOP), "bench-bitmap", f"DATA={data}",
               f"BUILD={build}", f"PYTHON={sys.executable}"]
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True,
                            env=os.environ | {"MAKEFLAGS": ""})
    if result.returncode:
        raise SystemExit(f"{result.stdout}the firmware section failed")
    return result.stdout.strip().splitlines()


def firmware(bench: Bench) -> None:
    if bench.wants("fingerprint-probe") or bench.wants("fingerprint-whorl"):
        bench.report.write("", *tables(bench.data.resolve(), bench.build.resolve().parent))


SECTIONS = {"firmware": firmware}

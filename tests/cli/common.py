"""What the tool's checks share. Each is run as: check_NAME.py TOOL SAMPLES DATA."""
import os
import re
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

import numpy as np

TOOL, SAMPLES, DATA = (Path(argument).resolve() for argument in sys.argv[1:4])
SCRATCH = tempfile.TemporaryDirectory()
os.chdir(SCRATCH.name)
outcomes = []


def run(*arguments, **options):
    return subprocess.run([TOOL, *map(str, arguments)], capture_output=True, text=True, timeout=120,
                          **options)


def thin(*arguments, **options):
    """The summary of a run that must succeed."""
    result = run(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def figure(summary, noun):
    return int(re.search(rf"(\d+) {noun}", summary[summary.index("skeleton:"):])[1])


def refuses(path, pattern, **options):
    result = run(path, **options)
    assert result.returncode == 1 and not result.stdout, result
    assert re.search(rf"^thin: {re.escape(str(path))}: .*({pattern})", result.stderr, re.M), result


def read_nrrd(path):
    """The header's fields and the samples, as teem reads them."""
    saved = subprocess.run(["teem-unu", "save", "-f", "nrrd", "-e", "raw", "-en", "little", "-i",
                            path], capture_output=True, check=True).stdout
    header, samples = saved.split(b"\n\n", 1)
    fields = dict(re.findall(r"^([a-z ]+): (.*)", header.decode("latin-1"), re.M))
    size = [int(side) for side in fields["sizes"].split()][::-1]
    kind = "f" if fields["type"] in ("float", "double") else "u" if "uns" in fields["type"] else "i"
    return fields, np.frombuffer(samples, f"<{kind}{len(samples) // np.prod(size)}").reshape(size)


def write_nrrd(path, cells, dtype=np.dtype("u1")):
    kind = {"uint8": "uchar", "int16": "short", "float32": "float"}[dtype.name]
    sizes = " ".join(map(str, cells.shape[::-1]))
    header = (f"NRRD0001\ntype: {kind}\ndimension: {cells.ndim}\nsizes: {sizes}\n"
              f"endian: {sys.byteorder}\nencoding: raw\n\n")
    Path(path).write_bytes(header.encode() + cells.astype(dtype).tobytes())
    return path


def case(check, *arguments):
    """Runs one check, and prints it if it fails."""
    try:
        check(*arguments)
        outcomes.append(True)
    except (Exception, SystemExit):  # meshio exits on a file that it cannot read
        print(f"FAIL {check.__name__}", *arguments[:1], "\n" + traceback.format_exc(limit=-2))
        outcomes.append(False)


def files(pattern):
    found = sorted(DATA.glob(pattern))
    assert found, f"no {pattern} in {DATA}"
    return found


def finish():
    print(f"{Path(sys.argv[0]).name}: {sum(outcomes)} passed, {outcomes.count(False)} failed")
    sys.exit(not all(outcomes))

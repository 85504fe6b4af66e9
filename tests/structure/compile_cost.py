"""What thin.h costs to compile with gcc -O2, beside release 1.0.0 in the same run.

usage: compile_cost.py FOLDER ROUNDS
Each time is the least processor time of the rounds. Too much code is a failure. A time depends on
the machine's load, so one that misses its target is only marked.
"""
import resource
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, Optional

RELEASE = "f21b743"
HEADERS = ("thin.h", "thin_tables_2d.h", "thin_tables_3d.h")


class Build(NamedTuple):
    name: str
    header: Path
    switches: tuple[str, ...] = ()
    most_time: Optional[float] = None
    most_bytes: Optional[int] = None


def check_out_release(folder: Path) -> bool:
    for header in HEADERS:
        shown = subprocess.run(["git", "show", f"{RELEASE}:{header}"], capture_output=True)
        if shown.returncode:
            return False
        (folder / header).write_bytes(shown.stdout)
    return True


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(build: Build, target: Path) -> tuple[float, int]:
    """The seconds, and the bytes of code and constants."""
    start = children_seconds()
    subprocess.run(["gcc", "-O2", "-DTHIN_IMPLEMENTATION", *(f"-D{s}" for s in build.switches),
                    "-c", "-x", "c", str(build.header), "-o", str(target)], check=True)
    seconds = children_seconds() - start
    sizes = subprocess.run(["size", str(target)], check=True, capture_output=True, text=True)
    return seconds, int(sizes.stdout.splitlines()[1].split()[0])


def beside(value: float, most: Optional[float]) -> str:
    return "" if most is None else f" (at most {most:,}{'' if value <= most else ', MISSED'})"


def main(folder: Path, rounds: int) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    builds = [Build("whole", Path("thin.h"), (), 1.1),
              Build("images only", Path("thin.h"), ("THIN_NO_3D", "THIN_NO_MESH", "THIN_NO_TRACE"),
                    0.3, 60_000)]
    release = Build("1.0.0", folder / "thin.h")
    if check_out_release(folder):
        builds.insert(0, release)
    else:
        print(f"this copy has no commit {RELEASE}, so the times have nothing to stand beside")
    runs = [[measure(build, folder / "thin.o") for build in builds] for _ in range(rounds)]
    best = {build: min(run[i] for run in runs) for i, build in enumerate(builds)}
    for build, (seconds, size) in best.items():
        line = f"{build.name:12}{size:8,} bytes{beside(size, build.most_bytes)}, {seconds:.2f} s"
        if release in best and build != release:
            ratio = seconds / best[release][0]
            line += f", {ratio:.2f} of the time of 1.0.0{beside(ratio, build.most_time)}"
        print(line)
    return int(any(size > (build.most_bytes or size) for build, (_, size) in best.items()))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2])))

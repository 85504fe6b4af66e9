"""Times thin.h beside its peers. Writes report.md and chart.svg into the build folder."""

import argparse
import importlib
import json
import os
import platform
import re
import shlex
import subprocess
import textwrap
from pathlib import Path

import chart
import measure
import peers
from report import Report
from sections import IMAGE_LEAD, SECTIONS, VOLUME_LEAD, Bench

HERE = Path(__file__).resolve().parent
START, END = "<!-- figures: written by make bench -->", "<!-- end of figures -->"
HEADLINES = {"Images, over the best of Leptonica, scikit-image, OpenCV": IMAGE_LEAD,
             "Volumes, over scikit-image": VOLUME_LEAD}
OUR_METHOD = ("thin.h is built at plain `-O2` and called through examples/python on an array of "
              "bytes; the call, packing and allocation are timed. It works in place, and restoring "
              "its input is not timed. *With copy* times `thin.skeletonize`, which returns a new "
              "array as the peers do. Peak memory is what the library allocates.")


def add_sections() -> None:
    """Each file bench_*.py has a dict SECTIONS of its own, like that of sections.py."""
    for path in sorted(HERE.glob("bench_*.py")):
        SECTIONS.update(importlib.import_module(path.stem).SECTIONS)


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default: all")
    parser.add_argument("--data", type=Path, required=True, help="holds images, volumes, surfaces")
    parser.add_argument("--build", type=Path, required=True, help="holds the libraries and caches")
    parser.add_argument("--only", action="append", default=[], metavar="TEXT",
                        help="only inputs with this in their name; meshes: hand, large")
    parser.add_argument("--reuse-peers", action="store_true",
                        help="for tuning: keep the peers' times from earlier runs")
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 10), metavar="1..9",
                        help="times that the whole benchmark runs; default: 3")
    parser.add_argument("--publish", action="store_true",
                        help="write the figures into tests/README.md and tests/bench/chart.svg")
    arguments = parser.parse_args()
    if not set(arguments.sections) <= set(SECTIONS):
        parser.error(f"the sections are {', '.join(SECTIONS)}")
    if not all((arguments.data / folder).is_dir() for folder in ("images", "volumes")):
        parser.error(f"{arguments.data} must hold the folders images and volumes")
    if arguments.publish and (arguments.sections or arguments.only or arguments.reuse_peers):
        parser.error("--publish needs a whole run")
    return arguments


def describe_machine() -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    model = re.search(r"model name\s*: (.*)", text)
    vectors = [name for flag, name in (("avx512bw", "AVX-512"), ("avx2", "AVX2"), ("asimd", "NEON"))
               if flag in text.split()]
    compiler = subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "--version"], check=True,
                              capture_output=True, text=True).stdout.splitlines()[0]
    return ", ".join([model[1] if model else platform.machine(), *vectors[:1], platform.system(),
                      compiler])


def publish(figures: str, picture: str) -> None:
    """Replaces the README's marked figures, or adds them at its end."""
    readme = HERE.parent / "README.md"
    before, _, rest = (readme.read_text() if readme.exists() else "").partition(START)
    readme.write_text(f"{before}{START}\n{figures}{END}" + (rest.partition(END)[2] or "\n"))
    (HERE / "chart.svg").write_text(picture)


def main() -> None:
    add_sections()
    arguments = read_arguments()
    bench = Bench(arguments.data, arguments.build, arguments.only)
    cache = arguments.build / "peers.json"
    earlier = json.loads(cache.read_text()) if cache.exists() else {}
    notes = [f"Machine: {describe_machine()}. Peers: {bench.peers.versions()}.",
             f"{measure.method(arguments.rounds)} {OUR_METHOD} {peers.METHOD}"]
    if arguments.reuse_peers:
        notes.append("**The peers' times are from earlier runs.**")
    preface = "\n\n".join(textwrap.fill(note, 100, break_on_hyphens=False) for note in notes)
    print(preface)

    for number in range(arguments.rounds):
        print(f"\n## Best times after round {number + 1} of {arguments.rounds}")
        measure.rounds.begin()
        report = bench.report = Report()
        bench.peer_times = dict(earlier) if arguments.reuse_peers else {}
        for name in arguments.sections or SECTIONS:
            SECTIONS[name](bench)
            cache.write_text(json.dumps(earlier | bench.peer_times))
    if not report.lines:
        raise SystemExit("no input matches --only")
    summary = report.summary() if report.claims else []
    print(*summary, sep="\n")

    figures = "\n".join([preface, *summary, *report.lines, ""])
    (arguments.build / "report.md").write_text(figures)
    leads = {heading: report.claims[claim.text][1] for heading, claim in HEADLINES.items()
             if claim.text in report.claims}
    if leads:
        (arguments.build / "chart.svg").write_text(chart.draw(leads))
    if arguments.publish:
        publish(figures, chart.draw(leads))


if __name__ == "__main__":
    main()

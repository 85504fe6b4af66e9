"""Breaks the library in small ways, one at a time, and expects a test to notice each.

usage: mutants.py FOLDER
FOLDER holds the tests' object files. A mutant whose text is not in its header exactly once is a
failure too: bring it up to date with the code.
"""
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, Optional

HEADERS = ("thin.h", "thin_tables_2d.h", "thin_tables_3d.h")
WITH_OWN_LIBRARY = {"test_faults": "common", "test_workers": "grids"}  # and their folders


class Mutant(NamedTuple):
    name: str
    old: str  # any run of white space matches any other
    new: str
    test: str = "test_properties"
    header: str = "thin.h"


MUTANTS = (
    Mutant("flip a bit of the triangle's table",
           "22,15,51,255,85,255,255,0,", "30,15,51,255,85,255,255,0,", header="thin_tables_2d.h"),
    Mutant("flip a bit of the tetrahedron's table",
           "acyclic[] = { 22,1,15,0,51,0,255,0,3,", "acyclic[] = { 23,1,15,0,51,0,255,0,3,",
           header="thin_tables_3d.h"),
    Mutant("flip a bit of the voxel's diagram",
           "block_nodes[] = { 22,", "block_nodes[] = { 23,", header="thin_tables_3d.h"),
    Mutant("drop a gate of Guo and Hall's circuit", "^ b) & ~a);", "^ b));"),
    Mutant("drop the recheck of a cell in a layer", "goes = thin__may_go(e, cell, verdict);",
           "goes = e->chosen || thin__may_go(e, cell, verdict);"),
    Mutant("drop the recheck of a marked grid cell",
           "!thin__still_goes(g, bit)", "0"),
    Mutant("drop the second test of THIN_BOTH",
           "simple && thin__is_acyclic_on(shape, contact->object);", "simple;"),
    Mutant("drop the test with the attachment",
           "simple && thin__is_acyclic_on(shape, contact->unattached);", "simple;"),
    Mutant("shift the mask of a shape's facets",
           "UINT64_MAX << shape->first_facet;", "UINT64_MAX << shape->first_facet << 1;"),
    Mutant("shift the mask of a packed cell", "0x80u >> place", "0x40u >> place"),
    Mutant("note the object in one row of a strip", "occupied, strip ? 8 : 1);", "occupied, 1);"),
    Mutant("wake no word beside a change",
           "thin__dirty_strip(g, tile, words | west >> 1 | east << 1, strip);", ";"),
    Mutant("lose the news from a third of the bands", "int set = 1; set < 3;",
           "int set = 1; set < 2;", "test_workers"),
    Mutant("recall the answer for another contact", "if (*entry >> 1 != contact)", "if (!*entry)"),
    Mutant("end a trial without its labels", "g->planes.mixed[tile] = o->", "(void)o->",
           "test_medial"),
    Mutant("let a cell join the batch of another key", "open->last && open->key == key",
           "open->last", "test_order"),
    Mutant("list a site that is nowhere lowest", "+ (a + b) * a * b * weight)",
           "+ 2 * (a + b) * a * b * weight)", "test_distances"),
    Mutant("leave the hairs on the medial line", ">= own + cell ? walk->bit : tip",
           ">= own + cell ? tip : tip", "test_medial"),
    Mutant("ignore a mesh's anchors", "anchors && anchors[original]", "0"),
    Mutant("overlook a mesh's pinches", "m->floods |=", "m->floods &="),
    Mutant("overlook a complex's pinches", "parted ? UINT32_MAX : 0", "parted ? 0 : 0"),
    Mutant("prune a cell that is not simple",
           "!thin__is_simple_among(t->dimension, t->options.connectivity, block, "
           "block ^ THIN__ALL_NEIGHBORS))", "0)"),
    Mutant("prune a mesh's cell that is not simple",
           "thin__in_engine(c, cell)) & THIN__SIMPLE;", "thin__in_engine(c, cell)) | 1;"),
    Mutant("prune a pinned branch", "if (t->front->is_pinned(t, t->branch[i].cell)) return 0;", ";",
           "test_trace_pruning"),
    Mutant("keep the apex of a V", "significance >= 1 && thin__lacks_armpit(t, b)", "0",
           "test_trace_figures"),
    Mutant("leave the hooks", "may_trim && thin__trim_hook(t, number, &b)", "0",
           "test_trace_pruning"),
    Mutant("leave the stump of a branch", "thin__clear_stump(t, t->branch[taken - 1].cell);", ";",
           "test_trace_pruning"),
    Mutant("leave the samples off the middle", "thin__take_step(t, samples + i, u + i, &ties);",
           ";", "test_trace_figures"),
    Mutant("round off the pen's corners", "thin__corner_turn = 0.125f", "thin__corner_turn = 99",
           "test_trace_figures"),
    Mutant("refine an anchored end", "is_end && t->front->is_pinned(t, site->cell)", "0"),
    Mutant("move a point out of its sight", "next > done && thin__ties_hold(t, &moved, ties)",
           "next > done"),
    Mutant("extend an end by a cell at most", "heading, t->extent);", "heading, t->grain);",
           "test_trace_figures"),
    Mutant("extend an end through the outline", "t->front->travel(t, &end, &stop);", ";"),
    Mutant("take the clearance from the points alone",
           "thin__clearance_between(t, &before, &here, least, own)", "least"),
    Mutant("forget that a link has chords", "has_chords || tolerance > 0", "has_chords"),
    Mutant("let a junction outrun its link's samples",
           "thin__follows_ridge(t) && least > thin__detail(t, points)", "0", "test_trace_rooms"),
    Mutant("simplify across the background", "!thin__sees(t, points + from, points + to)", "0"),
    Mutant("let a line clip a quarter of a cell", "shortest / 16 : 0;", "shortest / 4 : 0;"),
    Mutant("step straight between any two cells of a mesh",
           "&& thin__sees(t, points - 1, points))", ")"),
    Mutant("leave a polygon by any edge in the line", "face->shape->corners > 3 ?", "0 ?",
           "test_trace_lines"),
    Mutant("stop the search for a depth at its first limit", "limit < THIN__FAR)", "0)"),
    Mutant("start a recipe without the workers' news",
           "edges[4]; thin__gather_all_news(g);", "edges[4];"),
    Mutant("count a bitmap's diagonal step as 1", "diagonal = 181;", "diagonal = 128;",
           "test_bitmap"),
    Mutant("prune a bitmap's branches in reading order", "if (rank <= due)",
           "if (rank < THIN__NO_RANK)", "test_bitmap"),
    Mutant("prune a pixel that is not simple",
           "thin__halo_count(~halo & (twice >> 1 | twice >> 2) & 0x55) == 1;",
           "thin__halo_count(~halo & (twice >> 1 | twice >> 2) & 0x15) == 1;", "test_bitmap"),
    Mutant("list a cluster at each pixel on top of it", "&& thin__starts_cluster(&map, at)",
           "&& !thin__is_junction_pixel(&map, thin__pixel_towards(at, THIN__NORTH))",
           "test_bitmap"),
    Mutant("mirror a node's direction", "up < 0 ? 256 - angle", "up > 0 ? 256 - angle",
           "test_bitmap"),
    Mutant("overrun a short list of nodes", "if (*count < capacity)",
           "if (capacity && *count <= capacity)", "test_bitmap"),
    Mutant("close a loop round a square of pixels", "~(beside_sides | below_pairs)",
           "~beside_sides", "test_bitmap_lines"),
    Mutant("cut off the tip of a hairpin", "end.x * dx + end.y * dy <= 0 ||", "",
           "test_bitmap_lines"),
    Mutant("draw both sides of a narrow loop as one", "heading, same < count)", "heading, !same)",
           "test_bitmap_lines"),
    Mutant("accept a workspace that is a byte short",
           "options->workspace_size >= allocation->size",
           "options->workspace_size + 1 >= allocation->size", "test_faults"),
    Mutant("leak a job", "thin__release(job->allocation);", "", "test_faults"),
    Mutant("end a job half written", "job->writing && job->status == THIN_PENDING", "0",
           "test_steps"),
)


def write_headers(folder: Path, mutant: Optional[Mutant]) -> None:
    for header in HEADERS:
        text = Path(header).read_text(encoding="utf-8")
        if mutant and mutant.header == header:
            pattern = r"\s+".join(map(re.escape, mutant.old.split()))
            text, count = re.subn(pattern, mutant.new, text)
            if count != 1:
                sys.exit(f"FAIL {mutant.name}: {header} has '{mutant.old}' {count} times, not once")
        (folder / header).write_text(text, encoding="utf-8")


def build(objects: Path, folder: Path, test: str) -> Path:
    command = [*shlex.split(os.environ.get("CC", "cc")), "-std=c99", "-w", f"-I{folder}",
               "-include", "tests/support/safety_net.h"]
    if test in WITH_OWN_LIBRARY:
        command += [f"tests/{WITH_OWN_LIBRARY[test]}/{test}.c"]
    else:
        command += [f"{objects / test}.o", "-DTHIN_IMPLEMENTATION", "-DTHIN_NO_SIMD",
                    "-x", "c", str(folder / "thin.h")]
    subprocess.run([*command, "-lm", "-o", str(folder / test)], check=True)
    return folder / test


def first_failure(program: Path) -> Optional[str]:
    """Stops the test at its first failure. One that never ends runs out of processor time."""
    command = ["sh", "-c", 'ulimit -t 60; exec stdbuf -oL "$0"', str(program)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or ():
            if ": failed: " in line:
                process.kill()
                return line.split(": failed: ")[0]
        return f"status {process.returncode}" if process.wait() else None


def main(objects: Path) -> int:
    folder = objects / "mutants"
    folder.mkdir(exist_ok=True)
    for mutant in MUTANTS:
        write_headers(folder, mutant)
    write_headers(folder, None)
    for test in sorted({mutant.test for mutant in MUTANTS}):
        if failure := first_failure(build(objects, folder, test)):
            sys.exit(f"FAIL {test} fails without any mutant: {failure}")
    survivors = 0
    for mutant in MUTANTS:
        write_headers(folder, mutant)
        failure = first_failure(build(objects, folder, mutant.test))
        print(f"ok {mutant.name}: caught ({failure})" if failure
              else f"FAIL {mutant.name}: {mutant.test} passes", flush=True)
        survivors += not failure
    return int(survivors > 0)


sys.exit(main(Path(sys.argv[1])))

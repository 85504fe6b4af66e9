"""Hostile files under `ulimit -v`, Ctrl-C, terminals and locales."""
import gzip
import io
import json
import os
import pty
import resource
import signal
import struct
import subprocess
import time
import zlib
from pathlib import Path

import nibabel
import numpy as np
from PIL import Image

from common import SAMPLES, TOOL, case, files, finish, refuses, run, thin, write_nrrd

MEGABYTE = 1 << 20


def confine():
    """64 MB of address space, and one second of processor time."""
    resource.setrlimit(resource.RLIMIT_AS, (64 * MEGABYTE, 64 * MEGABYTE))
    resource.setrlimit(resource.RLIMIT_CPU, (1, 1))


def is_refused_cheaply(name, content, cause):
    Path(name).write_bytes(content)
    refuses(name, cause, preexec_fn=confine)


def endless_zeros(megabytes, window_bits):
    """A deflate stream without an end. After a full flush, a block can be repeated."""
    packer = zlib.compressobj(9, wbits=window_bits)
    first, more = (packer.compress(bytes(MEGABYTE)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in "12")
    return first + more * (megabytes - 1)


def nrrd(sizes, encoding, data, fields=""):
    return (f"NRRD0005\ntype: uint8\ndimension: 3\nsizes: {sizes}\nencoding: {encoding}\n{fields}\n"
            .encode() + data)


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png(width, height, data, interlace=0):
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, interlace)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", data)


def hostile_files():
    """Stored zeros stand for data that is long enough for its claim to look possible."""
    stored, stored_gzip = zlib.compress(bytes(MEGABYTE), 0), zlib.compress(bytes(MEGABYTE), 0, 31)
    vtk = b"# vtk DataFile Version 5.1\n\nBINARY\nDATASET UNSTRUCTURED_GRID\n"
    yield "huge.pbm", b"P4 100000 100000 \0", "cut short"
    yield "huge.ppm", b"P3 100000 100000 255 0 0 0", "cut short"
    yield "overflowing.pgm", b"P5 4294967296 4294967296 255 ", "too large"
    yield "huge.png", png(100000, 100000, zlib.compress(b"\0")), "cut short"
    yield "vast.png", png(2 ** 31 - 1, 2 ** 31 - 1, b""), "too large"
    yield "cut.png", png(30000, 30000, stored[:-9]), "cut short"
    yield "cut-interlaced.png", png(11000, 11000, stored[:MEGABYTE // 8], 1), "cut short"
    yield "bomb.png", png(30000, 30000, endless_zeros(900, 15)), "not enough memory"
    yield "vast.nrrd", nrrd("99999 99999 99999", "raw", b""), "too large"
    for encoding in ("raw", "text", "hex", "gzip"):
        yield f"huge-{encoding}.nrrd", nrrd("2000 2000 2000", encoding, b"00"), "cut short"
    yield "cut-gzip.nrrd", nrrd("1000 1000 1000", "gzip", stored_gzip[:-9]), "cut short"
    bomb = endless_zeros(4000, 31)
    yield "bomb.nrrd", nrrd("9 9 9", "gzip", bomb), "decompression bomb"
    yield "bomb-at-end.nrrd", nrrd("9 9 9", "gzip", bomb, "byte skip: -1\n"), "decompression bomb"
    yield "skip.nrrd", nrrd("9 9 9", "gzip", stored_gzip, "byte skip: 9000000000\n"), "too large"
    yield "slices.nhdr", nrrd("999 999 999", "raw", b"", "data file: %d 1 999 1\n"), "cannot open"
    yield "points.vtk", vtk + b"POINTS 2000000000 double\n", "cut short"
    yield "cells.vtk", vtk + b"CELLS 2000000000 2000000000\nOFFSETS long\n", "cut short"
    yield "array.vtk", vtk + b"FIELD f 1\na 999999999999 999999999999 int\n", "cut short"
    yield "index.obj", b"v 0 0 0\nf 1 2000000000 1\n", "out of range"
    yield "huge.stl", bytes(80) + struct.pack("<I12fH", 2 ** 32 - 1, *[0] * 13), "cut short"


def tiff(width, height, compression=1, next_page=0, tile=None):
    tags = {256: width, 257: height, 258: 8, 259: compression, 262: 1}
    tags.update({322: tile, 323: tile, 324: 8, 325: 64} if tile else {273: 8, 279: 64})
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    return (b"II*\0" + struct.pack("<I", 72) + zlib.compress(bytes(999)).ljust(64, b"\0") +
            struct.pack("<H", len(tags)) + entries + struct.pack("<I", next_page))


def saved(kind, **options):
    stream = io.BytesIO()
    rows, columns = np.indices((40, 50))
    picture = Image.fromarray(np.uint8((rows * columns % 97 > 40) * 255))
    picture.convert(options.pop("mode", "L")).save(stream, kind, **options)
    return stream.getvalue()


def patched(content, offset, new):
    return content[:offset] + new + content[offset + len(new):]


def nifti(*sizes):
    header = nibabel.Nifti2Header()
    header.set_data_shape(sizes)
    header["vox_offset"] = 544
    return header.binaryblock + bytes(999)


def gltf(count=3, indices=(0, 1, 2, 2, 1, 0), children=()):
    data = struct.pack("<9f6I", 0, 0, 0, 1, 0, 0, 0, 1, 0, *indices)
    scene = json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "children": children}], "buffers": [{"byteLength": 60}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": count, "type": "VEC3"},
                      {"bufferView": 1, "componentType": 5125, "count": 6, "type": "SCALAR"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36},
                        {"buffer": 0, "byteOffset": 36, "byteLength": 24}]}).encode().ljust(600)
    return (struct.pack("<4sIII4s", b"glTF", 2, 688, 600, b"JSON") + scene +
            struct.pack("<I4s", 60, b"BIN") + data)


def hostile_files_for_libraries():
    yield "vast.tif", tiff(2 ** 31 - 1, 9, 8), "too large"
    yield "huge.tif", tiff(100000, 100000), "cut short"
    yield "huge-deflated.tif", tiff(100000, 100000, 8), "cut short"
    yield "huge-tile.tif", tiff(9, 9, 8, tile=2 ** 20), "too large"
    yield "wide-tiled.tif", tiff(16000000, 1000, 8, tile=1024), "too large"
    yield "lost-page.tif", tiff(8, 8, next_page=9999), "cut short"
    yield "endless.tif", tiff(8, 8, next_page=72), "damaged"
    for name, marker, options in (("huge", b"\xc0", {}), ("scans", b"\xc2", {"progressive": True})):
        jpeg = saved("JPEG", **options)
        yield f"{name}.jpg", patched(jpeg, jpeg.index(b"\xff" + marker) + 5, b"\xf0\0" * 2), "short"
    yield "huge.bmp", patched(saved("BMP"), 18, struct.pack("<ii", 30000, 30000)), "cut short"
    yield "vast.bmp", patched(saved("BMP"), 18, struct.pack("<ii", 2 ** 30, 2 ** 30)), "too large"
    yield "huge.nii", nifti(2000, 2000, 2000), "cut short"
    yield "huge.nii.gz", gzip.compress(nifti(2000, 2000, 2000)), "cut short"
    yield "vast.nii", nifti(2 ** 40, 2 ** 40, 2), "too large"
    yield "series.nii", nifti(3, 3, 3, 2), "4D"
    yield "bomb.nii.gz", gzip.compress(nifti(3, 3, 3)) + endless_zeros(4000, 31), "bomb"
    yield "huge.glb", gltf(count=2000000000), "damaged"
    yield "index.glb", gltf(indices=(0, 1, 2, 2, 1, 3)), "out of range"
    yield "endless.glb", gltf(children=(0,)), "damaged"


def survives_damage(name, content):
    """With a few bytes changed at random, a file is read or refused, and the output stays whole."""
    rng = np.random.default_rng(len(content))
    for _ in range(int(os.environ.get("ROUNDS", 25))):
        damaged = np.frombuffer(content, np.uint8).copy()
        damaged[rng.integers(0, len(content), 3)] = rng.choice([0, 1, 57, 127, 128, 255], 3)
        Path(name).write_bytes(damaged[:rng.integers(len(content) // 2, 4 * len(content))])
        Path("old.json").write_text("precious")
        result = run(name, "--graph", "old.json", *["--sheet"] * name.endswith(("ply", "glb")))
        assert result.returncode in (0, 1), result
        assert (Path("old.json").read_text() == "precious") == (result.returncode == 1), result
        assert result.returncode == 0 or f"thin: {name}: " in result.stderr, result


def half_is_refused(path):
    content = path.read_bytes()
    is_refused_cheaply("half" + path.suffix, content[:len(content) // 2], "cut short")


def endless_input_is_refused():
    refuses("/dev/zero", "unknown file type", preexec_fn=confine)


def start_long_run(*arguments, **options):
    """On a volume whose kernel takes seconds."""
    if not Path("long.nrrd").exists():
        write_nrrd("long.nrrd", np.random.default_rng(1).integers(0, 8, (400,) * 3, np.uint8))
    return subprocess.Popen([TOOL, "long.nrrd", *arguments, "--skeleton", "kernel"], **options)


def signal_harms_no_file(number):
    folder = Path(number.name)
    folder.mkdir()
    (folder / "old.nrrd").write_text("precious")
    process = start_long_run(folder / "old.nrrd", "--graph", folder / "new.json", "--quiet",
                             preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    while len(os.listdir(folder)) < 3 and process.poll() is None:
        time.sleep(0.005)
    process.send_signal(number)
    assert process.wait() == -number
    assert os.listdir(folder) == ["old.nrrd"] and (folder / "old.nrrd").read_text() == "precious"


def terminal_shows_progress():
    screen, terminal = pty.openpty()
    process = start_long_run("out.nrrd", stdout=terminal, stderr=terminal)
    os.close(terminal)
    lines = open(screen, "rb")
    assert b"note: " in lines.readline()  # of its tiny cavities
    shown = lines.read1(99)
    process.terminate()
    process.wait()
    assert shown.startswith(b"\rthinning: ") and b"%" in shown, shown


def terminal_gets_no_binary():
    _, terminal = pty.openpty()
    result = subprocess.run([TOOL, SAMPLES / "netpbm/ring.p1", "-"], stdout=terminal,
                            stderr=subprocess.PIPE)
    assert result.returncode == 2 and b"terminal" in result.stderr
    assert run("-", stdin=terminal).returncode == 2


def full_disk_is_a_failure():
    result = run(SAMPLES / "netpbm/ring.p1", "/dev/full")
    assert result.returncode == 1 and "No space left" in result.stderr


def locale_changes_nothing(name):
    """Turkish has a decimal comma, and a capital I whose lower case is not i."""
    subprocess.run(["localedef", "-i", name, "-f", "UTF-8", f"./{name}.UTF-8"], check=True)
    local = {"LOCPATH": os.getcwd(), "LC_ALL": f"{name}.UTF-8"}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=local) == b"1,0"
    for sample in ("nrrd/bar.placed", "vtk/mixed.vtk", "obj/floor.obj"):
        first, second = (thin(SAMPLES / sample, "--min-branch", "0.5", "--graph", "-", env=setting)
                         for setting in ({}, local))
        assert first == second and "." in first


for hostile in (*hostile_files(), *hostile_files_for_libraries()):
    case(is_refused_cheaply, *hostile)
case(survives_damage, "fax.tif", saved("TIFF", mode="1", compression="group4"))
case(survives_damage, "lzw.tif", saved("TIFF", mode="RGB", compression="tiff_lzw"))
case(survives_damage, "any.glb", gltf())
for sample in ("tiff/ring.tif", "jpeg/ring.jpg", "bmp/ring.bmp", "nifti/bar.nii", "scene/cube.ply",
               "scene/cube.binary-ply"):
    case(survives_damage, Path(sample).name, (SAMPLES / sample).read_bytes())
for real in files("scans/*") + files("volumes/*") + files("images/h*") + files("surfaces/*.stl"):
    case(half_is_refused, real)
case(endless_input_is_refused)
for fatal in (signal.SIGINT, signal.SIGHUP):
    case(signal_harms_no_file, fatal)
case(terminal_shows_progress)
case(terminal_gets_no_binary)
case(full_disk_is_a_failure)
case(locale_changes_nothing, "tr_TR")
finish()

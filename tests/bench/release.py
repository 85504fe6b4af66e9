"""Earlier releases, built from git's history, to time today's code beside them."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Optional

RELEASE = "f21b743"  # 1.0.0, for the library
TOOL_RELEASE = "4cd2a4b"  # 1.1.0, for the tool
HEADERS = ("thin.h", "thin_tables_2d.h", "thin_tables_3d.h")


def build_release(folder: Path) -> Optional[Path]:
    """None if this copy of the project has no history."""
    library = folder / "libthin.so"
    if not library.exists():
        folder.mkdir(exist_ok=True)
        for header in HEADERS:
            shown = subprocess.run(["git", "show", f"{RELEASE}:{header}"], capture_output=True)
            if shown.returncode:
                return None
            (folder / header).write_bytes(shown.stdout)
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-O2", "-fPIC", "-shared",
                        "-DTHIN_IMPLEMENTATION", "-x", "c", str(folder / "thin.h"),
                        "-o", str(library)], check=True)
    return library


def build_tool(folder: Path) -> Optional[Path]:
    """None if this copy of the project has no history."""
    tool = folder / "build/thin"
    if not tool.exists():
        archive = subprocess.run(["git", "archive", TOOL_RELEASE], capture_output=True)
        if archive.returncode:
            return None
        folder.mkdir(exist_ok=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        subprocess.run(["make", "-s", "-C", folder, "BUILD=build"], check=True,
                       env=os.environ | {"MAKEFLAGS": ""})
    return tool

"""Release 1.0.0 as a shared library, built from git's history, to time today's code beside it."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Optional

RELEASE = "f21b743"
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

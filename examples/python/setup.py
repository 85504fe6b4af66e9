"""Compiles thin.h into libthin.so, which thin.py finds beside itself once both are installed."""

import re
import shutil
from pathlib import Path

from setuptools import Extension, setup  # type: ignore
from setuptools.command.build_ext import build_ext  # type: ignore
from setuptools.command.sdist import sdist  # type: ignore

HERE = Path(__file__).resolve().parent
# The headers are at the top of a checkout. A source archive has only this folder, with copies.
TOP = HERE if (HERE / "thin.h").exists() else HERE.parent.parent
POOL = (HERE if TOP == HERE else HERE.parent) / "thread_pool.h"
HEADERS = [*sorted(TOP.glob("thin*.h")), POOL]
BUILD = TOP / "build" / "python"
VERSION = re.findall(r'define THIN_VERSION_STRING "(.*)"', (TOP / "thin.h").read_text("utf-8"))[0]


class BuildLibrary(build_ext):  # type: ignore
    """The library is loaded through ctypes, so its name holds no version of Python."""

    def get_ext_filename(self, fullname: str) -> str:
        return f"{fullname}.so"


class PackSources(sdist):  # type: ignore
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for path in [*HEADERS, TOP / "LICENSE"]:
            shutil.copy(path, base_dir)


setup(
    version=VERSION,
    ext_modules=[Extension("libthin", ["library.c", "threads.c"],
                           include_dirs=[str(TOP), str(POOL.parent)],
                           extra_compile_args=["-g0", "-pthread"], extra_link_args=["-pthread"])],
    cmdclass={"build_ext": BuildLibrary, "sdist": PackSources},
    options={"build": {"build_base": str(BUILD), "force": True}},
)

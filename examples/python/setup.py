"""Compiles thin.h into a shared library, which thin.py finds beside itself once installed."""

import os
import re
import shutil
from pathlib import Path

from setuptools import Extension, setup  # type: ignore
from setuptools.command.build_ext import build_ext  # type: ignore
from setuptools.command.sdist import sdist  # type: ignore

try:
    from setuptools.command.bdist_wheel import bdist_wheel  # type: ignore
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel  # type: ignore

HERE = Path(__file__).resolve().parent
# The headers are at the top of a checkout. A source archive has only this folder, with copies.
TOP = HERE if (HERE / "thin.h").exists() else HERE.parent.parent
EXAMPLES = HERE if TOP == HERE else HERE.parent
HEADERS = [*sorted(TOP.glob("thin*.h")), EXAMPLES / "thread_pool.h", EXAMPLES / "router.h"]
WINDOWS = os.name == "nt"
POSIX_THREADS = [] if WINDOWS else ["-pthread"]
BUILD = TOP / "build" / "python"
VERSION = re.findall(r'define THIN_VERSION_STRING "(.*)"', (TOP / "thin.h").read_text("utf-8"))[0]


class BuildLibrary(build_ext):  # type: ignore
    """The library is loaded through ctypes. It is no module of Python, and does not link to it."""

    def get_ext_filename(self, fullname: str) -> str:
        return fullname + (".dll" if WINDOWS else ".so")

    def get_export_symbols(self, ext: Extension) -> list[str]:
        return []

    def get_libraries(self, ext: Extension) -> list[str]:
        return [] if WINDOWS else ["m"]


class TagWheel(bdist_wheel):  # type: ignore
    """So the wheel is tied to its platform, but to no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class PackSources(sdist):  # type: ignore
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for path in HEADERS:
            shutil.copy(path, base_dir)


# setuptools packs a licence only from this folder.
if TOP != HERE:
    shutil.copy(TOP / "LICENSE", HERE)

setup(
    version=VERSION,
    ext_modules=[Extension("libthin", ["library.c", "threads.c", "routes.c"],
                           include_dirs=[str(TOP), str(EXAMPLES)],
                           extra_compile_args=[] if WINDOWS else ["-g0", *POSIX_THREADS],
                           extra_link_args=POSIX_THREADS)],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": TagWheel, "sdist": PackSources},
    options={"build": {"build_base": str(BUILD), "force": True}},
)

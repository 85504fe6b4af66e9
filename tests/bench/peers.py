"""The other libraries, each given its native input and its fastest call."""

import ctypes
from ctypes import c_size_t, c_void_p
from pathlib import Path

import cv2
import numpy as np
import skan
import skimage
from skimage.morphology import skeletonize

from measure import best_time, best_time_in_place
from thin import Array

SKIMAGE = "scikit-image"
NAMES = ("Leptonica", SKIMAGE, "OpenCV")

METHOD = ("Each peer gets its native input, made outside the timing: Leptonica a packed image for "
          "`pixThinConnectedBySet` with the 8-connected patterns of `pixThinConnected`, "
          "scikit-image bools for `skeletonize`, and OpenCV bytes for the faster of the two "
          "methods of `ximgproc.thinning`.")


class Peers:
    """`images` is always a stack of equally large images, or volumes, of bools."""

    def __init__(self, build: Path) -> None:
        cv2.setNumThreads(1)
        self.loops = ctypes.CDLL(str(build / "libloops.so"))
        self.loops.leptonica_create.restype = c_void_p
        self.loops.getLeptonicaVersion.restype = ctypes.c_char_p

    def versions(self) -> str:
        leptonica = self.loops.getLeptonicaVersion().decode().removeprefix("leptonica-")
        return (f"Leptonica {leptonica}, {SKIMAGE} {skimage.__version__}, "
                f"OpenCV {cv2.__version__}, skan {skan.__version__}")

    def times(self, images: Array) -> dict[str, float]:
        """The time of each peer that can thin these."""
        each = list(images)
        times = {SKIMAGE: best_time(lambda: [skeletonize(image) for image in each])}
        if images.ndim == 3:
            times.update(Leptonica=self.leptonica_time(images), OpenCV=opencv_time(images))
        return times

    def leptonica_time(self, images: Array) -> float:
        count, height, width = images.shape
        packed = c_void_p(self.loops.leptonica_create(_address(images), count, width, height))
        seconds = best_time(lambda: succeed(self.loops.leptonica_thin_each(packed)))
        self.loops.leptonica_destroy(packed)
        return seconds

    def qsort_time(self, indices: Array) -> float:
        sort, count = self.loops.sort_indices, c_size_t(indices.size)
        return best_time_in_place(indices, lambda scratch: sort(_address(scratch), count))

    def our_time_in_c(self, library: ctypes.CDLL, images: Array) -> float:
        """thin_pixels in the same kind of loop as Leptonica's."""
        count, height, width = map(c_size_t, images.shape)
        return best_time_in_place(images, lambda scratch: succeed(
            self.loops.thin_each(library.thin_pixels, _address(scratch), count, width, height)))


def skan_time(skeleton: Array) -> float:
    """From a skeleton to its paths and their lengths. The first call compiles, and is not timed."""
    def graph() -> object:
        return skan.Skeleton(skeleton).path_lengths()

    graph()
    return best_time(graph)


def opencv_time(images: Array) -> float:
    each = list(images.astype(np.uint8) * 255)

    def time_of(method: int) -> float:
        return best_time(lambda: [cv2.ximgproc.thinning(image, None, method) for image in each])

    return min(time_of(cv2.ximgproc.THINNING_ZHANGSUEN), time_of(cv2.ximgproc.THINNING_GUOHALL))


def succeed(failures: int) -> None:
    if failures:
        raise RuntimeError(f"{failures} calls failed")


def _address(array: Array) -> c_void_p:
    return c_void_p(array.ctypes.data)

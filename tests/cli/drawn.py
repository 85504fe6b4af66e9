"""Small shapes for the checks of file formats, and a way to see what the tool has read."""
import numpy as np

from common import read_nrrd, thin, write_nrrd

# An F, which no turn or mirror maps to itself, and a bent rod.
INK = np.zeros((45, 70), bool)
INK[6:38, 10:16] = INK[6:12, 10:60] = INK[20:25, 10:40] = True
GREY = np.where(INK, 30, 235).astype(np.uint8)
RGB = np.where(INK[..., None], [20, 40, 160], [250, 245, 235]).astype(np.uint8)
ROD = np.zeros((12, 20, 33), np.uint8)
ROD[2:6, 3:7, 4:28] = ROD[2:6, 3:16, 24:28] = 1


def box():
    """Of 1 x 1 x 6, with vertices of its own for each triangle."""
    points = np.array(list(np.ndindex(2, 2, 2)), np.float32) * np.float32([1, 1, 6])
    quads = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4],
                      [1, 5, 7, 3]])
    return points[quads[:, [0, 1, 2, 0, 2, 3]].ravel()]


def unthinned(path, output, shape, *flags):
    """With every cell anchored, the output shows what the tool has read."""
    return thin(path, output, "--anchors", write_nrrd("all.nrrd", np.ones(shape)), *flags)


def holds(path, cells, *flags):
    summary = unthinned(path, "out.nrrd", cells.shape, *flags)
    assert np.array_equal(read_nrrd("out.nrrd")[1] != 0, cells != 0), summary
    return summary

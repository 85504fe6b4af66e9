"""thin.h over NumPy arrays.

    skeleton = thin.skeletonize(image)      # stands in for skimage.morphology.skeletonize
    middle = thin.medial_axis(image)        # and for skimage.morphology.medial_axis
    graph = thin.trace(image, prune=True)   # ends, junctions, polylines and radii
    way = thin.route(level, start, goal)    # for an agent, or along the middle of a vessel

Every function takes these keywords, which mean what they mean in thin.h:

    skeleton      "curve", "medial", "surface", "kernel", "peel" or "guo-hall"
    connectivity  "touching", "facets" or "both"
    max_layers    remove about this many layers at most
    anchors       per cell: nonzero is never removed
    priority      per cell: lower values go first
    attach        per cell: a bit for each face that the skeleton stays attached to
    progress      called with (removed, total); a true result or an exception cancels
    allocator     an Allocator
    threads       how many may share the thinning of a large image or volume; 0 is one for each
                  core, and the default is 1. The result is the same.

Those for images and volumes also take:

    labels        thin each value as if it were alone
    spacing       a cell's size along each axis of the array, in the array's order
    keep_border   stay attached where the array's edge cuts the object: True, or thin_side bits

Ctrl-C cancels a call and raises KeyboardInterrupt, as does any signal whose handler raises.

The library is the file that THIN_LIBRARY names, else libthin.so (libthin.dll on Windows) beside
this module, where pip puts it, else the one that `make python` builds.
"""

import ctypes
import math
import operator
import os
import signal
import threading
import weakref
from contextlib import contextmanager, nullcontext
from ctypes import c_char_p, c_float, c_int, c_size_t, c_ssize_t, c_uint, c_void_p
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]

SKELETONS = {"curve": 0, "surface": 1, "kernel": 2, "peel": 3, "guo-hall": 4, "medial": 5}
CONNECTIVITIES = {None: 0, "touching": 1, "facets": 2, "both": 3}
# The thin_cell of each shape, and its number of vertices.
CELLS = {"triangle": (0, 3), "pixel": (1, 4), "quad": (2, 4), "tetrahedron": (3, 4),
         "voxel": (4, 8), "hexahedron": (5, 8), "wedge": (6, 6), "pyramid": (7, 5),
         "simplex4": (8, 5)}

_FORMAT_OF_SIZE = {1: 0, 2: 1, 4: 2}
_METHODS = dict.fromkeys((None, "zhang", "lee"))
_BITS_MSB = 3
_ALL_SIDES = 63
_ERROR_MEMORY = 3
# The values of router_status from 1 on that say why there is no route. Its errors follow them.
_NO_ROUTE = ("start outside", "goal outside", "start near wall", "goal near wall", "too narrow")
_ROUTER_ERROR_MEMORY = 7
_MOST_THREADS = 1024
_NO_CELL = _MOST_SIZE = c_size_t(-1).value
_LIBRARY_NAME = "libthin.dll" if os.name == "nt" else "libthin.so"

# Watching for signals costs about 0.1 ms, so a call that ends within some 0.1 s goes without. That
# is one of fewer cells than these: where the library takes a cell at a time, and where it takes 64.
_LONG_CALL = 1 << 16
_LONG_PACKED_CALL = 1 << 23
_SIGNALS = sorted(signal.valid_signals())

# == The declarations of thin.h ====================================================================

Allocate = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_size_t)
Release = ctypes.CFUNCTYPE(None, c_void_p, c_void_p, c_size_t)
_Progress = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, c_size_t)


class Allocator(ctypes.Structure):
    _fields_ = [("allocate", Allocate), ("release", Release), ("context", c_void_p)]


class _Fault(ctypes.Structure):
    _fields_ = [("reason", c_char_p), ("cell", c_size_t)]


class _Workers(ctypes.Structure):
    _fields_ = [("run", c_void_p), ("context", c_void_p), ("count", c_size_t)]


class _Options(ctypes.Structure):
    _fields_ = [("skeleton", c_int), ("connectivity", c_int), ("anchors", c_void_p),
                ("max_layers", c_size_t), ("allocator", Allocator), ("workspace", c_void_p),
                ("workspace_size", c_size_t), ("workspace_query", c_void_p),
                ("progress", _Progress), ("progress_context", c_void_p), ("fault", c_void_p),
                ("workers", _Workers)]


class _GridDesc(ctypes.Structure):
    _fields_ = [("cells", c_void_p), ("format", c_int), ("width", c_size_t), ("height", c_size_t),
                ("depth", c_size_t), ("row_stride", c_ssize_t), ("slice_stride", c_ssize_t),
                ("bit_offset", c_size_t), ("labels", c_int), ("spacing", c_float * 3),
                ("keep_border", c_uint), ("attach", c_void_p), ("priority", c_void_p)]


class _MeshDesc(ctypes.Structure):
    _fields_ = [("cell", c_int), ("cell_count", c_size_t), ("vertex_count", c_size_t),
                ("indices", c_void_p), ("positions", c_void_p), ("keep", c_void_p),
                ("shapes", c_void_p), ("offsets", c_void_p), ("attach", c_void_p),
                ("priority", c_void_p)]


class _Point(ctypes.Structure):
    _fields_ = [("position", c_float * 3), ("radius", c_float), ("cell", c_size_t)]


class _Node(ctypes.Structure):
    _fields_ = [("point", _Point), ("degree", c_size_t)]


class _Link(ctypes.Structure):
    _fields_ = [("source", c_size_t), ("target", c_size_t), ("points", c_size_t),
                ("point_count", c_size_t), ("length", c_float), ("clearance", c_float),
                ("stroke", c_size_t)]


class _Graph(ctypes.Structure):
    _fields_ = [("nodes", c_void_p), ("links", c_void_p), ("node_count", c_size_t),
                ("link_count", c_size_t), ("piece_count", c_size_t), ("allocator", Allocator),
                ("block", c_void_p), ("block_size", c_size_t)]


class _TraceDesc(ctypes.Structure):
    _fields_ = [("object", c_void_p), ("prune", c_int), ("min_branch", c_float),
                ("radii", c_void_p), ("graph", c_void_p), ("tolerance", c_float),
                ("refine", c_int), ("extend", c_int), ("prune_strength", c_float),
                ("coverage", c_void_p), ("split", c_int)]


_POINT, _NODE, _LINK = np.dtype(_Point), np.dtype(_Node), np.dtype(_Link)
_library: Optional[ctypes.CDLL] = None


def load(path: Union[str, Path, None] = None) -> ctypes.CDLL:
    """Chooses the shared library for all later calls. The first call does so if nobody has."""
    global _library
    here = Path(__file__).resolve().parent
    places = [here / _LIBRARY_NAME, here.parent.parent / "build" / _LIBRARY_NAME]
    named = path or os.environ.get("THIN_LIBRARY")
    found = [named] if named else [place for place in places if place.exists()]
    if not found:
        raise OSError(f"{_LIBRARY_NAME} was not found: run `make python`, or set THIN_LIBRARY")
    _library = ctypes.CDLL(str(found[0]))
    _library.thin_status_string.restype = c_char_p
    return _library


class Error(ValueError):
    """The library refused or was cancelled. `cell` is the cell at fault, if there is one."""

    cell: Optional[int] = None


# == From keywords to C ============================================================================


def _choose(what: str, choices: dict[Any, Any], name: Optional[str]) -> Any:
    if name not in choices:
        raise ValueError(f"{what} must be one of {', '.join(map(repr, choices))}, not {name!r}")
    return choices[name]


def _whole(name: str, value: int, most: int) -> int:
    """ctypes would silently keep only the low bits of a number that does not fit."""
    number = operator.index(value)
    if number < 0:
        raise ValueError(f"{name} must not be negative")
    if number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number


def _as_bits(name: str, values: Optional[ArrayLike], dtype: DTypeLike) -> Optional[Array]:
    """So would NumPy. A negative number stands for its two's complement, so -1 is all bits."""
    if values is None:
        return None
    array, bits = np.asarray(values), 8 * np.dtype(dtype).itemsize
    if array.size and not -2**(bits - 1) <= int(array.min()) <= int(array.max()) < 2**bits:
        raise ValueError(f"{name} must fit {bits} bits")
    return array


@contextmanager
def _catching_signals(raised: list[BaseException]) -> Iterator[None]:
    """Makes what a signal's handler raises, such as KeyboardInterrupt, wait in `raised`.

    While C runs, Python calls a handler only on entering a callback, before any `try` in it. ctypes
    would print that exception and go on.
    """
    def catch(number: int, frame: Any) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as exception:
            raised.append(exception)

    handlers: dict[int, Any] = {number: handler for number in _SIGNALS
                                if callable(handler := signal.getsignal(number))}
    try:
        for number in handlers:
            signal.signal(number, catch)
        yield
    finally:
        for number, handler in handlers.items():
            if signal.getsignal(number) is catch:  # and not one that a callback has set since
                signal.signal(number, handler)


class _Call:
    """The options for some cells, and everything that must outlive a call into the library."""

    def __init__(self, cells: Array, shape: tuple[int, ...], *, skeleton: str = "curve",
                 connectivity: Optional[str] = None, max_layers: int = 0,
                 anchors: Optional[ArrayLike] = None, allocator: Optional[Allocator] = None,
                 progress: Optional[Callable[[int, int], Any]] = None, threads: int = 1) -> None:
        max_layers = _whole("max_layers", max_layers, _MOST_SIZE)
        threads = _whole("threads", threads, _MOST_SIZE)
        self.threads = c_size_t(min(threads or os.cpu_count() or 1, _MOST_THREADS))
        self.library = _library or load()
        self.cells, self.shape = cells, shape
        self.held: list[Array] = []
        self.raised: list[BaseException] = []
        self.fault = _Fault()
        self.options = _Options(_choose("skeleton", SKELETONS, skeleton),
                                _choose("connectivity", CONNECTIVITIES, connectivity),
                                self.hold("anchors", anchors, bool), max_layers)
        self.options.fault = ctypes.addressof(self.fault)
        if allocator:
            self.options.allocator = allocator
        self.progress, self.calls_python = progress, bool(progress or allocator)
        self.thins_packed = False  # whether thin_grid takes 64 cells at a time

    def hold(self, name: str, values: Optional[ArrayLike], dtype: DTypeLike,
             shape: Optional[tuple[int, ...]] = None) -> Optional[int]:
        """The address of `values` as a C array, by default with an item per cell."""
        if values is None:
            return None
        array = np.require(values, dtype, ["C", "A"])
        if array.shape != (shape or self.shape):
            raise ValueError(f"{name} must have the shape {shape or self.shape}, not {array.shape}")
        self.held.append(array)
        return array.ctypes.data

    @contextmanager
    def workers(self) -> Iterator[None]:
        """Threads that last for one call, so that none is left over at a fork or at exit."""
        if self.threads.value == 1:
            yield
            return
        workers = ctypes.byref(self.options.workers)
        if not self.library.thin_py_open_workers(workers, self.threads):
            raise MemoryError("no memory for the threads")
        try:
            yield
        finally:
            self.library.thin_py_close_workers(workers)

    def run(self, function: str,
            *descriptions: Union[ctypes.Structure, "ctypes.Array[Any]"]) -> None:
        arguments = map(ctypes.byref, (*descriptions, self.options))
        packed = self.thins_packed and function == "thin_grid"
        long = math.prod(self.shape) >= (_LONG_PACKED_CALL if packed else _LONG_CALL)
        # Only the main thread handles signals, and only when it gets to run some Python.
        watches = ((long or self.calls_python) and
                   threading.current_thread() is threading.main_thread())
        self.options.progress = (_guard(self.progress, self.raised) if watches or self.progress
                                 else _Progress(0))
        with _catching_signals(self.raised) if watches else nullcontext(), self.workers():
            status = getattr(self.library, function)(*arguments)
        if self.raised:
            raise self.raised.pop()
        if status == _ERROR_MEMORY:
            raise MemoryError(self.fault.reason.decode())
        if status:
            cell = None if self.fault.cell == _NO_CELL else self.fault.cell
            what = self.library.thin_status_string(status).decode()
            where = "" if cell is None else f" (cell {cell})"
            error = Error(f"{what}: {self.fault.reason.decode()}{where}")
            error.cell = cell
            raise error


def _guard(progress: Optional[Callable[[int, int], Any]], raised: list[BaseException]) -> Any:
    """An exception cannot cross C, so it cancels the call and waits in `raised`."""
    def report(_context: int, removed: int, total: int) -> bool:
        try:
            return bool((progress and progress(removed, total)) or raised)
        except BaseException as exception:
            raised.append(exception)
            return True
    return _Progress(report)


def _describe_layout(cells: Array, packed_width: Optional[int]) -> _GridDesc:
    if cells.ndim not in (2, 3):
        raise ValueError(f"the array must be 2D or 3D, not {cells.ndim}D")
    if cells.dtype.kind not in "biu" or cells.itemsize > 4 or not cells.flags.writeable:
        raise ValueError("the array must be writable and hold bools or integers of up to 32 bits")
    grid = _GridDesc(cells.ctypes.data, _FORMAT_OF_SIZE[cells.itemsize], *cells.shape[::-1])
    if packed_width is not None:
        if cells.dtype != np.uint8 or not 0 <= packed_width <= 8 * grid.width:
            raise ValueError("packed rows must be uint8 and hold packed_width bits")
        grid.format, grid.width = _BITS_MSB, packed_width
    if not cells.size:
        grid.width, grid.depth = 0, cells.ndim - 2  # a depth of 0 would mean an image
    elif not cells.flags.c_contiguous:
        steps = [step if size > 1 else None for step, size in zip(cells.strides, cells.shape)]
        if steps[-1] not in (None, cells.itemsize) or 0 in steps:
            raise ValueError("the array's last axis must be contiguous, and its rows distinct")
        grid.row_stride = steps[-2] or cells.shape[-1] * cells.itemsize
        if cells.ndim == 3:
            grid.slice_stride = steps[0] or 0
    return grid


def _describe_grid(cells: Array, packed_width: Optional[int] = None, *, labels: bool = False,
                   spacing: Optional[Sequence[float]] = None, keep_border: int = False,
                   attach: Optional[ArrayLike] = None, priority: Optional[ArrayLike] = None,
                   **options: Any) -> tuple[_Call, _GridDesc]:
    grid = _describe_layout(cells, packed_width)
    shape = cells.shape if packed_width is None else (*cells.shape[:-1], packed_width)
    call = _Call(cells, shape, **options)
    if spacing is not None:
        if len(spacing) != cells.ndim:
            raise ValueError("spacing must have one number for each axis")
        grid.spacing = tuple(spacing)[::-1]
        if any(spacing) and not any(grid.spacing):  # which the library would take for its default
            raise ValueError("spacing must not be too small for a float of 32 bits")
    grid.labels = bool(labels)
    if isinstance(keep_border, (bool, np.bool_)):
        keep_border = _ALL_SIDES if keep_border else 0
    grid.keep_border = _whole("keep_border", keep_border, c_uint(-1).value)
    grid.attach = call.hold("attach", _as_bits("attach", attach, np.uint8), np.uint8)
    grid.priority = call.hold("priority", priority, np.float32)
    call.thins_packed = not (labels or grid.priority or options.get("skeleton") == "medial")
    return call, grid


def _describe_mesh(indices: ArrayLike, cell: str, positions: Optional[ArrayLike], *,
                   keep: Optional[ArrayLike] = None, attach: Optional[ArrayLike] = None,
                   priority: Optional[ArrayLike] = None, **options: Any) -> tuple[_Call, _MeshDesc]:
    shape, corners = _choose("cell", CELLS, cell)
    indices = np.asarray(indices)
    if indices.dtype.kind not in "iu" or indices.ndim != 2:
        raise ValueError("indices must be integers, a row for each cell")
    count, top = len(indices), int(indices.max(initial=0))
    if indices.dtype != np.uint32 and (indices.min(initial=0) < 0 or top >> 32):
        raise ValueError("indices must lie between 0 and 2**32 - 1")
    kept = np.ones(count, bool) if keep is None else _as_bools(keep)
    call = _Call(kept, (count,), **options)
    mesh = _MeshDesc(shape, count, top + 1 if positions is None else np.shape(positions)[0])
    mesh.indices = call.hold("indices", indices, np.uint32, (count, corners))
    mesh.positions = call.hold("positions", positions, np.float32, (mesh.vertex_count, 3))
    mesh.keep = call.hold("keep", kept, bool)
    mesh.attach = call.hold("attach", _as_bits("attach", attach, np.uint32), np.uint32)
    mesh.priority = call.hold("priority", priority, np.float32)
    return call, mesh


def _as_bools(values: ArrayLike) -> Array:
    """A new array in C order whose bytes are 0 and 1.

    A true bool may be any other byte, such as 255 in Pillow's 1-bit images, and a plain copy keeps
    that byte. The library would take two such bytes for two labels, and hand them back as they are.
    """
    array = np.asarray(values)
    return (array.view(np.uint8) if array.dtype == bool else array).astype(bool, order="C")


def _as_cells(image: Array, labels: bool, copy: bool) -> Array:
    """`image` in C order, as bools or as labels of at most 32 bits."""
    if image.dtype == bool:
        return _as_bools(image)
    if not labels:
        return image.astype(bool, order="C", copy=copy)
    if image.dtype.kind in "iu" and image.itemsize <= 4:
        return image.astype(image.dtype, order="C", copy=copy)
    if image.dtype.kind in "iu" and image.min(initial=0) >= 0 and image.max(initial=0) < 2**32:
        return image.astype(np.uint32, order="C")
    ranks = np.unique(image, return_inverse=True)[1].reshape(image.shape)
    return np.where(image != 0, ranks + 1, 0).astype(np.uint32, order="C")


def _as_result(cells: Array, image: Array, labels: bool) -> Array:
    if not labels or cells.dtype == image.dtype:
        return cells
    return np.where(cells, image, np.zeros((), image.dtype))


# == Thinning ======================================================================================


def skeletonize(image: ArrayLike, *, method: Optional[str] = None, labels: bool = False,
                **options: Any) -> Array:
    """The skeleton of the nonzero cells of a 2D or 3D array, as a new array of bools.

    With `labels` the kept cells hold their values. `method` may be scikit-image's "zhang" or
    "lee", so that existing calls run; both give the same skeleton here.
    """
    _choose("method", _METHODS, method)
    image = np.asarray(image)
    cells = _as_cells(image, labels, copy=True)
    if labels:
        options["labels"] = True
    thin_in_place(cells, **options)
    return _as_result(cells, image, labels)


def medial_axis(image: ArrayLike, *mask_and_return_distance: Any, rng: object = None,
                random_state: object = None, **options: Any) -> Union[Array, tuple[Array, Array]]:
    """medial_axis(image, mask=None, return_distance=False, *, rng=None, **keywords)

    The line of most clearance of a 2D or 3D array, as bools. It is the skeleton "medial". Cells
    outside `mask` are background. medial_axis(image, True) is short for return_distance=True.

    With `return_distance` it comes with each cell's distance to the nearest zero or other label, as
    floats, in the units of `spacing`. Like scikit-image's, those do not count the array's edge,
    unless all cells are alike. `rng` and `random_state` are ignored: no tie is broken by chance.
    """
    given = mask_and_return_distance
    short = len(given) == 1 and given[0] is not None and np.ndim(given[0]) == 0
    names = ("return_distance",) if short else ("mask", "return_distance")
    if len(given) > len(names):
        raise TypeError("medial_axis() takes at most 3 positional arguments")
    return _medial_axis(np.asarray(image), **dict(zip(names, given)), **options)


def _medial_axis(image: Array, mask: Optional[ArrayLike] = None, return_distance: bool = False, *,
                 skeleton: str = "medial", labels: bool = False,
                 **options: Any) -> Union[Array, tuple[Array, Array]]:
    original = _as_cells(image, labels, copy=True)
    if mask is not None:
        original *= _as_bools(mask)
    cells = original.copy() if return_distance else original
    thin_in_place(cells, skeleton=skeleton, labels=labels, **options)
    line = _as_result(cells, image, labels)
    return (line, _distances(original, labels, options)) if return_distance else line


def _distances(cells: Array, labels: bool, options: dict[str, Any]) -> Array:
    spacing = options.get("spacing")
    sides = [float(side) for side in spacing] if spacing is not None and any(spacing) else [1.0]
    edge_counts = not cells.size or cells.min() == cells.max()
    if min(sides) != max(sides):
        inside = (slice(1, -1) if edge_counts else slice(None),) * cells.ndim
        distances: Array = np.sqrt(_uneven_squares(np.pad(cells, int(edge_counts)), sides)[inside])
        return distances
    squares = np.empty(cells.shape, np.uint32)
    shared = {name: options[name] for name in ("progress", "allocator") if name in options}
    call, grid = _describe_grid(cells, labels=labels, keep_border=not edge_counts, **shared)
    call.run("thin_grid_distances", grid, np.ctypeslib.as_ctypes(squares.reshape(-1)))
    distances = sides[0] * np.sqrt(squares, dtype=np.float64)
    return distances


def _uneven_squares(cells: Array, sides: Sequence[float]) -> Array:
    """Squared distances where cells are no cubes, which thin_grid_distances does not give.

    A square is a sum over the axes, so its least value is found along one axis after another: each
    cell looks ever farther to both sides, until no look can lower any value.
    """
    squares = np.where(cells, np.inf, 0.0)
    for axis, side in enumerate(sides):
        values, best = np.moveaxis(cells, axis, 0), np.moveaxis(squares, axis, 0)
        before = best.copy()
        for step in range(1, len(best)):
            square = (step * side) ** 2
            if square >= best.max(initial=0):
                break
            alike = values[step:] == values[:-step]
            np.minimum(best[step:], np.where(alike, before[:-step], 0) + square, out=best[step:])
            np.minimum(best[:-step], np.where(alike, before[step:], 0) + square, out=best[:-step])
    return squares


def thin_in_place(cells: Array, *, packed_width: Optional[int] = None, **options: Any) -> None:
    """Thins an array, or a view whose last axis is contiguous, with no copy.

    With `packed_width`, rows hold that many cells as np.packbits(image, axis=-1) packs them.
    """
    # The common call skips the keywords. If it fails, the full one tells why.
    if not options and cells.size * (8 if packed_width else 1) < _LONG_PACKED_CALL:
        if not (_library or load()).thin_grid(ctypes.byref(_describe_layout(cells, packed_width)),
                                              None):
            return
    call, grid = _describe_grid(cells, packed_width, **options)
    call.run("thin_grid", grid)


def skeletonize_mesh(indices: ArrayLike, cell: str, positions: Optional[ArrayLike] = None,
                     **options: Any) -> Array:
    """A bool per cell: whether it is in the skeleton.

    `indices` has a row for each cell in VTK's order, `cell` is a key of CELLS, and `positions` has
    x, y and z for each vertex. The keyword `keep` marks the object's cells; the default is all.
    """
    call, mesh = _describe_mesh(indices, cell, positions, **options)
    call.run("thin_mesh", mesh)
    return call.cells


# == Tracing =======================================================================================


class Graph:
    """A skeleton and its graph. On a grid, positions are in the order of the array's axes.

    skeleton     as skeletonize or skeletonize_mesh gives it, but pruned
    cell_radii   per cell: the distance from a skeleton cell to the boundary; None without geometry
    positions, radii, degrees    per node
    links, lengths, clearances   per link: its two nodes, its length, and its least radius
    strokes      per link: a number that it shares with the links that continue it through nodes
    node_labels, link_labels     the value of the cells that each lies in; None without `labels`
    piece_count, loop_count
    """

    def __init__(self, call: _Call, graph: _Graph, cell_radii: Optional[Array]) -> None:
        weakref.finalize(self, _free_graph, call.library, graph, call.options)
        self._graph = graph
        self._axes = slice(None) if call.cells.ndim == 1 else slice(call.cells.ndim - 1, None, -1)
        self._links = _read(graph.links, graph.link_count, _LINK)
        nodes = _read(graph.nodes, graph.node_count, _NODE)
        self.skeleton, self.cell_radii = call.cells, cell_radii
        self.positions: Array = nodes["point"]["position"][:, self._axes]
        self.radii: Array = nodes["point"]["radius"]
        self.degrees: Array = nodes["degree"].astype(np.intp)
        ends = np.stack([self._links["source"], self._links["target"]], axis=1)
        self.links: Array = ends.view(np.intp)
        self.lengths: Array = self._links["length"]
        self.clearances: Array = self._links["clearance"]
        self.strokes: Array = self._links["stroke"].astype(np.intp)
        self._node_cells = nodes["point"]["cell"]
        self.node_labels: Optional[Array] = None
        self.link_labels: Optional[Array] = None
        self.piece_count: int = graph.piece_count
        self.loop_count: int = graph.link_count - graph.node_count + graph.piece_count

    def _take_labels(self, image: Array) -> None:
        self.node_labels = image[np.unravel_index(self._node_cells.astype(np.intp), image.shape)]
        self.link_labels = self.node_labels[self.links[:, 0]]

    def polyline(self, link: int) -> tuple[Array, Array]:
        """The positions and the radii along a link, from its first node to its second."""
        points = _read(int(self._links["points"][link]), self._links["point_count"][link], _POINT)
        return points["position"][:, self._axes], points["radius"]

    def to_networkx(self) -> Any:
        """A NetworkX MultiGraph that owns its data, with the attribute names of the tool's JSON.

        Nodes have position, radius and degree. A link is the edge whose key is its number, with
        length, clearance, stroke, points and radii. Edges have no direction, so `start` names the
        first point's node. With `labels`, both have a label.
        """
        import networkx

        graph = networkx.MultiGraph()
        for node, position in enumerate(self.positions.tolist()):
            graph.add_node(node, position=position, radius=float(self.radii[node]),
                           degree=int(self.degrees[node]))
        for link, (source, target) in enumerate(self.links.tolist()):
            points, radii = self.polyline(link)
            graph.add_edge(source, target, link, start=source, length=float(self.lengths[link]),
                           clearance=float(self.clearances[link]), points=points.tolist(),
                           radii=radii.tolist(), stroke=int(self.strokes[link]))
        if self.node_labels is not None:
            labels = self.node_labels.tolist()
            networkx.set_node_attributes(graph, dict(enumerate(labels)), "label")
            for source, _, data in graph.edges(data=True):
                data["label"] = labels[source]
        return graph

    def __reduce__(self) -> str:
        raise TypeError("a Graph owns memory of the library: copy or pickle its arrays instead")


def _free_graph(library: ctypes.CDLL, graph: _Graph, _options: _Options) -> None:
    """Takes the options only to keep their allocator's callbacks alive until now."""
    library.thin_graph_free(ctypes.byref(graph))


def _read(address: int, count: int, dtype: "np.dtype[Any]") -> Array:
    items = np.empty(count, dtype)
    if count:
        ctypes.memmove(items.ctypes.data, address, items.nbytes)
    return items


def _trace(call: _Call, entry: str, description: ctypes.Structure, original: Optional[Array],
           wanted: _TraceDesc) -> Graph:
    graph, radii = _Graph(), None
    call.run(entry, description)
    if original is not None:
        radii = np.zeros(call.shape, np.float32)
        wanted.object, wanted.radii = original.ctypes.data, radii.ctypes.data
    wanted.graph = ctypes.addressof(graph)
    try:
        call.run(entry + "_trace", description, wanted)
    except BaseException:  # A signal may come when the graph is already complete.
        _free_graph(call.library, graph, call.options)
        raise
    return Graph(call, graph, radii)


def trace(image: ArrayLike, *, prune: bool = False, min_branch: float = 0, tolerance: float = 0,
          refine: bool = False, extend: bool = False, labels: bool = False,
          prune_strength: float = 0, coverage: Optional[ArrayLike] = None, split: bool = False,
          **options: Any) -> Graph:
    """Thins a 2D or 3D array, prunes the skeleton and measures it.

    `prune` drops the branches that are no limbs: more with a `prune_strength` above 1, and fewer
    below 1. `min_branch` drops those that are shorter than that.
    `refine` draws smooth lines in the middle of the object, with radii to its outline, and
    `extend` carries their ends on to the outline. Polylines are simplified by at most `tolerance`.
    """
    image = np.asarray(image)
    original = _as_cells(image, labels, copy=False)
    call, grid = _describe_grid(original.copy(), labels=labels, **options)
    wanted = _TraceDesc(prune=bool(prune), min_branch=min_branch, tolerance=tolerance,
                        refine=bool(refine), extend=bool(extend), prune_strength=prune_strength,
                        split=bool(split))
    if coverage is not None:
        coverage = np.ascontiguousarray(coverage, np.uint8)
        wanted.coverage = coverage.ctypes.data
    graph = _trace(call, "thin_grid", grid, original, wanted)
    graph.skeleton = _as_result(graph.skeleton, image, labels)
    if labels:
        graph._take_labels(image)
    return graph


def trace_mesh(indices: ArrayLike, cell: str, positions: Optional[ArrayLike] = None, *,
               prune: bool = False, min_branch: float = 0, tolerance: float = 0,
               refine: bool = False, extend: bool = False, prune_strength: float = 0,
               split: bool = False, **options: Any) -> Graph:
    """As trace, for the arguments of skeletonize_mesh. All but `min_branch` need positions."""
    call, mesh = _describe_mesh(indices, cell, positions, **options)
    wanted = _TraceDesc(prune=bool(prune), min_branch=min_branch, tolerance=tolerance,
                        refine=bool(refine), extend=bool(extend), prune_strength=prune_strength,
                        split=bool(split))
    return _trace(call, "thin_mesh", mesh, None if positions is None else call.cells.copy(), wanted)


# == Routes ========================================================================================


class Route(NamedTuple):
    """A polyline from the start to the goal, with each point's distance from the walls, its length,
    and the least such distance anywhere along it."""

    points: Array
    radii: Array
    length: float
    clearance: float


class NoRoute(Error):
    """`reason` is "start outside", "goal outside", "start near wall", "goal near wall" or "too
    narrow"."""

    reason = ""


class Router:
    """Routes between any two points among the nonzero cells of a 2D or 3D array.

    It traces the array once, and `graph` holds the result. The keywords are those of trace, less
    `labels`. By default the graph is medial, joined through facets, pruned and refined. With
    connectivity="touching", a radius of 0 also passes where cells meet in only an edge or a vertex.
    """

    def __init__(self, image: ArrayLike, **options: Any) -> None:
        if options.get("labels"):
            raise ValueError("a route stays in one object: pass image == label in place of labels")
        cells = _as_bools(image)
        defaults = {"skeleton": "medial", "connectivity": "facets", "prune": True, "refine": True}
        options = {**defaults, **options}
        self.graph = trace(cells, **options)
        call, grid = _describe_grid(cells, spacing=options.get("spacing"))
        self._library, self._axes, self._lock = call.library, cells.ndim, threading.Lock()
        self._library.thin_py_router_size.restype = c_size_t
        self._library.thin_py_router_status_string.restype = c_char_p
        doubles = -(-self._library.thin_py_router_size() // ctypes.sizeof(ctypes.c_double))
        self._router = (ctypes.c_double * doubles)()  # for their alignment
        weakref.finalize(self, self._library.thin_py_router_close, self._router)
        self._check(self._library.thin_py_router_open(self._router, ctypes.byref(grid),
                                                      c_void_p(grid.cells),
                                                      ctypes.byref(self.graph._graph),
                                                      CONNECTIVITIES[options["connectivity"]]))

    def _check(self, status: int) -> None:
        if not status:
            return
        message = self._library.thin_py_router_status_string(status).decode()
        if status > len(_NO_ROUTE):
            raise (MemoryError if status == _ROUTER_ERROR_MEMORY else Error)(message)
        error = NoRoute(message)
        error.reason = _NO_ROUTE[status - 1]
        raise error

    def route(self, start: ArrayLike, goal: ArrayLike, radius: float = 0) -> Route:
        """The route of a round agent: onto the graph, the shortest way along it, and off again.

        Points are as the graph's: the index times the spacing, in the order of the array's axes.
        The agent fits all along the route. There is one wherever an agent could go whose radius is
        a cell greater; where there is none, NoRoute says why.
        """
        ends = [np.asarray(end, float) for end in (start, goal)]
        if any(end.shape != (self._axes,) for end in ends):
            raise ValueError("start and goal must have one number for each axis")
        if not radius >= 0:
            raise ValueError(f"radius must be 0 or more, not {radius}")
        link = _Link()
        with self._lock:  # The points lie in the router until its next query.
            self._check(self._library.thin_py_router_find(
                self._router, *((c_float * 3)(*end[::-1]) for end in ends), c_float(radius),
                ctypes.byref(link)))
            points = _read(link.points, link.point_count, _POINT)
        return Route(points["position"][:, self._axes - 1::-1], points["radius"], link.length,
                     link.clearance)

    def __reduce__(self) -> str:
        raise TypeError("a Router owns memory of the library: make another from the array instead")


def route(image: ArrayLike, start: ArrayLike, goal: ArrayLike, radius: float = 0,
          **options: Any) -> Route:
    """Router(image, **options).route(start, goal, radius). For many routes, keep the Router."""
    return Router(image, **options).route(start, goal, radius)

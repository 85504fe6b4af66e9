"""Times the README's recipe for games: the graph, and the opening and queries of router.h."""

import ctypes
import time
from ctypes import c_size_t, c_void_p
from typing import Iterator

import numpy as np
from scipy import ndimage

import peers
from measure import RUNS, best_time, rounds
from report import Claim, milliseconds
from sections import Bench
from thin import Array

SIDE, QUERIES, LARGEST_RADIUS = 512, 200, 3
ENTRIES = ("thin_grid", "thin_grid_trace", "thin_graph_free")  # those of routes.c

MEAN = Claim("Routes: a mean query's share of the graph's time", False, None, 5, "%")
SLOWEST = Claim("Routes: the slowest query's share of it", False, None, 5, "%")


def levels(bench: Bench) -> Iterator[tuple[str, Array]]:
    for name, floor in bench.grids("maps"):
        rows, columns = (np.arange(SIDE) * size // SIDE for size in floor.shape)
        yield f"{name}, enlarged", floor[np.ix_(rows, columns)]
        yield f"{name}, tiled", np.pad(floor, (0, SIDE), "wrap")[:SIDE, :SIDE]


def draw_queries(floor: Array) -> Array:
    """The agent fits at both ends, so that none is refused without a search."""
    random = np.random.default_rng(0)
    rooms = ndimage.distance_transform_edt(np.pad(floor, 1))[1:-1, 1:-1] - np.sqrt(0.5)
    radii = LARGEST_RADIUS * random.random(QUERIES) ** 2
    return np.array([[*random.choice(np.argwhere(rooms >= radius), 2)[:, ::-1].ravel(), radius]
                     for radius in radii], np.float32)


def time_queries(loops: ctypes.CDLL, game: c_void_p, queries: Array) -> tuple[Array, Array]:
    """Each query's best time, and whether it has a route. They take turns, as in a game, so that
    none finds the caches filled by itself."""
    times, found = np.empty((RUNS, len(queries))), np.empty(len(queries), bool)
    for run, i in np.ndindex(*times.shape):
        query = c_void_p(queries[i].ctypes.data)
        start = time.perf_counter()
        found[i] = loops.game_find(game, query)
        times[run, i] = time.perf_counter() - start
    return np.array([rounds.keep(best) for best in times.min(axis=0)]), found


def time_level(bench: Bench, name: str, floor: Array) -> None:
    loops, report, queries = bench.peers.loops, bench.report, draw_queries(floor)
    walkable = np.ascontiguousarray(floor, np.uint8)
    cells = walkable.copy()
    entries = (c_void_p * len(ENTRIES))(*(ctypes.cast(bench.library[entry], c_void_p)
                                          for entry in ENTRIES))
    loops.game_create.restype = c_void_p
    game = c_void_p(loops.game_create(entries, c_void_p(cells.ctypes.data),
                                      c_void_p(walkable.ctypes.data), c_size_t(SIDE)))
    peers.succeed(not game)

    def restore() -> None:
        loops.game_clear(game)
        np.copyto(cells, walkable)

    graph = best_time(lambda: peers.succeed(loops.game_trace(game)), restore)
    opening = best_time(lambda: peers.succeed(loops.game_open(game)))
    times, found = time_queries(loops, game, queries)
    mean, slowest = times.mean(), times.max()
    report.row(name, milliseconds(graph), milliseconds(opening), f"{found.mean():.0%}",
               milliseconds(mean), report.record(MEAN, name, 100 * mean / graph),
               milliseconds(slowest), report.record(SLOWEST, name, 100 * slowest / graph))
    loops.game_destroy(game)


def routes(bench: Bench) -> None:
    bench.report.table(
        "Routes", f"The README's recipe on levels of {SIDE}×{SIDE}, which are the real maps "
        "enlarged or tiled, called from C; times in ms. The graph's time is that of thinning and "
        f"tracing. Each level has {QUERIES} queries between random cells that the agent fits on, "
        f"with radii up to {LARGEST_RADIUS}. Each query counts with the best of {RUNS} times a "
        "round. One that finds no way has searched all that it can reach.",
        ["Level", "Graph", "`router_open`", "Found", "Mean query", "Share", "Slowest", "Share"])
    for name, floor in levels(bench):
        time_level(bench, name, floor)


SECTIONS = {"routes": routes}

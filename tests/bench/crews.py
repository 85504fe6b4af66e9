"""Times of a grid on workers, through crews.c."""

import ctypes
from ctypes import c_double, c_size_t, c_void_p

import numpy as np

import thin
from measure import best_time_in_place, rounds
from peers import succeed
from thin import Array


class Crew:
    def __init__(self, loops: ctypes.CDLL, library: ctypes.CDLL, cells: Array) -> None:
        self.loops, self.entry, self.cells = loops, library.thin_grid, cells
        self.size = (c_size_t * 3)(*cells.shape[::-1])

    def thin_on(self, threads: int, cells: Array) -> None:
        succeed(self.loops.thin_on_threads(self.entry, c_void_p(cells.ctypes.data), self.size,
                                           threads))

    def time_on(self, threads: int) -> float:
        result = self.cells.copy()
        self.thin_on(threads, result)
        if not np.array_equal(result, thin.skeletonize(self.cells)):
            raise RuntimeError(f"the skeleton differs on {threads} threads")
        return best_time_in_place(self.cells, lambda scratch: self.thin_on(threads, scratch))

    def times_as_if_on_eight(self) -> tuple[float, float, float]:
        """The whole time, that outside the tasks, and the sum of the busiest workers' times."""
        parts: list[tuple[float, float]] = []
        played = (c_double * 2)()

        def play(scratch: Array) -> None:
            succeed(self.loops.thin_as_if_on_eight(self.entry, c_void_p(scratch.ctypes.data),
                                                   self.size, played))
            parts.append((played[0], played[1]))

        whole = best_time_in_place(self.cells, play)
        outside, longest = (rounds.keep(min(times)) for times in zip(*parts))
        return whole, outside, longest

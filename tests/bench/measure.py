"""How time and memory are measured, for thin.h and for its peers alike."""

import ctypes
import time
from typing import Any, Callable, Optional

import numpy as np

import thin
from thin import Array

RUNS = 3
AT_LEAST_SECONDS = 0.3
ENOUGH_SECONDS = 2.0


class Rounds:
    """A shared machine can be slow for seconds on end, which spoils all repeats on one side of a
    ratio. So the benchmark goes round several times, and each measurement keeps its best."""

    def __init__(self) -> None:
        self.best: dict[int, float] = {}
        self.place = 0

    def begin(self) -> None:
        """Every round must make the same measurements in the same order."""
        self.place = 0

    def keep(self, seconds: float) -> float:
        self.place += 1
        self.best[self.place] = min(seconds, self.best.get(self.place, seconds))
        return self.best[self.place]

    def once(self, find: Callable[[], float]) -> float:
        """For a figure that is the same in every round."""
        return self.keep(self.best.get(self.place + 1) or find())


rounds = Rounds()


def method(round_count: int) -> str:
    return ("Every time is wall-clock time, on one thread unless stated, and the best from all "
            f"rounds of the whole benchmark, here {round_count}. A round repeats each call at "
            f"least {RUNS} times and for {AT_LEAST_SECONDS:g} s, but stops after "
            f"{ENOUGH_SECONDS:g} s.")


def best_time(work: Callable[[], object], prepare: Optional[Callable[[], object]] = None) -> float:
    """The seconds that `work` takes. `prepare` runs before each repeat, outside the timing.

    A virtual machine's count of processor time now and then stands still, and the best of many
    short calls would find those moments. So this reads the wall clock."""
    times: list[float] = []
    begun = end = time.perf_counter()
    while end - begun < (ENOUGH_SECONDS if len(times) < RUNS else AT_LEAST_SECONDS):
        if prepare:
            prepare()
        start = time.perf_counter()
        work()
        end = time.perf_counter()
        times.append(end - start)
    return rounds.keep(min(times))


def best_time_in_place(source: Array, work: Callable[[Array], object]) -> float:
    """For work that overwrites its input. Restoring the input is outside the timing."""
    scratch = source.copy()
    return best_time(lambda: work(scratch), lambda: np.copyto(scratch, source))


def thinning_time(cells: Array, **options: Any) -> float:
    return best_time_in_place(cells, lambda scratch: thin.thin_in_place(scratch, **options))


def memcpy_time(source: Array) -> float:
    target = source.copy()
    arguments = target.ctypes.data, source.ctypes.data, source.nbytes
    return best_time(lambda: ctypes.memmove(*arguments))


def peak_memory(work: Callable[..., object], *arguments: Any, **options: Any) -> float:
    """The most bytes that the library holds at once during a call of the module."""
    blocks: dict[int, Array] = {}
    peak = 0

    def allocate(_context: int, size: int) -> int:
        nonlocal peak
        block = np.empty(size, np.uint8)
        blocks[block.ctypes.data] = block
        peak = max(peak, sum(held.size for held in blocks.values()))
        return block.ctypes.data

    def release(_context: int, address: int, _size: int) -> None:
        del blocks[address]

    def find() -> int:
        work(*arguments, **options,
             allocator=thin.Allocator(thin.Allocate(allocate), thin.Release(release)))
        return peak

    return rounds.once(find)

"""Timing for the benchmarks. Rivals take turns within one run, so that a noisy machine hits both."""

import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    started = clock()
    work()
    return clock() - started


def in_turns(
    *rivals: Callable[[], object], rounds: int = 5, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The median seconds of each, after one round that does not count."""
    times = [[seconds(work, clock) for work in rivals] for _ in range(rounds + 1)]
    return [median(column) for column in zip(*times[1:], strict=True)]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)

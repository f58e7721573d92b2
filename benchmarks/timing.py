"""Timing for the benchmarks. Rivals take turns within one run, so that a noisy machine hits both."""

import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def in_turns(*rivals: Callable[[], object], rounds: int = 5) -> list[float]:
    """The median seconds of each, after one round that does not count."""
    times = [[seconds(work) for work in rivals] for _ in range(rounds + 1)]
    return [median(column) for column in zip(*times[1:], strict=True)]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)

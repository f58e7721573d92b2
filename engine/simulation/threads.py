"""One pool of threads for all simulation work in the process."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from math import inf
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")


def cores() -> int:
    """DOORSTROOM_THREADS, or the processors that this process may use."""
    wanted = os.environ.get("DOORSTROOM_THREADS", "")
    if wanted.isdecimal() and int(wanted):
        return int(wanted)
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _give_way_to_pages() -> None:
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 5)


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, "simulation", _give_way_to_pages)


if sys.platform != "win32":
    # A forked process has none of the threads, and would wait for them for ever.
    os.register_at_fork(after_in_child=_pool.cache_clear)


def in_order(work: Callable[[Task], Result], tasks: Iterable[Task], at_once: float = inf) -> Iterator[Result]:
    """Only a few tasks are handed in ahead, so memory stays flat and visitors take turns."""
    threads = cores()
    pending: deque[Future[Result]] = deque()
    try:
        for task in tasks:
            pending.append(_pool(threads).submit(work, task))
            if len(pending) >= min(2 * threads + 1, at_once):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()

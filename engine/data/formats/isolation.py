"""Reads a file in a process of its own, with a limit on its time and its memory.

A few bytes can describe a sheet of billions of cells, and running out of memory would otherwise end
the server for every visitor.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from engine.errors import Refusal

MEMORY_LIMIT = 900 * 2**20
_SECONDS_LIMIT = 120
T = TypeVar("T")


def read_apart(read: Callable[[bytes, str], list[T]], content: bytes, file: str) -> list[T]:
    try:
        child = subprocess.run(
            [sys.executable, "-m", __name__],
            input=pickle.dumps((read, content, file)),
            capture_output=True,
            # Where this module's name starts, so that a user's own files are not on the path.
            cwd=Path(__file__).parents[__name__.count(".")],
            timeout=_SECONDS_LIMIT,
        )
    except subprocess.TimeoutExpired:
        raise Refusal("workbook_too_heavy", file=file) from None
    if child.returncode:
        raise Refusal("workbook_too_heavy", file=file)
    found = pickle.loads(child.stdout)
    if isinstance(found, Refusal):
        raise found
    return found


def memory_is_capped() -> bool:
    """Windows has no such limit, and macOS does not hold a process to it."""
    if sys.platform != "linux":
        return False
    import resource

    return 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] <= MEMORY_LIMIT


def _serve() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        # A crash must not leave patient rows on disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    read, content, file = pickle.load(sys.stdin.buffer)
    try:
        pickle.dump(read(content, file), sys.stdout.buffer)
    except Refusal as refusal:
        pickle.dump(refusal, sys.stdout.buffer)


if __name__ == "__main__":
    _serve()

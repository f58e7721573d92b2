"""Progress on standard error, for the verbs that may take long."""

import sys
import time

from display.words import Words
from engine.progress import Progress


def shown_progress(words: Words) -> Progress:
    """A line now and then, and none for a quick answer. A log gets fewer than a terminal."""
    pause = 3 if sys.stderr.isatty() else 15
    due = time.monotonic() + pause

    def show(done: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            print(words("simulation.working", done=done), file=sys.stderr, flush=True)
            due = time.monotonic() + pause

    return Progress(show)

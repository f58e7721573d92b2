"""The coming days from a known state, for exponential stays and a steady rate of arrivals."""

from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.progress import UNWATCHED, Progress
from engine.queueing.day_chain import MAX_STATES, MAX_WORK, Day, States
from engine.queueing.reach import never_above, never_below

BAND = (0.1, 0.9)
_CUT_MASS = 1e-8


class Course(NamedTuple):
    """From day 0, just after free beds have been filled. Eight times in ten the count is within the band."""

    mean: Array
    low: Array
    high: Array


def transient(
    arrivals: float,
    mean_stay: float,
    recovery: float,
    beds: int,
    in_bed: int,
    waiting: int,
    days: int,
    progress: Progress = UNWATCHED,
) -> tuple[Course, Course]:
    """The numbers waiting and in bed."""
    load, present = arrivals * mean_stay, in_bed + waiting
    least, most = min(load, present), max(load, present)
    beds = min(beds, never_above(most))
    emptiest = min(never_below(least), beds)
    longest = max(ceil(most + 8 * sqrt(most)) - max(beds, in_bed), waiting) + 16
    budget = MAX_WORK
    while True:
        states = States([beds, max(beds, in_bed)], emptiest, longest)
        day = Day(states, beds, arrivals, mean_stay, recovery)
        daily_work = day.at_end.size * (states.size + 1000)
        if days * daily_work > budget:
            raise Refusal("outlook_too_large", limit=MAX_STATES)
        spread = np.bincount(
            states.admitted(np.array([in_bed]), np.array([waiting]), beds), minlength=states.size
        ).astype(float)
        rows = []
        for passed in range(days + 1):
            progress.report(passed / days)
            rows.append([_summary(counts, spread) for counts in (states.waiting, states.in_bed)])
            spread, budget = day.advance(spread, day.at_end), budget - daily_work
            if spread[states.waiting == longest].sum() > _CUT_MASS:
                break
        else:
            queue, occupied = np.array(rows).transpose(1, 2, 0)
            return Course(*queue), Course(*occupied)
        longest *= 2


def _summary(counts: Array, spread: Array) -> list[float]:
    return [float(counts @ spread), *np.searchsorted(np.bincount(counts, spread).cumsum(), BAND)]

"""The periodic steady state of (in bed, waiting) when beds change at midnight. Exact for exponential stays.

GMRES finds the spread of states that a week turns into itself. Both ends of the chain are cut by their mass.
"""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from engine.arrays import Array
from engine.errors import Refusal
from engine.progress import UNWATCHED, Progress
from engine.queueing.day_chain import CUT_MASS, MAX_STATES, MAX_WORK, Day, States, steady_spread
from engine.queueing.offered_load import offered_load
from engine.queueing.reach import never_above, never_below
from engine.scenario import Stay


class ExactWeek(NamedTuple):
    """The time average of each day."""

    waiting: Array
    empty: Array
    overbeds: Array


def exact_week(
    arrivals: tuple[float, ...],
    mean_stay: float,
    recovery: float,
    beds: Sequence[int],
    capacity: float,
    surge: int = 0,
    progress: Progress = UNWATCHED,
    budget: float = MAX_WORK,
) -> ExactWeek:
    """`capacity` is roughly the beds in use under a long queue; it only sets where the chain is first cut."""
    load = offered_load(arrivals, Stay.of({"distribution": "exponential", "mean_days": mean_stay}))
    # Nobody leaves sooner than if they had not waited, so there are no fewer than a Poisson number.
    least = load.min() - max(arrivals) * min(0.5, mean_stay)
    limits = [count + surge for count in beds]
    # Beds that are never reached need no states.
    ample = never_above(ceil(max(load.max() + max(arrivals) * min(0.5, mean_stay), 0)))
    if min(limits) > ample:
        limits = [ample] * 7
    emptiest = min(never_below(least), *limits)
    guess = steady_spread(float(load.mean()), capacity, recovery)
    longest = max(guess.size - min(limits), 0) + ceil(np.ptp(load)) + 4
    while True:
        chain = States(limits, emptiest, longest)
        days = [Day(chain, *day, mean_stay, recovery) for day in zip(limits, arrivals, strict=True)]
        total, filled = np.arange(guess.size), min(max(round(capacity), min(limits)), max(limits))
        start = np.bincount(chain.admitted(0 * total, total, filled), guess, chain.size)
        spread, budget = _periodic(days, start, budget, progress)
        averages = []
        for day in days:
            averages.append(day.advance(spread, day.on_average))
            spread = day.advance(spread, day.at_end)
        by_day = np.maximum(averages, 0)
        if by_day[:, chain.waiting == longest].sum(axis=1).max() < CUT_MASS:
            break
        longest *= 2
    free = np.array(beds)[:, None] - chain.in_bed
    return ExactWeek(
        by_day @ chain.waiting, (by_day * free.clip(0)).sum(axis=1), (by_day * (-free).clip(0)).sum(axis=1)
    )


def _periodic(days: list[Day], start: Array, budget: float, progress: Progress) -> tuple[Array, float]:
    """The spread at the end of Sunday, and what is left of the work allowed."""
    work = (start.size + 1000) * sum(day.at_end.size for day in days)

    def lost_in_a_week(spread: Array) -> Array:
        nonlocal budget
        budget -= work
        if budget < 0:
            raise Refusal("chain_too_large", limit=MAX_STATES)
        progress.report(1 - budget / MAX_WORK)
        after = spread
        for day in days:
            after = day.advance(after, day.at_end)
        return spread - after

    # A correction made of such differences adds up to zero, so the total stays one.
    week = LinearOperator((start.size,) * 2, lost_in_a_week, dtype=float)
    restart = min(max(10_000_000 // start.size, 30), 400)
    correction, _ = gmres(week, -lost_in_a_week(start), rtol=0, atol=1e-13, restart=restart, maxiter=10**6)
    return start + correction, budget

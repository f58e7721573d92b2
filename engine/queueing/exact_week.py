"""The periodic steady state of (in bed, waiting) when beds change at midnight. Exact for exponential stays.

Each day is a sparse matrix exponential, applied by uniformisation; GMRES finds the spread of
states that a week turns into itself. Both ends of the chain are cut by their mass.
"""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import gammaln, pdtrc, xlogy

from engine.arrays import Array
from engine.errors import Refusal
from engine.progress import UNWATCHED, Progress
from engine.queueing.offered_load import offered_load
from engine.scenario import Stay

MAX_STATES = 300_000
# States times steps: about half a minute.
MAX_WORK = 5e9
_CUT_MASS = 1e-10


class ExactWeek(NamedTuple):
    """The time average of each day."""

    waiting: Array
    empty: Array
    overbeds: Array


class _Chain:
    """Below the week's fewest beds nobody waits; from there up, each number in bed has its own queue."""

    def __init__(self, beds: Sequence[int], emptiest: int, longest: int) -> None:
        self.fewest, self.emptiest, self.longest = min(beds), emptiest, longest
        self.size = self.fewest - emptiest + (max(beds) - self.fewest + 1) * (longest + 1)
        if self.size > MAX_STATES:
            raise Refusal("exact_week_too_large", limit=MAX_STATES)
        line, grid = np.arange(emptiest, self.fewest), np.arange(self.fewest, max(beds) + 1)
        self.in_bed = np.concatenate([line, grid.repeat(longest + 1)])
        self.waiting = np.concatenate([0 * line, np.tile(np.arange(longest + 1), grid.size)])

    def admitted(self, in_bed: Array, waiting: Array, beds: int) -> Array:
        """The index of each state once the free beds have been filled."""
        moving = np.clip(beds - in_bed, 0, waiting)
        in_bed, waiting = (
            np.maximum(in_bed + moving, self.emptiest),
            np.minimum(waiting - moving, self.longest),
        )
        return in_bed - self.emptiest + np.maximum(in_bed - self.fewest, 0) * self.longest + waiting


class _Day:
    def __init__(self, chain: _Chain, beds: int, arrivals: float, mean_stay: float, recovery: float) -> None:
        in_bed, waiting, here = chain.in_bed, chain.waiting, np.arange(chain.size)
        self.midnight = chain.admitted(in_bed, waiting, beds)
        rates = [np.full(chain.size, arrivals), in_bed / mean_stay, recovery * waiting / mean_stay]
        targets = [
            chain.admitted(in_bed, waiting + 1, beds),
            chain.admitted(np.maximum(in_bed - 1, 0), waiting, beds),
            chain.admitted(in_bed, np.maximum(waiting - 1, 0), beds),
        ]
        leaving = np.sum(rates, axis=0)
        pace = max(float(leaving.max()), 1e-9)
        if pace * chain.size * 7 * 5 > MAX_WORK:
            raise Refusal("exact_week_too_large", limit=MAX_STATES)
        chances = np.concatenate([*rates, pace - leaving]) / pace
        self.step = sparse.csr_array(
            (chances, (np.concatenate([*targets, here]), np.tile(here, 4))), shape=(chain.size,) * 2
        )
        steps = np.arange(ceil(pace + 9 * sqrt(pace) + 12))
        steps = steps[: 1 + np.argmax(pdtrc(steps, pace) < 1e-15)]
        self.at_end = np.exp(xlogy(steps, pace) - pace - gammaln(steps + 1))
        self.at_end /= self.at_end.sum()
        self.on_average = pdtrc(steps, pace) / pdtrc(steps, pace).sum()

    def advance(self, spread: Array, weights: Array) -> Array:
        spread = np.bincount(self.midnight, spread, spread.size)
        total = weights[0] * spread
        for weight in weights[1:]:
            spread = self.step @ spread
            total += weight * spread
        return total


def exact_week(
    arrivals: tuple[float, ...],
    mean_stay: float,
    recovery: float,
    beds: Sequence[int],
    capacity: float,
    surge: int = 0,
    progress: Progress = UNWATCHED,
) -> ExactWeek:
    """`capacity` is roughly the beds in use under a long queue; it only sets where the chain is first cut."""
    load = offered_load(arrivals, Stay.of({"distribution": "exponential", "mean_days": mean_stay}))
    # Nobody leaves sooner than if they had not waited, so there are no fewer than a Poisson number.
    least = load.min() - max(arrivals) * min(0.5, mean_stay)
    limits = [count + surge for count in beds]
    # Beds that are never reached need no states.
    ample = ceil(max(load.max() + max(arrivals) * min(0.5, mean_stay), 0))
    ample += ceil(9 * sqrt(ample) + 20)
    if min(limits) > ample:
        limits = [ample] * 7
    emptiest = min(max(int(least - 8 * sqrt(max(least, 0))), 0), *limits)
    guess = _flat_guess(float(load.mean()), capacity, recovery)
    longest = max(guess.size - min(limits), 0) + ceil(np.ptp(load)) + 4
    budget = MAX_WORK
    while True:
        chain = _Chain(limits, emptiest, longest)
        days = [_Day(chain, *day, mean_stay, recovery) for day in zip(limits, arrivals, strict=True)]
        total = np.arange(guess.size)
        start = np.bincount(
            chain.admitted(0 * total, total, min(max(round(capacity), min(limits)), max(limits))),
            guess,
            chain.size,
        )
        spread, budget = _periodic(days, start, budget, progress)
        averages = []
        for day in days:
            averages.append(day.advance(spread, day.on_average))
            spread = day.advance(spread, day.at_end)
        by_day = np.maximum(averages, 0)
        if by_day[:, chain.waiting == longest].sum(axis=1).max() < _CUT_MASS:
            break
        longest *= 2
    free = np.array(beds)[:, None] - chain.in_bed
    return ExactWeek(
        by_day @ chain.waiting, (by_day * free.clip(0)).sum(axis=1), (by_day * (-free).clip(0)).sum(axis=1)
    )


def _flat_guess(load: float, beds: float, recovery: float) -> Array:
    """The spread of the number of patients under a steady rate and steady beds."""
    size = 64
    while True:
        patients = np.arange(1, size)
        deaths = np.minimum(patients, beds) + recovery * np.maximum(patients - beds, 0)
        weight = np.concatenate([[0], np.cumsum(np.log(load / deaths))])
        weight = np.exp(weight - weight.max())
        if weight[-1] < _CUT_MASS / 100:
            weight = weight[: np.flatnonzero(weight >= _CUT_MASS / 100)[-1] + 1]
            return weight / weight.sum()
        if size > MAX_STATES:
            raise Refusal("exact_week_too_large", limit=MAX_STATES)
        size *= 2


def _periodic(days: list[_Day], start: Array, budget: float, progress: Progress) -> tuple[Array, float]:
    """The spread at the end of Sunday, and what is left of the work allowed."""
    work = (start.size + 1000) * sum(day.at_end.size for day in days)

    def lost_in_a_week(spread: Array) -> Array:
        nonlocal budget
        budget -= work
        if budget < 0:
            raise Refusal("exact_week_too_large", limit=MAX_STATES)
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

"""Waiting that is not for a bed: the handover, the turnaround, and days without admissions."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.queueing.flow import days_to_admission

_FEWEST_PATIENTS, _FEWEST_DAYS = 15, 15
# Less than this is what whole-day dates and a busy morning give by themselves.
_LEAST_HANDOVER, _LEAST_TURNAROUND = 0.3, 0.2
_FEWEST_STARTS, _FEWEST_EXPECTED = 30, 6


@dataclass(frozen=True)
class Delay:
    """`days` is None where too few patients or days show it. `seen` is the plain mean behind it."""

    days: float | None
    count: int
    seen: float = 0.0


def admission_days_seen(started: Array, ready: Array | None) -> tuple[bool, ...] | None:
    """From the moments at which stays started and patients were ready. None with too few starts."""

    def by_weekday(moments: Array) -> Array:
        return np.bincount(moments[np.isfinite(moments)].astype(int) % 7, minlength=7)

    if np.isfinite(started).sum() < _FEWEST_STARTS:
        return None
    return admission_days(by_weekday(started), None if ready is None else by_weekday(ready))


def admission_days(started: Array, ready: Array | None) -> tuple[bool, ...]:
    """From the counts of each weekday: closed where hardly any stay starts, though patients are ready."""
    if ready is None or not ready.sum():
        # Without the hospital's dates a quiet day must not pass for a closed one.
        expected = np.full(7, started.mean() / 4)
    else:
        expected = ready * started.sum() / ready.sum()
    closed = (started < 0.2 * expected) & (expected >= _FEWEST_EXPECTED)
    # Nobody starting, on a day when hardly anybody is ready, goes with its neighbour.
    closed |= (started == 0) & (np.roll(closed, 1) | np.roll(closed, -1))
    return tuple((~closed).tolist())


def handover(
    waited: Array, ready: Array, spare: Array, admits_on: tuple[bool, ...], leave_rate: float
) -> Delay:
    """The wait of those who came while beds were to spare, less the days until the next admission day."""
    free = spare >= 2
    if free.sum() < _FEWEST_PATIENTS:
        free = spare >= 1
    if free.sum() < _FEWEST_PATIENTS:
        return Delay(None, int(free.sum()))
    seen = float(waited[free].mean())
    ahead = days_to_admission(admits_on)
    # The longer the papers take, the less it matters on which day they were begun.
    forgotten = min(seen / 4, 1)
    days = seen - (1 - forgotten) * ahead[ready[free].astype(int) % 7].mean() - forgotten * ahead.mean()
    error = waited[free].std() / np.sqrt(free.sum())
    if days < max(_LEAST_HANDOVER, 2.5 * error):
        return Delay(0.0, int(free.sum()), seen)
    # Those with the slowest papers are the likeliest to have gone elsewhere.
    return Delay(float(days / max(1 - leave_rate * days, 0.5)), int(free.sum()), seen)


def long_queue(waiting: Array, on_papers: float) -> Array:
    """The days on which more waited than the papers alone can explain."""
    return waiting >= on_papers + 2.5 * np.sqrt(on_papers) + 2


def turnaround(empty: Array, admitted_per_day: float) -> Delay:
    """From the beds that stood empty on admission days with a long queue."""
    if empty.size < _FEWEST_DAYS or not admitted_per_day:
        return Delay(None, empty.size)
    seen = float(empty.clip(0).mean())
    days = seen / admitted_per_day
    return Delay(days if days >= _LEAST_TURNAROUND and seen >= 0.15 else 0.0, empty.size, seen)

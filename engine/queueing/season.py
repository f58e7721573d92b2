"""What a season adds to the queue, which takes months to build and to drain.

The mean and variance of the number of patients are stepped through the year, the number being taken as
normal. The same steps without a season give that method's own error, which is taken off.
"""

from collections.abc import Iterable
from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from engine.arrays import Array, Numbers
from engine.queueing.chain import Chain, solve_chain
from engine.year import DAYS_PER_YEAR

_STEPS_A_MONTH = 2
_SLOWEST = 1e-9
_MOST_BEDS_AT_ONCE = 500


class Year(NamedTuple):
    """`loads` has a row for each month: the steady load that keeps as many beds busy."""

    extra_waiting: Array
    loads: Array


class House(NamedTuple):
    load: float
    held_days: float
    leaving: float
    month_beds: tuple[int, ...]

    @classmethod
    def of(cls, load: Numbers, held_days: Numbers, leaving: Numbers, month_beds: tuple[int, ...]) -> "House":
        """In plain floats, as it is the key of a kept year."""
        return cls(float(load), float(held_days), float(leaving), month_beds)


def through_the_year(
    season: tuple[float, ...],
    load: Numbers,
    held_days: Numbers,
    leaving: Numbers,
    beds: Numbers,
    month_beds: tuple[int, ...],
    steady: Chain,
) -> Year:
    """`month_beds` are added to `beds` in each month, and `steady` is the chain without a season."""
    if np.ndim(load) == np.ndim(held_days) == np.ndim(leaving) == 0:
        usual, beds = _usual_beds(season, load), np.asarray(beds)
        if beds.size and int(beds.min()) in usual and int(beds.max()) in usual and not (beds % 1).any():
            (year,) = for_usual_beds(season, [House.of(load, held_days, leaving, month_beds)])
            places = beds.astype(int) - usual.start
            return Year(year.extra_waiting[places], year.loads[:, places])
    return _stepped(season, load, held_days, leaving, beds, np.array(month_beds), steady)


def _usual_beds(season: tuple[float, ...], load: float) -> range:
    """Those that a search for the cheapest tries; none where that is too many to work out at once."""
    room = 3 * sqrt(load) + 16
    usual = range(max(int(load - room), 0), int(load * max(season) + room))
    return usual if len(usual) <= _MOST_BEDS_AT_ONCE else range(0)


def for_usual_beds(season: tuple[float, ...], houses: Iterable[House]) -> list[Year]:
    """Kept, as a page asks often. A year takes hardly longer for many houses and beds than for one."""
    kept = {house: _kept(season, house) for house in houses if _usual_beds(season, house.load)}
    if new := [house for house, years in kept.items() if not years]:
        ranges = [_usual_beds(season, house.load) for house in new]
        beds, counts = np.concatenate(ranges), list(map(len, ranges))
        load, held, leaving, months = (np.repeat(each, counts, axis=0) for each in zip(*new, strict=True))
        year = _stepped(season, load, held, leaving, beds, months.T, solve_chain(load, beds, leaving))
        parts = (np.split(each, np.cumsum(counts)[:-1], axis=-1) for each in year)
        for house, *own in zip(new, *parts, strict=True):
            kept[house].append(Year(*own))
    return [years[0] for years in kept.values()]


@lru_cache(64)
def _kept(season: tuple[float, ...], house: House) -> list[Year]:
    return []


def _stepped(
    season: tuple[float, ...],
    load: Numbers,
    held_days: Numbers,
    leaving: Numbers,
    beds: Numbers,
    month_beds: Array,
    steady: Chain,
) -> Year:
    """Row 0 of each array follows the season, and row 1 does without."""
    settles = np.isfinite(steady.waiting)
    kept, month = 1 - leaving, DAYS_PER_YEAR / 12 / held_days
    pull = np.maximum(1 - kept * steady.wait_probability, _SLOWEST)
    level = load + kept * np.where(settles, steady.waiting, 0)
    mean = np.stack([level + load * lagged(season, month * pull)[0] / pull, level])
    variance = np.stack([load / pull] * 2)
    # All in one shape, as broadcasting would take longer than the sums themselves.
    zero, by_month = np.zeros_like(mean), (12, 2) + (1,) * level.ndim
    offered = (load + zero) * np.column_stack([season, np.ones(12)]).reshape(by_month)
    added = np.stack([month_beds, 0 * month_beds], axis=1)
    open_beds = np.maximum(beds + zero + (added.reshape(by_month) if added.ndim == 2 else added), 0)
    kept, back = kept + zero, zero - month / _STEPS_A_MONTH
    waiting, loads = zero.copy(), np.zeros((12, *level.shape))
    for index in np.repeat(range(-12, 12), _STEPS_A_MONTH).tolist():
        spread, excess = np.sqrt(np.maximum(variance, 1e-12)), mean - open_beds[index]
        full = ndtr(place := excess / spread)
        queue = excess * full + spread * np.exp(-0.5 * place * place) * (2 * np.pi) ** -0.5
        ending, pull = mean - kept * queue, np.maximum(1 - kept * full, _SLOWEST)
        if index >= 0:
            waiting += queue
            loads[index] += ending[0]
        # Exact for a constant pull, so that a step may be longer than a stay.
        left = np.expm1(back * pull)
        mean -= (offered[index] - ending) * left / pull
        variance -= ((offered[index] + ending) / (pull + pull) - variance) * left * (2 + left)
    extra = (waiting[0] - waiting[1]) / (12 * _STEPS_A_MONTH)
    return Year(np.where(settles, extra, 0), np.maximum(loads / _STEPS_A_MONTH, 1e-12))


def lagged(season: tuple[float, ...], rate: Numbers) -> Array:
    """How far above its mean a load is as each month starts, when it follows the season at `rate` a month."""
    rate = np.maximum(rate, _SLOWEST)
    weights = np.exp(-np.multiply.outer(np.arange(12), rate))
    months_back = (np.arange(12)[:, None] - 1 - np.arange(12)) % 12
    return np.tensordot(np.subtract(season, 1)[months_back], weights / weights.sum(axis=0), 1)


def following_beds(season: tuple[float, ...], load: float, held_days: float) -> tuple[int, ...]:
    """For each month, the beds above or below the year's mean that its demand asks for. They sum to zero."""
    starts = lagged(season, DAYS_PER_YEAR / 12 / held_days)
    wanted = load * (starts + np.roll(starts, -1)) / 2
    beds = np.floor(wanted).astype(int)
    beds[np.argsort(beds - wanted)[: -beds.sum()]] += 1
    return tuple(beds.tolist())

"""What a season adds to the queue, which takes months to build and to drain.

The mean and variance of the number of patients are stepped through the year, the number being taken as
normal. The same steps without a season give that method's own error, which is taken off.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from engine.arrays import Array, Numbers
from engine.queueing.chain import Chain
from engine.year import DAYS_PER_YEAR

_STEPS_A_MONTH = 2
_SLOWEST = 1e-9


class Year(NamedTuple):
    """`loads` has a row for each month: the steady load that keeps as many beds busy."""

    extra_waiting: Array
    loads: Array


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
    settles = np.isfinite(steady.waiting)
    kept, month = 1 - leaving, DAYS_PER_YEAR / 12 / held_days
    pull = np.maximum(1 - kept * steady.wait_probability, _SLOWEST)
    level = load + kept * np.where(settles, steady.waiting, 0)
    mean = np.stack([level + load * lagged(season, month * pull)[0] / pull, level])
    variance = np.stack([load / pull] * 2)
    column = (2,) + (1,) * level.ndim
    step, waiting, loads = month / _STEPS_A_MONTH, np.zeros_like(mean), np.zeros((12, *level.shape))
    for index in range(-12, 12):
        offered = load * np.reshape([season[index], 1], column)
        open_beds = np.maximum(beds + np.reshape([month_beds[index], 0], column), 0)
        for _ in range(_STEPS_A_MONTH):
            spread, excess = np.sqrt(np.maximum(variance, 1e-12)), mean - open_beds
            full = ndtr(place := excess / spread)
            queue = excess * full + spread * np.exp(-0.5 * place * place) * (2 * np.pi) ** -0.5
            ending, pull = mean - kept * queue, np.maximum(1 - kept * full, _SLOWEST)
            if index >= 0:
                waiting += queue
                loads[index] += ending[0]
            # Exact for a constant pull, so that a step may be longer than a stay.
            closed = -np.expm1(-step * pull)
            mean = mean + (offered - ending) * closed / pull
            variance = variance + ((offered + ending) / (2 * pull) - variance) * closed * (2 - closed)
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

"""The offered load through the week: the beds in use at each day's noon if nobody ever waited."""

from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.distributions import Empirical, distribution
from engine.scenario import Stay

_WEEKS_SUMMED = 600


def offered_load(weekday_arrivals: tuple[float, ...], stay: Stay) -> Array:
    days = np.arange(7)
    return np.array(weekday_arrivals)[(days[:, None] - days) % 7] @ _presence(stay)


@lru_cache(256)
def _presence(stay: Stay) -> Array:
    """Entry j: those present at noon per daily arrival j days ago, and whole weeks before that.

    The entries add up to the mean stay exactly, however long stays are.
    """
    shape = distribution(stay)
    if isinstance(shape, Empirical):
        weeks, rest = np.divmod(shape.lengths[:, None] + 0.5, 7)
        presence = (weeks + np.clip(rest - np.arange(7), 0, 1)).mean(axis=0)
        return presence - [0.5, 0, 0, 0, 0, 0, 0]
    edges = np.maximum(np.arange(7 * _WEEKS_SUMMED + 1) - 0.5, 0)
    beyond = shape.days_beyond(edges)
    # Further back, survival hardly bends within a week: a day is a seventh of the week around it.
    tail = shape.days_beyond(edges[-1] + np.arange(7) - 3) / 7
    tail += (beyond[-1] - tail.sum()) / 7
    return -np.diff(beyond).reshape(-1, 7).sum(axis=0) + tail

"""Stretches without a single row where there should be many: a month missing, or a ward closed."""

import numpy as np

from engine.arrays import Array
from engine.history.census import runs

_SHORTEST = 10


def empty_stretches(counts: Array) -> Array:
    """Marks the days of every stretch that chance would leave empty less than once in 200 files."""
    marked = np.zeros(counts.size, dtype=bool)
    if not counts.any():
        return marked
    # Bunched days, or a quiet season, leave longer stretches by themselves.
    busy_share = (counts > 0).mean()
    begins, ends = runs(counts == 0)
    surprise = -np.log1p(-min(busy_share, 0.99)) * (ends - begins) / 1.3
    beyond_chance = (surprise > np.log(200 * counts.size * busy_share)) & (ends - begins >= _SHORTEST)
    for begin, end in zip(begins[beyond_chance], ends[beyond_chance], strict=True):
        marked[begin:end] = True
    return marked


def widened(marked: Array, before: int, after: int) -> Array:
    """Also marks so many days before and after each marked one."""
    total = np.concatenate([[0], np.cumsum(marked)])
    day = np.arange(marked.size)
    return total[(day + before + 1).clip(0, marked.size)] > total[(day - after).clip(0)]

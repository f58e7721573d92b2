"""Far from its load a day's cost is a straight line in the beds, so two points do for thousands."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Array

# Up to this many, every number of beds is taken. It also bounds the memory of one sum.
_FEW = 1000
_FIRST_POINTS = 64


def corners(costs_at: Callable[[Array], Array], low: int, high: int) -> tuple[Array, Array]:
    """Beds between which every row of costs is straight, and those costs. A stretch that bends is halved."""

    def in_pieces(beds: Array) -> Array:
        return np.hstack([costs_at(beds[first : first + _FEW]) for first in range(0, beds.size, _FEW)])

    beds = np.unique(np.linspace(low, high, _FIRST_POINTS).round().astype(int))
    costs, doubtful = in_pieces(beds), np.ones(beds.size, dtype=bool)
    while (left := np.flatnonzero(doubtful[:-1] & (np.diff(beds) > 1))).size:
        middle = (beds[left] + beds[left + 1]) // 2
        found, part = in_pieces(middle), (middle - beds[left]) / (beds[left + 1] - beds[left])
        line = (1 - part) * costs[:, left] + part * costs[:, left + 1]
        bends = ~np.isclose(found, line, rtol=1e-12, atol=1e-7)
        # Halfway to the first beds with which the queue settles, both are infinite.
        bends = (bends | (np.isinf(costs[:, left]) != np.isinf(costs[:, left + 1]))).any(axis=0)
        doubtful[:] = False
        doubtful[left[bends]] = True
        places = left[bends] + 1
        beds, doubtful = np.insert(beds, places, middle[bends]), np.insert(doubtful, places, True)
        costs = np.insert(costs, places, found[:, bends], axis=1)
    return beds, costs


def tabulated(costs_at: Callable[[Array], Array], most: int) -> Array:
    """The rows of `costs_at` for 0 to `most` beds."""
    every = np.arange(most + 1)
    if most < _FEW:
        return costs_at(every)
    beds, costs = corners(costs_at, 0, most)
    return np.array([np.interp(every, beds, row) for row in costs])


def options_between(costs: Array, low: int, high: int) -> Array:
    """The beds that a program needs to know these costs. Only convex costs can do with their corners."""
    if high - low > _FEW:
        beds, found = corners(lambda beds: costs[None, beds], low, high)
        if bends_up(beds, found[0]):
            return beds
    return np.arange(low, high + 1)


def bends_up(beds: Array, costs: Array) -> bool:
    """Convex, but for rounding."""
    return bool((np.diff(np.diff(costs) / np.diff(beds)) > -1e-7).all())

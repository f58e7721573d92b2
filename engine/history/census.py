"""Counts by day. A day's census is taken at the midnight that ends it."""

import numpy as np

from engine.arrays import Array


def census(begin: Array, end: Array, first: int, last: int, weights: Array | None = None) -> Array:
    """Who is present on each day. An endless end has not come; NaN leaves a row out."""
    known = ~np.isnan(end)
    size = max(last - first + 1, 0)

    def passed(times: Array) -> Array:
        days = (np.floor(times[known]) - first).clip(0, size).astype(int)
        return np.bincount(days, None if weights is None else weights[known], size + 1)[:size]

    return np.cumsum(passed(begin) - passed(np.maximum(end, begin))).round(6)


def per_day(times: Array, first: int, last: int, weights: Array | None = None) -> Array:
    """How many of these moments fall on each day from `first` to `last`."""
    inside = (times >= first) & (times < last + 1)
    days = (np.floor(times[inside]) - first).astype(int)
    return np.bincount(days, None if weights is None else weights[inside], minlength=max(last - first + 1, 0))


def runs(marked: Array) -> tuple[Array, Array]:
    """Where each unbroken run of marked days begins, and the place after its last day."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]

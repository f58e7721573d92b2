"""What some numbers of beds cost in each draw. The advice, its range and the contracts all read this."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.planning.beds.search import cheapest
from engine.planning.case import CACHED_CASES, Case
from engine.planning.money.costs import CostCurve, cost_curve
from engine.planning.ranges.draws import LIKELY, UNKNOWNS, drawn


def priced_draws(case: Case, beds: Sequence[int]) -> Array:
    """By beds; then by party; then the best guess, followed by each draw."""
    return np.array([curve.by_party for curve in curves_over_draws(case, beds)])


def cost_by_draw(case: Case, beds: Array) -> Array:
    """A row for each draw, and a column for each number of beds."""
    return priced_draws(case, beds.tolist())[:, :, 1:].sum(axis=1).T


def curves_over_draws(case: Case, beds: Sequence[int]) -> list[CostCurve]:
    """For each number of beds: the best guess, followed by each draw."""
    draws, known = _draws_and_prices(case.without_limits)
    if new := [count for count in beds if count not in known]:
        curve = cost_curve(draws, new)
        known.update({count: _rows(curve, (slice(None), place)) for place, count in enumerate(new)})
    return [known[count] for count in beds]


def settled_draws(case: Case, beds: int) -> CostCurve:
    """Only the finite model can still have an endless queue; such a draw counts as the dearest other one."""
    (curve,) = curves_over_draws(case, [beds])
    settles = curve.settles
    if settles.all():
        return curve
    dearest = np.where(settles, curve.total, -np.inf).argmax()
    return _rows(curve, np.where(settles, np.arange(settles.size), dearest))


@lru_cache(CACHED_CASES)
def likely_best(case: Case) -> tuple[int, int]:
    """The ends between which the best beds lie eight times in ten, if any number can be run."""
    return likely(cheapest(drawn(case.without_limits, case.choice.ranges)).beds)


def likely(beds: Array) -> tuple[int, int]:
    low, high = np.quantile(beds, LIKELY, method="inverted_cdf").tolist()
    return int(low), int(high)


def _rows(curve: CostCurve, rows: Any) -> CostCurve:
    shape, values = np.shape(curve.total), vars(curve).copy()
    providers = values.pop("providers")
    values = {key: np.broadcast_to(value, shape)[rows] for key, value in values.items()}
    return CostCurve(**values, providers=None if providers is None else providers[rows])


@lru_cache(64)
def _draws_and_prices(case: Case) -> tuple[Case, dict[int, CostCurve]]:
    draws = drawn(case, case.choice.ranges)
    rows: dict[str, Any] = {
        name: np.append(getattr(case, name), getattr(draws, name))[:, None] for name in UNKNOWNS
    }
    return replace(case, **rows), {}

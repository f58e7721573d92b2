"""The advice when several inputs are uncertain at once. Regret is the cost above that of the best beds."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from math import ceil
from typing import Any

import numpy as np
from scipy.special import ndtri

from engine.arrays import Array
from engine.planning.advice import CACHED_CASES, advised
from engine.planning.case import Case
from engine.planning.costs import cost_curve
from engine.planning.search import cheapest
from engine.scenario_options import Ranges

UNKNOWNS = tuple(Ranges.model_fields)
_ASSUMED_FACTORS = {
    "arrivals": (0.9, 1.1),
    "mean_stay": (0.9, 1.1),
    "blocked_bed": (0.75, 1.25),
    "empty_bed": (0.75, 1.25),
}
_ASSUMED_RECOVERY_REACH = 0.2
_SAMPLES, _MOST_BEDS = 256, 40
_LIKELY = (0.1, 0.9)
Ends = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Doubt:
    """Euros a day, for each of `beds`. With wide ranges those are evenly thinned."""

    beds: Array
    chance_best: Array
    expected_regret: Array
    worst_regret: Array
    # Eight times in ten, the best number lies in here.
    likely: tuple[int, int]
    advised: int

    @property
    def least_expected_cost(self) -> int:
        return int(self.beds[self.expected_regret.argmin()])

    @property
    def least_worst_regret(self) -> int:
        return int(self.beds[self.worst_regret.argmin()])

    def at(self, beds: int) -> int:
        return self.beds.tolist().index(beds)


def ends(case: Case, ranges: Ranges) -> Ends:
    """The lowest and highest value of each unknown. A range always holds the value itself."""
    value = case.recovery
    low, high = ranges.recovery or (
        max(value - _ASSUMED_RECOVERY_REACH, 0),
        min(value + _ASSUMED_RECOVERY_REACH, 1),
    )
    found = {"recovery": (min(low, value), max(high, value))}
    for name, assumed in _ASSUMED_FACTORS.items():
        low, high = getattr(ranges, name) or assumed
        found[name] = low * getattr(case, name), high * getattr(case, name)
    return found


def _case_at(case: Case, within: Ends, places: dict[str, Array]) -> Case:
    """Place −1 is the lowest value, 0 the scenario's and 1 the highest."""
    values: dict[str, Any] = {}
    for name, place in places.items():
        values[name] = np.interp(place, [-1, 0, 1], [within[name][0], getattr(case, name), within[name][1]])[
            ..., None
        ]
    return replace(case, **values)


def _normal_places(shares: Array) -> Array:
    return ndtri(shares) / ndtri(0.975)


@lru_cache(2)
def _spread_out(count: int) -> dict[str, Array]:
    """Evenly spread draws: each unknown takes every quantile once, in an order of its own."""
    # The root of x⁶ = x + 1 does in five dimensions what the golden ratio does in one.
    strides = 1.1347241384015194 ** -np.arange(1, len(UNKNOWNS) + 1)
    ranks = (np.outer(strides, np.arange(1, count + 1)) % 1).argsort().argsort()
    return dict(zip(UNKNOWNS, _normal_places((ranks + 0.5) / count), strict=True))


_CORNERS = dict(zip(UNKNOWNS, np.array(list(product((-1, 1), repeat=len(UNKNOWNS)))).T, strict=True))


@lru_cache(CACHED_CASES)
def doubt(case: Case, ranges: Ranges) -> Doubt:
    within, advice = ends(case, ranges), advised(case).beds
    corners = _case_at(case, within, _CORNERS)
    extremes = cheapest(corners)
    low, high = min(int(extremes.beds.min()), advice), max(int(extremes.beds.max()), advice)
    step = max(ceil((high - low) / _MOST_BEDS), 1)
    beds = np.unique(
        (advice + step * np.arange((low - advice) // step, ceil((high - advice) / step) + 1)).clip(0)
    )
    cost = cost_curve(_case_at(case, within, _spread_out(_SAMPLES)), beds).total
    regret, best = cost - cost.min(axis=1, keepdims=True), cost.argmin(axis=1)
    at_corners = cost_curve(corners, beds).total - extremes.cost[:, None]
    first, last = np.quantile(beds[best], _LIKELY, method="inverted_cdf").tolist()
    return Doubt(
        beds=beds,
        chance_best=np.bincount(best, minlength=beds.size) / best.size,
        expected_regret=regret.mean(axis=0),
        worst_regret=np.maximum(regret.max(axis=0), at_corners.max(axis=0)),
        likely=(int(first), int(last)),
        advised=advice,
    )


@lru_cache(CACHED_CASES)
def worth_of_knowing(case: Case, ranges: Ranges) -> dict[str, float]:
    """What knowing one unknown before choosing the beds saves on average, a day. The largest first."""
    within, beds = ends(case, ranges), doubt(case, ranges).beds
    known = _normal_places((np.arange(12)[:, None] + 0.5) / 12)
    worth = {}
    for name in UNKNOWNS:
        cost = cost_curve(_case_at(case, within, {**_spread_out(48), name: known}), beds).total
        expected = np.broadcast_to(cost, (known.size, 48, beds.size)).mean(axis=1)
        worth[name] = max(float(expected.mean(axis=0).min() - expected.min(axis=1).mean()), 0.0)
    return dict(sorted(worth.items(), key=lambda item: -item[1]))

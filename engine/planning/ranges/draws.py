"""The ranges of the uncertain inputs, and cases drawn evenly from within them."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from engine.arrays import Array
from engine.planning.case import Case
from engine.scenario.options import Ranges

UNKNOWNS = tuple(Ranges.model_fields)
# Eight times in ten.
LIKELY = (0.1, 0.9)
_ASSUMED_FACTORS = {
    "arrivals": (0.9, 1.1),
    "mean_stay": (0.9, 1.1),
    "blocked_bed": (0.75, 1.25),
    "empty_bed": (0.75, 1.25),
}
_ASSUMED_RECOVERY_REACH = 0.2
# With less, one draw's endless queue would outweigh all the others.
LEAST_RECOVERY = 0.03
Ends = dict[str, tuple[float, float]]


def ends(case: Case, ranges: Ranges) -> Ends:
    """The lowest and highest value of each unknown. A range always holds the value itself."""
    value, reach = case.recovery, _ASSUMED_RECOVERY_REACH
    low, high = ranges.recovery or (max(value - reach, 0), min(value + reach, 1))
    found = {"recovery": (min(low, value), max(high, value))}
    for name, assumed in _ASSUMED_FACTORS.items():
        low, high = getattr(ranges, name) or assumed
        found[name] = low * getattr(case, name), high * getattr(case, name)
    return found


def case_at(case: Case, within: Ends, places: dict[str, Array]) -> Case:
    """Place −1 is the lowest value, 0 the scenario's and 1 the highest."""
    values: dict[str, Any] = {
        name: np.interp(place, [-1, 0, 1], [within[name][0], getattr(case, name), within[name][1]])[..., None]
        for name, place in places.items()
    }
    recovery = np.maximum(values.pop("recovery"), LEAST_RECOVERY)
    return with_recovery(replace(case, **values), recovery)


def with_recovery(case: Case, recovery: Array) -> Case:
    stay = case.mean_stay
    if evidence := case.choice.evidence:
        # The evidence fixes the recorded stay, so more recovery means a longer full one.
        stay = np.maximum(stay + (recovery - case.recovery) * evidence.waited_days, stay / 2)
    return replace(case, recovery=recovery, mean_stay=stay)


@lru_cache(16)
def drawn(case: Case, ranges: Ranges) -> Case:
    """A row for each equally likely draw. A season takes many steps a draw, and so gets fewer."""
    return case_at(case, ends(case, ranges), spread_out(64 if case.flow.season else 256))


def normal_places(shares: Array) -> Array:
    return ndtri(shares) / ndtri(0.975)


@lru_cache(4)
def spread_out(count: int) -> dict[str, Array]:
    """Evenly spread draws: each unknown takes every quantile once, in an order of its own."""
    # The root of x⁶ = x + 1 does in five dimensions what the golden ratio does in one.
    # SciPy's sequences would change saved answers, and loading scipy.stats adds 0.4 s to every start.
    strides = 1.1347241384015194 ** -np.arange(1, len(UNKNOWNS) + 1)
    ranks = (np.outer(strides, np.arange(1, count + 1)) % 1).argsort().argsort()
    return dict(zip(UNKNOWNS, normal_places((ranks + 0.5) / count), strict=True))

"""The scenario's bed limits as the fewest and the most beds of each care type."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from engine.planning.advice import decided
from engine.planning.case import Case
from engine.planning.choosing import margin_for_doubt
from engine.planning.costs import cost_curve
from engine.scenario_parts import MAX_BEDS
from engine.scenario_rules import BedLimit

_CUTS = 120
_SECONDS = 2.0


@lru_cache(64)
def within_limits(
    cases: tuple[tuple[str, Case], ...], limits: tuple[BedLimit, ...]
) -> dict[str, Case] | None:
    """Each case with the room that the others leave it. None if the limits cannot all be kept."""
    by_name = dict(cases)
    beds = _allotted(by_name, limits)
    if beds is None:
        return None
    for name, case in cases:
        fewest, most = 0, MAX_BEDS
        for limit in (limit for limit in limits if name in limit.care_types):
            room = max(limit.beds - sum(beds[other] for other in limit.care_types if other != name), 0)
            fewest, most = max(fewest, room * limit.exact), min(most, room)
        by_name[name] = replace(case, choice=replace(case.choice, fewest=min(fewest, most), most=most))
    return by_name


def kept(limit: BedLimit, beds: dict[str, int]) -> bool:
    total = sum(beds[name] for name in limit.care_types)
    return total == limit.beds if limit.exact else total <= limit.beds


def _allotted(cases: dict[str, Case], limits: tuple[BedLimit, ...]) -> dict[str, int] | None:
    """The parties' own choices stand, even against a limit; the other care types share what is left."""
    beds = {name: decided(case).beds for name, case in cases.items()}
    if all(kept(limit, beds) for limit in limits):
        return beds
    free = {name: case for name, case in cases.items() if case.choice.chosen is None}
    left = []
    for limit in limits:
        if names := [name for name in limit.care_types if name in free]:
            taken = sum(beds[name] for name in limit.care_types if name not in free)
            left.append(limit.changed(care_types=names, beds=max(limit.beds - taken, 0)))
    if not left:
        return beds
    for in_units in (True, False):
        if (shared := _cheapest_together(free, beds, left, in_units)) is not None:
            return beds | shared
    return None


def _cheapest_together(
    cases: dict[str, Case], wanted: dict[str, int], limits: list[BedLimit], in_units: bool
) -> dict[str, int] | None:
    """An integer number of units and a cost for each care type; chords of its convex curve bound the cost."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    count = len(cases)
    units = np.array([case.choice.unit if in_units else 1 for case in cases.values()])
    rows, lows, highs, fewest, most = [], [], [], [], []
    for index, (name, case) in enumerate(cases.items()):
        first = 0 if case.always_settles else max(int(case.intake.load) + 1 - case.extras.surge_beds, 0)
        last = max(wanted[name], first, *(limit.beds for limit in limits if limit.exact)) + units[index]
        near = np.linspace(
            max(2 * case.intake.load - wanted[name] - 20, first), max(wanted[name], first) + 20, _CUTS
        )
        beds = np.unique(np.concatenate([[first, last], near.round()]))
        cost = cost_curve(case, (beds - margin_for_doubt(case)).clip(first)).total
        slopes = np.diff(cost) / np.diff(beds)
        cuts = np.zeros((slopes.size, 2 * count))
        cuts[:, index], cuts[:, count + index] = -slopes * units[index], 1
        rows += list(cuts)
        lows += list(cost[:-1] - slopes * beds[:-1])
        highs += [np.inf] * slopes.size
        fewest.append(np.ceil(first / units[index]))
        most.append(np.ceil(last / units[index]))
    for limit in limits:
        rows.append(np.concatenate([units * [name in limit.care_types for name in cases], np.zeros(count)]))
        lows.append(limit.beds * limit.exact)
        highs.append(limit.beds)
    found = milp(
        np.repeat([0, 1], count),
        integrality=np.repeat([1, 0], count),
        bounds=Bounds([*fewest, *[-np.inf] * count], [*most, *[np.inf] * count]),
        constraints=LinearConstraint(np.array(rows), lows, highs),
        options={"time_limit": _SECONDS, "mip_rel_gap": 1e-9},
    )
    if found.x is None:
        return None
    return dict(zip(cases, (found.x[:count].round() * units).astype(int).tolist(), strict=True))

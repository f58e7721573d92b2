"""The scenario's bed limits as the fewest and the most beds of each care type. They bind here, for all."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from engine.arrays import Numbers
from engine.planning.beds.advice import decided, settles
from engine.planning.beds.choosing import cost_with_doubt, margin_for_doubt, saving_over_staying
from engine.planning.beds.room import own_floor, regular_bounds
from engine.planning.beds.solver import solver
from engine.planning.case import Case, Sharing
from engine.planning.winter.search import with_block
from engine.queueing.season import in_whole_beds
from engine.scenario.parts import MAX_BEDS
from engine.scenario.rules import BedLimit

_CUTS = 120
_SECONDS = 2.0
# A bed below a care type's floor weighs as much as this many of the dearest days.
_BEFORE_ANY_COST = 1000
Cases = dict[str, Case]
Limits = tuple[BedLimit, ...]


@lru_cache(64)
def within_limits(cases: tuple[tuple[str, Case], ...], limits: Limits) -> Cases | None:
    """Each case with the room that the others leave it. None if the limits cannot all be kept."""
    by_name = _with_room_for_seasons(dict(cases), limits)
    if (beds := _allotted(by_name, limits)) is None:
        return None
    return {name: _with_its_share(name, by_name, beds, limits) for name in by_name}


def kept(limit: BedLimit, beds: dict[str, int]) -> bool:
    total = _total(limit, beds)
    return total == limit.beds if limit.exact else total <= limit.beds


def _total(limit: BedLimit, beds: dict[str, Numbers]) -> Numbers:
    return sum(beds[name] for name in limit.care_types)


def at_peak(cases: Cases, beds: dict[str, int]) -> dict[str, int]:
    """What a limit counts: surge beds and the busiest month's too."""
    return {name: beds[name] + case.extras.peak_beds for name, case in cases.items()}


def _wanted(cases: Cases) -> dict[str, int]:
    return {name: decided(case).beds for name, case in cases.items()}


def _fit(cases: Cases, beds: dict[str, int], limits: Iterable[BedLimit]) -> bool:
    return all(kept(limit, at_peak(cases, beds)) for limit in limits)


def _bounds(name: str, used: dict[str, int], limits: Iterable[BedLimit]) -> tuple[int, int]:
    fewest, most = 0, MAX_BEDS
    for limit in (limit for limit in limits if name in limit.care_types):
        left = max(limit.beds - _total(limit, used) + used[name], 0)
        fewest, most = max(fewest, left * limit.exact), min(most, left)
    return min(fewest, most), most


def _with_its_share(name: str, cases: Cases, beds: dict[str, int], limits: Limits) -> Case:
    case, used = cases[name], at_peak(cases, beds)
    fewest, most = _bounds(name, used, limits)
    if shared := [each for each in limits if name in each.care_types and len(each.care_types) > 1]:
        # Or two that got less than they want could both take the beds that are left over.
        most = most if beds[name] == decided(case).beds else min(most, used[name])
        if _fit(cases, beds, shared):
            case = case.choosing(sharing=_sharing(name, cases, beds, limits, shared))
    bound = case.choosing(fewest=fewest, most=most)
    # The parties' own choices can leave too little to advise on.
    return bound if settles(bound, regular_bounds(bound)[1]) else cases[name]


def _sharing(
    name: str, cases: Cases, beds: dict[str, int], limits: Limits, shared: list[BedLimit]
) -> Sharing:
    """Beds move between those that are in all of the `shared` limits. Any others keep what they have."""
    used, others = at_peak(cases, beds), [limit for limit in limits if limit not in shared]
    rivals = []
    for other, case in cases.items():
        if other != name and case.choice.chosen is None and all(other in each.care_types for each in shared):
            fewest, most = _bounds(other, used, others)
            rivals.append((case.choosing(fewest=fewest, most=most), beds[other]))
    spare = None if any(each.exact for each in shared) else _bounds(name, used, shared)[1] - used[name]
    return Sharing(beds[name], tuple(rivals), spare, *_bounds(name, used, others))


def _with_room_for_seasons(cases: Cases, limits: Limits) -> Cases:
    """Beds follow the season only as far as the limits have beds to spare above a level year."""

    def with_swing(case: Case, most: int, level: int = 0) -> Case:
        if case.extras.block:
            # A block also pays with no bed to spare, by running fewer in the quiet months.
            return with_block(case, level + most)
        months = np.array(case.extras.month_beds)
        if months.max() <= most:
            return case
        return case.with_extras(month_beds=in_whole_beds(months * most / months.max()))

    level = {name: with_swing(case, 0) for name, case in cases.items()}
    exact = any(limit.exact for limit in limits)
    if level == cases or (not exact and _fit(cases, _wanted(cases), limits)):
        return cases
    if (beds := _allotted(level, limits)) is None:
        return level
    used, found = at_peak(level, beds), {}
    for name, case in cases.items():
        fewest, most = _bounds(name, used, limits)
        found[name] = level[name] if fewest else with_swing(case, max(most - used[name], 0), used[name])
        if found[name].extras.block:
            wanted = decided(found[name]).beds + found[name].extras.peak_beds
            used[name] = max(used[name], min(wanted, most))
        used[name] += max(found[name].extras.month_beds)
    return found


def _allotted(cases: Cases, limits: Limits) -> dict[str, int] | None:
    """The parties' own choices stand, even against a limit; the other care types share what is left."""
    beds = _wanted(cases)
    if _fit(cases, beds, limits):
        return beds
    free = {
        name: case
        for name, case in cases.items()
        if case.choice.chosen is None and np.ptp(regular_bounds(case))
    }
    taken = at_peak(cases, beds | dict.fromkeys(free, 0))
    left = [
        limit.changed(care_types=names, beds=max(limit.beds - _total(limit, taken), 0))
        for limit in limits
        if (names := [name for name in limit.care_types if name in free])
    ]
    if not left:
        return beds
    found = _cheapest_together(free, beds, left, True) or _cheapest_together(free, beds, left, False)
    if found is None:
        return None
    today = {
        name: found[name] if case.choice.current is None else case.choice.current
        for name, case in free.items()
    }
    moved = (
        saving_over_staying(case, found[name]) for name, case in free.items() if found[name] != today[name]
    )
    return beds | (today if all(kept(limit, today) for limit in left) and sum(moved) <= 0 else found)


def _cheapest_together(
    cases: Cases, wanted: dict[str, int], limits: list[BedLimit], in_units: bool
) -> dict[str, int] | None:
    """For each care type: its units, whether it stays as today instead, its cost, and its shortfall."""
    units, stays, cost, short = np.eye(4 * len(cases)).reshape(4, len(cases), -1)
    rows, beds = [], {}
    for index, (name, case) in enumerate(cases.items()):
        unit, floor = case.choice.unit if in_units else 1, own_floor(case)
        current, first = case.choice.current or 0, int(case.fewest_that_settle)
        last = max(wanted[name], first, floor, *(limit.beds for limit in limits if limit.exact)) + unit
        own = beds[name] = unit * units[index] + (current if current % unit else 0) * stays[index]
        rows += [
            (own, max(first, case.region.bounds[0]), regular_bounds(case)[1])
            if case.region
            else (own, first, np.inf),
            (unit * units[index] + last * stays[index], 0, last),
            (short[index] + own, floor, np.inf),
            (short[index] + 2 * own, floor + (floor > 0), np.inf),
            *((cost[index] - slope * own, base, np.inf) for slope, base in _chords(case, wanted[name], last)),
        ]
    rows += [(_total(limit, beds), limit.beds * limit.exact, limit.beds) for limit in limits]
    dearest = max(case.empty_bed + abs(case.used_bed) + case.cost_of_a_day_waited for case in cases.values())
    matrix, lows, highs = map(np.array, zip(*rows, strict=True))
    found = solver("scipy.optimize").milp(
        (cost + _BEFORE_ANY_COST * dearest * short).sum(axis=0),
        integrality=(units + stays).sum(axis=0),
        bounds=(np.where(cost.any(axis=0), -np.inf, 0), np.where(stays.any(axis=0), 1, np.inf)),
        constraints=(matrix, lows, highs),
        options={"time_limit": _SECONDS, "mip_rel_gap": 1e-9},
    )
    return None if found.x is None else {name: round(row @ found.x.round()) for name, row in beds.items()}


def _chords(case: Case, wanted: int, last: int) -> Iterable[tuple[float, float]]:
    """Slopes and intercepts. The cost curve is convex, so at each point the highest of these is its cost."""
    first = int(case.fewest_that_settle) + max(margin_for_doubt(case), 0)
    near = np.linspace(max(2 * case.intake.load - wanted - 20, first), max(wanted, first) + 20, _CUTS)
    beds = np.unique(np.concatenate([[first, max(last, first)], near.round()]))
    cost = cost_with_doubt(case, case, beds)
    slopes = np.diff(cost) / np.diff(beds)
    return zip(slopes, cost[:-1] - slopes * beds[:-1], strict=True)

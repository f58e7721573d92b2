"""Which numbers of beds can be advised: within the limits, in whole units, and not too few to defend."""

from dataclasses import replace
from functools import lru_cache
from math import ceil

import numpy as np

from engine.arrays import Array, Numbers
from engine.planning.beds.search import cheapest
from engine.planning.case import CACHED_CASES, Case, Choice


def room(case: Case) -> Choice:
    """Its choice with `fewest` and `most` in regular beds, and no lower than can be defended."""
    fewest, most = regular_bounds(case)
    return replace(case.choice, fewest=min(max(fewest, own_floor(case)), most), most=most)


def regular_bounds(case: Case) -> tuple[int, int]:
    choice, peak = case.choice, case.extras.peak_beds
    fewest, most = max(choice.fewest - peak, 0), max(choice.most - peak, 0)
    if not case.region:
        return fewest, most
    # The providers' own choices stand, as a ward's do, and nobody runs beds without staff.
    chosen, staffed = case.region.bounds
    if block := case.extras.block:
        # A provider's chosen beds are those of all year, and its part of the block comes on top.
        fits = (case.region.ladder.beds + block.division <= case.region.most_beds).all(axis=1)
        most, peak = most if fits.all() else min(most, int(fits.sum()) - 1), peak - block.beds
    most = max(most if staffed is None else min(most, staffed - peak), chosen)
    return min(max(fewest, chosen), most), most


def in_single_beds(case: Case) -> bool:
    return bool(case.region.ladder.is_whole.all()) if case.region else case.choice.unit == 1


def whole_around(case: Case, beds: Array) -> Array:
    """The nearest whole units below and above, along the last axis."""
    if not case.region:
        return beds // case.choice.unit * case.choice.unit + [0, case.choice.unit]
    whole = np.flatnonzero(case.region.ladder.is_whole)
    return whole[np.add(np.searchsorted(whole, beds, "right"), [-1, 0]).clip(0, whole.size - 1)]


def reopened(case: Case) -> Case:
    """Free to take beds from the care types that it shares a limit with, or to leave them some."""
    sharing = case.choice.sharing
    return case.choosing(fewest=sharing.fewest, most=sharing.most) if sharing else case


def allowed(choice: Choice, beds: Array) -> Array:
    """Whole units brought within the limits. A limit wins where it leaves no whole number of units."""
    fewest, most = ceil(choice.fewest / choice.unit) * choice.unit, choice.most // choice.unit * choice.unit
    return beds.clip(fewest, most) if fewest <= most else beds.clip(choice.fewest, choice.most)


def floor_of(case: Case, free: Array) -> Array:
    """The fewest beds that can be defended, where `free` are the cheapest. Only a limit goes below it.

    While going elsewhere has no price, beds close only as far as they would if everyone kept waiting.
    Where no bed pays at all a cost is probably wrong, and today's beds stand in until that is answered.
    """
    current, floor = case.choice.current, np.ones_like(free)
    if case.elsewhere_is_free:
        staying = cheapest(_all_keep_waiting(case)).beds
        floor = np.where((free == 0) | (current is not None), np.maximum(staying, 1), floor)
        free = free + staying
    stand_in = np.ceil(np.atleast_1d(case.load))[..., 0] if current is None else current
    floor = np.where(free == 0, stand_in, floor).astype(int)
    return floor if current is None else np.minimum(floor, current)


def _all_keep_waiting(case: Case) -> Case:
    return replace(case, flow=replace(case.flow, leave_rate=0.0))


@lru_cache(CACHED_CASES)
def own_floor(case: Case) -> int:
    current = case.choice.current
    # Its own cheapest beds then play no part, which spares a search for each winter block that is tried.
    if case.elsewhere_is_free and current is not None and (staying := lowest_point(_all_keep_waiting(case))):
        return min(staying, current)
    return int(floor_of(case, np.asarray(lowest_point(case))))


def lowest_point(case: Case) -> int:
    """The cheapest beds at the best guess, whether or not they can be run."""
    return _lowest_point(case.without_limits)


@lru_cache(CACHED_CASES)
def _lowest_point(case: Case) -> int:
    return int(cheapest(case).beds)


def objections(case: Case, beds: Array, floor: Numbers) -> Array:
    """What weighs before any cost: a broken limit, then beds below the floor, then part of a unit."""
    (fewest, most), choice = regular_bounds(case), case.choice
    is_part = (beds % choice.unit != 0) & (beds != choice.current)
    if case.region:
        is_part = ~case.region.ladder.is_whole[case.region.ladder.rung(np.maximum(beds, 0))]
    # The last bed counts double, so that a care type loses it last.
    shortfall = np.maximum(floor - beds, 0) + ((beds == 0) & (floor > 0))
    return np.where((fewest <= beds) & (beds <= most), shortfall + is_part / 2, np.inf)

"""The best beds among those that can be run: within the limits, in whole units, and weighing the doubt."""

from functools import lru_cache
from math import ceil, hypot, inf, log, sqrt

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Array
from engine.planning.beds.room import allowed as allowed  # Released under this module's name too.
from engine.planning.beds.room import (
    floor_of,
    in_single_beds,
    lowest_point,
    objections,
    own_floor,
    regular_bounds,
    reopened,
    whole_around,
)
from engine.planning.beds.search import Optimum, cheapest
from engine.planning.case import CACHED_CASES, Case, Sharing
from engine.planning.money.costs import cost_curve
from engine.planning.ranges.draws import drawn
from engine.planning.ranges.priced_draws import cost_by_draw, curves_over_draws, likely_best
from engine.planning.ranges.promise import promise

# "Little more" is this share of what the advised beds cost in waiting and emptiness. The total is
# no yardstick, as the margin can bring it to zero or below.
NEAR_SHARE = 0.1
_NOT_WORTH_A_CHANGE = 0.03
# The load may be this many times its estimate, at the end of its 95% range.
_TOO_LOOSE = 1.38
# Beds tried on each side of the best guess: to find the least expected cost, and where that lies further off.
_NEAR, _WIDE = 1, 7
# The least expected cost mostly lies within this many steps. Each prices only one more number of beds.
_NEAR_STEPS = 2
# How far beds may move between care types under one limit. Past this many beds, the steps grow.
_SHARED_STEPS = 150


def best_beds(case: Case) -> int:
    """Within its share of a limit. Beside the parties' own choice, it is what following the advice gives."""
    case = case.choosing(sharing=None) if case.choice.chosen is None else reopened(case)
    beds = int(_suited_beds(case, case, np.asarray(lowest_point(case)), np.asarray(own_floor(case))))
    current, (fewest, most) = case.choice.current, regular_bounds(case)
    if current is None or current == beds or not max(fewest, case.fewest_that_settle) <= current <= most:
        return beds
    if case.region and not case.region.ladder.is_whole[case.region.ladder.rung(current)]:
        return beds
    if case.choice.sharing and np.ptp(cost_to_others(case, np.array([current, beds])).clip(max=1e300)):
        return beds
    if saving_over_staying(case, beds) <= 0 and not case.choice.sharing:
        # The margin for doubt takes the whole saving. Without it a change may still pay, whatever the doubt.
        bare = np.asarray(lowest_point(case) - margin_for_doubt(case))
        fewer = int(_suited_beds(case, case, bare, np.asarray(own_floor(case))))
        beds = fewer if current < fewer < beds else beds
    return current if saving_over_staying(case, beds) <= 0 or _as_good_as(case, current, beds) else beds


def saving_over_staying(case: Case, beds: int) -> float:
    """To expect a day, against today's beds with the same levers. Endless if today has no steady state."""
    current = case.choice.current
    if current is None or current < case.as_today.fewest_that_settle:
        return inf
    moving, staying = (promise(case, current, each, with_range=False).expected for each in (beds, current))
    return moving - staying


def suited(case: Case, varied: Case, free: Optimum | None = None) -> Optimum:
    """The beds for variations of a case, by the same margin for doubt, floor, units and limits."""
    free = free or cheapest(varied)
    beds = _suited_beds(reopened(case), varied, free.beds, floor_of(varied, free.beds))
    if np.array_equal(beds, free.beds):
        return free
    return Optimum(beds, cost_curve(varied, beds[..., None]).total[..., 0])


def _suited_beds(case: Case, varied: Case, free: Array, floor: Array) -> Array:
    choice, (fewest, most) = case.choice, regular_bounds(case)
    wanted = np.maximum(free + margin_for_doubt(case), floor)[..., None]
    wanted = np.maximum(wanted, varied.fewest_that_settle).clip(fewest, most)
    if in_single_beds(case) and not choice.sharing:
        return wanted[..., 0]
    fixed = [*_shares(case), *[choice.current] * (choice.current is not None)]
    for_each = np.broadcast_to(np.array(fixed, int), (*wanted.shape[:-1], len(fixed)))
    options = np.concatenate([whole_around(case, wanted), wanted, for_each], axis=-1)
    to_others, against = cost_to_others(case, options), objections(case, options, floor[..., None])
    cost = cost_with_doubt(case, varied, options) + to_others
    # Where the queue settles with none of them, the most that can be run come nearest.
    endless = np.isinf(cost + against)
    ranks = np.broadcast_arrays(-options * endless, cost, np.where(endless, 0, against), endless)
    is_out = np.broadcast_to(np.isinf(against + to_others), ranks[0].shape)
    best = np.lexsort([*ranks, is_out])[..., :1]
    return np.take_along_axis(np.broadcast_to(options, is_out.shape), best, axis=-1)[..., 0]


def cost_with_doubt(case: Case, varied: Case, beds: Array) -> Array:
    """The cost curve, moved along so that it is lowest where the expected cost is."""
    first = varied.fewest_that_settle
    moved = np.where(beds < first, beds, np.maximum(beds - margin_for_doubt(case), first))
    return cost_curve(varied, moved).total


def _steps(sharing: Sharing) -> tuple[int, Array]:
    """The size of a step in beds, and the steps that are tried on each side of a share."""
    size = ceil(max(sharing.beds, 1) / _SHARED_STEPS)
    reach = max(sharing.beds, sum(beds for _, beds in sharing.rivals) + (sharing.spare or 0))
    count = min(ceil(reach / size), _SHARED_STEPS)
    return size, np.arange(-count, count + 1)


def _shares(case: Case) -> list[int]:
    """What it could get of a shared limit: its present share first, as that wins a tie."""
    if not (sharing := case.choice.sharing):
        return []
    (size, steps), unit = _steps(sharing), case.choice.unit
    return [sharing.beds, *np.unique((sharing.beds + size * steps).clip(0) // unit * unit).tolist()]


def cost_to_others(case: Case, beds: Array) -> Array:
    """What these beds add a day for the care types that it shares a limit with. Endless without room."""
    if not (sharing := case.choice.sharing):
        return np.zeros(np.shape(beds))
    (size, steps), least = _steps(sharing), _least_for_rivals(sharing)
    place = ((sharing.spare or 0) + sharing.beds - beds) // size - steps[0]
    fits = (place >= 0) & ((place < steps.size) | (sharing.spare is not None))
    # A hair more for each bed that moves, so that equal costs leave the shares as they are.
    return np.where(fits, least[place.clip(0, steps.size - 1)] + 1e-6 * abs(beds - sharing.beds), np.inf)


def finite_cost_to_others(case: Case, beds: Array) -> Array:
    """The same, but nothing without room: the parties' own choice may break a limit."""
    return np.nan_to_num(cost_to_others(case, beds), posinf=0)


@lru_cache(64)
def _least_for_rivals(sharing: Sharing) -> Array:
    """Their least extra cost, for each number of steps that they may have together above their shares."""
    size, steps = _steps(sharing)
    least, now = np.where(steps == 0, 0.0, np.inf), -steps[0]
    for rival, share in sharing.rivals:
        beds = share + size * steps
        cost, against = cost_with_doubt(rival, rival, beds.clip(0)), objections(rival, beds, own_floor(rival))
        extra = np.where(against <= against[now], cost - cost[now], np.inf)
        earlier = sliding_window_view(np.pad(least, now, constant_values=np.inf), steps.size)
        least = (earlier + extra[::-1]).min(axis=1)
    return least if sharing.spare is None else np.minimum.accumulate(least)


def cannot_tell(case: Case) -> tuple[int, int] | None:
    """Where the files fix the load too loosely to decide on: the ends between which the best beds lie."""
    ranges = case.choice.ranges
    factors = [each[1] for each in (ranges.arrivals, ranges.mean_stay) if each]
    if not case.choice.estimated or hypot(*map(log, factors)) < log(_TOO_LOOSE):
        return None
    low, high = likely_best(case.without_limits)
    return (low, high) if high - low >= 2 else None


def margin_for_doubt(case: Case) -> int:
    """The beds with the least expected cost, above the cheapest at the best guess."""
    return _least_expected(case.without_limits) - lowest_point(case) if case.choice.estimated else 0


@lru_cache(CACHED_CASES)
def _least_expected(case: Case) -> int:
    beds, mean, best = _over_the_doubt(case)
    step = beds[1] - beds[0]
    if step == 1 or best == 0 or not np.isfinite(mean[best - 1]):
        return int(beds[best])
    # The lowest point of the parabola through the three lowest.
    left, centre, right = mean[best - 1 : best + 2]
    return round(beds[best] + step * (left - right) / (2 * (left + right - 2 * centre)))


def _over_the_doubt(case: Case) -> tuple[Array, Array, int]:
    """Evenly spaced beds, their mean cost over the draws, and the place of the least, which is no edge."""
    draws, middle = drawn(case, case.choice.ranges), lowest_point(case)
    step = ceil((2 * np.std(draws.load) + sqrt(case.load) / 2) / _WIDE)
    reach, steps_left = _NEAR, _NEAR_STEPS
    while True:
        beds = max(middle - step * reach, 0) + step * np.arange(2 * reach + 1)
        mean = cost_by_draw(case, beds).mean(axis=0)
        best = int(mean.argmin()) if np.isfinite(mean).any() else 2 * reach
        if 0 < best < 2 * reach or beds[best] == 0:
            return beds, mean, best
        middle, steps_left = int(beds[best]), steps_left - 1
        if reach == _WIDE:
            step *= 2
        elif steps_left < 0:
            reach = _WIDE


def _as_good_as(case: Case, current: int, beds: int) -> bool:
    """Whether today's beds cannot be told from the best: they may well be it, and little is at stake."""
    choice = case.choice
    if not choice.estimated or case.has_levers:
        return False
    today, best = curves_over_draws(case, [current, beds])
    if not today.total[1:].mean() < best.total[1:].mean() + _NOT_WORTH_A_CHANGE * best.at_stake[1:].mean():
        return False
    low, high = likely_best(case.without_limits)
    return low <= current <= high

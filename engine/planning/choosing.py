"""The best beds among those that can be run: within the limits, in whole units, and weighing the doubt."""

from functools import lru_cache
from math import ceil, hypot, log, sqrt

import numpy as np

from engine.arrays import Array
from engine.planning.case import CACHED_CASES, Case, Choice
from engine.planning.costs import cost_curve
from engine.planning.draws import LIKELY, drawn
from engine.planning.priced_draws import priced_draws
from engine.planning.search import Optimum, cheapest

# "Little more" is this share of what the advised beds cost in waiting and emptiness. The total is
# no yardstick, as the margin can bring it to zero or below.
NEAR_SHARE = 0.1
_NOT_WORTH_A_CHANGE = 0.03
# The load may be this many times its estimate, at the end of its 95% range.
_TOO_LOOSE = 1.38
# Beds tried on each side of the best guess: to find the least expected cost, and to see the whole doubt.
_NEAR, _WIDE = 1, 7
# The least expected cost mostly lies within this many steps. Each prices only one more number of beds.
_NEAR_STEPS = 2


def best_beds(case: Case) -> int:
    beds, current = int(_suited_beds(case, case, _cheapest(case).beds)), case.choice.current
    return current if current is not None and _as_good_as(case, current, beds) else beds


def suited(case: Case, varied: Case, free: Optimum | None = None) -> Optimum:
    """The beds for variations of a case, by the same margin for doubt, units and limits."""
    free = free or cheapest(varied)
    beds = _suited_beds(case, varied, free.beds)
    if np.array_equal(beds, free.beds):
        return free
    return Optimum(beds, cost_curve(varied, beds[..., None]).total[..., 0])


def _suited_beds(case: Case, varied: Case, free: Array) -> Array:
    choice, margin = case.choice, margin_for_doubt(case)
    wanted = (free[..., None] + margin).clip(0)
    if choice.unit == 1 and choice.fewest <= wanted.min() and wanted.max() <= choice.most:
        return wanted[..., 0]
    pair = allowed(choice, wanted // choice.unit * choice.unit + [0, choice.unit])
    lower = cost_curve(varied, (pair - margin).clip(0)).total.argmin(axis=-1, keepdims=True)
    return np.take_along_axis(pair, lower, axis=-1)[..., 0]


def allowed(choice: Choice, beds: Array) -> Array:
    """Whole units brought within the limits. A limit wins where it leaves no whole number of units."""
    fewest, most = ceil(choice.fewest / choice.unit) * choice.unit, choice.most // choice.unit * choice.unit
    return beds.clip(fewest, most) if fewest <= most else beds.clip(choice.fewest, choice.most)


def cannot_tell(case: Case) -> tuple[int, int] | None:
    """Where the files fix the load too loosely to decide on: the ends between which the best beds lie."""
    ranges = case.choice.ranges
    factors = [each[1] for each in (ranges.arrivals, ranges.mean_stay) if each]
    if not case.choice.estimated or hypot(*map(log, factors)) < log(_TOO_LOOSE):
        return None
    low, high = _likely_best(case)
    return (round(low), round(high)) if high - low >= 2 else None


def margin_for_doubt(case: Case) -> int:
    """The beds with the least expected cost, above the cheapest at the best guess."""
    return _least_expected(case) - int(_cheapest(case).beds) if case.choice.estimated else 0


@lru_cache(CACHED_CASES)
def _cheapest(case: Case) -> Optimum:
    return cheapest(case)


@lru_cache(CACHED_CASES)
def _least_expected(case: Case) -> int:
    beds, costs, best = _over_the_doubt(case, _NEAR)
    mean, step = costs.mean(axis=0), beds[1] - beds[0]
    if step == 1 or best == 0 or not np.isfinite(mean[best - 1]):
        return int(beds[best])
    # The lowest point of the parabola through the three lowest.
    left, centre, right = mean[best - 1 : best + 2]
    return round(beds[best] + step * (left - right) / (2 * (left + right - 2 * centre)))


@lru_cache(CACHED_CASES)
def _likely_best(case: Case) -> tuple[float, float]:
    """The ends between which the best beds probably lie."""
    beds, costs, _ = _over_the_doubt(case, _WIDE)
    low, high = np.quantile(beds[costs.argmin(axis=1)], LIKELY)
    return low, high


def _over_the_doubt(case: Case, reach: int) -> tuple[Array, Array, int]:
    """Evenly spaced beds, each draw's cost of them, and the place of the least mean, which is no edge."""
    draws, middle = drawn(case, case.choice.ranges), int(_cheapest(case).beds)
    step = ceil((2 * np.std(draws.load) + sqrt(case.load) / 2) / _WIDE)
    steps_left = _NEAR_STEPS
    while True:
        beds = max(middle - step * reach, 0) + step * np.arange(2 * reach + 1)
        costs = priced_draws(case, beds.tolist())[:, :, 1:].sum(axis=1).T
        mean = costs.mean(axis=0)
        best = int(mean.argmin()) if np.isfinite(mean).any() else 2 * reach
        if 0 < best < 2 * reach or beds[best] == 0:
            return beds, costs, best
        middle, steps_left = int(beds[best]), steps_left - 1
        if reach == _WIDE:
            step *= 2
        elif steps_left < 0:
            reach = _WIDE


def _as_good_as(case: Case, current: int, beds: int) -> bool:
    """Whether today's beds cannot be told from the best: they may well be it, and little is at stake."""
    choice = case.choice
    if not choice.estimated or case.before or current % choice.unit or current == beds:
        return False
    curve = cost_curve(drawn(case, choice.ranges), [current, beds])
    at_stake = np.mean((curve.blocked_cost + curve.home_cost + curve.empty_cost)[:, 1])
    today, best = curve.total.mean(axis=0)
    if not today < best + _NOT_WORTH_A_CHANGE * at_stake:
        return False
    low, high = _likely_best(case)
    return max(low, choice.fewest) <= current <= min(high, choice.most)

"""The advice when several inputs are uncertain at once. Regret is the cost above that of the best beds."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import ceil

import numpy as np

from engine.arrays import Array
from engine.planning.beds.advice import advised, decided
from engine.planning.beds.choosing import cost_to_others, finite_cost_to_others
from engine.planning.beds.room import allowed, reopened, room
from engine.planning.beds.search import cheapest
from engine.planning.case import CACHED_CASES, Case
from engine.planning.money.costs import cost_curve
from engine.planning.ranges.draws import UNKNOWNS as UNKNOWNS  # Released under this module's name too.
from engine.planning.ranges.draws import Ends as Ends
from engine.planning.ranges.draws import case_at, normal_places, spread_out
from engine.planning.ranges.draws import ends as ends
from engine.planning.ranges.priced_draws import cost_by_draw, likely, likely_best
from engine.scenario.options import Ranges

_MOST_BEDS = 40


@dataclass(frozen=True)
class Doubt:
    """Euros a day, for each of `beds`: those that can be run, evenly thinned where ranges are wide."""

    beds: Array
    chance_best: Array
    expected_regret: Array
    worst_regret: Array
    # Eight times in ten, the best number lies in here.
    likely: tuple[int, int]
    advised: int
    # The parties' own beds, where those are not the advice.
    chosen: int | None = None

    @property
    def decided(self) -> int:
        return self.advised if self.chosen is None else self.chosen

    @property
    def least_expected_cost(self) -> int:
        return int(self.beds[_best(self.expected_regret[None])[0]])

    @property
    def least_worst_regret(self) -> int:
        return int(self.beds[_best(self.worst_regret[None])[0]])

    def at(self, beds: int) -> int:
        return self.beds.tolist().index(beds)


_CORNERS = dict(zip(UNKNOWNS, np.array(list(product((-1, 1), repeat=len(UNKNOWNS)))).T, strict=True))


@lru_cache(CACHED_CASES)
def doubt(case: Case, ranges: Ranges) -> Doubt:
    within, advice = ends(case, ranges), advised(case).beds
    corners = case_at(case, within, _CORNERS)
    extremes = cheapest(corners)
    low, high = min(int(extremes.beds.min()), advice), max(int(extremes.beds.max()), advice)
    choice, run = room(reopened(case)), decided(case).beds
    step = max(ceil((high - low) / _MOST_BEDS / choice.unit), 1) * choice.unit
    spread = advice + step * np.arange((low - advice) // step, ceil((high - advice) / step) + 1)
    others = allowed(choice, spread // choice.unit * choice.unit)
    beds = np.union1d(others[np.isfinite(cost_to_others(case, others))], [advice, run])
    doubted = case.choosing(ranges=ranges)
    cost = cost_by_draw(doubted, beds) + finite_cost_to_others(case, beds)
    regret, best = _above(cost, cost.min(axis=1)), _best(cost)
    at_corners = _cost(case, corners, beds)
    is_free = case == case.without_limits and choice.fewest <= max(low, 1) and choice.most >= high
    at_corners = _above(at_corners, extremes.cost if is_free else at_corners.min(axis=1))
    return Doubt(
        beds=beds,
        chance_best=np.bincount(best, minlength=beds.size) / best.size,
        expected_regret=regret.mean(axis=0),
        worst_regret=np.maximum(regret.max(axis=0), at_corners.max(axis=0)),
        likely=likely_best(doubted) if is_free else likely(beds[best]),
        advised=advice,
        chosen=None if run == advice else run,
    )


def _cost(case: Case, varied: Case, beds: Array) -> Array:
    return cost_curve(varied, beds).total + finite_cost_to_others(case, beds)


def _best(cost: Array) -> Array:
    """Where the queue settles with none of the beds, the most come nearest."""
    return np.where(np.isfinite(cost).any(axis=1), cost.argmin(axis=1), cost.shape[1] - 1)


def _above(cost: Array, least: Array) -> Array:
    """Endless also where a limit leaves no number of beds at which the queue settles."""
    return cost - np.where(np.isfinite(least), least, 0)[:, None]


@lru_cache(CACHED_CASES)
def worth_of_knowing(case: Case, ranges: Ranges) -> dict[str, float]:
    """What knowing one unknown before choosing the beds saves on average, a day. The largest first."""
    within, beds = ends(case, ranges), doubt(case, ranges).beds
    levels, others = (6, 24) if case.flow.season else (12, 48)
    known = normal_places((np.arange(levels)[:, None] + 0.5) / levels)
    worth = {}
    for name in UNKNOWNS:
        cost = _cost(case, case_at(case, within, {**spread_out(others), name: known}), beds)
        expected = np.broadcast_to(cost, (levels, others, beds.size)).mean(axis=1)
        blind, knowing = float(expected.mean(axis=0).min()), float(expected.min(axis=1).mean())
        worth[name] = blind - knowing if blind > knowing else 0.0
    return dict(sorted(worth.items(), key=lambda item: -item[1]))

"""What a number of beds leads to, and which number to run."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, floor, sqrt

import numpy as np

from engine.errors import Refusal
from engine.planning.case import Case
from engine.planning.costs import CostCurve, cost_curve
from engine.planning.search import cheapest, cheapest_for_vvt
from engine.queueing.chain import NO_RECOVERY, solve_chain
from engine.queueing.waits import share_within
from engine.scenario import MODELS, Model, Target

CACHED_CASES = 256
# "Little more" is this share of what the advised beds cost in waiting and emptiness. The total is
# no yardstick, as the margin can bring it to zero or below.
NEAR_SHARE = 0.1
_MAX_CURVE_POINTS = 120


@dataclass(frozen=True)
class Outcome:
    """Long-run averages with a fixed number of beds. Costs are per day."""

    beds: int
    waiting: float
    blocked: float
    empty: float
    cost_per_day: float
    cost_vvt: float
    cost_hospital: float
    cost_home: float
    wait_probability: float
    mean_wait_days: float
    share_never_admitted: float

    @property
    def occupancy(self) -> float:
        return 1 - self.empty / self.beds if self.beds else 0.0


def settles(case: Case, beds: int) -> bool:
    return bool(case.model_recovery >= NO_RECOVERY or beds > case.load)


@lru_cache(CACHED_CASES)
def outcome(case: Case, beds: int) -> Outcome:
    if not settles(case, beds):
        raise Refusal(
            "never_settles", care_type=case.name, beds=beds, load=case.load, needed=floor(case.load) + 1
        )
    curve = cost_curve(case, beds)
    waiting = float(curve.waiting)
    return Outcome(
        beds=beds,
        waiting=waiting,
        blocked=case.hospital_share * waiting,
        empty=float(curve.empty),
        cost_per_day=float(curve.total),
        cost_vvt=float(curve.vvt),
        cost_hospital=float(curve.blocked_cost),
        cost_home=float(curve.home_cost),
        wait_probability=float(solve_chain(case.load, beds, case.model_recovery).wait_probability),
        mean_wait_days=waiting / case.arrivals,
        share_never_admitted=case.model_recovery * waiting / case.load,
    )


@lru_cache(CACHED_CASES)
def advised(case: Case) -> Outcome:
    return outcome(case, int(cheapest(case).beds))


@lru_cache(CACHED_CASES)
def alone(case: Case) -> Outcome:
    return outcome(case, int(cheapest_for_vvt(case).beds))


def waiting_and_emptiness(case: Case) -> float:
    """What the advised beds cost a day, without the margin."""
    best = advised(case)
    return best.cost_hospital + best.cost_home + case.empty_bed * best.empty


def today(case: Case, current_beds: int | None) -> Outcome | None:
    """None when today's beds are unknown, or so few that the queue never settles."""
    return outcome(case, current_beds) if current_beds is not None and settles(case, current_beds) else None


def served_within(case: Case, beds: int, days: float) -> float:
    return float(share_within(case.load, beds, case.model_recovery, days / case.mean_stay))


@lru_cache(CACHED_CASES)
def fewest_for(case: Case, target: Target) -> Outcome:
    """The fewest beds that reach a service level."""

    def reaches(beds: int) -> bool:
        return served_within(case, beds, target.within_days) >= target.share

    enough = ceil(case.load + sqrt(case.load))
    while not reaches(enough):
        enough *= 2
    return outcome(case, bisect_left(range(enough), True, key=reaches))


@lru_cache(CACHED_CASES)
def near_optimal(case: Case) -> tuple[int, int, float]:
    """The fewest and the most beds that cost little more than the advice, and the most that they add."""
    best = advised(case)
    allowed = NEAR_SHARE * waiting_and_emptiness(case)
    reach = 8 + ceil(sqrt(case.load))
    while True:
        beds = np.arange(max(best.beds - reach, 0), best.beds + reach + 1)
        extra = cost_curve(case, beds).total - best.cost_per_day
        near = (extra <= allowed) | (beds == best.beds)
        if not (near[-1] or (near[0] and beds[0] > 0)):
            return int(beds[near][0]), int(beds[near][-1]), max(float(extra[near].max()), 0.0)
        reach *= 2


@lru_cache(CACHED_CASES)
def curve_around(case: Case, *marks: int | None) -> CostCurve:
    """The cost curve over the advice and the marked beds, with room on both sides; thinned when long."""
    best, marked_beds = advised(case).beds, [beds for beds in marks if beds is not None]
    room = max(3, ceil(1.2 * sqrt(case.load)))
    low = max(min([best - room, *(beds - 1 for beds in marked_beds)]), 0)
    high = max([best + room + room // 3, *(beds + 1 for beds in marked_beds)])
    spread = np.linspace(low, high, min(high - low + 1, _MAX_CURVE_POINTS)).round().astype(int)
    beds = np.union1d(spread, [best, *marked_beds])
    return cost_curve(case, beds[[settles(case, count) for count in beds]])


def by_model(case: Case) -> dict[Model, Case]:
    return {model: replace(case, model=model) for model in MODELS}

"""What a number of beds leads to, and which number to run."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, sqrt

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.beds.choosing import NEAR_SHARE as NEAR_SHARE
from engine.planning.beds.choosing import best_beds
from engine.planning.beds.search import cheapest_for_vvt
from engine.planning.case import CACHED_CASES as CACHED_CASES  # Released under this module's name too.
from engine.planning.case import Case
from engine.planning.money.costs import CostCurve, cost_curve, price_averages
from engine.queueing.dated import Dated
from engine.scenario import MODELS, Model, Target

# A service level that the process alone rules out is pursued to within this of what can be reached.
_NEARLY = 0.01
_MAX_CURVE_POINTS = 120
NO_STEADY_STATE = ("never_settles", "provider_overrun")


@dataclass(frozen=True)
class AtProvider:
    name: str
    beds: int
    in_bed: float
    cost_per_day: float
    # The mean of those that are open on some days only.
    added_beds: float = 0.0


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
    # What would remain with unlimited beds.
    waiting_for_process: float = 0.0
    elsewhere_per_day: float = 0.0
    surge_in_use: float = 0.0
    in_transfer_ward: float = 0.0
    # Empty for a plain ward.
    providers: tuple[AtProvider, ...] = ()
    # On average: the beds that are open on some days only, and the patients in beds that have closed.
    added_beds: float = 0.0
    overbeds: float = 0.0
    # Of a winter block, on top of `beds`.
    extra_beds: int = 0

    @property
    def by_party(self) -> Array:
        providers = [each.cost_per_day for each in self.providers] or [self.cost_vvt]
        return np.array([*providers, self.cost_hospital, self.cost_home])

    @property
    def division(self) -> tuple[int, ...]:
        return tuple(each.beds for each in self.providers)

    @property
    def share_for_process(self) -> float:
        return min(self.waiting_for_process / self.waiting, 1) if self.waiting else 0.0

    @property
    def mean_beds(self) -> float:
        return self.beds + self.added_beds

    @property
    def beds_run(self) -> tuple[int, int]:
        """All year, and while a winter block is open."""
        return self.beds, self.beds + self.extra_beds

    @property
    def occupancy(self) -> float:
        return 1 - self.empty / self.mean_beds if self.mean_beds else 0.0


def settles(case: Case, beds: int) -> bool:
    return bool(beds >= case.fewest_that_settle)


@lru_cache(CACHED_CASES)
def outcome(case: Case, beds: int) -> Outcome:
    if not settles(case, beds):
        if overrun := case.region and case.overrun(case.region.beds_at(beds)):
            raise Refusal("provider_overrun", care_type=case.name, **overrun)
        load, needed = float(case.intake.load), int(case.fewest_that_settle)
        raise Refusal("never_settles", care_type=case.name, beds=beds, load=load, needed=needed)
    run = case.long_run(np.asarray(beds))
    seen = run.averages(case.extras.transfer_beds, case.hospital_share)
    curve, providers = price_averages(case, seen), list[AtProvider]()
    if case.region and seen.beds_at is not None and curve.providers is not None:
        names, in_bed = [each.name for each in case.region.providers], (seen.beds_at - seen.empty_at).clip(0)
        division = case.region.beds_at(beds)
        added = seen.beds_at - np.array(division, float)
        providers += map(AtProvider, names, division, *np.array([in_bed, curve.providers, added]).tolist())
    waiting, sheltered = float(curve.waiting), float(curve.in_transfer_ward)
    return Outcome(
        beds=beds,
        waiting=waiting,
        blocked=case.hospital_share * waiting - sheltered,
        empty=float(curve.empty),
        cost_per_day=float(curve.total),
        cost_vvt=float(curve.vvt),
        cost_hospital=float(curve.blocked_cost),
        cost_home=float(curve.home_cost),
        wait_probability=float(run.wait_probability),
        mean_wait_days=waiting / (case.arrivals * (run.demand if isinstance(run, Dated) else 1)),
        share_never_admitted=case.model_recovery * float(run.waiting_for_a_bed) / case.load,
        waiting_for_process=float(case.intake.waiting_for_process),
        elsewhere_per_day=case.flow.leave_rate * waiting,
        surge_in_use=float(run.surge_in_use),
        in_transfer_ward=sheltered,
        providers=tuple(providers),
        added_beds=seen.added_beds,
        overbeds=float(seen.overbeds),
        extra_beds=case.extras.block.beds if case.extras.block else 0,
    )


@lru_cache(CACHED_CASES)
def advised(case: Case) -> Outcome:
    if overrun := case.region and case.overrun([each.ceiling for each in case.region.providers]):
        raise Refusal("provider_overrun", care_type=case.name, **overrun)
    return outcome(case, best_beds(case))


def decided(case: Case) -> Outcome:
    """The beds that are run: the parties' choice, else the advice."""
    return advised(case) if case.choice.chosen is None else outcome(case, case.choice.chosen)


@lru_cache(CACHED_CASES)
def alone(case: Case) -> Outcome:
    """What the VVT would run by itself within the limits, the way things work today."""
    today, choice = case.as_today, case.choice
    beds = min(max(int(cheapest_for_vvt(today).beds), choice.fewest), choice.most)
    return outcome(today, max(beds, int(today.fewest_that_settle)))


def waiting_and_emptiness(case: Case) -> float:
    """What the advised beds cost a day, without the margin."""
    best = advised(case)
    return best.cost_hospital + best.cost_home + case.empty_bed * best.empty


def today(case: Case, current_beds: int | None) -> Outcome | None:
    """None when today's beds are unknown, or so few that the queue never settles."""
    case = case.as_today
    return outcome(case, current_beds) if current_beds is not None and settles(case, current_beds) else None


def served_within(case: Case, beds: int, days: float) -> float:
    return case.long_run(beds).share_within(days)


def most_served_within(case: Case, days: float) -> float:
    """With unlimited beds."""
    return case.flow.most_within(days)


@lru_cache(CACHED_CASES)
def fewest_for(case: Case, target: Target) -> Outcome:
    """The fewest beds that reach a service level, or come as near to it as beds can."""
    most = most_served_within(case, target.within_days)
    share = target.share if target.share < most else most - _NEARLY

    def reaches(beds: int) -> bool:
        return settles(case, beds) and served_within(case, beds, target.within_days) >= share

    enough = ceil(case.peak_load + sqrt(case.peak_load))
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
        if not (near[-1] or (near[0] and beds[0] > 0)) or reach > 2 * case.peak_load + 100:
            return int(beds[near][0]), int(beds[near][-1]), max(float(extra[near].max()), 0.0)
        reach *= 2


@lru_cache(CACHED_CASES)
def curve_around(case: Case, *marks: int | None) -> CostCurve:
    """The cost curve over the advice and the marked beds, with room on both sides; thinned when long."""
    best = advised(case).beds
    marked_beds = [beds for beds in (*marks, case.choice.chosen) if beds is not None]
    room = max(3, ceil(1.2 * sqrt(case.load)))
    low = max(min([best - room, *(beds - 1 for beds in marked_beds)]), 0)
    high = max([best + room + room // 3, *(beds + 1 for beds in marked_beds)])
    spread = np.linspace(low, high, min(high - low + 1, _MAX_CURVE_POINTS)).round().astype(int)
    beds = np.union1d(spread, [best, *marked_beds])
    return cost_curve(case, beds[[settles(case, count) for count in beds]])


def by_model(case: Case) -> dict[Model, Case]:
    return {model: replace(case, model=model) for model in MODELS}

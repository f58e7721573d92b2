"""The schedule in its context: simple rules priced the same way, and what each rule costs."""

from dataclasses import dataclass, replace
from math import floor, sqrt

import numpy as np

from engine.planning.beds.advice import advised, decided
from engine.planning.beds.decision import case_in
from engine.planning.beds.search import cheapest
from engine.planning.case import Case
from engine.planning.schedule.planner import TIME_LIMIT_SECONDS, Planner, Schedule
from engine.planning.schedule.pricing import PricedWeek, price_week
from engine.planning.schedule.rules import AtMost, Flat, Rule, rules_of
from engine.planning.schedule.week import Beds, Seven, Week
from engine.progress import UNWATCHED, Progress
from engine.queueing.offered_load import offered_load
from engine.scenario import CareType, Method, Scenario


@dataclass(frozen=True)
class RuleCost:
    """Euros a day. The cost is negative for a rule that saves; None where the changed rules allow no week."""

    rule: Rule
    cost_per_day: float | None
    one_more_bed: float | None
    proven: bool


def natural_beta(care_type: CareType, method: Method) -> float:
    """The β with which the square-root rule gives the steady-state advice at the mean load."""
    case = Case.of(care_type, method).unbound
    return (advised(case).beds - case.load) / sqrt(case.load)


def square_root_week(care_type: CareType, beta: float) -> Seven:
    load = np.maximum(offered_load(care_type.weekday_arrivals, care_type.planned.stay), 0)
    return tuple(np.maximum(np.floor(load + beta * np.sqrt(load) + 0.5), 0).astype(int).tolist())


def square_root_rule(care_type: CareType, method: Method) -> Seven:
    """With the scenario's β, or else the natural one."""
    beta = natural_beta(care_type, method) if method.beta is None else method.beta
    return square_root_week(care_type, beta)


def pointwise_week(care_type: CareType, method: Method, lagged: bool) -> Seven:
    """Each day as if its own rate held for ever; lagged, the rate of one mean residual stay before noon."""
    stay = care_type.planned.stay
    lag = stay.mean_days * (1 + stay.spread**2) / 2 if lagged else 0
    rates = np.array([care_type.weekday_arrivals[floor(day + 0.5 - lag) % 7] for day in range(7)])
    beds = cheapest(replace(Case.of(care_type, method), arrivals=np.maximum(rates, 1e-12)[:, None])).beds
    return tuple(beds.tolist())


def rules_of_thumb(
    scenario: Scenario, planner: Planner, progress: Progress = UNWATCHED
) -> dict[str, PricedWeek]:
    """These ignore the scenario's rules, and are marked where they break one."""
    method = scenario.method
    plans = {
        "square_root": lambda each: square_root_rule(each, method),
        "pointwise": lambda each: pointwise_week(each, method, lagged=False),
        "lagged": lambda each: pointwise_week(each, method, lagged=True),
    }
    weeks: dict[str, Week] = {key: {} for key in plans}
    for each, _ in progress.each(scenario.care_types):
        for key, plan in plans.items():
            weeks[key][each.name] = Beds(plan(each))
    return {key: price_week(week, planner.days, planner.rules) for key, week in weeks.items()}


def broken_by(scenario: Scenario, name: str, week: Seven, surge: int = 0) -> list[Rule]:
    """The scenario's rules that these beds break, beside the other care types' decided beds."""
    cases = {each: case_in(scenario, each) for each in scenario.names}
    beds = {each: Beds((decided(case).beds,) * 7) for each, case in cases.items()} | {name: Beds(week)}
    peaks = {each: case.extras.peak_beds for each, case in cases.items()}
    peaks[name] = max(peaks[name], surge)
    rules = rules_of(scenario.rules, scenario.names, peaks)
    return [rule for rule in rules if name in rule.care_types and not rule.holds(beds)]


@dataclass(frozen=True)
class Review:
    planner: Planner
    best: Schedule
    simple: dict[str, PricedWeek]

    @property
    def saving_over_flat(self) -> float | None:
        flat = self.simple.get("flat")
        return max(flat.cost_per_day - self.best.cost_per_day, 0.0) if flat else None


def review(scenario: Scenario, progress: Progress = UNWATCHED, seconds: float = TIME_LIMIT_SECONDS) -> Review:
    found = best_and_flat(scenario, progress.part(0, 0.9), seconds)
    return with_rules_of_thumb(scenario, found, progress.part(0.9, 1))


def with_rules_of_thumb(scenario: Scenario, found: Review, progress: Progress = UNWATCHED) -> Review:
    return replace(found, simple=found.simple | rules_of_thumb(scenario, found.planner, progress))


def best_and_flat(
    scenario: Scenario, progress: Progress = UNWATCHED, seconds: float = TIME_LIMIT_SECONDS
) -> Review:
    """A review whose only simple week is the flat one, which is all that the advice needs."""
    planner = Planner(scenario, seconds)
    best = planner.best(progress.part(0, 0.8))
    is_flat = Flat(scenario.names)
    flat: Schedule | None = best
    if not is_flat.holds(best.priced.week):
        flat = planner.best_under((*planner.rules, is_flat), progress.part(0.8, 1))
    if flat and best.status == "time_limit" and flat.cost_per_day < best.cost_per_day:
        gap = max(best.gap_per_day - (best.cost_per_day - flat.cost_per_day), 0.0)
        best = Schedule("time_limit", flat.priced, gap)
    return Review(planner, best, {"flat": flat.priced} if flat else {})


def rule_costs(
    review: Review, progress: Progress = UNWATCHED, seconds: float | None = None
) -> list[RuleCost]:
    """Within `seconds`; by default as long as the schedule itself was given."""
    planner, best = review.planner, review.best
    planner.allow(planner.seconds if seconds is None else seconds)
    found = []
    for rule, watch in progress.each(planner.own_rules):
        others = [other for other in planner.rules if other != rule]
        without, roomier = planner.best_under(others, watch), None
        if isinstance(rule, AtMost):
            roomier = planner.best_under([*others, replace(rule, beds=rule.beds + 1)], watch)
        cost, worth = (
            best.cost_per_day - other.cost_per_day if other else None for other in (without, roomier)
        )
        proven = all(each.status == "optimal" for each in (best, without, roomier) if each)
        found.append(RuleCost(rule, cost, worth, proven))
    return found

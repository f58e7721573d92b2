"""Other ways to cut the cost, all measured against the same start: today's beds, or the VVT's own choice."""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import isfinite
from typing import NamedTuple

from engine.errors import Refusal
from engine.planning.advice import Outcome, advised, outcome
from engine.planning.case import Case
from engine.planning.evaluation import evaluate
from engine.planning.plan import Plan
from engine.planning.pooling import Pool, pool
from engine.planning.schedule.review import review
from engine.planning.schedule.week import DayCosts, Seven
from engine.planning.split import starting_move
from engine.planning.surge import Surge
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType, Method, Scenario

# About a second of the exact week.
_EXACT_WORK = 2e8


class Saving(NamedTuple):
    """A day: euros, and blocked hospital beds."""

    euros: float
    blocked: float

    def plus(self, other: "Saving") -> "Saving":
        return Saving(self.euros + other.euros, self.blocked + other.blocked)


@dataclass(frozen=True)
class Lever:
    """`saving` is with the beds that suit the lever best; `by_itself` keeps the beds of the start."""

    key: str
    beds: Seven
    saving: Saving
    by_itself: Saving | None = None


@dataclass(frozen=True)
class Options:
    start: Outcome
    levers: dict[str, Lever]
    pool: Pool

    @property
    def ranked(self) -> list[Lever]:
        return sorted(self.levers.values(), key=lambda lever: -lever.saving.euros)

    def with_week(self, beds: Seven, over_advice: Saving) -> "Options":
        week = Lever("week", beds, self.levers["beds"].saving.plus(over_advice))
        return replace(self, levers={**self.levers, "week": week})


def by_itself(scenario: Scenario, name: str) -> Scenario:
    """One care type under its rules for changes. Limits go, as the other levers do not heed them either."""
    rules = scenario.rules.changed(bed_limits=(), shared_beds=None, relabel=None)
    return Scenario(care_types=(scenario.care_type(name),), method=scenario.method, rules=rules)


def options(scenario: Scenario, name: str, progress: Progress = UNWATCHED) -> Options:
    care_type, method = scenario.care_type(name), scenario.method
    case, levers = Case.of(care_type, method), care_type.levers
    move = starting_move(case, care_type.current_beds)
    start, best = move.start, move.joint

    def saving(after: Outcome) -> Saving:
        return Saving(start.cost_per_day - after.cost_per_day, start.blocked - after.blocked)

    def lever(key: str, refitted: Outcome, same_beds: Outcome) -> Lever:
        return Lever(key, (refitted.beds,) * 7, saving(refitted), saving(same_beds))

    found = [Lever("beds", (best.beds,) * 7, saving(best))]
    surge = Surge(case, levers.surge_beds, care_type.costs.overbed)
    found.append(lever("surge", surge.advised(), surge.outcome(start.beds)))
    shorter = replace(case, mean_stay=case.mean_stay * (1 - levers.shorter_stay))
    found.append(lever("stay", advised(shorter), outcome(shorter, start.beds)))
    if evened := _cost_of_weekdays(care_type, method, best.beds, progress.part(0, 0.3)):
        at_start = _cost_of_weekdays(care_type, method, start.beds, progress.part(0.3, 0.6))
        found.append(Lever("even", (best.beds,) * 7, saving(best).plus(evened), at_start))
    rates = [partner.arrivals_per_day for partner in levers.partners] if levers.partners else [case.arrivals]
    pooled = pool(case, (case.arrivals, *rates))
    own_part = case.arrivals / sum(pooled.arrivals)
    pooling = Saving(float(pooled.shares[0]), best.blocked - own_part * pooled.together.blocked)
    found.append(Lever("pool", (round(own_part * pooled.together.beds),) * 7, saving(best).plus(pooling)))

    week = _best_week(by_itself(scenario, name), progress.part(0.6, 1))
    return Options(start, {each.key: each for each in found}, pooled).with_week(*week)


def _best_week(scenario: Scenario, progress: Progress) -> tuple[Seven, Saving]:
    """The schedule against its flat week. Priced exactly if that can be, as day-by-day prices flatter it."""
    (care_type,), weeks = scenario.care_types, review(scenario, progress.part(0, 0.2))
    week, flat = (each.care_types[care_type.name] for each in (weeks.best.priced, weeks.simple["flat"]))
    euros, waiting = weeks.saving_over_flat or 0.0, float((flat.waiting - week.waiting).mean())
    if euros:
        with suppress(Refusal):
            after, before = (
                evaluate(care_type, Plan(each.beds.total), watch, _EXACT_WORK)
                for each, watch in progress.part(0.2, 1).each((week, flat))
            )
            euros, waiting = before.cost_per_day - after.cost_per_day, before.waiting - after.waiting
    if euros <= 0:
        return flat.beds.total, Saving(0.0, 0.0)
    return week.beds.total, Saving(euros, care_type.hospital_share * waiting)


def _cost_of_weekdays(care_type: CareType, method: Method, beds: int, progress: Progress) -> Saving | None:
    """What uneven arrivals add to a flat week: exactly, or day by day where that is too much work."""
    if len(set(care_type.weekday_arrivals)) == 1:
        return Saving(0.0, 0.0)
    share = care_type.hospital_share
    with suppress(Refusal):
        uneven, even = (
            evaluate(care_type, Plan.flat(beds), progress, _EXACT_WORK),
            outcome(Case.of(care_type), beds),
        )
        return Saving(uneven.cost_per_day - even.cost_per_day, share * uneven.waiting - even.blocked)
    days, even = DayCosts(care_type, method).at((beds,) * 7), outcome(Case.of(care_type, method), beds)
    extra = float(days.total.mean()) - even.cost_per_day
    return Saving(extra, share * float(days.waiting.mean()) - even.blocked) if isfinite(extra) else None

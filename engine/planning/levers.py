"""Other ways to cut the cost, all measured against the same start: today's beds, or the VVT's own choice."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from engine.planning.advice import Outcome, advised, outcome, settles
from engine.planning.case import CACHED_CASES, Case
from engine.planning.decision import case_in, decision
from engine.planning.pooling import Pool, pool
from engine.planning.schedule.week import Seven
from engine.planning.split import move_to
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType, Scenario
from engine.scenario_rules import BedLimit
from engine.year import DAYS_PER_YEAR


class Saving(NamedTuple):
    """A day: euros, and blocked hospital beds."""

    euros: float
    blocked: float

    def plus(self, other: "Saving") -> "Saving":
        return Saving(self.euros + other.euros, self.blocked + other.blocked)


@dataclass(frozen=True)
class Lever:
    """`saving` is with the beds that suit the lever best; `by_itself` keeps the beds of the start.

    Both are net of `own_cost`, the yearly cost that the user gave it, as an amount a day.
    """

    key: str
    beds: Seven
    saving: Saving
    by_itself: Saving | None = None
    own_cost: float | None = None
    # What it saves above the best beds alone, before its own cost: the most that it may cost a day.
    worth: float | None = None
    # For beds that follow the season, January first.
    month_beds: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Options:
    start: Outcome
    levers: dict[str, Lever]
    pool: Pool

    @property
    def ranked(self) -> list[Lever]:
        return sorted(self.levers.values(), key=lambda lever: -lever.saving.euros)

    def open_to(self, care_type: CareType) -> "Options":
        """Without pooling, until a partner has been named."""
        kept = {
            key: lever for key, lever in self.levers.items() if key != "pool" or care_type.levers.partners
        }
        return replace(self, levers=kept)

    def with_week(self, beds: Seven, over_advice: Saving) -> "Options":
        week = Lever("week", beds, self.levers["beds"].saving.plus(over_advice), worth=over_advice.euros)
        return replace(self, levers={**self.levers, "week": week})


def by_itself(scenario: Scenario, name: str) -> Scenario:
    """One care type as it works today, under its rules for changes and the room that limits leave it."""
    choice = case_in(scenario, name).choice
    limited = any(name in limit.care_types for limit in scenario.rules.bed_limits)
    room = BedLimit(care_types=(name,), beds=choice.most, exact=choice.fewest == choice.most)
    rules = scenario.rules.changed(bed_limits=[room] * limited, shared_beds=None, relabel=None)
    care_type = scenario.care_type(name).adopting(()).changed(chosen_beds=None)
    return Scenario(care_types=(care_type,), method=scenario.method, rules=rules)


def together(scenario: Scenario, name: str, keys: Iterable[str]) -> Lever:
    """These levers at once, with the beds that then suit best. With none, the beds alone."""
    care_type = scenario.care_type(name).adopting(keys)
    # With the limits worked out anew, so that adopting them gives these very figures.
    trial = scenario.replacing(name, care_type.changed(chosen_beds=None))
    case, start = case_in(trial, name), decision(scenario, name).move.start
    best = advised(case)
    saving = _saving(case, start, best)
    if not (adopted := care_type.adopted):
        return Lever("beds", (best.beds,) * 7, saving)
    costs = [cost for key in adopted if (cost := getattr(care_type.levers.yearly_costs, key)) is not None]
    own_cost = sum(costs) / DAYS_PER_YEAR if costs else None
    months = tuple(max(best.beds + extra, 0) for extra in case.extras.month_beds)
    return Lever(
        key=adopted[0] if len(adopted) == 1 else "together",
        beds=(best.beds,) * 7,
        saving=saving,
        by_itself=_saving(case, start, outcome(case, start.beds)) if settles(case, start.beds) else None,
        own_cost=own_cost,
        worth=saving.euros + (own_cost or 0) - together(scenario, name, ()).saving.euros,
        month_beds=months if "season" in adopted else None,
    )


def adopting(scenario: Scenario, name: str, keys: Iterable[str]) -> Scenario:
    """With these levers, and the beds that suit them in place of any earlier choice."""
    return scenario.replacing(name, scenario.care_type(name).adopting(keys).changed(chosen_beds=None))


@lru_cache(CACHED_CASES)
def instant_options(scenario: Scenario, name: str) -> Options:
    """The beds and each lever that applies, one at a time. Without a partner, pooling takes a twin."""
    care_type = scenario.care_type(name)
    found = [together(scenario, name, keys) for keys in [(), *((key,) for key in care_type.usable_levers)]]
    pooling, pooled = _pooling(care_type, case_in(scenario, name).as_today, found[0])
    found.append(pooling)
    return Options(decision(scenario, name).move.start, {each.key: each for each in found}, pooled)


def options(scenario: Scenario, name: str, progress: Progress = UNWATCHED) -> Options:
    """With the two that take a moment: even arrivals and a weekly plan."""
    from engine.planning.week_levers import best_week, cost_of_weekdays  # Loads the solver.

    found, alone = instant_options(scenario, name), by_itself(scenario, name)
    (care_type,), beds = alone.care_types, found.levers["beds"]
    if evened := cost_of_weekdays(care_type, scenario.method, beds.beds[0], progress.part(0, 0.3)):
        at_start = cost_of_weekdays(care_type, scenario.method, found.start.beds, progress.part(0.3, 0.6))
        even = Lever("even", beds.beds, beds.saving.plus(Saving(*evened)), at_start and Saving(*at_start))
        found = replace(found, levers={**found.levers, "even": replace(even, worth=evened[0])})
    week, saving = best_week(alone, progress.part(0.6, 1))
    return found.with_week(week if saving[0] else beds.beds, Saving(*saving))


def _saving(case: Case, start: Outcome, after: Outcome) -> Saving:
    return Saving(move_to(case, start, after).gain_per_day, start.blocked - after.blocked)


def _pooling(care_type: CareType, case: Case, beds: Lever) -> tuple[Lever, Pool]:
    partners = care_type.levers.partners
    rates = [partner.arrivals_per_day for partner in partners] if partners else [case.arrivals]
    pooled = pool(case, (case.arrivals, *rates))
    own_part = case.arrivals / sum(pooled.arrivals)
    gain = Saving(float(pooled.shares[0]), pooled.apart[0].blocked - own_part * pooled.together.blocked)
    week = (round(own_part * pooled.together.beds),) * 7
    return Lever("pool", week, beds.saving.plus(gain), worth=gain.euros), pooled

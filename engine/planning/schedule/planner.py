"""The best week for a scenario: split into independent parts, solved, then checked and priced anew."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isclose
from typing import Literal

from engine.errors import Note, Refusal
from engine.planning.schedule.optimum import Optimiser
from engine.planning.schedule.pricing import PricedWeek, price_week
from engine.planning.schedule.program import Solution
from engine.planning.schedule.rules import AtMost, Rule, rules_of
from engine.planning.schedule.week import DayCosts, Week
from engine.progress import UNWATCHED, Progress
from engine.scenario import Scenario

TIME_LIMIT_SECONDS = 30.0


@dataclass(frozen=True)
class Schedule:
    status: Literal["optimal", "time_limit"]
    priced: PricedWeek
    # The most that any other week could save, a day.
    gap_per_day: float

    @property
    def cost_per_day(self) -> float:
        return self.priced.cost_per_day


class Planner:
    """Solves one scenario under varying rules, and never the same part twice."""

    def __init__(self, scenario: Scenario, seconds: float = TIME_LIMIT_SECONDS) -> None:
        for care_type in scenario.care_types:
            if care_type.costs.empty_bed == 0:
                raise Refusal("empty_beds_free", care_type=care_type.name)
        self.days = {
            care_type.name: DayCosts(care_type, scenario.method) for care_type in scenario.care_types
        }
        self.rules = rules_of(scenario.rules, scenario.names)
        self.seconds = seconds
        self._solved: dict[tuple[tuple[str, ...], tuple[Rule, ...]], Solution] = {}

    def best(self, progress: Progress = UNWATCHED) -> Schedule:
        found = self.best_under(self.rules, progress)
        if found is None:
            raise self._conflict(progress)
        return found

    def best_under(self, rules: Sequence[Rule], progress: Progress = UNWATCHED) -> Schedule | None:
        """None if no week obeys these rules."""
        week: Week = {}
        solutions = []
        for part, watch in progress.each(self._parts(rules)):
            if part not in self._solved:
                self._solved[part] = self._optimiser(*part, watch).solve()
            solutions.append(solution := self._solved[part])
            if solution.status == "infeasible":
                return None
            if solution.week is None:
                raise Refusal("schedule_out_of_time", seconds=self.seconds)
            week |= solution.week
        priced = price_week({name: week[name] for name in self.days}, self.days, rules)
        claimed, bound = sum(each.cost for each in solutions) / 7, sum(each.bound for each in solutions) / 7
        proven = all(each.status == "optimal" for each in solutions)
        # An unfinished answer may carry needless charges, so its true cost can be lower than claimed.
        agrees = isclose(priced.cost_per_day, claimed, rel_tol=1e-6, abs_tol=0.01) or (
            not proven and priced.cost_per_day < claimed
        )
        if priced.broken or not agrees or any(min(beds.own) < 0 for beds in week.values()):
            raise Refusal("schedule_failed_check")
        gap = 0.0 if proven else max(priced.cost_per_day - bound, 0.0)
        return Schedule("optimal" if proven else "time_limit", priced, gap)

    def _optimiser(self, names: tuple[str, ...], rules: Sequence[Rule], progress: Progress) -> Optimiser:
        return Optimiser({name: self.days[name] for name in names}, rules, self.seconds, progress)

    def _parts(self, rules: Sequence[Rule]) -> list[tuple[tuple[str, ...], tuple[Rule, ...]]]:
        groups = [{name} for name in self.days]
        for rule in rules:
            if rule.couples:
                tied = [group for group in groups if group & set(rule.care_types)]
                groups = [group for group in groups if group not in tied] + [set().union(*tied)]
        return [
            (
                tuple(name for name in self.days if name in group),
                tuple(
                    replace(rule, care_types=inside)
                    for rule in rules
                    if (inside := tuple(name for name in rule.care_types if name in group))
                ),
            )
            for group in groups
        ]

    def _conflict(self, progress: Progress) -> Refusal:
        """Drops each limiting rule in turn, keeping only those without which there would be a week."""
        involved = list(self.rules)
        for rule in self.rules:
            others = [other for other in involved if other != rule]
            if rule.limits and not all(
                self._optimiser(*part, progress).is_feasible() for part in self._parts(others)
            ):
                involved = others
        limited = {name for rule in involved if isinstance(rule, AtMost) for name in rule.care_types}
        needs = [
            Note("needs_beds", {"care_type": name, "beds": int(days.fewest.max())})
            for name, days in self.days.items()
            if name in limited and days.fewest.any()
        ]
        return Refusal("rules_conflict", rules=(*(rule.note for rule in involved if rule.limits), *needs))

"""The best week for a scenario: split into independent parts, solved, then checked and priced anew."""

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isclose
from typing import Literal

from engine.errors import Note, Refusal
from engine.planning.beds.by_provider import require_one_ward
from engine.planning.beds.decision import case_in
from engine.planning.schedule.decided import decided_rules
from engine.planning.schedule.optimum import GRACE_SECONDS, Optimiser
from engine.planning.schedule.pricing import PricedWeek, price_week
from engine.planning.schedule.program import Solution
from engine.planning.schedule.rules import AtMost, Rule, rules_of
from engine.planning.schedule.week import DayCosts, Week
from engine.progress import UNWATCHED, Progress
from engine.scenario import Scenario

TIME_LIMIT_SECONDS = 12.0
# Of what is left, for one search: the flat week and the rules' costs come after it.
_SHARE_OF_TIME = 0.85
_Part = tuple[tuple[str, ...], tuple[Rule, ...]]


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
    """Solves one scenario under varying rules, and never the same part twice. All share one time limit."""

    def __init__(self, scenario: Scenario, seconds: float = TIME_LIMIT_SECONDS) -> None:
        for care_type in scenario.care_types:
            require_one_ward(care_type)
            if care_type.costs.empty_bed == 0:
                raise Refusal("empty_beds_free", care_type=care_type.name)
        self.seconds = seconds
        self.allow(seconds)
        cases = {name: case_in(scenario, name) for name in scenario.names}
        self.days = {
            name: DayCosts(scenario.care_type(name), scenario.method, case) for name, case in cases.items()
        }
        peaks = {name: case.extras.peak_beds for name, case in cases.items()}
        self.own_rules = rules_of(scenario.rules, scenario.names, peaks)
        self.decided = decided_rules(scenario)
        self.rules = (*self.own_rules, *self.decided)
        self._solved: dict[_Part, Solution] = {}

    def allow(self, seconds: float) -> None:
        """For what is solved from now on."""
        self._deadline = time.monotonic() + seconds

    @property
    def seconds_left(self) -> float:
        """Below zero once the grace is being used."""
        return self._deadline - time.monotonic()

    def best(self, progress: Progress = UNWATCHED) -> Schedule:
        found = self.best_under(self.rules, progress)
        if found is None:
            raise self._conflict(progress)
        return found

    def best_under(self, rules: Sequence[Rule], progress: Progress = UNWATCHED) -> Schedule | None:
        """None if no week obeys these rules."""
        week: Week = {}
        solutions: list[Solution] = []
        # The largest last, as it gets the time that the others leave.
        parts = sorted(self._parts(rules), key=lambda part: len(part[0]))
        for part, watch in progress.each(parts):
            solution = self._solved.get(part) or self._solve(part, len(parts) - len(solutions), watch)
            solutions.append(solution)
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

    def _solve(self, part: _Part, parts_to_go: int, progress: Progress) -> Solution:
        try:
            solution = self._optimiser(part, progress, _SHARE_OF_TIME / min(parts_to_go, 3)).solve()
        except Refusal as refusal:
            if refusal.code != "out_of_time":
                raise
            return Solution("time_limit")
        if solution.week or solution.status == "infeasible":
            self._solved[part] = solution
        return solution

    def _optimiser(self, part: _Part, progress: Progress, share: float = 1.0) -> Optimiser:
        (names, rules), left = part, self.seconds_left
        if left < -GRACE_SECONDS:
            raise Refusal("out_of_time")
        seconds = share * max(left, 0)
        days = {name: self.days[name] for name in names}
        return Optimiser(days, rules, seconds, progress, left + GRACE_SECONDS - seconds)

    def _parts(self, rules: Sequence[Rule]) -> list[_Part]:
        groups = [{name} for name in self.days]
        for rule in rules:
            if rule.couples:
                tied = [group for group in groups if group & set(rule.care_types)]
                groups = [group for group in groups if group not in tied] + [set().union(*tied)]
        return [self._part(group, rules) for group in groups]

    def _part(self, group: set[str], rules: Sequence[Rule]) -> _Part:
        def inside(names: Iterable[str]) -> tuple[str, ...]:
            return tuple(name for name in names if name in group)

        narrowed = (replace(rule, care_types=inside(rule.care_types)) for rule in rules)
        return inside(self.days), tuple(rule for rule in narrowed if rule.care_types)

    def _conflict(self, progress: Progress) -> Refusal:
        """Drops each limiting rule in turn, keeping only those without which there would be a week."""
        involved = list(self.rules)
        for rule in self.rules:
            others = [other for other in involved if other != rule]
            # Without time to find out, the rule stays on the list.
            with suppress(Refusal):
                if rule.limits and not all(
                    self._optimiser(part, progress).is_feasible() for part in self._parts(others)
                ):
                    involved = others
        limited = {name for rule in involved if isinstance(rule, AtMost) for name in rule.care_types}
        needs = [
            Note("needs_beds", {"care_type": name, "beds": int(days.fewest.max())})
            for name, days in self.days.items()
            if name in limited and days.is_tabled and days.fewest.any()
        ]
        return Refusal("rules_conflict", rules=(*(rule.note for rule in involved if rule.limits), *needs))

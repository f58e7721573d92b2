"""Which beds a scenario runs: the parties' choice, else the best within the limits and the unit size."""

from dataclasses import dataclass
from functools import lru_cache

from engine.planning.advice import Outcome, advised, decided
from engine.planning.case import Case
from engine.planning.limits import kept, within_limits
from engine.planning.split import Move, move_to, starting_move
from engine.scenario import Scenario
from engine.scenario_rules import BedLimit


@dataclass(frozen=True)
class Decision:
    """`move` goes from today, or without one from the VVT's own choice, to the beds that are run."""

    case: Case
    move: Move

    @property
    def beds(self) -> int:
        return self.move.joint.beds

    @property
    def from_today(self) -> bool:
        return self.move.start.beds == self.case.choice.current

    @property
    def advice(self) -> Outcome:
        return advised(self.case)

    @property
    def cost_of_choice(self) -> float:
        """A day: the saving that the parties' choice gives up against the advice."""
        return move_to(self.case, self.move.start, self.advice).gain_per_day - self.move.gain_per_day

    @property
    def unlimited(self) -> Outcome:
        """The advice if beds came one at a time and without limits."""
        return advised(self.case.without_limits)


def decision(scenario: Scenario, name: str) -> Decision:
    case = case_in(scenario, name)
    return Decision(case, starting_move(case, case.choice.current))


@lru_cache(64)
def case_in(scenario: Scenario, name: str) -> Case:
    """A care type's case with the room that the scenario's bed limits leave it."""
    limits = scenario.rules.bed_limits
    if any(name in limit.care_types for limit in limits):
        limited = [
            each for each in scenario.care_types if any(each.name in limit.care_types for limit in limits)
        ]
        cases = tuple((each.name, Case.of(each, scenario.method)) for each in limited)
        if found := within_limits(cases, limits):
            return found[name]
    return Case.of(scenario.care_type(name), scenario.method)


def breaks_a_limit(scenario: Scenario, name: str) -> bool:
    """Through a choice of the parties, or because the limits cannot all be kept."""
    return not all(
        kept(limit, {each: decided(case_in(scenario, each)).beds for each in limit.care_types})
        for limit in scenario.rules.bed_limits
        if name in limit.care_types
    )


def only(scenario: Scenario, name: str) -> Scenario:
    """One care type with the same decision: a limit that it shared becomes the room that the others left."""
    choice, limits = case_in(scenario, name).choice, scenario.rules.bed_limits
    shares_a_limit = any(name in limit.care_types and len(limit.care_types) > 1 for limit in limits)
    for other in set(scenario.names) - {name}:
        scenario = scenario.without(other)
    if not shares_a_limit:
        return scenario
    room = BedLimit(care_types=(name,), beds=choice.most, exact=choice.fewest == choice.most)
    return scenario.changed(rules=scenario.rules.changed(bed_limits=[room]))


def as_decided(scenario: Scenario) -> Scenario:
    """For methods that work on the patients themselves: the adopted levers folded in, and the beds fixed."""
    return scenario.changed(
        care_types=[
            each.planned.changed(chosen_beds=decided(case_in(scenario, each.name)).beds)
            for each in scenario.care_types
        ]
    )

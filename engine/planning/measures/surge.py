"""Surge beds: extra beds that open only while all regular ones are taken, and cost only when used."""

from dataclasses import dataclass, replace

from engine.planning.beds.advice import Outcome, advised, outcome
from engine.planning.case import Case


@dataclass(frozen=True)
class Surge:
    case: Case
    beds: int
    cost_per_day: float

    @property
    def applied(self) -> Case:
        case = self.case.with_extras(surge_beds=self.beds, surge_bed_cost=self.cost_per_day)
        return replace(case, before=self.case.as_today)

    def in_use(self, regular: int) -> float:
        return self.outcome(regular).surge_in_use

    def outcome(self, regular: int) -> Outcome:
        return outcome(self.applied, regular)

    def advised(self) -> Outcome:
        return advised(self.applied)

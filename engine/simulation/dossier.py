"""All the answers for a scenario that take time, gathered for a report."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from engine.errors import Refusal
from engine.planning.contracts import Contract, agreement
from engine.planning.levers import Options, options
from engine.planning.outlook import Weeks, coming_weeks, ward_today
from engine.planning.schedule.review import Review, RuleCost, review, rule_costs
from engine.progress import UNWATCHED, Progress
from engine.queueing.ward import Ward
from engine.scenario import Scenario
from engine.simulation.check import Verdict, verdict
from engine.simulation.years import Years, years_of

T = TypeVar("T")


@dataclass(frozen=True)
class Dossier:
    """A part that was refused is None, and its reason is in `left_out`. The dictionaries are by care type."""

    scenario: Scenario
    agreed: dict[str, Contract]
    years: dict[str, Years]
    verdicts: dict[str, Verdict | None]
    options: dict[str, Options | None]
    weeks: dict[str, Weeks | None]
    schedule: Review | None
    rule_costs: list[RuleCost] | None
    ward: Ward | None
    left_out: list[Refusal]


def gather(scenario: Scenario, progress: Progress = UNWATCHED) -> Dossier:
    left_out: list[Refusal] = []

    def unless_refused(work: Callable[..., T], *inputs: Any) -> T | None:
        try:
            return work(*inputs)
        except Refusal as refusal:
            left_out.append(refusal)
            return None

    agreed, method = agreement(scenario), scenario.method
    verdicts, levers, weeks = {}, {}, {}
    for care_type, watch in progress.part(0, 0.6).each(scenario.care_types):
        name = care_type.name
        verdicts[name] = unless_refused(verdict, care_type, method, "quick", watch.part(0, 0.6))
        levers[name] = unless_refused(options, scenario, name, watch.part(0.6, 0.9))
        weeks[name] = unless_refused(coming_weeks, care_type, method, watch.part(0.9, 1))
    years = years_of(scenario, agreed, progress.part(0.6, 0.8))
    schedule = unless_refused(review, scenario, progress.part(0.8, 0.9))
    costs = unless_refused(rule_costs, schedule, progress.part(0.9, 1)) if schedule else None
    knows_beds = all(each.current_beds is not None for each in scenario.care_types)
    ward = unless_refused(ward_today, scenario) if knows_beds else None
    return Dossier(scenario, agreed, years, verdicts, levers, weeks, schedule, costs, ward, left_out)

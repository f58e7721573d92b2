"""Single simulated years before and after an agreement, to see how a bad one falls."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from engine.errors import Refusal
from engine.planning.contracts import Contract
from engine.planning.costs import CostCurve
from engine.planning.plan import Plan
from engine.progress import UNWATCHED, Progress
from engine.scenario import Scenario
from engine.simulation.detail import observe


class Years(NamedTuple):
    before: CostCurve
    after: CostCurve


def years_of(
    scenario: Scenario, agreed: Mapping[str, Contract], progress: Progress = UNWATCHED
) -> dict[str, Years]:
    """A care type that is past the simulation's limits is left out."""
    found = {}
    for name, watch in progress.each(list(agreed)):
        plans = [Plan.flat(side.beds) for side in (agreed[name].move.start, agreed[name].move.joint)]
        with suppress(Refusal):
            seen = observe(scenario.care_type(name), plans, watch)
            found[name] = Years(*(seen[plan].years for plan in plans))
    return found

"""Single simulated years before and after an agreement, to see how a bad one falls."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.errors import Refusal
from engine.planning.money.contracts import Contract
from engine.planning.money.costs import CostCurve
from engine.planning.schedule.plan import Plan, levers_left_out
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType, Scenario
from engine.simulation.compile import compile_kernel
from engine.simulation.detail import observe


class SimulatedYears(NamedTuple):
    before: CostCurve
    after: CostCurve


def years_of(
    scenario: Scenario, agreed: Mapping[str, Contract], progress: Progress = UNWATCHED
) -> dict[str, SimulatedYears]:
    """Leaves out a region, and a care type past the simulation's limits or with a lever that it lacks."""
    found = {}
    if progress is UNWATCHED:
        compile_kernel()
    with suppress(Refusal):
        for name, watch in (progress.within() if progress is UNWATCHED else progress).each(list(agreed)):
            care_type, move = scenario.care_type(name), agreed[name].move
            if not (levers_left_out(care_type) or care_type.providers):
                with suppress(Refusal):
                    start, end = Plan.flat(move.start.beds), Plan.flat(move.joint.beds)
                    found[name] = _years(care_type, start, end, watch)
    return found


def _years(care_type: CareType, start: Plan, agreed: Plan, progress: Progress) -> SimulatedYears:
    if not care_type.adopted:
        seen = observe(care_type, [start, agreed], progress)
        return SimulatedYears(seen[start].years, seen[agreed].years)
    # The levers change the patients, so these are other years: as many of each, in no pairs.
    before = observe(care_type.adopting(()), [start], progress.part(0, 0.5))[start].years
    after = observe(care_type, [agreed], progress.part(0.5, 1))[agreed].years
    count = min(before.waiting.size, after.waiting.size)
    return SimulatedYears(_first(before, count), _first(after, count))


def _first(years: CostCurve, count: int) -> CostCurve:
    return replace(years, **{key: each[:count] for key, each in vars(years).items() if np.ndim(each)})


Years = SimulatedYears  # Its released name.

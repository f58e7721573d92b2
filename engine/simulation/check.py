"""Does the advice survive the real stays and the real week?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import sqrt
from typing import Literal

import numpy as np

from engine.errors import Refusal
from engine.planning.beds.advice import advised, decided, settles, waiting_and_emptiness
from engine.planning.beds.decision import decision
from engine.planning.beds.room import allowed, lowest_point, room
from engine.planning.case import Case
from engine.planning.schedule.plan import Plan, levers_left_out
from engine.progress import UNWATCHED, Progress
from engine.queueing.calendar import Block
from engine.scenario import CareType, Method, Scenario
from engine.simulation.horizon import MAX_WORK, comparable, horizon_for, on_average
from engine.simulation.runs import Effort, Simulation, simulate
from engine.simulation.statistics import Interval

Thoroughness = Literal["quick", "precise", "very_precise"]
# The precision sought, as a share of what the advice costs in waiting and emptiness, and the work allowed.
THOROUGHNESS: dict[Thoroughness, tuple[float, float]] = {
    "quick": (0.01, 6e7),
    "precise": (0.0025, 6e8),
    "very_precise": (0.001, MAX_WORK),
}
# A difference below this share is "about the same", even where it is no noise.
SAME_SHARE = 0.02
_FIRST_PATIENTS, _FIRST_RUNS = 1_600_000, 500


@dataclass(frozen=True)
class Verdict:
    advised: int
    cheapest: int
    # The numbers of beds that cost about as much as the cheapest, itself included.
    about_the_same: tuple[int, ...]
    simulation: Simulation
    precision: float
    levers_left_out: tuple[str, ...] = ()
    # Whether `advised` is a choice of the parties that differs from the advice.
    chosen: bool = False
    # Whether a limit, a unit or a floor kept cheaper numbers out of the comparison.
    is_held: bool = False
    # On top of every number of beds here.
    block: Block | None = None

    @property
    def confirms(self) -> bool:
        return self.advised in self.about_the_same

    @property
    def cost(self) -> Interval:
        return self.simulation.results[Plan.flat(self.advised)].cost_per_day

    @property
    def loss(self) -> Interval:
        return self.simulation.extra_cost(Plan.flat(self.advised), Plan.flat(self.cheapest))


def _yardstick(care_type: CareType, method: Method) -> float:
    return max(waiting_and_emptiness(Case.of(care_type, method)), 1.0)


def to_check(scenario: Scenario, name: str) -> CareType:
    """With the beds that the scenario runs, which the care type alone does not know under a joint limit."""
    return scenario.care_type(name).changed(chosen_beds=decision(scenario, name).beds)


def advised_plan(care_type: CareType, method: Method) -> Plan:
    chosen = care_type.chosen_beds if "winter" in care_type.adopted else None
    return Plan.flat(decided(Case.of(care_type, method)).beds if chosen is None else chosen)


def takes_long(care_type: CareType, method: Method, case: Case | None = None) -> bool:
    return horizon_for(care_type, on_average([advised_plan(care_type, method)], case)).patients > 300_000


def compare(
    care_type: CareType,
    method: Method,
    plans: Sequence[Plan],
    thoroughness: Thoroughness,
    progress: Progress = UNWATCHED,
    case: Case | None = None,
) -> Simulation:
    """The advice and those of `plans` that settle, on the same patients."""
    anchor = advised_plan(care_type, method)
    plans = [anchor, *(plan for plan in plans if comparable(care_type, *on_average([anchor, plan], case)))]
    share, most_work = THOROUGHNESS[thoroughness]
    runs = horizon_for(care_type, on_average(plans, case)).runs_for(_FIRST_PATIENTS, _FIRST_RUNS)
    effort = Effort(runs, share * _yardstick(care_type, method), most_work)
    return simulate(care_type, plans, effort, progress=progress, case=case)


def verdict(
    care_type: CareType,
    method: Method,
    thoroughness: Thoroughness = "quick",
    progress: Progress = UNWATCHED,
    case: Case | None = None,
) -> Verdict:
    """On the decided beds, against others that can be run. `case` brings the scenario's bed limits."""
    case = case or Case.of(care_type, method)
    advice, centre, unit = advised_plan(care_type, method).beds[0], advised(case).beds, case.choice.unit
    step, yardstick = unit * max(round(sqrt(care_type.load) / 8 / unit), 1), _yardstick(care_type, method)
    for _ in range(8):
        around = allowed(room(case), centre // unit * unit + step * np.arange(-3, 4))
        if case.region:
            around = around.clip(max(room(case).fewest, int(case.fewest_that_settle)), room(case).most)
        found = compare(
            care_type, method, [Plan.flat(beds) for beds in around.tolist()], thoroughness, progress, case
        )
        best = found.cheapest()
        if best.beds[0] not in (centre - 3 * step, centre + 3 * step):
            break
        centre += 5 * step * (1 if best.beds[0] > centre else -1)
    extra = {plan.beds[0]: found.extra_cost(plan, best) for plan in found.results}
    same = sorted(
        beds for beds, cost in extra.items() if cost.low <= 0 or cost.mean <= SAME_SHARE * yardstick
    )
    precision = THOROUGHNESS[thoroughness][0] * yardstick
    chosen = advice != advised(case).beds
    lowest = lowest_point(case)
    is_held = lowest not in (advice, *allowed(room(case), np.array([lowest // unit * unit])))
    left_out = levers_left_out(care_type, with_block=True)
    return Verdict(
        advice, best.beds[0], tuple(same), found, precision, left_out, chosen, is_held, case.extras.block
    )


def over_recovery(
    care_type: CareType, plan: Plan, progress: Progress = UNWATCHED, case: Case | None = None
) -> dict[float, Interval]:
    """The cost of one plan as κ goes from 0 to 1, leaving out where the queue hardly settles.

    `case` brings a region's division of the beds, which then stays the same.
    """
    costs = {}
    for recovery, watch in progress.each([0.0, 0.2, 0.4, 0.6, 0.8, 1.0]):
        varied, placed = care_type.changed(recovery_while_waiting=recovery), None
        if case and case.region:
            region = case.region.fixed_at(plan.beds[0], recovery_while_waiting=recovery)
            placed = replace(case, recovery=recovery, region=region)
        elif case and case.extras.block:
            placed = replace(case, recovery=recovery)
        try:
            runs = horizon_for(varied, on_average([plan], case)).runs_for(_FIRST_PATIENTS, _FIRST_RUNS)
        except Refusal:
            continue
        if not placed or settles(placed, plan.beds[0]):
            found = simulate(varied, [plan], Effort(runs), progress=watch, case=placed)
            costs[recovery] = found.results[plan].cost_per_day
    return costs

"""Several plans on the same patients, run after run, until there are enough."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.case import Case
from engine.planning.schedule.plan import Plan, as_run, plan_costs
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.simulation import kernel
from engine.simulation.by_day import winter_runs
from engine.simulation.horizon import MAX_WORK, Horizon, horizon_for, on_average
from engine.simulation.patients import Stream, draw
from engine.simulation.placed_plans import placed_block, require_level
from engine.simulation.statistics import Interval, Tally
from engine.simulation.threads import in_order

# Places in what `run_block` gives.
COST, _COUNTS, _ELSEWHERE = 3, slice(4, 7), 7
# Placing a patient among providers takes this many times as long as admitting one to a ward.
_PLACING = 5
_NOBODY = Interval(0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Effort:
    """So many runs, and then more until the first plan's cost is known to ± `precision` euros a day."""

    runs: int = 500
    precision: float | None = None
    most_work: float = MAX_WORK


@dataclass(frozen=True)
class Result:
    waiting: Interval
    empty: Interval
    overbeds: Interval
    cost_per_day: Interval
    arrived: int
    left: int
    present: int
    elsewhere_per_day: Interval = _NOBODY


@dataclass(frozen=True)
class Simulation:
    horizon: Horizon
    runs: int
    results: dict[Plan, Result]
    _differences: Tally

    def extra_cost(self, plan: Plan, than: Plan) -> Interval:
        """A day. Paired, run by run, which takes out most of the noise."""
        order = list(self.results)
        return self._differences.interval(order.index(plan), order.index(than))

    def cheapest(self) -> Plan:
        return min(self.results, key=lambda plan: self.results[plan].cost_per_day.mean)


def run_block(
    care_type: CareType, plans: Sequence[Plan], horizon: Horizon, runs: int, stream: Stream
) -> Array:
    """By run and plan: waiting, empty, overbeds, cost, three head counts, and those gone elsewhere."""
    plans = [as_run(care_type, plan) for plan in plans]
    patients = draw(care_type.planned, horizon.days, runs, stream)
    weeks, surges = np.array([plan.beds for plan in plans]), np.array([plan.surge for plan in plans])
    recovery = float(care_type.recovery_while_waiting)
    found = kernel.measure(
        patients.arrival,
        patients.stay,
        patients.bounds,
        recovery,
        # More beds than patients change nothing, and would cost time.
        weeks.clip(max=np.diff(patients.bounds).max()),
        surges,
        horizon.warm_up,
        horizon.days,
        patients.flow,
    )
    waiting, overbeds = found[..., kernel.WAITING], found[..., kernel.OVERBEDS]
    empty = np.maximum(weeks.mean(axis=1) - found[..., kernel.IN_BED] + overbeds, 0)
    cost = plan_costs(care_type, weeks, waiting, empty, overbeds).total
    return np.dstack([waiting, empty, overbeds, cost, found[..., kernel.ARRIVED :]])


def simulate(
    care_type: CareType,
    plans: Sequence[Plan],
    effort: Effort,
    stream: Stream = (0,),
    progress: Progress = UNWATCHED,
    case: Case | None = None,
) -> Simulation:
    """`case` brings a winter block, and for a region the care types with which it shares swing beds."""
    plans, case = list(dict.fromkeys(plans)), case or Case.of(care_type)
    if case.region:
        require_level(case, plans)
    horizon = horizon_for(care_type, on_average(plans, case))
    work = horizon.work(plans) * (_PLACING if case.region or case.extras.block else 1)
    if effort.runs * work > MAX_WORK:
        raise Refusal("too_much_work", runs=effort.runs, most=int(MAX_WORK / work))
    most = max(int(min(effort.most_work, MAX_WORK) / work), effort.runs)
    measures, differences = Tally(), Tally()
    counts = np.zeros((len(plans), 3), dtype=np.int64)

    def block(task: tuple[int, int]) -> Array:
        first, runs = task
        if case.extras.block:
            return winter_runs(care_type, case, plans, horizon, runs, (*stream, first))
        if case.region:
            return placed_block(care_type, case, plans, horizon, runs, (*stream, first))
        return run_block(care_type, plans, horizon, runs, (*stream, first))

    wanted, size = effort.runs, horizon.block_runs
    while measures.count < wanted:
        tasks = ((first, min(size, wanted - first)) for first in range(measures.count, wanted, size))
        for found in in_order(block, tasks, horizon.blocks_at_once):
            measures.add(found)
            differences.add(found[:, :, None, COST] - found[:, None, :, COST])
            counts += found[..., _COUNTS].sum(axis=0).astype(np.int64)
            knows_the_end = effort.precision is None or wanted > effort.runs
            progress.report(measures.count / wanted if knows_the_end else 0)
        if effort.precision and (short := measures.interval(0, COST).half_width / effort.precision) > 1:
            wanted = min(ceil(1.1 * wanted * short**2), most)
    results = {plan: _result(measures, index, *counts[index].tolist()) for index, plan in enumerate(plans)}
    return Simulation(horizon, measures.count, results, differences)


def _result(measures: Tally, plan: int, arrived: int, left: int, present: int) -> Result:
    waiting, empty, overbeds, cost = (measures.interval(plan, measure) for measure in range(COST + 1))
    return Result(waiting, empty, overbeds, cost, arrived, left, present, measures.interval(plan, _ELSEWHERE))

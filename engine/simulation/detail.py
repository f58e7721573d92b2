"""What the averages hide: single waits, single years, the weekdays and the warm-up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.planning.beds.by_provider import require_one_ward
from engine.planning.money.costs import CostCurve
from engine.planning.schedule.plan import Plan, as_run, plan_costs
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.simulation import kernel
from engine.simulation.horizon import YEAR, Horizon, horizon_for
from engine.simulation.patients import draw
from engine.simulation.threads import in_order

# The upper ends, in days, of all classes of waits but the last.
WAIT_CLASSES = (0, 2, 7, 14, 28)
_PATIENTS, _MOST_RUNS, _STREAM = 800_000, 250, (0, 3)
_CURVE_POINTS = 100


@dataclass(frozen=True)
class Detail:
    wait_shares: Array
    # Costs a day, with an entry for each simulated year. All plans have the same years.
    years: CostCurve
    # Monday to Sunday.
    waiting: Array
    in_bed: Array
    overbeds: Array
    # The mean number waiting from the start of a run, to well past the warm-up.
    opening_days: Array
    opening_waiting: Array


def observe(care_type: CareType, plans: Sequence[Plan], progress: Progress = UNWATCHED) -> dict[Plan, Detail]:
    require_one_ward(care_type)
    planned, plans = care_type.planned, list(dict.fromkeys(plans))
    horizon = horizon_for(care_type, plans)
    runs, size = horizon.runs_for(_PATIENTS, _MOST_RUNS), horizon.block_runs
    stride = 7 * max(round(3 * horizon.warm_up / 7 / _CURVE_POINTS), 1)

    def block(first: int) -> list[list[tuple[Array, ...]]]:
        patients = draw(planned, horizon.days, min(size, runs - first), (*_STREAM, first))
        each_run = ((*patients.run(run), patients.flow_of(run)) for run in range(patients.bounds.size - 1))
        return [[_one_run(care_type, plan, horizon, stride, *run) for plan in plans] for run in each_run]

    seen: list[list[tuple[Array, ...]]] = []
    for found in in_order(block, range(0, runs, size), horizon.blocks_at_once):
        seen += found
        progress.report(len(seen) / runs)
    details = {}
    for plan, of_plan in zip(plans, zip(*seen, strict=True), strict=True):
        waits, years, weekdays, opening = map(np.array, zip(*of_plan, strict=True))
        waiting, in_bed, overbeds = np.concatenate(list(years), axis=1)
        day_waiting, day_in_bed, day_overbeds = weekdays.mean(axis=0)
        details[plan] = Detail(
            wait_shares=waits.sum(axis=0) / max(waits.sum(), 1),
            years=plan_costs(care_type, plan.beds, waiting, np.mean(plan.beds) - in_bed + overbeds, overbeds),
            waiting=day_waiting,
            in_bed=day_in_bed,
            overbeds=day_overbeds,
            opening_days=(np.arange(opening.shape[1]) + 0.5) * stride,
            opening_waiting=opening.mean(axis=0),
        )
    return details


def _one_run(
    care_type: CareType,
    plan: Plan,
    horizon: Horizon,
    stride: int,
    arrival: Array,
    stay: Array,
    flow: kernel.Delays | None,
) -> tuple[Array, ...]:
    start, leave, over = np.empty_like(arrival), np.empty_like(arrival), np.zeros(horizon.days)
    beds, surge = np.array(plan.beds).clip(max=arrival.size), as_run(care_type, plan).surge
    recovery, fate = float(care_type.recovery_while_waiting), flow and np.empty(arrival.size, np.int8)
    kernel.admit(arrival, stay, recovery, beds, surge, start, leave, over, flow, fate)
    by_day = np.array(
        [*(kernel.present_by_day(*span, horizon.days) for span in ((arrival, start), (start, leave))), over]
    )
    # The class of a wait that starts later than this could still be open when the run ends.
    counted = (arrival >= horizon.warm_up) & (arrival < horizon.days - WAIT_CLASSES[-1] - 1)
    start -= arrival
    waits = np.diff([0, *(np.count_nonzero(counted & (start <= most)) for most in (*WAIT_CLASSES, np.inf))])
    measured = by_day[:, horizon.warm_up :]
    opening = by_day[0, : 3 * horizon.warm_up // stride * stride].reshape(-1, stride).mean(axis=1)
    return waits, measured.reshape(3, -1, YEAR).mean(axis=2), measured.reshape(3, -1, 7).mean(axis=1), opening

"""A few months, day by day, with the same patients under each plan. Run by the SimPy model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.beds.by_provider import require_one_ward
from engine.planning.schedule.plan import Plan, as_run
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.simulation.horizon import YEAR, horizon_for
from engine.simulation.patients import draw
from engine.simulation.simpy_model import follow

DAYS = 126
_MOST_PATIENTS, _MOST_WARM_UP = 40_000, 20_000
_STREAM = 4


@dataclass(frozen=True)
class Replay:
    """Head counts at each day's noon."""

    plan: Plan
    in_bed: Array
    waiting: Array


def replay(
    care_type: CareType, plans: Sequence[Plan], seed: int = 0, progress: Progress = UNWATCHED
) -> list[Replay]:
    require_one_ward(care_type)
    care_type = care_type.planned
    affordable = (_MOST_PATIENTS - care_type.load) / care_type.mean_arrivals - DAYS
    # With a season, the months shown begin in January.
    period = YEAR if care_type.month_factors else 7
    settling = 3 * (care_type.stay.mean_days + care_type.turnaround_days + care_type.handover_days)
    if affordable < max(settling, period):
        raise Refusal("replay_too_large", care_type=care_type.name)
    warm_up = min(
        horizon_for(care_type, plans).warm_up, int(min(affordable, _MOST_WARM_UP)) // period * period
    )
    patients = draw(care_type, warm_up + DAYS, 1, (seed, _STREAM))
    (arrival, stay), recovery = patients.run(0), care_type.recovery_while_waiting
    noons, replays = warm_up + np.arange(DAYS) + 0.5, []
    for plan, _ in progress.each(plans):
        times = follow(arrival, stay, recovery, as_run(care_type, plan), warm_up + DAYS, patients.flow)
        arrived, waited, left = (np.searchsorted(np.sort(each), noons) for each in (arrival, *times))
        replays.append(Replay(plan, waited - left, arrived - waited))
    return replays

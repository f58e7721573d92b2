"""How long a run must be for this scenario, and how much work may be asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf, sqrt

from engine.errors import Refusal
from engine.planning.case import Case
from engine.planning.schedule.plan import Plan, capacity, require_settling
from engine.queueing.flow import days_to_admission
from engine.scenario import CareType
from engine.simulation.placement.dates import YEAR

LEAST_MEASURED_DAYS = 11 * YEAR
LEAST_RUNS = 10
MAX_RUN_PATIENTS = 10_000_000
MAX_RUN_DAYS = 3_000_000
# In patients, each counted once for every plan: about a minute on two cores.
MAX_WORK = 4_000_000_000
# What is left of the start after this many relaxation times is below a thousandth.
_RELAXATIONS = 7.5
_BLOCK_PATIENTS = 100_000
# What the runs under way may hold together, and what a patient takes without and with the five facts.
_MOST_BYTES, _PLAIN_BYTES, _FLOW_BYTES = 500_000_000, 50, 75


@dataclass(frozen=True)
class Horizon:
    warm_up: int
    measured: int
    patients: float
    bytes_a_patient: int = _PLAIN_BYTES

    @property
    def days(self) -> int:
        return self.warm_up + self.measured

    @property
    def block_runs(self) -> int:
        """The runs that are drawn together. It depends on the scenario alone, so threads change nothing."""
        return max(int(_BLOCK_PATIENTS / (self.patients + self.days / 10)), 1)

    @property
    def blocks_at_once(self) -> int:
        size = self.bytes_a_patient * self.block_runs * (self.patients + self.days)
        return max(int(_MOST_BYTES / size), 1)

    def runs_for(self, patients: float, most: int) -> int:
        return min(max(int(patients / max(self.patients, self.days / 10)), LEAST_RUNS), most)

    def work(self, plans: Sequence[Plan]) -> float:
        """Of one run. Days and wide swings in beds cost time too."""
        swings = (max(plan.beds) + plan.surge - min(plan.beds) for plan in plans)
        return sum(self.patients * (1 + swing / 200) + self.days / (5 if swing else 50) for swing in swings)


def horizon_for(care_type: CareType, plans: Sequence[Plan]) -> Horizon:
    """The warm-up follows the plan whose queue forgets its start most slowly."""
    for plan in plans:
        require_settling(care_type, plan)
    care_type = care_type.planned
    stay = care_type.stay
    room = min(sqrt(capacity(care_type, plan)) for plan in plans) - sqrt(care_type.load)
    held = stay.mean_days + care_type.turnaround_days
    leaving = care_type.recovery_while_waiting + held / (care_type.patience_days or inf)
    # A queue drains as patients leave it or through spare beds, and no faster than stays end.
    pace = min(max(leaving, max(room, 0) ** 2), 1)
    unevenness = min(max((1 + stay.spread**2) / 2, 1), 4)
    # A bed that comes free also waits for a day with admissions.
    cycle = held + days_to_admission(care_type.admits_on).max()
    settling = _RELAXATIONS * unevenness * cycle / pace + _RELAXATIONS * care_type.handover_days
    period = YEAR if care_type.month_factors else 7
    warm_up = period * ceil(max(settling, 28) / period - 1e-9)
    measured = max(YEAR * round(4 * warm_up / YEAR), LEAST_MEASURED_DAYS)
    days = warm_up + measured
    patients = care_type.load + care_type.mean_arrivals * days
    size = _FLOW_BYTES if care_type.flow_facts else _PLAIN_BYTES
    limit = MAX_RUN_PATIENTS * _PLAIN_BYTES // size
    if patients > limit or days > MAX_RUN_DAYS:
        code = "run_too_slow_to_settle" if pace < 0.05 or days > MAX_RUN_DAYS else "run_too_large"
        raise Refusal(code, care_type=care_type.name, patients=patients, days=days, limit=limit)
    return Horizon(warm_up, measured, patients, size)


def on_average(plans: Sequence[Plan], case: Case | None) -> list[Plan]:
    """With the case's winter block spread over the year, which is what a queue settles by."""
    more = int(case.extras.block.mean_beds) if case and case.extras.block else 0
    return [Plan(tuple(beds + more for beds in plan.beds), plan.surge) for plan in plans]


def comparable(care_type: CareType, anchor: Plan, plan: Plan) -> bool:
    """Whether `plan` settles soon enough to be run beside `anchor`."""
    try:
        return horizon_for(care_type, [plan]).days <= 40 * horizon_for(care_type, [anchor]).days
    except Refusal:
        return False

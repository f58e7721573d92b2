"""A plan priced by the exact week: no noise, carry-over included, stays taken as exponential."""

from dataclasses import dataclass

from engine.planning.plan import Plan, capacity, plan_costs, require_settling
from engine.progress import UNWATCHED, Progress
from engine.queueing.day_chain import MAX_WORK
from engine.queueing.exact_week import ExactWeek, exact_week
from engine.scenario import CareType


@dataclass(frozen=True)
class Evaluation:
    by_day: ExactWeek
    waiting: float
    empty: float
    overbeds: float
    cost_per_day: float


def evaluate(
    care_type: CareType, plan: Plan, progress: Progress = UNWATCHED, most_work: float = MAX_WORK
) -> Evaluation:
    require_settling(care_type, plan)
    week = exact_week(
        care_type.weekday_arrivals,
        care_type.stay.mean_days,
        care_type.recovery_while_waiting,
        plan.beds,
        capacity(care_type, plan),
        plan.surge,
        progress,
        most_work,
    )
    waiting, empty, overbeds = (float(days.mean()) for days in week)
    cost = plan_costs(care_type, plan.beds, waiting, empty, overbeds).total
    return Evaluation(week, waiting, empty, overbeds, float(cost))

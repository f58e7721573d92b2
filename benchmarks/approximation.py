"""The error of the instant answer against the simulation, over the corners and middle of the tested range."""

from collections.abc import Iterator
from itertools import product
from math import ceil, sqrt
from typing import Any, NamedTuple

import numpy as np

from benchmarks.timing import row
from engine.planning.advice import advised, settles
from engine.planning.case import Case
from engine.planning.costs import cost_curve
from engine.planning.plan import Plan
from engine.presets import GRZ
from engine.scenario import CareType, Distribution
from engine.scenario_rules import WEEKDAYS
from engine.simulation.horizon import horizon_for
from engine.simulation.runs import Effort, simulate

LOADS, STAYS, RECOVERIES = (5, 25, 300), (10, 40, 400), (0.1, 0.3, 1.0)
_PATIENTS = 1_000_000


def season(swing: float) -> tuple[float, ...]:
    return tuple((1 + swing * np.cos(np.arange(12) * np.pi / 6)).tolist())


SETTINGS: dict[str, dict[str, Any]] = {
    "None of the five": {},
    "Handover 2 days": {"handover_days": 2},
    "Handover 10 days": {"handover_days": 10},
    "Turnaround 1 day": {"turnaround_days": 1},
    "Turnaround 7 days": {"turnaround_days": 7},
    "Admitting on 5 days": {"admission_days": WEEKDAYS[:5]},
    "Admitting on 2 days": {"admission_days": ("mon", "thu")},
    "Patience 60 days": {"patience_days": 60},
    "Patience 7 days": {"patience_days": 7},
    "Season ±15%": {"season": season(0.15)},
    "Season ±30%": {"season": season(0.3)},
    "All five, mild": {"handover_days": 2, "turnaround_days": 1, "admission_days": WEEKDAYS[:5], "patience_days": 60, "season": season(0.15)},
    "All five, strong": {"handover_days": 10, "turnaround_days": 7, "admission_days": ("mon", "thu"), "patience_days": 7, "season": season(0.3)},
}


class Errors(NamedTuple):
    """Shares. The waiting counts against at least half a patient, and euros against waiting and emptiness."""

    waiting_when_full: float
    waiting_at_advice: float
    saving: float
    lost_by_advice: float


def errors(care_type: CareType) -> Errors:
    """A full ward has half a standard deviation fewer beds than are wanted; the saving is from there."""
    case = Case.of(care_type)
    load, advice = float(case.intake.load), advised(case).beds
    full, step = max(round(load - sqrt(load) / 2), 1), ceil(sqrt(load) / 8)
    assert settles(case, full)
    beds = [full, advice, *(max(advice + step * offset, 1) for offset in (-3, -2, -1, 1, 2, 3))]
    plans = [Plan.flat(count) for count in beds]
    runs = horizon_for(care_type, plans).runs_for(_PATIENTS, 2000)
    results = simulate(care_type, plans, Effort(runs)).results
    waiting, empty, cost = (
        np.array([getattr(results[plan], key).mean for plan in plans])
        for key in ("waiting", "empty", "cost_per_day")
    )
    curve = cost_curve(case, beds)
    at_stake = case.cost_of_a_day_waited * waiting + case.empty_bed * empty
    return Errors(
        *((curve.waiting - waiting) / np.maximum(waiting, 0.5))[:2],
        (curve.total[0] - curve.total[1] - (cost[0] - cost[1])) / at_stake[0],
        (cost[1] - cost.min()) / at_stake[1],
    )


def grid(setting: dict[str, Any], distribution: Distribution) -> Iterator[CareType]:
    for load, days, recovery in product(LOADS, STAYS, RECOVERIES):
        stay = GRZ.stay.reshaped(distribution).changed(mean_days=days)
        yield GRZ.changed(stay=stay, recovery_while_waiting=recovery, **setting).with_mean_arrivals(load / days)


def main() -> None:
    """Exponential stays show the error of the five facts alone; lognormal ones add that of the shape."""
    for distribution in ("exponential", "lognormal"):
        row(f"Stays {distribution}", "Waiting, full ward", "Waiting, at the advice", "Saving", "Lost by the advice")
        for name, setting in SETTINGS.items():
            found = np.abs([errors(care_type) for care_type in grid(setting, distribution)])
            row(name, *(f"{np.median(each):.0%} ({each.max():.0%})" for each in found.T))


if __name__ == "__main__":
    main()

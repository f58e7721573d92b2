"""The base case, with one arrival rate for all days."""

from engine.planning.case import Case
from engine.scenario import CareType, Method

BASE = {"name": "GRZ", "arrivals_per_day": 0.61, "stay": {"mean_days": 39.79, "cv": 0.68}}


def care_type(**changes):
    return CareType.of({**BASE, **changes})


def case(model="call-packing", allen_cunneen=False, **changes):
    return Case.of(care_type(**changes), Method(model=model, allen_cunneen=allen_cunneen))

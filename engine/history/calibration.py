"""Turning the model round: the demand at which it gives the occupancy that was seen."""

from dataclasses import replace

import numpy as np

from engine.planning.case import Case

_FACTORS = np.geomspace(0.5, 6, 80)
# A house that is always full could hide any queue. It is read as this full, and no fuller.
FULLEST = 0.994


def demand_for(case: Case, beds: int, in_bed: float) -> tuple[float, float]:
    """The load at which these beds hold so many patients, and the number then waiting."""
    loads = in_bed * _FACTORS
    waiting, empty = replace(case, arrivals=(loads / case.mean_stay)[:, None]).queue(np.array([beds]))
    settles = np.isfinite(waiting[:, 0])
    filled = np.maximum.accumulate((beds - empty[:, 0])[settles])
    target = min(in_bed, FULLEST * filled[-1] if case.always_settles else filled[-1])
    load, queue = (float(np.interp(target, filled, each[settles])) for each in (loads, waiting[:, 0]))
    return max(load, in_bed), queue

"""Where the approximation of the five facts was measured: benchmarks/approximation.py runs these ends."""

from engine.scenario import CareType

LOADS, STAY_DAYS = (2, 500), (7, 1000)
MOST_HANDOVER_DAYS, LEAST_PATIENCE_DAYS = 30, 3
# As a share of the stay, and of the mean month.
MOST_TURNAROUND, MOST_SWING = 0.25, 0.4
_ROUNDING = 1e-6


def untested(care_type: CareType) -> dict[str, tuple[float, float]]:
    """The inputs outside that range, today or with the adopted levers, each with its ends."""
    return _outside(care_type) | _outside(care_type.planned)


def _outside(care_type: CareType) -> dict[str, tuple[float, float]]:
    """Without the five facts nothing is approximated."""
    if not care_type.flow_facts:
        return {}
    stay, patience = care_type.stay.mean_days, care_type.patience_days
    swing = max(abs(factor - 1) for factor in care_type.month_factors or (1,))
    ranges = {
        "load": (care_type.load, *LOADS),
        "stay": (stay, *STAY_DAYS),
        "handover": (care_type.handover_days, 0, MOST_HANDOVER_DAYS),
        "turnaround": (care_type.turnaround_days, 0, MOST_TURNAROUND * stay),
        "patience": (patience or LEAST_PATIENCE_DAYS, LEAST_PATIENCE_DAYS, float("inf")),
        "season": (swing, 0, MOST_SWING),
    }
    return {
        key: (low, high)
        for key, (value, low, high) in ranges.items()
        if not low - _ROUNDING <= value <= high + _ROUNDING
    }

"""κ from linked files: how much shorter a stay is for each day waited before it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from engine.arrays import Array
from engine.distributions import Curve
from engine.history.estimates.fits import FAMILIES, maximise

_CHI_SQUARE_95 = 3.841458820694124
_FEWEST_WHO_WAITED = 20
# An interval wider than this leaves most of 0 to 1 open.
_WIDEST_TELLING = 0.6
_MOST_PAIRS = 3000
KAPPAS = np.linspace(0, 1, 201)


@dataclass(frozen=True)
class Recovery:
    linked: int
    waited: int
    estimate: float | None = None
    interval: tuple[float, float] = (0.0, 1.0)


def estimate_recovery(days: Array, finished: Array, waits: Array) -> Recovery:
    """A profile-likelihood interval. `estimate` is None when the data cannot tell.

    A stay R after a wait W has density f(R + κW)/P(S > κW). The profile takes the best of three
    families at each κ, so that the interval does not rest on one shape being right.
    """
    return recovery_from(recovery_profile(days, finished, waits), finished, waits)


def recovery_profile(days: Array, finished: Array, waits: Array) -> Array | None:
    """The log-likelihood at each of `KAPPAS`; None with too few who waited."""
    if np.count_nonzero(finished & (waits > 0)) < _FEWEST_WHO_WAITED or np.unique(days[finished]).size < 5:
        return None
    pairs = _distinct_pairs(days, finished, waits)
    grid = np.array([0, 0.08, 0.2, 0.35, 0.55, 0.75, 1])
    profiles = []
    for family in FAMILIES[1:]:
        curve, profile = Curve.of(family, float(days.sum() / finished.sum()), 1.0), []
        for recovery in grid:
            likelihood = _log_likelihood(recovery, *pairs)
            curve = maximise(likelihood, curve, days.size, rough=True)
            profile.append(likelihood(curve))
        if np.isfinite(profile).all():
            profiles.append(CubicSpline(grid, profile)(KAPPAS))
    return np.max(profiles, axis=0) if profiles else None


def recovery_from(best: Array | None, finished: Array, waits: Array) -> Recovery:
    waited = int(np.count_nonzero(finished & (waits > 0)))
    if best is None:
        return Recovery(finished.size, waited)
    plausible = KAPPAS[2 * (best.max() - best) <= _CHI_SQUARE_95]
    low, high = max(round(plausible[0] - 0.005, 3), 0.0), min(round(plausible[-1] + 0.005, 3), 1.0)
    telling = high - low <= _WIDEST_TELLING
    estimate = round(float(KAPPAS[best.argmax()]), 3) if telling else None
    return Recovery(finished.size, waited, estimate, (float(low), float(high)))


def _log_likelihood(
    recovery: float, days: Array, ended: Array, waits: Array, counts: Array
) -> Callable[[Curve], float]:
    full = days + recovery * waits
    distinct_waits, which = np.unique(waits, return_inverse=True)
    over, over_counts = full[ended], counts[ended]
    beyond = np.concatenate([full[~ended], recovery * distinct_waits])
    beyond_counts = np.concatenate([counts[~ended], -np.bincount(which, counts)])
    return lambda curve: float(
        over_counts @ curve.log_density(over) + beyond_counts @ curve.log_survival(beyond)
    )


def _distinct_pairs(days: Array, finished: Array, waits: Array) -> tuple[Array, Array, Array, Array]:
    """Equal rows once, with their count. Many distinct rows are grouped in cells some 3% wide."""
    step = 1e-6 if days.size <= _MOST_PAIRS else 0.03
    stay_cell = np.round(np.log(days) / step).astype(np.int64)
    wait_cell = np.round(np.log1p(waits) / (2 * step)).astype(np.int64)
    _, which, counts = np.unique(
        (stay_cell * 2**26 + wait_cell) * 2 + finished, return_inverse=True, return_counts=True
    )
    mean_days, ended, mean_waits = (np.bincount(which, values) / counts for values in (days, finished, waits))
    return mean_days, ended > 0, mean_waits, counts

"""A goodness-of-fit test that is valid when some stays are unfinished.

It is Hjort's chi-square: in each band of lengths, the stays that ended against the number that the
curve expects of those at risk. Allowing for the fitted parameters makes it a score test.
"""

from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

from engine.arrays import Array
from engine.distributions import Curve
from engine.history.estimates.survival import Survival

_ENDED_PER_BAND = 10
_MOST_BANDS = 10
_MOST_PIECES = 4000


def goodness_of_fit(curve: Curve, survival: Survival) -> float | None:
    """The p-value, or None when too few stays have ended."""
    total = survival.ended.sum()
    bands = int(min(total // _ENDED_PER_BAND, _MOST_BANDS))
    if bands < 4 or np.count_nonzero(survival.ended) < 2 * bands:
        return None
    # Each length stands for the stretch halfway to its neighbours, which suits whole days too.
    days, leaving = survival.days, survival.ended + survival.still_in
    edges = np.concatenate([[0], (days[:-1] + days[1:]) / 2, days[-1:]])
    piece = np.arange(days.size) * min(days.size, _MOST_PIECES) // days.size

    def expected_under(curve: Curve) -> Array:
        at_edge, at_length = -curve.log_survival(edges), -curve.log_survival(days)
        passing = (survival.at_risk - leaving) * np.diff(at_edge)
        return np.maximum(np.bincount(piece, passing + leaving * (at_length - at_edge[:-1])), 1e-12)

    ended, expected = np.bincount(piece, survival.ended), expected_under(curve)
    if not np.isfinite(expected).all():
        return 0.0
    fitted = [np.ones(ended.size)]
    if curve.family != "exponential":
        for nudged in (
            replace(curve, scale=curve.scale * 1.0001),
            replace(curve, shape=curve.shape * 1.0001),
        ):
            fitted.append(np.log(expected_under(nudged) / expected) / 1e-4)
    band = np.minimum(np.cumsum(expected) * bands // expected.sum(), bands - 1)
    in_band = [band == number for number in np.unique(band)]
    residual = (ended - expected) / np.sqrt(expected)

    def explained(columns: list[Array]) -> tuple[float, int]:
        design = np.column_stack(columns) * np.sqrt(expected)[:, None]
        weights, _, rank, _ = np.linalg.lstsq(design, residual, rcond=1e-5)
        return float(np.sum((design @ weights) ** 2)), int(rank)

    (with_bands, rank_with), (without, rank_without) = explained(fitted + in_band), explained(fitted)
    return (
        float(chdtrc(rank_with - rank_without, max(with_bands - without, 0)))
        if rank_with > rank_without
        else None
    )

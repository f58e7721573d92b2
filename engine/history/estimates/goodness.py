"""A goodness-of-fit test that is valid when some stays are unfinished, and when stays are in whole days.

It is Hjort's chi-square: in each band of lengths, the stays that ended against the number that the
curve expects of those at risk. Allowing for the fitted parameters makes it a score test.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

from engine.arrays import Array
from engine.distributions import Curve
from engine.survival import Survival

_ENDED_PER_BAND = 10
_MOST_BANDS = 10
_MOST_PIECES = 4000
_NUDGE = 1e-4
# A stay of k days by the calendar outlasted k plus a part of a day. That part is spread over the day
# when patients come and go at any hour, and is a half when lengths were rounded.
_PARTS_OF_A_DAY = ((np.arange(8) + 0.5) / 8, np.array([0.5]))


def goodness_of_fit(curve: Curve, survival: Survival) -> float | None:
    """The p-value of the curve's family; None when too few stays have ended, or at too few lengths."""
    bands = int(min(survival.ended.sum() // _ENDED_PER_BAND, _MOST_BANDS))
    if bands < 4 or np.count_nonzero(survival.ended) < 4:
        return None
    if step := _whole_step(survival.days):
        # The file does not say how it came to whole days, so a family must fail both ways.
        found = [_in_whole_steps(curve, survival, step, parts, bands) for parts in _PARTS_OF_A_DAY]
        return max((p_value for p_value in found if p_value is not None), default=None)
    if np.count_nonzero(survival.ended) < 2 * bands:
        return None
    return _in_exact_lengths(curve, survival, bands)


def _whole_step(days: Array) -> float | None:
    """A day, a week or a month, if all lengths count in that. Half a day stands for none."""
    counted = days[days != 0.5]
    step = float(np.diff(counted, prepend=0).min())
    steps = counted / max(step, 1)
    fits = step >= 1 and steps[-1] <= _MOST_PIECES and np.allclose(steps, np.round(steps), rtol=0, atol=1e-6)
    return step if fits else None


def _in_whole_steps(curve: Curve, survival: Survival, step: float, parts: Array, bands: int) -> float | None:
    """Each day, each patient at risk leaves or stays. The curve is fitted anew to just that."""
    day = np.floor(survival.days / step + 1e-6).astype(int)
    # A file without any stay of no days counts those as one.
    first = min(int(day[0]), 1)
    ended = np.bincount(day - first, survival.ended)
    at_risk = np.cumsum(np.bincount(day - first, survival.ended + survival.still_in)[::-1])[::-1]
    lengths = (np.arange(first, day[-1] + 1)[:, None] + parts) * step

    def hazard(curve: Curve) -> Array:
        logs = curve.log_survival(lengths)
        staying = logs[:, 0] + np.log(np.exp(logs - logs[:, :1]).mean(axis=1))
        return np.clip(-np.expm1(np.diff(staying, prepend=0)), 1e-12, 1 - 1e-9)

    def log_odds(curve: Curve) -> Array:
        chance = hazard(curve)
        return np.log(chance / (1 - chance))

    def likelihood(curve: Curve) -> float:
        chance = hazard(curve)
        return float(ended @ np.log(chance) + (at_risk - ended) @ np.log1p(-chance))

    with np.errstate(all="ignore"):
        for _ in range(30):
            chance, slopes = hazard(curve), _slopes(curve, log_odds)
            expected, variance = at_risk * chance, at_risk * chance * (1 - chance)
            if not np.isfinite(slopes).all():
                return None
            move, gain, _ = _regress(slopes, ended - expected, variance)
            now, move = likelihood(curve), move / max(1, np.abs(move).max())
            tries = (_moved(curve, move / 2**halving) for halving in range(8))
            if gain < 1e-3 or not (better := next((c for c in tries if likelihood(c) > now), None)):
                break
            curve = better
    return _score_test(ended, expected, variance, slopes, bands)


def _in_exact_lengths(curve: Curve, survival: Survival, bands: int) -> float | None:
    # Each length stands for the stretch halfway to its neighbours.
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
    slopes = _slopes(curve, lambda curve: np.log(expected_under(curve)))
    return _score_test(ended, expected, expected, slopes, bands)


def _moved(curve: Curve, logs: Array) -> Curve:
    factors = [*np.exp(logs).tolist(), 1.0]
    return replace(curve, scale=curve.scale * factors[0], shape=curve.shape * factors[1])


def _slopes(curve: Curve, figure: Callable[[Curve], Array]) -> Array:
    """A column for each parameter of the family, and no more: any other would explain a misfit away."""
    nudges, base = _NUDGE * np.eye(1 if curve.family == "exponential" else 2), figure(curve)
    return np.column_stack([(figure(_moved(curve, nudge)) - base) / _NUDGE for nudge in nudges])


def _regress(columns: Array, excess: Array, variance: Array) -> tuple[Array, float, int]:
    """The weights that best explain the excess, the chi-square that they explain, and their number."""
    design = columns * np.sqrt(variance)[:, None]
    weights, _, rank, _ = np.linalg.lstsq(design, excess / np.sqrt(variance), rcond=1e-5)
    return weights, float(np.sum((design @ weights) ** 2)), int(rank)


def _score_test(ended: Array, expected: Array, variance: Array, slopes: Array, bands: int) -> float | None:
    # A band closes once it is full, so that a day that fills several leaves no thin one behind.
    total, band = np.cumsum(expected), np.zeros(expected.size, dtype=int)
    full, reached = total[-1] / bands, 0.0
    while (
        total[-1] - (reached := total[min(np.searchsorted(total, reached + full), total.size - 1)]) > full / 2
    ):
        band += total > reached
    in_band = band[:, None] == np.unique(band)
    _, with_bands, rank_with = _regress(np.hstack([slopes, in_band]), ended - expected, variance)
    _, without, rank_without = _regress(slopes, ended - expected, variance)
    freedom = rank_with - rank_without
    return float(chdtrc(freedom, max(with_bands - without, 0))) if freedom > 0 else None

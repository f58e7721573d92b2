"""Arrival rates by weekday, and whether arrivals come as the model assumes: by chance, without trend."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.special import chdtrc, gammaincinv, ndtr

from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.history.census import per_day
from engine.queueing.chain import log_poisson

SIGNIFICANT = 0.05
_THINNEST_CELL = 5


@dataclass(frozen=True)
class PoissonTest:
    """Days with 0, 1, 2… arrivals. `p_value` is None when there are too few days to tell."""

    observed: Array
    expected: Array
    statistic: float
    degrees: int

    @property
    def p_value(self) -> float | None:
        return float(chdtrc(self.degrees, self.statistic)) if self.degrees > 0 else None

    @property
    def rejected(self) -> bool:
        return self.p_value is not None and self.p_value < SIGNIFICANT


@dataclass(frozen=True)
class Arrivals:
    count: int
    first_day: date
    last_day: date
    days: int
    per_weekday: tuple[float, ...]
    interval: tuple[float, float]
    pooled: PoissonTest
    by_weekday: tuple[PoissonTest, ...]
    # All weekdays together, each with its own rate: the test of what the model assumes.
    given_weekday: PoissonTest
    # The variance of daily counts over what chance alone gives.
    dispersion: float
    months: tuple[date, ...]
    per_month: Array
    # The fitted change from the first day to the last as a share of the mean, if it is beyond chance.
    trend: float | None

    @property
    def per_day(self) -> float:
        return sum(self.per_weekday) / 7


def count_arrivals(arrived: Array, window: tuple[int, int]) -> Arrivals | None:
    first, last = window
    counts = per_day(arrived, first, last)
    if not (count := int(counts.sum())):
        return None
    weekday = np.arange(first, last + 1) % 7
    of_weekday = [counts[weekday == day] for day in range(7)]
    # In less than a week some weekdays do not occur; they get the mean.
    rates = np.array([days.mean() if days.size else counts.mean() for days in of_weekday])
    expected = rates[weekday]
    open_days = expected > 0
    residual = (counts - expected)[open_days]
    freedom = max(open_days.sum() - (rates > 0).sum(), 1)
    dispersion = float((residual**2 / expected[open_days]).sum() / freedom)
    tests = tuple(poisson_test(days, counts.max()) for days in of_weekday)
    dates = (np.arange(first, last + 1) - day_number(date(1970, 1, 1))).astype("datetime64[D]")
    months, month_of = np.unique(dates.astype("datetime64[M]"), return_inverse=True)
    # The exact Poisson interval, widened when arrivals bunch.
    effective = count / max(dispersion, 1)
    low, high = gammaincinv([effective, effective + 1], [0.025, 0.975]) / effective * rates.mean()
    return Arrivals(
        count=count,
        first_day=date_of(first),
        last_day=date_of(last),
        days=counts.size,
        per_weekday=tuple(rates.tolist()),
        interval=(float(low), float(high)),
        pooled=poisson_test(counts),
        by_weekday=tests,
        given_weekday=_chi_square(*np.sum([(test.observed, test.expected) for test in tests], axis=0)),
        dispersion=dispersion,
        months=tuple(months.astype("datetime64[D]").tolist()),
        per_month=np.bincount(month_of, counts) / np.bincount(month_of),
        trend=_trend(counts, expected, dispersion),
    )


def poisson_test(counts: Array, most: int | None = None) -> PoissonTest:
    """Chi-square against a Poisson with the same mean. The last cell means "this many or more"."""
    observed = np.bincount(counts, minlength=(most or 0) + 1)
    mean, number = counts.mean() if counts.size else 0.0, np.arange(observed.size)
    expected = counts.size * np.exp(log_poisson(number, mean))
    expected[-1] += counts.size - expected.sum()
    return _chi_square(observed, expected)


def _chi_square(observed: Array, expected: Array) -> PoissonTest:
    """Thin cells are merged. The total and the fitted mean each cost a degree of freedom."""
    starts, gathered = [0], 0.0
    for cell, (here, after) in enumerate(zip(expected, expected.sum() - np.cumsum(expected), strict=True)):
        gathered += here
        if gathered >= _THINNEST_CELL and after >= _THINNEST_CELL:
            starts.append(cell + 1)
            gathered = 0.0
    if len(starts) < 3:
        return PoissonTest(observed, expected, 0.0, 0)
    seen, due = np.add.reduceat(observed, starts), np.add.reduceat(expected, starts)
    return PoissonTest(observed, expected, float(((seen - due) ** 2 / due).sum()), len(starts) - 2)


def _trend(counts: Array, expected: Array, dispersion: float) -> float | None:
    if counts.size < 56:
        return None
    time = np.linspace(0, 1, counts.size)
    time -= np.average(time, weights=expected)
    score, information = time @ (counts - expected), time**2 @ expected
    change = float(score / information)
    beyond_chance = 2 * ndtr(-abs(score) / np.sqrt(information * max(dispersion, 1))) < 0.01
    return change if beyond_chance and abs(change) > 0.1 else None

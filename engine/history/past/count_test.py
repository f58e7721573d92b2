"""Has demand left the agreed figure? A test of the count that may be repeated every month.

It looks at the last half year, so that a change late in the term is seen as soon as one at its start.
"""

from dataclasses import dataclass
from math import ceil, floor, hypot, log, sqrt
from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.history.demand.conclusions import Conclusions
from engine.history.past.forecast import daily_rates
from engine.planning.money.review_terms import months_after
from engine.planning.money.split import Move
from engine.scenario import CareType
from engine.survival import Z_95
from engine.year import DAYS_PER_YEAR

_WINDOW_MONTHS, _WINDOW_DAYS = 6, DAYS_PER_YEAR / 2
# The change that it is made to find.
_CHANGE = 0.2
# In deviations of a half year's count. Twelve monthly looks pass one of them in about one year in fifteen.
# Closing beds takes more proof, as a bed too few costs more than a bed too many.
_UP, _DOWN = 2.3, 2.6
# Over fewer days the limits narrow by this power of the time. Chance does by ½, so early looks cost little.
_NARROWING = 0.25
# The agreed rate is known no better than this, which also keeps a large region from a call over a trifle.
_LEAST_ERROR = 0.02
# A fit leans on its latest months, which adds this much to the error of a plain count.
_FROM_LEANING = 0.015
# A half year is judged however few patients it has; February makes the shortest 181 days.
_HALF_YEAR = 181
_FEWEST_FOR_A_SHARE = 100


class Counts(NamedTuple):
    """On each day that the files cover: the patients who came, and those whom the agreement expects."""

    days: Array
    seen: Array
    expected: Array
    of: Literal["referrals", "admissions"] = "referrals"


@dataclass(frozen=True)
class CountTest:
    """Patients on `days` days, from `first` to `last`. From `low` to `high` is what chance explains."""

    first: int
    last: int
    days: int
    count: int
    expected: float
    low: int
    high: int
    # After so many days a change of the size that matters would more likely be seen than not.
    days_needed: int
    # A week's variance over its mean.
    bunching: float

    @property
    def moved(self) -> Literal["up", "down"] | None:
        return "up" if self.count > self.high else "down" if self.count < self.low else None

    @property
    def factor(self) -> float:
        return self.count / self.expected


def counts_in(found: Conclusions, agreed: CareType, move: Move, start: int, last: int) -> Counts:
    """The hospital's referrals, which a full house does not hide. Without those, the admissions."""
    line, records, sources = found.timeline, found.records, found.sources
    assert line
    rates, by_then = daily_rates(agreed, line.days), line.days <= last
    if records.waits and (line.ready_known & by_then & (line.days >= start)).any():
        known, share = line.ready_known & by_then, _hospital_share(found, agreed)
        referrals = line.count(records.waits.ready, sources.ours)
        return Counts(line.days[known], referrals[known], share * rates[known])
    assert records.stays and records.stays.start is not None
    known, after = line.starts_known & by_then, move.joint
    rates = rates * max(1 - after.share_never_admitted, 0.01)
    # New beds first take those who were waiting for the old ones.
    at_once = min(move.before.waiting - move.after.waiting, after.beds - move.start.beds)
    rates = rates + (line.days == start) * max(at_once, 0)
    return Counts(line.days[known], line.count(records.stays.start)[known], rates[known], "admissions")


def _hospital_share(found: Conclusions, agreed: CareType) -> float:
    """The agreed one, unless that was only assumed and is now known to be another."""
    is_known = found.told.hospital_share or found.sources.share_from >= _FEWEST_FOR_A_SHARE
    seen, usual = found.sources.hospital_share, agreed.hospital_share
    return seen if is_known and share_is_assumed(agreed) and abs(seen - usual) > 0.05 else usual


def share_is_assumed(agreed: CareType) -> bool:
    """Arrivals that were worked out from the hospital's file give its referrals back, whatever the share."""
    return agreed.origins.hospital_share.kind == "assumed" and agreed.origins.arrivals_per_day.kind != "file"


def count_test(found: Counts, since: int, error: float) -> CountTest | None:
    """The days before `since` only show how patients bunch."""
    days, counts, expected, _ = found
    if not days.size:
        return None
    used = days >= max(since, day_number(months_after(date_of(days[-1] + 1), -_WINDOW_MONTHS)))
    if not (total := float(expected[used].sum())):
        return None
    size, bunching = int(used.sum()), _bunching_of(days, counts, expected)
    half_year = total * _WINDOW_DAYS / size
    deviation = sqrt(bunching * half_year + (error * half_year) ** 2)
    reach = deviation * (size / _WINDOW_DAYS) ** _NARROWING
    needed = _WINDOW_DAYS * (_UP * deviation / (_CHANGE * half_year)) ** (1 / (1 - _NARROWING))
    return CountTest(
        first=int(days[used][0]),
        last=int(days[used][-1]),
        days=size,
        count=round(float(counts[used].sum())),
        expected=total,
        low=max(ceil(total - _DOWN * reach), 0),
        high=floor(total + _UP * reach),
        days_needed=min(ceil(needed), _HALF_YEAR),
        bunching=bunching,
    )


def _bunching_of(days: Array, counts: Array, expected: Array) -> float:
    """From the differences between neighbouring weeks, which a change in demand hardly touches.

    Few weeks give a rough figure, so it counts only where chance would give it less than once in ten.
    """
    _, week = np.unique(days // 7, return_inverse=True)
    seen, usual = np.bincount(week, counts), np.bincount(week, expected)
    whole = (np.bincount(week) == 7) & (usual > 0)
    seen, usual = seen[whole], usual[whole]
    if seen.size < 4 or not seen.any():
        return 1.0
    usual = usual * seen.sum() / usual.sum()
    found = float(np.mean(np.diff(seen / usual) ** 2 / (1 / usual[1:] + 1 / usual[:-1])))
    # Neighbouring differences share a week, which makes this mean's variance 3 over their number.
    return found if found > 1 + 1.28 * sqrt(3 / (seen.size - 1)) else 1.0


def rate_error(agreed: CareType) -> float:
    """The standard error of the agreed arrivals, as a share, from the number of patients behind them.

    Its range is wider, as that allows for demand that moves. Such a move is what the test is to find.
    """
    seen, error = agreed.evidence, 0.0
    if seen and seen.estimated:
        error = log(agreed.ranges.arrivals[1]) / Z_95 if agreed.ranges.arrivals else 0.0
        if seen.days:
            patients = seen.days * agreed.mean_arrivals * max(agreed.hospital_share, 0.01)
            error = min(error, hypot(patients**-0.5, _FROM_LEANING))
        else:
            error = sqrt(max(error**2 - (seen.wander or 0) ** 2, 0))
    elif seen and seen.figures:
        error = (DAYS_PER_YEAR * agreed.mean_arrivals) ** -0.5
    return max(error, _LEAST_ERROR)

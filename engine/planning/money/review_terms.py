"""When an agreement runs and is reviewed, and the demand outside which it is reopened."""

from calendar import monthrange
from datetime import date, timedelta
from math import ceil, floor, sqrt
from typing import NamedTuple

from engine.scenario import CareType, Scenario
from engine.scenario.options import Terms
from engine.year import DAYS_PER_YEAR

# Chance alone carries a count further than this many deviations once in twenty times.
_BEYOND_CHANCE = 1.96


class DemandBand(NamedTuple):
    """New patients from all sources over a period."""

    expected: float
    low: int
    high: int

    def holds(self, count: float) -> bool:
        return self.low <= count <= self.high


def demand_band(care_type: CareType, days: float = DAYS_PER_YEAR, season: float = 1.0) -> DemandBand:
    """Outside it, demand has moved by more than chance and by more than fills one bed.

    `season` is the mean factor of the period's months.
    """
    expected = care_type.mean_arrivals * days * season
    reach = max(_BEYOND_CHANCE * sqrt(expected), days / care_type.stay.mean_days)
    return DemandBand(expected, max(floor(expected - reach), 0), ceil(expected + reach))


class TermDates(NamedTuple):
    start: date
    first_review: date
    last_day: date


def period(terms: Terms, today: date) -> TermDates:
    """Without a start, from the first of next month. A review is never later than the last day."""
    start = terms.start or months_after(today.replace(day=1), 1)
    last_day = months_after(start, terms.months) - timedelta(days=1)
    return TermDates(start, min(months_after(start, terms.review_months), last_day), last_day)


def dated(scenario: Scenario, today: date) -> Scenario:
    """With the start that is shown, so that the same term comes back on a later day."""
    return scenario.changed(terms=scenario.terms.changed(start=period(scenario.terms, today).start))


def months_after(day: date, months: int) -> date:
    """A day that the month lacks becomes the first of the next."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, 1) + timedelta(days=min(day.day - 1, monthrange(year, month + 1)[1]))


# Their released names.
Band = DemandBand
Period = TermDates

"""Whether it pays to open a winter block before its date when the waiting list is long."""

from dataclasses import replace
from functools import lru_cache
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Array
from engine.planning.beds.advice import outcome
from engine.planning.case import Case
from engine.planning.winter.plan import WINTERS, with_busy_months
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.simulation.by_day import Days, counted, daily_costs, year_of_beds
from engine.simulation.placement.dates import YEAR, in_simulated_year
from engine.simulation.placement.patients import draw
from engine.simulation.placement.runs import Care, compile_placement
from engine.survival import Z_95
from engine.year import DAYS_PER_YEAR

# The list must stay long for a week, staff need a week's notice, and none are found over six weeks early.
DAYS_LONG, DAYS_NOTICE, MOST_DAYS_EARLY = 7, 7, 42
# For each kind of winter. With fewer years than the fewest, too little shows.
_PATIENTS, _FEWEST_YEARS, _MOST_YEARS = 150_000, 40, 400
# The lists that are tried are those which this share of the years stays under.
_SHARES = (0.4, 0.6, 0.75, 0.9)
# A rule that saves less than this share of what blocked and empty beds cost is not worth watching for.
_WORTH_A_RULE = 0.01


class Trigger(NamedTuple):
    """Open once more than `waiting` have waited for DAYS_LONG, from the day of the year `watch_from`."""

    waiting: int
    watch_from: int
    share_of_years: float
    gain_per_day: float
    # Half the width of the gain's 95% interval.
    margin_per_day: float


class EarlyOpening(NamedTuple):
    """`trigger` is None unless it pays. No `years` were simulated where that cannot be done."""

    years: int
    trigger: Trigger | None = None


class _Years:
    """One kind of winter, many times over, each time with the block on its dates."""

    def __init__(self, care_type: CareType, case: Case, beds: int, count: int, seed: tuple[int, ...]) -> None:
        block, care = case.extras.block, Care.of(care_type.planned)
        assert block
        scale = case.arrivals / care.demand.per_day
        weekdays = tuple(rate * scale for rate in care.demand.weekdays)
        self.care = replace(care, demand=replace(care.demand, weekdays=weekdays, season=case.flow.season))
        year = year_of_beds(case, beds)
        self.case, self.peak = case, year.max(axis=0)
        self.surge = (year_of_beds(case, beds + case.extras.surge_beds) - year)[0]
        opens, closes = map(in_simulated_year, (block.opens, block.closes))
        self.early = min(MOST_DAYS_EARLY, (opens - closes) % YEAR // 2)
        skipped = 1 + ceil(8 * case.mean_stay / YEAR)
        days = np.arange((skipped + count + 2) * YEAR)
        self.beds = year[days % YEAR]
        # The first day on which the beds might open, in each year that counts.
        self.firsts = (skipped + np.arange(count)) * YEAR + opens - self.early
        self.people = draw([self.care.demand], days.size, seed)
        seen = counted(self.care, self.people, self.beds, self.surge)
        self.costs = self._by_year(seen)
        shortest = sliding_window_view(seen.waiting.round(), DAYS_LONG).min(axis=1)
        # For each of those days: the shortest list in the week that ended when notice was due.
        self.lists = shortest[self.firsts[:, None] + np.arange(self.early) - DAYS_NOTICE - DAYS_LONG]

    def _by_year(self, seen: Days) -> Array:
        return daily_costs(self.case, seen)[self.firsts[:, None] + np.arange(YEAR)].mean(axis=1)

    def gains(self, waiting: int) -> Array:
        """A day, in each year. Opening early leaves the list of the next autumn all but the same."""
        beds, is_early = self.beds.copy(), np.maximum.accumulate(self.lists > waiting, axis=1)
        beds[(self.firsts[:, None] + np.arange(self.early))[is_early]] = self.peak
        return self.costs - self._by_year(counted(self.care, self.people, beds, self.surge))


def early_opening(care_type: CareType, case: Case, beds: int, progress: Progress = UNWATCHED) -> EarlyOpening:
    """The best list is picked on some years and priced on others, as a winner looks better than it is."""
    block, count = case.extras.block, min(int(_PATIENTS / (case.arrivals * YEAR)), _MOST_YEARS)
    if not block or DAYS_PER_YEAR - block.days < 2 * DAYS_LONG or count < _FEWEST_YEARS:
        return EarlyOpening(0)
    if case.region and case.region.neighbours:
        return EarlyOpening(0)
    progress.report(0)
    return _early_opening(care_type, case, beds, count)


@lru_cache(32)
def _early_opening(care_type: CareType, case: Case, beds: int, count: int) -> EarlyOpening:
    def winters(seed: int) -> list[_Years]:
        return [
            _Years(care_type, with_busy_months(case, factor), beds, count, (seed, place))
            for place, factor in enumerate(WINTERS.values())
        ]

    def gains(years: list[_Years], waiting: int) -> Array:
        return np.concatenate([each.gains(waiting) for each in years])

    def longest_lists(years: list[_Years]) -> Array:
        return np.concatenate([each.lists.max(axis=1) for each in years])

    compile_placement()
    trial, fresh = winters(0), winters(1)
    tried = np.unique(np.quantile(longest_lists(trial), _SHARES).round().astype(int)).tolist()
    best = max(tried, key=lambda waiting: gains(trial, waiting).mean())
    found = gains(fresh, best)
    gain, margin = float(found.mean()), Z_95 * float(found.std(ddof=1)) / sqrt(found.size)
    usual = outcome(case, beds)
    if gain <= max(margin, _WORTH_A_RULE * (usual.cost_hospital + case.empty_bed * usual.empty)):
        return EarlyOpening(found.size)
    assert case.extras.block
    watch_from = (case.extras.block.opens - fresh[0].early - DAYS_NOTICE - DAYS_LONG) % DAYS_PER_YEAR
    share = float((longest_lists(fresh) > best).mean())
    return EarlyOpening(found.size, Trigger(best, watch_from, share, gain, margin))

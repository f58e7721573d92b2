"""Many possible futures from one real day: the ward as it stood, and the model for all that follows."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.history.census import census, per_day
from engine.history.demand.conclusions import Conclusions
from engine.history.past.patients import stays_beyond
from engine.history.past.periods import by_month
from engine.planning.case import Case
from engine.planning.ranges.draws import LIKELY, case_at, ends, spread_out
from engine.scenario import CareType

# Referrals are those of the hospital; admissions come from all sources.
Measure = Literal["blocked", "in_bed", "referrals", "admissions"]
_FEWEST_RUNS, _MOST_RUNS, _MOST_PATIENTS = 40, 200, 300_000
_MOST_PATIENTS_A_RUN = 400_000
# The band of eight times in ten reaches 1.28 deviations; chance goes beyond 2.5 once in eighty times.
_FAR = 2.5 / 1.2816
# A smaller difference changes no advice, however sure it is: a share, or else beds or patients in all.
_TRIFLE_SHARE, _TRIFLE_BEDS, _TRIFLE_PATIENTS = 0.02, 0.15, 3


class Band(NamedTuple):
    """Eight times in ten a mean lies from `low` to `high`."""

    expected: float
    low: float
    high: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


@dataclass(frozen=True, eq=False)
class Futures:
    """Of one measure: a row for each future and a column for each day, NaN on days that do not count."""

    measure: Measure
    counts: Array

    @property
    def band(self) -> Band:
        means = np.nanmean(self.counts, axis=1)
        # With these places a further future falls between them eight times in ten, however few there are.
        return Band(float(means.mean()), *np.quantile(means, LIKELY, method="weibull").tolist())

    def is_far(self, value: float) -> bool:
        """Further from the middle than chance explains, and by enough to matter."""
        band = self.band
        days = np.count_nonzero(~np.isnan(self.counts[0]))
        least = _TRIFLE_BEDS if self.measure in ("blocked", "in_bed") else _TRIFLE_PATIENTS / days
        trifle = max(_TRIFLE_SHARE * band.expected, least)
        middle = np.median(np.nanmean(self.counts, axis=1))
        # A queue has a long tail upwards, which the square root evens out.
        low, high = np.sqrt(middle) + _FAR * (np.sqrt([band.low, band.high]) - np.sqrt(middle))
        return not (low <= np.sqrt(value) <= high or band.low - trifle <= value <= band.high + trifle)


class Standing(NamedTuple):
    """Who was there as a day began: the days that each had been in bed, or had waited."""

    in_bed_for: Array
    waiting_for: Array


def standing(found: Conclusions, day: int, random: np.random.Generator) -> Standing:
    records, sources = found.records, found.sources
    in_bed = waiting = np.zeros(0)
    if records.stays and records.stays.start is not None:
        in_bed = day - records.stays.start[(records.stays.start < day) & (records.stays.end >= day)]
    if records.waits and sources.ours is not None:
        there = (records.waits.ready < day) & (records.left >= day)
        # Each stands for some who wait at home, and some were another organisation's.
        copies = sources.ours[there] / max(sources.hospital_share, 0.05)
        waiting = (day - records.waits.ready[there]).repeat((copies + random.random(copies.size)).astype(int))
    return Standing(in_bed, waiting)


def futures_of(
    care_type: CareType, first: int, days: int, bunching: float, random: np.random.Generator
) -> Iterator[tuple[Array, float, float]]:
    """Each future's demand by day as a multiple of the expected, its stay and its recovery.

    They come from within the care type's ranges. `bunching` is a week's variance in demand over its mean.
    """
    case, planned = Case.of(care_type), care_type.planned
    patients = daily_rates(planned, first + np.arange(days)).sum() + planned.load
    if patients > _MOST_PATIENTS_A_RUN:
        raise Refusal("past_too_large", patients=round(patients))
    runs = int(np.clip(_MOST_PATIENTS / patients, _FEWEST_RUNS, _MOST_RUNS))
    draws = case_at(case, ends(case, care_type.ranges), spread_out(runs))
    spread = (bunching - 1) / (7 * planned.mean_arrivals)
    for arrivals, mean_stay, recovery in zip(
        *map(np.ravel, (draws.arrivals, draws.mean_stay, draws.recovery)), strict=True
    ):
        weeks = random.gamma(1 / spread, spread, (days + 6) // 7).repeat(7) if spread > 0 else np.ones(days)
        yield weeks[:days] * arrivals / case.arrivals, float(mean_stay), float(recovery)


def forecast(
    care_type: CareType, start: Standing, first: int, beds: Array, bunching: float = 1.0
) -> dict[Measure, Array]:
    """`beds` has every day from `first` on."""
    # Loads numba, which the rest of a fit does not need.
    from engine.simulation.given_patients import ADMITTED, send_through

    case, planned, last = Case.of(care_type), care_type.planned, beds.size - 1
    rates = daily_rates(planned, first + np.arange(beds.size))
    random, rows = np.random.default_rng(first), []
    in_bed, present = start.in_bed_for.size, start.in_bed_for.size + start.waiting_for.size
    # Those in bed are placed on the last admission day before the first day, so that nothing holds them up.
    lead = next(days for days in range(1, 8) if planned.admits_on[(first - days) % 7])
    for busier, mean_stay, recovery in futures_of(care_type, first, beds.size, bunching, random):
        new = np.arange(last + 1).repeat(random.poisson(rates * busier))
        ready = np.append(np.zeros(present), new + random.random(new.size))
        had = np.concatenate([start.in_bed_for, recovery * start.waiting_for, np.zeros(new.size)])
        longer = mean_stay / planned.stay.mean_days
        stay = (stays_beyond(planned.stay, had / longer, random) * longer - had).clip(0)
        handover = planned.handover_days * random.standard_exponential(ready.size)
        patience = (planned.patience_days or np.inf) * (random.standard_exponential(ready.size) + 1e-9)
        ready[:in_bed], handover[:in_bed], patience[:in_bed] = -lead, 0, np.inf
        stay[:in_bed] += lead
        passage = send_through(
            ready + lead,
            ready + lead + handover,
            ready + lead + patience,
            stay,
            np.append(np.full(lead, max(in_bed, beds[0])), beds + case.extras.surge_beds),
            recovery,
            planned.turnaround_days,
            planned.admits_on,
            (first - lead) % 7,
        )
        began, left = passage.start - lead, passage.leave - lead
        from_hospital = random.random(ready.size) < planned.hospital_share
        blocked = census(ready[from_hospital], began[from_hospital], 0, last)
        rows.append(
            (
                (blocked - case.extras.transfer_beds).clip(0),
                census(began, left, 0, last),
                per_day(ready[present:][from_hospital[present:]], 0, last),
                per_day(began[passage.fate == ADMITTED], 0, last),
            )
        )
    measures: tuple[Measure, ...] = ("blocked", "in_bed", "referrals", "admissions")
    return dict(zip(measures, np.array(rows, dtype=float).swapaxes(0, 1), strict=True))


def daily_rates(care_type: CareType, days: Array) -> Array:
    rates = np.array(care_type.weekday_arrivals)[days % 7]
    return rates * by_month(care_type.month_factors, days) if care_type.month_factors else rates

"""Would the model have been right? It is fitted on the first part of the files, and predicts the rest."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.history.adoption import without_providers
from engine.history.demand.conclusions import Conclusions, conclude
from engine.history.demand.providers import as_one_ward, conclude_region
from engine.history.demand.selection import Kind
from engine.history.past.forecast import Band, Futures, Measure, forecast, standing
from engine.history.past.happened import FEWEST_DAYS, mean
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.scenario.evidence import BackTestVerdict
from engine.time_limit import require_time

# The last third is predicted, up to the year that an agreement runs.
FEWEST_DAYS_IN_ALL, _MOST_PREDICTED_DAYS = 270, 365
_FEWEST_EARLIER_PATIENTS, _FEWEST_LATER_DAYS = 30, 56
# Cut off at an earlier day, a file of ended stays also holds those that were still going on.
_WHEN_CUT: dict[Kind, Kind] = {"ended": "in_care", "within": "started"}


@dataclass(frozen=True, eq=False)
class Prediction:
    """`seen` has every day of the files, NaN where unknown; the futures begin after the cut."""

    futures: Futures
    seen: Array

    @property
    def measure(self) -> Measure:
        return self.futures.measure

    @property
    def band(self) -> Band:
        return self.futures.band

    @property
    def actual(self) -> float:
        return float(np.nanmean(self.seen[-self.futures.counts.shape[1] :]))

    @property
    def plain_guess(self) -> float:
        """That nothing changes: the mean of the first part."""
        return float(np.nanmean(self.seen[: -self.futures.counts.shape[1]]))

    @property
    def is_miss(self) -> bool:
        return self.futures.is_far(self.actual)

    @property
    def beats_plain_guess(self) -> bool:
        return abs(self.band.expected - self.actual) < abs(self.plain_guess - self.actual)


@dataclass(frozen=True, eq=False)
class BackTest:
    """Fitted on the days from `first` to `cut`, and held against those up to `last`."""

    first: int
    cut: int
    last: int
    fitted: CareType | None = None
    predictions: tuple[Prediction, ...] = ()

    @property
    def misses(self) -> tuple[Prediction, ...]:
        return tuple(each for each in self.predictions if each.is_miss)

    @property
    def verdict(self) -> BackTestVerdict | None:
        """None without dates, and where only the demand was tested and held: that says little of beds."""
        if not self.predictions:
            return "too_short" if self.last else None
        if self.misses:
            return "missed"
        return "held" if any(each.measure in ("in_bed", "blocked") for each in self.predictions) else None


def back_test(found: Conclusions, start: CareType, progress: Progress = UNWATCHED) -> BackTest:
    """`start` is the care type as it was before any fit (`adoption.afresh`).

    Only the beds that were run come from the later part, as they were a decision and no chance.
    """
    line, ward = found.timeline, found.ward
    if not (line and ward):
        return BackTest(0, 0, 0)
    cut = line.last - min(line.days.size // 3, _MOST_PREDICTED_DAYS)
    too_short, later = BackTest(line.first, cut, line.last), line.days > cut
    earlier = fit_until(found, start, cut, progress) if line.days.size >= FEWEST_DAYS_IN_ALL else None
    if earlier is None:
        return too_short
    seen = {
        measure: counts
        for measure, counts in _seen(found, earlier).items()
        if (~np.isnan(counts[later])).sum() >= _FEWEST_LATER_DAYS
        and (~np.isnan(counts[~later])).sum() >= FEWEST_DAYS
    }
    if not seen:
        return too_short
    fitted = earlier.care_type
    beds = np.full(later.sum(), fitted.current_beds or 0) if ward.beds is None else ward.beds[later]
    futures = _forecast_from(earlier, cut + 1, beds)
    predictions = tuple(
        Prediction(Futures(measure, np.where(np.isnan(counts[later]), np.nan, futures[measure])), counts)
        for measure, counts in seen.items()
    )
    return BackTest(line.first, cut, line.last, fitted, predictions)


def _forecast_from(found: Conclusions, first: int, beds: Array) -> dict[Measure, Array]:
    """The futures at these beds, from the patients that the files have before that day."""
    care_type, bunching = found.care_type, _bunching(found)
    if not found.region:
        return forecast(care_type, standing(found, first, np.random.default_rng(0)), first, beds, bunching)
    from engine.history.past.placed import divided, forecast_placed  # Loads numba.

    replica, before = found.region.calibration.replica, np.array([each.beds for each in care_type.wards])
    return forecast_placed(care_type, replica, before, first, divided(care_type, beds), bunching)


def fit_until(
    found: Conclusions, start: CareType, cut: int, progress: Progress = UNWATCHED
) -> Conclusions | None:
    """From what the files held on that day, and what the user said. None if that is too little."""
    records, told = found.records, found.told
    if told.selection in _WHEN_CUT:
        told = told.changed(selection=_WHEN_CUT[told.selection])
    if found.care_type.origins.recovery_while_waiting.kind == "file":
        told = told.changed(recovery=None)
    cut_off = records.until(cut)
    patients = [cut_off.stays.finished.sum() if cut_off.stays else 0] * records.has_dates
    patients += [cut_off.waits.ready.size] if cut_off.waits else []
    if not patients or patients[0] < _FEWEST_EARLIER_PATIENTS:
        return None
    try:
        if region := found.region:
            earlier = conclude_region(
                region.records.until(cut), start.adopting(()), region.told, region.given, progress
            )
            earlier = earlier if found.care_type.providers else as_one_ward(earlier)
        else:
            earlier = conclude(cut_off, without_providers(start).adopting(()), told)
    except Refusal:
        # Running out of time is no sign that the files are too short.
        require_time()
        return None
    return earlier if earlier.level else None


def _seen(found: Conclusions, earlier: Conclusions) -> dict[Measure, Array]:
    """What the files show of each measure that the first part is enough to predict."""
    line, ward, records = found.timeline, found.ward, found.records
    assert line and ward and earlier.ward
    seen: dict[Measure, tuple[Array, Array]] = {}
    if found.region:
        seen["blocked"] = ward.blocked, line.blocked_known
    elif ward.beds is not None and earlier.ward.beds is not None:
        if earlier.records.waits:
            seen["blocked"] = ward.blocked, line.blocked_known
        seen["in_bed"] = ward.in_bed, line.in_bed_known
    if records.waits and earlier.records.waits:
        seen["referrals"] = line.count(records.waits.ready, found.sources.ours), line.ready_known
    elif seen and records.stays and records.stays.start is not None:
        seen["admissions"] = line.count(records.stays.start), line.starts_known
    return {measure: np.where(known, counts, np.nan) for measure, (counts, known) in seen.items()}


def _bunching(found: Conclusions) -> float:
    """From the differences between neighbouring weeks of referrals, which a slow change does not touch."""
    line, waits = found.timeline, found.records.waits
    if not (line and waits):
        return 1.0
    counts = np.where(line.ready_known, line.count(waits.ready), np.nan)
    weeks = counts[: counts.size // 7 * 7].reshape(-1, 7).sum(axis=1)
    return max((mean(np.diff(weeks) ** 2) or 0) / 2 / (mean(weeks) or 1), 1.0)

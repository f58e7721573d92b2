"""What the two files record of each care type, at face value. The result holds no patient numbers."""

from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Array
from engine.data.rows.sieve import Quality
from engine.data.stays import Stays
from engine.data.transfers import Transfers
from engine.distributions import Family
from engine.errors import Note
from engine.history.estimates.arrivals import Arrivals, count_arrivals
from engine.history.estimates.fits import Fit, fit_all
from engine.history.estimates.mean_stay import MeanStay, mean_stay
from engine.history.estimates.recovery import Recovery, recovery_from
from engine.history.records import Records, StayRows, groups_of, records_of
from engine.survival import Survival

_THIN_FINISHED, _THIN_ARRIVALS, _THIN_DAYS = 30, 50, 56


@dataclass(frozen=True)
class StayFindings:
    """`fits` is empty and `mean` None when nobody of this care type has left."""

    file: str
    count: int
    still_in: int
    survival: Survival
    fits: dict[Family, Fit]
    mean: MeanStay | None
    # The most patients in bed on one night of the last year: the file's hint at today's beds.
    peak: int | None


@dataclass(frozen=True)
class Blocked:
    count: int
    mean_days: float


@dataclass(frozen=True)
class Findings:
    name: str
    stays: StayFindings | None
    arrivals: Arrivals | None
    arrivals_file: str | None
    # Transfers count hospital patients only; start dates count every source.
    hospital_only: bool
    blocked: Blocked | None
    recovery: Recovery | None
    notes: tuple[Note, ...]
    # The dates and links behind these figures, from which the demand is concluded.
    records: Records | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Analysis:
    care_types: tuple[Findings, ...]
    files: tuple[Quality, ...]
    notes: tuple[Note, ...]

    @property
    def skipped_rows(self) -> int:
        return sum(quality.skipped for quality in self.files)


def analyse(stays: Stays | None, transfers: Transfers | None) -> Analysis:
    files = [file for file in (stays, transfers) if file]
    notes = [note for file in files for note in file.quality.notes]
    found = [
        _findings(records, stays, transfers, group.transfer_rows)
        for group, records in zip(groups_of(stays, transfers), records_of(stays, transfers), strict=True)
    ]
    return Analysis(tuple(found), tuple(file.quality for file in files), tuple(notes))


def _findings(
    records: Records, stays: Stays | None, transfers: Transfers | None, transfer_rows: Array | None
) -> Findings:
    of_stays = arrivals = arrivals_file = blocked = recovery = None
    notes = []
    if transfers and transfer_rows is not None:
        arrivals = count_arrivals(transfers.ready[transfer_rows], transfers.window)
        arrivals_file = transfers.quality.file
        days = transfers.blocked_days[transfer_rows & ~np.isnan(transfers.blocked_days)]
        blocked = Blocked(days.size, float(days.mean())) if days.size else None
    hospital_only = arrivals is not None
    if own := records.stays:
        of_stays = _stay_findings(own)
        notes += _stay_notes(of_stays)
        if arrivals is None and own.start is not None and own.window:
            arrivals, arrivals_file = count_arrivals(own.start, own.window), own.file
        if (waits := records.waits_by_number) is not None:
            linked = ~np.isnan(waits)
            recovery = recovery_from(records.recovery_profile, own.finished[linked], waits[linked])
    if records.has_dates and records.waits and records.link in ("numbers_differ", "none"):
        notes.append(Note("numbers_differ" if records.link == "numbers_differ" else "files_apart"))
    if stays and transfers and (own is None or transfer_rows is None):
        missing = stays if own is None else transfers
        notes.append(Note("missing_from_file", {"file": missing.quality.file}))
    if arrivals and (arrivals.count < _THIN_ARRIVALS or arrivals.days < _THIN_DAYS):
        notes.append(Note("thin_arrivals", {"count": arrivals.count, "days": arrivals.days}))
    named = tuple(Note(note.code, {"care_type": records.name, **note.facts}) for note in notes)
    return Findings(
        records.name, of_stays, arrivals, arrivals_file, hospital_only, blocked, recovery, named, records
    )


def _stay_findings(stays: StayRows) -> StayFindings:
    days, finished = stays.days, stays.finished
    survival = Survival.of(days, finished)
    return StayFindings(
        file=stays.file,
        count=days.size,
        still_in=int((~finished).sum()),
        survival=survival,
        fits=fit_all(survival) if finished.any() else {},
        mean=mean_stay(survival) if finished.any() else None,
        peak=None if stays.start is None else _peak(stays.start, days, finished),
    )


def _peak(start: Array, days: Array, finished: Array) -> int | None:
    first_night = np.sort(np.floor(start))
    gone = np.sort(np.floor(start + days + 1e-9)[finished])
    nights = np.unique(first_night[first_night >= first_night[-1] - 365])
    in_bed = np.searchsorted(first_night, nights, side="right") - np.searchsorted(gone, nights, side="right")
    return int(in_bed.max()) or None


def _stay_notes(found: StayFindings) -> list[Note]:
    ended = found.count - found.still_in
    if found.mean is None:
        return [Note("nobody_of_type_left")]
    return [Note("thin_stays", {"count": ended})] if ended < _THIN_FINISHED else []

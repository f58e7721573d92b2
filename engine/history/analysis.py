"""Everything that the two files say about each care type. The result holds no patient rows."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of
from engine.data.cells.labels import label_key
from engine.data.linking import waits_before
from engine.data.rows.sieve import Quality
from engine.data.stays import Stays
from engine.data.transfers import Transfers
from engine.distributions import Family
from engine.errors import Note, Refusal
from engine.history.estimates.arrivals import Arrivals, count_arrivals
from engine.history.estimates.fits import Fit, fit_all
from engine.history.estimates.mean_stay import MeanStay, mean_stay
from engine.history.estimates.recovery import Recovery, estimate_recovery
from engine.history.estimates.survival import Survival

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
    typed = [file for file in files if file.grouping.care_types_found]
    groups: dict[str, tuple[str, dict[int, Array]]] = {}
    for file in typed or files[:1]:
        for code, name in enumerate(file.grouping.care_types.names):
            if (rows := file.care_type == code).any():
                groups.setdefault(label_key(name), (name, {}))[1][id(file)] = rows
    for file in files:
        if not file.grouping.care_types_found:
            if len(groups) > 1:
                raise Refusal(
                    "care_types_in_one_file", file=file.quality.file, typed_file=typed[0].quality.file
                )
            next(iter(groups.values()))[1][id(file)] = np.ones(file.care_type.size, dtype=bool)
    waits = waits_before(stays, transfers) if stays and transfers else None
    if stays and not transfers and stays.start is not None:
        notes.append(Note("starts_as_arrivals"))
    largest_first = sorted(
        groups.values(), key=lambda group: (-sum(rows.sum() for rows in group[1].values()), group[0])
    )
    found = [
        _findings(name, stays, rows.get(id(stays)), transfers, rows.get(id(transfers)), waits)
        for name, rows in largest_first
    ]
    return Analysis(tuple(found), tuple(file.quality for file in files), tuple(notes))


def _findings(
    name: str,
    stays: Stays | None,
    stay_rows: Array | None,
    transfers: Transfers | None,
    transfer_rows: Array | None,
    waits: Array | None,
) -> Findings:
    of_stays = arrivals = arrivals_file = blocked = recovery = None
    notes = []
    if transfers and transfer_rows is not None:
        arrivals = count_arrivals(transfers.ready[transfer_rows], transfers.window)
        arrivals_file = transfers.quality.file
        days = transfers.blocked_days[transfer_rows & ~np.isnan(transfers.blocked_days)]
        blocked = Blocked(days.size, float(days.mean())) if days.size else None
    hospital_only = arrivals is not None
    if stays and stay_rows is not None:
        of_stays = _stay_findings(stays, stay_rows)
        notes += _stay_notes(of_stays, stays, stay_rows)
        if arrivals is None and stays.start is not None and stays.window:
            arrivals, arrivals_file = count_arrivals(stays.start[stay_rows], stays.window), stays.quality.file
        if waits is not None:
            linked = stay_rows & ~np.isnan(waits)
            recovery = estimate_recovery(stays.days[linked], stays.finished[linked], waits[linked])
    if stays and transfers and (stay_rows is None or transfer_rows is None):
        missing = stays if stay_rows is None else transfers
        notes.append(Note("missing_from_file", {"file": missing.quality.file}))
    if arrivals and (arrivals.count < _THIN_ARRIVALS or arrivals.days < _THIN_DAYS):
        notes.append(Note("thin_arrivals", {"count": arrivals.count, "days": arrivals.days}))
    if arrivals and arrivals.trend:
        notes.append(Note("rising" if arrivals.trend > 0 else "falling", {"change": abs(arrivals.trend)}))
    named = tuple(Note(note.code, {"care_type": name, **note.facts}) for note in notes)
    return Findings(name, of_stays, arrivals, arrivals_file, hospital_only, blocked, recovery, named)


def _stay_findings(stays: Stays, rows: Array) -> StayFindings:
    days, finished = stays.days[rows], stays.finished[rows]
    survival = Survival.of(days, finished)
    return StayFindings(
        file=stays.quality.file,
        count=days.size,
        still_in=int((~finished).sum()),
        survival=survival,
        fits=fit_all(survival) if finished.any() else {},
        mean=mean_stay(survival) if finished.any() else None,
        peak=None if stays.start is None else _peak(stays.start[rows], days, finished),
    )


def _peak(start: Array, days: Array, finished: Array) -> int | None:
    first_night = np.sort(np.floor(start))
    gone = np.sort(np.floor(start + days + 1e-9)[finished])
    nights = np.unique(first_night[first_night >= first_night[-1] - 365])
    in_bed = np.searchsorted(first_night, nights, side="right") - np.searchsorted(gone, nights, side="right")
    return int(in_bed.max()) or None


def _stay_notes(found: StayFindings, stays: Stays, rows: Array) -> list[Note]:
    ended = found.count - found.still_in
    if found.mean is None:
        return [Note("nobody_of_type_left")]
    notes = [Note("thin_stays", {"count": ended})] if ended < _THIN_FINISHED else []
    if stays.start is None or ended < _THIN_FINISHED:
        return notes
    start, survival = stays.start[rows], found.survival
    first_end = (start + stays.days[rows])[stays.finished[rows]].min()
    # Had the file held everyone who started, this many would have left before its first end date.
    gone_by = np.concatenate([[0], 1 - survival.share])
    if gone_by[np.searchsorted(survival.days, first_end - start[start < first_end])].sum() > 8:
        notes.append(Note("only_long_stays_at_start", {"day": date_of(first_end)}))
    if not found.still_in and found.mean.days > 0.05 * np.ptp(start):
        notes.append(Note("no_open_stays"))
    return notes

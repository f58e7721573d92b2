"""The ward as the census shows it: its beds, and the waiting that was not for a bed."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.history.census import census
from engine.history.demand import process
from engine.history.demand.beds_run import beds_run, without_an_extra_bed
from engine.history.demand.overrules import Overrules
from engine.history.demand.process import Delay
from engine.history.demand.sources import Sources
from engine.history.demand.timeline import Timeline
from engine.history.records import Records
from engine.scenario.rules import WEEKDAYS

_FEWEST_DAYS = 28
_UNSEEN = Delay(None, 0)


@dataclass(frozen=True, eq=False)
class Ward:
    """Arrays run along the timeline. `beds` is None where the census is never complete."""

    in_bed: Array
    blocked: Array
    beds: Array | None
    seen_full: bool
    admits_on: tuple[bool, ...] | None
    handover: Delay
    turnaround: Delay


def find_ward(records: Records, line: Timeline, sources: Sources, told: Overrules) -> Ward:
    stays, waits = records.stays, records.waits
    in_bed = blocked = np.zeros(line.days.size)
    if waits and sources.ours is not None:
        blocked = census(waits.ready, records.left, line.first, line.last, sources.ours)
    admits_on = _admits_on(records, line, sources, told)
    known = line.in_bed_known
    if stays and stays.start is not None:
        in_bed = census(stays.start, stays.end, line.first, line.last)
    if not (stays and stays.start is not None and known.sum() >= _FEWEST_DAYS and in_bed[known].any()):
        return Ward(in_bed, blocked, None, False, admits_on, _UNSEEN, _UNSEEN)
    held = without_an_extra_bed(in_bed, known, stays.start - line.first, stays.end - line.first)
    admissions, open_days = line.count(stays.start), np.array(admits_on or (True,) * 7)
    per_day, waiting = float(admissions[known].mean()), blocked / max(sources.hospital_share, 0.01)
    both = known & line.blocked_known
    queued, handover, turnaround = np.zeros_like(known), _UNSEEN, _UNSEEN
    beds, full = _beds(line, held, admissions, queued, told)
    # Each of the three is read against the other two, so go round twice.
    for _ in range(2 if both.sum() >= _FEWEST_DAYS else 0):
        spare = beds - in_bed - waiting - per_day * max((turnaround.days or 0) - (handover.days or 0) / 2, 0)
        handover = _handover(records, line, sources, spare, both, tuple(open_days))
        days = max(handover.days or 0, told.handover_days or 0)
        on_papers = per_day / sources.share_admitted * days
        queued = both & open_days[line.days % 7] & process.long_queue(waiting, on_papers)
        beds, full = _beds(line, held, admissions, queued, told)
        # Admissions per day while every bed is wanted.
        pace = per_day * in_bed[queued].mean() / in_bed[known].mean() if queued.any() else 0
        turnaround = process.turnaround((beds - in_bed)[queued & line.in_bed_sure], pace)
    return Ward(in_bed, blocked, beds, full, admits_on, handover, turnaround)


def _beds(
    line: Timeline, in_bed: Array, admissions: Array, queued: Array, told: Overrules
) -> tuple[Array, bool]:
    if told.beds_run:
        return np.full(in_bed.size, told.beds_run), True
    known = line.in_bed_known
    beds, full = beds_run(in_bed[known], admissions[known] > 0, queued[known])
    # A day whose census is not whole takes the beds of the next day that is.
    return beds[np.searchsorted(np.flatnonzero(known), np.arange(known.size)).clip(0, beds.size - 1)], full


def _handover(
    records: Records,
    line: Timeline,
    sources: Sources,
    spare: Array,
    known: Array,
    admits_on: tuple[bool, ...],
) -> Delay:
    assert records.waits and sources.ours is not None
    ready, waited = records.waits.ready, records.waited
    ours = records.admitted if records.transfer_of is not None else sources.ours > 0
    used = ours & np.isfinite(waited) & line.at(known, ready)
    return process.handover(
        waited[used], ready[used], line.at(spare, ready[used]), admits_on, sources.leave_rate
    )


def _admits_on(
    records: Records, line: Timeline, sources: Sources, told: Overrules
) -> tuple[bool, ...] | None:
    if told.admission_days:
        return tuple(day in told.admission_days for day in WEEKDAYS)
    ready = records.waits.ready if records.waits else None
    if records.stays and records.stays.start is not None:
        return process.admission_days_seen(records.stays.start, ready)
    if records.waits and sources.ours is not None:
        return process.admission_days_seen(records.left[sources.ours > 0], ready)
    return None

"""The beds that were run under an agreement: the agreed ones from the agreed day, unless the files deny it.

A census shows a new bed only once it is filled, and a closed one not at all while there is room.
"""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.history.census import runs
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.ward import Ward, find_ward
from engine.history.past.happened import mean

# All were in use at some time; the ward was full at fewer; it never filled up; or no file tells.
Delivery = Literal["run", "fewer", "never_needed", "unknown"]
# A few full nights below the agreed beds may be chance.
_FEWEST_FULL_NIGHTS = 7


class Undertaking(NamedTuple):
    """`plan` has the agreed beds for each day of the timeline: `beds`, with those of a season."""

    old: int
    beds: int
    plan: Array
    surge: int
    # So many may stand empty beside a queue, as they are being made ready.
    being_readied: int


@dataclass(frozen=True, eq=False)
class Delivered:
    # With the beds of every day.
    found: Conclusions
    verdict: Delivery = "unknown"
    beds_run: int | None = None
    # The days on which the ward was held at fewer beds than agreed.
    short: tuple[int, ...] = ()

    def beds_on(self, days: Array, planned: Array) -> Array:
        """The agreed beds, unless the stays show others. What they show first held before that too."""
        line, ward = self.found.timeline, self.found.ward
        if self.beds_run is None:
            return planned
        assert line and ward and ward.beds is not None
        seen = days[line.at(line.in_bed_known, days)]
        off = line.at(ward.beds, seen) - planned[seen - days[0]]
        return (planned + np.interp(days, seen, off).round()).clip(0).astype(int)


def beds_before(found: Conclusions, first: int) -> int | None:
    """On the eve of the agreement, if the files go back that far."""
    assert found.timeline
    beds = _ward_on(found, found.timeline.days < first).beds
    return None if beds is None else int(beds[-1])


def delivered(found: Conclusions, start: int, agreed: Undertaking, span: tuple[int, int]) -> Delivered:
    """The verdict is about the days of `span`, and the beds are read from all days since the start."""
    line, (old, beds, plan, *_) = found.timeline, agreed
    assert line
    since = line.days >= start
    before, ward, known = _ward_on(found, ~since), _ward_on(found, since), since & line.in_bed_known
    judged = known & (line.days >= span[0]) & (line.days <= span[1])
    if ward.beds is None or not judged.any():
        return Delivered(found)
    run = _beds_since(found, ward, known, agreed)
    earlier = np.maximum(ward.in_bed if before.beds is None else before.beds, 0 if before.seen_full else old)
    found = _with_beds(found, np.where(since, run, earlier).astype(int), since)
    off, short = int(np.median((run - plan)[judged])), tuple(line.days[judged & (run < plan)].tolist())
    usual = int(np.median(run[judged & (np.sign(run - plan) == np.sign(off))])) if off else beds
    if off < 0:
        return Delivered(found, "fewer", usual, short)
    if (ward.in_bed >= plan - agreed.being_readied)[judged].any():
        return Delivered(found, "run", usual, short)
    return Delivered(found, "never_needed", int(ward.in_bed[judged].max()), short)


def _beds_since(found: Conclusions, ward: Ward, known: Array, agreed: Undertaking) -> Array:
    line, stays, plan = found.timeline, found.records.stays, agreed.plan
    assert line and stays and stays.start is not None and ward.beds is not None
    if found.told.beds_run:
        return ward.beds
    overfilled = known & (line.count(stays.start) > 0) & (ward.in_bed > plan + agreed.surge)
    blocked = np.where(known & line.blocked_known, ward.blocked, np.nan)
    # A bed that is to close stays open until its patient has left.
    run = np.maximum(plan, ward.in_bed)
    for ceiling in np.unique(ward.beds[known]):
        days, is_full = ward.beds == ceiling, ward.seen_full or ceiling < ward.beds.max()
        # A single row that is missing from the export takes a bed off the census.
        below = days & (ceiling < plan - max(agreed.being_readied, ceiling > agreed.old))
        full = below & known & (ward.in_bed >= ceiling - agreed.being_readied)
        queue = mean(blocked[full])
        if overfilled[days].any():
            # A ward that went on admitting, and never filled up, shows no sign of having closed a bed.
            run[days] = ceiling if is_full else max(ceiling, agreed.old)
        elif is_full and full.sum() >= _FEWEST_FULL_NIGHTS and (queue is None or queue >= 1):
            run[_proven(below, full & ~(blocked < 1), known)] = ceiling
    return run


def _proven(below: Array, held_up: Array, known: Array) -> Array:
    """Where the beds changed, that was at some time while nobody needed them. Those days count as open."""
    proven, (first, last) = np.zeros_like(below), np.flatnonzero(known)[[0, -1]]
    for begin, end in zip(*runs(below), strict=True):
        if (nights := begin + np.flatnonzero(held_up[begin:end])).size:
            proven[begin if begin <= first else nights[0] : end if end > last else nights[-1] + 1] = True
    return proven


def _with_beds(found: Conclusions, beds: Array, since: Array) -> Conclusions:
    """A bed that was not there, beside a queue, may have been taken for one that is slow to be made ready."""
    line, ward, care_type = found.timeline, found.ward, found.care_type
    assert line and ward and ward.beds is not None
    were_fewer = (beds < ward.beds)[line.in_bed_known].any()
    if were_fewer and ward.turnaround.days and found.told.turnaround_days is None:
        seen = []
        for side in (days for days in (since, ~since) if days.any()):
            told = found.told.changed(beds_run=max(int(np.median(beds[side])), 1))
            seen.append(_ward_on(replace(found, told=told), side).turnaround.days or 0.0)
        care_type = care_type.changed(turnaround_days=min(max(seen), care_type.turnaround_days))
    return replace(found, care_type=care_type, ward=replace(ward, beds=beds))


def _ward_on(found: Conclusions, days: Array) -> Ward:
    """From these days alone, so that a ceiling on one side of the agreed day is not carried across it."""
    assert found.timeline
    line = replace(found.timeline, in_bed_known=found.timeline.in_bed_known & days)
    return find_ward(found.records, line, found.sources, found.told)

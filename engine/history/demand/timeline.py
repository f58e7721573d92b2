"""The days that the files span, and of which of them they tell the whole."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.history.census import per_day, runs
from engine.history.demand.gaps import empty_stretches, widened
from engine.history.demand.selection import Period, days_until_few
from engine.history.records import Records

_NEARLY_ALL = 0.97


@dataclass(frozen=True)
class Gap:
    side: Literal["stays", "transfers"]
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Timeline:
    """Each array has an entry for every day from `first` to `last`."""

    first: int
    last: int
    # The share of that day's admissions that the stays file holds.
    starts_seen: Array
    in_bed_known: Array
    ready_known: Array
    blocked_known: Array
    gaps: tuple[Gap, ...]
    # Where not even one patient is likely to be missing from the census.
    in_bed_sure: Array

    @property
    def days(self) -> Array:
        return np.arange(self.first, self.last + 1)

    @property
    def starts_known(self) -> Array:
        return self.starts_seen >= _NEARLY_ALL

    def at(self, values: Array, moments: Array) -> Array:
        """The value on the day of each moment; nought outside the timeline."""
        inside = (moments >= self.first) & (moments < self.last + 1)
        return values[np.where(inside, moments - self.first, 0).astype(int)] * inside

    def count(self, moments: Array, weights: Array | None = None) -> Array:
        return per_day(moments, self.first, self.last, weights)


def timeline_of(records: Records, period: Period | None, with_gaps: bool) -> Timeline | None:
    """None where neither file has dates."""
    stays, waits = records.stays, records.waits
    spans = [(period.first, period.last)] if period else []
    spans += [waits.window] if waits else []
    if not spans:
        return None
    first = min(begin for begin, _ in spans)
    last = max(first, *(end for _, end in spans))
    day = np.arange(first, last + 1)
    gaps: list[Gap] = []

    def holes(side: Literal["stays", "transfers"], moments: Array, inside: Array) -> Array:
        marked = np.zeros(day.size, dtype=bool)
        if with_gaps:
            marked[inside] = empty_stretches(per_day(moments, first, last)[inside])
        gaps.extend(Gap(side, first + int(a), first + int(b) - 1) for a, b in zip(*runs(marked), strict=True))
        return marked

    nothing = np.zeros(day.size, dtype=bool)
    starts_seen: Array = np.zeros(day.size)
    in_bed_known = in_bed_sure = ready_known = blocked_known = nothing
    if period and stays and stays.start is not None:
        inside = (day >= period.first) & (day <= period.last)
        rate = (stays.start >= period.first).sum() / inside.sum()
        starts_seen = inside * 1.0
        if period.kind in ("ended", "within"):
            starts_seen = inside * (1 - period.survival.at(period.last - day))
        gap = holes("stays", stays.start, starts_seen >= _NEARLY_ALL)
        starts_seen, few = starts_seen * ~gap, max(0.3, rate * period.mean.days / 300)
        in_bed_known, in_bed_sure = (
            inside & _is_whole(period, day, gap, rate, each) for each in (few, few / 15)
        )
    if waits:
        inside = (day >= waits.window[0]) & (day <= waits.window[1])
        gap = holes("transfers", waits.ready, inside)
        ready_known = inside & ~gap
        waited = records.waited[np.isfinite(records.left)]
        if waited.size:
            settle = int(np.quantile(waited, 0.98))
            begun = waits.window[0] + (0 if waits.holds_those_waiting else settle)
            blocked_known = inside & (day >= begun) & ~widened(gap, 0, settle)
    return Timeline(
        first, last, starts_seen, in_bed_known, ready_known, blocked_known, tuple(gaps), in_bed_sure
    )


def _is_whole(period: Period, day: Array, gap: Array, per_day: float, few: float) -> Array:
    """The days on which no more than `few` were in bed whom the export leaves out."""
    settle = days_until_few(period.survival, period.mean.days, per_day, few)
    missing = widened(gap, 0, settle)
    if period.kind in ("ended", "within"):
        missing |= day > period.last - settle
    if period.kind in ("started", "within"):
        missing |= day < period.first + settle
    return ~missing

"""What happened, day by day: the census of the files, or of a replay, against the beds."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Self

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.errors import Refusal
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.timeline import Timeline
from engine.history.past.periods import Periods

# A mean over fewer days says nothing about a ward.
FEWEST_DAYS = 28


@dataclass(frozen=True, eq=False)
class Course:
    """An entry for every day from `first` on, NaN where it is not known."""

    first: int
    in_bed: Array
    blocked: Array
    beds: Array
    # Of a replay with levers: beds in use above the regular ones, and patients in a transfer ward.
    surge: Array | float = 0.0
    sheltered: Array | float = 0.0

    @property
    def days(self) -> Array:
        return self.first + np.arange(self.in_bed.size)

    @property
    def empty(self) -> Array:
        return np.maximum(self.beds - self.in_bed + self.surge, 0)

    @property
    def known(self) -> Array:
        return ~np.isnan(self.in_bed) | ~np.isnan(self.blocked)

    @property
    def span(self) -> tuple[date, date]:
        first, last = self.days[self.known][[0, -1]]
        return date_of(first), date_of(last)

    @property
    def blocked_beside_a_free_bed(self) -> float | None:
        """The share of the blocked bed-days that fell on days when a bed was free."""
        both = ~np.isnan(self.empty + self.blocked)
        total = self.blocked[both].sum()
        return float(self.blocked[both & (self.empty >= 1)].sum() / total) if total else None

    @property
    def share_full(self) -> float | None:
        return mean(np.where(np.isnan(self.empty), np.nan, self.empty < 1))

    def monthly_means(self, *keys: str) -> tuple[list[date], dict[str, Array]]:
        """Of these series, for the months that have a mean of any of them."""
        months = Periods.of(self.days, "month")
        means = {key: months.means(getattr(self, key)) for key in keys}
        known = ~np.isnan(list(means.values())).all(axis=0)
        return list(map(date_of, months.starts[known])), {key: each[known] for key, each in means.items()}

    def only(self, in_bed_on: Array, blocked_on: Array) -> Self:
        return replace(
            self,
            in_bed=np.where(in_bed_on, self.in_bed, np.nan),
            beds=np.where(in_bed_on, self.beds, np.nan),
            blocked=np.where(blocked_on, self.blocked, np.nan),
            surge=np.where(in_bed_on, self.surge, np.nan),
            sheltered=np.where(blocked_on, self.sheltered, np.nan),
        )


def mean(values: Array | float) -> float | None:
    """Over the days that are known."""
    known = np.asarray(values, dtype=float)
    known = known[~np.isnan(known)]
    return float(known.mean()) if known.size else None


def all_days(found: Conclusions) -> Course:
    """Also those on which the files miss patients."""
    line, ward = found.timeline, found.ward
    assert line and ward
    beds = np.full(line.days.size, np.nan) if ward.beds is None else ward.beds
    return Course(line.first, ward.in_bed, ward.blocked, beds)


def timeline_for(found: Conclusions, since: date | None, until: date | None) -> Timeline:
    """Refuses files without dates, and a period that ends before it begins."""
    if not (found.timeline and found.ward):
        raise Refusal("past_needs_dates", care_type=found.records.name)
    if since and until and since > until:
        raise Refusal("past_period_reversed", since=since, until=until)
    return found.timeline


def happened(found: Conclusions, since: date | None = None, until: date | None = None) -> Course:
    """Without `since` or `until`, the days at that end on which the files miss patients are left out."""
    line, records = timeline_for(found, since, until), found.records
    day = line.days

    def counted(known: Array, covered: tuple[int, int] | None) -> Array:
        if covered is None:
            return np.zeros(day.size, dtype=bool)
        whole = np.flatnonzero(known)
        if whole.size:
            known = known | ((day < day[whole[0]]) & bool(since)) | ((day > day[whole[-1]]) & bool(until))
        else:
            known = np.full(day.size, bool(since and until))
        first = max(covered[0], day_number(since) if since else line.first)
        last = min(covered[1], day_number(until) if until else line.last)
        return known & (day >= first) & (day <= last)

    in_bed_on = counted(line.in_bed_known, (found.period.first, found.period.last) if found.period else None)
    has_waits = records.waits is not None and np.isfinite(records.left).any()
    blocked_on = counted(line.blocked_known, records.waits.window if records.waits and has_waits else None)
    if (in_bed_on & blocked_on).sum() >= FEWEST_DAYS and not (since and until):
        # One period for all figures, so that they can be held against each other.
        in_bed_on = blocked_on = in_bed_on & blocked_on
    if not (in_bed_on | blocked_on).any():
        code = "past_no_such_days" if since or until else "past_never_whole"
        raise Refusal(code, care_type=records.name, first=date_of(line.first), last=date_of(line.last))
    return all_days(found).only(in_bed_on, blocked_on)


def with_beds_today(found: Conclusions, beds: int | None) -> Conclusions:
    """A ward that was never seen full may have had more beds than were ever in use; the user knows."""
    ward = found.ward
    if not (ward and ward.beds is not None and beds) or ward.seen_full or beds <= ward.beds[-1]:
        return found
    return replace(found, ward=replace(ward, beds=np.where(ward.beds == ward.beds[-1], beds, ward.beds)))


def has_incomplete_days(found: Conclusions, course: Course) -> bool:
    """Whether it counts days on which the files miss patients."""
    assert found.timeline
    pairs = (course.in_bed, found.timeline.in_bed_known), (course.blocked, found.timeline.blocked_known)
    return any((~np.isnan(counts) & ~known).any() for counts, known in pairs)

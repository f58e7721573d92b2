"""One care type's stays and transfers as dates and links, without patient numbers. Day 0 is a Monday."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import day_number
from engine.data.cells.labels import Labels, label_key
from engine.data.stays import Stays
from engine.data.transfers import Transfers
from engine.errors import Refusal
from engine.history.estimates.recovery import recovery_profile
from engine.history.pairing import NONE, pair_by_date, pair_by_number, pair_once

Link = Literal["numbers", "some_numbers", "dates", "numbers_differ", "none"]
# With fewer pairs than this share of the smaller file, the files cannot be laid side by side.
_FEWEST_PAIRED = 0.15


@dataclass(frozen=True, eq=False)
class StayRows:
    """For a patient still in bed, `days` is the stay so far. `window` holds the first and last start."""

    file: str
    days: Array
    finished: Array
    start: Array | None
    window: tuple[int, int] | None
    as_of: int | None
    holds_those_in_bed: bool = False
    # The file, and the site in it, that each stay is from.
    sources: Labels | None = None
    # From this day on it is known to hold everyone who was in care.
    in_care_from: int | None = None

    @cached_property
    def end(self) -> Array:
        """Endless for a patient still in bed."""
        assert self.start is not None
        return np.where(self.finished, self.start + self.days + 1e-9, np.inf)

    def only(self, rows: Array) -> Self:
        start = None if self.start is None else self.start[rows]
        sources = self.sources and self.sources.only(rows)
        return replace(self, days=self.days[rows], finished=self.finished[rows], start=start, sources=sources)


@dataclass(frozen=True, eq=False)
class WaitRows:
    """`left` is endless where the file has no date yet, and NaN where it has none that can be used."""

    file: str
    ready: Array
    left: Array
    window: tuple[int, int]
    receivers: Labels | None = None
    # Also those who were already waiting on its first day.
    holds_those_waiting: bool = False

    def only(self, rows: Array) -> Self:
        receivers = self.receivers and self.receivers.only(rows)
        return replace(self, ready=self.ready[rows], left=self.left[rows], receivers=receivers)


@dataclass(frozen=True, eq=False)
class Records:
    name: str
    stays: StayRows | None
    waits: WaitRows | None
    # For each stay, the transfer with the same patient number, or NONE. None without such numbers.
    by_number: Array | None = None

    @cached_property
    def calibrations(self) -> dict[Any, Any]:
        """By what was said of the region. They take seconds; kept here, they leave with the rows."""
        return {}

    @cached_property
    def without_receivers(self) -> Self:
        return replace(self, waits=self.waits and replace(self.waits, receivers=None))

    @cached_property
    def hospital_alone(self) -> "Records":
        """All transfers, whoever received them."""
        waits = self.waits and replace(self.waits, left=self.left, receivers=None)
        return Records(self.name, None, waits)

    @property
    def has_dates(self) -> bool:
        return self.stays is not None and self.stays.start is not None and self.stays.window is not None

    @cached_property
    def transfer_of(self) -> Array | None:
        """For each stay its transfer, or NONE. None where the files cannot be laid side by side."""
        stays, waits = self.stays, self.waits
        if not (stays and waits and stays.start is not None and stays.window):
            return None
        known = np.full(stays.days.size, NONE) if self.by_number is None else self.by_number
        paired = pair_by_date(stays.start, waits.left, known)
        first, last = max(stays.window[0], waits.window[0]), min(stays.window[1], waits.window[1]) + 1
        smaller = min(((days >= first) & (days < last)).sum() for days in (stays.start, waits.ready))
        return paired if (paired != NONE).sum() >= max(_FEWEST_PAIRED * smaller, 1) else None

    @property
    def link(self) -> Link:
        if self.transfer_of is None:
            return "none"
        if self.by_number is None:
            return "dates"
        share = (self.by_number != NONE).sum() / (self.transfer_of != NONE).sum()
        return "numbers" if share > 0.98 else "some_numbers" if share > 0.3 else "numbers_differ"

    @cached_property
    def admitted(self) -> Array:
        """For each transfer, whether it became a stay here."""
        assert self.waits
        found = np.zeros(self.waits.ready.size, dtype=bool)
        if self.transfer_of is not None:
            found[self.transfer_of[self.transfer_of != NONE]] = True
        return found

    @cached_property
    def left(self) -> Array:
        """When each wait ended: endless while it lasts, NaN where unknown. A stay's start fills a blank."""
        assert self.waits
        ready, left = self.waits.ready, self.waits.left.copy()
        if self.stays and self.stays.start is not None and self.transfer_of is not None:
            paired = self.transfer_of != NONE
            transfer, start = self.transfer_of[paired], self.stays.start[paired]
            blank = ~np.isfinite(left[transfer])
            left[transfer[blank]] = np.maximum(start, ready[transfer])[blank]
        if (over := np.isfinite(left)).any():
            # A row that was never closed is no patient who has waited ever since.
            longest = 2 * np.quantile((left - ready)[over], 0.99) + 14
            left[np.isinf(left) & (ready < self.waits.window[1] - longest)] = np.nan
            return left
        return np.full(left.size, np.nan)

    @property
    def waited(self) -> Array:
        """The length of each wait; not finite where `left` is not."""
        assert self.waits
        return self.left - self.waits.ready

    def mean_wait(self, among: Array | bool = True) -> float:
        """Of the waits that have ended; nought without any."""
        waited = self.waited[among & np.isfinite(self.left)]
        return float(waited.mean()) if waited.size else 0.0

    @cached_property
    def waits_by_number(self) -> Array | None:
        """The wait before each stay, NaN without one. Pairs by date would mix up patients."""
        if self.waits is None or self.by_number is None:
            return None
        return np.append(self.waited, np.nan)[self.by_number].round(6)

    @cached_property
    def recovery_profile(self) -> Array | None:
        if self.stays is None or (waits := self.waits_by_number) is None:
            return None
        linked = ~np.isnan(waits)
        return recovery_profile(self.stays.days[linked], self.stays.finished[linked], waits[linked])

    def until(self, day: int) -> Self:
        """What the files would have held at the end of that day."""
        if day not in self._earlier:
            self._earlier[day] = self._cut_off(day)
        return self._earlier[day]

    @cached_property
    def _earlier(self) -> dict[int, Self]:
        """Kept for the sake of their calibrations."""
        return {}

    def _cut_off(self, day: int) -> Self:
        stays, waits, by_number = self.stays, self.waits, self.by_number
        if waits:
            kept = waits.ready < day + 1
            if by_number is not None:
                by_number = np.append(np.where(kept, np.cumsum(kept) - 1, NONE), NONE)[by_number]
            left = np.where(waits.left >= day + 1, np.inf, waits.left)
            waits = replace(waits, left=left, window=(waits.window[0], min(waits.window[1], day))).only(kept)
        if stays and stays.start is not None and stays.window:
            kept, over = stays.start < day + 1, stays.end < day + 1
            by_number = None if by_number is None else by_number[kept]
            so_far = np.minimum(day - np.floor(stays.start), stays.days).clip(0.5)
            stays = replace(
                stays,
                days=np.where(over, stays.days, so_far),
                finished=over,
                window=(stays.window[0], min(stays.window[1], day)),
                as_of=min(stays.as_of or day, day),
            ).only(kept)
        stays = stays if stays and stays.days.size else None
        waits = waits if waits and waits.ready.size else None
        return replace(self, stays=stays, waits=waits, by_number=by_number if stays and waits else None)


@dataclass(frozen=True)
class CareTypeRows:
    """Which rows of each file have this care type; None for a file that has none."""

    name: str
    stay_rows: Array | None
    transfer_rows: Array | None


def groups_of(stays: Stays | None, transfers: Transfers | None) -> list[CareTypeRows]:
    """The largest first."""
    files = [file for file in (stays, transfers) if file]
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
    largest_first = sorted(
        groups.values(), key=lambda group: (-sum(rows.sum() for rows in group[1].values()), group[0])
    )
    return [CareTypeRows(name, rows.get(id(stays)), rows.get(id(transfers))) for name, rows in largest_first]


def records_of(stays: Stays | None, transfers: Transfers | None) -> list[Records]:
    """A transfer that became a stay of another care type counts with that one."""
    all_stays = None if stays is None else _stay_rows(stays)
    all_waits = None if transfers is None else _wait_rows(transfers)
    paired = _by_number(stays, transfers, all_waits.left) if stays and transfers and all_waits else None
    found = []
    for group in groups_of(stays, transfers):
        own, asked, by_number = group.stay_rows, group.transfer_rows, None
        if paired is not None and asked is not None:
            asked = asked.copy()
            asked[paired[paired != NONE]] = False if own is None else own[paired != NONE]
            if own is not None:
                by_number = np.append(np.cumsum(asked) - 1, NONE)[paired[own]]
        waits = all_waits.only(asked) if all_waits and asked is not None and asked.any() else None
        rows = all_stays.only(own) if all_stays and own is not None else None
        found.append(Records(group.name, rows, waits, by_number if waits else None))
    return found


def _stay_rows(stays: Stays) -> StayRows:
    return StayRows(
        stays.quality.file,
        stays.days,
        stays.finished,
        stays.start,
        stays.window,
        day_number(stays.as_of) if stays.as_of else None,
        stays.holds_those_in_bed,
        stays.sources,
    )


def _wait_rows(transfers: Transfers) -> WaitRows:
    left = transfers.ready + transfers.blocked_days + 1e-9
    if transfers.still_waiting is not None:
        left = np.where(transfers.still_waiting, np.inf, left)
    return WaitRows(transfers.quality.file, transfers.ready, left, transfers.window, transfers.receivers)


def _by_number(stays: Stays, transfers: Transfers, left: Array) -> Array | None:
    if stays.patients is None or transfers.patients is None:
        return None
    numbers = {name: code for code, name in enumerate(transfers.patients.names) if name}
    patient = np.array([numbers.get(name, -1) for name in stays.patients.names])[stays.patients.codes]
    if stays.start is None:
        return pair_once(patient, transfers.patients.codes)
    return pair_by_number(patient, stays.start, transfers.patients.codes, transfers.ready, left)


Group = CareTypeRows  # Its released name.

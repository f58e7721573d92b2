"""Columns of dates, as days since 1 January of the year 1, which was a Monday."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from engine.arrays import Array
from engine.data.cells.date_cells import Written, read_date
from engine.data.cells.values import is_blank
from engine.data.options import CHOICES, FileOptions
from engine.data.rows.sieve import Sieve
from engine.errors import Question

_TWO_ORDERS = CHOICES["date_order"][:2]
# What databases write for "no date".
_NULL_DATES = (date(1, 1, 1), date(1753, 1, 1), date(1899, 12, 30), date(1899, 12, 31), date(1900, 1, 1))
_NO_DATE = Written(0, 0, 0)


@dataclass(frozen=True)
class Dates:
    """`days` is NaN where the cell is blank or unreadable."""

    days: Array
    blank: Array

    @property
    def readable(self) -> Array:
        return ~np.isnan(self.days)

    @property
    def unreadable(self) -> Array:
        return ~self.readable & ~self.blank


def day_number(day: date) -> int:
    return day.toordinal() - 1


def date_of(day: float) -> date:
    return date.fromordinal(min(int(day) + 1, date.max.toordinal()))


def read_dates(sieve: Sieve, headers: Sequence[str], options: FileOptions) -> list[Dates]:
    """A column that does not show its own order takes that of the file's other columns."""
    columns = [_DateColumn(sieve, header) for header in headers]
    for column in columns:
        column.settle_swapped_cells(options.swapped_dates)
    if options.date_order:
        return [column.read(options.date_order) for column in columns]
    shown = [column.order_shown() for column in columns]
    agreed = set(shown) - {None}
    orders = [order or (next(iter(agreed)) if len(agreed) == 1 else None) for order in shown]
    for column, order in zip(columns, orders, strict=True):
        matters = column.open_order & (column.day != column.month)
        if order is None and matters.any():
            raise Question(
                "which_date_order", option="date_order", choices=_TWO_ORDERS, **column.example(matters)
            )
    return [column.read(order or "day-first") for column, order in zip(columns, orders, strict=True)]


class _DateColumn:
    """The distinct values of a column, taken apart."""

    def __init__(self, sieve: Sieve, header: str) -> None:
        self.sieve, self.header = sieve, header
        column = sieve.table.columns[header]
        self.codes = np.asarray(column.codes)
        written = (read_date(value) or _NO_DATE for value in column.values)
        parts = np.fromiter(
            ((*w[:5], np.nan if w.utc_offset is None else w.utc_offset) for w in written), dtype=(float, 6)
        )
        self.year, self.month, self.day = parts[:, :3].T.astype(int)
        self.seconds, self.offset = parts[:, 3], parts[:, 5]
        self.in_use = np.bincount(self.codes[sieve.kept], minlength=len(parts)) > 0
        self.open_order = (parts[:, 4] > 0) & self.in_use
        self.true_date = np.array([isinstance(value, date) for value in column.values]) & self.in_use
        self.blank = np.zeros(len(parts), dtype=bool)
        for index in np.flatnonzero(self.day == 0):
            self.blank[index] = is_blank(column.values[index])

    def example(self, values: Array) -> dict[str, str]:
        return self.sieve.example(self.header, values[self.codes] & self.sieve.kept)

    def settle_swapped_cells(self, answer: str | None) -> None:
        """Excel in the wrong language turns 03-05 into 5 March, and leaves 13-05 as text."""
        text_shows_order = (np.maximum(self.day, self.month) > 12)[self.open_order]
        swappable = self.true_date & (self.day != self.month)
        if not (text_shows_order.size and text_shows_order.all() and swappable.any()):
            return
        if (self.day[self.true_date] > 12).any():
            return
        if answer is None:
            raise self.sieve.question("excel_swapped", "swapped_dates", **self.example(swappable))
        if answer == "repair":
            self.day[swappable], self.month[swappable] = self.month[swappable], self.day[swappable]

    def order_shown(self) -> str | None:
        short_year = self.open_order & (self.year < 100) & (self.year != 99)
        if short_year.any() and self.year[short_year].max() <= 31:
            # In 24-03-05 the last number may be the day: it then varies far more than a year does.
            first, last = np.unique(self.day[short_year]), np.unique(self.year[short_year])
            if np.ptp(last) > np.ptp(first) + 5 and self.month[short_year].max() <= 12:
                raise self.sieve.question("which_date_order", "date_order", **self.example(short_year))
        day_first = self.open_order & (self.day > 12) & (self.day <= 31) & (self.month <= 12)
        month_first = self.open_order & (self.month > 12) & (self.month <= 31) & (self.day <= 12)
        if day_first.any() and month_first.any():
            other = self.example(month_first)
            raise Question(
                "both_date_orders",
                option="date_order",
                choices=_TWO_ORDERS,
                other_row=other["row"],
                other_value=other["value"],
                **self.example(day_first),
            )
        return "day-first" if day_first.any() else "month-first" if month_first.any() else None

    def read(self, order: str) -> Dates:
        year, month, day = self.year, self.month, self.day
        if order == "month-first":
            day, month = np.where(self.open_order, month, day), np.where(self.open_order, day, month)
        elif order == "year-first":
            turned = self.open_order & (year < 100)
            year, day = np.where(turned, day, year), np.where(turned, year, day)
        null = np.zeros_like(self.blank)
        for null_date in _NULL_DATES:
            null |= (year == null_date.year) & (month == null_date.month) & (day == null_date.day)
        # 31-12-99 is the short form of an open end.
        this_century = (year <= date.today().year % 100 + 25) | ((year == 99) & (month == 12) & (day == 31))
        year = np.where(year < 100, year + np.where(this_century, 2000, 1900), year)
        first_of_month = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        days = first_of_month.astype("datetime64[D]") + (day - 1)
        exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == first_of_month) & ~null
        moments = np.where(
            exists, days.astype(int) + day_number(date(1970, 1, 1)) + self.seconds / 86400, np.nan
        )
        return Dates(self._in_dutch_time(moments)[self.codes], (self.blank | null)[self.codes])

    def _in_dutch_time(self, moments: Array) -> Array:
        """Zoned times move to the Dutch clock, which decides the weekday. A zoned bare date stays put."""
        zoned = ~np.isnan(self.offset + moments) & (moments > 600_000) & (moments < 900_000)
        if not self.seconds[zoned].any():
            return moments
        utc = moments[zoned] - self.offset[zoned] / 1440
        hours, hour_of = np.unique(np.floor(utc * 24 + 1e-6), return_inverse=True)
        origin, zone = datetime(1, 1, 1, tzinfo=UTC), ZoneInfo("Europe/Amsterdam")
        offsets = [(origin + timedelta(hours=hour)).astimezone(zone).utcoffset() for hour in hours]
        local = utc + np.array([(offset or timedelta()) / timedelta(days=1) for offset in offsets])[hour_of]
        moments[zoned] = np.round(local * 86400) / 86400
        return moments


def days_between(first: Array, second: Array) -> Array:
    """Clock times count only when both columns have them: else a stay of one morning turns negative."""
    if not (np.nansum(first % 1) and np.nansum(second % 1)):
        return np.floor(second) - np.floor(first)
    days = np.round((second - first) * 86400) / 86400
    # An end without a time, on the day of the start.
    return np.where(second == np.floor(first), 0.0, days)


def far_from_the_rest(days: Array) -> Array:
    """The few dates at either end that a gap cuts off from all others, as a mistyped year does."""
    known = np.sort(np.floor(days[~np.isnan(days)]))
    if known.size < 5:
        return np.zeros(days.shape, dtype=bool)
    few = 1 if known.size < 12 else max(2, known.size // 50)
    gaps = np.diff(known)
    # Without the largest gaps, which are the ones under suspicion.
    usual = np.sort(gaps)[: gaps.size - min(few, 4)]
    usual_gap = max(np.quantile(gaps, 0.75), np.mean(usual[usual <= np.quantile(gaps, 0.95)]))

    def cuts_off(at: int) -> bool:
        # Where a long file ends abruptly a short gap will do, the more so the fewer rows lie beyond it.
        beyond, inner = (at + 1, gaps[at + 1 : at + 9]) if at < few else (gaps.size - at, gaps[at - 8 : at])
        near = max(usual_gap, np.sort(inner)[:-1].mean()) if known.size >= 40 else np.inf
        is_abrupt = gaps[at] > near * (8 + 2 * beyond)
        return bool(is_abrupt or gaps[at] > max(60, 25 * usual_gap))

    cuts = [
        at for at in np.flatnonzero(gaps > 5).tolist() if not few <= at < gaps.size - few and cuts_off(at)
    ]
    low = max((known[cut + 1] for cut in cuts if cut < few), default=-np.inf)
    high = min((known[cut] + 1 for cut in cuts if cut >= gaps.size - few), default=np.inf)
    return (days < low) | (days >= high)


def is_placeholder(ends: Array, last_start: float) -> Array:
    """Ends such as 31-12-2099 and 31-12-9999, which stand for "not yet"."""
    far = np.unique(ends[ends > last_start + 3 * 365])
    days = [date_of(end) for end in far]
    marks = [(d.month, d.day) in ((12, 31), (1, 1)) or d.year >= 2999 or d == date(2079, 6, 6) for d in days]
    return np.isin(ends, far[np.array(marks, dtype=bool)])

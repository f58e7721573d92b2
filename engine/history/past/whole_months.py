"""Exports are made by the month. Their rows begin and end some days inside it, which is no sign of a gap."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.distributions import distribution
from engine.history.records import Records, StayRows, WaitRows
from engine.planning.money.review_terms import months_after
from engine.scenario import Stay

# Chance leaves out so many rows in a row once in a hundred times.
_BY_CHANCE = 4.6
# However quiet the ward, an export that stops earlier than this before the month's end was made then.
_MOST_DAYS_ADDED = 7
# Where so many patients were to be expected and the file has none, it was made not to hold them.
_CLEARLY_MISSING = 3
_A_FEW_MONTHS = 100


def in_whole_months(records: Records, stay: Stay, days: Sequence[int] = ()) -> Records:
    """With the period that the files were made for. It may also begin or end on one of these `days`.

    `stay` is the usual one, as a month of rows does not show it.
    """
    return replace(
        records,
        stays=_stays(records.stays, stay, days) if records.stays and records.has_dates else records.stays,
        waits=records.waits and _waits(records.waits, days),
    )


def is_a_few_months(records: Records) -> bool:
    """By the days on which patients left, as those who were there at the start came long before."""
    left = [records.waits.left] if records.waits else []
    left += [records.stays.end] if records.stays and records.has_dates else []
    days = [each[np.isfinite(each)] for each in left]
    return any(each.size for each in days) and all(np.ptp(each) < _A_FEW_MONTHS for each in days if each.size)


def _waits(waits: WaitRows, days: Sequence[int]) -> WaitRows:
    (first, last), left = waits.window, waits.left[np.isfinite(waits.left)]
    first_left = int(left.min()) if left.size else first
    per_day = _per_day(waits.ready, min(first_left, last), last)
    begin = _begin(first_left, per_day, days)
    # Nobody left before that day though some were ready, so it holds those who were waiting by then.
    is_whole = begin is not None and first < begin <= last
    if not is_whole and (begin := _begin(first, per_day, days)) is not None:
        # Had anybody been waiting, the first to come would have had to wait behind them.
        earliest = np.argsort(waits.ready)[:3]
        waited = np.fmin(waits.left, last + 1)[earliest] - waits.ready[earliest]
        is_whole = per_day * waited.mean() < _CLEARLY_MISSING
    window = first if begin is None else begin, _end(last, left, per_day, days)
    return replace(waits, window=window, holds_those_waiting=bool(is_whole))


def _stays(stays: StayRows, usual: Stay, days: Sequence[int]) -> StayRows:
    assert stays.start is not None and stays.window
    (first, last), ends = stays.window, stays.end[stays.finished]
    if not ends.size:
        return stays
    per_day = _per_day(stays.start, min(int(ends.min()), last), last)
    # Every stay gives two dates, on days of their own.
    last, begin = _end(last, ends, 2 * per_day, days), _begin(int(ends.min()), per_day, days)
    if begin is not None and begin <= last:
        # An export of those who began in its period would show this many leaving before that day.
        unseen = -np.log(distribution(usual).survival(begin - stays.start[stays.start < begin]).clip(0.1))
        still_in = (stays.end >= last + 1).sum()
        has_open_stays = stays.holds_those_in_bed or still_in > 1 + stays.days.size // 500
        if unseen.sum() > _CLEARLY_MISSING and has_open_stays:
            return replace(stays, window=(first, last), in_care_from=begin)
    return replace(stays, window=(_begin(first, per_day, days) or first, last))


def _per_day(moments: Array, first_left: int, last: int) -> float:
    """Since the month in which the first patient left. Of earlier ones, an export may hold only some."""
    first = day_number(date_of(first_left).replace(day=1))
    return float((moments >= first).sum() / max(last - first + 1, 1))


def _begin(first_row: int, per_day: float, days: Sequence[int]) -> int | None:
    begin = max(day for day in (day_number(date_of(first_row).replace(day=1)), *days) if day <= first_row)
    return begin if _is_chance(begin, first_row, per_day) else None


def _end(last_row: int, other_rows: Array, per_day: float, days: Sequence[int]) -> int:
    month_end = day_number(months_after(date_of(last_row).replace(day=1), 1)) - 1
    end = min(day for day in (month_end, *days) if day >= last_row)
    seen = int(other_rows[other_rows < end + 1].max(initial=last_row))
    return end if end - seen <= _MOST_DAYS_ADDED and _is_chance(seen + 1, end + 1, per_day) else last_row


def _is_chance(first: int, beyond: int, per_day: float) -> bool:
    """That these days have no row. Many a weekend has none."""
    return bool((np.arange(first, beyond) % 7 < 5).sum() * per_day <= _BY_CHANCE)

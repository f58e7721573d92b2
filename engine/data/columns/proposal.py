"""A start and an end picked by their contents, for a file whose headers say nothing that we know."""

from collections.abc import Mapping
from datetime import date
from itertools import permutations
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.data.cells.date_cells import read_date
from engine.data.cells.values import read_number
from engine.data.columns.contents import date_columns, sample_rows
from engine.data.columns.headers import DATE_ROLES, Side, hinted_role, is_planned, names_another_date
from engine.data.table import Sheet

_MOST_COLUMNS, _ROWS_SHOWN = 30, 3
_LONGEST_MEDIAN, _FEWEST_TO_JUDGE_BY = 5 * 365, 5


def propose(table: Sheet, side: Side, roles: Mapping[str, str], off: set[str]) -> dict[str, str]:
    """The side's two date roles, keeping those in `roles`; empty when nothing fits."""
    first, second = DATE_ROLES[side]
    taken = {header for role, header in roles.items() if role not in (first, second)}
    headers = [h for h in date_columns(table) if h not in taken and not names_another_date(h)][:_MOST_COLUMNS]
    days = {header: _sampled_days(table, header) for header in headers}
    scores = {
        (start, end): score
        for start, end in permutations(headers, 2)
        if (roles.get(first, start), roles.get(second, end)) == (start, end)
        and (score := _score(days[start], days[end]))
    }
    if scores and not off & {first, second}:
        spans = {pair: _span(days[pair[0]], days[pair[1]]) for pair in scores}

        def rank(pair: tuple[str, str]) -> tuple[float, ...]:
            hints = [hinted_role(header) for header in pair]
            wanted = ("start", "end") if side == "stays" else ("ready", "end")
            return (
                # A date beside its own twin with a clock.
                spans[pair] > 0,
                # For a transfer the planned day of leaving is the very day that is wanted.
                -sum(map(is_planned, pair if side == "stays" else pair[1:])),
                sum(1 if hint == role else -1 for hint, role in zip(hints, wanted, strict=True) if hint),
                scores[pair],
                # The last days of a stay, from ready to gone, are not the stay.
                side == "stays" and spans[pair] > max(spans.values()) / 2,
            )

        return dict(zip((first, second), max(scores, key=rank), strict=True))
    alone = [header for header in headers if header != roles.get(second)]
    return {first: alone[0]} if side == "transfers" and alone and first not in off else {}


def spanning_the_length(table: Sheet, roles: Mapping[str, str]) -> dict[str, str]:
    """The start and end that lie as far apart as the column of lengths says, whatever their headers."""
    headers = [h for h in date_columns(table) if h not in roles.values() and not is_planned(h)]
    days = {header: _sampled_days(table, header) for header in headers[:_MOST_COLUMNS]}
    cells = [str(table.cell(roles["duration"], row)) for row in sample_rows(table)]
    lengths = np.array([read_number(cell.replace(",", "."), None) for cell in cells])
    # One day more is the length with both end days, so short ones fit any pair.
    telling = np.isfinite(lengths) & (lengths > 2)
    for start, end in permutations(days, 2):
        fits = (np.abs(days[end] - days[start] - lengths) <= 1) & telling
        if fits.sum(axis=1).max() >= max(_FEWEST_TO_JUDGE_BY, 0.8 * telling.sum()):
            return {"start": start, "end": end}
    return {}


def evidence(table: Sheet, headers: list[str]) -> tuple[tuple[str, ...], ...]:
    """The first rows that have all these columns filled: each one's number and cells."""
    rows = []
    for row in range(len(table)):
        cells = [str(table.cell(header, row))[:40] for header in headers]
        if all(cells):
            rows.append((table.row_label(row), *cells))
        if len(rows) == _ROWS_SHOWN:
            break
    return tuple(rows)


def _sampled_days(table: Sheet, header: str) -> Array:
    """Two readings of each cell, as the order of day and month is not settled yet."""
    cells = [table.cell(header, row) for row in sample_rows(table)]
    return np.array([[_day(cell, swapped) for cell in cells] for swapped in (False, True)])


def _day(cell: Any, swapped: bool) -> float:
    if not (written := read_date(cell)):
        return np.nan
    year, month, day = written[:3]
    if swapped and written.open_order:
        month, day = day, month
    try:
        return date(year + 2000 * (year < 100), month, day).toordinal() + written.seconds / 86400
    except ValueError:
        return np.nan


def _span(starts: Array, ends: Array) -> float:
    """The mean whole days from one to the other without the longest tenth, in the likelier order of dates."""
    lengths = np.abs(np.floor(ends) - np.floor(starts))[np.argmin(np.isnan(starts + ends).sum(axis=1))]
    lengths = np.sort(lengths[~np.isnan(lengths)])
    return float(lengths[: lengths.size - lengths.size // 10].mean())


def _score(starts: Array, ends: Array) -> float:
    """Every stay has a start, the starts differ, and an end follows its start within a few years."""
    order = int(np.argmin(np.isnan(starts + ends).sum(axis=1)))
    start, lengths = starts[order], ends[order] - starts[order]
    lengths = lengths[np.abs(lengths) < 70 * 365]
    if not lengths.size or np.mean(lengths > -1) < 0.8 or not 0 <= np.median(lengths) < _LONGEST_MEDIAN:
        return 0
    if not lengths.any() or (lengths.size > 3 and min(np.nanstd(start), np.nanstd(ends[order])) == 0):
        return 0
    # Coarsely, so that among good pairs the first in the file wins.
    return float(round(5 * np.mean(~np.isnan(start))) + round(2 * lengths.size / start.size) + 1)

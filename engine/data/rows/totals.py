"""Sums, averages and counts without a label, known by what they lack and by adding up."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.data.cells.date_cells import read_date
from engine.data.columns.headers import plain
from engine.data.table import Sheet

_NUMBER = re.compile(r"\+?(\d[\d.,]{0,24})(?:e([-+]?\d\d?))?[a-z]{0,12}\.?")
_DIGIT = re.compile(r"\d")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+")
_ROWS_TO_JUDGE_BY, _MOST_IN_A_ROW = 40, 6


def unlabelled_totals(
    table: Sheet, roles: Mapping[str, str], dated: str | None, filled: dict[str, Array], rest: Array
) -> tuple[Array, Array]:
    """Among the rows in `rest`: the totals, and the last rows that look like one without adding up."""

    @cache
    def numbers(header: str) -> Array:
        column = table.columns[header]
        return _numbers(column.values)[column.codes]

    bare = rest & _lacks_identity(table, roles, dated, filled, rest)
    patients, total = np.flatnonzero(rest & ~bare), np.zeros_like(rest)
    length = None if dated else roles.get("duration")
    # A group ends at any row that is no patient.
    groups = np.split(patients, np.flatnonzero(np.diff(patients) > 1) + 1) if bare.any() else []
    firsts = np.array([group[0] for group in groups if group.size])

    @cache
    def figures(header: str, group: int | None) -> dict[str, float]:
        rows = patients if group is None else groups[group]
        own = {} if header == roles.get("patient") else _figures(numbers(header)[rows])
        return {"rows": rows.size, **own}

    def matches(row: int) -> set[str]:
        """The figures that the row holds, of all patients or of the group above or below it."""
        after = int(np.searchsorted(firsts, row))
        near = [group for group in (after - 1, after) if 0 <= group < firsts.size]
        held = []
        for header in [length] if length and filled[length][row] else table.headers:
            cell = table.cell(header, row)
            if filled[header][row] and not np.isnan(_readings(cell)[0][0]):
                found = (_matching(cell, figures(header, group)) for group in (None, *near))
                held.append(set().union(*found))
        # A patient without dates often has someone's age, or the most of something, but not a count or a sum.
        if dated and not all(names & {"rows", "count", "sum", "mean"} for names in held):
            return set()
        return set().union(*held)

    if patients.size > 1 and bare.any():
        rows = np.flatnonzero(bare)
        sample = rows[:_ROWS_TO_JUDGE_BY]
        found = list(map(matches, sample.tolist()))
        # Where patients lack a number, now and then one equals a figure by chance, but hardly ever a sum.
        runs = np.unique(np.searchsorted(firsts, sample)).size
        summed = 2 * sum("sum" in names for names in found) > runs
        if not (summed or all(names & {"rows", "count", "mean"} for names in found)):
            rows = rows[rows > patients[-1]][-_MOST_IN_A_ROW:]
        total[rows] = [bool(matches(row)) for row in rows.tolist()]
        last = rows[rows > patients[-1]][:_MOST_IN_A_ROW]
        if length and patients.size >= 5:
            # A sum that a changed or unreadable cell has put off is still longer than any stay.
            whole = figures(length, None)
            if (numbers(length)[last] > max(0.75 * whole.get("sum", np.inf), whole.get("most", 0))).any():
                total[last] = True
    if length:
        rows = np.flatnonzero(rest & ~total & ~np.isnan(numbers(length)))
        total[rows[_closing_sums(numbers(length)[rows], lambda at: table.cell(length, int(rows[at])))]] = True
    suspect = bare & ~total
    if not length or not patients.size or suspect[: patients[-1]].any():
        suspect[:] = False
    return total, suspect


def _lacks_identity(
    table: Sheet, roles: Mapping[str, str], dated: str | None, filled: dict[str, Array], rest: Array
) -> Array:
    """Rows without a date or, in a file of lengths, without what tells one patient from another."""
    if dated:
        column = table.columns[dated]
        # Only a short number needs a closer look: it may be a count.
        no_date = [len(str(value)) < 8 and not read_date(value) for value in column.values]
        return np.array(no_date)[column.codes]
    size = rest.sum()
    usual = [h for h in table.headers if h != roles.get("duration") and filled[h][rest].sum() > size / 2]
    keys = [h for h in usual if h == roles.get("patient") or len(table.columns[h].values) > size / 2]
    if not usual:
        return np.zeros_like(rest)
    lacks = ~np.logical_or.reduce([filled[header] for header in keys or usual])
    for header in keys[:1]:
        # The group's name, or a word of any language, in a column of numbers.
        column = table.columns[header]
        worded = np.array([isinstance(v, str) and not _DIGIT.search(v) for v in column.values])
        if worded[column.codes][rest].sum() < size / 2:
            lacks |= worded[column.codes]
    return lacks


def _digits(cell: Any) -> tuple[str, int]:
    """A number as it is written, and its power of ten."""
    found = _NUMBER.fullmatch(re.sub("[ '’]", "", plain(str(cell)[:40])))
    return (found[1], int(found[2] or 0)) if found else ("", 0)


def _readings(cell: Any) -> list[tuple[float, float]]:
    """The numbers that a cell can mean, each with how far it may have been rounded. NaN for no number."""
    written, power = _digits(cell)
    if not written:
        return [(np.nan, 0)]
    *groups, last = re.split("[.,]", written)
    whole, decimals = ("".join(groups), last) if groups else (last, "")
    readings = [(float(f"{whole}.{decimals}0e{power}"), max(0.5 * 10.0 ** (power - len(decimals)), 1e-6))]
    if isinstance(cell, str) and not power and _GROUPED.fullmatch(written):
        readings.append((float(whole + decimals), 0.5))
    return readings


def _numbers(cells: list[Any]) -> Array:
    """1.200 is a fraction only where other cells have a point for their decimals."""
    readings = list(map(_readings, cells))
    if all(len(found) == 1 for found in readings):
        return np.array([found[0][0] for found in readings])
    marks = [re.sub(r"\d", "", _digits(cell)[0])[-1:] for cell in cells]
    decimal = {mark for mark, found in zip(marks, readings, strict=True) if len(found) == 1}
    return np.array(
        [found[0 if mark in decimal else -1][0] for mark, found in zip(marks, readings, strict=True)]
    )


def _figures(values: Array) -> dict[str, float]:
    known = values[~np.isnan(values)]
    if known.size < 2:
        return {"mean": known[0]} if known.size else {}
    middle = {"mean": known.mean(), "median": float(np.median(known)), "spread": known.std(ddof=1)}
    return {"count": known.size, "sum": known.sum(), "least": known.min(), "most": known.max(), **middle}


def _matching(cell: Any, figures: dict[str, float]) -> list[str]:
    readings = _readings(cell)
    return [
        name
        for name, figure in figures.items()
        if any(abs(value - figure) <= slack * 1.001 for value, slack in readings)
    ]


def _closing_sums(values: Array, cell: Any) -> list[int]:
    """Totals that look like any other row: from the last row back, each group must end in its own sum."""
    size = values.size
    if size <= 5:
        return []
    before = np.concatenate([[0], np.cumsum(values)])

    def closing(end: int) -> tuple[int, int] | None:
        """Where the group that is summed up just before `end` begins and ends."""
        for stop in range(end - 1, max(end - _MOST_IN_A_ROW, 1), -1):
            for at in range(stop, end):
                for value, slack in _readings(cell(at)):
                    first = int(np.searchsorted(before, before[stop] - value - min(slack, 0.05)))
                    is_sum = abs(before[stop] - before[first] - value) <= min(slack, 0.05) and value > 0
                    if is_sum and stop - first >= 2:
                        figures = _figures(values[first:stop])
                        if all(_matching(cell(other), figures) for other in range(stop, end) if other != at):
                            return first, stop
        return None

    for grand in range(_MOST_IN_A_ROW):
        totals, end, count = list[int](), size - grand, 0
        while end > 0 and (group := closing(end)):
            totals += range(group[1], end)
            end, count = group[0], count + 1
        patients = np.delete(values[: size - grand], totals) if end == 0 else values[:0]
        if count and patients.size >= max(5, 3 * count):
            figures = _figures(patients)
            if all(_matching(cell(at), figures) for at in range(size - grand, size)):
                return [*totals, *range(size - grand, size)]
    # An average alone shows by its decimals.
    whole = not (values[:-1] % 1).any()
    is_mean = whole and values[-1] % 1 and _matching(cell(size - 1), {"mean": values[:-1].mean()})
    return [size - 1] if is_mean else []

"""Rows that were never a patient: empty ones, repeated headers, and totals with or without a label."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.data.cells.date_cells import read_date
from engine.data.columns.headers import LEVELS
from engine.data.rows.totals import unlabelled_totals
from engine.data.table import Sheet

_TOTAL_WORD = (
    r"(?:sub-?|eind|grand |tussen|groeps|overall )?(?:tota(?:al|len|le|ls?)|gemiddelde?|gem|average|avg|mean"
    r"|mediaan|median|som|sum|aantal|count|min(?:imum)?|max(?:imum)?|st\.?dev|standaard(?:deviatie|afwijking)"
    r"|eindresultaat)"
)
_TOTAL = re.compile(rf"{_TOTAL_WORD}(?: generaal)?\W*|n ?[=:] ?\d*", re.IGNORECASE)
_TOTAL_OF = re.compile(rf"{_TOTAL_WORD}\b.*|.*[ (]{_TOTAL_WORD}\W*", re.IGNORECASE)
_ALSO_A_NAME = re.compile(r"\b(?:max|min|som)\b", re.IGNORECASE)
_DATED = ("start", "moment", "ready")


def layout_rows(table: Sheet, roles: Mapping[str, str]) -> dict[str, Array]:
    """For each kind of row that is no patient, and for `maybe_total`, whether each row is one."""
    filled = {header: _per_row(table, header, "") for header in table.headers}
    count = sum(filled.values(), np.zeros(len(table), dtype=int))
    header = next(iter(roles.values()))
    repeated = np.zeros(len(table), dtype=bool)
    for name in {header, *header.split(LEVELS)}:
        if name in table.columns[header].values:
            repeated |= ~_per_row(table, header, name)
    dated = next((roles[role] for role in _DATED if role in roles), None)
    labelled = _labelled_totals(table, dated, roles.get("patient"), filled, count) & ~repeated
    rest = (count > 0) & ~labelled & ~repeated
    total, suspect = unlabelled_totals(table, roles, dated, filled, rest)
    return {
        "empty": count == 0,
        "total_row": labelled | total,
        "repeated_header": repeated,
        "maybe_total": suspect,
    }


def _per_row(table: Sheet, header: str, other_than: Any) -> Array:
    column = table.columns[header]
    return np.array([value != other_than for value in column.values])[column.codes]


def _labelled_totals(
    table: Sheet, dated: str | None, patient: str | None, filled: dict[str, Array], count: Array
) -> Array:
    total, total_of, seen = (np.zeros(len(table), dtype=bool) for _ in range(3))
    usual = np.median(count[count > 0]) if count.any() else 0
    for header, column in table.columns.items():
        codes = np.asarray(column.codes)
        # A label is the first thing in its row, or stands in a row that is emptier than the others.
        first = filled[header] & ~seen
        may_label = first | (filled[header] & (count < usual))
        words = [
            (code, value[:80])
            for code in np.flatnonzero(np.bincount(codes[may_label])).tolist()
            if isinstance(value := column.values[code], str) and not (value[-1].isdigit() and value.isalnum())
        ]
        labels = [(code, word) for code, word in words if _TOTAL_OF.fullmatch(word) or _TOTAL.fullmatch(word)]
        total_of |= may_label & np.isin(codes, [code for code, _ in labels])
        sure = [
            code
            for code, word in labels
            if (_TOTAL.fullmatch(word) or header == patient) and not _ALSO_A_NAME.search(word)
        ]
        total |= first & np.isin(codes, sure)
        seen |= filled[header]
    if dated:
        for row in np.flatnonzero(total_of & ~total).tolist():
            total[row] = not read_date(table.cell(dated, row))
    # "Total hip" is a diagnosis: there are many like it, as full as any other row.
    elif total_of.sum() <= max(1, len(table) // 20):
        total |= total_of
    else:
        total |= total_of & (count < usual)
    return total

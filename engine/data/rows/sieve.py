"""The rows of a table that are still in use, and the reason for each one that is not."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.data.cells.date_cells import read_date
from engine.data.table import MAX_ROWS, Table
from engine.errors import Note, Refusal

# Rows that were never a patient, and rows that the user left out, are no fault in the file.
LAYOUT_REASONS = ("total_row", "repeated_header")
FILTER_REASONS = ("outside_period", "other_care_type", "other_department")

_TOTAL_WORD = (
    r"(?:sub|eind|grand )?(?:tota(?:al|len|ls?)|gemiddelde?|average|mean|mediaan|median|som|sum|aantal|count)"
)
_TOTAL = re.compile(rf"{_TOTAL_WORD}(?: generaal)?\W*", re.IGNORECASE)
_TOTAL_OF = re.compile(rf"{_TOTAL_WORD}\b.*|.* (?:sub)?totaa?l", re.IGNORECASE)


@dataclass(frozen=True)
class Quality:
    """What became of a file's rows."""

    file: str
    roles: dict[str, str]
    used: int
    left_out: dict[str, Array]
    # Rows that were kept, and deserve a look.
    flagged: dict[str, Array]
    notes: tuple[Note, ...]
    row_label: Callable[[int], str]

    def count(self, reasons: tuple[str, ...]) -> int:
        return sum(rows.size for reason, rows in self.left_out.items() if reason in reasons)

    @property
    def read(self) -> int:
        return self.used + self.skipped + self.count(FILTER_REASONS)

    @property
    def skipped(self) -> int:
        return sum(rows.size for rows in self.left_out.values()) - self.count(LAYOUT_REASONS + FILTER_REASONS)


class Sieve:
    def __init__(self, table: Table, roles: dict[str, str]) -> None:
        self.table = table
        self.roles = roles
        self.left_out: dict[str, Array] = {}
        self.flagged: dict[str, Array] = {}
        self.notes: list[Note] = []
        self.kept = np.ones(len(table), dtype=bool)
        self._drop_layout_rows()

    def per_row(self, header: str, read: Callable[[Any], Any], dtype: Any = bool) -> Array:
        """`read` of each row's cell; it is called once per distinct value."""
        column = self.table.columns[header]
        return np.array([read(value) for value in column.values], dtype=dtype)[column.codes]

    def cell(self, header: str, row: int) -> str:
        column = self.table.columns[header]
        return str(column.values[column.codes[row]])[:60]

    def example(self, header: str, rows: Array) -> dict[str, str]:
        """The facts that point a user at the first of these rows."""
        row = int(np.argmax(rows))
        label = self.table.row_label(row)
        return {"file": self.table.file, "column": header, "row": label, "value": self.cell(header, row)}

    def drop(self, rows: Array, reason: str) -> None:
        dropped = np.flatnonzero(rows & self.kept)
        if dropped.size:
            self.left_out[reason] = np.union1d(self.left_out.get(reason, dropped), dropped)
            self.kept[dropped] = False

    def flag(self, rows: Array, reason: str) -> None:
        if (rows & self.kept).any():
            self.flagged[reason] = np.flatnonzero(rows & self.kept)

    def note(self, code: str, **facts: Any) -> None:
        self.notes.append(Note(code, {"file": self.table.file, **facts}))

    def drop_unreadable(self, header: str, unreadable: Array, readable: Array, reason: str) -> None:
        """A few bad cells are skipped; a column that is mostly bad is the wrong column."""
        if (unreadable & self.kept).sum() > (readable & self.kept).sum():
            raise Refusal(f"column_{reason}", **self.example(header, unreadable & self.kept))
        self.drop(unreadable, reason)

    def quality(self) -> Quality:
        if not self.kept.any():
            reasons = sorted(self.left_out, key=lambda reason: -self.left_out[reason].size)
            if not reasons:
                raise Refusal("empty_file", file=self.table.file)
            raise Refusal("no_usable_rows", file=self.table.file, reason=reasons[0])
        # Only what is needed to name a row outlives the reading.
        label = Table(self.table.file, {}, self.table.parts).row_label
        used = int(self.kept.sum())
        return Quality(
            self.table.file, self.roles, used, self.left_out, self.flagged, tuple(self.notes), label
        )

    def _drop_layout_rows(self) -> None:
        table = self.table
        filled = np.zeros(len(table), dtype=int)
        total, total_of = np.zeros_like(self.kept), np.zeros_like(self.kept)
        for header, column in table.columns.items():
            is_filled = self.per_row(header, lambda value: value != "")
            # A label is the first thing in its row.
            first = is_filled & (filled == 0)
            codes = np.asarray(column.codes)
            words = [
                code
                for code in np.flatnonzero(np.bincount(codes[first])).tolist()
                if not str(column.values[code]).isdigit()
            ]
            for rows, pattern in ((total, _TOTAL), (total_of, _TOTAL_OF)):
                labels = [code for code in words if pattern.fullmatch(str(column.values[code])[:80])]
                rows |= first & np.isin(codes, labels)
            filled += is_filled
        self.kept &= filled > 0
        # "Total hip" is a diagnosis: such a row has a date, or there are many like it.
        if total_of.sum() <= max(1, len(table) // 20) or (filled[total_of] < np.median(filled)).all():
            for row in np.flatnonzero(total_of & ~total).tolist():
                total[row] = not any(read_date(self.cell(header, row)) for header in self.roles.values())
        self.drop(total, "total_row")
        header = next(iter(self.roles.values()))
        self.drop(self.per_row(header, lambda value: value == header), "repeated_header")
        if self.kept.sum() > MAX_ROWS:
            raise Refusal("too_many_rows", file=table.file, limit=MAX_ROWS)
        overlong = np.isin(np.arange(len(table)), table.overlong)
        if overlong.sum() > max(1, len(table) / 5):
            raise Refusal("rows_too_long", file=table.file, row=table.row_label(table.overlong[0]))
        self.drop(overlong, "too_many_cells")

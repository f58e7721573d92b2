"""The rows of a table that are still in use, and the reason for each one that is not."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.data.cells.marks import is_error
from engine.data.options import CHOICES
from engine.data.rows.layout import layout_rows
from engine.data.table import MAX_ROWS, Column, Sheet
from engine.errors import Note, Question, Refusal

# Rows that were never a patient, and rows that the user left out, are no fault in the file.
LAYOUT_REASONS = ("total_row", "repeated_header")
FILTER_REASONS = ("outside_period", "other_care_type", "other_department")

_DAMAGE = ("error_cell", "bad_date", "bad_number", "bad_flag", "negative_stay", "no_start")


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
    # The rows in use that carry on the stay or the wait of another row.
    joined: Array = field(default_factory=lambda: np.zeros(0, dtype=int))

    def count(self, reasons: tuple[str, ...]) -> int:
        return sum(rows.size for reason, rows in self.left_out.items() if reason in reasons)

    @property
    def read(self) -> int:
        return self.used + self.skipped + self.count(FILTER_REASONS)

    @property
    def skipped(self) -> int:
        return sum(rows.size for rows in self.left_out.values()) - self.count(LAYOUT_REASONS + FILTER_REASONS)


class Sieve:
    def __init__(self, table: Sheet, roles: dict[str, str]) -> None:
        self.table = table
        self.roles = roles
        self.left_out: dict[str, Array] = {}
        self.flagged: dict[str, Array] = {}
        self.notes: list[Note] = list(table.notes)
        self.kept = np.ones(len(table), dtype=bool)
        # The row that stands for each row: itself, or the first of its stay. Only those are `kept`.
        self.head = np.arange(len(table))
        self._drop_layout_rows()

    def per_row(self, header: str, read: Callable[[Any], Any], dtype: Any = bool) -> Array:
        """`read` of each row's cell; it is called once per distinct value."""
        column = self.table.columns[header]
        return np.array([read(value) for value in column.values], dtype=dtype)[column.codes]

    @property
    def in_use(self) -> Array:
        return self.kept[self.head]

    @property
    def part(self) -> Array:
        """For each row, the place of its file or sheet."""
        firsts = [first for _, first, _ in self.table.parts]
        return np.searchsorted(firsts, np.arange(len(self.table)), "right") - 1

    def filled(self, role: str) -> Array:
        header = self.roles.get(role)
        return self.per_row(header, lambda value: value != "") if header else np.zeros_like(self.kept)

    def errors(self, role: str) -> Array:
        header = self.roles.get(role)
        return self.per_row(header, is_error) if header else np.zeros_like(self.kept)

    def damaged(self) -> Array:
        """The rows that were left out for a cell that could not be read."""
        rows = np.zeros_like(self.kept)
        for reason in _DAMAGE:
            rows[self.left_out.get(reason, [])] = True
        return rows

    def fold(self, head: Array) -> None:
        """Row `head[i]` stands for row i from here on, and takes it along when it is left out."""
        moves = self.kept & (head != np.arange(head.size))
        self.head = np.where(moves, head, np.arange(head.size))[self.head]
        self.kept &= ~moves

    def take_from(self, rows: Array, role: str) -> None:
        """Row i gets the cell that row `rows[i]` has for this role."""
        if header := self.roles.get(role):
            column = self.table.columns[header]
            taken = Column(column.values, np.asarray(column.codes)[rows])
            self.table = replace(self.table, columns={**self.table.columns, header: taken})

    def cell(self, header: str, row: int) -> str:
        return str(self.table.cell(header, row))[:60]

    def example(self, header: str, rows: Array) -> dict[str, str]:
        """The facts that point a user at the first of these rows."""
        row = int(np.argmax(rows))
        label = self.table.row_label(row)
        return {"file": self.table.file, "column": header, "row": label, "value": self.cell(header, row)}

    def drop(self, rows: Array, reason: str) -> None:
        dropped = np.flatnonzero((rows & self.kept)[self.head])
        if dropped.size:
            self.left_out[reason] = np.union1d(self.left_out.get(reason, dropped), dropped)
            self.kept[dropped] = False

    def flag(self, rows: Array, reason: str) -> None:
        if (rows & self.kept).any():
            self.flagged[reason] = np.flatnonzero(rows & self.kept)

    def note(self, code: str, **facts: Any) -> None:
        self.notes.append(Note(code, {"file": self.table.file, **facts}))

    def question(self, code: str, option: str, **facts: Any) -> Question:
        """One that any of this option's choices settles."""
        return Question(code, option, CHOICES[option], **{"file": self.table.file, **facts})

    def refuse_errors(self, role: str) -> Array:
        """The rows with a spreadsheet's error for this role. A column that is mostly errors needs repair."""
        errors = self.errors(role) & self.kept
        if errors.any():
            sound = (self.filled(role) & ~errors & self.kept).sum()
            # Formulas are often copied down past the last patient.
            others = [self.filled(other) & ~self.errors(other) for other in self.roles if other != role]
            if not sound or (errors & np.logical_or.reduce([np.zeros_like(errors), *others])).sum() > sound:
                raise Refusal("cells_are_errors", **self.example(self.roles[role], errors))
        return errors

    def drop_errors(self, *roles: str) -> None:
        for role in roles:
            self.drop(self.refuse_errors(role), "error_cell")

    def refuse_unreadable(self, header: str, unreadable: Array, readable: Array, reason: str) -> None:
        """A column that is mostly bad is the wrong column."""
        if (unreadable & self.kept).sum() > (readable & self.kept).sum():
            raise Refusal(f"column_{reason}", **self.example(header, unreadable & self.kept))

    def drop_unreadable(self, header: str, unreadable: Array, readable: Array, reason: str) -> None:
        self.refuse_unreadable(header, unreadable, readable, reason)
        self.drop(unreadable, reason)

    def quality(self) -> Quality:
        if not self.kept.any():
            reasons = sorted(self.left_out, key=lambda reason: -self.left_out[reason].size)
            if not reasons:
                raise Refusal("empty_file", file=self.table.file)
            raise Refusal("no_usable_rows", file=self.table.file, reason=reasons[0])
        # Only what is needed to name a row outlives the reading.
        label = Sheet(self.table.file, {}, self.table.parts).row_label
        used, joined = int(self.in_use.sum()), np.flatnonzero(self.in_use & ~self.kept)
        return Quality(
            self.table.file, self.roles, used, self.left_out, self.flagged, tuple(self.notes), label, joined
        )

    def _drop_layout_rows(self) -> None:
        table = self.table
        layout = table.settled.layout if table.settled else layout_rows(table, self.roles)
        self.kept &= ~layout["empty"]
        for reason in LAYOUT_REASONS:
            self.drop(layout[reason], reason)
        self.flag(layout["maybe_total"], "maybe_total")
        if self.kept.sum() > MAX_ROWS:
            raise Refusal("too_many_rows", file=table.file, limit=MAX_ROWS)
        overlong = np.isin(np.arange(len(table)), table.overlong)
        if overlong.sum() > max(1, len(table) / 5):
            raise Refusal("rows_too_long", file=table.file, row=table.row_label(table.overlong[0]))
        self.drop(overlong, "too_many_cells")

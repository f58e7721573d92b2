"""What a sheet says beside its values: errors, merged cells and hidden rows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from engine.data.table import MAX_COLUMNS, Sheet, build_table
from engine.errors import Note


@dataclass
class Overlay:
    """Rows and columns count from 0."""

    # Row → column → what to put there.
    errors: dict[int, dict[int, str]] = field(default_factory=dict)
    # First row → column → last row.
    merged: dict[int, dict[int, int]] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    counts_from_1904: bool = False

    def mark(self, row: int, column: int, text: str) -> None:
        self.errors.setdefault(row, {})[column] = text

    def merge(self, row: int, column: int, last_row: int) -> None:
        if last_row > row:
            self.merged.setdefault(row, {})[column] = last_row

    def table(self, rows: Iterable[Sequence[Any]], file: str, sheet: str, left: int = 0) -> Sheet | None:
        """`left` is the column at which the rows begin."""
        table = build_table(self._over(rows, left) if self.errors or self.merged else rows, file, sheet)
        if table is None:
            return None
        first = table.parts[0][2] - 1
        hidden = sum(first <= row < first + len(table) for row in self.hidden)
        notes = (Note("hidden_rows", {"file": file, "count": hidden}),) if hidden else ()
        return replace(table, notes=notes, counts_from_1904=self.counts_from_1904)

    def _over(self, rows: Iterable[Sequence[Any]], left: int) -> Iterator[Sequence[Any]]:
        spanning: dict[int, tuple[int, Any]] = {}
        for number, row in enumerate(rows):
            spanning = {column: span for column, span in spanning.items() if span[0] >= number}
            changes = self.errors.get(number, {}) | {column: value for column, (_, value) in spanning.items()}
            cells = list(row)
            for column, value in changes.items():
                if left <= column < left + MAX_COLUMNS:
                    cells += [""] * (column - left + 1 - len(cells))
                    cells[column - left] = value
            for column, last_row in self.merged.get(number, {}).items():
                if 0 <= column - left < len(cells):
                    spanning[column] = last_row, cells[column - left]
            yield cells

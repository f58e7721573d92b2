"""Rows of cells to a table: find the header, and store each distinct value of a column once.

Standard library only, as the workbook reader runs this under a memory limit.
"""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest
from typing import Any, Self

from engine.data.columns.header_rows import likeliest_row, read_header
from engine.errors import Note, Refusal

MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 50_000_000
# Title rows and totals come on top of the limit on patient rows.
SPARE_ROWS = 100
HEAD_ROWS = 60


@dataclass(frozen=True)
class Column:
    """Row i holds `values[codes[i]]`. An empty cell is ""."""

    values: list[Any]
    codes: Any


@dataclass(frozen=True)
class Settled:
    """What all the columns said about the rows, kept when most of them are forgotten."""

    layout: dict[str, Any]
    # Equal for rows that were equal throughout; None where patient and date tell that.
    identity: Any
    # The most different values in a column without a role.
    variety: int


@dataclass(frozen=True)
class Sheet:
    file: str
    columns: dict[str, Column]
    # (sheet, the table's first row from that sheet, that row's number in the sheet)
    parts: tuple[tuple[str, int, int], ...]
    # Rows with more filled cells than the header has columns.
    overlong: tuple[int, ...] = ()
    # What the format showed beside the cells, such as hidden rows.
    notes: tuple[Note, ...] = ()
    settled: Settled | None = None
    # Of a workbook from an old Mac, in which a date's bare number counts from that year.
    counts_from_1904: bool = False

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(self.columns)

    @property
    def sheet(self) -> str:
        return self.parts[0][0]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).codes)

    def cell(self, header: str, row: int) -> Any:
        column = self.columns[header]
        return column.values[column.codes[row]]

    def named(self, name: str) -> Self:
        """As one part among others, so that a row's label says where to find it."""
        parts = tuple((f"{name} {sheet}".strip(), first, number) for sheet, first, number in self.parts)
        return replace(self, parts=parts)

    def row_label(self, row: int) -> str:
        """The number that a spreadsheet shows beside the row, with its sheet if there are several."""
        sheet, first, number = next(part for part in reversed(self.parts) if part[1] <= row)
        return f"{sheet}!{number + row - first}" if len(self.parts) > 1 else str(number + row - first)


def refuse_too_many_rows(count: int, file: str) -> None:
    if count > MAX_ROWS + SPARE_ROWS:
        raise Refusal("too_many_rows", file=file, limit=MAX_ROWS)


def tidy(cell: Any) -> Any:
    if isinstance(cell, str):
        text = cell.strip().strip("\ufeff\u200b")
        # How exports keep Excel from reformatting a value.
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def find_header(head: Sequence[Sequence[Any]]) -> int | None:
    return likeliest_row([list(map(tidy, row)) for row in head])


def build_table(
    rows: Iterable[Sequence[Any]], file: str, sheet: str = "", first_number: int = 1
) -> Sheet | None:
    """None when there are no rows below a header."""
    rows = iter(rows)
    head: list[Sequence[Any]] = []
    for row in rows:
        if len(row) > MAX_COLUMNS:
            row = _without_empty_end(row, file)
        if head or any(tidy(cell) != "" for cell in row):
            head.append(row)
        else:
            first_number += 1
        if len(head) == HEAD_ROWS:
            break
    if not head:
        return None
    tidied = [list(map(tidy, row)) for row in head]
    header_at = likeliest_row(tidied)
    header, body_at = ([""] * max(map(len, head)), 0) if header_at is None else read_header(tidied, header_at)
    names = _names(header)
    lookups: list[dict[Any, int]] = [{} for _ in names]
    codes = [array("i") for _ in names]
    overlong: list[int] = []
    body, width = chain(head[body_at:], rows), len(names)
    # Small chunks die young, which keeps the garbage collector out of the growing columns.
    while chunk := list(islice(body, 250)):
        done = len(codes[0])
        refuse_too_many_rows(done + len(chunk), file)
        if (done + len(chunk)) * width > MAX_CELLS:
            raise Refusal("too_many_cells", file=file, limit=MAX_CELLS)
        if max(map(len, chunk)) > width:
            overlong += [done + i for i, row in enumerate(chunk) if any(map(tidy, row[width:]))]
            chunk = [row[:width] for row in chunk]
        # The extra row makes every column come out, however short the others are.
        by_column = zip_longest(*chunk, names, fillvalue="")
        for lookup, column, cells in zip(lookups, codes, by_column, strict=True):
            column.extend([lookup.setdefault(cell, len(lookup)) for cell in cells[:-1]])
    if not codes[0]:
        return None
    columns = {
        name: Column([tidy(value) for value in lookup], column)
        for name, lookup, column in zip(names, lookups, codes, strict=True)
    }
    return Sheet(file, columns, ((sheet, 0, first_number + body_at),), tuple(overlong))


def _without_empty_end(row: Sequence[Any], file: str) -> Sequence[Any]:
    if any(islice(row, MAX_COLUMNS, None)):
        raise Refusal("too_many_columns", file=file, limit=MAX_COLUMNS)
    return row[:MAX_COLUMNS]


def _names(cells: Sequence[Any]) -> list[str]:
    """Distinct names. A column without one is called by its position, as in #3."""
    names: list[str] = []
    for position, cell in enumerate(cells, start=1):
        name = " ".join(str(tidy(cell)).split())[:200] or f"#{position}"
        while name in names:
            name = f"{name} (#{position})"
        names.append(name)
    return names


Table = Sheet  # Its released name.

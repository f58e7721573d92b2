"""The pieces that an answer is made of, the same for a page, a terminal and a download."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any, Literal

import numpy as np

from display.words import Words
from engine.year import DAYS_PER_YEAR

Party = Literal["total", "hospital", "vvt", "advice"]
_FIGURE = re.compile(r"\+?(?P<sign>−?)€?\s?(?P<digits>\d[\d.,]*)(?P<percent>%?)(?: [a-z]+)?")


@dataclass(frozen=True)
class Tile:
    label: str
    value: str
    detail: str = ""
    party: Party = "total"


@dataclass(frozen=True)
class Table:
    """Rows of plain values. Each column has a heading and a format of `Words`; "" is text."""

    columns: Sequence[tuple[str, str]]
    rows: Sequence[Sequence[Any]]
    marked_row: int | None = None

    def texts(self, words: Words) -> list[list[str]]:
        return [
            [words.format_field(value, spec) for value, (_, spec) in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]

    def as_printed(self, words: Words) -> "Table":
        """Numbers stay numbers, rounded as the page shows them."""
        specs = [spec for _, spec in self.columns]
        rows = [[_printed(*cell, words) for cell in zip(row, specs, strict=True)] for row in self.rows]
        return Table(self.columns, rows, self.marked_row)


def _printed(value: Any, spec: str, words: Words) -> Any:
    if not isinstance(value, Real) or not isfinite(value):
        return value
    text = words.format_field(value, spec or "precise")
    if not (figure := _FIGURE.fullmatch(text)):
        return text
    digits = figure["digits"].replace(words.group_mark, "").replace(words.decimal_mark, ".")
    return float(f"{'-' if figure['sign'] else ''}{digits}{'e-2' if figure['percent'] else ''}")


def table_of(
    words: Words, columns: dict[str, str], rows: Sequence[Sequence[Any]], marked_row: int | None = None
) -> Table:
    """`columns` maps each heading's key in phrases/column.toml to its format."""
    return Table([(words(f"column.{key}"), spec) for key, spec in columns.items()], rows, marked_row)


def table_by_column(
    words: Words, columns: dict[str, tuple[str, Any]], marked_row: int | None = None
) -> Table:
    """As `table_of`, with each column's cells beside its format, in a sequence or an array."""
    cells = (each.tolist() if isinstance(each, np.ndarray) else each for _, each in columns.values())
    specs = {key: spec for key, (spec, _) in columns.items()}
    return table_of(words, specs, list(zip(*cells, strict=True)), marked_row)


def yearly(amounts: Iterable[float | None]) -> list[float | None]:
    """Amounts a day as cells a year; an unknown one stays unknown."""
    return [amount and amount * DAYS_PER_YEAR for amount in amounts]


def as_text(table: Table, words: Words) -> str:
    lines = [[heading for heading, _ in table.columns], *table.texts(words)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligned = [str.rjust if spec else str.ljust for _, spec in table.columns]
    return "\n".join(
        "  ".join(
            align(cell, width) for align, cell, width in zip(aligned, line, widths, strict=True)
        ).rstrip()
        for line in lines
    )


def as_csv(table: Table, words: Words) -> bytes:
    """The figures of the page, as the Excel of that language opens them: Dutch gets semicolons."""
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if words.decimal_mark == "," else ",")
    writer.writerow(_csv_cell(heading, "", words) for heading, _ in table.columns)
    writer.writerows(
        [_csv_cell(value, spec, words) for value, (_, spec) in zip(row, table.columns, strict=True)]
        for row in table.rows
    )
    return file.getvalue().encode("utf-8-sig")


def _csv_cell(value: Any, spec: str, words: Words) -> str:
    is_number = isinstance(value, Real)
    if value is None or (is_number and not isfinite(value)):
        return ""
    text = words.format_field(value, spec or ("precise" if is_number else ""))
    if is_number and (figure := _FIGURE.fullmatch(text)):
        digits = figure["digits"].replace(words.group_mark, "")
        if words.decimal_mark in digits:
            digits = digits.rstrip("0").rstrip(words.decimal_mark)
        return ("-" if figure["sign"] else "") + digits + figure["percent"]
    # A spreadsheet would run such text as a formula.
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text

"""The tables of a web page, which many systems save as .xls. Nothing is run and nothing is fetched."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from engine.data.formats.overlay import Overlay
from engine.data.formats.xml_walk import MAX_DEPTH
from engine.data.table import MAX_COLUMNS, Sheet, refuse_too_many_rows
from engine.errors import Refusal

_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)


@dataclass
class _Grid:
    rows: list[list[str]] = field(default_factory=list)
    overlay: Overlay = field(default_factory=Overlay)
    # Column → the last row that a cell from above covers.
    covered: dict[int, int] = field(default_factory=dict)
    row_is_open: bool = False
    text: list[str] | None = None
    across: int = 1

    def close_cell(self) -> None:
        if self.text is not None:
            self.rows[-1] += [" ".join("".join(self.text).split()), *[""] * (self.across - 1)]
        self.text = None


class _Page(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.grids: list[_Grid] = []
        self.open: list[_Grid] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.grids.append(_Grid())
            self.open.append(self.grids[-1])
            if len(self.open) > MAX_DEPTH:
                raise Refusal("nested_too_deep", file=self.file, limit=MAX_DEPTH)
        elif self.open and tag == "tr":
            self._start_row(self.open[-1], dict(attrs))
        elif self.open and tag in ("td", "th"):
            self._start_cell(self.open[-1], dict(attrs))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag in ("td", "th", "tr", "table"):
            self.open[-1].close_cell()
            self.open[-1].row_is_open &= tag != "tr"
            if tag == "table":
                self.open.pop()

    def handle_data(self, data: str) -> None:
        # Within a script or a style the parser has a `cdata_elem`.
        if self.open and (text := self.open[-1].text) is not None and not getattr(self, "cdata_elem", None):
            text.append(data)

    def _start_row(self, grid: _Grid, at: dict[str, str | None]) -> None:
        grid.close_cell()
        if "hidden" in at or _HIDDEN.search(at.get("style") or ""):
            grid.overlay.hidden.add(len(grid.rows))
        grid.rows.append([])
        grid.row_is_open = True
        refuse_too_many_rows(len(grid.rows), self.file)

    def _start_cell(self, grid: _Grid, at: dict[str, str | None]) -> None:
        grid.close_cell()
        if not grid.row_is_open:
            self._start_row(grid, {})
        number, row = len(grid.rows) - 1, grid.rows[-1]
        while grid.covered.get(len(row), -1) >= number:
            row.append("")
        if len(row) >= MAX_COLUMNS:
            raise Refusal("too_many_columns", file=self.file, limit=MAX_COLUMNS)
        grid.text, grid.across = [], min(_span(at.get("colspan")), MAX_COLUMNS - len(row))
        if (last_row := number + _span(at.get("rowspan")) - 1) > number:
            grid.overlay.merge(number, len(row), last_row)
            grid.covered |= dict.fromkeys(range(len(row), len(row) + grid.across), last_row)


def _span(text: str | None) -> int:
    return max(int(text), 1) if text and re.fullmatch(r"[0-9]{1,7}", text) else 1


def read_web_tables(text: str, file: str) -> list[Sheet]:
    """Several tables go by their number, as the sheets of a workbook do by name."""
    page = _Page(file)
    page.feed(text)
    page.close()
    if any(grid.rows for grid in page.open) and not re.search("</(?:body|html)", text, re.IGNORECASE):
        raise Refusal("broken_markup", file=file)
    tables = [table for grid in page.grids if (table := grid.overlay.table(grid.rows, file, ""))]
    if len(tables) == 1:
        return tables
    return [table.named(str(number)) for number, table in enumerate(tables, start=1)]

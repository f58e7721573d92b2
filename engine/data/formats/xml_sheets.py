"""The XML spreadsheet of Excel 2003, which many systems save as .xls."""

import re
from dataclasses import replace
from datetime import date, datetime
from typing import Any
from xml.parsers.expat import ExpatError

from engine.data.cells.marks import ERROR, NO_SAVED_VALUE, is_error
from engine.data.formats.overlay import Overlay
from engine.data.formats.xml_walk import Attributes, walk
from engine.data.table import MAX_COLUMNS, Sheet, refuse_too_many_rows
from engine.errors import Refusal

# Exports that are pasted together from text leave these in.
_STRAY = re.compile(r"&(?!#?\w+;)|[\x00-\x08\x0b\x0c\x0e-\x1f]")
_STYLING = re.compile(r"</?(?:html:)?(?:Font|B|I|U|S|Span|Sub|Sup)(?:\s[^<>]{0,500})?>")
_DAY_ZERO = date(1899, 12, 31)


def read_xml_sheets(text: str, file: str) -> list[Sheet]:
    book = _Book(file)
    text = _STRAY.sub(lambda found: "&amp;" if found[0] == "&" else " ", _STYLING.sub("", text.lstrip()))
    try:
        walk([text], file, book.opened, book.closed)
    except (ExpatError, ValueError):
        raise Refusal("broken_markup", file=file) from None
    from_1904 = bool(re.search(r"<(?:\w+:)?Date1904", text))
    return [replace(table, counts_from_1904=from_1904) for table in book.tables]


class _Book:
    def __init__(self, file: str) -> None:
        self.file = file
        self.tables: list[Sheet] = []
        self.rows: list[list[Any]] = []
        self.overlay, self.sheet, self.visible = Overlay(), "", True
        self.column, self.kind, self.in_comment = 0, "", False
        self.cell: Attributes = {}
        self.value: Any = ""
        self.skipped_rows = 0

    def opened(self, tag: str, at: Attributes) -> None:
        if tag == "Cell":
            self.column = int(at["Index"]) - 1 if "Index" in at else self.column
            self.cell, self.value = at, NO_SAVED_VALUE if at.get("Formula") else ""
        elif tag == "Data":
            self.kind = at.get("Type", "")
        elif tag == "Row":
            number = int(at["Index"]) - 1 if "Index" in at else len(self.rows) + self.skipped_rows
            refuse_too_many_rows(number + 1, self.file)
            self.rows += [[] for _ in range(max(number + 1 - len(self.rows), 1))]
            self.column, self.skipped_rows = 0, int(at.get("Span", 0))
            if at.get("Hidden") == "1":
                self.overlay.hidden.add(number)
        elif tag == "Worksheet":
            self.rows, self.overlay, self.sheet, self.visible = [], Overlay(), at.get("Name", ""), True
            self.skipped_rows = 0
        elif tag == "Comment":
            self.in_comment = True

    def closed(self, tag: str, text: str) -> None:
        if tag == "Data" and not self.in_comment and (text or self.kind == "String"):
            self.value = _typed(text, self.kind)
        elif tag == "Cell" and self.rows:
            self._place()
        elif tag == "Comment":
            self.in_comment = False
        elif tag == "Visible":
            self.visible = "Hidden" not in text
        elif tag == "Worksheet":
            table = self.overlay.table(self.rows, self.file, self.sheet) if self.visible else None
            self.tables += [table] if table else []

    def _place(self) -> None:
        number, row = len(self.rows) - 1, self.rows[-1]
        if self.value != "":
            if self.column >= MAX_COLUMNS:
                raise Refusal("too_many_columns", file=self.file, limit=MAX_COLUMNS)
            row += [*[""] * (self.column - len(row)), self.value]
            self.overlay.merge(number, self.column, number + int(self.cell.get("MergeDown", 0)))
        self.column += 1 + int(self.cell.get("MergeAcross", 0))


def _typed(text: str, kind: str) -> Any:
    try:
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip())
            return moment.time() if moment.date() == _DAY_ZERO else moment
    except ValueError:
        return text
    return ERROR if kind == "Error" and not is_error(text) else text

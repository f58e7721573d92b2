"""The report's inputs and tables for Excel: real numbers with formats, and text that stays text."""

import io
from collections import defaultdict
from datetime import date
from functools import cache
from math import isfinite
from typing import Any

import xlsxwriter

from display.blocks import Table
from display.report.chapters import chapters
from display.report.own_files import Files
from display.report.summary import warnings
from display.words import Words
from engine.scenario.file import SHEET_HEADING, write_scenario
from engine.simulation.dossier import Dossier

_EUROS = '"€" #,##0;-"€" #,##0'
_FORMATS = {
    "euro": _EUROS,
    "about": _EUROS,
    "pct": "0%",
    "n0": "#,##0",
    "signed": "+#,##0;-#,##0;0",
    "n1": "#,##0.0",
    "n2": "#,##0.00",
    "n3": "#,##0.000",
}


def report_workbook(words: Words, dossier: Dossier, today: date, files: Files = None) -> bytes:
    sheets: dict[str, list[tuple[str, Table]]] = defaultdict(list)
    first, *_ = content = chapters(words, dossier, today.year, files)
    for chapter in content:
        prefix = f"{chapter.title}: " if chapter.title in dossier.scenario.names else ""
        for part in filter(lambda part: part.sheet, chapter.parts):
            printed = [(part.title, piece) for piece in part.pieces if isinstance(piece, Table)]
            sheets[part.sheet] += [(prefix + title, table) for title, table in (*printed, *part.more_tables)]
    notes = [[text] for text in (*warnings(words, dossier), words("report.reopen_text"))]
    sheets["summary"].insert(0, (first.title, Table([(words("report.to_know"), "")], notes)))
    # Not splitlines, which also breaks at some signs that a name may hold.
    lines = [[line] for line in write_scenario(dossier.scenario).rstrip().split("\n")]
    sheets["scenario"] = [(words("report.reopen_sheet"), Table([(SHEET_HEADING, "")], lines))]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        style = cache(lambda **properties: book.add_format(properties))
        for key, tables in sheets.items():
            if tables:
                sheet = book.add_worksheet(words(f"report.sheet.{key}"))
                _fill(sheet, style, [(title, table.as_printed(words)) for title, table in tables])
        # The last one holds the scenario, which is not for reading.
        sheet.hide()
    return file.getvalue()


def _fill(sheet: Any, style: Any, tables: list[tuple[str, Table]]) -> None:
    sheet.set_column(0, 0, 36)
    sheet.set_column(1, max(len(table.columns) for _, table in tables), 17)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    row = 0
    for title, table in tables:
        _write(sheet, row, 0, title, style(bold=True, font_size=12))
        for column, (heading, spec) in enumerate(table.columns):
            side = "right" if spec else "left"
            _write(sheet, row + 1, column, heading, style(bold=True, bottom=1, text_wrap=True, align=side))
        for index, values in enumerate(table.rows):
            shade = {"bg_color": "#E7F5F0"} if index == table.marked_row else {}
            for column, (value, (_, spec)) in enumerate(zip(values, table.columns, strict=True)):
                look = style(num_format=_FORMATS.get(spec, "General"), **shade)
                _write(sheet, row + 2 + index, column, value, look)
        row += len(table.rows) + 3


def _write(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if isinstance(value, str) and value.startswith("<r>"):
        # XlsxWriter would take such a string for its own markup.
        sheet.write_rich_string(row, column, value[:1], style, value[1:], style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    elif value is None or not isfinite(value):
        sheet.write_blank(row, column, None, style)
    else:
        sheet.write_number(row, column, value, style)

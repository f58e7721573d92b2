"""From the bytes of a file to the one table that is to be read."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.data.columns.headers import Side, plain
from engine.data.columns.roles import find_header_named, find_roles, has_enough
from engine.data.formats.delimited import read_delimited
from engine.data.formats.isolation import read_apart
from engine.data.formats.markup import is_markup, read_markup
from engine.data.formats.workbook import is_workbook, read_workbook
from engine.data.options import ALL_SHEETS, FileOptions
from engine.data.table import MAX_ROWS, SPARE_ROWS, Column, Table
from engine.errors import Question, Refusal

__all__ = ["MAX_FILE_MB", "choose_table", "find_header_named", "find_roles", "has_enough", "read_tables"]

MAX_FILE_MB = 50


def read_tables(content: bytes, file: str) -> list[Table]:
    """A table for each sheet with rows. The content decides the format, never the file's name."""
    if len(content) > MAX_FILE_MB * 2**20:
        raise Refusal("file_too_large", file=file, limit=MAX_FILE_MB)
    if is_workbook(content):
        tables = read_workbook(content, file)
    elif is_markup(content):
        tables = read_apart(read_markup, content, file)
    else:
        tables = [table] if (table := read_delimited(content, file)) else []
    if not tables:
        raise Refusal("empty_file", file=file)
    return tables


def choose_table(tables: Sequence[Table], side: Side, options: FileOptions) -> Table:
    if len(tables) == 1 and not tables[0].sheet:
        return tables[0]
    file, sheets = tables[0].file, tuple(table.sheet for table in tables)
    if options.sheet not in (None, ALL_SHEETS):
        for table in tables:
            if plain(table.sheet) == plain(options.sheet or ""):
                return table
        raise Refusal("unknown_sheet", file=file, sheet=options.sheet, sheets=sheets)
    usable = [table for table in tables if _is_usable(table, side, options)]
    if len(usable) == 1 or len(tables) == 1:
        return (usable or tables)[0]
    if not usable:
        raise Question("no_usable_sheet", option="sheet", choices=sheets, file=file)
    alike = len({frozenset(table.headers) for table in usable}) == 1
    if alike and options.sheet == ALL_SHEETS:
        return _stacked(usable)
    choices = (*(table.sheet for table in usable), *([ALL_SHEETS] if alike else []))
    raise Question("which_sheet", option="sheet", choices=choices, file=file)


def _is_usable(table: Table, side: Side, options: FileOptions) -> bool:
    try:
        return has_enough(find_roles(table, side, options), side)
    except Refusal:
        return False


def _stacked(tables: Sequence[Table]) -> Table:
    firsts = np.cumsum([0, *map(len, tables)]).tolist()
    if firsts[-1] > MAX_ROWS + SPARE_ROWS:
        raise Refusal("too_many_rows", file=tables[0].file, limit=MAX_ROWS)
    columns = {}
    for header in tables[0].headers:
        lookup: dict[object, int] = {}
        codes = [
            np.array([lookup.setdefault(value, len(lookup)) for value in column.values])[column.codes]
            for column in (table.columns[header] for table in tables)
        ]
        columns[header] = Column(list(lookup), np.concatenate(codes))
    placed = list(zip(tables, firsts, strict=False))
    return replace(
        tables[0],
        columns=columns,
        parts=tuple((table.sheet, first, table.parts[0][2]) for table, first in placed),
        overlong=tuple(first + row for table, first in placed for row in table.overlong),
        notes=tuple(note for table in tables for note in table.notes),
    )

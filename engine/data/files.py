"""From the bytes of a file to the one table, and the columns in it, that are to be read."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from engine.data.cells.date_cells import read_date
from engine.data.columns.headers import ROLES, Side, candidates, may_name_a_date, plain
from engine.data.formats.delimited import read_delimited
from engine.data.formats.workbook import is_workbook, read_workbook
from engine.data.options import ALL_SHEETS, FileOptions
from engine.data.table import MAX_ROWS, SPARE_ROWS, Column, Table
from engine.errors import Question, Refusal

MAX_FILE_MB = 50
_CELLS_TO_JUDGE_BY = 200


def read_tables(content: bytes, file: str) -> list[Table]:
    """A table for each sheet with rows. The content decides the format, never the file's name."""
    if len(content) > MAX_FILE_MB * 2**20:
        raise Refusal("file_too_large", file=file, limit=MAX_FILE_MB)
    if is_workbook(content):
        tables = read_workbook(content, file)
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


def find_roles(table: Table, side: Side, options: FileOptions) -> dict[str, str]:
    """Role → header: the user's choices, and the rest by header."""
    chosen = {role: name for role, name in options.columns.items() if role in ROLES[side]}
    roles = {role: find_header_named(table, name) for role, name in chosen.items() if name is not None}
    for role in ROLES[side]:
        free = [header for header in candidates(table.headers, role) if header not in roles.values()]
        if role not in chosen and free:
            roles[role] = free[0]
    if side == "transfers" or not has_enough(roles, side):
        for role in ROLES[side]:
            if role not in roles and role not in chosen:
                roles = _with_date_column(table, roles, role, chosen)
    if "start" in roles and "end" in roles and "duration" in roles:
        # Dates tell more than a length, unless the user points at the length.
        del roles["end" if "duration" in chosen and "end" not in chosen else "duration"]
    if "still_in" in roles and "finished" in roles:
        del roles["still_in" if "finished" in chosen else "finished"]
    return roles


def _with_date_column(
    table: Table, roles: dict[str, str], role: str, chosen: Container[str]
) -> dict[str, str]:
    """Gives `role` to a column of dates with a vaguer header. "Discharged" is then no flag."""
    fixed = {other: header for other, header in roles.items() if other != "finished" or other in chosen}
    for header, column in table.columns.items():
        if header not in fixed.values() and may_name_a_date(header, role):
            cells = [value for value in column.values[:_CELLS_TO_JUDGE_BY] if value != ""]
            if 2 * sum(read_date(cell) is not None for cell in cells) > len(cells):
                return {**{other: name for other, name in roles.items() if name != header}, role: header}
    return roles


def find_header_named(table: Table, name: str) -> str:
    if name in table.headers:
        return name
    for header in table.headers:
        if plain(header) == plain(name):
            return header
    raise Refusal("unknown_column", file=table.file, column=name, headers=table.headers)


def has_enough(roles: dict[str, str], side: Side) -> bool:
    return "ready" in roles if side == "transfers" else "duration" in roles or {"start", "end"} <= set(roles)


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
    )

"""From the bytes of a file to the one table that is to be read."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.data.columns.headers import CLOCK_OF, Side, plain
from engine.data.columns.roles import find_header_named, find_roles, has_enough, header_named, needed_roles
from engine.data.formats.delimited import read_delimited
from engine.data.formats.isolation import read_apart
from engine.data.formats.markup import is_markup, read_markup
from engine.data.formats.packed import unpacked
from engine.data.formats.workbook import is_workbook, read_workbook
from engine.data.options import ALL_SHEETS, FileOptions
from engine.data.table import Column, Sheet, refuse_too_many_rows
from engine.errors import Question, Refusal

__all__ = [
    "MAX_FILE_MB",
    "choose_table",
    "find_header_named",
    "find_roles",
    "has_enough",
    "joint_name",
    "one_table",
    "read_tables",
]

MAX_FILE_MB = 50
_DAYS_TO_1904 = 1462
_IN_EVERY_FILE = ("start", "end", "duration", "event", "moment", "ready", "left", "care_type")


def read_tables(content: bytes, file: str) -> list[Sheet]:
    """A table for each sheet with rows. The content decides the format, never the file's name."""
    if len(content) > MAX_FILE_MB * 2**20:
        raise Refusal("file_too_large", file=file, limit=MAX_FILE_MB)
    members = unpacked(content, file)
    if members is None or len(members) == 1:
        tables = _tables(next(iter(members.values())) if members else content, file)
    else:
        tables = [table.named(name) for name, each in members.items() for table in _tables(each, file)]
    if not tables:
        raise Refusal("empty_file", file=file)
    return tables


def _tables(content: bytes, file: str) -> list[Sheet]:
    if is_workbook(content):
        return read_workbook(content, file)
    if is_markup(content):
        return read_apart(read_markup, content, file)
    # Only unpacking gives more text than a file may hold.
    if len(content) > MAX_FILE_MB * 2**20:
        return read_apart(_text_tables, content, file)
    return _text_tables(content, file)


def _text_tables(content: bytes, file: str) -> list[Sheet]:
    return [table] if (table := read_delimited(content, file)) else []


def one_table(files: Sequence[Sequence[Sheet]], side: Side, options: FileOptions) -> Sheet:
    """The rows of several files under each other, such as one for each month or each site."""
    tables = [choose_table(each, side, options) for each in files]
    if len(tables) == 1:
        return tables[0]
    first = needed_roles(tables[0], side, options)
    alike = [_with_headers(table, first, side, options).named(table.file) for table in tables]
    return replace(_stacked(alike), file=joint_name([table.file for table in tables]))


def joint_name(files: Sequence[str]) -> str:
    return ", ".join(files) if len(files) < 4 else f"{files[0]} … {files[-1]}"


def _with_headers(table: Sheet, wanted: dict[str, str], side: Side, options: FileOptions) -> Sheet:
    """Another file's columns under the headers that play the same roles in the first."""
    found = {role: header_named(table, header) for role, header in wanted.items()}
    if not all(found.values()):
        chosen = {
            role: name for role, name in options.columns.items() if not name or header_named(table, name)
        }
        own = needed_roles(table, side, replace(options, columns=chosen))
        found |= {role: header for role, header in own.items() if not found.get(role)}
    if missing := [wanted[role] for role in _IN_EVERY_FILE if role in wanted and not found[role]]:
        raise Refusal("files_differ", file=table.file, column=missing[0])
    names = {header: wanted[role] for role, header in found.items() if header and role in wanted}
    return replace(
        table, columns={names.get(header, header): column for header, column in table.columns.items()}
    )


def choose_table(tables: Sequence[Sheet], side: Side, options: FileOptions) -> Sheet:
    table = _chosen_sheet(tables, side, options)
    return _counted_from_1900(table, find_roles(table, side, options)) if table.counts_from_1904 else table


def _counted_from_1900(table: Sheet, roles: dict[str, str]) -> Sheet:
    """Only now is it known which bare numbers are dates."""
    columns = dict(table.columns)
    for header in (roles[role] for role in CLOCK_OF if role in roles):
        values = [
            each + _DAYS_TO_1904 if type(each) in (int, float) and 10_000 <= each < 100_000 else each
            for each in columns[header].values
        ]
        columns[header] = Column(values, columns[header].codes)
    return replace(table, columns=columns, counts_from_1904=False)


def _chosen_sheet(tables: Sequence[Sheet], side: Side, options: FileOptions) -> Sheet:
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


def _is_usable(table: Sheet, side: Side, options: FileOptions) -> bool:
    try:
        return has_enough(find_roles(table, side, options), side)
    except Refusal:
        return False


def _stacked(tables: Sequence[Sheet]) -> Sheet:
    firsts = np.cumsum([0, *map(len, tables)]).tolist()
    refuse_too_many_rows(firsts[-1], tables[0].file)
    columns = {}
    for header in dict.fromkeys(header for table in tables for header in table.headers):
        lookup: dict[object, int] = {}
        codes = []
        for table in tables:
            column = table.columns.get(header) or Column([""], np.zeros(len(table), int))
            renumbered = np.array([lookup.setdefault(value, len(lookup)) for value in column.values])
            codes.append(renumbered[column.codes])
        columns[header] = Column(list(lookup), np.concatenate(codes))
    placed = list(zip(tables, firsts, strict=False))
    return replace(
        tables[0],
        columns=columns,
        parts=tuple(
            (name, first + at, number) for table, first in placed for name, at, number in table.parts
        ),
        overlong=tuple(first + row for table, first in placed for row in table.overlong),
        notes=tuple(note for table in tables for note in table.notes),
    )

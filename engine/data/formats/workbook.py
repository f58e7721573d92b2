"""Excel and OpenDocument workbooks."""

import io
import struct
import zipfile
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar
from xml.parsers.expat import ExpatError

from engine.data.formats.isolation import MEMORY_LIMIT, memory_is_capped, read_apart
from engine.data.formats.ods import Ods
from engine.data.formats.overlay import Overlay
from engine.data.formats.xls import Xls
from engine.data.formats.xlsx import Xlsx
from engine.data.table import Sheet, refuse_too_many_rows
from engine.errors import Note, Refusal

MAX_UNPACKED_MB = 500
# What the reader takes for a cell with a value, and for a place in the rectangle around all values.
_BYTES_A_CELL, _BYTES_A_PLACE = 64, 32
_Found = TypeVar("_Found")
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(content: bytes, file: str) -> list[Sheet]:
    if content.startswith(_ZIP):
        _check_archive(content, file)
    return read_apart(_read_sheets, content, file)


def _check_archive(content: bytes, file: str) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
                raise Refusal("workbook_too_large", file=file, limit=MAX_UNPACKED_MB)
            # This also exposes a member that is larger than it claims.
            if archive.testzip() is None:
                return
    except Refusal:
        raise
    except Exception:  # zipfile lets half a dozen kinds of error through for a damaged archive
        pass
    raise Refusal("broken_workbook", file=file)


def _read_sheets(content: bytes, file: str) -> list[Sheet]:
    try:
        return _tables(content, file)
    except (Refusal, MemoryError):
        raise
    except BaseException as error:  # a panic in the reader is no Exception
        too_many_cells = "cell limit" in str(error).lower()
        raise Refusal("workbook_too_heavy" if too_many_cells else "broken_workbook", file=file) from None


def _tables(content: bytes, file: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    survey = _if_readable(_survey, content, file)
    if not memory_is_capped() and (survey or _survey(content, file))[1]() > MEMORY_LIMIT:
        raise Refusal("workbook_too_heavy", file=file)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    tables = []
    for place, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = book.get_sheet_by_name(about.name)
        refuse_too_many_rows(sheet.height, file)
        if not sheet.start:
            continue
        seen = survey and _if_readable(survey[0], place, about.name)
        overlay = seen or Overlay()
        for (row, column), (last_row, _) in sheet.merged_cell_ranges or ():
            overlay.merge(row, column, last_row)
        if table := overlay.table(sheet.iter_rows(), file, about.name, sheet.start[1]):
            tables.append(table if seen else replace(table, notes=(Note("errors_unseen", {"file": file}),)))
    return tables


def _if_readable(read: Callable[..., _Found], *arguments: object) -> _Found | None:
    """The reader of values forgives more than our own look at the file does."""
    try:
        return read(*arguments)
    except (LookupError, ValueError, struct.error, ExpatError):
        return None


def _survey(content: bytes, file: str) -> tuple[Callable[[int, str], Overlay | None], Callable[[], int]]:
    """How to get a sheet's overlay by its place and name, and the bytes that reading would take."""
    if content.startswith(_OLD_EXCEL):
        sheets = Xls(content).sheets
        return lambda place, _: sheets[place][0], lambda: _BYTES_A_PLACE * sum(size for _, size in sheets)
    archive = zipfile.ZipFile(io.BytesIO(content))
    sizes = {member.filename.lower().replace("\\", "/"): member.file_size for member in archive.infolist()}

    def weight(size: tuple[int, int]) -> int:
        return size[0] * _BYTES_A_CELL + size[1] * _BYTES_A_PLACE

    if "content.xml" in sizes:
        ods = Ods(archive, file)
        return lambda _, name: ods.overlay(name), lambda: sum(weight(ods.size(name)) for name in ods.names)
    if book := next((name for name in sizes if name.split("/")[-1] == "workbook.xml"), None):
        xlsx, texts = Xlsx(archive, file, book), 2 * sizes.get("xl/sharedstrings.xml", 0)
        # Sheets are read one at a time.
        return (
            lambda _, name: xlsx.overlay(name),
            lambda: texts + max((weight(xlsx.size(name)) for name in xlsx.members), default=0),
        )
    # The binary .xlsb: only its unpacked size is known, of which a cell takes at least twelve bytes.
    return lambda *_: None, lambda: max(sizes.values(), default=0) // 12 * (_BYTES_A_CELL + _BYTES_A_PLACE)

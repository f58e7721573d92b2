"""Excel and OpenDocument workbooks.

The reader runs in a process of its own with a memory limit. A few bytes can describe a sheet of
billions of cells, and running out of memory would otherwise end the server for every visitor.
"""

import io
import pickle
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

from engine.data.table import MAX_ROWS, SPARE_ROWS, Table, build_table
from engine.errors import Refusal

MAX_UNPACKED_MB = 500
_MEMORY_LIMIT = 900 * 2**20
_SECONDS_LIMIT = 120
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(content: bytes, file: str) -> list[Table]:
    if content.startswith(_ZIP):
        _check_archive(content, file)
    try:
        child = subprocess.run(
            [sys.executable, "-m", __name__],
            input=pickle.dumps((content, file)),
            capture_output=True,
            cwd=Path(__file__).parents[3],
            timeout=_SECONDS_LIMIT,
        )
    except subprocess.TimeoutExpired:
        raise Refusal("workbook_too_heavy", file=file) from None
    if child.returncode:
        raise Refusal("workbook_too_heavy", file=file)
    tables, refusal = pickle.loads(child.stdout)
    if refusal:
        raise Refusal(refusal[0], **refusal[1])
    return tables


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


def _read_sheets(content: bytes, file: str) -> list[Table]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        tables = []
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = book.get_sheet_by_name(about.name)
            if sheet.height > MAX_ROWS + SPARE_ROWS:
                raise Refusal("too_many_rows", file=file, limit=MAX_ROWS)
            if sheet.height and (table := build_table(sheet.iter_rows(), file, about.name)):
                tables.append(table)
        return tables
    except (Refusal, MemoryError):
        raise
    except BaseException as error:  # a panic in the reader is no Exception
        too_many_cells = "cell limit" in str(error).lower()
        raise Refusal("workbook_too_heavy" if too_many_cells else "broken_workbook", file=file) from None


def _serve() -> None:
    # Windows has no such limit, and macOS refuses to set it.
    with suppress(ImportError, ValueError, OSError):
        import resource

        # A crash must not leave patient rows on disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    try:
        pickle.dump((_read_sheets(*pickle.load(sys.stdin.buffer)), None), sys.stdout.buffer)
    except Refusal as refusal:
        pickle.dump(([], (refusal.code, refusal.facts)), sys.stdout.buffer)


if __name__ == "__main__":
    _serve()

"""The overlay and the size of the sheets of an Excel 97–2003 file, from its records."""

import struct
from collections.abc import Iterator

from engine.data.cells.marks import ERROR, NO_SAVED_VALUE
from engine.data.formats.overlay import Overlay

# The kinds of record.
_BEGIN, _END, _SHEET, _ROW = 0x809, 0x0A, 0x85, 0x208
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
_CELLS = (_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0x203, 0x204, 0x27E, 0xFD)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_FROM_1904 = 0x22, b"\x01\x00"
_LAST_SECTOR = 0xFFFFFFFA


class Xls:
    """Sheets go by their place in the workbook."""

    def __init__(self, content: bytes) -> None:
        stream = _workbook_stream(content)
        starts = [struct.unpack_from("<I", body)[0] for kind, body in _records(stream, 0) if kind == _SHEET]
        self.sheets = [_read_sheet(stream, start) for start in starts]
        for overlay, _ in self.sheets:
            overlay.counts_from_1904 = _FROM_1904 in _records(stream, 0)


def _read_sheet(stream: bytes, start: int) -> tuple[Overlay, int]:
    """Its overlay, and the cells in the rectangle from A1 that holds its values."""
    overlay, height, width = Overlay(), 0, 0
    formulas, empty = 0, list[tuple[int, int]]()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & 0x20:
            overlay.hidden.add(struct.unpack_from("<H", body)[0])
        if kind not in _CELLS:
            continue
        row, column = struct.unpack_from("<HH", body)
        last = column + (len(body) // 6 - 2 if kind == _NUMBERS else 0)
        height, width = max(height, row + 1), max(width, last + 1)
        formulas += kind == _FORMULA
        no_number = kind == _FORMULA and body[12:14] == b"\xff\xff"
        if kind == _BOOLEAN_OR_ERROR and body[7]:
            overlay.mark(row, column, _ERRORS.get(body[6], ERROR))
        elif no_number and body[6] == 2:
            overlay.mark(row, column, _ERRORS.get(body[8], ERROR))
        elif no_number and body[6] == 3:
            empty.append((row, column))
    # A program that cannot calculate saves every formula as an empty text.
    for row, column in empty if len(empty) == formulas else ():
        overlay.mark(row, column, NO_SAVED_VALUE)
    return overlay, height * width


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that begins at `at`; a chart on a sheet is a part within it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(content: bytes) -> bytes:
    """The file is a small file system: chains of sectors, and a directory that says where each begins."""
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    directory, _, small_below, small_table, _, more = struct.unpack_from("<6I", content, 48)
    sectors = content[size:]

    def numbers(block: bytes) -> list[int]:
        return [number for (number,) in struct.iter_unpack("<I", block)]

    def chain(space: bytes, unit: int, following: list[int], at: int) -> bytes:
        blocks = list[bytes]()
        while at < len(following) and len(blocks) * unit < len(space):
            blocks.append(space[at * unit : (at + 1) * unit])
            at = following[at]
        return b"".join(blocks)

    places = numbers(content[76:512])
    while more < _LAST_SECTOR and len(places) * size < len(content):
        *further, more = numbers(sectors[more * size : (more + 1) * size])
        places += further
    table = numbers(b"".join(sectors[at * size : (at + 1) * size] for at in places if at < _LAST_SECTOR))
    entries = list(struct.iter_unpack("<64s52xII4x", chain(sectors, size, table, directory)))
    named = {
        name.decode("utf-16-le", "replace").split("\0")[0].lower(): rest for name, *rest in entries[::-1]
    }
    first, length = named.get("workbook") or named["book"]
    if length >= small_below:
        return chain(sectors, size, table, first)[:length]
    small = chain(sectors, size, table, entries[0][1])
    return chain(small, 64, numbers(chain(sectors, size, table, small_table)), first)[:length]

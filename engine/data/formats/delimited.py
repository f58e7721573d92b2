"""CSV and its cousins."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from engine.data.columns.headers import known_count
from engine.data.table import HEAD_ROWS, MAX_COLUMNS, Sheet, build_table, find_header, refuse_too_many_rows
from engine.errors import Refusal
from engine.text import decode

# The least likely inside a value comes first, and wins a tie.
_DELIMITERS = "\t;|,"
_NO_DELIMITER = "\x1f"
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)


def read_delimited(content: bytes, file: str) -> Sheet | None:
    text = decode(content, file).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\n")
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        raise Refusal("markup_file", file=file)
    if '"' not in text:
        refuse_too_many_rows(text.count("\n"), file)
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared and declared[1] not in '" ' else _delimiter(text)
    try:
        rows = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        return build_table(rows, file)
    except csv.Error:
        pass
    # A stray quote would swallow the rows after it, so here a row is never more than a line.
    try:
        return build_table(_line_by_line(text, delimiter), file)
    except csv.Error:
        raise Refusal("not_text", file=file) from None


def _lines(text: str) -> Iterator[str]:
    # In blocks, as StringIO takes four bytes a character.
    start = 0
    while start < len(text):
        end = text.find("\n", start + 1_000_000) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="\n")
        start = end


def _line_by_line(text: str, delimiter: str) -> Iterator[list[str]]:
    for line in _lines(text):
        yield next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])


def _delimiter(text: str) -> str:
    """The one under which a header and the rows below it fit together best."""
    sample = re.sub(r'(?m)^[\t;|, "]*\n', "", text[:200_000])[:100_000]

    def fit(delimiter: str) -> tuple[bool, bool, bool, float]:
        rows = [row[:MAX_COLUMNS] for row in islice(_line_by_line(sample, delimiter), HEAD_ROWS) if any(row)]
        header_at = find_header(rows) if rows else None
        header = rows[header_at] if header_at is not None else max(rows, key=len, default=[])
        body = rows[header_at + 1 :] if header_at is not None else rows
        fitting = sum(1 < len(row) <= len(header) for row in body) / max(len(body), 1)
        splits = len(header) > 1 and (fitting > 0.5 or not body or known_count(header) > 0)
        if not splits and delimiter != _NO_DELIMITER:
            return False, False, False, -1
        known = header_at is not None and known_count(header) > 0
        return splits and header_at is not None, known, splits, round(fitting * 4)

    return max([_NO_DELIMITER, *(each for each in _DELIMITERS if each in sample)], key=fit)

"""A time of day in a cell of its own."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta

_CLOCK = re.compile(
    r"(?:(?:1899-12-3[01]|1900-01-01|30-12-1899)[ t])?"
    r"(\d\d?)[:uh](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?|uur|u)?"
)
_DIGITS = re.compile(r"(\d\d?)\.(\d\d)|(\d{0,2}?)(\d\d?)|(\d\d?)(\d\d)\d\d")
_FRACTION = re.compile(r"0[.,]\d+")
_HOURS = re.compile(r"(?!0\.)\d\d?\.\d\d")


def read_clock(cell: object) -> float | None:
    """The part of a day, for a cell that can be nothing but a time."""
    if isinstance(cell, time) or (isinstance(cell, datetime) and cell.year <= 1900):
        return _part_of_day(cell.hour, cell.minute, cell.second)
    found = _CLOCK.fullmatch(cell.lower()) if isinstance(cell, str) else None
    if not found:
        return None
    hours, minutes, seconds, half = found.groups("")
    hour = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    return _part_of_day(hour, int(minutes), int(seconds or 0))


def read_clocks(cells: Sequence[object]) -> list[float | None]:
    """Also 9.30, 930 and Excel's 0.3958, which are a time only in a column that is known to hold times."""
    cells = [cell / timedelta(days=1) if isinstance(cell, timedelta) else cell for cell in cells]
    texts = [f"{cell:.2f}" if isinstance(cell, float) and cell >= 1 else str(cell) for cell in cells]
    # 0.25 is six o'clock among fractions, and 00:25 beside 9.30.
    in_fractions = not any(_HOURS.fullmatch(text) for text in texts)

    def read(cell: object, text: str) -> float | None:
        if in_fractions and _FRACTION.fullmatch(text):
            return float(text.replace(",", "."))
        if found := _DIGITS.fullmatch(text):
            hours, minutes = (int(part or 0) for part in found.groups() if part is not None)
            return _part_of_day(hours, minutes, 0)
        return read_clock(cell)

    return list(map(read, cells, texts))


def _part_of_day(hour: int, minute: int, second: int) -> float | None:
    seconds = hour * 3600 + minute * 60 + second
    return seconds / 86400 if minute < 60 and seconds <= 86400 else None

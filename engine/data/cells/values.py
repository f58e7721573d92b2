"""Columns of lengths and of yes-or-no flags."""

import re
from datetime import time, timedelta

import numpy as np

from engine.arrays import Array
from engine.data.cells.clock import read_clock
from engine.data.columns.headers import plain
from engine.data.options import DAYS_PER_UNIT, FileOptions
from engine.data.rows.sieve import Sieve
from engine.errors import Refusal

_BLANK = re.compile(
    r"[-–—.0: ]*|n/?a|na[nt]|\(?null\)?|\\n|none|n\.?v\.?t\.?|\((?:leeg|blank)\)"
    r"|heden|open|lopend|nog in zorg|ongoing|still in"
)
_UNIT_WORDS = {
    "minutes": "min|minuten|minutes?",
    "hours": "u|uur|uren|h|hrs?|hours?",
    "days": "d|dg|dgn|dag|dagen|days?|nachten|nights?|ligdagen",
    "weeks": "wk|week|weken|weeks",
    "months": "mnd|maand|maanden|months?",
    "years": "jaar|jaren|years?",
}
_AMOUNT = re.compile(r"([-+]?[\d.,]*\d[\d.,]*(?:e[-+]?\d+)?)([a-z]*)\.?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_YES = frozenset(["1", "1.0", "1,0", "-1", "ja", "j", "yes", "y", "true", "t", "waar", "x"])
_NO = frozenset(["0", "0.0", "0,0", "nee", "n", "no", "false", "f", "onwaar"])
_STILL_IN = re.compile(
    r"(?:nog )?(?:in zorg|opgenomen|aanwezig)|lopend|actief|open|active|ongoing|censored|still in"
)
_FINISHED = re.compile(
    r"uit zorg|ontslagen|afgerond|afgesloten|gesloten|beeindigd|overleden"
    r"|discharged|finished|closed|completed|died"
)


def is_blank(cell: object) -> bool:
    """Whether a cell in a date column says that there is no date."""
    return bool(_BLANK.fullmatch(plain(str(cell))))


def unit_named_in(text: str) -> str | None:
    words = re.findall("[a-z]+", plain(re.sub("(?<=[a-z])(?=[A-Z])", " ", text)))
    for unit, pattern in _UNIT_WORDS.items():
        joined = f"(?:ligduur|duur|duration|los|stay)?(?:in)?(?:{pattern})"
        if any(re.fullmatch(joined, word) for word in words):
            return unit
    return None


def read_lengths(sieve: Sieve, header: str, options: FileOptions) -> tuple[Array, Array]:
    """The length of each row in days (NaN if there is none), and whether its cell is blank."""
    column = sieve.table.columns[header]
    codes = np.asarray(column.codes)
    in_use = np.bincount(codes[sieve.kept], minlength=len(column.values)) > 0
    clocks = sieve.per_row(header, lambda value: read_clock(value) is not None) & sieve.kept
    if clocks.sum() > 0.8 * (sieve.kept & sieve.filled("duration")).sum():
        raise Refusal("column_clock_times", **sieve.example(header, clocks))
    amounts = [
        _AMOUNT.fullmatch(re.sub(r"[\s']", "", plain(value).replace("−", "-"))[:40])
        if isinstance(value, str) and used
        else None
        for value, used in zip(column.values, in_use, strict=True)
    ]
    mark = options.decimal or _decimal_mark(sieve, header, [found[1] if found else "" for found in amounts])
    measured = (_measured(value, found, mark) for value, found in zip(column.values, amounts, strict=True))
    numbers, own_unit = np.fromiter(measured, dtype=(float, 2)).T
    numbers[np.isinf(numbers)] = np.nan
    bare = np.where(np.isnan(own_unit) & in_use, numbers, np.nan)[codes]
    unit = options.unit or _unit(sieve, header, bare)
    if unit != "days":
        sieve.note("unit_converted", column=header, unit=unit)
    days = (numbers * np.where(np.isnan(own_unit), DAYS_PER_UNIT[unit], own_unit))[codes]
    return days, np.isnan(days) & sieve.per_row(header, is_blank)


def _measured(value: object, amount: re.Match[str] | None, mark: str | None) -> tuple[float, float]:
    """A cell's number, and the days in the unit that the cell itself names. NaN for what it lacks."""
    if amount and not amount[2]:
        return read_number(amount[1], mark), np.nan
    if amount and (unit := unit_named_in(amount[2])):
        return read_number(amount[1], mark), DAYS_PER_UNIT[unit]
    if isinstance(value, time):
        return value.hour + value.minute / 60, DAYS_PER_UNIT["hours"]
    if isinstance(value, timedelta):
        return value / timedelta(days=1), 1.0
    return value if isinstance(value, int | float) else np.nan, np.nan


def _decimal_mark(sieve: Sieve, header: str, amounts: list[str]) -> str | None:
    """Decides what 1.234 means, from the other numbers in its column. None: there is no such number."""
    doubtful = np.array([bool(_GROUPED.fullmatch(amount)) for amount in amounts])
    if not doubtful.any():
        return None
    clear = [amount for amount, doubt in zip(amounts, doubtful, strict=True) if amount and not doubt]
    marks = {found[1] for amount in clear if (found := re.search(r"([.,])\d*$", amount))}
    if not clear:
        marks = {amount[-4] for amount in amounts if amount}
    if len(marks) == 1:
        return "comma" if marks == {","} else "point"
    example = sieve.example(header, doubtful[sieve.table.columns[header].codes])
    raise sieve.question("which_decimal", "decimal", **example)


def read_number(amount: str, mark: str | None) -> float:
    if _GROUPED.fullmatch(amount):
        decimal = "," if mark == "comma" else "."
    else:
        decimal = "," if amount.rfind(",") > amount.rfind(".") else "."
    try:
        return float(amount.replace("." if decimal == "," else ",", "").replace(",", "."))
    except ValueError:
        return np.nan


def _unit(sieve: Sieve, header: str, bare: Array) -> str:
    if named := unit_named_in(header):
        return named
    lengths = bare[bare > 0]
    all_whole_days_in_hours = np.unique(lengths).size >= 3 and not (lengths % 24).any()
    if all_whole_days_in_hours or (lengths.size and np.median(lengths) > 2000):
        raise sieve.question("which_unit", "unit", **sieve.example(header, bare > 0))
    if lengths.size:
        sieve.note("unit_assumed", column=header)
    return "days"


def read_flag(sieve: Sieve, header: str) -> tuple[Array, Array]:
    """Two readings of each row, 1, 0 or NaN: as yes or no, and as a word that says still in or not."""

    def yes_or_no(value: object) -> float:
        text = plain(str(value))
        return 1 if text in _YES else 0 if text in _NO else np.nan

    def says_still_in(value: object) -> float:
        text = plain(str(value))
        return 1 if _STILL_IN.fullmatch(text) else 0 if _FINISHED.fullmatch(text) else np.nan

    answers = sieve.per_row(header, yes_or_no, float)
    # A column of ticks leaves "no" empty.
    if not (answers[sieve.kept] == 0).any():
        answers[sieve.per_row(header, lambda value: value == "")] = 0
    return answers, sieve.per_row(header, says_still_in, float)

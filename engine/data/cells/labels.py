"""Care types, departments and patient numbers: one thing however it is spelt."""

import re
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import day_number
from engine.data.cells.marks import is_error
from engine.data.columns.headers import plain
from engine.data.options import FileOptions, Selection
from engine.data.rows.sieve import Sieve
from engine.data.table import Sheet
from engine.errors import Refusal
from engine.scenario.parts import MAX_NAME_LENGTH

MAX_CARE_TYPES_IN_FILE = 100
_WRITTEN_OUT = {
    "geriatrischerevalidatiezorg": "grz",
    "geriatrischerevalidatie": "grz",
    "eerstelijnsverblijf": "elv",
    "wetlangdurigezorg": "wlz",
}
# What stands in for a patient number, and must not make one patient of many.
_NOBODY = re.compile(
    r"[\W_X]*|ONBEKEND|ANONIEM|GEEN|UNKNOWN|ANONYMOUS|NONE|\(?NULL\)?|N/?A|NAN|N\.?V\.?T\.?|\\N|-1"
)
_NO_NUMBER = frozenset(digit * length for digit in "09" for length in range(8, 13))


def label_key(name: object) -> str:
    text = plain(str(name))
    key = re.sub(r"[\s._-]", "", text) or text
    return _WRITTEN_OUT.get(key, key)


def patient_key(value: object) -> str:
    """A spreadsheet drops leading zeros from one file and not from the other."""
    text = str(value).upper()
    if not (text[-1:].isdigit() and text.isalnum()) and (_NOBODY.fullmatch(text) or is_error(value)):
        return ""
    return "" if text in _NO_NUMBER else text.lstrip("0") or "0"


@dataclass(frozen=True)
class Labels:
    """Row i has `names[codes[i]]`."""

    names: tuple[str, ...]
    codes: Array

    @property
    def counts(self) -> Array:
        return np.bincount(self.codes, minlength=len(self.names))

    def only(self, rows: Array) -> "Labels":
        return Labels(self.names, self.codes[rows])


def read_labels(
    sieve: Sieve, header: str | None, unnamed: str, merge: dict[str, str] | None = None
) -> Labels:
    """Each label gets its most frequent spelling, or the name that it is merged into."""
    if header is None:
        return Labels((unnamed,), np.zeros(len(sieve.table), dtype=int))
    column = sieve.table.columns[header]
    codes = np.asarray(column.codes)
    counts = np.bincount(codes[sieve.in_use], minlength=len(column.values))
    texts = ("" if is_error(value) else str(value) for value in column.values)
    spellings = [" ".join(text.split())[:MAX_NAME_LENGTH] or unnamed for text in texts]
    merged = {label_key(old): new for old, new in (merge or {}).items()}
    called = [merged.get(label_key(spelling), spelling) for spelling in spellings]
    names: dict[str, tuple[int, str]] = {}
    renumbered = np.zeros(len(column.values), dtype=int)
    used = sorted(np.flatnonzero(counts), key=lambda code: (-counts[code], not spellings[code].isupper()))
    for code in used:
        renumbered[code] = names.setdefault(label_key(called[code]), (len(names), called[code]))[0]
    # A row that is left out may still belong to a stay of its care type.
    for code in np.flatnonzero(counts == 0):
        renumbered[code] = names.get(label_key(called[code]), (0,))[0]
    return Labels(tuple(name for _, name in names.values()) or (unnamed,), renumbered[codes])


@dataclass(frozen=True)
class Grouping:
    care_types: Labels
    # What there is to choose from, before any filter or merge.
    care_types_found: tuple[str, ...]
    departments_found: tuple[str, ...]


def group_and_filter(
    sieve: Sieve, arrived: Array | None, options: FileOptions, selection: Selection
) -> Grouping:
    department = sieve.roles.get("department")
    header = sieve.roles.get("care_type")
    found = read_labels(sieve, header, selection.unnamed)
    if len(found.names) > MAX_CARE_TYPES_IN_FILE:
        raise Refusal("too_many_labels", file=sieve.table.file, column=header, limit=MAX_CARE_TYPES_IN_FILE)
    care_types = read_labels(sieve, header, selection.unnamed, dict(selection.merge))
    departments = read_labels(sieve, department, "–")
    if header and selection.care_types:
        sieve.drop(~_is_among(care_types, selection.care_types), "other_care_type")
    if department and options.departments:
        # A stay that passed through the department counts whole.
        there = np.bincount(sieve.head, _is_among(departments, options.departments), len(sieve.table))
        sieve.drop(there == 0, "other_department")
    if selection.first_day or selection.last_day:
        if arrived is None:
            sieve.note("period_needs_dates")
        else:
            first = day_number(selection.first_day) if selection.first_day else -np.inf
            last = day_number(selection.last_day) if selection.last_day else np.inf
            sieve.drop((arrived < first) | (arrived >= last + 1), "outside_period")
    return Grouping(care_types, found.names if header else (), departments.names if department else ())


def _is_among(labels: Labels, wanted: tuple[str, ...]) -> Array:
    keys = set(map(label_key, wanted))
    return np.array([label_key(name) in keys for name in labels.names])[labels.codes]


def read_patients(sieve: Sieve) -> Labels | None:
    header = sieve.roles.get("patient")
    if header is None:
        return None
    numbers: dict[str, int] = {"": 0}
    codes = sieve.per_row(header, lambda value: numbers.setdefault(patient_key(value), len(numbers)), int)
    return Labels(tuple(numbers), codes)


def variety(table: Sheet, roles: dict[str, str]) -> int:
    return max((len(c.values) for name, c in table.columns.items() if name not in roles.values()), default=0)


def row_identity(table: Sheet) -> Array:
    """A number for each row, the same for rows with the same cells."""
    if table.settled and table.settled.identity is not None:
        return table.settled.identity
    identity, size = np.zeros(len(table), dtype=np.int64), 1
    for column in table.columns.values():
        if size * len(column.values) >= 2**62:
            identity, size = np.unique(identity, return_inverse=True)[1], len(table)
        identity, size = identity * len(column.values) + np.asarray(column.codes), size * len(column.values)
    return np.unique(identity, return_inverse=True)[1]


def point_out_duplicates(
    sieve: Sieve, patients: Labels | None, arrived: Array | None, options: FileOptions
) -> None:
    """The same patient on the same day or, without patient numbers, the same cells throughout."""
    if patients is not None and arrived is not None:
        parts = [patients.codes, np.nan_to_num(arrived * 1440).astype(np.int64)]
        comparable = sieve.kept & (patients.codes > 0)
    else:
        comparable, settled = sieve.kept, sieve.table.settled
        others = settled.variety if settled else variety(sieve.table, sieve.roles)
        # Equal lengths alone are a coincidence.
        if arrived is None and patients is None and others < 0.4 * comparable.sum():
            return
        parts = [row_identity(sieve.table)]
    rows = np.flatnonzero(comparable)
    rows = rows[np.lexsort([part[rows] for part in parts])]
    repeats = np.zeros(len(sieve.table), dtype=bool)
    repeats[rows[1:]] = np.logical_and.reduce([part[rows[1:]] == part[rows[:-1]] for part in parts])
    (sieve.drop if options.duplicates == "drop" else sieve.flag)(repeats, "duplicate")

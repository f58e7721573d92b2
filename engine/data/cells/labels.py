"""Care types, departments and patient numbers: one thing however it is spelt."""

import re
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import day_number
from engine.data.columns.headers import plain
from engine.data.options import FileOptions, Selection
from engine.data.rows.sieve import Sieve
from engine.errors import Refusal
from engine.scenario_parts import MAX_NAME_LENGTH

MAX_CARE_TYPES_IN_FILE = 100
_WRITTEN_OUT = {
    "geriatrischerevalidatiezorg": "grz",
    "geriatrischerevalidatie": "grz",
    "eerstelijnsverblijf": "elv",
    "wetlangdurigezorg": "wlz",
}


def label_key(name: object) -> str:
    text = plain(str(name))
    key = re.sub(r"[\s._-]", "", text) or text
    return _WRITTEN_OUT.get(key, key)


def patient_key(value: object) -> str:
    """A spreadsheet drops leading zeros from one file and not from the other."""
    text = str(value).upper()
    return text.lstrip("0") or text


@dataclass(frozen=True)
class Labels:
    """Row i has `names[codes[i]]`."""

    names: tuple[str, ...]
    codes: Array


def read_labels(
    sieve: Sieve, header: str | None, unnamed: str, merge: dict[str, str] | None = None
) -> Labels:
    """Each label gets its most frequent spelling, or the name that it is merged into."""
    if header is None:
        return Labels((unnamed,), np.zeros(len(sieve.table), dtype=int))
    column = sieve.table.columns[header]
    codes = np.asarray(column.codes)
    counts = np.bincount(codes[sieve.kept], minlength=len(column.values))
    merged = {label_key(old): new for old, new in (merge or {}).items()}
    names: dict[str, tuple[int, str]] = {}
    renumbered = np.zeros(len(column.values), dtype=int)
    spellings = [" ".join(str(value).split())[:MAX_NAME_LENGTH] or unnamed for value in column.values]
    for code in sorted(
        np.flatnonzero(counts), key=lambda code: (-counts[code], not spellings[code].isupper())
    ):
        name = merged.get(label_key(spellings[code]), spellings[code])
        renumbered[code] = names.setdefault(label_key(name), (len(names), name))[0]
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
        sieve.drop(~_is_among(departments, options.departments), "other_department")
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


def point_out_duplicates(
    sieve: Sieve, patients: Labels | None, arrived: Array | None, options: FileOptions
) -> None:
    """The same patient on the same day or, without patient numbers, the same cells throughout."""
    columns = sieve.table.columns
    if patients is not None and arrived is not None:
        parts = [patients.codes, np.nan_to_num(arrived * 1440).astype(np.int64)]
        comparable = sieve.kept & (patients.codes > 0)
    else:
        parts = [np.asarray(column.codes) for column in columns.values()]
        comparable = sieve.kept
        others = [len(column.values) for name, column in columns.items() if name not in sieve.roles.values()]
        # Equal lengths alone are a coincidence.
        if arrived is None and patients is None and max(others, default=0) < 0.4 * comparable.sum():
            return
    rows = np.flatnonzero(comparable)
    rows = rows[np.lexsort([part[rows] for part in parts])]
    repeats = np.zeros(len(sieve.table), dtype=bool)
    repeats[rows[1:]] = np.logical_and.reduce([part[rows[1:]] == part[rows[:-1]] for part in parts])
    (sieve.drop if options.duplicates == "drop" else sieve.flag)(repeats, "duplicate")

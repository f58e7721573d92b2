"""Columns whose header says nothing that we know, recognised by what their values say about the rows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.data.cells.labels import patient_key
from engine.data.columns.contents import date_columns
from engine.data.columns.headers import candidates, names_another_date
from engine.data.options import FileOptions
from engine.data.rows.sieve import Sieve

_FEWEST, _SHARE = 5, 0.05
_ROWS_TO_JUDGE_BY, _MOST_COLUMNS = 20_000, 40
_MOST_KINDS = 12
# Of visits nearly all take no night, and of stays few.
_NEARLY_ALL, _FEW = 0.9, 0.4


def leave_out_visits(sieve: Sieve, days: Array, options: FileOptions) -> None:
    """Rows of a kind that hardly ever stays the night had no bed. `days` is NaN for a row without an end."""
    no_night, rows = days < 1, sieve.kept
    chosen, enough = sieve.roles.get("contact"), max(_FEWEST, _SHARE * rows.sum())
    if not chosen and ("contact" in options.columns or (no_night & rows).sum() < enough):
        return
    labels = [sieve.roles[role] for role in ("care_type", "department") if role in sieve.roles]
    found = {}
    for header in [chosen] if chosen else [*_unused(sieve), *labels]:
        column = sieve.table.columns[header]
        codes, size = np.asarray(column.codes), len(column.values)
        if size > _MOST_KINDS and not chosen:
            continue
        # A visit may be left without an end, so only ended rows count.
        ended, short = (
            np.bincount(codes[rows & each], minlength=size) for each in (~np.isnan(days), no_night)
        )
        is_visit = (short >= _NEARLY_ALL * ended) & (ended > 0)
        tells = short[is_visit].sum() >= enough and short[~is_visit].sum() < _FEW * ended[~is_visit].sum()
        if (tells or chosen) and not candidates([header], "duration"):
            found[header] = is_visit[codes] & rows
    if found:
        header = max(found, key=lambda header: found[header].sum())
        column = sieve.table.columns[header]
        codes = np.unique(np.asarray(column.codes)[found[header]])
        kinds = tuple(str(column.values[code]) or "–" for code in codes)
        sieve.roles["contact"] = header
        sieve.drop(found[header], "no_bed")
        if kinds:
            sieve.note("visits_left_out", column=header, kinds=kinds)


def find_patient_column(sieve: Sieve, start: Array, end: Array, options: FileOptions) -> None:
    """Gives that role to the column within whose values rows repeat or follow on. Asks when in doubt."""
    if "patient" in sieve.roles or "patient" in options.columns or options.join == "off":
        return
    rows = np.flatnonzero(sieve.kept)[:_ROWS_TO_JUDGE_BY]
    start, end = np.floor(start[rows]), np.floor(end[rows])
    tallies = {
        header: tally for header, codes in _identifying(sieve, rows) if (tally := _tally(codes, start, end))
    }
    if not tallies:
        return
    header = max(tallies, key=tallies.__getitem__)
    if not tallies[header][0] and options.join is None:
        raise sieve.question("maybe_patient_column", "join", column=header)
    sieve.roles["patient"] = header
    sieve.note("patient_by_values", column=header)


def _unused(sieve: Sieve) -> list[str]:
    return [header for header in sieve.table.headers if header not in sieve.roles.values()][:_MOST_COLUMNS]


def _identifying(sieve: Sieve, rows: Array) -> Iterator[tuple[str, Array]]:
    """Each column that could name a patient, with a number for each row; −1 where it names nobody."""
    unused = {header: sieve.table.columns[header] for header in _unused(sieve)}
    dated = date_columns(replace(sieve.table, columns=unused))
    for header, column in unused.items():
        if (header not in dated or names_another_date(header)) and not candidates([header], "duration"):
            used, codes = np.unique(np.asarray(column.codes)[rows], return_inverse=True)
            named = np.array([bool(patient_key(column.values[code])) for code in used], dtype=bool)
            yield header, np.where(named[codes], codes, -1)


def _tally(codes: Array, start: Array, end: Array) -> tuple[bool, int] | None:
    """Whether this is surely the patient, and the rows that it would join. None if it is not."""
    order = np.lexsort((end, start, codes))
    codes, start, end = codes[order], start[order], end[order]
    same = (np.diff(codes) == 0) & (codes[1:] >= 0)
    # An open row sorts after the closed one that it repeats.
    repeats = same & (start[1:] == start[:-1]) & ~(end[1:] > end[:-1])
    follows = same & ~repeats & np.isin(start[1:] - end[:-1], (0, 1))
    clashes = (same & ~repeats & ~(start[1:] >= end[:-1])).sum()
    joined, values = int((repeats | follows).sum()), np.unique(codes).size
    too_few_join = joined < max(_FEWEST, _SHARE * codes.size, 2 * clashes)
    if too_few_join or values < max(_FEWEST, (codes.size - joined) / 2):
        return None
    # A bed is refilled as it comes free too, but there are hardly more beds than patients at a time.
    at_once = np.searchsorted(np.sort(start), start, "right") - np.searchsorted(np.sort(end), start, "right")
    is_no_bed = repeats.sum() > follows.sum() or values > 1.5 * at_once.max()
    if not is_no_bed and values < codes.size / 10:
        return None
    return bool(is_no_bed and clashes <= joined / 20), joined - int(clashes)

"""Rows without a patient number that look as if they should be joined."""

import numpy as np

from engine.arrays import Array
from engine.data.cells.labels import Labels
from engine.data.rows.sieve import Sieve

_FEWEST, _SHARE = 5, 0.1
_FEWEST_UNNAMED, _MOST_UNNAMED = 3, 0.6
_ROWS_TO_JUDGE_BY, _MOST_COLUMNS = 20_000, 40
# Whole weeks, so that the days of the week stay what they were.
_SHIFTS = (-7, 7)


def patients_from_above(sieve: Sieve, start: Array, end: Array, patients: Labels) -> Labels:
    """A grouped report names a patient only on the first row, and often the care type too."""
    unnamed = sieve.kept & (patients.codes == 0)
    carries_on = unnamed & np.append(False, _follows(start, end, 1))
    if carries_on.sum() < max(_FEWEST_UNNAMED, _MOST_UNNAMED * unnamed.sum()):
        return patients
    rows = np.arange(start.size)
    above = np.maximum.accumulate(np.where(carries_on, 0, rows))
    if not (taken := carries_on & (patients.codes[above] > 0)).any():
        return patients
    sieve.take_from(np.where(taken & ~sieve.filled("care_type"), above, rows), "care_type")
    sieve.note("patient_from_above", count=int(taken.sum()))
    return patients.only(above)


def warn_of_moves(sieve: Sieve, start: Array, end: Array) -> None:
    """Without patient numbers: do rows begin where others end more often than by chance?"""
    rows = np.flatnonzero(sieve.kept)[:_ROWS_TO_JUDGE_BY]
    start, end = start[rows], np.where(end[rows] > start[rows], end[rows], np.nan)
    enough = max(_FEWEST, _SHARE * rows.size)
    in_turn = _follows(start, end, 1).sum() - max(_follows(start, end, step).sum() for step in (3, 5))
    if in_turn >= enough or _starts_on_ends(sieve, rows, start, end) >= enough:
        sieve.note("looks_like_moves")


def warn_of_repeats(sieve: Sieve, patients: Labels) -> None:
    """Without dates, a patient's second row may be a move or a readmission."""
    codes = patients.codes[sieve.kept & (patients.codes > 0)]
    repeats = codes.size - np.count_nonzero(np.bincount(codes))
    if repeats >= max(_FEWEST, _SHARE * codes.size):
        sieve.note("repeats_without_dates", count=repeats)


def _follows(start: Array, end: Array, step: int) -> Array:
    gap = np.floor(start[step:]) - np.floor(end[:-step])
    return (gap == 0) | (gap == 1)


def _starts_on_ends(sieve: Sieve, rows: Array, start: Array, end: Array) -> float:
    """How many more starts pair off with an end than a week away."""
    if not rows.size:
        return 0
    starts, ends = np.round(start * 1440), np.round(end * 1440)

    def excess(begun: Array, ended: Array, lag: int = 0) -> float:
        chance = np.mean([_pairs(begun, ended + (lag + shift) * 1440) for shift in _SHIFTS])
        more = _pairs(begun, ended + lag * 1440) - chance
        return float(more) if more > 2.5 * np.sqrt(chance * (1 - chance / (begun.size + 1))) else 0

    header = sieve.roles.get("department")
    if header is None:
        return excess(starts, ends)
    # A bed that is refilled at once stays in its ward; a move goes to another.
    ward = np.asarray(sieve.table.columns[header].codes)[rows]
    wards = np.argsort(-np.bincount(ward))[:_MOST_COLUMNS]
    return max(sum(excess(starts[ward == w], ends[ward != w], lag) for w in wards) for lag in (0, 1))


def _pairs(first: Array, second: Array) -> int:
    (a, in_a), (b, in_b) = (np.unique(each[~np.isnan(each)], return_counts=True) for each in (first, second))
    _, at_a, at_b = np.intersect1d(a, b, assume_unique=True, return_indices=True)
    return int(np.minimum(in_a[at_a], in_b[at_b]).sum())

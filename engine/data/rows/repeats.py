"""Rows that stand in several files or lists, where no patient number says so."""

from itertools import combinations

import numpy as np

from engine.arrays import Array
from engine.data.options import FileOptions
from engine.data.rows.sieve import Sieve

_FEWEST, _SHARE, _NEARLY_ALL = 5, 0.1, 0.9
_MOST_PARTS = 60


def join_repeats(sieve: Sieve, start: Array, end: Array, options: FileOptions) -> None:
    """Folds each repeat into its row in the latest list, which knows most about its end."""
    head = np.arange(start.size)
    for earlier, later in combinations(_lists(sieve, start, end), 2):
        own, twins = _twins(sieve, start, end, earlier[head[earlier] == earlier], later)
        head[own] = twins
    while (head[head] != head).any():
        head = head[head]
    sieve.fold(head)
    _ask_about_copies(sieve, start, end, options)


def _lists(sieve: Sieve, start: Array, end: Array) -> list[Array]:
    """The rows of each file or sheet, or of each list that was pasted under another; the oldest first."""
    rows = np.flatnonzero(sieve.kept)
    lists = np.split(rows, np.searchsorted(rows, [first for _, first, _ in sieve.table.parts[1:]]))
    restarts = np.flatnonzero(np.diff(start[rows]) < 0) + 1
    if len(lists) == 1 and restarts.size < rows.size / 8:
        lists = np.split(rows, restarts)
    lists = [each for each in lists if each.size] if len(lists) <= _MOST_PARTS else []
    return sorted(lists, key=lambda each: np.nanmax(np.fmax(start, end)[each])) if len(lists) > 1 else []


def _twins(sieve: Sieve, start: Array, end: Array, earlier: Array, later: Array) -> tuple[Array, Array]:
    """Rows of the earlier list and their repeats, if the later one has nearly all that it should.

    Another site's list has only a few like them, by chance.
    """
    headers = [sieve.roles[role] for role in ("care_type", "department") if role in sieve.roles]
    labels = [sieve.table.columns[header].codes for header in headers]
    first_end = np.nanmin(np.append(end[later], start[later].max()))
    due = earlier[(start[earlier] >= start[later].min()) & ~(end[earlier] < first_end)]
    free: dict[tuple[float, ...], list[int]] = {}
    for row in later.tolist() if due.size else ():
        free.setdefault((start[row], *(codes[row] for codes in labels)), []).append(row)
    own, twins = [], []
    last_seen = np.nanmax(np.append(np.fmax(start, end)[earlier], -np.inf))
    # An ended row needs the same end, so it chooses before an open one.
    for row in due[np.argsort(end[due])].tolist():
        alike = free.get((start[row], *(codes[row] for codes in labels)), [])
        fits = (
            each
            for each in alike
            if end[each] == end[row] or (np.isnan(end[row]) and not end[each] < last_seen)
        )
        if (twin := next(fits, None)) is not None:
            alike.remove(twin)
            own.append(row)
            twins.append(twin)
    enough = len(own) >= max(2, _NEARLY_ALL * due.size)
    return np.array(own * enough, dtype=int), np.array(twins * enough, dtype=int)


def _ask_about_copies(sieve: Sieve, start: Array, end: Array, options: FileOptions) -> None:
    """Far more rows share both dates than share a start and lie a day or a week apart in their end."""
    rows = np.flatnonzero(sieve.kept & (end >= start + 1))
    keys = np.round(start[rows] * 1440) * 1e7 + np.round((end - start)[rows] * 1440).clip(max=9e6)
    distinct, counts = np.unique(keys, return_counts=True)

    def pairs(shift: int) -> float:
        _, here, there = np.intersect1d(
            distinct, distinct + shift * 1440, assume_unique=True, return_indices=True
        )
        return float(counts[here] @ counts[there])

    copies = rows.size - distinct.size
    if copies < max(_FEWEST, _SHARE * rows.size) or counts @ (counts - 1) < 5 * max(pairs(1), pairs(7)):
        return
    if options.duplicates is None:
        row = sieve.table.row_label(int(rows[keys == distinct[counts.argmax()]][0]))
        raise sieve.question("many_copies", "duplicates", count=copies, row=row)
    if options.duplicates == "drop":
        both = np.column_stack([start, np.nan_to_num(end)])[sieve.kept]
        firsts = np.flatnonzero(sieve.kept)[np.unique(both, axis=0, return_index=True)[1]]
        sieve.drop(~np.isin(np.arange(start.size), firsts), "duplicate")

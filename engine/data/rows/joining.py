"""Rows of one patient that overlap, touch or continue the next day are one stay, or one wait."""

import numpy as np

from engine.arrays import Array
from engine.data.cells.labels import Labels
from engine.data.options import FileOptions
from engine.data.rows.sieve import Sieve

# Beyond the day number of any date, so that a group and a day fit in one sortable number.
_NEVER = 4_000_000
_SHORTEST_PATIENCE = 30


def join_stays(
    sieve: Sieve, start: Array, end: Array, patients: Labels, care_type: Array, options: FileOptions
) -> Array:
    """Folds each stay into its first row, and gives for every row the one that holds its end."""
    rows = np.arange(start.size)
    if options.join == "off":
        return rows
    damaged = sieve.damaged() & ~np.isnan(start)
    reach = np.where(damaged, start, np.where(np.isnan(end), np.inf, end))
    group = _per_file(sieve, patients.codes, start, reach) * (care_type.max() + 1) + care_type
    among = (sieve.kept | damaged) & (patients.codes > 0)
    outdated = _closed_elsewhere(sieve.kept & among, group, start, reach)
    reach = np.where(outdated, start, reach)
    head = _chains(sieve, among, group, start, reach, options)
    if (head == rows).all():
        return rows
    last = _highest(head, start, ~damaged, ~outdated, reach + damaged / 2)
    sound = _highest(head, -rows, -start, ~damaged) if damaged.any() else head
    # Without the row that could not be read, the rest would pass for a whole, short stay.
    sieve.drop(damaged[last] | (start[head] < start[sound]), "part_unreadable")
    latest = _highest(sound, reach, np.where(damaged, -np.inf, start))
    sieve.fold(sound)
    sieve.flag(np.isinf(reach[last]) & ~np.isinf(reach[latest]), "open_before_later_row")
    return last


def join_waits(sieve: Sieve, ready: Array, left: Array, patients: Labels, options: FileOptions) -> Array:
    """As `join_stays`, across care types: a patient who applies for two of them waits once."""
    rows = np.arange(ready.size)
    if options.join == "off":
        return rows
    known = left >= np.floor(ready)
    # A row without an end may be a dropped application, so it does not claim a wait of months later.
    patience = max(_SHORTEST_PATIENCE, np.quantile(np.append((left - ready)[known & sieve.kept], 0), 0.95))
    reach = np.where(known, left, ready + patience)
    # Clock times show a real gap between two waits, where bare dates cannot.
    steps = 1440 if np.nansum(ready % 1) and np.nansum(left % 1) else 1
    group = _per_file(sieve, patients.codes, ready, reach)
    head = _chains(sieve, sieve.kept & (patients.codes > 0), group, ready, reach, options, steps)
    if (head == rows).all():
        return rows
    # Such a row has the last word only if it carries on where the others end.
    rank = np.where(known, np.floor(left), np.where(ready > ready[head], np.floor(ready) + 0.5, -np.inf))
    same_start = ready == ready[_highest(head, ready, np.where(known, left, -np.inf))]
    rank[~known & same_start] = -np.inf
    named = sieve.filled("receiver")
    last = _highest(head, ready, named, np.nan_to_num(left), rank)
    sieve.fold(head)
    return last


def _closed_elsewhere(among: Array, group: Array, start: Array, reach: Array) -> Array:
    """The open rows that a later list repeats with an end."""
    is_open, keys = among & np.isinf(reach), group * _NEVER + np.floor(start)
    closed = among & ~is_open & np.isin(group, group[is_open])
    # A row of no days beside an open one is a first ward, or an admission's own row.
    return is_open & np.isin(keys, keys[closed & (reach >= np.floor(start) + 1)])


def _per_file(sieve: Sieve, patient: Array, start: Array, reach: Array) -> Array:
    """Sites that each count their patients from 1 share numbers, which then overlap in time across files."""
    parts = len(sieve.table.parts)
    if parts == 1:
        return patient
    rows = np.flatnonzero(sieve.kept & (patient > 0))
    rows = rows[np.lexsort((start[rows], patient[rows]))]
    part, a, b = sieve.part, rows[:-1], rows[1:]
    meet = (patient[a] == patient[b]) & (part[a] != part[b]) & (start[b] <= reach[a] + 1)
    clash = meet & (start[b] > start[a]) & (start[b] < reach[a] - 1)
    return patient * parts + part if clash.sum() >= max(5, meet.sum() / 2) else patient


def _chains(
    sieve: Sieve, among: Array, group: Array, start: Array, reach: Array, options: FileOptions, steps: int = 1
) -> Array:
    """For each row, the first row of its chain. A gap of one of a day's `steps` is no gap."""
    head, rows = np.arange(start.size), np.flatnonzero(among)
    rows = rows[np.lexsort((start[rows], group[rows]))]
    if not rows.size:
        return head
    offset = np.cumsum(np.diff(group[rows], prepend=-1) != 0) * 2 * _NEVER * steps
    begins = offset + (start[rows] * steps + 1e-6).astype(np.int64)
    ends = offset + (np.minimum(reach[rows], _NEVER) * steps + 1e-6).astype(np.int64)
    so_far = np.concatenate([[-1], np.maximum.accumulate(ends)[:-1]])
    first = begins > so_far + 1
    chain = np.cumsum(first) - 1
    head[rows] = rows[first][chain]
    # One patient's rows follow or contain each other. Many that run side by side are several people.
    abreast = (begins < so_far - 1) & (np.diff(begins, prepend=0) > 0) & (np.diff(ends, prepend=0) != 0)
    abreast &= np.concatenate([[False], begins[1:] < ends[:-1] - 1])
    crowds = np.bincount(chain, abreast)
    if options.join is None and (crowd := crowds >= np.maximum(8, np.bincount(chain) / 2)).any():
        in_crowd = np.isin(head, rows[first][crowd])
        row, count = sieve.table.row_label(int(np.argmax(in_crowd))), int(in_crowd.sum())
        column = sieve.roles["patient"]
        raise sieve.question("shared_patient_number", "join", column=column, count=count, row=row)
    return head


def _highest(head: Array, *keys: Array) -> Array:
    """For each row, the row of its chain that sorts last; the last key counts most."""
    order = np.lexsort((*keys, head))
    top = order[np.append(np.diff(head[order]) != 0, True)]
    highest = np.arange(head.size)
    highest[head[top]] = top
    return highest[head]

"""Which transfer led to which stay: by patient number, and where that fails by date."""

import numpy as np

from engine.arrays import Array
from engine.history.census import per_day

NONE = -1
# A stay starts on the day of the transfer, give or take registration.
_DAYS_APART = 2
_LONGEST_UNCLOSED_WAIT = 365
_BEYOND_CHANCE = 3.0
_GOLDEN = 0.6180339887498949


def pair_by_number(patient: Array, start: Array, owner: Array, ready: Array, left: Array) -> Array:
    """For each stay its transfer, or NONE. A patient below zero has no number."""
    if not (owner.size and patient.size):
        return np.full(patient.size, NONE)
    # One sortable number for patient and day, so that a readmission finds its own transfer.
    keys = owner * 4e6 + np.floor(ready)
    order = np.argsort(keys, kind="stable")
    day, found = np.floor(start), np.full(patient.size, NONE)
    for slack in (_DAYS_APART, 0):
        latest = order[(np.searchsorted(keys[order], patient * 4e6 + day + slack, side="right") - 1).clip(0)]
        waited = day - np.floor(ready[latest])
        in_time = np.where(
            np.isfinite(left[latest]),
            np.abs(np.floor(left[latest]) - day) <= _DAYS_APART,
            (waited >= -slack) & (waited <= _LONGEST_UNCLOSED_WAIT),
        )
        found = np.where((patient >= 0) & (owner[latest] == patient) & in_time, latest, found)
    # A transfer leads to one stay: the first.
    by_start = np.argsort(start, kind="stable")
    _, first = np.unique(found[by_start], return_index=True)
    return np.where(np.isin(np.arange(found.size), by_start[first]), found, NONE)


def pair_once(patient: Array, owner: Array) -> Array:
    """Without start dates, only a patient who occurs once in each file has a certain transfer."""
    size = max(patient.max(), owner.max()) + 2
    once = (np.bincount(owner, minlength=size) == 1) & (np.bincount(patient % size, minlength=size) == 1)
    transfer = np.full(size, NONE)
    transfer[owner] = np.arange(owner.size)
    return np.where(once, transfer, NONE)[patient]


def pair_by_date(start: Array, left: Array, paired: Array) -> Array:
    """Adds pairs where leaving hospital and starting a stay fall on the same days more than by chance."""
    paired = paired.copy()
    for lag in (0, 1, -1, 2, -2):
        stays = np.flatnonzero(paired == NONE)
        free = np.isfinite(left)
        free[paired[paired != NONE]] = False
        transfers = np.flatnonzero(free)
        if not (stays.size and transfers.size):
            break
        which, whose = _same_day(np.floor(start[stays]), np.floor(left[transfers]) + lag)
        paired[stays[which]] = transfers[whose]
    return paired


def _same_day(started: Array, gone: Array) -> tuple[Array, Array]:
    first, last = max(started.min(), gone.min()), min(started.max(), gone.max())
    nothing = np.zeros(0, dtype=int)
    if last - first < 28:
        return nothing, nothing
    starts, leavers = (per_day(days, int(first), int(last)) for days in (started, gone))
    _, which, whose = np.intersect1d(_place_in_day(started), _place_in_day(gone), True, return_indices=True)
    x, y = _against_the_same_weekday(starts), _against_the_same_weekday(leavers)
    if x @ y <= _BEYOND_CHANCE * np.sqrt(((x * y) ** 2).sum()):
        return nothing, nothing
    # Each true pair adds one to both counts, so the slope is the share of the stays that have a transfer.
    share = x @ y / (x @ x)
    error = np.sqrt(((x * (y - share * x)) ** 2).sum()) / (x @ x)
    if which.size <= (share + 2 * error + 0.02) * starts.sum():
        return which, whose
    kept = _scattered(which.size) < share * starts.sum() / which.size
    return which[kept], whose[kept]


def _against_the_same_weekday(counts: Array) -> Array:
    return counts - np.mean([np.roll(counts, days) for days in (-14, -7, 7, 14)], axis=0)


def _place_in_day(days: Array) -> Array:
    """One number for the day and the turn within it, in an order that owes nothing to the file's."""
    order = np.lexsort((_scattered(days.size), days))
    places = np.empty(days.size)
    places[order] = days[order] * 1e6 + np.arange(days.size) - np.searchsorted(days[order], days[order])
    return places


def _scattered(count: int) -> Array:
    return np.arange(1, count + 1) * _GOLDEN % 1

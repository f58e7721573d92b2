"""The compiled loops. They stay in one file, as numba's cache does not notice a change in another.

First come, first served needs no event list. With at most C beds, only the C latest leave times
matter: a patient can start when the c-th latest has passed, c being that day's beds. The latest
ones, as many as there are beds every day, sit in a tournament tree; the few others in a sorted row.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from engine.arrays import Array

# What `measure` gives for each run and plan.
WAITING, IN_BED, OVERBEDS, ARRIVED, LEFT, PRESENT = range(6)


def _compiled(**options: Any) -> Callable[..., Any]:
    def compile_function(function: Callable[..., Any]) -> Any:
        # Not parallel=True, which aborts the process when two visitors call at once.
        settings = {"nogil": True, "error_model": "numpy", **options}
        try:
            return numba.njit(cache=True, **settings)(function)
        except RuntimeError:  # No folder is writable.
            return numba.njit(**settings)(function)

    return compile_function


@_compiled(fastmath={"reassoc", "nnan", "nsz"})
def place_arrivals(gaps: Array, bounds: Array, at_start: Array, rates: Array, days: int) -> None:
    """Turns each run's exponential gaps into arrival times, in place. Its first `at_start` are there at 0."""
    before = np.cumsum(rates) - rates
    weekly = rates.sum()
    pace = 1 / np.maximum(rates, 1e-200)
    for run in range(at_start.size):
        gaps[bounds[run] : bounds[run] + at_start[run]] = 0
        times = gaps[bounds[run] + at_start[run] : bounds[run + 1]]
        # With one gap more, the running sums are a given number of uniform points in order.
        total = gaps[bounds[-1] + run]
        passed = 0.0
        for index in range(times.size):
            passed += times[index]
            times[index] = passed
        to_weeks = days / 7 / (passed + total)
        if rates.min() == rates.max():
            times *= 7 * to_weeks
            continue
        for index in range(times.size):
            weeks = times[index] * to_weeks
            whole = np.floor(weeks)
            expected = (weeks - whole) * weekly
            time = 7 * whole
            for day in range(7):
                time += min(max((expected - before[day]) * pace[day], 0.0), 1.0)
            times[index] = time


@_compiled()
def look_up(shares: Array, quantiles: Array, tail_cells: int) -> Array:
    """Turns shares into quantiles in place. Those in the outer cells stay, and their places are returned."""
    cells = quantiles.size - 1
    in_tails, count = np.empty(shares.size, np.int32), 0
    for index in range(shares.size):
        place = shares[index] * cells
        if tail_cells <= place < cells - tail_cells:
            cell = np.uint32(place)
            low = quantiles[cell]
            shares[index] = low + (place - cell) * (quantiles[cell + np.uint32(1)] - low)
        else:
            in_tails[count] = index
            count += 1
    return in_tails[:count]


@_compiled()
def admit(
    arrival: Array,
    stay: Array,
    recovery: float,
    beds: Array,
    surge: int,
    start: Array,
    leave: Array,
    over: Array,
) -> None:
    """Fills in when each wait ends and each patient leaves, and each day's overbeds.

    The run lasts `over.size` days; times past its end say only that. One who recovers while waiting
    leaves as the wait ends.
    """
    end, fewest = over.size, beds.min()
    spare = beds.max() + surge - fewest
    # row[first : first + spare + 1] is sorted, and ends in the earliest time of the tree.
    row = np.zeros(spare + 1 + (arrival.size if spare else 1))
    first = 0
    above_beds = beds.max() + surge - beds
    losers, loser_leaves = _empty_tree(fewest)
    earliest, leaf = (0.0 if fewest else np.inf), np.uint64(0)
    row[spare] = earliest
    now = counted = 0.0
    for patient in range(arrival.size):
        now = max(now, arrival[patient])
        if spare == 0:
            now = max(now, earliest)
        else:
            while now < end:
                day = np.uint64(now)
                free = row[np.uint64(first + above_beds[day % np.uint64(7)] - surge)]
                midnight = np.floor(now) + 1
                now = min(max(now, free), midnight)
                if now < midnight:
                    break
        saved = recovery * (now - arrival[patient]) if recovery else 0.0
        if saved > stay[patient]:
            start[patient] = leave[patient] = arrival[patient] + stay[patient] / recovery
            continue
        gone = now + (stay[patient] - saved)
        start[patient], leave[patient] = now, gone
        if now >= end:
            continue
        if spare:
            if row[np.uint64(first + spare - 1)] > counted:
                _count_overbeds(row, first, spare, above_beds, counted, now, over)
            counted = now
            first += 1
            place = first + spare - 1
            if gone < earliest:
                while place > first and row[place - 1] > gone:
                    row[place] = row[place - 1]
                    place -= 1
                row[place], row[first + spare] = gone, earliest
                continue
        # The new time takes the earliest one's leaf and plays its way up; each node keeps the loser.
        earliest = gone
        node = (np.uint64(losers.size) + leaf) >> np.uint64(1)
        while node:
            rival, rival_leaf = losers[node], loser_leaves[node]
            # A mask, as the processor cannot predict a branch here.
            swap = (leaf ^ rival_leaf) & (np.uint64(0) - np.uint64(rival < earliest))
            losers[node], loser_leaves[node] = max(rival, earliest), rival_leaf ^ swap
            earliest, leaf = min(rival, earliest), leaf ^ swap
            node >>= np.uint64(1)
        row[np.uint64(first + spare)] = earliest
    if spare:
        _count_overbeds(row, first, spare, above_beds, counted, float(end), over)


@_compiled(inline="always")
def _empty_tree(beds: int) -> tuple[Array, Array]:
    """Leaves past `beds` are never free."""
    size = 1
    while size < beds:
        size *= 2
    losers, leaves = np.zeros(size), np.zeros(size, np.uint64)
    for node in range(1, size):
        leaf = 2 * node + 1
        while leaf < size:
            leaf *= 2
        leaves[node] = leaf - size
        losers[node] = 0.0 if leaf - size < beds else np.inf
    return losers, leaves


@_compiled(inline="always")
def _count_overbeds(
    row: Array, first: int, spare: int, above_beds: Array, time: float, until: float, over: Array
) -> None:
    """Adds the overbeds of a stretch in which nobody is admitted."""
    until = min(until, row[np.uint64(first + spare - 1)])
    while time < until:
        day = np.uint64(time)
        day_end = min(np.floor(time) + 1, until)
        place = first + above_beds[day % np.uint64(7)] - 1
        while place >= first and row[np.uint64(place)] > time:
            over[day] += min(row[np.uint64(place)], day_end) - time
            place -= 1
        time = day_end


@_compiled(fastmath={"reassoc", "nnan", "nsz"})
def _add_up(arrival: Array, start: Array, leave: Array, over: Array, warm_up: int, found: Array) -> None:
    low, high = float(warm_up), float(over.size)
    waiting = in_bed = overbeds = 0.0
    left = present = 0
    for patient in range(arrival.size):
        admitted = min(max(start[patient], low), high)
        waiting += admitted - max(arrival[patient], low)
        in_bed += min(max(leave[patient], low), high) - admitted
        left += leave[patient] < high
        present += (start[patient] >= high) + ((start[patient] < high) & (leave[patient] >= high))
    measured = over[warm_up:]
    for day in range(measured.size):
        overbeds += measured[day]
    days = high - low
    found[WAITING], found[IN_BED], found[OVERBEDS] = waiting / days, in_bed / days, overbeds / days
    found[ARRIVED], found[LEFT], found[PRESENT] = arrival.size, left, present


@_compiled()
def measure(
    arrival: Array,
    stay: Array,
    bounds: Array,
    recovery: float,
    weeks: Array,
    surges: Array,
    warm_up: int,
    days: int,
) -> Array:
    """Every plan on the patients of every run: time averages after the warm-up, and head counts."""
    found = np.empty((bounds.size - 1, surges.size, 6))
    most = (bounds[1:] - bounds[:-1]).max()
    start, leave, over = np.empty(most), np.empty(most), np.zeros(days)
    for run in range(bounds.size - 1):
        arrivals, stays = arrival[bounds[run] : bounds[run + 1]], stay[bounds[run] : bounds[run + 1]]
        for plan in range(surges.size):
            over[:] = 0
            admit(arrivals, stays, recovery, weeks[plan], surges[plan], start, leave, over)
            _add_up(arrivals, start, leave, over, warm_up, found[run, plan])
    return found


@_compiled()
def present_by_day(since: Array, until: Array, days: int) -> Array:
    """How many are between their two times, on average over each day."""
    steps = np.zeros(days + 2)
    for patient in range(since.size):
        for time, sign in ((min(since[patient], days), 1.0), (min(until[patient], days), -1.0)):
            day = int(time)
            steps[day] += sign * (day + 1 - time)
            steps[day + 1] += sign * (time - day)
    return np.cumsum(steps[:days])

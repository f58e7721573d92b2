"""The compiled loops. They stay in one file, as numba's cache does not notice a change in another.

First come, first served needs no event list. With at most C beds, only the C latest leave times
matter: a patient can start when the c-th latest has passed, c being that day's beds. The latest
ones, as many as there are beds every day, sit in a tournament tree; the few others in a sorted row.
A turnaround only makes each of those times later. Where `flow` is None, numba compiles its branches away.
Python's own `min` and `max` stand in for an array's methods, each of which takes numba long to compile.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.compiling import compiled

# What `measure` gives for each run and plan.
WAITING, IN_BED, OVERBEDS, ARRIVED, LEFT, PRESENT, GONE_ELSEWHERE = range(7)
# How a wait ends.
ADMITTED, RECOVERED, ELSEWHERE = range(3)


class Delays(NamedTuple):
    """What else decides a wait, beside the beds. The patients are in the order of `admissible`."""

    admissible: Array
    gives_up: Array
    turnaround: float
    # For each day of the week: the days until one with admissions, so 0 on such a day.
    closed_for: Array


@compiled(fastmath={"reassoc", "nnan", "nsz"})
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
        if min(rates) == max(rates):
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


@compiled()
def follow_rates(times: Array, bounds: Array, at_start: Array, rates: Array) -> None:
    """Moves each run's arrivals, in place, from one rate for all days to a rate for each day."""
    until = np.cumsum(rates)
    mean, pace = until[-1] / rates.size, 1 / np.maximum(rates, 1e-200)
    last = rates.size - 1
    while last and not rates[last]:
        last -= 1
    for run in range(at_start.size):
        day = 0
        for index in range(bounds[run] + at_start[run], bounds[run + 1]):
            expected = times[index] * mean
            while until[day] <= expected and day < last:
                day += 1
            times[index] = day + min(max(1 - (until[day] - expected) * pace[day], 0.0), 1.0)


@compiled()
def _largest_run(bounds: Array) -> int:
    return max(bounds[1:] - bounds[:-1])


@compiled()
def hand_over(arrival: Array, delays: Array, bounds: Array, at_start: Array) -> None:
    """Turns delays into the times of becoming admissible, and sorts each run by those, in place.

    With as many cells as patients, counting them into cells leaves little for an insertion sort to do.
    """
    most = _largest_run(bounds)
    came, due, places = np.empty(most), np.empty(most), np.empty(most + 2, np.uint32)
    for run in range(at_start.size):
        first = bounds[run] + at_start[run]
        delays[bounds[run] : first] = 0
        ready, admissible = arrival[first : bounds[run + 1]], delays[first : bounds[run + 1]]
        latest = 1.0
        for index in range(ready.size):
            came[index], due[index] = ready[index], ready[index] + admissible[index]
            latest = max(latest, due[index])
        to_cell = ready.size / latest
        places[:] = 0
        for index in range(ready.size):
            places[np.uint64(due[index] * to_cell) + np.uint64(1)] += 1
        for cell in range(ready.size):
            places[cell + 1] += places[cell]
        for index in range(ready.size):
            own = np.uint64(due[index] * to_cell)
            ready[places[own]], admissible[places[own]] = came[index], due[index]
            places[own] += 1
        for index in range(1, ready.size):
            time, since, place = admissible[index], ready[index], index
            while place and admissible[place - 1] > time:
                admissible[place], ready[place] = admissible[place - 1], ready[place - 1]
                place -= 1
            admissible[place], ready[place] = time, since


@compiled()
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


@compiled()
def admit(
    arrival: Array,
    stay: Array,
    recovery: float,
    beds: Array,
    surge: int,
    start: Array,
    leave: Array,
    over: Array,
    flow: Delays | None = None,
    fate: Array | None = None,
) -> None:
    """Fills in when each wait ends and each patient leaves, each day's overbeds, and how each wait ends.

    The run lasts `over.size` days; times past its end say only that. `beds` has a week, or every day of
    the run. One who recovers while waiting, or goes elsewhere, leaves as the wait ends.
    """
    end, fewest, most = over.size, min(beds), max(beds) + surge
    turnaround = 0.0 if flow is None else flow.turnaround
    spare = most - fewest
    # row[first : first + spare + 1] is sorted, and ends in the earliest time of the tree.
    row = np.zeros(spare + 1 + (arrival.size if spare else 1))
    first = 0
    above_beds = most - beds
    losers, loser_leaves = _empty_tree(fewest)
    earliest, leaf = (0.0 if fewest else np.inf), np.uint64(0)
    row[spare] = earliest
    now = counted = 0.0
    for patient in range(arrival.size):
        now = max(now, arrival[patient] if flow is None else flow.admissible[patient])
        if spare == 0:
            now = max(now, earliest)
            if flow is not None and now < end:
                closed = flow.closed_for[np.uint64(now) % np.uint64(7)]
                now = np.floor(now) + closed if closed else now
        else:
            while now < end:
                day = np.uint64(now)
                if flow is not None and flow.closed_for[day % np.uint64(7)]:
                    now = np.floor(now) + 1
                    continue
                free = row[np.uint64(first + _on_day(above_beds, day) - surge)]
                midnight = np.floor(now) + 1
                now = min(max(now, free), midnight)
                if now < midnight:
                    break
        saved = recovery * (now - arrival[patient]) if recovery else 0.0
        if flow is not None:
            gives_up = flow.gives_up[patient]
            if gives_up < now and recovery * (gives_up - arrival[patient]) <= stay[patient]:
                start[patient] = leave[patient] = gives_up
                if fate is not None:
                    fate[patient] = ELSEWHERE
                continue
        if fate is not None:
            fate[patient] = RECOVERED if saved > stay[patient] else ADMITTED
        if saved > stay[patient]:
            start[patient] = leave[patient] = arrival[patient] + stay[patient] / recovery
            continue
        gone = now + (stay[patient] - saved)
        start[patient], leave[patient] = now, gone
        if now >= end:
            continue
        if flow is not None:
            gone += turnaround
        if spare:
            if row[np.uint64(first + spare - 1)] > counted:
                _count_overbeds(row, first, spare, above_beds, turnaround, counted, now, over)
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
        _count_overbeds(row, first, spare, above_beds, turnaround, counted, float(end), over)


@compiled(inline="always")
def _on_day(values: Array, day: np.uint64) -> int:
    return values[day % np.uint64(7) if values.size == 7 else day]


@compiled()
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


@compiled(inline="always")
def _count_overbeds(
    row: Array,
    first: int,
    spare: int,
    above_beds: Array,
    turnaround: float,
    time: float,
    until: float,
    over: Array,
) -> None:
    """Adds the overbeds of a stretch in which nobody is admitted. A bed without a patient is none."""
    until = min(until, row[np.uint64(first + spare - 1)] - turnaround)
    while time < until:
        day = np.uint64(time)
        day_end = min(np.floor(time) + 1, until)
        place = first + _on_day(above_beds, day) - 1
        while place >= first and row[np.uint64(place)] - turnaround > time:
            over[day] += min(row[np.uint64(place)] - turnaround, day_end) - time
            place -= 1
        time = day_end


@compiled(fastmath={"reassoc", "nnan", "nsz"})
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


@compiled()
def measure(
    arrival: Array,
    stay: Array,
    bounds: Array,
    recovery: float,
    weeks: Array,
    surges: Array,
    warm_up: int,
    days: int,
    flow: Delays | None = None,
) -> Array:
    """Every plan on the patients of every run: time averages after the warm-up, and head counts."""
    found = np.zeros((bounds.size - 1, surges.size, 7))
    most = _largest_run(bounds)
    start, leave, over = np.empty(most), np.empty(most), np.zeros(days)
    fate = np.empty(most, np.int8)
    for run in range(bounds.size - 1):
        low, high = bounds[run], bounds[run + 1]
        arrivals, stays = arrival[low:high], stay[low:high]
        for plan in range(surges.size):
            over[:] = 0
            if flow is None:
                admit(arrivals, stays, recovery, weeks[plan], surges[plan], start, leave, over, None, None)
            else:
                part = Delays(
                    flow.admissible[low:high], flow.gives_up[low:high], flow.turnaround, flow.closed_for
                )
                admit(arrivals, stays, recovery, weeks[plan], surges[plan], start, leave, over, part, fate)
                gone = 0
                for patient in range(arrivals.size):
                    gone += (
                        (fate[patient] == ELSEWHERE) & (start[patient] >= warm_up) & (start[patient] < days)
                    )
                found[run, plan, GONE_ELSEWHERE] = gone / (days - warm_up)
            _add_up(arrivals, start, leave, over, warm_up, found[run, plan])
    return found


@compiled()
def present_by_day(since: Array, until: Array, days: int) -> Array:
    """How many are between their two times, on average over each day."""
    steps = np.zeros(days + 2)
    for patient in range(since.size):
        for time, sign in ((min(since[patient], days), 1.0), (min(until[patient], days), -1.0)):
            day = int(time)
            steps[day] += sign * (day + 1 - time)
            steps[day + 1] += sign * (time - day)
    return np.cumsum(steps[:days])


Flow = Delays  # Its released name.

"""The kernel on patients whose times are given, such as those of a file, and beds that change by date."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.queueing.flow import days_to_admission
from engine.simulation import kernel
from engine.time_limit import require_time

ADMITTED, RECOVERED, ELSEWHERE = kernel.ADMITTED, kernel.RECOVERED, kernel.ELSEWHERE
STILL_WAITING = ELSEWHERE + 1
# A few seconds.
_MOST_STEPS = 5e9


class Passage(NamedTuple):
    """By patient: when the wait ends, when they leave, and how the wait ends."""

    start: Array
    leave: Array
    fate: Array


def send_through(
    ready: Array,
    admissible: Array,
    gives_up: Array,
    stay: Array,
    beds_by_day: Array,
    recovery: float = 0.0,
    turnaround: float = 0.0,
    admits_on: Sequence[bool] = (True,) * 7,
    first_weekday: int = 0,
) -> Passage:
    """Times are in days from the start of `beds_by_day`, whose first day is `first_weekday` (Monday is 0).

    Patients may come in any order, which settles ties and is that of the answer. `stay` is the full stay,
    and `gives_up` is infinite for one who never does. The beds are empty at time 0. One who is not
    admitted leaves as the wait ends; one who still waits after the last day gets infinite times.
    """
    ready, admissible, gives_up, stay = times = np.array([ready, admissible, gives_up, stay], dtype=float)
    beds = np.array(beds_by_day, dtype=np.int64)
    # The compiled loop checks nothing.
    if not (np.isfinite([ready, stay]).all() and (times[1:3] >= ready).all() and (stay >= 0).all()):
        raise ValueError("Each patient needs a ready time, no other time before it, and a stay of 0 or more.")
    if not (beds.size and beds.min() >= 0 and turnaround >= 0 and len(admits_on) == 7 and any(admits_on)):
        raise ValueError(
            "Give beds for each day and a turnaround, 0 or more, and a week with an admission day."
        )
    order = np.argsort(admissible, kind="stable")
    closed_for = np.roll(days_to_admission(admits_on), -first_weekday)
    flow = kernel.Delays(admissible[order], gives_up[order], float(turnaround), closed_for)
    found = Passage(np.empty(order.size), np.empty(order.size), np.empty(order.size, np.int8))
    # More beds than patients change nothing, and would cost memory.
    beds, over = beds.clip(max=order.size), np.zeros(beds.size)
    # The kernel keeps the patients in beds that open or close sorted, at a step for each of them.
    if order.size * min(np.ptp(beds), stay.clip(max=beds.size).sum() / beds.size) > _MOST_STEPS:
        raise Refusal("past_too_large", patients=order.size)
    require_time()
    kernel.admit(
        ready[order], stay[order], float(recovery), beds, 0, found.start, found.leave, over, flow, found.fate
    )
    unfinished = found.start >= beds.size
    found.start[unfinished] = found.leave[unfinished] = np.inf
    found.fate[unfinished] = STILL_WAITING
    for column in found:
        column[order] = column.copy()
    return found

"""Who gets which bed, when patients have a first choice among several wards. Compiled.

Whoever has to wait joins the queue for their first choice and, if they accept another, that of their care
type. A patient who was placed from one queue, or has gone, is dropped from the other on reaching its front.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.compiling import compiled

NOWHERE = -1
# A swing bed at a patient's first choice outweighs any number of free beds elsewhere.
_PREFERRED = 2**32
_NEVER = 2**62


class People(NamedTuple):
    """In the order in which they become admissible. Those of a care type open up in that order too."""

    ready: Array
    admissible: Array
    # Endless for one who accepts only the first choice.
    opens_up: Array
    # When the wait ends without a bed, by recovery or for elsewhere.
    gone: Array
    stay: Array
    choice: Array


class Wards(NamedTuple):
    """A ward is one provider's beds for one care type."""

    care_type: Array
    provider: Array
    stay_factor: Array
    turnaround: Array
    swing_beds: Array
    # By care type.
    recovery: Array
    # By day and ward, from day 0 and then round again: the beds that may be filled, none on a closed day.
    room: Array


@compiled()
def place(people: People, wards: Wards, start: Array, leave: Array, where: Array) -> None:
    """Fills in when each wait ends, when each patient leaves, and in which ward they lay."""
    ready, admissible, opens_up, gone, stay, choice = people
    care_type, provider, stay_factor, turnaround, swing_beds, recovery, room = wards
    count, size, kinds = ready.size, care_type.size, recovery.size
    free, lent, asking = room[0].copy(), np.zeros(size, np.int64), _asking(wards)
    passes, lasts = 2 if max(swing_beds) else 1, _days_unchanged(room)
    # A queue for each ward and then for each care type: its ends, and for each patient the next in it.
    head, tail = np.full(size + kinds, count), np.empty(size + kinds, np.int64)
    following = np.empty((count, 2), np.int32)
    arrived, day, next_change, next_opening = 0, 0, lasts[0], np.inf
    origin, end = (admissible[0], admissible[-1] + 3650) if count else (0.0, 0.0)
    # A tree with a leaf for each held bed, in which a node has the lower key of its two. A key is the
    # moment that the bed comes free, in ticks, with the leaf in its last bits.
    leaves = 2 ** int(np.ceil(np.log2(min(_most_held(room), count) + 1)))
    ticks_a_day = _NEVER / leaves / (end - origin + 2)
    keys, comes_free = np.full(2 * leaves, _NEVER + leaves - 1), np.full(leaves, np.inf)
    unused, who, held = np.arange(leaves), np.empty(leaves, np.int64), 0

    # Closures, as numba counts references to every array that is handed to a function.
    def front_of(queue: int, link: int, now: float) -> int:
        front = head[queue]
        while front < count and (where[front] != NOWHERE or gone[front] <= now):
            front = following[front, link]
        head[queue] = front
        return front

    def join(queue: int, link: int, patient: int) -> None:
        if head[queue] == count:
            head[queue] = patient
        else:
            following[tail[queue], link] = patient
        tail[queue], following[patient, link] = patient, count

    def set_key(leaf: int, key: int) -> None:
        """Up to the root without a branch to mispredict. An unsigned place needs no check for a minus."""
        at, one = np.uint64(leaves + leaf), np.uint64(1)
        keys[at] = key
        while at > one:
            key, at = min(key, keys[at ^ one]), at >> one
            keys[at] = key

    while True:
        next_arrival = admissible[arrived] if arrived < count else np.inf
        leaf = keys[1] & (leaves - 1)
        now = min(next_arrival, comes_free[leaf], next_change, next_opening)
        if now > end:
            return
        # Nobody who could be placed is ever left waiting, so only what has just changed needs a look.
        low, high, newcomer = 0, size, count
        if now == next_change:
            before, day = day, int(now) % room.shape[0]
            for ward in range(size):
                free[ward] += room[day, ward] - room[before, ward]
            next_change = now + lasts[day]
        elif now == comes_free[leaf]:
            held -= 1
            patient, unused[held], comes_free[leaf] = who[leaf], leaf, np.inf
            set_key(leaf, _NEVER + leaves - 1)
            low = where[patient]
            high = low + 1
            free[low] += 1
            if passes > 1:
                lent[low] -= care_type[low] != care_type[choice[patient]]
        elif now == next_arrival:
            start[arrived], leave[arrived], where[arrived] = gone[arrived], gone[arrived], NOWHERE
            if gone[arrived] > now:
                newcomer = arrived
            arrived += 1
            high = 0
        else:
            next_opening = np.inf

        borrowing = 0
        while borrowing < passes:
            patient = newcomer
            for ward in range(low, high):
                if free[ward] <= 0 or (borrowing and lent[ward] >= swing_beds[ward]):
                    continue
                for kind in range(
                    0 if borrowing else care_type[ward], kinds if borrowing else care_type[ward] + 1
                ):
                    if borrowing and kind == care_type[ward]:
                        continue
                    if asking[ward, kind] != NOWHERE:
                        patient = min(patient, front_of(asking[ward, kind], 0, now))
                    front = front_of(size + kind, 1, now)
                    if front < count and opens_up[front] > now:
                        next_opening = min(next_opening, opens_up[front])
                    else:
                        patient = min(patient, front)
            if patient == count:
                borrowing += 1
                continue
            own = int(choice[patient])
            kind, best = care_type[own], own
            if borrowing or free[own] <= 0:
                best, most = NOWHERE, 0
                for ward in range(size):
                    beds = free[ward] * ((care_type[ward] != kind) == borrowing)
                    if borrowing:
                        beds *= (lent[ward] < swing_beds[ward]) * (
                            1 + _PREFERRED * (asking[ward, kind] == own)
                        )
                    best += (beds > most) * (ward - best)
                    most = max(most, beds)
                if best != NOWHERE and opens_up[patient] > now and provider[best] != provider[own]:
                    next_opening, best = min(next_opening, opens_up[patient]), NOWHERE
                if best == NOWHERE:
                    borrowing += 1
                    continue
            rest = stay[patient] - recovery[kind] * (now - ready[patient])
            start[patient], where[patient] = now, best
            leave[patient] = now + (rest if borrowing else stay_factor[best] * rest)
            free[best] -= 1
            lent[best] += borrowing
            leaf, moment = unused[held], leave[patient] + turnaround[best]
            who[leaf], comes_free[leaf] = patient, moment
            set_key(leaf, np.int64((min(moment, end + 1) - origin) * ticks_a_day) * leaves + leaf)
            held, newcomer = held + 1, count
            if high - low < 2 and (not high or free[low] <= 0):
                break
        if newcomer < count:
            join(choice[newcomer], 0, newcomer)
            if opens_up[newcomer] < np.inf:
                join(size + care_type[choice[newcomer]], 1, newcomer)


@compiled()
def _asking(wards: Wards) -> Array:
    """For each ward and care type, the queue of those who ask for that provider first."""
    asking = np.full((wards.provider.size, wards.recovery.size), NOWHERE)
    for ward in range(wards.provider.size):
        for other in range(wards.provider.size):
            if wards.provider[other] == wards.provider[ward]:
                asking[ward, wards.care_type[other]] = other
    return asking


@compiled()
def _most_held(room: Array) -> int:
    """With Python's own `max`, as an array's takes numba a second to compile."""
    held = 0
    for ward in range(room.shape[1]):
        held += max(room[:, ward])
    return held


@compiled()
def _days_unchanged(room: Array) -> Array:
    days = room.shape[0]
    lasts, ahead = np.empty(days), np.inf
    for day in range(2 * days - 1, -1, -1):
        ahead += 1
        for ward in range(room.shape[1]):
            if room[day % days, ward] != room[(day + 1) % days, ward]:
                ahead = 1.0
        lasts[day % days] = ahead
    return lasts

"""A region's long-run averages at given beds, from placing its patients."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from math import ceil, lcm
from threading import Lock
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Array
from engine.compiling import compiled
from engine.errors import Refusal
from engine.presets import GRZ
from engine.queueing.calendar import Block
from engine.scenario import CareType
from engine.scenario.providers import organisation
from engine.simulation.placement import kernel
from engine.simulation.placement.dates import YEAR, extra_beds
from engine.simulation.placement.kernel import People, Wards
from engine.simulation.placement.patients import Population, draw
from engine.time_limit import off_the_clock

MAX_REGION_LOAD = 10_000
# Enough to know today's waiting to 1 to 4%: so many patients, and no fewer than so many for each bed.
_PATIENTS, _PATIENTS_A_BED = 120_000, 200
# In stays. What is left of the empty start is then too little to see.
_WARM_UP = 20
# Waits are tallied at these many points for each doubling of one plus the days.
_POINTS, _DOUBLINGS = 16, 16
WAITS = np.exp2(np.arange(_POINTS * _DOUBLINGS) / _POINTS) - 1
_drawing = Lock()


@dataclass(frozen=True)
class Site:
    """What a provider's ward does to its patients. Its beds are given apart."""

    organisation: str
    stay_factor: float
    turnaround: float
    admits_on: tuple[bool, ...]
    swing_beds: int


@dataclass(frozen=True)
class Care:
    demand: Population
    sites: tuple[Site, ...]

    @classmethod
    def of(cls, care_type: CareType) -> Self:
        sites = (
            Site(
                organisation(each.name),
                each.stay_factor,
                each.turnaround_days or 0.0,
                each.admits_on,
                each.swing_beds,
            )
            for each in care_type.wards
        )
        return cls(Population.of(care_type), tuple(sites))


# The other care types with which swing beds are shared, each with its beds.
Neighbours = tuple[tuple[Care, tuple[int, ...]], ...]


class Placed(NamedTuple):
    """Of one care type. `in_bed` is by provider, and counts those of other care types in its swing beds."""

    waiting: float
    in_bed: Array
    # Patients a day by first choice, and by where they lay: a provider, a swing bed, or nowhere.
    flows: Array
    elsewhere_per_day: float
    # The share who found no bed that they would take, and for each of WAITS those who waited no longer.
    found_no_bed: float
    within: Array
    # Of the whole run: those who came, and those of them who had left by its end.
    heads: tuple[int, int]


def wards_of(cares: Sequence[Care], beds: Array) -> Wards:
    """`beds` has a row for each day from a Monday on, or one for all days."""
    sites = [site for care in cares for site in care.sites]
    names, days = [site.organisation for site in sites], lcm(len(beds), 7)
    is_open = np.tile(np.array([site.admits_on for site in sites]).T, (days // 7, 1))
    return Wards(
        np.repeat(np.arange(len(cares)), [len(care.sites) for care in cares]),
        np.array([names.index(name) for name in names]),
        np.array([site.stay_factor for site in sites], float),
        np.array([site.turnaround for site in sites], float),
        np.array([site.swing_beds for site in sites], np.int64),
        np.array([care.demand.recovery for care in cares], float),
        np.ascontiguousarray(np.tile(beds, (days // len(beds), 1)) * is_open, np.int64),
    )


def passage(people: People, wards: Wards) -> tuple[Array, Array, Array]:
    """When each wait ends, when each patient leaves, and in which ward they lay."""
    found = np.empty(people.ready.size), np.empty(people.ready.size), np.empty(people.ready.size, np.int16)
    kernel.place(people, wards, *found)
    return found


def measured(
    care: Care,
    beds: Sequence[int],
    neighbours: Neighbours,
    people: People,
    first: float,
    last: float,
    block: Block | None = None,
) -> Placed:
    all_beds = np.array([[*beds, *(count for _, others in neighbours for count in others)]])
    if block:
        all_beds = all_beds + np.pad(extra_beds(block), ((0, 0), (0, all_beds.shape[1] - len(beds))))
    wards = wards_of([care, *(other for other, _ in neighbours)], all_beds)
    waiting, in_bed, flows, elsewhere, no_bed, waits, heads = _tally(
        people, wards, len(beds), *passage(people, wards), float(first), float(last)
    )
    days, count = last - first, max(flows.sum(), 1)
    found_no_bed, within = no_bed / count, waits.cumsum() / count
    return Placed(waiting / days, in_bed / days, flows / days, elsewhere / days, found_no_bed, within, heads)


@lru_cache(512)
def placed(
    care: Care, beds: tuple[int, ...], neighbours: Neighbours = (), block: Block | None = None
) -> Placed:
    """Always on the same patients, so that the answer repeats and a difference between beds is no noise."""
    with _drawing:
        sample = _sample((care.demand, *(other.demand for other, _ in neighbours)))
    return measured(care, beds, neighbours, *sample, block)


@cache
@off_the_clock()
def compile_placement() -> None:
    """Happens once after installing, and is no part of any answer's time."""
    care = Care.of(GRZ)
    measured(care, [1], (), draw([care.demand], 7, (0,)), 0.0, 7.0)


@lru_cache(3)
def _sample(demands: tuple[Population, ...]) -> tuple[People, float, float]:
    """The patients, and the first and last moment that count."""
    load = sum(each.per_day * each.stay.mean_days for each in demands)
    if load > MAX_REGION_LOAD:
        raise Refusal("region_too_large", load=load, limit=MAX_REGION_LOAD)
    count, per_day = max(_PATIENTS, _PATIENTS_A_BED * load), sum(each.per_day for each in demands)
    longest = max(each.stay.mean_days + each.handover for each in demands)
    # Larger neighbours shorten the run, but not below what the longest stays need.
    days = min(count / demands[0].per_day, max(3 * count / per_day, 3 * _WARM_UP * longest))
    first = min(_WARM_UP * longest, days / 3)
    if days * per_day > _PATIENTS_A_BED * MAX_REGION_LOAD:
        raise Refusal("region_too_large", load=load, limit=MAX_REGION_LOAD)
    cycle = YEAR if any(each.season for each in demands) and days > 2 * YEAR else min(7, days / 2)
    return draw(demands, days, (0,), evenly=True), first, first + cycle * (ceil((days - first) / cycle) - 1)


@compiled()
def _tally(
    people: People,
    wards: Wards,
    size: int,
    start: Array,
    leave: Array,
    where: Array,
    first: float,
    last: float,
) -> tuple[float, Array, Array, float, float, Array, tuple[int, int]]:
    ready, admissible, _, gone, stay, choice = people
    in_bed, flows, waits = np.zeros(size), np.zeros((size, size + 2)), np.zeros(_POINTS * _DOUBLINGS)
    waiting = elsewhere = no_bed = 0.0
    came = left = 0
    for patient in range(ready.size):
        own, ward, began = choice[patient], where[patient], min(max(start[patient], first), last)
        if 0 <= ward < size:
            in_bed[ward] += min(max(leave[patient], first), last) - began
        if own >= size:
            continue
        came, left = came + 1, left + (leave[patient] <= last)
        waiting += began - min(max(ready[patient], first), last)
        if not first <= ready[patient] < last:
            continue
        waited = min(start[patient] - ready[patient], 1e9)
        flows[own, size + 1 if ward < 0 else min(ward, size)] += 1
        elsewhere += ward < 0 and gone[patient] < np.inf and wards.recovery[0] * waited < stay[patient] - 1e-6
        waits[min(int(np.ceil(_POINTS * np.log2(1 + waited))), waits.size - 1) if waited else 0] += 1
        if start[patient] > admissible[patient]:
            # Waiting for the next admission day is no lack of beds.
            day = int(admissible[patient])
            is_closed = wards.room[day % 7, own] == 0 and start[patient] % 1 == 0 and start[patient] < day + 7
            no_bed += not is_closed
    return waiting, in_bed, flows, elsewhere, no_bed, waits, (came, left)

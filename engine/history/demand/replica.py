"""A region as it might be, with the hospital's own patients sent through it."""

from dataclasses import dataclass, replace
from functools import cache
from math import ceil
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.compiling import compiled
from engine.presets import GRZ
from engine.simulation.placement.patients import Population, as_people
from engine.simulation.placement.runs import Care, Site, passage, wards_of
from engine.time_limit import off_the_clock

# In stays. An overfull region's queue takes about three to build.
_WARM_UP = 8


class Guess(NamedTuple):
    """The rates in `demand` are not used: the replica has those."""

    demand: Population
    sites: tuple[Site, ...]
    beds: Array
    hospital_share: float

    def with_stay(self, mean_days: float, recovery: float) -> "Guess":
        stay = self.demand.stay.model_copy(update={"mean_days": mean_days})
        return self._replace(demand=replace(self.demand, stay=stay, recovery=recovery))


class Lives(NamedTuple):
    """In days from the replica's first. The file's own patients come first, in its order."""

    ready: Array
    start: Array
    leave: Array
    ward: Array
    from_hospital: Array


@dataclass(frozen=True, eq=False)
class Replica:
    """Days count from `first`. `rates` is the hospital's demand on each, and `known` marks the file's own."""

    first: int
    ready: Array
    rates: Array
    known: Array

    def until(self, day: int, rates: Array) -> "Replica":
        """The file's patients up to this day, and chance from then on, at these rates."""
        known = np.append(self.known[:day], np.zeros(rates.size, dtype=bool))
        return replace(
            self, ready=self.ready[self.ready < day], rates=np.append(self.rates[:day], rates), known=known
        )

    def lives(self, guess: Guess, random: np.random.Generator, beds_by_day: Array | None = None) -> Lives:
        """Those from home, and everyone on days that the file lacks, come by chance."""
        demand = guess.demand
        lead = 7 * ceil(_WARM_UP * demand.stay.mean_days / 7) + self.first % 7
        ready, shares, from_hospital = _arrivals(
            random, self.ready, self.rates, self.known, lead, 1 / guess.hospital_share - 1
        )
        people, order = as_people(demand, ready, shares)
        beds = guess.beds[None]
        if beds_by_day is not None:
            # Long enough for the last to be placed before the calendar comes round.
            beds = np.pad(
                beds_by_day, ((lead, 3650 - (lead + len(beds_by_day) + 3650) % 7 + 7), (0, 0)), "edge"
            )
        start, leave, ward = passage(people, wards_of([Care(demand, guess.sites)], beds))
        return _as_given(Lives(ready, start, leave, ward, from_hospital), order, lead)


@cache
@off_the_clock()
def compile_replica() -> None:
    """Happens once after installing, and is no part of any answer's time."""
    care, day = Care.of(GRZ), np.ones(1)
    guess = Guess(care.demand, care.sites, np.ones(1, int), 1.0)
    Replica(0, np.zeros(1, int), day, day > 0).lives(guess, np.random.default_rng(0))


# These two are compiled, so that a calibration's threads need not wait for each other.
@compiled()
def _arrivals(
    random: np.random.Generator, own: Array, rates: Array, known: Array, lead: int, per_hospital: float
) -> tuple[Array, Array, Array]:
    """In days from `lead` before the first: when each is ready, their luck, and who comes from hospital."""
    week = min(7, rates.size)
    early = rates[:364].mean() / max(rates[:week].mean(), 1e-9)
    by_chance = np.zeros((2, lead + rates.size), np.int64)
    for day in range(-lead, rates.size):
        rate = rates[day] if day >= 0 else early * rates[day % week]
        if day < 0 or not known[day]:
            by_chance[0, lead + day] = random.poisson(rate)
        by_chance[1, lead + day] = random.poisson(rate * per_hospital)
    count = own.size + by_chance.sum()
    luck, from_hospital, at = random.random((6, count)), np.ones(count, np.bool_), own.size
    for place in range(own.size):
        luck[5, place] += lead + own[place]
    for source in range(2):
        for day in range(lead + rates.size):
            for _ in range(by_chance[source, day]):
                luck[5, at] += day
                from_hospital[at], at = source == 0, at + 1
    return luck[5], luck[:5], from_hospital


@compiled()
def _as_given(lives: Lives, order: Array, lead: int) -> Lives:
    """From the kernel's order and days."""
    start, leave, ward = np.empty(order.size), np.empty(order.size), np.empty(order.size, np.int16)
    for at, who in enumerate(order):
        start[who], leave[who], ward[who] = lives.start[at] - lead, lives.leave[at] - lead, lives.ward[at]
    return Lives(lives.ready - lead, start, leave, ward, lives.from_hospital)

"""The random part: when patients arrive and how long they need. Every plan meets the same ones."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.distributions import Empirical, distribution
from engine.queueing.flow import days_to_admission
from engine.scenario import CareType, Stay
from engine.simulation import kernel
from engine.simulation.placement.dates import year_of_rates

# A seed, and numbers that tell its uses apart.
Stream = tuple[int, ...]
_CELLS, _TAIL_CELLS = 8192, 16


@dataclass(frozen=True)
class Patients:
    """Several runs, one after another: run r is bounds[r] to bounds[r + 1]."""

    arrival: Array
    stay: Array
    bounds: Array
    # None where only a full house makes anyone wait, and nobody goes elsewhere.
    flow: kernel.Delays | None = None

    def run(self, index: int) -> tuple[Array, Array]:
        part = slice(self.bounds[index], self.bounds[index + 1])
        return self.arrival[part], self.stay[part]

    def flow_of(self, index: int) -> kernel.Delays | None:
        if self.flow is None:
            return None
        part = slice(self.bounds[index], self.bounds[index + 1])
        return self.flow._replace(admissible=self.flow.admissible[part], gives_up=self.flow.gives_up[part])


def draw(care_type: CareType, days: int, runs: int, stream: Stream) -> Patients:
    """`days` is whole weeks, from a Monday that is 1 January.

    A run opens with an ordinary day's patients, partway through their stay.
    """
    seeds = np.random.SeedSequence(stream[0], spawn_key=stream[1:])
    for_arrivals, for_stays = map(_generator, seeds.spawn(2))
    weekdays, season, mean = care_type.weekday_arrivals, care_type.month_factors, care_type.mean_arrivals
    seasonal = np.resize(year_of_rates(weekdays, season, mean), days) if season else None
    at_start = for_arrivals.poisson(care_type.load, runs)
    expected = mean * days if seasonal is None else seasonal.sum()
    counts = at_start + for_arrivals.poisson(expected, runs)
    bounds = np.concatenate([[0], np.cumsum(counts)])
    arrival = for_arrivals.standard_exponential(bounds[-1] + runs)
    if seasonal is None:
        kernel.place_arrivals(arrival, bounds, at_start, np.array(weekdays, dtype=float), days)
    else:
        kernel.place_arrivals(arrival, bounds, at_start, np.ones(7), days)
        kernel.follow_rates(arrival, bounds, at_start, seasonal)
    arrival = arrival[: bounds[-1]]
    has_delays = set(care_type.flow_facts) - {"season"}
    flow = _flow(care_type, arrival, bounds, at_start, seeds) if has_delays else None
    stay = _stays(care_type.stay, for_stays, bounds[-1])
    opening = np.arange(at_start.sum()) + np.repeat(bounds[:-1] - (np.cumsum(at_start) - at_start), at_start)
    stay[opening] = np.interp(for_stays.random(opening.size), *_remaining_stay(care_type.stay))
    return Patients(arrival, stay, bounds, flow)


def _generator(seed: np.random.SeedSequence) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(seed))


def _flow(
    care_type: CareType, arrival: Array, bounds: Array, at_start: Array, seeds: np.random.SeedSequence
) -> kernel.Delays:
    """Also puts `arrival` in the order of the queue."""
    for_handover, for_patience = map(_generator, seeds.spawn(2))
    admissible = arrival
    if care_type.handover_days:
        admissible = for_handover.standard_exponential(arrival.size)
        admissible *= care_type.handover_days
        kernel.hand_over(arrival, admissible, bounds, at_start)
    if care_type.patience_days:
        gives_up = for_patience.standard_exponential(arrival.size)
        gives_up *= care_type.patience_days
        gives_up += arrival
    else:
        gives_up = np.full(arrival.size, np.inf)
    closed_for = days_to_admission(care_type.admits_on)
    return kernel.Delays(admissible, gives_up, float(care_type.turnaround_days), closed_for)


_shape_of = lru_cache(64)(distribution)


def _stays(stay: Stay, random: np.random.Generator, count: int) -> Array:
    """From a table of quantiles, three times as fast as the family's own generator. The tails are exact."""
    shape = _shape_of(stay)
    if isinstance(shape, Empirical):
        return shape.lengths[random.integers(shape.lengths.size, size=count, dtype=np.int32)]
    days = random.random(count)
    in_tails = kernel.look_up(days, _quantiles(stay), _TAIL_CELLS)
    days[in_tails] = shape.exceeded_by(1 - days[in_tails])
    return days


@lru_cache(16)
def _quantiles(stay: Stay) -> Array:
    return _shape_of(stay).exceeded_by(np.maximum(np.linspace(1, 0, _CELLS + 1), 1e-9))


@lru_cache(64)
def _remaining_stay(stay: Stay) -> tuple[Array, Array]:
    """The distribution of what is left of a stay at a random moment: shares, and days."""
    days = np.concatenate([[0], stay.mean_days * np.geomspace(1e-3, 1e8, 1000)])
    shares = np.maximum.accumulate(1 - _shape_of(stay).days_beyond(days) / stay.mean_days)
    return shares, days

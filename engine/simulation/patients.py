"""The random part: when patients arrive and how long they need. Every plan meets the same ones."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.distributions import Empirical, distribution
from engine.scenario import CareType, Stay
from engine.simulation import kernel

# A seed, and numbers that tell its uses apart.
Stream = tuple[int, ...]
_CELLS, _TAIL_CELLS = 8192, 16


@dataclass(frozen=True)
class Patients:
    """Several runs, one after another: run r is bounds[r] to bounds[r + 1]."""

    arrival: Array
    stay: Array
    bounds: Array

    def run(self, index: int) -> tuple[Array, Array]:
        part = slice(self.bounds[index], self.bounds[index + 1])
        return self.arrival[part], self.stay[part]


def draw(care_type: CareType, days: int, runs: int, stream: Stream) -> Patients:
    """`days` is whole weeks. A run opens with an ordinary day's patients, partway through their stay."""
    seeds = np.random.SeedSequence(stream[0], spawn_key=stream[1:]).spawn(2)
    for_arrivals, for_stays = (np.random.Generator(np.random.SFC64(seed)) for seed in seeds)
    at_start = for_arrivals.poisson(care_type.load, runs)
    counts = at_start + for_arrivals.poisson(care_type.mean_arrivals * days, runs)
    bounds = np.concatenate([[0], np.cumsum(counts)])
    arrival = for_arrivals.standard_exponential(bounds[-1] + runs)
    kernel.place_arrivals(arrival, bounds, at_start, np.array(care_type.weekday_arrivals, dtype=float), days)
    stay = _stays(care_type.stay, for_stays, bounds[-1])
    opening = np.arange(at_start.sum()) + np.repeat(bounds[:-1] - (np.cumsum(at_start) - at_start), at_start)
    stay[opening] = np.interp(for_stays.random(opening.size), *_remaining_stay(care_type.stay))
    return Patients(arrival[: bounds[-1]], stay, bounds)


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

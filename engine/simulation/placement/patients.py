"""The random part of a region: who comes when, for how long, and where they want to go."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf
from typing import Self

import numpy as np

from engine.arrays import Array
from engine.compiling import compiled
from engine.distributions import distribution
from engine.scenario import CareType, Stay
from engine.scenario.providers import first_choices
from engine.simulation.placement.dates import YEAR, year_of_rates
from engine.simulation.placement.kernel import People

_CELLS = 4096


@dataclass(frozen=True)
class Population:
    """A care type's patients, and nothing else of it, so that other beds or prices meet the same ones."""

    weekdays: tuple[float, ...]
    season: tuple[float, ...] | None
    stay: Stay
    recovery: float
    handover: float
    patience: float
    open_share: float
    open_after: float
    first_choices: tuple[float, ...]

    @classmethod
    def of(cls, care_type: CareType) -> Self:
        return cls(
            care_type.weekday_arrivals,
            care_type.month_factors,
            care_type.stay,
            care_type.recovery_while_waiting,
            care_type.handover_days,
            care_type.patience_days or inf,
            care_type.share_open,
            care_type.open_after_days or 0.0,
            first_choices(care_type.wards),
        )

    @property
    def per_day(self) -> float:
        return sum(self.weekdays) / 7


def draw(demands: Sequence[Population], days: float, seed: Sequence[int], evenly: bool = False) -> People:
    """With `evenly` the number of patients and the spread of all else are just as expected."""
    groups, wards = [], 0
    for place, demand in enumerate(demands):
        random = np.random.default_rng([*seed, place])
        by_day = np.append(0, year_of_rates(demand.weekdays, demand.season, demand.per_day).cumsum())
        years, rest = divmod(days, YEAR)
        expected = float(years * by_day[-1] + np.interp(rest, np.arange(YEAR + 1), by_day))
        count = max(round(expected) if evenly else random.poisson(expected), 1)
        gaps, shares = (
            _even_luck(count, place)
            if evenly
            else (random.standard_exponential(count + 1).cumsum(), random.random((5, count)))
        )
        people, _ = as_people(demand, _moments(by_day, gaps[:-1] * (expected / gaps[-1])), shares)
        groups.append(people._replace(choice=people.choice + np.int16(wards)))
        wards += len(demand.first_choices)
    if len(groups) == 1:
        return groups[0]
    order = np.argsort(np.concatenate([each.admissible for each in groups]), kind="stable")
    return People(*(np.concatenate(each)[order] for each in zip(*groups, strict=True)))


def as_people(demand: Population, ready: Array, shares: Array) -> tuple[People, Array]:
    """In the kernel's order, and the place that each came from.

    `shares` has five rows of uniform numbers, which settle all else about each patient.
    """
    admissible = ready - demand.handover * np.log1p(-shares[1]) if demand.handover else ready
    order, edges = np.argsort(admissible, kind="stable"), np.cumsum(demand.first_choices[:-1])
    habits = np.array([demand.recovery, demand.patience, demand.open_share, demand.open_after], float)
    return _described(order, ready, admissible, shares, _lengths(demand.stay), edges, habits), order


@compiled()
def _described(
    order: Array, ready: Array, admissible: Array, shares: Array, lengths: Array, edges: Array, habits: Array
) -> People:
    """In one pass, as a calibration does this a thousand times."""
    (recovery, patience, open_share, open_after), count = habits, order.size
    times, choice = np.empty((5, count)), np.zeros(count, np.int16)
    people = People(times[0], times[1], times[2], times[3], times[4], choice)
    for at in range(count):
        who = order[at]
        stay = lengths[int(shares[0, who] * _CELLS)]
        gives_up = -patience * np.log1p(-shares[2, who]) if patience < inf else inf
        people.ready[at], people.admissible[at], people.stay[at] = ready[who], admissible[who], stay
        people.gone[at] = ready[who] + min(stay / recovery if recovery else inf, gives_up)
        people.opens_up[at] = admissible[who] + open_after if shares[3, who] < open_share else inf
        for edge in edges:
            choice[at] += shares[4, who] >= edge
    return people


def _moments(by_day: Array, expected: Array) -> Array:
    """When so many patients are expected to have come. `by_day` has those before each day of a year."""
    years = np.floor(expected / by_day[-1])
    return YEAR * years + np.interp(expected - years * by_day[-1], by_day, np.arange(YEAR + 1))


@lru_cache(2)
def _even_luck(count: int, seed: int) -> tuple[Array, Array]:
    """The shares fill their five dimensions evenly, as multiples of unrelated roots do, in a random order."""
    random = np.random.default_rng(seed)
    shares = np.outer(np.sqrt([2, 3, 5, 7, 11]), random.permutation(count) + 0.5)
    return random.standard_exponential(count + 1).cumsum(), shares - np.floor(shares)


@lru_cache(64)
def _lengths(stay: Stay) -> Array:
    """The means of equally likely slices, so that even a long tail keeps its weight."""
    if stay.mean_days != 1 and not (stay.shift or stay.lengths):
        # A calibration tries a thousand means of one shape.
        return stay.mean_days * _lengths(stay.model_copy(update={"mean_days": 1.0}))
    shape, longer = distribution(stay), np.linspace(1, 0, _CELLS + 1)[1:-1]
    edges = shape.exceeded_by(longer)
    beyond = np.concatenate([[stay.mean_days], shape.days_beyond(edges) + edges * longer, [0]])
    return (-np.diff(beyond) * _CELLS).clip(0)

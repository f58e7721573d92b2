"""The compiled loops of season.py. Options takes a few hundred thousand of their steps at each change.

A call to the system's exp or erfc keeps the processor from taking several houses at once, and makes a step
five times as slow. So both are polynomials here, good to ten digits.
"""

from math import factorial, pi, sqrt

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from scipy.special import erfcx

from engine.arrays import Array
from engine.compiling import compiled

_STEPS_A_MONTH = 2
_SLOWEST = 1e-9
_HALVINGS = 6
# Beyond these, e to that power and the normal's tail are lost in rounding.
_LOWEST_POWER, _FARTHEST = -40.0, 9.0
_TAYLOR = tuple(1 / factorial(power) for power in range(6, 0, -1))
# The normal's tail beyond z, over exp(−z²/2), is smooth in 4 / (4 + z).
_SMOOTH_TAIL = Chebyshev.interpolate(lambda t: erfcx((4 / t - 4) / sqrt(2)) / 2, 12, [4 / (4 + _FARTHEST), 1])
_TAIL = tuple(_SMOOTH_TAIL.convert(kind=Polynomial).coef[::-1].tolist())


@compiled(inline="always")
def _polynomial(coefficients: tuple[float, ...], x: float) -> float:
    value = 0.0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


@compiled(inline="always")
def expm1(power: float) -> float:
    """For a power of zero or less."""
    part = max(power, _LOWEST_POWER) / 2**_HALVINGS
    value = part * _polynomial(_TAYLOR, part)
    for _ in range(_HALVINGS):
        value *= 2 + value
    return value


@compiled(inline="always")
def normal(place: float) -> tuple[float, float]:
    """The standard normal's share below this place, and its density there."""
    bell = 1 + expm1(-0.5 * place * place)
    tail = bell * _polynomial(_TAIL, 4 / (4 + min(abs(place), _FARTHEST)))
    return tail if place < 0 else 1 - tail, bell * (2 * pi) ** -0.5


@compiled(fastmath={"contract"})
def second_year(houses: Array, season: Array, month_beds: Array) -> tuple[Array, Array]:
    """Its mean queue, and a row for each of its months with the load that ends.

    `houses` has a column for each house. A month's length is in stays.
    """
    load, beds, kept, month_length = houses[0], houses[1], houses[2], houses[3]
    mean, variance = _first_of_january(houses, season)
    waiting, loads = np.zeros(load.size), np.zeros((12, load.size))
    for step in range(24 * _STEPS_A_MONTH):
        month = step // _STEPS_A_MONTH % 12
        factor, added, ended = season[month], month_beds[month], loads[month]
        weight = (step >= 12 * _STEPS_A_MONTH) / _STEPS_A_MONTH
        for each in range(load.size):
            spread, excess = sqrt(max(variance[each], 1e-12)), mean[each] - max(beds[each] + added, 0.0)
            full, density = normal(excess / spread)
            queue, offered = excess * full + spread * density, load[each] * factor
            ending, pull = mean[each] - kept[each] * queue, max(1 - kept[each] * full, _SLOWEST)
            waiting[each] += weight * queue
            ended[each] += weight * ending
            # Exact for a constant pull, so that a step may be longer than a stay.
            left, memory = expm1(-month_length[each] / _STEPS_A_MONTH * pull), 1 / pull
            mean[each] -= (offered - ending) * left * memory
            variance[each] -= ((offered + ending) * memory / 2 - variance[each]) * left * (2 + left)
    return waiting / 12, loads


@compiled()
def _first_of_january(houses: Array, season: Array) -> tuple[Array, Array]:
    """Near where the year before would have left the mean and variance, from the chain without a season."""
    mean, variance = np.empty(houses.shape[1]), np.empty(houses.shape[1])
    for each in range(mean.size):
        load, _, kept, month_length, waiting, wait_probability = houses[:, each]
        pull = max(1 - kept * wait_probability, _SLOWEST)
        mean[each] = load + kept * waiting + load * above_mean(season, month_length * pull) / pull
        variance[each] = load / pull
    return mean, variance


@compiled()
def above_mean(season: Array, rate: float) -> float:
    """How far above its mean a load ends these twelve months, when it follows them at `rate` a month."""
    fading, above, weights = 1 + expm1(-rate), 0.0, 0.0
    for factor in season:
        above, weights = above * fading + factor - 1, weights * fading + 1
    return above / weights

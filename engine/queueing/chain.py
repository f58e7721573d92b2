"""The call-packing chain (Erlang-A) in steady state, for whole arrays of beds and inputs at once.

With load ρ, c beds and recovery κ, the states below c have Poisson weights. State c + j weighs
w_j = Π ρ/(c + κi), i = 1…j, times as much as state c. Both sums have closed forms, so no state is
ever visited and there is no tail to cut. docs/formulas.md has the derivation.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaincc, gammaln, xlogy

from engine.arrays import Array, Numbers

# Below this, recovery is lost in rounding and counts as none.
NO_RECOVERY = 1e-9
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)
# The integrand is followed until it has dropped to e to the minus this.
_DEPTH = 40.0


class Chain(NamedTuple):
    """Where the queue never settles, `waiting` is infinite."""

    waiting: Array
    empty: Array
    wait_probability: Array


def log_poisson(count: Numbers, mean: Numbers) -> Array:
    """The log of the chance of exactly this count."""
    return xlogy(count, mean) - mean - gammaln(count + 1)


def solve_chain(load: Numbers, beds: Numbers, recovery: Numbers) -> Chain:
    return chain_with(load, beds, *full_house(load, beds, recovery))


def chain_with(load: Numbers, beds: Numbers, log_full: Array, queue_when_full: Array) -> Chain:
    """From what `full_house` gives."""
    beds = np.asarray(beds, dtype=float)
    with np.errstate(all="ignore"):
        log_exactly_full = log_poisson(beds, load)
        not_full = gammaincc(beds, load)
        wait_probability = 1 / (1 + np.exp(np.log(not_full) - log_exactly_full - log_full))
        wait_probability = np.where(log_full == np.inf, 1.0, wait_probability)
        empty = (beds - load) * (1 - wait_probability) + beds * wait_probability * np.exp(-log_full)
    return Chain(wait_probability * queue_when_full, np.maximum(empty, 0), wait_probability)


def full_house(load: Numbers, beds: Numbers, recovery: Numbers) -> tuple[Array, Array]:
    """The log of Σ w_j, and the mean number waiting while all beds are taken."""
    load, beds, recovery = (np.asarray(value, dtype=float) for value in (load, beds, recovery))
    with np.errstate(all="ignore"):
        x, y = beds / recovery, load / recovery
        lower = gammainc(x, y)
        log_full = np.asarray(np.log(lower) + gammaln(x + 1) + y - xlogy(x, y))
        queue = np.asarray(y - x + x * np.exp(-log_full))
        # With little recovery the terms above cancel; far above the load, `lower` underflows.
        sound = (x * x < 1e7 * queue) & (x < 2e5) & (lower > 1e-280) & (recovery >= NO_RECOVERY)
        if sound.all():
            return log_full, queue
        load, beds, recovery = np.broadcast_arrays(load, beds, recovery)
        none = recovery < NO_RECOVERY
        spare = np.maximum(beds[none] - load[none], 0)
        log_full[none] = np.log1p(load[none] / spare)
        queue[none] = load[none] / spare
        rest = ~sound & ~none
        if rest.any():
            log_full[rest], queue[rest] = _by_quadrature(load[rest], beds[rest], recovery[rest])
    return log_full, queue


def _by_quadrature(load: Array, beds: Array, recovery: Array) -> tuple[Array, Array]:
    """The same two figures from Σ w_j = c ∫ exp(ρH(s) − cs) ds, with H(s) = (1 − exp(−κs))/κ."""
    load, beds, recovery = load[:, None], beds[:, None], recovery[:, None]

    def held(s: Array) -> Array:
        return -np.expm1(-recovery * s) / recovery

    peak = np.where(load > beds, np.log(load / beds) / recovery, 0)
    rate = np.minimum(load, beds)
    slope, bend = beds - rate, rate * recovery
    after = 2 * _DEPTH / (slope + np.sqrt(slope**2 + 2 * _DEPTH * bend))
    before = np.minimum(after, peak)
    # The exponent is concave, so a Newton step lands at or past the point sought.
    for _ in range(3):
        after = after + (rate * held(after) - beds * after + _DEPTH) / (
            beds - rate * np.exp(-recovery * after)
        )
    half = (before + after) / 2
    offset = half * (_NODES + 1) - before
    density = _WEIGHTS * np.exp(rate * held(offset) - beds * offset)
    mass = density.sum(axis=1, keepdims=True)
    log_full = load * held(peak) - beds * peak + np.log(beds * half * mass)
    queue = load * (density * held(peak + offset)).sum(axis=1, keepdims=True) / mass
    # Without beds everyone waits until they have recovered.
    log_full, queue = (np.where(beds > 0, each, load / recovery) for each in (log_full, queue))
    return log_full[:, 0], queue[:, 0]

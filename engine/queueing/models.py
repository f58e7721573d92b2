"""The five steady-state models: the mean numbers waiting and of empty beds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaincc

from engine.arrays import Array, Numbers
from engine.queueing.chain import NO_RECOVERY, log_poisson, solve_chain
from engine.scenario import Model


class Queue(NamedTuple):
    """Where the queue never settles, `waiting` is infinite."""

    waiting: Array
    empty: Array


def recovery_in(model: Model, recovery: Numbers) -> Numbers:
    """The κ that a model works with: two of them ignore the scenario's."""
    return {"infinite": 1.0, "finite": 0.0}.get(model, recovery)


def steady_state(model: Model, load: Numbers, beds: Numbers, recovery: Numbers, factor: float = 1.0) -> Queue:
    """Broadcasts over its arguments. `factor` (Allen–Cunneen) multiplies the finite models' waiting."""
    if model == "adapted-infinite":
        return _adapted(_longer_stays, load, beds, recovery, 1.0)
    if model == "adapted-finite":
        return _adapted(_shorter_stays, load, beds, recovery, factor)
    chain = solve_chain(load, beds, recovery_in(model, recovery))
    return Queue(chain.waiting * factor if model == "finite" else chain.waiting, chain.empty)


_FixedPoint = Callable[[Array, Array, Array, float], Array]


def _adapted(solve: _FixedPoint, load: Numbers, beds: Numbers, recovery: Numbers, factor: float) -> Queue:
    load, beds, recovery = np.broadcast_arrays(*(np.asarray(v, dtype=float) for v in (load, beds, recovery)))
    recovery = np.where(recovery < NO_RECOVERY, 0, recovery)
    waiting = np.full(load.shape, np.inf)
    settles = (recovery > 0) | (beds > load)
    no_beds = settles & (beds == 0)
    waiting[no_beds] = load[no_beds] / recovery[no_beds]
    rest = settles & ~no_beds
    if rest.any():
        waiting[rest] = solve(load[rest], beds[rest], recovery[rest], factor)
    empty = beds - load + recovery * np.where(settles, waiting, 0)
    return Queue(waiting, np.maximum(empty, 0))


def _longer_stays(load: Array, beds: Array, recovery: Array, factor: float) -> Array:
    """L = L_infinite(ρ + (1 − κ)L)."""

    def excess(waiting: Array, load: Array, beds: Array, recovery: Array) -> Array:
        return _poisson_overflow(load + (1 - recovery) * waiting, beds) - waiting

    # Flow balance bounds the queue from below. The top of the bracket doubles until it holds the root.
    low = np.maximum(load - beds, 0) / np.where(recovery > 0, recovery, 1)
    step = np.sqrt(load)
    while (short := excess(low + step, load, beds, recovery) > 0).any():
        step = np.where(short, 2 * step, step)
    return _root(excess, low, low + step, load, beds, recovery)


def _poisson_overflow(load: Array, beds: Array) -> Array:
    """L of the infinite model: the mean of max(n − c, 0) for a Poisson n."""
    return np.maximum(load * gammainc(beds, load) - beds * gammainc(beds + 1, load), 0)


def _shorter_stays(load: Array, beds: Array, recovery: Array, factor: float) -> Array:
    """L = L_finite(ρ − κL), multiplied through by c − ρ* to take out the pole."""

    def excess(waiting: Array, load: Array, beds: Array, recovery: Array) -> Array:
        carried = np.clip(load - recovery * waiting, 0, beds)
        return factor * carried * _erlang_c(carried, beds) - (beds - carried) * waiting

    with np.errstate(divide="ignore", invalid="ignore"):
        low = np.where(load > beds, (load - beds) / recovery, 0)
        # The queue is no longer than without recovery, nor than when everyone recovers in it.
        unhelped = np.where(beds > load, factor * load * _erlang_c(load, beds) / (beds - load), np.inf)
        high = np.minimum(unhelped, load / recovery)
    return _root(excess, low, high, load, beds, recovery)


def _erlang_c(load: Array, beds: Array) -> Array:
    """The chance of waiting in the finite model, for a load up to the number of beds."""
    exactly_full = beds * np.exp(log_poisson(beds, load))
    return exactly_full / (exactly_full + (beds - load) * gammaincc(beds, load))


def _root(excess: Callable[..., Array], low: Array, high: Array, *inputs: Array) -> Array:
    """The root of a falling function, which rounding may put on an end of its bracket."""
    from scipy.optimize.elementwise import find_root

    found = find_root(excess, (low, high), args=inputs, tolerances={"xatol": 1e-13, "xrtol": 1e-11})
    return np.where(found.status == 0, found.x, np.where(found.f_bracket[0] <= 0, low, high))

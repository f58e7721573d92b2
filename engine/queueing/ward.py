"""Ward feedback: with Q waiting in a hospital ward of c₀ beds, every arrival rate shrinks by Q/c₀."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import gcrotmk

from engine.arrays import Array
from engine.errors import Refusal
from engine.progress import UNWATCHED, Progress
from engine.queueing.reach import never_above

MAX_WARD_STATES = 250_000
_MOST_ROUNDS = 150


class Unit(NamedTuple):
    arrivals: float
    mean_stay: float
    recovery: float
    beds: int

    def departures(self, patients: Array) -> Array:
        waiting = (patients - self.beds).clip(0)
        return (np.minimum(patients, self.beds) + self.recovery * waiting) / self.mean_stay


@dataclass(frozen=True)
class WardFeedback:
    """By unit. Unless `exact`, each unit feels only its own queue."""

    waiting: Array
    empty: Array
    referrals: Array
    exact: bool


def ward(
    units: Sequence[Unit], ward_beds: int, exact: bool = True, progress: Progress = UNWATCHED
) -> WardFeedback:
    """Falls back on the approximation when the chain is too large or does not converge in time."""
    alone = [_own_queue_only(unit, ward_beds) for unit in units]
    beds, arrivals = np.array([unit.beds for unit in units]), np.array([unit.arrivals for unit in units])
    if exact and len(units) > 1 and (states := _states(units, ward_beds)) is not None:
        guess = np.prod([spread[counts] for spread, counts in zip(alone, states.T, strict=True)], axis=0)
        spread = None
        with suppress(Refusal):
            spread = _stationary(units, ward_beds, states, guess, progress.within())
        if spread is not None:
            waiting = spread @ (states - beds).clip(0)
            return WardFeedback(
                waiting, spread @ (beds - states).clip(0), arrivals * (1 - waiting.sum() / ward_beds), True
            )
    above = [np.arange(spread.size) - unit.beds for unit, spread in zip(units, alone, strict=True)]
    waiting, empty = (
        np.array([spread @ (sign * over).clip(0) for spread, over in zip(alone, above, strict=True)])
        for sign in (1, -1)
    )
    return WardFeedback(waiting, empty, arrivals * (1 - waiting / ward_beds), len(units) == 1)


def _own_queue_only(unit: Unit, ward_beds: int) -> Array:
    patients = np.arange(unit.beds + ward_beds)
    births = unit.arrivals * (1 - (patients - unit.beds).clip(0) / ward_beds)
    weight = np.concatenate([[0], np.cumsum(np.log(births / unit.departures(patients + 1)))])
    weight = np.exp(weight - weight.max())
    return weight / weight.sum()


def count_states(units: Sequence[Unit], ward_beds: int) -> float:
    by_queue = np.ones(1)
    for unit in units:
        queue = (_range(unit, ward_beds) - unit.beds).clip(0)
        by_queue = np.convolve(by_queue, np.bincount(queue))[: ward_beds + 1]
    return float(by_queue.sum())


def _range(unit: Unit, ward_beds: int) -> Array:
    """With ample beds, the states that are never reached are left out."""
    ample = never_above(unit.arrivals * unit.mean_stay)
    return np.arange((unit.beds + ward_beds if unit.beds < ample else ample) + 1)


def _states(units: Sequence[Unit], ward_beds: int) -> Array | None:
    """Patients by unit, in dictionary order, with no more waiting than the ward holds."""
    if count_states(units, ward_beds) > MAX_WARD_STATES:
        return None
    states, waiting = np.zeros((1, 0), dtype=int), np.zeros(1, dtype=int)
    for unit in units:
        sizes = np.minimum(unit.beds + ward_beds - waiting + 1, _range(unit, ward_beds).size)
        counts = np.arange(sizes.sum()) - (sizes.cumsum() - sizes).repeat(sizes)
        states = np.column_stack([states.repeat(sizes, axis=0), counts])
        waiting = waiting.repeat(sizes) + (counts - unit.beds).clip(0)
    return states


def _stationary(
    units: Sequence[Unit], ward_beds: int, states: Array, guess: Array, progress: Progress
) -> Array | None:
    size = len(states)
    room = 1 - (states - [unit.beds for unit in units]).clip(0).sum(axis=1) / ward_beds
    flows = sparse.csr_array((size, size))
    for index, unit in enumerate(units):
        progress.report(0)
        # Sorted with this unit last, a state with a patient in it comes right after the one without.
        order = np.lexsort([states[:, index], *np.delete(states, index, axis=1).T])
        has_patient = np.flatnonzero(states[order, index])
        upper, lower = order[has_patient], order[has_patient - 1]
        flows += sparse.csr_array((unit.arrivals * room[lower], (upper, lower)), shape=flows.shape)
        flows += sparse.csr_array((unit.departures(states[upper, index]), (lower, upper)), shape=flows.shape)
    leaving = flows.sum(axis=0)
    # The unknown is each state's outflow, which scales the equations alike.
    balance = (sparse.eye_array(size) - flows @ sparse.diags_array(1 / leaving)).tocsr()
    start = guess * leaving / (guess @ leaving)
    correction, failed = gcrotmk(
        balance,
        -(balance @ start),
        rtol=0,
        atol=1e-12 * np.linalg.norm(start),
        maxiter=_MOST_ROUNDS,
        m=15,
        k=10,
        callback=lambda _: progress.report(0),
    )
    spread = ((start + correction) / leaving).clip(0)
    return None if failed else spread / spread.sum()


Ward = WardFeedback  # Its released name.

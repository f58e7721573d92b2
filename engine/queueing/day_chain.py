"""One day of the chain over (in bed, waiting), for exponential stays.

A day is a sparse matrix exponential, applied by uniformisation.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.special import pdtrc

from engine.arrays import Array
from engine.errors import Refusal
from engine.queueing.chain import log_poisson
from engine.queueing.reach import never_above

MAX_STATES = 300_000
# States times steps: about ten seconds.
MAX_WORK = 2e9
CUT_MASS = 1e-10


class States:
    """Below the week's fewest beds nobody waits; from there up, each number in bed has its own queue."""

    def __init__(self, beds: Sequence[int], emptiest: int, longest: int) -> None:
        self.fewest, self.emptiest, self.longest = min(beds), emptiest, longest
        self.size = self.fewest - emptiest + (max(beds) - self.fewest + 1) * (longest + 1)
        if self.size > MAX_STATES:
            raise Refusal("chain_too_large", limit=MAX_STATES)
        line, grid = np.arange(emptiest, self.fewest), np.arange(self.fewest, max(beds) + 1)
        self.in_bed = np.concatenate([line, grid.repeat(longest + 1)])
        self.waiting = np.concatenate([0 * line, np.tile(np.arange(longest + 1), grid.size)])

    def admitted(self, in_bed: Array, waiting: Array, beds: int) -> Array:
        """The index of each state once the free beds have been filled."""
        moving = np.clip(beds - in_bed, 0, waiting)
        in_bed = np.maximum(in_bed + moving, self.emptiest)
        waiting = np.minimum(waiting - moving, self.longest)
        return in_bed - self.emptiest + np.maximum(in_bed - self.fewest, 0) * self.longest + waiting


class Day:
    def __init__(self, chain: States, beds: int, arrivals: float, mean_stay: float, recovery: float) -> None:
        in_bed, waiting, here = chain.in_bed, chain.waiting, np.arange(chain.size)
        self.midnight = chain.admitted(in_bed, waiting, beds)
        rates = [np.full(chain.size, arrivals), in_bed / mean_stay, recovery * waiting / mean_stay]
        targets = [
            chain.admitted(in_bed, waiting + 1, beds),
            chain.admitted(np.maximum(in_bed - 1, 0), waiting, beds),
            chain.admitted(in_bed, np.maximum(waiting - 1, 0), beds),
        ]
        leaving = np.sum(rates, axis=0)
        pace = max(float(leaving.max()), 1e-9)
        if pace * (chain.size + 1000) * 7 * 5 > MAX_WORK:
            raise Refusal("chain_too_large", limit=MAX_STATES)
        chances = np.concatenate([*rates, pace - leaving]) / pace
        self.step = sparse.csr_array(
            (chances, (np.concatenate([*targets, here]), np.tile(here, 4))), shape=(chain.size,) * 2
        )
        steps = np.arange(never_above(pace))
        steps = steps[: 1 + np.argmax(pdtrc(steps, pace) < 1e-15)]
        self.at_end = np.exp(log_poisson(steps, pace))
        self.at_end /= self.at_end.sum()
        self.on_average = pdtrc(steps, pace) / pdtrc(steps, pace).sum()

    def advance(self, spread: Array, weights: Array) -> Array:
        spread = np.bincount(self.midnight, spread, spread.size)
        total = weights[0] * spread
        for weight in weights[1:]:
            spread = self.step @ spread
            total += weight * spread
        return total


def steady_spread(load: float, beds: float, recovery: float) -> Array:
    """The spread of the number of patients under a steady rate and steady beds."""
    size = 64
    while True:
        patients = np.arange(1, size)
        deaths = np.minimum(patients, beds) + recovery * np.maximum(patients - beds, 0)
        weight = np.concatenate([[0], np.cumsum(np.log(load / deaths))])
        weight = np.exp(weight - weight.max())
        if weight[-1] < CUT_MASS / 100:
            weight = weight[: np.flatnonzero(weight >= CUT_MASS / 100)[-1] + 1]
            return weight / weight.sum()
        if size > MAX_STATES:
            raise Refusal("chain_too_large", limit=MAX_STATES)
        size *= 2

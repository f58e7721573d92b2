"""Transfers that never became a stay: they recovered, went elsewhere, or were meant for others."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array

Reading = Literal["others", "elsewhere", "both", "neither"]
READINGS: tuple[Reading, ...] = ("others", "elsewhere", "both", "neither")
_NEIGHBOURS = 3
# What each cause must add to the log-likelihood. Patience changes the advice most, so it must be clearest.
_OTHERS_COST, _ELSEWHERE_COST = 3.0, 4.5
_TOO_CLOSE = 1.5
# A few rows go astray in any registration.
_ASTRAY = 0.004
# The wait on offer is only roughly known, so some who went elsewhere look as if no wait was behind it.
_LEAST_OTHERS = 0.15
_BINS = 40
_SHARES = np.concatenate([[0], np.geomspace(0.005, 0.2, 25), np.linspace(0.21, 0.99, 79)])
_RATES = np.concatenate([[0], np.geomspace(0.0002, 2, 120)])


@dataclass(frozen=True)
class Fates:
    reading: Reading
    # Whether the other cause would explain the missing stays nearly as well.
    unsure: bool
    others_share: float
    leave_rate: float

    def chance_admitted(self, offered: Array, still_ill: Array) -> Array:
        """For a transfer that was ours."""
        return still_ill * np.exp(-self.leave_rate * offered) * (1 - _ASTRAY)

    def shares(self, offered: Array, still_ill: Array) -> tuple[Array, Array]:
        """For transfers without a stay: the chance that each was ours, and that it went elsewhere."""
        lost = (1 - self.others_share) * (1 - self.chance_admitted(offered, still_ill))
        ours = lost / (lost + self.others_share)
        leaving, recovering = self.leave_rate * offered, -np.log(still_ill.clip(1e-9)) + _ASTRAY
        return ours, ours * leaving / (leaving + recovering)


def offered_wait(moments: Array, known_moments: Array, known_waits: Array) -> Array:
    """The mean wait of the admitted patients nearest to each moment, on both sides and never its own."""
    if not known_moments.size:
        return np.zeros(moments.size)
    order = np.argsort(known_moments, kind="stable")
    times, total = known_moments[order], np.concatenate([[0], np.cumsum(known_waits[order])])
    before, after = np.searchsorted(times, moments, "left"), np.searchsorted(times, moments, "right")
    low, high = (before - _NEIGHBOURS).clip(0), (after + _NEIGHBOURS).clip(0, times.size)
    count = before - low + high - after
    summed = total[before] - total[low] + total[high] - total[after]
    return np.where(count > 0, summed / count.clip(1), known_waits.mean())


def fit_fates(admitted: Array, offered: Array, still_ill: Array, reading: Reading | None = None) -> Fates:
    """Recovering and going elsewhere grow with the wait on offer; being meant for others does not."""
    if not admitted.size:
        return Fates("neither", False, 0.0, 0.0)
    _, bins = np.unique(np.round(np.sqrt(offered / max(offered.max(), 1e-9)) * _BINS), return_inverse=True)
    count, came = np.bincount(bins), np.bincount(bins, admitted)
    wait, ill = np.bincount(bins, offered) / count, np.bincount(bins, still_ill) / count
    still_waiting = np.exp(-_RATES[:, None] * wait)

    # A share at a time, as the whole grid at once is too large for the processor's cache.
    def by_rate(others_share: float) -> Array:
        chance = (1 - _ASTRAY) * (1 - others_share) * ill * still_waiting
        return np.log(chance.clip(1e-12)) @ came + np.log1p(-chance) @ (count - came)

    likelihood = np.array([by_rate(share) for share in _SHARES])
    with_both = np.where(_SHARES[:, None] >= _LEAST_OTHERS, likelihood, -np.inf)
    tables = {
        "neither": likelihood[:1, :1],
        "others": likelihood[:, :1] - _OTHERS_COST,
        "elsewhere": likelihood[:1] - _ELSEWHERE_COST,
        "both": with_both - _OTHERS_COST - _ELSEWHERE_COST,
    }
    scores = {key: tables[key].max() for key in READINGS}
    chosen = reading or max(scores, key=scores.__getitem__)
    unsure = (
        reading is None
        and chosen in ("others", "elsewhere")
        and abs(scores["others"] - scores["elsewhere"]) < _TOO_CLOSE
        and scores[chosen] > scores["neither"] + _TOO_CLOSE
    )
    share, rate = np.unravel_index(tables[chosen].argmax(), tables[chosen].shape)
    return Fates(chosen, bool(unsure), float(_SHARES[share]), float(_RATES[rate]))

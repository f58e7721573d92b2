"""How much of a saving can be promised: its range, and what chance has added to the best guess."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.planning.case import CACHED_CASES, Case
from engine.planning.draws import LIKELY
from engine.planning.priced_draws import priced_draws

_MOST_ALLOWED = 0.75


@dataclass(frozen=True)
class Promise:
    """Euros a day. The allowances come off each party's saving at the best guess."""

    low: float
    high: float
    vvt_allowance: float = 0.0
    hospital_allowance: float = 0.0
    home_allowance: float = 0.0

    @property
    def allowance(self) -> float:
        return self.vvt_allowance + self.hospital_allowance + self.home_allowance


@lru_cache(CACHED_CASES)
def promise(case: Case, start_beds: int, beds: int) -> Promise:
    """From today's way of working with `start_beds` to the case with `beds`.

    Costs bend upwards on both sides of the best beds. An estimate that is off by chance therefore makes
    today look dearer, and the beds fitted to it cheaper, by about what the doubt adds to each on average.
    """
    if start_beds == beds and case.before is None:
        return Promise(0.0, 0.0)
    before, after = _costs(case.as_today, start_beds), _costs(case, beds)
    savings = (before - after).sum(axis=0)
    guess, (low, high) = savings[0], np.quantile(savings[1:], LIKELY)
    allowances = np.zeros(3)
    # What the levers themselves cost is certain, and has no part in the allowance.
    own = case.extras.vvt_cost + case.extras.hospital_cost
    if case.choice.estimated and guess + own > 0:
        allowances = (before + after)[:, 1:].mean(axis=1) - (before + after)[:, 0]
        total = allowances.sum()
        # It stays well inside its own range.
        allowances *= np.clip(_MOST_ALLOWED * (guess - max(low, -own)) / total, 0, 1) if total > 0 else 0
    expected = guess - allowances.sum()
    return Promise(float(min(low, expected)), float(max(high, expected)), *allowances.tolist())


def _costs(case: Case, beds: int) -> Array:
    """A row each for the VVT, the hospital and home. A column for the best guess, then for each draw."""
    (costs,) = priced_draws(case, [beds])
    # Only the finite model can still have an endless queue; such a draw counts as the dearest other one.
    settles = np.isfinite(costs[0])
    if settles.any():
        costs[:, ~settles] = costs[:, settles][:, [costs[:, settles].sum(axis=0).argmax()]]
    return costs

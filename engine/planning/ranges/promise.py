"""How much of a saving can be promised: its range, and what comes off the best guess."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.planning.case import CACHED_CASES, Case
from engine.planning.money.costs import HOSPITAL, PROVIDERS, cost_curve
from engine.planning.ranges.draws import LIKELY
from engine.planning.ranges.priced_draws import settled_draws
from engine.planning.reality import counted_blocked
from engine.survival import Z_95

# Uncapped, the allowance can turn a real saving into a loss. docs/formulas.md has the evidence.
_MOST_ALLOWED = 0.75


@dataclass(frozen=True)
class Promise:
    """Euros a day. The allowances come off each party's saving at the best guess."""

    low: float
    high: float
    vvt_allowance: float = 0.0
    hospital_allowance: float = 0.0
    home_allowance: float = 0.0
    expected: float = 0.0
    # The VVT's, for each of its providers.
    provider_allowances: tuple[float, ...] = ()
    # Whether `_MOST_ALLOWED` has set what comes off for chance.
    is_capped: bool = False

    @property
    def allowance(self) -> float:
        return self.vvt_allowance + self.hospital_allowance + self.home_allowance


def promise(case: Case, start_beds: int, beds: int, with_range: bool = True) -> Promise:
    """From today's way of working with `start_beds` to the case with `beds`. A range takes longer."""
    region, today = case.region, case.as_today.region
    moved = region and today and region.beds_at(beds) != today.beds_at(beds)
    if start_beds == beds and not (case.has_levers or moved or (region and region.neighbours)):
        return Promise(0.0, 0.0)
    return _promise(case.without_limits, start_beds, beds, with_range or case.choice.estimated)


@lru_cache(CACHED_CASES)
def _promise(case: Case, start_beds: int, beds: int, with_draws: bool) -> Promise:
    """Costs bend upwards on both sides of the best beds. An estimate that is off by chance therefore makes
    today look dearer, and the beds fitted to it cheaper, by about what the doubt adds to each on average.
    """
    before, after = _costs(case.as_today, start_beds, with_draws), _costs(case, beds, with_draws)
    savings = (before - after).sum(axis=0)
    guess, (low, high) = savings[0], np.quantile(savings[1:], LIKELY)
    allowances, is_capped = np.zeros(len(before)), False
    # What the levers themselves cost is certain, and has no part in the allowance.
    own = case.extras.vvt_cost + case.extras.hospital_cost
    if case.choice.estimated and guess + own > 0:
        # A count of the blocked beds keeps today from looking dearer, and that must not come off twice.
        flattered = after + before * (counted_blocked(case, start_beds) is None)
        allowances = (flattered[:, 1:].mean(axis=1) - flattered[:, 0]) * _share_by_chance(case)
        total = allowances.sum()
        # It stays well inside its own range.
        most = max(_MOST_ALLOWED * (guess - max(low, -own)), 0)
        allowances *= min(most / total, 1) if total > 0 else 0
        is_capped = bool(total > most)
    if unseen := _share_not_counted(case, start_beds):
        on_waiting = np.append(
            0 * allowances[PROVIDERS], (before - after)[HOSPITAL:, 0] + [case.extras.hospital_cost, 0]
        )
        more = np.where(on_waiting > 0, unseen * on_waiting - allowances, 0).clip(0)
        # A low count can be luck, so it never takes the whole saving. A caution says when it stops short.
        left = max(_MOST_ALLOWED * (guess + own) - allowances.sum(), 0) if guess + own > 0 else np.inf
        allowances += more * min(left / more.sum(), 1) if more.any() else 0
    expected = float(guess - allowances.sum())
    *providers, hospital, home = allowances.tolist()
    ends = float(min(low, expected)), float(max(high, expected))
    return Promise(*ends, sum(providers), hospital, home, expected, tuple(providers), is_capped)


def _share_by_chance(case: Case) -> float:
    """Of the load's variance. Demand that wanders is as likely to add to the saving as to take from it."""
    ranges, seen = case.choice.ranges, case.choice.evidence
    whole = sum((np.log(each[1]) / Z_95) ** 2 for each in (ranges.arrivals, ranges.mean_stay) if each)
    return max(1 - (seen.wander or 0) ** 2 / whole, 0) if seen and whole else 1.0


def _share_not_counted(case: Case, beds: int) -> float:
    """Of the model's blocked beds today. Waiting that nobody saw cannot be saved on."""
    if (counted := counted_blocked(case, beds)) is None:
        return 0.0
    modelled = case.hospital_share * float(case.as_today.over(None).queue(beds).waiting)
    return 1 - counted / modelled if modelled > counted else 0.0


def _costs(case: Case, beds: int, with_draws: bool) -> Array:
    """A row for each party. A column for the best guess, then for each draw."""
    return (settled_draws(case, beds) if with_draws else cost_curve(case, [beds, beds])).by_party

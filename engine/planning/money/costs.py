"""The one place where waiting and empty beds become euros a day."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array, Numbers
from engine.planning.case import NO_EXTRAS, Case
from engine.queueing.averages import Averages
from engine.queueing.dated import Dated
from engine.queueing.long_run import LongRun
from engine.time_limit import require_time
from engine.year import DAYS_PER_YEAR as DAYS_PER_YEAR  # Released under this module's name too.

# The rows of a table by party.
PROVIDERS, HOSPITAL, HOME = slice(-2), -2, -1


@dataclass(frozen=True)
class CostCurve:
    """The queue and its costs for each number of beds. A queue that never settles costs infinitely much."""

    beds: Array
    waiting: Array
    empty: Array
    blocked_cost: Array
    home_cost: Array
    empty_cost: Array
    used_cost: Array
    # Overbeds, surge beds and changes, and the VVT's levers.
    extra_cost: Numbers = 0.0
    in_transfer_ward: Numbers = 0.0
    # The VVT's cost, with its providers on a last axis. None for one.
    providers: Array | None = None

    @property
    def settles(self) -> Array:
        return np.isfinite(self.waiting)

    @property
    def vvt(self) -> Array:
        return np.where(self.settles, self.empty_cost + self.used_cost + self.extra_cost, np.inf)

    @property
    def total(self) -> Array:
        return self.blocked_cost + self.home_cost + self.vvt

    @property
    def at_stake(self) -> Array:
        """Waiting and empty beds. Shares are of this, as the margin can make the total negative."""
        return self.blocked_cost + self.home_cost + self.empty_cost

    @property
    def by_party(self) -> Array:
        """A row for each provider, then the hospital, then those who wait at home."""
        providers = [self.vvt] if self.providers is None else np.moveaxis(self.providers, -1, 0)
        return np.array(np.broadcast_arrays(*providers, self.blocked_cost, self.home_cost))


def cost_curve(case: Case, beds: Numbers) -> CostCurve:
    return price_long_run(case, case.long_run(np.asarray(beds)))


def price_long_run(case: Case, run: LongRun | Dated) -> CostCurve:
    return price_averages(case, run.averages(case.extras.transfer_beds, case.hospital_share))


def price_averages(case: Case, seen: Averages) -> CostCurve:
    """With what the adopted levers cost and spare."""
    require_time()
    curve, extras = price(case, seen.beds, seen.waiting, seen.empty), case.extras
    if extras != NO_EXTRAS:
        curve = replace(
            curve,
            blocked_cost=curve.blocked_cost - case.blocked_bed * seen.in_transfer_ward + extras.hospital_cost,
            used_cost=curve.used_cost + case.used_bed * seen.added_beds,
            extra_cost=(extras.surge_bed_cost + case.used_bed) * (seen.surge_in_use + seen.overbeds)
            + extras.vvt_cost
            + extras.cost_of_changes,
            in_transfer_ward=seen.in_transfer_ward,
        )
    if not case.region or seen.beds_at is None or seen.empty_at is None:
        return curve
    # A provider's own price moves along when the care type's is varied.
    own, usual = case.region.prices, case.region.care_type.costs
    empty = np.asarray(case.empty_bed)[..., None] + own.empty_bed - usual.empty_bed
    used = np.asarray(case.used_bed)[..., None] + own.used_bed - usual.used_bed
    empty, used = empty.clip(0) * seen.empty_at, used * (seen.beds_at - seen.empty_at)
    share = (seen.beds_at + 1e-9) / (seen.beds_at + 1e-9).sum(axis=-1, keepdims=True)
    providers = np.where(
        curve.settles[..., None], empty + used + np.asarray(curve.extra_cost)[..., None] * share, np.inf
    )
    return replace(curve, empty_cost=empty.sum(axis=-1), used_cost=used.sum(axis=-1), providers=providers)


def price(case: Case, beds: Array, waiting: Array, empty: Array) -> CostCurve:
    # An endless queue is priced in `vvt`; zero times infinity has no value.
    paid_waiting = np.where(np.isfinite(waiting), waiting, 0)
    # Whoever goes elsewhere is a cost of the place where they waited.
    giving_up = case.flow.leave_rate * case.elsewhere
    return CostCurve(
        beds=beds,
        waiting=waiting,
        empty=empty,
        blocked_cost=case.hospital_share * (case.blocked_bed + giving_up) * paid_waiting,
        home_cost=(1 - case.hospital_share) * (case.waiting_at_home + giving_up) * paid_waiting,
        empty_cost=case.empty_bed * empty,
        used_cost=case.used_bed * (beds - empty),
    )

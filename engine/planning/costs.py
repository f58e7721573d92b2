"""The one place where waiting and empty beds become euros a day."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, Numbers
from engine.planning.case import Case
from engine.year import DAYS_PER_YEAR as DAYS_PER_YEAR  # Released under this module's name too.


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
    # Overbeds, surge beds and changes, which only a plan has.
    extra_cost: Numbers = 0.0

    @property
    def settles(self) -> Array:
        return np.isfinite(self.waiting)

    @property
    def vvt(self) -> Array:
        return np.where(self.settles, self.empty_cost + self.used_cost + self.extra_cost, np.inf)

    @property
    def total(self) -> Array:
        return self.blocked_cost + self.home_cost + self.vvt


def cost_curve(case: Case, beds: Numbers) -> CostCurve:
    beds = np.asarray(beds)
    return price(case, beds, *case.queue(beds))


def price(case: Case, beds: Array, waiting: Array, empty: Array) -> CostCurve:
    # An endless queue is priced in `vvt`; zero times infinity has no value.
    paid_waiting = np.where(np.isfinite(waiting), waiting, 0)
    return CostCurve(
        beds=beds,
        waiting=waiting,
        empty=empty,
        blocked_cost=case.hospital_share * case.blocked_bed * paid_waiting,
        home_cost=(1 - case.hospital_share) * case.waiting_at_home * paid_waiting,
        empty_cost=case.empty_bed * empty,
        used_cost=case.used_bed * (beds - empty),
    )

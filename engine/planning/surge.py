"""Surge beds: extra beds that open only while all regular ones are taken, and cost only when used."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincc

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.advice import Outcome, outcome
from engine.planning.case import Case
from engine.planning.costs import CostCurve, price
from engine.queueing.chain import solve_chain
from engine.queueing.reach import never_above


@dataclass(frozen=True)
class Surge:
    case: Case
    beds: int
    cost_per_day: float

    def _curve(self, regular: Array) -> tuple[CostCurve, Array]:
        """The chain with all beds, emptiness counted against the regular ones; and the surge beds in use."""
        case, load = self.case, self.case.load
        chain = solve_chain(load, regular + self.beds, case.model_recovery)
        # Below the last bed, the number of patients has the shape of a Poisson distribution.
        below = [
            np.where(count > 0, gammaincc(count.clip(1), load), 0)
            for count in (regular - 1, regular, regular + self.beds)
        ]
        empty = (
            (1 - chain.wait_probability)
            * (regular * below[1] - load * below[0]).clip(0)
            / below[2].clip(1e-300)
        )
        in_use = (self.beds - chain.empty + empty).clip(0)
        curve = price(case, regular, chain.waiting, empty)
        return replace(curve, extra_cost=(self.cost_per_day + case.used_bed) * in_use), in_use

    def in_use(self, regular: int) -> float:
        return float(self._curve(np.array([regular]))[1][0])

    def outcome(self, regular: int) -> Outcome:
        as_chain = replace(self.case, model="call-packing", recovery=self.case.model_recovery)
        curve, _ = self._curve(np.array([regular]))
        return replace(
            outcome(as_chain, regular + self.beds),
            beds=regular,
            empty=float(curve.empty[0]),
            cost_per_day=float(curve.total[0]),
            cost_vvt=float(curve.vvt[0]),
        )

    def advised(self) -> Outcome:
        """Tries every number of regular beds up to where nobody waits, as this cost need not be convex."""
        if self.case.empty_bed <= 0:
            raise Refusal("empty_beds_free", care_type=self.case.name)
        curve, _ = self._curve(np.arange(never_above(self.case.load) + 1))
        return self.outcome(int(curve.total.argmin()))

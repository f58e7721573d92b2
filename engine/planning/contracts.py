"""Three ways to pay for the advised beds, and what the VVT would do under each. Euros a day.

A payment goes from the hospital to the VVT; a negative one goes the other way.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, floor, sqrt
from typing import NamedTuple

import numpy as np

from engine.arrays import Numbers
from engine.planning.advice import alone, settles
from engine.planning.case import Case
from engine.planning.costs import CostCurve, cost_curve
from engine.planning.decision import case_in
from engine.planning.split import Move, from_alone, starting_move
from engine.scenario import Scenario
from engine.scenario_options import ContractForm, Terms


class Parties(NamedTuple):
    vvt: Numbers
    hospital: Numbers
    insurer: Numbers


@dataclass(frozen=True)
class Contract:
    form: ContractForm
    case: Case
    move: Move
    terms: Terms
    fixed: float = 0.0
    fee_per_empty_bed: float = 0.0
    # The fees at which the VVT chooses the advised beds.
    fee_range: tuple[float, float] | None = None

    def payment_in(self, costs: CostCurve) -> Numbers:
        """Of an average day, or of each simulated year."""
        if self.form == "shared":
            return self.fixed + costs.vvt - self.terms.vvt_share_of_cost * costs.total
        return self.fixed + self.fee_per_empty_bed * costs.empty

    @cached_property
    def payment(self) -> float:
        return float(self.payment_in(self._agreed))

    @cached_property
    def _agreed(self) -> CostCurve:
        return cost_curve(self.case, self.move.joint.beds)

    def borne(self, costs: CostCurve) -> Parties:
        """What each ends up paying. The insurer takes its share off whoever pays on average."""
        payment = self.payment_in(costs)
        covered = self.terms.insurer_share * payment
        if self.payment >= 0:
            return Parties(costs.vvt - payment, costs.blocked_cost + payment - covered, covered)
        return Parties(costs.vvt - payment + covered, costs.blocked_cost + payment, -covered)

    @property
    def gains(self) -> Parties:
        """At the advised beds, against the start of the move."""
        move, borne = self.move, self.borne(self._agreed)
        return Parties(
            float(move.joint.cost_vvt - move.payment_min - borne.vvt),
            float(move.joint.cost_hospital + move.payment_max - borne.hospital),
            -float(borne.insurer),
        )

    @property
    def vvt_would_run(self) -> int:
        """With nothing but its own costs and this contract in mind."""
        if self.form == "fixed":
            own = alone(self.case)
            accepts = self.borne(self._agreed).vvt <= own.cost_vvt + 1e-9
            return self.move.joint.beds if accepts else own.beds
        first = 0 if settles(self.case, 0) else floor(self.case.intake.load) + 1
        beds = np.arange(first, self.move.joint.beds + ceil(3 * sqrt(self.case.load)) + 10)
        return int(beds[self.borne(cost_curve(self.case, beds)).vvt.argmin()])


def contracts(case: Case, move: Move, terms: Terms) -> dict[ContractForm, Contract]:
    """The standby fee is missing where no fee leads the VVT to the advised beds."""
    payment = move.payment_for(terms.vvt_share_of_gain)
    offers = [Contract("fixed", case, move, terms, fixed=payment)]
    if fees := _aligning_fees(case, move.joint.beds):
        standby = Contract("standby", case, move, terms, fee_per_empty_bed=sum(fees) / 2, fee_range=fees)
        offers += [standby] if standby.vvt_would_run == move.joint.beds else []
    shared = Contract("shared", case, move, terms)
    offers.append(replace(shared, fixed=payment - shared.payment))
    return {offer.form: offer for offer in offers}


def agreement(scenario: Scenario, from_today: bool = True) -> dict[str, Contract]:
    """The scenario's form for each care type, or a fixed payment where that form does not work."""
    agreed = {}
    for care_type in scenario.care_types:
        case = case_in(scenario, care_type.name)
        move = starting_move(case, care_type.current_beds) if from_today else from_alone(case)
        offers = contracts(case, move, scenario.terms)
        agreed[care_type.name] = offers.get(scenario.terms.form, offers["fixed"])
    return agreed


def _aligning_fees(case: Case, beds: int) -> tuple[float, float] | None:
    """From the fee at which the last bed pays for the VVT, to that at which one more would."""

    def break_even(bed: int) -> float:
        pair = cost_curve(case, [bed - 1, bed])
        return float(np.diff(pair.vvt)[0] / max(np.diff(pair.empty)[0], 1e-300))

    low = max(break_even(beds), 0) if beds and settles(case, beds - 1) else 0.0
    high = min(break_even(beds + 1), case.empty_bed)
    return (low, high) if high - low > 1e-6 else None


def bad_year(years: Sequence[Parties]) -> Parties:
    """How much more than in an average year each pays in its own worst year of ten, over some care types."""
    random, count = np.random.default_rng(0), max(np.size(each.vvt) for each in years)
    # Shuffled, as the care types' years were drawn from one seed and must not rise and fall together.
    together = sum(
        np.array(np.broadcast_arrays(*each))[:, random.permutation(count) % np.size(each.vvt)]
        for each in years
    )
    return Parties(
        *(np.quantile(together, 0.9, axis=1) - np.mean(together, axis=1)).clip(0).round(6).tolist()
    )

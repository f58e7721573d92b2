"""Three ways to pay for the agreed beds, and what the VVT would do under each. Euros a day.

A payment goes from the hospital to the VVT; a negative one goes the other way.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from math import ceil, floor, sqrt
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Numbers
from engine.errors import Refusal
from engine.planning.beds.advice import alone, outcome, settles
from engine.planning.beds.decision import Decision, decision
from engine.planning.case import Case
from engine.planning.money.costs import PROVIDERS, CostCurve, cost_curve
from engine.planning.money.split import Move, from_alone, refund
from engine.planning.money.term import move_over, term_of
from engine.planning.ranges.draws import LIKELY
from engine.planning.ranges.priced_draws import settled_draws
from engine.scenario import Scenario
from engine.scenario.options import CONTRACT_FORMS, ContractForm, Terms
from engine.year import as_month_day

# It alone ties the payment to the agreed beds and levers, and it needs no open books.
RECOMMENDED: ContractForm = "fixed"
_BEDS_TRIED_AT_ONCE = 128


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
    # The fees at which the VVT chooses the agreed beds.
    fee_range: tuple[float, float] | None = None
    # Euros a year, where the parties have settled on an amount.
    held: int | None = None

    @property
    def from_today(self) -> bool:
        return Decision(self.case, self.move).from_today

    @cached_property
    def priced(self) -> Case:
        """The case on the days that the move is about."""
        return self.case.over(self.move.term)

    @property
    def basis(self) -> str | None:
        """What an agreed amount rests on beside the beds of all year. Without a season, nothing."""
        if not self.case.flow.season:
            return None
        term, block = self.move.term, self.case.extras.block
        days = f"{as_month_day(int(term.days_of_year[0]))}/{self.move.months}" if term else "year"
        if not block:
            return days
        beds = "+".join(map(str, block.division or [block.beds]))
        return f"{days} +{beds} {as_month_day(block.opens)}/{as_month_day(block.closes)}"

    def payment_in(self, costs: CostCurve) -> Numbers:
        """Of an average day, or of each simulated year."""
        if self.form == "shared":
            return self.fixed + costs.vvt - self.terms.vvt_share_of_cost * costs.total
        return self.fixed + self.fee_per_empty_bed * costs.empty

    @cached_property
    def payment(self) -> float:
        if self.form == "fixed":
            return self.fixed
        return float(self.payment_in(cost_curve(self.priced, self.move.joint.beds)))

    def borne(self, costs: CostCurve) -> Parties:
        """What each ends up paying."""
        received = self.received(self.payment_in(costs))
        own = own_costs(self.case, costs)
        return Parties(own.vvt - received.vvt, own.hospital - received.hospital, -received.insurer)

    def received(self, payment: Numbers) -> Parties:
        """The insurer takes its share off whoever pays on average."""
        covered = self.terms.insurer_share * payment
        if self.payment >= 0:
            return Parties(payment, covered - payment, -covered)
        return Parties(payment - covered, -payment, covered)

    @property
    def gains(self) -> Parties:
        """At the agreed beds, against the start of the move."""
        received = self.received(self.payment)
        return Parties(
            received.vvt - self.move.payment_min, received.hospital + self.move.payment_max, received.insurer
        )

    @cached_property
    def provider_weights(self) -> Array:
        """What the providers gain together goes by each one's change in cost, up or down."""
        size = np.abs(self.move.savings[PROVIDERS]).round(6)
        return size / size.sum() if size.any() else np.full(size.size, 1 / size.size)

    @cached_property
    def provider_strays(self) -> Array:
        """A row for each provider: from the gain that it can expect to each end of its range."""
        move = self.move
        if move.changes_nothing:
            return np.zeros((self.provider_weights.size, 2))
        before, after = self._draws
        savings = (before.by_party - after.by_party)[PROVIDERS, 1:]
        lows, highs = np.quantile(savings, LIKELY, axis=1) - move.savings[PROVIDERS]
        return np.column_stack([lows.clip(max=0), highs.clip(min=0)])

    @property
    def _draws(self) -> tuple[CostCurve, CostCurve]:
        """The costs before and after, for each draw of the unknowns."""
        case, move = self.priced, self.move
        return settled_draws(case.as_today, move.start.beds), settled_draws(case, move.joint.beds)

    @cached_property
    def gain_ranges(self) -> Parties:
        """Each party's lowest and highest gain under these terms, eight times in ten."""
        if self.move.changes_nothing and self.form == "fixed":
            return Parties(*((gain, gain) for gain in self.gains))
        drawn_before, drawn_after = self._draws
        before, after = own_costs(self.case, drawn_before), self.borne(drawn_after)
        found = []
        for expected, old, new in zip(self.gains, before, after, strict=True):
            low, high = np.quantile((old - new)[1:], LIKELY)
            found.append((min(float(low), expected), max(float(high), expected)))
        return Parties(*found)

    @cached_property
    def vvt_would_run(self) -> int:
        """With nothing but its own costs and this contract in mind."""
        if self.case.region:
            return self.move.joint.beds if self.gains.vvt >= -1e-9 else self.move.start.beds
        if self.form == "fixed":
            own = outcome(self.priced.as_today, alone(self.case).beds)
            accepts = self.move.start.cost_vvt - self.gains.vvt <= own.cost_vvt + 1e-9
            return self.move.joint.beds if accepts else own.beds
        low = 0 if settles(self.case, 0) else floor(self.case.intake.load) + 1
        high = max(self.move.joint.beds, ceil(self.case.peak_load)) + ceil(3 * sqrt(self.case.load)) + 9
        while True:
            beds = np.unique(np.linspace(low, high, _BEDS_TRIED_AT_ONCE).round().astype(int))
            best = int(self.borne(cost_curve(self.case, beds)).vvt.argmin())
            if high - low < _BEDS_TRIED_AT_ONCE:
                return int(beds[best])
            low, high = beds[max(best - 1, 0)], beds[min(best + 1, beds.size - 1)]


def own_costs(case: Case, costs: CostCurve) -> Parties:
    """Before any payment between the two."""
    blocked = case.hospital_share * np.nan_to_num(costs.waiting, posinf=0) - costs.in_transfer_ward
    return Parties(costs.vvt, costs.blocked_cost - refund(case) * blocked, 0.0)


def _offer(form: ContractForm, case: Case, move: Move, terms: Terms) -> Contract | None:
    if case.region and form != RECOMMENDED:
        # A fee or a share of the costs would set the providers against each other.
        return None
    plain = Contract(form, case, move, terms)
    if form != "standby":
        settled = {
            (each.care_type, each.start_beds, each.beds): each.amount
            for each in terms.agreed or ()
            if each.provider_beds in (None, move.joint.division) and each.basis in (None, plain.basis)
        }
        held = settled.get((case.name, move.start.beds, move.joint.beds))
        payment = move.payment_for(terms.vvt_share_of_gain) if held is None else held / move.days_a_year
        return replace(plain, fixed=payment - plain.payment, held=held)
    if fees := _aligning_fees(case, move.joint.beds):
        standby = replace(plain, fee_per_empty_bed=sum(fees) / 2, fee_range=fees)
        return standby if standby.vvt_would_run == move.joint.beds else None
    return None


def contracts(case: Case, move: Move, terms: Terms) -> dict[ContractForm, Contract]:
    """The standby fee is missing where no fee leads the VVT to the agreed beds."""
    return {form: offer for form in CONTRACT_FORMS if (offer := _offer(form, case, move, terms))}


def agreement(scenario: Scenario, from_today: bool = True) -> dict[str, Contract]:
    """The scenario's form for each care type, or a fixed payment where that form does not work."""
    agreed = {}
    for name in scenario.names:
        decided = decision(scenario, name)
        move = decided.move if from_today else from_alone(decided.case)
        agreed[name] = _in_their_form(decided.case, move, scenario.terms)
    return agreed


def _in_their_form(case: Case, move: Move, terms: Terms) -> Contract:
    return next(filter(None, (_offer(form, case, move, terms) for form in (terms.form, RECOMMENDED))))


def for_the_term(scenario: Scenario, today: date | None = None) -> dict[str, Contract]:
    """The agreement as it goes on paper. With a season, a part of a year is priced on its own days."""
    agreed, terms = agreement(scenario), scenario.terms
    if not (terms.months % 12 and any(each.case.flow.season for each in agreed.values())):
        return agreed
    for name, each in agreed.items():
        term = term_of(terms, each.move, today or date.today())
        move = replace(move_over(each.case, each.move, term), term=term, months=terms.months)
        agreed[name] = _in_their_form(each.case, move, terms)
    return agreed


def saving_in_term(contract: Contract, today: date) -> float:
    """Euros over the whole term, from the ward as today's beds leave it on the first day."""
    move = contract.move
    term = move.term or term_of(contract.terms, move, today)
    return (move if move.term else move_over(contract.case, move, term, False)).gain_per_day * term.days


def to_sign(scenario: Scenario, today: date | None = None) -> dict[str, Contract]:
    """The agreement for its term, if every care type has a today to pay against."""
    if unknown := [each.name for each in scenario.care_types if each.current_beds is None]:
        raise Refusal("agreement_needs_today", names=unknown)
    if endless := [name for name in scenario.names if not decision(scenario, name).from_today]:
        raise Refusal("agreement_needs_steady_today", names=endless)
    return for_the_term(scenario, today)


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

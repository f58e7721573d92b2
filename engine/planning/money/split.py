"""Who gains and who loses by moving to the agreed beds, and the payments that even it out."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Array, Numbers
from engine.planning.beds.advice import Outcome, alone, decided, today
from engine.planning.case import Case
from engine.planning.money.costs import HOME, HOSPITAL, PROVIDERS
from engine.planning.ranges.promise import Promise, promise
from engine.planning.reality import counted_blocked
from engine.queueing.calendar import Term
from engine.year import DAYS_PER_YEAR


@dataclass(frozen=True)
class Move:
    """From some number of beds to the beds that are run. Euros a day; a payment goes from hospital to VVT.

    When the move closes beds, the bounds are negative: the VVT then pays the hospital.
    """

    start: Outcome
    joint: Outcome
    promise: Promise | None = None
    # The part of the gain that goes to whoever pays the hospital for a blocked day.
    gain_care_office: float = 0.0
    # The blocked beds that were observed at the start.
    counted: float | None = None
    # With a term, these are means over its days, and its amounts are settled for its months.
    term: Term | None = None
    months: int = 12

    @property
    def days_a_year(self) -> float:
        """From an amount a day to the yearly rate at which a term's months add up to its days."""
        return self.term.days * 12 / self.months if self.term else DAYS_PER_YEAR

    @property
    def before(self) -> Outcome:
        """The start as it is shown: with the blocked beds that were counted, and dearer by the one saving."""
        start, promised = self.start, self._promise
        shown = start if self.counted is None else _with_blocked(start, self.counted)
        return replace(
            shown,
            cost_per_day=start.cost_per_day - promised.allowance,
            cost_vvt=start.cost_vvt - promised.vvt_allowance,
            cost_hospital=start.cost_hospital - promised.hospital_allowance,
            cost_home=start.cost_home - promised.home_allowance,
        )

    @property
    def after(self) -> Outcome:
        """The end as it is shown. Counted blocked beds fall by the model's share, or rise by its number."""
        if self.counted is None:
            return self.joint
        old, new = self.start.blocked, self.joint.blocked
        return _with_blocked(self.joint, self.counted * new / old if new < old else self.counted + new - old)

    @property
    def _promise(self) -> Promise:
        return self.promise or Promise(self.gain_at_best_guess, self.gain_at_best_guess)

    @property
    def gain_at_best_guess(self) -> float:
        return self.start.cost_per_day - self.joint.cost_per_day

    @property
    def allowance(self) -> float:
        """What chance, or waiting that was not counted, has added to the gain at the best guess."""
        return self._promise.allowance

    @property
    def gain_per_day(self) -> float:
        """The saving to expect, which is the one that every page and payment rests on."""
        return self.gain_at_best_guess - self.allowance

    @property
    def saving_range(self) -> tuple[float, float]:
        """Eight times in ten."""
        return self._promise.low, self._promise.high

    gain_range = saving_range  # Released under this name too.

    @property
    def changes_nothing(self) -> bool:
        start, end = self.start, self.joint
        # A region's today and its advice are worked out apart, and may differ by rounding.
        return start == end or bool(
            start.providers and start.division == end.division and np.allclose(start.by_party, end.by_party)
        )

    @cached_property
    def savings(self) -> Array:
        """By party, on its own costs and before any payment."""
        promised = self._promise
        providers = promised.provider_allowances or [promised.vvt_allowance] * (len(self.start.by_party) - 2)
        allowances = [*providers, promised.hospital_allowance, promised.home_allowance]
        return self.start.by_party - self.joint.by_party - allowances

    @property
    def gain_at_home(self) -> float:
        """The part of the gain that falls to neither party."""
        return float(self.savings[HOME])

    @property
    def payment_min(self) -> float:
        return 0.0 - float(self.savings[PROVIDERS].sum())

    @property
    def payment_max(self) -> float:
        return float(self.savings[HOSPITAL]) - self.gain_care_office

    @property
    def has_deal(self) -> bool:
        """Whether some payment leaves both better off."""
        return self.payment_max > self.payment_min

    @property
    def even_payment(self) -> float:
        return (self.payment_min + self.payment_max) / 2

    def payment_for(self, vvt_share_of_gain: Numbers) -> Numbers:
        """Without a gain to divide, the payment that leaves the VVT no worse off."""
        return self.payment_min + vvt_share_of_gain * max(self.payment_max - self.payment_min, 0)

    def vvt_result(self, payment: float) -> float:
        return payment - self.payment_min

    def hospital_result(self, payment: float) -> float:
        return self.payment_max - payment


def _with_blocked(outcome: Outcome, blocked: float) -> Outcome:
    factor = blocked / outcome.blocked if outcome.blocked > 1e-9 else 1.0
    waits = ("waiting", "waiting_for_process", "mean_wait_days")
    return replace(outcome, blocked=blocked, **{key: factor * getattr(outcome, key) for key in waits})


def move_to(case: Case, start: Outcome, end: Outcome, with_range: bool = True) -> Move:
    promised = promise(case, start.beds, end.beds, with_range)
    fewer_blocked = start.blocked - end.blocked
    if day_cost := case.blocked_bed + case.flow.leave_rate * case.elsewhere:
        fewer_blocked -= promised.hospital_allowance / day_cost
    return Move(start, end, promised, float(refund(case) * fewer_blocked), counted_blocked(case, start.beds))


def refund(case: Case) -> Numbers:
    """A day of a blocked bed: nobody makes good more than it costs."""
    return np.minimum(case.wlz_refund, case.blocked_bed)


def from_alone(case: Case) -> Move:
    return move_to(case, alone(case), decided(case))


def from_today(case: Case, current_beds: int | None) -> Move | None:
    start = today(case, current_beds)
    return move_to(case, start, decided(case)) if start else None


def starting_move(case: Case, current_beds: int | None) -> Move:
    """What the advice is compared with: today if there is one, else the VVT's own choice."""
    return from_today(case, current_beds) or from_alone(case)

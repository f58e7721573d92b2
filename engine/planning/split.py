"""Who gains and who loses by moving to the advised beds, and the payments that even it out."""

from dataclasses import dataclass

from engine.planning.advice import Outcome, advised, alone, today
from engine.planning.case import Case


@dataclass(frozen=True)
class Move:
    """From some number of beds to the joint optimum. Euros a day; a payment goes from hospital to VVT.

    When the move closes beds, the bounds are negative: the VVT then pays the hospital.
    """

    start: Outcome
    joint: Outcome

    @property
    def gain_per_day(self) -> float:
        return self.start.cost_per_day - self.joint.cost_per_day

    @property
    def gain_at_home(self) -> float:
        """The part of the gain that falls to neither party."""
        return self.start.cost_home - self.joint.cost_home

    @property
    def payment_min(self) -> float:
        return self.joint.cost_vvt - self.start.cost_vvt

    @property
    def payment_max(self) -> float:
        return self.start.cost_hospital - self.joint.cost_hospital

    @property
    def has_deal(self) -> bool:
        """Whether some payment leaves both better off."""
        return self.payment_max > self.payment_min

    @property
    def even_payment(self) -> float:
        return (self.payment_min + self.payment_max) / 2

    def payment_for(self, vvt_share_of_gain: float) -> float:
        """Without a gain to divide, the payment that leaves the VVT no worse off."""
        return self.payment_min + vvt_share_of_gain * max(self.payment_max - self.payment_min, 0)

    def vvt_result(self, payment: float) -> float:
        return payment - self.payment_min

    def hospital_result(self, payment: float) -> float:
        return self.payment_max - payment


def from_alone(case: Case) -> Move:
    return Move(alone(case), advised(case))


def from_today(case: Case, current_beds: int | None) -> Move | None:
    start = today(case, current_beds)
    return Move(start, advised(case)) if start else None


def starting_move(case: Case, current_beds: int | None) -> Move:
    """What the advice is compared with: today if there is one, else the VVT's own choice."""
    return from_today(case, current_beds) or from_alone(case)

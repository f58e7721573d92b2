"""Euros a year, rounded together so that what is printed adds up on a calculator."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, replace
from fractions import Fraction
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from engine.arrays import Numbers
from engine.planning.money.contracts import Contract
from engine.planning.money.costs import PROVIDERS
from engine.planning.money.split import Move
from engine.year import DAYS_PER_YEAR


def unit_of(amount: float) -> int:
    """The last digit that `Words.about` shows."""
    return 10 ** max(floor(log10(abs(amount))) - 2, 0) if amount else 1


def rounded(amount: float, unit: int = 0) -> int:
    unit = unit or unit_of(amount)
    return round(amount / unit) * unit


def summed(amounts_per_day: Iterable[float]) -> int:
    """A year: the total of the amounts as each is printed. Its format is `euro`."""
    return sum(rounded(amount * DAYS_PER_YEAR) for amount in amounts_per_day)


def adding_up(parts: Sequence[float], total: int, unit: int = 1) -> list[int]:
    """The parts in whole units, with the rounding error in the largest."""
    found = [rounded(part, unit) for part in parts]
    found[max(range(len(parts)), key=lambda index: abs(parts[index]))] += total - sum(found)
    return found


def in_proportion(total: int, weights: Sequence[float], unit: int = 1) -> list[int]:
    """Parts that add up to it, none of which has the opposite sign."""
    edges = np.round(np.cumsum(weights)[:-1] / (sum(weights) or 1) * total / unit) * unit
    return np.diff([0, *edges.clip(min(total, 0), max(total, 0)), total]).astype(int).tolist()


@dataclass(frozen=True)
class Ledger:
    """The first four are what each saves on its own costs; a negative saving is an extra cost.

    `payment` goes from the hospital to the VVT, and the insurer makes good a part to whoever pays.
    """

    vvt: int
    hospital: int
    care_office: int
    home: int
    payment: int = 0
    covered_for_vvt: int = 0
    covered_for_hospital: int = 0

    @property
    def saving(self) -> int:
        return self.vvt + self.hospital + self.care_office + self.home

    @property
    def insurer_pays(self) -> int:
        return self.covered_for_vvt + self.covered_for_hospital

    @property
    def vvt_gains(self) -> int:
        return self.vvt + self.payment + self.covered_for_vvt

    @property
    def hospital_gains(self) -> int:
        return self.hospital - self.payment + self.covered_for_hospital


def unit_for(move: Move) -> int:
    """One for all amounts of a move, so that its saving reads as it does everywhere else."""
    saving = move.gain_per_day * move.days_a_year
    amount = saving if abs(saving) >= 1 else move.payment_min * move.days_a_year
    # So that a term's months of it come to a round amount too.
    steps, parts = Fraction(move.months, 12).as_integer_ratio()
    return parts * unit_of(amount * move.months / 12 / 10 ** ceil(log10(steps / 2)))


def before_payment(move: Move) -> Ledger:
    unit = unit_for(move)
    parts = (-move.payment_min, move.payment_max, move.gain_care_office, move.gain_at_home)
    saving = rounded(move.gain_per_day * move.days_a_year, unit)
    return Ledger(*adding_up([part * move.days_a_year for part in parts], saving, unit))


def payment_at(move: Move, vvt_share_of_gain: Numbers) -> Numbers:
    """Never so rounded that a party seems to lose."""
    own, unit = before_payment(move), unit_for(move)
    payment = np.round(move.payment_for(vvt_share_of_gain) * move.days_a_year / unit) * unit
    return np.clip(payment, -own.vvt, max(own.hospital, -own.vvt))


def ledger_of(contract: Contract) -> Ledger:
    move = contract.move
    if contract.held is not None:
        payment = contract.held
    elif contract.form == "standby":
        payment = rounded(contract.payment * move.days_a_year, unit_for(move))
    else:
        payment = int(payment_at(move, contract.terms.vvt_share_of_gain))
    covered = round(contract.terms.insurer_share * payment)
    return replace(
        before_payment(move),
        payment=payment,
        covered_for_vvt=max(-covered, 0),
        covered_for_hospital=max(covered, 0),
    )


def fixed_part(contract: Contract) -> int:
    """Of a contract that shares the costs."""
    return rounded(contract.fixed * contract.move.days_a_year, unit_for(contract.move))


def ledger_of_all(contracts: Iterable[Contract]) -> Ledger:
    return Ledger(*map(sum, zip(*(astuple(ledger_of(each)) for each in contracts), strict=True)))


class Account(NamedTuple):
    """What a party saves on its own costs, what it receives, and the likely ends of the two together."""

    own: int
    received: int
    low: int = 0
    high: int = 0


def provider_accounts(contract: Contract) -> list[Account]:
    """The VVT's part of a region's ledger, divided. Where they gain together, none is printed as losing."""
    ledger, unit, days = ledger_of(contract), unit_for(contract.move), contract.move.days_a_year
    own = adding_up((contract.move.savings[PROVIDERS] * days).tolist(), ledger.vvt, unit)
    gains = in_proportion(ledger.vvt_gains, contract.provider_weights.tolist(), unit)
    strays = contract.provider_strays * days
    return [
        Account(saved, gain - saved, *(gain + rounded(end, unit) for end in ends))
        for saved, gain, ends in zip(own, gains, strays.tolist(), strict=True)
    ]

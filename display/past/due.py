"""What each party owes for some days, from the amounts and the form that the signed page printed."""

from calendar import monthrange
from datetime import date
from typing import NamedTuple

import numpy as np

from display.agreement import by_patients, hospital_names
from display.ledger import fixed_part, ledger_of, provider_accounts
from display.words import Words
from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number
from engine.history.past.difference import priced
from engine.history.past.follow_up import FollowUp
from engine.history.past.statement import Statement
from engine.planning.money.contracts import Contract
from engine.scenario.providers import organisation

Days = tuple[date, date]


class Reckoning(NamedTuple):
    """Of one care type, in cents from the hospital to the VVT."""

    payment: int
    # What the page's yearly amount comes to for these days.
    advance: int
    # By provider: what it receives, and what it does not for the days on which its beds were not there.
    received: tuple[int, ...]
    withheld: tuple[int, ...]
    # The days that are settled on the real figures, and the empty bed-days or the costs of those.
    real_days: int = 0
    empty_days: int = 0
    costs: tuple[float, float] = (0.0, 0.0)
    fixed: float = 0.0


class Due(NamedTuple):
    """`amount` is in euros: received, and negative when paid, as on the signed page."""

    name: str
    role: str
    amount: float


def days_of(span: Days) -> Array:
    return np.arange(day_number(span[0]), day_number(span[1]) + 1)


def share_of_a_year(days: Array) -> float:
    """Every month is a twelfth, as the instalments are."""
    return sum(1 / (12 * monthrange(day.year, day.month)[1]) for day in map(date_of, days))


def _cents(euros: float) -> int:
    return round(100 * euros)


def reckoning(contract: Contract, found: FollowUp | None, span: Days) -> Reckoning:
    days, ledger = days_of(span), ledger_of(contract)
    advance = _cents(ledger.payment * share_of_a_year(days))
    if contract.form != "fixed":
        return _on_real_figures(contract, found, days, advance)
    if contract.case.region:
        own = [each.received for each in provider_accounts(contract)]
    else:
        own = [ledger.payment + ledger.covered_for_vvt]
    shorts = [each.short for each in found.kept] if found else [()] * len(own)
    # It is paid "as long as" the beds are run. Whoever pays is not let off by running fewer.
    withheld = [
        _cents(max(amount, 0) * share_of_a_year(np.intersect1d(days, short)))
        for amount, short in zip(own, shorts, strict=True)
    ]
    whole = np.diff([0, *(_cents(total * share_of_a_year(days)) for total in np.cumsum(own).tolist())])
    return Reckoning(advance - sum(withheld), advance, tuple((whole - withheld).tolist()), tuple(withheld))


def _on_real_figures(contract: Contract, found: FollowUp | None, days: Array, advance: int) -> Reckoning:
    """Days that the files do not show in full stay at the advance."""
    real, euros, empty_days, costs, fixed = days[:0], 0.0, 0, (0.0, 0.0), 0.0
    if found:
        course = found.as_paid
        known = ~np.isnan(course.in_bed if contract.form == "standby" else course.in_bed + course.blocked)
        known &= np.isin(course.days, days)
        real, course = course.days[known], course.only(known, known)
    if found and real.size and contract.form == "standby":
        empty_days = round(float(np.nansum(course.empty)))
        euros = round(contract.fee_per_empty_bed, 2) * empty_days
    elif found and real.size:
        curve = priced(found.agreed, course)
        costs = round(float(curve.total) * real.size, 2), round(float(curve.vvt) * real.size, 2)
        fixed = fixed_part(contract) * share_of_a_year(real)
        euros = fixed + costs[1] - contract.terms.vvt_share_of_cost * costs[0]
    payment = _cents(euros + ledger_of(contract).payment * share_of_a_year(np.setdiff1d(days, real)))
    received = round(float(contract.received(payment).vvt))
    return Reckoning(payment, advance, (received,), (0,), real.size, empty_days, costs, fixed)


def reckonings(statement: Statement, span: Days | None) -> dict[str, Reckoning]:
    """Also of the care types that the files do not have."""
    found = {name: each.found for name, each in statement.followed.items()}
    return {
        name: reckoning(each, found.get(name), span) for name, each in statement.contracts.items() if span
    }


def due(words: Words, statement: Statement, span: Days | None) -> list[Due]:
    """The providers, the hospitals, and an insurer that takes part. The amounts add up to nothing."""
    terms, providers, insurer = statement.scenario.terms, dict[str, tuple[str, int]](), 0
    for name, each in reckonings(statement, span).items():
        contract = statement.contracts[name]
        insurer += round(float(contract.received(each.payment).insurer))
        for own, cents in zip(provider_names(words, contract), each.received, strict=True):
            known, total = providers.get(organisation(own), (own, 0))
            providers[organisation(own)] = known, total + cents
    if not providers:
        return []
    hospitals = by_patients(-insurer - sum(cents for _, cents in providers.values()), terms)
    rows = [(name, "provider", cents) for name, cents in providers.values()]
    for name, cents in zip(hospital_names(words, terms), hospitals, strict=True):
        rows.append((name, "hospital", cents))
    if terms.insurer_share:
        rows.append((words("split.party.insurer"), "insurer", insurer))
    return [Due(name, role, cents / 100) for name, role, cents in rows]


def provider_names(words: Words, contract: Contract) -> list[str]:
    names = [each.name for each in contract.move.joint.providers]
    return names or [contract.terms.vvt or words("split.party.vvt")]

"""The deal over all care types in sentences, tiles and tables: what is paid, and what each is left with."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import floor, log10
from typing import NamedTuple

import numpy as np

from display.blocks import Party, Table, Tile, table_of
from display.cautions import cautions, cautions_of, contradiction_warning, free_elsewhere_warning, worded
from display.cautions import missed_sentence as missed_sentence  # Released under this module's name too.
from display.contracts import capitalised, who_pays
from display.ledger import (
    Account,
    Ledger,
    adding_up,
    ledger_of,
    ledger_of_all,
    payment_at,
    provider_accounts,
    rounded,
    unit_for,
)
from display.span import Span, beds_asked, beds_text, span_of
from display.split import payment_sentence
from display.words import Words
from engine.planning.beds.decision import Decision
from engine.planning.money.contracts import RECOMMENDED, Contract
from engine.scenario import CareType, Scenario
from engine.scenario.options import AgreedPayment, Terms
from engine.scenario.providers import organisation

Agreed = Mapping[str, Contract]
Range = tuple[int, int]
_MOST_STEPS = 100


def terms_of(agreed: Agreed) -> Terms:
    return next(iter(agreed.values())).terms


def has_region(agreed: Agreed) -> bool:
    return any(each.case.region for each in agreed.values())


def is_fixed(agreed: Agreed) -> bool:
    """Whether the payment is known beforehand."""
    return all(each.form == "fixed" for each in agreed.values())


def moves_anything(agreed: Agreed) -> bool:
    return not all(each.move.changes_nothing for each in agreed.values())


def asks_anything(agreed: Agreed) -> bool:
    """Other beds, another way of working, or a payment."""
    return moves_anything(agreed) or bool(agreed and ledger_of_all(agreed.values()).payment)


def contradictions(words: Words, agreed: Agreed) -> list[str]:
    """These come before any amount."""
    return list(filter(None, (contradiction_warning(words, each.case) for each in agreed.values())))


def deal_sentence(words: Words, agreed: Agreed) -> str:
    ledger, beds = ledger_of_all(agreed.values()), sum(each.move.joint.beds for each in agreed.values())
    if not asks_anything(agreed):
        return words("split.nothing_to_move", beds=beds)
    run, span = beds_text(words, *beds_asked(agreed.values())), span_of(agreed.values())
    run = words("agreement.deal.beds_of_all", beds=run, count=len(agreed)) if len(agreed) > 1 else run
    if not ledger.payment:
        return words("agreement.deal.unpaid", beds=run)
    key = "fixed" if is_fixed(agreed) else "expected"
    paid = who_pays(span.of(ledger.payment))
    return capitalised(words(f"agreement.deal.{key}", beds=run, **paid, per=span.per(words)))


def reason_sentence(words: Words, agreed: Agreed) -> str:
    form = terms_of(agreed).form
    if has_region(agreed) and is_fixed(agreed):
        return words("region.deal.reason") if moves_anything(agreed) else ""
    if form == RECOMMENDED and not ledger_of_all(agreed.values()).payment:
        return ""
    return words(f"agreement.reason.{form}")


def gain_ranges(agreed: Agreed) -> dict[str, Range]:
    """A year, for the two parties and together. Over care types the ends are added, which errs wide."""
    found = {party: np.zeros(2, int) for party in ("vvt", "hospital", "together")}
    for each in agreed.values():
        ledger, ranges = ledger_of_all([each]), each.gain_ranges
        for party, ends, expected, unit in (
            ("vvt", ranges.vvt, ledger.vvt_gains, unit_for(each.move)),
            ("hospital", ranges.hospital, ledger.hospital_gains, unit_for(each.move)),
            ("together", each.move.saving_range, ledger.saving, 0),
        ):
            low, high = (rounded(end * each.move.days_a_year, unit) for end in ends)
            found[party] += min(low, expected), max(high, expected)
    gains = _gains(ledger_of_all(agreed.values()))
    return {
        party: (min(rounded(int(low)), gains[party]), max(rounded(int(high)), gains[party]))
        if low < high
        else (gains[party], gains[party])
        for party, (low, high) in found.items()
    }


def _gains(ledger: Ledger) -> dict[str, int]:
    return {"vvt": ledger.vvt_gains, "hospital": ledger.hospital_gains, "together": ledger.saving}


def _printed(span: Span, gain: int, low: int, high: int) -> tuple[int, int, int]:
    """A yearly gain and the ends of its range, for that span."""
    gain = span.of(gain)
    if low == high:
        return gain, gain, gain
    low, high = (end if span == Span() else rounded(span.of(end)) for end in (low, high))
    return gain, min(low, gain), max(high, gain)


def saving_as_printed(agreed: Agreed) -> tuple[int, int, int]:
    """With the ends of its range."""
    saving = ledger_of_all(agreed.values()).saving
    return _printed(span_of(agreed.values()), saving, *gain_ranges(agreed)["together"])


def gain_tiles(words: Words, agreed: Agreed) -> list[Tile]:
    span = span_of(agreed.values())
    gains, ranges = _gains(ledger_of_all(agreed.values())), gain_ranges(agreed)

    def tile(party: str, colour: Party) -> Tile:
        gain, low, high = _printed(span, gains[party], *ranges[party])
        detail = words("agreement.likely", low=low, high=high) if low < high else ""
        return Tile(words(f"agreement.tile.{party}", per=span.per(words)), words.euro(gain), detail, colour)

    return [tile("vvt", "vvt"), tile("hospital", "hospital"), tile("together", "advice")]


def loss_cautions(words: Words, agreed: Agreed) -> list[str]:
    """That a party is worse off, and why where no payment can help it."""
    ledger, span = ledger_of_all(agreed.values()), span_of(agreed.values())
    gains = {"vvt": ledger.vvt_gains, "hospital": ledger.hospital_gains}
    if ledger.insurer_pays:
        gains["insurer"] = _refunds(agreed).get("insurer", 0) - ledger.insurer_pays
    found = [
        capitalised(words("agreement.loses", party=party, amount=span.of(-gain), per=span.per(words)))
        for party, gain in gains.items()
        if gain < 0
    ]
    if span != Span():
        return [*found, *[words("term.does_not_pay")] * (ledger.saving < 0)]
    stuck = [each for each in agreed.values() if each.move.gain_per_day > 0 and not each.move.has_deal]
    if stuck and min(ledger.vvt_gains, ledger.hospital_gains) < 0:
        why, name = payment_sentence(words, stuck[0].move), some_of(words, [stuck[0].case.name], agreed)
        found.append(why if len(agreed) == 1 else f"{capitalised(name)}: {why}")
    return found


def _refunds(agreed: Agreed) -> dict[str, int]:
    """What each of those who pay the hospital for its blocked days saves a year."""
    found: dict[str, int] = {}
    for each in agreed.values():
        found[each.case.refund_from] = found.get(each.case.refund_from, 0) + ledger_of(each).care_office
    return found


def deal_cautions(words: Words, scenario: Scenario, agreed: Agreed) -> list[str]:
    """On paper: the scenario's cautions, and then who loses."""
    found = cautions_of(words, scenario, agreed)
    said = worded(words, found, len(agreed) > 1, listed=lambda names: some_of(words, names, agreed))
    return [*said, *loss_cautions(words, agreed)]


def input_cautions(words: Words, care_type: CareType, decided: Contract | Decision) -> list[str]:
    """Released before `cautions_of`, of which it gives a part."""
    found = cautions(words, decided.case, care_type.current_beds)
    return list(filter(None, [*found, free_elsewhere_warning(words, care_type, decided.move)]))


def as_settled(agreed: Agreed, share: float | None = None) -> tuple[AgreedPayment, ...]:
    """Each care type's amount as printed, or at this share of the gain for the VVT."""
    return tuple(
        AgreedPayment(
            care_type=name,
            start_beds=each.move.start.beds,
            beds=each.move.joint.beds,
            amount=ledger_of(each).payment if share is None else int(payment_at(each.move, share)),
            provider_beds=each.move.joint.division or None,
            basis=each.basis,
            months=each.move.months if each.move.term else None,
        )
        for name, each in agreed.items()
    )


def total_of(payments: Iterable[AgreedPayment]) -> int:
    return sum(each.amount for each in payments)


def held_sentence(words: Words, agreed: Agreed) -> str:
    """Where the inputs have changed since the amount was agreed: that it stands, or why it could not."""
    terms, now = terms_of(agreed), as_settled(agreed)
    was = [each for each in terms.agreed or () if each.care_type in agreed]
    amount, follows = total_of(now), total_of(as_settled(agreed, terms.vvt_share_of_gain))
    span = span_of(agreed.values())
    if was and (before := total_of(was)) != amount:
        old = Span(was[0].months or 12)
        facts = {"before": old.of(before), "per": old.per(words), "beds": sum(each.beds for each in was)}
        return words("agreement.lapsed", **facts, amount=span.of(amount), now=span.per(words))
    is_held = any(each.held is not None for each in agreed.values())
    facts = {"amount": span.of(amount), "follows": span.of(follows), "per": span.per(words)}
    return words("agreement.held", **facts) if is_held and amount != follows else ""


def risk_sentence(words: Words, agreed: Agreed) -> str:
    """For a party that can expect to gain, but whose range reaches below nothing."""
    if has_region(agreed):
        at_risk = any(each.account.low < 0 <= each.gain for each in all_parties(words, agreed))
        return words("region.deal.may_lose") if at_risk else ""
    gains, ranges = _gains(ledger_of_all(agreed.values())), gain_ranges(agreed)
    parties = [party for party in ("vvt", "hospital") if ranges[party][0] < 0 <= gains[party]]
    if len(parties) > 1:
        return words("agreement.both_may_lose")
    return words("agreement.may_lose", party=parties[0]) if parties else ""


def some_of(words: Words, names: list[str], agreed: Agreed) -> str:
    """These care types, by their row where their names would crowd the page."""
    if len(names) == len(agreed) > 1:
        return words("agreement.all_care_types")
    if not is_numbered(agreed):
        return words.listed(names)
    rows = ", ".join(str(row) for row, name in enumerate(agreed, 1) if name in names)
    return words("agreement.rows", rows=rows, count=len(names))


def is_numbered(agreed: Agreed) -> bool:
    return len(agreed) > 1 and sum(map(len, agreed)) > 60


def hospital_names(words: Words, terms: Terms) -> list[str]:
    if len(hospitals := terms.all_hospitals) == 1:
        return [hospitals[0].name or words("split.party.hospital")]
    return [
        each.name or words("agreement.hospital_number", number=row) for row, each in enumerate(hospitals, 1)
    ]


def by_patients(amount: int, terms: Terms) -> list[int]:
    """Each hospital's part."""
    patients = [each.patients for each in terms.all_hospitals]
    return adding_up([amount * own / sum(patients) for own in patients], amount)


class PartyRow(NamedTuple):
    name: str
    role: str
    account: Account

    @property
    def gain(self) -> int:
        return self.account.own + self.account.received


def provider_rows(words: Words, agreed: Agreed) -> list[PartyRow]:
    """An organisation has one row for all its care types. Those without providers are the named VVT's."""
    accounts = [
        pair
        for each in agreed.values()
        if each.case.region
        for pair in zip((at.name for at in each.move.joint.providers), provider_accounts(each), strict=True)
    ]
    if wards := {name: each for name, each in agreed.items() if not each.case.region}:
        ledger = ledger_of_all(wards.values())
        account = Account(ledger.vvt, ledger.vvt_gains - ledger.vvt, *gain_ranges(wards)["vvt"])
        accounts.append((terms_of(agreed).vvt or words("split.party.vvt"), account))
    rows: dict[str, PartyRow] = {}
    for name, account in accounts:
        known = rows.get(organisation(name), PartyRow(name, "provider", Account(0, 0)))
        rows[organisation(name)] = known._replace(account=Account(*np.add(known.account, account).tolist()))
    return list(rows.values())


def all_parties(words: Words, agreed: Agreed) -> list[PartyRow]:
    """Everyone who saves or pays anything. The payments add up to nothing, and the gains to the saving."""
    terms, ledger = terms_of(agreed), ledger_of_all(agreed.values())
    amounts = (ledger.hospital, ledger.hospital_gains - ledger.hospital, *gain_ranges(agreed)["hospital"])
    parts = zip(hospital_names(words, terms), *(by_patients(each, terms) for each in amounts), strict=True)
    others = {party: Account(saved, 0) for party, saved in _refunds(agreed).items()}
    others["insurer"] = Account(others.get("insurer", (0,))[0], -ledger.insurer_pays)
    others["home"] = Account(ledger.home, 0)
    return [
        *provider_rows(words, agreed),
        *(PartyRow(name, "hospital", Account(*account)) for name, *account in parts),
        *(PartyRow(words(f"split.party.{role}"), role, each) for role, each in others.items() if any(each)),
    ]


def _for_the_span(parties: list[PartyRow], span: Span) -> list[PartyRow]:
    columns = zip(*(each.account for each in parties), strict=True)
    scaled = zip(*(adding_up(list(map(span.of, each)), span.of(sum(each))) for each in columns), strict=True)
    return [each._replace(account=Account(*own)) for each, own in zip(parties, scaled, strict=True)]


def gains_table(words: Words, agreed: Agreed, with_ranges: bool = True) -> Table:
    """What each saves, receives and is left with. It adds up in both directions."""

    def row(party: PartyRow) -> list[object]:
        (own, received, *ends), gain = party.account, party.gain
        low, high = min(rounded(ends[0]), gain), max(rounded(ends[1]), gain)
        likely = words("agreement.span", low=low, high=high) if ends[0] < ends[1] else ""
        return [party.name, own, received, gain, *[likely] * with_ranges]

    span, saving = span_of(agreed.values()), ledger_of_all(agreed.values()).saving
    whole = Account(*map(span.of, (saving, 0, *gain_ranges(agreed)["together"])))
    parties = _for_the_span(all_parties(words, agreed), span)
    rows = list(map(row, [*parties, PartyRow(words("split.party.together"), "", whole)]))
    columns = {"own_saving": "euro", "received": "euro", "left_with": "euro"}
    table = table_of(words, columns | ({"likely": ""} if with_ranges else {}), rows, len(rows) - 1)
    return replace(table, columns=[(capitalised(span.per(words)), ""), *table.columns])


def insurer_sentence(words: Words, agreed: Agreed) -> str:
    """What an insurer gets for its part in a region's agreement."""
    if not (has_region(agreed) and ledger_of_all(agreed.values()).insurer_pays):
        return ""
    saved, span = _refunds(agreed).get("insurer", 0), span_of(agreed.values())
    key = "insurer_gets" if saved > 0 else "insurer_nothing"
    return words(f"region.deal.{key}", amount=span.of(saved), per=span.per(words))


def payment_choices(agreed: Agreed) -> dict[float, int]:
    """Round payments a year at which both gain, by the VVT's share of the gain. Today's share is one."""
    current = terms_of(agreed).vvt_share_of_gain
    shares = np.append([current, 0.5], np.linspace(0, 1, 2001).round(4))
    payments = np.sum([payment_at(each.move, shares) for each in agreed.values()], axis=0)
    # A care type in which the two lose together leaves less to divide.
    low, high = payments[2], min(payments[-1], ledger_of_all(agreed.values()).hospital)
    if low >= high:
        return {}
    step = 10 ** floor(log10(max((high - low) / _MOST_STEPS, 1)))
    step *= next(factor for factor in (1, 2, 5, 10) if (high - low) / (step * factor) <= _MOST_STEPS)
    wanted = np.arange(low // step + 1, high / step) * step
    nearest = np.abs(payments - wanted[:, None]).argmin(axis=1)
    picks = [1, 2, np.flatnonzero(payments <= high)[-1], *nearest]
    picks = [0, *(pick for pick in picks if payments[pick] <= high)]
    # Of shares that give the same payment, the first pick stays.
    by_payment = {int(payments[pick]): float(shares[pick]) for pick in reversed(picks)}
    return {share: payment for payment, share in sorted(by_payment.items())}

"""Contracts in sentences and tables, and the term sheet."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from display.blocks import Table, table_of, yearly
from display.ledger import fixed_part, ledger_of, ledger_of_all
from display.span import beds_asked, beds_text, span_of
from display.words import Words
from engine.planning.beds.advice import alone
from engine.planning.money.contracts import Contract, Parties, bad_year, contracts, own_costs

if TYPE_CHECKING:
    from engine.simulation.years import SimulatedYears

_BAD_YEAR = {"vvt_bad_year": "about", "hospital_bad_year": "about"}


def who_pays(payment: float) -> dict[str, object]:
    payer, payee = ("hospital", "vvt") if payment >= 0 else ("vvt", "hospital")
    return {"payer": payer, "payee": payee, "amount": abs(payment)}


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def contract_sentence(words: Words, contract: Contract) -> str:
    move, ledger = contract.move, ledger_of(contract)
    if move.changes_nothing and not ledger.payment:
        return words("split.nothing_to_move", beds=move.joint.beds)
    gains = {"vvt": ledger.vvt_gains, "hospital": ledger.hospital_gains}
    loser = min(gains, key=gains.__getitem__)
    key = "both_gain" if gains[loser] >= 0 else "one_loses"
    facts = {"form": contract.form, "beds": move.joint.beds, "loser": loser, "loss": -gains[loser]}
    return words(f"contracts.{key}", **facts, **gains)


def terms_sentence(words: Words, contract: Contract) -> str:
    """What would stand in the contract."""
    return terms_of_all(words, [contract])


def terms_of_all(words: Words, agreed: Sequence[Contract]) -> str:
    """With several care types, the fees per empty bed are left to a table."""
    first, ledger = agreed[0], ledger_of_all(agreed)
    span, per = span_of(agreed), span_of(agreed).per(words)
    forms, paid = {each.form for each in agreed}, who_pays(span.of(ledger.payment)) | {"per": per}
    if "shared" in forms:
        fixed = sum(map(fixed_part, agreed))
        parts = [
            words("contracts.terms.shared", share=first.terms.vvt_share_of_cost),
            words("contracts.terms.shared_evening", **who_pays(span.of(ledger.payment - fixed)), per=per),
            words("contracts.terms.shared_fixed", **who_pays(span.of(fixed))),
            words("contracts.terms.in_all", **paid),
        ]
    elif "standby" in forms and len(agreed) > 1:
        parts = [words("contracts.terms.standby_each"), words("contracts.terms.in_all", **paid)]
    elif "standby" in forms:
        days = span.of(first.move.joint.empty * first.move.days_a_year)
        fee = {"fee": first.fee_per_empty_bed, "sign": words.euro_sign}
        parts = [words("contracts.terms.standby", **fee, days=days, **paid)]
    elif ledger.payment:
        parts = [words("contracts.terms.fixed", beds=beds_text(words, *beds_asked(agreed)), **paid)]
    else:
        parts = [words("contracts.terms.nothing")]
    if ledger.insurer_pays:
        both_ways = ledger.covered_for_vvt and ledger.covered_for_hospital
        key = "insurer_both_ways" if both_ways else "insurer"
        share, amount = first.terms.insurer_share, span.of(ledger.insurer_pays)
        parts.append(words(f"contracts.{key}", share=share, amount=amount, per=per))
    return " ".join(map(capitalised, parts))


def contract_cautions(words: Words, contract: Contract) -> list[str]:
    found, beds = [], contract.move.joint.beds
    if contract.form != contract.terms.form:
        key = "region.deal.only_fixed" if contract.case.region else "contracts.no_fee"
        found.append(words(key, beds=beds))
    if fees := contract.fee_range:
        key = "narrow" if fees[1] - fees[0] < 0.1 * contract.case.empty_bed else "fee_range"
        found.append(words(f"contracts.{key}", low=fees[0], high=fees[1], beds=beds, sign=words.euro_sign))
    if (own := contract.vvt_would_run) != beds:
        found.append(words("contracts.tempted", own=own, beds=beds))
    return found


def _bad_year_cells(years: Sequence[Parties]) -> list[float | None]:
    """The VVT's and the hospital's. Empty without simulated years."""
    return yearly(bad_year(years)[:2]) if years else [None, None]


def forms_table(words: Words, chosen: Contract, years: "SimulatedYears | None") -> Table:
    offers = contracts(chosen.case, chosen.move, chosen.terms)
    risk = _bad_year_cells([own_costs(chosen.case, years.before)] if years else [])
    rows = [[words("contracts.none", beds=chosen.move.start.beds), 0, 0, 0, alone(chosen.case).beds, *risk]]
    for form, offer in offers.items():
        ledger, risk = ledger_of(offer), _bad_year_cells([offer.borne(years.after)] if years else [])
        amounts = [ledger.payment, ledger.vvt_gains, ledger.hospital_gains]
        rows.append([words(f"contracts.form.{form}"), *amounts, offer.vvt_would_run, *risk])
    columns = {
        "contract": "",
        **dict.fromkeys(("payment", "vvt_gains", "hospital_gains"), "euro"),
        "vvt_would_run": "n0",
        **_BAD_YEAR,
    }
    return table_of(words, columns, rows, 1 + list(offers).index(chosen.form))


def table_note(words: Words, contract: Contract) -> str:
    return words("region.deal.no_bad_year" if contract.case.region else "contracts.table_text")


def term_sheet(words: Words, agreed: Mapping[str, Contract], years: "Mapping[str, SimulatedYears]") -> Table:
    has_insurer = any(each.terms.insurer_share for each in agreed.values())

    def row(label: str, names: Sequence[str]) -> list[object]:
        parts = [agreed[name] for name in names]
        ledger = ledger_of_all(parts)
        paid = [ledger.payment, *[ledger.insurer_pays] * has_insurer]
        borne = [agreed[name].borne(years[name].after) for name in names if name in years]
        risk = _bad_year_cells(borne if len(borne) == len(names) else []) if years else []
        beds = [sum(each.move.start.beds for each in parts), sum(each.move.joint.beds for each in parts)]
        return [label, *beds, *paid, ledger.vvt_gains, ledger.hospital_gains, *risk]

    rows = [row(name, [name]) for name in agreed]
    if len(agreed) > 1:
        rows.append(row(words("common.total"), list(agreed)))
    columns = {
        "care_type": "",
        "beds_before": "n0",
        "beds_agreed": "n0",
        **dict.fromkeys(["payment", *["insurer_pays"] * has_insurer, "vvt_gains", "hospital_gains"], "euro"),
        **(_BAD_YEAR if years else {}),
    }
    return table_of(words, columns, rows, len(rows) - 1)

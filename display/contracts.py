"""Contracts in sentences and tables, and the term sheet."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from display.blocks import Table, table_of, yearly
from display.words import Words
from engine.planning.advice import alone
from engine.planning.contracts import Contract, Parties, bad_year, contracts

if TYPE_CHECKING:
    from engine.simulation.years import Years


def contract_sentence(words: Words, contract: Contract) -> str:
    move, gains = contract.move, contract.gains
    if move.start.beds == move.joint.beds and abs(contract.payment) < 1e-6:
        return words("split.nothing_to_move", beds=move.joint.beds)
    key = "both_gain" if min(gains.vvt, gains.hospital) > -1e-6 else "one_loses"
    loser = "vvt" if gains.vvt < gains.hospital else "hospital"
    facts = {
        "vvt": gains.vvt,
        "hospital": gains.hospital,
        "loser": loser,
        "loss": -min(gains.vvt, gains.hospital),
    }
    return words(f"contracts.{key}", form=contract.form, beds=move.joint.beds, **facts)


def terms_sentence(words: Words, contract: Contract) -> str:
    """What would stand in the contract."""
    paid = contract.fixed if contract.form == "shared" else contract.payment
    parties = ("hospital", "vvt") if paid >= 0 else ("vvt", "hospital")
    text = words(
        f"contracts.terms.{contract.form}",
        payer=parties[0],
        payee=parties[1],
        amount=abs(paid),
        beds=contract.move.joint.beds,
        fee=contract.fee_per_empty_bed,
        sign=words.euro_sign,
        share=contract.terms.vvt_share_of_cost,
    )
    text = text[0].upper() + text[1:]
    if share := contract.terms.insurer_share:
        text += " " + words("contracts.insurer", share=share, amount=-contract.gains.insurer)
    return text


def contract_cautions(words: Words, contract: Contract) -> list[str]:
    found, beds = [], contract.move.joint.beds
    if contract.form != contract.terms.form:
        found.append(words("contracts.no_fee", beds=beds))
    if fees := contract.fee_range:
        key = "narrow" if fees[1] - fees[0] < 0.1 * contract.case.empty_bed else "fee_range"
        found.append(words(f"contracts.{key}", low=fees[0], high=fees[1], beds=beds, sign=words.euro_sign))
    if (own := contract.vvt_would_run) != beds:
        found.append(words("contracts.tempted", own=own, beds=beds))
    return found


def forms_table(words: Words, chosen: Contract, years: "Years | None") -> Table:
    offers, unknown = contracts(chosen.case, chosen.move, chosen.terms), (None, None)
    before = bad_year([Parties(years.before.vvt, years.before.blocked_cost, 0)])[:2] if years else unknown
    own = alone(chosen.case).beds
    rows: list[list[object]] = [
        [words("contracts.none", beds=chosen.move.start.beds), 0, 0, 0, own, *yearly(before)]
    ]
    for form, offer in offers.items():
        risk = bad_year([offer.borne(years.after)])[:2] if years else unknown
        amounts = yearly([offer.payment, *offer.gains[:2]])
        rows.append([words(f"contracts.form.{form}"), *amounts, offer.vvt_would_run, *yearly(risk)])
    columns = {
        "contract": "",
        "payment": "about",
        "vvt_gains": "about",
        "hospital_gains": "about",
        "vvt_would_run": "n0",
    }
    return table_of(
        words,
        {**columns, "vvt_bad_year": "about", "hospital_bad_year": "about"},
        rows,
        1 + list(offers).index(chosen.form),
    )


def term_sheet(words: Words, agreed: Mapping[str, Contract], years: "Mapping[str, Years]") -> Table:
    has_insurer = any(each.terms.insurer_share for each in agreed.values())

    def row(label: str, names: Sequence[str]) -> list[object]:
        parts = [agreed[name] for name in names]
        vvt, hospital, insurer = (
            sum(amounts) for amounts in zip(*(each.gains for each in parts), strict=True)
        )
        amounts = [sum(each.payment for each in parts), *[-insurer] * has_insurer, vvt, hospital]
        simulated = all(name in years for name in names)
        risk = (
            bad_year([agreed[name].borne(years[name].after) for name in names])[:2]
            if simulated
            else (None, None)
        )
        beds = [sum(each.move.start.beds for each in parts), sum(each.move.joint.beds for each in parts)]
        return [label, *beds, *yearly([*amounts, *(risk if years else ())])]

    rows = [row(name, [name]) for name in agreed]
    if len(agreed) > 1:
        rows.append(row(words("common.total"), list(agreed)))
    money = [
        "payment",
        *["insurer_pays"] * has_insurer,
        "vvt_gains",
        "hospital_gains",
        *["vvt_bad_year", "hospital_bad_year"] * bool(years),
    ]
    columns = {"care_type": "", "beds_before": "n0", "beds_agreed": "n0", **dict.fromkeys(money, "about")}
    return table_of(words, columns, rows, len(rows) - 1)

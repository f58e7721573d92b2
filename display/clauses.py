"""What an agreement says beside the amounts: its term, beds and levers, review and assumptions."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import date
from operator import attrgetter

from display import agreement as deal
from display.advice import follows_advice
from display.agreement import Agreed, is_fixed, some_of, terms_of
from display.blocks import Table
from display.cautions import missed_sentence
from display.contracts import terms_of_all, who_pays
from display.examples import FOLDER
from display.ledger import ledger_of_all, rounded
from display.options import counts_as_free, lever_detail, lever_name, longest_turnaround
from display.providers import choice_of_place_sentence
from display.reality import back_test_sentence
from display.span import Span, beds_asked, beds_figure, span_of
from display.winter import dates_text, division_sentence, extra_text
from display.words import Words
from engine.planning.beds.advice import advised
from engine.planning.money.contracts import Contract, saving_in_term
from engine.planning.money.review_terms import demand_band, period
from engine.scenario import EXAMPLE, MAIN_COSTS, CareType, Costs, Scenario
from engine.scenario.options import INSTALMENTS, LeverKey, Terms
from engine.year import DAYS_PER_YEAR

# More than this do not fit on the page.
_MOST_LEVERS = 9
_EXAMPLE_FILES = {file.name for file in FOLDER.glob("*.csv")}
_WLZ_NAME = re.compile(r"wlz|zzp|\bvv ?\d|langdurig|long.term", re.IGNORECASE)


def term_sentence(words: Words, terms: Terms, today: date) -> str:
    start, _, last_day = period(terms, today)
    return words("agreement.term", start=start, last_day=last_day, months=terms.months)


def term_saving(agreed: Agreed, today: date) -> int:
    """As it is printed."""
    if (span := span_of(agreed.values())) != Span():
        return span.of(ledger_of_all(agreed.values()).saving)
    return sum(rounded(saving_in_term(each, today)) for each in agreed.values())


def term_note(words: Words, agreed: Agreed, today: date) -> str:
    """Which days the amounts are for, or else what the term itself brings."""
    if span_of(agreed.values()) != Span():
        return words("term.own_days", months=terms_of(agreed).months)
    saving = term_saving(agreed, today)
    return words(f"term.brings.{'saves' if saving > 0 else 'costs'}", amount=abs(saving)) if saving else ""


def beds_sentence(words: Words, agreed: Agreed) -> str:
    """What the VVT undertakes, and the advice where the parties chose otherwise."""
    beds = sum(each.move.joint.beds for each in agreed.values())
    change = beds - sum(each.move.start.beds for each in agreed.values())
    from_today = all(each.from_today for each in agreed.values())
    key = "plain" if not from_today else "more" if change > 0 else "fewer" if change < 0 else "same"
    care = next(iter(agreed)) if len(agreed) == 1 else words("agreement.these_care_types")
    said = [words(f"agreement.runs.{key}", beds=beds, change=abs(change), care=care)]
    said += [providers_sentence(words, each, len(agreed) > 1) for each in agreed.values() if each.case.region]
    said += filter(None, (_extra_beds_sentence(words, each, len(agreed) > 1) for each in agreed.values()))
    if own := [name for name, each in agreed.items() if not (each.case.region or follows_advice(each.case))]:
        key = "own_choice" if len(agreed) == 1 else "own_choice_for"
        advice = sum(advised(agreed[name].case).beds for name in own)
        said.append(words(f"agreement.{key}", names=some_of(words, own, agreed), beds=advice))
    return " ".join(said)


def _extra_beds_sentence(words: Words, contract: Contract, named: bool) -> str:
    case, block = contract.case, contract.case.extras.block
    if not block or beds_asked([contract])[1] == contract.move.joint.beds:
        return ""
    facts = {"extra": block.beds, "peak": contract.move.joint.beds + block.beds}
    key = "winter.runs_for" if named else "winter.runs"
    said = words(key, name=case.name, dates=dates_text(words, block), **facts)
    return f"{said} {division_sentence(words, case)}".strip()


def providers_sentence(words: Words, contract: Contract, named: bool) -> str:
    case, parts = contract.case, []
    assert case.region
    for today, beds in zip(case.region.providers, contract.move.joint.division, strict=True):
        key = "same" if beds == today.beds else "changed"
        parts.append(words(f"region.deal.{key}", provider=today.name, beds=beds, change=beds - today.beds))
    said = words("region.deal.division_for" if named else "region.deal.division", name=case.name, parts=parts)
    return said if follows_advice(case) else f"{said} {words('region.deal.own_choice')}"


def beds_change(words: Words, contracts: Collection[Contract]) -> str:
    start = words.number(sum(each.move.start.beds for each in contracts))
    return f"{start} → {beds_figure(words, *beds_asked(contracts))}"


def blocked_change(words: Words, contracts: Collection[Contract]) -> str:
    """They add up as each is printed."""
    before = sum(round(each.move.before.blocked, 1) for each in contracts)
    after = sum(round(each.move.after.blocked, 1) for each in contracts)
    return f"{words.number(before, 1)} → {words.number(after, 1)}"


def beds_table(words: Words, scenario: Scenario, agreed: Agreed) -> Table:
    has_fees, span = any(each.form == "standby" for each in agreed.values()), span_of(agreed.values())

    def row(label: str, contracts: list[Contract], fee: float | None, band: str) -> list[object]:
        beds, blocked = beds_change(words, contracts), blocked_change(words, contracts)
        ledger = ledger_of_all(contracts)
        fees = [words.euro_sign + words.number(fee, 2) if fee else ""] * has_fees
        return [label, beds, blocked, span.of(ledger.saving), span.of(ledger.payment), *fees, band]

    rows = []
    for number, (name, each) in enumerate(agreed.items(), 1):
        band = words("agreement.band", **demand_band(scenario.care_type(name))._asdict())
        label = f"{number}. {name}" if deal.is_numbered(agreed) else name
        rows.append(row(label, [each], each.fee_per_empty_bed, band))
    if len(agreed) > 1:
        rows.append(row(words("common.total"), list(agreed.values()), None, ""))
    columns = [
        *((words(f"column.{key}"), "") for key in ("care_type", "beds_change", "blocked_change")),
        *((words(f"term.{key}", per=span.per(words)), "euro") for key in ("saving", "paid_to_vvt")),
        *((words(f"column.{key}"), "") for key in (*["fee"] * has_fees, "demand_band")),
    ]
    return Table(columns, rows, len(rows) - 1 if len(agreed) > 1 else None)


def lever_text(words: Words, key: LeverKey, care_type: CareType, contract: Contract) -> str:
    """With the figure that is to be reached."""
    planned, case = care_type.planned, contract.case
    changes = {
        "handover": (care_type.handover_days, planned.handover_days),
        "turnaround": (longest_turnaround(care_type), longest_turnaround(planned)),
        "stay": (care_type.stay.mean_days, planned.stay.mean_days),
    }
    name = lever_name(words, key, care_type)
    if key in changes:
        return words("agreement.lever.days", name=name, before=changes[key][0], after=changes[key][1])
    if key == "slowest_stay":
        return f"{name} ({lever_detail(words, key, care_type)})"
    if key == "swing" and case.region:
        lent = [f"{each.name} {each.swing_beds}" for each in case.region.providers if each.swing_beds]
        return words("region.deal.swing", name=name, parts=lent) if lent else name
    if key == "winter" and (block := case.extras.block):
        return words("winter.agreed", name=name, extra=extra_text(words, block))
    if key == "season":
        months = (max(contract.move.joint.beds + extra, 0) for extra in case.extras.month_beds)
        return words("agreement.lever.season", name=name, beds=", ".join(map(words.number, months)))
    if key == "transfer_ward":
        return words("agreement.lever.ward", name=name, beds=care_type.levers.transfer_beds)
    return name


def levers_sentence(
    words: Words, scenario: Scenario, agreed: Agreed, phrase: str = "agreement.levers"
) -> str:
    users: dict[str, list[str]] = {}
    for name, contract in agreed.items():
        care_type = scenario.care_type(name)
        for key in care_type.adopted:
            # The beds' own sentence has a winter block, and only its cost is left to name here.
            if key != "winter" or care_type.levers.yearly_costs.winter:
                users.setdefault(lever_text(words, key, care_type, contract), []).append(name)
    if len(users) > _MOST_LEVERS:
        return words(f"{phrase}_in_annex")
    texts = [
        words("agreement.lever.for", lever=text, names=some_of(words, names, agreed))
        if len(agreed) > 1
        else text
        for text, names in users.items()
    ]
    if not texts:
        return ""
    listed = words(phrase, levers="; ".join(text[0].lower() + text[1:] for text in texts))
    return " ".join([listed, *_lever_costs(words, agreed)])


def _lever_costs(words: Words, agreed: Agreed) -> list[str]:
    """Who pays for the levers themselves, so that nobody sends a second bill."""
    extras = [each.case.extras for each in agreed.values()]
    costs = {
        "vvt": round(sum(each.vvt_cost for each in extras) * DAYS_PER_YEAR),
        "hospital": round(sum(each.hospital_cost for each in extras) * DAYS_PER_YEAR),
    }
    return [words("agreement.lever_cost", party=party, amount=cost) for party, cost in costs.items() if cost]


def payment_clauses(words: Words, agreed: Agreed) -> list[str]:
    terms, ledger, span = terms_of(agreed), ledger_of_all(agreed.values()), span_of(agreed.values())
    found = [terms_of_all(words, list(agreed.values()))]
    found += filter(None, [deal.insurer_sentence(words, agreed)])
    if ledger.payment or not is_fixed(agreed):
        instalment, rest = divmod(100 * abs(ledger.payment), INSTALMENTS[terms.paid_every])
        amount = words.euro_sign + words.number(instalment / 100, 2 if instalment % 100 else 0)
        key = "uneven" if rest else "even"
        facts = who_pays(ledger.payment) | {"every": terms.paid_every, "amount": amount}
        found.append(words(f"agreement.instalments.{key}", **facts))
        if terms.months * INSTALMENTS[terms.paid_every] % 12:
            found.append(words("agreement.instalments.part"))
        if terms.months != span.months:
            whole = words.euro(round(abs(ledger.payment) * terms.months / 12))
            found.append(words("agreement.whole_term", months=terms.months, amount=whole))
        found += [] if is_fixed(agreed) else [words("agreement.settled")]
    # A payment above the whole saving looks like a mistake until it is taken apart.
    if is_fixed(agreed) and ledger.payment > ledger.saving > 0 and ledger.vvt_gains > 0 > ledger.vvt:
        found.append(words("agreement.covers", cost=span.of(-ledger.vvt), gain=span.of(ledger.vvt_gains)))
    if deal.has_region(agreed) and deal.moves_anything(agreed):
        found.append(words("region.deal.each_its_own"))
    if len(terms.all_hospitals) > 1:
        counts = " : ".join(words.exact(each.patients) for each in terms.all_hospitals)
        found.append(words("agreement.hospitals_share", counts=counts))
    return found


def review_clauses(words: Words, terms: Terms, today: date) -> list[str]:
    first = period(terms, today).first_review
    repeats = 2 * terms.review_months <= terms.months
    key = "repeated" if repeats else "once"
    return [
        words("agreement.measured"),
        words(f"agreement.review.{key}", first=first, months=terms.review_months),
        words("agreement.reopens"),
    ]


def assumption_clauses(
    words: Words, scenario: Scenario, agreed: Agreed, counted: str = "agreement.counted"
) -> list[str]:
    care_types = [scenario.care_type(name) for name in agreed]

    def span(key: str, form: Callable[[float], str]) -> str:
        values = list(map(attrgetter(key), care_types))
        low, high = form(min(values)), form(max(values))
        return low if low == high else words("agreement.between", low=low, high=high)

    places = {each.name: choice_of_place_sentence(words, each) for each in care_types if len(each.wards) > 1}
    unpriced = any(counts_as_free(key, each) for each in care_types for key in each.adopted)
    # A miss stands among the warnings.
    unmissed = [each.case for each in agreed.values() if not missed_sentence(words, each.case)]
    found = [
        words(
            "agreement.assumes",
            stay=span("stay.mean_days", words.n),
            recovery=span("recovery_while_waiting", words.pct1),
            from_hospital=span("hospital_share", words.pct1),
            blocked=span("costs.blocked_bed", words.price),
            empty=span("costs.empty_bed", words.price),
        ),
        *_each_once(words, places, agreed),
        words(counted) * all(each.move.counted is not None for each in agreed.values()),
        *_refund_sentences(words, care_types, agreed),
        words("agreement.unpriced") * unpriced,
        _assumed_sentence(words, care_types),
        *_each_once(words, {case.name: back_test_sentence(words, case) for case in unmissed}, agreed),
    ]
    return list(filter(None, found))


def _each_once(words: Words, texts: dict[str, str], agreed: Agreed) -> Iterator[str]:
    """What is said of each care type, with the names unless it holds for all."""
    for text in filter(None, dict.fromkeys(texts.values())):
        names = [name for name in texts if texts[name] == text]
        about = words("agreement.about", names=some_of(words, names, agreed), text=text)
        yield about if len(names) < len(agreed) else text


def _refund_sentences(words: Words, care_types: list[CareType], agreed: Agreed) -> list[str]:
    """What was entered, or that nothing was."""
    names: dict[tuple[float | None, str], list[str]] = {}
    for each in care_types:
        payer = agreed[each.name].case.refund_from if each.wlz_refund else ""
        names.setdefault((each.wlz_refund, payer), []).append(each.name)
    found = [
        words(
            f"agreement.refund.{'assumed' if amount is None else 'received' if amount else 'nothing'}",
            names=some_of(words, named, agreed),
            amount=amount,
            payer=payer,
        )
        for (amount, payer), named in names.items()
    ]
    is_capped = any((each.wlz_refund or 0) > each.costs.blocked_bed for each in care_types)
    return [*found, words("agreement.refund.capped") * is_capped]


def _assumed_sentence(words: Words, care_types: list[CareType]) -> str:
    keys = {
        key: None
        for each in care_types
        for key, origin in (*each.origins, *each.assumed_origins.items())
        if origin and origin.kind == "assumed" and key != "costs" and key not in Costs.model_fields
    }
    costs = [key for key in MAIN_COSTS if any(key in each.origins.assumed_costs for each in care_types)]
    keys |= dict.fromkeys(["costs"] if len(costs) == len(MAIN_COSTS) else costs)
    return words("agreement.assumed", inputs=[words(f"common.input.{key}") for key in keys]) if keys else ""


def rests_on_examples(care_types: Iterable[CareType]) -> bool:
    """Also where they were fitted from the synthetic files."""
    return any(
        not each.is_own
        or {each.origins.arrivals_per_day.file, each.origins.stay.file} & _EXAMPLE_FILES
        or (each.providers and each.origins.current_beds == EXAMPLE)
        for each in care_types
    )


def perhaps_wlz(scenario: Scenario) -> list[str]:
    """Care types whose name says Wlz, until someone has said whether the hospital is paid for them."""
    return [
        each.name for each in scenario.care_types if each.wlz_refund is None and _WLZ_NAME.search(each.name)
    ]


def wlz_caution(words: Words, scenario: Scenario, agreed: Agreed) -> str:
    names = perhaps_wlz(scenario)
    return words("agreement.wlz.hint", names=some_of(words, names, agreed)) if names else ""

"""The paper for the board: what it is asked to decide, and what it needs to know for that."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from display import agreement as deal
from display import clauses, winter
from display.advice import limits_sentences
from display.agreement import Agreed
from display.alternatives import alternatives_table, beds_by_alternative, beds_in_all, table_note
from display.cautions import cautions_of, worded
from display.colours import HOSPITAL, VVT
from display.contracts import capitalised
from display.doubt import certainty_sentence
from display.ledger import ledger_of_all
from display.report.word import layout
from display.report.word.paper import Block, Columns, Paper, Style, Text
from display.saving import effect_text
from display.span import Span, beds_asked, beds_text, span_of
from display.ward_picture import blocked_by_cause
from display.words import Words
from engine.planning.beds.decision import Decision
from engine.planning.measures.alternatives import Alternatives, alternatives, with_today
from engine.planning.money.contracts import Contract, for_the_term
from engine.planning.money.review_terms import dated, demand_band, period
from engine.planning.money.split import Move
from engine.planning.ranges.doubt import doubt
from engine.progress import UNWATCHED, Progress
from engine.scenario import Scenario
from engine.year import DAYS_PER_YEAR

PAGES = 2
# With these the figures themselves are in doubt, so they stand above the decision.
_GRAVE = ("contradicted", "cannot_tell", "no_bed_pays", "no_room")


class BoardPaper(NamedTuple):
    docx: bytes
    # As estimated. What does not fit on `PAGES` runs on, as a board may miss none of it.
    pages: int
    is_complete: bool


def board_paper(words: Words, scenario: Scenario, today: date, progress: Progress = UNWATCHED) -> BoardPaper:
    from display.report.word.writer import as_docx  # Loads python-docx.

    # First what the paper cannot do without, as the alternatives take what time is left.
    scenario = dated(scenario, today)
    agreed = for_the_term(scenario)
    priced = with_today(agreed)
    risks, assumptions = list(_risks(words, scenario, agreed, priced)), _assumptions(words, scenario, agreed)
    limits, money = list(_limits(words, scenario, agreed)), list(_money(words, agreed, priced, today))
    found = alternatives(scenario, progress)
    sections: dict[str, Iterable[Block]] = {
        "decision": _decision(words, scenario, agreed, priced, today),
        "why": _why(words, agreed, found, limits),
        "alternatives": [alternatives_table(words, found), Text(table_note(words, found), "Note")],
        "money": money,
        "risks": _each(risks, "List Bullet"),
        "assumptions": _each(assumptions, "List Bullet"),
    }
    title, about = words("board.title"), [words("board.for_decision"), scenario.name, words.date(today)]
    examples = words("board.has_examples") * clauses.rests_on_examples(scenario.care_types)
    blocks: list[Block] = [
        Text(title, "Title"),
        Text(" · ".join(filter(None, about)), "Subtitle"),
        *_each([examples, *_cautions(words, scenario, grave=True)], "Warning"),
    ]
    for key, content in sections.items():
        blocks += [Text(words(f"board.part.{key}"), "Heading 1"), *content]
    paper = Paper(title, words("board.footer", day=today), blocks)
    size = layout.size_for(words, paper, PAGES)
    pages = layout.pages_of(words, paper, size)
    return BoardPaper(as_docx(words, paper, size, today), pages, found.is_complete)


def _each(texts: list[str], style: Style) -> list[Block]:
    return [Text(text, style) for text in texts if text]


def _cautions(words: Words, scenario: Scenario, grave: bool) -> list[str]:
    """The lesser ones in short, as in full they tell the planner what to fill in."""
    found = [
        each if grave else each._replace(text=words(f"cautions.short.{each.code}"))
        for each in cautions_of(words, scenario)
        if (each.code in _GRAVE) == grave
    ]
    return worded(words, found, len(scenario.names) > 1)


def _decision(words: Words, scenario: Scenario, agreed: Agreed, priced: Agreed, today: date) -> list[Block]:
    asked = [_beds_asked(words, name, each) for name, each in agreed.items()]
    asked.append(clauses.levers_sentence(words, scenario, agreed, "board.ask.levers"))
    if unknown := [name for name in agreed if name not in priced]:
        asked.append(words("board.ask.find_out", names=unknown))
    if deal.asks_anything(priced):
        start, review, last_day = period(scenario.terms, today)
        payment, *_ = clauses.payment_clauses(words, priced)
        key = "payment_for" if unknown else "payment"
        asked.append(words(f"board.ask.{key}", names=list(priced), terms=payment[0].lower() + payment[1:]))
        asked.append(words("board.ask.term", start=start, last_day=last_day, review=review))
    return [
        Text(_lead(words, agreed, priced), "Lead"),
        Text(words("board.ask.opening")),
        *_each(asked, "List Number"),
    ]


def _lead(words: Words, agreed: Agreed, priced: Agreed) -> str:
    """The proposal and what it brings, in a line or two."""
    fewest, most = beds_asked((priced or agreed).values())
    beds = beds_text(words, fewest, most)
    if not priced:
        return words("board.lead.no_today", beds=beds)
    today = sum(each.move.start.beds for each in priced.values())
    scope = words("board.lead.scope", names=list(priced)) if len(priced) < len(agreed) else ""
    if not deal.asks_anything(priced):
        return words("board.lead.nothing", beds=beds, scope=scope)
    key = "seasonal" if fewest < most else "more" if most > today else "fewer" if most < today else "same"
    said = words(f"board.lead.{key}", beds=beds, change=abs(most - today), today=today, scope=scope)
    if fewest == most and any(each.case.has_levers for each in priced.values()):
        said = words("overview.with_levers", beds=said)
    effect = effect_text(words, *deal.saving_as_printed(priced), "euro", span_of(priced.values()))
    return words("board.lead.effect", beds=said, effect=capitalised(effect))


def _beds_asked(words: Words, name: str, contract: Contract) -> str:
    case, move = contract.case, contract.move
    today, beds = case.choice.current, move.joint.beds
    key = "plain" if today is None else "more" if beds > today else "fewer" if beds < today else "same"
    said = words(f"board.ask.{key}", name=name, beds=beds, change=abs(beds - (today or 0)))
    if case.region and move.joint.division != tuple(each.beds for each in case.region.providers):
        said = f"{said} {clauses.providers_sentence(words, contract, named=False)}"
    # A short term may miss the block altogether.
    if (block := case.extras.block) and beds_asked([contract])[1] > beds:
        extra = words("board.ask.block", extra=winter.extra_text(words, block))
        said = f"{said} {extra} {winter.division_sentence(words, case)}"
    return said.strip()


def _why(words: Words, agreed: Agreed, found: Alternatives, limits: list[str]) -> Iterator[Block]:
    compared, table = found.proposal.agreed, beds_by_alternative(words, found)
    only = [words("board.why.only", names=list(compared))] * (len(compared) < len(agreed))
    yield Text(words("board.why.balance"))
    yield Text(" ".join([*only, *_effects(words, found), *limits]))
    caption = words("board.chart.caption")
    figures = (
        words("board.chart.figures", name=name.replace("\n", ", "), blocked=blocked, empty=empty)
        for name, blocked, empty in table.rows
    )
    yield Text(caption, "Caption")
    yield Columns(table, (HOSPITAL, VVT), " ".join([f"{caption}.", *figures]))


def _effects(words: Words, found: Alternatives) -> Iterator[str]:
    contracts = list(found.proposal.agreed.values())
    moves = [each.move for each in contracts]
    arrivals = [each.case.arrivals for each in contracts]

    def facts(side: str) -> dict[str, float]:
        outcomes = [getattr(move, side) for move in moves]
        waited = sum(rate * each.mean_wait_days for rate, each in zip(arrivals, outcomes, strict=True))
        return {**beds_in_all(outcomes)._asdict(), "wait": waited / sum(arrivals)}

    if found.from_today:
        is_yearly = span_of(contracts) == Span()
        yield words("board.why.today" if is_yearly else "board.why.today_in_term", **facts("before"))
    if not found.from_today or deal.moves_anything(found.proposal.agreed):
        yield words("board.why.then" if found.from_today else "board.why.proposed", **facts("after"))
    if for_process := sum(blocked_by_cause(move.after)[1] for move in moves):
        yield words("board.why.process", blocked=for_process)
    if found.from_today:
        yield from _elsewhere(words, moves)
        yield from _who_bears_it(words, contracts)
    if any(each.kind == "advice" for each in found.others):
        yield words("board.why.own_choice")


def _elsewhere(words: Words, moves: list[Move]) -> Iterator[str]:
    before, after = (
        sum(round(getattr(move, side).elsewhere_per_day * DAYS_PER_YEAR) for move in moves)
        for side in ("before", "after")
    )
    if before != after:
        yield words("overview.why.elsewhere", before=before, after=after)


def _who_bears_it(words: Words, contracts: list[Contract]) -> Iterator[str]:
    """Where one saves and the other pays for that, which is the reason for a payment."""
    ledger, span = ledger_of_all(contracts), span_of(contracts)
    if ledger.vvt * ledger.hospital < 0:
        saver, bearer = ("hospital", "vvt") if ledger.hospital > 0 else ("vvt", "hospital")
        saved, borne = span.of(getattr(ledger, saver)), span.of(-getattr(ledger, bearer))
        yield words(
            "board.why.uneven", saver=saver, saved=saved, bearer=bearer, borne=borne, per=span.per(words)
        )


def _limits(words: Words, scenario: Scenario, agreed: Agreed) -> Iterator[str]:
    for name, each in agreed.items():
        if said := " ".join(limits_sentences(words, scenario, Decision(each.case, each.move, scenario))):
            yield words("agreement.about", names=name, text=said) if len(agreed) > 1 else said


def _money(words: Words, agreed: Agreed, priced: Agreed, today: date) -> Iterator[Block]:
    if deal.asks_anything(priced):
        _, *details = clauses.payment_clauses(words, priced)
        yield deal.gains_table(words, priced)
        yield Text(words("board.money.note"), "Note")
        yield from _each([" ".join([*details, clauses.term_note(words, priced, today)]).strip()], "Normal")
    elif priced:
        yield Text(words("board.money.nothing"))
    if unknown := [name for name in agreed if name not in priced]:
        yield Text(words("board.money.unknown", names=unknown))


def _risks(words: Words, scenario: Scenario, agreed: Agreed, priced: Agreed) -> Iterator[str]:
    if deal.asks_anything(priced):
        _, low, high = deal.saving_as_printed(priced)
        key = "saves" if low >= 0 else "costs" if high <= 0 else "either"
        per = span_of(priced.values()).per(words)
        said = words(f"board.risk.{key}", low=abs(low), high=abs(high), per=per)
        yield f"{said} {deal.risk_sentence(words, priced)}".strip()
        yield " ".join(deal.loss_cautions(words, priced))
    yield from _cautions(words, scenario, grave=False)
    if wlz := [name for name in clauses.perhaps_wlz(scenario) if name in priced]:
        yield words("board.risk.wlz", names=wlz)
    doubts = {name: doubt(each.case, scenario.care_type(name).ranges) for name, each in agreed.items()}
    if len(doubts) == 1:
        best = certainty_sentence(words, *doubts.values())
    else:
        spans = (
            words("board.risk.span" if low < high else "board.risk.one", name=name, low=low, high=high)
            for name, each in doubts.items()
            for low, high in [each.likely]
        )
        best = words("board.risk.best_beds", spans="; ".join(spans))
    has_block = any(each.case.extras.block for each in agreed.values())
    yield f"{best} {words('board.risk.all_year')}" if has_block else best
    if any(beds_asked([each])[1] > each.move.start.beds for each in priced.values()):
        yield words("board.risk.staff")


def _assumptions(words: Words, scenario: Scenario, agreed: Agreed) -> list[str]:
    demand = (
        words("board.demand", name=each.name, **demand_band(each)._asdict()) for each in scenario.care_types
    )
    files = dict.fromkeys(
        origin.file for each in scenario.care_types for _, origin in each.origins if origin and origin.file
    )
    main, *others = clauses.assumption_clauses(words, scenario, agreed, "board.counted")
    source = words("overview.origin.files", files=files) if files else ""
    return [
        f"{words('board.demands', parts='; '.join(demand))} {source}".strip(),
        main,
        " ".join(others),
    ]

"""The report's first page."""

from datetime import date

from display import advice, clauses, markup
from display import agreement as deal
from display.agreement import Agreed
from display.blocks import Table, Tile, table_of
from display.ledger import ledger_of, ledger_of_all
from display.report.assumptions import assumptions as assumptions  # Released under this module's name too.
from display.report.pieces import Chapter, Markup, Section
from display.saving import effect_text
from display.span import Span, span_of
from display.ward_picture import ward_picture
from display.words import Words
from engine.planning.beds.decision import Decision
from engine.planning.money.contracts import for_the_term
from engine.planning.ranges.doubt import doubt
from engine.simulation.dossier import Dossier


def summary(words: Words, dossier: Dossier) -> Chapter:
    scenario, agreed = dossier.scenario, dossier.agreed
    paper, from_today = for_the_term(scenario), all(each.from_today for each in agreed.values())
    parts = [Section("summary", "", [Markup(markup.notice(note)) for note in warnings(words, dossier)])]
    if from_today:
        parts.append(Section("summary", "", [Markup(markup.tiles(_tiles(words, agreed, paper)))]))
    overview = words("overview.all_types"), _overview_table(words, dossier)
    if len(agreed) > 1:
        parts.append(Section("summary", overview[0], [overview[1]]))
    else:
        (only,) = agreed.values()
        rows = advice.compared(words, Decision(only.case, only.move, scenario))[: 1 + from_today]
        parts.append(Section("summary", "", [Markup(ward_picture(words, rows))], [overview]))
    if from_today:
        parts.append(_payment(words, paper))
    return Chapter(_sentence(words, agreed, from_today), parts)


def _payment(words: Words, paper: Agreed) -> Section:
    pieces: list[str | Table | Markup] = [
        " ".join(clauses.payment_clauses(words, paper)),
        deal.gains_table(words, paper),
        Markup(markup.aside(f"{words('agreement.likely_text')} {deal.risk_sentence(words, paper)}")),
    ]
    if span_of(paper.values()) != Span():
        terms, today = deal.terms_of(paper), date.today()
        term = clauses.term_sentence(words, terms, today), clauses.term_note(words, paper, today)
        pieces.insert(0, " ".join([*term, words("term.rest_is_yearly")]))
    return Section("summary", words("report.payment"), pieces)


def _sentence(words: Words, agreed: Agreed, from_today: bool) -> str:
    first, *others = agreed.values()
    if not others:
        return advice.advice_sentence(words, first.case, first.case.choice.current)
    key = "alone" if not from_today else "saves" if deal.moves_anything(agreed) else "same"
    saving, (low, high) = ledger_of_all(agreed.values()).saving, deal.gain_ranges(agreed)["together"]
    effect = effect_text(words, saving, low, high, "euro")
    before = sum(each.move.start.beds for each in agreed.values())
    beds = sum(each.move.joint.beds for each in agreed.values())
    return words(f"report.total.{key}", beds=beds, before=before, effect=effect, count=len(agreed))


def warnings(words: Words, dossier: Dossier) -> list[str]:
    """What a reader must know before any figure."""
    scenario, agreed = dossier.scenario, dossier.agreed
    found = [
        words("report.has_examples") if clauses.rests_on_examples(scenario.care_types) else "",
        *deal.deal_cautions(words, scenario, agreed),
        clauses.wlz_caution(words, scenario, agreed),
    ]
    return list(filter(None, found))


def _tiles(words: Words, agreed: Agreed, paper: Agreed) -> list[Tile]:
    ledger, span = ledger_of_all(agreed.values()), span_of(paper.values())
    payment = span.of(ledger_of_all(paper.values()).payment)
    result = "saving" if ledger.saving >= 0 else "extra_cost"
    payer = "vvt" if payment < 0 else "hospital"
    return [
        Tile(words("overview.tile.beds"), clauses.beds_change(words, agreed.values()), "", "vvt"),
        Tile(words("overview.tile.blocked"), clauses.blocked_change(words, agreed.values()), "", "hospital"),
        Tile(words(f"overview.tile.{result}"), words.euro(abs(ledger.saving)), "", "advice"),
        Tile(words(f"report.tile.{payer}_pays", per=span.per(words)), words.euro(abs(payment))),
    ]


def _overview_table(words: Words, dossier: Dossier) -> Table:
    rows: list[list[object]] = []
    for each in dossier.scenario.care_types:
        contract, verdict = dossier.agreed[each.name], dossier.verdicts[each.name]
        beds = [each.current_beds, contract.move.joint.beds, *doubt(contract.case, each.ranges).likely]
        ledger = ledger_of(contract)
        amounts = (ledger.saving, ledger.payment) if contract.from_today else (None, None)
        rows.append([each.name, *beds, verdict.cheapest if verdict else None, *amounts])
    counts = dict.fromkeys(("beds_before", "beds_agreed", "likely_from", "likely_to", "by_simulation"), "n0")
    return table_of(words, {"care_type": "", **counts, "saving_year": "euro", "payment": "euro"}, rows)

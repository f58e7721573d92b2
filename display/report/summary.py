"""The report's first page, and the assumptions behind it."""

from collections.abc import Iterator
from dataclasses import replace

from display import advice, contracts, markup
from display.blocks import Table, Tile, table_of
from display.comparison import input_label
from display.doubt import certainty_sentence, regret_sentence
from display.report.pieces import Chapter, Markup, Part
from display.simulation import verdict_sentence
from display.ward_picture import ward_picture
from display.words import Words
from engine.planning.advice import Outcome
from engine.planning.case import Case
from engine.planning.decision import case_in
from engine.planning.doubt import doubt, ends
from engine.planning.schedule.rules import rules_of
from engine.scenario import CareType, Origin, Scenario
from engine.simulation.dossier import Dossier
from engine.year import DAYS_PER_YEAR

# With more care types, only the table fits on the first page.
_MOST_SPELT_OUT = 3


def summary(words: Words, dossier: Dossier) -> Chapter:
    scenario, agreed = dossier.scenario, dossier.agreed
    before, after = (
        _together([getattr(each.move, side) for each in agreed.values()]) for side in ("start", "joint")
    )
    from_today = all(agreed[each.name].move.start.beds == each.current_beds for each in scenario.care_types)
    saving, payment = before.cost_per_day - after.cost_per_day, sum(each.payment for each in agreed.values())
    first, *others = scenario.care_types
    if others:
        key = "report.total_from_today" if from_today else "report.total"
        sentence = words(key, beds=after.beds, before=before.beds, saving=saving, count=len(agreed))
    else:
        sentence = advice.advice_sentence(words, agreed[first.name].case, first.current_beds)
    tiles = [
        Tile(
            words("overview.tile.beds"),
            f"{words.number(before.beds)} → {words.number(after.beds)}",
            "",
            "vvt",
        ),
        Tile(
            words("overview.tile.blocked"),
            f"{words.number(before.blocked, 1)} → {words.number(after.blocked, 1)}",
            "",
            "hospital",
        ),
        Tile(
            words("overview.tile.saving" if from_today else "overview.tile.over_alone"),
            words.year(saving),
            "",
            "advice",
        ),
        Tile(words("column.payment"), words.year(payment)),
    ]
    parts = [Part("summary", "", [Markup(markup.tiles(tiles))])]
    if len(agreed) <= _MOST_SPELT_OUT:
        rows = [
            (words("common.today" if from_today else "report.before"), before),
            (words("common.advice"), after),
        ]
        terms = [
            _named(scenario, name, contracts.terms_sentence(words, each)) for name, each in agreed.items()
        ]
        parts += [
            Part("summary", "", [Markup(ward_picture(words, rows))]),
            Part("", words("app.page.who_pays"), [*terms, contracts.term_sheet(words, agreed, {})]),
            Part(
                "summary",
                words("app.menu.how_sure"),
                list(_certainty(words, dossier)),
                [(sentence, _overview_table(words, dossier))],
            ),
        ]
    else:
        parts.append(Part("summary", words("overview.all_types"), [_overview_table(words, dossier)]))
    has_examples = any(
        each.origins.arrivals_per_day.kind == "example" or each.origins.stay.kind == "example"
        for each in scenario.care_types
    )
    cautioned = [
        each.name
        for each in scenario.care_types
        if advice.cautions(words, agreed[each.name].case, each.current_beds)
    ]
    notes = [words("report.has_examples")] * has_examples + [
        words("report.cautioned", names=cautioned)
    ] * bool(cautioned)
    parts.append(Part("summary", "", [Markup(markup.notice(note)) for note in notes]))
    return Chapter(sentence, parts)


def _together(outcomes: list[Outcome]) -> Outcome:
    """Only the measures that add up are those of the whole."""
    keys = ("beds", "empty", "blocked", "cost_per_day")
    return replace(outcomes[0], **{key: sum(getattr(each, key) for each in outcomes) for key in keys})


def _named(scenario: Scenario, name: str, text: str) -> str:
    return f"{name}: {text}" if len(scenario.care_types) > 1 else text


def _certainty(words: Words, dossier: Dossier) -> Iterator[str]:
    for each in dossier.scenario.care_types:
        found, verdict = doubt(dossier.agreed[each.name].case, each.ranges), dossier.verdicts[each.name]
        sentences = [
            certainty_sentence(words, found),
            regret_sentence(words, found),
            verdict_sentence(words, verdict) if verdict else "",
        ]
        yield _named(dossier.scenario, each.name, " ".join(sentences))


def _overview_table(words: Words, dossier: Dossier) -> Table:
    rows = []
    for each in dossier.scenario.care_types:
        contract, verdict = dossier.agreed[each.name], dossier.verdicts[each.name]
        beds = [contract.move.start.beds, contract.move.joint.beds, *doubt(contract.case, each.ranges).likely]
        amounts = [amount * DAYS_PER_YEAR for amount in (contract.move.gain_per_day, contract.payment)]
        rows.append([each.name, *beds, verdict.cheapest if verdict else None, *amounts])
    counts = dict.fromkeys(("beds_before", "beds_advised", "likely_from", "likely_to", "by_simulation"), "n0")
    return table_of(words, {"care_type": "", **counts, "saving_year": "about", "payment": "about"}, rows)


def assumptions(words: Words, dossier: Dossier) -> Chapter:
    scenario = dossier.scenario
    method = [words("report.model", model=scenario.method.model), words("overview.costs_note")]
    if scenario.method.allen_cunneen:
        method.append(words("sidebar.allen_cunneen.help"))
    if rules := rules_of(scenario.rules, scenario.names):
        method.append(words("report.rules", rules=[rule.note for rule in rules]))
    method += [
        words("report.left_out", reason=reason)
        for reason in dict.fromkeys(map(words.refusal, dossier.left_out))
    ]
    parts = [
        Part("inputs", each.name, [_inputs_table(words, each, case_in(scenario, each.name))])
        for each in scenario.care_types
    ]
    return Chapter(words("report.assumptions"), [*parts, Part("inputs", words("report.method"), method)])


def _inputs_table(words: Words, care_type: CareType, case: Case) -> Table:
    origins, within, stay = care_type.origins, ends(case, care_type.ranges), care_type.stay

    def row(label: str, value: float | None, origin: Origin, unknown: str = "") -> list[object]:
        source = origin.file or words(f"common.origin.{origin.kind}")
        return [label, value, *within.get(unknown, (None, None)), source]

    rows = [
        row(words("sidebar.arrivals.label"), care_type.mean_arrivals, origins.arrivals_per_day, "arrivals")
    ]
    if len(set(care_type.weekday_arrivals)) > 1:
        days = zip(words.weekdays("wide"), care_type.weekday_arrivals, strict=True)
        rows += [row(words("report.on_day", day=day), rate, origins.arrivals_per_day) for day, rate in days]
    rows += [
        row(words("sidebar.mean_stay.label"), stay.mean_days, origins.stay, "mean_stay"),
        row(
            f"{words('sidebar.cv.label')}, {words(f'common.distribution.{stay.distribution}').lower()}",
            stay.spread,
            origins.stay,
        ),
        row(
            words("sidebar.recovery.label"),
            care_type.recovery_while_waiting,
            origins.recovery_while_waiting,
            "recovery",
        ),
        row(words("sidebar.hospital_share.label"), care_type.hospital_share, origins.hospital_share),
        row(words("sidebar.current_beds.label"), care_type.current_beds, origins.current_beds),
        *(row(input_label(words, key), cost, origins.costs, key) for key, cost in care_type.costs),
    ]
    return table_of(
        words, {"input": "", "value": "precise", "lowest": "n", "highest": "n", "origin": ""}, rows
    )

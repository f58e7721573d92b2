"""The report's content: the summary, the assumptions, and then the reasons for each care type."""

from collections.abc import Iterator

from display import advice as advice_words
from display import (
    clauses,
    contracts,
    doubt,
    markup,
    options,
    outlook,
    region,
    schedule,
    sensitivity,
    simulation,
    split,
)
from display.blocks import table_of
from display.cautions import cautions_of, counted_sentence
from display.charts import costs as cost_charts
from display.charts import options as option_charts
from display.charts import sensitivity as sensitivity_charts
from display.charts.region import flows
from display.charts.schedule import week_steps
from display.charts.simulation import over_beds
from display.report.assumptions import assumptions
from display.report.own_files import Files, observed
from display.report.pieces import Chapter, Markup, Picture, Section
from display.report.summary import summary
from display.scope import scope_sentence
from display.words import Words
from engine.planning.beds import advice
from engine.planning.beds.by_provider import wards_in
from engine.planning.beds.decision import Decision
from engine.planning.money.contracts import Contract
from engine.planning.outlook import coming_years
from engine.planning.ranges.doubt import doubt as doubt_of
from engine.planning.ranges.doubt import ends, worth_of_knowing
from engine.planning.schedule.plan import Plan
from engine.planning.schedule.review import Review
from engine.scenario import CareType, Scenario
from engine.simulation.dossier import Dossier


def chapters(words: Words, dossier: Dossier, this_year: int, files: Files = None) -> list[Chapter]:
    found = [summary(words, dossier), *observed(words, dossier, files or {}), assumptions(words, dossier)]
    for each in dossier.scenario.care_types:
        parts = [
            *_beds_and_payment(words, dossier, each),
            *_certainty(words, dossier, each),
            *_alternatives(words, dossier, each, this_year),
        ]
        found.append(Chapter(each.name, parts))
    if parts := list(_together(words, dossier)):
        title = words("report.together" if len(dossier.agreed) > 1 else "report.further")
        found.append(Chapter(title, parts))
    return found


def _beds_and_payment(words: Words, dossier: Dossier, care_type: CareType) -> Iterator[Section]:
    contract, today = dossier.agreed[care_type.name], care_type.current_beds
    case, move = contract.case, contract.move
    decided = Decision(case, move, dossier.scenario)
    rows = advice_words.compared(words, decided)
    reasons = [
        *advice_words.why_sentences(words, move),
        advice_words.choice_sentence(words, decided),
        *advice_words.bounds_sentences(words, dossier.scenario, decided),
        counted_sentence(words, decided),
    ]
    if case.region:
        yield _where(words, decided)
    curve, near = advice.curve_around(case, today), advice_words.near_sentence(words, case)
    yield Section(
        "costs",
        near,
        [
            *(Markup(markup.notice(each.text)) for each in cautions_of(words, dossier.scenario, [case.name])),
            " ".join(filter(None, reasons)),
            scope_sentence(words, "region", [care_type]),
            Picture(cost_charts.cost_parts(words, case, curve, today), near),
            advice_words.outcome_table(words, rows, int(decided.from_today)),
            advice_words.target_sentence(words, case, dossier.scenario.target),
        ],
        [
            (words("curves.table"), advice_words.curve_table(words, case, curve)),
            (words("curves.models_title"), advice_words.models_table(words, case)),
        ],
    )
    yield from _adopted(words, care_type, contract)
    if not decided.from_today:
        return
    wide = advice.curve_around(case, today, advice.alone(case).beds)
    payment = split.payment_sentence(words, move)
    yield Section(
        "payment",
        payment,
        [
            split.effect_sentence(words, move),
            scope_sentence(words, "one_party", [care_type]),
            Picture(cost_charts.party_costs(words, case, wide, today), payment),
            "" if move.changes_nothing else split.saving_table(words, move),
            split.allowance_sentence(words, move),
        ],
        [(words("split.table"), split.parties_table(words, rows[:2]))],
    )
    forms = contracts.forms_table(words, contract, dossier.years.get(care_type.name))
    text = [contracts.terms_sentence(words, contract), *contracts.contract_cautions(words, contract)]
    note = Markup(markup.aside(contracts.table_note(words, contract)))
    yield Section("payment", contracts.contract_sentence(words, contract), [*text, forms, note])


def _where(words: Words, decided: Decision) -> Section:
    case, about = decided.case, region.flow_sentence(words, decided.case, decided.beds)
    table = region.providers_table(words, decided, not advice_words.follows_advice(case))
    sentence = advice_words.advice_sentence(words, case, case.choice.current)
    return Section("costs", sentence, [table, about, Picture(flows(words, case, decided.beds), about)])


def _adopted(words: Words, care_type: CareType, contract: Contract) -> Iterator[Section]:
    rows = [
        [clauses.lever_text(words, key, care_type, contract), getattr(care_type.levers.yearly_costs, key)]
        for key in care_type.adopted
    ]
    if rows:
        table = table_of(words, {"lever": "", "own_cost": "euro"}, rows)
        yield Section("options", words("report.adopted"), [table])


def _certainty(words: Words, dossier: Dossier, care_type: CareType) -> Iterator[Section]:
    contract, ranges = dossier.agreed[care_type.name], care_type.ranges
    case, move = contract.case, contract.move
    found, worth = doubt_of(case, ranges), worth_of_knowing(case, ranges)
    sentence = doubt.certainty_sentence(words, found)
    text = f"{doubt.regret_sentence(words, found)} {doubt.measuring_sentence(words, worth)}"
    if contract.from_today and not move.changes_nothing:
        text = f"{text} {advice_words.range_sentence(words, move)}"
    tables = [
        (words("doubt.table"), doubt.doubt_table(words, found)),
        (words("doubt.measure_title"), doubt.ranges_table(words, ends(case, ranges), worth)),
    ]
    picture = Picture(option_charts.chance_best(words, found), sentence)
    yield Section("certainty", sentence, [text, picture], tables)
    sentence = sensitivity.firmness_sentence(words, case)
    picture = Picture(sensitivity_charts.tornado(words, case, "beds"), sentence)
    yield Section("certainty", sentence, [picture], sensitivity.sweep_tables(words, case))
    if verdict := dossier.verdicts[care_type.name]:
        sentence = simulation.verdict_sentence(words, verdict)
        results = simulation.results_table(words, verdict.simulation, Plan.flat(verdict.advised))
        picture = Picture(over_beds(words, case, verdict), sentence)
        pieces = simulation.method_sentence(words, verdict), picture
        yield Section("certainty", sentence, pieces, [(words("app.page.simulation_check"), results)])


def _alternatives(words: Words, dossier: Dossier, care_type: CareType, this_year: int) -> Iterator[Section]:
    name = care_type.name
    if levers := dossier.options[name]:
        sentence = options.options_sentence(words, levers, care_type)
        picture = Picture(option_charts.ranking(words, levers, care_type, "euros"), sentence)
        tables = [(words("app.page.options"), options.options_table(words, levers, care_type))]
        if levers.pool and care_type.levers.partners:
            tables.append((words("options.pool_title"), options.pooling_table(words, levers.pool, care_type)))
        context = f"{options.context_sentence(words, levers, care_type)} {words('options.table_text')}"
        yield Section("options", sentence, [context, picture], tables)
    if dossier.schedule:
        yield from _weeks(words, dossier.scenario, dossier.schedule, care_type)
    growth, weeks = care_type.outlook.growth_per_year, dossier.weeks[name]
    years = coming_years(dossier.agreed[name].case, growth)
    sentence = outlook.years_sentence(words, years, growth, this_year)
    tables = [(words("outlook.view.years"), outlook.years_table(words, years, this_year))]
    if weeks:
        scope = scope_sentence(words, "one_ward", [care_type])
        title = f"{words('outlook.view.weeks')}. {outlook.weeks_method(words, weeks)} {scope}".strip()
        tables.append((title, outlook.weeks_table(words, weeks)))
    picture = Picture(option_charts.coming_years(words, years, this_year), sentence)
    yield Section("outlook", sentence, [outlook.years_remarks(words, years), picture], tables)


def _weeks(words: Words, scenario: Scenario, review: Review, care_type: CareType) -> Iterator[Section]:
    """A region's providers get no chart each: their weeks stand in the table of all."""
    name, tables = care_type.name, []
    for alone, _, provider in (each for each in wards_in(scenario) if each.care_type == name):
        priced, prefix = review.best.priced.care_types[alone.name], f"{provider.name}: " if provider else ""
        tables += [
            (prefix + words("app.page.weekly_schedule"), schedule.weekday_table(words, priced)),
            (prefix + words("schedule.simple_title"), schedule.simple_weeks_table(words, review, alone.name)),
        ]
    if care_type.providers:
        yield Section("week", "", [], tables)
        return
    sentence = schedule.schedule_sentence(words, review, name)
    text = [
        schedule.reason_sentence(words, review, care_type),
        words("schedule.no_carry_over") if len(set(priced.beds.total)) > 1 else "",
        schedule.time_limit_sentence(words, review.best),
    ]
    picture = Picture(week_steps(words, care_type, priced), sentence)
    yield Section("week", sentence, [" ".join(text), picture], tables)


def _together(words: Words, dossier: Dossier) -> Iterator[Section]:
    """A table with one row would only repeat that care type's chapter."""
    if len(dossier.agreed) > 1 and all(each.from_today for each in dossier.agreed.values()):
        sheet = contracts.term_sheet(words, dossier.agreed, dossier.years)
        yield Section("payment", words("contracts.sheet_title"), [sheet])
    if dossier.schedule and len(dossier.schedule.best.priced.care_types) > 1:
        scope = scope_sentence(words, "by_provider", dossier.scenario.care_types)
        table = schedule.all_types_table(words, dossier.schedule.best.priced)
        yield Section("week", words("app.page.weekly_schedule"), [scope, table])
    if dossier.rule_costs:
        table = schedule.rule_costs_table(words, dossier.rule_costs)
        yield Section("week", words("schedule.rule_costs_title"), [words("schedule.rule_costs_text"), table])
    if ward := dossier.ward:
        text = [
            outlook.referrals_sentence(words, ward, dossier.scenario),
            outlook.ward_method(words, dossier.scenario, ward.exact),
            scope_sentence(words, "one_ward", dossier.scenario.care_types),
        ]
        table = outlook.ward_table(words, ward, dossier.scenario)
        yield Section("outlook", words("outlook.view.ward"), [" ".join(filter(None, text)), table])

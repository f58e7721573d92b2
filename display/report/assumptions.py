"""The report's chapter on what the advice rests on."""

from collections.abc import Iterator

from display import providers
from display.blocks import Table, table_of
from display.comparison import input_label
from display.months import month_names
from display.report.pieces import Chapter, Section
from display.words import Words
from engine.planning.case import Case
from engine.planning.ranges.draws import ends
from engine.planning.schedule.rules import rules_of
from engine.scenario import ENTERED, MAIN_COSTS, CareType, Origin, Scenario
from engine.scenario.rules import WEEKDAYS
from engine.simulation.dossier import Dossier
from engine.year import DAYS_PER_YEAR

Row = list[object]


def assumptions(words: Words, dossier: Dossier) -> Chapter:
    scenario = dossier.scenario
    parts = [_inputs(words, scenario, each) for each in scenario.care_types]
    left_out = (words("report.left_out", reason=words.refusal(reason)) for reason in dossier.left_out)
    method = [*_method(words, scenario), *dict.fromkeys(left_out)]
    return Chapter(words("report.assumptions"), [*parts, Section("inputs", words("report.method"), method)])


def _inputs(words: Words, scenario: Scenario, care_type: CareType) -> Section:
    today = Case.of(care_type, scenario.method).as_today
    pieces: list[str | Table] = [_inputs_table(words, care_type, today), _patterns(words, care_type)]
    if care_type.providers:
        pieces.append(providers.inputs_table(words, care_type))
        pieces.append(providers.choice_of_place_sentence(words, care_type))
    more = words("report.more_inputs"), _planners_table(words, care_type)
    return Section("inputs", care_type.name, pieces, [more])


def _method(words: Words, scenario: Scenario) -> Iterator[str]:
    yield words("report.how")
    if scenario.method.model != "call-packing":
        yield words("report.model", model=scenario.method.model)
    if scenario.method.allen_cunneen:
        yield words("sidebar.allen_cunneen.help")
    if rules := rules_of(scenario.rules, scenario.names):
        yield words("report.rules", rules=[rule.note for rule in rules])


def _row(words: Words, label: str, value: float | None, origin: Origin | None, *within: float) -> Row:
    origin = origin or ENTERED
    return [label, value, *(within or (None, None)), origin.file or words(f"common.origin.{origin.kind}")]


def _table(words: Words, rows: list[Row]) -> Table:
    columns = {"input": "", "value": "entered", "lowest": "n", "highest": "n", "origin": ""}
    return table_of(words, columns, rows)


def _inputs_table(words: Words, care_type: CareType, today: Case) -> Table:
    """What the saving depends on, in a manager's units."""
    origins, within, costs = care_type.origins, ends(today, care_type.ranges), care_type.costs

    def row(key: str, value: float | None, origin: Origin | None, factor: float = 1) -> Row:
        own = f"report.input.{key}"
        label = words(own) if words.knows(own) else input_label(words, key)
        scaled = (factor * end for end in within.get(key, ()))
        return _row(words, label, value and factor * value, origin, *scaled)

    rows = [
        row("current_beds", care_type.current_beds, origins.current_beds),
        row("arrivals", care_type.mean_arrivals, origins.arrivals_per_day, DAYS_PER_YEAR),
        row("hospital_share", care_type.hospital_share, origins.hospital_share, 100),
        row("mean_stay", care_type.stay.mean_days, origins.stay),
        row("recovery", care_type.recovery_while_waiting, origins.recovery_while_waiting, 100),
    ]
    days = ("handover_days", "turnaround_days", "patience_days")
    rows += [row(key, value, getattr(origins, key)) for key in days if (value := getattr(care_type, key))]
    paid = [*MAIN_COSTS, *(key for key in ("waiting_at_home", "elsewhere") if getattr(costs, key))]
    paid += ["overbed"] * bool({"surge", "winter"} & set(care_type.adopted))
    rows += [
        row(key, getattr(costs, key), origins.of_cost(key), -1 if key == "used_bed" else 1) for key in paid
    ]
    rows += [
        row(key, value, None) for key in ("wlz_refund", "unit_beds") if (value := getattr(care_type, key))
    ]
    return _table(words, rows)


def _patterns(words: Words, care_type: CareType) -> str:
    said = []
    if "admission_days" in care_type.flow_facts:
        days = sorted(map(WEEKDAYS.index, care_type.admission_days or ()))
        said.append(words("report.admits_on", days=days))
    if factors := care_type.month_factors:
        month = month_names(words)[factors.index(max(factors))]
        said.append(words("report.season", month=month, extra=max(factors) - 1))
    return " ".join(said)


def _planners_table(words: Words, care_type: CareType) -> Table:
    """What only the week and the simulation use."""
    origins, stay = care_type.origins, care_type.stay
    days = zip(words.weekdays("wide"), care_type.weekday_arrivals, strict=True)
    shape = words(f"common.distribution.{stay.distribution}").lower()
    rows = [
        *(_row(words, words("report.on_day", day=day), rate, origins.arrivals_per_day) for day, rate in days),
        _row(words, f"{words('sidebar.cv.label')}, {shape}", stay.spread, origins.stay),
    ]
    for key in ("overbed", "open_bed", "close_bed", "per_change"):
        rows.append(_row(words, input_label(words, key), getattr(care_type.costs, key), origins.of_cost(key)))
    return _table(words, rows)

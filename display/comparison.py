"""Scenarios side by side."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from display.blocks import Table, table_of
from display.contracts import capitalised
from display.ledger import ledger_of_all, rounded, unit_of
from display.months import month_names
from display.providers import differing
from display.sensitivity import as_entered
from display.words import Words
from engine.planning.comparison import ChangedInput, contracts_of, differences, summary, with_names_of
from engine.planning.schedule.rules import rules_of
from engine.scenario import Scenario
from engine.scenario.flow import peak_of
from engine.scenario.rules import WEEKDAYS, Rules
from engine.year import DAYS_PER_YEAR

_COLUMNS = {
    "beds": "n0",
    "blocked": "n1",
    "empty": "n1",
    "mean_wait_days": "n1",
    "going_elsewhere": "n0",
    "cost_per_year": "euro",
    "saving_year": "euro",
    "payment": "euro",
}
Row = dict[str, Any]
_CHOICES = {
    "distribution": "common.distribution",
    "model": "common.model",
    "form": "contracts.form",
    "paid_every": "agreement.period",
    "refund_from": "split.party",
}


def comparison_sentence(words: Words, name: str, pinned: Scenario, now: Scenario) -> str:
    if not differences(pinned, now):
        return words("compare.identical", name=name)
    before, after = summary(pinned), summary(now)
    beds, cost = after.beds - before.beds, after.cost_per_day - before.cost_per_day
    beds_key = "more" if beds > 0 else "fewer" if beds < 0 else "same"
    cost_key = "same" if abs(cost) * DAYS_PER_YEAR < 0.5 else "more" if cost > 0 else "less"
    beds_text = words(f"compare.beds.{beds_key}", change=abs(beds), beds=after.beds)
    cost_text = words(f"compare.cost.{cost_key}", amount=abs(cost))
    return words("compare.sentence", name=name, beds=beds_text, cost=cost_text)


def _printed(scenario: Scenario, care_type: str | None = None) -> Row:
    """Rounded as on the Advice page and in the agreement, so that a difference adds up. Not yet the cost."""
    found, ledger = summary(scenario, care_type), ledger_of_all(contracts_of(scenario, care_type))
    return {
        "beds": found.beds,
        **{key: round(getattr(found, key), 1) for key in ("blocked", "empty", "mean_wait_days")},
        "going_elsewhere": round(found.elsewhere_per_day * DAYS_PER_YEAR),
        "cost_per_year": found.cost_per_day * DAYS_PER_YEAR,
        "saving_year": None if found.saving_per_day is None else ledger.saving,
        "payment": None if found.saving_per_day is None else ledger.payment,
    }


def _with_difference(before: Row, after: Row) -> tuple[Row, Row, Row]:
    # The difference is what the sentence states, so the two costs take its last digit.
    extra = rounded(after["cost_per_year"] - before["cost_per_year"])
    cost = rounded(
        before["cost_per_year"], min(unit_of(extra), unit_of(before["cost_per_year"])) if extra else 0
    )
    before, after = before | {"cost_per_year": cost}, after | {"cost_per_year": cost + extra}
    change = {key: None if None in (old, after[key]) else after[key] - old for key, old in before.items()}
    return before, after, change


def _table(words: Words, rows: list[tuple[str, Row]], marked_row: int | None = None) -> Table:
    columns = dict(_COLUMNS)
    if not any(row["going_elsewhere"] for _, row in rows):
        del columns["going_elsewhere"]
    cells = [[name, *(row[key] for key in columns)] for name, row in rows]
    return table_of(words, {"scenario": "", **columns}, cells, marked_row)


def outcomes_table(words: Words, name: str, pinned: Scenario, now: Scenario, now_name: str) -> Table:
    """In total, and then the beds and cost of each care type that both have."""
    pinned = with_names_of(pinned, now)
    common = (
        [each for each in now.names if each in pinned.names] if len({*now.names, *pinned.names}) > 1 else []
    )
    rows: list[tuple[str, Row]] = []
    for care_type in (None, *common):
        prefix = "" if care_type is None else f"{care_type}: "
        names = (prefix + each for each in (name, now_name, words("compare.difference")))
        rows += zip(
            names, _with_difference(_printed(pinned, care_type), _printed(now, care_type)), strict=True
        )
    return _table(words, rows, 2)


def providers_table(words: Words, name: str, pinned: Scenario, now: Scenario, now_name: str) -> Table:
    """Without rows unless one of the two has a region."""
    before, after = (
        {
            f"{contract.case.name} · {each.name}": each.beds
            for contract in contracts_of(scenario)
            for each in contract.move.joint.providers
        }
        for scenario in (with_names_of(pinned, now), now)
    )
    rows = [
        [at, before.get(at), after.get(at), after[at] - before[at] if at in before and at in after else None]
        for at in after | before
    ]
    headings = words("region.compared"), name, now_name, words("compare.difference")
    return Table(list(zip(headings, ("", "n0", "n0", "signed"), strict=True)), rows)


def pins_table(words: Words, scenarios: Mapping[str, Scenario]) -> Table:
    rows = [(name, _printed(each)) for name, each in scenarios.items()]
    return _table(
        words, [(name, row | {"cost_per_year": rounded(row["cost_per_year"])}) for name, row in rows]
    )


def inputs_table(words: Words, name: str, pinned: Scenario, now: Scenario, now_name: str) -> Table:
    rows = [
        [_label(words, each), *(_shown(words, each, value) for value in (each.before, each.after))]
        for each in differences(pinned, now)
    ]
    return Table([(words("compare.input"), ""), (name, ""), (now_name, "")], rows)


def input_label(words: Words, key: str) -> str:
    """The name of a scenario's key where it stands by itself."""
    phrases = (f"compare.label.{key}", f"sidebar.{key}.label", f"contracts.{key}.label")
    return words(next(filter(words.knows, phrases)))


def _label(words: Words, difference: ChangedInput) -> str:
    key = difference.key or "care_type"
    label = words(f"sensitivity.axis.{key}") if key in ("arrivals", "used_bed") else input_label(words, key)
    return label if difference.care_type is None else f"{difference.care_type}: {label}"


def _admission_days(words: Words, days: tuple[str, ...] | None) -> str:
    names = (name for day, name in zip(WEEKDAYS, words.weekdays(), strict=True) if day in (days or WEEKDAYS))
    return ", ".join(names)


def _season(words: Words, factors: tuple[float, ...] | None) -> str:
    if not factors or len(set(factors)) == 1:
        return words("flow.season.none")
    peak = peak_of(tuple(12 * factor / sum(factors) for factor in factors))
    return words("compare.season", month=month_names(words)[peak.month], extra=peak.extra)


_WORDED: dict[str, Callable[[Words, Any], str]] = {
    "weekdays": lambda words, rates: " · ".join(map(words.n, rates)),
    "admission_days": _admission_days,
    "season": _season,
    "open_share": lambda words, share: words.pct1(1 if share is None else share),
    "adopted": lambda words, keys: ", ".join(words(f"options.short.{key}") for key in keys) or "–",
    "agreed": lambda words, payments: words.euro(sum(each.amount for each in payments)) if payments else "–",
    "target": lambda words, target: words("cli.within", share=target.share, days=target.within_days),
    "hospitals": lambda words, hospitals: (
        ", ".join(f"{each.name} ({words.n(each.patients)})" for each in hospitals) or "–"
    ),
}


def _rules(words: Words, rules: Rules) -> list[str]:
    found = [words.note(rule.note) for rule in rules_of(rules, ())]
    prices = {
        key: getattr(rule, key)
        for key in ("use_cost", "switch_cost", "cost")
        for rule in rules.groups
        if hasattr(rule, key)
    }
    return [
        *found,
        *(f"{words(f'rules.field.{key}')}: {words.entered(price)}" for key, price in prices.items()),
    ]


def _shown(words: Words, difference: ChangedInput, value: Any) -> str:
    key = difference.key
    if key in _CHOICES:
        return words(f"{_CHOICES[key]}.{value}") if value else "–"
    other = difference.after if value is difference.before else difference.before
    if key == "providers":
        return differing(words, value, other)
    if key == "rules":
        same = set(_rules(words, other))
        return capitalised("; ".join(text for text in _rules(words, value) if text not in same)) or "–"
    if isinstance(value, bool):
        return words("schedule.obeys" if value else "schedule.breaks")
    if key in _WORDED:
        return _WORDED[key](words, value)
    if isinstance(value, str | date):
        return words.date(value) if isinstance(value, date) else value or "–"
    if key in ("arrivals", "used_bed"):
        return words.entered(as_entered(key, value))
    if value is None or isinstance(value, int | float):
        return words.format_field(
            100 * value if value and "_share" in key and key != "hospital_share" else value, "exact"
        )
    return words("compare.as_pinned" if value is difference.before else "compare.changed")

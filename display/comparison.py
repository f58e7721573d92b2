"""Scenarios side by side."""

from collections.abc import Mapping
from typing import Any

from display.blocks import Table, table_of
from display.words import Words
from engine.planning.comparison import Difference, Summary, differences, summary
from engine.scenario import Scenario
from engine.year import DAYS_PER_YEAR

# The measures of a Summary: the column that names each, its format and its factor.
_MEASURES = {
    "beds": ("beds_advised", "n0", 1),
    "blocked": ("blocked", "n2", 1),
    "empty": ("empty", "n2", 1),
    "mean_wait_days": ("mean_wait_days", "n1", 1),
    "cost_per_day": ("cost_per_year", "about", DAYS_PER_YEAR),
    "saving_per_day": ("saving_year", "about", DAYS_PER_YEAR),
    "payment_per_day": ("payment", "about", DAYS_PER_YEAR),
}
_COLUMNS = {"scenario": "", **{column: spec for column, spec, _ in _MEASURES.values()}}
_CHOICES = {"distribution": "common.distribution", "model": "common.model", "form": "contracts.form"}


def comparison_sentence(words: Words, name: str, pinned: Scenario, now: Scenario) -> str:
    if not differences(pinned, now):
        return words("compare.identical", name=name)
    before, after = summary(pinned), summary(now)
    beds, cost = after.beds - before.beds, after.cost_per_day - before.cost_per_day
    beds_key = "more" if beds > 0 else "fewer" if beds < 0 else "same"
    cost_key = "same" if abs(cost) * DAYS_PER_YEAR < 0.5 else "more" if cost > 0 else "less"
    beds_text = words(f"compare.beds.{beds_key}", change=abs(beds), beds=after.beds)
    return words(
        "compare.sentence",
        name=name,
        beds=beds_text,
        cost=words(f"compare.cost.{cost_key}", amount=abs(cost)),
    )


def _values(found: Summary) -> list[float | None]:
    return [(value := getattr(found, key)) and value * factor for key, (_, _, factor) in _MEASURES.items()]


def outcomes_table(words: Words, name: str, pinned: Scenario, now: Scenario, now_name: str) -> Table:
    """In total, and then the beds and cost of each care type that both have."""
    common = (
        [each for each in now.names if each in pinned.names] if len({*now.names, *pinned.names}) > 1 else []
    )
    rows: list[list[object]] = []
    for care_type in (None, *common):
        before, after = (_values(summary(scenario, care_type)) for scenario in (pinned, now))
        change = [None if None in pair else pair[1] - pair[0] for pair in zip(before, after, strict=True)]  # type: ignore[operator]
        prefix = "" if care_type is None else f"{care_type}: "
        rows += [
            [prefix + name, *before],
            [prefix + now_name, *after],
            [prefix + words("compare.difference"), *change],
        ]
    return table_of(words, _COLUMNS, rows, 2)


def pins_table(words: Words, scenarios: Mapping[str, Scenario]) -> Table:
    return table_of(
        words,
        _COLUMNS,
        [[name, *_values(summary(each))] for name, each in scenarios.items()],
    )


def inputs_table(words: Words, name: str, pinned: Scenario, now: Scenario, now_name: str) -> Table:
    rows = [
        [_label(words, each), *(_shown(words, each, value) for value in (each.before, each.after))]
        for each in differences(pinned, now)
    ]
    return Table([(words("compare.input"), ""), (name, ""), (now_name, "")], rows)


def input_label(words: Words, key: str) -> str:
    """The name of a scenario's key where it stands by itself."""
    return words(
        next(filter(words.knows, (f"compare.label.{key}", f"sidebar.{key}.label", f"contracts.{key}.label")))
    )


def _label(words: Words, difference: Difference) -> str:
    label = input_label(words, difference.key or "care_type")
    return label if difference.care_type is None else f"{difference.care_type}: {label}"


def _shown(words: Words, difference: Difference, value: Any) -> str:
    key = difference.key
    if key in _CHOICES:
        return words(f"{_CHOICES[key]}.{value}")
    if isinstance(value, bool):
        return words("schedule.obeys" if value else "schedule.breaks")
    if key == "weekdays":
        return " · ".join(map(words.n, value))
    if value is None or isinstance(value, int | float):
        return words.format_field(
            100 * value if value and "_share" in key and key != "hospital_share" else value, "exact"
        )
    return words("compare.as_pinned" if value is difference.before else "compare.changed")

"""The rules of a schedule as controls."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.fields.care_type_inputs import cost_input
from dashboard.shell import show
from dashboard.shell.state import Visit
from engine.planning.beds.advice import advised
from engine.planning.case import Case
from engine.scenario.rules import WEEKDAYS, BedLimit, Group, Relabel, SharedBeds

_Change = Callable[..., None]


def _set(visit: Visit, key: str, value: Any) -> None:
    visit.change_setting("rules", key, value)


def change_rules(visit: Visit) -> None:
    words, rules = visit.words, visit.scenario.rules

    def set_days(days: list[str]) -> None:
        _set(visit, "change_days", None if len(days) == 7 else [day for day in WEEKDAYS if day in days])

    allowed = list(WEEKDAYS if rules.change_days is None else dict.fromkeys(rules.change_days))
    names = dict(zip(WEEKDAYS, words.weekdays("short"), strict=True))
    label, about = words("rules.change_days.label"), words("rules.change_days.help")
    inputs.choice(
        st.pills, label, "change_days", allowed, set_days, names, selection_mode="multi", help=about
    )
    for key, column in zip(("min_hold_days", "max_step"), st.columns(2), strict=True):
        with column:
            texts = {"help": words(f"rules.{key}.help"), "placeholder": words("rules.none")}
            inputs.number(
                words(f"rules.{key}.label"), key, getattr(rules, key), partial(_set, visit, key), 1, **texts
            )
    if (costs := show.fold(words("rules.change_costs", name=visit.care_type.name), "change_costs")).open:
        for key, column in zip(
            ("open_bed", "close_bed", "per_change"), costs.columns(3, gap="xsmall"), strict=True
        ):
            with column:
                cost_input(visit, key)


def _set_limit(visit: Visit, index: int, limit: BedLimit | None) -> None:
    limits = visit.scenario.rules.bed_limits
    _set(visit, "bed_limits", [*limits[:index], *([limit] if limit else []), *limits[index + 1 :]])


def group_rules(visit: Visit) -> None:
    rules = visit.scenario.rules
    for index, limit in enumerate(rules.bed_limits):
        _rule_row(visit, "limit", f"limit_{index}", limit, partial(_set_limit, visit, index))
    for key in ("shared_beds", "relabel"):
        if rule := getattr(rules, key):
            _rule_row(visit, key, key, rule, partial(_set, visit, key))


def add_group_rules(visit: Visit) -> None:
    words, scenario = visit.words, visit.scenario
    rules, names = scenario.rules, scenario.names

    def add_limit() -> None:
        beds = sum(
            advised(Case.of(each, scenario.method)).beds if each.current_beds is None else each.current_beds
            for each in scenario.care_types
        )
        _set_limit(visit, len(rules.bed_limits), BedLimit.of({"care_types": names, "beds": beds}))

    adders: dict[str, Callable[[], None]] = {"limit": add_limit}
    new = {"shared_beds": SharedBeds(care_types=names, beds=2), "relabel": Relabel(care_types=names, cost=10)}
    for key, rule in new.items():
        if getattr(rules, key) is None and len(names) > 1:
            adders[key] = partial(_set, visit, key, rule)
    with st.container(horizontal=True):
        for key, add in adders.items():
            label, about = words(f"rules.{key}.label"), words(f"rules.{key}.help")
            inputs.button(label, f"add_{key}", add, help=about, icon=":material/add:")
    if len(names) == 1:
        show.aside(words("rules.needs_two"))


def _rule_row(visit: Visit, kind: str, key: str, rule: Group, store: _Change) -> None:
    words = visit.words

    def change(field: str) -> _Change:
        return lambda value: store(rule.changed(**{field: value}))

    def regroup(care_types: list[str]) -> None:
        store(rule.over(care_types))

    with st.container(horizontal=True, vertical_alignment="bottom", border=True):
        names = {name: name for name in visit.scenario.names}
        texts = {"help": words(f"rules.{kind}.help"), "placeholder": words("rules.choose")}
        label = words(f"rules.{kind}.for")
        inputs.choice(st.multiselect, label, f"{key}_types", list(rule.care_types), regroup, names, **texts)
        if isinstance(rule, BedLimit):
            label = words("rules.together")
            kinds = {False: words("rules.at_most"), True: words("rules.exactly")}
            inputs.choice(st.selectbox, label, f"{key}_exact", rule.exact, change("exact"), kinds, width=150)
        for field, value in rule:
            if field not in ("care_types", "exact"):
                label, step = words(f"rules.field.{field}"), 1 if field == "beds" else 5.0
                inputs.number(label, f"{key}_{field}", value, change(field), step, width=150)
        inputs.button(words("sidebar.remove"), f"{key}_remove", partial(store, None), type="tertiary")


def beta_input(visit: Visit, natural: float) -> None:
    words, apply = visit.words, partial(visit.change_setting, "method", "beta")
    texts = {"help": words("rules.beta.help"), "placeholder": words("rules.beta.natural", beta=natural)}
    inputs.number(
        words("rules.beta.label"), "beta", visit.scenario.method.beta, apply, 0.1, width=340, **texts
    )

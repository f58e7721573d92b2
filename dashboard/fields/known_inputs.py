"""The figures that a manager knows by heart. They take effect as soon as there are enough."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.fields.provider_inputs import add_provider_button, provider_table
from dashboard.shell import show
from dashboard.shell.state import Visit
from display.known import today_sentences, today_tiles
from engine.errors import Refusal
from engine.history.adoption import of_another_kind
from engine.history.known import Figures, figures_of, from_figures, with_figures
from engine.planning.beds.advice import today
from engine.planning.beds.swing import today_in
from engine.presets import GRZ, PRESETS
from engine.scenario import CareType

_STEPS = {"beds": 1, "admissions_per_year": 10.0, "stay_days": 1.0, "blocked": 0.5}


def _enter(visit: Visit, figures: Figures, start: CareType) -> None:
    new = with_figures(figures, start, visit.scenario.tied_to(visit.care_type.name))
    scenario = visit.scenario.replacing(visit.care_type.name, new)
    if new.evidence and not new.unused_figures:
        # The examples have served.
        for name in [each.name for each in scenario.care_types if each.is_example]:
            scenario = scenario.without(name)
    visit.change(scenario, new.name)


def known_answer(visit: Visit) -> None:
    words, care_type, figures = visit.words, visit.care_type, figures_of(visit.care_type)
    try:
        now = today(today_in(visit.scenario, care_type.name), care_type.current_beds)
        if care_type.unused_figures and figures.suffice:
            from_figures(figures, care_type, visit.scenario.tied_to(care_type.name))
    except Refusal as refusal:
        show.headline(words("known.ask"))
        show.notice(f"{words.refusal(refusal)} {words('known.unchanged')}", "error")
        return
    if figures.suffice and now and not care_type.unused_figures:
        show.headline(*today_sentences(words, care_type, now))
        show.tiles(today_tiles(words, care_type, now))
    else:
        show.headline(words("data.headline"), *[words("known.still_needed")] * (figures != Figures()))


def known_fields(visit: Visit) -> None:
    words, figures = visit.words, figures_of(visit.care_type)

    def change(key: str, value: Any) -> None:
        _enter(visit, figures_of(visit.care_type).changed(**{key: value}), visit.care_type)

    def field(key: str, value: float | None, apply: Any, step: float) -> None:
        label, about = words(f"known.{key}.label"), words(f"known.{key}.help")
        hint = words("known.optional") if key in ("blocked", "occupancy") else ""
        is_sum = key == "beds" and bool(visit.care_type.providers)
        if is_sum:
            value, about = visit.care_type.current_beds, words("region.beds_are_the_sum")
        inputs.number(
            label, f"known_{key}", value, apply, step, placeholder=hint, help=about, disabled=is_sum
        )

    cells = (*st.columns(3), *st.columns(3))
    with cells[0]:
        names = {name: name for name in (*visit.scenario.names, *PRESETS)}
        label, rename = words("known.name.label"), partial(_rename, visit)
        options = {"help": words("known.name.help"), "accept_new_options": True}
        inputs.choice(st.selectbox, label, "known_name", visit.care_type.name, rename, names, **options)
    for cell, (key, step) in zip(cells[1:], _STEPS.items(), strict=False):
        with cell:
            field(key, getattr(figures, key), partial(change, key), step)
    with cells[-1]:
        percent = figures.occupancy and 100 * figures.occupancy
        field("occupancy", percent, lambda new: change("occupancy", _as_share(new)), 1.0)
    if visit.care_type.providers:
        provider_table(visit)
    with st.container(horizontal=True, gap="medium"):
        if not visit.care_type.providers:
            add_provider_button(visit)
        if visit.care_type.is_own:
            other = next((each for name, each in PRESETS.items() if name not in visit.scenario.names), GRZ)
            add = partial(visit.add_care_type, other)
            inputs.button(words("known.add"), "known_add", add, type="tertiary", icon=":material/add:")


def _as_share(percent: float | None) -> float | None:
    """0.93 and 93 both mean 93%: no ward runs at less than 1%."""
    if percent is not None and percent > 100:
        raise Refusal("invalid_value", key="occupancy", kind="less_than_equal", value=percent, limit=100)
    return percent and (percent / 100 if percent > 1 else percent)


def _rename(visit: Visit, name: str) -> None:
    """Another of the scenario's care types is shown. Any other name is this one's, with the same figures."""
    old, name = visit.care_type, name.strip()
    if name in visit.scenario.names:
        visit.select(name)
    elif old.is_example or (old.evidence and old.evidence.figures):
        _enter(visit, figures_of(old), of_another_kind(old, name))
    else:
        visit.change_care_type(old.changed(name=name))

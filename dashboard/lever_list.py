"""The ranked levers with their tick boxes, and adopting what is ticked."""

from collections.abc import Iterable
from functools import partial
from html import escape

import streamlit as st

from dashboard import inputs, show
from dashboard.state import Visit
from display.lever_rows import lever_rows
from display.options import lever_detail, lever_name
from engine.planning.levers import Package, Ranking, adopting


def ticked(visit: Visit) -> tuple[str, ...]:
    """Ticks are no part of the scenario. They start again from the adopted levers whenever those change."""
    care_type, kept = visit.care_type, st.session_state.setdefault("ticks", {})
    if kept.get(care_type.name, (None,))[0] != care_type.adopted:
        _tick(visit, care_type.adopted)
    return tuple(key for key in care_type.usable_levers if key in kept[care_type.name][1])


def _tick(visit: Visit, keys: Iterable[str]) -> None:
    st.session_state["ticks"][visit.care_type.name] = visit.care_type.adopted, frozenset(keys)


def lever_list(visit: Visit, found: Ranking, measure: str) -> None:
    words, care_type, keys = visit.words, visit.care_type, ticked(visit)

    def toggle(key: str, on: bool) -> None:
        _tick(visit, {*ticked(visit), key} if on else set(ticked(visit)) - {key})

    usable = care_type.usable_levers
    with st.container(key="levers"):
        st.html(lever_rows(words, found, care_type, measure))
        for key in (lever.key for lever in found.ranked_by(measure) if lever.key in usable):
            name, detail = lever_name(words, key, care_type), lever_detail(words, key, care_type)
            inputs.bound(st.checkbox, name, f"tick_{key}", key in keys, partial(toggle, key), mark=detail)


def adoption_buttons(visit: Visit, picked: Package) -> None:
    words, name = visit.words, visit.care_type.name
    # The parties' own beds, which adopting replaces and withdrawing gives back.
    choices = st.session_state.setdefault("choices_before_levers", {})

    def adopt() -> None:
        if not visit.care_type.adopted:
            choices[name] = visit.care_type.chosen_beds
        visit.change(adopting(visit.scenario, name, ticked(visit)))

    def withdraw() -> None:
        visit.change_care_type(visit.care_type.adopting(()).changed(chosen_beds=choices.pop(name, None)))

    is_done = picked.is_adopted and picked.keys
    if is_done:
        st.html(
            f'<b class="ds-adopted" role="status">✓ {escape(words("options.package.adopted"))}</b>',
            width="content",
        )
    if visit.care_type.adopted:
        about = {"help": words("options.withdraw.help"), "icon": ":material/undo:"}
        inputs.button(words("options.withdraw.label"), "withdraw_levers", withdraw, **about)
    if not is_done:
        about = {
            "help": show.literal(words("options.adopt.help")),
            "icon": ":material/check:",
            "type": "primary",
        }
        inputs.button(words("options.adopt.label"), "adopt_levers", adopt, disabled=not picked.keys, **about)

"""The figures that a manager knows by heart. They take effect as soon as there are enough."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from dashboard import inputs, show
from dashboard.state import Visit
from display.known import today_sentences, today_tiles
from engine.errors import Refusal
from engine.history.adoption import starting_point, with_care_types
from engine.history.known import Figures, figures_of, from_figures
from engine.planning.advice import today
from engine.presets import PRESETS
from engine.scenario import CareType, Scenario
from engine.scenario_evidence import Evidence

_STEPS = {"beds": 1, "admissions_per_year": 10.0, "stay_days": 1.0, "blocked": 0.5}


@dataclass
class Draft:
    """What stands in the fields. It holds for as long as the care type's evidence is `beside`."""

    name: str
    figures: Figures
    beside: Evidence | None
    problem: Refusal | None = None


def current_draft(visit: Visit) -> Draft:
    care_type, draft = visit.care_type, st.session_state.get("known_draft")
    if draft is None or (draft.beside, st.session_state["known_of"]) != (care_type.evidence, care_type.name):
        draft = _keep(visit, Draft(care_type.name, figures_of(care_type), None))
    return draft


def _keep(visit: Visit, draft: Draft) -> Draft:
    draft.beside = visit.care_type.evidence
    st.session_state.update(known_draft=draft, known_of=visit.care_type.name)
    return draft


def _enter(visit: Visit, name: str, figures: Figures) -> None:
    draft = Draft(name, figures, None)
    if figures.suffice:
        try:
            care_type = from_figures(figures, starting_point(name, visit.scenario))
            visit.change(with_care_types(visit.scenario, [care_type]), name)
        except Refusal as refusal:
            draft.problem = refusal.with_traceback(None)
    _keep(visit, draft)


def known_answer(visit: Visit) -> None:
    words, draft, care_type = visit.words, current_draft(visit), visit.care_type
    now = today(visit.case, care_type.current_beds)
    if draft.problem:
        show.headline(words("known.ask"))
        show.notice(f"{words.refusal(draft.problem)} {words('known.unchanged')}", "error")
    elif draft.figures.suffice and now:
        show.headline(*today_sentences(words, care_type, now))
        show.tiles(today_tiles(words, care_type, now))
    else:
        show.headline(words("data.headline"), *[words("known.still_needed")] * (draft.figures != Figures()))


def known_fields(visit: Visit) -> None:
    words, draft = visit.words, current_draft(visit)

    def change(key: str, value: Any) -> None:
        draft = current_draft(visit)
        _enter(visit, draft.name, draft.figures.changed(**{key: value}))

    def field(key: str, value: float | None, apply: Any, step: float) -> None:
        label, about = words(f"known.{key}.label"), words(f"known.{key}.help")
        hint = words("known.optional") if key in ("blocked", "occupancy") else ""
        inputs.number(label, f"known_{key}", value, apply, step, placeholder=hint, help=about)

    cells = (*st.columns(3), *st.columns(3))
    with cells[0]:
        names = {name: name for name in (*visit.scenario.names, *PRESETS, draft.name)}
        label, options = (
            words("known.name.label"),
            {"help": words("known.name.help"), "accept_new_options": True},
        )
        inputs.choice(
            st.selectbox, label, "known_name", draft.name, partial(_rename, visit), names, **options
        )
    for cell, (key, step) in zip(cells[1:], _STEPS.items(), strict=False):
        with cell:
            field(key, getattr(draft.figures, key), partial(change, key), step)
    with cells[-1]:
        percent = draft.figures.occupancy and 100 * draft.figures.occupancy
        field("occupancy", percent, lambda new: change("occupancy", _as_share(new)), 1.0)


def _as_share(percent: float | None) -> float | None:
    """0.93 and 93 both mean 93%: no ward runs at less than 1%."""
    if percent is not None and percent > 100:
        raise Refusal("invalid_value", key="occupancy", kind="less_than_equal", value=percent, limit=100)
    return percent and (percent / 100 if percent > 1 else percent)


def _rename(visit: Visit, name: str) -> None:
    """Figures that have not yet made a care type go along to the new name."""
    draft, name = current_draft(visit), name.strip()
    own = _own(visit.scenario, name)
    if own:
        visit.select(name)
        _keep(visit, Draft(name, figures_of(own), None))
    else:
        starting_point(name, visit.scenario)  # Refuses a name that no care type can have.
        _enter(visit, name, Figures() if _own(visit.scenario, draft.name) else draft.figures)


def _own(scenario: Scenario, name: str) -> CareType | None:
    return next((each for each in scenario.care_types if each.name == name and not each.is_example), None)

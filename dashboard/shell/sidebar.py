"""The shared sidebar: which care type, its inputs, and the scenario as a whole."""

from functools import partial

import streamlit as st

from dashboard.fields import inputs
from dashboard.fields.care_type_inputs import main_inputs, more_inputs
from dashboard.fields.cost_helper import cost_helper
from dashboard.fields.flow_inputs import flow_inputs
from dashboard.shell import show
from dashboard.shell.contradictions import may_answer
from dashboard.shell.default_scenario import default_scenario
from dashboard.shell.state import Visit
from display.words import LANGUAGES
from engine.presets import PRESETS
from engine.scenario import CareType
from engine.scenario.file import read_scenario, write_scenario


def draw_sidebar(visit: Visit, with_demand: bool = True) -> None:
    words = visit.words
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        names = {name: name for name in visit.scenario.names}
        inputs.choice(
            st.selectbox, words("sidebar.care_type"), "care_type", visit.care_type.name, visit.select, names
        )
        menu = st.popover(words("sidebar.edit"), key="manage", on_change="rerun")
    if menu.open:
        with menu:
            _manage_care_types(visit)
    main_inputs(visit, with_demand)
    cost_helper(visit)
    flow_inputs(visit)
    more = show.fold(words("sidebar.more"), "more_settings")
    if more.open:
        with more:
            more_inputs(visit)
    _scenario_actions(visit)


def _manage_care_types(visit: Visit) -> None:
    words, current = visit.words, visit.care_type

    def add(care_type: CareType) -> None:
        visit.add_care_type(care_type)
        st.session_state["manage"] = False

    def remove() -> None:
        visit.change(visit.scenario.without(visit.care_type.name), "")
        st.session_state["manage"] = False

    def rename(name: str) -> None:
        visit.change_care_type(visit.care_type.changed(name=name.strip()))

    inputs.text(words("sidebar.name"), "name", current.name, rename)
    with st.container(horizontal=True):
        inputs.button(words("sidebar.copy"), "copy", lambda: add(visit.care_type))
        inputs.button(words("sidebar.remove"), "remove", remove, disabled=len(visit.scenario.care_types) == 1)
    show.aside(words("sidebar.presets"))
    for name, preset in PRESETS.items():
        inputs.button(
            words(f"sidebar.preset.{name}"), f"preset_{name}", partial(add, preset), width="stretch"
        )


def _scenario_actions(visit: Visit) -> None:
    words, scenario = visit.words, visit.scenario
    with st.container(horizontal=True, wrap=False):
        content = lambda: write_scenario(scenario).encode()  # noqa: E731
        options = {"help": words("sidebar.save_help"), "width": "stretch"}
        show.download(words("sidebar.save"), "save", "scenario.json", content, **options)
        loader = st.popover(words("sidebar.load"), key="loader", on_change="rerun", width="stretch")
    if loader.open:
        with loader:
            _scenario_upload(visit)
    with st.container(horizontal=True, wrap=False):
        is_pinned = scenario in visit.pins.values()
        pin = {
            "icon": ":material/keep:",
            "help": words("compare.pin_help"),
            "width": "stretch",
            "disabled": is_pinned,
        }
        inputs.button(words("compare.pinned" if is_pinned else "compare.pin"), "pin", visit.pin, **pin)
        report = st.popover(words("report.button"), key="report", on_change="rerun", width="stretch")
    if report.open:
        from dashboard.shell.take_home import report_downloads  # Loads the solver and the compiler.

        with report:
            if may_answer(visit, scenario.care_types, "report"):
                report_downloads(visit)
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap=None
    ):
        undo = {"icon": ":material/undo:", "type": "tertiary", "disabled": not visit.history}
        inputs.button(words("sidebar.undo"), "undo", visit.undo, **undo)
        reset = {"type": "tertiary", "help": words("sidebar.reset_help")}
        inputs.button(words("sidebar.reset"), "reset", lambda: visit.change(default_scenario(), ""), **reset)
        inputs.bound(
            st.segmented_control,
            words("app.language"),
            "language",
            visit.language,
            lambda language: setattr(visit, "language", language),
            options=LANGUAGES,
            format_func=str.upper,
            required=True,
            label_visibility="collapsed",
        )


def _scenario_upload(visit: Visit) -> None:
    # A new key empties the uploader, so that the same file can be opened again.
    turn = st.session_state.setdefault("scenario_uploads", 0)
    key = f"scenario_file_{turn}"

    def load() -> None:
        if file := st.session_state.get(key):
            st.session_state["scenario_uploads"] += 1
            visit.open(read_scenario(file.getvalue(), file.name))
            st.session_state["loader"] = False

    st.file_uploader(
        visit.words("sidebar.load_label"), key=key, on_change=inputs.attempt, args=("load", load)
    )
    inputs.explain_problem("load")

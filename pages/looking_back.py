"""Does the model tell our own past? And under an agreement: what is due, and do we adjust?"""

import streamlit as st

from dashboard.fields import inputs
from dashboard.files.calibrating import are_calibrated
from dashboard.files.past import chosen_period, example_findings, example_past, example_uploads, own_past
from dashboard.files.uploads import current_uploads
from dashboard.shell import show
from dashboard.shell.frame import open_page
from dashboard.views import past_views
from dashboard.views.follow_up_view import show_statement
from engine.errors import Refusal
from engine.history.adoption import starting_point
from engine.history.past.statement import reaches_past
from engine.presets import EXAMPLE_SCENARIO

visit = open_page()
words, scenario, uploads = visit.words, visit.scenario, current_uploads()
uploads.catch_up(words("common.unnamed"))
is_example, is_region = not uploads.files, bool(visit.care_type.providers)


def forget() -> None:
    current_uploads().forget()
    st.session_state["just_forgotten"] = True


def memory_note() -> None:
    is_slim = all(upload.is_slim for upload in uploads.files.values())
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show.aside(words("past.memory.slim" if is_slim else "past.memory.whole"))
        inputs.button(words("past.memory.forget"), "forget_dates", forget, icon=":material/delete:")


if not (is_example or uploads.analysis):
    show.headline(words("past.unread"))
    show.link("your_data", words("past.to_files"))
    memory_note()
    st.stop()


def show_past(chosen: str, name: str) -> None:
    files, made_from = (example_uploads(is_region), EXAMPLE_SCENARIO) if is_example else (uploads, scenario)
    with answer:
        if (is_region or not is_example) and not are_calibrated(files, [findings[name]], made_from):
            st.stop()
    since, until = chosen_period().values()
    if is_example:
        past = example_past(name, since, until, is_region)
    else:
        past = own_past(visit, uploads, findings[name])
    known = starting_point(name, scenario)
    own = past.found.care_type.changed(costs=known.costs, levers=known.levers)
    from_files = "file" in (known.origins.arrivals_per_day.kind, known.origins.stay.kind)
    is_adopted = name in scenario.names and (known.is_example if is_example else from_files)
    view = past_views.View(visit, past, own, is_adopted, answer, controls)
    draw = {
        "happened": past_views.show_happened,
        "what_if": past_views.show_what_if,
        "back_test": past_views.show_back_test,
    }[chosen]
    with st.container():
        try:
            draw(view)
        except Refusal as refusal:
            view.say(words("past.cannot"), words.refusal(refusal))
    if past.only_of and chosen != "happened":
        with answer:
            show.notice(words("past.region.about_one", name=past.only_of), "info")
    if chosen != "back_test":
        past_views.show_period(visit, past)


findings = (
    {each.name: each for each in uploads.analysis.care_types}
    if uploads.analysis
    else example_findings(is_region)
)
views = ("happened", "what_if", "back_test")
is_due = visit.signed and reaches_past(visit.signed, uploads.records.values())
answer = st.container(key="past_answer")
with st.container(horizontal=True, vertical_alignment="bottom"):
    if is_due and not uploads.views.get("statement_came_first"):
        uploads.views["statement_came_first"] = True
        st.session_state.setdefault("views", {})["past_view"] = "agreement"
    chosen = inputs.views("past", ("agreement", *views) if is_due else (*views, "agreement"))
    name = visit.care_type.name if visit.care_type.name in findings else next(iter(findings))
    # The sidebar chooses, once it knows the files' care types.
    sidebar_knows = visit.care_type.name in findings and {*findings} <= {*scenario.names}
    if not (is_example or chosen == "agreement" or sidebar_knows) and len(findings) > 1:
        names = {each: each for each in findings}
        name = inputs.view_choice(st.selectbox, words("past.care_type"), "found_type", names, width=190)
    controls = st.container(horizontal=True, vertical_alignment="bottom")

if chosen == "agreement":
    show_statement(visit, uploads, answer, controls)
else:
    show_past(chosen, name)

with answer:
    if st.session_state.pop("just_forgotten", False):
        show.notice(words("past.memory.forgotten"), "good")
    if is_example:
        show.link("your_data", f"{words('past.example')} {words('past.own_files')}")
if not is_example:
    memory_note()

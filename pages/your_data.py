"""What do our own files say?"""

import streamlit as st

from dashboard import inputs, show
from dashboard.file_card import file_card, reading_options
from dashboard.findings_view import FindingsView
from dashboard.frame import open_page
from dashboard.row_filters import row_filters
from dashboard.uploads import current_uploads
from display import findings as wording
from display.examples import example_file
from engine.data.columns.headers import ROLES
from engine.history.adoption import with_care_types

visit = open_page()
words, uploads = visit.words, current_uploads()
# The answer stands on top, though it follows from the files below it.
top = st.container()
if uploads.stale:
    # Inside `top`, so that the cards keep their place and an upload under way is not cut off.
    with top, st.spinner(words("data.reading")):
        uploads.refresh(words("common.unnamed"))
analysis = uploads.analysis


def use_examples() -> None:
    for side in ROLES:
        uploads.add(side, *example_file(words, side))


for side, column in zip(ROLES, st.columns(2), strict=True):
    with column:
        file_card(visit, uploads, side)
for side in ROLES:
    if side in uploads.files:
        reading_options(visit, uploads, side)
if uploads.files:
    row_filters(words, uploads)
else:
    inputs.button(words("data.try_examples"), "try_examples", use_examples)

if analysis is None:
    with top:
        show.headline(
            *([words("data.needs_you")] if uploads.files else [words("data.headline"), words("data.lead")])
        )
        if uploads.problem:
            show.notice(words.refusal(uploads.problem), "error")
else:
    views = {found.name: FindingsView(visit, uploads, found) for found in analysis.care_types}
    with top:
        answer, actions = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
        with actions:
            name = next(iter(views))
            if len(views) > 1:
                names = {name: name for name in views}
                name = inputs.view_choice(
                    st.selectbox, words("data.show_type"), "found_type", names, width=220
                )
        view = views[name]
        with answer:
            show.headline(wording.findings_sentence(words, view.found))
            show.tiles(wording.findings_tiles(words, view.found))
            show.notices([*map(words.note, analysis.notes), *view.warnings()])
            if not view.found.arrivals:
                show.notice(words("data.no_arrivals"), "info")
            if not (view.found.stays and view.found.stays.mean):
                show.notice(words("data.no_stay", days=view.adopted().stay.mean_days), "info")
        with actions:
            view.missing_inputs()
            pressed = st.button(words("data.apply"), key="apply", type="primary")
        adopted = [each.adopted() for each in views.values()]
        show.table(wording.adopted_table(words, adopted, visit.scenario.method))
        if pressed:
            visit.change(with_care_types(visit.scenario, adopted), name)
            uploads.slim()
            st.switch_page(show.page_path("overview"))
    view.details()

"""What do we know: a few figures, or our own files?"""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.fields import inputs
from dashboard.fields.known_inputs import known_answer, known_fields
from dashboard.files.calibrating import are_calibrated
from dashboard.files.file_card import file_card, reading_options
from dashboard.files.findings_view import FindingsView
from dashboard.files.region_inputs import RegionInputs, region_card
from dashboard.files.row_filters import row_filters
from dashboard.files.uploads import current_uploads
from dashboard.shell import show
from dashboard.shell.frame import STEPS, open_page
from display.concluded import demand_sentence, demand_tiles, period_sentence
from display.examples import example_file, example_region_file
from display.findings import adopted_table
from display.past.by_provider import region_sentences
from engine.data.columns.headers import ROLES
from engine.history.adoption import Choices, from_other_files, starting_point, with_care_types
from engine.history.analysis import Analysis, Findings
from engine.history.past.by_provider import by_provider
from engine.history.past.statement import reaches_past
from engine.presets import EXAMPLE_REGION
from engine.scenario import Scenario

visit = open_page()
words, uploads = visit.words, current_uploads()
# The answer stands on top, though it follows from the files below it.
top = st.container()
if uploads.stale:
    # Inside `top`, so that the cards keep their place and an upload under way is not cut off.
    with top, st.spinner(words("data.reading")):
        uploads.catch_up(words("common.unnamed"))


def use_examples() -> None:
    for side in ROLES:
        uploads.add(side, *example_file(words, side))


def use_example_region() -> None:
    uploads.add("transfers", *example_region_file(words))
    (care_type,) = EXAMPLE_REGION.care_types
    uploads.views["beds"] = {care_type.name: {each.name: each.beds for each in care_type.wards}}


def without_beds(choices: Choices) -> Choices:
    """But for those of a provider that has closed, which the scenario does not have."""
    closed = tuple((name, beds) for name, beds in choices.region.beds if beds == 0)
    return replace(choices, current_beds=None, region=replace(choices.region, beds=closed))


def use(views: Iterable[FindingsView], leaving: list[str], shown: str) -> None:
    scenario = with_care_types(visit.scenario, [each.reading.tested for each in views])
    if visit.signed and reaches_past(scenario, uploads.records.values()):
        # On newer figures it is no longer what was signed, also to whoever gets its link.
        scenario = scenario.changed(terms=scenario.terms.changed(start=None, agreed=None))
    visit.change(reduce(Scenario.without, leaving, scenario), shown)
    # Today's beds are the scenario's from here on.
    uploads.choices = {name: without_beds(each) for name, each in uploads.choices.items()}
    uploads.used = uploads.said


def left_behind(names: Iterable[str]) -> list[str]:
    """The care types from earlier files, unless the user keeps them."""
    leaving, keeps = from_other_files(visit.scenario, names), uploads.views.get("keep_others", False)
    if leaving and not uploads.used:
        label = words("data.keep_others", names=leaving)
        inputs.bound(
            st.checkbox, label, "keep_others", keeps, lambda new: uploads.views.update(keep_others=new)
        )
    return [name for name in leaving if not keeps or name in uploads.care_types_found]


def files_page(analysis: Analysis) -> None:
    # The beds keep their place, and the cursor, whatever stands above them.
    answer, card = st.container(), st.container()
    offered = [RegionInputs(visit, uploads, found) for found in analysis.care_types if found.records]
    offered = [each for each in offered if each.is_offered]
    asked = {each.found.name: each for each in offered if each.must_be_answered}
    ready = [found for found in analysis.care_types if found.name not in asked]
    if offered:
        with card:
            region_card(visit, offered, len(analysis.care_types) > 1)
    if not ready or len(asked) == len(offered) > 0:
        with answer:
            region_question(next(iter(asked.values())))
        if not ready:
            return
        answer = st.container()
    with answer:
        if not are_calibrated(uploads, ready, visit.scenario):
            return
    files_answer(analysis, ready, answer)
    if asked:
        show.aside(words("regional.left_out", names=list(asked)))


def region_question(region: RegionInputs) -> None:
    counted = by_provider(region.records, region.given, region.told)
    own = starting_point(region.found.name, visit.scenario)
    show.headline(words("regional.question"), region_sentences(words, counted, own)[0] if counted else "")


def files_answer(analysis: Analysis, findings: list[Findings], answer: DeltaGenerator) -> None:
    views = {found.name: FindingsView(visit, uploads, found) for found in findings}
    actions = st.container(horizontal=True, vertical_alignment="bottom")
    name = next(iter(views))
    if len(views) > 1:
        with actions:
            names = {name: name for name in views}
            name = inputs.view_choice(st.selectbox, words("data.show_type"), "found_type", names, width=220)
    view, adopted = views[name], [each.adopted() for each in views.values()]
    concluded = view.reading.conclusions
    with answer:
        show.headline(demand_sentence(words, concluded))
        show.tiles(demand_tiles(words, concluded))
        show.aside(period_sentence(words, concluded))
        show.notices([*map(words.note, analysis.notes), *view.warnings()])
        if not concluded.level:
            show.notice(words("data.no_arrivals"), "info")
        if not (concluded.recorded or concluded.region or view.choices.stay_days):
            show.notice(words("data.no_stay", days=concluded.care_type.stay.mean_days), "info")
    with actions:
        view.missing_inputs()
        go_on = st.button(words("data.apply"), key="apply", type="primary")
        leaving = left_behind(views)
        # An undo may have taken the figures out of the scenario again, so the button always uses them.
        if go_on or (uploads.used and uploads.used != uploads.said):
            use(views.values(), leaving, name)
            if not go_on:
                # The sidebar was drawn from the scenario before.
                st.rerun()
        if go_on:
            uploads.slim()
            uploads.used = uploads.said
            st.switch_page(show.page_path(STEPS[1]))
        if uploads.used:
            show.aside(words("data.in_use"))
    view.conclusions()
    if len(views) > 1:
        show.table(
            adopted_table(words, adopted, visit.scenario.method, with_care_types(visit.scenario, adopted))
        )
    view.details()


show.section(*([words("data.files")] if uploads.files else [words("known.or_files"), words("data.lead")]))
for side, column in zip(ROLES, st.columns(2), strict=True):
    with column:
        file_card(visit, uploads, side)
for side in ROLES:
    if side in uploads.files:
        reading_options(visit, uploads, side)

if uploads.files:
    row_filters(words, uploads)
else:
    with st.container(horizontal=True):
        inputs.button(words("data.try_examples"), "try_examples", use_examples)
        inputs.button(words("regional.try_example"), "try_region_file", use_example_region)

with top, show.refusals_as_notices():
    if uploads.analysis:
        with st.container():
            if visit.signed and reaches_past(visit.signed, uploads.records.values()):
                show.link("looking_back", words("statement.newer"), "agreement")
        files_page(uploads.analysis)
    elif uploads.files:
        show.headline(words("data.needs_you"))
        if uploads.problem:
            show.notice(words.refusal(uploads.problem), "error")
    else:
        # The fields keep their place, and the cursor, whatever the answer above them holds.
        with st.container():
            known_answer(visit)
        known_fields(visit)

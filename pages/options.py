"""What else would help, and what do we take on?"""

from functools import partial

import streamlit as st

from dashboard.fields import inputs, lever_inputs
from dashboard.fields.choice_inputs import choose_beds
from dashboard.shell import jobs, show
from dashboard.shell.frame import open_page
from dashboard.views import lever_list
from dashboard.views.winter_view import winter_view
from display import options as wording
from engine.planning.measures.levers import instant_options, open_levers, package, pooling, ranking

visit = open_page()
words, scenario, care_type = visit.words, visit.scenario, visit.care_type
if care_type.providers:
    found = jobs.result_of("levers", (scenario, care_type.name), partial(ranking, scenario, care_type.name))
else:
    found = instant_options(scenario, care_type.name)
if found is None:
    st.stop()
picked = package(scenario, care_type.name, care_type.adopted)

if picked.keys:
    answer = wording.package_sentences(words, picked, care_type)
else:
    answer = [wording.options_sentence(words, found, care_type), words("options.invitation")]
with st.container(key="options_answer"):
    show.headline(*answer)
show.tiles(wording.package_tiles(words, picked))

with st.container(horizontal=True, vertical_alignment="center", key="options_controls"):
    names = {key: words(f"options.measure.{key}") for key in ("euros", "blocked")}
    measure = inputs.switch(words("options.rank_by"), "options_measure", names)
    lever_list.adoption_status(visit)
lever_list.lever_list(visit, found, measure)

# A container keeps its place whatever it holds, so that the inputs below are not drawn anew.
with st.container():
    # A winter block says what its own choice costs.
    if "winter" not in picked.keys and (choice := wording.choice_sentence(words, picked, care_type)):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice(choice, "info")
            inputs.button(words("overview.choice.follow"), "follow_advice", partial(choose_beds, visit, None))
    show.aside(wording.list_note(words, found, care_type))
with st.container():
    if "winter" in picked.keys:
        winter_view(visit)
with st.container():
    if sized := [key for key in picked.keys if key != "winter"]:
        show.section(words("options.sizes.ticked"))
        lever_inputs.lever_sizes(visit, sized)
    if picked.month_beds:
        show.table(wording.months_table(words, picked.month_beds))

others = [key for key in open_levers(scenario, care_type.name) if key not in picked.keys]
if (fold := show.fold(words("options.sizes.others"), "sizes")).open:
    with fold:
        lever_inputs.lever_sizes(visit, others)
        show.table_download(
            wording.options_table(words, found, care_type), "options_table", words("options.file")
        )

if care_type.providers:
    show.link("weekly_schedule", words("options.week_by_provider"))
    if care_type.levers.partners:
        show.notice(wording.unused_partners_sentence(words, care_type), "info")
        lever_inputs.partners_as_providers(visit)
    st.stop()

if (fold := show.fold(words("options.week_title"), "week_options")).open:
    from dashboard.fields.week_options import week_options  # Loads the solver and the compiler.

    with fold, show.refusals_as_notices():
        week_options(visit)

if (fold := show.fold(words("options.pool_question"), "pooling")).open:
    with fold:
        lever_inputs.partner_inputs(visit)
        if care_type.levers.partners:
            _, pool = pooling(scenario, care_type.name)
            show.section(words("options.pool_title"), wording.pooling_sentence(words, pool))
            show.table(wording.pooling_table(words, pool, care_type))
            show.aside(words("options.pool_text"))
            lever_inputs.partners_as_providers(visit)

"""What else could we do, and how does it compare with more beds?"""

from functools import partial

import streamlit as st

from dashboard import inputs, jobs, lever_inputs, show
from dashboard.frame import open_page
from display import options as wording
from display.charts.options import ranking
from display.simulation import overbed_sentence
from engine.planning.levers import by_itself, options
from engine.simulation.search import improve

visit = open_page()
words, care_type = visit.words, visit.care_type
scenario = by_itself(visit.scenario, care_type.name)

answer = st.container()
picture, controls = st.columns([3, 1], gap="medium")
with controls:
    lever_inputs.lever_sizes(visit)
table = st.container()
show.section(words("simulation.search_title"), words("options.week_text"))
search = partial(improve, scenario, care_type.name, 0)
searched = None
with show.refusals_as_notices():
    searched = jobs.result_of("search", (scenario, care_type.name), search, ask_first=True)
week = st.container()
show.section(words("options.pool_title"))
pooling = st.container()
lever_inputs.partner_inputs(visit)

with answer:
    found = jobs.result_of("options", scenario, partial(options, scenario, care_type.name))
if found:
    if searched:
        found = found.with_week(searched.best.beds, searched.over_flat(care_type))
        with week:
            show.notices([words("options.week_found", week=searched.best.beds)], "good")
            show.notices([overbed_sentence(words, searched, care_type)])
    sentence = wording.options_sentence(words, found, care_type)
    with answer:
        show.headline(sentence, wording.context_sentence(words, found, care_type))
    with picture:
        names = {key: words(f"options.measure.{key}") for key in ("euros", "blocked")}
        measure = inputs.switch(words("app.show"), "options_measure", names)
        show.chart(ranking(words, found, care_type, measure), "ranking", sentence)
    with table:
        ranked = wording.options_table(words, found, care_type)
        show.table(ranked)
        show.aside(words("options.table_text"))
        show.table_download(ranked, "options_table", words("options.file"))
    with pooling:
        show.paragraph(wording.pooling_sentence(words, found.pool))
        show.table(wording.pooling_table(words, found.pool, care_type))

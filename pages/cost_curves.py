"""Why this number of beds, and what would another cost?"""

import streamlit as st

from dashboard.shell import show
from dashboard.shell.frame import open_page
from dashboard.views.region_views import say_scope
from display import curves as wording
from display.charts import costs as charts
from display.decided import decided_sentence
from display.words import joined
from engine.planning.beds import advice

visit = open_page()
words, case = visit.words, visit.case
current_beds = visit.care_type.current_beds
curve = advice.curve_around(case, current_beds)

answer = wording.near_sentence(words, case)
show.headline(answer, words("curves.lead"))
say_scope(visit, "region")
show.tiles(wording.neighbour_tiles(words, case))
show.chart(charts.cost_parts(words, case, curve, current_beds), "cost_parts", answer)
# It keeps its place, filled or not, so that the charts below are not drawn anew.
with st.empty():
    said = joined(decided_sentence(words, visit.scenario, case.name), wording.basis_sentence(words, case))
    show.notice(said, "info")

show.section(words("curves.queue_title"), wording.queue_sentence(words, case))
show.chart(charts.waiting_and_empty(words, case, curve, current_beds), "queue", words("curves.queue_title"))

models = wording.models_sentence(words, case)
show.section(words("curves.models_title"), models)
show.chart(charts.five_models(words, case, curve, current_beds), "five_models", models)
show.table(wording.models_table(words, case))

with st.expander(words("curves.table")):
    table = wording.curve_table(words, case, curve)
    show.table_download(table, "curve_table", words("curves.file"))
    show.table(table)
    show.aside(words("overview.costs_note"))

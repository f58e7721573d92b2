"""Who should pay whom?"""

import streamlit as st

from dashboard import inputs, show
from dashboard.contracts_view import contracts_view
from dashboard.frame import open_page
from display import split as wording
from display.advice import cautions
from display.charts import costs as charts
from engine.planning import advice
from engine.planning.split import from_alone, from_today

visit = open_page()
words, case = visit.words, visit.case
current_beds = visit.care_type.current_beds
alone, today = from_alone(case), from_today(case, current_beds)
moves = {"today": today, "alone": alone} if today else {"alone": alone}

answer = st.container()
names = {key: words(f"split.start.{key}", beds=move.start.beds) for key, move in moves.items()}
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    view = inputs.views("split", ("payment", "contracts"))
    start = inputs.switch(words("split.start.label"), "start", names)
move = moves[start]
if view == "contracts":
    # From today if that is chosen or, for want of today's beds here, cannot be.
    contracts_view(visit, answer, from_today=start == "today" or not today)
    st.stop()

with answer:
    show.headline(wording.payment_sentence(words, move), wording.effect_sentence(words, move))
    show.notices(cautions(words, case, current_beds) if start == "today" or not today else [])
    show.tiles(wording.split_tiles(words, move))

left, right = st.columns([3, 2], gap="large")
with left:
    why = words("split.why", alone=alone.start.beds, wait=alone.start.mean_wait_days)
    show.section(words("split.why_title"), why)
    curve = advice.curve_around(case, current_beds, alone.start.beds)
    show.chart(charts.party_costs(words, case, curve, current_beds), "party_costs", why)
if move.has_deal:
    with right:
        show.section(words("split.try_title"))
        steps, even = wording.payment_steps(move)
        label = words(f"split.slider.{wording.payer(move)}")
        # Without a key, the slider starts again at the even split when the range changes.
        payment = st.select_slider(label, steps, even, format_func=words.euro)
        results = wording.results_at(move, payment)
        sentence, kind = wording.result_sentence(words, results)
        extremes = [
            result for end in (steps[0], steps[-1]) for result in wording.results_at(move, end).values()
        ]
        show.chart(
            charts.party_results(words, results, (min(extremes), max(extremes))), "party_results", sentence
        )
        show.notice(sentence, kind)

with st.expander(words("split.table")):
    rows = [(words(f"common.{key}"), each.start) for key, each in moves.items()]
    show.table(wording.parties_table(words, [*rows, (words("common.advice"), move.joint)]))

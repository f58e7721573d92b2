"""How many beds, and what does that save?"""

from functools import partial

import streamlit as st

from dashboard import inputs, show
from dashboard.frame import open_page
from dashboard.links import pinned_link, verdict_link
from display import advice as wording
from display.doubt import certainty_sentence
from display.split import payment_sentence
from display.ward_picture import ward_picture
from engine.planning.doubt import doubt
from engine.planning.split import starting_move

visit = open_page()
words, case, scenario = visit.words, visit.case, visit.scenario
current_beds = visit.care_type.current_beds
move = starting_move(case, current_beds)
rows = [
    (wording.start_name(words, move.start, current_beds), move.start),
    (words("common.advice"), move.joint),
]

show.headline(wording.advice_sentence(words, case, current_beds), payment_sentence(words, move))
show.notices(wording.cautions(words, case, current_beds))
show.tiles(wording.move_tiles(words, move, current_beds))
st.html(ward_picture(words, rows))
with st.container(horizontal=True, gap="medium"):
    show.link("sensitivity", certainty_sentence(words, doubt(case, visit.care_type.ranges)), "together")
    verdict_link(visit)
pinned_link(visit)
show.notice(wording.origin_sentence(words, visit.care_type), "info")

if len(scenario.care_types) > 1:
    show.section(words("overview.all_types"))
    show.table(wording.care_types_table(words, scenario))


show.section(words("overview.target.title"))
share, days, answer = st.columns([1, 1, 2.4], vertical_alignment="bottom")
with share:
    label, about = words("overview.target.share"), words("overview.target.share_help")
    set_share = partial(visit.change_setting, "target", "share")
    inputs.percentage(label, "target_share", scenario.target.share, set_share, 1.0, help=about)
with days:
    label, about = words("overview.target.days"), words("overview.target.days_help")
    inputs.number(
        label,
        "target_days",
        scenario.target.within_days,
        partial(visit.change_setting, "target", "within_days"),
        1.0,
        help=about,
    )
with answer:
    show.paragraph(wording.target_sentence(words, case, scenario.target))

with st.expander(words("overview.figures")):
    show.table(wording.outcome_table(words, rows, marked_row=1))
    show.aside(words("overview.costs_note"))

"""How many beds, and what does that save?"""

import streamlit as st

from dashboard import inputs, show
from dashboard.frame import open_page
from dashboard.verdict_link import verdict_link
from display import advice as wording
from display.split import payment_sentence
from display.ward_picture import ward_picture
from engine.errors import Refusal

visit = open_page()
words, case, scenario = visit.words, visit.case, visit.scenario
current_beds = visit.care_type.current_beds
start_name, move = wording.starting_move(words, case, current_beds)
rows = [(start_name, move.start), (words("common.advice"), move.joint)]

show.headline(wording.advice_sentence(words, case, current_beds), payment_sentence(words, move))
show.notices(wording.cautions(words, case, current_beds))
show.tiles(wording.move_tiles(words, move, current_beds))
st.html(ward_picture(words, rows))
verdict_link(visit)
show.notice(wording.origin_sentence(words, visit.care_type), "info")

if len(scenario.care_types) > 1:
    show.section(words("overview.all_types"))
    show.table(wording.care_types_table(words, scenario))


def set_target(**changes: float) -> None:
    visit.change(visit.scenario.changed(target=visit.scenario.target.changed(**changes)))


def set_percentage(percentage: float) -> None:
    if not 0 < percentage < 100:
        raise Refusal("percentage", value=percentage)
    set_target(share=percentage / 100)


show.section(words("overview.target.title"))
share, days, answer = st.columns([1, 1, 2.4], vertical_alignment="bottom")
with share:
    label, about = words("overview.target.share"), words("overview.target.share_help")
    inputs.number(label, "target_share", 100 * scenario.target.share, set_percentage, 1.0, help=about)
with days:
    label, about = words("overview.target.days"), words("overview.target.days_help")
    inputs.number(
        label,
        "target_days",
        scenario.target.within_days,
        lambda d: set_target(within_days=d),
        1.0,
        help=about,
    )
with answer:
    show.paragraph(wording.target_sentence(words, case, scenario.target))

with st.expander(words("overview.figures")):
    show.table(wording.outcome_table(words, rows, marked_row=1))
    show.aside(words("overview.costs_note"))

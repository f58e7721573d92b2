"""All doubts together, on "Sensitivity": a range for each unknown, and what follows from them."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.fields import inputs
from dashboard.shell import show
from dashboard.shell.state import Visit
from display import doubt as wording
from display.charts.options import chance_best
from display.decided import decided_sentence
from display.sensitivity import as_entered
from engine.errors import Refusal
from engine.planning.beds.decision import decision
from engine.planning.ranges.doubt import UNKNOWNS, doubt, ends, worth_of_knowing
from engine.queueing.flow import NO_FLOW


def doubt_view(visit: Visit, top: DeltaGenerator) -> None:
    words, case, ranges = visit.words, visit.case, visit.care_type.ranges
    found, worth = doubt(case, ranges), worth_of_knowing(case, ranges)
    sentence = wording.certainty_sentence(words, found)
    with top:
        show.headline(sentence, wording.regret_sentence(words, found))
        show.notice(decided_sentence(words, visit.scenario, case.name), "info")
    saving = wording.saving_tile(words, decision(visit.scenario, case.name))
    show.tiles([*saving, *wording.doubt_tiles(words, found, worth)])
    left, right = st.columns(2, gap="large")
    with left:
        show.chart(chance_best(words, found), "chance_best", sentence)
    with right:
        show.aside(words("doubt.ranges_text") + f" {words('doubt.facts_fixed')}" * (case.flow != NO_FLOW))
        for name in UNKNOWNS:
            _range_inputs(visit, name)
    show.section(words("doubt.measure_title"), wording.measuring_sentence(words, worth))
    show.table(wording.ranges_table(words, ends(case, ranges), worth))
    with st.expander(words("doubt.table")):
        show.table(wording.doubt_table(words, found))
        show.aside(words("doubt.table_text"))


def _range_inputs(visit: Visit, name: str) -> None:
    words, ranges = visit.words, visit.care_type.ranges
    label, step = words(f"sensitivity.axis.{name}"), 0.01 if name == "recovery" else 1.0

    def apply(side: int, end: float) -> None:
        value, both = getattr(visit.case, name), list(ends(visit.case, visit.care_type.ranges)[name])
        both[side] = end = end / as_entered(name, 1)
        unit = 1 if name == "recovery" else value
        if not both[0] <= value <= both[1] or (
            name != "recovery" and not 0.001 * value <= end <= 1000 * value
        ):
            raise Refusal("range_misses_value", label=label, value=as_entered(name, value))
        visit.change_own_setting("ranges", name, [each / unit for each in both] if unit else None)

    with inputs.problems_below(), st.container(horizontal=True, vertical_alignment="center", wrap=False):
        mark = f" :gray[· {words('common.origin.assumed')}]" if getattr(ranges, name) is None else ""
        st.markdown(show.literal(label) + mark, width="stretch")
        options = {"digits": 3, "label_visibility": "collapsed", "width": 84, "called": label}
        for side, end in enumerate(ends(visit.case, ranges)[name]):
            full_label = f"{label}, {words(('column.lowest', 'column.highest')[side])}"
            key, value = f"range_{name}_{side}", as_entered(name, end)
            inputs.number(full_label, key, value, partial(apply, side), step, **options)

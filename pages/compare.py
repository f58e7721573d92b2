"""What if we change something?"""

from functools import partial

import streamlit as st

from dashboard.fields import inputs
from dashboard.shell import show
from dashboard.shell.frame import open_page
from dashboard.shell.state import pins_in_link
from display import comparison as wording
from display.cautions import cautions_of, worded

visit = open_page()
words, scenario, pins = visit.words, visit.scenario, visit.pins


def pin_by_name() -> None:
    visit.pin(st.session_state["pin_name"])
    st.session_state["pin_name"] = ""


answer = st.container()
actions = st.container(horizontal=True, vertical_alignment="bottom")
tables = st.container()
with st.container(horizontal=True, vertical_alignment="center"):
    if visit.history and (removed := visit.history[-1].removed_pin):
        show.notice(words("compare.removed", name=removed[0]), "info")
        inputs.button(words("compare.bring_back"), "bring_back", visit.undo, icon=":material/undo:")
if pins:
    show.section(words("compare.keep_title"))
with st.container(horizontal=True, vertical_alignment="bottom"):
    st.text_input(words("compare.name"), key="pin_name", placeholder=words("compare.name_example"), width=340)
    kind = "secondary" if pins else "primary"
    inputs.button(words("compare.pin_this"), "pin_named", pin_by_name, icon=":material/keep:", type=kind)

if not pins:
    with answer:
        show.headline(words("compare.empty"), words("compare.empty_text"))
    st.stop()

with actions:
    names = {name: name for name in reversed(pins)}
    name = inputs.view_choice(st.selectbox, words("split.start.label"), "pinned", names, width=280)
    restore = partial(visit.change, pins[name], "")
    inputs.button(words("compare.restore"), "restore", restore, help=words("compare.restore_help"))
    inputs.button(words("compare.unpin"), "unpin", partial(visit.unpin, name), type="tertiary")
with answer:
    show.headline(wording.comparison_sentence(words, name, pins[name], scenario))
    own = cautions_of(words, scenario)
    theirs = [each for each in cautions_of(words, pins[name]) if each not in own]
    show.notices(f"{name}: {text}" for text in worded(words, theirs, len(pins[name].names) > 1))
with tables:
    sides = (name, pins[name], scenario, words("compare.now"))
    show.table(wording.outcomes_table(words, *sides))
    if (by_provider := wording.providers_table(words, *sides)).rows:
        show.table(by_provider)
    if (changed := wording.inputs_table(words, *sides)).rows:
        show.section(words("compare.inputs_title"))
        show.table(changed)
if len(pins) > 1:
    show.table(wording.pins_table(words, pins))
show.notices([] if pins_in_link(visit) else [words("compare.not_in_link")])

"""Who pays whom, for how long, and checked how?"""

from datetime import date

import streamlit as st

from dashboard.fields import terms_inputs
from dashboard.shell import show
from dashboard.shell.frame import open_page
from dashboard.shell.take_home import agreement_downloads
from dashboard.views.contracts_view import contracts_view, why_view
from display import agreement as wording
from display import clauses
from display.span import Span, span_of
from engine.planning.money.contracts import agreement, for_the_term

visit = open_page()
words, scenario, today = visit.words, visit.scenario, date.today()
agreed = for_the_term(scenario, today)
if not all(each.from_today for each in agreed.values()):
    # The cautions under it say why.
    show.headline(words("agreement.needs_today.title"), words("agreement.needs_today.text"))
    terms_inputs.todays_beds(visit)
    st.stop()

show.headline(wording.deal_sentence(words, agreed), wording.reason_sentence(words, agreed))
# Always there, so that the inputs below keep their place when a caution comes or goes.
with st.container():
    show.notices([*wording.loss_cautions(words, agreed), clauses.wlz_caution(words, scenario, agreed)])
    terms_inputs.payment_change(visit, agreed)
    show.tiles(wording.gain_tiles(words, agreed))

amounts, paper = st.columns([6, 5], gap="large")
with amounts:
    terms_inputs.payment_slider(visit, agreed)
    show.table(wording.gains_table(words, agreed, with_ranges=False))
    show.aside(f"{wording.insurer_sentence(words, agreed)} {wording.risk_sentence(words, agreed)}".strip())
with paper:
    terms_inputs.parties_and_term(visit, today)
    show.aside(clauses.term_note(words, agreed, today))
    agreement_downloads(visit, today)
    show.aside(words("regional.who_sees") * wording.has_region(agreed))
with st.container():
    show.notice(words("agreement.has_examples") * clauses.rests_on_examples(scenario.care_types), "info")
with st.container():
    terms_inputs.refunds(visit)

show.section(words("agreement.on_paper"), clauses.beds_sentence(words, agreed))
show.table(clauses.beds_table(words, scenario, agreed))
levers, payment = clauses.levers_sentence(words, scenario, agreed), clauses.payment_clauses(words, agreed)
show.bullets(filter(None, [levers, " ".join(payment), *clauses.review_clauses(words, scenario.terms, today)]))

if (fold := show.fold(words("agreement.fold.terms"), "more_terms")).open:
    with fold:
        terms_inputs.more_terms(visit)
yearly, about_years = agreement(scenario), words("term.whole_years") * (span_of(agreed.values()) != Span())
# The view that the contracts had before they folded away.
if st.session_state.pop("linked_view", None) == "contracts":
    st.session_state["other_forms"] = True
if (fold := show.fold(words("agreement.fold.forms"), "other_forms")).open:
    with fold:
        show.aside(about_years)
        contracts_view(visit, yearly)
if (fold := show.fold(words("split.why_title"), "why_pay")).open:
    with fold:
        show.aside(about_years)
        why_view(visit, yearly[visit.care_type.name])

"""The contracts on "Who pays": their terms as controls, the three forms, and the term sheet."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import inputs, jobs, show
from dashboard.state import Visit
from display import contracts as wording
from engine.planning.contracts import agreement
from engine.scenario_options import CONTRACT_FORMS


def contracts_view(visit: Visit, top: DeltaGenerator, from_today: bool) -> None:
    from engine.simulation.years import (
        years_of,
    )  # Loads the compiler, which the payment itself does not need.

    words, scenario, name = visit.words, visit.scenario, visit.care_type.name
    agreed = agreement(scenario, from_today)
    chosen = agreed[name]
    with top:
        show.headline(wording.contract_sentence(words, chosen), wording.terms_sentence(words, chosen))
    _terms(visit)
    show.notices(wording.contract_cautions(words, chosen))
    key = (scenario.care_types, scenario.method, from_today)
    years = jobs.result_of("years", key, partial(years_of, scenario, agreed)) or {}
    show.table(wording.forms_table(words, chosen, years.get(name)))
    show.aside(words("contracts.table_text"))

    show.section(words("contracts.sheet_title"))
    sheet = wording.term_sheet(words, agreed, years)
    show.table(sheet)
    if len(agreed) > 1:
        show.bullets(f"{name}: {wording.terms_sentence(words, each)}" for name, each in agreed.items())
    show.table_download(sheet, "term_sheet", words("contracts.file"))


def _terms(visit: Visit) -> None:
    words, terms = visit.words, visit.scenario.terms
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = {form: words(f"contracts.form.{form}") for form in CONTRACT_FORMS}
        set_form = partial(visit.change_setting, "terms", "form")
        inputs.choice(st.selectbox, words("column.contract"), "form", terms.form, set_form, names, width=220)
        shares = {
            "vvt_share_of_gain": terms.form != "standby",
            "vvt_share_of_cost": terms.form == "shared",
            "insurer_share": True,
        }
        for key, applies in shares.items():
            if applies:
                label, about = words(f"contracts.{key}.label"), words(f"contracts.{key}.help")
                inputs.percentage(
                    label,
                    key,
                    getattr(terms, key),
                    partial(visit.change_setting, "terms", key),
                    help=about,
                    width=230,
                )

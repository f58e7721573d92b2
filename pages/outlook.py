"""What is coming: in weeks, in years, and for the hospital's ward?"""

from datetime import date
from functools import partial

import streamlit as st

from dashboard import inputs, jobs, show
from dashboard.frame import open_page
from display import outlook as wording
from display.charts import options as charts
from engine.planning import outlook
from engine.planning.advice import advised

visit = open_page()
words, scenario, care_type = visit.words, visit.scenario, visit.care_type
change = partial(visit.change_own_setting, "outlook")

answer = st.container()
with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
    view = inputs.views("outlook", ("weeks", "years", "ward"))
    controls = st.container(horizontal=True, width="content")


def weeks() -> None:
    in_bed, waiting = outlook.state_now(care_type, scenario.method)
    with controls:
        for key, value in {"in_bed": in_bed, "waiting": waiting, "weeks": care_type.outlook.weeks}.items():
            label, about = words(f"outlook.input.{key}.label"), words(f"outlook.input.{key}.help")
            inputs.number(label, f"now_{key}", value, partial(change, key), 1, help=about, width=150)
    work = partial(outlook.coming_weeks, care_type, scenario.method)
    if found := jobs.result_of("weeks", (care_type, scenario.method), work):
        sentence = wording.weeks_sentence(words, found)
        is_assumed = care_type.outlook.waiting is None and care_type.outlook.in_bed is None
        with answer:
            show.headline(sentence, words("outlook.assumed_start" if is_assumed else "outlook.entered_start"))
        for measure, column in zip(("waiting", "in_bed"), st.columns(2), strict=True):
            with column:
                show.chart(
                    charts.coming_weeks(words, found, measure), f"weeks_{measure}", words(f"column.{measure}")
                )
        show.aside(words("outlook.band_text"))
        show.table_download(wording.weeks_table(words, found), "weeks_table", words("outlook.file"))


def years() -> None:
    growth, this_year = care_type.outlook.growth_per_year, date.today().year
    with controls:
        label, about = words("outlook.input.growth.label"), words("outlook.input.growth.help")
        inputs.percentage(
            label, "growth", growth, partial(change, "growth_per_year"), 0.5, help=about, width=260
        )
    found = outlook.coming_years(visit.case, growth)
    sentence = wording.years_sentence(words, found, growth, this_year)
    with answer:
        show.headline(sentence)
    show.chart(charts.coming_years(words, found, this_year), "years", sentence)
    show.table(wording.years_table(words, found, this_year))


def ward() -> None:
    with controls:
        label, about = words("outlook.input.ward.label"), words("outlook.input.ward.help")
        resize = lambda beds: visit.change(visit.scenario.changed(ward_beds=beds))  # noqa: E731
        inputs.number(label, "ward_beds", scenario.ward_beds, resize, 1, help=about, width=260)
    if found := jobs.result_of(
        "ward", (scenario, care_type.name), partial(outlook.ward_curve, scenario, care_type.name)
    ):
        today, advice = care_type.current_beds or 0, advised(visit.case).beds
        sentence = wording.ward_sentence(words, found, care_type.name, today, advice)
        with answer:
            show.headline(sentence, words("outlook.ward_text"))
        show.notices([] if found.exact else [words("outlook.approximate")])
        show.chart(charts.lost_referrals(words, found, today, advice), "ward", sentence)


{"weeks": weeks, "years": years, "ward": ward}[view]()

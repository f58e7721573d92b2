"""The adopted winter block on Options: what it is, how it fares, and the parties' own choice of it."""

from functools import partial

import streamlit as st

from dashboard.fields import inputs
from dashboard.fields.lever_inputs import own_cost
from dashboard.shell import jobs, show
from dashboard.shell.state import Visit
from display import winter as wording
from display.charts.winter import beds_through_the_year
from display.months import day_name
from engine.planning.beds.decision import decision
from engine.planning.winter.plan import WinterPlan, winter_plan
from engine.scenario.options import Winter
from engine.year import DAYS_PER_YEAR, as_month_day

_WIDTH = 175


def winter_view(visit: Visit) -> None:
    words, plan = visit.words, winter_plan(visit.scenario, visit.care_type.name)
    sentence = wording.plan_sentence(words, plan)
    show.section(words("winter.title"), sentence, wording.division_sentence(words, plan.decision.case))
    # Above all that a choice changes in size, so that the inputs stay under the pointer.
    if (fold := show.fold(words("winter.fold"), "winter_choice")).open:
        with fold:
            _own_choice(visit)
    show.notice(wording.choice_sentence(words, plan), "info")
    if not plan.block:
        return
    chart, table = st.columns([7, 6], gap="large")
    with chart:
        show.chart(beds_through_the_year(words, plan), "winter_chart", sentence)
        show.aside(words("winter.chart.text"))
    with table:
        show.table(wording.winters_table(words, plan))
        show.aside(f"{wording.table_note(words, plan)} {wording.closing_sentence(words, plan)}")
    with show.refusals_as_notices():
        _trigger(visit, plan)


def _trigger(visit: Visit, plan: WinterPlan) -> None:
    from engine.simulation.early_opening import early_opening  # Loads the placement kernel.

    about = visit.care_type, plan.decision.case, plan.decision.beds
    found = jobs.result_of("early", about, partial(early_opening, *about))
    if found and (said := wording.trigger_sentence(visit.words, found)):
        show.paragraph(said)


def _own_choice(visit: Visit) -> None:
    words, wish = visit.words, visit.care_type.levers.winter or Winter()
    advice = words("winter.field.advice")
    days = {"": advice} | {as_month_day(day): day_name(words, day) for day in range(DAYS_PER_YEAR)}
    with inputs.problems_below(), st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for field, value in (("beds", visit.care_type.chosen_beds), *wish):
            key, label = f"winter_{field}", words(f"winter.field.{field}.label")
            about = {"help": words(f"winter.field.{field}.help"), "width": _WIDTH}
            apply = partial(_choose, visit, field)
            if field in ("opens", "closes"):
                inputs.choice(st.selectbox, label, key, value or "", apply, days, **about)
            else:
                inputs.number(label, key, value, apply, 1, placeholder=advice, **about)
        own_cost(visit, "winter", _WIDTH + 30)


def _choose(visit: Visit, field: str, value: int | str | None) -> None:
    old = visit.care_type
    if field == "beds":
        new = old.changed(chosen_beds=value)
    else:
        wish = (old.levers.winter or Winter()).changed(**{field: None if value == "" else value})
        new = old.changed(levers=old.levers.changed(winter=None if wish == Winter() else wish))
    decision(visit.scenario.replacing(new.name, new), new.name)  # Refuses a queue that never settles.
    visit.change_care_type(new)

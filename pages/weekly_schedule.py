"""Should the beds follow the week?"""

from functools import partial

import streamlit as st

from dashboard.fields import inputs, rule_inputs
from dashboard.shell import jobs, show
from dashboard.shell.frame import open_page
from dashboard.shell.links import verdict_link
from dashboard.views.region_views import one_ward, say_scope
from display import schedule as wording
from display.charts.schedule import week_steps
from engine.errors import Refusal
from engine.planning.beds.by_provider import by_provider
from engine.planning.schedule.review import best_and_flat, natural_beta, rule_costs, with_rules_of_thumb
from engine.presets import CRISIS

visit = open_page()
words, scenario = visit.words, by_provider(visit.scenario)

answer = st.container()
say_scope(visit, "by_provider", of_all=True)
care_type = one_ward(visit)
name = care_type.name
picture, controls = st.columns([3, 2], gap="medium")
with answer:
    try:
        found = jobs.result_of("schedule", scenario, partial(best_and_flat, scenario))
    except Refusal as refusal:
        found = None
        show.headline(words("schedule.no_week"))
        show.notice(words.refusal(refusal), "error")

if found:
    priced = found.best.priced.care_types[name]
    sentence = wording.schedule_sentence(words, found, name)
    with picture:
        show.chart(week_steps(words, care_type, priced), "week", sentence)
        if len(set(priced.beds.total)) > 1:
            show.aside(words("schedule.no_carry_over"))
            show.link("simulation_check", words("schedule.check_link"), "week")
        else:
            verdict_link(visit)
            is_example = visit.scenario.names == (name,) and care_type.origins.stay.kind == "example"
            if is_example and name != CRISIS.name:
                inputs.button(words("schedule.try_short"), "try_short", partial(visit.add_care_type, CRISIS))
    with answer:
        show.headline(
            sentence, wording.reason_sentence(words, found, care_type, bool(visit.care_type.providers))
        )
        show.notices([wording.time_limit_sentence(words, found.best)])
        show.tiles(wording.schedule_tiles(words, found, name))

# Whatever the answer, as the controls are the way out of a conflict.
with controls:
    rule_inputs.change_rules(visit)
    rule_inputs.add_group_rules(visit)
    if found:
        whole = wording.whole_week_table(words, found.best.priced)
        show.table_download(whole, "week_table", words("schedule.file"), words("schedule.download"))
rule_inputs.group_rules(visit)

if found:
    if found.planner.own_rules:
        show.section(words("schedule.rule_costs_title"), words("schedule.rule_costs_text"))
        if costs := jobs.result_of("rule_costs", scenario, partial(rule_costs, found)):
            show.table(wording.rule_costs_table(words, costs))
    if (days := show.fold(words("schedule.days_title", name=name), "week_days")).open:
        with days:
            show.table(wording.weekday_table(words, priced))
    if len(scenario.care_types) > 1:
        with st.expander(words("overview.all_types")):
            show.table(wording.all_types_table(words, found.best.priced))
    if (simple := show.fold(words("schedule.simple_title"), "week_simple")).open:
        with simple:
            show.paragraph(words("schedule.simple_text"))
            with show.refusals_as_notices():
                if full := jobs.result_of("simple", scenario, partial(with_rules_of_thumb, scenario, found)):
                    show.table(wording.simple_weeks_table(words, full, name))
            rule_inputs.beta_input(visit, natural_beta(care_type, scenario.method))

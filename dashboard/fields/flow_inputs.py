"""Why patients wait beside a full house: the five facts, asked as a manager would be asked."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.fields.care_type_inputs import help_and_mark, set_cost, set_entered
from dashboard.shell import show
from dashboard.shell.state import Visit
from display.months import month_names
from engine.scenario.flow import Peak, peak_of, season_with
from engine.scenario.rules import WEEKDAYS

_NO_SEASON = -1
_FIRST_EXTRA = 0.1


def flow_inputs(visit: Visit) -> None:
    """Folded away until wanted."""
    fold = show.fold(visit.words("flow.title"), "flow_facts")
    if fold.open:
        with fold:
            flow_questions(visit)


def flow_questions(visit: Visit) -> None:
    words, care_type = visit.words, visit.care_type
    _days(visit, "handover_days", 0.5)
    inputs.choice(
        st.pills,
        words("flow.admission_days.label"),
        "admission_days",
        list(care_type.admission_days or WEEKDAYS),
        lambda days: set_entered(visit, "admission_days", None if len(days) == 7 else days),
        dict(zip(WEEKDAYS, words.weekdays(), strict=True)),
        selection_mode="multi",
        wrap=True,
        **_about(visit, "admission_days"),
    )
    _days(visit, "turnaround_days", 0.5)
    _days(visit, "patience_days", 1.0, placeholder=words("flow.patience_days.never"))
    if care_type.patience_days:
        elsewhere_input(visit, "elsewhere")
    _season(visit)


def elsewhere_input(visit: Visit, key: str, **options: Any) -> None:
    label, about = visit.words("flow.elsewhere.label"), visit.words("flow.elsewhere.help")
    cost = visit.care_type.costs.elsewhere
    inputs.number(label, key, cost, partial(set_cost, visit, "elsewhere"), 100.0, help=about, **options)


def _days(visit: Visit, field: str, step: float, **options: Any) -> None:
    label, days = visit.words(f"flow.{field}.label"), getattr(visit.care_type, field)
    options |= _about(visit, field)
    inputs.number(label, field, days, partial(set_entered, visit, field), step, digits=3, **options)


def _season(visit: Visit) -> None:
    words, factors = visit.words, visit.care_type.month_factors
    peak = peak_of(factors) if factors else Peak(_NO_SEASON, _FIRST_EXTRA)

    def change(**changes: Any) -> None:
        now = visit.care_type.month_factors
        wanted = (peak_of(now) if now else peak)._replace(**changes)
        set_entered(visit, "season", None if wanted.month == _NO_SEASON else season_with(wanted, now))

    inputs.choice(
        st.selectbox,
        words("flow.season.label"),
        "busiest_month",
        peak.month,
        lambda month: change(month=month),
        {_NO_SEASON: words("flow.season.none"), **dict(enumerate(month_names(words)))},
        **_about(visit, "season"),
    )
    if factors:
        label, about = words("flow.extra.label"), words("flow.extra.help")
        inputs.percentage(
            label, "busier", peak.extra, lambda extra: change(extra=extra), digits=3, help=about
        )
        months = zip(month_names(words, "abbreviated"), factors, strict=True)
        show.aside(" · ".join(f"{name}\u00a0{words.pct(factor)}" for name, factor in months))


def _about(visit: Visit, field: str) -> dict[str, Any]:
    return help_and_mark(visit, f"flow.{field}.help", getattr(visit.care_type.origins, field))

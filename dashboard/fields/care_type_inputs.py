"""The inputs of the selected care type."""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import streamlit as st

from dashboard.fields import inputs
from dashboard.shell import show
from dashboard.shell.state import Visit
from engine.errors import Refusal
from engine.scenario import ENTERED, MODELS, Distribution, Origin
from engine.scenario.parts import MAX_COST
from engine.year import DAYS_PER_YEAR


def main_inputs(visit: Visit, with_demand: bool = True) -> None:
    """Without the demand where the page itself asks for it."""
    care_type, origins, costs = visit.care_type, visit.care_type.origins, visit.care_type.costs

    def set_recovery(recovery: float) -> None:
        visit.change_care_type(visit.care_type.with_recovery(recovery))

    with st.container(key="patient_rows"):
        if with_demand:
            _demand_rows(visit)
        recovery = care_type.recovery_while_waiting
        _row(visit, "recovery", origins.recovery_while_waiting, recovery, set_recovery, 0.1)
    with st.container(key="cost_rows"):
        show.aside(visit.words("sidebar.costs"))
        for key in ("blocked_bed", "empty_bed"):
            _row(visit, key, origins.of_cost(key), getattr(costs, key), partial(set_cost, visit, key), 10.0)
        margin = 0.0 - costs.used_bed
        _row(visit, "used_bed", origins.of_cost("used_bed"), margin, partial(_set_margin, visit), 5.0)


def _demand_rows(visit: Visit) -> None:
    words, care_type, origins = visit.words, visit.care_type, visit.care_type.origins
    options: dict[str, Any] = {"placeholder": words("sidebar.unknown")}
    if care_type.providers:
        options |= {"disabled": True, "help": words("region.beds_are_the_sum")}
    set_beds = partial(set_entered, visit, "current_beds")
    _row(visit, "current_beds", origins.current_beds, care_type.current_beds, set_beds, 1, **options)
    yearly = care_type.mean_arrivals * DAYS_PER_YEAR
    step = 1.0 if yearly < 100 else 10.0
    _row(visit, "arrivals", origins.arrivals_per_day, yearly, partial(_set_arrivals, visit), step, digits=2)
    options = {"digits": 4}
    # Else it would seem that the recorded stay which they gave was not taken.
    if care_type.evidence and care_type.evidence.waited_days and origins.stay == ENTERED:
        options["mark"] = words("sidebar.without_waiting")
    days = care_type.stay.mean_days
    _row(visit, "mean_stay", origins.stay, days, partial(_set_stay, visit, "mean_days"), 1.0, **options)


def _row(
    visit: Visit, key: str, origin: Origin, value: float | None, apply: Any, step: float, **options: Any
) -> None:
    about = help_and_mark(visit, f"sidebar.row_help.{key}", origin)
    inputs.number(visit.words(f"sidebar.row.{key}"), key, value, apply, step, **(about | options))


def help_and_mark(visit: Visit, phrase: str, origin: Origin | None) -> dict[str, Any]:
    """The options of an input that says where its value came from."""
    source = f" {visit.words('sidebar.from_file', file=origin.file)}" if origin and origin.file else ""
    return {"help": show.literal(visit.words(phrase) + source), "mark": _mark(visit, origin)}


def cost_input(visit: Visit, key: str, **options: Any) -> None:
    label, about = visit.words(f"sidebar.{key}.label"), visit.words(f"sidebar.{key}.help")
    cost = getattr(visit.care_type.costs, key)
    inputs.number(label, key, cost, partial(set_cost, visit, key), 10.0, help=about, **options)


def more_inputs(visit: Visit) -> None:
    words, care_type, method = visit.words, visit.care_type, visit.scenario.method
    stay, origins = care_type.stay, care_type.origins

    def ask(field: Callable[..., None], key: str, *arguments: Any, **options: Any) -> None:
        field(words(f"sidebar.{key}.label"), key, *arguments, help=words(f"sidebar.{key}.help"), **options)

    def reshape(name: Distribution) -> None:
        set_entered(visit, "stay", visit.care_type.stay.reshaped(name))

    select, tick = partial(inputs.choice, st.selectbox), partial(inputs.bound, st.checkbox)
    set_method = partial(visit.change_setting, "method")

    label, set_share = words("sidebar.row.hospital_share"), partial(set_entered, visit, "hospital_share")
    about = {"help": words("sidebar.hospital_share.help"), "mark": _mark(visit, origins.hospital_share)}
    inputs.percentage(label, "hospital_share", care_type.hospital_share, set_share, 5.0, digits=3, **about)
    cost_input(visit, "waiting_at_home", mark=_mark(visit, origins.of_cost("waiting_at_home")))
    _weekday_inputs(visit)
    # An observed shape can only come from a file.
    shapes = [name for name in get_args(Distribution) if name != "empirical" or stay.lengths]
    names = {name: words(f"common.distribution.{name}") for name in shapes}
    ask(select, "distribution", stay.distribution, reshape, names)
    fixed = stay.distribution in ("exponential", "empirical")
    ask(inputs.number, "cv", stay.spread, partial(_set_stay, visit, "cv"), 0.05, digits=3, disabled=fixed)
    names = {name: words(f"common.model.{name}") for name in MODELS}
    ask(select, "model", method.model, partial(set_method, "model"), names)
    ask(tick, "allen_cunneen", method.allen_cunneen, partial(set_method, "allen_cunneen"))


def _weekday_inputs(visit: Visit) -> None:
    def apply(day: int, rate: float) -> None:
        rates = list(visit.care_type.weekday_arrivals)
        rates[day] = rate
        set_entered(visit, "arrivals_per_day", rates)

    words = visit.words
    show.aside(words("sidebar.weekdays"))
    columns = [column for _ in range(3) for column in st.columns(3, gap="xsmall")]
    with inputs.problems_below():
        for day, rate in enumerate(visit.care_type.weekday_arrivals):
            label, name = words.weekdays()[day], words.weekdays("wide")[day]
            with columns[day]:
                inputs.number(label, f"weekday_{day}", rate, partial(apply, day), 0.01, digits=3, called=name)


def set_entered(visit: Visit, field: str, value: Any) -> None:
    visit.change_care_type(visit.care_type.set_from(ENTERED, **{field: value}))


def _set_stay(visit: Visit, field: str, value: float) -> None:
    set_entered(visit, "stay", visit.care_type.stay.changed(**{field: value}))


def _set_arrivals(visit: Visit, yearly: float) -> None:
    if yearly < 0:
        raise Refusal("invalid_value", key="arrivals", kind="greater_than", value=yearly, limit=0)
    visit.change_care_type(visit.care_type.with_mean_arrivals(yearly / DAYS_PER_YEAR))


def set_cost(visit: Visit, key: str, cost: float) -> None:
    if key == "empty_bed" and cost == 0:
        raise Refusal("empty_beds_free", care_type=visit.care_type.name)
    visit.change_care_type(visit.care_type.with_costs(ENTERED, **{key: cost}))


def _set_margin(visit: Visit, margin: float) -> None:
    if abs(margin) > MAX_COST:
        kind, limit = ("less_than_equal", MAX_COST) if margin > 0 else ("greater_than_equal", -MAX_COST)
        raise Refusal("invalid_value", key="used_bed", kind=kind, value=margin, limit=limit)
    set_cost(visit, "used_bed", 0.0 - margin)


def _mark(visit: Visit, origin: Origin | None) -> str:
    return visit.words(f"common.origin.{origin.kind}") if origin and origin != ENTERED else ""

"""The inputs of the selected care type."""

from functools import partial
from typing import Any, get_args

import streamlit as st

from dashboard import inputs, show
from dashboard.state import Visit
from engine.errors import Refusal
from engine.scenario import ENTERED, MODELS, Distribution


def main_inputs(visit: Visit) -> None:
    words, care_type = visit.words, visit.care_type

    def marked(key: str, field: str, value: float | None, apply: Any, step: float, **options: Any) -> None:
        origin = getattr(care_type.origins, field)
        source = f" {words('sidebar.from_file', file=origin.file)}" if origin.file else ""
        mark = "" if origin == ENTERED else words(f"common.origin.{origin.kind}")
        about = show.literal(words(f"sidebar.{key}.help") + source)
        inputs.number(
            words(f"sidebar.{key}.label"), key, value, apply, step, help=about, mark=mark, **options
        )

    rate, stay = care_type.mean_arrivals, care_type.stay.mean_days
    step = 0.01 if rate < 2 else 0.1 if rate < 20 else 1.0
    marked(
        "arrivals", "arrivals_per_day", rate, partial(_set_arrivals, visit), step, digits=3 + (rate >= 100)
    )
    marked("mean_stay", "stay", stay, lambda days: _set_stay(visit, mean_days=days), 1.0, digits=4)
    recovery = partial(_set, visit, "recovery_while_waiting")
    marked("recovery", "recovery_while_waiting", care_type.recovery_while_waiting, recovery, 0.1)
    beds = partial(_set, visit, "current_beds")
    marked(
        "current_beds", "current_beds", care_type.current_beds, beds, 1, placeholder=words("sidebar.unknown")
    )
    assumed = care_type.origins.costs != ENTERED
    show.aside(words("sidebar.costs") + (f" · {words('common.origin.assumed')}" if assumed else ""))
    main_costs = ("blocked_bed", "empty_bed", "used_bed")
    for key, column in zip(main_costs, st.columns(3, gap="xsmall"), strict=True):
        with column:
            cost_input(visit, key, explain=False)
    for key in main_costs:
        inputs.explain_problem(key, words(f"sensitivity.input.{key}"))


def cost_input(visit: Visit, key: str, **options: Any) -> None:
    def apply(value: float) -> None:
        if key == "empty_bed" and value == 0:
            raise Refusal("empty_beds_free", care_type=visit.care_type.name)
        visit.change_care_type(visit.care_type.with_costs(ENTERED, **{key: value}))

    label, about = visit.words(f"sidebar.{key}.label"), visit.words(f"sidebar.{key}.help")
    inputs.number(label, key, getattr(visit.care_type.costs, key), apply, 10.0, help=about, **options)


def more_inputs(visit: Visit) -> None:
    words, care_type, method = visit.words, visit.care_type, visit.scenario.method

    def texts(key: str) -> tuple[str, str]:
        return words(f"sidebar.{key}.label"), key

    def about(key: str) -> dict[str, Any]:
        return {"help": words(f"sidebar.{key}.help")}

    set_method = partial(visit.change_setting, "method")

    _weekday_inputs(visit)
    share = partial(_set, visit, "hospital_share")
    mark = words("common.origin.assumed") if care_type.origins.hospital_share != ENTERED else ""
    inputs.number(
        *texts("hospital_share"), care_type.hospital_share, share, 0.05, mark=mark, **about("hospital_share")
    )
    cost_input(visit, "waiting_at_home")
    stay = care_type.stay
    # An observed shape can only come from a file.
    shapes = [name for name in get_args(Distribution) if name != "empirical" or stay.lengths]
    names = {name: words(f"common.distribution.{name}") for name in shapes}
    inputs.choice(
        st.selectbox,
        *texts("distribution"),
        stay.distribution,
        lambda name: _set(visit, "stay", visit.care_type.stay.reshaped(name)),
        names,
        **about("distribution"),
    )
    fixed = stay.distribution in ("exponential", "empirical")
    inputs.number(
        *texts("cv"),
        stay.spread,
        lambda cv: _set_stay(visit, cv=cv),
        0.05,
        digits=3,
        disabled=fixed,
        **about("cv"),
    )
    names = {name: words(f"common.model.{name}") for name in MODELS}
    inputs.choice(
        st.selectbox, *texts("model"), method.model, partial(set_method, "model"), names, **about("model")
    )
    correct = partial(set_method, "allen_cunneen")
    inputs.bound(
        st.checkbox, *texts("allen_cunneen"), method.allen_cunneen, correct, **about("allen_cunneen")
    )


def _weekday_inputs(visit: Visit) -> None:
    def apply(day: int, rate: float) -> None:
        rates = list(visit.care_type.weekday_arrivals)
        rates[day] = rate
        _set(visit, "arrivals_per_day", rates)

    show.aside(visit.words("sidebar.weekdays"))
    columns = [column for _ in range(3) for column in st.columns(3, gap="xsmall")]
    for day, (name, rate) in enumerate(
        zip(visit.words.weekdays(), visit.care_type.weekday_arrivals, strict=True)
    ):
        with columns[day]:
            inputs.number(name, f"weekday_{day}", rate, partial(apply, day), 0.01, digits=3, explain=False)
    for day, name in enumerate(visit.words.weekdays("wide")):
        inputs.explain_problem(f"weekday_{day}", name)


def _set(visit: Visit, field: str, value: Any) -> None:
    visit.change_care_type(visit.care_type.set_from(ENTERED, **{field: value}))


def _set_stay(visit: Visit, **changes: Any) -> None:
    _set(visit, "stay", visit.care_type.stay.changed(**changes))


def _set_arrivals(visit: Visit, rate: float) -> None:
    visit.change_care_type(visit.care_type.with_mean_arrivals(rate))

"""The size and the cost of each lever, and the partners to pool with, as controls."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.fields.care_type_inputs import set_cost
from dashboard.shell import show
from dashboard.shell.state import Visit
from engine.errors import Refusal
from engine.planning.measures.pooling import as_one_region
from engine.scenario.options import MAX_PARTNERS, Levers, Partner
from engine.year import DAYS_PER_YEAR

_SHARES = {"handover": "faster_handover", "turnaround": "faster_turnaround", "stay": "shorter_stay"}
_AMOUNTS: dict[str, dict[str, float]] = {
    "surge": {"surge_beds": 1},
    "transfer_ward": {"transfer_beds": 1, "transfer_bed_cost": 10.0},
}
_WIDTH = 230


def lever_sizes(visit: Visit, keys: Iterable[str] | None = None) -> None:
    """A row for each of these levers; by default for all that apply."""
    for key in visit.care_type.usable_levers if keys is None else keys:
        row = st.container(horizontal=True, vertical_alignment="bottom", key=f"sizes_{key}")
        with inputs.problems_below(), row:
            _lever_row(visit, key)


def _lever_row(visit: Visit, key: str) -> None:
    words, levers = visit.words, visit.care_type.levers

    def size(number: Callable[..., None], field: str, step: float) -> None:
        value, apply = getattr(levers, field), partial(visit.change_own_setting, "levers", field)
        label, about = words(f"options.size.{field}.label"), words(f"options.size.{field}.help")
        mark = words("common.origin.assumed") if value == Levers.model_fields[field].default else ""
        number(label, field, value, apply, step, help=about, mark=mark, width=_WIDTH)

    st.markdown(f"**{show.literal(words(f'options.short.{key}'))}**", width=170)
    own_cost(visit, key)
    if key in _SHARES:
        size(inputs.percentage, _SHARES[key], 5.0)
    for field, step in _AMOUNTS.get(key, {}).items():
        size(inputs.number, field, step)
    if key == "surge":
        label, about = words("options.size.surge_cost.label"), words("options.size.surge_cost.help")
        cost, apply = visit.care_type.costs.overbed, partial(set_cost, visit, "overbed")
        inputs.number(label, "surge_cost", cost, apply, 10.0, help=about, width=_WIDTH)


def own_cost(visit: Visit, key: str, width: int = _WIDTH) -> None:
    def apply(cost: float | None) -> None:
        costs = visit.care_type.levers.yearly_costs.changed(**{key: cost})
        visit.change_own_setting("levers", "yearly_costs", costs)

    words, cost = visit.words, getattr(visit.care_type.levers.yearly_costs, key)
    about = {"help": words(f"options.cost.{key}"), "placeholder": words("options.cost.unknown")}
    inputs.number(words("options.cost.label"), f"yearly_{key}", cost, apply, 5000.0, width=width, **about)


def partner_inputs(visit: Visit) -> None:
    words, care_type = visit.words, visit.care_type
    partners = care_type.levers.partners or ()

    def replace(index: int, new: Partner | None) -> None:
        now = visit.care_type.levers.partners or ()
        kept = [*now[:index], *([new] if new else []), *now[index + 1 :]]
        visit.change_own_setting("levers", "partners", kept or None)

    def edit(index: int, field: str, value: Any) -> None:
        replace(index, partners[index].changed(**{field: value}))

    def set_referrals(index: int, count: float) -> None:
        try:
            edit(index, "arrivals_per_day", count / DAYS_PER_YEAR)
        except Refusal as refusal:
            refusal.facts |= {"value": count, "limit": (refusal.facts["limit"] or 0) * DAYS_PER_YEAR}
            raise

    def add(name: str) -> None:
        if name.strip():
            rate = min(max(care_type.mean_arrivals, 0.001), 100_000)
            replace(len(partners), Partner.of({"name": name.strip(), "arrivals_per_day": rate}))

    for index, partner in enumerate(partners):
        key, shown = f"partner_{index}", {"label_visibility": "collapsed" if index else "visible"}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rename = partial(edit, index, "name")
            inputs.text(words("column.organisation"), key, partner.name, rename, width=280, **shown)
            label, apply = words("column.referrals_year"), partial(set_referrals, index)
            yearly = partner.arrivals_per_day * DAYS_PER_YEAR
            inputs.number(label, f"{key}_rate", yearly, apply, 10.0, digits=4, width=170, **shown)
            remove = partial(replace, index, None)
            inputs.button(words("options.remove"), f"{key}_remove", remove, type="tertiary")
    if len(partners) < MAX_PARTNERS:
        label = words("options.add_partner" if partners else "options.first_partner")
        inputs.text(label, f"new_partner_{len(partners)}", "", add, width=280, autocomplete="off")


def partners_as_providers(visit: Visit) -> None:
    words = visit.words

    def go_on() -> None:
        name = visit.scenario.terms.vvt or words("region.numbered", number=1)
        visit.change_care_type(as_one_region(visit.care_type, name))

    about = words("options.partners_as_providers_help")
    inputs.button(words("options.partners_as_providers"), "partners_as_providers", go_on, help=about)

"""The sizes of the levers as controls."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard import inputs
from dashboard.care_type_inputs import cost_input
from dashboard.state import Visit
from engine.scenario_options import MAX_PARTNERS, Partner


def lever_sizes(visit: Visit) -> None:
    words, levers = visit.words, visit.care_type.levers
    change = partial(visit.change_own_setting, "levers")
    label, about = words("options.surge.label"), words("options.surge.help")
    inputs.number(label, "surge_beds", levers.surge_beds, partial(change, "surge_beds"), 1, help=about)
    cost_input(visit, "overbed")
    label, about = words("options.shorter.label"), words("options.shorter.help")
    inputs.percentage(label, "shorter_stay", levers.shorter_stay, partial(change, "shorter_stay"), help=about)


def partner_inputs(visit: Visit) -> None:
    words, care_type = visit.words, visit.care_type
    rate = min(max(float(f"{care_type.mean_arrivals:.3g}"), 0.001), 100_000)
    partners = care_type.levers.partners or (Partner(name=words("options.twin"), arrivals_per_day=rate),)

    def replace(index: int, new: Partner | None) -> None:
        kept = [*partners[:index], *([new] if new else []), *partners[index + 1 :]]
        visit.change_own_setting("levers", "partners", kept)

    def edit(index: int, field: str, value: Any) -> None:
        replace(index, partners[index].changed(**{field: value}))

    for index, partner in enumerate(partners):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            shown = {"label_visibility": "collapsed" if index else "visible"}
            inputs.bound(
                st.text_input,
                words("column.organisation"),
                f"partner_{index}",
                partner.name,
                partial(edit, index, "name"),
                width=280,
                **shown,
            )
            set_rate = partial(edit, index, "arrivals_per_day")
            inputs.number(
                words("column.arrivals"),
                f"partner_{index}_rate",
                partner.arrivals_per_day,
                set_rate,
                0.1,
                width=170,
                **shown,
            )
            if len(partners) > 1:
                inputs.button(
                    words("sidebar.remove"),
                    f"partner_{index}_remove",
                    partial(replace, index, None),
                    type="tertiary",
                )
    if len(partners) < MAX_PARTNERS:
        new = Partner(name=words("options.partner", number=len(partners) + 1), arrivals_per_day=rate)
        inputs.button(
            words("options.add_partner"),
            "add_partner",
            partial(replace, len(partners), new),
            icon=":material/add:",
        )

"""A care type's providers as a small table, and how freely its patients choose among them."""

from collections.abc import Callable
from functools import partial
from math import ceil
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.shell import show
from dashboard.shell.state import Visit
from display.providers import is_in_shares, particulars_sentence, shares_sentence
from engine.errors import Refusal
from engine.history.known import figures_of
from engine.scenario import ASSUMED, ENTERED, CareType
from engine.scenario.providers import MAX_PROVIDERS, Provider, first_choices, organisation
from engine.scenario.rules import WEEKDAYS

# Of the name, the beds, the share, the most beds and the button.
_WIDTHS = [3.0, 2.0, 2.0, 2.0, 1.25]
_Apply = Callable[[Any], None]


def add_provider_button(visit: Visit) -> None:
    is_full = len(visit.care_type.wards) >= MAX_PROVIDERS
    about = visit.words("region.add_full" if is_full else "region.add_help", limit=MAX_PROVIDERS)
    look = {"type": "tertiary", "icon": ":material/add:", "help": about, "disabled": is_full}
    inputs.button(visit.words("region.add"), "add_provider", partial(_add, visit), **look)


def provider_table(visit: Visit) -> None:
    """Of the selected care type, which has providers."""
    words, providers = visit.words, visit.care_type.providers or ()
    show.aside(words("region.figures_are_totals"))
    with st.container(key="providers"):
        for row, share in enumerate(first_choices(providers)):
            with inputs.problems_below():
                _row(visit, row, share)
        # It keeps its place, filled or not, so that the fields below are not drawn anew.
        with st.empty():
            show.notice(shares_sentence(words, providers), "info")
        add_provider_button(visit)
    _choice_of_place(visit)
    with st.empty():
        show.aside(f"{particulars_sentence(words, visit.care_type)} {words('regional.who_sees')}".strip())
    if (fold := show.fold(words("region.more"), "more_by_provider")).open:
        with fold:
            _particulars(visit)


def _described(visit: Visit, row: int, key: str, apply: _Apply | None = None) -> dict[str, Any]:
    """What every input of one provider is given, beside its value."""
    return {
        "label": visit.words(f"region.field.{key}.label"),
        "key": f"provider_{row}_{key}",
        "apply": apply or partial(_set, visit, row, key),
        "help": visit.words(f"region.field.{key}.help"),
    }


def _row(visit: Visit, row: int, share: float) -> None:
    words, providers = visit.words, visit.care_type.providers or ()
    own, (name, beds, asked, most, remove) = providers[row], st.columns(_WIDTHS, vertical_alignment="bottom")

    def cell(key: str, apply: _Apply | None = None) -> dict[str, Any]:
        """Only the first row shows its labels. The others have theirs for a screen reader."""
        options = _described(visit, row, key, apply)
        hidden = {"label": f"{options['label']}, {own.name}", "label_visibility": "collapsed"} if row else {}
        return options | hidden | {"called": f"{options['label']} ({own.name})"}

    with name:
        options = cell("name", lambda new: _set(visit, row, "name", new.strip()))
        inputs.text(value=own.name, autocomplete="off", **options)
    with beds:
        inputs.number(value=own.beds, step=1, **cell("beds"))
        show.aside(words("region.remark.estimated") * bool(own.beds_estimated))
    with asked:
        typed = own.first_choice if own.first_choice is None or is_in_shares(providers) else share
        options = cell("first_choice", partial(_set_share, visit, row))
        inputs.percentage(share=typed, digits=3, placeholder=words.number(100 * share), **options)
    with most:
        inputs.number(value=own.most_beds, step=1, placeholder=words("region.no_limit"), **cell("most_beds"))
    with remove:
        take_out = partial(_remove, visit, row)
        inputs.button(words("options.remove"), f"provider_{row}_remove", take_out, type="tertiary")


def _choice_of_place(visit: Visit) -> None:
    words, care_type = visit.words, visit.care_type

    def described(key: str) -> dict[str, Any]:
        return {
            "label": words(f"region.field.{key}.label"),
            "key": key,
            "apply": lambda new: visit.change_care_type(visit.care_type.changed(**{key: new})),
            "help": words(f"region.field.{key}.help"),
            "mark": words("common.origin.assumed") * (getattr(care_type, key) is None),
            "digits": 3,
        }

    share, days = st.columns([5, 3], vertical_alignment="top")
    with share:
        inputs.percentage(share=care_type.share_open, step=10.0, **described("open_share"))
    with days:
        inputs.number(value=care_type.open_after_days or 0, step=1.0, **described("open_after_days"))


def _particulars(visit: Visit) -> None:
    words, care_type = visit.words, visit.care_type
    names = dict(enumerate(each.name for each in care_type.wards))
    cells = [cell for _ in range(2) for cell in st.columns(4, vertical_alignment="bottom")]
    with cells[0]:
        # By name in its key, as a box goes on showing the text that it had.
        key = f"provider_shown_{abs(hash(tuple(names.values())))}"
        row = inputs.view_choice(st.selectbox, words("column.provider"), key, names)
    own, usual = (care_type.providers or ())[row], care_type.costs
    described = partial(_described, visit, row)

    def set_cost(key: str, sign: int, cost: float | None) -> None:
        costs = (visit.care_type.providers or ())[row].costs
        _set(visit, row, "costs", costs.changed(**{key: cost and sign * cost}))

    margin = own.costs.used_bed and -own.costs.used_bed
    optional = {
        "turnaround_days": (own.turnaround_days, care_type.turnaround_days, 0.5, None),
        "unit_beds": (own.unit_beds, care_type.unit_beds or 1, 1, None),
        "empty_bed": (own.costs.empty_bed, usual.empty_bed, 10.0, partial(set_cost, "empty_bed", 1)),
        "used_bed": (margin, -usual.used_bed, 5.0, partial(set_cost, "used_bed", -1)),
    }
    with cells[1]:
        inputs.percentage(share=own.stay_factor, digits=3, **described("stay_factor"))
    for cell, (key, (value, default, step, apply)) in zip(cells[2:], optional.items(), strict=False):
        with cell:
            inputs.number(value=value, step=step, placeholder=words.entered(default), **described(key, apply))
    if own.swing_beds or visit.scenario.tied_to(care_type.name):
        with cells[6]:
            inputs.number(value=own.swing_beds, step=1, **described("swing_beds"))
    inputs.choice(
        st.pills,
        value=list(care_type.wards[row].admission_days or WEEKDAYS),
        names=dict(zip(WEEKDAYS, words.weekdays(), strict=True)),
        selection_mode="multi",
        **described("admission_days", partial(_set_days, visit, row)),
    )


def _set(visit: Visit, row: int, key: str, value: Any) -> None:
    if key == "beds":
        new = visit.care_type.with_provider(row, beds=value, beds_estimated=None)
        new = new.set_from(ENTERED, current_beds=None)
    else:
        new = visit.care_type.with_provider(row, **{key: value})
    visit.change_care_type(new)


def _set_days(visit: Visit, row: int, days: list[str]) -> None:
    is_usual = set(days) == set(visit.care_type.admission_days or WEEKDAYS)
    _set(visit, row, "admission_days", None if is_usual else days)


def _set_share(visit: Visit, row: int, share: float | None) -> None:
    if share is not None and share > 1:
        raise Refusal("invalid_value", key="first_choice", kind="less_than_equal", value=share, limit=1)
    visit.change_care_type(_in_shares(visit.care_type).with_provider(row, first_choice=share))


def _in_shares(care_type: CareType) -> CareType:
    """A file may count patients where the table has shares."""
    providers = care_type.providers or ()
    if is_in_shares(providers):
        return care_type
    return care_type.with_providers(
        each if each.first_choice is None else each.changed(first_choice=round(share, 4))
        for each, share in zip(providers, first_choices(providers), strict=True)
    )


def _add(visit: Visit) -> None:
    care_type = visit.care_type
    providers = list(care_type.providers or ())
    if not providers:
        # The ward itself becomes the first.
        typed = figures_of(care_type).beds
        beds, name = typed or care_type.current_beds, visit.scenario.terms.vvt or _new_name(visit, [])
        if typed or not beds:
            care_type = care_type.set_from(ENTERED if typed else ASSUMED, current_beds=beds)
        providers = [Provider(name=name, beds=beds or ceil(care_type.load))]
    added = Provider(name=_new_name(visit, providers), beds=0)
    visit.change_care_type(care_type.changed(chosen_beds=None).with_providers([*providers, added]))


def _new_name(visit: Visit, providers: list[Provider]) -> str:
    """First those that the other care types have, as one name is one organisation."""
    known = [provider.name for each in visit.scenario.care_types for provider in each.providers or ()]
    numbers = range(len(providers) + 1, 2 * MAX_PROVIDERS + 2)
    numbered = (visit.words("region.numbered", number=number) for number in numbers)
    taken = {organisation(each.name) for each in providers}
    return next(name for name in (*known, *numbered) if organisation(name) not in taken)


def _remove(visit: Visit, row: int) -> None:
    """Without its last provider it is a plain ward again, with that one's beds."""
    care_type = visit.care_type.changed(chosen_beds=None)
    kept = [each for at, each in enumerate(care_type.providers or ()) if at != row]
    plain = dict.fromkeys(("providers", "open_share", "open_after_days"))
    visit.change_care_type(care_type.with_providers(kept) if kept else care_type.changed(**plain))
    visit.problems.clear()

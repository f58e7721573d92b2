"""The parties' own choice of beds, and their goal for the waiting time."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.shell import show
from dashboard.shell.state import Visit
from display.advice import target_sentence
from engine.planning.beds.advice import advised, outcome
from engine.planning.beds.decision import case_in, decision


def choose_beds(visit: Visit, chosen: int | None) -> None:
    new = visit.care_type.changed(chosen_beds=chosen)
    if chosen is not None:
        free = case_in(visit.scenario.replacing(new.name, new.changed(chosen_beds=None)), new.name)
        outcome(free, chosen)  # Refuses beds with which the queue never settles.
        # Back at the advice, they follow it again when an input changes.
        new = new.changed(chosen_beds=None) if chosen == advised(free).beds else new
    visit.change_care_type(new)


def _choose_at(visit: Visit, place: int, chosen: int | None) -> None:
    """The other providers follow, so a total that was chosen lapses."""
    new = visit.care_type.changed(chosen_beds=None).with_provider(place, chosen_beds=chosen)
    if chosen is not None:
        decision(visit.scenario.replacing(new.name, new), new.name)  # Refuses as above.
    visit.change_care_type(new)


def bed_choice(visit: Visit, beds: int | None, sentence: str, division: Sequence[int] = ()) -> None:
    """`beds` are those that are run, by provider in `division`, and `sentence` says what a choice costs."""
    words, care_type = visit.words, visit.care_type
    with inputs.problems_below(), st.container(horizontal=True, vertical_alignment="bottom", key="choice"):
        if care_type.providers:
            _region_fields(visit, beds, division)
        else:
            _ward_fields(visit, beds)
        show.paragraph(sentence or words("region.choose" if care_type.providers else "overview.choice.hint"))
        if care_type.has_chosen_beds:
            inputs.button(words("overview.choice.follow"), "follow_advice", partial(_follow_advice, visit))


def _follow_advice(visit: Visit) -> None:
    visit.change_care_type(visit.care_type.unchosen)


def _ward_fields(visit: Visit, beds: int | None) -> None:
    words, unit = visit.words, visit.care_type.unit_beds or 1

    def set_unit(unit: int | None) -> None:
        visit.change_care_type(visit.care_type.changed(unit_beds=None if unit == 1 else unit))

    field = partial(inputs.number, placeholder="", width=165)
    label, about = words("overview.choice.label"), words("overview.choice.help")
    field(label, "chosen_beds", beds, partial(choose_beds, visit), unit, help=about)
    label, about = words("overview.choice.unit"), words("overview.choice.unit_help")
    field(label, "unit_beds", unit, set_unit, 1, help=about)


def _region_fields(visit: Visit, beds: int | None, division: Sequence[int]) -> None:
    words, care_type = visit.words, visit.care_type

    def field(key: str, label: str, value: int | None, apply: Any, step: int, chosen: int | None) -> None:
        mark = words("region.remark.chosen") * (chosen is not None)
        inputs.number(label, key, value, apply, step, mark=mark, placeholder="", width=130)

    for place, each in enumerate(care_type.wards):
        run, apply = division[place] if division else each.chosen_beds, partial(_choose_at, visit, place)
        field(f"chosen_at_{place}", each.name, run, apply, each.unit_beds or 1, each.chosen_beds)
    field("chosen_beds", words("common.total"), beds, partial(choose_beds, visit), 1, care_type.chosen_beds)


def waiting_target(visit: Visit) -> None:
    words, target = visit.words, visit.scenario.target
    share, days, answer = st.columns([1, 1, 2.4], vertical_alignment="bottom")
    with share:
        label, about = words("overview.target.share"), words("overview.target.share_help")
        set_share = partial(visit.change_setting, "target", "share")
        inputs.percentage(label, "target_share", target.share, set_share, 1.0, help=about)
    with days:
        label, about = words("overview.target.days"), words("overview.target.days_help")
        set_days = partial(visit.change_setting, "target", "within_days")
        inputs.number(label, "target_days", target.within_days, set_days, 1.0, help=about)
    with answer:
        show.paragraph(target_sentence(words, visit.case, target))

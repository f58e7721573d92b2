"""The conclusions from the files, each with a way to overrule it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.shell import show
from display import markup
from display.concluded import conclusion_sentence, effect_sentence, overrule_text
from display.words import Words
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.fates import READINGS
from engine.history.demand.overrules import Overrules
from engine.history.demand.selection import KINDS
from engine.history.demand.sources import ALL_RECEIVERS
from engine.history.weighing import Conclusion, Reading
from engine.scenario.rules import WEEKDAYS

Overrule = Callable[[str, Any], None]


def conclusion_list(words: Words, reading: Reading, overrule: Overrule) -> None:
    leading = [each for each in reading.weighed if each.leads]
    others = [each for each in reading.weighed if not each.leads]
    if leading:
        show.section(words("concluded.title"))
    for place, each in enumerate(leading):
        _row(words, reading, each, overrule, place)
    # The count stays out of the label, as a new label would close the fold.
    fold = show.fold(words("concluded.others" if leading else "concluded.title"), "other_conclusions")
    if fold.open:
        with fold:
            for place, each in enumerate(others, len(leading)):
                _row(words, reading, each, overrule, place)


def _row(words: Words, reading: Reading, each: Conclusion, overrule: Overrule, place: int) -> None:
    """A conclusion about one provider is put right with its beds or its name, and may occur for each."""
    can_be_set = each.key in Overrules.model_fields
    key = f"conclusion_{each.key}" if can_be_set else f"conclusion_{place}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key):
        effect = effect_sentence(words, each, reading.beds)
        st.html(markup.paragraph(conclusion_sentence(words, each)) + markup.aside(effect))
        menu = can_be_set and st.popover(
            words("concluded.change"), key=f"change_{each.key}", on_change="rerun"
        )
    if menu and menu.open:
        with menu:
            _control(words, reading.conclusions, each.key, partial(overrule, each.key))
            if each.reading == "overruled":
                inputs.button(
                    words("concluded.from_files"), f"restore_{each.key}", partial(overrule, each.key, None)
                )


def _control(words: Words, found: Conclusions, key: str, apply: Callable[[Any], None]) -> None:
    label, name, care_type = words(f"concluded.{key}.label"), f"overrule_{key}", found.care_type
    match key:
        case "hospital_share":
            inputs.percentage(label, name, care_type.hospital_share, apply)
        case "recovery":
            inputs.percentage(label, name, care_type.recovery_while_waiting, apply)
        case "open_share":
            inputs.percentage(label, name, care_type.share_open, apply)
        case "handover_days" | "turnaround_days" | "open_after_days":
            inputs.number(label, name, getattr(care_type, key), apply, 0.5)
        case "beds_run":
            inputs.number(label, name, care_type.evidence.beds if care_type.evidence else None, apply, 1)
        case "admission_days":
            days = list(care_type.admission_days or WEEKDAYS)
            names = dict(zip(WEEKDAYS, words.weekdays(), strict=True))
            inputs.choice(st.pills, label, name, days, apply, names, selection_mode="multi")
        case _:
            taken, options = _options(found, key)
            told = getattr(found.told, key)
            names = {option: overrule_text(words, key, option) for option in options}
            inputs.choice(st.radio, label, name, taken if told is None else told, apply, names)


def _options(found: Conclusions, key: str) -> tuple[Any, tuple[Any, ...]]:
    """What the files led to, and what can be chosen."""
    match key:
        case "selection":
            return found.period and found.period.kind, KINDS
        case "unmatched" if found.region:
            return "both" if found.care_type.patience_days else "others", ("others", "elsewhere", "both")
        case "unmatched":
            return found.sources.fates and found.sources.fates.reading, READINGS
        case "receiver":
            labels = found.records.waits and found.records.waits.receivers
            named = filter(None, labels.names if labels else ())
            return next(iter(found.sources.receivers), ALL_RECEIVERS), (*named, ALL_RECEIVERS)
    return key != "season" or found.care_type.season is not None, (True, False)

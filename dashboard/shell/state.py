"""One visitor's state: the scenario, what they are looking at, and the way back. The URL carries it."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from dashboard.shell.default_scenario import default_scenario
from display.words import LANGUAGES, Words, language_of, words_in
from engine.errors import Refusal
from engine.planning.beds.decision import case_in
from engine.planning.case import Case
from engine.presets import EXAMPLE_SCENARIO
from engine.scenario import CareType, Scenario
from engine.scenario.evidence import Evidence
from engine.scenario.file import MAX_LINK_LENGTH, MAX_PINS, from_link, pins_from_link, pins_to_link, to_link
from engine.scenario.parts import MAX_NAME_LENGTH

_UNDO_STEPS = 50


class Step(NamedTuple):
    """What an undo goes back to."""

    scenario: Scenario
    selected: str
    removed_pin: tuple[str, Scenario] | None = None


@dataclass
class Visit:
    scenario: Scenario
    language: str
    selected: str = ""
    history: list[Step] = field(default_factory=list)
    # Scenarios set aside to compare with, by name, the latest last.
    pins: dict[str, Scenario] = field(default_factory=dict)
    # Why the last value of an input was not taken, by the input's key. "" is for the page as a whole.
    problems: dict[str, Refusal] = field(default_factory=dict)
    # The evidence against which answers were asked for anyway. Not in the link: its reader is told anew.
    shown_anyway: set[Evidence] = field(default_factory=set)
    # The agreement as it was opened. Apart from `scenario`, which newer files change.
    signed: Scenario | None = None

    @property
    def words(self) -> Words:
        return words_in(self.language)

    @property
    def care_type(self) -> CareType:
        scenario = self.scenario
        return (
            scenario.care_type(self.selected) if self.selected in scenario.names else scenario.care_types[0]
        )

    @property
    def case(self) -> Case:
        return case_in(self.scenario, self.care_type.name)

    def change(self, scenario: Scenario, selected: str | None = None) -> None:
        if scenario != self.scenario:
            self._remember()
        self.scenario = scenario
        self.problems.pop("", None)
        if selected is not None:
            self.select(selected)

    def open(self, scenario: Scenario) -> None:
        """From a file. One with a start date is an agreement too."""
        self.change(scenario, "")
        self.signed = scenario if scenario.terms.start else self.signed

    def _remember(self, removed_pin: tuple[str, Scenario] | None = None) -> None:
        self.history = [*self.history[1 - _UNDO_STEPS :], Step(self.scenario, self.selected, removed_pin)]

    def change_care_type(self, new: CareType) -> None:
        if new.unused_figures or (new.evidence and new.evidence.figures):
            # Loads the readers, which a first page does without.
            from engine.history.known import following_edit

            new = following_edit(self.care_type, new, self.scenario.tied_to(self.care_type.name))
        self.change(self.scenario.replacing(self.care_type.name, new))
        self.selected = new.name

    def add_care_type(self, new: CareType) -> None:
        larger = self.scenario.adding(new)
        self.change(larger, larger.names[-1])

    def change_setting(self, part: str, key: str, value: Any) -> None:
        """One value in a part of the scenario, such as its rules or terms."""
        self.change(self.scenario.changed(**{part: getattr(self.scenario, part).changed(**{key: value})}))

    def change_own_setting(self, part: str, key: str, value: Any) -> None:
        """The same for a part of the selected care type."""
        changed = getattr(self.care_type, part).changed(**{key: value})
        self.change_care_type(self.care_type.changed(**{part: changed}))

    def pin(self, name: str = "", scenario: Scenario | None = None) -> None:
        numbered = (self.words("compare.default_name", number=number) for number in range(1, MAX_PINS + 2))
        name = name.strip()[:MAX_NAME_LENGTH] or next(each for each in numbered if each not in self.pins)
        if name in self.pins:
            raise Refusal("pin_name_taken", name=name)
        if len(self.pins) >= MAX_PINS:
            raise Refusal("too_many_pins", limit=MAX_PINS)
        self.pins[name] = scenario or self.scenario

    def unpin(self, name: str) -> None:
        if name in self.pins:
            self._remember((name, self.pins.pop(name)))

    def select(self, name: str) -> None:
        self.selected = name
        self.problems.clear()

    def undo(self) -> None:
        if self.history:
            if removed := self.history[-1].removed_pin:
                self.pin("" if removed[0] in self.pins else removed[0], removed[1])
            self.scenario, selected, _ = self.history.pop()
            self.select(selected)


def current_visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = _from_url()
    return st.session_state["visit"]


def asked_language() -> str:
    asked = st.query_params.get("lang")
    return asked if asked in LANGUAGES else language_of(st.context.locale)


def _from_url() -> Visit:
    # Read once: later reruns may carry an address that is a step behind.
    asked = st.query_params
    visit = Visit(EXAMPLE_SCENARIO, asked_language(), asked.get("type", ""))
    try:
        visit.scenario = default_scenario()
        if "s" in asked:
            visit.scenario = from_link(asked["s"])
            visit.signed = visit.scenario if visit.scenario.terms.start else None
        if "pins" in asked:
            visit.pins = pins_from_link(asked["pins"])
    except Refusal as refusal:
        visit.problems[""] = refusal
    return visit


def write_url(visit: Visit) -> None:
    # The scenario goes last, so that a cut anywhere in it is noticed.
    wanted = {"lang": visit.language}
    if len(visit.scenario.care_types) > 1:
        wanted["type"] = visit.care_type.name
    try:
        link = to_link(visit.scenario)
        if pins := pins_in_link(visit):
            wanted["pins"] = pins
        wanted["s"] = link
    except Refusal as refusal:
        visit.problems.setdefault("", refusal)
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def pins_in_link(visit: Visit) -> str:
    """Empty when there are none, or when the address has no room for them beside the scenario."""
    if visit.pins:
        with suppress(Refusal):
            if len(pins := pins_to_link(visit.pins)) + len(to_link(visit.scenario)) <= MAX_LINK_LENGTH:
                return pins
    return ""

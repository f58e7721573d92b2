"""The one question about a hospital's file: today's beds of each provider. And who is who in that file."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dashboard.fields import inputs
from dashboard.files.uploads import Uploads
from dashboard.shell import show
from dashboard.shell.state import Visit
from engine.errors import Refusal
from engine.history.adoption import given_region, starting_point
from engine.history.analysis import Findings
from engine.history.demand.regional import Given, changes_of_provider, receivers_of, stays_by_provider
from engine.history.receivers import UNNAMED
from engine.scenario.providers import Provider

_MOST_NAMES = 60


class RegionInputs:
    """For one care type. Beds wait in `typed` for the button; once it has been pressed they count at once."""

    def __init__(self, visit: Visit, uploads: Uploads, found: Findings) -> None:
        assert found.records
        self.visit, self.uploads, self.found, self.records = visit, uploads, found, found.records
        self.given, self.told = self._given(), uploads.choices_for(found.name).overrules
        self.typed: dict[str, int | None] = uploads.views.setdefault("beds", {}).setdefault(found.name, {})
        waits = self.records.waits
        self.receivers = receivers_of(self.records, self.given) if waits and waits.receivers else None
        self.stays_of = stays_by_provider(self.records, self.receivers, self.given) if self.receivers else {}

    @property
    def is_offered(self) -> bool:
        """Also where the user has merged the providers into one, so that this can be undone."""
        return bool(self.receivers and (len(self.receivers.providers) > 1 or self.given.merges))

    @property
    def is_answered(self) -> bool:
        return self.given.has_beds and not self.told.receiver

    @property
    def must_be_answered(self) -> bool:
        """One provider's own stays, or the user's choice of one, make a ward that can be advised as it is."""
        owners = {place for place, _ in self.stays_of.values()} - {None}
        is_one_ward = self.told.receiver or (self.records.stays and len(owners) <= 1)
        return self.is_offered and not (self.is_answered or is_one_ward)

    def beds(self, with_care_type: bool) -> None:
        assert self.receivers
        words, said = self.visit.words, dict(self.given.beds) | self.typed
        counts = np.bincount(self.receivers.of_row[self.receivers.of_row >= 0])
        changes = changes_of_provider(self.records, self.receivers)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for place, name in enumerate(self.receivers.providers):
                is_closed = place in changes and not changes[place][0]
                inputs.number(
                    f"{self.found.name} · {name}" if with_care_type else name,
                    f"beds_{self.found.name}_{name}",
                    said.get(name),
                    partial(self._type, name),
                    1,
                    placeholder=words("regional.closed" if is_closed else "sidebar.unknown"),
                    help=words("regional.beds_help", name=name, count=counts[place]),
                    width=190,
                )

    def answer(self) -> None:
        beds = dict(self._given().beds) | self.typed
        if any(beds.values()):
            self._say(replace(self._given(), beds=tuple(beds.items())), receiver=None)
            self.typed.clear()

    def names(self) -> None:
        assert self.receivers and self.records.waits and self.records.waits.receivers
        words, labels, providers = self.visit.words, self.records.waits.receivers, self.receivers.providers
        counts = dict(zip(labels.names, labels.counts, strict=True))
        named = [(name, at) for name, at in self.receivers.places.items() if at != UNNAMED]
        as_options = {each: each for each in providers}
        with st.container(horizontal=True):
            for source, (own, _) in self.stays_of.items():
                options = as_options | {"": words("regional.nobody")}
                label = words("regional.stays_of", source=source)
                self._select(label, "stays_of", source, "" if own is None else providers[own], options)
            for name, place in named[:_MOST_NAMES]:
                options = as_options | {"": words("past.region.elsewhere")}
                options.setdefault(name, words("regional.its_own"))
                label = words("regional.name", name=name, count=counts[name])
                self._select(label, "merges", name, providers[place] if place >= 0 else "", options)
        if len(named) > _MOST_NAMES:
            show.aside(words("regional.more_names", count=len(named) - _MOST_NAMES))
        options = {"": words("regional.all")} | {name: name for name, place in named if place >= 0}
        choose = lambda name: self._say(self._given(), receiver=name or None)  # noqa: E731
        value = self.told.receiver if self.told.receiver in options else ""
        key = f"only_{self.found.name}"
        inputs.choice(st.selectbox, words("regional.only"), key, value, choose, options, width=280)

    def _select(self, label: str, field: str, name: str, value: str, options: dict[str, str]) -> None:
        key, apply = f"{field}_{self.found.name}_{name}", partial(self._match, field, name)
        inputs.choice(st.selectbox, label, key, value, apply, options, width=280)

    def _given(self) -> Given:
        start = starting_point(self.found.name, self.visit.scenario)
        return given_region(self.records, start, self.uploads.choices_for(self.found.name))

    def _type(self, name: str, beds: int | None) -> None:
        beds = None if beds is None else Provider.of({"name": name, "beds": beds}).beds
        if not self.is_answered:
            self.typed[name] = beds
            return
        given = replace(self._given(), beds=tuple((dict(self._given().beds) | {name: beds}).items()))
        if not given.has_beds:
            raise Refusal("no_provider_has_beds", care_type=self.found.name)
        self._say(given)

    def _match(self, field: str, name: str, provider: str) -> None:
        given = self._given()
        said: Any = tuple((dict(getattr(given, field)) | {name: provider}).items())
        given = replace(given, **{field: said})
        left = receivers_of(self.records, replace(given, beds=()))
        # A provider that has lost its last name takes its beds with it.
        if field == "merges" and provider != name and not (left and name in left.providers):
            self.typed.pop(name, None)
            given = replace(given, beds=tuple(each for each in given.beds if each[0] != name))
        self._say(given)

    def _say(self, given: Given, **told: Any) -> None:
        choices = self.uploads.choices_for(self.found.name)
        choices = replace(choices, region=given, overrules=choices.overrules.changed(**told))
        self.uploads.choose(self.found, self.visit.scenario, choices)


def region_card(visit: Visit, regions: list[RegionInputs], with_care_types: bool) -> None:
    words = visit.words

    def answer() -> None:
        for each in regions:
            each.answer()
        if not any(each.uploads.choices_for(each.found.name).region.has_beds for each in regions):
            raise Refusal("no_provider_has_beds", care_type=regions[0].found.name)

    with st.container(border=True, key="card_region"):
        is_asked = any(each.must_be_answered for each in regions)
        if not all(each.must_be_answered for each in regions):
            is_answered = any(each.is_answered for each in regions)
            show.paragraph(words("regional.beds" if is_answered or is_asked else "regional.offer"))
        for each in regions:
            each.beds(with_care_types)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if not all(each.is_answered for each in regions):
                kind = "primary" if is_asked else "secondary"
                inputs.button(words("regional.work_out"), "work_out", answer, type=kind)
            show.aside(words("regional.who_sees"))
        if (fold := show.fold(words("regional.names"), "region_names")).open:
            with fold:
                for each in regions:
                    if with_care_types:
                        show.section(each.found.name)
                    each.names()

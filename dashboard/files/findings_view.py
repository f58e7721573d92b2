"""What the files say about one care type, with the few choices that the user has in adopting it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.files.conclusion_list import conclusion_list
from dashboard.files.uploads import Uploads
from dashboard.shell import show
from dashboard.shell.state import Visit
from display import findings as wording
from display.charts import findings as charts
from display.concluded import one_more_file_sentence
from display.reality import cannot_tell_sentence, contradiction_sentences
from engine.history.adoption import forgetting
from engine.history.analysis import Findings
from engine.history.known import Figures
from engine.planning.case import Case
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR

_FIELD_OF = {"recovery": "recovery_while_waiting", "beds_run": "current_beds", "unmatched": "patience_days"}


class FindingsView:
    def __init__(self, visit: Visit, uploads: Uploads, found: Findings) -> None:
        self.visit, self.uploads, self.found, self.words = visit, uploads, found, visit.words
        self.reading = uploads.reading(found, visit.scenario)
        self.choices = uploads.choices_for(found.name)

    def adopted(self) -> CareType:
        return self.reading.care_type

    def _choose(self, field: str, value: Any) -> None:
        if value is None:
            self._unsay(field)
        choices = replace(self.uploads.choices_for(self.found.name), **{field: value})
        self.uploads.choose(self.found, self.visit.scenario, choices)

    def _unsay(self, key: str) -> None:
        """What was typed here and then used stands in the scenario as entered, and must go there too."""
        scenario, name = self.visit.scenario, self.found.name
        if self.uploads.used and name in scenario.names:
            field = _FIELD_OF.get(key, key)
            self.visit.change(scenario.replacing(name, forgetting(scenario.care_type(name), [field])))
            self.uploads.used = True

    def conclusions(self) -> None:
        def overrule(key: str, value: Any) -> None:
            if value is None:
                self._unsay(key)
            told = self.uploads.choices_for(self.found.name).overrules
            self._choose("overrules", told.changed(**{key: value}))

        conclusion_list(self.words, self.reading, overrule)
        show.aside(one_more_file_sentence(self.words, self.reading.one_more_file))

    def warnings(self) -> list[str]:
        found, words = self.found, self.words
        case = Case.of(self.adopted(), self.visit.scenario.method)
        only_of = case.choice.evidence and case.choice.evidence.only_of
        return [
            words("cautions.one_of_several", provider=only_of) if only_of else "",
            " ".join(contradiction_sentences(words, case)) or cannot_tell_sentence(words, case),
            *map(words.note, found.notes),
            wording.uncovered_sentence(words, found.stays) if found.stays else "",
        ]

    def missing_inputs(self) -> None:
        """What the files cannot know."""
        words, found, care_type = self.words, self.found, self.adopted()
        if care_type.providers:
            return
        if not self.reading.conclusions.level:
            apply = lambda per_year: self._choose("arrivals_per_day", per_year / DAYS_PER_YEAR)  # noqa: E731
            is_entered = care_type.origins.arrivals_per_day.kind == "entered"
            per_year = round(care_type.mean_arrivals * DAYS_PER_YEAR)
            mark = "" if is_entered else words("common.origin.example")
            self._known("admissions_per_year", "data_arrivals", per_year, apply, 10.0, mark=mark)
        if not self.reading.conclusions.recorded:
            apply = lambda days: self._choose("stay_days", Figures.of({"stay_days": days}).stay_days)  # noqa: E731
            unknown = words("sidebar.unknown")
            self._known("stay_days", "data_stay", self.choices.stay_days, apply, 1.0, placeholder=unknown)
        inputs.number(
            f"{words('sidebar.current_beds.label')} ({found.name})",
            "data_beds",
            care_type.current_beds,
            partial(self._choose, "current_beds"),
            1,
            placeholder=words("sidebar.unknown"),
            help=words("data.beds_note"),
            width=200,
        )

    def _known(
        self,
        figure: str,
        key: str,
        value: float | None,
        apply: Callable[[Any], None],
        step: float,
        **options: Any,
    ) -> None:
        label, about = (self.words(f"known.{figure}.{part}") for part in ("label", "help"))
        inputs.number(label, key, value, apply, step, help=about, width=220, **options)

    def details(self) -> None:
        """The rows as they stand, before any conclusion."""
        found, words = self.found, self.words
        fold = show.fold(words("data.details", name=found.name), "data_details")
        if not fold.open:
            return
        with fold:
            show.tiles(wording.findings_tiles(words, found))
            if found.arrivals:
                show.section(words("data.tab.arrivals"))
                self._arrivals()
            if found.stays and found.stays.mean:
                show.section(words("data.tab.stay"))
                self._stay()
            if found.blocked and found.stays:
                show.section(words("data.tab.waiting"), wording.recovery_sentence(words, found.recovery))

    def _arrivals(self) -> None:
        words, arrivals = self.words, self.found.arrivals
        assert arrivals
        sentence = wording.poisson_sentence(words, arrivals)
        show.paragraph(sentence)
        left, right = st.columns(2)
        with left:
            show.chart(charts.by_weekday(words, arrivals), "by_weekday", words("sidebar.weekdays"))
        with right:
            show.chart(charts.against_poisson(words, arrivals), "against_poisson", sentence)
        months = words("data.by_month", first=arrivals.first_day, last=arrivals.last_day)
        show.aside(months)
        show.chart(charts.by_month(words, arrivals), "by_month", months)
        with st.expander(words("data.tests")):
            show.table(wording.poisson_table(words, arrivals))

    def _stay(self) -> None:
        words, stays = self.words, self.found.stays
        assert stays and stays.mean
        sentence = wording.stay_sentence(words, stays)
        show.paragraph(sentence)
        show.chart(charts.kaplan_meier(words, stays), "kaplan_meier", sentence)
        with st.expander(words("data.fits"), expanded=not stays.mean.covered):
            show.table(wording.fits_table(words, stays, Case.of(self.adopted(), self.visit.scenario.method)))
            show.aside(words("data.fit_note"))
            left, right = st.columns(2)
            shapes = (*stays.fits, "shifted-lognormal", "empirical")
            names = {shape: words(f"common.distribution.{shape}") for shape in shapes}
            option = partial(words, "data.mean_option")
            means = {"": option(name=words("findings.stay.from_data"), days=stays.mean.days)}
            means |= {key: option(name=names[key], days=fit.curve.mean) for key, fit in stays.fits.items()}
            with left:
                self._select(words("data.mean_label"), "mean_from", means)
            with right:
                names = {"": words("data.best_shape"), **names}
                self._select(words("sidebar.distribution.label"), "distribution", names)

    def _select(self, label: str, field: str, names: dict[str, str]) -> None:
        value = getattr(self.choices, field)
        apply = lambda new: self._choose(field, new or None)  # noqa: E731
        inputs.choice(st.selectbox, label, f"data_{field}", value if value in names else "", apply, names)

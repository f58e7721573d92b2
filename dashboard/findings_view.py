"""What the files say about one care type, with the few choices that the user has in adopting it."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard import inputs, show
from dashboard.state import Visit
from dashboard.uploads import Uploads
from display import findings as wording
from display.charts import findings as charts
from engine.history.adoption import Choices, adopt, starting_point
from engine.history.analysis import Findings
from engine.planning.case import Case
from engine.planning.reality import check_reality
from engine.scenario import CareType


class FindingsView:
    def __init__(self, visit: Visit, uploads: Uploads, found: Findings) -> None:
        self.visit, self.uploads, self.found, self.words = visit, uploads, found, visit.words
        self.choices = uploads.choices.get(found.name, Choices())

    def adopted(self, choices: Choices | None = None) -> CareType:
        return adopt(
            self.found, starting_point(self.found.name, self.visit.scenario), choices or self.choices
        )

    def _choose(self, field: str, value: Any) -> None:
        choices = replace(self.uploads.choices.get(self.found.name, Choices()), **{field: value})
        # Refuses a value that makes no care type, before it is kept.
        self.adopted(choices)
        self.uploads.choices[self.found.name] = choices

    def reality(self) -> tuple[str, bool] | None:
        """The model against the observed waiting, and whether they agree."""
        care_type, blocked = self.adopted(), self.found.blocked
        case = Case.of(care_type, self.visit.scenario.method)
        check = blocked and check_reality(case, care_type.current_beds, blocked.mean_days)
        return (wording.reality_sentence(self.words, check), check.verdict == "agrees") if check else None

    def warnings(self) -> list[str]:
        found, reality = self.found, self.reality()
        return [
            *map(self.words.note, found.notes),
            wording.uncovered_sentence(self.words, found.stays) if found.stays else "",
            reality[0] if reality and not reality[1] else "",
        ]

    def missing_inputs(self) -> None:
        """What the files cannot know."""
        words, found, care_type = self.words, self.found, self.adopted()
        if not found.arrivals:
            apply = partial(self._choose, "arrivals_per_day")
            label, about = words("sidebar.arrivals.label"), words("sidebar.arrivals.help")
            mark = (
                "" if care_type.origins.arrivals_per_day.kind == "entered" else words("common.origin.example")
            )
            inputs.number(
                label,
                "data_arrivals",
                care_type.mean_arrivals,
                apply,
                0.01,
                digits=3,
                help=about,
                mark=mark,
                width=220,
            )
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

    def details(self) -> None:
        found, words = self.found, self.words
        parts = {
            "arrivals": (self._arrivals, found.arrivals),
            "stay": (self._stay, found.stays and found.stays.mean),
            "waiting": (self._waiting, found.blocked),
        }
        for key, (draw, known) in parts.items():
            if known:
                show.section(f"{words(f'data.tab.{key}')}: {found.name}")
                draw()

    def _arrivals(self) -> None:
        words, arrivals = self.words, self.found.arrivals
        assert arrivals
        sentence = wording.poisson_sentence(words, arrivals)
        share = (
            words("data.share_note", share=self.adopted().hospital_share) if self.found.hospital_only else ""
        )
        show.paragraph(sentence, share)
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
            means = {"": (words("findings.stay.from_data"), stays.mean.days)}
            means |= {
                name: (words(f"common.distribution.{name}"), fit.curve.mean)
                for name, fit in stays.fits.items()
            }
            with left:
                names = {
                    key: words("data.mean_option", name=name, days=days)
                    for key, (name, days) in means.items()
                }
                self._select(words("data.mean_label"), "mean_from", names)
            with right:
                shapes = (*stays.fits, "shifted-lognormal", "empirical")
                names = {"": words("data.best_shape")} | {
                    name: words(f"common.distribution.{name}") for name in shapes
                }
                self._select(words("sidebar.distribution.label"), "distribution", names)

    def _select(self, label: str, field: str, names: dict[str, str]) -> None:
        value = getattr(self.choices, field)
        apply = lambda new: self._choose(field, new or None)  # noqa: E731
        inputs.choice(st.selectbox, label, f"data_{field}", value if value in names else "", apply, names)

    def _waiting(self) -> None:
        words, found, reality = self.words, self.found, self.reality()
        assert found.blocked
        show.paragraph(reality[0] if reality else words("data.no_beds"))
        show.paragraph(wording.recovery_sentence(words, found.recovery))
        if found.recovery and found.recovery.estimate is not None:
            apply = partial(self._choose, "use_recovery")
            inputs.bound(
                st.checkbox, words("data.use_recovery"), "use_recovery", self.choices.use_recovery, apply
            )
        if found.stays and found.stays.mean:
            label = words(
                "data.correct_stays", days=self.adopted().recovery_while_waiting * found.blocked.mean_days
            )
            apply = partial(self._choose, "correct_stays")
            inputs.bound(
                st.checkbox,
                label,
                "correct_stays",
                self.choices.correct_stays,
                apply,
                help=words("data.correct_help"),
            )

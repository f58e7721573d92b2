"""What happened, what if, and the back-test: three of the four views of Looking back."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.files.past import chosen_period
from dashboard.files.uploads import current_uploads
from dashboard.shell import show
from dashboard.shell.state import Visit
from display.charts import past as charts
from display.options import lever_name
from display.past import back_test, by_provider, happened, what_if
from engine.errors import Refusal
from engine.history.past import difference
from engine.history.past.happened import mean
from engine.history.past.look_back import LookBack
from engine.planning.beds.advice import advised
from engine.planning.beds.decision import decision
from engine.planning.case import Case
from engine.scenario import CareType
from engine.scenario.parts import Beds, Part


class _Trial(Part):
    beds: Beds


@dataclass(frozen=True)
class View:
    """`answer` stands above the row of views, and `controls` beside it."""

    visit: Visit
    past: LookBack
    # The files' care type, with the scenario's prices and levers.
    own: CareType
    # Whether the scenario's care type of this name describes these files.
    is_adopted: bool
    answer: Any
    controls: Any

    def say(self, *sentences: str) -> None:
        with self.answer:
            show.headline(*sentences)


def show_happened(view: View) -> None:
    """The whole region comes first, and then the one provider that the other views are about."""
    words, past = view.visit.words, view.past
    if counted := past.by_provider:
        sentences = by_provider.region_sentences(words, counted, view.own)
        view.say(*sentences)
        show.tiles(by_provider.region_tiles(words, counted, view.own))
        show.chart(charts.by_provider(words, counted, of=view.visit.care_type), "past_region", sentences[0])
        show.table(by_provider.region_table(words, counted))
        show.aside(f"{words('past.counted')} {happened.left_out_sentence(words, counted.whole)}")
    if not counted:
        _show_ward(view, view.say)
    elif past.only_of or past.found.period:
        show.section(
            words("past.region.only", name=past.only_of) if past.only_of else words("past.tile.in_bed")
        )
        _show_ward(view, lambda *sentences: show.paragraph(" ".join(sentences)))
    elif not past.found.region:
        show.notice(words("past.region.needs_beds"), "info")


def _show_ward(view: View, say: Callable[..., None]) -> None:
    words, past = view.visit.words, view.past
    try:
        seen = past.seen
    except Refusal as refusal:
        if refusal.code != "past_never_whole" or mean(past.at_least.in_bed) is None:
            raise
        sentence = happened.at_least_sentence(words, past.at_least, view.own)
        say(sentence, words.refusal(refusal))
        show.chart(charts.happened(words, past.at_least), "past_happened", sentence)
        return
    sentence = happened.happened_sentence(words, seen, view.own)
    say(sentence, happened.meaning_sentence(words, seen))
    show.tiles(happened.happened_tiles(words, seen, view.own))
    show.chart(charts.happened(words, seen), "past_happened", sentence)
    show.notices(happened.gaps_sentences(words, past.found, seen), "info")
    show.aside(f"{words('past.counted')} {happened.left_out_sentence(words, seen)}")


def show_period(visit: Visit, past: LookBack) -> None:
    """Also drawn when the period that was chosen has no days, so that it can be put right."""
    words, period = visit.words, chosen_period()
    if not (fold := show.fold(words("past.months"), "past_months", any(period.values()))).open:
        return
    with fold:
        with st.container(horizontal=True):
            for key, day in period.items():
                apply, about = partial(period.__setitem__, key), words("past.period_help")
                inputs.day(words(f"past.{key}"), f"past_{key}", day, apply, help=about, width=200)
        with suppress(Refusal):
            if counted := past.by_provider:
                table = by_provider.region_months_table(words, counted)
                show.table_download(table, "past_region_table", words("past.file"))
                show.table(table)
            if counted and not past.found.period:
                return
            table = happened.months_table(words, past.seen)
            show.table_download(table, "past_table", words("past.file"))
            show.table(table)


def show_what_if(view: View) -> None:
    words, replayer = view.visit.words, view.past.replayer
    beds, own = _trial(view)
    found = difference.what_if(replayer, beds, own)
    sentences = what_if.what_if_sentences(words, replayer, found, beds, own)
    view.say(*sentences)
    name = words("past.legend.replay", beds=beds)
    for key, column in zip(("blocked", "empty"), st.columns(2), strict=True):
        with column:
            figure = charts.what_if(words, replayer.seen, found.after, key, name)
            show.chart(figure, f"past_{key}", sentences[0])
    with st.container():
        show.notice(what_if.unfaithful_sentence(words, replayer))
        show.table(what_if.what_if_table(words, replayer, found, beds, own))
        show.aside(what_if.limits_sentence(words, replayer))


def _trial(view: View) -> tuple[int, CareType]:
    """The beds and levers to try: at first the scenario's. They are no part of it, nor of the link."""
    visit, own, words = view.visit, view.own, view.visit.words
    tried = current_uploads().views.setdefault("trials", {}).setdefault(own.name, {})
    if "beds" in tried:
        beds = tried["beds"]
    else:
        beds = decision(visit.scenario, own.name).beds if view.is_adopted else advised(Case.of(own)).beds
    own = own.adopting(tried.get("levers", own.adopted))
    keys = [key for key in own.usable_levers if key != "season" or key in own.adopted]
    with view.controls:
        inputs.number(
            words("past.what_if.beds"),
            "past_beds",
            beds,
            lambda new: tried.update(beds=_Trial.of({"beds": new}).beds),
            1,
            help=words("past.what_if.beds_help"),
            width=190,
        )
        inputs.choice(
            st.multiselect,
            words("past.what_if.levers"),
            "past_levers",
            list(own.adopted),
            lambda chosen: tried.update(levers=chosen),
            {key: lever_name(words, key, own) for key in keys},
            placeholder=words("past.what_if.no_levers"),
            help=words("past.what_if.levers_help"),
        )
    return beds, own


def show_back_test(view: View) -> None:
    words, test = view.visit.words, view.past.back_test
    sentences = back_test.verdict_sentences(words, test)
    view.say(*sentences)
    if not test.predictions:
        return
    show.notice(back_test.consequence_sentence(words, test), "warning" if test.misses else "info")
    show.table(back_test.predictions_table(words, test))
    by_measure = {each.measure: each for each in test.predictions}
    names = {measure: words(f"past.name.{measure}") for measure in by_measure}
    measure = inputs.switch(words("app.show"), "past_measure", names)
    show.chart(charts.prediction(words, test, by_measure[measure]), "past_test", sentences[0])
    about = words("past.test.about_placed" if view.past.found.region else "past.test.about")
    show.aside(f"{about} {back_test.plain_guess_sentence(words, test)}")

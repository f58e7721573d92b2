"""Inputs that show a value of the state and hand a change back to it.

The state is the truth, so nothing is lost on a page switch. A refused value stays in its input
with the reason below it, while the state keeps what it had. Only what is no number at all is put back.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from typing import Any

import streamlit as st

from dashboard.fields import echoes, stepping
from dashboard.shell import show
from dashboard.shell.state import current_visit
from display.typed_numbers import as_typed, meanings
from engine.errors import Refusal

# The names of the inputs in the row that is being drawn, by key.
_row: ContextVar[dict[str, str] | None] = ContextVar("row", default=None)


class Unread(Refusal):
    """Typed text that gives no one number. Its code is a phrase in numbers.toml."""


class NoNumber(Unread):
    """Its input shows the old value again."""


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    shown: Any,
    apply: Callable[[Any], Any],
    /,
    **options: Any,
) -> None:
    """Draws `widget` with the value `shown`; `apply` gets a new value and may refuse it.

    A `mark` follows the label. A refusal names the input by its label, or else as it is `called`.
    """
    visit, entered = current_visit(), st.session_state.setdefault("entered", {})
    if key not in st.session_state or st.session_state[key] != entered.get(key):
        visit.problems.pop(key, None)
    if key not in visit.problems or isinstance(visit.problems[key], NoNumber):
        if key not in st.session_state or st.session_state[key] != shown:
            echoes.replace_value(key, shown)
        # Repeats the value until the browser has it. Else an input that loads late starts blank or at 0.
        options["persist_state"] = "session"
    if widget == st.text_input:
        # What a field falls back on if a busy browser loses that one message.
        options["value"] = shown

    def changed() -> None:
        if not echoes.is_echo(key):
            entered[key] = st.session_state[key]
            attempt(key, apply, entered[key])

    mark, explain, name = options.pop("mark", ""), options.pop("explain", True), options.pop("called", label)
    full_label = show.literal(label) + (f" *{mark}*" if mark else "")
    widget(full_label, key=key, on_change=changed, **options)
    if (row := _row.get()) is not None:
        row[key] = name
    elif explain:
        explain_problem(key, name)


@contextmanager
def problems_below() -> Iterator[None]:
    """Around a row of inputs, as a refusal has more room below the row than below its input."""
    names: dict[str, str] = {}
    token = _row.set(names)
    try:
        yield
    finally:
        _row.reset(token)
    for key, name in names.items():
        explain_problem(key, name)


def text(label: str, key: str, value: str, apply: Callable[[str], Any], **options: Any) -> None:
    bound(st.text_input, label, key, value, apply, **options)


def number(
    label: str, key: str, value: float | None, apply: Callable[[Any], Any], step: float, **options: Any
) -> None:
    """A whole number if `step` is an int. With a `placeholder` it may be left empty.

    A text input, as the browser's own number field reads a Dutch 1.200 as 1.2.
    """
    visit = current_visit()
    words, optional, whole = visit.words, "placeholder" in options, isinstance(step, int)
    shown = as_typed(int(value) if whole and value else value, words, options.pop("digits", 10))

    def take(new: float) -> None:
        apply(int(new) if whole else round(new, 10))

    def read(typed: str) -> None:
        typed = typed.strip()
        match meanings(typed, words, value, step):
            case [] if optional and not typed:
                apply(None)
            case []:
                raise NoNumber("unreadable" if typed else "empty", label=label, text=typed, kept=shown or "–")
            case [new] if whole and not new.is_integer():
                raise Unread("not_whole", label=label, text=typed)
            case [new]:
                take(new)
            case both:
                large, small = (as_typed(each, words) for each in both)
                raise Unread("which", label=label, text=typed, large=large, small=small, both=both)

    if isinstance(problem := visit.problems.get(key), Unread):
        # Anew in every run: an older `apply` could bring back what has changed since.
        problem.facts["take"] = take
    stepping.note_step(key, step)
    text(label, key, shown, read, autocomplete="off", **options)


def percentage(
    label: str, key: str, share: float | None, apply: Callable[[Any], Any], step: float = 5.0, **options: Any
) -> None:
    """Shows a share as a percentage, in its refusals too."""

    def as_share(percent: float | None) -> None:
        try:
            apply(percent and percent / 100)
        except Refusal as refusal:
            if refusal.code == "invalid_value":
                refusal.facts |= {"value": percent, "limit": 100 * refusal.facts["limit"]}
            raise

    number(label, key, share and 100 * share, as_share, step, **options)


def day(label: str, key: str, value: date | None, apply: Callable[[Any], Any], **options: Any) -> None:
    bounds = {"min_value": date(1800, 1, 1), "max_value": date(2300, 1, 1)}
    bound(st.date_input, label, key, value, apply, value=None, format="DD-MM-YYYY", **bounds, **options)


def choice(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    apply: Callable[[Any], Any],
    names: dict[Any, str],
    **options: Any,
) -> None:
    """`names` maps each option to its text. The key follows the language, or the old text would stay."""
    plain_text = widget in (st.selectbox, st.multiselect)
    texts = names if plain_text else {option: show.literal(name) for option, name in names.items()}
    if widget == st.multiselect:
        options["select_all"] = False
    key = f"{key}_{current_visit().language}"
    bound(widget, label, key, value, apply, options=list(names), format_func=texts.__getitem__, **options)


def view_choice(
    widget: Callable[..., Any], label: str, key: str, names: dict[Any, str], **options: Any
) -> Any:
    """A choice of what to look at, which is no part of the scenario but is remembered."""
    views = st.session_state.setdefault("views", {})
    value = views[key] if views.get(key) in names else next(iter(names))
    choice(widget, label, key, value, lambda new: views.update({key: new}), names, **options)
    return value


def switch(label: str, key: str, names: dict[Any, str], is_labelled: bool = True) -> Any:
    """A `view_choice` as a row of buttons after its label. With one option there is nothing to show."""
    if len(names) == 1:
        return next(iter(names))
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        if is_labelled:
            st.markdown(show.literal(label), width="content")
        return _buttons(label, key, names)


def views(topic: str, keys: tuple[str, ...]) -> str:
    """Tabs, of which only the chosen one is worked out. Their names are the phrases TOPIC.view.KEY."""
    words = current_visit().words
    names = {key: words(f"{topic}.view.{key}") for key in keys}
    if (linked := st.session_state.pop("linked_view", None)) in keys:
        st.session_state.setdefault("views", {})[f"{topic}_view"] = linked
    return _buttons(words("app.show"), f"{topic}_view", names, wrap=True)


def _buttons(label: str, key: str, names: dict[Any, str], **options: Any) -> Any:
    options |= {"required": True, "label_visibility": "collapsed"}
    return view_choice(st.segmented_control, label, key, names, **options)


def button(label: str, key: str, act: Callable[[], Any], **options: Any) -> None:
    st.button(show.literal(label), key=key, on_click=attempt, args=(key, act), **options)
    explain_problem(key)
    current_visit().problems.pop(key, None)


def attempt(key: str, act: Callable[..., Any], *arguments: Any) -> None:
    problems = current_visit().problems
    problems.pop(key, None)
    try:
        act(*arguments)
    except Refusal as refusal:
        # Its traceback, and the errors behind it, would keep a refused file in memory.
        refusal.__cause__ = refusal.__context__ = None
        problems[key] = refusal.with_traceback(None)


def explain_problem(key: str, label: str | None = None) -> None:
    visit = current_visit()
    refusal = visit.problems.get(key)
    if isinstance(refusal, Unread):
        _explain_unread(key, refusal, label)
    elif refusal:
        show.notice(f"{visit.words.refusal(refusal, label)} {visit.words('app.kept')}", "error")


def _explain_unread(key: str, problem: Unread, label: str | None) -> None:
    facts = problem.facts | ({"label": label} if label else {})
    said = current_visit().words(f"numbers.{problem.code}", **facts)
    if "both" not in facts:
        show.notice(said, "error")
        return
    with st.container():
        show.notice(said, "error")
        with st.container(horizontal=True):
            for size, meant in zip(("large", "small"), facts["both"], strict=True):
                answer = (key, facts["take"], meant)
                st.button(show.literal(facts[size]), key=f"{key}_{size}", on_click=attempt, args=answer)

"""Which rows of both files count: the period, the care types, and care types taken together."""

import streamlit as st

from dashboard.fields import inputs
from dashboard.files.uploads import Uploads
from dashboard.shell import show
from display.words import Words


def row_filters(words: Words, uploads: Uploads) -> None:
    fold = show.fold(words("data.filters"), "row_filters")
    if not fold.open:
        return
    selection = uploads.selection
    merged = dict.fromkeys(selection.merge.get(name, name) for name in uploads.care_types_found)
    with fold:
        first, last, types = st.columns([1, 1, 2])
        with first:
            _day(words, uploads, "first_day")
        with last:
            _day(words, uploads, "last_day")
        with types:
            inputs.choice(
                st.multiselect,
                words("data.only_types"),
                "only_types",
                [name for name in selection.care_types if name in merged],
                lambda names: uploads.select(care_types=tuple(names)),
                {name: name for name in merged},
                placeholder=words("data.all"),
            )
        if len(uploads.care_types_found) > 1:
            _merging(words, uploads)


def _day(words: Words, uploads: Uploads, key: str) -> None:
    shown = getattr(uploads.selection, key)
    inputs.day(words(f"data.{key}"), key, shown, lambda day: uploads.select(**{key: day}))


def _merging(words: Words, uploads: Uploads) -> None:
    which, name, act = st.columns([2, 1, 1], vertical_alignment="bottom")
    chosen = which.multiselect(
        words("data.merge"), uploads.care_types_found, key="to_merge", placeholder="", select_all=False
    )
    name.text_input(words("data.merge_as"), key="merge_as", placeholder=chosen[0] if chosen else "")

    def merge() -> None:
        names = st.session_state["to_merge"]
        new = st.session_state["merge_as"].strip() or names[0]
        uploads.select(merge={**uploads.selection.merge, **dict.fromkeys(names, new)}, care_types=())
        st.session_state.update(to_merge=[], merge_as="")

    with act:
        inputs.button(words("data.merge_button"), "merge", merge, disabled=not chosen)
    if pairs := [(old, new) for old, new in uploads.selection.merge.items() if old != new]:
        show.aside(" ".join(words("data.merged", old=old, new=new) for old, new in pairs))
        inputs.button(words("data.unmerge"), "unmerge", lambda: uploads.select(merge={}, care_types=()))

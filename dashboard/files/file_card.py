"""One file on the page "Your data": its upload, its questions, its columns and its report."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import streamlit as st

from dashboard.fields import inputs
from dashboard.files.uploads import Upload, Uploads
from dashboard.shell import show
from dashboard.shell.state import Visit
from display import quality
from display.blocks import as_csv
from display.examples import example_file, template_file
from display.words import Words
from engine.data.columns.headers import CLOCK_OF, ROLES, SHARE_A_COLUMN, Side
from engine.data.columns.roles import find_roles, fits_other_side
from engine.data.options import ALL_SHEETS, CHOICES
from engine.errors import Question, Refusal
from engine.history.adoption import without_file

_OPTIONS = {
    "stays": ("date_order", "unit", "blank_end", "join", "duplicates"),
    "transfers": ("date_order", "join", "duplicates"),
}
_RARE_ROLES = ("death", "event", "moment", "contact", "provider", *CLOCK_OF.values())


def file_card(visit: Visit, uploads: Uploads, side: Side) -> None:
    words, upload = visit.words, uploads.files.get(side)
    title = words(f"data.{side}.title")
    with st.container(border=True, height="stretch", key=f"card_{side}"):
        if upload is None:
            _uploader(uploads, side, f"**{title}**")
            _about(words, side)
            return
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{show.literal(title)}** · {show.literal(upload.name)}", width="stretch")
            if not upload.is_slim:
                _more_files(visit, uploads, side)
            remove = partial(_remove, visit, uploads, side)
            inputs.button(words("data.remove"), f"remove_{side}", remove, type="tertiary")
        inputs.explain_problem(f"upload_{side}")
        if upload.problem and not upload.options.columns and fits_other_side(upload.tables[0], side):
            show.notice(words(f"data.{side}.swapped"))
            inputs.button(words("data.swap"), f"swap_{side}", uploads.swap, type="primary")
        if upload.rows:
            _report(words, upload, side)
        if isinstance(upload.problem, Question):
            _question(words, uploads, side, upload.problem)
        elif upload.problem:
            show.notice(words.refusal(upload.problem), "error")


def _remove(visit: Visit, uploads: Uploads, side: Side, name: str | None = None) -> None:
    visit.problems.pop(f"upload_{side}", None)
    if side in uploads.files:
        visit.change(without_file(visit.scenario, uploads.files[side].name[-255:]))
    uploads.remove(side, name)


def _more_files(visit: Visit, uploads: Uploads, side: Side) -> None:
    words, names = visit.words, list(uploads.files[side].files)
    menu = st.popover(words("data.more_files"), type="tertiary", key=f"more_files_{side}", on_change="rerun")
    if not menu.open:
        return
    with menu:
        _uploader(uploads, side, words("data.more_files_about"))
        for place, name in enumerate(names if len(names) > 1 else ()):
            remove = partial(_remove, visit, uploads, side, name)
            inputs.button(name, f"remove_{side}_{place}", remove, type="tertiary", icon=":material/delete:")


def _question(words: Words, uploads: Uploads, side: Side, question: Question) -> None:
    apply, key = partial(_set_option, uploads, side, question.option), f"answer_{side}_{question.code}"
    names = _choice_names(words, question.option, question.choices)
    if question.option == "proposal":
        show.notice(words("data.proposal"))
        show.table(quality.proposal_table(words, question))
        inputs.button(names["accept"], key, partial(apply, "accept"), type="primary")
        show.aside(words("data.proposal_else"))
        return
    show.notice(words.refusal(question))
    inputs.choice(st.radio, words(f"questions.option.{question.option}"), key, None, apply, names, index=None)


def _uploader(uploads: Uploads, side: Side, label: str) -> None:
    key = f"upload_{side}_{uploads.turns[side]}"

    def receive() -> None:
        refusals = []
        for file in st.session_state.get(key) or ():
            try:
                uploads.add(side, file.name, file.getvalue())
            except Refusal as refusal:
                refusals.append(refusal)
        # One file that cannot be read does not cost the others.
        if refusals:
            raise refusals[0]

    st.file_uploader(
        label, accept_multiple_files=True, key=key, on_change=inputs.attempt, args=(f"upload_{side}", receive)
    )


def _about(words: Words, side: Side) -> None:
    inputs.explain_problem(f"upload_{side}")
    show.aside(words(f"data.{side}.about"))
    with st.container(horizontal=True):
        for kind, file in (("example", example_file), ("template", template_file)):
            show.download(words(f"data.{kind}"), f"{kind}_{side}", *file(words, side), type="tertiary")


def _report(words: Words, upload: Upload, side: Side) -> None:
    assert upload.rows
    report = upload.rows.quality
    show.paragraph(quality.quality_sentence(words, report))
    show.aside(quality.roles_sentence(words, report))
    show.notices(quality.problem_sentences(words, report))
    if report.left_out or report.flagged:
        content = lambda: as_csv(quality.quality_table(words, report), words)  # noqa: E731
        show.download(
            words("data.report"), f"report_{side}", words("data.report_file"), content, type="tertiary"
        )


def reading_options(visit: Visit, uploads: Uploads, side: Side) -> None:
    """Folded away, unless the file cannot be read without them."""
    words, upload = visit.words, uploads.files[side]
    needed = upload.problem is not None and not isinstance(upload.problem, Question)
    key = f"reading_{side}"
    if needed:
        st.session_state[key] = True
    fold = show.fold(f"{words('data.columns')}: {upload.name}", key)
    if not fold.open:
        return
    with fold:
        if len(upload.tables) > len(upload.files):
            _option(words, uploads, side, "sheet", [*(table.sheet for table in upload.tables), ALL_SHEETS])
        if upload.table:
            _columns(words, uploads, side)
            _other_options(words, uploads, side)


def _columns(words: Words, uploads: Uploads, side: Side) -> None:
    upload = uploads.files[side]
    assert upload.table
    try:
        roles = upload.rows.quality.roles if upload.rows else find_roles(upload.table, side, upload.options)
    except Refusal:
        roles = {}

    def apply(role: str, header: str) -> None:
        # A column plays one role.
        chosen = upload.options.columns.items()
        others = {other: name for other, name in chosen if name != header or {role, other} == SHARE_A_COLUMN}
        uploads.set_options(side, columns={**others, role: header or None})

    names = {"": words("data.none"), **{header: header for header in upload.table.headers}}

    def choose(among: list[str]) -> None:
        for role, cell in zip(among, _grid(len(among)), strict=False):
            label, shown = words(f"quality.role.{role}"), roles.get(role, "")
            with cell:
                inputs.choice(st.selectbox, label, f"role_{side}_{role}", shown, partial(apply, role), names)

    rare = [role for role in ROLES[side] if role in _RARE_ROLES]
    choose([role for role in ROLES[side] if role not in rare])
    if not roles.keys().isdisjoint(rare) or st.toggle(words(f"data.{side}.more_roles"), key=f"more_{side}"):
        choose(rare)
    show.table(quality.preview_table(words, upload.table, roles))
    if upload.is_slim:
        show.aside(words("data.slimmed"))


def _other_options(words: Words, uploads: Uploads, side: Side) -> None:
    upload = uploads.files[side]
    answered = [option for option in CHOICES if getattr(upload.options, option)]
    cells = iter(_grid(len(CHOICES) + 3))
    for option in dict.fromkeys([*_OPTIONS[side], *answered]):
        with next(cells):
            _option(words, uploads, side, option, CHOICES[option])
    with next(cells):
        apply = partial(_set_option, uploads, side, "as_of")
        inputs.day(
            words("data.as_of"), f"as_of_{side}", upload.options.as_of, apply, help=words("data.as_of_help")
        )
    departments = upload.rows.grouping.departments_found if upload.rows else upload.options.departments
    if departments:
        with next(cells):
            inputs.choice(
                st.multiselect,
                words("data.departments"),
                f"departments_{side}",
                [name for name in upload.options.departments if name in departments],
                lambda names: uploads.set_options(side, departments=tuple(names)),
                {name: name for name in departments},
                placeholder=words("data.all"),
            )
    if side == "stays":
        apply = partial(_set_option, uploads, side, "count_both_days")
        inputs.bound(st.checkbox, words("data.both_days"), "both_days", upload.options.count_both_days, apply)


def _grid(count: int) -> Iterator[Any]:
    """Cells, four to a row; a row is only made when its first cell is asked for."""
    for _ in range(0, count, 4):
        yield from st.columns(4)


def _option(words: Words, uploads: Uploads, side: Side, option: str, choices: Iterable[str]) -> None:
    inputs.choice(
        st.selectbox,
        words(f"questions.option.{option}"),
        f"option_{side}_{option}",
        getattr(uploads.files[side].options, option) or "",
        lambda value: _set_option(uploads, side, option, value or None),
        {"": words("data.automatic"), **_choice_names(words, option, choices)},
    )


def _set_option(uploads: Uploads, side: Side, option: str, value: Any) -> None:
    # Another sheet has other columns.
    uploads.set_options(side, **{option: value}, **({"columns": {}} if option == "sheet" else {}))


def _choice_names(words: Words, option: str, choices: Iterable[str]) -> dict[str, str]:
    if option == "sheet":
        return {name: words("questions.all_sheets") if name == ALL_SHEETS else name for name in choices}
    return {choice: words(f"questions.{option}.{choice}") for choice in choices}

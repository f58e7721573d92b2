"""The agreement, the paper for the board, and the report and the workbook that are its annex."""

from contextlib import suppress
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from dashboard.shell import jobs, show
from dashboard.shell.state import Visit
from display.report.agreement import agreement_html
from display.report.document import LOCAL_DASHBOARD
from engine.errors import Refusal
from engine.progress import AT_ONCE, Stopped
from engine.scenario import Scenario

if TYPE_CHECKING:
    from display.report.own_files import Files


def agreement_downloads(visit: Visit, today: date) -> None:
    words = visit.words
    html = partial(agreement_html, words, visit.scenario, today, st.context.url or LOCAL_DASHBOARD)
    with st.container(horizontal=True, wrap=False):
        name = words("agreement.file", day=today)
        show.download(words("agreement.download"), "agreement", name, html, type="primary", width="stretch")
        annex = st.popover(words("agreement.annex"), key="annex", on_change="rerun")
    show.aside(words("agreement.download_text"))
    if annex.open:
        with annex:
            report_downloads(visit, "annex")


def _from_uploads(scenario: Scenario) -> "Files":
    """Worked out now, so that a download that waits for its click holds no dates."""
    from dashboard.files.uploads import current_uploads
    from display.report.own_files import from_files

    uploads, files = current_uploads(), {}
    for found in uploads.analysis.care_types if uploads.analysis else ():
        # Also for a care type that is not in the scenario, or that would have to be calibrated again.
        with suppress(Refusal, Stopped):
            reading = uploads.reading(found, scenario, progress=AT_ONCE)
            if each := from_files(scenario.care_type(found.name), reading):
                files[found.name] = each
    return files


def report_downloads(visit: Visit, slot: str = "report") -> None:
    """`slot` tells apart the places that offer them."""
    # These load the solver and the compiler.
    from display.report.board import PAGES, board_paper
    from display.report.page import report_html
    from display.report.workbook import report_workbook
    from engine.simulation.dossier import gather

    words, scenario, today = visit.words, visit.scenario, date.today()
    download = partial(show.download, width="stretch")
    with st.container(width=320, key=f"papers_{slot}"), show.refusals_as_notices():
        # First, as it need not wait for the simulations that the annex holds.
        work = partial(board_paper, words, scenario, today)
        if not (paper := jobs.result_of(f"board_{slot}", (scenario, words.language, today), work)):
            return
        name = words("board.file", day=today)
        download(words("board.download"), f"{slot}_board", name, lambda: paper.docx)
        show.aside(words("board.too_long" if paper.pages > PAGES else "board.about"))
        if dossier := jobs.result_of(slot, scenario, partial(gather, scenario)):
            files = _from_uploads(scenario)
            html = partial(report_html, words, dossier, today, st.context.url or LOCAL_DASHBOARD, files)
            workbook, name = partial(report_workbook, words, dossier, today, files), f"doorstroom-{today}"
            download(words("report.html"), f"{slot}_html", f"{name}.html", html)
            download(words("report.workbook"), f"{slot}_workbook", f"{name}.xlsx", workbook)
            show.aside(words("report.about"))

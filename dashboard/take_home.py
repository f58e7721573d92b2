"""The report and the workbook, from any page."""

from datetime import date
from functools import partial

import streamlit as st

from dashboard import jobs, show
from dashboard.state import Visit
from display.report.page import report_html
from display.report.workbook import report_workbook
from engine.simulation.dossier import gather


def report_downloads(visit: Visit) -> None:
    words, scenario, today = visit.words, visit.scenario, date.today()
    with st.container(width=320), show.refusals_as_notices():
        show.aside(words("report.about"))
        if dossier := jobs.result_of("report", scenario, partial(gather, scenario)):
            html = partial(report_html, words, dossier, today, *filter(None, [st.context.url]))
            show.download(
                words("report.html"), "report_html", f"doorstroom-{today}.html", html, width="stretch"
            )
            workbook = partial(report_workbook, words, dossier, today)
            show.download(
                words("report.workbook"),
                "report_workbook",
                f"doorstroom-{today}.xlsx",
                workbook,
                width="stretch",
            )

"""What folds away on the Agreement step, on scenarios at the edges of what is allowed."""

import pytest

from dashboard import jobs
from engine.scenario import Scenario
from tests.cases import BASE
from tests.test_pages import EDGES, assert_answers, html_of, open_page

TERMS = {"form": "standby", "hospitals": [{"name": "A", "patients": 2}, {"patients": 1}]}


@pytest.mark.parametrize("edge", [edge for edge in EDGES if edge != "a country"])
def test_every_fold_answers(edge, monkeypatch):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 100)
    scenario = Scenario.of({"care_types": [{**BASE, **EDGES[edge], "wlz_refund": 94}], "terms": TERMS})
    app = open_page("who_pays", scenario, "nl")
    for fold in ("more_terms", "other_forms", "why_pay"):
        app.session_state[fold] = True
    assert_answers(app.run())
    assert all(text in html_of(app) for text in ("zorgkantoor", "Slecht jaar", "Kosten straks"))

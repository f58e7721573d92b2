"""The planner's pages keep to the decision, and say what they assume."""

import pytest

from commands.main import run
from dashboard import jobs
from engine.planning.advice import decided
from engine.planning.decision import case_in
from engine.presets import EXAMPLE_SCENARIO, GRZ
from engine.scenario import Scenario
from engine.scenario_file import from_link, to_link, write_scenario
from engine.simulation.check import to_check, verdict
from engine.simulation.dossier import gather
from tests.test_pages import assert_answers, every_view, html_of, open_page


@pytest.fixture(autouse=True)
def wait_for_long_work(monkeypatch):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 100)


@pytest.mark.parametrize("page", ["weekly_schedule", "simulation_check", "outlook"])
def test_a_page_speaks_of_the_chosen_beds(page):
    care_type = GRZ.changed(chosen_beds=31, handover_days=3, levers={"adopted": ["handover"]})
    for app in every_view(page, Scenario(care_types=(care_type,), ward_beds=25)):
        assert_answers(app)
        assert "31 beds" in html_of(app).replace("\xa0", " ")
        assert "replay" not in html_of(app).lower()


def test_inputs_beyond_the_tested_range_are_named_on_a_page_and_by_a_verb(tmp_path, capsys):
    usual, slow = (Scenario(care_types=(GRZ.changed(handover_days=days),)) for days in (30, 45))
    assert "less sure" not in html_of(open_page("overview", usual))
    assert "a handover of more than 30" in html_of(open_page("overview", slow))
    (path := tmp_path / "slow.json").write_text(write_scenario(slow))
    run(["advise", str(path), "--language", "en"])
    assert "a handover of more than 30" in capsys.readouterr().out


def test_no_referrals_are_lost_by_a_ward_that_nobody_entered():
    app = open_page("outlook", EXAMPLE_SCENARIO)
    app.session_state["views"] = {"outlook_view": "ward"}
    assert "referrals a year" not in html_of(app.run())
    assert "referrals a year" in html_of(app.text_input(key="ward_beds").set_value("20").run())
    assert from_link(to_link(app.session_state["visit"].scenario)).knows_ward
    assert gather(EXAMPLE_SCENARIO, seconds=100).ward is None


@pytest.mark.parametrize(
    ("care_type", "most"), [(GRZ, 26), (GRZ.changed(unit_beds=8), 100), (GRZ.changed(unit_beds=4), 27)]
)
def test_the_simulation_prefers_no_beds_that_cannot_be_run(care_type, most):
    rules = {"bed_limits": [{"care_types": ["GRZ"], "beds": most}]}
    scenario = Scenario.of({"care_types": [care_type], "rules": rules})
    case = case_in(scenario, "GRZ")
    found = verdict(to_check(scenario, "GRZ"), scenario.method, case=case)
    assert found.cheapest == found.advised == decided(case).beds != 29


def test_the_simulated_cost_has_the_levers_own_cost():
    free, dear = (
        verdict(
            GRZ.changed(levers={"adopted": ["stay"], "yearly_costs": {"stay": cost}}), EXAMPLE_SCENARIO.method
        )
        for cost in (0, 36_500)
    )
    assert dear.cost.mean - free.cost.mean == pytest.approx(100, rel=1e-3)

import json

import pytest

FACTS = {"current_beds": 24, "handover_days": 3}


def test_levers_are_priced_together_and_the_written_scenario_has_adopted_them(doorstroom, tmp_path):
    out = tmp_path / "adopted.json"
    asked = ("--levers", "handover", "stay", "--out", out, "--json")
    together = doorstroom("options", *asked, **FACTS)["care_types"][0]["together"]
    (advice,) = doorstroom("advise", "--json", scenario=json.loads(out.read_text()))["care_types"]
    assert together["beds"] == advice["beds"]
    assert together["saving_per_day"] == pytest.approx(advice["expected_saving_per_day"])


def test_pooling_keeps_its_keys_but_is_worded_only_with_a_partner(doorstroom):
    (found,) = doorstroom("options", "--json", **FACTS)["care_types"]
    assert found["pool"]["gain_per_day"] > 0 and "pool" in [each["option"] for each in found["options"]]
    assert "waiting list" not in doorstroom("options", **FACTS)
    partners = [{"name": "De Linde", "arrivals_per_day": 0.4}]
    assert "One waiting list with De Linde" in doorstroom("options", **FACTS, levers={"partners": partners})


def test_a_lever_with_nothing_to_work_on_is_refused(doorstroom):
    assert "nothing for season" in doorstroom("options", "--levers", "season", status=2, **FACTS)

"""The planner's pages against the Advice page, with the five facts, files, units and the parties' choice."""

import re

import numpy as np
import pytest

from display import comparison, curves, sensitivity
from display.advice import advice_sentence
from display.ledger import ledger_of_all
from display.words import words_in
from engine.planning.advice import advised
from engine.planning.case import Case
from engine.planning.contracts import agreement
from engine.planning.decision import case_in, decision
from engine.planning.doubt import doubt, worth_of_knowing
from engine.planning.sensitivity import fact_swings, sweep
from engine.scenario import CareType, Costs, Method, Scenario, Stay
from engine.scenario_options import Terms
from tests.cases import BASE
from tests.test_options import FIVE_FACTS
from tests.test_pages import assert_answers, every_view, figures_of, html_of

EN = words_in("en")
SITUATIONS = {
    "from files": {"current_beds": 20, "evidence": {}},
    "files keep today": {"current_beds": 25, "evidence": {}},
    "chosen with levers": {"current_beds": 20, "chosen_beds": 31, "levers": {"adopted": ["stay", "surge"]}},
    "units": {"current_beds": 20, "unit_beds": 8},
}


def scenario_of(top=None, **changes):
    return Scenario.of({"care_types": [{**BASE, **FIVE_FACTS, **changes}], **(top or {})})


@pytest.mark.parametrize("page", ["cost_curves", "sensitivity"])
@pytest.mark.parametrize("situation", SITUATIONS)
def test_the_page_repeats_the_advice(page, situation):
    scenario = scenario_of(**SITUATIONS[situation])
    decided = decision(scenario, "GRZ")
    sentence = advice_sentence(EN, decided.case, decided.case.choice.current)
    for app in every_view(page, scenario):
        assert_answers(app)
        assert sentence in html_of(app).replace("&#x27;", "'")
    marks = {note.x for note in figures_of(app)[0].layout.annotations}
    assert {decided.beds, decided.advice.beds} <= marks


def test_an_advice_off_the_lowest_point_is_not_called_the_cheapest():
    case = case_in(scenario_of(**SITUATIONS["files keep today"]), "GRZ")
    lowest = advised(case.unbound).beds
    assert advised(case).beds == 25 != lowest
    assert f"lowest at {lowest} beds" in curves.near_sentence(EN, case)
    values = [tile.value for tile in curves.neighbour_tiles(EN, case)]
    assert any(value.startswith("−€") for value in values)
    assert "keeps today's 25 beds" in sensitivity.estimate_sentence(EN, case)


def test_a_model_that_cannot_carry_a_fact_is_named_and_not_drawn():
    case = case_in(scenario_of({"method": {"model": "adapted-finite"}}), "GRZ")
    assert "cannot carry" in curves.models_sentence(EN, case)
    table = curves.models_table(EN, case)
    assert [row[0] for row in table.rows] == ["Standard", "Full recovery", "No recovery"]
    assert table.marked_row == 0


@pytest.mark.parametrize(("fact", "key"), [("handover", "handover_days"), ("patience", "patience_days")])
def test_a_swing_is_what_typing_that_value_gives(fact, key):
    swing = fact_swings(case_in(scenario_of(), "GRZ"))[fact]
    typed = [advised(case_in(scenario_of(**{key: FIVE_FACTS[key] * by}), "GRZ")) for by in (0.8, 1.2)]
    assert swing.cost == pytest.approx([each.cost_per_day for each in typed])
    assert fact_swings(Case.of(CareType.of(BASE))) == {}


def test_sweeping_recovery_keeps_the_recorded_stay_as_typing_it_does():
    (care_type,) = scenario_of(evidence={"estimated": False, "waited_days": 12}).care_types
    found = sweep(Case.of(care_type), "recovery")
    typed = advised(Case.of(care_type.with_recovery(float(found.values[-1]))))
    assert (found.beds[-1], found.cost[-1]) == pytest.approx((typed.beds, typed.cost_per_day))


@pytest.mark.parametrize("arrivals", [0.61, 7.3])
def test_from_files_the_advice_is_the_cheapest_on_average(arrivals):
    case = case_in(scenario_of(arrivals_per_day=arrivals, evidence={}), "GRZ")
    assert doubt(case, case.choice.ranges).least_expected_cost == advised(case).beds


def test_doubt_weighs_only_beds_that_can_be_run():
    limit = {"rules": {"bed_limits": [{"care_types": ["GRZ"], "beds": 27}]}}
    case = case_in(scenario_of(limit, unit_beds=4), "GRZ")
    found = doubt(case, case.choice.ranges)
    assert found.beds.max() == 24 and not (found.beds % 4).any()
    assert found.least_worst_regret == found.least_expected_cost == 24


def test_doubt_under_a_limit_at_which_the_queue_may_not_settle():
    limit = {"rules": {"bed_limits": [{"care_types": ["GRZ"], "beds": 26}]}, "method": {"model": "finite"}}
    case = case_in(Scenario.of({"care_types": [BASE], **limit}), "GRZ")
    found = doubt(case, case.choice.ranges)
    assert not np.isnan([found.expected_regret, found.worst_regret]).any()
    assert np.isfinite(list(worth_of_knowing(case, case.choice.ranges).values())).all()


@pytest.mark.parametrize("situation", SITUATIONS)
def test_a_comparison_reads_as_the_agreement_and_adds_up(situation):
    pinned, now = scenario_of(current_beds=22, handover_days=4), scenario_of(**SITUATIONS[situation])
    texts = comparison.outcomes_table(EN, "Then", pinned, now, "Now").texts(EN)
    before, after, change = np.array(
        [[float(re.sub("[€,]", "", cell).replace("−", "-")) for cell in row[1:]] for row in texts]
    )
    assert after - before == pytest.approx(change)
    decided, ledger = decision(now, "GRZ"), ledger_of_all(agreement(now).values())
    assert (after[0], after[-1]) == (decided.beds, ledger.payment)
    assert texts[1][-2] == EN.year(decided.move.gain_per_day)
    assert EN.euro(abs(change[-3])) in comparison.comparison_sentence(EN, "Then", pinned, now)


def test_a_comparison_says_what_the_facts_and_the_terms_became():
    terms = {"terms": {"vvt": "De Linde", "start": "2027-03-01", "paid_every": "year"}}
    now = scenario_of(terms, levers={"adopted": ["surge"]})
    rows = comparison.inputs_table(EN, "Then", Scenario.of({"care_types": [BASE]}), now, "Now").rows
    said = {"Mon, Tue, Wed, Thu, Fri", "January: 20% busier", "Surge beds", "De Linde", "1 Mar 2027", "Year"}
    assert said <= {row[2] for row in rows}


def test_every_key_that_can_differ_has_a_name():
    split_up = {"name", "arrivals_per_day", "origins", "stay", "costs", "care_types", "method", "terms"}
    keys = {key for part in (Scenario, CareType, Stay, Costs, Method, Terms) for key in part.model_fields}
    assert all(comparison.input_label(EN, key) for key in keys - split_up - {"format", "ward_entered"})

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from engine.planning.beds.advice import advised, outcome
from engine.planning.beds.search import cheapest, cheapest_for_vvt
from engine.planning.case import Case
from engine.planning.comparison import differences, summary
from engine.planning.measures.levers import options
from engine.planning.measures.pooling import pool
from engine.planning.measures.surge import Surge
from engine.planning.money.contracts import agreement, bad_year, contracts
from engine.planning.money.costs import cost_curve
from engine.planning.money.split import from_alone, starting_move
from engine.planning.ranges.doubt import UNKNOWNS, doubt, ends, worth_of_knowing
from engine.presets import CRISIS, ELV, EXAMPLE_SCENARIO, GRZ
from engine.scenario import Scenario
from engine.scenario.options import Ranges, Terms
from engine.simulation.years import years_of
from tests.cases import case
from tests.witnesses import chain_states

SHARES = st.floats(0.01, 1)
KNOWN = Ranges(recovery=(0.3, 0.3), **dict.fromkeys(UNKNOWNS[1:], (1, 1)))


@given(
    today=st.integers(15, 45),
    home=st.sampled_from([0, 200]),
    margin=st.sampled_from([-40, -10, 0, 20]),
    terms=st.builds(Terms, vvt_share_of_gain=SHARES, vvt_share_of_cost=SHARES, insurer_share=st.floats(0, 1)),
)
def test_contracts_only_move_money(today, home, margin, terms):
    patients = case(costs={"waiting_at_home": home, "used_bed": margin})
    move, any_beds = starting_move(patients, today), cost_curve(patients, np.arange(15, 45))
    for contract in contracts(patients, move, terms).values():
        assert sum(contract.gains) + move.gain_at_home == pytest.approx(move.gain_per_day, abs=1e-6)
        assert sum(contract.borne(any_beds)) + any_beds.home_cost == pytest.approx(any_beds.total)


@pytest.mark.parametrize("share", [0.05, 0.5, 1])
def test_sharing_the_cost_aligns_the_vvt_whatever_the_share(share):
    assert contracts(case(), from_alone(case()), Terms(vvt_share_of_cost=share))["shared"].vvt_would_run == 29


def test_the_even_split_is_halfway_between_the_published_payments():
    fixed = contracts(case(), from_alone(case()), Terms())["fixed"]
    assert fixed.payment == pytest.approx((688.77 + 6422.24) / 2, abs=0.01)
    assert fixed.gains.vvt == pytest.approx(fixed.gains.hospital)


def test_a_payment_below_the_vvts_own_choice_does_not_bind_it():
    assert contracts(case(), starting_move(case(), 28), Terms())["fixed"].vvt_would_run == 19


def test_the_vvt_picks_the_advice_inside_the_range_of_fees_and_not_outside():
    low, high = contracts(case(), from_alone(case()), Terms())["standby"].fee_range
    fees = np.array([[low - 0.01], [low + 0.01], [high - 0.01], [high + 0.01]])
    assert cheapest_for_vvt(replace(case(), empty_bed=150 - fees)).beds.tolist() == [28, 29, 29, 30]
    unhelped = case(recovery_while_waiting=0)
    assert "standby" not in contracts(unhelped, from_alone(unhelped), Terms())


def test_a_bad_year_falls_by_the_share_of_the_cost_and_evens_out_over_care_types():
    twins = Scenario(
        care_types=(GRZ, GRZ.changed(name="Twin")), terms=Terms(form="shared", vvt_share_of_cost=0.25)
    )
    agreed = agreement(twins)
    borne = [agreed[name].borne(years.after) for name, years in years_of(twins, agreed).items()]
    one, both = bad_year(borne[:1]), bad_year(borne)
    assert one.hospital == pytest.approx(3 * one.vvt, rel=1e-5)
    assert 1.2 < both.vvt / one.vvt < 1.8


def test_without_doubt_the_advice_is_certain():
    found = doubt(case(), KNOWN)
    assert (found.likely, found.least_expected_cost, found.least_worst_regret) == ((29, 29), 29, 29)
    worth = worth_of_knowing(case(), KNOWN.changed(mean_stay=(0.8, 1.2)))
    assert [name for name, amount in worth.items() if amount > 1e-6] == ["mean_stay"]


def test_doubt_against_plain_random_sampling():
    found, random, drawn = doubt(case(), Ranges()), np.random.default_rng(1), {}
    for name, (low, high) in ends(case(), Ranges()).items():
        spread = stats.norm((low + high) / 2, (high - low) / 3.92)
        drawn[name] = spread.rvs((20_000, 1), random_state=random).clip(low, high)
    best = cheapest(replace(case(), **drawn))
    regret = cost_curve(replace(case(), **drawn), found.beds).total - best.cost[:, None]
    assert found.chance_best == pytest.approx([(best.beds == beds).mean() for beds in found.beds], abs=0.025)
    assert found.expected_regret == pytest.approx(regret.mean(axis=0), rel=0.08)
    assert (found.worst_regret >= regret.max(axis=0)).all()


@pytest.mark.parametrize(("regular", "extra"), [(28, 2), (0, 3), (1, 30), (40, 0)])
def test_surge_beds_against_the_chain_state_by_state(regular, extra):
    chance = chain_states(case().load, regular + extra, 0.3)
    patients = np.arange(chance.size)
    in_bed = np.minimum(patients, regular + extra)
    costs = (
        380 * (patients - in_bed)
        + 150 * (regular - in_bed).clip(0)
        + 300 * (in_bed - regular).clip(0)
        - 10 * in_bed
    )
    assert Surge(case(), extra, 300).outcome(regular).cost_per_day == pytest.approx(chance @ costs)


def test_two_surge_beds_against_the_published_value():
    found = Surge(case(), 2, 300).advised()
    assert (found.beds, round(found.cost_per_day, 2)) == (28, 717.70)


@given(st.lists(st.floats(0.05, 3), min_size=2, max_size=4))
def test_shares_add_up_to_the_gain_and_equal_the_mean_over_all_orders(rates):
    def gain(members):
        costs = [advised(replace(case(), arrivals=rates[member])).cost_per_day for member in members]
        together = sum(rates[member] for member in sorted(members))
        return sum(costs) - advised(replace(case(), arrivals=together)).cost_per_day if members else 0

    found, orders = pool(case(), tuple(rates)), list(permutations(range(len(rates))))
    first = np.mean([gain(order[: order.index(0) + 1]) - gain(order[: order.index(0)]) for order in orders])
    assert found.shares.sum() == pytest.approx(found.gain_per_day)
    assert found.shares[0] == pytest.approx(first)


def test_an_amount_that_stands_while_nothing_changes_is_sure():
    settled = {"care_type": "GRZ", "start_beds": 24, "beds": 24, "amount": 36_500}
    scenario = Scenario.of({"care_types": [GRZ.changed(chosen_beds=24)], "terms": {"agreed": [settled]}})
    ranges = agreement(scenario)["GRZ"].gain_ranges
    assert (*ranges.vvt, *ranges.hospital) == pytest.approx((100, 100, -100, -100))


def test_levers_are_measured_against_today_on_one_scale():
    found, today = options(EXAMPLE_SCENARIO, "GRZ"), outcome(Case.of(GRZ), 24)
    shorter = advised(Case.of(GRZ.changed(stay=GRZ.stay.changed(mean_days=0.9 * 39.79))))
    assert found.levers["stay"].saving == pytest.approx(
        (today.cost_per_day - shorter.cost_per_day, today.blocked - shorter.blocked)
    )
    assert found.levers["even"].saving.euros == pytest.approx(
        today.cost_per_day - 2 * advised(Case.of(GRZ)).cost_per_day + 813.895, abs=0.01
    )
    assert [lever.key for lever in found.ranked[:3]] == ["pool", "surge", "stay"]
    short = options(Scenario(care_types=(CRISIS,)), "Crisis").levers
    assert short["even"].saving.euros > short["week"].saving.euros >= short["beds"].saving.euros


def test_a_comparison_names_what_changed_and_adds_up_the_care_types():
    dearer = GRZ.changed(costs={"blocked_bed": 800}).with_mean_arrivals(0.7)
    after = Scenario(care_types=(dearer, ELV), ward_beds=30)
    changed = [(each.care_type, each.key) for each in differences(EXAMPLE_SCENARIO, after)]
    assert changed == [("GRZ", "arrivals"), ("GRZ", "blocked_bed"), ("ELV", ""), (None, "ward_beds")]
    assert summary(after).beds == advised(Case.of(dearer)).beds + advised(Case.of(ELV)).beds

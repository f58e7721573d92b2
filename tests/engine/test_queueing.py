import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.stats import poisson

from engine.queueing.chain import solve_chain
from engine.queueing.models import steady_state
from engine.queueing.reach import never_above, never_below
from engine.queueing.waits import share_within
from tests.witnesses import chain_measures, chain_states


@pytest.mark.parametrize("load", [0.05, 0.9, 24.27, 240, 6000])
@pytest.mark.parametrize("recovery", [0, 1e-8, 1e-5, 1e-3, 0.01, 0.3, 1])
def test_chain_against_summing_its_states(load, recovery):
    for spread in (-4, -1, 0, 0.3, 1, 3, 10, 60):
        beds = max(round(load + spread * load**0.5), 0)
        if beds <= load and (recovery < 1e-5 or (load - beds) / recovery > 1e5):
            continue
        assert solve_chain(load, beds, recovery) == pytest.approx(
            chain_measures(load, beds, recovery), rel=2e-7, abs=1e-12
        ), beds


@pytest.mark.parametrize("recovery", [1e-8, 1e-4, 0.3])
@pytest.mark.parametrize("beds", [0, 1, 30_000])
def test_an_overloaded_chain_balances_its_flow(beds, recovery):
    chain = solve_chain(50_000, beds, recovery)
    assert chain == pytest.approx(((50_000 - beds) / recovery, 0, 1))


def test_erlang_c_against_published_values():
    assert steady_state("finite", 9 / 5, np.array([2, 4]), 0).waiting == pytest.approx(
        [7.674, 0.105], abs=5e-4
    )
    assert solve_chain(10, 14, 0).wait_probability == pytest.approx(0.17413193, abs=1e-8)
    assert solve_chain(143, 144, 0).wait_probability == pytest.approx(0.901283, abs=1e-6)
    assert share_within(10, 14, 0, 20 / 180) == pytest.approx(0.88835002, abs=1e-8)


@pytest.mark.parametrize("model", ["call-packing", "finite", "adapted-finite", "adapted-infinite"])
def test_without_recovery_too_few_beds_never_settle(model):
    waiting = steady_state(model, 24.0, np.array([0, 23, 24, 25]), 0).waiting
    assert np.isinf(waiting).tolist() == [True, True, True, False]


@given(st.floats(0.1, 3000), st.floats(-3, 5), st.floats(0.001, 1), st.floats(0.5, 3))
def test_adapted_models_solve_their_fixed_points(load, spread, recovery, factor):
    beds = max(round(load + spread * load**0.5), 1)
    longer = steady_state("adapted-infinite", load, beds, recovery).waiting
    again = steady_state("infinite", load + (1 - recovery) * longer, beds, 1).waiting
    assert longer == pytest.approx(again, rel=1e-7, abs=1e-11)
    shorter = steady_state("adapted-finite", load, beds, recovery, factor).waiting
    again = steady_state("finite", load - recovery * shorter, beds, 0, factor).waiting
    assert shorter == pytest.approx(again, rel=1e-4, abs=1e-11)


def test_the_models_are_ordered_as_the_thesis_finds():
    order = ["infinite", "adapted-infinite", "call-packing", "adapted-finite", "finite"]
    waiting = [steady_state(model, 24.27, np.arange(25, 40), 0.3).waiting for model in order]
    assert (np.diff(waiting, axis=0) >= 0).all()


@pytest.mark.parametrize(
    ("beds", "recovery", "stays"), [(29, 0.3, 0.05), (22, 0.3, 0.2), (3, 1, 1), (0, 0.5, 2)]
)
def test_waits_against_the_phases_of_a_patient_in_line(beds, recovery, stays):
    ahead = chain_states(24.27, beds, recovery)[beds:]
    rates = beds + recovery * np.arange(ahead.size)
    generator = np.diag(-rates - recovery) + np.diag(rates[1:], -1)
    still_waiting = (ahead @ expm(generator * stays)).sum()
    assert share_within(24.27, beds, recovery, stays) == pytest.approx(1 - still_waiting, abs=1e-9)


@pytest.mark.parametrize("mean", [0.001, 1, 24, 1000, 50_000])
def test_the_states_that_are_left_out_are_as_rare_as_claimed(mean):
    assert poisson.sf(never_above(mean), mean) < 1e-18
    assert poisson.cdf(never_below(mean) - 1, mean) < 1e-13

import multiprocessing
import sys

import ciw
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from engine.errors import Refusal
from engine.planning.beds.advice import outcome
from engine.planning.case import Case
from engine.planning.schedule.evaluation import evaluate
from engine.planning.schedule.plan import Plan
from engine.presets import CRISIS, GRZ, WLZ
from engine.progress import Progress, Stopped
from engine.scenario import Method, Scenario, Stay
from engine.simulation import kernel
from engine.simulation.check import verdict
from engine.simulation.detail import observe
from engine.simulation.horizon import horizon_for
from engine.simulation.patients import draw
from engine.simulation.replay import replay
from engine.simulation.runs import Effort, simulate
from engine.simulation.search import improve
from engine.simulation.simpy_model import follow
from tests.cases import care_type

FRIDAY = Plan((27, 27, 27, 28, 33, 27, 27))
EXPONENTIAL = GRZ.changed(stay=GRZ.stay.reshaped("exponential"))
STAYS = [
    *(
        CRISIS.stay.reshaped(name)
        for name in ("exponential", "lognormal", "gamma", "weibull", "shifted-lognormal")
    ),
    Stay(distribution="empirical", mean_days=3, lengths=(0, 1, 1, 2, 11)),
]


def by_kernel(arrival, stay, recovery, plan, days):
    start, leave, over = np.empty_like(arrival), np.empty_like(arrival), np.zeros(days)
    kernel.admit(arrival, stay, float(recovery), np.array(plan.beds), plan.surge, start, leave, over)
    return start, leave, over


def assert_holds(interval, value):
    """Four standard errors."""
    assert abs(interval.mean - value) <= 2 * interval.half_width + 1e-9


@given(
    beds=st.one_of(
        st.integers(0, 20).map(lambda beds: (beds,) * 7),
        *(st.tuples(*[st.integers(low, 16)] * 7) for low in (0, 8)),
    ),
    surge=st.sampled_from([0, 0, 1, 3]),
    recovery=st.sampled_from([0, 0.05, 0.3, 1]),
    stay=st.sampled_from(STAYS),
    seed=st.integers(0, 1000),
)
def test_the_kernel_against_the_simpy_model(beds, surge, recovery, stay, seed):
    plan, days = Plan(beds, surge), 70
    arrival, stays = draw(CRISIS.changed(stay=stay), days, 1, (seed,)).run(0)
    start, leave, over = by_kernel(arrival, stays, recovery, plan, days)
    expected = np.minimum(follow(arrival, stays, recovery, plan, days), days)
    np.testing.assert_allclose(np.minimum([start, leave], days), expected, atol=1e-9)

    moments = np.unique([*expected.ravel(), *range(days + 1)])
    middles = (moments[1:] + moments[:-1])[:, None] / 2
    in_bed = ((expected[0] <= middles) & (middles < expected[1])).sum(axis=1)
    day = middles[:, 0].astype(int).clip(max=days - 1)
    excess = (in_bed - np.array(beds)[day % 7]).clip(0) * np.diff(moments)
    np.testing.assert_allclose(over, np.bincount(day, excess, days), atol=1e-7)


def test_waits_against_ciw_on_the_same_patients():
    arrival, stay = draw(GRZ, 1400, 1, (1,)).run(0)
    arrival, stay = arrival[arrival > 0], stay[arrival > 0]
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Sequential([*np.diff(arrival, prepend=0).tolist(), 1e9])],
        service_distributions=[ciw.dists.Sequential(stay.tolist())],
        number_of_servers=[25],
    )
    theirs = ciw.Simulation(network)
    theirs.simulate_until_max_time(10_000)
    starts = [record.service_start_date for record in sorted(theirs.get_all_records())]
    assert (starts > arrival + 1).sum() > 50
    np.testing.assert_allclose(by_kernel(arrival, stay, 0, Plan.flat(25), 10_000)[0], starts)


@pytest.mark.parametrize(
    ("shape", "cv", "witness"),
    [
        ("lognormal", 3, stats.lognorm(np.log(10) ** 0.5, scale=40 / 10**0.5)),
        ("gamma", 0.5, stats.gamma(4, scale=10)),
        ("weibull", 5**0.5, stats.weibull_min(0.5, scale=20)),
    ],
)
def test_stays_and_arrivals_against_scipy(shape, cv, witness):
    drawn = draw(GRZ.changed(stay={"distribution": shape, "mean_days": 40, "cv": cv}), 7000, 200, (0,))
    later = drawn.arrival > 0
    assert stats.kstest(drawn.stay[later], witness.cdf).pvalue > 0.001
    assert drawn.stay[later].mean() == pytest.approx(40, abs=4 * 40 * cv / later.sum() ** 0.5)
    counts = np.bincount(drawn.arrival[later].astype(int) % 7)
    assert abs(counts - np.array(GRZ.weekday_arrivals) * 200_000).max() < 4 * counts.max() ** 0.5


@pytest.mark.parametrize("plan", [FRIDAY, Plan((30, 30, 0, 30, 28, 0, 0)), Plan(FRIDAY.beds, 2)])
def test_simulation_against_the_exact_week(plan):
    found, exact = simulate(EXPONENTIAL, [plan], Effort(1000)).results[plan], evaluate(EXPONENTIAL, plan)
    for measure in ("waiting", "empty", "overbeds", "cost_per_day"):
        assert_holds(getattr(found, measure), getattr(exact, measure))
    assert found.arrived == found.left + found.present


@pytest.mark.parametrize("stay", [GRZ.stay, Stay(mean_days=427, cv=7.65), STAYS[-1]])
def test_full_recovery_against_the_formula_for_any_stay(stay):
    patients = care_type(recovery_while_waiting=1, stay=stay, arrivals_per_day=24 / stay.mean_days)
    found = simulate(patients, [Plan.flat(26)], Effort(400)).results[Plan.flat(26)]
    assert_holds(found.cost_per_day, outcome(Case.of(patients), 26).cost_per_day)


def test_surge_beds_against_the_formula():
    patients, plan = care_type(stay=EXPONENTIAL.stay), Plan.flat(28, 2)
    assert_holds(simulate(patients, [plan], Effort(2000)).results[plan].cost_per_day, 717.70)


def test_one_bed_against_pollaczek_khinchine():
    patients = care_type(recovery_while_waiting=0, arrivals_per_day=0.2, stay=CRISIS.stay)
    found = simulate(patients, [Plan.flat(1)], Effort(2000)).results[Plan.flat(1)]
    assert_holds(found.waiting, 0.6**2 * (1 + 0.8**2) / 2 / (1 - 0.6))


def test_intervals_cover_the_exact_value_nineteen_times_in_twenty():
    exact = evaluate(EXPONENTIAL, FRIDAY).cost_per_day
    costs = [
        simulate(EXPONENTIAL, [FRIDAY], Effort(30), (seed,)).results[FRIDAY].cost_per_day
        for seed in range(400)
    ]
    assert 0.915 < np.mean([cost.low <= exact <= cost.high for cost in costs]) < 0.98


def test_the_answer_does_not_depend_on_the_threads(monkeypatch):
    answers = []
    for threads in ("1", "3"):
        monkeypatch.setenv("DOORSTROOM_THREADS", threads)
        answers.append(simulate(GRZ, [FRIDAY], Effort(100, precision=8), (7,)).results)
    assert answers[0] == answers[1] != simulate(GRZ, [FRIDAY], Effort(100, precision=8), (8,)).results


def cost_of_friday():
    return simulate(GRZ, [FRIDAY], Effort(20)).results[FRIDAY].cost_per_day.mean


@pytest.mark.skipif(sys.platform != "linux", reason="Only there does multiprocessing fork.")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_can_simulate_too():
    expected = cost_of_friday()
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(cost_of_friday() != expected), daemon=True
    )
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_runs_are_added_until_the_precision_and_pairing_beats_it():
    found = simulate(GRZ, [Plan.flat(29), FRIDAY], Effort(20, precision=5))
    assert 3.5 < found.results[Plan.flat(29)].cost_per_day.half_width <= 5
    saving = found.extra_cost(Plan.flat(29), FRIDAY)
    assert saving.half_width < 2
    assert saving.mean == pytest.approx(772 - 735, abs=4)


def test_the_warm_up_grows_with_the_stay_and_the_load():
    base = horizon_for(GRZ, [Plan.flat(29)])
    assert (base.warm_up, base.measured) == (1001, 4004)
    assert horizon_for(WLZ, [Plan.flat(64)]).warm_up > 4000
    assert horizon_for(GRZ.changed(recovery_while_waiting=0), [Plan.flat(26)]).warm_up > 10_000


@pytest.mark.parametrize(
    ("patients", "plan", "runs", "code"),
    [
        (GRZ, FRIDAY, 10**8, "too_much_work"),
        (GRZ.changed(recovery_while_waiting=0), Plan.flat(24), 2, "never_settles"),
        (GRZ.changed(recovery_while_waiting=1e-6), Plan.flat(24), 2, "run_too_slow_to_settle"),
        (CRISIS.with_mean_arrivals(10_000), Plan.flat(31_000), 2, "run_too_large"),
    ],
)
def test_work_past_a_limit_is_refused(patients, plan, runs, code):
    with pytest.raises(Refusal) as refusal:
        simulate(patients, [plan], Effort(runs))
    assert refusal.value.code == code


def test_a_simulation_can_be_stopped():
    with pytest.raises(Stopped):
        simulate(GRZ, [FRIDAY], Effort(100_000), progress=Progress(is_stopped=lambda: True))


def test_weekdays_years_and_waits_against_the_exact_models():
    found, exact = observe(EXPONENTIAL, [FRIDAY])[FRIDAY], evaluate(EXPONENTIAL, FRIDAY)
    assert found.waiting == pytest.approx(exact.by_day.waiting, abs=0.06)
    assert found.overbeds == pytest.approx(exact.by_day.overbeds, abs=0.05)
    assert found.years.total.mean() == pytest.approx(exact.cost_per_day, rel=0.02)
    steady = care_type(stay=EXPONENTIAL.stay)
    shares = observe(steady, [Plan.flat(22)])[Plan.flat(22)].wait_shares
    assert [shares[0], shares[:3].sum()] == pytest.approx([1 - 0.8666, 0.3268], abs=0.015)


def test_the_replay_has_a_queue_only_while_the_beds_are_full():
    few, more = replay(GRZ, [Plan.flat(22), Plan.flat(29)])
    assert set(few.in_bed[few.waiting > 0]) == {22}
    assert (more.waiting <= few.waiting).all()


def test_the_verdict_confirms_the_base_case_and_not_a_model_that_is_off():
    assert verdict(GRZ, Method()).about_the_same == (28, 29)
    off = verdict(GRZ.changed(recovery_while_waiting=1), Method(model="finite"))
    assert (off.confirms, off.advised, off.cheapest) == (False, 30, 27)


def test_the_search_finds_the_week_that_clears_the_queue():
    found = improve(Scenario(care_types=(GRZ,)), "GRZ")
    assert found.fresh.runs == 10_000
    assert found.fresh.results[found.best].cost_per_day.mean <= 738
    assert found.flat == Plan.flat(29)
    assert 300 < found.overbed_limit(GRZ) < 450


def test_the_search_keeps_to_the_rules():
    rules = {
        "change_days": ["tue", "sat"],
        "max_step": 2,
        "bed_limits": [{"care_types": ["Crisis"], "beds": 11}],
    }
    beds = improve(Scenario.of({"care_types": [CRISIS], "rules": rules}), "Crisis").best.beds
    steps = beds - np.roll(beds, 1)
    assert np.flatnonzero(steps).tolist() == [1, 5]
    assert max(steps) <= 2
    assert max(beds) <= 11

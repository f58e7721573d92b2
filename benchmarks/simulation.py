"""The kernel against a lean SimPy model and Ciw, on the base case, drawing included."""

import os
import random
import tracemalloc
from collections.abc import Generator
from functools import partial
from math import log
from typing import Any

import ciw
import simpy

from benchmarks.timing import in_turns, row, seconds
from engine.distributions import Curve
from engine.planning.plan import Plan
from engine.presets import GRZ
from engine.scenario import CareType, Scenario
from engine.simulation.horizon import horizon_for
from engine.simulation.patients import draw
from engine.simulation.runs import Effort, simulate
from engine.simulation.search import improve

FLAT, CHANGING = Plan.flat(29), Plan((27, 27, 27, 28, 33, 27, 27))
STAY = Curve.of("lognormal", GRZ.stay.mean_days, GRZ.stay.cv)
RUNS, SLOW_RUNS = 3000, 10
_Process = Generator[simpy.Event, Any, None]


def lean_simpy(plan: Plan, runs: int, days: int = 5005) -> float:
    """A Resource and one process per patient. It adds up the waits and measures nothing else."""
    rates, recovery, waited = GRZ.weekday_arrivals, GRZ.recovery_while_waiting, 0.0
    peak, centre = max(rates), log(STAY.scale)

    def patient(clock: simpy.Environment, beds: simpy.Resource) -> _Process:
        nonlocal waited
        arrived, stay = clock.now, random.lognormvariate(centre, STAY.shape)
        with beds.request() as bed:
            yield bed
            waited += clock.now - arrived
            yield clock.timeout(max(stay - recovery * (clock.now - arrived), 0))

    def source(clock: simpy.Environment, beds: simpy.Resource) -> _Process:
        time = 0.0
        while True:
            time += random.expovariate(peak)
            if random.random() * peak < rates[int(time) % 7]:
                yield clock.timeout(time - clock.now)
                clock.process(patient(clock, beds))

    def changes(clock: simpy.Environment, beds: simpy.Resource) -> _Process:
        for day in range(days):
            if plan.beds[day % 7] != beds.capacity:
                yield clock.timeout(day - clock.now)
                beds._capacity = plan.beds[day % 7]
                for _ in range(min(len(beds.queue), beds._capacity - beds.count)):
                    beds._trigger_put(None)

    for _ in range(runs):
        clock = simpy.Environment()
        beds = simpy.Resource(clock, plan.beds[0])
        clock.process(source(clock, beds))
        if not plan.is_flat:
            clock.process(changes(clock, beds))
        clock.run(days)
    return waited / runs / days


def with_ciw(beds: int, days: int, seed: int) -> list[Any]:
    """The records of the base case at its mean rate, with no recovery while waiting."""
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(GRZ.mean_arrivals)],
        service_distributions=[ciw.dists.Lognormal(log(STAY.scale), STAY.shape)],
        number_of_servers=[beds],
    )
    ciw.seed(seed)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(days)
    return simulation.get_all_records()


def ours(plan: Plan, runs: int, threads: int = 1, care_type: CareType = GRZ) -> None:
    os.environ["DOORSTROOM_THREADS"] = str(threads)
    simulate(care_type, [plan], Effort(runs))


def only_drawing(runs: int) -> None:
    horizon = horizon_for(GRZ, [FLAT])
    for first in range(0, runs, horizon.block_runs):
        draw(GRZ, horizon.days, min(horizon.block_runs, runs - first), (0, first))


def against_rivals() -> None:
    row("Beds", "SimPy (ms a run)", "Kernel (ms a run)", "Ratio", "Two threads", "Share of the drawing limit")
    for name, plan in (("Flat", FLAT), ("Changing", CHANGING)):
        assert horizon_for(GRZ, [plan]).days == 5005
        slow, one, two, drawing = in_turns(
            partial(lean_simpy, plan, SLOW_RUNS),
            partial(ours, plan, RUNS),
            partial(ours, plan, RUNS, 2),
            partial(only_drawing, RUNS),
            rounds=9,
        )
        slow, per_run = slow / SLOW_RUNS, one / RUNS
        row(
            name,
            f"{slow * 1e3:.1f}",
            f"{per_run * 1e3:.3f}",
            f"{slow / per_run:.0f}",
            f"{one / two:.2f}",
            f"{drawing / one:.0%}",
        )
    unhelped = GRZ.changed(recovery_while_waiting=0, arrivals_per_day=GRZ.mean_arrivals)
    days = horizon_for(unhelped, [FLAT]).days
    slow, one = in_turns(partial(with_ciw, 29, days, 1), partial(ours, FLAT, RUNS, 1, unhelped))
    row(
        "Flat, κ = 0, against Ciw",
        f"{slow * 1e3:.1f}",
        f"{one / RUNS * 1e3:.3f}",
        f"{slow * RUNS / one:.0f}",
        "",
        "",
    )


def growth() -> None:
    large = GRZ.with_mean_arrivals(10 * GRZ.mean_arrivals)
    tenfold = Plan.flat(252)
    assert horizon_for(large, [tenfold]).days == 5005
    small_time, large_time = in_turns(partial(ours, FLAT, 1000), partial(ours, tenfold, 1000, 1, large))
    row("Time at ten times the load", f"{large_time / small_time:.1f} times")
    for runs in (1000, 30_000):
        tracemalloc.start()
        ours(FLAT, runs)
        row(f"Peak memory, {runs:,} runs", f"{tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()


def search() -> None:
    os.environ["DOORSTROOM_THREADS"] = "2"
    found = []
    ours_time = seconds(lambda: found.append(improve(Scenario(care_types=(GRZ,)), GRZ.name)))
    slow = seconds(partial(lean_simpy, CHANGING, 100)) * 50
    cost = found[0].fresh.results[found[0].best].cost_per_day
    row("improve", found[0].best.beds, f"{cost.mean:.1f} ± {cost.half_width:.1f}", f"{ours_time:.1f} s")
    row("SimPy, 5,000 runs of one plan (from 100)", f"{slow:.0f} s", f"improve takes {ours_time / slow:.1%}")


def main() -> None:
    against_rivals()
    growth()
    search()


if __name__ == "__main__":
    main()

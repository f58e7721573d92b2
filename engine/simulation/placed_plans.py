"""Runs of a region's own patients, with each plan's beds divided over its providers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.planning.beds.advice import outcome
from engine.planning.beds.by_provider import require_one_ward
from engine.planning.case import NO_EXTRAS, Case
from engine.planning.money.costs import price_averages
from engine.planning.schedule.plan import Plan, lever_cost
from engine.queueing.averages import Averages
from engine.scenario import CareType
from engine.simulation.horizon import Horizon
from engine.simulation.placement.patients import draw
from engine.simulation.placement.runs import Care, measured


def require_level(case: Case, plans: Sequence[Plan]) -> None:
    if any(plan.surge or not plan.is_flat for plan in plans):
        assert case.region
        require_one_ward(case.region.care_type)
    for plan in plans:
        outcome(case, plan.beds[0])  # Refuses beds with which some provider's queue never settles.


def placed_block(
    care_type: CareType, case: Case, plans: Sequence[Plan], horizon: Horizon, runs: int, stream: Sequence[int]
) -> Array:
    """As `runs.run_block` gives it."""
    assert case.region
    care = Care.of(case.region.care_type)
    others = tuple((Care.of(each), beds) for each, beds in case.region.neighbours)
    demands = [care.demand, *(each.demand for each, _ in others)]
    beds_at = np.array([case.region.beds_at(plan.beds[0]) for plan in plans])
    found, empty_at = np.zeros((runs, len(plans), 8)), np.zeros((runs, *beds_at.shape))
    for run in range(runs):
        people = draw(demands, horizon.days, (*stream, run))
        for plan, beds in enumerate(beds_at):
            seen = measured(care, beds, others, people, horizon.warm_up, horizon.days)
            empty_at[run, plan], (came, left) = beds - seen.in_bed, seen.heads
            empty, heads = empty_at[run, plan].sum(), (came, left, came - left)
            found[run, plan] = seen.waiting, empty, 0, 0, *heads, seen.elsewhere_per_day
    averages = Averages(beds_at.sum(axis=1), found[..., 0], found[..., 1], beds_at=beds_at, empty_at=empty_at)
    found[..., 3] = price_averages(replace(case, extras=NO_EXTRAS), averages).total + lever_cost(care_type)
    return found

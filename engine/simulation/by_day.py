"""A ward's or a region's own patients through beds that differ by date, counted day by day."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Numbers
from engine.planning.case import Case
from engine.planning.money.costs import price_averages
from engine.planning.schedule.plan import Plan, as_run, lever_cost
from engine.planning.schedule.week import change_cost
from engine.queueing.averages import Averages
from engine.scenario import CareType
from engine.simulation.horizon import Horizon
from engine.simulation.placement.dates import YEAR, extra_beds
from engine.simulation.placement.kernel import People
from engine.simulation.placement.patients import draw
from engine.simulation.placement.runs import Care, passage, wards_of


class Days(NamedTuple):
    """Means over each day from day 0. `in_bed` and `beds` have a column for each provider."""

    waiting: Array
    in_bed: Array
    beds: Array
    # Waiting or in bed when the last day ends.
    present: int


def counted(care: Care, people: People, beds: Array, surge: Numbers = 0) -> Days:
    """`beds` has a row for each day of whole weeks, and a column for each provider."""
    start, leave, where = passage(people, wards_of([care], beds + surge))
    in_bed = [_present(start[where == at], leave[where == at], len(beds)) for at in range(beds.shape[1])]
    waiting = _present(people.ready, start, len(beds))
    return Days(waiting, np.column_stack(in_bed), beds, int((leave > len(beds)).sum()))


def _present(came: Array, went: Array, days: int) -> Array:
    def since(moments: Array) -> Array:
        day = moments.clip(max=days).astype(int)
        part = np.bincount(day, moments.clip(max=days) - day, days + 1)
        return (np.bincount(day, minlength=days + 1).cumsum() - part)[:days]

    return since(came) - since(went)


def daily_costs(case: Case, seen: Days) -> Array:
    """Whoever lies above the day's beds costs as an overbed, in a surge bed too."""
    empty_at, above = (seen.beds - seen.in_bed).clip(0), (seen.in_bed - seen.beds).clip(0).sum(axis=1)
    sheltered = np.minimum(case.hospital_share * seen.waiting, case.extras.transfer_beds)
    total = seen.beds.sum(axis=1)
    averages = Averages(total, seen.waiting, empty_at.sum(axis=1), above, sheltered, seen.beds, empty_at)
    return price_averages(case, averages).total


def year_of_beds(case: Case, beds: int) -> Array:
    """A simulated year with `beds` throughout and the block on its dates, a column for each provider."""
    base, block = np.array(case.region.beds_at(beds) if case.region else [beds]), case.extras.block
    return base + extra_beds(block) if block else np.tile(base, (YEAR, 1))


def winter_runs(
    care_type: CareType, case: Case, plans: Sequence[Plan], horizon: Horizon, runs: int, stream: Sequence[int]
) -> Array:
    """As `runs.run_block` gives it, with the case's block on top of each plan."""
    care, days = Care.of(care_type.planned), np.arange(horizon.days)
    bare = case.with_extras(transfer_beds=0, vvt_cost=lever_cost(care_type, True), hospital_cost=0.0)
    found, counts = np.zeros((runs, len(plans), 8)), slice(horizon.warm_up, None)
    for run in range(runs):
        people = draw([care.demand], horizon.days, (*stream, run))
        for place, plan in enumerate(plans):
            fewest, week = min(plan.beds), np.array(plan.beds)
            beds = year_of_beds(case, fewest)[days % YEAR] + (week - fewest)[days % 7, None]
            seen = counted(care, people, beds, as_run(care_type, plan).surge)
            changes = change_cost(care_type.costs, week - np.roll(week, 1)).mean()
            cost = daily_costs(bare, seen)[counts].mean() + changes
            empty, over = (
                (sign * (beds - seen.in_bed)).clip(0)[counts].sum(axis=1).mean() for sign in (1, -1)
            )
            waiting, came = seen.waiting[counts].mean(), people.ready.size
            heads = came, came - seen.present, seen.present
            found[run, place] = waiting, empty, over, cost, *heads, waiting / care.demand.patience
    return found

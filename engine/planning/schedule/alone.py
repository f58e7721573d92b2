"""One care type's cheapest week when no rule is in the way, found without the solver."""

import numpy as np

from engine.arrays import Array
from engine.planning.schedule.program import TOLERANCE
from engine.planning.schedule.week import DAYS, Beds, Seven, change_cost
from engine.scenario import Costs

# The work grows with the cube of this. Past it the solver is faster.
_MOST_OPTIONS = 50


def week_cost(table: Array, costs: Costs, week: Seven) -> float:
    """`table` has a row for each day and a column for each number of beds."""
    return float(table[DAYS, week].sum() + _changes(costs, week).sum())


def _changes(costs: Costs, week: Seven) -> Array:
    return change_cost(costs, np.array(Beds(week).steps))


def within(table: Array, slack: float) -> Array:
    """Where a cost is at most `slack` above the lowest of its day."""
    return table - table.min(axis=1, keepdims=True) <= slack + 100 * TOLERANCE


def cheapest_flat(table: Array) -> Seven:
    return (int(table.sum(axis=0).argmin()),) * 7


def tilted(table: Array, costs: Costs, average: int) -> Array:
    """With a price on each bed-day that makes `average` about the cheapest flat week.

    Weeks with that average all pay the same, so the cheapest week here is their cheapest, if it is one.
    """
    around = table[:, max(average - 1, 0) : average + 2].mean(axis=0)
    if around.size < 2 or not np.isfinite(around).all():
        return table
    # At a higher price, beds past the table's end would pay.
    price = min(np.diff(around).mean(), costs.empty_bed)
    return table - price * np.arange(table.shape[1])


def cheapest_week(table: Array, costs: Costs) -> Seven | None:
    """With the cost of its changes. None if too many numbers of beds could be in it."""
    by_day = tuple(table.argmin(axis=1).tolist())
    if not _changes(costs, by_day).any():
        return by_day
    known = min(by_day, cheapest_flat(table), key=lambda week: week_cost(table, costs, week))
    # A day that alone is further above its lowest cost than a known week is, makes no better week.
    slack = week_cost(table, costs, known) - table.min(axis=1).sum()
    options = np.union1d(np.flatnonzero(within(table, slack).any(axis=0)), known)
    if options.size > _MOST_OPTIONS:
        return None
    cycle = _cheapest_cycle(table[:, options], change_cost(costs, options - options[:, None]))
    return tuple(options[cycle].tolist())


def _cheapest_cycle(days: Array, moves: Array) -> list[int]:
    """Each day's option. `paths` holds the least cost from each of last Sunday's to each of today's."""
    paths = [moves + days[0]]
    for day in days[1:]:
        paths.append((paths[-1][:, :, None] + moves).min(axis=1) + day)
    sunday = int(paths[-1].diagonal().argmin())
    backwards = [sunday]
    for earlier in reversed(paths[:-1]):
        backwards.append(int((earlier[sunday] + moves[:, backwards[-1]]).argmin()))
    return backwards[::-1]

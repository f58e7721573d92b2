"""The cost of a finished week, worked out without the solver."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.planning.schedule.rules import Relabelling, Rule
from engine.planning.schedule.week import Beds, DayCosts, Week, change_cost


@dataclass(frozen=True)
class PricedBeds:
    """One care type, a value for each day. `relabelled` is positive for beds gained."""

    beds: Beds
    offered_load: Array
    relabelled: Array
    waiting: Array
    empty: Array
    cost: Array


@dataclass(frozen=True)
class PricedWeek:
    care_types: dict[str, PricedBeds]
    broken: tuple[Rule, ...]

    @property
    def week(self) -> Week:
        return {name: priced.beds for name, priced in self.care_types.items()}

    @property
    def cost_per_day(self) -> float:
        return float(sum(priced.cost.mean() for priced in self.care_types.values()))


def price_week(week: Week, days: dict[str, DayCosts], rules: Sequence[Rule]) -> PricedWeek:
    charges = [rule.charges(week, days) for rule in rules]
    moves = [move for rule in rules if isinstance(rule, Relabelling) for move in rule.moves(week, days)]
    priced = {}
    for name, beds in week.items():
        curve = days[name].at(beds.total)
        cost = curve.total[:, 0] + change_cost(days[name].costs, np.array(beds.steps))
        cost += np.sum([charged[name] for charged in charges if name in charged], axis=0)
        relabelled = np.zeros(7, dtype=int)
        for day, giver, taker, count in moves:
            relabelled[day] += count * ((taker == name) - (giver == name))
        priced[name] = PricedBeds(
            beds, days[name].load, relabelled, curve.waiting[:, 0], curve.empty[:, 0], cost
        )
    return PricedWeek(priced, tuple(rule for rule in rules if not rule.holds(week)))

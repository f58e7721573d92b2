"""Where a region's beds go, for every total: one order in which its providers open them."""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.queueing.between import LEAST_LEAVING, Ladder, each_alone, shared_out, stuck
from engine.queueing.chain import solve_chain
from engine.queueing.flow import Intake
from engine.scenario.providers import Provider

# About what placing the patients can tell apart, as a share of what waiting and empty beds cost.
# A provider keeps today's beds while that costs less.
NOISE = 0.01


class Prices(NamedTuple):
    """A day. The last two are by provider."""

    waiting: float
    empty_bed: Array
    used_bed: Array


class Divider:
    """Ranks divisions by the two chains alone. `apartness` says where between them the region lies."""

    def __init__(
        self,
        providers: Sequence[Provider],
        one: Intake,
        apart: Intake,
        prices: Prices,
        peak_load: float,
        loyal: float,
    ) -> None:
        self.prices, self.one = prices, one
        self.today = np.array([each.beds for each in providers])
        most = max(*self.today, *(each.chosen_beds or 0 for each in providers))
        top = ceil(max(2.6 * peak_load + 6 * sqrt(peak_load), most)) + 30
        self.counts, self.each = np.arange(top + 1)[:, None], np.arange(len(providers))
        self.fewest = np.array([each.chosen_beds or 0 for each in providers])
        self.ceilings = np.array([np.inf if each.ceiling is None else each.ceiling for each in providers])
        self.most, self.stuck = self.ceilings.clip(max=top).astype(int), stuck(apart, loyal, self.ceilings)
        units = [each.unit_beds or 1 for each in providers]
        self.is_whole = (self.counts % units == 0) | (self.counts == self.today)
        # As for a ward, a choice wins over the unit, and so does a limit that leaves no whole one.
        self.is_whole |= (self.counts == self.most) & ((self.fewest > 0) | (self.most < units))
        self.most = self._whole_below(self.most)
        self.kept = self._whole_below(np.array([each.kept_beds for each in providers]))
        self.waiting, free, _ = each_alone(apart.load, self.counts, apart.leaving)
        self.empty = free + (self.counts - free) * (1 - apart.share_in_bed)
        at_stake = prices.waiting * self.waiting + prices.empty_bed * free
        self.gains = self._gains(at_stake + prices.used_bed * (self.counts - free))

    def _gains(self, cost: Array) -> Array:
        """Of each further bed, the same throughout a unit, and never above that of the bed before."""
        counts = self.counts[:, 0]
        columns = [
            np.interp(counts, counts[whole], own[whole])
            for own, whole in zip(cost.T, self.is_whole.T, strict=True)
        ]
        return np.minimum.accumulate(-np.diff(columns).T.round(7), axis=0)

    def cost_of(self, beds: Array, apartness: float) -> tuple[Array, Array]:
        """Of divisions, a row each: the cost, and its part for waiting and empty beds."""
        total, leaving = beds.sum(axis=-1), max(float(self.one.leaving), LEAST_LEAVING)
        beds = beds.clip(max=len(self.counts) - 1)
        together, empty, _ = solve_chain(self.one.load, total, leaving)
        apart = np.maximum(self.waiting[beds, self.each].sum(axis=-1), together)
        waiting = np.minimum(np.hypot(together, self.stuck), apart) ** (1 - apartness) * apart**apartness
        spare = self._spare(beds) + 1e-12
        empty_at, prices = shared_out(empty + leaving * (waiting - together), spare), self.prices
        at_stake = prices.waiting * (waiting + self.one.waiting_for_process) + empty_at @ prices.empty_bed
        return at_stake + (beds - empty_at) @ prices.used_bed, at_stake

    def _spare(self, beds: Array) -> Array:
        # Patients who accept another provider even the empty beds out.
        return np.sqrt(self.empty[beds, self.each])

    def _in_order(self, tiers: Array) -> Array:
        """The divisions from opening the beds tier by tier, and within a tier the most useful first."""
        provider = np.broadcast_to(self.each, tiers.shape).ravel()
        order = provider[np.lexsort((provider, -self.gains.ravel(), tiers.ravel()))]
        order = order[: max(len(self.counts) + int(self.today.sum()), int((tiers <= 1).sum()))]
        return np.vstack([np.zeros_like(self.each), (order[:, None] == self.each).cumsum(axis=0)])

    def cheapest(self, apartness: float, kept: Array | bool = False, total: int | None = None) -> Array:
        """Those in `kept` stay at today's beds. With a `total`, as near to that as the providers can come."""
        fewest, most = (np.where(kept, self.today, each) for each in (self.fewest, self.most))
        beds = self._in_order((self.counts[1:] > fewest) * 2 + (self.counts[1:] > most) * 2)
        beds = beds[((beds >= fewest) & (beds <= most) & self.is_whole[beds, self.each]).all(axis=1)]
        if total is not None:
            return beds[np.abs(beds.sum(axis=1) - total).argmin()]
        reach = 6 * sqrt(self.one.load) + 30
        near = np.abs(beds.sum(axis=1) - self.one.load)
        beds = beds[near <= max(reach, near.min() + reach / 3)]
        return beds[self.cost_of(beds, apartness)[0].argmin()]

    def with_fewest_changes(self, apartness: float, total: int | None = None) -> Array:
        best, kept = self.cheapest(apartness, total=total), np.zeros(self.each.size, dtype=bool)
        least, at_stake = self.cost_of(best, apartness)
        may_stay = (self.fewest <= self.today) & (self.today <= self.most)
        while (others := self.each[may_stay & ~kept]).size:
            options = np.array(
                [self.cheapest(apartness, kept | (self.each == other), total) for other in others]
            )
            costs = self.cost_of(options, apartness)[0]
            if total is not None:
                costs[options.sum(axis=1) != best.sum()] = np.inf
            if costs.min() > least + NOISE * at_stake:
                break
            # Where it is all the same, the change falls to the largest, for whom it is the least upheaval.
            as_good = costs <= min(costs.min() + NOISE * at_stake / 5, least + NOISE * at_stake)
            smallest = np.where(as_good, self.today[others], np.inf).argmin()
            best, kept[others[smallest]] = options[smallest], True
        return best

    def ladder(self, through: Array) -> Ladder:
        """It leads from today's beds to these where that takes only opening, or only closing."""
        number, today = self.counts[1:], self.today
        one_way = (through >= today).all() or (through <= today).all()
        # A few more than the cheapest at the best guess go where beds are opened already.
        grows = through > today
        near = through + grows * ceil(sqrt(self.one.load) / 2 / max(grows.sum(), 1))
        tiers = np.select(
            [
                number <= np.minimum(self.fewest, through),
                number <= np.minimum(today, through) if one_way else number <= through,
                number <= through,
                number > self.ceilings,
                number > self.most,
                one_way & (number <= today),
                number <= self._whole_below(near),
            ],
            [-1, 0, 1, 6, 5, 2, 3],
            4,
        )
        beds = self._in_order(tiers)
        return Ladder(beds, self._spare(beds), self.is_whole[beds, self.each].all(axis=1), self.ceilings)

    def _whole_below(self, beds: Array) -> Array:
        return (self.counts * (self.is_whole & (self.counts <= beds))).max(axis=0)

    def most_lost_elsewhere(self, beds: Array, apartness: float) -> float | None:
        """As a share of what is at stake, if the whole change were made at the worst provider that can.

        None unless there are two that can.
        """
        elsewhere = self.today + np.eye(self.each.size, dtype=int) * (beds.sum() - self.today.sum())
        elsewhere = elsewhere[(elsewhere >= 0).all(axis=1) & (elsewhere <= self.ceilings).all(axis=1)]
        if len(elsewhere) < 2:
            return None
        cost, at_stake = self.cost_of(np.vstack([beds, elsewhere]), apartness)
        return float((cost.max() - cost[0]) / max(at_stake[0], 1e-9))

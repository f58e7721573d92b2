"""The cheapest block: how many extra beds, from when until when, and at which providers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import ceil, inf, sqrt

import numpy as np

from engine.arrays import Array
from engine.planning.beds.room import lowest_point, objections, own_floor, regular_bounds
from engine.planning.case import CACHED_CASES, Case
from engine.planning.money.costs import cost_curve
from engine.queueing.calendar import Block
from engine.scenario.parts import MAX_BEDS
from engine.year import DAYS_PER_YEAR, from_month_day

# The days on which beds are advised to open or close. No season is known more closely than by the week.
_DATES = tuple(from_month_day(f"{month:02}-{day:02}") for month in range(1, 13) for day in (1, 8, 15, 22))
# Nobody staffs a ward for less, or lets its staff go for less.
_FEWEST_DAYS = 28
# A gain below this share of what waiting and empty beds cost is within the method's own error.
_NOT_WORTH_A_BLOCK = 0.01
_BEDS_TRIED = 9
# Units of extra beds, and the places among the dates of opening and of closing.
_Point = tuple[int, int, int]


def with_block(case: Case, most: int = MAX_BEDS) -> Case:
    """With the block that it asks for, if any pays. It then has at most `most` beds on any day."""
    if case.extras.winter is None:
        return case
    level = case.with_extras(block=None)
    return case.with_extras(block=_cheapest(level.choosing(most=min(most, level.choice.most))))


@lru_cache(CACHED_CASES)
def _cheapest(case: Case) -> Block | None:
    """What the parties have set stays as it is, also where it does not pay, as far as there is staff."""
    search, wish = _BlockSearch(case), case.extras.winter
    assert wish
    if wish.extra_beds == 0:
        return None
    # Units and floors make the cost jump, so the number of beds starts from a wide look.
    (units, *dates), reach = search.first_guess, 4
    best = min(((ceil(units * part / 4), dates[0], dates[1]) for part in (4, 3, 5, 2, 1)), key=search.cost)
    while reach:
        nearby = min(search.around(best, reach), key=search.cost)
        best, reach = nearby, reach if nearby != best else reach // 2
    block = search.block(best)
    (against, cost), level = search.cost(best), cost_curve(case, search.level)
    noise = _NOT_WORTH_A_BLOCK * float(level.at_stake)
    return block if wish.extra_beds or (against, cost + noise) < search.cost((0, *best[1:])) else None


class _BlockSearch:
    def __init__(self, case: Case) -> None:
        assert case.extras.winter
        self.case, self.wish = case, case.extras.winter
        self.level = min(max(lowest_point(case), own_floor(case)), regular_bounds(case)[1])
        self.load = case.calendar.load * float(case.intake.load)
        self.unit = (
            min(each.unit_beds or 1 for each in case.region.providers) if case.region else case.choice.unit
        )
        self.costs: dict[Block | None, tuple[float, float]] = {}

    @property
    def first_guess(self) -> _Point:
        """Open while the load is above its mean, with as many beds as it is then above the other days'."""
        above = np.cumsum(self.load - self.load.mean())
        opens, closes = (
            int(np.abs(np.subtract(_DATES, day)).argmin()) for day in (above.argmin(), above.argmax())
        )
        # Beside a date of the parties, or in a very short season, half a year is a start that can be run.
        if self.wish.opens and not self.wish.closes:
            closes = int(np.searchsorted(_DATES, from_month_day(self.wish.opens))) + len(_DATES) // 2
        elif self.wish.closes and not self.wish.opens:
            opens = int(np.searchsorted(_DATES, from_month_day(self.wish.closes))) + len(_DATES) // 2
        elif not self._can_be_run(Block(1, *self._dates(opens, closes))):
            closes = opens + len(_DATES) // 2
        is_open = Block(1, *self._dates(opens, closes)).is_open(np.arange(DAYS_PER_YEAR))
        extra = self.load[is_open].mean() - self.load[~is_open].mean()
        return max(round(extra / self.unit), 1), opens, closes

    def around(self, point: _Point, reach: int) -> Iterator[_Point]:
        """The point itself first, so that it wins a tie."""
        units, opens, closes = point
        yield point
        for sign in (-1, 1):
            yield max(units + sign * ceil(reach * max(units / 24, 0.5) if reach > 1 else 1), 1), opens, closes
            yield units, opens + sign * reach, closes
            yield units, opens, closes + sign * reach

    def block(self, point: _Point) -> Block | None:
        wanted = point[0] and (self.wish.extra_beds or point[0] * self.unit)
        block = Block(wanted, *self._dates(*point[1:]))
        if wanted and self.case.region:
            division = self._divided(block)
            block = replace(block, beds=sum(division), division=division)
        return block if block.beds else None

    def cost(self, point: _Point) -> tuple[float, float]:
        """What speaks against its best beds for all year, and what they cost."""
        block = self.block(point)
        if point[0] and not (block and self._can_be_run(block)):
            return inf, point[0]
        if block not in self.costs:
            self.costs[block] = self._with_best_beds(self.case.with_extras(block=block))
        return self.costs[block]

    def _with_best_beds(self, case: Case) -> tuple[float, float]:
        block, chosen = case.extras.block, case.choice.chosen
        if chosen is not None:
            fits = chosen <= regular_bounds(case)[1] or not block
            return (0, float(cost_curve(case, chosen).total)) if fits else (inf, block.beds if block else 0)
        beds = self._near(case, self.level - (block.worth if block else 0))
        floor = own_floor(case) if case.elsewhere_is_free else 1
        beds = np.append(beds, np.clip(floor, *regular_bounds(case)))
        against, costs = objections(case, beds, floor), cost_curve(case, beds).total
        best = np.lexsort([costs, np.where(np.isfinite(costs), against, inf)])[0]
        if case.extras.peak_beds > case.choice.most or not np.isfinite(against[best] + costs[best]):
            return inf, case.extras.peak_beds
        return float(against[best]), float(costs[best])

    def _near(self, case: Case, beds: int) -> Array:
        """Numbers that can be run all year. Those near a limit are there too, as a block lowers the need."""
        (fewest, most), current = regular_bounds(case), case.choice.current
        step = max(self.unit, ceil(sqrt(self.level) / 12))
        middle = round(min(beds, most) / step)
        steps = step * (middle + np.arange(_BEDS_TRIED) - _BEDS_TRIED // 2)
        if case.region and not (is_whole := case.region.ladder.is_whole).all():
            whole = np.flatnonzero(is_whole)
            steps = whole[np.abs(whole - middle * step).argsort()[:_BEDS_TRIED]]
        return np.unique((steps if current is None else np.append(steps, current)).clip(fewest, most))

    def _dates(self, opens: int, closes: int) -> tuple[int, int]:
        first = from_month_day(self.wish.opens) if self.wish.opens else _DATES[opens % len(_DATES)]
        last = from_month_day(self.wish.closes) if self.wish.closes else _DATES[closes % len(_DATES)]
        return first, last

    def _can_be_run(self, block: Block) -> bool:
        is_set = self.wish.opens and self.wish.closes
        return bool(is_set) or _FEWEST_DAYS <= block.days <= DAYS_PER_YEAR - _FEWEST_DAYS

    def _divided(self, block: Block) -> tuple[int, ...]:
        """By the patients who ask for each provider, in its units and within what it can staff."""
        region, chosen = self.case.region, self.case.choice.chosen
        assert region
        units, most = np.array([each.unit_beds or 1 for each in region.providers]), region.most_beds
        total = min(self.level - block.worth, most.sum() - block.beds) if chosen is None else chosen
        room = most - region.beds_at(max(round(total), region.bounds[0]))
        found = np.zeros(units.size, int)
        while (left := block.beds - found.sum()) > 0:
            steps = np.where(found + units <= np.minimum(room, found + left), units, 0)
            if not steps.any() and self.wish.extra_beds:
                # The parties' own number wins over the units.
                steps = np.minimum(room - found, left).clip(0).astype(int)
            if not steps.any():
                break
            place = np.where(steps > 0, (found + steps / 2) / (region.shares + 1e-9), inf).argmin()
            found[place] += steps[place]
        return tuple(found.tolist())

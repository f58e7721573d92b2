"""The best flat number, square-root rule and week under the real stays, within the scenario's rules.

Candidates race on the same patients: all get a few, the better ones more. The winners are priced
again on fresh runs, as the cheapest of many looks better than it is.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations
from math import ceil, sqrt

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.measures.levers import Saving
from engine.planning.schedule.decided import InUnits, OnAverage
from engine.planning.schedule.plan import Plan, plan_settles
from engine.planning.schedule.planner import Planner
from engine.planning.schedule.review import natural_beta, square_root_week
from engine.planning.schedule.week import Beds, Seven, Week
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType, Scenario
from engine.simulation.horizon import MAX_WORK, horizon_for
from engine.simulation.runs import COST, Effort, Simulation, run_block, simulate
from engine.simulation.statistics import Interval
from engine.simulation.threads import in_order

# Blocks of patients in each heat, and how many candidates go on to the next.
_HEATS = ((1, 24), (4, 6), (16, 3))
_FINAL = ((64, 1),)
_MOST_MOVES = 30
# Blocks times plans in a search of ordinary length.
_USUAL_WORK = 4000
_FRESH_PATIENTS = 31_000_000
_SEARCH, _FRESH = 1, 2
_DAYS = np.eye(7, dtype=int)
_STRETCHES = [np.roll(_DAYS[:length].sum(axis=0), first) for length in range(1, 7) for first in range(7)]
# More or fewer on some days in a row; a bed from one day to another; a peak paid for by all other days.
_MOVES = np.unique(
    [
        *(sign * move for sign in (1, -1) for move in (*_STRETCHES, np.ones(7, dtype=int), *(3 * _DAYS - 1))),
        *(one - other for one, other in permutations(_DAYS, 2)),
    ],
    axis=0,
)


@dataclass(frozen=True)
class Improvement:
    """`flat` and `square_root` are None where the rules allow no such week."""

    best: Plan
    schedule: Plan
    flat: Plan | None
    square_root: Plan | None
    beta: float | None
    fresh: Simulation
    weeks_tried: int
    # Every care type's beds, with this one's as found.
    week: Week

    @property
    def baseline(self) -> Plan:
        return self.flat or self.schedule

    @property
    def gain(self) -> Interval:
        return self.fresh.extra_cost(self.baseline, self.best)

    @property
    def _extra_overbeds(self) -> float:
        return self.fresh.results[self.best].overbeds.mean - self.fresh.results[self.baseline].overbeds.mean

    def over_flat(self, care_type: CareType) -> Saving:
        before, after = (self.fresh.results[plan].waiting.mean for plan in (self.baseline, self.best))
        return Saving(self.gain.mean, care_type.hospital_share * (before - after))

    def gain_at(self, care_type: CareType, overbed_cost: Array) -> Array:
        return self.gain.mean - (overbed_cost - care_type.costs.overbed) * self._extra_overbeds

    def overbed_limit(self, care_type: CareType) -> float | None:
        """The cost of an overbed at which the gain is gone. None without a gain, or without overbeds."""
        if self.gain.low <= 0 or self._extra_overbeds < 1e-3:
            return None
        return care_type.costs.overbed + self.gain.mean / self._extra_overbeds


class _Search:
    """Varies one care type's own beds. Shared beds and the other care types stay as in `week`."""

    def __init__(
        self, scenario: Scenario, name: str, week: Week, planner: Planner, seed: int, progress: Progress
    ) -> None:
        self.care_type, self.week, self.rules = scenario.care_type(name).planned, week, planner.rules
        self.seed, self.progress = seed, progress
        decided = {type(rule): rule for rule in planner.decided if name in rule.care_types}
        self.unit = (self.care_type.unit_beds or 1) if InUnits in decided else 1
        self.keeps_average = OnAverage in decided
        self.schedule = week[name].total
        self.horizon = horizon_for(self.care_type, [Plan(self.schedule)])
        self._block_work = self.horizon.block_runs * self.horizon.work([Plan(self.schedule)])
        if self._block_work * _USUAL_WORK > 2 * MAX_WORK:
            raise Refusal("search_too_large", care_type=name)
        self._done = 0
        self.costs: dict[Seven, dict[int, float]] = {}

    def with_beds(self, beds: Seven) -> Week:
        shared = self.week[self.care_type.name].shared
        own = tuple(total - lent for total, lent in zip(beds, shared, strict=True))
        return self.week | {self.care_type.name: Beds(own, shared)}

    def allows(self, beds: Seven) -> bool:
        week = self.with_beds(beds)
        return (
            min(week[self.care_type.name].own) >= 0
            and all(rule.holds(week) for rule in self.rules)
            and plan_settles(self.care_type, Plan(beds))
        )

    def race(
        self,
        candidates: Iterable[Seven],
        heats: tuple[tuple[int, int], ...] = _HEATS,
        holder: Seven | None = None,
    ) -> list[Seven]:
        """The best few, best first. The `holder` goes on to every heat, and wins a tie."""
        field = [beds for beds in dict.fromkeys(candidates) if self.allows(beds)]
        for blocks, kept in heats:
            field = list(dict.fromkeys([holder, *field])) if holder else field
            self._price(field, blocks)
            field.sort(key=lambda beds: sum(self.costs[beds][block] for block in range(blocks)))
            field = field[:kept]
        return field

    def _price(self, field: list[Seven], blocks: int) -> None:
        tasks = []
        for block in range(blocks):
            missing = [beds for beds in field if block not in self.costs.setdefault(beds, {})]
            tasks += [(block, missing[first : first + 12]) for first in range(0, len(missing), 12)]

        def run(task: tuple[int, list[Seven]]) -> Array:
            plans, stream = [Plan(beds) for beds in task[1]], (self.seed, _SEARCH, task[0])
            found = run_block(self.care_type, plans, self.horizon, self.horizon.block_runs, stream)
            return found[..., COST].mean(axis=0)

        priced = in_order(run, tasks, self.horizon.blocks_at_once)
        for (block, weeks), costs in zip(tasks, priced, strict=True):
            for beds, cost in zip(weeks, costs.tolist(), strict=True):
                self.costs[beds][block] = cost
            self._done += len(weeks)
            self.progress.report(1 - np.exp(-2 * self._done / _USUAL_WORK))

    def descend(self, beds: Seven, moves: Array) -> list[Seven]:
        """Takes the best move until none is better, in ever smaller steps. Gives the last race's best few."""
        step, leaders = max(round(sqrt(self.care_type.load) / 5 / self.unit), 1), [beds]
        for _ in range(_MOST_MOVES):
            leaders = self.race(_weeks(beds + step * self.unit * moves), holder=beds)
            if (leaders[0] == beds and step == 1) or self._done * self._block_work > 2 * MAX_WORK:
                break
            step, beds = (ceil(step / 2) if leaders[0] == beds else step), leaders[0]
        return leaders

    def peaks(self, level: int) -> Iterator[Seven]:
        """Weeks that clear the queue in one go, which small moves from a flat week do not reach."""
        size, days = sqrt(self.care_type.load) / 5 / self.unit, np.array(_STRETCHES[:21])
        for drop, rise in ((1, 3), (2, 6)):
            yield from _weeks(level + self.unit * (ceil(rise * size) * days - ceil(drop * size)))
        if self.keeps_average:
            yield from _weeks(level + self.unit * ceil(size) * (7 * days - days.sum(axis=1, keepdims=True)))


def _weeks(rows: Array) -> list[Seven]:
    return [tuple(row) for row in rows.tolist()]


def improve(
    scenario: Scenario, name: str, seed: int = 0, progress: Progress = UNWATCHED, week: Week | None = None
) -> Improvement:
    """`week` is where to start: by default the schedule."""
    planner = Planner(scenario)
    week = week or planner.best(progress.part(0, 0.05)).priced.week
    search = _Search(scenario, name, week, planner, seed, progress.part(0.05, 0.85))
    care_type, schedule = search.care_type, search.schedule

    flats = search.race((beds,) * 7 for beds in {min(schedule), round(np.mean(schedule)), max(schedule)})
    if flats:
        flats = search.race(search.descend(flats[0], np.outer([-2, -1, 1, 2], np.ones(7, dtype=int))), _FINAL)
    betas = natural_beta(care_type, scenario.method) + np.linspace(-1, 1, 41)
    roots = {beta: square_root_week(care_type, beta) for beta in betas.round(2).tolist()}
    root = search.race(roots.values())[:1]
    level = flats[0][0] if flats else round(np.mean(schedule))
    start = search.race([*flats, *root, *search.peaks(level)], holder=schedule)[0]
    leaders = search.descend(start, _MOVES)
    (best,) = search.race([*flats, *root, *leaders], _FINAL, holder=leaders[0])

    plans = [Plan(beds) for beds in (best, schedule, *flats, *root)]
    runs = horizon_for(care_type, plans).runs_for(_FRESH_PATIENTS, 10_000)
    fresh = simulate(scenario.care_type(name), plans, Effort(runs), (seed, _FRESH), progress.part(0.85, 1))
    fitting = [beta for beta, beds in roots.items() if [beds] == root]
    return Improvement(
        best=Plan(best),
        schedule=Plan(schedule),
        flat=Plan(flats[0]) if flats else None,
        square_root=Plan(root[0]) if root else None,
        beta=fitting[len(fitting) // 2] if fitting else None,
        fresh=fresh,
        weeks_tried=len(search.costs),
        week=search.with_beds(best),
    )

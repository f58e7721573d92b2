"""Looking ahead: the coming weeks, the coming years, and what blocked beds do to the hospital's ward."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import accumulate
from math import exp, sqrt

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.beds.advice import advised, decided
from engine.planning.beds.choosing import finite_cost_to_others, suited
from engine.planning.beds.decision import case_in
from engine.planning.beds.search import cheapest
from engine.planning.case import Case
from engine.planning.money.costs import cost_curve
from engine.planning.money.split import starting_move
from engine.planning.schedule.plan import levers_left_out
from engine.progress import PROMPT_SECONDS, UNWATCHED, Progress
from engine.queueing.calendar import Block, days_of_year
from engine.queueing.transient import ComingDays, Inflow, transient
from engine.queueing.ward import Unit, WardFeedback, count_states, ward
from engine.scenario import CareType, Method, Scenario
from engine.scenario.parts import MAX_BEDS
from engine.year import MONTH_OF_DAY

YEARS = 10
# A curve of exact answers is affordable up to this size of one.
_CURVE_STATES = 150_000


@dataclass(frozen=True)
class Weeks:
    """By "today", where its beds are known, and "advice": the decided beds, `chosen` if they are not it."""

    in_bed_now: int
    waiting_now: int
    beds: dict[str, int]
    waiting: dict[str, ComingDays]
    in_bed: dict[str, ComingDays]
    chosen: bool = False
    # The keys of the five facts that are on, all approximated, and of the levers that are left out.
    facts: tuple[str, ...] = ()
    levers_left_out: tuple[str, ...] = ()
    # On top of the advised beds.
    block: Block | None = None


def state_now(care_type: CareType, method: Method) -> tuple[int, int]:
    """In bed and waiting: as entered, or else an ordinary day."""
    given, case = care_type.outlook, Case.of(care_type, method)
    usual = starting_move(case, care_type.current_beds).start
    waiting = round(usual.waiting) if given.waiting is None else given.waiting
    beds = usual.beds if care_type.current_beds is None else care_type.current_beds
    is_full = waiting > round(usual.waiting_for_process)
    in_bed = round(beds * float(case.as_today.intake.share_in_bed) if is_full else usual.beds - usual.empty)
    return in_bed if given.in_bed is None else given.in_bed, waiting


def coming_weeks(
    care_type: CareType,
    method: Method,
    progress: Progress = UNWATCHED,
    case: Case | None = None,
    start: date | None = None,
) -> Weeks:
    """`case` brings the scenario's bed limits. A season runs from `start`, by default today."""
    case, now = case or Case.of(care_type, method), state_now(care_type, method)
    start, days = start or date.today(), 7 * care_type.outlook.weeks
    beds = {"advice": decided(case).beds}
    if care_type.current_beds is not None:
        beds = {"today": care_type.current_beds, **beds}
    dates = days_of_year([start + timedelta(day) for day in range(days + 1)])
    waiting, in_bed = {}, {}
    for key, watch in progress.within().each(list(beds)):
        run = case.as_today if key == "today" else case
        waiting[key], in_bed[key] = _course(run, beds[key], *now, dates, watch)
    levers = tuple(key for key in care_type.adopted if key == "season")
    chosen = beds["advice"] != advised(case).beds
    return Weeks(*now, beds, waiting, in_bed, chosen, care_type.flow_facts, levers, case.extras.block)


def _course(
    case: Case, beds: int, in_bed: int, waiting: int, dates: Array, progress: Progress
) -> tuple[ComingDays, ComingDays]:
    """The chain follows the beds that are held and the queue for them; the process feeds that queue."""
    load, leaving, held_days, share, usual = map(float, case.intake)
    in_process = min(waiting, round(usual))
    demand = np.array(case.flow.season or (1.0,) * 12)[MONTH_OF_DAY[dates]]
    inflow = _inflow(demand, usual, in_process, usual / case.arrivals)
    held = min(round(in_bed / share), max(case.choice.current or beds, in_bed))
    queue, holding = transient(
        load / held_days,
        held_days,
        leaving,
        beds + case.extras.surge_beds,
        held,
        waiting - in_process,
        dates.size - 1,
        progress,
        inflow,
        block.beds * block.is_open(dates) if (block := case.extras.block) else None,
    )
    return queue, ComingDays(holding.mean * share, *np.round(np.multiply(holding[1:], share)))


def _inflow(demand: Array, usual: float, now: int, mean_days: float) -> Inflow:
    """Those in the process: the newcomers are Poisson, and today's leave one by one."""
    if not usual:
        return Inflow(demand, 0 * demand, 0 * demand)
    stays = exp(-1 / mean_days)
    coming = (1 - stays) * usual * demand[:-1]
    newcomers = np.array(list(accumulate(coming, lambda count, new: stays * count + new, initial=0.0)))
    left = stays ** np.arange(demand.size)
    mean = newcomers + now * left
    # What leaves in a day is what came, less the growth. Rounded, as each new rate costs a matrix.
    leaving = demand - (1 - stays) * (demand - mean / usual) * mean_days
    return Inflow(leaving.clip(0).round(3), mean, newcomers + now * left * (1 - left))


@dataclass(frozen=True)
class Years:
    """Year 0 is this one. `cost_of_standing_still` is a day, for keeping the decided beds."""

    load: Array
    beds: Array
    cost_of_standing_still: Array
    # The parties' choice, where it is not this year's advice.
    chosen: int | None = None
    # The most beds at which a limit holds the advice back in some year.
    limit: int | None = None

    @property
    def year_of_bed(self) -> dict[int, int]:
        """For each bed beyond this year's advice, the first year in which it pays."""
        beds = np.arange(self.beds[0] + 1, self.beds.max() + 1)
        years = np.searchsorted(np.maximum.accumulate(self.beds), beds)
        return dict(zip(beds.tolist(), years.tolist(), strict=True))


def coming_years(case: Case, growth_per_year: float) -> Years:
    grown = replace(case, arrivals=case.arrivals * (1 + growth_per_year) ** np.arange(YEARS + 1)[:, None])
    free = cheapest(grown)
    beds, advice, kept = suited(case, grown, free).beds, advised(case).beds, decided(case).beds
    # Today's beds are the advice while they cannot be told from the best.
    beds = np.where(beds == beds[0], advice, beds)
    both = np.column_stack([np.full_like(beds, kept), beds])
    keeping, best = (cost_curve(grown, both).total + finite_cost_to_others(case, both)).T
    held = beds[beds < suited(case.without_limits.choosing(unit=case.choice.unit), grown, free).beds]
    return Years(
        grown.load[:, 0],
        beds,
        (keeping - np.where(np.isfinite(best), best, 0)).clip(0),
        None if kept == advice else kept,
        int(held.max()) if held.size and case.choice.most < MAX_BEDS else None,
    )


def _unit(case: Case, beds: int, ward_beds: int) -> Unit:
    """Those who wait for the process fill the ward too, and so thin this care type's arrivals."""
    load, leaving, held_days, _, in_process = map(float, case.intake)
    return Unit(
        load / held_days / (1 + in_process / ward_beds), held_days, leaving, beds + case.extras.surge_beds
    )


def _today(scenario: Scenario) -> list[tuple[Case, int]]:
    found = []
    for each in scenario.care_types:
        case = Case.of(each).as_today
        if each.current_beds is None:
            raise Refusal("ward_needs_beds", care_type=each.name)
        if each.current_beds == case.intake.leaving == 0:
            raise Refusal("never_settles", care_type=each.name, beds=0, load=each.load, needed=1)
        found.append((case, each.current_beds))
    return found


def _units(cases: Sequence[tuple[Case, int]], ward_beds: int) -> list[Unit]:
    return [_unit(case, beds, ward_beds) for case, beds in cases]


def _ward(cases: Sequence[tuple[Case, int]], ward_beds: int, exact: bool, progress: Progress) -> WardFeedback:
    units = _units(cases, ward_beds)
    found = ward(units, ward_beds, exact, progress)
    arrivals, beds = np.array([(case.arrivals, beds) for case, beds in cases]).T
    *_, in_bed, in_process = np.array([case.intake for case, _ in cases]).T
    referred = found.referrals / [unit.arrivals for unit in units] / (1 + in_process / ward_beds)
    return WardFeedback(
        found.waiting + in_process * referred,
        found.empty + (beds - found.empty).clip(0) * (1 - in_bed),
        arrivals * referred,
        found.exact,
    )


def ward_today(scenario: Scenario, progress: Progress = UNWATCHED) -> WardFeedback:
    return _ward(_today(scenario), scenario.ward_beds, True, progress)


@dataclass(frozen=True)
class WardCurve:
    """The referrals lost a day, in all care types, against the beds of one with its adopted levers."""

    lost: dict[int, float]
    exact: bool
    # With today's beds and no levers; None where the curve has that.
    lost_today: float | None = None
    levers_left_out: tuple[str, ...] = ()


def ward_curve(scenario: Scenario, name: str, progress: Progress = UNWATCHED) -> WardCurve:
    today, index, care_type = _today(scenario), scenario.names.index(name), scenario.care_type(name)
    case, size = Case.of(care_type), scenario.ward_beds
    marks, room = (today[index][1], decided(case_in(scenario, name)).beds), max(sqrt(care_type.load) / 2, 2)
    spread = np.linspace(max(min(marks) - room, 1), max(marks) + room, 5).round().astype(int)
    variants: dict[int | None, list[tuple[Case, int]]] = {
        beds: [*today[:index], (case, beds), *today[index + 1 :]]
        for beds in np.union1d(spread, marks).tolist()
        if beds + case.extras.surge_beds or case.intake.leaving
    }
    if case.has_levers:
        variants[None] = today
    exact = all(count_states(_units(each, size), size) <= _CURVE_STATES for each in variants.values())
    found = {
        beds: _ward(variants[beds], size, exact, watch.within(PROMPT_SECONDS / len(variants)))
        for beds, watch in progress.each(list(variants))
    }
    offered = sum(each.mean_arrivals for each in scenario.care_types)
    lost = {beds: max(offered - float(each.referrals.sum()), 0.0) for beds, each in found.items()}
    return WardCurve(
        {beds: each for beds, each in lost.items() if beds is not None},
        all(each.exact for each in found.values()),
        lost.get(None),
        levers_left_out(care_type),
    )

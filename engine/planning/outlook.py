"""Looking ahead: the coming weeks, the coming years, and what blocked beds do to the hospital's ward."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.advice import decided
from engine.planning.case import Case
from engine.planning.choosing import suited
from engine.planning.costs import cost_curve
from engine.planning.decision import case_in
from engine.planning.split import starting_move
from engine.progress import PROMPT_SECONDS, UNWATCHED, Progress
from engine.queueing.transient import Course, transient
from engine.queueing.ward import Unit, Ward, count_states, ward
from engine.scenario import CareType, Method, Scenario

YEARS = 10
# A curve of exact answers is affordable up to this size of one.
_CURVE_STATES = 150_000


@dataclass(frozen=True)
class Weeks:
    """By "today", where its beds are known, and "advice"."""

    in_bed_now: int
    waiting_now: int
    beds: dict[str, int]
    waiting: dict[str, Course]
    in_bed: dict[str, Course]


def state_now(care_type: CareType, method: Method) -> tuple[int, int]:
    """In bed and waiting: as entered, or else an ordinary day."""
    given, beds = care_type.outlook, care_type.current_beds
    usual = starting_move(Case.of(care_type, method), beds).start
    waiting = round(usual.waiting) if given.waiting is None else given.waiting
    in_bed = (usual.beds if beds is None else beds) if waiting else round(usual.beds - usual.empty)
    return in_bed if given.in_bed is None else given.in_bed, waiting


def coming_weeks(care_type: CareType, method: Method, progress: Progress = UNWATCHED) -> Weeks:
    case, now = Case.of(care_type, method), state_now(care_type, method)
    beds = {"advice": decided(case).beds}
    if care_type.current_beds is not None:
        beds = {"today": care_type.current_beds, **beds}
    waiting, in_bed = {}, {}
    for key, watch in progress.within().each(list(beds)):
        # These weeks follow the queue for a bed, at the year's mean demand.
        intake = (case.as_today if key == "today" else case).intake
        rates = float(intake.load / intake.held_days), float(intake.held_days), float(intake.leaving)
        waiting[key], in_bed[key] = transient(*rates, beds[key], *now, 7 * care_type.outlook.weeks, watch)
    return Weeks(*now, beds, waiting, in_bed)


@dataclass(frozen=True)
class Years:
    """Year 0 is this one. `cost_of_standing_still` is a day, for keeping this year's advice."""

    load: Array
    beds: Array
    cost_of_standing_still: Array

    @property
    def year_of_bed(self) -> dict[int, int]:
        """For each bed beyond this year's advice, the first year in which it pays."""
        return {bed: int(np.argmax(self.beds >= bed)) for bed in range(self.beds[0] + 1, self.beds.max() + 1)}


def coming_years(case: Case, growth_per_year: float) -> Years:
    grown = replace(case, arrivals=case.arrivals * (1 + growth_per_year) ** np.arange(YEARS + 1)[:, None])
    best = suited(case, grown)
    return Years(grown.load[:, 0], best.beds, cost_curve(grown, best.beds[:1]).total[:, 0] - best.cost)


def _units(scenario: Scenario) -> list[Unit]:
    units = []
    for each in scenario.care_types:
        if each.current_beds is None:
            raise Refusal("ward_needs_beds", care_type=each.name)
        if each.current_beds == each.recovery_while_waiting == 0:
            raise Refusal("never_settles", care_type=each.name, beds=0, load=each.load, needed=1)
        units.append(
            Unit(each.mean_arrivals, each.stay.mean_days, each.recovery_while_waiting, each.current_beds)
        )
    return units


def ward_today(scenario: Scenario, progress: Progress = UNWATCHED) -> Ward:
    return ward(_units(scenario), scenario.ward_beds, progress=progress)


@dataclass(frozen=True)
class WardCurve:
    """The referrals lost a day, in all care types, against the beds of one."""

    lost: dict[int, float]
    exact: bool


def ward_curve(scenario: Scenario, name: str, progress: Progress = UNWATCHED) -> WardCurve:
    units, index = _units(scenario), scenario.names.index(name)
    care_type = scenario.care_type(name)
    marks, room = (
        (units[index].beds, decided(case_in(scenario, name)).beds),
        max(sqrt(care_type.load) / 2, 2),
    )
    spread = np.linspace(max(min(marks) - room, 1), max(marks) + room, 5).round().astype(int)
    variants = {
        beds: [*units[:index], units[index]._replace(beds=beds), *units[index + 1 :]]
        for beds in np.union1d(spread, marks).tolist()
        if beds or units[index].recovery
    }
    exact = all(count_states(variant, scenario.ward_beds) <= _CURVE_STATES for variant in variants.values())
    found = {
        beds: ward(variants[beds], scenario.ward_beds, exact, watch.within(PROMPT_SECONDS / len(variants)))
        for beds, watch in progress.each(list(variants))
    }
    offered = sum(unit.arrivals for unit in units)
    return WardCurve(
        {beds: offered - float(each.referrals.sum()) for beds, each in found.items()},
        all(each.exact for each in found.values()),
    )

"""The part of a scenario that a steady-state answer depends on, and so the key of its caches."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from engine.arrays import Numbers
from engine.planning.providers import Region
from engine.queueing.calendar import Block, Calendar, Term
from engine.queueing.chain import NO_RECOVERY
from engine.queueing.dated import Dated, Run
from engine.queueing.flow import NO_FLOW, Flow, Intake, intake
from engine.queueing.long_run import ALL_YEAR, LongRun
from engine.queueing.models import Queue, recovery_in
from engine.queueing.season import following_beds
from engine.scenario import CareType, Method, Model
from engine.scenario.evidence import Evidence
from engine.scenario.options import Ranges, RefundPayer, Winter
from engine.scenario.parts import MAX_BEDS
from engine.year import DAYS_PER_YEAR

CACHED_CASES = 256
_DEFAULT_METHOD = Method()


@dataclass(frozen=True)
class Extras:
    """The adopted levers that are no change of the patients or their flow. Costs are per day."""

    surge_beds: int = 0
    surge_bed_cost: float = 0.0
    transfer_beds: int = 0
    month_beds: tuple[int, ...] = ALL_YEAR
    vvt_cost: float = 0.0
    hospital_cost: float = 0.0
    any_adopted: bool = False
    # What the parties have set of a winter block, and the block that `winter.search` makes of it.
    winter: Winter | None = None
    block: Block | None = None
    # Of opening and closing a block once: for each bed, and whatever its size.
    change_costs: tuple[float, float] = (0.0, 0.0)

    @property
    def peak_beds(self) -> int:
        """The most that are open on top of the regular beds. A limit counts these too."""
        return self.surge_beds + max(self.month_beds) + (self.block.beds if self.block else 0)

    @property
    def cost_of_changes(self) -> float:
        a_bed, fixed = self.change_costs
        return (a_bed * self.block.beds + fixed) / DAYS_PER_YEAR if self.block else 0.0


@dataclass(frozen=True)
class Sharing:
    """The care types with which one shares its limits, each with the regular beds that it has now."""

    beds: int
    rivals: tuple[tuple["Case", int], ...]
    # What those limits leave unused. None if they are exact.
    spare: int | None
    # Under the limits that it shares with nobody.
    fewest: int
    most: int


@dataclass(frozen=True)
class Choice:
    """What the beds are chosen by, beside their cost at the best guess.

    `fewest` and `most` are the room that the limits leave on any day, with the other care types as they are.
    """

    chosen: int | None = None
    unit: int = 1
    fewest: int = 0
    most: int = MAX_BEDS
    current: int | None = None
    ranges: Ranges = field(default_factory=Ranges)
    evidence: Evidence | None = None
    sharing: Sharing | None = None

    @property
    def estimated(self) -> bool:
        """From files: the advice and its saving then weigh the doubt."""
        return self.evidence is not None and self.evidence.estimated


NO_EXTRAS, FREE = Extras(), Choice()


@dataclass(frozen=True)
class Case:
    """With the adopted levers; `before` is without them.

    Any number may be an array whose last axis has length one: beds then run along that axis.
    """

    arrivals: Numbers
    mean_stay: Numbers
    recovery: Numbers
    hospital_share: Numbers
    blocked_bed: Numbers
    waiting_at_home: Numbers
    empty_bed: Numbers
    used_bed: Numbers
    model: Model
    allen_cunneen_factor: float
    name: str = field(compare=False)
    flow: Flow = NO_FLOW
    elsewhere: float = 0.0
    extras: Extras = NO_EXTRAS
    choice: Choice = FREE
    before: "Case | None" = None
    wlz_refund: float = 0.0
    refund_from: RefundPayer = "care_office"
    region: Region | None = None
    # `mean_stay` at the best guess, which stays as it is when that is varied.
    usual_stay: float = 1.0
    # With one, all averages are over its days.
    term: Term | None = None

    @classmethod
    def of(cls, care_type: CareType, method: Method = _DEFAULT_METHOD) -> Self:
        """Knows no bed limits, as those span care types: `decision.case_in` adds them."""
        today = cls._without_levers(care_type, method, is_today=True)
        # A region's beds can move between providers, so its today is a case apart even without levers.
        if not (care_type.adopted or care_type.providers):
            return today
        case = cls._without_levers(care_type.planned, method)
        return replace(case, extras=_extras(care_type, case), before=today)

    @classmethod
    def _without_levers(cls, care_type: CareType, method: Method, is_today: bool = False) -> Self:
        region = Region.of(care_type, is_today) if care_type.providers else None
        return cls(
            arrivals=care_type.mean_arrivals,
            mean_stay=care_type.stay.mean_days,
            recovery=care_type.recovery_while_waiting,
            hospital_share=care_type.hospital_share,
            blocked_bed=care_type.costs.blocked_bed,
            waiting_at_home=care_type.costs.waiting_at_home,
            empty_bed=care_type.costs.empty_bed,
            used_bed=care_type.costs.used_bed,
            model=method.model,
            allen_cunneen_factor=(1 + care_type.stay.spread**2) / 2 if method.allen_cunneen else 1.0,
            name=care_type.name,
            flow=region.flow if region else Flow.of(care_type),
            region=region,
            usual_stay=care_type.stay.mean_days,
            elsewhere=care_type.costs.elsewhere,
            wlz_refund=care_type.wlz_refund or 0.0,
            refund_from=care_type.refund_from or "care_office",
            choice=Choice(
                chosen=care_type.chosen_beds,
                unit=1 if region else care_type.unit_beds or 1,
                current=care_type.current_beds,
                ranges=care_type.ranges,
                evidence=care_type.evidence,
            ),
        )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Kept, as a case passes through a dozen caches."""
        return hash(tuple(getattr(self, each.name) for each in fields(self) if each.compare))

    @property
    def as_today(self) -> "Case":
        if self.before is None:
            return self
        return self.before if self.before.model == self.model else replace(self.before, model=self.model)

    @property
    def has_levers(self) -> bool:
        return self.before is not None and (self.region is None or self.extras.any_adopted)

    @property
    def unbound(self) -> Self:
        """Free to take the cheapest beds at the best guess."""
        return replace(self, choice=FREE)

    @property
    def without_limits(self) -> Self:
        """Also without units."""
        return self.choosing(unit=1, fewest=0, most=MAX_BEDS, sharing=None)

    def choosing(self, **changes: Any) -> Self:
        choice = replace(self.choice, **changes)
        return self if choice == self.choice else replace(self, choice=choice)

    def with_extras(self, **changes: Any) -> Self:
        return replace(self, extras=replace(self.extras, **changes))

    def over(self, term: Term | None) -> Self:
        """On the days of that term, or with None in the long run."""
        if term == self.term:
            return self
        return replace(self, term=term, before=self.before and self.before.over(term))

    @property
    def calendar(self) -> Calendar:
        flow, extras = self.flow, self.extras
        return Calendar(flow.season, self.usual_stay, flow.stay_spread, extras.month_beds, extras.block)

    @property
    def load(self) -> Numbers:
        return self.arrivals * self.mean_stay

    @property
    def model_recovery(self) -> Numbers:
        return recovery_in(self.model, self.recovery)

    @cached_property
    def intake(self) -> Intake:
        stay = self.mean_stay * self.region.stay_factor if self.region else self.mean_stay
        return intake(self.flow, self.arrivals, stay, self.model_recovery)

    @cached_property
    def _apart(self) -> Intake:
        assert self.region
        return self.region.apart(self.flow, self.arrivals, self.mean_stay, self.model_recovery)

    @property
    def peak_load(self) -> Numbers:
        return self.intake.load * max(self.flow.season or (1,))

    @property
    def always_settles(self) -> Numbers:
        return self.intake.leaving >= NO_RECOVERY

    @property
    def fewest_that_settle(self) -> Numbers:
        enough = np.floor(self.intake.load) + 1
        if self.region and not np.all(self.always_settles):
            enough = self.region.fewest_that_settle(self.intake, self._apart)
        block = self.extras.block
        enough = enough - self.extras.surge_beds - (int(block.mean_beds) if block else 0)
        return np.where(self.always_settles, 0, np.maximum(enough, 0)).astype(int)

    def overrun(self, beds: Sequence[int | None]) -> dict[str, Any] | None:
        """The first provider whose beds cannot keep up with those who accept no other. None is no limit."""
        if not self.region or self.always_settles:
            return None
        loads = (self.region.loyal * self._apart.load).tolist()
        for provider, count, load in zip(self.region.providers, beds, loads, strict=True):
            if count is not None and load >= max(count, 1e-6):
                return {"provider": provider.name, "beds": count, "load": load, "needed": int(load) + 1}
        return None

    @property
    def elsewhere_is_free(self) -> bool:
        """Patients go elsewhere, and nobody has said what that costs."""
        return bool(self.flow.leave_rate) and not self.elsewhere

    @property
    def cost_of_a_day_waited(self) -> Numbers:
        waiting = self.hospital_share * self.blocked_bed + (1 - self.hospital_share) * self.waiting_at_home
        return waiting + self.flow.leave_rate * self.elsewhere

    def long_run(self, beds: Numbers) -> LongRun | Dated:
        run = self._all_year(beds)
        if not self.term:
            return Dated(Run(run, self.calendar)) if self.extras.block else run
        # Whatever was varied here holds for the days before the term too.
        today, stays = self.as_today, self.mean_stay / self.usual_stay
        today = replace(
            today, arrivals=self.arrivals, mean_stay=stays * today.usual_stay, recovery=self.recovery
        )
        before = Run(today._all_year(np.asarray(self.term.beds_before)), today.calendar)
        return Dated(Run(run, self.calendar), self.term, before)

    def _all_year(self, beds: Numbers) -> LongRun:
        surge, months = self.extras.surge_beds, self.extras.month_beds
        run = LongRun(self.model, self.allen_cunneen_factor, self.flow, self.intake, beds, surge, months)
        return self.region.long_run(run, self._apart) if self.region else run

    def queue(self, beds: Numbers) -> Queue:
        return self.long_run(beds).queue


def _extras(care_type: CareType, case: Case) -> Extras:
    adopted, levers, season = care_type.adopted, care_type.levers, case.flow.season
    own = {key: (getattr(levers.yearly_costs, key) or 0) / DAYS_PER_YEAR for key in adopted}
    transfer_beds = levers.transfer_beds if "transfer_ward" in adopted else 0
    hospital_cost = own.pop("transfer_ward", 0) + transfer_beds * levers.transfer_bed_cost
    months, costs, has_winter = ALL_YEAR, care_type.costs, "winter" in adopted
    if season and "season" in adopted:
        months = following_beds(season, case.intake.load, case.intake.held_days)
    return Extras(
        surge_beds=levers.surge_beds if "surge" in adopted else 0,
        surge_bed_cost=costs.overbed,
        transfer_beds=transfer_beds,
        month_beds=months,
        vvt_cost=sum(own.values()),
        hospital_cost=hospital_cost,
        any_adopted=bool(adopted and case.region),
        winter=(levers.winter or Winter()) if has_winter else None,
        change_costs=(costs.open_bed + costs.close_bed, 2 * costs.per_change) if has_winter else (0.0, 0.0),
    )

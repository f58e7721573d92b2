"""A care type with several providers, made to answer as a ward does: by its total of beds."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from math import ceil, inf, sqrt
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

import numpy as np

from engine.arrays import Array, Numbers
from engine.errors import Refusal
from engine.planning.beds.division import Divider, Prices
from engine.queueing.between import Between, Ladder, Measured, log_odds
from engine.queueing.calendar import Block
from engine.queueing.flow import Flow, Intake, intake
from engine.queueing.long_run import LongRun
from engine.scenario import CareType
from engine.scenario.providers import Provider, bounds_of, first_choices
from engine.scenario.rules import WEEKDAYS
from engine.time_limit import require_time

if TYPE_CHECKING:
    from engine.simulation.placement.runs import Placed

_MOST_BEDS = 30_000
# Patients are placed at these distances from the cheapest total, in roots of the load, and at today's.
_MEASURED_AT = (-1.5, -0.6, 0.0, 0.6, 1.5)
# The log of the ratio between the two chains' queues.
_TOO_CLOSE = 0.05
# What only says where a value came from, or is about the total, changes nothing here.
_LEFT_OUT = (
    "origins",
    "ranges",
    "levers",
    "outlook",
    "evidence",
    "unused_figures",
    "chosen_beds",
    "wlz_refund",
    "refund_from",
)


class _Divided(NamedTuple):
    ladder: Ladder
    # The total that it was laid through, and the apartness by which that was chosen.
    total: int
    apartness: float


@dataclass(frozen=True)
class Region:
    """`neighbours` are the care types with which it shares swing beds, each with its providers' beds."""

    care_type: CareType
    is_today: bool = False
    neighbours: tuple[tuple[CareType, tuple[int, ...]], ...] = ()
    # Totals away from the cheapest at which it may be run, and so is measured too. The last is the likeliest.
    run_at: tuple[int, ...] = ()
    # Where the beds go: as is best at the cheapest total or at that last, or from today's without moving any.
    dividing: Literal["for_cheapest", "for_run", "in_place"] = "for_cheapest"

    @classmethod
    def of(cls, care_type: CareType, is_today: bool = False) -> Self:
        bare = {key: CareType.model_fields[key].default for key in _LEFT_OUT}
        if is_today:
            free = {"chosen_beds": None, "most_beds": None}
            bare["providers"] = tuple(each.model_copy(update=free) for each in care_type.providers or ())
        return cls(care_type.model_copy(update=bare), is_today)

    @cached_property
    def providers(self) -> tuple[Provider, ...]:
        return self.care_type.wards

    @cached_property
    def shares(self) -> Array:
        return np.array(first_choices(self.providers))

    @cached_property
    def stay_factor(self) -> float:
        return float(self.shares @ [each.stay_factor for each in self.providers])

    @cached_property
    def flow(self) -> Flow:
        """As one ward: it admits when most patients' first choice does."""
        admits = self.shares @ [each.admits_on for each in self.providers]
        days = tuple(day for day, share in zip(WEEKDAYS, admits, strict=True) if share >= admits.max() / 2)
        turnaround = float(self.shares @ [each.turnaround_days for each in self.providers])
        return Flow.of(
            self.care_type.model_copy(update={"turnaround_days": turnaround, "admission_days": days})
        )

    @cached_property
    def prices(self) -> Prices:
        own, costs = self.care_type, self.care_type.costs
        waiting = own.hospital_share * costs.blocked_bed + (1 - own.hospital_share) * costs.waiting_at_home
        empty_bed, used_bed = np.array(
            [[each.costs.empty_bed, each.costs.used_bed] for each in self.providers], float
        ).T
        return Prices(waiting + self.flow.leave_rate * costs.elsewhere, empty_bed, used_bed)

    @property
    def loyal(self) -> float:
        """The share who accept only their first choice."""
        return 1 - self.care_type.share_open

    @property
    def bounds(self) -> tuple[int, int | None]:
        return bounds_of(self.providers)

    @cached_property
    def most_beds(self) -> Array:
        """What each can staff. Endless without a limit."""
        return np.array([inf if each.most_beds is None else each.most_beds for each in self.providers])

    @property
    def has_chosen_beds(self) -> bool:
        return self.care_type.has_chosen_beds

    @property
    def ladder(self) -> Ladder:
        return _divided(self).ladder

    def beds_at(self, total: int) -> tuple[int, ...]:
        return tuple(self.ladder.beds_at(total).tolist())

    def fixed_at(self, total: int, **changes: Any) -> Self:
        """With each provider's beds as they are at that total, and these other values."""
        division, shares = self.beds_at(total), self.shares.tolist()
        fixed = self.care_type.with_providers(
            each.changed(beds=beds, first_choice=share, chosen_beds=None, most_beds=None)
            for each, beds, share in zip(self.providers, division, shares, strict=True)
        )
        return replace(self, care_type=fixed.changed(**changes), is_today=True)

    def placed(self, beds: Sequence[int], block: Block | None = None) -> "Placed":
        return _placed(self, [tuple(beds)], block)[0]

    def most_lost_elsewhere(self, total: int) -> float | None:
        return _divider(self).most_lost_elsewhere(self.ladder.beds_at(total), _divided(self).apartness)

    def is_far_from_cheapest(self, total: int) -> bool:
        return abs(total - _divided(self).total) > ceil(_MEASURED_AT[-2] * sqrt(self.care_type.load))

    def moves_beds(self, total: int) -> bool:
        """Whether one provider then closes beds that it could keep, while another opens some."""
        change = self.ladder.beds_at(total) - _divider(self).kept
        return bool(change.min() < 0 < change.max())

    def won_by_moving(self, total: int) -> float:
        """By the chains, as a share of what is at stake: its division against the one that stays put."""
        divider = _divider(self)
        both = np.array([self.ladder.beds_at(total), divider.ladder(divider.kept).beds_at(total)])
        cost, at_stake = divider.cost_of(both, _divided(self).apartness)
        return float((cost[1] - cost[0]) / max(at_stake[0], 1e-9))

    def apart(self, flow: Flow, arrivals: Numbers, mean_stay: Numbers, recovery: Numbers) -> Intake:
        """Each provider with only those who ask for it first, on a last axis."""
        each_own = [
            intake(
                replace(flow, turnaround=each.turnaround_days or 0.0, admits_on=each.admits_on),
                arrivals * share,
                mean_stay * each.stay_factor,
                recovery,
            )
            for each, share in zip(self.providers, self.shares, strict=True)
        ]
        return Intake(
            *(np.stack(np.broadcast_arrays(*field), axis=-1) for field in zip(*each_own, strict=True))
        )

    def long_run(self, as_one: LongRun, apart: Intake) -> Between:
        return _between(self, as_one, apart, self.ladder, _measured(self))

    def fewest_that_settle(self, one: Intake, apart: Intake) -> Array:
        """Without recovery or giving up, each provider must also keep up with those who accept no other."""
        beds, loyal = self.ladder.beds, self.loyal * apart.load
        each_own = [
            np.searchsorted(beds[:, at], loyal[..., at], "right") * (loyal[..., at] > 0)
            for at in range(beds.shape[1])
        ]
        return np.maximum(np.floor(one.load) + 1, np.max(each_own, axis=0))

    @cached_property
    def at_best_guess(self) -> tuple[LongRun, Intake]:
        """As one ward, still without beds, and apart."""
        own = self.care_type
        inputs = own.mean_arrivals, own.stay.mean_days, own.recovery_while_waiting
        one = intake(self.flow, inputs[0], inputs[1] * self.stay_factor, inputs[2])
        return LongRun("call-packing", 1.0, self.flow, one, 0), self.apart(self.flow, *inputs)


def _between(region: Region, as_one: LongRun, apart: Intake, ladder: Ladder, measured: Measured) -> Between:
    inherited = (getattr(as_one, each.name) for each in fields(LongRun))
    return Between(*inherited, apart=apart, loyal=region.loyal, ladder=ladder, measured=measured)


def _placed(
    region: Region, divisions: Sequence[tuple[int, ...]], block: Block | None = None
) -> list["Placed"]:
    # Loads numba, which a plain ward does without.
    from engine.simulation.placement.runs import Care, compile_placement, placed
    from engine.simulation.threads import in_order

    compile_placement()
    require_time()
    care, others = Care.of(region.care_type), tuple((Care.of(each), beds) for each, beds in region.neighbours)
    return list(in_order(lambda beds: placed(care, beds, others, block), divisions))


@lru_cache(32)
def _divider(region: Region) -> Divider:
    as_one, apart = region.at_best_guess
    peak = float(as_one.intake.load) * max(region.flow.season or (1,))
    size = max(2 * peak, sum(max(each.beds, each.chosen_beds or 0) for each in region.providers))
    if size > _MOST_BEDS:
        raise Refusal("region_too_large", load=size, limit=_MOST_BEDS // 3)
    return Divider(region.providers, as_one.intake, apart, region.prices, peak, region.loyal)


@lru_cache(64)
def _divided(region: Region) -> _Divided:
    divider, apartness = _divider(region), region.loyal
    if region.is_today:
        return _Divided(divider.ladder(divider.today), int(divider.today.sum()), apartness)
    if region.dividing != "for_cheapest":
        _, total, apartness = _divided(replace(region, run_at=(), dividing="for_cheapest"))
        is_moved = region.dividing == "for_run"
        through = divider.with_fewest_changes(apartness, region.run_at[-1]) if is_moved else divider.kept
        return _Divided(divider.ladder(through), total, apartness)
    if (divider.fewest < divider.most).sum() > 1:
        trial = divider.cheapest(max(region.loyal**2, 0.05))
        apartness = float(_measure(region, divider.ladder(trial), trial.sum(keepdims=True)).apartness[0])
    best = divider.with_fewest_changes(apartness)
    return _Divided(divider.ladder(best), int(best.sum()), apartness)


@lru_cache(64)
def _measured(region: Region) -> Measured:
    ladder, middle, _ = _divided(region)
    today, (fewest, most) = sum(each.beds for each in region.providers), region.bounds
    totals = middle + np.array(
        [ceil(abs(at) * sqrt(region.care_type.load)) * np.sign(at) for at in _MEASURED_AT], int
    )
    # Today's total takes the place of the nearest other, unless that is the cheapest.
    nearest = np.abs(totals - today).argmin()
    totals = np.append(totals if totals[nearest] == middle else np.delete(totals, nearest), today)
    totals = np.array([*totals, *region.run_at]).clip(max(fewest, 1), most and max(most, 1))
    return _measure(region, ladder, np.array([today]) if region.is_today else np.unique(totals))


def _measure(region: Region, ladder: Ladder, totals: Array) -> Measured:
    def unmeasured(totals: Array) -> Measured:
        none, ones = np.zeros(totals.size), np.ones(totals.size)
        guess, emptier = ones * region.loyal**2, np.ones((totals.size, len(region.providers)))
        return Measured(totals, guess, ones, none, ones, none, emptier, none)

    def run_with(measured: Measured) -> Between:
        return _between(region, replace(as_one, beds=measured.beds), each_own, ladder, measured)

    as_one, each_own = region.at_best_guess
    settled = totals[np.isfinite(run_with(unmeasured(totals)).queue.waiting)]
    if not settled.size:
        return unmeasured(totals)
    from engine.simulation.placement.runs import WAITS

    found, beds_at = unmeasured(settled), ladder.beds_at(settled)
    seen, plain = _placed(region, list(map(tuple, beds_at.tolist()))), run_with(found)
    one, (together, apart) = plain.intake, plain.ends
    for_a_bed = np.array([each.waiting for each in seen]) - one.waiting_for_process
    without_season = (for_a_bed - plain.by_season).clip(together)
    gap = np.log(apart / together)
    # Where the two ends meet, nothing shows where between them it lies, and the guess stands.
    apartness = (np.log(without_season / together) * gap + _TOO_CLOSE**2 * found.apartness) / (
        gap**2 + _TOO_CLOSE**2
    )
    found = found._replace(apartness=apartness.clip(0, 1))
    waiting = run_with(found).waiting_for_a_bed + 1e-12
    found = found._replace(waiting=waiting, more_waiting=for_a_bed - waiting)
    # A bed that is being made ready is empty, but not free.
    empty_at = (beds_at - [each.in_bed for each in seen]).clip(1e-9)
    free, by_chains = (
        (each - settled * (1 - one.share_in_bed)) / one.share_in_bed
        for each in (empty_at.sum(axis=1), run_with(found).queue.empty)
    )
    spare = ladder.spare[ladder.rung(settled)] + 1e-6
    return found._replace(
        free=by_chains.clip(1e-9),
        more_free=free - by_chains,
        emptier=(empty_at / spare) * (spare.sum(axis=1) / empty_at.sum(axis=1))[:, None],
        no_bed=log_odds([each.found_no_bed for each in seen]) - log_odds(plain.as_one.wait_probability),
        within=tuple((WAITS, each.within) for each in seen),
    )

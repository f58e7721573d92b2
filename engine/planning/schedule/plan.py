"""A week of beds for one care type in which patients carry over from day to day, and what it costs."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from math import exp
from typing import Self

import numpy as np

from engine.arrays import Array, Numbers
from engine.distributions import distribution
from engine.errors import Refusal
from engine.planning.case import Case
from engine.planning.money.costs import CostCurve, price
from engine.planning.schedule.week import Seven, change_cost
from engine.queueing.chain import NO_RECOVERY
from engine.queueing.flow import days_to_admission
from engine.scenario import CareType, Stay
from engine.scenario.parts import MAX_BEDS
from engine.year import DAYS_PER_YEAR


@dataclass(frozen=True)
class Plan:
    """Beds from Monday on. Surge beds open only while all others are taken, and are paid as overbeds."""

    beds: Seven
    surge: int = 0

    @classmethod
    def flat(cls, beds: int, surge: int = 0) -> Self:
        return cls((beds,) * 7, surge)

    @property
    def most_beds(self) -> int:
        return max(self.beds) + self.surge

    @property
    def is_flat(self) -> bool:
        return len(set(self.beds)) == 1


def as_run(care_type: CareType, plan: Plan) -> Plan:
    """With the surge beds that were adopted as a lever, unless it has its own."""
    if "surge" in care_type.adopted and not (plan.surge or care_type.providers):
        return Plan(plan.beds, care_type.levers.surge_beds)
    return plan


def levers_left_out(care_type: CareType, with_block: bool = False) -> tuple[str, ...]:
    """Adopted levers that a week of beds cannot hold. The others are in `CareType.planned` and `as_run`.

    `with_block` is for a simulation that is given the case, and so has its winter block.
    """
    left_out = ["transfer_ward", "season", *["surge"] * bool(care_type.providers)]
    left_out += ["swing" if with_block else "winter"] * ("winter" in care_type.adopted)
    return tuple(key for key in care_type.adopted if key in left_out)


def lever_cost(care_type: CareType, with_block: bool = False) -> float:
    """A day: the own costs of the adopted levers that a week of beds holds."""
    held = set(care_type.adopted) - set(levers_left_out(care_type, with_block))
    return sum(getattr(care_type.levers.yearly_costs, key) or 0 for key in sorted(held)) / DAYS_PER_YEAR


def plan_from(text: str) -> Plan:
    """One number of beds, or seven."""
    parts = re.findall(r"[^\s,;·/]+", text)
    if len(parts) not in (1, 7) or not all(
        re.fullmatch("[0-9]{1,7}", part) and int(part) <= MAX_BEDS for part in parts
    ):
        raise Refusal("not_a_week", text=text, limit=MAX_BEDS)
    return Plan(tuple(map(int, parts)) * (7 // len(parts)))


def plan_costs(
    care_type: CareType, weeks: Numbers, waiting: Numbers, empty: Numbers, overbeds: Numbers
) -> CostCurve:
    """`weeks` has the days on its last axis; the others are means that broadcast with the rest of it."""
    weeks, costs = np.asarray(weeks), care_type.costs
    changes = change_cost(costs, weeks - np.roll(weeks, 1, axis=-1)).mean(axis=-1)
    curve = price(Case.of(care_type), weeks.mean(axis=-1), waiting, empty)
    return replace(
        curve, extra_cost=(costs.overbed + costs.used_bed) * overbeds + changes + lever_cost(care_type)
    )


def capacity(care_type: CareType, plan: Plan) -> float:
    """The beds in use on average if the queue never ran out.

    Overbeds make it more than the week's mean; a turnaround and days without admissions make it less.
    """
    care_type, plan = care_type.planned, as_run(care_type, plan)
    mean, stay, admits_on = sum(plan.beds) / 7, care_type.stay.mean_days, care_type.admits_on
    if plan.is_flat:
        return (mean + plan.surge) * _share_in_use(care_type.stay, care_type.turnaround_days, admits_on)
    held = stay + care_type.turnaround_days
    in_use = stay / held
    if all(admits_on) and (_queue_thins_out(care_type) or mean * in_use > care_type.load + 1):
        return (mean + plan.surge) * in_use
    filled = tuple((beds + plan.surge) * admits for beds, admits in zip(plan.beds, admits_on, strict=True))
    return _always_topped_up(filled, held) * in_use


@lru_cache(256)
def _share_in_use(stay: Stay, turnaround: float, admits_on: tuple[bool, ...]) -> float:
    """Of a bed that is always wanted. From a fixed sample, as a short stay decides the day it comes free."""
    held = stay.mean_days + turnaround
    if all(admits_on):
        return stay.mean_days / held
    random, beds, closed_for = np.random.default_rng(0), 512, days_to_admission(admits_on)
    # Shorter stays would not get the sample through a week.
    stretch = max(0.1 / held, 1)
    holds = stretch * (distribution(stay).exceeded_by((np.arange(beds) + 0.5) / beds) + turnaround)
    time, idle = 7 * random.random(beds), []
    for _ in range(400):
        free = (time + random.permutation(holds)) % 7
        closed = closed_for[free.astype(int)]
        time = np.where(closed > 0, np.floor(free) + closed, free)
        idle.append((time - free).mean())
    # What a bed is held beyond the days with admissions shrinks with the stay.
    beyond = 1 / (1 + float(np.mean(idle[100:])) / (stretch * held)) - sum(admits_on) / 7
    return (sum(admits_on) / 7 + beyond / stretch) * stay.mean_days / held


@lru_cache(256)
def _always_topped_up(beds: Seven, mean_stay: float) -> float:
    """For exponential stays, from a fixed sample of weeks. The fullest day wipes out the past."""
    random, steps = np.random.default_rng(0), 12
    in_bed: Array = np.full(1000, max(beds))
    total = 0.0
    for planned in np.roll(beds, -beds.index(max(beds))).repeat(steps):
        before = np.maximum(in_bed, planned)
        in_bed = np.maximum(random.binomial(before, exp(-1 / steps / mean_stay)), planned)
        total += (before.mean() + in_bed.mean()) / 2
    return total / 7 / steps


def _queue_thins_out(care_type: CareType) -> bool:
    return care_type.recovery_while_waiting >= NO_RECOVERY or care_type.patience_days is not None


def plan_settles(care_type: CareType, plan: Plan) -> bool:
    return _queue_thins_out(care_type) or capacity(care_type, plan) > care_type.planned.load


def require_settling(care_type: CareType, plan: Plan) -> None:
    if not plan_settles(care_type, plan):
        planned, beds = care_type.planned, round(sum(plan.beds) / 7) + as_run(care_type, plan).surge
        load = planned.load / _share_in_use(planned.stay, planned.turnaround_days, planned.admits_on)
        raise Refusal("never_settles", care_type=care_type.name, beds=beds, load=load, needed=int(load) + 1)

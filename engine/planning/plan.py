"""A week of beds for one care type in which patients carry over from day to day, and what it costs."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from math import exp
from typing import Self

import numpy as np

from engine.arrays import Array, Numbers
from engine.errors import Refusal
from engine.planning.case import Case
from engine.planning.costs import CostCurve, price
from engine.planning.schedule.week import Seven, change_cost
from engine.queueing.chain import NO_RECOVERY
from engine.scenario import CareType
from engine.scenario_parts import MAX_BEDS


@dataclass(frozen=True)
class Plan:
    """Beds from Monday on. Surge beds open only while all others are taken, and are paid as overbeds."""

    beds: Seven
    surge: int = 0

    @classmethod
    def flat(cls, beds: int, surge: int = 0) -> Self:
        return cls((beds,) * 7, surge)

    @property
    def is_flat(self) -> bool:
        return len(set(self.beds)) == 1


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
    return replace(curve, extra_cost=(costs.overbed + costs.used_bed) * overbeds + changes)


def capacity(care_type: CareType, plan: Plan) -> float:
    """The beds in use on average if the queue never ran out. Overbeds make it more than the week's mean."""
    mean = sum(plan.beds) / 7
    if plan.is_flat or care_type.recovery_while_waiting >= NO_RECOVERY or mean > care_type.load + 1:
        return mean + plan.surge
    return _always_topped_up(tuple(beds + plan.surge for beds in plan.beds), care_type.stay.mean_days)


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


def plan_settles(care_type: CareType, plan: Plan) -> bool:
    return care_type.recovery_while_waiting >= NO_RECOVERY or capacity(care_type, plan) > care_type.load


def require_settling(care_type: CareType, plan: Plan) -> None:
    if not plan_settles(care_type, plan):
        beds, load = round(sum(plan.beds) / 7) + plan.surge, care_type.load
        raise Refusal("never_settles", care_type=care_type.name, beds=beds, load=load, needed=int(load) + 1)

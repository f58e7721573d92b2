"""What happens to the advice when one input turns out to be different."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, get_args

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.planning.beds.advice import NO_STEADY_STATE, Outcome, advised, by_model
from engine.planning.beds.choosing import suited
from engine.planning.case import CACHED_CASES, Case
from engine.planning.ranges.draws import with_recovery
from engine.queueing.flow import Flow
from engine.scenario import Model

# `balance` is the blocked-bed cost, with the empty-bed cost moving against it so that their sum stays.
Input = Literal["recovery", "blocked_bed", "empty_bed", "used_bed", "balance", "arrivals", "mean_stay"]
INPUTS: tuple[Input, ...] = get_args(Input)
SINGLE_INPUTS: tuple[Input, ...] = tuple(name for name in INPUTS if name != "balance")

# Those of the five facts that are an amount. Each takes a case of its own, so they are not swept.
Fact = Literal["handover", "turnaround", "patience", "season"]

SWING = 0.2
_SWEEP_POINTS = 41


@dataclass(frozen=True)
class Sweep:
    values: Array
    beds: Array
    cost: Array


@dataclass(frozen=True)
class HeatMap:
    """`beds` and `cost` have a row per blocked-bed cost and a column per κ."""

    recovery: Array
    blocked_bed: Array
    beds: Array
    cost: Array


@dataclass(frozen=True)
class Leeway:
    """The values of an input between which the advice holds. None: as far as it was followed."""

    value: float
    low: float | None
    high: float | None
    followed: tuple[float, float]


@lru_cache(CACHED_CASES)
def tracked_beds(case: Case) -> int:
    """The beds whose changes are followed here: the advice, but for its leaning towards today's beds."""
    return int(suited(case, case).beds)


def distinct_models(case: Case) -> dict[Model, Case]:
    """The adapted models fall back on call packing with a season, going elsewhere or surge beds."""
    variants = by_model(case)
    if case.flow.season or case.flow.leave_rate or case.extras.surge_beds:
        variants = {model: each for model, each in variants.items() if not model.startswith("adapted")}
    return variants if case.model in variants else {**variants, "call-packing": case}


def advice_by_model(case: Case) -> dict[Model, Outcome | None]:
    """None for a model in which the queue settles with no beds that the limits allow."""
    found: dict[Model, Outcome | None] = {}
    for model, variant in distinct_models(case).items():
        try:
            found[model] = advised(variant)
        except Refusal as refusal:
            if refusal.code not in NO_STEADY_STATE:
                raise
            found[model] = None
    return found


def value_of(case: Case, name: Input) -> float:
    return getattr(case, "blocked_bed" if name == "balance" else name)


def varied(case: Case, name: Input, values: Array) -> Case:
    column = values[..., None]
    if name == "balance":
        return replace(case, blocked_bed=column, empty_bed=case.blocked_bed + case.empty_bed - column)
    change: dict[str, Any] = {name: column}
    return with_recovery(case, column) if name == "recovery" else replace(case, **change)


def _span(case: Case, name: Input) -> tuple[float, float]:
    """The values worth drawing."""
    value = value_of(case, name)
    match name:
        case "recovery":
            return 0.0, 1.0
        case "arrivals" | "mean_stay":
            return 0.5 * value, 1.5 * value
        case "used_bed":
            return value - case.empty_bed, value + case.empty_bed
        case "balance":
            both = case.blocked_bed + case.empty_bed
            return min(0.05 * both, value), max(0.95 * both, value)
        case _:
            return 0.25 * value, 2.75 * (value or case.empty_bed)


def _solved(case: Case, name: Input, values: Array) -> Sweep:
    # A model that ignores the input gives one answer for all its values.
    beds, cost = (np.broadcast_to(part, values.shape) for part in suited(case, varied(case, name, values)))
    return Sweep(values, beds, cost)


@lru_cache(CACHED_CASES)
def sweep(case: Case, name: Input) -> Sweep:
    return _solved(case, name, np.linspace(*_span(case, name), _SWEEP_POINTS))


@lru_cache(CACHED_CASES)
def heat_map(case: Case) -> HeatMap:
    recovery = np.linspace(0, 1, 11)
    blocked_bed = (case.blocked_bed or case.empty_bed) * np.linspace(0.25, 2.5, 10)
    grid = varied(varied(case, "recovery", recovery), "blocked_bed", blocked_bed[:, None])
    shape = (blocked_bed.size, recovery.size)
    return HeatMap(recovery, blocked_bed, *(np.broadcast_to(part, shape) for part in suited(case, grid)))


@lru_cache(CACHED_CASES)
def swings(case: Case) -> dict[Input, Sweep]:
    """Each input a fifth lower and a fifth higher, the largest effect first. κ moves by 0.2."""

    def swing(name: Input) -> Sweep:
        value, both_ways = value_of(case, name), np.array([-SWING, SWING])
        values = np.clip(value + both_ways, 0, 1) if name == "recovery" else value + abs(value) * both_ways
        return _solved(case, name, values)

    found = {name: swing(name) for name in SINGLE_INPUTS}
    order = sorted(found, key=lambda name: _effect(found[name]), reverse=True)
    return {name: found[name] for name in order}


@lru_cache(CACHED_CASES)
def fact_swings(case: Case) -> dict[Fact, Sweep]:
    """The same for the facts that are on. `values` are multiples; a season's are of its distance from 1."""
    flow, factors = case.flow, 1 + np.array([-SWING, SWING])
    scaled: dict[Fact, Callable[[float], Flow]] = {
        "handover": lambda factor: replace(flow, handover=flow.handover * factor),
        "turnaround": lambda factor: replace(flow, turnaround=flow.turnaround * factor),
        "patience": lambda factor: replace(flow, leave_rate=flow.leave_rate / factor),
        "season": lambda factor: replace(flow, season=flow.season and _stretched(flow.season, factor)),
    }
    found = {}
    for name, flow_at in scaled.items():
        if (flows := list(map(flow_at, factors.tolist()))) != [flow, flow]:
            beds, cost = zip(*(suited(case, replace(case, flow=each)) for each in flows), strict=True)
            found[name] = Sweep(factors, np.array(beds), np.array(cost))
    return found


def _stretched(season: tuple[float, ...], factor: float) -> tuple[float, ...]:
    months = np.maximum(1 + factor * np.subtract(season, 1), 0)
    return tuple((months / months.mean()).tolist())


def all_swings(case: Case) -> dict[str, Sweep]:
    """The inputs and the facts together, the largest effect first."""
    found: list[tuple[str, Sweep]] = [*swings(case).items(), *fact_swings(case).items()]
    return dict(sorted(found, key=lambda item: _effect(item[1]), reverse=True))


def _effect(swing: Sweep) -> tuple[float, float]:
    return np.ptp(swing.beds), np.ptp(np.nan_to_num(swing.cost))


@lru_cache(CACHED_CASES)
def leeway(case: Case, name: Input) -> Leeway:
    value, best = value_of(case, name), tracked_beds(case)
    followed = _span(case, name)
    # Row 0 walks down from the value and row 1 up; each round zooms in on the first change.
    near, far = np.full(2, value), np.array(followed)
    changes = None
    for _ in range(4):
        values = np.linspace(near, far, 17, axis=1)
        found = _solved(case, name, values)
        beaten = (found.beds != best) | np.isinf(found.cost)
        changes = beaten.any(axis=1) if changes is None else changes
        first = np.maximum(beaten.argmax(axis=1), 1)
        near, far = values[[0, 1], first - 1], values[[0, 1], first]
    assert changes is not None
    low, high = (float(edge) if changed else None for edge, changed in zip(near, changes, strict=True))
    return Leeway(value, low, high, followed)

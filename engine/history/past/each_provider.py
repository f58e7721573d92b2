"""What each provider of a region undertook, beside what the files show of it."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.history.census import per_day
from engine.history.past.agreed_files import ProviderFiles
from engine.history.past.as_agreed import agreed_beds
from engine.history.past.delivery import Delivered, Undertaking, delivered
from engine.planning.case import Case
from engine.planning.money.split import Move
from engine.scenario import CareType


class AtOneProvider(NamedTuple):
    name: str
    old: int
    # On each day of the period.
    beds_agreed: Array
    kept: Delivered
    # The hospital's patients whom it took.
    placed: int | None
    # The beds that its stays show on each day of the period.
    beds_seen: Array | None


def by_each_provider(
    files: Sequence[ProviderFiles],
    agreed: CareType,
    case: Case,
    move: Move,
    start: int,
    span: tuple[int, int],
    unknown: Delivered,
) -> tuple[AtOneProvider, ...]:
    """`unknown` stands in for a provider without stays."""
    days = np.arange(span[0], span[1] + 1)

    def one(place: int, own: ProviderFiles) -> AtOneProvider:
        ward, beds, kept = agreed.planned.wards[place], move.joint.division[place], unknown
        if own.stays and (line := own.stays.timeline):
            admitted = agreed.mean_arrivals * beds / max(move.joint.beds, 1)
            readied = ceil((ward.turnaround_days or 0) * admitted)
            plan = agreed_beds(case, move, line.days)[:, place]
            undertaking = Undertaking(ward.beds, beds, plan, case.extras.surge_beds, readied)
            kept = delivered(own.stays, start, undertaking, span)
        placed = None if own.placed is None else int(per_day(own.placed, *span).sum())
        plan = agreed_beds(case, move, days)[:, place]
        seen = None if kept.beds_run is None else kept.beds_on(days, plan)
        return AtOneProvider(ward.name, ward.beds, plan, kept, placed, seen)

    return tuple(one(place, own) for place, own in enumerate(files))

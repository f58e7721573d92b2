"""The checked values of the five facts that make patients wait while beds are free, or stop waiting."""

from math import cos, floor, tau
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, Field

from engine.errors import Refusal
from engine.scenario.parts import Number
from engine.scenario.rules import WEEKDAYS, Weekday

MAX_DELAY_DAYS = 365


def _some_day(days: tuple[Weekday, ...]) -> tuple[Weekday, ...]:
    if not days:
        raise ValueError("no_admission_day")
    return tuple(day for day in WEEKDAYS if day in days)


def open_on(days: tuple[Weekday, ...] | None) -> tuple[bool, ...]:
    """For each day from Monday on. None is every day."""
    return tuple(day in (days or WEEKDAYS) for day in WEEKDAYS)


def _twelve(factors: tuple[float, ...]) -> tuple[float, ...]:
    if len(factors) != 12:
        raise ValueError("twelve_months")
    if sum(factors) < 1e-6:
        raise ValueError("no_busy_month")
    return factors


Delay = Annotated[Number, Field(ge=0, le=MAX_DELAY_DAYS)]
Patience = Annotated[Number, Field(ge=0.1, le=36_500)]
AdmissionDays = Annotated[tuple[Weekday, ...], AfterValidator(_some_day)]
Season = Annotated[tuple[Annotated[Number, Field(ge=0, le=1_000_000)], ...], AfterValidator(_twelve)]


class Peak(NamedTuple):
    """A season in two figures: its busiest month, January being 0, and the share that it is above average."""

    month: int
    extra: float


def peak_of(factors: tuple[float, ...]) -> Peak:
    return Peak(factors.index(max(factors)), 12 * max(factors) / sum(factors) - 1)


def season_with(peak: Peak, like: tuple[float, ...] | None = None) -> tuple[float, ...] | None:
    """Twelve factors with that peak: `like` shifted and stretched, or else one smooth wave."""
    like = like or tuple(1 + cos(tau * month / 12) for month in range(12))
    old = peak_of(like)
    shape = [(12 * factor / sum(like) - 1) / old.extra for factor in like]
    # Beyond this, the quietest month would get fewer than no patients.
    most = round(-1 / min(shape), 9)
    if not 0 <= peak.extra <= most:
        kind, limit = (
            ("greater_than_equal", 0) if peak.extra < 0 else ("less_than_equal", floor(100 * most) / 100)
        )
        raise Refusal("invalid_value", key="season", kind=kind, value=peak.extra, limit=limit)
    shifted = (shape[(month - peak.month + old.month) % 12] for month in range(12))
    return tuple(max(round(1 + peak.extra * each, 6), 0.0) for each in shifted) if peak.extra else None

"""The checked values of the five facts that make patients wait while beds are free, or stop waiting."""

from typing import Annotated

from pydantic import AfterValidator, Field

from engine.scenario_parts import Number
from engine.scenario_rules import WEEKDAYS, Weekday

MAX_DELAY_DAYS = 365


def _some_day(days: tuple[Weekday, ...]) -> tuple[Weekday, ...]:
    if not days:
        raise ValueError("no_admission_day")
    return tuple(day for day in WEEKDAYS if day in days)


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

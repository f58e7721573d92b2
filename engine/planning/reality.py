"""The model held against the facts: predicted beside observed blocked days, with today's beds."""

from dataclasses import dataclass, replace
from typing import Literal

from engine.planning.advice import today
from engine.planning.case import Case

# A few years of one queue are a small sample, and the load is an estimate. Both are allowed for.
_LOAD_MARGIN = 0.05
_FACTOR, _SLACK_DAYS = 1.5, 1.0


@dataclass(frozen=True)
class RealityCheck:
    beds: int
    predicted_days: float
    observed_days: float
    verdict: Literal["agrees", "more_observed", "less_observed"]

    @property
    def unexplained_days(self) -> float:
        return self.observed_days - self.predicted_days


def check_reality(case: Case, current_beds: int | None, observed_days: float) -> RealityCheck | None:
    """None when today's beds are unknown or the model's queue never settles with them."""
    now = today(case, current_beds)
    quiet, busy = (
        today(replace(case, arrivals=case.arrivals * factor), current_beds)
        for factor in (1 - _LOAD_MARGIN, 1 + _LOAD_MARGIN)
    )
    if now is None or quiet is None:
        return None
    if busy and observed_days > _FACTOR * busy.mean_wait_days + _SLACK_DAYS:
        return RealityCheck(now.beds, now.mean_wait_days, observed_days, "more_observed")
    fewer = quiet.mean_wait_days > _FACTOR * observed_days + _SLACK_DAYS
    return RealityCheck(now.beds, now.mean_wait_days, observed_days, "less_observed" if fewer else "agrees")

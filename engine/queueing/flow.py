"""Why patients wait beside a full house, and what that leaves for the beds (docs/formulas.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Array, Numbers
from engine.scenario import CareType

_MOMENTS = (np.arange(7 * 24) + 0.5) / 24
_PAPER_TIMES = -np.log1p(-(np.arange(64) + 0.5) / 64)
_DELAYS = 200


@dataclass(frozen=True)
class Flow:
    """The five facts. `weekdays` has each day's share of the arrivals, and matters only with closed days."""

    handover: float = 0.0
    turnaround: float = 0.0
    admits_on: tuple[bool, ...] = (True,) * 7
    leave_rate: float = 0.0
    season: tuple[float, ...] | None = None
    weekdays: tuple[float, ...] = (1 / 7,) * 7
    stay_spread: float = 1.0

    @classmethod
    def of(cls, care_type: CareType) -> Self:
        if not care_type.flow_facts:
            return cls()
        rates = care_type.weekday_arrivals
        return cls(
            handover=care_type.handover_days,
            turnaround=care_type.turnaround_days,
            admits_on=care_type.admits_on,
            leave_rate=1 / care_type.patience_days if care_type.patience_days else 0.0,
            season=care_type.month_factors,
            weekdays=tuple(round(rate / sum(rates), 8) for rate in rates),
            stay_spread=max(care_type.stay.spread, 0.01),
        )

    @property
    def in_process(self) -> float:
        """The mean wait with beds free, for papers and an admission day; going elsewhere cuts it short."""
        through_papers = 1 / (1 + self.leave_rate * self.handover)
        papers = through_papers * self.handover
        closed, _ = _closed_days(papers, self.admits_on, self.weekdays, self.leave_rate)
        return papers + through_papers * closed

    def between_patients(self, stay: Numbers) -> Numbers:
        """The mean days that a bed which is always wanted stays empty: its turnaround, then closed days."""
        if all(self.admits_on):
            return self.turnaround
        held = stay + self.turnaround
        idle = sum(days + held * np.expm1(-days / held) for days in _closed_stretches(self.admits_on))
        return self.turnaround + held * np.maximum(idle, 0) / (7 - idle)

    @property
    def delays(self) -> Array:
        """Equally likely waits when beds are free."""
        return _closed_days(self.handover, self.admits_on, self.weekdays)[1]

    def most_within(self, days: float) -> float:
        """The share who wait no longer than this when beds are free."""
        return float((self.delays <= days).mean())


NO_FLOW = Flow()


class Intake(NamedTuple):
    """The queue for a bed as a plain chain, and those who wait before they join it."""

    load: Numbers
    # Of leaving that queue, by recovery or for elsewhere, in units of `held_days`.
    leaving: Numbers
    held_days: Numbers
    share_in_bed: Numbers
    waiting_for_process: Numbers


def intake(flow: Flow, arrivals: Numbers, mean_stay: Numbers, recovery: Numbers) -> Intake:
    if flow == NO_FLOW:
        return Intake(arrivals * mean_stay, recovery, mean_stay, 1.0, 0.0)
    delay, shape = flow.in_process, flow.stay_spread**-2
    patient = 1 - flow.leave_rate * delay
    with np.errstate(divide="ignore", over="ignore"):
        # Those who have not recovered by the end of that delay, for a gamma stay of this spread.
        still_ill = -np.expm1(-shape * np.log1p(np.divide(mean_stay, shape * recovery * delay)))
    waited = delay * still_ill
    stay = np.maximum(mean_stay - recovery * waited, 1e-9 * mean_stay) / still_ill
    held = stay + flow.between_patients(stay)
    load = arrivals * patient * still_ill * held
    return Intake(load, recovery + flow.leave_rate * held, held, stay / held, arrivals * waited)


def days_to_admission(admits_on: Sequence[bool]) -> Array:
    """For each day of the week, the days until one with admissions: 0 on such a day."""
    return np.array([[*admits_on, *admits_on].index(True, day) - day for day in range(7)], dtype=float)


@cache
def _closed_stretches(admits_on: tuple[bool, ...]) -> list[int]:
    """The lengths of the runs of days without admissions, around the week."""
    open_days = np.flatnonzero(admits_on)
    return [days for days in (np.diff(open_days, append=open_days[0] + 7) - 1).tolist() if days]


@lru_cache(256)
def _closed_days(
    handover: float, admits_on: tuple[bool, ...], weekdays: tuple[float, ...], leave_rate: float = 0.0
) -> tuple[float, Array]:
    """A patient's mean time from the papers to an admission day, and the patients' whole delays."""
    if all(admits_on) and not handover:
        return 0.0, np.zeros(1)
    ahead = days_to_admission(admits_on)

    def to_open(time: Array) -> Array:
        return np.maximum(ahead[time.astype(int) % 7] - time % 1, 0)

    papers = handover * _PAPER_TIMES[:, None]
    closed = to_open(_MOMENTS + papers)
    weights = np.broadcast_to(np.repeat(weekdays, 24), closed.shape).ravel()
    delays = (papers + closed).ravel()
    order = np.argsort(delays)
    places = np.searchsorted(weights[order].cumsum(), (np.arange(_DELAYS) + 0.5) / _DELAYS * weights.sum())
    endured = -np.expm1(-leave_rate * closed) / leave_rate if leave_rate else closed
    mean_closed = float(np.average(endured.ravel(), weights=weights))
    return mean_closed, delays[order][places]

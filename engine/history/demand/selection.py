"""Which stays an export holds, and so which days it tells the whole of."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import far_from_the_rest
from engine.history.estimates.mean_stay import MeanStay, mean_stay
from engine.history.estimates.survival import Survival

# Those that started in the period, were in care in it, ended in it, or both started and ended in it.
Kind = Literal["started", "in_care", "ended", "within"]
KINDS: tuple[Kind, ...] = ("started", "in_care", "ended", "within")
# Had the file held them, this many would have left unseen: a chance of 1 in 150 at the least.
_UNSEEN = 5.0, 12.0
_FEWEST_ENDED = 20


@dataclass(frozen=True)
class Period:
    """Of the export, with the stays' lengths as they would be had it held them all."""

    kind: Kind
    first: int
    last: int
    # Stays that began before the period, of which only the long ones are there.
    earlier: int
    survival: Survival
    mean: MeanStay

    @property
    def misses_long_stays(self) -> bool:
        """Some who were in bed may be in no row, however far back one looks."""
        return self.kind in ("ended", "within") and 15 * self.mean.days > self.last - self.first


def find_period(
    start: Array, days: Array, finished: Array, window: tuple[int, int], kind: Kind | None = None
) -> Period:
    ends = np.where(finished, start + days, np.nan)
    ends = ends[finished & ~far_from_the_rest(ends)]
    first_end, last_end = int(ends.min()), int(ends.max())
    kind = kind or _kind(start, days, finished, window, first_end)
    first = min(first_end, window[1]) if kind in ("in_care", "ended") else window[0]
    last = max(last_end, first) if kind in ("ended", "within") else window[1]
    earlier = start < first if kind in ("in_care", "ended") else np.zeros(start.size, dtype=bool)
    if kind == "in_care":
        # A stay that began earlier is only watched from the period's start.
        survival = Survival.of(days, finished, np.where(earlier, np.minimum(first - start, days) - 0.25, 0))
    elif kind == "within":
        survival = Survival.of(days, finished, weights=room_weights(days, last - first + 1))
    else:
        survival = Survival.of(days, finished)
    return Period(kind, first, last, int(earlier.sum()), survival, mean_stay(survival))


def room_weights(days: Array, period_days: int) -> Array:
    """A long stay has less room to fit inside the period, and so stands for more than one."""
    return 1 / np.maximum(1 - days / period_days, 0.2)


def _kind(start: Array, days: Array, finished: Array, window: tuple[int, int], first_end: int) -> Kind:
    if finished.sum() < _FEWEST_ENDED:
        return "started"
    survival = Survival.of(days, finished)
    hazard = np.concatenate([[0], np.cumsum(survival.ended / survival.at_risk)])

    def unseen(time_had: Array) -> float:
        return float(hazard[np.searchsorted(survival.days, time_had[time_had > 0])].sum())

    load = days.sum() / (window[1] - window[0] + 1)
    # A cut leaves about as many unseen as there are in bed, so a large ward can ask for more proof.
    beyond_chance = np.clip(load / 4, *_UNSEEN)
    has_earlier = unseen(first_end - start[start >= min(window[0], first_end - days.max())]) > beyond_chance
    # The same test backwards in time: where everyone is followed to the end, ends go on after the last start.
    only_ended = finished.all() and load > 3 and unseen(start + days - window[1] - 1) <= beyond_chance
    if only_ended:
        return "ended" if has_earlier else "within"
    return "in_care" if has_earlier else "started"


def days_until_few(survival: Survival, mean_days: float, per_day: float, few: float) -> int:
    """How long it takes until no more than `few` are left of those who were in bed at one moment."""
    left = per_day * (mean_days - np.cumsum(survival.strips))
    if left[-1] > few:
        return int(survival.days[-1] + mean_days * np.log(left[-1] / few))
    return int(survival.days[np.argmax(left <= few)]) if per_day * mean_days > few else 0

"""The hospital's blocked beds by where the patients went. Counted from its file, without any model."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.history.census import census
from engine.history.demand.conclusions import conclude
from engine.history.demand.overrules import Overrules
from engine.history.demand.regional import Given, receivers_of
from engine.history.past.happened import Course, happened
from engine.history.receivers import ELSEWHERE, UNNAMED
from engine.history.records import Records
from engine.presets import GRZ


class Destination(NamedTuple):
    """A provider, or without a name ELSEWHERE or UNNAMED. `blocked` is NaN on days that do not count."""

    place: int
    name: str
    blocked: Array
    # Those who became ready on the days that count, and the mean of their waits that have ended.
    patients: int
    mean_wait: float | None

    @property
    def bed_days(self) -> float:
        return float(np.nansum(self.blocked))


@dataclass(frozen=True, eq=False)
class ByProvider:
    """The destinations add up to `whole`."""

    whole: Course
    destinations: tuple[Destination, ...]

    @property
    def providers(self) -> list[Destination]:
        return [each for each in self.destinations if each.name]


def by_provider(
    records: Records, given: Given, told: Overrules, since: date | None = None, until: date | None = None
) -> ByProvider | None:
    """None unless the file names several providers."""
    waits = records.waits
    receivers = receivers_of(records, given) if waits and waits.receivers else None
    if not (waits and receivers and len(receivers.providers) > 1 and np.isfinite(records.left).any()):
        return None
    found = conclude(records.hospital_alone, GRZ, Overrules(gaps=told.gaps))
    whole, line = happened(found, since, until), found.timeline
    assert line
    counts, waited = ~np.isnan(whole.blocked), records.left - waits.ready

    def destination(place: int, name: str) -> Destination:
        rows = receivers.of_row == place
        blocked = census(waits.ready[rows], records.left[rows], line.first, line.last)
        came = rows & line.at(counts, waits.ready)
        ended = waited[came & np.isfinite(waited)]
        mean_wait = float(ended.mean()) if ended.size else None
        return Destination(place, name, np.where(counts, blocked, np.nan), int(came.sum()), mean_wait)

    others = [(place, "") for place in (ELSEWHERE, UNNAMED) if place in receivers.of_row]
    return ByProvider(whole, tuple(destination(*each) for each in [*enumerate(receivers.providers), *others]))

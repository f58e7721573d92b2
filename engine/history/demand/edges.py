"""What the two ends of a period add: those who were there at its start, and those still in bed at its end."""

from dataclasses import replace

import numpy as np

from engine.history.demand.level import Level
from engine.history.demand.selection import Period
from engine.history.demand.sources import Sources
from engine.history.demand.timeline import Timeline
from engine.history.demand.ward import Ward
from engine.history.estimates.mean_stay import mean_stay
from engine.history.records import Records
from engine.survival import Survival
from engine.year import DAYS_PER_YEAR

# Demand before the period may have differed, by about this much a year.
_DRIFT = 0.025


def with_those_still_in(period: Period, records: Records, sources: Sources) -> Period:
    """An export of ended stays leaves them out, but their transfers show when they came."""
    stays = records.stays
    if period.kind != "ended" or sources.in_bed_unseen is None or not (stays and stays.start is not None):
        return period
    unseen = sources.in_bed_unseen > 0
    so_far = np.maximum(period.last + 1 - records.left[unseen], 0.5)
    watched_from = np.where(
        stays.start < period.first, np.minimum(period.first - stays.start, stays.days) - 0.25, 0
    )
    survival = Survival.of(
        np.append(stays.days, so_far),
        np.append(stays.finished, np.zeros(so_far.size, dtype=bool)),
        np.append(watched_from, np.zeros(so_far.size)),
        np.append(np.ones(stays.days.size), sources.in_bed_unseen[unseen] / sources.hospital_share),
    )
    return replace(period, survival=survival, mean=mean_stay(survival))


def opening_load(
    period: Period, line: Timeline, ward: Ward, level: Level, per_waiting: float, stay_days: float
) -> tuple[float, float] | None:
    """Today's load as the first whole census shows it, with its standard error as a share.

    It tells of the years before the period, which with long stays is worth as much as the period itself.
    `per_waiting` is the load behind each blocked bed.
    """
    whole = line.in_bed_known & (line.blocked_known if line.ready_known.any() else True)
    span = period.last - period.first
    is_too_short = period.kind == "ended" and span < 4 * stay_days
    if period.kind not in ("in_care", "ended") or is_too_short or not whole.any():
        return None
    day = int(whole.argmax())
    load = ward.in_bed[day] + per_waiting * ward.blocked[day]
    if load < 1 or line.first + day > period.first + span / 3:
        return None
    return float(load / level.path[day]), float(np.hypot(load**-0.5, _DRIFT * stay_days / DAYS_PER_YEAR))

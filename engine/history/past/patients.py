"""The files' own patients as a replay needs them: when each was ready, could be admitted, and for how long.

Times are whole days from the timeline's first. What the files leave open is drawn, within what they show.
"""

from math import ceil
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from engine.arrays import Array
from engine.distributions import distribution
from engine.history.census import census
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.fates import offered_wait
from engine.history.pairing import NONE
from engine.scenario import Stay

# Keeps someone who left on a day from taking a bed that came free on that day.
_JUST_BEFORE = 0.25
_MOST_MATCHED = 5_000


class OwnPatients(NamedTuple):
    ready: Array
    handover: Array
    gives_up: Array
    # The stay without any waiting.
    stay: Array
    # The hospital beds that each blocks while waiting: 1, 0 for one at home, or the chance of it.
    blocks: Array


def own_patients(found: Conclusions, random: np.random.Generator) -> OwnPatients:
    """Needs stays with dates, and the beds that were run."""
    admitted, others = _admitted(found, random), _not_admitted(found, random)
    if others is None:
        return admitted
    return OwnPatients(*map(np.concatenate, zip(admitted, others, strict=True)))


def stays_beyond(stay: Stay, days: Array, random: np.random.Generator) -> Array:
    """Full stays of patients who are known to need more than these days."""
    shape = distribution(stay)
    share = shape.survival(days) * (1 - random.random(days.size))
    drawn = shape.exceeded_by(share.clip(1e-12))
    # Past the far end of the curve, as for a stay that was never closed.
    return np.where((share > 1e-12) & (drawn > days), drawn, days + stay.mean_days)


def _admitted(found: Conclusions, random: np.random.Generator) -> OwnPatients:
    line, stays, care_type = found.timeline, found.records.stays, found.care_type
    assert line and stays and stays.start is not None
    waited, blocks = _waits(found, random)
    inside = (stays.end >= line.first) & (stays.start < line.last + 1)
    began, end = (np.floor(times[inside]) - line.first for times in (stays.start, stays.end))
    waited, days = waited[inside], line.days.size
    start, ready = began.clip(0), (began - waited).clip(0)
    healed = care_type.recovery_while_waiting * waited
    unfinished = np.isinf(end)
    so_far = (np.floor(stays.start + stays.days)[inside] - line.first - began + 1)[unfinished]
    full = stays_beyond(care_type.stay, so_far + healed[unfinished], random)
    end[unfinished] = began[unfinished] + full - healed[unfinished]

    wait = start - ready
    least = np.minimum(_last_night_with_room(found)[start.astype(int)] + 1 - ready, wait).clip(0)
    ordinary = (line.in_bed_known & line.blocked_known)[ready.astype(int).clip(max=days - 1)]
    handover = _handovers(least, wait, ordinary, care_type.handover_days, random)
    stay = end - start + care_type.recovery_while_waiting * wait
    return OwnPatients(ready, handover, start + _patience(found, start.size, random), stay, blocks[inside])


def _waits(found: Conclusions, random: np.random.Generator) -> tuple[Array, Array]:
    """For each stay the whole days waited, its own or else its neighbours', and the beds that blocked."""
    records, line, share = found.records, found.timeline, found.sources.hospital_share
    assert line and records.stays and records.stays.start is not None
    start, blocks = records.stays.start, np.full(records.stays.days.size, share)
    if records.waits is None or found.sources.ours is None:
        return np.zeros(start.size), blocks
    waited = np.floor(records.left) - np.floor(records.waits.ready)
    if records.transfer_of is None:
        over = np.isfinite(waited) & (found.sources.ours > 0)
        near = offered_wait(np.floor(start), np.floor(records.left[over]), waited[over])
        # Its own transfer is among those that left on its day, so these count first.
        left_on = line.count(records.left[over])
        same_day = line.count(records.left[over], waited[over]) / left_on.clip(1)
        near = np.where(line.at(left_on > 0, start), line.at(same_day, start), near)
        return np.floor(near + random.random(start.size)), blocks
    paired = records.transfer_of != NONE
    own = (np.floor(start) - np.floor(records.waits.ready[records.transfer_of])).clip(0)
    near = offered_wait(start, start[paired], own[paired])
    covered = line.at(line.ready_known, start - near)
    waited = np.floor(np.where(covered, near, own[paired].mean()) + random.random(start.size))
    return np.where(paired, own, waited), np.where(paired, 1.0, np.where(covered, 0.0, share))


def _not_admitted(found: Conclusions, random: np.random.Generator) -> OwnPatients | None:
    """Transfers without a stay: still waiting, recovered, gone elsewhere, or outside the stays file."""
    records, line, sources, care_type = found.records, found.timeline, found.sources, found.care_type
    assert line
    if records.waits is None or sources.ours is None:
        return None
    judged = line.at(line.starts_known, records.left)
    without_stay = ~judged if records.transfer_of is None else ~records.admitted
    kept = without_stay & (random.random(judged.size) < sources.ours) & ~np.isnan(records.left)
    kept &= (records.waits.ready >= line.first) & (records.waits.ready < line.last + 1)
    ready = np.floor(records.waits.ready[kept]) - line.first
    left = np.minimum(np.floor(records.left[kept]) - line.first, line.days.size)
    gone, wait = judged[kept], left - ready
    room = _last_night_with_room(found)[np.minimum(left + gone, line.days.size).astype(int)]
    least = (room + 1 - ready).clip(0)
    handover = least + care_type.handover_days * random.standard_exponential(ready.size)
    handover = np.where(gone | (left == line.days.size), handover, np.minimum(handover, wait))

    recovery, leaving = care_type.recovery_while_waiting, (wait - _JUST_BEFORE).clip(0)
    share_elsewhere = sources.share_elsewhere / max(1 - sources.share_admitted, 1e-9)
    elsewhere = gone & ((random.random(ready.size) < share_elsewhere) | (recovery == 0))
    stay = stays_beyond(care_type.stay, recovery * wait, random)
    stay = np.where(gone & ~elsewhere, recovery * leaving, stay)
    gives_up = np.where(elsewhere, ready + leaving, left + _patience(found, ready.size, random))
    return OwnPatients(ready, handover, gives_up, stay, np.ones(ready.size))


def _patience(found: Conclusions, count: int, random: np.random.Generator) -> Array:
    days = found.care_type.patience_days
    return random.exponential(days, count) if days else np.full(count, np.inf)


def _last_night_with_room(found: Conclusions) -> Array:
    """For each day, the last admission day before it that ended with a bed ready and free; else −1.

    Whoever waited through such a night was not waiting for a bed, and more beds would not have helped.
    """
    line, ward, stays, care_type = found.timeline, found.ward, found.records.stays, found.care_type
    assert line and ward and ward.beds is not None and stays
    ends = stays.end[stays.finished]
    being_readied = census(ends, ends + ceil(care_type.turnaround_days), line.first, line.last)
    room = (ward.beds - ward.in_bed - being_readied >= 1) & np.array(care_type.admits_on)[line.days % 7]
    return np.append(-1, np.maximum.accumulate(np.where(room, np.arange(room.size), -1)))


def _handovers(
    least: Array, most: Array, ordinary: Array, mean_days: float, random: np.random.Generator
) -> Array:
    """Between what the free beds prove and the whole wait, with the mean that was concluded if that fits."""
    shares, width = 1 - random.random(least.size), most - least
    sample = np.flatnonzero(ordinary)
    sample = sample[:: sample.size // _MOST_MATCHED + 1]
    if not sample.size or least[sample].mean() >= mean_days:
        return least

    def drawn(scale: float, rows: Array | slice) -> Array:
        return least[rows] + np.minimum(-scale * np.log(shares[rows]), width[rows])

    def excess(scale: float) -> float:
        return float(drawn(scale, sample).mean()) - mean_days

    most_scale = 4 * mean_days
    scale = brentq(excess, 0, most_scale, rtol=1e-4) if excess(most_scale) > 0 else most_scale
    return drawn(scale, slice(None))


Patients = OwnPatients  # Its released name.

"""What the files saw of today, for the model to be held against."""

import numpy as np

from engine.history.demand.level import Level
from engine.history.demand.timeline import Timeline
from engine.history.demand.ward import Ward
from engine.history.estimates.mean_stay import MeanStay
from engine.scenario_evidence import Evidence

_SHORTEST_EVIDENCE_DAYS, _RECENT_DAYS, _LIKE_TODAY = 60, 180, 0.08


def observed(
    line: Timeline | None, ward: Ward | None, level: Level | None, recorded: MeanStay | None, waited: float
) -> Evidence:
    """Of the time since the beds last changed and the queue had settled to them."""
    evidence = Evidence(waited_days=round(min(waited, 36_500), 3))
    if not (line and ward and level):
        return evidence
    since = np.ones(line.days.size, dtype=bool)
    if ward.beds is not None and recorded:
        evidence = evidence.changed(beds=int(ward.beds[-1]))
        if (other := np.flatnonzero(ward.beds != ward.beds[-1])).size:
            since[: other[-1] + 1 + int(2 * recorded.days)] = False
    if level.change != "steady":
        # Waiting rises steeply with demand, so the mean demand of a long time would not explain it.
        unlike_today = np.flatnonzero(np.abs(level.path[:-_RECENT_DAYS] - 1) > _LIKE_TODAY)
        since[: unlike_today.max(initial=0)] = False
    # A closed ward is no ordinary time for the queue either.
    for gap in line.gaps:
        since[
            gap.first - line.first : gap.last - line.first + 1 + int(4 * (recorded.days if recorded else 0))
        ] = False
    seen = {
        "in_bed": (ward.in_bed, since & line.in_bed_known),
        "blocked": (ward.blocked, since & line.blocked_known),
    }
    seen = {key: each for key, each in seen.items() if each[1].sum() >= _SHORTEST_EVIDENCE_DAYS}
    if not seen:
        return evidence
    days = np.logical_and.reduce([known for _, known in seen.values()])
    if days.sum() < _SHORTEST_EVIDENCE_DAYS:
        # The files hardly overlap, so the one that comes closest to today speaks.
        latest = max(seen, key=lambda key: np.flatnonzero(seen[key][1])[-1])
        seen, days = {latest: seen[latest]}, seen[latest][1]
    return evidence.changed(
        **{key: round(float(counts[days].mean()), 3) for key, (counts, _) in seen.items()},
        days=int(days.sum()),
        demand=round(float(level.path[days].mean().clip(0.01, 100)), 3),
    )

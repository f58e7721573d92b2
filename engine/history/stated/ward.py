"""The conclusions about a ward, and about the demand of a ward or a region."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.data.cells.dates import date_of
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.sources import ALL_RECEIVERS
from engine.scenario.rules import WEEKDAYS
from engine.year import DAYS_PER_YEAR


@dataclass(frozen=True)
class Conclusion:
    """`key` is the overrule that sets it, and `reading` which of its sentences applies."""

    key: str
    reading: str
    facts: dict[str, Any] = field(default_factory=dict)
    # The overrule that undoes it. None where the files are taken as they stand.
    otherwise: Any = None
    is_assumed: bool = False
    beds_otherwise: int | None = None
    leads: bool = False


def about_ward(found: Conclusions) -> Iterator[Conclusion]:
    for step in (about_export, _sources, about_recovery, _stay, _ward, about_level):
        yield from step(found)


def about_export(found: Conclusions) -> Iterator[Conclusion]:
    if period := found.period:
        facts = {"first": date_of(period.first), "last": date_of(period.last), "earlier": period.earlier}
        yield Conclusion("selection", period.kind, facts, None if period.kind == "started" else "started")
    if found.timeline and (gaps := found.timeline.gaps):
        gap = max(gaps, key=lambda each: each.last - each.first)
        facts = {"first": date_of(gap.first), "last": date_of(gap.last), "side": gap.side, "count": len(gaps)}
        yield Conclusion("gaps", "one" if len(gaps) == 1 else "several", facts, False)


def _sources(found: Conclusions) -> Iterator[Conclusion]:
    sources, paired = found.sources, found.records.transfer_of is not None
    if sources.receivers:
        reading = "named" if paired else "largest"
        yield Conclusion("receiver", reading, {"names": sources.receivers}, ALL_RECEIVERS, not paired)
    if (fates := sources.fates) and sources.judged:
        facts = {
            "share": sources.unmatched / sources.judged,
            "count": sources.unmatched,
            "others": fates.others_share,
            "per_year": sources.share_elsewhere * (found.level.mean if found.level else 0) * DAYS_PER_YEAR,
        }
        otherwise = {"others": "elsewhere", "neither": None}.get(fates.reading, "others")
        if fates.unsure:
            yield Conclusion("unmatched", "unsure", facts | {"taken": fates.reading}, otherwise, True)
        else:
            yield Conclusion("unmatched", fates.reading if sources.unmatched else "none", facts, otherwise)
    facts = {"share": sources.hospital_share, "count": sources.share_from}
    if sources.share_from:
        all_of_them = None if sources.hospital_share > 0.9 else 1.0
        yield Conclusion("hospital_share", "paired" if paired else "counted", facts, all_of_them)
    else:
        yield Conclusion("hospital_share", "assumed", facts, is_assumed=True)


def about_recovery(found: Conclusions) -> Iterator[Conclusion]:
    healing, (low, high) = found.healing, found.healing.interval
    facts = {"days": 10 * healing.value, "low": 10 * low, "high": 10 * high}
    reading = "seen" if healing.from_files else "assumed"
    yield Conclusion("recovery", reading, facts, is_assumed=not healing.from_files)


def _stay(found: Conclusions) -> Iterator[Conclusion]:
    if found.recorded and found.waited_days >= 0.05:
        full = found.care_type.stay.mean_days
        facts = {"recorded": found.recorded.days, "full": full, "waited": found.waited_days}
        seen = found.records.waits is not None
        yield Conclusion("full_stay", "seen" if seen else "implied", facts, False, not seen)


def _ward(found: Conclusions) -> Iterator[Conclusion]:
    if not (ward := found.ward):
        return
    if found.period and (ward.beds is None or found.period.misses_long_stays):
        yield Conclusion("beds_run", "at_least", {"beds": int(ward.in_bed.max())}, is_assumed=True)
    elif ward.beds is not None and found.timeline:
        known, beds = found.timeline.in_bed_known, int(ward.beds[-1])
        other = np.flatnonzero(ward.beds != beds)
        if other.size:
            before, day = int(ward.beds[other[-1]]), date_of(found.timeline.first + other[-1])
            yield Conclusion("beds_run", "changed", {"beds": beds, "before": before, "day": day})
        else:
            facts = {"beds": beds, "share": float((ward.in_bed[known] >= beds).mean())}
            reading = "full" if ward.seen_full else "never_full"
            yield Conclusion("beds_run", reading, facts, is_assumed=not ward.seen_full)
    for key, delay in (("handover_days", ward.handover), ("turnaround_days", ward.turnaround)):
        facts = {"days": getattr(found.care_type, key), "count": delay.count, "seen": delay.seen}
        reading = "unknown" if delay.days is None else "seen" if delay.days else "none"
        yield Conclusion(key, reading, facts, 0.0 if delay.days else None, delay.days is None)
    if ward.admits_on:
        closed = [day for day, admits in enumerate(ward.admits_on) if not admits]
        yield Conclusion(
            "admission_days", "some" if closed else "all", {"closed": closed}, WEEKDAYS if closed else None
        )


def about_level(found: Conclusions) -> Iterator[Conclusion]:
    if not ((level := found.level) and found.timeline):
        return
    if level.season:
        facts = {"busiest": int(np.argmax(level.season)) + 1, "above": max(level.season) - 1}
        yield Conclusion("season", "seen", facts, False)
    else:
        is_short = found.timeline.days.size < 0.9 * DAYS_PER_YEAR
        yield Conclusion("season", "unknown" if is_short else "none", is_assumed=is_short)
    change = {
        "size": abs(level.size),
        "way": "up" if level.size > 0 else "down",
        "today": found.care_type.mean_arrivals * DAYS_PER_YEAR,
        "mean": found.care_type.mean_arrivals * DAYS_PER_YEAR * level.mean / level.today,
        "day": level.step_day and date_of(level.step_day),
    }
    yield Conclusion("trend", level.change, change, None if level.change == "steady" else False)

"""The steps in their order, from one care type's records to the care type that they describe."""

from dataclasses import dataclass, replace
from datetime import date
from math import hypot, log
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of
from engine.errors import Refusal
from engine.history.demand.edges import opening_load, with_those_still_in
from engine.history.demand.full_stay import Healing, full_stay, pulled_recovery
from engine.history.demand.level import Level, find_level
from engine.history.demand.load import Load, range_of, with_hidden_queue, with_opening
from engine.history.demand.observed import Counted, counted, observed
from engine.history.demand.overrules import NO_OVERRULES, Overrules
from engine.history.demand.selection import Period, find_period
from engine.history.demand.sources import Sources, daily_demand, find_sources
from engine.history.demand.timeline import Timeline, timeline_of
from engine.history.demand.ward import Ward, find_ward
from engine.history.estimates.mean_stay import MeanStay, mean_stay
from engine.history.records import Records
from engine.planning.case import Case
from engine.scenario import ASSUMED, ENTERED, MAX_CV, MAX_STAY_DAYS, CareType, Origin, Stay
from engine.scenario.flow import MAX_DELAY_DAYS
from engine.scenario.rules import WEEKDAYS
from engine.survival import Z_95, Survival

if TYPE_CHECKING:
    from engine.history.demand.providers import RegionFound

# Standard errors, as a share, of what the files cannot tell.
_KNOWN_BY_HEART, _ASSUMED_SHARE = 0.06, 0.07


@dataclass(frozen=True, eq=False)
class Conclusions:
    """What each step found; None for a step that the files do not allow."""

    care_type: CareType
    records: Records
    told: Overrules
    period: Period | None
    timeline: Timeline | None
    sources: Sources
    ward: Ward | None
    level: Level | None
    healing: Healing
    recorded: MeanStay | None
    # The mean wait before a stay: seen in the transfers, or implied by a full house.
    waited_days: float
    # Where the waits of several providers, or of one without its stays, gave the load.
    region: "RegionFound | None" = None

    @property
    def counted(self) -> Counted | None:
        """The days behind the evidence of today."""
        if not (self.timeline and self.ward and self.level):
            return None
        return counted(self.timeline, self.ward, self.level, self.recorded)

    @property
    def span(self) -> tuple[date, date] | None:
        """The period that the files were concluded to cover."""
        return (date_of(self.timeline.first), date_of(self.timeline.last)) if self.timeline else None


def conclude(
    records: Records, start: CareType, told: Overrules = NO_OVERRULES, recorded_days: float | None = None
) -> Conclusions:
    """`start` supplies what the files do not. `recorded_days` takes the place of their mean stay."""
    stays, waits = records.stays, records.waits
    period, survival = None, None
    if stays and stays.finished.any():
        if stays.start is not None and stays.window:
            period = find_period(
                stays.start,
                stays.days,
                stays.finished,
                stays.window,
                told.selection,
                stays.holds_those_in_bed,
                stays.in_care_from,
            )
        survival = period.survival if period else Survival.of(stays.days, stays.finished)
    recorded = period.mean if period else mean_stay(survival) if survival else None
    healing = healing_of(records, start, told)
    line = timeline_of(records, period, told.gaps is not False)
    sources, ward, level, weekdays = Sources(told.hospital_share or start.hospital_share), None, None, None
    if line:
        sources = find_sources(records, line, period, start.hospital_share, healing.value, told)
        if waits and not sources.hospital_share:
            raise Refusal("transfers_without_hospital", care_type=records.name)
        if period:
            period = with_those_still_in(period, records, sources)
            survival, recorded = period.survival, period.mean
        ward = find_ward(records, line, sources, told)
        demand, known = daily_demand(records, line, period, sources)
        if demand[known].any():
            level = find_level(demand, known, line.first, told.season, told.trend is not False)
            weekdays = _weekdays(records, line, sources, ward)

    found = _Found(start, records, told)
    found.set("recovery_while_waiting", healing.value, "stays" if healing.from_files else None, "recovery")
    found.set("hospital_share", sources.hospital_share, "stays" if sources.share_from else None)
    found.flow(sources, ward, level)
    load = Load(start.mean_arrivals, start.stay.mean_days, waited_days=_mean_wait(records, sources))
    adds_recovery = told.full_stay is not False
    healed = healing.value * adds_recovery
    if days := recorded_days or (recorded and recorded.days):
        if days > MAX_STAY_DAYS and stays:
            raise Refusal("mean_stay_unknown", file=stays.file)
        full = full_stay(days, load.waited_days, healed, sources) if adds_recovery else days
        error = max(abs(log(end / days)) for end in recorded.interval) / Z_95 if recorded else _KNOWN_BY_HEART
        load = replace(load, stay_days=full, stay_error=error * days / full)
    if line and ward and level:
        load = replace(load, per_day=level.today, arrivals_error=level.error)
        per_waiting = (healed + sources.leave_rate * load.stay_days) / max(sources.hospital_share, 0.01)
        if period and recorded_days is None:
            load = with_opening(load, opening_load(period, line, ward, level, per_waiting, load.stay_days))
        if survival and not waits and adds_recovery:
            so_far = found.with_load(load, survival, weekdays)
            load = with_hidden_queue(load, Case.of(so_far).as_today, line, ward, level)
        unknown = hypot(_unknown_demand(records, sources, told), level.drift)
        load = replace(load, arrivals_error=hypot(load.arrivals_error, unknown))
    if ward and ward.beds is not None:
        found.set("current_beds", int(ward.beds[-1]), "stays", "beds_run")

    care_type, ranges = found.with_load(load, survival, weekdays), {"recovery": healing.interval}
    if recorded_days and not recorded:
        care_type = care_type.set_from(ENTERED, stay=start.stay.changed(mean_days=round(load.stay_days, 3)))
    if days or start.origins.stay.kind != "entered":
        ranges["mean_stay"] = range_of(load.stay_error)
    if level:
        ranges["arrivals"] = range_of(load.arrivals_error)
    evidence = observed(line, ward, level, recorded, load.waited_days if days and adds_recovery else 0.0)
    care_type = care_type.changed(ranges=start.ranges.changed(**ranges), evidence=evidence)
    return Conclusions(
        care_type, records, told, period, line, sources, ward, level, healing, recorded, load.waited_days
    )


class _Found:
    """The values so far, each with where it comes from."""

    def __init__(self, start: CareType, records: Records, told: Overrules) -> None:
        self.start, self.told = start, told
        # Each file stands in for the other where that is missing.
        stays, waits = records.stays or records.waits, records.waits or records.stays
        self.files = {"stays": stays and stays.file, "transfers": waits and waits.file}
        self.values: dict[str, Any] = {}
        self.origins: dict[str, Origin | None] = {}

    def set(self, key: str, value: Any, side: str | None, overrule: str | None = None) -> None:
        self.values[key] = float(f"{value:.4g}") if isinstance(value, float) else value
        if getattr(self.told, overrule or key, None) is not None:
            self.origins[key] = ENTERED
        elif side:
            self.origins[key] = Origin(kind="file", file=str(self.files[side])[-255:])
        elif (earlier := getattr(self.start.origins, key)) and earlier.kind == "file":
            self.origins[key] = ASSUMED

    def flow(self, sources: Sources, ward: Ward | None, level: Level | None) -> None:
        """A fact that the files cannot tell stays as the user had it."""
        delays = {"handover_days": ward and ward.handover, "turnaround_days": ward and ward.turnaround}
        for key, seen in delays.items():
            days = getattr(self.told, key)
            if (days := seen.days if days is None and seen else days) is not None:
                self.set(key, min(round(days, 2), float(MAX_DELAY_DAYS)), "transfers")
        if ward and ward.admits_on:
            open_days = tuple(day for day, admits in zip(WEEKDAYS, ward.admits_on, strict=True) if admits)
            self.set("admission_days", open_days if len(open_days) < 7 else None, "stays")
        if sources.fates:
            patience = min(max(1 / sources.leave_rate, 0.1), 36_500.0) if sources.leave_rate else None
            self.set("patience_days", patience, "transfers", "unmatched")
        if level and (level.season or self.told.season is False or self.start.origins.season != ENTERED):
            self.set("season", level.season, "transfers")

    def with_load(self, load: Load, survival: Survival | None, weekdays: Array | None) -> CareType:
        if survival:
            self.set("stay", stay_like(load.stay_days, survival), "stays")
        if weekdays is not None:
            rates = tuple(float(f"{rate:.7g}") for rate in load.per_day * weekdays)
            self.set("arrivals_per_day", rates, "transfers")
        return self.start.changed(**self.values, origins=self.start.origins.changed(**self.origins))


def healing_of(records: Records, start: CareType, told: Overrules) -> Healing:
    given = start.recovery_while_waiting if start.origins.recovery_while_waiting.kind == "entered" else None
    given = given if told.recovery is None else told.recovery
    if given is not None:
        return pulled_recovery(None, given)
    return pulled_recovery(records.recovery_profile, start.recovery_while_waiting)


def _mean_wait(records: Records, sources: Sources) -> float:
    if sources.waited is not None:
        return float(sources.waited.mean())
    return 0.0 if sources.ours is None else records.mean_wait(sources.ours > 0)


def _weekdays(records: Records, line: Timeline, sources: Sources, ward: Ward) -> Array:
    """Each weekday's demand over the mean. Where nobody is admitted, start dates do not show it."""
    if records.waits:
        counts, known = line.count(records.waits.ready, sources.ours), line.ready_known
    elif records.stays and records.stays.start is not None and all(ward.admits_on or (True,)):
        counts, known = line.count(records.stays.start), line.starts_seen > 0
    else:
        return np.ones(7)
    weekday = line.days[known] % 7
    days = np.bincount(weekday, minlength=7)
    if not (days.all() and counts[known].any()):
        return np.ones(7)
    rates = np.bincount(weekday, counts[known]) / days
    return rates / rates.mean()


def _unknown_demand(records: Records, sources: Sources, told: Overrules) -> float:
    if records.waits is None:
        return 0.0
    share = 0.0 if sources.share_from or sources.fates or told.hospital_share else _ASSUMED_SHARE
    unsure = sources.fates is not None and sources.fates.unsure
    return hypot(share, min(sources.unmatched / sources.judged, 0.6) / 2 if unsure else 0.0)


def stay_like(mean_days: float, survival: Survival) -> Stay:
    second_moment = float(survival.strips @ (survival.days + np.append(0, survival.days[:-1])))
    spread = max(second_moment / survival.strips.sum() ** 2 - 1, 0) ** 0.5
    mean_days = min(max(float(f"{mean_days:.6g}"), 0.001), MAX_STAY_DAYS)
    return Stay(mean_days=mean_days, cv=min(max(round(float(spread), 4), 0.01), MAX_CV))

"""The steps in their order, from one care type's records to the care type that they describe."""

from dataclasses import dataclass, replace
from math import exp, hypot, log
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.errors import Refusal
from engine.history.demand.edges import opening_load, with_those_still_in
from engine.history.demand.full_stay import Healing, full_stay, hidden_queue, pulled_recovery
from engine.history.demand.level import Level, find_level
from engine.history.demand.overrules import NO_OVERRULES, Overrules
from engine.history.demand.selection import Period, find_period
from engine.history.demand.sources import Sources, daily_demand, find_sources
from engine.history.demand.timeline import Timeline, timeline_of
from engine.history.demand.ward import Ward, find_ward
from engine.history.estimates.mean_stay import MeanStay, mean_stay
from engine.history.estimates.survival import Z_95, Survival
from engine.history.records import Records
from engine.planning.case import Case
from engine.scenario import ASSUMED, ENTERED, MAX_CV, MAX_STAY_DAYS, CareType, Origin, Stay
from engine.scenario_evidence import Evidence
from engine.scenario_flow import MAX_DELAY_DAYS
from engine.scenario_rules import WEEKDAYS

# Standard errors, as a share, of what the files cannot tell.
_ASSUMED_STAY, _ASSUMED_SHARE, _ASSUMED_ARRIVALS, _IMPLIED_QUEUE = 0.2, 0.1, 0.1, 0.4
_SHORTEST_EVIDENCE_DAYS, _RECENT_DAYS, _LIKE_TODAY = 60, 180, 0.08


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


def conclude(
    records: Records, start: CareType, told: Overrules = NO_OVERRULES, recorded_days: float | None = None
) -> Conclusions:
    """`start` supplies what the files do not. `recorded_days` takes the place of their mean stay."""
    stays, waits = records.stays, records.waits
    period, survival = None, None
    if stays and stays.finished.any():
        if stays.start is not None and stays.window:
            period = find_period(stays.start, stays.days, stays.finished, stays.window, told.selection)
        survival = period.survival if period else Survival.of(stays.days, stays.finished)
    recorded = period.mean if period else mean_stay(survival) if survival else None
    healing = _healing(records, start, told)
    line = timeline_of(records, period, told.gaps is not False)
    sources, ward, level, weekdays = Sources(told.hospital_share or start.hospital_share), None, None, None
    if line:
        sources = find_sources(records, line, period, start.hospital_share, healing.value, told)
        if waits and not sources.hospital_share:
            raise Refusal("transfers_without_hospital", care_type=records.name)
        if period:
            period = with_those_still_in(period, records, sources)
            survival, recorded = period.survival, period.mean
        ward = find_ward(records, line, sources, told, not (period and period.misses_long_stays))
        demand, known = daily_demand(records, line, period, sources)
        if demand[known].any():
            level = find_level(demand, known, line.first, told.season, told.trend is not False)
            weekdays = _weekdays(records, line, sources, ward)

    found = _Found(start, records, told)
    found.set("recovery_while_waiting", healing.value, "stays" if healing.from_files else None, "recovery")
    found.set("hospital_share", sources.hospital_share, "stays" if sources.share_from else None)
    found.flow(sources, ward, level)
    waited = _mean_wait(records, sources)
    stay_error, arrivals_error = _ASSUMED_STAY, _ASSUMED_ARRIVALS
    if stays and survival and recorded:
        days = recorded_days or recorded.days
        if days > MAX_STAY_DAYS:
            raise Refusal("mean_stay_unknown", file=stays.file)
        full = days if told.full_stay is False else full_stay(days, waited, healing.value, sources)
        found.set("stay", _stay(full, survival), "stays")
        stay_error = max(abs(log(end / days)) for end in recorded.interval) / Z_95 * days / full
    if level and weekdays is not None:
        found.set("arrivals_per_day", _rounded(level.today * weekdays), "transfers" if waits else "stays")
        arrivals_error = hypot(level.error, _unknown_demand(records, sources, told))
    if line and ward and level and period and survival and weekdays is not None and recorded_days is None:
        so_far = found.care_type()
        days, healed = so_far.stay.mean_days, healing.value * (told.full_stay is not False)
        per_waiting = (healed + sources.leave_rate * days) / max(sources.hospital_share, 0.01)
        if opening := opening_load(period, line, ward, level, per_waiting, days):
            # Each of the two takes the share of the difference that its doubt has in the whole.
            variances = np.array([stay_error, level.error, opening[1]]) ** 2
            shares = variances / variances.sum()
            longer, busier, _ = (opening[0] / so_far.load) ** shares
            found.set("stay", _stay(days * longer, survival), "stays")
            level = replace(level, mean=level.mean * busier, today=level.today * busier)
            found.set("arrivals_per_day", _rounded(level.today * weekdays), "transfers" if waits else "stays")
            stay_error, arrivals_error = (
                stay_error * shares[2] ** 0.5,
                hypot(level.error * shares[2] ** 0.5, _unknown_demand(records, sources, told)),
            )
    if (
        line
        and ward
        and level
        and weekdays is not None
        and survival
        and not waits
        and told.full_stay is not False
    ):
        so_far = found.care_type()
        load, waiting = hidden_queue(Case.of(so_far).as_today, line, ward)
        waited = waiting / level.mean
        full = (
            so_far.stay.mean_days * load
            if not so_far.patience_days
            else so_far.stay.mean_days + healing.value * waited
        )
        found.set("stay", _stay(full, survival), "stays")
        found.set(
            "arrivals_per_day",
            _rounded(level.today * weekdays * load * so_far.stay.mean_days / full),
            "stays",
        )
        arrivals_error = hypot(
            arrivals_error, _IMPLIED_QUEUE * (load - 1) + (0.05 if ward.beds is None else 0)
        )
    if ward and ward.beds is not None:
        found.set("current_beds", int(ward.beds[-1]), "stays", "beds_run")

    ranges = {"recovery": healing.interval}
    if recorded or start.origins.stay.kind != "entered":
        ranges["mean_stay"] = _factors(stay_error)
    if level:
        ranges["arrivals"] = _factors(arrivals_error)
    evidence = _evidence(line, ward, level, recorded, waited * (told.full_stay is not False) * bool(recorded))
    care_type = found.care_type().changed(ranges=start.ranges.changed(**ranges), evidence=evidence)
    return Conclusions(
        care_type, records, told, period, line, sources, ward, level, healing, recorded, waited
    )


class _Found:
    """The values so far, each with where it comes from."""

    def __init__(self, start: CareType, records: Records, told: Overrules) -> None:
        self.start, self.told = start, told
        self.files = {
            "stays": records.stays and records.stays.file,
            "transfers": records.waits and records.waits.file,
        }
        self.values: dict[str, Any] = {}
        self.origins: dict[str, Origin | None] = {}

    def set(self, key: str, value: Any, side: str | None, overrule: str | None = None) -> None:
        self.values[key] = float(f"{value:.4g}") if isinstance(value, float) else value
        if getattr(self.told, overrule or key, None) is not None:
            self.origins[key] = ENTERED
        elif side:
            self.origins[key] = Origin(
                kind="file", file=str(self.files[side] or self.files["transfers"])[-255:]
            )
        elif (earlier := getattr(self.start.origins, key)) and earlier.kind == "file":
            self.origins[key] = ASSUMED

    def flow(self, sources: Sources, ward: Ward | None, level: Level | None) -> None:
        """A fact that the files cannot tell stays as the user had it."""
        for key, seen in (
            ("handover_days", ward and ward.handover),
            ("turnaround_days", ward and ward.turnaround),
        ):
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
            self.set("season", level.season, "transfers" if self.files["transfers"] else "stays")

    def care_type(self) -> CareType:
        return self.start.changed(**self.values, origins=self.start.origins.changed(**self.origins))


def _healing(records: Records, start: CareType, told: Overrules) -> Healing:
    given = start.recovery_while_waiting if start.origins.recovery_while_waiting.kind == "entered" else None
    given = given if told.recovery is None else told.recovery
    if given is not None:
        return pulled_recovery(None, given)
    return pulled_recovery(records.recovery_profile, start.recovery_while_waiting)


def _mean_wait(records: Records, sources: Sources) -> float:
    if sources.waited is not None:
        return float(sources.waited.mean())
    if records.waits is None or sources.ours is None:
        return 0.0
    waited = (records.left - records.waits.ready)[np.isfinite(records.left) & (sources.ours > 0)]
    return float(waited.mean()) if waited.size else 0.0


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


def _stay(mean_days: float, survival: Survival) -> Stay:
    second_moment = float(survival.strips @ (survival.days + np.append(0, survival.days[:-1])))
    spread = max(second_moment / survival.strips.sum() ** 2 - 1, 0) ** 0.5
    mean_days = min(max(float(f"{mean_days:.6g}"), 0.001), MAX_STAY_DAYS)
    return Stay(mean_days=mean_days, cv=min(max(round(float(spread), 4), 0.01), MAX_CV))


def _rounded(rates: Array) -> tuple[float, ...]:
    return tuple(float(f"{rate:.7g}") for rate in rates)


def _factors(error: float) -> tuple[float, float]:
    factor = exp(min(Z_95 * error, log(20)))
    return round(1 / factor, 3), round(factor, 3)


def _evidence(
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
    days = min((known for _, known in seen.values()), key=np.sum)
    return evidence.changed(
        **{key: round(float(counts[known].mean()), 3) for key, (counts, known) in seen.items()},
        days=int(days.sum()),
        demand=round(float(level.path[days].mean().clip(0.01, 100)), 3),
    )

"""The conclusions about a calibrated region, or about one provider known from its waits alone."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.data.cells.dates import date_of
from engine.errors import Refusal
from engine.history.adoption import preset_like
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.providers import RegionFound
from engine.history.past.by_provider import by_provider
from engine.history.receivers import ELSEWHERE
from engine.history.stated.ward import Conclusion, about_export, about_level, about_recovery
from engine.planning.ranges.draws import LIKELY
from engine.year import DAYS_PER_YEAR

if TYPE_CHECKING:
    from engine.history.demand.replica import Guess

# The file has told little about a value that is left with this much of the spread that it had beforehand.
_UNTOLD = 0.75
_FEW_ACCEPT, _MOST_ACCEPT = 0.3, 0.7
# A provider stands out if its beds serve this share fewer patients than the others'.
_SLOWER = 0.08
# The signs lie about 1 from a replica that can tell the whole story, and seldom beyond this.
_POOR_FIT = 2.5
_FEWEST_ELSEWHERE = 10
# A stay this many times longer or shorter than is usual points to beds and patients that do not go together.
_ODD_STAY = 2


def about_region(found: Conclusions) -> Iterator[Conclusion]:
    region = found.region
    assert region
    if region.calibration.misfit > _POOR_FIT:
        yield Conclusion("fit", "poor")
    yield from _names(found, region)
    yield from _load(found, region)
    for place in range(len(region.names)):
        yield from _provider(region, place)
    yield from _choice(region) if len(region.names) > 1 else ()
    yield from _flow(found, region)
    for step in (about_export, about_recovery, about_level):
        yield from step(found)


def _likely(region: RegionFound, of: Callable[["Guess"], float]) -> dict[str, float]:
    fit = region.calibration
    low, high = np.quantile(list(map(of, fit.guesses)), LIKELY).tolist()
    return {"value": of(fit.best), "low": low, "high": high}


def _if_told(
    region: RegionFound, key: str, reading: str, facts: dict[str, Any], untold: str = "untold"
) -> Conclusion:
    """With this reading only where the file has told enough about the unknown `key`."""
    fit = region.calibration
    is_untold = bool((fit.belief.spread[fit.unknowns.places(key)] > _UNTOLD).all())
    return Conclusion(key, untold if is_untold else reading, facts, is_assumed=is_untold)


def _names(found: Conclusions, region: RegionFound) -> Iterator[Conclusion]:
    receivers = region.receivers
    if found.sources.receivers:
        yield Conclusion("receiver", "largest", {"names": found.sources.receivers}, None, True)
    elif found.care_type.providers:
        spellings = sum(place >= 0 for place in receivers.places.values())
        facts: dict[str, Any] = {"names": receivers.providers, "spellings": spellings}
        yield Conclusion("providers", "merged" if spellings > len(receivers.providers) else "named", facts)
    for place, (opened, day) in region.changes.items():
        reading = "opened" if opened else "silent" if place in region.open_now else "closed"
        first = found.span and found.span[0]
        facts = {"name": receivers.providers[place], "day": date_of(day), "first": first}
        yield Conclusion("provider_change", reading, facts)
    for source, (own, told_by) in region.stays_of.items():
        name = "" if own is None else receivers.providers[own]
        is_used = own in region.open_now and region.calibration.unknowns.has_stays[region.open_now.index(own)]
        reading = "unknown" if own is None else told_by if is_used else "too_short"
        if own is not None or told_by != "told":
            yield Conclusion("stays_of", reading, {"source": source, "name": name})


def _load(found: Conclusions, region: RegionFound) -> Iterator[Conclusion]:
    own = found.care_type
    facts = _likely(region, lambda each: each.demand.stay.mean_days)
    facts |= {"beds": own.current_beds or 0, "waited": own.evidence.waited_days if own.evidence else 0}
    yield _if_told(region, "load", "seen", facts)
    usual = preset_like(own.name)
    ratio = own.stay.mean_days / usual.stay.mean_days if usual else 1
    if usual and max(ratio, 1 / ratio) > _ODD_STAY:
        reading = "short" if ratio < 1 else "long"
        yield Conclusion("odd_stay", reading, {"name": usual.name, "usual": usual.stay.mean_days})


def _provider(region: RegionFound, place: int) -> Iterator[Conclusion]:
    unknowns, name = region.calibration.unknowns, region.names[place]
    if not unknowns.beds_known[place]:
        beds = _likely(region, lambda each: each.beds[place])
        yield Conclusion("beds", "estimated", beds | {"name": name}, is_assumed=True)
    elif len(region.names) > 1:
        fewer = _likely(region, lambda each: _fewer_served(each, place))
        if fewer["value"] > _SLOWER and fewer["low"] > 0:
            yield Conclusion("stay_factor", "slower", fewer | {"name": name})
    if closed := [day for day, admits in enumerate(unknowns.admits_on[place]) if not admits]:
        yield Conclusion("closed_days", "some", {"name": name, "closed": closed})


def _fewer_served(guess: "Guess", place: int) -> float:
    """By a bed of this provider than by one of the others."""
    rates = 1 / np.array([each.stay_factor for each in guess.sites])
    others = np.arange(guess.beds.size) != place
    return float(1 - rates[place] / np.average(rates[others], weights=guess.beds[others]))


def _choice(region: RegionFound) -> Iterator[Conclusion]:
    share = _likely(region, lambda each: each.demand.open_share)
    reading = "few" if share["value"] < _FEW_ACCEPT else "most" if share["value"] > _MOST_ACCEPT else "some"
    yield _if_told(region, "open_share", reading, share | _waits(region))
    if reading != "few":
        days = _likely(region, lambda each: each.demand.open_after)
        yield _if_told(region, "open_after_days", "seen" if days["value"] >= 1 else "at_once", days)


def _waits(region: RegionFound) -> dict[str, Any]:
    """The providers with the longest and the shortest mean wait."""
    assert region.records.waits
    count = partial(by_provider, region.records, region.given, region.told)
    try:
        counted = count()
    except Refusal:
        # The waits are so long that no day of the file shows everyone who waited on it.
        counted = count(*map(date_of, region.records.waits.window))
    assert counted
    means = sorted(
        (each.mean_wait or 0, each.name) for each in counted.providers if each.name in region.names
    )
    (least, quickest), (most, slowest) = means[0], means[-1]
    return {"slowest": slowest, "most": most, "quickest": quickest, "least": least}


def _flow(found: Conclusions, region: RegionFound) -> Iterator[Conclusion]:
    unknowns = region.calibration.unknowns
    days = _likely(region, lambda each: each.demand.handover) | {"days": found.care_type.handover_days}
    yield _if_told(region, "handover_days", "shortest", days, untold="unknown")
    share = {"share": found.care_type.hospital_share}
    has_stays = bool(unknowns.has_stays.any())
    yield Conclusion("hospital_share", "admitted" if has_stays else "assumed", share, None, not has_stays)
    count = int((region.receivers.of_row == ELSEWHERE).sum())
    if count >= _FEWEST_ELSEWHERE and not found.sources.receivers:
        assert region.records.waits
        years = (np.ptp(region.records.waits.window) + 1) / DAYS_PER_YEAR
        facts = {"count": count, "per_year": max(count - region.whose.for_others, 0) / years}
        gave_up = "other_places" if not unknowns.patience else "some_gave_up"
        yield Conclusion("unmatched", gave_up, facts)

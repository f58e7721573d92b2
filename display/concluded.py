"""What was concluded from the files, in sentences and tiles."""

from typing import Any

import numpy as np

from display.blocks import Party, Tile
from display.months import month_names
from display.words import Words
from engine.data.cells.dates import date_of
from engine.history.demand.conclusions import Conclusions
from engine.history.demand.sources import ALL_RECEIVERS
from engine.history.one_more_file import OneMoreFile
from engine.history.weighing import Conclusion
from engine.planning.ranges.draws import LIKELY
from engine.scenario import CareType
from engine.scenario.rules import WEEKDAYS
from engine.year import DAYS_PER_YEAR

_COUNTED: dict[str, Party] = {"in_bed": "vvt", "blocked": "hospital"}
_WORTH_ASKING = 0.05


def demand_sentence(words: Words, found: Conclusions) -> str:
    care_type = found.care_type
    key = ("both" if found.level else "stay") if found.recorded else "arrivals" if found.level else "nothing"
    facts = {"per_year": round(care_type.mean_arrivals * DAYS_PER_YEAR), "days": care_type.stay.mean_days}
    if found.region:
        key = "region" if len(care_type.wards) > 1 else "from_waits"
        facts["days"] = round(facts["days"])
        facts |= {"beds": care_type.current_beds or 0, "count": len(care_type.wards)}
    return words(f"concluded.headline.{key}", name=name_of(words, care_type), **facts)


def name_of(words: Words, care_type: CareType) -> str:
    """With the provider's, where the figures are those of one among several."""
    only_of = care_type.evidence and care_type.evidence.only_of
    return words("concluded.at", name=care_type.name, provider=only_of) if only_of else care_type.name


def period_sentence(words: Words, found: Conclusions) -> str:
    """The period that was concluded, and why today is counted over a part of it."""
    if not (found.span and found.timeline):
        return ""
    stays, seen = found.records.stays, found.counted
    parts = [words("concluded.period.span", first=found.span[0], last=found.span[1])]
    if stays and stays.as_of:
        parts.append(words("concluded.period.exported", day=date_of(stays.as_of)))
    if seen and seen.since:
        first = date_of(found.timeline.days[seen.days][0])
        parts.append(words(f"concluded.period.since.{seen.since}", first=first))
    return " ".join(parts)


def one_more_file_sentence(words: Words, worth: OneMoreFile | None) -> str:
    if worth is None:
        return ""
    key, (now, then) = "helps" if worth.narrows_by >= _WORTH_ASKING else "little", worth.stay_days
    return words(f"concluded.one_more.{key}", name=worth.provider, now=now, then=then, share=worth.narrows_by)


def demand_tiles(words: Words, found: Conclusions) -> list[Tile]:
    care_type, tiles = found.care_type, []

    def between(value: float, factors: tuple[float, float]) -> str:
        return words("concluded.tile.between", low=value * factors[0], high=value * factors[1])

    if found.level and care_type.ranges.arrivals:
        per_year = care_type.mean_arrivals * DAYS_PER_YEAR
        detail = between(per_year, care_type.ranges.arrivals)
        if found.region:
            # That range leaves out how many come from home, which the hospital's file hardly tells.
            detail = words("concluded.tile.from_hospital", share=care_type.hospital_share)
        tiles.append(Tile(words("concluded.tile.demand"), words.number(per_year), detail))
    if found.recorded and care_type.ranges.mean_stay:
        days = care_type.stay.mean_days
        tiles.append(
            Tile(words("concluded.tile.stay"), words.days(days), between(days, care_type.ranges.mean_stay))
        )
    if found.region:
        stays = [each.demand.stay.mean_days for each in found.region.calibration.guesses]
        low, high = np.quantile(stays, LIKELY)
        detail = words("concluded.tile.probably", low=low, high=high)
        tiles.append(
            Tile(words("concluded.tile.stay_from_waits"), words.days(round(care_type.stay.mean_days)), detail)
        )
    if len(care_type.wards) > 1:
        share = words.pct(care_type.share_open)
        tiles.append(Tile(words("concluded.tile.open_share"), share, words("concluded.tile.of_patients")))
    if seen := care_type.evidence:
        for key, party in _COUNTED.items():
            if (mean := getattr(seen, key)) is not None:
                over = words("concluded.tile.over", days=seen.days)
                tiles.append(Tile(words(f"concluded.tile.{key}"), words.number(mean, 1), over, party))
    return tiles


def conclusion_sentence(words: Words, each: Conclusion) -> str:
    if each.reading == "overruled":
        label = words(f"concluded.{each.key}.label").removesuffix(" (%)")
        return words(
            "concluded.overruled", label=label, value=overrule_text(words, each.key, each.facts["value"])
        )
    month = month_names(words)[each.facts["busiest"] - 1] if "busiest" in each.facts else ""
    return words(f"concluded.{each.key}.{each.reading}", **each.facts, month=month)


def effect_sentence(words: Words, each: Conclusion, beds: int) -> str:
    """What the advice would be otherwise, after the mark of an assumption. May be empty."""
    parts = [words("concluded.assumed")] if each.is_assumed else []
    if each.beds_otherwise is not None:
        undone = each.otherwise if each.key == "unmatched" else "without"
        way = "overruled" if each.reading == "overruled" else undone
        key = "same" if each.beds_otherwise == beds else "other"
        otherwise = words(f"concluded.otherwise.{way}")
        parts.append(
            words(f"concluded.effect.{key}", otherwise=otherwise, other=each.beds_otherwise, beds=beds)
        )
    return " ".join(parts)


def overrule_text(words: Words, key: str, value: Any) -> str:
    match key:
        case "receiver":
            return words("concluded.receiver.all") if value == ALL_RECEIVERS else str(value)
        case "hospital_share" | "recovery" | "open_share":
            return words.pct(value)
        case "handover_days" | "turnaround_days" | "open_after_days":
            return words.days(value)
        case "beds_run":
            return words.beds(value)
        case "admission_days":
            return words.day_names(map(WEEKDAYS.index, value))
    return words(f"concluded.{key}.choice.{value}")

"""Today as it follows from the figures that were typed in."""

from display.blocks import Tile
from display.words import Words
from engine.planning.beds.advice import Outcome
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR


def today_sentences(words: Words, care_type: CareType, now: Outcome) -> list[str]:
    facts = {"handover": care_type.handover_days, "elsewhere": now.elsewhere_per_day * DAYS_PER_YEAR}
    today = {"beds": now.beds, "in_bed": now.beds - now.empty, "blocked": now.blocked}
    return [
        words("known.headline", name=care_type.name, **today),
        words(f"known.cause.{_cause(care_type)}", **facts),
    ]


def _cause(care_type: CareType) -> str:
    if care_type.evidence is None or care_type.evidence.blocked is None:
        return "implied"
    causes = {"handover": care_type.origins.handover_days, "elsewhere": care_type.origins.patience_days}
    for cause, origin in causes.items():
        if origin and origin.kind == "assumed":
            return cause
    return "beds"


def today_tiles(words: Words, care_type: CareType, now: Outcome) -> list[Tile]:
    empty = words("known.tile.empty", empty=now.empty)
    wait = words("known.tile.wait", days=now.mean_wait_days)
    return [
        Tile(words("known.tile.occupancy"), words.pct(now.occupancy), empty, "vvt"),
        Tile(words("known.tile.blocked"), words.n(now.blocked * DAYS_PER_YEAR), wait, "hospital"),
        Tile(words("known.tile.stay"), words.days(care_type.stay.mean_days), words("known.tile.recovers")),
    ]

"""The hospital's blocked beds by where the patients went."""

import numpy as np

from display.blocks import Table, Tile
from display.past.happened import CountedDays, happened_sentence, happened_tiles
from display.words import Words
from engine.history.past.by_provider import ByProvider, Destination
from engine.history.past.periods import Periods
from engine.history.receivers import ELSEWHERE
from engine.scenario import CareType


def destination_name(words: Words, each: Destination) -> str:
    return each.name or words("past.region.elsewhere" if each.place == ELSEWHERE else "past.region.unnamed")


def region_sentences(words: Words, counted: ByProvider, care_type: CareType) -> tuple[str, str]:
    """`care_type` gives the name and the prices."""
    total, most = np.nansum(counted.whole.blocked), max(counted.providers, key=lambda each: each.bed_days)
    facts = {"count": len(counted.providers), "name": most.name, "share": most.bed_days / max(total, 1)}
    return happened_sentence(words, counted.whole, care_type), words("past.region.most", **facts)


def region_tiles(words: Words, counted: ByProvider, care_type: CareType) -> list[Tile]:
    term, patients = CountedDays.of(words, counted.whole), sum(each.patients for each in counted.destinations)
    in_term = round(patients * term.days / counted.whole.known.sum())
    tiles = [
        *happened_tiles(words, counted.whole, care_type),
        Tile(words("past.region.patients"), words.number(in_term), term.text),
    ]
    waits = sorted((each.mean_wait, each.name) for each in counted.providers if each.mean_wait is not None)
    return tiles + [
        Tile(words(f"past.region.{key}"), words.days(round(days, 1)), name)
        for key, (days, name) in zip(("longest", "shortest"), (waits[-1:] + waits[:1]), strict=False)
    ]


def region_table(words: Words, counted: ByProvider) -> Table:
    total = float(np.nansum(counted.whole.blocked))
    rows: list[list[object]] = []
    for each in counted.destinations:
        share = each.bed_days / max(total, 1)
        rows.append([destination_name(words, each), each.patients, each.mean_wait, each.bed_days, share])
    patients = sum(each.patients for each in counted.destinations)
    rows.append([words("past.region.all"), patients, None, total, float(total > 0)])
    columns = {"went_to": "", "patients": "n0", "wait": "n1", "bed_days": "n0", "share": "pct"}
    return Table([(words(f"past.region.{key}"), spec) for key, spec in columns.items()], rows, len(rows) - 1)


def region_months_table(words: Words, counted: ByProvider) -> Table:
    """Bed-days; a month at either end has only the days that count."""
    months = Periods.of(counted.whole.days, "month")
    totals = [months.totals(each.blocked) for each in counted.destinations]
    totals.append(months.totals(counted.whole.blocked))
    rows = [
        [words.month(day), *map(float, values)]
        for day, *values in zip(months.dates, *totals, strict=True)
        if not np.isnan(values[-1])
    ]
    names = [*(destination_name(words, each) for each in counted.destinations), words("past.region.all")]
    return Table([(words("past.name.month"), ""), *((name, "n0") for name in names)], rows)

"""What happened, from the files."""

from math import floor, log10
from typing import NamedTuple, Self

import numpy as np

from display.blocks import Table, Tile
from display.words import Words
from engine.history.demand.conclusions import Conclusions
from engine.history.past.difference import priced
from engine.history.past.happened import Course, has_incomplete_days, mean
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR

_NEARLY_A_YEAR = 330
_MOSTLY, _PARTLY = 0.5, 0.2


class CountedDays(NamedTuple):
    """Figures are given a year, unless the files hold less: a few months are not blown up to one."""

    days: float
    text: str

    @classmethod
    def of(cls, words: Words, course: Course) -> Self:
        days = int(course.known.sum())
        if days >= _NEARLY_A_YEAR:
            return cls(DAYS_PER_YEAR, words("past.a_year"))
        return cls(days, words("past.in_these_days", days=days))


def roughly(bed_days: float) -> int:
    """To three digits, as the euros are."""
    return int(round(bed_days, min(2 - floor(log10(abs(bed_days))), 0))) if bed_days else 0


def happened_sentence(words: Words, course: Course, care_type: CareType) -> str:
    """`care_type` gives the name and the prices."""
    first, last = course.span
    facts = {"first": first, "last": last, "name": care_type.name}
    if mean(course.blocked) is None:
        key = "in_bed" if course.share_full is None else "beds"
        facts |= {"in_bed": mean(course.in_bed), "beds": beds_text(words, course), "full": course.share_full}
        return words(f"past.happened.{key}", **facts)
    days, total = int((~np.isnan(course.blocked)).sum()), float(np.nansum(course.blocked))
    if round(total) == 0:
        return words("past.happened.none", **facts)
    facts |= {"total": total, "cost": float(priced(care_type.adopting(()), course).blocked_cost) * days}
    if (share := _share_beside_a_free_bed(course)) is None:
        return words("past.happened.blocked", **facts)
    free = round(share * total)
    return words("past.happened.both" if free else "past.happened.never_free", **facts, free=free)


def at_least_sentence(words: Words, course: Course, care_type: CareType) -> str:
    first, last = course.span
    figures = {"in_bed": mean(course.in_bed), "most": course.in_bed.max()}
    return words("past.happened.at_least", first=first, last=last, name=care_type.name, **figures)


def _share_beside_a_free_bed(course: Course) -> float | None:
    """None unless the beds are known on every day whose blocked beds count."""
    return None if _is_partly_known(course) else course.blocked_beside_a_free_bed


def meaning_sentence(words: Words, course: Course) -> str:
    if (share := _share_beside_a_free_bed(course)) is None:
        return ""
    key = (
        "all" if share < 0.005 else "process" if share >= _MOSTLY else "mixed" if share >= _PARTLY else "beds"
    )
    return words(f"past.meaning.{key}", share=share, rest=1 - share)


def beds_text(words: Words, course: Course) -> str:
    """The beds that were run: one number, or the lowest and the highest."""
    known = course.beds[~np.isnan(course.beds)]
    if not known.size:
        return ""
    low, high = int(known.min()), int(known.max())
    return words.beds(high) if low == high else words("past.beds_between", low=low, high=high)


def happened_tiles(words: Words, course: Course, care_type: CareType) -> list[Tile]:
    costs, term, tiles = priced(care_type.adopting(()), course), CountedDays.of(words, course), []
    if (in_bed := mean(course.in_bed)) is not None:
        of = words("past.tile.of", beds=beds_text(words, course)) if course.share_full is not None else ""
        tiles.append(Tile(words("past.tile.in_bed"), _mean(words, in_bed), of, "vvt"))
    if course.share_full is not None:
        tiles.append(Tile(words("past.tile.full"), words.pct(course.share_full), words("past.tile.nights")))
    for key, cost, party in (("blocked", costs.blocked_cost, "hospital"), ("empty", costs.empty_cost, "vvt")):
        if (value := mean(getattr(course, key))) is not None:
            detail = f"{words.about(float(cost) * term.days)} {term.text}"
            tiles.append(Tile(words(f"past.tile.{key}"), _mean(words, value), detail, party))  # type: ignore[arg-type]
    return tiles


def _mean(words: Words, value: float) -> str:
    return words.number(value, 2 if 0 < value < 0.1 else 1)


def gaps_sentences(words: Words, found: Conclusions, course: Course) -> list[str]:
    """What these files cannot show, and what would."""
    records, sentences = found.records, []
    if mean(course.blocked) is None:
        sentences.append(words("past.lacks.ends" if records.waits else "past.lacks.transfers"))
    if mean(course.in_bed) is None and not found.region:
        sentences.append(words("past.lacks.whole_days" if records.has_dates else "past.lacks.stays"))
    elif records.waits and found.ward and found.ward.beds is not None and _is_partly_known(course):
        sentences.append(words("past.lacks.overlap"))
    if has_incomplete_days(found, course):
        sentences.append(words("past.lacks.incomplete"))
    if found.ward and not found.ward.seen_full and course.share_full is not None:
        most = int(np.nanmax(course.in_bed))
        if most >= np.nanmax(course.beds):
            sentences.append(words("past.lacks.never_full", most=most))
    return sentences


def _is_partly_known(course: Course) -> bool:
    return bool(np.isnan(course.empty[~np.isnan(course.blocked)]).any())


def left_out_sentence(words: Words, course: Course) -> str:
    days = int((~course.known).sum())
    return words("past.left_out", days=days) if days else ""


def months_table(words: Words, course: Course) -> Table:
    """Monthly means: no day's count, and no month of which only a few days are known."""
    months, means = course.monthly_means("beds", "in_bed", "empty", "blocked")
    means = {key: values for key, values in means.items() if not np.isnan(values).all()}
    rows = [
        [words.month(day), *(None if np.isnan(value) else round(float(value), 1) for value in values)]
        for day, *values in zip(months, *means.values(), strict=True)
    ]
    columns = [(words(f"past.name.{key}"), "n1") for key in means]
    return Table([(words("past.name.month"), ""), *columns], rows)


Term = CountedDays  # Released under this name too.

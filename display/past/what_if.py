"""What other beds, or the levers, would have done to the same patients."""

import numpy as np

from display.blocks import Table
from display.options import lever_name
from display.past.happened import CountedDays, beds_text, roughly
from display.words import Words
from engine.history.past.difference import Difference
from engine.history.past.happened import Course, mean
from engine.history.past.replay import Replayer
from engine.scenario import CareType


def limits_sentence(words: Words, replayer: Replayer) -> str:
    return words("past.what_if.limits_placed" if replayer.found.region else "past.what_if.limits")


def changes_nothing(found: Difference, care_type: CareType) -> bool:
    return not care_type.adopted and np.array_equal(found.before.beds, found.after.beds, equal_nan=True)


def plan_text(words: Words, beds: int, care_type: CareType) -> str:
    names = [lever_name(words, key, care_type) for key in care_type.adopted]
    return words.listed([words.beds(beds), *(name[0].lower() + name[1:] for name in names)])


def what_if_sentences(
    words: Words, replayer: Replayer, found: Difference, beds: int, care_type: CareType
) -> tuple[str, str]:
    """The answer, and what it comes to. `care_type` has the levers that were tried."""
    term, plan = CountedDays.of(words, found.after), plan_text(words, beds, care_type)
    if changes_nothing(found, care_type):
        return closeness_sentence(words, replayer), words("past.what_if.try")
    empty = _change(words, "empty", found.empty_more * term.days)
    if not replayer.knows_waiting and found.blocked_fewer * term.days > -0.5:
        return words("past.what_if.unseen", plan=plan), words("past.lacks.transfers")
    blocked = _change(words, "blocked", -found.blocked_fewer * term.days)
    answer = words("past.what_if.answer", plan=plan, blocked=blocked, empty=empty, term=term.text)
    if not replayer.knows_waiting:
        return answer, words("past.what_if.at_least")
    key = "saves" if found.saving >= 0 else "costs"
    unpriced = [
        each
        for each in care_type.adopted
        if each not in ("surge", "transfer_ward") and getattr(care_type.levers.yearly_costs, each) is None
    ]
    worth = words(f"past.what_if.{key}", amount=abs(found.saving) * term.days, term=term.text)
    return answer, f"{worth} {words('past.what_if.unpriced')}" if unpriced else worth


def _change(words: Words, kind: str, bed_days: float) -> str:
    count = roughly(bed_days)
    key = "more" if count > 0 else "fewer" if count else "same"
    return words(f"past.change.{kind}.{key}", count=abs(count))


def closeness_sentence(words: Words, replayer: Replayer) -> str:
    seen, again = replayer.seen, replayer.as_run
    facts = {"beds": beds_text(words, seen)}
    if not replayer.knows_waiting:
        return words("past.closeness.in_bed", **facts, again=mean(again.in_bed), seen=mean(seen.in_bed))
    totals = {"seen": np.nansum(seen.blocked), "again": np.nansum(again.blocked)}
    return words("past.closeness.blocked", **facts, **totals)


def unfaithful_sentence(words: Words, replayer: Replayer) -> str:
    return "" if replayer.is_faithful else f"{closeness_sentence(words, replayer)} {words('past.unfaithful')}"


def what_if_table(
    words: Words, replayer: Replayer, found: Difference, beds: int, care_type: CareType
) -> Table:
    term = CountedDays.of(words, found.after)

    def row(name: str, course: Course) -> list[str | float | None]:
        blocked, empty = mean(course.blocked), mean(course.empty)
        return [name, mean(course.in_bed), blocked and blocked * term.days, empty and empty * term.days]

    rows = [
        row(words("past.row.happened"), replayer.seen),
        row(words("past.row.replay", plan=words("past.row.as_run")), found.before),
    ]
    if not changes_nothing(found, care_type):
        rows.append(row(words("past.row.replay", plan=plan_text(words, beds, care_type)), found.after))
    headings = [f"{words(f'past.name.{key}_days')} {term.text}" for key in ("blocked", "empty")]
    columns = [(words("column.situation"), ""), (words("past.name.in_bed"), "n1")]
    return Table([*columns, *((heading, "n0") for heading in headings)], rows, len(rows) - 1)

"""Whether an agreement was kept, and paid."""

import numpy as np

from display.blocks import Table
from display.ledger import rounded, unit_of
from display.words import Words
from engine.history.past.follow_up import FollowUp
from engine.history.past.happened import mean
from engine.history.past.saved import Saved
from engine.year import DAYS_PER_YEAR

_NEARLY_ALL = 0.97


def paid_sentences(words: Words, found: FollowUp) -> tuple[str, str]:
    """What the agreement saved, and the promise beside it."""
    move, told = found.move, beds_told(found)
    days = found.saved.days.size if found.saved else int(found.seen.known.sum())
    facts = {"old": move.start.beds, "new": move.joint.beds, "days": days}
    expected = "promise" if found.expected.saving >= 0 else "promised_cost"
    promise = words(f"past.paid.{expected}", amount=abs(found.expected.saving) * days, days=days)
    if not found.saved:
        return words("past.paid.unknown"), ""
    if move.changes_nothing and told in ("run", "never_needed", "unknown"):
        return words("past.paid.same_beds", **facts), ""
    if told in ("fewer", "more") and found.beds_run == move.start.beds:
        return words("past.paid.not_run", **facts), promise
    amount = saved_as_shown(found.saved)[0]
    return words(f"past.paid.{'yes' if amount > 0 else 'no'}", **facts, amount=abs(amount)), promise


def saved_as_shown(saved: Saved) -> tuple[int, int, int]:
    """Over its days, and the ends of its range: all to two digits of the largest of them."""
    amounts = [each * saved.days.size for each in (saved.effect.saving, saved.low, saved.high)]
    unit = 10 * unit_of(max(map(abs, amounts)))
    amount, low, high = (rounded(each, unit) for each in amounts)
    return amount, low, high


def checks(words: Words, found: FollowUp, is_explained: bool = False) -> list[tuple[str, str]]:
    """Where the beds, the waiting or a year's demand were not as agreed, each with its kind of notice.

    `is_explained` is for a verdict that already says why more patients waited.
    """
    said, told = [], beds_told(found)
    if told in ("fewer", "partly", "more"):
        beds = {"agreed": _agreed_then(found), "run": found.beds_run, "days": len(found.short)}
        said.append(words(f"past.paid.beds.{told}", **beds))
    short = {each.name: len(each.kept.short) for each in found.providers if each.kept.short}
    said += [words("statement.note.provider_short", name=name, days=days) for name, days in short.items()]
    if found.far_more_waited and not (said or is_explained):
        beds_were = "free" if (found.seen.blocked_beside_a_free_bed or 0) >= 0.5 else "full"
        said.append(words(f"past.paid.waiting.{'unknown' if told == 'unknown' else beds_were}"))
    if found.saved and found.saved.is_like_before and told == "unknown" and not (said or is_explained):
        said.append(words("past.paid.waiting.like_before", old=found.move.start.beds))
    if (demand := found.demand) and demand.days >= DAYS_PER_YEAR and demand.verdict != "within":
        said.append(words("past.paid.reopen", count=demand.count, days=demand.days, **demand.band._asdict()))
    if not found.is_faithful:
        said.append(words("past.paid.unfaithful"))
    if found.saved and (days := found.saved.days).size < _NEARLY_ALL * found.period_days.size:
        said.append(words("past.paid.counted_on", days=days.size, of=found.period_days.size))
    return [(text, "warning") for text in said]


def _agreed_then(found: FollowUp) -> int:
    """Where the beds change with the date: on the days that they fell short."""
    short = np.isin(found.period_days, found.short)
    return int(found.beds_agreed[short].max()) if short.any() else found.move.joint.beds


def beds_told(found: FollowUp) -> str:
    """Beds that were run may have been more than agreed, or not there all the time."""
    if found.delivery == "run" and (found.beds_run or 0) > found.move.joint.beds:
        return "more"
    return "partly" if found.short and found.delivery != "fewer" else found.delivery


def causes_table(words: Words, found: FollowUp) -> Table | None:
    """From the blocked beds that were expected without the agreement to those that there were."""
    if found.effect is None:
        return None
    figures = (found.expected.blocked_before, mean(found.effect.before.blocked), mean(found.seen.blocked))
    expected, old_beds, seen = (round(each or 0, 1) for each in figures)

    rows = {
        "expected": (None, expected),
        "demand": (old_beds - expected, old_beds),
        "beds": (seen - old_beds, seen),
    }
    headings = (words("past.paid.cause.change"), words("past.name.blocked"))
    return Table(
        [(words("past.paid.cause.title"), ""), *((heading, "n1") for heading in headings)],
        [[words(f"past.paid.cause.{key}", old=found.move.start.beds), *row] for key, row in rows.items()],
        len(rows) - 1,
    )


def levers_sentence(words: Words, found: FollowUp) -> str:
    return words("past.paid.levers") if found.agreed.adopted and found.effect else ""

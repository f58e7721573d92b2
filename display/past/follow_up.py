"""Whether an agreement was kept, and paid."""

from display.blocks import Table
from display.past.happened import Term
from display.words import Words
from engine.history.past.follow_up import FollowUp
from engine.history.past.happened import mean


def paid_sentences(words: Words, found: FollowUp) -> tuple[str, str]:
    """The answer, and the promise beside it."""
    move, term = found.move, Term.of(words, found.seen)
    facts = {"start": found.start, "old": move.start.beds, "new": move.joint.beds, "term": term.text}
    promise = words("past.paid.promise", amount=move.gain_per_day * term.days, term=term.text)
    if found.effect is None:
        return words("past.paid.unknown"), words("past.paid.needs_both")
    if move.start.beds == move.joint.beds == found.beds_run:
        return words("past.paid.same_beds", **facts), ""
    if found.delivery == "fewer" and found.beds_run == move.start.beds:
        return words("past.paid.not_run", **facts), promise
    key = "yes" if found.effect.saving > 0 else "no"
    return words(f"past.paid.{key}", **facts, amount=abs(found.effect.saving) * term.days), promise


def checks(words: Words, found: FollowUp) -> list[tuple[str, str]]:
    """A sentence for the beds, the waiting and the demand, each with its kind of notice."""
    beds = {"agreed": found.move.joint.beds, "run": found.beds_run}
    kinds = {"run": "good", "fewer": "warning"}
    told = []
    if found.delivery != "unknown":
        told.append((words(f"past.paid.beds.{found.delivery}", **beds), kinds.get(found.delivery, "info")))
    if found.promised and (waiting := found.waiting):
        band = found.promised.band
        facts = {"seen": mean(found.seen.blocked), "promised": found.move.joint.blocked}
        key = "other_beds" if found.delivery == "fewer" else waiting
        sentence = words(f"past.paid.waiting.{key}", **facts, low=band.low, high=band.high)
        told.append((sentence, {"more": "warning", "other_beds": "info"}.get(key, "good")))
    if demand := found.demand:
        counts = {
            "count": demand.count,
            "days": demand.days,
            "low": demand.band.low,
            "high": demand.band.high,
        }
        sentence = words(f"past.paid.demand.{demand.verdict}", **counts)
        told.append((sentence, "good" if demand.verdict == "within" else "warning"))
    if not found.is_faithful:
        told.append((words("past.paid.unfaithful"), "warning"))
    return told


def causes_table(words: Words, found: FollowUp) -> Table | None:
    """From the blocked beds that were expected without the agreement to those that there were."""
    if found.effect is None:
        return None
    figures = (found.move.start.blocked, mean(found.effect.before.blocked), mean(found.seen.blocked))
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
    return words("past.paid.levers") if found.agreed.adopted else ""

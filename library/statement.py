"""The statement of an agreement, as a part of the answer of `history`."""

from typing import Any

from display.blocks import Table, as_text
from display.past import statement as wording
from display.past.due import due
from display.past.follow_up import causes_table
from display.words import Words
from engine.data.cells.dates import date_of
from engine.history.past.happened import mean
from engine.history.past.statement import Followed, Statement


def statement_record(words: Words, statement: Statement) -> dict[str, Any]:
    """The keys at the top."""
    span = statement.paid_span
    return {
        "due": [
            each._asdict() | {"pays": max(0.0, -each.amount), "receives": max(0.0, each.amount)}
            for each in due(words, statement, span)
        ],
        "due_since": span and span[0].isoformat(),
        "due_until": span and span[1].isoformat(),
        "warnings": wording.warnings(words, statement),
    }


def agreement_record(followed: Followed) -> dict[str, Any]:
    """A care type's key `agreement`."""
    found, verdict = followed.found, followed.verdict
    demand, effect, saved, test = found.demand, found.effect, found.saved, found.test
    record: dict[str, Any] = {
        "start": found.start.isoformat(),
        "since": date_of(found.span[0]).isoformat(),
        "until": date_of(found.span[1]).isoformat(),
        "next": verdict.next,
        "reason": verdict.reason,
        "beds_next": verdict.beds,
        "beds_before": found.move.start.beds,
        "beds_agreed": found.move.joint.beds,
        "beds_run": found.beds_run,
        "delivery": found.delivery,
        "days_short": len(found.short),
        "blocked": mean(found.seen.blocked),
        "promised": found.promised and found.promised.band._asdict(),
        "waiting": found.waiting,
        "blocked_with_old_beds": effect and mean(effect.before.blocked),
        "blocked_from_demand": found.from_demand,
        "saving_per_day": effect and effect.saving,
        "saving_range_per_day": saved and (saved.low, saved.high),
        "saving_from": saved and saved.by,
        "saving": saved and saved.effect.saving * saved.days.size,
        "promised_saving_per_day": found.move.gain_per_day,
        "promised_saving": wording.saving_in_period(found),
        "demand": demand
        and {"verdict": demand.verdict, "count": demand.count, "days": demand.days, **demand.band._asdict()},
        "recent": test
        and found.counts
        and {"of": found.counts.of, "since": date_of(test.first).isoformat()}
        | {
            key: getattr(test, key)
            for key in ("days", "days_needed", "count", "expected", "low", "high", "bunching")
        },
    }
    if found.providers:
        record["providers"] = [
            {"name": each.name, "beds_before": each.old, "beds_agreed": beds, "beds_run": each.kept.beds_run}
            | {"delivery": each.kept.verdict, "days_short": len(each.kept.short), "patients": each.placed}
            for each, beds in zip(found.providers, found.move.joint.division, strict=True)
        ]
    return record


def statement_text(words: Words, statement: Statement) -> list[str]:
    def table(content: Table | None) -> str:
        return as_text(content, words) if content else ""

    text = [wording.answer_sentence(words, statement), *wording.warnings(words, statement)]
    for name, each in statement.followed.items():
        text += [
            f"{name}: {wording.reason_sentence(words, each)}",
            table(wording.delivered_table(words, each.found)),
            table(wording.providers_table(words, each.found)),
            table(causes_table(words, each.found)),
        ]
    text += [table(wording.due_table(words, statement)), " ".join(wording.due_sentences(words, statement))]
    text += [
        table(wording.months_table(words, statement)),
        " ".join(wording.basis_sentences(words, statement)),
    ]
    return list(filter(None, text))

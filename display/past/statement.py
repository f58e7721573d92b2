"""The statement of an agreement in sentences, tiles and tables, the same on the page and on paper."""

from collections.abc import Sequence
from datetime import date, timedelta
from math import ceil
from typing import NamedTuple

import numpy as np

from display.blocks import Party, Table, Tile
from display.contracts import capitalised
from display.ledger import ledger_of
from display.past.due import Days, Reckoning, days_of, due, provider_names, reckonings
from display.past.follow_up import beds_told, checks, saved_as_shown
from display.span import beds_asked, beds_text, span_of
from display.words import Words
from engine.arrays import Array
from engine.data.cells.dates import date_of
from engine.history.past.count_test import share_is_assumed
from engine.history.past.follow_up import FollowUp
from engine.history.past.happened import mean
from engine.history.past.periods import Periods
from engine.history.past.statement import Followed, Statement
from engine.planning.money.contracts import Contract
from engine.planning.money.review_terms import months_after

_ABOUT_WAITING = ("demand", "beds_suit", "waiting")
_MOST_MONTHS, _DAYS_A_MONTH = 12, 30.4
# Of fewer days, a month's figures could point at one patient.
_FEWEST_DAYS_A_ROW = 14


def _is_whole_months(first: date, last: date) -> bool:
    return first.day == (last + timedelta(days=1)).day == 1


def period_text(words: Words, span: Days) -> str:
    first, last = span
    if not _is_whole_months(first, last):
        texts = words.date(first), words.date(last)
    elif first == last.replace(day=1):
        return words.month_in_full(first)
    else:
        texts = words.month_in_full(first), words.month_in_full(last)
    begin = texts[0].removesuffix(f" {last.year}")
    return words("statement.period", first=begin, last=texts[1])


def _months_of(span: Days) -> list[Days]:
    """Its part of each calendar month."""
    starts = Periods.of(days_of(span), "month").dates
    return [(max(day, span[0]), min(months_after(day, 1) - timedelta(days=1), span[1])) for day in starts]


def answer_sentence(words: Words, statement: Statement) -> str:
    """The verdict, and who pays whom."""
    return " ".join(filter(None, [verdict_sentence(words, statement), payment_sentence(words, statement)]))


def verdict_sentence(words: Words, statement: Statement) -> str:
    if len(statement.followed) == 1:
        (each,) = statement.followed.values()
        key, found = each.verdict.next, each.found
        is_short = any(own.verdict == "fewer" for own in found.kept)
        contract, usual = statement.contracts.get(found.agreed.name), found.move.joint.beds
        asked = beds_text(words, *(beds_asked([contract]) if contract else (usual, usual)))
        beds = {"beds": usual, "asked": asked, "new": each.verdict.beds}
        if key in ("raise", "lower") and each.verdict.beds is not None:
            return words(f"statement.verdict.{key}_to", **beds)
        return words(f"statement.verdict.{'open_them' if is_short and key == 'keep' else key}", **beds)
    names = {
        key: [name for name, each in statement.followed.items() if each.verdict.next == key]
        for key in ("raise", "lower", "keep", "too_early")
    }
    parts = [words(f"statement.verdict.for.{key}", names=own) for key, own in names.items() if own]
    return capitalised("; ".join(parts)) + "."


def payment_sentence(words: Words, statement: Statement) -> str:
    if not (span := statement.paid_span):
        return ""
    rows, period = due(words, statement, span), period_text(words, span)
    to_vvt = round(sum(each.amount for each in rows if each.role == "provider"), 2)
    if not to_vvt:
        key = "among" if any(each.amount for each in rows) else "nothing"
        return words(f"statement.pays.{key}", period=period)
    payer = "vvt" if to_vvt < 0 else "with_insurer" if statement.scenario.terms.insurer_share else "hospital"
    count = "several" if sum(each.role == "provider" for each in rows) > 1 else "one"
    return words(f"statement.pays.{payer}.{count}", period=period, amount=abs(to_vvt))


def reason_sentence(words: Words, followed: Followed) -> str:
    """Why that verdict."""
    test, verdict, found = followed.found.test, followed.verdict, followed.found
    if not (test and found.counts):
        return words("statement.reason.no_count")
    period = period_text(words, (date_of(test.first), date_of(test.last)))
    facts = {"count": test.count, "expected": test.expected, "low": test.low, "high": test.high}
    count = words(f"statement.count.{found.counts.of}", period=period, **facts)
    key = f"{verdict.reason}_{test.moved}" if test.moved else verdict.reason
    facts |= {"change": abs(test.factor - 1), "months": ceil(test.days_needed / _DAYS_A_MONTH)}
    return f"{count} {words(f'statement.reason.{key}', **facts, beds=verdict.beds)}"


class Line(NamedTuple):
    """One thing that was agreed. `delivered` is empty where the files do not show it."""

    label: str
    agreed: str
    delivered: str
    remark: str
    party: Party


def saving_in_period(found: FollowUp) -> float:
    """As agreed, for the days on which it could be worked out."""
    days = found.saved.days if found.saved else found.period_days
    return found.expected.saving * days.size


def lines(words: Words, found: FollowUp) -> list[Line]:
    beds, blocked = _beds_text(words, found.beds_agreed), words.number(found.expected.blocked, 1)
    saving = words.about(saving_in_period(found))
    return [
        Line(words("statement.line.beds"), beds, *_beds_run(words, found), "vvt"),
        Line(words("statement.line.blocked"), blocked, *_blocked(words, found), "hospital"),
        Line(words("statement.line.saving"), saving, *_saved(words, found), "advice"),
    ]


def _beds_text(words: Words, beds: Array) -> str:
    low, high = words.number(beds.min()), words.number(beds.max())
    return low if low == high else words("agreement.between", low=low, high=high)


def _beds_run(words: Words, found: FollowUp) -> tuple[str, str]:
    """The figure, and what goes with it."""
    told, old = beds_told(found), found.move.start.beds
    if found.providers:
        run = [each.beds_seen for each in found.providers if each.beds_seen is not None]
        if len(run) < len(found.providers):
            return "", words("statement.remark.needs_all_stays")
        return _beds_text(words, np.sum(run, axis=0)), words("statement.remark.were", old=old)
    if told == "unknown":
        return "", words(f"statement.remark.{'needs_whole_stays' if found.has_stays else 'needs_stays'}")
    if told == "never_needed":
        return words("statement.at_least", beds=found.beds_run), words("statement.remark.never_needed")
    shown = _beds_text(words, found.beds_agreed) if told == "run" else words.number(found.beds_run or 0)
    key = "short" if told == "partly" else "were"
    return shown, words(f"statement.remark.{key}", old=old, days=len(found.short))


def _blocked(words: Words, found: FollowUp) -> tuple[str, str]:
    if (blocked := mean(found.seen.blocked)) is None or not found.promised:
        return "", words("statement.remark.needs_transfers")
    band = found.promised.band
    # A difference that the rounding hides is none.
    key = "as_promised" if round(band.low, 1) <= round(blocked, 1) <= round(band.high, 1) else found.waiting
    return words.number(blocked, 1), words(f"statement.remark.{key}", **band._asdict())


def _saved(words: Words, found: FollowUp) -> tuple[str, str]:
    if not found.saved:
        return "", words("statement.remark.needs_transfers")
    amount, low, high = saved_as_shown(found.saved)
    is_wide = high - low > 0.02 * abs(amount)
    return words.euro(amount), words("agreement.likely", low=low, high=high) if is_wide else ""


def tiles(words: Words, found: FollowUp) -> list[Tile]:
    def tile(line: Line) -> Tile:
        # The remark is about the figure, so it comes straight after that.
        said = filter(None, [line.remark, words("statement.tile.agreed", agreed=line.agreed)])
        detail = " ".join(f"{capitalised(each)}." for each in said)
        return Tile(line.label, line.delivered or words("statement.not_shown"), detail, line.party)

    return list(map(tile, lines(words, found)))


def _table(words: Words, columns: dict[str, str], rows: Sequence[Sequence[object]]) -> Table:
    return Table([(words(f"statement.column.{key}"), spec) for key, spec in columns.items()], rows)


def delivered_table(words: Words, found: FollowUp) -> Table:
    rows = [[each.label, each.agreed, each.delivered or "–", each.remark] for each in lines(words, found)]
    return _table(words, {"what": "", "agreed": "as_is", "delivered": "as_is", "remark": ""}, rows)


def providers_table(words: Words, found: FollowUp) -> Table | None:
    if len(found.providers) < 2:
        return None
    columns = {
        "provider": "",
        "beds_before": "n0",
        "beds_agreed": "as_is",
        "beds_run": "as_is",
        "placed": "n0",
    }
    rows: list[list[object]] = []
    for each in found.providers:
        shown = None if each.beds_seen is None else _beds_text(words, each.beds_seen)
        rows.append([each.name, each.old, _beds_text(words, each.beds_agreed), shown, each.placed])
    used = [at for at in range(len(columns)) if any(row[at] is not None for row in rows)]
    columns = {key: spec for at, (key, spec) in enumerate(columns.items()) if at in used}
    return _table(words, columns, [[row[at] for at in used] for row in rows])


def due_table(words: Words, statement: Statement) -> Table | None:
    rows = [
        [each.name, *(words.cents(amount) if amount > 0 else "–" for amount in (-each.amount, each.amount))]
        for each in due(words, statement, statement.paid_span)
    ]
    return _table(words, {"party": "", "pays": "as_is", "receives": "as_is"}, rows) if rows else None


def due_sentences(words: Words, statement: Statement) -> list[str]:
    """How the amounts follow from the signed page, so that they can be checked with a calculator."""
    if not statement.contracts:
        return [words("statement.due.no_today")]
    if not (span := statement.paid_span):
        return [words("statement.due.after_term", last=statement.term_ends)]
    found = reckonings(statement, span)
    said = [
        _named(statement, name, _form_sentence(words, statement.contracts[name], each, span))
        for name, each in found.items()
        if statement.contracts[name].form != "fixed"
    ]
    if fixed := [each for each in statement.contracts.values() if each.form == "fixed"]:
        said.insert(0, words("statement.due.fixed", **_as_signed(words, fixed, span)))
    if withheld := sum(sum(each.withheld) for each in found.values()):
        said.insert(1, words("statement.due.withheld", amount=withheld / 100))
    if any(_is_unchecked(statement.followed.get(each.case.name)) for each in fixed):
        said.append(words("statement.due.unchecked"))
    if any(each.payment for each in found.values()):
        said.append(words("statement.due.instalments"))
    return said


def _is_unchecked(followed: Followed | None) -> bool:
    return not followed or any(each.verdict == "unknown" for each in followed.found.kept)


def _as_signed(words: Words, contracts: list[Contract], span: Days) -> dict[str, object]:
    printed, parts = span_of(contracts), _months_of(span)
    loose = [(last - first).days + 1 for first, last in parts if not _is_whole_months(first, last)]
    counts = {"months": len(parts) - len(loose), "days": sum(loose)}
    length = [words(f"statement.{key}", count=count) for key, count in counts.items() if count]
    amount = printed.of(abs(sum(ledger_of(each).payment for each in contracts)))
    return {"amount": amount, "per": printed.per(words), "months": words.listed(length)}


def _form_sentence(words: Words, contract: Contract, found: Reckoning, span: Days) -> str:
    days = (span[1] - span[0]).days + 1
    if not found.real_days:
        return words(f"statement.due.advance.{contract.form}", **_as_signed(words, [contract], span))
    said = words(
        f"statement.due.{contract.form}",
        days=found.empty_days,
        fee=round(contract.fee_per_empty_bed, 2),
        own=found.costs[1],
        share=contract.terms.vvt_share_of_cost,
        part=contract.terms.vvt_share_of_cost * found.costs[0],
        fixed=found.fixed,
    )
    rest = words("statement.due.rest", days=days - found.real_days) if found.real_days < days else ""
    return " ".join(filter(None, [said, rest, words("statement.due.advances", amount=found.advance / 100)]))


def _named(statement: Statement, name: str, text: str) -> str:
    return f"{name}: {text}" if len(statement.scenario.names) > 1 else text


def warnings(words: Words, statement: Statement) -> list[str]:
    """What a reader must know before acting on the verdict or paying the amount."""
    said, paid = [], reckonings(statement, statement.paid_span)
    for name, each in statement.followed.items():
        own = [text for text, _ in checks(words, each.found, each.verdict.reason in _ABOUT_WAITING)]
        if name in paid:
            names = provider_names(words, statement.contracts[name])
            own += [
                words("statement.note.withheld", name=provider, amount=cents / 100)
                for provider, cents in zip(names, paid[name].withheld, strict=True)
                if cents
            ]
        by_referrals = each.found.counts and each.found.counts.of == "referrals"
        if each.verdict.next == "lower" and by_referrals and share_is_assumed(each.found.agreed):
            own.append(words("statement.note.share", share=each.found.agreed.hospital_share))
        if each.files.others:
            own.append(words("statement.note.others", names=each.files.others))
        said += [_named(statement, name, text) for text in own]
    for name, why in statement.missing.items():
        missing = words("statement.note.missing", name=name)
        said.append(f"{missing} {words.refusal(why)}" if why else missing)
    if statement.span[1] >= statement.term_ends:
        said.append(words("statement.note.ended", last=statement.term_ends))
    return said


def basis_sentences(words: Words, statement: Statement) -> list[str]:
    """What the figures rest on, for the small print."""
    said = []
    for name, each in statement.followed.items():
        if receivers := each.files.found.sources.receivers:
            said.append(_named(statement, name, words("statement.basis.receivers", names=receivers)))
        if each.found.saved:
            said.append(words(f"statement.basis.{each.found.saved.by}"))
        if each.found.counts and each.found.counts.of == "admissions":
            said.append(words("statement.basis.admissions"))
    return [*dict.fromkeys(said), words("statement.basis.verdict")]


def months_table(words: Words, statement: Statement) -> Table | None:
    """The last year, over all care types. None for a single month, which the rest says already."""
    paid, rows = statement.paid_span, []
    for span in _months_of(statement.span)[-_MOST_MONTHS:]:
        is_paid = paid and span[0] <= paid[1]
        parties = due(words, statement, (span[0], min(span[1], statement.term_ends))) if is_paid else []
        amount = sum(each.amount for each in parties if each.role == "provider")
        figures = [_in_month(each.found, span) for each in statement.followed.values()]
        totals = [None if None in own else sum(filter(None, own)) for own in zip(*figures, strict=True)]
        rows.append([capitalised(period_text(words, span)), *totals, amount if parties else None])
    columns = {"month": "", "expected": "n0", "came": "n0", "blocked": "n1", "to_vvt": "cents"}
    return _table(words, columns, rows) if len(rows) > 1 else None


def _in_month(found: FollowUp, span: Days) -> tuple[float | None, ...]:
    days = days_of(span)
    blocked = found.seen.blocked[np.isin(found.seen.days, days)]
    blocked = blocked[~np.isnan(blocked)]
    came: tuple[float | None, ...] = (None, None)
    if (counts := found.counts) and (used := np.isin(counts.days, days)).sum() >= _FEWEST_DAYS_A_ROW:
        came = float(counts.expected[used].sum()), float(counts.seen[used].sum())
    return *came, float(blocked.mean()) if blocked.size >= _FEWEST_DAYS_A_ROW else None

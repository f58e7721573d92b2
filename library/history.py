"""What happened, what other beds would have done, a back-test, and the statement of an agreement."""

import os
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from display.blocks import as_text
from display.past import back_test, by_provider, happened, what_if
from display.quality import problem_sentences, quality_sentence
from display.report.statement import statement_html
from display.words import Words, words_in
from engine.arrays import Array
from engine.data.cells.dates import date_of
from engine.errors import Refusal
from engine.history.adoption import starting_point
from engine.history.past import difference
from engine.history.past.by_provider import ByProvider
from engine.history.past.happened import Course, mean
from engine.history.past.look_back import LookBack
from engine.history.past.periods import Periods
from engine.history.past.statement import Followed, statement
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType
from engine.scenario.options import LeverKey
from engine.scenario.parts import Beds
from library.answer import Answer, finite
from library.exports import Exports, HowToRead, analysed, choices_in, require_known
from library.files import File, protect, write_file
from library.scenarios import ScenarioSource, load
from library.statement import agreement_record, statement_record, statement_text
from library.verbs import Language, verb

Part = tuple[dict[str, Any] | None, list[str]]


@verb
def history(
    stays: Exports = None,
    transfers: Exports = None,
    *,
    since: date | None = None,
    until: date | None = None,
    beds: Beds | None = None,
    lever: Sequence[LeverKey] = (),
    prices: ScenarioSource | None = None,
    agreement: ScenarioSource | None = None,
    start: date | None = None,
    out: File | None = None,
    language: Language = "en",
    progress: Callable[[float], None] = UNWATCHED.on_report,
    **reading: Unpack[HowToRead],
) -> Answer:
    """The census from `since` to `until`, replayed with `beds` and each `lever`, and held to `agreement`.

    `out`, ending in .html, gets the statement of that agreement.
    """
    words, answer = words_in(language), Answer(language=language)
    protect([stays, transfers, agreement, prices], out)
    if agreement is None and (start or out):
        raise Refusal("start_needs_agreement" if start else "statement_needs_agreement")
    if out is not None and Path(out).suffix.lower() not in (".html", ".htm"):
        raise Refusal("statement_form", file=out)
    analysis = analysed(words, stays, transfers, reading)
    names = [found.name for found in analysis.care_types]
    if beds is not None and len(names) > 1:
        raise Refusal("needs_care_type", known=names)
    require_known(reading, names)
    agreed = None if agreement is None else load(agreement)
    priced_by = agreed if prices is None else load(prices)
    choices = {name: choices_in(words, reading, analysis, name) for name in names}
    stated, followed = None, {}
    if agreed:
        agreed = agreed.changed(terms=agreed.terms.changed(start=start or agreed.terms.start))
        last = until or reading.get("last_day") or reading.get("as_of")
        records = [each.records for each in analysis.care_types if each.records]
        stated = statement(agreed, records, choices, since, last, words("common.unnamed"))
        followed = {each.name: each for each in stated.followed.values()}
        answer.record |= statement_record(words, stated) | {"file": out and os.fspath(out)}
        answer.text += statement_text(words, stated)
        if out:
            write_file(out, statement_html(words, stated, date.today()))
            answer.text.append(words("statement.written", file=out))
    for quality in analysis.files:
        lines = [f"{quality.file}: {quality_sentence(words, quality)}", *problem_sentences(words, quality)]
        answer.text.append("\n".join(lines))
    answer.record |= {"skipped_rows": analysis.skipped_rows, "notes": list(map(words.note, analysis.notes))}
    answer.text += answer.record["notes"]
    refusals = []
    for found, part in Progress(progress).each(analysis.care_types):
        priced = starting_point(found.name, priced_by)
        held = {"agreement": agreement_record(followed[found.name])} if found.name in followed else {}
        try:
            past = LookBack.of(
                found, starting_point(found.name, None), choices[found.name], since, until, part
            )
            own = past.found.care_type.changed(costs=priced.costs, levers=priced.levers).adopting(lever)
            parts = {"region": _region(words, past.by_provider, own)} if past.by_provider else {}
            parts |= {
                "observed": _observed(words, past, own),
                "replay": _replay(words, past, own, beds, lever),
                "back_test": _back_test(words, past),
            }
        except Refusal as refusal:
            if refusal.code in ("unknown_receiver", "providers_need_receivers"):
                raise
            # One small care type must not keep the others from being shown.
            refusals.append(refusal)
            said = [] if held else [words.refusal(refusal)]
            answer.add(found.name, {**held, "notes": [words.refusal(refusal)]}, *said)
            continue
        record = {key: part for key, (part, _) in parts.items()}
        notes = happened.gaps_sentences(words, past.found, past.seen)
        notes += [words("past.region.about_one", name=past.only_of)] if past.only_of else []
        # With an agreement the statement is the answer, unless a replay was asked for too.
        is_shown = not held or lever or beds is not None
        text = [each for _, texts in parts.values() for each in texts if is_shown]
        drawing = partial(_figure, words, past, followed.get(found.name))
        answer.add(found.name, {**record, **held, "notes": notes}, *text, drawing=drawing)
    if len(refusals) == len(names) and not stated:
        raise refusals[0]
    return answer


def _figure(words: Words, past: LookBack, followed: Followed | None) -> Any:
    from display.charts import past as charts

    if followed and charts.shows_a_course(followed.found):
        return charts.since_agreement(words, followed.found)
    if past.by_provider:
        return charts.by_provider(words, past.by_provider, of=past.start)
    return charts.happened(words, past.seen)


def _means(course: Course) -> dict[str, Any]:
    return {key: mean(getattr(course, key)) for key in ("beds", "in_bed", "empty", "blocked")}


def _span(course: Course) -> dict[str, Any]:
    first, last = course.span
    return {"since": first.isoformat(), "until": last.isoformat()}


def _region(words: Words, counted: ByProvider, own: CareType) -> Part:
    whole, months = counted.whole, Periods.of(counted.whole.days, "month")

    def bed_days(blocked: Array) -> dict[str, Any]:
        by_month = zip(months.dates, months.totals(blocked).tolist(), strict=True)
        return {
            "blocked_bed_days": float(np.nansum(blocked)),
            "by_month": {day.isoformat()[:7]: total for day, total in by_month if not np.isnan(total)},
        }

    record = _span(whole) | bed_days(whole.blocked)
    record["providers"] = [
        {"name": by_provider.destination_name(words, each), "is_provider": bool(each.name)}
        | {"patients": each.patients, "mean_wait_days": each.mean_wait, **bed_days(each.blocked)}
        for each in counted.destinations
    ]
    table = by_provider.region_table(words, counted)
    return record, [" ".join(by_provider.region_sentences(words, counted, own)), as_text(table, words)]


def _observed(words: Words, past: LookBack, own: CareType) -> Part:
    seen = past.seen
    months, means = seen.monthly_means("in_bed", "blocked")
    record = {
        **_span(seen),
        "days": int(seen.known.sum()),
        **_means(seen),
        "most_in_bed": None if mean(seen.in_bed) is None else int(np.nanmax(seen.in_bed)),
        "share_full": seen.share_full,
        "share_blocked_beside_a_free_bed": seen.blocked_beside_a_free_bed,
        "by_month": [
            {"month": day.isoformat()[:7], "in_bed": finite(in_bed), "blocked": finite(blocked)}
            for day, in_bed, blocked in zip(months, *(each.round(2) for each in means.values()), strict=True)
        ],
    }
    sentences = happened.happened_sentence(words, seen, own), happened.meaning_sentence(words, seen)
    tiles = [
        f"  {tile.label}: {tile.value} ({tile.detail})" for tile in happened.happened_tiles(words, seen, own)
    ]
    text = [words("past.region.about_one", name=past.only_of)] if past.only_of else []
    text += ["\n".join([" ".join(sentences).strip(), *tiles])] if past.only_of or not past.by_provider else []
    return record, text + happened.gaps_sentences(words, past.found, seen)


def _replay(words: Words, past: LookBack, own: CareType, given: int | None, levers: Sequence[str]) -> Part:
    try:
        replayer = past.replayer
    except Refusal as refusal:
        return None, [words.refusal(refusal)]
    found = difference.what_if(replayer, given, own)
    beds = int(found.before.beds[found.before.known][-1]) if given is None else given
    record: dict[str, Any] = _means(found.after) | {"levers": own.adopted, "as_run": _means(found.before)}
    record |= {"faithful": replayer.is_faithful, "saving_per_day": found.saving}
    if not replayer.knows_waiting:
        record |= {"blocked": None, "saving_per_day": None, "blocked_added": 0.0 - found.blocked_fewer}
        record["as_run"]["blocked"] = None
    idle = [key for key in levers if key not in own.adopted]
    answer, worth = what_if.what_if_sentences(words, replayer, found, beds, own)
    return record, [
        answer if what_if.changes_nothing(found, own) else f"{answer} {worth}",
        words("past.what_if.idle", levers=idle) if idle else "",
        what_if.unfaithful_sentence(words, replayer),
        as_text(what_if.what_if_table(words, replayer, found, beds, own), words),
        what_if.limits_sentence(words, replayer),
    ]


def _back_test(words: Words, past: LookBack) -> Part:
    test = past.back_test
    record: dict[str, Any] = {"verdict": test.verdict}
    text = [" ".join(back_test.verdict_sentences(words, test))]
    if test.predictions:
        record |= {"fitted_until": date_of(test.cut).isoformat(), "days": test.last - test.cut}
        text += [
            as_text(back_test.predictions_table(words, test), words),
            back_test.consequence_sentence(words, test),
        ]
    for each in test.predictions:
        figures = {"actual": each.actual, "plain_guess": each.plain_guess, "missed": each.is_miss}
        record[each.measure] = each.band._asdict() | figures
    return record, text

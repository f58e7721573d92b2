"""doorstroom history"""

from argparse import Namespace
from typing import Any

import numpy as np

from commands.common import Answer, finite, load_scenario
from commands.exports import analysed_exports, overrules_for
from display.blocks import as_text
from display.past import back_test, follow_up, happened, what_if
from display.quality import problem_sentences, quality_sentence
from display.words import Words
from engine.data.cells.dates import date_of
from engine.errors import Refusal
from engine.history.adoption import Choices, starting_point
from engine.history.past import difference
from engine.history.past import follow_up as agreements
from engine.history.past.happened import Course, mean
from engine.history.past.look_back import LookBack
from engine.history.past.periods import Periods
from engine.scenario import CareType, Scenario

Part = tuple[dict[str, Any] | None, list[str]]


def run(arguments: Namespace, words: Words) -> Answer:
    analysis, answer = analysed_exports(arguments, words), Answer()
    names = [found.name for found in analysis.care_types]
    if arguments.beds is not None and len(names) > 1:
        raise Refusal("needs_care_type", known=names)
    for name, *_ in arguments.overrule:
        if name and name not in names:
            raise Refusal("unknown_care_type", care_type=name, known=names)
    agreement, prices = (
        getattr(arguments, key) and load_scenario(arguments, key) for key in ("agreement", "prices")
    )
    agreed_as = _names_in(agreement, names, arguments, words)
    for quality in analysis.files:
        lines = [f"{quality.file}: {quality_sentence(words, quality)}", *problem_sentences(words, quality)]
        answer.text.append("\n".join(lines))
    answer.record |= {"skipped_rows": analysis.skipped_rows, "notes": list(map(words.note, analysis.notes))}
    answer.text += answer.record["notes"]
    refusals = []
    for found in analysis.care_types:
        priced = starting_point(found.name, prices or agreement)
        choices = Choices(overrules=overrules_for(arguments, found.name))
        try:
            past = LookBack.of(
                found, starting_point(found.name, None), choices, arguments.since, arguments.until
            )
            own = past.found.care_type.changed(costs=priced.costs, levers=priced.levers).adopting(
                arguments.lever
            )
            parts = {
                "observed": _observed(words, past, own),
                "replay": _replay(words, past, own, arguments),
                "back_test": _back_test(words, past),
            }
        except Refusal as refusal:
            # One small care type must not keep the others from being shown.
            refusals.append(refusal)
            answer.add(found.name, {"notes": [words.refusal(refusal)]}, words.refusal(refusal))
            continue
        if name := agreed_as.get(found.name):
            parts["agreement"] = _agreement(words, past, agreement, name, arguments)
        record = {key: part for key, (part, _) in parts.items()}
        notes = happened.gaps_sentences(words, past.found, past.seen)
        answer.add(
            found.name, {**record, "notes": notes}, *(text for _, texts in parts.values() for text in texts)
        )
    if len(refusals) == len(names):
        raise refusals[0]
    return answer


def _names_in(
    agreement: Scenario | None, names: list[str], arguments: Namespace, words: Words
) -> dict[str, str]:
    if agreement is None:
        if arguments.start:
            raise Refusal("start_needs_agreement")
        return {}
    if not (arguments.start or agreement.terms.start):
        raise Refusal("agreement_needs_start")
    found = {name: agreements.name_in(agreement, name, name == words("common.unnamed")) for name in names}
    if not any(found.values()):
        raise Refusal("agreement_other_care_type", found=names, known=agreement.names)
    return {name: agreed for name, agreed in found.items() if agreed}


def _means(course: Course) -> dict[str, Any]:
    return {key: mean(getattr(course, key)) for key in ("beds", "in_bed", "empty", "blocked")}


def _observed(words: Words, past: LookBack, own: CareType) -> Part:
    seen, months = past.seen, Periods.of(past.seen.days, "month")
    first, last = seen.span
    record = {
        "since": first.isoformat(),
        "until": last.isoformat(),
        "days": int(seen.known.sum()),
        **_means(seen),
    }
    record |= {
        "most_in_bed": None if mean(seen.in_bed) is None else int(np.nanmax(seen.in_bed)),
        "share_full": seen.share_full,
        "share_blocked_beside_a_free_bed": seen.blocked_beside_a_free_bed,
        "by_month": [
            {"month": day.isoformat()[:7], "in_bed": finite(in_bed), "blocked": finite(blocked)}
            for day, in_bed, blocked in zip(
                months.dates,
                months.means(seen.in_bed).round(2),
                months.means(seen.blocked).round(2),
                strict=True,
            )
            if not (np.isnan(in_bed) and np.isnan(blocked))
        ],
    }
    sentences = happened.happened_sentence(words, seen, own), happened.meaning_sentence(words, seen)
    tiles = [
        f"  {tile.label}: {tile.value} ({tile.detail})" for tile in happened.happened_tiles(words, seen, own)
    ]
    return record, [
        "\n".join([" ".join(sentences).strip(), *tiles]),
        *happened.gaps_sentences(words, past.found, seen),
    ]


def _replay(words: Words, past: LookBack, own: CareType, arguments: Namespace) -> Part:
    try:
        replayer = past.replayer
    except Refusal as refusal:
        return None, [words.refusal(refusal)]
    found = difference.what_if(replayer, arguments.beds, own)
    beds = int(found.before.beds[found.before.known][-1]) if arguments.beds is None else arguments.beds
    record: dict[str, Any] = _means(found.after) | {"levers": own.adopted, "as_run": _means(found.before)}
    record |= {"faithful": replayer.is_faithful, "saving_per_day": found.saving}
    if not replayer.knows_waiting:
        record |= {"blocked": None, "saving_per_day": None, "blocked_added": 0.0 - found.blocked_fewer}
        record["as_run"]["blocked"] = None
    idle = [key for key in arguments.lever if key not in own.adopted]
    answer, worth = what_if.what_if_sentences(words, replayer, found, beds, own)
    return record, [
        answer if what_if.changes_nothing(found, own) else f"{answer} {worth}",
        words("past.what_if.idle", levers=idle) if idle else "",
        what_if.unfaithful_sentence(words, replayer),
        as_text(what_if.what_if_table(words, replayer, found, beds, own), words),
        words("past.what_if.limits"),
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


def _agreement(words: Words, past: LookBack, agreement: Scenario, name: str, arguments: Namespace) -> Part:
    start: Any = arguments.start or agreement.terms.start
    found = agreements.follow_up(past.found, agreement, name, start)
    demand, effect, table = found.demand, found.effect, follow_up.causes_table(words, found)
    record = {
        "start": found.start.isoformat(),
        "beds_before": found.move.start.beds,
        "beds_agreed": found.move.joint.beds,
        "beds_run": found.beds_run,
        "delivery": found.delivery,
        "blocked": mean(found.seen.blocked),
        "promised": found.promised and found.promised.band._asdict(),
        "waiting": found.waiting,
        "blocked_with_old_beds": effect and mean(effect.before.blocked),
        "blocked_from_demand": found.from_demand,
        "saving_per_day": effect and effect.saving,
        "promised_saving_per_day": found.move.gain_per_day,
        "demand": demand
        and {"verdict": demand.verdict, "count": demand.count, "days": demand.days, **demand.band._asdict()},
    }
    checks = [f"  {sentence}" for sentence, _ in follow_up.checks(words, found)]
    text = ["\n".join([" ".join(follow_up.paid_sentences(words, found)), *checks])]
    return record, [*text, as_text(table, words) if table else "", follow_up.levers_sentence(words, found)]

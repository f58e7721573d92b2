"""A scenario from exports, or from figures known by heart."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial
from typing import Any, Unpack

from display import findings as wording
from display.advice import origin_sentence
from display.blocks import as_text
from display.cautions import cautions_of, worded
from display.concluded import (
    conclusion_sentence,
    demand_sentence,
    effect_sentence,
    one_more_file_sentence,
    period_sentence,
)
from display.known import today_sentences
from display.quality import problem_sentences, quality_sentence, roles_sentence
from display.reality import back_test_sentence, cannot_tell_sentence, contradiction_sentences
from display.words import Words, words_in
from engine.arrays import Array
from engine.data.rows.sieve import Quality
from engine.errors import Refusal
from engine.history.adoption import FLOW_FACTS, Choices, starting_point, with_care_types
from engine.history.analysis import Analysis, Findings
from engine.history.demand.providers import RegionFound
from engine.history.demand.regional import providers_in
from engine.history.known import Figures, from_figures
from engine.history.weighing import Reading, read_files
from engine.planning.beds.advice import outcome
from engine.planning.case import Case
from engine.planning.reality import check_reality, contradiction
from engine.presets import GRZ
from engine.progress import UNWATCHED, Progress
from engine.scenario import CareType, Scenario
from engine.scenario.file import write_scenario
from engine.scenario.parts import Number, Whole
from engine.scenario.providers import Provider
from library.advise import cost_figure
from library.answer import Answer, AnswerWithScenario
from library.exports import Exports, HowToRead, analysed, choices_in, listed, require_known
from library.files import File, protect, write_file
from library.verbs import Language, verb

_ROWS_LISTED = 1000


@verb
def fit(
    stays: Exports = None,
    transfers: Exports = None,
    *,
    beds: Whole | None = None,
    admissions_per_year: Number | None = None,
    stay_days: Number | None = None,
    occupancy: Number | None = None,
    blocked: Number | None = None,
    use_recovery: bool = False,
    correct_stays: bool = False,
    details: bool = False,
    out: File | None = None,
    language: Language = "en",
    progress: Callable[[float], None] = UNWATCHED.on_report,
    **reading: Unpack[HowToRead],
) -> AnswerWithScenario:
    """From `stays`, `transfers` or both; or else from `beds` and two of admissions, stay and occupancy."""
    protect([stays, transfers], out)
    words, answer = words_in(language), AnswerWithScenario(language=language)
    known = {"admissions_per_year": admissions_per_year, "occupancy": occupancy, "blocked": blocked}
    figures = Figures.of({"beds": beds, "stay_days": stay_days, **known})
    has_files = listed(stays) or listed(transfers)
    if has_files and figures.changed(beds=None, stay_days=stay_days if listed(stays) else None) != Figures():
        raise Refusal("figures_and_files")
    if reading.get("provider") and (beds or stay_days):
        raise Refusal("provider_and_one_ward", flag="--beds" if beds else "--stay-days")
    if has_files or figures == Figures():
        choices = Choices(
            current_beds=beds, stay_days=stay_days, use_recovery=use_recovery, correct_stays=correct_stays
        )
        analysis = analysed(words, stays, transfers, reading)
        _add_quality(answer, words, analysis)
        watch, readings = Progress(progress), list[Reading | Refusal]()
        for found, own, part in _choices(words, analysis, choices, reading, watch.part(0, 0.6 if out else 1)):
            must_conclude = bool(out or reading.get("overrule") or own.region.has_beds)
            readings.append(_add_care_type(answer, words, found, own, details, must_conclude, part))
        answer.make_scenario = partial(_tested_scenario, readings, watch.part(0.6, 1) if out else UNWATCHED)
        adopted = list(answer.scenario.care_types) if out else []
    else:
        adopted = [_add_figures(answer, words, figures, [*listed(reading.get("care_type")), GRZ.name][0])]
        answer.make_scenario = partial(with_care_types, None, adopted)
    cautions = cautions_of(words, answer.scenario) if adopted else []
    answer.record["cautions"] = [each._asdict() for each in cautions]
    said = " ".join(answer.text)
    answer.text += worded(words, [each for each in cautions if each.text not in said], len(adopted) > 1)
    if out:
        write_file(out, write_scenario(answer.scenario).encode())
        origins = [
            f"{each.name}: {origin_sentence(words, each)} {back_test_sentence(words, Case.of(each))}".strip()
            for each in adopted
        ]
        answer.text.append("\n".join([words("cli.saved", file=out), *origins]))
    return answer


def _tested_scenario(readings: list[Reading | Refusal], progress: Progress) -> Scenario:
    """Made when it is asked for, as the test on its own past takes seconds."""
    for each in readings:
        if isinstance(each, Refusal):
            raise each
    return with_care_types(
        None, [each.test(part) for each, part in progress.each(readings) if isinstance(each, Reading)]
    )


def _figure(words: Words, found: Findings) -> Any:
    from display.charts.findings import by_month, kaplan_meier

    if found.stays and found.stays.mean:
        return kaplan_meier(words, found.stays)
    if found.arrivals:
        return by_month(words, found.arrivals)
    raise Refusal("nothing_to_draw", care_type=found.name)


def _add_figures(answer: Answer, words: Words, figures: Figures, name: str) -> CareType:
    care_type = from_figures(figures, starting_point(name, None))
    now = outcome(Case.of(care_type), care_type.current_beds)
    today = {"beds": now.beds, "in_bed": now.beds - now.empty, "blocked": now.blocked, "empty": now.empty}
    record = {"figures": figures.model_dump(), "today": today, "demand": _demand_record(care_type)}
    text = " ".join(today_sentences(words, care_type, now))
    answer.add(care_type.name, record, text, drawing=partial(cost_figure, words, Case.of(care_type)))
    return care_type


def _add_quality(answer: Answer, words: Words, analysis: Analysis) -> None:
    answer.record |= {
        "skipped_rows": analysis.skipped_rows,
        "files": [_file_record(quality) for quality in analysis.files],
        "notes": [words.note(note) for note in analysis.notes],
    }
    for quality in analysis.files:
        lines = [f"{quality.file}: {quality_sentence(words, quality)}", roles_sentence(words, quality)]
        answer.text.append("\n".join(lines + problem_sentences(words, quality)))
    answer.text += answer.record["notes"]


def _choices(
    words: Words, analysis: Analysis, for_all: Choices, how: HowToRead, progress: Progress
) -> Iterator[tuple[Findings, Choices, Progress]]:
    names = [found.name for found in analysis.care_types]
    require_known(how, names)
    if for_all.current_beds is not None and len(names) > 1:
        raise Refusal("needs_care_type", known=names)
    for found, part in progress.each(analysis.care_types):
        own = choices_in(words, how, analysis, found.name)
        yield found, replace(for_all, overrules=own.overrules, region=own.region), part


def _add_care_type(
    answer: Answer,
    words: Words,
    found: Findings,
    choices: Choices,
    details: bool,
    must_conclude: bool,
    progress: Progress,
) -> Reading | Refusal:
    record, text = _record(found, words), _paragraphs(found, words, details)
    reading: Reading | Refusal
    try:
        reading = read_files(found, starting_point(found.name, None), choices, None, progress)
    except Refusal as refusal:
        if must_conclude:
            raise
        # Figures that make no scenario are still worth reporting.
        reading = refusal
        record["notes"].append(words.refusal(refusal))
        text.append(record["notes"][-1])
    else:
        record |= _reading_record(found, reading, words)
        text += _reading_paragraphs(reading, words)
        if (seen := reading.care_type.evidence) and seen.only_of:
            record["notes"].append(words("cautions.one_of_several", provider=seen.only_of))
            text += [record["notes"][-1], _how_to_give_beds(words, found, choices)]
    answer.add(found.name, record, *text, drawing=partial(_figure, words, found))
    return reading


def _how_to_give_beds(words: Words, found: Findings, choices: Choices) -> str:
    names = providers_in(found.records, choices.region) if found.records else ()
    return " ".join([words("cli.give_beds"), *(f'--provider "{found.name}:{name}=…"' for name in names)])


def _demand_record(care_type: CareType) -> dict[str, Any]:
    keys = ("recovery_while_waiting", "hospital_share", "current_beds", *FLOW_FACTS)
    return {
        "arrivals_per_day": care_type.mean_arrivals,
        "full_stay_days": care_type.stay.mean_days,
        "load": care_type.load,
    } | {key: getattr(care_type, key) for key in keys}


def _reading_record(found: Findings, reading: Reading, words: Words) -> dict[str, Any]:
    care_type, case = reading.care_type, Case.of(reading.care_type)
    conclusions = [
        {
            "key": each.key,
            "reading": each.reading,
            "sentence": conclusion_sentence(words, each),
            "assumed": each.is_assumed,
            "beds_otherwise": each.beds_otherwise,
        }
        for each in reading.weighed
    ]
    against = contradiction(case)
    record: dict[str, Any] = {
        "demand": _demand_record(care_type),
        "period": [day.isoformat() for day in reading.conclusions.span or ()] or None,
        "observed": care_type.evidence and care_type.evidence.model_dump(),
        "conclusions": conclusions,
        "contradiction": against and asdict(against),
        "beds": reading.beds if reading.conclusions.level and not against else None,
    }
    if region := reading.conclusions.region:
        worth = reading.one_more_file
        record["one_more_file"] = worth and {"provider": worth.provider, "narrows_range_by": worth.narrows_by}
        if care_type.providers:
            record["providers"] = [_provider_record(each, region) for each in care_type.providers]
            record["demand"] |= {key: getattr(care_type, key) for key in ("open_share", "open_after_days")}
    if found.blocked and reading.conclusions.recorded:
        reality = check_reality(case, care_type.current_beds, found.blocked.mean_days)
        record |= {"reality": asdict(reality)} if reality else {}
    return record


def _provider_record(provider: Provider, region: RegionFound) -> dict[str, Any]:
    place = region.receivers.providers.index(provider.name)
    return {key: getattr(provider, key) for key in ("name", "beds", "first_choice", "stay_factor")} | {
        "beds_estimated": bool(provider.beds_estimated),
        "spellings": region.receivers.spellings(place),
        "stays_from": [source for source, (own, _) in region.stays_of.items() if own == place],
    }


def _reading_paragraphs(reading: Reading, words: Words) -> list[str]:
    found, care_type, case = reading.conclusions, reading.care_type, Case.of(reading.care_type)
    lines = [demand_sentence(words, found), period_sentence(words, found)]
    for each in reading.weighed:
        sentences = f"{conclusion_sentence(words, each)} {effect_sentence(words, each, reading.beds)}"
        lines.append(f"- {sentences.rstrip()} [{each.key}]")
    if not (found.recorded or found.region) and care_type.origins.stay.kind != "entered":
        lines.append("- " + words("concluded.stay_assumed", days=care_type.stay.mean_days))
    return [
        "\n".join(filter(None, lines)),
        one_more_file_sentence(words, reading.one_more_file),
        " ".join(contradiction_sentences(words, case)),
        cannot_tell_sentence(words, case),
    ]


def _file_record(quality: Quality) -> dict[str, Any]:
    def counted(rows: Array) -> dict[str, Any]:
        return {"count": rows.size, "rows": [quality.row_label(row) for row in rows[:_ROWS_LISTED].tolist()]}

    return {
        "file": quality.file,
        "columns": quality.roles,
        **{key: getattr(quality, key) for key in ("read", "used", "skipped")},
        "joined": quality.joined.size,
        "left_out": {reason: counted(rows) for reason, rows in quality.left_out.items()},
        "flagged": {reason: counted(rows) for reason, rows in quality.flagged.items()},
    }


def _record(found: Findings, words: Words) -> dict[str, Any]:
    record: dict[str, Any] = {"notes": [words.note(note) for note in found.notes]}
    if stays := found.stays:
        record["stays"] = {
            "count": stays.count,
            "still_in": stays.still_in,
            "median_days": stays.survival.median,
            "mean_days": stays.mean and stays.mean.days,
            "mean_interval": stays.mean and stays.mean.interval,
            "follow_up_covers": stays.mean and stays.mean.covered,
            "most_in_bed": stays.peak,
            "best_fit": next(iter(stays.fits), None),
            "fits": {
                family: {
                    "mean_days": fit.curve.mean,
                    "cv": fit.curve.cv,
                    "log_likelihood": fit.log_likelihood,
                    "aic": fit.aic,
                    "p_value": fit.p_value,
                }
                for family, fit in stays.fits.items()
            },
        }
        record["notes"] += filter(None, [wording.uncovered_sentence(words, stays)])
    if arrivals := found.arrivals:
        keys = ("count", "days", "per_weekday", "per_day", "interval", "dispersion", "trend")
        record["arrivals"] = {key: getattr(arrivals, key) for key in keys} | {
            "hospital_only": found.hospital_only,
            "poisson_p": {
                "pooled": arrivals.pooled.p_value,
                "given_weekday": arrivals.given_weekday.p_value,
                "per_weekday": [test.p_value for test in arrivals.by_weekday],
            },
        }
    parts = {"blocked": found.blocked, "recovery": found.recovery}
    return record | {key: asdict(part) for key, part in parts.items() if part}


def _paragraphs(found: Findings, words: Words, details: bool) -> list[str]:
    tiles = [f"  {tile.label}: {tile.value} ({tile.detail})" for tile in wording.findings_tiles(words, found)]
    paragraphs = ["\n".join([wording.findings_sentence(words, found), *tiles]), *map(words.note, found.notes)]
    if found.arrivals:
        paragraphs.append(wording.poisson_sentence(words, found.arrivals))
        paragraphs += [as_text(wording.poisson_table(words, found.arrivals), words)] if details else []
    if found.stays and found.stays.mean:
        paragraphs.append(wording.stay_sentence(words, found.stays))
        paragraphs += [as_text(wording.fits_table(words, found.stays), words)] if details else []
    if found.recovery:
        paragraphs.append(wording.recovery_sentence(words, found.recovery))
    return paragraphs

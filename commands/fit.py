"""doorstroom fit"""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from commands.common import Answer, read_file, write_file
from display import findings as wording
from display.advice import origin_sentence
from display.blocks import as_text
from display.quality import problem_sentences, quality_sentence, roles_sentence
from display.words import Words
from engine.data.columns.headers import ROLES, Side, plain
from engine.data.columns.roles import header_named
from engine.data.files import choose_table, read_tables
from engine.data.options import CHOICES, FileOptions, Selection
from engine.data.rows.sieve import Quality
from engine.data.stays import read_stays
from engine.data.table import Table
from engine.data.transfers import read_transfers
from engine.errors import Refusal
from engine.history.adoption import Choices, adopt, starting_point, with_care_types
from engine.history.analysis import Analysis, Findings, analyse
from engine.planning.case import Case
from engine.planning.reality import RealityCheck, check_reality
from engine.scenario_file import write_scenario

_ROWS_LISTED = 1000


def run(arguments: Namespace, words: Words) -> Answer:
    analysis = _analyse(arguments, words)
    answer = Answer()
    answer.record |= {
        "skipped_rows": analysis.skipped_rows,
        "files": [_file_record(quality) for quality in analysis.files],
        "notes": [words.note(note) for note in analysis.notes],
    }
    for quality in analysis.files:
        lines = [f"{quality.file}: {quality_sentence(words, quality)}", roles_sentence(words, quality)]
        answer.text.append("\n".join(lines + problem_sentences(words, quality)))
    answer.text += answer.record["notes"]
    choices = Choices(use_recovery=arguments.use_recovery, correct_stays=arguments.correct_stays)
    for found in analysis.care_types:
        reality = _reality(found, choices)
        answer.add(found.name, _record(found, reality, words), *_paragraphs(found, reality, words))
    if arguments.out:
        adopted = [adopt(found, starting_point(found.name, None), choices) for found in analysis.care_types]
        write_file(arguments.out, write_scenario(with_care_types(None, adopted)).encode())
        origins = [f"{care_type.name}: {origin_sentence(words, care_type)}" for care_type in adopted]
        answer.text.append("\n".join([words("cli.saved", file=arguments.out), *origins]))
    return answer


def _analyse(arguments: Namespace, words: Words) -> Analysis:
    paths = {side: path for side in ROLES if (path := getattr(arguments, side))}
    if not paths:
        raise Refusal("needs_a_file")
    for role, _ in arguments.column:
        if not any(role in ROLES[side] for side in paths):
            raise Refusal(
                "role_without_file", role=role, side=next(side for side in ROLES if side not in paths)
            )
    tables = {side: read_tables(read_file(path), Path(path).name) for side, path in paths.items()}
    selection = Selection(
        first_day=arguments.first_day,
        last_day=arguments.last_day,
        care_types=tuple(arguments.care_type),
        merge={old: new for old, new in arguments.merge if new},
        unnamed=words("common.unnamed"),
    )

    def inputs(side: Side) -> tuple[Table, FileOptions, Selection]:
        options = _options(arguments, side, tables)
        return choose_table(tables[side], side, options), options, selection

    stays = read_stays(*inputs("stays")) if "stays" in paths else None
    return analyse(stays, read_transfers(*inputs("transfers")) if "transfers" in paths else None)


def _options(arguments: Namespace, side: Side, tables: dict[Side, list[Table]]) -> FileOptions:
    def has(side: Side, name: str) -> bool:
        return any(plain(name) == plain(table.sheet) or header_named(table, name) for table in tables[side])

    def is_for_the_other_file(name: str, role: str | None = None) -> bool:
        others = [other for other in tables if other != side and (role is None or role in ROLES[other])]
        return bool(name) and not has(side, name) and any(has(other, name) for other in others)

    return FileOptions(
        columns={
            role: name or None for role, name in arguments.column if not is_for_the_other_file(name, role)
        },
        sheet=None if is_for_the_other_file(arguments.sheet or "") else arguments.sheet,
        as_of=arguments.as_of,
        count_both_days=arguments.count_both_days,
        departments=tuple(arguments.department),
        **{option: getattr(arguments, option) for option in CHOICES},
    )


def _reality(found: Findings, choices: Choices) -> RealityCheck | None:
    if not (found.blocked and found.stays and found.stays.mean):
        return None
    try:
        care_type = adopt(found, starting_point(found.name, None), choices)
    except Refusal:
        # Figures that make no scenario are still worth reporting.
        return None
    return check_reality(Case.of(care_type), care_type.current_beds, found.blocked.mean_days)


def _file_record(quality: Quality) -> dict[str, Any]:
    def listed(found: dict[str, Any]) -> dict[str, Any]:
        return {
            reason: {
                "count": rows.size,
                "rows": [quality.row_label(row) for row in rows[:_ROWS_LISTED].tolist()],
            }
            for reason, rows in found.items()
        }

    counts = {key: getattr(quality, key) for key in ("read", "used", "skipped")}
    counts["joined"] = quality.joined.size
    rows = {"left_out": listed(quality.left_out), "flagged": listed(quality.flagged)}
    return {"file": quality.file, "columns": quality.roles, **counts, **rows}


def _record(found: Findings, reality: RealityCheck | None, words: Words) -> dict[str, Any]:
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
    parts = {"blocked": found.blocked, "recovery": found.recovery, "reality": reality}
    return record | {key: asdict(part) for key, part in parts.items() if part}


def _paragraphs(found: Findings, reality: RealityCheck | None, words: Words) -> list[str]:
    tiles = [f"  {tile.label}: {tile.value} ({tile.detail})" for tile in wording.findings_tiles(words, found)]
    paragraphs = ["\n".join([wording.findings_sentence(words, found), *tiles]), *map(words.note, found.notes)]
    if found.arrivals:
        table = wording.poisson_table(words, found.arrivals)
        paragraphs += [wording.poisson_sentence(words, found.arrivals), as_text(table, words)]
    if found.stays and found.stays.mean:
        table = wording.fits_table(words, found.stays)
        paragraphs += [wording.stay_sentence(words, found.stays), as_text(table, words)]
    if reality:
        paragraphs.append(wording.reality_sentence(words, reality))
    if found.recovery:
        paragraphs.append(wording.recovery_sentence(words, found.recovery))
    return paragraphs

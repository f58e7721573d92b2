"""The VVT's file: how long each patient stayed, and who is still in bed."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import Dates, date_of, days_between, far_from_the_rest, read_dates
from engine.data.cells.labels import Grouping, Labels, group_and_filter, point_out_duplicates, read_patients
from engine.data.cells.values import read_flag, read_lengths
from engine.data.columns.headers import candidates, plain
from engine.data.files import find_roles, has_enough
from engine.data.options import CHOICES, FileOptions, Selection
from engine.data.rows.open_ends import export_day, settle_old_blanks
from engine.data.rows.sieve import Quality, Sieve
from engine.data.table import Table
from engine.data.transfers import arrival_window
from engine.errors import Question, Refusal
from engine.scenario import MAX_STAY_DAYS

NO_DAYS_COUNTS_AS = 0.5


@dataclass(frozen=True)
class Stays:
    """The rows in use. For a patient still in bed, `days` is the stay so far."""

    days: Array
    finished: Array
    start: Array | None
    window: tuple[int, int] | None
    as_of: date | None
    care_type: Array
    grouping: Grouping
    patients: Labels | None
    quality: Quality


def read_stays(table: Table, options: FileOptions, selection: Selection) -> Stays:
    roles = find_roles(table, "stays", options)
    if not has_enough(roles, "stays"):
        raise Refusal("no_stay_columns", file=table.file, headers=table.headers)
    if "start" not in roles:
        roles.pop("end", None)
    sieve = Sieve(table, roles)
    dates = read_dates(sieve, [roles[role] for role in ("start", "end") if role in roles], options)
    start = None
    if dates:
        sieve.drop(dates[0].blank, "no_start")
        sieve.drop_unreadable(roles["start"], dates[0].unreadable, dates[0].readable, "bad_date")
        start = dates[0].days
    flagged_in = _flagged_still_in(sieve, options)
    if start is not None and "end" in roles:
        days, is_open, blank, as_of = _from_dates(sieve, start, dates[1], options)
    else:
        days, is_open, blank, as_of = _from_lengths(sieve, start, options)
    finished = ~is_open if flagged_in is None else ~is_open & ~flagged_in
    if flagged_in is not None:
        sieve.drop(blank & ~flagged_in, "finished_without_end")
    sieve.drop(days > MAX_STAY_DAYS, "impossible_stay")
    if options.count_both_days and "end" in roles:
        days = np.floor((start if start is not None else 0) % 1 + days + 1e-9) + 1
    days = np.where(days == 0, NO_DAYS_COUNTS_AS, days)

    patients = read_patients(sieve)
    point_out_duplicates(sieve, patients, start, options)
    window = None
    if start is not None:
        stray = far_from_the_rest(np.where(sieve.kept, start, np.nan))
        window = arrival_window(start[sieve.kept & ~stray], selection)
    grouping = group_and_filter(sieve, start, options, selection)
    if flagged_in is None:
        settle_old_blanks(sieve, days, finished, blank, grouping.care_types.codes, options)
    kept, quality = sieve.kept, sieve.quality()
    if not finished[kept].any():
        raise Refusal("nobody_left", file=table.file)
    return Stays(
        days=days[kept],
        finished=finished[kept],
        start=None if start is None else start[kept],
        window=window,
        as_of=None if as_of is None else date_of(as_of),
        care_type=grouping.care_types.codes[kept],
        grouping=grouping,
        patients=patients and Labels(patients.names, patients.codes[kept]),
        quality=quality,
    )


# The length of each row, whether it has no end yet, whether that end is blank, and the export date.
_Lengths = tuple[Array, Array, Array, float | None]


def _from_dates(sieve: Sieve, start: Array, end: Dates, options: FileOptions) -> _Lengths:
    sieve.drop_unreadable(sieve.roles["end"], end.unreadable, end.readable | end.blank, "bad_date")
    sieve.drop(days_between(np.where(sieve.kept, start, np.nan), end.days) < 0, "negative_stay")
    as_of, is_open = export_day(sieve, start, end.days, options.as_of)
    start = np.where(sieve.kept, start, np.nan)
    days = days_between(start, np.where(is_open | ~sieve.kept, np.nan, end.days))
    so_far = np.maximum(days_between(start, np.full_like(start, as_of)), 0)
    return np.where(is_open, so_far, days), is_open, end.blank, as_of


def _from_lengths(sieve: Sieve, start: Array | None, options: FileOptions) -> _Lengths:
    header = sieve.roles["duration"]
    days, blank = read_lengths(sieve, header, options)
    sieve.drop_unreadable(header, np.isnan(days) & ~blank, ~np.isnan(days), "bad_number")
    if plain(header).startswith("totale ligduur"):
        sieve.note("may_count_both_days", column=header)
    _drop_unlabelled_total(sieve, days)
    sieve.drop(days < 0, "negative_stay")
    if start is None:
        sieve.drop(blank, "no_length")
        return days, blank, blank, None
    as_of, is_open = export_day(
        sieve, start, np.where(days < MAX_STAY_DAYS, start + days, np.nan), options.as_of
    )
    is_open &= ~(days >= MAX_STAY_DAYS)
    return np.where(is_open, np.maximum(np.floor(as_of) - np.floor(start), 0), days), is_open, blank, as_of


def _drop_unlabelled_total(sieve: Sieve, days: Array) -> None:
    rows = np.flatnonzero(sieve.kept & ~np.isnan(days))
    if rows.size > 5 and days[rows[-1]] > 0 and np.isclose(days[rows[-1]], days[rows[:-1]].sum()):
        sieve.drop(np.arange(days.size) == rows[-1], "total_row")


def _flagged_still_in(sieve: Sieve, options: FileOptions) -> Array | None:
    """Who is still in bed according to a flag column; None without one."""
    roles = sieve.roles
    role: str | None = next((role for role in ("still_in", "finished") if role in roles), None)
    chosen = role in options.columns
    if "end" in roles and not chosen:
        # An end date says it all, and better.
        roles.pop(role or "", None)
        return None
    switched_off = {"still_in", "finished"} <= set(options.columns)
    unclear = [] if switched_off else candidates(sieve.table.headers, "unclear_flag")
    header = roles.pop(role) if role else next(iter(unclear), None)
    if header is None or (options.flag == "ignore" and not chosen):
        if "start" not in roles:
            sieve.note("all_taken_as_finished")
        return None
    answers, says_still_in = read_flag(sieve, header)
    in_words = (~np.isnan(says_still_in[sieve.kept])).mean() > 0.5 if sieve.kept.any() else False
    if in_words:
        role, answers = "still_in", says_still_in
    elif not chosen:
        # Statisticians use "censor" both ways; most stays being unfinished points at the other one.
        suspect = plain(header) == "censor" and np.nansum(answers[sieve.kept]) > sieve.kept.sum() / 2
        if options.flag:
            role = options.flag.replace("-", "_")
        elif role is None or suspect:
            example = sieve.example(header, sieve.kept & (answers != 0))
            raise Question("which_flag", option="flag", choices=CHOICES["flag"], **example)
    roles[role or "still_in"] = header
    sieve.drop_unreadable(header, np.isnan(answers), ~np.isnan(answers), "bad_flag")
    return answers == (1 if role == "still_in" else 0)

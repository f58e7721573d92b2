"""The VVT's file: how long each patient stayed, and who is still in bed."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import Dates, date_of, days_between, far_from_the_rest
from engine.data.cells.event_cells import DISCHARGE, event_kind
from engine.data.cells.labels import (
    Grouping,
    Labels,
    group_and_filter,
    point_out_duplicates,
    read_labels,
    read_patients,
)
from engine.data.cells.moments import ended_by_death, read_moments
from engine.data.cells.values import read_flag, read_lengths
from engine.data.columns.headers import candidates, plain
from engine.data.columns.roles import needed_roles, note_choices
from engine.data.options import FileOptions, Selection
from engine.data.rows.bulk import ENOUGH_TO_JUDGE_BY, holds_later_ends
from engine.data.rows.clues import find_patient_column, leave_out_visits
from engine.data.rows.events import ends_in_own_rows, ends_of_events, read_events
from engine.data.rows.joining import join_stays
from engine.data.rows.moves import patients_from_above, warn_of_moves, warn_of_repeats
from engine.data.rows.open_ends import export_day, settle_old_blanks
from engine.data.rows.repeats import join_repeats
from engine.data.rows.sieve import Quality, Sieve
from engine.data.rows.strays import set_aside_strays
from engine.data.table import Sheet
from engine.data.transfers import arrival_window
from engine.errors import Refusal
from engine.scenario import MAX_STAY_DAYS

NO_DAYS_COUNTS_AS = 0.5


@dataclass(frozen=True)
class Stays:
    """One entry for each stay. For a patient still in bed, `days` is the stay so far."""

    days: Array
    finished: Array
    start: Array | None
    window: tuple[int, int] | None
    as_of: date | None
    care_type: Array
    grouping: Grouping
    patients: Labels | None
    quality: Quality
    # Whether the file, before any filter, is seen to hold those who were in bed at its end.
    holds_those_in_bed: bool = False
    # The file, and the site in it, that each stay is from.
    sources: Labels | None = None


def read_stays(table: Sheet, options: FileOptions, selection: Selection) -> Stays:
    roles = needed_roles(table, "stays", options)
    if "start" not in roles:
        roles.pop("end", None)
    sieve = Sieve(table, roles)
    note_choices(sieve, "stays", options)
    patients = read_patients(sieve)
    start, end = _start_and_end(sieve, patients, options)
    flagged_in = None if "moment" in roles else _flagged_still_in(sieve, options)
    lengths = None
    if end is None:
        lengths, blank = _read_lengths(sieve, start, options)
        reach = None if start is None else start.days + lengths
    else:
        assert start
        sieve.drop(days_between(np.where(sieve.kept, start.days, np.nan), end.days) < 0, "negative_stay")
        reach, blank = end.days, end.blank
    if start is None or reach is None:
        assert lengths is not None
        leave_out_visits(sieve, lengths, options)
        sieve.drop(blank, "no_length")
        if patients:
            warn_of_repeats(sieve, patients)
        days, is_open, as_of, started = lengths, blank, None, None
    else:
        started = start.days
        if "moment" not in roles:
            leave_out_visits(sieve, np.floor(reach) - np.floor(started), options)
            find_patient_column(sieve, started, reach, options)
            patients = patients or read_patients(sieve)
        if patients and options.join != "off":
            patients = patients_from_above(sieve, started, reach, patients)
        last = _join(sieve, started, reach, patients, options, selection)
        reach, blank = reach[last], blank[last]
        flagged_in = None if flagged_in is None else flagged_in[last]
        if lengths is None:
            days, is_open, as_of = _from_dates(sieve, started, reach, options)
        else:
            joined = started[last] - started + lengths[last]
            days, is_open, as_of = _from_lengths(sieve, started, joined, options)
    finished = ~is_open if flagged_in is None else ~is_open & ~flagged_in
    if flagged_in is not None:
        sieve.drop(blank & ~flagged_in, "finished_without_end")
    sieve.drop(days > MAX_STAY_DAYS, "impossible_stay")
    if options.count_both_days and end is not None:
        days = np.floor((started if started is not None else 0) % 1 + days + 1e-9) + 1
    days = np.where(days == 0, NO_DAYS_COUNTS_AS, days)

    point_out_duplicates(sieve, patients, started, options)
    window, holds_those_in_bed = None, False
    if started is not None:
        believe_open = options.blank_end == "still-in" or flagged_in is not None
        set_aside_strays(sieve, started, days, finished, _care_types(sieve, selection), believe_open)
        stray = far_from_the_rest(np.where(sieve.kept, started, np.nan))
        rows = sieve.kept & ~stray
        window = arrival_window(started[rows], selection)
        if finished[rows].sum() >= ENOUGH_TO_JUDGE_BY:
            holds_those_in_bed = holds_later_ends(
                started[rows], days[rows], finished[rows], started[rows].max()
            )
    grouping = group_and_filter(sieve, started, options, selection)
    if flagged_in is None:
        settle_old_blanks(sieve, days, finished, blank, grouping.care_types.codes, options)
    kept, quality = sieve.kept, sieve.quality()
    if not finished[kept].any():
        raise Refusal("nobody_left", file=table.file)
    return Stays(
        days=days[kept],
        finished=finished[kept],
        start=None if started is None else started[kept],
        window=window,
        as_of=None if as_of is None else date_of(as_of),
        care_type=grouping.care_types.codes[kept],
        grouping=grouping,
        patients=patients and patients.only(kept),
        quality=quality,
        holds_those_in_bed=holds_those_in_bed,
        sources=_sources(sieve),
    )


def _sources(sieve: Sieve) -> Labels:
    table, rows = sieve.table, np.flatnonzero(sieve.kept)
    files = [name if len(table.parts) > 1 else table.file for name, _, _ in table.parts]
    sites = read_labels(sieve, sieve.roles.get("provider") or sieve.roles.get("department"), "")
    used, codes = np.unique(sieve.part[rows] * len(sites.names) + sites.codes[rows], return_inverse=True)
    pairs = (divmod(each, len(sites.names)) for each in used.tolist())
    names = (" · ".join(filter(None, (files[file], sites.names[site]))) for file, site in pairs)
    return Labels(tuple(names), codes)


def _start_and_end(
    sieve: Sieve, patients: Labels | None, options: FileOptions
) -> tuple[Dates | None, Dates | None]:
    roles = sieve.roles
    first = "moment" if {"moment", "event"} <= set(roles) else "start"
    for role in ("start", "end", "duration", "death") if first == "moment" else ("moment",):
        roles.pop(role, None)
    kinds = read_events(sieve) if first == "moment" else None
    sieve.drop_errors(first, "end", "duration", "care_type")
    dates = read_moments(sieve, options)
    start, end = dates.get(first), dates.get("end")
    if start is None:
        return None, None
    if end and patients:
        end = ends_in_own_rows(sieve, start, end, patients)
    sieve.drop(start.blank, "no_start")
    sieve.drop_unreadable(roles[first], start.unreadable, start.readable, "bad_date")
    if kinds is not None and patients:
        return start, ends_of_events(sieve, kinds, start.days, patients)
    if end is None:
        return start, None
    sieve.drop_unreadable(roles["end"], end.unreadable, end.readable | end.blank, "bad_date")
    if "event" in roles:
        # The discharge has a row of its own, which takes no time.
        over = end.blank & (sieve.per_row(roles["event"], event_kind, int) == DISCHARGE)
        end = Dates(np.where(over, start.days, end.days), end.blank & ~over)
    return start, _until_death(sieve, start, end, dates.get("death"))


def _until_death(sieve: Sieve, start: Dates, end: Dates, death: Dates | None) -> Dates:
    if death is None:
        return end
    end = ended_by_death(sieve, start, end, death)
    sieve.drop(end.unreadable & sieve.errors("death"), "error_cell")
    sieve.drop(end.unreadable, "died_without_date")
    return end


def _read_lengths(sieve: Sieve, start: Dates | None, options: FileOptions) -> tuple[Array, Array]:
    """The length of each row, and whether it is blank."""
    header = sieve.roles["duration"]
    days, blank = read_lengths(sieve, header, options)
    sieve.drop_unreadable(header, np.isnan(days) & ~blank, ~np.isnan(days), "bad_number")
    if plain(header).startswith("totale ligduur"):
        sieve.note("may_count_both_days", column=header)
    sieve.drop(days < 0, "negative_stay")
    if start is not None and "death" in sieve.roles:
        death = read_moments(sieve, options)["death"]
        end = _until_death(sieve, start, Dates(start.days + days, blank), death)
        days, blank = np.where(end.days == start.days + days, days, end.days - start.days), end.blank
    return days, blank


def _join(
    sieve: Sieve,
    start: Array,
    end: Array,
    patients: Labels | None,
    options: FileOptions,
    selection: Selection,
) -> Array:
    """For each row, the one that holds the end of its stay."""
    if patients is None:
        if options.join != "off":
            join_repeats(sieve, start, end, options)
            warn_of_moves(sieve, start, end)
        return np.arange(start.size)
    return join_stays(sieve, start, end, patients, _care_types(sieve, selection), options)


def _care_types(sieve: Sieve, selection: Selection) -> Array:
    return read_labels(sieve, sieve.roles.get("care_type"), selection.unnamed, dict(selection.merge)).codes


# The length of each row, whether it has no end yet, and the export date.
_Lengths = tuple[Array, Array, float | None]


def _from_dates(sieve: Sieve, start: Array, end: Array, options: FileOptions) -> _Lengths:
    as_of, is_open = export_day(sieve, start, end, options.as_of)
    start, end = np.where(sieve.kept, start, np.nan), np.where(is_open | ~sieve.kept, np.nan, end)
    # Where the ends have no clock time, the open stays are counted in whole days too.
    until = np.full_like(start, as_of if np.nansum(end % 1) else np.floor(as_of))
    so_far = np.maximum(days_between(start, until), 0)
    return np.where(is_open, so_far, days_between(start, end)), is_open, as_of


def _from_lengths(sieve: Sieve, start: Array, days: Array, options: FileOptions) -> _Lengths:
    end = np.where(days < MAX_STAY_DAYS, start + days, np.nan)
    as_of, is_open = export_day(sieve, start, end, options.as_of)
    is_open &= ~(days >= MAX_STAY_DAYS)
    return np.where(is_open, np.maximum(np.floor(as_of) - np.floor(start), 0), days), is_open, as_of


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
            raise sieve.question("which_flag", "flag", **example)
    roles[role or "still_in"] = header
    sieve.drop_errors(role or "still_in")
    sieve.drop_unreadable(header, np.isnan(answers), ~np.isnan(answers), "bad_flag")
    return answers == (1 if role == "still_in" else 0)

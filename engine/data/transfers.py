"""The hospital's file: when each patient was ready to leave, and when they left."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import (
    date_of,
    day_number,
    days_between,
    far_from_the_rest,
    is_placeholder,
    read_dates,
)
from engine.data.cells.labels import Grouping, Labels, group_and_filter, point_out_duplicates, read_patients
from engine.data.columns.headers import candidates
from engine.data.files import find_roles, has_enough
from engine.data.options import FileOptions, Selection
from engine.data.rows.sieve import Quality, Sieve
from engine.data.table import Table
from engine.errors import Refusal


@dataclass(frozen=True)
class Transfers:
    """The rows in use. `blocked_days` is NaN for a patient who has not left."""

    ready: Array
    blocked_days: Array
    window: tuple[int, int]
    care_type: Array
    grouping: Grouping
    patients: Labels | None
    quality: Quality


def read_transfers(table: Table, options: FileOptions, selection: Selection) -> Transfers:
    roles = find_roles(table, "transfers", options)
    if not has_enough(roles, "transfers"):
        raise Refusal("no_transfer_columns", file=table.file, headers=table.headers)
    sieve = Sieve(table, roles)
    others = [header for header in candidates(table.headers, "ready") if header not in roles.values()]
    if others and "ready" not in options.columns:
        sieve.note("other_ready_columns", column=roles["ready"], others=tuple(others))
    ready, *left = read_dates(sieve, [roles[role] for role in ("ready", "left") if role in roles], options)
    sieve.drop(ready.blank, "no_start")
    sieve.drop_unreadable(roles["ready"], ready.unreadable, ready.readable, "bad_date")
    sieve.drop(far_from_the_rest(np.where(sieve.kept, ready.days, np.nan)), "stray_date")
    as_of = day_number(options.as_of) + 1 if options.as_of else np.inf
    sieve.drop(ready.days >= as_of, "after_export")
    patients = read_patients(sieve)
    point_out_duplicates(sieve, patients, ready.days, options)
    window = arrival_window(ready.days[sieve.kept], selection)
    grouping = group_and_filter(sieve, ready.days, options, selection)

    blocked = np.full(len(table), np.nan)
    if left:
        gone = left[0]
        if (gone.unreadable & sieve.kept).sum() > (gone.readable & sieve.kept).sum():
            raise Refusal("column_bad_date", **sieve.example(roles["left"], gone.unreadable & sieve.kept))
        days = np.where(is_placeholder(gone.days, window[1]) | (gone.days >= as_of), np.nan, gone.days)
        blocked = days_between(np.where(sieve.kept, ready.days, np.nan), np.where(sieve.kept, days, np.nan))
        # These patients did arrive, so only their blocked days are left out.
        longest_likely = max(365, 10 * np.quantile(np.append(blocked[blocked >= 0], 0), 0.9, method="lower"))
        doubtful = gone.unreadable | (np.abs(blocked) >= longest_likely - 10)
        sieve.flag(doubtful, "doubtful_left")
        sieve.flag((blocked < 0) & ~doubtful, "left_before_ready")
        blocked[doubtful | (blocked < 0)] = np.nan
    kept = sieve.kept
    return Transfers(
        ready=ready.days[kept],
        blocked_days=blocked[kept],
        window=window,
        care_type=grouping.care_types.codes[kept],
        grouping=grouping,
        patients=patients and Labels(patients.names, patients.codes[kept]),
        quality=sieve.quality(),
    )


def arrival_window(days: Array, selection: Selection) -> tuple[int, int]:
    """The first and last day on which arrivals were counted: all care types together, within the period."""
    if not days.size:
        return 0, 0
    first = max(date_of(days.min()), selection.first_day or date_of(0))
    last = min(date_of(days.max()), selection.last_day or date_of(days.max()))
    return day_number(first), day_number(last)

"""The hospital's file: when each patient was ready to leave, and when they left."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import (
    Dates,
    date_of,
    day_number,
    days_between,
    far_from_the_rest,
    is_placeholder,
)
from engine.data.cells.labels import (
    Grouping,
    Labels,
    group_and_filter,
    point_out_duplicates,
    read_labels,
    read_patients,
)
from engine.data.cells.moments import ended_by_death, read_moments
from engine.data.columns.roles import needed_roles, note_choices
from engine.data.options import FileOptions, Selection
from engine.data.rows.bulk import last_real_day, stand_in_end
from engine.data.rows.clues import find_patient_column
from engine.data.rows.joining import join_waits
from engine.data.rows.repeats import join_repeats
from engine.data.rows.sieve import Quality, Sieve
from engine.data.table import Sheet


@dataclass(frozen=True)
class Transfers:
    """One entry for each wait. `blocked_days` is NaN for a patient who has not left."""

    ready: Array
    blocked_days: Array
    window: tuple[int, int]
    care_type: Array
    grouping: Grouping
    patients: Labels | None
    quality: Quality
    # No date of leaving yet, as opposed to one that cannot be trusted. None without such a column.
    still_waiting: Array | None = None
    # The receiving organisation; "" where the cell is empty.
    receivers: Labels | None = None


def read_transfers(table: Sheet, options: FileOptions, selection: Selection) -> Transfers:
    roles = needed_roles(table, "transfers", options)
    sieve = Sieve(table, roles)
    note_choices(sieve, "transfers", options)
    sieve.drop_errors("ready", "care_type")
    dates = read_moments(sieve, options)
    ready = dates["ready"]
    sieve.drop(ready.blank, "no_start")
    sieve.drop_unreadable(roles["ready"], ready.unreadable, ready.readable, "bad_date")
    sieve.drop(far_from_the_rest(np.where(sieve.kept, ready.days, np.nan)), "stray_date")
    as_of = day_number(options.as_of) + 1 if options.as_of else np.inf
    sieve.drop(ready.days >= as_of, "after_export")
    left, waiting, doubtful = _leaving(sieve, dates, as_of)
    find_patient_column(sieve, ready.days, left, options)
    patients = read_patients(sieve)
    if patients:
        # A wait that ends after the export date still holds the rows that begin within it.
        last = join_waits(sieve, ready.days, np.where(doubtful, np.nan, left), patients, options)
        left, waiting, doubtful = left[last], waiting[last], doubtful[last]
        sieve.take_from(last, "care_type")
    else:
        last = np.arange(len(table))
        if options.join != "off":
            join_repeats(sieve, ready.days, left, options)
    if not options.as_of:
        waiting = waiting | _not_left_yet(sieve, ready.days, np.where(waiting, np.nan, left), ~doubtful)
    receivers = read_labels(sieve, roles["receiver"], "") if "receiver" in roles else None
    point_out_duplicates(sieve, patients, ready.days, options)
    window = arrival_window(ready.days[sieve.kept], selection)
    grouping = group_and_filter(sieve, ready.days, options, selection)

    kept = sieve.kept
    blocked = days_between(np.where(kept, ready.days, np.nan), np.where(kept & ~waiting, left, np.nan))
    # These patients did arrive, so only their blocked days are left out.
    sieve.flag(doubtful, "doubtful_left")
    sieve.flag((blocked < 0) & ~doubtful, "left_before_ready")
    blocked[doubtful | (blocked < 0)] = np.nan
    return Transfers(
        ready=ready.days[kept],
        blocked_days=blocked[kept],
        window=window,
        care_type=grouping.care_types.codes[kept],
        grouping=grouping,
        patients=patients and patients.only(kept),
        quality=sieve.quality(),
        still_waiting=waiting[kept] if "left" in roles else None,
        receivers=receivers and receivers.only(last[kept]),
    )


def _leaving(sieve: Sieve, dates: dict[str, Dates], as_of: float) -> tuple[Array, Array, Array]:
    """When each patient left, whether they are still waiting, and whether that date is not to be trusted."""
    ready, gone = dates["ready"], dates.get("left")
    if gone is None:
        return np.full_like(ready.days, np.nan), np.zeros_like(sieve.kept), np.zeros_like(sieve.kept)
    sieve.refuse_errors("left")
    sieve.refuse_unreadable(sieve.roles["left"], gone.unreadable, gone.readable, "bad_date")
    if "death" in dates:
        gone = ended_by_death(sieve, ready, gone, dates["death"])
    far = is_placeholder(gone.days, np.max(ready.days[sieve.kept], initial=0))
    left, waiting = np.where(far, np.nan, gone.days), gone.blank | far | (gone.days >= as_of)
    blocked = days_between(np.where(sieve.kept, ready.days, np.nan), np.where(waiting, np.nan, left))
    longest_likely = max(365, 10 * np.quantile(np.append(blocked[blocked >= 0], 0), 0.9, method="lower"))
    return left, waiting, gone.unreadable | (np.abs(blocked) >= longest_likely - 10)


def _not_left_yet(sieve: Sieve, ready: Array, left: Array, trusted: Array) -> Array:
    """Those whose date of leaving is a plan, or stands for "not yet"."""
    rows = sieve.kept & trusted
    if "left" not in sieve.roles or not rows.any():
        return np.zeros_like(rows)
    not_yet = np.floor(left) == stand_in_end(ready[rows], left[rows])
    left = np.where(not_yet, np.nan, left)
    last = max(last_real_day(ready[rows], left[rows], np.zeros(0)), ready[rows].max())
    planned = trusted & (left >= np.floor(last) + 1)
    sieve.flag(planned | not_yet, "planned_leaving")
    return planned | not_yet


def arrival_window(days: Array, selection: Selection) -> tuple[int, int]:
    """The first and last day on which arrivals were counted: all care types together, within the period."""
    if not days.size:
        return 0, 0
    first = max(date_of(days.min()), selection.first_day or date_of(0))
    last = min(date_of(days.max()), selection.last_day or date_of(days.max()))
    return day_number(first), day_number(last)

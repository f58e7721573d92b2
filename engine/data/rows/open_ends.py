"""Stays without an end: up to which day they count, and whether to believe them."""

from datetime import date

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import day_number, far_from_the_rest, is_placeholder
from engine.data.options import CHOICES, FileOptions
from engine.data.rows.sieve import Sieve
from engine.errors import Question

_FINISHED_TO_JUDGE_BY = 20


def export_day(sieve: Sieve, start: Array, end: Array, as_of: date | None) -> tuple[float, Array]:
    """The export date, by default the last real date in the file, and the rows that are open on it."""
    moved, start = start, np.where(sieve.kept, start, np.nan)
    stray = far_from_the_rest(start)
    last_start = np.max(start[sieve.kept & ~stray], initial=0)
    end = np.where(is_placeholder(end, last_start), np.nan, end)
    days = end - start
    # A mistyped year shows as a date far from all others that also makes a stay unlike all others.
    usual = days[sieve.kept & ~stray & (days >= 0) & (end <= last_start + 300)]
    too_long = 3 * usual.max() + 60 if usual.size >= 3 else np.inf
    late_end = (end > last_start + 300) & (days > too_long)
    if late_end.sum() > max(2, sieve.kept.sum() / 50):
        late_end[:] = False
    odd_start = stray & ((days > too_long) | (np.isnan(end) & (start > last_start)))
    sieve.drop(late_end | odd_start, "stray_date")
    if as_of:
        last = float(day_number(as_of))
        sieve.drop(start >= last + 1, "after_export")
    else:
        # A move is a real date too, unless a mistyped year put it far ahead.
        moves = moved[sieve.in_use & ~sieve.kept & (moved <= last_start + 300)]
        real = np.concatenate([start[sieve.kept], moves, end[sieve.kept & ~np.isnan(end)]])
        last = float(np.max(real, initial=0))
        # An end in the future is a plan. Dates that all lie there were shifted, for privacy.
        today = day_number(date.today())
        if last >= today + 1 and np.mean(real >= today + 1) < 0.5:
            last = float(real[real < today + 1].max())
            sieve.drop(start >= np.floor(last) + 1, "after_export")
    return last, np.isnan(end) | (end >= np.floor(last) + 1)


def settle_old_blanks(
    sieve: Sieve, days: Array, finished: Array, blank: Array, care_type: Array, options: FileOptions
) -> None:
    """A blank end can also mean died, or not recorded. Ask when blanks are far older than finished stays."""
    if options.blank_end == "skip":
        sieve.drop(blank, "blank_end")
        return
    old, implausible = np.zeros_like(blank), False
    for code in np.unique(care_type[blank & sieve.kept]):
        rows = sieve.kept & (care_type == code)
        done = days[rows & finished]
        if done.size < 5:
            continue
        outlasting = rows & blank & (days > 2 * np.quantile(done, 0.95))
        ancient = rows & blank & (days > (3 if done.size >= _FINISHED_TO_JUDGE_BY else 10) * done.max())
        many = done.size >= _FINISHED_TO_JUDGE_BY and outlasting.sum() >= max(3, 0.03 * rows.sum())
        implausible |= bool(many or ancient.any())
        old |= outlasting if many else outlasting & (days > 1.5 * done.max())
    if options.blank_end == "skip-old":
        sieve.drop(old, "old_blank_end")
    elif implausible and options.blank_end is None:
        oldest = int(np.argmax(np.where(old, days, 0)))
        raise Question(
            "old_blank_ends",
            option="blank_end",
            choices=CHOICES["blank_end"],
            file=sieve.table.file,
            count=int(old.sum()),
            row=sieve.table.row_label(oldest),
            days=float(days[oldest]),
        )
    else:
        sieve.flag(old, "old_open_stay")

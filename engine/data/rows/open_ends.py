"""Stays without an end: up to which day they count, and whether to believe them."""

from datetime import date

import numpy as np

from engine.arrays import Array
from engine.data.cells.dates import date_of, day_number, far_from_the_rest, is_placeholder
from engine.data.options import FileOptions
from engine.data.rows.bulk import ENOUGH_TO_JUDGE_BY, last_real_day, stand_in_end
from engine.data.rows.sieve import Sieve


def export_day(sieve: Sieve, start: Array, end: Array, as_of: date | None) -> tuple[float, Array]:
    """The export date, by default the last that the bulk of the rows bears out, and who is there on it."""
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
    sieve.drop(late_end | (stray & (days > too_long)), "stray_date")

    # In a short file a late stay that has ended is as good as any other.
    bulk = sieve.kept & ~(stray & (np.isnan(end) | (sieve.kept.sum() >= 2 * ENOUGH_TO_JUDGE_BY)))
    # A move is a real date too, unless a mistyped year put it far ahead.
    moves = moved[sieve.in_use & ~sieve.kept & bulk[sieve.head] & (moved <= last_start + 300)]
    dates = end[bulk]
    if stand_in := stand_in_end(start[bulk], dates):
        not_yet = np.floor(end) == stand_in
        sieve.note("end_is_export_date", day=date_of(stand_in), count=int((not_yet & sieve.kept).sum()))
        end = np.where(not_yet, np.nan, end)
        moves = np.append(moves, dates[np.floor(dates) == stand_in].max())
    if as_of:
        last = float(day_number(as_of))
    else:
        last = last_real_day(start[bulk], end[bulk], moves)
        # An end in the future is a plan. Dates that all lie there were shifted, for privacy.
        real, today = np.concatenate([start[bulk], moves, dates[dates <= last]]), day_number(date.today())
        if last >= today + 1 and np.mean(real >= today + 1) < 0.5:
            last = float(real[real < today + 1].max())
        sieve.flag(end >= np.floor(last) + 1, "planned_end")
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
        ancient = rows & blank & (days > (3 if done.size >= ENOUGH_TO_JUDGE_BY else 10) * done.max())
        many = done.size >= ENOUGH_TO_JUDGE_BY and outlasting.sum() >= max(3, 0.03 * rows.sum())
        implausible |= bool(many or ancient.any())
        old |= outlasting if many else outlasting & (days > 1.5 * done.max())
    if options.blank_end == "skip-old":
        sieve.drop(old, "old_blank_end")
    elif implausible and options.blank_end is None:
        oldest = int(np.argmax(np.where(old, days, 0)))
        row, count = sieve.table.row_label(oldest), int(old.sum())
        raise sieve.question("old_blank_ends", "blank_end", count=count, row=row, days=float(days[oldest]))
    else:
        sieve.flag(old, "old_open_stay")

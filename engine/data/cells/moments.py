"""The dates of a file by role, each with its clock time, and an end that a death may have set."""

import numpy as np

from engine.data.cells.clock import read_clocks
from engine.data.cells.dates import Dates, read_dates
from engine.data.cells.values import is_blank, read_flag
from engine.data.columns.contents import holds_dates
from engine.data.columns.headers import CLOCK_OF
from engine.data.options import FileOptions
from engine.data.rows.sieve import Sieve
from engine.errors import Question


def read_moments(sieve: Sieve, options: FileOptions) -> dict[str, Dates]:
    roles = [role for role in CLOCK_OF if role in sieve.roles]
    said_died = "death" in roles and not holds_dates(sieve.table.columns[sieve.roles["death"]])

    def read(roles: list[str]) -> dict[str, Dates]:
        headers = [sieve.roles[role] for role in roles]
        return dict(zip(roles, read_dates(sieve, headers, options), strict=True))

    without_death = [role for role in roles if role != "death"]
    undated = np.full(sieve.kept.size, np.nan)
    try:
        found = read(without_death if said_died else roles)
    except Question:
        # The user has said where a stay ends, so a column that we added ourselves must not stand in the way.
        if "death" in options.columns or options.columns.keys().isdisjoint(("end", "duration", "left")):
            raise
        found = read(without_death)
        found["death"] = Dates(undated, sieve.per_row(sieve.roles["death"], is_blank))
    for role, dates in found.items():
        if header := sieve.roles.get(CLOCK_OF[role]):
            column = sieve.table.columns[header]
            clock = np.array(read_clocks(column.values), dtype=float)[column.codes]
            sieve.flag(np.isnan(clock) & sieve.filled(CLOCK_OF[role]) & dates.readable, "bad_clock")
            days = np.where(np.isnan(clock), dates.days, np.floor(dates.days) + clock)
            found[role] = Dates(days, dates.blank)
    if said_died:
        died = (read_flag(sieve, sieve.roles["death"])[0] == 1) | sieve.errors("death")
        found["death"] = Dates(undated, ~died)
    return found


def ended_by_death(sieve: Sieve, start: Dates, end: Dates, death: Dates) -> Dates:
    """A death after leaving changes nothing. One that cannot be read leaves an open end unknown."""
    since = death.days >= np.floor(start.days)
    sooner = since & ((end.blank | (np.floor(death.days) < np.floor(end.days))) & ~end.unreadable)
    # A register that knows no date fills in a far one.
    sooner &= death.days < np.nanmax(np.append(start.days, 0)) + 30 * 365
    unknown = end.blank & (death.unreadable | (death.readable & ~since))
    sieve.flag(death.readable & ~since & start.readable & ~unknown, "death_before_start")
    if count := int((sooner & sieve.kept).sum()):
        sieve.note("ended_by_death", column=sieve.roles["death"], count=count)
    days = np.where(sooner, np.fmax(death.days, start.days if np.nansum(end.days % 1) else np.nan), end.days)
    return Dates(days, end.blank & ~sooner & ~unknown)

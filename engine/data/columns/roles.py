"""Which column plays which role: the user's choice, else by header, held against the contents."""

from collections.abc import Container, Iterable

from engine.data.cells.event_cells import OTHER, event_kind
from engine.data.columns.contents import date_columns, holds_clock_times, holds_dates, sample_rows
from engine.data.columns.headers import (
    CLOCK_OF,
    DATE_ROLES,
    LEVELS,
    ROLES,
    SHARE_A_COLUMN,
    Side,
    candidates,
    letters_of,
    may_name_a_date,
    names_another_date,
    plain,
    without_time_words,
)
from engine.data.columns.proposal import evidence, propose, spanning_the_length
from engine.data.options import CHOICES, FileOptions
from engine.data.rows.sieve import Sieve
from engine.data.table import Sheet
from engine.errors import Question, Refusal

_NEVER_A_CLOCK = ("start", "end", "duration", "ready", "left", "death")
# These are found once the others are known.
_LATER = ("event", "moment", "contact", *CLOCK_OF.values())


def find_roles(table: Sheet, side: Side, options: FileOptions) -> dict[str, str]:
    """Role → header: the user's choices, and the rest by header."""
    chosen = {role: name for role, name in options.columns.items() if role in ROLES[side]}
    roles = {role: find_header_named(table, name) for role, name in chosen.items() if name is not None}
    for role in ROLES[side]:
        if role not in chosen and role not in _LATER and (free := fitting(table, role, roles)):
            roles[role] = free[0]
    if side == "transfers" or not has_enough(roles, side):
        for role in DATE_ROLES[side]:
            if role not in roles and role not in chosen:
                roles = _with_date_column(table, roles, role, chosen)
    if side == "stays":
        roles = _with_events(table, roles, chosen)
    if options.proposal and not has_enough(roles, side) and "event" not in roles:
        roles |= propose(table, side, roles, set(chosen) - set(roles))
    if "duration" in roles and "duration" not in chosen and not {"start", "end"} & {*chosen, *roles}:
        roles |= spanning_the_length(table, roles)
    if "start" in roles and "end" in roles and "duration" in roles:
        # Dates tell more than a length, unless the user points at the length.
        del roles["end" if "duration" in chosen and "end" not in chosen else "duration"]
    if "still_in" in roles and "finished" in roles:
        del roles["still_in" if "finished" in chosen else "finished"]
    roles |= _clocks(table, roles, chosen)
    return {role: roles[role] for role in ROLES[side] if role in roles}


def fitting(table: Sheet, role: str, roles: dict[str, str]) -> list[str]:
    """The free columns that could play a role, the likeliest first."""
    taken = [header for other, header in roles.items() if {role, other} != SHARE_A_COLUMN]
    free = [header for header in candidates(table.headers, role) if header not in taken]
    if role in _NEVER_A_CLOCK:
        # Beside no date, 930 under "Time" is a length.
        named = role != "duration" or bool(free and date_columns(table))
        free = [
            header for header in free if not holds_clock_times(header if named else "", table.columns[header])
        ]
    if role == "death":
        # "Died" is as often a yes or no, which tells less.
        free.sort(key=lambda header: not holds_dates(table.columns[header]))
    return free


def has_enough(roles: dict[str, str], side: Side) -> bool:
    if side == "transfers":
        return "ready" in roles
    return "duration" in roles or {"start", "end"} <= set(roles) or {"event", "moment"} <= set(roles)


def fits_other_side(table: Sheet, side: Side) -> bool:
    """Whether the headers are those of the other kind of file, and not of this one."""
    fits = {each: has_enough(find_roles(table, each, FileOptions()), each) for each in ROLES}
    return not fits.pop(side) and all(fits.values())


def needed_roles(table: Sheet, side: Side, options: FileOptions) -> dict[str, str]:
    """The roles to read by; without enough of them, a proposal to confirm or a refusal."""
    roles = find_roles(table, side, options)
    if has_enough(roles, side):
        return roles
    facts = _about_headers(table)
    if "event" in roles:
        raise Refusal("log_without_dates", column=roles["event"], **facts)
    if proposed := propose(table, side, roles, set(options.columns) - set(roles)):
        rows = evidence(table, list(proposed.values()))
        of_transfers = "proposed_wait" if "left" in proposed else "proposed_ready"
        code = "proposed_stay" if side == "stays" else of_transfers
        shown = "; ".join(" → ".join(cells) for _, *cells in rows)
        facts |= {**proposed, "proposed": proposed, "rows": rows, "examples": shown}
        raise Question(code, option="proposal", choices=CHOICES["proposal"], **facts)
    raise Refusal("no_stay_columns" if side == "stays" else "no_transfer_columns", **facts)


def note_choices(sieve: Sieve, side: Side, options: FileOptions) -> None:
    """Says where another column could have been meant."""
    table, roles = sieve.table, sieve.roles
    for role in DATE_ROLES[side]:
        if role not in roles or role in options.columns:
            continue
        others = fitting(table, role, roles)
        if others and role == "ready":
            sieve.note("other_ready_columns", column=roles[role], others=tuple(others))
        elif others := [header for header in others if holds_dates(table.columns[header])]:
            sieve.note("other_date_columns", role=role, column=roles[role], others=tuple(others))


def header_named(table: Sheet, name: str) -> str | None:
    for header in (name, *table.headers):
        if header in table.columns and plain(header) == plain(name):
            return header
    # A header of two rows goes by both its parts, or by the lower one if no other has that.
    wanted, double = letters_of(name), [header for header in table.headers if LEVELS in header]
    found = [h for h in double if wanted in (letters_of(h), letters_of(h.rpartition(LEVELS)[2]))]
    return found[0] if len(found) == 1 else None


def find_header_named(table: Sheet, name: str) -> str:
    if header := header_named(table, name):
        return header
    raise Refusal("unknown_column", column=name, **_about_headers(table))


def _about_headers(table: Sheet) -> dict[str, object]:
    return {"file": table.file, "headers": table.headers, "all_headers": ", ".join(table.headers)}


def _with_date_column(
    table: Sheet, roles: dict[str, str], role: str, chosen: Container[str]
) -> dict[str, str]:
    """Gives `role` to a column of dates with a vaguer header. "Discharged" is then no flag."""
    fixed = {other: header for other, header in roles.items() if other != "finished" or other in chosen}
    for header, column in table.columns.items():
        if header not in fixed.values() and may_name_a_date(header, role) and holds_dates(column):
            return _given(roles, {role: header})
    return roles


def _given(roles: dict[str, str], new: dict[str, str]) -> dict[str, str]:
    return {role: header for role, header in roles.items() if header not in new.values()} | new


def _with_events(table: Sheet, roles: dict[str, str], chosen: Container[str]) -> dict[str, str]:
    """A log has a column that says what happened, and one date for it."""
    enough = has_enough(roles, "stays")
    fixed = [header for role, header in roles.items() if role in chosen]
    event, named = roles.get("event"), candidates(table.headers, "event")
    if "event" not in chosen and "duration" not in roles:
        headers = named if enough else [*named, *table.headers]
        event = next((h for h in headers if h not in fixed and _holds_events(table, h, h in named)), None)
    if event is None:
        return roles
    if enough or "moment" in chosen:
        return _given(roles, {"event": event})
    dates = [h for h in date_columns(table) if not names_another_date(h) and h != roles.get("patient")]
    moments = candidates(dates, "moment") or dates
    if len(dates) > 1 and event not in named and "event" not in chosen:
        # A status beside a start and an end that we do not know by name.
        return roles
    found = _given(roles, {"event": event, **({"moment": moments[0]} if moments else {})})
    return {role: header for role, header in found.items() if role not in DATE_ROLES["stays"]}


def _holds_events(table: Sheet, header: str, named: bool) -> bool:
    kinds = [event_kind(table.cell(header, row)) for row in sample_rows(table)]
    if sum(kind != OTHER for kind in kinds) <= len(kinds) * (0.2 if named else 0.6):
        return False
    return named or len(set(map(event_kind, table.columns[header].values[:200])) - {OTHER}) > 1


def _clocks(table: Sheet, roles: dict[str, str], chosen: Container[str]) -> dict[str, str]:
    """A column of times goes with the date of the same name, or else with the date just before it."""
    headers, found = table.headers, dict[str, str]()
    dated = {role: roles[role] for role in CLOCK_OF if role in roles and CLOCK_OF[role] not in chosen}

    def give(role: str, options: Iterable[str]) -> None:
        for header in options:
            free = CLOCK_OF[role] not in found and header not in (*roles.values(), *found.values())
            if free and holds_clock_times(header, table.columns[header]):
                found[CLOCK_OF[role]] = header

    stems = {header: without_time_words(header) for header in headers}
    for role, date in dated.items():
        give(role, (header for header in headers if stems[header] == stems[date]))
        give(role, (header for header in headers if candidates([stems[header]], role)))
    for role, date in dated.items():
        beside = headers[headers.index(date) + 1 :][:1]
        give(role, (header for header in beside if not candidates([header], "duration") or not stems[header]))
    return found

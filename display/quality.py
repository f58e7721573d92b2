"""The report on how a file was read."""

from display.blocks import Table
from display.words import Words
from engine.data.rows.sieve import FILTER_REASONS, LAYOUT_REASONS, Quality
from engine.data.table import Sheet
from engine.errors import Question

_ROWS_NAMED = 8
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 15


def quality_sentence(words: Words, quality: Quality) -> str:
    filtered = quality.count(FILTER_REASONS)
    sentence = words("quality.summary", read=quality.read, used=quality.used, skipped=quality.skipped)
    parts = [sentence, words("quality.filtered", count=filtered) if filtered else ""]
    if quality.joined.size:
        kind = "waits" if "ready" in quality.roles else "stays"
        parts.append(
            words(f"quality.joined.{kind}", rows=quality.used, count=quality.used - quality.joined.size)
        )
    if totals := quality.count(("total_row",)):
        parts.append(words("quality.totals", count=totals))
    return " ".join(filter(None, parts))


def roles_sentence(words: Words, quality: Quality) -> str:
    roles = dict(quality.roles)
    if roles.get("department") == roles.get("receiver"):
        # That it also serves as a filter is no second column.
        roles.pop("department", None)
    return " · ".join(words("quality.column", role=role, header=header) for role, header in roles.items())


def problem_sentences(words: Words, quality: Quality) -> list[str]:
    """One line for each reason that needs the reader's eye, with the first rows that it concerns."""
    lines = []
    for key, found in (("skipped", quality.left_out), ("kept", quality.flagged)):
        for reason, rows in found.items():
            if reason not in FILTER_REASONS + LAYOUT_REASONS:
                named = [quality.row_label(row) for row in rows[:_ROWS_NAMED].tolist()]
                more = ["…"] if rows.size > _ROWS_NAMED else []
                lines.append(
                    words(f"quality.{key}", count=rows.size, reason=reason, rows=", ".join(named + more))
                )
    return lines


def quality_table(words: Words, quality: Quality) -> Table:
    """Every row that was left out, was joined to another or deserves a look."""
    rows = []
    used = {**quality.flagged, "joined": quality.joined}
    for key, found in (("left_out", quality.left_out), ("used", used)):
        for reason, numbers in found.items():
            texts = words(f"quality.{key}"), words(f"quality.reason.{reason}")
            rows += [(quality.file, quality.row_label(row), *texts) for row in numbers.tolist()]
    return Table([(words(f"column.{key}"), "") for key in ("file", "row", "treatment", "reason")], rows)


def proposal_table(words: Words, question: Question) -> Table:
    """The rows that speak for the proposed columns."""
    named = [
        words("quality.column", role=role, header=name) for role, name in question.facts["proposed"].items()
    ]
    return Table([(name, "") for name in (words("column.row"), *named)], question.facts["rows"])


def preview_table(words: Words, table: Sheet, roles: dict[str, str]) -> Table:
    """The first rows, with the columns in use in front and marked by their role."""
    role_of = {header: role for role, header in roles.items()}
    headers = sorted(table.headers, key=lambda header: header not in role_of)[:_PREVIEW_COLUMNS]
    rows = range(min(len(table), _PREVIEW_ROWS))
    return Table(
        [(f"{h} → {words(f'quality.role.{role_of[h]}')}" if h in role_of else h, "") for h in headers],
        [[str(table.cell(header, row))[:40] for header in headers] for row in rows],
    )

"""Which row, or which two, name the columns."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import Any

from engine.data.cells.date_cells import read_date
from engine.data.columns.headers import LEVELS, known_count, only_qualifies

_NUMBER = re.compile(r"[-+]?[\d.,:]+")
Rows = Sequence[Sequence[Any]]


def _is_word(cell: Any) -> bool:
    return isinstance(cell, str) and not _NUMBER.fullmatch(cell)


def likeliest_row(head: Rows) -> int | None:
    """The row of words that names the most known roles; among equals the widest, then the first."""
    places = [[place for place, cell in enumerate(row) if cell != ""] for row in head]
    widths = sorted(len(filled) for filled in places if filled)
    ends = sorted(filled[-1] for filled in places if filled)
    best, best_score = None, (0, 0)
    data_rows = 0
    for index, (row, filled) in enumerate(zip(head, places, strict=True)):
        words = [row[place] for place in filled if _is_word(row[place])]
        if 2 * len(words) <= len(filled) or any(read_date(word) for word in words):
            data_rows += bool(filled)
            continue
        width, end = widths[len(widths) // 2], ends[len(ends) // 2]
        # A header with an empty cell, as a saved index leaves, still reaches the last column.
        is_title = len(filled) < width and (filled[-1] < end or 2 * len(filled) < width)
        known = known_count([word for word in words if not (is_title and word.endswith(":"))])
        # Below the first rows of data only a known name marks a header.
        if (known or not (is_title or data_rows > 5)) and (known, len(filled)) > best_score:
            best, best_score = index, (known, len(filled))
    return best


def read_header(head: Rows, row: int) -> tuple[Sequence[Any], int]:
    """The names, with the row below or above if that is part of them, and where the data starts."""
    if row + 2 < len(head) and _refines(head[row], head[row + 1]):
        return _combined(head[row], head[row + 1]), row + 2
    if row and _groups(head[row - 1], head[row]):
        return _combined(head[row - 1], head[row]), row + 1
    return head[row], row + 1


def _names_in(row: Sequence[Any]) -> list[str]:
    """Empty unless the row is all words."""
    cells = [cell for cell in row if cell != ""]
    return cells if all(_is_word(cell) and not read_date(cell) for cell in cells) else []


def _refines(header: Sequence[Any], below: Sequence[Any]) -> bool:
    own = [cell for top, cell in zip_longest(header, below, fillvalue="") if cell not in ("", top)]
    if not (_names_in(below) and own):
        return False
    if all(map(only_qualifies, own)):
        return True
    pairs = list(zip_longest(header, below, fillvalue=""))
    # A name that spans columns leaves the cell beside it empty, or repeats itself there.
    spans = any(
        top != "" and next_top in ("", top) and "" != cell != next_cell != ""
        for (top, cell), (next_top, next_cell) in pairwise(pairs)
    )
    return spans and (known_count(_combined(header, below)) > 0 or len(set(own)) < len(own))


def _groups(above: Sequence[Any], header: Sequence[Any]) -> bool:
    groups, names = _names_in(above), _names_in(header)
    is_title = len(set(groups)) < 2 and (not groups or above[0] != "")
    if is_title or not names or any(group.endswith(":") for group in groups):
        return False
    return (
        len(set(names)) < len(names)
        or any(map(only_qualifies, groups))
        or known_count(_combined(above, header)) > known_count(names)
    )


def _combined(upper: Sequence[Any], lower: Sequence[Any]) -> list[str]:
    names, group = [], ""
    for top, cell in zip_longest(map(str, upper), map(str, lower), fillvalue=""):
        group = top or (group if cell else "")
        names.append(LEVELS.join(dict.fromkeys(filter(None, (group, cell)))))
        # A name with nothing below it stands for its own column alone.
        group = group if cell not in ("", top) else ""
    return names

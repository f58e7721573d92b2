"""The page and the sizes, and how many pages a paper will take. In points.

Only the reader's program breaks the lines, so the count is an estimate that errs on the long side.
"""

from collections.abc import Iterator
from typing import NamedTuple

from display.blocks import Table
from display.report.word.paper import Block, Columns, Paper, Style, Text
from display.words import Words

# A4.
PAGE_WIDTH, PAGE_HEIGHT, SIDE, TOP, BOTTOM = 595.3, 841.9, 60.0, 52.0, 56.0
WIDTH, HEIGHT = PAGE_WIDTH - 2 * SIDE, PAGE_HEIGHT - TOP - BOTTOM
FONT = "Calibri"
CELL_SIDE, CELL_TOP = 4.0, 1.5
_SIZES = (10.5, 10.0, 9.5, 9.0)
_LINE = 1.23


class Look(NamedTuple):
    """The size and the room above and below are multiples of the size of the text."""

    size: float = 1
    before: float = 0
    after: float = 0.5
    indent: float = 0
    bold: bool = False
    keeps_with_next: bool = False


LOOKS: dict[Style, Look] = {
    "Normal": Look(),
    "Title": Look(2, after=0.1, bold=True),
    "Subtitle": Look(after=0.9),
    "Heading 1": Look(1.3, 1.1, 0.3, bold=True, keeps_with_next=True),
    "Lead": Look(1.1, bold=True),
    "Warning": Look(indent=8),
    "Note": Look(0.9, 0.4),
    "Caption": Look(0.9, 0.3, 0.1, bold=True, keeps_with_next=True),
    "List Number": Look(after=0.3, indent=18),
    "List Bullet": Look(after=0.2, indent=18),
}
# A table stays whole, and with the note under it.
IN_A_CELL = Look(0.92, after=0, keeps_with_next=True)


def letter_size(look: Look, size: float) -> float:
    """Word counts in half points."""
    return round(2 * look.size * size) / 2


def chart_height(size: float) -> float:
    return 125 + 16 * (size - _SIZES[-1])


def size_for(words: Words, paper: Paper, pages: int) -> float:
    """The largest size of text at which it fits, or else the smallest that is still easy to read."""
    return next((size for size in _SIZES if pages_of(words, paper, size) <= pages), _SIZES[-1])


def pages_of(words: Words, paper: Paper, size: float) -> int:
    pages, used = 1, 0.0
    for height in _unbroken(words, paper, size):
        pages, used = (pages + 1, height) if used and used + height > HEIGHT else (pages, used + height)
    return pages + int(used // HEIGHT)


def _unbroken(words: Words, paper: Paper, size: float) -> Iterator[float]:
    """The heights of what stays together on a page."""
    height = 0.0
    for block in paper.blocks:
        height += _height(words, block, size)
        if isinstance(block, Columns) or (isinstance(block, Text) and not LOOKS[block.style].keeps_with_next):
            yield height
            height = 0.0


def _height(words: Words, block: Block, size: float) -> float:
    match block:
        case Text():
            look = LOOKS[block.style]
            text = _text_height(block.text, look, size, WIDTH - look.indent)
            return text + (look.before + look.after) * size
        case Columns():
            return chart_height(size) + size
        case Table():
            widths = [width - 2 * CELL_SIDE for width in column_widths(words, block, size)]
            return sum(
                max(_text_height(text, IN_A_CELL, size, room) for text, room in zip(row, widths, strict=True))
                + 2 * CELL_TOP
                + 0.5
                for row in cells(words, block)
            )


def cells(words: Words, table: Table) -> list[list[str]]:
    return [[heading for heading, _ in table.columns], *table.texts(words)]


def column_widths(words: Words, table: Table, size: float) -> list[float]:
    """Figures stay on one line, and the first column gets what is left."""
    found = []
    for heading, *texts in list(zip(*cells(words, table), strict=True))[1:]:
        # A long heading takes two lines.
        longest = max(*map(_ems, [*texts, *heading.split()]), min(_ems(heading), 3 + _ems(heading) / 2))
        found.append(1.1 * longest * letter_size(IN_A_CELL, size) + 2 * CELL_SIDE)
    scale = min(max(0.55 * WIDTH / sum(found), 1), 0.8 * WIDTH / sum(found))
    return [WIDTH - scale * sum(found), *(scale * width for width in found)]


def _text_height(text: str, look: Look, size: float, width: float) -> float:
    letter = letter_size(look, size)
    room, lines, used = width / letter / (1.03 if look.bold else 1), 1, 0.0
    for ems in map(_ems, text.split(" ")):
        if used and used + ems > room:
            lines, used = lines + 1, 0.0
        more, used = divmod(used + ems, room)
        lines, used = lines + int(more), used + _ems(" ")
    return lines * _LINE * letter


_WIDTHS = {
    **dict.fromkeys(" \u00a0ijlI.,:;'‘’", 0.24),
    **dict.fromkeys("frt()-", 0.34),
    **dict.fromkeys("cszkvx", 0.43),
    **dict.fromkeys("mwMW%→", 0.85),
}


def _ems(text: str) -> float:
    """Calibri's widths, roughly. Other scripts get a full square."""
    return sum(
        _WIDTHS.get(sign, 1.0 if sign > "\u2e00" else 0.6 if sign.isupper() else 0.51) for sign in text
    )

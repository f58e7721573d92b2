"""Blocks as HTML. All text is escaped here, so a user's text stays text."""

import re
from collections.abc import Iterable
from functools import cache
from html import escape
from pathlib import Path

from display import colours
from display.blocks import Table, Tile
from display.words import Words, joined

_LOSS = re.compile(r"−€\u00a0?[\d.,]*\d")


@cache
def stylesheet() -> str:
    variables = "".join(f"--{party}:{colour};" for party, colour in colours.OF_PARTY.items())
    return f":root{{{variables}}}" + Path(__file__).with_name("blocks.css").read_text(encoding="utf-8")


def as_html(text: str) -> str:
    """Escaped. A browser would break the line between a minus and its euros."""
    return _LOSS.sub(r'<span class="ds-short">\g<0></span>', escape(text))


def headline(sentence: str, *more: str) -> str:
    lead = f'<p class="ds-lead">{as_html(joined(*more))}</p>' if any(more) else ""
    return f'<h1 class="ds-headline">{as_html(sentence)}</h1>{lead}'


def section(title: str, *text: str) -> str:
    return f'<h2 class="ds-section">{as_html(title)}</h2>' + (paragraph(*text) if any(text) else "")


def paragraph(*text: str) -> str:
    return f'<p class="ds-text">{as_html(joined(*text))}</p>'


def aside(text: str) -> str:
    return f'<p class="ds-aside">{as_html(text)}</p>'


def notice(text: str, kind: str = "warning") -> str:
    """`kind` is error, warning, info or good."""
    role = "alert" if kind == "error" else "status"
    return f'<div class="ds-notice ds-{kind}" role="{role}">{as_html(text)}</div>'


def bullets(items: Iterable[str]) -> str:
    return '<ul class="ds-list">' + "".join(f"<li>{as_html(item)}</li>" for item in items) + "</ul>"


def tiles(items: Iterable[Tile]) -> str:
    cards = (
        f'<div class="ds-tile" style="border-top-color:var(--{tile.party})">'
        f'<div class="ds-tile-label">{as_html(tile.label)}</div>'
        f'<div class="ds-tile-value">{as_html(tile.value)}</div>'
        f'<div class="ds-tile-detail">{as_html(tile.detail)}</div></div>'
        for tile in items
    )
    return f'<div class="ds-tiles">{"".join(cards)}</div>'


def table(content: Table, words: Words) -> str:
    sides = [' class="ds-number"' if spec else "" for _, spec in content.columns]
    head = "".join(
        f'<th scope="col"{side}>{escape(heading)}</th>'
        for side, (heading, _) in zip(sides, content.columns, strict=True)
    )
    body = "".join(
        ('<tr class="ds-marked">' if index == content.marked_row else "<tr>")
        + "".join(
            f"<td{side or _text_class(cell)}>{escape(cell)}</td>"
            for side, cell in zip(sides, row, strict=True)
        )
        + "</tr>"
        for index, row in enumerate(content.texts(words))
    )
    grid = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="ds-table" tabindex="0">{grid}</div>'


def _text_class(cell: str) -> str:
    """Short text stays on one line; the headings wrap instead."""
    return ' class="ds-short"' if len(cell) <= 34 else ""

"""The figures of the ranked levers as HTML: a row each, with a bar for the measure that ranks them."""

from html import escape

from display.options import cost_text, days_text, lever_beds
from display.words import Words
from engine.planning.levers import Lever, Ranking

_COLUMNS = ("beds", "euros", "blocked", "cost")


def heading_row(words: Words) -> str:
    cells = "".join(f"<span>{escape(words(f'options.head.{key}'))}</span>" for key in _COLUMNS)
    return f'<div class="ds-lever ds-lever-head" aria-hidden="true"><span></span>{cells}</div>'


def lever_row(words: Words, found: Ranking, lever: Lever, measure: str) -> str:
    texts = {
        "beds": lever_beds(words, lever),
        "euros": words.year(lever.saving.euros),
        "blocked": days_text(words, lever.saving.blocked),
        "cost": cost_text(words, lever),
    }
    cells = "".join(
        f'<span title="{escape(words(f"options.head.{key}"))}"'
        + (' class="ds-ranks"' if key == measure else "")
        + f">{escape(texts[key])}</span>"
        for key in _COLUMNS
    )
    return f'<div class="ds-lever">{_bar(found, lever, measure)}{cells}</div>'


def _bar(found: Ranking, lever: Lever, measure: str) -> str:
    amounts = {key: max(getattr(each.saving, measure), 0) for key, each in found.levers.items()}
    longest, amount = max(amounts.values()) or 1, amounts[lever.key]
    common = min(amounts["beds"], amount)
    parts = "".join(f'<i style="width:{part / longest:.1%}"></i>' for part in (common, amount - common))
    return f'<span class="ds-lever-bar">{parts}</span>'

"""What a move brings: a saving, never without its range, and the figures before and after."""

from collections.abc import Iterable

from display.span import Span, beds_figure
from display.words import Words
from engine.planning.beds.advice import Outcome

_A_YEAR = Span()


def effect_text(
    words: Words, amount: float, low: float, high: float, spec: str = "year", span: Span = _A_YEAR
) -> str:
    """The end of a sentence. `spec` is the format of the amounts: by default they are a day's."""
    facts = {"amount": amount, "low": low, "high": high}
    texts = {key: words.format_field(abs(value), spec) for key, value in facts.items()}
    effect = words(f"overview.effect.{'costs' if amount < 0 else 'saves'}", **texts, per=span.per(words))
    if texts["low"] == texts["high"] and low * high >= 0:
        return effect
    key = "gains" if low >= 0 else "losses" if high <= 0 else "either"
    return f"{effect} ({words(f'overview.probably.{key}', **texts)})"


def change_text(words: Words, sides: Iterable[Outcome], measure: str, spec: str, factor: float = 1) -> str:
    return " → ".join(words.format_field(factor * getattr(side, measure), spec) for side in sides)


def beds_change_text(words: Words, sides: Iterable[Outcome]) -> str:
    return " → ".join(beds_figure(words, *side.beds_run) for side in sides)

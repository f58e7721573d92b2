"""Numbers as people type them, in Dutch or English notation."""

import re
from decimal import Decimal
from math import isfinite, log

from display.words import Words

_UNITS = re.compile(r"^(?:€|euro?)\s*|\s*(?:€|euro?|%|[.,][-–]{1,2})$", re.IGNORECASE)
_SIGNS = {"-": -1, "−": -1, "–": -1, "+": 1}
# By decimal mark. Thousands come in threes, behind the other mark or a space.
_NOTATIONS = {
    decimal: re.compile(
        rf"(?P<whole>[1-9]\d{{0,2}}(?P<group>[{group} '])\d{{3}}(?:(?P=group)\d{{3}})*|\d*)"
        rf"(?:[{decimal}](?P<fraction>\d*))?(?P<power>[eE][-+]?\d+)?",
        re.ASCII,
    )
    for decimal, group in (",.", ".,")
}


def readings(text: str) -> dict[str, float]:
    """What the text means with each decimal mark. Empty when it is no number."""
    text, sign = _UNITS.sub("", " ".join(text.split())), 1
    if text[:1] in _SIGNS:
        text, sign = _UNITS.sub("", text[1:].lstrip()), _SIGNS[text[0]]
    found = {}
    for mark, notation in _NOTATIONS.items():
        if (parts := notation.fullmatch(text)) and (parts["whole"] or parts["fraction"]):
            whole = re.sub(r"\D", "", parts["whole"])
            number = float(f"0{whole}.{parts['fraction'] or 0}{parts['power'] or ''}")
            if isfinite(number):
                found[mark] = sign * number or 0.0
    return found


def meanings(text: str, words: Words, present: float | None, step: float) -> list[float]:
    """None, one, or the two to choose from, the larger first.

    `1.200` has two readings. That of the reader's language is taken when the field agrees with it: it
    is the nearer to the `present` value, and it has no thousandths in a field that steps by units.
    """
    found = readings(text)
    both = sorted(set(found.values()), key=abs, reverse=True)
    if len(both) < 2:
        return both
    large, small = both
    if isinstance(step, int) and not small.is_integer():
        return [large]
    own = found[words.decimal_mark]
    if present:
        nearest = min(both, key=lambda each: abs(log(abs(each / present)))) if small else large
    else:
        nearest = large if step >= 1 else small
    return [own] if own == nearest and (own == large or step < 1) else both


def as_typed(value: float | None, words: Words, digits: int = 10) -> str:
    """Without a mark between thousands, so that it shows how a typed number was read."""
    if value is None:
        return ""
    digits = max(digits, len(f"{abs(value):.0f}"))
    return format(Decimal(f"{value:.{digits}g}"), "f").replace(".", words.decimal_mark)

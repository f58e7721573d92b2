"""The months by name, January first."""

from typing import Literal

from babel.dates import get_month_names

from display.words import Words


def month_names(words: Words, width: Literal["wide", "abbreviated"] = "wide") -> list[str]:
    names = get_month_names(width, locale=words.language)
    return [names[month] for month in range(1, 13)]

"""The warning for inputs beyond those for which the instant answer was held against the simulation."""

from collections.abc import Iterable

from display.words import Words
from engine.queueing.tested_range import untested
from engine.scenario import CareType


def untested_sentences(words: Words, care_types: Iterable[CareType]) -> list[str]:
    """One for all care types that are outside the range in the same way."""
    names: dict[tuple[str, ...], list[str]] = {}
    for each in care_types:
        ends = untested(each)
        if inputs := tuple(words(f"untested.{key}", low=low, high=high) for key, (low, high) in ends.items()):
            names.setdefault(inputs, []).append(each.name)
    return [words("untested.warning", names=group, inputs=inputs) for inputs, group in names.items()]

"""No verb gives a saving or a payment from a today that the scenario's own evidence contradicts."""

import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict

from commands.common import Answer, load_scenario
from display.cautions import contradiction_warning
from display.reality import contradiction_sentences
from display.tested_range import untested_sentences
from display.words import Words
from engine.errors import Refusal
from engine.planning.case import Case
from engine.planning.reality import contradiction
from engine.queueing.tested_range import untested

Verb = Callable[[Namespace, Words], Answer | None]


def answered(verb: Verb, arguments: Namespace, words: Words) -> Answer | None:
    """Text is withheld and no file written until --show-anyway. JSON stays whole, with the contradiction."""
    if not hasattr(arguments, "scenario"):
        return verb(arguments, words)
    cases, anyway = _contradicted(arguments), getattr(arguments, "show_anyway", False)
    said = [" ".join(contradiction_sentences(words, case)) for case in cases]
    if said and not anyway and getattr(arguments, "out", None):
        raise Refusal("contradicted", said=" ".join(said))
    answer = verb(arguments, words)
    if answer is None:
        return None
    found = {case.name: asdict(each) for case in cases if (each := contradiction(case))}
    answer.record["contradictions"] = found
    _mark_untested(answer, arguments, words)
    if said and arguments.json:
        print(f"doorstroom: {' '.join(said)}", file=sys.stderr)
    if anyway:
        answer.text = [*(contradiction_warning(words, case) for case in cases), *answer.text]
    elif said:
        # What belongs to no one care type may be a total.
        others = [text for name, texts in answer.text_of.items() if name not in found for text in texts]
        answer.text = [*said, words("app.contradicted.flag"), *others]
    return answer


def _mark_untested(answer: Answer, arguments: Namespace, words: Words) -> None:
    if arguments.verb not in ("simulate", "improve", "evaluate"):
        care_types = [
            each for each in load_scenario(arguments).care_types if arguments.care_type in (None, each.name)
        ]
        answer.record["untested"] = {each.name: list(keys) for each in care_types if (keys := untested(each))}
        answer.text += untested_sentences(words, care_types)


def _contradicted(arguments: Namespace) -> list[Case]:
    scenarios = [load_scenario(arguments, key) for key in ("scenario", "other") if hasattr(arguments, key)]
    cases = (
        Case.of(each, scenario.method)
        for scenario in scenarios
        for each in scenario.care_types
        if each.evidence and arguments.care_type in (None, each.name)
    )
    return [case for case in cases if contradiction(case)]

"""Puts the library's cautions around the verbs that only the command line has."""

from argparse import Namespace
from collections.abc import Callable

from commands.common import Answer, given, load_scenario, protect_inputs
from display.words import Words
from library.cautions import Cautions

Verb = Callable[[Namespace, Words], Answer | None]
_CAUTION_FOR_THEMSELVES = ("advise", "options", "agreement", "report", "schedule", "simulate")


def answered(verb: Verb, arguments: Namespace, words: Words) -> Answer | None:
    if not hasattr(arguments, "scenario") or arguments.verb in _CAUTION_FOR_THEMSELVES:
        return verb(arguments, words)
    protect_inputs(arguments)
    files = given(arguments, "scenario", "other")
    cautions = Cautions(
        arguments.verb,
        words,
        *((file, load_scenario(arguments, key)) for key, file in files.items()),
        care_type=arguments.care_type,
        show_anyway=arguments.show_anyway,
        out=getattr(arguments, "out", None),
    )
    answer = verb(arguments, words)
    return answer and cautions.around(answer)

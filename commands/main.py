"""Runs a verb, prints its answer, and turns a refusal into a message and exit status 2."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from math import inf

from commands.arguments import build_parser
from commands.output import prepare_streams, say
from display.words import language_of, words_in
from engine.errors import Refusal
from engine.time_limit import ANSWER_SECONDS, time_limit

_AFTER_THE_SEARCH = 6.0
# One for all the commands of a process: parsing leaves it as it is.
_parser = cache(build_parser)


def run(argv: Sequence[str]) -> int:
    prepare_streams()
    try:
        arguments = _parser().parse_args(argv)
    finally:
        # Sends off what --help has printed.
        with suppress(Refusal):
            say("", end="")
    words = words_in(arguments.language or language_of(os.environ.get("LC_ALL") or os.environ.get("LANG")))
    # These load the engine, which --help does without.
    from commands.contradictions import answered
    from library.refusals import explained

    try:
        verb = import_module(f".{arguments.verb or 'serve'}", __package__).run
        with time_limit(_seconds_for(arguments)):
            answer = answered(verb, arguments, words)
        if answer and arguments.json:
            if answer.contradiction:
                print(f"doorstroom: {answer.contradiction}", file=sys.stderr)
            say(json.dumps(answer.record, indent=2, allow_nan=False))
        elif answer:
            say("\n\n".join(answer.text))
    except Refusal as refusal:
        print(f"doorstroom: {explained(refusal, words)}", file=sys.stderr)
        return 2
    return 0


def _seconds_for(arguments: Namespace) -> float:
    """The dashboard goes on, and a simulation shows its progress and can be stopped."""
    if arguments.verb in (None, "simulate", "improve"):
        return inf
    return arguments.time_limit + _AFTER_THE_SEARCH if arguments.verb == "schedule" else ANSWER_SECONDS

"""The options of `options`."""

from commands.flags.kinds import Verb


def add_options(verb: Verb) -> None:
    verb("options", "more beds beside the other levers, in euros and blocked days")

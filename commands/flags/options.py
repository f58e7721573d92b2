"""The options of `options`."""

from commands.flags.kinds import Verb, bounded, count
from engine.scenario.options import LEVER_KEYS, MAX_EXTRA_BEDS


def add_options(verb: Verb) -> None:
    options = verb("options", "more beds beside the other levers, in euros and blocked days")
    options.add_argument(
        "--levers",
        nargs="*",
        choices=LEVER_KEYS,
        metavar="LEVER",
        help=f"price these together, from {', '.join(LEVER_KEYS)}; default: the adopted ones",
    )
    winter = options.add_argument_group(
        "a winter block of your own", "Any of these adopts it; the rest is advised."
    )
    winter.add_argument("--beds", type=count, metavar="N", help="open all year")
    winter.add_argument(
        "--extra-beds", type=bounded(int, 0, MAX_EXTRA_BEDS), metavar="N", help="on top of those"
    )
    winter.add_argument("--opens", metavar="MM-DD", help="the first day with the extra beds")
    winter.add_argument("--closes", metavar="MM-DD", help="the first day without them")
    options.add_argument("--out", metavar="FILE", help="write the scenario with those levers adopted")

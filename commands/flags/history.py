"""The options of `history`."""

from commands.flags.files import add_file_options
from commands.flags.fit import add_overrules, add_providers
from commands.flags.kinds import Verb, count, day
from engine.scenario.options import LEVER_KEYS


def add_history(verb: Verb) -> None:
    history = verb(
        "history", "what happened, what other beds would have done, and a back-test", scenario=False
    )
    add_file_options(history)
    add_overrules(history)
    add_providers(history)
    history.add_argument("--since", type=day, metavar="DATE", help="the first day whose census counts")
    history.add_argument("--until", type=day, metavar="DATE", help="the last day whose census counts")
    history.add_argument("--beds", type=count, metavar="N", help="to replay (default: those that were run)")
    history.add_argument(
        "--lever", action="append", default=[], choices=LEVER_KEYS, help="replay with this measure too"
    )
    history.add_argument(
        "--prices", metavar="SCENARIO", help="take the costs and the measures' sizes from it"
    )
    agreement = history.add_argument_group("what is due under an agreement, and whether to adjust")
    agreement.add_argument("--agreement", metavar="FILE", help="as signed or saved; also gives the prices")
    agreement.add_argument("--start", type=day, metavar="DATE", help="when it took effect (default: its own)")
    agreement.add_argument("--out", metavar="FILE", help="write the statement to print, ending in .html")

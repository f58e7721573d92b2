"""The options of the verbs that advise on beds."""

from commands.flags.kinds import Verb, bounded, count, share, surge_beds
from engine.scenario import MAX_STAY_DAYS, MODELS


def add_steady_state(verb: Verb) -> None:
    advise = verb("advise", "the cheapest number of beds, or what a given number leads to")
    advise.add_argument("--beds", type=count, metavar="N", help="price this number of beds")
    advise.add_argument(
        "--within", type=bounded(float, 0, MAX_STAY_DAYS), metavar="DAYS", help="a waiting time"
    )
    advise.add_argument(
        "--share", type=share, metavar="P", help="the fewest beds at which this share is within it"
    )
    advise.add_argument(
        "--surge", type=surge_beds, default=0, metavar="K", help="surge beds, paid only when used"
    )
    for options in (advise, verb("split", "the VVT alone against both together, and who pays whom")):
        options.add_argument("--model", choices=MODELS, help="default: the scenario's")
        options.add_argument(
            "--allen-cunneen", action="store_true", help="scale the finite models by (1 + cv²)/2"
        )

"""The options of `fit`."""

from commands.flags.files import add_file_options
from commands.flags.kinds import Verb


def add_fit(verb: Verb) -> None:
    fit = verb("fit", "arrivals and stays from exports", scenario=False)
    add_file_options(fit)
    fit.add_argument("--out", metavar="SCENARIO", help="write the result as a scenario file")
    fit.add_argument("--use-recovery", action="store_true", help="put the estimated κ in the scenario")
    fit.add_argument(
        "--correct-stays", action="store_true", help="add κ × blocked days to the scenario's stay"
    )

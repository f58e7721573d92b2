"""The options of the verbs that put an agreement on paper."""

from commands.flags.kinds import Verb, bounded
from engine.scenario_options import CONTRACT_FORMS


def add_agreement(verb: Verb) -> None:
    contracts = verb("contracts", "three ways to pay for the advised beds, and a term sheet")
    contracts.add_argument(
        "--form", choices=CONTRACT_FORMS, help="of the term sheet (default: the scenario's)"
    )
    contracts.add_argument("--insurer-share", type=bounded(float, 0, 1), metavar="P", help="of the payment")
    report = verb("report", "a report to print, or a workbook")
    report.add_argument("--out", required=True, metavar="FILE", help="ending in .html or .xlsx")

"""The options of every verb. Imports nothing heavy, so that --help is instant."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import date
from typing import Any

from display.words import LANGUAGES
from engine.data.columns.headers import ALL_ROLES
from engine.data.options import CHOICES
from engine.scenario import MAX_STAY_DAYS, MODELS
from engine.scenario_options import CONTRACT_FORMS, MAX_SURGE, MAX_WARD_BEDS
from engine.scenario_parts import MAX_BEDS

Verb = Callable[..., ArgumentParser]


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="doorstroom",
        description="How many aftercare beds to run, and who pays. Without a verb it starts the dashboard.",
    )
    parser.add_argument("--port", type=_bounded(int, 1, 65535), help="the dashboard's port (default 8501)")
    parser.add_argument("--host", help="the address to listen on (default localhost)")
    parser.add_argument("--base-path", metavar="PATH", help="the sub-path behind a reverse proxy")
    parser.add_argument("--default-scenario", metavar="FILE", help="what a visit starts from")
    parser.add_argument("--secrets", metavar="FILE", help="the sign-in set-up; nobody gets in without it")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--language", choices=LANGUAGES, help="of messages (default: from LANG)")
    verbs = parser.add_subparsers(dest="verb", metavar="VERB")

    def verb(name: str, about: str, scenario: bool = True) -> ArgumentParser:
        options = verbs.add_parser(name, help=about, description=about)
        if scenario:
            options.add_argument("scenario", metavar="SCENARIO", help="a scenario file")
            options.add_argument("--care-type", metavar="NAME", help="answer for this care type only")
        options.add_argument("--json", action="store_true", help="print one JSON object")
        options.add_argument("--language", choices=LANGUAGES, default=SUPPRESS, help="default: from LANG")
        return options

    _add_fit(verb)
    _add_steady_state(verb)
    _add_schedule(verb)
    _add_simulation(verb)
    _add_agreement(verb)
    report = verb("report", "a report to print, or a workbook")
    report.add_argument("--out", required=True, metavar="FILE", help="ending in .html or .xlsx")
    return parser


def _add_fit(verb: Verb) -> None:
    fit = verb("fit", "arrivals and stays from exports", scenario=False)
    fit.add_argument("--stays", metavar="FILE", help="the VVT's stays")
    fit.add_argument("--transfers", metavar="FILE", help="the hospital's transfers")
    fit.add_argument(
        "--column",
        action="append",
        default=[],
        type=_role,
        metavar="ROLE=NAME",
        help=f"roles: {', '.join(ALL_ROLES)}; an empty NAME switches a role off",
    )
    fit.add_argument("--out", metavar="SCENARIO", help="write the result as a scenario file")
    fit.add_argument("--use-recovery", action="store_true", help="put the estimated κ in the scenario")
    fit.add_argument(
        "--correct-stays", action="store_true", help="add κ × blocked days to the scenario's stay"
    )
    reading = fit.add_argument_group("how to read the files")
    reading.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook, or * for all")
    reading.add_argument(
        "--as-of", type=_day, metavar="DATE", help="the export date (default: the last in the file)"
    )
    reading.add_argument("--count-both-days", action="store_true", help="count a stay's first and last day")
    helps = {
        "join": "rows of one patient that overlap or follow on are one stay (default: on)",
        "proposal": "use the columns that were proposed for their contents",
    }
    for option, choices in CHOICES.items():
        reading.add_argument("--" + option.replace("_", "-"), choices=choices, help=helps.get(option))
    rows = fit.add_argument_group("which rows count")
    rows.add_argument("--from", dest="first_day", type=_day, metavar="DATE", help="the first day of arrival")
    rows.add_argument("--to", dest="last_day", type=_day, metavar="DATE", help="the last day of arrival")
    rows.add_argument("--care-type", action="append", default=[], metavar="NAME", help="keep this care type")
    rows.add_argument(
        "--department", action="append", default=[], metavar="NAME", help="keep this department"
    )
    rows.add_argument(
        "--merge", action="append", default=[], type=_pair, metavar="OLD=NEW", help="rename a care type"
    )


def _add_steady_state(verb: Verb) -> None:
    advise = verb("advise", "the cheapest number of beds, or what a given number leads to")
    advise.add_argument(
        "--beds", type=_bounded(int, 0, MAX_BEDS), metavar="N", help="price this number of beds"
    )
    advise.add_argument(
        "--within", type=_bounded(float, 0, MAX_STAY_DAYS), metavar="DAYS", help="a waiting time"
    )
    advise.add_argument(
        "--share", type=_share, metavar="P", help="the fewest beds at which this share is within it"
    )
    advise.add_argument(
        "--surge",
        type=_bounded(int, 0, MAX_SURGE),
        default=0,
        metavar="K",
        help="surge beds, paid only when used",
    )
    for options in (advise, verb("split", "the VVT alone against both together, and who pays whom")):
        options.add_argument("--model", choices=MODELS, help="default: the scenario's")
        options.add_argument(
            "--allen-cunneen", action="store_true", help="scale the finite models by (1 + cv²)/2"
        )


def _add_schedule(verb: Verb) -> None:
    schedule = verb("schedule", "the cheapest beds for each day of the week, under the scenario's rules")
    schedule.add_argument("--model", choices=MODELS, help="default: the scenario's")
    schedule.add_argument("--rule-costs", action="store_true", help="also what each rule costs")
    schedule.add_argument(
        "--time-limit", type=_bounded(float, 0, 86_400), default=30, metavar="SECONDS", help="default: 30"
    )


def _add_simulation(verb: Verb) -> None:
    evaluate = verb("evaluate", "price a week exactly, taking stays as exponential")
    simulate = verb("simulate", "price a week by simulation, with the real stays")
    improve = verb("improve", "search for the best week by simulation")
    for options in (evaluate, simulate):
        options.add_argument(
            "--beds", metavar="N", help="one number, or seven by commas (default: the advice)"
        )
        options.add_argument(
            "--surge", type=_bounded(int, 0, MAX_SURGE), default=0, metavar="K", help="surge beds"
        )
    simulate.add_argument("--runs", type=_bounded(int, 2, 10**12), metavar="N", help="default: 500")
    simulate.add_argument(
        "--precision",
        type=_bounded(float, 0.001, 10**9),
        metavar="EUROS",
        help="add runs until the cost a day is known to ± this",
    )
    for options in (simulate, improve):
        options.add_argument(
            "--seed", type=_bounded(int, 0, 2**64), default=0, metavar="N", help="default: 0"
        )


def _add_agreement(verb: Verb) -> None:
    contracts = verb("contracts", "three ways to pay for the advised beds, and a term sheet")
    contracts.add_argument(
        "--form", choices=CONTRACT_FORMS, help="of the term sheet (default: the scenario's)"
    )
    contracts.add_argument("--insurer-share", type=_bounded(float, 0, 1), metavar="P", help="of the payment")
    verb("doubt", "the advice when several inputs are uncertain at once")
    verb("options", "more beds beside the other levers, in euros and blocked days")
    outlook = verb("outlook", "the coming weeks and the coming years")
    for option, about in (
        ("in-bed", "patients in bed now"),
        ("waiting", "patients waiting now"),
        ("weeks", "how far ahead"),
    ):
        outlook.add_argument(f"--{option}", type=_bounded(int, 0, MAX_BEDS), metavar="N", help=about)
    outlook.add_argument(
        "--growth",
        dest="growth_per_year",
        type=_bounded(float, -0.25, 0.25),
        metavar="P",
        help="a year, such as 0.03",
    )
    ward = verb("ward", "the referrals that a hospital ward loses to blocked beds")
    ward.add_argument(
        "--ward-beds", type=_bounded(int, 1, MAX_WARD_BEDS), metavar="N", help="default: the scenario's"
    )
    compare = verb("compare", "two scenarios side by side")
    compare.add_argument("other", metavar="OTHER", help="the scenario file to compare it with")


def _bounded(kind: Callable[[str], Any], low: float, high: float) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            if low <= (value := kind(text)) <= high:
                return value
        except ValueError:
            pass
        raise ArgumentTypeError(f"{text} is not a {'whole ' * (kind is int)}number from {low} to {high}")

    return parse


def _share(text: str) -> float:
    share = _bounded(float, 0, 1)(text)
    if share in (0, 1):
        raise ArgumentTypeError(f"{text} must lie between 0 and 1, such as 0.9")
    return share


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text} is not a date written as 2024-12-31") from None


def _pair(text: str) -> tuple[str, str]:
    left, is_pair, right = text.partition("=")
    if not is_pair:
        raise ArgumentTypeError(f"{text} needs an = between its two parts")
    return left.strip(), right.strip()


def _role(text: str) -> tuple[str, str]:
    role, name = _pair(text)
    if role not in ALL_ROLES:
        raise ArgumentTypeError(f"{role} is not a role; choose from {', '.join(ALL_ROLES)}")
    return role, name

"""The options of the planner's verbs."""

from argparse import ArgumentParser

from commands.flags.kinds import Verb, bounded, count, surge_beds
from engine.scenario import MODELS
from engine.scenario.options import MAX_WARD_BEDS


def _add_provider(options: ArgumentParser) -> None:
    options.add_argument(
        "--provider", metavar="NAME", help="of a region: this one, with the patients that it gets"
    )


def add_schedule(verb: Verb) -> None:
    schedule = verb("schedule", "the cheapest beds for each day of the week, under the scenario's rules")
    schedule.add_argument("--model", choices=MODELS, help="default: the scenario's")
    schedule.add_argument("--rule-costs", action="store_true", help="also what each rule costs")
    schedule.add_argument(
        "--time-limit", type=bounded(float, 0, 86_400), default=12, metavar="SECONDS", help="default: 12"
    )
    _add_provider(schedule)


def add_simulation(verb: Verb) -> None:
    evaluate = verb("evaluate", "price a week exactly, taking stays as exponential")
    simulate = verb("simulate", "price a week by simulation, with the real stays")
    improve = verb("improve", "search for the best week by simulation")
    for options in (evaluate, simulate):
        options.add_argument(
            "--beds", metavar="N", help="one number, or seven by commas (default: the advice)"
        )
        options.add_argument("--surge", type=surge_beds, default=0, metavar="K", help="surge beds")
    simulate.add_argument("--runs", type=bounded(int, 2, 10**12), metavar="N", help="default: 500")
    simulate.add_argument(
        "--precision",
        type=bounded(float, 0.001, 10**9),
        metavar="EUROS",
        help="add runs until the cost a day is known to ± this",
    )
    for options in (simulate, improve):
        options.add_argument("--seed", type=bounded(int, 0, 2**64), default=0, metavar="N", help="default: 0")
    for options in (evaluate, simulate, improve):
        _add_provider(options)


def add_what_ifs(verb: Verb) -> None:
    verb("doubt", "the advice when several inputs are uncertain at once")
    outlook = verb("outlook", "the coming weeks and the coming years")
    outlook.add_argument("--in-bed", type=count, metavar="N", help="patients in bed now")
    outlook.add_argument("--waiting", type=count, metavar="N", help="patients waiting now")
    outlook.add_argument("--weeks", type=count, metavar="N", help="how far ahead")
    outlook.add_argument(
        "--growth",
        dest="growth_per_year",
        type=bounded(float, -0.25, 0.25),
        metavar="P",
        help="a year, such as 0.03",
    )
    ward = verb("ward", "the referrals that a hospital ward loses to blocked beds")
    ward.add_argument(
        "--ward-beds", type=bounded(int, 1, MAX_WARD_BEDS), metavar="N", help="default: the scenario's"
    )
    compare = verb("compare", "two scenarios side by side")
    compare.add_argument("other", metavar="OTHER", help="the scenario file to compare it with")

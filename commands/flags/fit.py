"""The options of `fit`."""

from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from commands.flags.files import add_file_options
from commands.flags.kinds import Verb, bounded, count, pair
from engine.errors import Refusal
from engine.scenario.parts import MAX_BEDS

_VALUES = {
    "selection": "started, in_care, ended or within",
    "gaps": "on or off",
    "receiver": "a name, or * for all",
    "unmatched": "others, elsewhere, both or neither",
    "hospital_share": "a share from 0.01 to 1",
    "recovery": "a share from 0 to 1",
    "full_stay": "on or off",
    "beds_run": "a number of beds",
    "handover_days": "a number of days",
    "turnaround_days": "a number of days",
    "admission_days": "days such as mon,tue,wed",
    "season": "on or off",
    "trend": "on or off",
    "open_share": "a share from 0 to 1",
    "open_after_days": "a number of days",
}


def add_fit(verb: Verb) -> None:
    fit = verb("fit", "a scenario from exports, or from figures known by heart", scenario=False)
    add_file_options(fit)
    fit.add_argument("--out", metavar="SCENARIO", help="write the result as a scenario file")
    fit.add_argument("--details", action="store_true", help="also print the tables of statistical tests")
    add_overrules(fit)
    add_providers(fit)
    fit.add_argument(
        "--use-recovery", action="store_true", help="take the files' κ, not pulled to the usual one"
    )
    fit.add_argument(
        "--correct-stays", action="store_true", help="add κ × blocked days to the stay (the default)"
    )
    known = fit.add_argument_group("without files: the beds, and two of admissions, stay and occupancy")
    known.add_argument("--beds", type=bounded(int, 1, MAX_BEDS), metavar="N", help="today's beds")
    known.add_argument("--admissions-per-year", type=bounded(float, 1, 10_000_000), metavar="N")
    known.add_argument("--stay-days", type=bounded(float, 0.1, 36_500), metavar="D", help="as recorded")
    known.add_argument("--occupancy", type=occupancy, metavar="P", help="such as 0.93, or 93%%")
    known.add_argument(
        "--blocked", type=bounded(float, 0, MAX_BEDS), metavar="N", help="the mean number waiting in hospital"
    )


def add_overrules(options: ArgumentParser) -> None:
    options.add_argument(
        "--overrule",
        action="append",
        default=[],
        type=overrule,
        metavar="[CARE_TYPE:]KEY=VALUE",
        help="set a conclusion yourself. " + "; ".join(f"{key}: {values}" for key, values in _VALUES.items()),
    )


def add_providers(options: ArgumentParser) -> None:
    region = options.add_argument_group("a region, from transfers that name the receiving organisation")
    region.add_argument(
        "--provider",
        action="append",
        type=provider,
        metavar="CARE_TYPE:NAME=BEDS",
        help="today's beds of one provider; ? if nobody knows them, 0 if it has closed",
    )
    region.add_argument(
        "--receiver",
        action="append",
        type=pair,
        metavar="SPELLING=NAME",
        help="count a name in the file with this provider; an empty NAME is elsewhere",
    )
    region.add_argument(
        "--stays-of",
        action="append",
        type=pair,
        metavar="FILE=NAME",
        help="whose stays a file, or a site in it, holds (default: by patient numbers, or by its name)",
    )


def provider(text: str) -> tuple[str, int | None]:
    name, _, beds = (part.strip() for part in text.rpartition("="))
    if not name:
        raise ArgumentTypeError(f"{text} needs a name, an = and the beds, as in “GRZ:De Linde=24”")
    return name, None if beds in ("?", "") else count(beds)


def occupancy(text: str) -> float:
    value = bounded(float, 0.01, 100)(text.removesuffix("%"))
    return max(value / 100, 0.01) if value > 1 or text.endswith("%") else value


def overrule(text: str) -> tuple[str, str, Any]:
    """The care type, empty for all; the key; and its value."""
    from engine.history.demand.overrules import Overrules  # Slow to load, and every verb builds this parser.

    left, given = pair(text)
    name, _, key = left.rpartition(":")
    key = key.strip().replace("-", "_")
    if key not in _VALUES:
        raise ArgumentTypeError(f"{key} is no conclusion; choose from {', '.join(_VALUES)}")
    value: Any = given
    try:
        if key == "admission_days":
            value = [day.strip().lower()[:3] for day in given.split(",")]
        elif _VALUES[key] == "on or off":
            value = {"on": True, "off": False}[given]
        elif key not in ("selection", "receiver", "unmatched"):
            value = int(given) if key == "beds_run" else float(given)
        return name.strip(), key, getattr(Overrules.of({key: value}), key)
    except (KeyError, ValueError, Refusal):
        raise ArgumentTypeError(f"{key} takes {_VALUES[key]}, not “{given}”") from None

"""The library's shared steps, for the verbs that only the command line has."""

from argparse import Namespace
from typing import Any

from commands.calling import keywords
from engine.planning.beds.by_provider import WardAlone
from engine.planning.schedule.plan import Plan
from engine.scenario import CareType, Scenario
from library.answer import Answer, finite  # noqa: F401
from library.files import protect, read_file, write_file  # noqa: F401
from library.scenarios import chosen, chosen_wards, load, narrowed_to, plan_for, with_method

# The options that name a file to read, or a list of them.
INPUTS = ("scenario", "other", "stays", "transfers", "agreement", "prices")


def protect_inputs(arguments: Namespace) -> None:
    protect(given(arguments, *INPUTS).values(), getattr(arguments, "out", None))


def load_scenario(arguments: Namespace, option: str = "scenario") -> Scenario:
    # Kept, as a pipe can be read only once.
    loaded, path = vars(arguments).setdefault("loaded", {}), getattr(arguments, option)
    if path not in loaded:
        loaded[path] = load(path)
    return with_method(loaded[path], **given(arguments, "model", "allen_cunneen"))


def chosen_care_types(scenario: Scenario, arguments: Namespace) -> tuple[CareType, ...]:
    return chosen(scenario, arguments.care_type, getattr(arguments, "beds", None))


def asked_wards(scenario: Scenario, arguments: Namespace) -> list[WardAlone]:
    provider, beds = (getattr(arguments, key, None) for key in ("provider", "beds"))
    return chosen_wards(scenario, arguments.care_type, provider, beds)


def narrowed(scenario: Scenario, arguments: Namespace) -> Scenario:
    return narrowed_to(scenario, arguments.care_type)


def given(arguments: Namespace, *keys: str) -> dict[str, Any]:
    return keywords(arguments, keys)


def chosen_plan(care_type: CareType, scenario: Scenario, arguments: Namespace) -> Plan:
    return plan_for(scenario, care_type.name, arguments.beds, arguments.surge)

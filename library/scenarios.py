"""The scenario that a verb is asked about, and the care types and beds in it."""

import os
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import SkipValidation

from engine.errors import Refusal
from engine.planning.beds.by_provider import WardAlone, require_one_ward, wards_in
from engine.planning.beds.decision import decision, only
from engine.planning.schedule.plan import Plan, plan_from
from engine.scenario import CareType
from engine.scenario import Scenario as Scenario
from engine.scenario.file import read_scenario
from engine.scenario.providers import organisation
from library.files import File, read_file

ScenarioSource = Annotated[Scenario | File | Mapping[str, Any], SkipValidation]


def load(source: ScenarioSource) -> Scenario:
    """From a scenario file, a report, workbook or agreement that holds one, or a dict with a file's keys."""
    if isinstance(source, str | os.PathLike):
        return read_scenario(read_file(source), os.fspath(source))
    if isinstance(source, Scenario | Mapping):
        return source if isinstance(source, Scenario) else Scenario.of(dict(source))
    raise Refusal("no_scenario_given", kind=type(source).__name__)


def with_method(scenario: Scenario, **method: Any) -> Scenario:
    """What is not given stays the scenario's."""
    given = {key: value for key, value in method.items() if value}
    return scenario.changed(method=scenario.method.changed(**given))


def chosen(scenario: Scenario, care_type: str | None, beds: object = None) -> tuple[CareType, ...]:
    if care_type is not None:
        return (scenario.care_type(care_type),)
    if beds is not None and len(scenario.care_types) > 1:
        raise Refusal("needs_care_type", known=scenario.names)
    return scenario.care_types


def chosen_wards(
    scenario: Scenario, care_type: str | None, provider: str | None, beds: object = None
) -> list[WardAlone]:
    """For the verbs that know one ward: the chosen care types in `by_provider(scenario)`."""
    asked = chosen(scenario, care_type, beds)
    wards = [each for each in wards_in(scenario) if each.care_type in (one.name for one in asked)]
    if provider is None:
        if beds is not None and len(wards) > 1:
            require_one_ward(asked[0])
        return wards
    known = {organisation(each.provider.name): each.provider.name for each in wards if each.provider}
    if organisation(provider) not in known:
        if not known:
            raise Refusal("no_providers", provider=provider)
        raise Refusal("unknown_provider", provider=provider, known=list(known.values()))
    return [
        each for each in wards if each.provider and organisation(each.provider.name) == organisation(provider)
    ]


def standing_for(ward: WardAlone) -> dict[str, str]:
    """The keys that tell of which care type and provider a ward's record is."""
    return {"care_type": ward.care_type, "provider": ward.provider.name} if ward.provider else {}


def narrowed_to(scenario: Scenario, care_type: str | None) -> Scenario:
    kept = chosen(scenario, care_type)
    return scenario if len(kept) == len(scenario.care_types) else only(scenario, kept[0].name)


def plan_for(scenario: Scenario, name: str, beds: object, surge: int) -> Plan:
    """The beds given, or else the advice."""
    if beds is None:
        return Plan.flat(decision(scenario, name).beds, surge)
    text = ",".join(map(str, beds)) if isinstance(beds, list | tuple) else str(beds)
    return Plan(plan_from(text).beds, surge)

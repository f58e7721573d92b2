"""A region taken apart, for the methods that know one ward: each provider with the patients that it gets."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from engine.errors import Refusal
from engine.planning.beds.decision import decision
from engine.scenario import CareType, Scenario
from engine.scenario.parts import MAX_NAME_LENGTH
from engine.scenario.providers import Provider
from engine.scenario.rules import BedLimit, Group

# The others are the region's as a whole: given to each provider, they would count many times over.
_AT_EACH_PROVIDER = ("handover", "seven_days", "turnaround", "stay")


class WardAlone(NamedTuple):
    """A care type without providers, and what it stands for. A plain one stands for itself."""

    alone: CareType
    care_type: str
    provider: Provider | None = None


def require_one_ward(care_type: CareType) -> None:
    if care_type.providers:
        known = [each.name for each in care_type.providers]
        raise Refusal("needs_one_provider", care_type=care_type.name, known=known)


@lru_cache(16)
def wards_in(scenario: Scenario) -> tuple[WardAlone, ...]:
    """A provider has its decided beds, and nobody to pass patients on to. One without any is left out."""
    found: list[WardAlone] = []
    scenario = _without_dates(scenario)
    taken = set(scenario.names)
    for care_type in scenario.care_types:
        for provider, alone in _wards(scenario, care_type) if care_type.providers else ():
            name = _free_name(f"{care_type.name} · {provider.name}", taken)
            found.append(WardAlone(alone.changed(name=name), care_type.name, provider))
            taken.add(name)
        found += [] if care_type.providers else [WardAlone(care_type, care_type.name)]
    return tuple(found)


@lru_cache(16)
def by_provider(scenario: Scenario) -> Scenario:
    """With those wards as its care types. A rule about a region is about all its providers."""
    scenario = _without_dates(scenario)
    if not any(each.providers for each in scenario.care_types):
        return scenario
    wards, rules = wards_in(scenario), scenario.rules

    def widened(rule: Group | None) -> Group | None:
        names = tuple(each.alone.name for each in wards if rule and each.care_type in rule.care_types)
        return rule and rule.model_copy(update={"care_types": names})

    staff = (
        BedLimit(care_types=(alone.name,), beds=provider.most_beds)
        for alone, _, provider in wards
        if provider and provider.most_beds is not None
    )
    changes = {key: widened(getattr(rules, key)) for key in ("shared_beds", "relabel")}
    rules = rules.model_copy(update={**changes, "bed_limits": (*map(widened, rules.bed_limits), *staff)})
    # Copied without the checks, as the providers of several regions may be more than a scenario holds.
    care_types, terms = tuple(each.alone for each in wards), scenario.terms.changed(agreed=None)
    return scenario.model_copy(update={"care_types": care_types, "rules": rules, "terms": terms})


def _without_dates(scenario: Scenario) -> Scenario:
    """A week cannot hold a winter block. The beds chosen for all year are too few without it, and lapse."""
    for each in filter(lambda each: "winter" in each.adopted, scenario.care_types):
        level = each.adopting(key for key in each.adopted if key != "winter").changed(chosen_beds=None)
        scenario = scenario.replacing(each.name, level)
    return scenario


def _free_name(wanted: str, taken: set[str]) -> str:
    numbered = (f"{wanted[: MAX_NAME_LENGTH - 4]} {number}" for number in range(2, len(taken) + 3))
    return next(name for name in (wanted[:MAX_NAME_LENGTH], *numbered) if name not in taken)


def _wards(scenario: Scenario, care_type: CareType) -> Iterator[tuple[Provider, CareType]]:
    decided = decision(scenario, care_type.name)
    assert decided.case.region
    region, beds = decided.case.region, decided.move.joint.division
    flows, count = region.placed(beds).flows, len(beds)
    # Whoever got none of these beds counts with their first choice.
    asked = flows[:, :count].sum(axis=0) + flows[:, count + 1]
    shares = (asked / flows.sum() if asked.any() else region.shares).tolist()
    kept = [key for key in care_type.adopted if key in _AT_EACH_PROVIDER]
    plain = care_type.changed(
        levers=care_type.levers.changed(adopted=kept, yearly_costs={}, partners=None),
        outlook=care_type.outlook.changed(in_bed=None, waiting=None),
        **dict.fromkeys(("providers", "evidence", "unused_figures", "open_share", "open_after_days")),
    )
    for own, planned, run, share in zip(care_type.wards, region.providers, beds, shares, strict=True):
        if share:
            alone = plain.changed(
                arrivals_per_day=[rate * share for rate in care_type.weekday_arrivals],
                stay=care_type.stay.changed(mean_days=care_type.stay.mean_days * planned.stay_factor),
                current_beds=own.beds,
                chosen_beds=run,
                costs=care_type.costs.changed(**dict(own.costs)),
                **{key: getattr(own, key) for key in ("turnaround_days", "admission_days", "unit_beds")},
            )
            yield own, alone

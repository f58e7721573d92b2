"""The organisations among which a hospital shares the patients of one care type."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import AfterValidator, Field

from engine.errors import Refusal
from engine.scenario.flow import AdmissionDays, Delay, open_on
from engine.scenario.parts import MAX_COST, Beds, Cost, Name, Number, Part, Whole

MAX_PROVIDERS = 12
Unit = Annotated[Whole, Field(ge=1, le=1000)]


class ProviderCosts(Part):
    empty_bed: Cost | None = None
    used_bed: Annotated[Number, Field(ge=-MAX_COST, le=MAX_COST)] | None = None


class Provider(Part):
    """None takes the care type's value."""

    name: Name
    beds: Beds
    # How many ask for it first, in any unit. None is its share of today's beds.
    first_choice: Annotated[Number, Field(ge=0, le=1e9)] | None = None
    # What is left of a stay on admission lasts this many times as long here.
    stay_factor: Annotated[Number, Field(ge=0.1, le=10)] = 1.0
    turnaround_days: Delay | None = None
    admission_days: AdmissionDays | None = None
    unit_beds: Unit | None = None
    costs: ProviderCosts = ProviderCosts()
    # The most that it can staff or house.
    most_beds: Beds | None = None
    chosen_beds: Beds | None = None
    # How many of its beds may hold a patient of another care type that it offers too.
    swing_beds: Beds = 0
    # Nobody gave its beds, so they were estimated from the patients that it took.
    beds_estimated: Annotated[bool, Field(strict=True)] | None = None

    @property
    def admits_on(self) -> tuple[bool, ...]:
        return open_on(self.admission_days)

    @property
    def ceiling(self) -> int | None:
        return self.most_beds if self.chosen_beds is None else self.chosen_beds

    @property
    def kept_beds(self) -> int:
        """What it runs if it changes no more than its choice or its staff make it."""
        if self.chosen_beds is not None:
            return self.chosen_beds
        return self.beds if self.most_beds is None else min(self.beds, self.most_beds)


def organisation(name: str) -> str:
    """One name is one organisation, in every care type."""
    return " ".join(name.casefold().split())


def first_choices(providers: Sequence[Provider]) -> tuple[float, ...]:
    """With a sum of 1. Shares below 1 leave the rest to those without one; else those go by their beds."""
    given = sum(each.first_choice or 0 for each in providers)
    beds = sum(each.beds for each in providers)
    unsaid = sum(each.beds for each in providers if each.first_choice is None)
    left = 0.0 if not unsaid else 1 - given if given < 1 else unsaid / beds
    return tuple(
        left * each.beds / (unsaid or 1)
        if each.first_choice is None
        else (1 - left) * each.first_choice / (given or 1)
        for each in providers
    )


def bounds_of(providers: Sequence[Provider]) -> tuple[int, int | None]:
    """The fewest and the most beds that their choices and their staff allow together."""
    most = [each.ceiling for each in providers]
    return sum(each.chosen_beds or 0 for each in providers), None if None in most else sum(filter(None, most))


def _a_workable_region(providers: tuple[Provider, ...]) -> tuple[Provider, ...]:
    if len(providers) > MAX_PROVIDERS:
        raise Refusal("too_many_providers", count=len(providers), limit=MAX_PROVIDERS)
    names = [organisation(each.name) for each in providers]
    for each, name in zip(providers, names, strict=True):
        if names.count(name) > 1:
            raise Refusal("provider_twice", provider=each.name)
        if each.most_beds is not None and (each.chosen_beds or 0) > each.most_beds:
            raise Refusal("chosen_above_most", provider=each.name, beds=each.chosen_beds, most=each.most_beds)
    if not sum(first_choices(providers)):
        raise Refusal("nobody_asks")
    return providers


Providers = Annotated[tuple[Provider, ...], Field(min_length=1), AfterValidator(_a_workable_region)]

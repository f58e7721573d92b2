"""A scenario: its care types, and what holds for all of them."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from engine.errors import Refusal
from engine.scenario.care_type import CareType
from engine.scenario.options import MAX_WARD_BEDS, Terms
from engine.scenario.parts import MAX_CARE_TYPES, MAX_NAME_LENGTH, MAX_STAY_DAYS, Number, Part, Whole
from engine.scenario.rules import Rules

FORMAT = 1
ASSUMED_WARD_BEDS = 20

Model = Literal["call-packing", "infinite", "adapted-infinite", "adapted-finite", "finite"]
MODELS: tuple[Model, ...] = get_args(Model)


class Method(Part):
    model: Model = "call-packing"
    allen_cunneen: Annotated[bool, Field(strict=True)] = False
    # Of the square-root rule. None takes the one that matches the steady-state advice.
    beta: Annotated[Number, Field(ge=-10, le=10)] | None = None


class Target(Part):
    """A service level: this share of patients waits no longer than this."""

    within_days: Annotated[Number, Field(ge=0, le=MAX_STAY_DAYS)] = 2.0
    share: Annotated[Number, Field(gt=0, lt=1)] = 0.9


def _tied(care_types: Sequence[CareType], first: CareType) -> list[CareType]:
    """It and the others with which it has a provider in common, directly or through a third."""
    tied = [first]
    for known in tied:
        tied += [each for each in care_types if each.organisations & known.organisations and each not in tied]
    return [each for each in care_types if each in tied]


def _lending_both_ways(care_types: tuple[CareType, ...]) -> tuple[CareType, ...]:
    """Swing beds that one care type adopts hold for all that are tied to it."""
    lending = [other for each in care_types if "swing" in each.adopted for other in _tied(care_types, each)]
    return tuple(
        each.adopting([*each.levers.adopted, "swing"]) if each in lending else each for each in care_types
    )


class Scenario(Part):
    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] = ""
    care_types: Annotated[
        tuple[CareType, ...],
        Field(min_length=1, max_length=MAX_CARE_TYPES),
        AfterValidator(_lending_both_ways),
    ]
    method: Method = Method()
    target: Target = Target()
    rules: Rules = Rules()
    terms: Terms = Terms()
    # Of the hospital ward that feeds all care types.
    ward_beds: Annotated[Whole, Field(ge=1, le=MAX_WARD_BEDS)] = ASSUMED_WARD_BEDS
    # Tells an entered ward of that size from the assumed one, which every file holds.
    ward_entered: Annotated[bool, Field(strict=True)] | None = None

    @model_validator(mode="after")
    def _names_are_unambiguous(self) -> Self:
        for names in (self.names, *(rule.care_types for rule in self.rules.groups)):
            for name in names:
                if names.count(name) > 1:
                    raise Refusal("care_type_twice", care_type=name)
                self.care_type(name)
        return self

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(care_type.name for care_type in self.care_types)

    @property
    def knows_ward(self) -> bool:
        return bool(self.ward_entered) or self.ward_beds != ASSUMED_WARD_BEDS

    def with_ward(self, beds: int | None) -> Self:
        entered = beds == ASSUMED_WARD_BEDS or None
        return self.changed(ward_beds=ASSUMED_WARD_BEDS if beds is None else beds, ward_entered=entered)

    def care_type(self, name: str) -> CareType:
        if name not in self.names:
            raise Refusal("unknown_care_type", care_type=name, known=self.names)
        return self.care_types[self.names.index(name)]

    def tied_to(self, name: str) -> list[CareType]:
        """The other care types with which it could share swing beds."""
        return [each for each in _tied(self.care_types, self.care_type(name)) if each.name != name]

    def replacing(self, name: str, new: CareType) -> Self:
        changed = {name: new}
        was_lending = name in self.names and "swing" in self.care_type(name).adopted
        if was_lending and "swing" not in new.levers.adopted:
            for each in self.tied_to(name):
                changed[each.name] = each.adopting(key for key in each.levers.adopted if key != "swing")
        return self.changed(
            care_types=[changed.get(old.name, old) for old in self.care_types],
            rules=self.rules.renamed(name, new.name),
            terms=self.terms.renamed(name, new.name),
        )

    def adding(self, new: CareType) -> Self:
        """With one more care type, last; it gets a number if its name is taken."""
        stem = new.name[: MAX_NAME_LENGTH - 3]
        candidates = (new.name, *(f"{stem} {number}" for number in range(2, MAX_CARE_TYPES + 2)))
        name = next(name for name in candidates if name not in self.names)
        return self.changed(care_types=[*self.care_types, new.changed(name=name)])

    def without(self, name: str) -> Self:
        return self.changed(
            care_types=[kept for kept in self.care_types if kept.name != name],
            rules=self.rules.renamed(name, None),
            terms=self.terms.renamed(name, None),
        )

"""The frozen, validated, hashable inputs of every answer. Time is in days and money in euros."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
    model_validator,
)

from engine.errors import Refusal

FORMAT = 1
MAX_CARE_TYPES = 20
MAX_LOAD = 50_000
MAX_BEDS = 1_000_000
MAX_SURGE = 5_000
MAX_COST = 1_000_000
MAX_NAME_LENGTH = 100
MAX_STAY_DAYS = 36_500
MAX_CV = 100
# The thesis's shifted lognormal (shape 0.50, location −10.64, scale 44.51), relative to its mean.
THESIS_CV, THESIS_SHIFT = 0.675, -0.267

Model = Literal["call-packing", "infinite", "adapted-infinite", "adapted-finite", "finite"]
Distribution = Literal["exponential", "lognormal", "gamma", "weibull", "shifted-lognormal", "empirical"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
MODELS: tuple[Model, ...] = get_args(Model)
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


# Strict, so that `true` or "1,5" is refused and never turns into some number.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Share = Annotated[Number, Field(ge=0, le=1)]
Rate = Annotated[Number, Field(ge=0)]
Cost = Annotated[Number, Field(ge=0, le=MAX_COST)]
Beds = Annotated[Whole, Field(ge=0, le=MAX_BEDS)]
Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]


def _seven(rates: tuple[float, ...]) -> tuple[float, ...]:
    if len(rates) != 7:
        raise ValueError("seven_rates")
    return rates


Arrivals = Annotated[
    Annotated[Rate, Tag("")] | Annotated[tuple[Rate, ...], AfterValidator(_seven), Tag("[]")],
    Discriminator(lambda value: "[]" if isinstance(value, list | tuple) else ""),
]


class Part(BaseModel):
    """A piece of a scenario. Build one with `of` or `changed` to get a Refusal for bad values."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def of(cls, values: Any) -> Self:
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise _refusal(error) from None

    def changed(self, **changes: Any) -> Self:
        return self.of({**dict(self), **changes})


def _refusal(error: ValidationError) -> Refusal:
    problems = error.errors()
    # A misspelt key is also a missing one, and the misspelling is the more useful to hear.
    problem = next((p for p in problems if p["type"] == "extra_forbidden"), problems[0])
    steps = [step for step in problem["loc"] if step not in ("", "[]")]
    key = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")
    context = problem.get("ctx", {})
    kind = str(context["error"]) if problem["type"] == "value_error" else problem["type"]
    limit = next(iter(context.values()), None) if problem["type"] != "value_error" else None
    if kind == "too_long" or kind == "too_short":
        limit = context.get("max_length", context.get("min_length"))
    return Refusal("invalid_value", key=key, kind=kind, value=problem["input"], limit=limit)


class Stay(Part):
    """The full stay of a patient who did not wait. Every shape is scaled to `mean_days`."""

    distribution: Distribution = "lognormal"
    mean_days: Annotated[Number, Field(ge=0.001, le=MAX_STAY_DAYS)]
    cv: Annotated[Number, Field(ge=0, le=MAX_CV)] = 0.68
    # For shifted-lognormal: where the curve starts, as a share of the mean.
    shift: Annotated[Number, Field(ge=-10, lt=1)] | None = None
    # For empirical: equally likely lengths, in any unit.
    lengths: Annotated[tuple[Rate, ...], Field(min_length=1, max_length=200)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _implied_spread(cls, values: Any) -> Any:
        if isinstance(values, Mapping) and values.get("distribution") == "exponential":
            return {"cv": 1.0, **values}
        return values

    @model_validator(mode="after")
    def _has_what_its_shape_needs(self) -> Self:
        for key, owner in (("shift", "shifted-lognormal"), ("lengths", "empirical")):
            if (getattr(self, key) is None) == (self.distribution == owner):
                raise Refusal("stay_key_mismatch", key=key, distribution=owner)
        if self.lengths is not None and not 0 < sum(self.lengths) < float("inf"):
            raise Refusal("stay_lengths_zero")
        if self.distribution == "exponential" and self.cv != 1:
            raise Refusal("exponential_spread", cv=self.cv)
        if self.distribution != "empirical" and self.cv < 0.01:
            raise Refusal("invalid_value", key="cv", kind="greater_than_equal", value=self.cv, limit=0.01)
        return self

    def reshaped(self, distribution: Distribution) -> Self:
        """The same mean, and where the shape allows it the same spread."""
        cv = 1.0 if distribution == "exponential" else max(self.spread, 0.01)
        shift = THESIS_SHIFT if distribution == "shifted-lognormal" else None
        return self.changed(distribution=distribution, cv=cv, shift=shift, lengths=None)

    @property
    def spread(self) -> float:
        """The coefficient of variation. An empirical stay takes it from its lengths."""
        if self.lengths is None:
            return self.cv
        mean = sum(self.lengths) / len(self.lengths)
        return (sum((length / mean - 1) ** 2 for length in self.lengths) / len(self.lengths)) ** 0.5


class Costs(Part):
    blocked_bed: Cost = 400.0
    waiting_at_home: Cost = 0.0
    empty_bed: Cost = 150.0
    used_bed: Annotated[Number, Field(ge=-MAX_COST, le=MAX_COST)] = -10.0
    overbed: Cost = 300.0
    open_bed: Cost = 10.0
    close_bed: Cost = 5.0
    per_change: Cost = 0.0


class Origin(Part):
    """Where a value comes from."""

    kind: Literal["example", "assumed", "entered", "file"]
    file: Annotated[str, Field(max_length=255)] | None = None


EXAMPLE, ASSUMED, ENTERED = Origin(kind="example"), Origin(kind="assumed"), Origin(kind="entered")


class Origins(Part):
    arrivals_per_day: Origin = ENTERED
    stay: Origin = ENTERED
    current_beds: Origin = ENTERED
    recovery_while_waiting: Origin = ASSUMED
    hospital_share: Origin = ASSUMED
    costs: Origin = ASSUMED


class CareType(Part):
    name: Name
    arrivals_per_day: Arrivals
    stay: Stay
    recovery_while_waiting: Share = 0.3
    hospital_share: Share = 0.95
    current_beds: Beds | None = None
    costs: Costs = Costs()
    origins: Origins = Origins()

    @model_validator(mode="after")
    def _has_a_workable_load(self) -> Self:
        if self.load < 1e-9:
            raise Refusal("no_arrivals", care_type=self.name)
        if self.load > MAX_LOAD:
            raise Refusal("load_too_large", care_type=self.name, load=self.load, limit=MAX_LOAD)
        return self

    @property
    def weekday_arrivals(self) -> tuple[float, ...]:
        rates = self.arrivals_per_day
        return rates if isinstance(rates, tuple) else (rates,) * 7

    @property
    def mean_arrivals(self) -> float:
        rates = self.arrivals_per_day
        return sum(rates) / 7 if isinstance(rates, tuple) else rates

    @property
    def load(self) -> float:
        """The offered load: the beds in use on average if nobody ever waited."""
        return self.mean_arrivals * self.stay.mean_days

    def with_mean_arrivals(self, rate: float) -> Self:
        """The weekday pattern scales along."""
        flat = self.set_from(ENTERED, arrivals_per_day=rate)
        if not isinstance(self.arrivals_per_day, tuple):
            return flat
        scaled = [float(f"{day * rate / self.mean_arrivals:.10g}") for day in self.arrivals_per_day]
        return flat.changed(arrivals_per_day=scaled)

    def set_from(self, origin: Origin, **changes: Any) -> Self:
        """A copy with these values, each marked as coming from `origin`."""
        return self.changed(**changes, origins=self.origins.changed(**dict.fromkeys(changes, origin)))


class Method(Part):
    model: Model = "call-packing"
    allen_cunneen: Annotated[bool, Field(strict=True)] = False
    # Of the square-root rule. None takes the one that matches the steady-state advice.
    beta: Annotated[Number, Field(ge=-10, le=10)] | None = None


class Target(Part):
    """A service level: this share of patients waits no longer than this."""

    within_days: Annotated[Number, Field(ge=0, le=MAX_STAY_DAYS)] = 2.0
    share: Annotated[Number, Field(gt=0, lt=1)] = 0.9


class Group(Part):
    """A rule that spans care types."""

    care_types: Annotated[tuple[Name, ...], Field(min_length=1, max_length=MAX_CARE_TYPES)]


class BedLimit(Group):
    beds: Beds
    exact: Annotated[bool, Field(strict=True)] = False


class SharedBeds(Group):
    beds: Beds
    use_cost: Cost = 0.0
    switch_cost: Cost = 0.0


class Relabel(Group):
    cost: Cost


class Rules(Part):
    """What a weekly schedule must obey."""

    change_days: tuple[Weekday, ...] | None = None
    min_hold_days: Annotated[Whole, Field(ge=0, le=365)] | None = None
    max_step: Beds | None = None
    bed_limits: Annotated[tuple[BedLimit, ...], Field(max_length=40)] = ()
    shared_beds: SharedBeds | None = None
    relabel: Relabel | None = None

    @property
    def groups(self) -> tuple[Group, ...]:
        return tuple(rule for rule in (*self.bed_limits, self.shared_beds, self.relabel) if rule)

    def renamed(self, old: str, new: str | None) -> Self:
        """The rules after a care type gets a new name, or (None) is removed."""

        def follow(rule: Group | None) -> Group | None:
            if rule is None:
                return None
            names = [new if name == old else name for name in rule.care_types]
            kept = [name for name in names if name is not None]
            return rule.changed(care_types=kept) if kept else None

        return self.changed(
            bed_limits=[kept for limit in self.bed_limits if (kept := follow(limit))],
            shared_beds=follow(self.shared_beds),
            relabel=follow(self.relabel),
        )


class Scenario(Part):
    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] = ""
    care_types: Annotated[tuple[CareType, ...], Field(min_length=1, max_length=MAX_CARE_TYPES)]
    method: Method = Method()
    target: Target = Target()
    rules: Rules = Rules()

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

    def care_type(self, name: str) -> CareType:
        if name not in self.names:
            raise Refusal("unknown_care_type", care_type=name, known=self.names)
        return self.care_types[self.names.index(name)]

    def replacing(self, name: str, new: CareType) -> Self:
        return self.changed(
            care_types=[new if old.name == name else old for old in self.care_types],
            rules=self.rules.renamed(name, new.name),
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
        )

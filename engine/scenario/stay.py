"""How long a patient needs a bed."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from engine.errors import Refusal
from engine.scenario.parts import MAX_STAY_DAYS, Number, Part, Rate

MAX_CV = 100
# The thesis's shifted lognormal (shape 0.50, location −10.64, scale 44.51), relative to its mean.
THESIS_CV, THESIS_SHIFT = 0.675, -0.267

Distribution = Literal["exponential", "lognormal", "gamma", "weibull", "shifted-lognormal", "empirical"]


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
